//! Hill-climbing on the market search's step count. A cycle would show as a budget that runs out.

use crate::support::generate::{Costs, Recipe, Weights, pick};
use crate::support::judge;
use crate::support::problem::{Problem, whole};
use fairchore::{Error, Options, Solver};
use fastrand::Rng;
use num_traits::ToPrimitive;

const CLIMBS: u64 = 800;
const MUTATIONS: u64 = 10_000;
/// Far more steps than any run that ends has taken at these sizes.
const BUDGET: u64 = 20_000;

/// The steps of one start of the search, or `None` if it did not end.
fn steps(problem: &Problem, warm: bool) -> Option<u64> {
    let options = Options::new().warm_start(warm).search_budget(BUDGET).max_restarts(0);
    match problem.instance().solve(&options) {
        Ok(solution) if solution.solver() == Solver::TwoChoreTypes => Some(0),
        Ok(solution) => Some(solution.statistics().steps).filter(|&steps| steps < BUDGET),
        Err(Error::ImpossibleChore { .. }) => Some(0),
        Err(Error::Unsolved { .. }) => None,
        Err(error) => panic!("{error} on {problem}"),
    }
}

fn mutate(rng: &mut Rng, problem: &mut Problem, forbid: bool) {
    let (row, chore) = (rng.usize(..problem.rows.len()), rng.usize(..problem.chores()));
    let near = |rng: &mut Rng, value: u64| {
        let reach = pick(rng, &[1, value / 16 + 1, value]);
        whole(rng.u64(value.saturating_sub(reach)..=value + reach).clamp(1, 1 << 30))
    };
    let value = |number: &num_rational::BigRational| number.to_integer().to_u64().unwrap();
    problem.rows[row][chore] = match rng.u32(..10) {
        0 | 1 => {
            let agent = rng.usize(..problem.agents());
            problem.weights[agent] = near(rng, value(&problem.weights[agent]));
            return;
        }
        2 => pick(rng, &problem.rows[row]),
        3 => rng.choice(&problem.rows).unwrap()[chore].clone(),
        4 if forbid => None,
        _ => Some(near(rng, problem.rows[row][chore].as_ref().map_or(100, value))),
    };
}

/// The last instance of one climb, and its steps.
fn climb(seed: u64) -> (Problem, Option<u64>) {
    let (mut rng, warm, forbid) = (Rng::with_seed(seed), seed % 2 == 1, seed % 4 >= 2);
    let recipe = Recipe {
        agents: 4..=8,
        chores: 5..=14,
        agent_types: rng.usize(4..=8),
        costs: &[Costs::Ties, Costs::TwoValues, Costs::Uniform, Costs::Correlated],
        weights: &[Weights::Equal, Weights::Small],
        copies: 1..=pick(&mut rng, &[1, 1, 3]),
        ..Recipe::SMALL
    };
    let mut best = recipe.draw(&mut rng);
    let mut height = steps(&best, warm);
    for _ in 0..MUTATIONS {
        let Some(to_match) = height else { break };
        let mut next = best.clone();
        (0..rng.u32(1..=3)).for_each(|_| mutate(&mut rng, &mut next, forbid));
        let reached = steps(&next, warm);
        // Level moves are taken, for the step count is flat almost everywhere.
        if reached.is_none_or(|reached| reached >= to_match.max(1)) {
            (best, height) = (next, reached);
        }
    }
    (best, height)
}

/// Prints each record and each cycle, and gives the number of summits that default options do not solve.
pub fn run(scaled: &dyn Fn(u64) -> u64) -> u64 {
    let (mut record, mut cycles, mut restarts, mut unsolved) = (0, 0, 0, 0);
    for seed in 0..scaled(CLIMBS) {
        let (problem, height) = climb(seed);
        match height {
            Some(height) if height > record => {
                record = height;
                println!("climb {seed}, {height} steps: {problem}");
            }
            Some(_) => {}
            None => {
                cycles += 1;
                println!("climb {seed}, no end within {BUDGET} steps: {problem}");
            }
        }
        match problem.instance().solve(&Options::new()) {
            Ok(solution) => {
                judge::solution_quickly(&problem, &solution);
                restarts += solution.statistics().restarts;
            }
            Err(error) => {
                unsolved += 1;
                println!("climb {seed}: {error}");
            }
        }
    }
    println!(
        "{} climbs of {MUTATIONS} mutations: at most {record} steps, {cycles} without an end",
        scaled(CLIMBS)
    );
    println!("their last instances, with default options: {restarts} restarts, {unsolved} unsolved");
    unsolved
}
