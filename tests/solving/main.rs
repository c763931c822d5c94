//! The Rust API, judged by the oracles in `tests/support`.

#[path = "../support/mod.rs"]
mod support;

mod aims;
mod bad_input;
mod bivalued;
mod check;
mod constraints;
mod edges;
mod examples;
mod exhaustive;
mod explanations;
mod finds;
mod forms;
mod goods;
mod history;
mod lemmas;
mod makespan;
mod market;
mod medium;
mod newcomers;
mod oracles;
mod picking_sequence;
mod planning;
mod results;
mod rules;
mod sparse;
mod stopping;
mod three_agent_types;
mod two_chore_types;

use fairchore::{Options, Solution};
use support::judge::{self, SOLVERS, Solve};
use support::problem::{Allocation, Problem};

/// Solves, and judges all of the answer.
fn solve_and_judge(problem: &Problem, solve: Solve, options: &Options) -> (Solution, Allocation) {
    let solution = judge::solved(problem, solve, options);
    let allocation = judge::solution(problem, &solution);
    (solution, allocation)
}

/// From the warm start and from the cold one.
fn both_starts() -> [Options<'static>; 2] {
    [Options::new(), Options::new().warm_start(false)]
}

/// Each solver whose class holds `problem`.
fn solvers_for(problem: &Problem) -> Vec<Solve> {
    let plain = !problem.has_forbidden();
    let applies =
        [true, plain && problem.agent_types().len() <= 3, plain && problem.chore_type_count() <= 2, plain];
    SOLVERS.into_iter().zip(applies).filter_map(|(solve, applies)| applies.then_some(solve)).collect()
}

/// Runs each solver that applies from both starts, and judges each distinct answer in full.
fn solve_every_way(problem: &Problem) {
    let mut judged = Vec::new();
    for solve in solvers_for(problem) {
        for options in both_starts() {
            let solution = judge::solved(problem, solve, &options);
            let answer = (judge::solution_quickly(problem, &solution), solution.properties());
            if !judged.contains(&answer) {
                judge::solution(problem, &solution);
                judged.push(answer);
            }
        }
    }
}
