//! Among the fair allocations, forbidden pairs and copies do not keep the solver from choosing one with little envy.

use crate::support::definitions::{all_allocations, is_wef1, own_costs};
use crate::support::justified::is_justified_wef1;
use crate::support::problem::{Allocation, Problem, held, whole};
use crate::support::quality::figures::{Figures, least, mean};
use crate::support::request::{Goal, Request};
use crate::support::simplex::is_fpo;
use fastrand::Rng;
use num_traits::ToPrimitive;

fn answer(problem: &Problem) -> Allocation {
    problem.allocation_of(Request::new(problem, Goal::Fair).judged_quickly().shares())
}

#[test]
fn a_household_where_one_cannot_shop_shares_evenly() {
    let household = "1: 15 40 30 5 60 50; 1: 20 30 45 5 40 60; 1: 30 60 20 10 45 x; copies: 7 7 2 1 1 2";
    let problem = Problem::parse(household);
    let plan = answer(&problem);
    assert_eq!(own_costs(&problem, &plan), [180, 180, 205].map(whole));
    assert_eq!(largest_envy(&problem, &plan), 0.0);

    let mut in_seconds = problem.clone();
    in_seconds.rows[2].iter_mut().flatten().for_each(|cost| *cost *= whole(60));
    assert_eq!(answer(&in_seconds), plan);
    assert_eq!(answer(&Problem::parse(&household.replace('x', "100"))), plan);
}

#[test]
fn the_loads_of_a_plan_without_envy_are_even_weight_for_weight() {
    let problem = Problem::parse("1: 1 9 2; 3: 9 1 2; copies: 4 4 20");
    assert_eq!(own_costs(&problem, &answer(&problem)), [12, 36].map(whole));
}

/// What the bundle of `other` costs `agent`. A forbidden chore counts by the highest ratio of their costs, as for justified envy.
fn view(problem: &Problem, agent: usize, other: usize, bundle: &[u64]) -> f64 {
    let cost = |agent: usize, chore: usize| problem.cost(agent, chore).and_then(|it| it.to_f64());
    let ratios = (0..bundle.len()).filter_map(|chore| Some(cost(agent, chore)? / cost(other, chore)?));
    let ratio = ratios.fold(0.0, f64::max);
    let each = |chore: usize| cost(agent, chore).unwrap_or_else(|| ratio * cost(other, chore).unwrap());
    held(bundle).map(|chore| each(chore) * bundle[chore] as f64).sum()
}

/// The most by which an agent's cost is above that of another's bundle to it, as a part of what an even share would cost it.
fn largest_envy(problem: &Problem, plan: &Allocation) -> f64 {
    let envy = |agent: usize| {
        let views = Vec::from_iter((0..plan.len()).map(|other| view(problem, agent, other, &plan[other])));
        let can_do =
            |(chore, &copies): (usize, &u64)| Some(problem.cost(agent, chore)?.to_f64()? * copies as f64);
        let share = problem.copies.iter().enumerate().filter_map(can_do).sum::<f64>() / plan.len() as f64;
        (views[agent] - least(&views)) / share
    };
    (0..plan.len()).map(envy).fold(0.0, f64::max)
}

/// The answer's largest envy, less the least of any fair and efficient allocation.
fn needless_envy(problem: &Problem) -> f64 {
    let own = largest_envy(problem, &answer(problem));
    let mut all =
        Vec::from_iter(all_allocations(problem).into_iter().map(|it| (largest_envy(problem, &it), it)));
    all.retain(|it| it.0 < own);
    all.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_good = |plan| is_wef1(problem, plan) && is_fpo(problem, plan) && is_justified_wef1(problem, plan);
    all.iter().find(|it| is_good(&it.1)).map_or(0.0, |best| own - best.0)
}

#[test]
fn small_tables_have_little_more_envy_than_brute_force_leaves() {
    let (mut plain, mut barred) = (Vec::new(), Vec::new());
    for mut rng in (0..150).map(Rng::with_seed) {
        let sizes = [(); 4].map(|()| rng.u64(1..=8));
        let mut row = || sizes.iter().map(|size| Some(whole(size * rng.u64(5..=15)))).collect();
        let mut problem = Problem::new(vec![row(), row(), row()], vec![whole(1); 3]);
        problem.copies = vec![rng.u64(2..=4), rng.u64(2..=3), rng.u64(1..=2), 1];
        plain.push(needless_envy(&problem));
        problem.rows[rng.usize(..3)][rng.usize(..4)] = None;
        barred.push(needless_envy(&problem));
    }
    Figures::hold(|figures| {
        figures.at_most(0.02, mean(&plain), "3 × 4 with copies, mean needless envy");
        figures.at_most(0.05, mean(&barred), "the same with a forbidden pair");
    });
}
