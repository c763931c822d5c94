//! Fairness and Pareto optimality by brute force, word for word from their definitions.

use super::problem::{Allocation, Problem, held};
use num_rational::BigRational;
use num_traits::Signed;

/// Whether every copy is given out once, and none to an agent to whom it is forbidden.
pub fn is_complete(problem: &Problem, allocation: &Allocation) -> bool {
    let given = |chore: usize| allocation.iter().map(|bundle| u128::from(bundle[chore])).sum::<u128>();
    let allowed = |agent: usize| held(&allocation[agent]).all(|chore| problem.cost(agent, chore).is_some());
    (0..problem.chores()).all(|chore| given(chore) == problem.copies[chore].into())
        && (0..problem.agents()).all(allowed)
}

/// Each agent's cost for its own bundle.
pub fn own_costs(problem: &Problem, allocation: &Allocation) -> Vec<BigRational> {
    allocation.iter().enumerate().map(|(agent, bundle)| problem.bundle_cost(agent, bundle).unwrap()).collect()
}

/// The least cost per unit of weight that `agent` can reach by dropping one copy; `None` if it has none.
pub fn load_without_one(problem: &Problem, allocation: &Allocation, agent: usize) -> Option<BigRational> {
    let total = problem.bundle_cost(agent, &allocation[agent]).unwrap();
    let without = |chore| (&total - problem.cost(agent, chore).unwrap()) / &problem.weights[agent];
    held(&allocation[agent]).map(without).min()
}

/// What `agent` would pay for the bundle of `other`, per unit of `other`'s weight; `None` is infinite.
pub fn load_in_place_of(
    problem: &Problem,
    allocation: &Allocation,
    agent: usize,
    other: usize,
) -> Option<BigRational> {
    Some(problem.bundle_cost(agent, &allocation[other])? / &problem.weights[other])
}

/// Every pair of an agent and another whom it envies whichever chore it drops.
pub fn envious_pairs(problem: &Problem, allocation: &Allocation) -> Vec<(usize, usize)> {
    let mut pairs = Vec::new();
    for agent in 0..problem.agents() {
        let Some(own) = load_without_one(problem, allocation, agent) else { continue };
        for other in 0..problem.agents() {
            if load_in_place_of(problem, allocation, agent, other).is_some_and(|theirs| own > theirs) {
                pairs.push((agent, other));
            }
        }
    }
    pairs
}

/// Whether `envied` is barred from every chore that `agent` holds at positive cost.
pub fn is_excused(problem: &Problem, allocation: &Allocation, agent: usize, envied: usize) -> bool {
    held(&allocation[agent])
        .filter(|&chore| problem.cost(agent, chore).unwrap().is_positive())
        .all(|chore| problem.cost(envied, chore).is_none())
}

pub fn is_wef1(problem: &Problem, allocation: &Allocation) -> bool {
    envious_pairs(problem, allocation).is_empty()
}

pub fn is_feasibly_wef1(problem: &Problem, allocation: &Allocation) -> bool {
    let pairs = envious_pairs(problem, allocation);
    pairs.into_iter().all(|(agent, envied)| is_excused(problem, allocation, agent, envied))
}

/// Every allocation without a forbidden pair. With copies, some appear more than once.
pub fn all_allocations(problem: &Problem) -> Vec<Allocation> {
    let mut allocations = vec![problem.nothing_allocated()];
    for chore in problem.items() {
        let mut longer = Vec::new();
        for agent in problem.able(chore) {
            longer.extend(allocations.iter().cloned().map(|mut allocation| {
                allocation[agent][chore] += 1;
                allocation
            }));
        }
        allocations = longer;
    }
    allocations
}

/// Tries every allocation, and leaves a branch as soon as somebody is worse off in it.
pub fn is_pareto_optimal(problem: &Problem, allocation: &Allocation) -> bool {
    !fits_with_room_left(problem, &problem.items(), &mut own_costs(problem, allocation))
}

fn fits_with_room_left(problem: &Problem, items: &[usize], room: &mut [BigRational]) -> bool {
    let Some((&chore, rest)) = items.split_first() else { return room.iter().any(Signed::is_positive) };
    (0..problem.agents()).any(|agent| {
        let Some(cost) = problem.cost(agent, chore).filter(|&cost| *cost <= room[agent]) else {
            return false;
        };
        let left = &room[agent] - cost;
        let before = std::mem::replace(&mut room[agent], left);
        let fits = fits_with_room_left(problem, rest, room);
        room[agent] = before;
        fits
    })
}
