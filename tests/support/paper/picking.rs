//! The weighted picking sequence (algorithm 1), its reversed form, and algorithm A (algorithm 4).

use super::Earnings;
use crate::support::problem::{Allocation, Problem, whole};
use num_rational::BigRational;
use std::cmp::Reverse;

/// Who picks in each of `rounds` rounds.
fn sequence(weights: &[BigRational], rounds: usize) -> Vec<usize> {
    let mut picked = vec![0; weights.len()];
    let mut pickers = Vec::new();
    for _ in 0..rounds {
        let picker = (0..weights.len()).min_by_key(|&agent| whole(picked[agent]) / &weights[agent]).unwrap();
        picked[picker] += 1;
        pickers.push(picker);
    }
    pickers
}

/// Deals `chores`, which are indices into `costs`, to agents of one type.
pub fn wps(weights: &[BigRational], costs: &[BigRational], chores: &[usize]) -> Vec<Vec<usize>> {
    let mut costliest_first = chores.to_vec();
    costliest_first.sort_by_key(|&chore| (Reverse(&costs[chore]), chore));
    let mut bundles = vec![Vec::new(); weights.len()];
    for (picker, chore) in sequence(weights, chores.len()).into_iter().zip(costliest_first) {
        bundles[picker].push(chore);
    }
    bundles
}

/// The sequence run backwards, each picker taking its cheapest chore, the last one among equals.
pub fn reversed_wps(problem: &Problem) -> Allocation {
    let mut left = problem.items();
    let mut allocation = problem.nothing_allocated();
    for picker in sequence(&problem.weights, left.len()).into_iter().rev() {
        let cheapest = (0..left.len()).rev().min_by_key(|&at| problem.cost(picker, left[at])).unwrap();
        allocation[picker][left.remove(cheapest)] += 1;
    }
    allocation
}

/// Shares out `chores` identical chores by transfers from the first agent.
pub fn algorithm_a(weights: &[BigRational], chores: usize) -> Vec<Vec<usize>> {
    let mut bundles = vec![Vec::new(); weights.len()];
    bundles[0] = (0..chores).collect();
    let payments = vec![whole(1); chores];
    loop {
        let earnings = Earnings::new(&bundles, &payments, weights);
        if earnings.is_wpef1() {
            return bundles;
        }
        let taker = (1..weights.len()).min_by_key(|&agent| &earnings.full[agent]).unwrap();
        let chore = bundles[0].pop().unwrap();
        bundles[taker].push(chore);
    }
}
