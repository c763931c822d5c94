//! Sizes at which the sampled warm start and the shortlists of edges come into play.

use crate::support::generate::{Costs, Recipe, Weights, nudge};
use crate::support::judge::{self, Solve};
use crate::support::problem::Problem;
use fairchore::{Instance, Options};
use fastrand::Rng;

/// One instance of each family of costs.
fn each_family(recipe: Recipe) -> impl Iterator<Item = Problem> {
    let mut rng = Rng::with_seed(4);
    Costs::NARROW.chunks(1).map(move |costs| Recipe { costs, ..recipe.clone() }.draw(&mut rng))
}

/// Also has `check` judge the answer, and the answer with a copy moved.
fn solves(problem: &Problem, solve: Solve, options: &Options) {
    let mut allocation = judge::solution_quickly(problem, &judge::solved(problem, solve, options));
    judge::report_quickly(problem, &allocation, &judge::checked(problem, &allocation));
    nudge(&mut Rng::with_seed(5), problem, &mut allocation);
    judge::report_quickly(problem, &allocation, &judge::checked(problem, &allocation));
}

fn all_solve(recipe: Recipe, solve: Solve) {
    each_family(recipe).for_each(|problem| solves(&problem, solve, &Options::new()));
}

const THOUSANDS: Recipe = Recipe { agents: 12..=24, chores: 2000..=5000, agent_types: 6, ..Recipe::SMALL };

#[test]
fn thousands_of_chores() {
    all_solve(THOUSANDS, Instance::solve);
}

#[test]
fn thousands_of_chores_with_forbidden_pairs() {
    all_solve(Recipe { forbidden: 0.4, ..THOUSANDS }, Instance::solve);
}

#[test]
fn thousands_of_chores_for_three_types() {
    all_solve(Recipe { agent_types: 3, ..THOUSANDS }, Instance::solve_three_agent_types);
}

#[test]
fn thousands_of_chores_by_picking() {
    all_solve(Recipe { chores: 1000..=2000, ..THOUSANDS }, Instance::solve_picking_sequence);
}

#[test]
fn hundreds_of_chores_from_the_cold_start() {
    let (recipe, cold) = (Recipe { chores: 200..=400, ..THOUSANDS }, Options::new().warm_start(false));
    each_family(recipe.clone()).for_each(|problem| solves(&problem, Instance::solve, &cold));
    for problem in each_family(Recipe { agent_types: 3, ..recipe }) {
        solves(&problem, Instance::solve_three_agent_types, &cold);
    }
}

#[test]
fn chores_in_sorted_or_periodic_order() {
    let recipe = Recipe { costs: &[Costs::Correlated], weights: &[Weights::Small], ..THOUSANDS };
    for (mut problem, period) in recipe.sample(3).zip([1, 8, 64]) {
        let mut order: Vec<usize> = (0..problem.chores()).collect();
        order.sort_by_cached_key(|&chore| problem.cost(0, chore).unwrap() / problem.cost(1, chore).unwrap());
        let stride = order.len().div_ceil(period);
        let order: Vec<_> = (0..stride).flat_map(|start| order[start..].iter().step_by(stride)).collect();
        for row in &mut problem.rows {
            *row = order.iter().map(|&&chore| row[chore].clone()).collect();
        }
        solves(&problem, Instance::solve, &Options::new());
    }
}

#[test]
fn dozens_of_types() {
    all_solve(Recipe { agents: 30..=50, chores: 200..=400, ..Recipe::SMALL }, Instance::solve);
}

#[test]
fn more_types_than_chores() {
    for (copies, forbidden) in [(1..=1, 0.0), (0..=60, 0.4)] {
        all_solve(
            Recipe { agents: 100..=200, chores: 3..=12, copies, forbidden, ..Recipe::SMALL },
            Instance::solve,
        );
    }
}

#[test]
fn hundreds_of_types_with_copies_of_a_few_chores() {
    for forbidden in [0.0, 0.3] {
        let recipe =
            Recipe { agents: 70..=400, chores: 3..=8, copies: 10..=2000, forbidden, ..Recipe::SMALL };
        for problem in each_family(recipe) {
            judge::solution_quickly(&problem, &judge::solved(&problem, Instance::solve, &Options::new()));
        }
    }
}

#[test]
fn many_copies_with_many_types() {
    for forbidden in [0.0, 0.3] {
        let recipe =
            Recipe { agents: 8..=20, chores: 3..=10, copies: 1..=20_000, forbidden, ..Recipe::SMALL };
        all_solve(recipe, Instance::solve);
    }
}

#[test]
fn ten_million_copies() {
    let copies = "copies: 5000000 3000001 1999999";
    let three_types = Problem::parse(&format!("1: 3 5 7; 2: 4 4 9; 3: 8 2 5; 1: 6 10 14; {copies}"));
    solves(&three_types, Instance::solve, &Options::new());
    solves(&three_types, Instance::solve_picking_sequence, &Options::new());
    // Each step of the three-type solver deals all the copies, and one type takes the fewest steps.
    let one_type = Problem::parse(&format!("1: 3 5 7; 3: 6 10 14; {copies}"));
    solves(&one_type, Instance::solve_three_agent_types, &Options::new());
}

#[test]
fn many_copies_with_three_types() {
    let recipe = Recipe { agents: 4..=9, agent_types: 3, chores: 3..=6, copies: 1..=5000, ..Recipe::SMALL };
    all_solve(recipe, Instance::solve_three_agent_types);
}

#[test]
fn a_hundred_agents_with_two_chore_types() {
    for forbidden in [0.0, 0.2] {
        let copies = 1..=1_000_000_000_000;
        all_solve(
            Recipe { agents: 80..=140, chores: 2..=2, copies, forbidden, ..Recipe::SMALL },
            Instance::solve,
        );
    }
}
