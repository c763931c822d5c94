//! Loads, and the least largest one by brute force.

use super::definitions::total_costs;
use super::problem::{Allocation, Problem, held};
use num_rational::BigRational;
use num_traits::Zero;

/// Each agent's total cost per unit of its weight.
pub fn loads(problem: &Problem, allocation: &Allocation) -> Vec<BigRational> {
    total_costs(problem, allocation)
        .iter()
        .zip(&problem.weights)
        .map(|(cost, weight)| cost / weight)
        .collect()
}

/// Tries every allocation, and leaves a branch as soon as it is no better than the best so far.
pub fn least_largest_load(problem: &Problem) -> BigRational {
    let mut best = None;
    let mut plan = problem.pinned();
    extend(problem, &problem.unpinned().items(), 0, &mut loads(problem, &plan), &mut plan, &mut best);
    best.expect("there is an allocation")
}

/// The copies of a chore go to agents in ascending order, and the next to none before `first`.
fn extend(
    problem: &Problem,
    items: &[usize],
    first: usize,
    loads: &mut [BigRational],
    plan: &mut Allocation,
    best: &mut Option<BigRational>,
) {
    let largest = loads.iter().max().unwrap();
    if best.as_ref().is_some_and(|best| best <= largest) {
        return;
    }
    let Some((&chore, rest)) = items.split_first() else {
        if problem.rules.are_kept(plan) {
            *best = Some(largest.clone());
        }
        return;
    };
    for agent in problem.able(chore) {
        if agent < first || !problem.rules.have_room(agent, chore, &plan[agent]) {
            continue;
        }
        let after = &loads[agent] + problem.cost(agent, chore).unwrap() / &problem.weights[agent];
        let before = std::mem::replace(&mut loads[agent], after);
        plan[agent][chore] += 1;
        extend(problem, rest, if rest.first() == Some(&chore) { agent } else { 0 }, loads, plan, best);
        plan[agent][chore] -= 1;
        loads[agent] = before;
    }
}

pub fn largest_load(problem: &Problem, allocation: &Allocation) -> BigRational {
    loads(problem, allocation).into_iter().max().unwrap()
}

/// An agent without work that would end below a giver with one of its copies, if the rules still hold. Neither that copy nor
/// all that the giver keeps is free for the giver. There are no pins.
pub fn idle_agent_that_could_help(problem: &Problem, allocation: &Allocation) -> Option<usize> {
    let (before, agents) = (loads(problem, allocation), 0..problem.agents());
    let helps = |taker: usize, giver: usize, chore: usize| {
        let mut after = allocation.clone();
        after[giver][chore] -= 1;
        after[taker][chore] += 1;
        problem.cost(taker, chore).is_some() && problem.rules.are_kept(&after) && {
            let after = loads(problem, &after);
            !after[giver].is_zero() && after[giver] < before[giver] && after[taker] < before[giver]
        }
    };
    agents.clone().filter(|&taker| held(&allocation[taker]).next().is_none()).find(|&taker| {
        agents.clone().any(|giver| held(&allocation[giver]).any(|chore| helps(taker, giver, chore)))
    })
}
