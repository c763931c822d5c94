//! The bounds on the largest load, from their documented formulas.

use super::definitions::total_costs;
use super::loads::{largest_load, loads};
use super::problem::{Allocation, Problem, held, ratio, whole};
use super::proofs::rates;
use fairchore::Solution;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use std::cmp::{Ordering, max_by};

/// Past this many bits, the library may round the average down.
const EXACT_BITS: u64 = 32_768;

/// The sum of amount ÷ rate, not in lowest terms: with hundreds of rates, reducing would take minutes.
fn per_rate(amounts: &[BigRational], rates: &[BigRational]) -> (BigInt, BigInt) {
    amounts.iter().zip(rates).fold((BigInt::zero(), BigInt::one()), |(above, below), (amount, rate)| {
        let (top, bottom) = (amount.numer() * rate.denom(), amount.denom() * rate.numer());
        (above * &bottom + top * &below, below * bottom)
    })
}

/// The average, as far as it may be rounded down and as it is.
fn average(costs: &[BigRational], weights: &[BigRational], rates: &[BigRational]) -> [BigRational; 2] {
    let (paid, capacity) = (per_rate(costs, rates), per_rate(weights, rates));
    let (above, below) = (paid.0 * capacity.1, paid.1 * capacity.0);
    let slack = if above.bits() + below.bits() > EXACT_BITS { ratio(999_999, 1_000_000) } else { whole(1) };
    [BigRational::new_raw(&above * slack.numer(), &below * slack.denom()), BigRational::new_raw(above, below)]
}

/// An agent with the least cost ÷ divisor for a chore, and that quotient.
fn least(problem: &Problem, chore: usize, divisors: &[BigRational]) -> (usize, BigRational) {
    let quotient = |(agent, by): (usize, &BigRational)| {
        let cost = problem.cost(agent, chore)?;
        Some((agent, BigRational::new_raw(cost.numer() * by.denom(), cost.denom() * by.numer())))
    };
    divisors.iter().enumerate().filter_map(quotient).min_by(|a, b| cross(&a.1, &b.1)).unwrap()
}

/// The largest pinned load, and the loads of the crowds for each k up to `largest`.
fn floor(problem: &Problem, largest: usize) -> BigRational {
    let (unpinned, agents) = (problem.unpinned().copies, problem.agents());
    let mut sizes: Vec<_> =
        held(&unpinned).map(|chore| (least(problem, chore, &problem.weights).1, chore)).collect();
    sizes.sort_by(|a, b| cross(&b.0, &a.0));
    let line: Vec<_> = sizes
        .iter()
        .flat_map(|(size, chore)| (0..unpinned[*chore]).map(move |_| size))
        .take(largest * agents + 1)
        .collect();
    let crowd = |k: usize| {
        let runs = line.get(k * agents - k..=k * agents)?.chunk_by(|a, b| std::ptr::eq(*a, *b));
        Some(runs.map(|run| run[0] * whole(run.len() as u64)).sum())
    };
    (0..=largest).map_while(crowd).chain(loads(problem, &problem.pinned())).max_by(cross).unwrap()
}

/// The bound is the largest of the average at the solution's rates, each unpinned chore's least load, and each
/// agent's pinned load. With forbidden pairs it may also be the average of some agents that are shut off.
pub fn verify_bound_of_even_loads(problem: &Problem, allocation: &Allocation, solution: &Solution) {
    let bound = solution.load_bound().expect("even loads come with a bound").to_rational();
    let rates = rates(problem, solution.certificate().expect("even loads come with a certificate"));
    assert_eq!(rates, bound_rates(solution), "{problem}");
    let floor = floor(problem, 0);
    let [least, most] = average(&total_costs(problem, allocation), &problem.weights, &rates)
        .map(|average| max_by(average, floor.clone(), cross));
    let is_of_a_set = || problem.has_forbidden() && is_average_of_a_set(problem, allocation, &rates, &bound);
    assert!(
        cross(&least, &bound).is_le() && (cross(&bound, &most).is_le() || is_of_a_set()),
        "a bound of {bound}, not {most}, on {problem}"
    );
}

/// The bound is the largest of the average at its own rates, the crowds and the pinned loads, rounded up to a unit.
/// Under rules it need only be a bound.
pub fn verify_bound_of_makespan(problem: &Problem, allocation: &Allocation, solution: &Solution) {
    let (bound, rates) =
        (solution.load_bound().expect("a makespan comes with a bound").to_rational(), bound_rates(solution));
    assert!(rates[0].is_one() && rates.iter().all(Signed::is_positive), "rates of {problem}");
    let (mut cheapest, unpinned) = (problem.pinned(), problem.unpinned().copies);
    held(&unpinned).for_each(|chore| cheapest[least(problem, chore, &rates).0][chore] += unpinned[chore]);
    let floor = floor(problem, 64);
    let [least, most] = average(&total_costs(problem, &cheapest), &problem.weights, &rates)
        .map(|average| rounded_up(problem, max_by(average, floor.clone(), cross)));
    assert!(
        problem.rules.are_set() || (cross(&least, &bound).is_le() && cross(&bound, &most).is_le()),
        "a bound of {bound}, not {most}, on {problem}"
    );
    assert!(cross(&bound, &largest_load(problem, allocation)).is_le(), "a bound of {bound} on {problem}");
}

fn bound_rates(solution: &Solution) -> Vec<BigRational> {
    (0..solution.agents() as u32)
        .map(|agent| solution.bound_rate(agent).unwrap().unwrap().to_rational())
        .collect()
}

/// To the nearest multiple of any agent's unit, unless one of them is finer than 2^-32 of the bound or a cost is imputed.
fn rounded_up(problem: &Problem, bound: BigRational) -> BigRational {
    if problem.has_imputed_costs() {
        return bound;
    }
    let (mut multiples, mut divisors) = (Vec::new(), vec![None; problem.rows.len()]);
    for (agent, weight) in problem.weights.iter().enumerate() {
        let divisor: &BigRational = divisors[problem.row_of_agent[agent] as usize].get_or_insert_with(|| {
            let parts = problem
                .row(agent)
                .iter()
                .flatten()
                .fold((BigInt::zero(), BigInt::one()), |(above, below), cost| {
                    (above.gcd(cost.numer()), below.lcm(cost.denom()))
                });
            BigRational::new(parts.0, parts.1)
        });
        if !divisor.is_zero() {
            let unit = divisor / weight;
            if cross(&(&unit * whole(1 << 32)), &bound).is_lt() {
                return bound;
            }
            multiples.push(&unit * (bound.numer() * unit.denom()).div_ceil(&(bound.denom() * unit.numer())));
        }
    }
    multiples.into_iter().min().unwrap_or(bound)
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
            (costs[agent], weights[agent]) = (
                problem.bundle_cost(agent, &bundle).unwrap() + problem.past_cost(agent),
                problem.weights[agent].clone(),
            );
        }
        let [least, most] = average(&costs, &weights, rates);
        cross(&least, bound).is_le() && cross(bound, &most).is_le()
    })
}

/// Compares without dividing, which is much faster for long numbers that are nearly equal.
fn cross(a: &BigRational, b: &BigRational) -> Ordering {
    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
}
