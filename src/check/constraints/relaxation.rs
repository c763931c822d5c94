//! A lower bound on the sum of cost × factor, over all allocations of some copies that keep the rules, even fractional ones.
//!
//! It is a Lagrangian relaxation, and holds for any multipliers: each agent's sums are priced instead of bounded, and each chore goes to the agents that then
//! ask least, within their caps. It is added up in whole numbers, with every cost rounded down.

use super::sums::Index;
use crate::Report;
use crate::check::bound;
use crate::halt::Result;
use crate::instance::{Bounds, Constrained};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::util::{Partition, memory, sort_by};
use alloc::vec::Vec;

/// The allocation at hand is paid about 2 to this power, and a larger cost counts as 2 to the other.
const BITS: [i64; 2] = [64, 90];
/// Below 1 by more than the error of an estimate.
const DOWNWARDS: f64 = 1.0 - power_of_two(-40);

/// The most copies of a pair. The efficiency gap speaks of parts of chores too, and the makespan's bound only of whole ones.
pub(crate) type Cap = fn(&Constrained, usize, usize) -> u64;

/// A solver's proposal.
pub(crate) struct Duals {
    /// For each agent: positive, and finite.
    pub factors: Vec<Estimate>,
    pub multipliers: Vec<Multiplier>,
}

pub(crate) struct Multiplier {
    pub agent: u32,
    pub constraint: u32,
    /// Of a unit of the sum, in cost × factor. It is positive for a most, and negative for a least.
    pub price: f64,
}

/// Rounded up.
pub(crate) fn efficiency_gap(
    problem: &Constrained,
    report: &Report,
    duals: &Duals,
    meter: &mut Meter,
) -> Result<f64> {
    let [least, pay] = least_and_actual_pay(problem, Constrained::cap, report, duals, meter)?;
    Ok(if pay.is_zero() {
        0.0
    } else {
        (1.0 - (&least / &pay).estimate().to_f64() * DOWNWARDS).clamp(0.0, 1.0)
    })
}

/// The bound and its rates. The report has a type for each agent.
pub(crate) fn makespan_bound(
    problem: &Constrained,
    report: &Report,
    duals: &Duals,
    meter: &mut Meter,
) -> Result<(Exact, Vec<Exact>)> {
    let (model, [mut least, _]) =
        (&report.model, least_and_actual_pay(problem, Constrained::whole_cap, report, duals, meter)?);
    let factors = duals.factors.iter().map(|&factor| Exact::from_estimate(factor));
    // Weights with many denominators would make an exact sum vast.
    let capacity = factors.clone().enumerate().fold(Exact::ZERO, |sum, (agent, factor)| {
        &sum + &(&factor * &Exact::from_estimate(model.weights.estimate(agent) / Estimate::new(DOWNWARDS)))
    });
    for (agent, factor) in factors.clone().enumerate().filter(|_| model.history.is_some()) {
        let past = model.past_cost(agent).total.estimate() * Estimate::new(DOWNWARDS);
        least += &(&factor * &Exact::from_estimate(past));
    }
    let first = Exact::from_estimate(duals.factors[0]);
    let rates = memory::collect(factors.map(|factor| &first / &factor))?;
    Ok((bound::from_average(model, &least / &capacity, meter)?, rates))
}

fn least_and_actual_pay(
    problem: &Constrained,
    cap: Cap,
    report: &Report,
    duals: &Duals,
    meter: &mut Meter,
) -> Result<[Exact; 2]> {
    let mut pay = Exact::ZERO;
    for (agent, &factor) in duals.factors.iter().enumerate() {
        let cost =
            report.model.costs.of_agent(agent).metered_total(report.allocation.bundle(agent), meter)?;
        pay += &(&cost * &Exact::from_estimate(factor));
    }
    let shift = BITS[0] - pay.estimate().parts().1;
    let least = if pay.is_zero() {
        None
    } else {
        least_pay(problem, cap, report, duals, Estimate::scaled(1.0, shift), meter)?
    };
    Ok([Exact::from_scaled(least.unwrap_or(0).max(0) as u128, -shift), pay])
}

/// Times a `scale`. `None` if it overflows.
fn least_pay(
    problem: &Constrained,
    cap: Cap,
    report: &Report,
    duals: &Duals,
    scale: Estimate,
    meter: &mut Meter,
) -> Result<Option<i128>> {
    let (model, constraints, mut has_overflowed) = (&report.model, &problem.constraints, false);
    let mut add = |sum: &mut i128, price: i128, times: i128| {
        has_overflowed |=
            price.checked_mul(times).and_then(|it| sum.checked_add(it)).map(|it| *sum = it).is_none();
    };
    let is_linear = memory::collect(
        constraints
            .iter()
            .map(|it| it.parts.iter().all(|part| !part.is_set || problem.are_exclusive(&part.chores))),
    )?;
    let (mut least, mut prices) = (0, memory::filled(duals.multipliers.len(), 0)?);
    for (&Multiplier { agent, constraint, price }, whole) in duals.multipliers.iter().zip(&mut prices) {
        let side = usize::from(price > 0.0);
        let bound = constraints[constraint as usize].bounds.of(agent as usize)[side];
        if is_linear[constraint as usize] && bound != Bounds::NONE[side] && price.is_finite() {
            *whole = ((Estimate::new(price.abs()) * scale).to_f64() * price.signum()) as i128;
            add(&mut least, *whole, -i128::from(bound));
        }
    }
    let by_constraint = Partition::new(
        constraints.len(),
        &memory::collect(duals.multipliers.iter().map(|it| it.constraint))?,
    )?;
    let (index, mut asks) = (Index::new(problem, meter)?, memory::with_capacity(model.agents())?);
    for chore in (0..model.chores()).filter(|&chore| model.copies.of(chore) > 0) {
        meter.poll(16 * model.agents() + index.of(chore).len())?;
        asks.clear();
        asks.extend(duals.factors.iter().enumerate().map(|(agent, &factor)| {
            let cost = (model.costs.of_agent(agent).estimate(chore) * factor * scale).to_f64();
            ((cost * DOWNWARDS).min(power_of_two(BITS[1])) as i128, agent)
        }));
        for (_, constraint, part) in index.of(chore) {
            for &place in by_constraint.members(constraint) {
                add(
                    &mut asks[duals.multipliers[place as usize].agent as usize].0,
                    prices[place as usize],
                    part.amount.into(),
                );
            }
        }
        sort_by(&mut asks, Ord::cmp);
        let pinned = |agent: usize| model.pins.as_ref().map_or(0, |pins| pins.copies(agent, chore));
        let mut left = model.copies.of(chore) - (0..model.agents()).map(pinned).sum::<u64>();
        for &(ask, agent) in &asks {
            let more = left.min(cap(problem, agent, chore) - pinned(agent));
            left -= more;
            add(&mut least, ask, (pinned(agent) + more).into());
        }
    }
    Ok((!has_overflowed).then_some(least))
}
