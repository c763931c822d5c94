//! The load that all would have if the pay were spread evenly.
//!
//! At any positive rates, an allocation whose loads are at most T is paid at most T × Σ weight ÷ rate. And none is
//! paid less than one whose copies all attain their payments, the pinned ones and the history being the same in all. That holds
//! too for any set of agents and the chores that only they can do.

use super::speed;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, LongSum};
use crate::util::{memory, sorted_indices};
use crate::{Report, Share};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// Each unpinned copy of `cheapest` attains its payment.
pub(super) fn of_all(
    model: &Model,
    cheapest: &Allocation,
    rates: &[Exact],
    meter: &mut Meter,
) -> Result<Exact> {
    quotient(model, cheapest, rates, &|_| true, None, meter)
}

/// Of some agents that forbidden pairs leave alone with much work, or else zero. The rates prove the report fPO.
pub(super) fn of_shut_off(report: &Report, rates: &[Exact], meter: &mut Meter) -> Result<Exact> {
    if report.model.costs.table.values.has_infinite()
        && let Some(set) = ShutOff::best(report, rates, meter)?
    {
        let has = |ty: usize| set.rank_of_type[ty] <= set.last;
        let is_theirs = |share: &Share| set.rank_of_chore[share.chore as usize] <= set.last;
        return quotient(&report.model, &report.allocation, rates, &has, Some(&is_theirs), meter);
    }
    Ok(Exact::ZERO)
}

/// What some types are paid, for their history and for all their shares or some, over their weights ÷ their rates.
fn quotient(
    model: &Model,
    allocation: &Allocation,
    rates: &[Exact],
    has: &dyn Fn(usize) -> bool,
    counts: Option<&dyn Fn(&Share) -> bool>,
    meter: &mut Meter,
) -> Result<Exact> {
    let costs = &model.costs;
    let (mut paid, mut capacity) = (LongSum::new(), LongSum::new());
    for (ty, rate) in rates.iter().enumerate().filter(|&(ty, _)| has(ty)) {
        // A search can leave a long factor in all rates, or a vast power of two.
        let rate = &match rates[0] {
            Exact::Big(_) => (rate / &rates[0]).reduced(),
            Exact::Small { exponent, .. } => rate / &Exact::from_scaled(1, exponent),
        };
        let (row, mut cost, mut weight) = (costs.of_type(ty), Exact::ZERO, Exact::ZERO);
        for agent in costs.agents_by_type.members(ty).iter().map(|&agent| agent as usize) {
            meter.poll(16)?;
            let bundle = allocation.bundle(agent);
            let some =
                counts.map(|counts| memory::gather(bundle.iter().copied().filter(counts))).transpose()?;
            let own = row.metered_total(some.as_deref().unwrap_or(bundle), meter)?;
            paid.gather(&mut cost, &model.with_history(row, agent, own), rate);
            capacity.gather(&mut weight, &speed(model, agent), rate);
        }
        paid.add(&(&cost / rate));
        capacity.add(&(&weight / rate));
    }
    Ok(&paid.at_least() / &capacity.at_most())
}

/// The types up to the `last` in order of their mean loads, highest first, and the chores that only they can do.
struct ShutOff {
    rank_of_type: Vec<u32>,
    /// That of the last type that can do it.
    rank_of_chore: Vec<u32>,
    last: u32,
}

impl ShutOff {
    /// The one that promises the highest bound, unless that is all types. Any would give a true bound.
    fn best(report: &Report, rates: &[Exact], meter: &mut Meter) -> Result<Option<Self>> {
        let (model, costs, types) = (&report.model, &report.model.costs, rates.len());
        let rates = memory::collect(rates.iter().map(Exact::estimate))?;
        let pay = |share: &Share| {
            let ty = costs.type_of(share.agent as usize);
            costs.of_type(ty).estimate(share.chore as usize) * Estimate::from_count(share.copies.into())
                / rates[ty]
        };
        let (mut paid, mut capacity) =
            (memory::filled(types, Estimate::ZERO)?, memory::filled(types, Estimate::ZERO)?);
        for agent in 0..model.agents() {
            let (ty, bundle) = (costs.type_of(agent), report.allocation.bundle(agent));
            meter.poll(8 + bundle.len())?;
            capacity[ty] = capacity[ty] + speed(model, agent).estimate() / rates[ty];
            paid[ty] = bundle.iter().fold(paid[ty], |sum, share| sum + pay(share));
        }
        let load = |ty: usize| paid[ty] / capacity[ty];
        let by_load = |a: usize, b: usize| load(b).partial_cmp(&load(a)).unwrap_or(Ordering::Equal);
        let order = sorted_indices(types, &|ty| 1.0 / load(ty).to_f64(), &by_load, meter)?;

        let (mut rank_of_type, mut rank_of_chore) =
            (memory::filled(types, 0)?, memory::filled(model.chores(), 0)?);
        for (rank, &ty) in (0..).zip(&order) {
            let row = costs.of_type(ty as usize);
            meter.poll(row.places().len())?;
            rank_of_type[ty as usize] = rank;
            for (first, places) in row.runs(model.chores()) {
                for (last, &cost) in
                    rank_of_chore[first..].iter_mut().zip(&costs.table.values.doubles()[places])
                {
                    *last = if cost < f64::INFINITY { rank } else { *last };
                }
            }
        }
        paid.fill(Estimate::ZERO);
        for share in report.allocation.shares() {
            meter.poll(1)?;
            let rank = rank_of_chore[share.chore as usize] as usize;
            paid[rank] = paid[rank] + pay(share);
        }
        let (mut sums, mut best) = ((Estimate::ZERO, Estimate::ZERO), (Estimate::ZERO, 0));
        for (rank, &ty) in order.iter().enumerate() {
            sums = (sums.0 + paid[rank], sums.1 + capacity[ty as usize]);
            if best.0.surely_below(sums.0 / sums.1) {
                best = (sums.0 / sums.1, rank);
            }
        }
        Ok((best.1 + 1 < types).then_some(Self { rank_of_type, rank_of_chore, last: best.1 as u32 }))
    }
}
