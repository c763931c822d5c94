//! A load that no allocation keeps every agent below. [`Solution::load_bound`](crate::Solution::load_bound) has the formula.

mod average;
mod crowding;
mod least;
mod units;

use crate::allocation::Allocation;
use crate::halt::{Halt, Result};
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::memory;
use crate::{Report, Share};
use alloc::vec::Vec;
use least::Least;

/// The bound of even loads, from a report with a certificate.
pub(crate) fn load_bound(report: &Report, meter: &mut Meter) -> Result<Exact> {
    let (model, rates) = (&report.model, report.certificate().ok_or(Halt::Rejected)?.rates());
    let average = average::of_all(model, &report.allocation, rates, meter)?;
    let bound = average.max(average::of_shut_off(report, rates, meter)?);
    let (speeds, pinned) = speeds_and_pinned_load(model, meter)?;
    crowding::with_single_chores(model, &Least::new(&model.costs, &speeds)?, bound.max(pinned), meter)
}

/// The bound of the makespan solver, at any rates of the types.
pub(crate) fn makespan_bound(model: &Model, rates: &[Exact], meter: &mut Meter) -> Result<Exact> {
    if rates.len() != model.types() || rates.iter().any(Exact::is_zero) {
        return Err(Halt::Rejected);
    }
    from_cheapest(model, &cheapest(model, rates, meter)?, rates, meter)
}

/// The same, from an allocation that is paid as little as any that is allowed.
pub(super) fn from_cheapest(
    model: &Model,
    cheapest: &Allocation,
    rates: &[Exact],
    meter: &mut Meter,
) -> Result<Exact> {
    from_average(model, average::of_all(model, cheapest, rates, meter)?, meter)
}

/// The same, from a load that the agents' average is no lower than.
pub(super) fn from_average(model: &Model, average: Exact, meter: &mut Meter) -> Result<Exact> {
    let (speeds, pinned) = speeds_and_pinned_load(model, meter)?;
    let bound =
        crowding::with_crowds(model, &Least::new(&model.costs, &speeds)?, average.max(pinned), meter)?;
    units::rounded_up(model, &speeds, bound, meter)
}

/// An agent's weight ÷ the scale of its row.
fn speed(model: &Model, agent: usize) -> Exact {
    &model.weights.exact(agent) / &model.costs.in_units_of(agent, &Exact::ONE)
}

/// The largest speed of each type, and the largest load that pins and history alone make.
fn speeds_and_pinned_load(model: &Model, meter: &mut Meter) -> Result<(Vec<Exact>, Exact)> {
    let (mut speeds, mut pinned) = (memory::filled(model.types(), Exact::ZERO)?, Exact::ZERO);
    for agent in 0..model.agents() {
        meter.poll(8)?;
        let (ty, speed) = (model.costs.type_of(agent), speed(model, agent));
        if model.pins.is_some() || model.history.is_some() {
            let (_, cost) =
                model.cost_with_history(model.costs.of_type(ty), agent, model.pins_of(agent), meter)?;
            pinned = pinned.max(&cost.total / &speed);
        }
        if speed > speeds[ty] {
            speeds[ty] = speed;
        }
    }
    Ok((speeds, pinned))
}

/// An allocation that is paid as little as any: the pins, and every other copy with an agent that asks least.
fn cheapest(model: &Model, rates: &[Exact], meter: &mut Meter) -> Result<Allocation> {
    let (asks, copies) = (Least::new(&model.costs, rates)?, model.free_copies()?);
    let mut takers = meter.filled(model.chores(), 0)?;
    for (chore, taker) in takers.iter_mut().enumerate().filter(|&(chore, _)| copies.of(chore) > 0) {
        meter.poll(model.costs.takers(chore).len())?;
        *taker = model.costs.first_agent(asks.ty(chore));
    }
    let shares =
        (0..).zip(&takers).map(|(chore, &agent)| Share { agent, chore, copies: copies.of(chore as usize) });
    Allocation::new(model.agents(), shares.chain(model.pinned_shares().iter().copied()), meter)
}
