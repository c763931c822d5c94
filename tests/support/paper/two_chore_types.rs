//! The algorithm for two chore types (algorithm 3).

use super::Earnings;
use crate::support::problem::Problem;
use num_rational::BigRational;

const A: usize = 0;
const B: usize = 1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Each agent's number of A-chores and of B-chores.
    Fair(Vec<Vec<u64>>),
    AFail,
    BFail,
}

/// The outcome for each pivot in turn, on a problem with the two chores A and B.
/// The paper returns the first fair one.
pub fn phases(problem: &Problem) -> Vec<Outcome> {
    let costs = |agent| [A, B].map(|chore| problem.cost(agent, chore).unwrap().clone());
    let mut order: Vec<usize> = (0..problem.agents()).collect();
    order.sort_by_key(|&agent| &costs(agent)[A] / &costs(agent)[B]);
    (0..order.len()).map(|pivot| phase(problem, &order, pivot, &costs(order[pivot]))).collect()
}

fn phase(problem: &Problem, order: &[usize], pivot: usize, payments: &[BigRational]) -> Outcome {
    let weights: Vec<_> = order.iter().map(|&agent| problem.weights[agent].clone()).collect();
    let mut bundles = vec![Vec::new(); order.len()];
    bundles[pivot] = problem.items();
    loop {
        let earnings = Earnings::new(&bundles, payments, &weights);
        if earnings.is_wpef1() {
            break;
        }
        let least = earnings.least_earners();
        let left = least.iter().copied().filter(|&agent| agent < pivot).max();
        let right = least.iter().copied().filter(|&agent| agent > pivot).min();
        let find = |kind| bundles[pivot].iter().position(|&chore| chore == kind);
        let Some((taker, at)) = left.zip(find(A)).or(right.zip(find(B))) else {
            return if left.is_some() { Outcome::AFail } else { Outcome::BFail };
        };
        let chore = bundles[pivot].remove(at);
        bundles[taker].push(chore);
    }
    let mut allocation = problem.nothing_allocated();
    for (&agent, bundle) in order.iter().zip(&bundles) {
        bundle.iter().for_each(|&chore| allocation[agent][chore] += 1);
    }
    Outcome::Fair(allocation)
}
