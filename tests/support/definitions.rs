//! Fairness and Pareto optimality by brute force, word for word from their definitions.

use super::pins::{self, Split};
use super::problem::{Allocation, Problem, held};
use num_rational::BigRational;
use num_traits::Signed;

/// Whether every copy is given out once, none to an agent to whom it is forbidden, and each pin and rule is kept.
pub fn is_complete(problem: &Problem, allocation: &Allocation) -> bool {
    let given = |chore: usize| allocation.iter().map(|bundle| u128::from(bundle[chore])).sum::<u128>();
    let allowed = |agent: usize| held(&allocation[agent]).all(|chore| problem.cost(agent, chore).is_some());
    (0..problem.chores()).all(|chore| given(chore) == problem.copies[chore].into())
        && (0..problem.agents()).all(allowed)
        && pins::are_kept(problem, allocation)
        && problem.rules.are_kept(allocation)
}

/// Each agent's cost for its own bundle.
pub fn own_costs(problem: &Problem, allocation: &Allocation) -> Vec<BigRational> {
    allocation.iter().enumerate().map(|(agent, bundle)| problem.bundle_cost(agent, bundle).unwrap()).collect()
}

/// Each agent's cost for its own bundle and its history.
pub fn total_costs(problem: &Problem, allocation: &Allocation) -> Vec<BigRational> {
    (0..).zip(own_costs(problem, allocation)).map(|(agent, cost)| cost + problem.past_cost(agent)).collect()
}

/// The least total cost per unit of weight that `agent` can reach by dropping one copy; `None` if it has none.
pub fn load_without_one(problem: &Problem, allocation: &Allocation, agent: usize) -> Option<BigRational> {
    let total = problem.bundle_cost(agent, &allocation[agent]).unwrap() + problem.past_cost(agent);
    let costs = held(&allocation[agent]).map(|chore| problem.cost(agent, chore).unwrap().clone());
    costs
        .chain(problem.past(agent).map(|it| it.cost))
        .map(|cost| (&total - cost) / &problem.weights[agent])
        .min()
}

/// What `agent` would pay for the bundle and the history of `other`, per unit of `other`'s weight; `None` is infinite.
pub fn load_in_place_of(
    problem: &Problem,
    allocation: &Allocation,
    agent: usize,
    other: usize,
) -> Option<BigRational> {
    let cost =
        problem.bundle_cost(agent, &allocation[other])? + problem.past_cost_in_place_of(agent, other)?;
    Some(cost / &problem.weights[other])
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

/// Whether `envied` is barred from every chore that `agent` holds at positive cost. It knows no pins and no history.
pub fn is_excused(problem: &Problem, allocation: &Allocation, agent: usize, envied: usize) -> bool {
    held(&allocation[agent])
        .filter(|&chore| problem.cost(agent, chore).unwrap().is_positive())
        .all(|chore| problem.cost(envied, chore).is_none())
}

pub fn is_wef1(problem: &Problem, allocation: &Allocation) -> bool {
    envious_pairs(problem, allocation).is_empty()
}

/// Every envious pair that feasible wEF1 does not excuse.
pub fn unexcused_pairs(problem: &Problem, allocation: &Allocation) -> Vec<(usize, usize)> {
    let fits = |agent, envied: usize| problem.rules.is_within_quota(agent, &allocation[envied]);
    let could_have_done = |agent, envied| {
        problem.past(agent).any(|it| it.cost.is_positive() && problem.cost(envied, it.chore).is_some())
    };
    let mut pairs = envious_pairs(problem, allocation);
    let Split { problem, allocation } = pins::as_chores(problem, allocation);
    pairs.retain(|&(agent, envied)| {
        fits(agent, envied)
            && problem.bundle_cost(agent, &allocation[envied]).is_some()
            && (!is_excused(&problem, &allocation, agent, envied) || could_have_done(agent, envied))
    });
    pairs
}

pub fn is_feasibly_wef1(problem: &Problem, allocation: &Allocation) -> bool {
    unexcused_pairs(problem, allocation).is_empty()
}

/// Every allocation that keeps the pins and the rules, and has no forbidden pair.
pub fn all_allocations(problem: &Problem) -> Vec<Allocation> {
    let mut allocations = vec![problem.pinned()];
    for chore in problem.unpinned().items() {
        let mut longer = Vec::new();
        for agent in problem.able(chore) {
            let has_room = |it: &&Allocation| problem.rules.have_room(agent, chore, &it[agent]);
            longer.extend(allocations.iter().filter(has_room).cloned().map(|mut allocation| {
                allocation[agent][chore] += 1;
                allocation
            }));
        }
        if problem.copies[chore] > 1 {
            longer.sort_unstable();
            longer.dedup();
        }
        allocations = longer;
    }
    allocations.retain(|allocation| problem.rules.are_kept(allocation));
    allocations
}

/// Tries every allocation of the unpinned copies, and leaves a branch as soon as somebody is worse off in it.
/// It knows no rules.
pub fn is_pareto_optimal(problem: &Problem, allocation: &Allocation) -> bool {
    let mut room = own_costs(problem, &pins::taken_from(problem, allocation));
    !fits_with_room_left(problem, &problem.unpinned().items(), &mut room)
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
