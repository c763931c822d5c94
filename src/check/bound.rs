//! A load that no allocation keeps every agent below.
//!
//! At any positive rates, an allocation whose loads are at most T is paid at most T × Σ weight ÷ rate. And none is
//! paid less than one whose copies all attain their payments, the pinned ones being the same in all. Besides, some
//! agent must do each chore, and each must do its pins.

use crate::Report;
use crate::halt::{Halt, Result};
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, LongSum};
use crate::util::memory;

/// The report has a certificate.
pub(crate) fn load_bound(report: &Report, meter: &mut Meter) -> Result<Exact> {
    let (model, costs) = (&report.model, &report.model.costs);
    let rates = report.certificate().ok_or(Halt::Rejected)?.rates();
    let (mut paid, mut capacity, mut bound) = (LongSum::new(), LongSum::new(), Exact::ZERO);
    // For each type, the largest weight ÷ scale of its agents.
    let mut speeds = memory::with_capacity(costs.types())?;
    for (kind, rate) in rates.iter().enumerate() {
        // An exact search can leave a long factor in all rates.
        let rate =
            &if matches!(rates[0], Exact::Big(_)) { (rate / &rates[0]).reduced() } else { rate.clone() };
        let (row, mut fastest) = (costs.of_type(kind), Exact::ZERO);
        let (mut cost, mut weight) = (Exact::ZERO, Exact::ZERO);
        for agent in costs.agents_by_type.members(kind).iter().map(|&agent| agent as usize) {
            meter.work(16)?;
            let speed = model.per_weight(agent, &costs.in_units_of(agent, &Exact::ONE));
            let speed = &Exact::ONE / &speed;
            if let Some(pins) = &model.pins {
                bound = bound.max(&row.metered_total(pins.bundle(agent), meter)? / &speed);
            }
            paid.gather(&mut cost, &row.metered_total(report.allocation.bundle(agent), meter)?, rate);
            capacity.gather(&mut weight, &speed, rate);
            fastest = fastest.max(speed);
        }
        paid.add(&(&cost / rate));
        capacity.add(&(&weight / rate));
        speeds.push(fastest);
    }
    with_single_chores(model, &speeds, bound.max(&paid.at_least() / &capacity.at_most()), meter)
}

/// Raises `bound` to the least load that each chore with an unpinned copy makes.
fn with_single_chores(model: &Model, speeds: &[Exact], mut bound: Exact, meter: &mut Meter) -> Result<Exact> {
    let (costs, copies) = (&model.costs, model.free_copies()?);
    let rough_speeds = memory::collect(speeds.iter().map(Exact::estimate))?;
    let (mut rough_bound, mut likely) = (bound.estimate(), 0);
    'chores: for chore in (0..model.chores()).filter(|&chore| copies.of(chore) > 0) {
        let rough = |kind: usize| costs.of_type(kind).estimate(chore) / rough_speeds[kind];
        let able =
            (likely..speeds.len()).chain(0..likely).filter(|&kind| !costs.of_type(kind).is_forbidden(chore));
        let mut least = Estimate::INFINITY;
        for kind in able.clone() {
            meter.work(1)?;
            if rough(kind).surely_below(rough_bound) {
                likely = kind;
                continue 'chores;
            }
            least = least.min(rough(kind));
        }
        let near = able.filter(|&kind| !least.surely_below(rough(kind)));
        bound = near
            .map(|kind| &costs.of_type(kind).exact(chore) / &speeds[kind])
            .min()
            .into_iter()
            .fold(bound, Exact::max);
        rough_bound = bound.estimate();
    }
    Ok(bound)
}
