//! The rounds of a search, in which copies move in ever smaller lumps.
//!
//! A round mostly starts nearly settled, so the steps grow about with the logarithm of the copies. But a small
//! imbalance can set off a large payment drop, and small lumps would take for ever to make up for it. So
//! after a long round the lumps start again from their largest size.

use super::market::Market;
use super::pull::Pull;
use crate::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::market::books::Books;
use crate::util::memory;
use alloc::vec::Vec;

/// The factor by which lumps shrink from one round to the next.
const SHRINK: f64 = 4.0;

/// Runs rounds until one with single copies is settled (true), or the budget is used up (false). Either way it
/// leaves the books up to date, with single copies for lumps.
pub fn settle<N: Scalar>(market: &mut Market<N>, restart: u32, meter: &mut Meter) -> Result<bool> {
    let (model, mut pull) = (market.books().terms().model, Pull::new(market)?);
    let size = (model.agents() + model.chores() + 16) as u64 * u64::from(model.types().ilog2() + 2);
    let most_copies = (0..model.chores()).map(|chore| model.copies.of(chore)).max().unwrap_or(1);
    let mut budget = match meter.options.search_budget {
        0 => 32 * size * u64::from(most_copies.ilog2() + 1) * (u64::from(restart) + 1).min(64),
        budget => budget,
    };
    let (long_round, mut is_first) = (if model.copies.are_single() { u64::MAX } else { size }, true);
    loop {
        let lumps = smaller_lumps(market.books(), is_first)?;
        let is_last = lumps.is_empty();
        market.rankings().recount(lumps, meter)?;
        let steps = meter.statistics.steps;
        let is_settled = pull.run(market, budget.min(long_round), meter)?;
        budget -= meter.statistics.steps - steps;
        if is_settled && is_last {
            return Ok(true);
        }
        if !is_settled && budget == 0 {
            return market.recount(meter).map(|()| false);
        }
        is_first = !is_settled;
    }
}

/// Lumps that are paid about alike: at first a part of an agent's average earning, and then a part of what the
/// best-paid lump was. Empty for single copies.
fn smaller_lumps<N: Scalar>(books: &Books<N>, is_first: bool) -> Result<Vec<u64>> {
    let model = books.terms().model;
    if model.copies.are_single() {
        return Ok(Vec::new());
    }
    let mut payments = memory::filled(model.chores(), Estimate::ONE)?;
    for (chore, holder) in books.bundles().holders() {
        payments[chore] = model.costs.of_type(holder).estimate(chore) / books.rate(holder).estimate();
    }
    let lump = |chore: usize| if is_first { model.copies.of(chore) } else { books.lumps()[chore] };
    let mut lumps = memory::collect((0..model.chores()).map(lump))?;
    let paid =
        lumps.iter().zip(&payments).map(|(&lump, &paid)| (lump, paid * Estimate::from_count(lump.into())));
    let worth = match is_first {
        true => {
            paid.fold(Estimate::ZERO, |sum, it| sum + it.1) / Estimate::from_count(model.agents() as u128)
        }
        false => paid.filter(|it| it.0 > 1).fold(Estimate::ZERO, |most, it| most.max(it.1)),
    };
    for (lump, &payment) in lumps.iter_mut().zip(&payments) {
        *lump = (((worth / payment).to_f64() / SHRINK) as u64).clamp(1, *lump);
    }
    // Rounds for a few copies would cost more than they save.
    Ok(if lumps.iter().all(|&lump| lump <= SHRINK as u64 / 2) { Vec::new() } else { lumps })
}
