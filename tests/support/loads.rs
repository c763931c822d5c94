//! The least largest load by brute force, and the bound on it from its documented formula.

use super::definitions::own_costs;
use super::problem::{Allocation, Problem, held, ratio};
use super::proofs::rates;
use fairchore::Solution;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// Past this many bits, the library may round the average down.
const EXACT_BITS: u64 = 32_768;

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

/// The sum of amount ÷ rate, not in lowest terms: with hundreds of rates, reducing would take minutes.
fn per_rate(amounts: &[BigRational], rates: &[BigRational]) -> (BigInt, BigInt) {
    amounts.iter().zip(rates).fold((BigInt::zero(), BigInt::one()), |(above, below), (amount, rate)| {
        let (top, bottom) = (amount.numer() * rate.denom(), amount.denom() * rate.numer());
        (above * &bottom + top * &below, below * bottom)
    })
}

/// The bound is the largest of the average at the solution's rates, each unpinned chore's least load, and each
/// agent's pinned load. With forbidden pairs it may also be the average of some agents that are shut off.
pub fn verify_bound(problem: &Problem, allocation: &Allocation, solution: &Solution) {
    let bound = solution.load_bound().expect("even loads come with a bound").to_rational();
    let rates = rates(problem, solution.certificate().expect("even loads come with a certificate"));
    let (paid, capacity) =
        (per_rate(&own_costs(problem, allocation), &rates), per_rate(&problem.weights, &rates));
    let (above, below) = (paid.0 * capacity.1, paid.1 * capacity.0);

    let least_load = |chore| {
        let load = |agent: usize| {
            let (cost, weight) = (problem.cost(agent, chore)?, &problem.weights[agent]);
            Some(BigRational::new_raw(cost.numer() * weight.denom(), cost.denom() * weight.numer()))
        };
        (0..problem.agents()).filter_map(load).min_by(cross).unwrap()
    };
    let unpinned = problem.unpinned().copies;
    let floor =
        held(&unpinned).map(least_load).chain(loads(problem, &problem.pinned())).max_by(cross).unwrap();

    let slack =
        if above.bits() + below.bits() > EXACT_BITS { ratio(999_999, 1_000_000) } else { ratio(1, 1) };
    let rounded = BigRational::new_raw(&above * slack.numer(), &below * slack.denom());
    let [least, most] = [rounded, BigRational::new_raw(above, below)]
        .map(|average| std::cmp::max_by(average, floor.clone(), cross));
    let is_of_a_set = || problem.has_forbidden() && is_average_of_a_set(problem, allocation, &rates, &bound);
    assert!(
        cross(&least, &bound).is_le() && (cross(&bound, &most).is_le() || is_of_a_set()),
        "a bound of {bound}, not {most}, on {problem}"
    );
}

/// Whether `bound` is the average of some agents, over the chores that only they can do. Among many agents it need
/// only be below the largest load.
fn is_average_of_a_set(
    problem: &Problem,
    allocation: &Allocation,
    rates: &[BigRational],
    bound: &BigRational,
) -> bool {
    if problem.agents() > 9 {
        return loads(problem, allocation).iter().any(|load| load >= bound);
    }
    (1..1u32 << problem.agents()).any(|set| {
        let has = |agent: &usize| set >> agent & 1 == 1;
        let theirs: Vec<u64> =
            (0..problem.chores()).map(|chore| problem.able(chore).iter().all(has).into()).collect();
        let (mut costs, mut weights) = (vec![ratio(0, 1); rates.len()], vec![ratio(0, 1); rates.len()]);
        for agent in (0..rates.len()).filter(has) {
            let bundle: Vec<u64> =
                allocation[agent].iter().zip(&theirs).map(|(copies, counts)| copies * counts).collect();
            (costs[agent], weights[agent]) =
                (problem.bundle_cost(agent, &bundle).unwrap(), problem.weights[agent].clone());
        }
        let (paid, capacity) = (per_rate(&costs, rates), per_rate(&weights, rates));
        let (above, below) = (paid.0 * capacity.1, paid.1 * capacity.0);
        let slack =
            if above.bits() + below.bits() > EXACT_BITS { ratio(999_999, 1_000_000) } else { ratio(1, 1) };
        let rounded = BigRational::new_raw(&above * slack.numer(), &below * slack.denom());
        cross(&rounded, bound).is_le() && cross(bound, &BigRational::new_raw(above, below)).is_le()
    })
}

/// Compares without dividing, which is much faster for long numbers that are nearly equal.
fn cross(a: &BigRational, b: &BigRational) -> std::cmp::Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}
