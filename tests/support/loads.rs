//! Loads, and the least largest one by brute force.

use super::definitions::own_costs;
use super::problem::{Allocation, Problem};
use num_rational::BigRational;

/// Each agent's cost per unit of its weight.
pub fn loads(problem: &Problem, allocation: &Allocation) -> Vec<BigRational> {
    own_costs(problem, allocation).iter().zip(&problem.weights).map(|(cost, weight)| cost / weight).collect()
}

/// Tries every allocation, and leaves a branch as soon as it is no better than the best so far.
pub fn least_largest_load(problem: &Problem) -> BigRational {
    let mut best = None;
    extend(problem, &problem.unpinned().items(), &mut loads(problem, &problem.pinned()), &mut best);
    best.expect("somebody can do each chore")
}

fn extend(problem: &Problem, items: &[usize], loads: &mut [BigRational], best: &mut Option<BigRational>) {
    let largest = loads.iter().max().unwrap();
    if best.as_ref().is_some_and(|best| best <= largest) {
        return;
    }
    let Some((&chore, rest)) = items.split_first() else {
        *best = Some(largest.clone());
        return;
    };
    for agent in problem.able(chore) {
        let after = &loads[agent] + problem.cost(agent, chore).unwrap() / &problem.weights[agent];
        let before = std::mem::replace(&mut loads[agent], after);
        extend(problem, rest, loads, best);
        loads[agent] = before;
    }
}

pub fn largest_load(problem: &Problem, allocation: &Allocation) -> BigRational {
    loads(problem, allocation).into_iter().max().unwrap()
}
