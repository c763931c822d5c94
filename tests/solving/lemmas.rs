//! The paper's lemmas and theorems, on its algorithms as written. The library takes no part.

use crate::support::definitions::{is_complete, is_pareto_optimal, is_wef1};
use crate::support::generate::{Costs, Recipe};
use crate::support::paper::picking::{algorithm_a, reversed_wps, wps};
use crate::support::paper::two_chore_types::{Outcome, phases};
use crate::support::paper::{Earnings, owners, three_agent_types};
use crate::support::problem::{Allocation, Problem, whole};
use crate::support::simplex::is_fpo;
use num_rational::BigRational;

pub const POSITIVE: Recipe = Recipe { costs: Costs::POSITIVE, ..Recipe::SMALL };
pub const TWO_CHORES: Recipe = Recipe { chores: 2..=2, copies: 1..=9, ..POSITIVE };

fn first_row(problem: &Problem) -> Vec<BigRational> {
    problem.row(0).iter().flatten().cloned().collect()
}

fn assert_fair_and_efficient(problem: &Problem, allocation: &Allocation) {
    let holds =
        is_complete(problem, allocation) && is_wef1(problem, allocation) && is_fpo(problem, allocation);
    assert!(holds, "{allocation:?} for {problem}");
}

/// The second lemma is the first read from the smaller set to the larger, so one comparison shows both.
#[test]
fn wps_transfer_lemmas() {
    for problem in (Recipe { agent_types: 1, chores: 1..=9, ..POSITIVE }).sample(1000) {
        let (costs, weights) = (first_row(&problem), &problem.weights);
        let earnings = |chores: &[usize]| Earnings::new(&wps(weights, &costs, chores), &costs, weights);
        let larger = earnings(&problem.items());
        for chore in 0..problem.chores() {
            let mut rest = problem.items();
            rest.remove(chore);
            let smaller = earnings(&rest);
            for agent in 0..problem.agents() {
                assert!(smaller.full[agent] <= larger.full[agent], "(i) on {problem}");
                assert!(smaller.trimmed[agent] <= larger.trimmed[agent], "(ii) on {problem}");
                assert!(*smaller.least() >= larger.trimmed[agent], "(iii) on {problem}");
            }
        }
    }
}

#[test]
fn algorithm_a_equals_wps() {
    let sizes = |bundles: Vec<Vec<usize>>| bundles.iter().map(Vec::len).collect::<Vec<_>>();
    for problem in (Recipe { chores: 0..=20, ..POSITIVE }).sample(1000) {
        let picked = wps(&problem.weights, &vec![whole(1); problem.chores()], &problem.items());
        assert_eq!(sizes(algorithm_a(&problem.weights, problem.chores())), sizes(picked), "{problem}");
    }
}

#[test]
fn the_reversed_sequence_is_wps_for_one_type() {
    for problem in (Recipe { agent_types: 1, ..POSITIVE }).sample(1000) {
        let forwards = wps(&problem.weights, &first_row(&problem), &problem.items());
        assert_eq!(reversed_wps(&problem), problem.allocate(&owners(&forwards)), "{problem}");
    }
}

#[test]
fn the_reversed_sequence_is_wef1_for_any_costs() {
    for problem in Recipe::SMALL.sample(1000) {
        assert!(is_wef1(&problem, &reversed_wps(&problem)), "{problem}");
    }
}

#[test]
fn three_agent_types_end_fair_and_efficient() {
    for problem in (Recipe { agent_types: 3, chores: 0..=7, ..POSITIVE }).sample(1000) {
        let allocation = three_agent_types::solve(&problem, false).allocation;
        assert_fair_and_efficient(&problem, &allocation);
        assert!(is_pareto_optimal(&problem, &allocation), "{problem}");
    }
}

#[test]
fn some_pivot_succeeds_and_no_a_fail_follows_a_b_fail() {
    for problem in TWO_CHORES.sample(1000) {
        let outcomes = phases(&problem);
        assert!(!outcomes.windows(2).any(|pair| pair == [Outcome::BFail, Outcome::AFail]), "{problem}");
        assert!(outcomes.iter().any(|outcome| matches!(outcome, Outcome::Fair(_))), "{problem}");
        for outcome in outcomes {
            if let Outcome::Fair(allocation) = outcome {
                assert_fair_and_efficient(&problem, &allocation);
            }
        }
    }
}
