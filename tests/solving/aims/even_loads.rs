//! The largest load of `solve_even_loads`, against its own bound and against greedy's.

use crate::support::definitions::{all_allocations, own_costs};
use crate::support::generate::{Costs, Recipe, Weights};
use crate::support::problem::{Allocation, ratio};
use crate::support::quality::families::{Braun, even_sizes, heavy_tailed_sizes};
use crate::support::quality::figures::{Figures, largest, mean};
use crate::support::quality::rivals::greedy;
use crate::support::quality::table::Table;
use crate::support::request::{Goal, Request};
use crate::support::simplex::is_fpo;
use fastrand::Rng;

/// The aims are set against the best known schedules, which no bound exceeds.
#[test]
fn the_families_of_braun_end_near_the_bound() {
    let mut rng = Rng::with_seed(1);
    Figures::hold(|figures| {
        for (machines, tasks, on_average, at_worst) in [(16, 512, 1.04, 1.08), (32, 1024, 1.06, 1.10)] {
            let ratio = |family: Braun| {
                let (load, bound) = family.draw(&mut rng, machines, tasks).even_load_and_bound();
                load / bound
            };
            let ratios: Vec<f64> = Braun::twelve_families().map(ratio).collect();
            figures.at_most(
                on_average,
                mean(&ratios),
                &format!("Braun, {machines} × {tasks}, mean load ÷ bound"),
            );
            figures.at_most(
                at_worst,
                largest(&ratios),
                &format!("Braun, {machines} × {tasks}, worst load ÷ bound"),
            );
        }
    });
}

#[test]
fn multiples_of_one_row_end_no_later_than_greedy() {
    let mut rng = Rng::with_seed(2);
    Figures::hold(|figures| {
        for (agents, chores, tables) in [(10, 100, 60), (1000, 100_000, 1)] {
            let ratio = |number| {
                let sizes = if number % 2 == 0 { even_sizes } else { heavy_tailed_sizes }(&mut rng, chores);
                let row = |slowness: u32| sizes.iter().map(|size| size * f64::from(slowness)).collect();
                let table = Table::new((0..agents.min(20)).map(|_| row(rng.u32(2..=20))).collect(), agents);
                table.even_load_and_bound().0 / table.largest_load(&greedy(&table))
            };
            let ratios: Vec<f64> = (0..tables).map(ratio).collect();
            let what = format!(
                "multiples of one row, {agents} × {chores}, worst load ÷ greedy's (mean {:.4})",
                mean(&ratios)
            );
            figures.at_most(1.01, largest(&ratios), &what);
        }
    });
}

/// The search stops within a thousandth of its bound.
#[test]
fn where_nothing_ties_no_efficient_plan_ends_sooner() {
    let (costs, weights) = (&[Costs::Uniform], &[Weights::Equal, Weights::Small]);
    for (agents, chores) in [(3..=3, 5..=6), (4..=5, 3..=4)] {
        for problem in (Recipe { agents, chores, costs, weights, ..Recipe::SMALL }).sample(100) {
            let peak = |allocation: &Allocation| {
                own_costs(&problem, allocation)
                    .iter()
                    .zip(&problem.weights)
                    .map(|(cost, weight)| cost / weight)
                    .max()
                    .unwrap()
            };
            let found =
                problem.allocation_of(Request::new(&problem, Goal::EvenLoads).judged_quickly().shares());
            let bar = peak(&found) * ratio(1000, 1001);
            let mut sooner = all_allocations(&problem).into_iter().filter(|other| peak(other) < bar);
            assert_eq!(sooner.find(|other| is_fpo(&problem, other)), None, "{found:?} for {problem}");
        }
    }
}

#[test]
fn huge_copies_of_two_chore_types_end_near_the_bound() {
    let (costs, weights) = (&[Costs::Uniform], &[Weights::Small]);
    let shape = Recipe { agents: 60..=60, agent_types: 20, chores: 4..=4, chore_types: 2, ..Recipe::SMALL };
    let recipe = Recipe { copies: 1 << 39..=1 << 40, costs, weights, ..shape };
    Figures::hold(|figures| {
        for goal in Goal::OF_LOADS {
            let ratio = |problem| {
                let solution = Request::new(&problem, goal).attempt().unwrap();
                let loads = Vec::from_iter((0..60).map(|agent| solution.load(agent).unwrap().to_f64()));
                largest(&loads) / solution.load_bound().unwrap().to_f64()
            };
            let ratios = Vec::from_iter(recipe.clone().sample(12).map(ratio));
            figures.at_most(1.04, largest(&ratios), &format!("2^40 copies, {goal:?}, worst load ÷ bound"));
        }
    });
}
