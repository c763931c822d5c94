//! Every tiny instance in a small range of values.

use crate::support::definitions::all_allocations;
use crate::support::generate::every_table;
use crate::support::judge;
use crate::support::problem::Problem;
use crate::{both_starts, solve_every_way};
use fairchore::Instance;

const ZERO_TO_THREE: &[Option<u64>] = &[Some(0), Some(1), Some(2), Some(3)];
const TWO_VALUES: &[Option<u64>] = &[Some(1), Some(3)];
const WITH_FORBIDDEN: &[Option<u64>] = &[Some(0), Some(1), Some(2), None];

fn possible(problem: &Problem) -> bool {
    (0..problem.chores()).all(|chore| !problem.able(chore).is_empty())
}

#[test]
fn two_agents_and_up_to_three_chores() {
    for (weights, chores) in
        [[1, 1], [1, 2], [3, 1]].iter().flat_map(|weights| (0..=3).map(move |m| (weights, m)))
    {
        every_table(weights, chores, ZERO_TO_THREE).for_each(|problem| solve_every_way(&problem));
    }
}

#[test]
fn three_agents_and_four_chores() {
    for weights in [[1, 1, 1], [2, 1, 3]] {
        every_table(&weights, 4, TWO_VALUES).for_each(|problem| solve_every_way(&problem));
    }
}

#[test]
fn four_agents_and_three_chores() {
    every_table(&[1, 4, 1, 2], 3, TWO_VALUES).for_each(|problem| solve_every_way(&problem));
}

#[test]
fn three_agents_and_two_chores_with_copies_and_forbidden_pairs() {
    for copies in [[1, 4], [3, 2]] {
        for problem in every_table(&[1, 2, 1], 2, WITH_FORBIDDEN).filter(possible) {
            solve_every_way(&Problem { copies: copies.into(), ..problem });
        }
    }
}

/// No pivot may exist, or the first or the last may fail towards the agents that can do one chore only.
#[test]
fn four_agents_and_two_chores_with_lopsided_copies_and_forbidden_pairs() {
    for table in every_table(&[1, 3, 1, 2], 2, &[Some(1), Some(3), None]).filter(possible) {
        // With no forbidden pair some pivot succeeds, and other tests cover that.
        for copies in [[1, 9], [9, 2], [3, 3]].into_iter().filter(|_| table.has_forbidden()) {
            let problem = Problem { copies: copies.into(), ..table.clone() };
            for options in both_starts() {
                judge::solution_quickly(&problem, &judge::solved(&problem, Instance::solve, &options));
            }
        }
    }
}

#[test]
fn three_agents_and_four_chores_that_are_allowed_or_forbidden() {
    every_table(&[3, 1, 2], 4, &[Some(1), None])
        .filter(possible)
        .for_each(|problem| solve_every_way(&problem));
}

#[test]
fn check_on_every_allocation() {
    let two_by_three = every_table(&[1, 2], 3, WITH_FORBIDDEN);
    for problem in two_by_three.chain(every_table(&[2, 1, 1], 3, TWO_VALUES)) {
        for allocation in all_allocations(&problem) {
            judge::report(&problem, &allocation, &judge::checked(&problem, &allocation));
        }
    }
}
