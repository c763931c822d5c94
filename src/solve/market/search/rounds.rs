//! The rounds of a search, which with many copies go from coarse to fine.
//!
//! A round mostly starts nearly settled, so the steps grow about with the logarithm of the copies. For fairness,
//! copies move in ever smaller lumps. A small imbalance can set off a large payment drop, and small lumps would take
//! for ever to make up for it; so after a long round the lumps start again from their largest size. For even loads
//! no one lump would suit fast and slow agents alike, so there the rounds tolerate ever smaller differences in load.

use super::market::Market;
use super::pull::Pull;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::ledger::Aim;
use crate::solve::market::books::Books;
use crate::solve::tuning::search::{LEAST_MARGIN, ROUND_STEPS, STEPS};
use crate::solve::tuning::{EXTRA_CHORES, GROWTH};
use crate::util::memory;
use alloc::vec::Vec;

/// Runs rounds until one with single copies is settled (true), or the budget is used up (false). Either way it
/// leaves the books up to date, with single copies for lumps.
pub fn settle<N: Scalar>(market: &mut Market<N>, restart: u32, meter: &mut Meter) -> Result<bool> {
    settle_by(&mut Pull::new(market)?, market, restart, meter)
}

pub fn settle_by<N: Scalar>(
    pull: &mut Pull<N>,
    market: &mut Market<N>,
    restart: u32,
    meter: &mut Meter,
) -> Result<bool> {
    let model = market.books().terms().model;
    let size =
        ((model.agents() + model.chores()) as u64 + EXTRA_CHORES) * u64::from(model.types().ilog2() + 2);
    let most_copies = (0..model.chores()).map(|chore| model.copies.of(chore)).max().unwrap_or(1);
    let budget = match meter.options.search_budget {
        0 => (STEPS * size * u64::from(most_copies.ilog2() + 1)).saturating_mul(u64::from(restart) + 1),
        budget => budget,
    };
    let long_round = if model.copies.are_single() { u64::MAX } else { size };
    let is_settled = match market.books().terms().aim {
        Aim::Fairness => by_lumps(market, pull, budget, long_round, meter),
        Aim::EvenLoads | Aim::Outline => by_margins(market, pull, budget.min(ROUND_STEPS * size), meter),
    }?;
    market.audit();
    Ok(is_settled)
}

fn by_lumps<N: Scalar>(
    market: &mut Market<N>,
    pull: &mut Pull<N>,
    mut budget: u64,
    long_round: u64,
    meter: &mut Meter,
) -> Result<bool> {
    let mut is_first = true;
    loop {
        let lumps = smaller_lumps(market.books(), is_first)?;
        let is_last = lumps.is_empty();
        market.books_mut().recount(lumps, meter)?;
        let steps = pull.steps;
        let is_settled = pull.run(market, N::ZERO, budget.min(long_round), meter)?;
        budget -= pull.steps - steps;
        if is_settled && is_last {
            return Ok(true);
        }
        if !is_settled && budget == 0 {
            return market.recount(meter).map(|()| false);
        }
        is_first = !is_settled;
    }
}

/// Each round has the same budget. The margin is a part of the highest load, and shrinks once that stops falling fast.
fn by_margins<N: Scalar>(
    market: &mut Market<N>,
    pull: &mut Pull<N>,
    budget: u64,
    meter: &mut Meter,
) -> Result<bool> {
    let (terms, mut part, mut is_settled) = (market.books().terms(), 1.0 / GROWTH as f64, true);
    market.recount(meter)?;
    while !terms.model.copies.are_single() && part >= LEAST_MARGIN {
        let highest = market.books().extremes().1.clone();
        is_settled &= pull.run(market, highest.times(&terms.guess(Estimate::new(part))), budget, meter)?;
        market.recount(meter)?;
        if market.books().extremes().1.times_count(2) >= highest {
            part /= GROWTH as f64;
        }
    }
    match terms.model.copies.are_single() {
        true => pull.run(market, N::ZERO, budget, meter),
        // Single copies among very many would never end, and hardly matter.
        false => pull.run(market, N::ZERO, budget / ROUND_STEPS.pow(2), meter).map(|_| is_settled),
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
    // Where the nodes are chores, a round costs little but its steps, and halving takes a third as many.
    let shrink = if !is_first && books.bundles().nodes_are_chores() { 2.0 } else { GROWTH as f64 };
    for (lump, &payment) in lumps.iter_mut().zip(&payments) {
        *lump = (((worth / payment).to_f64() / shrink) as u64).clamp(1, *lump);
    }
    Ok(if lumps.iter().all(|&lump| lump == 1) { Vec::new() } else { lumps })
}
