//! The rounds of a search, in which copies move in ever smaller lumps.
//!
//! A round mostly starts nearly settled, so the steps grow about with the logarithm of the copies. But a small
//! imbalance can set off a large payment drop, and small lumps would take for ever to make up for it. So
//! after a long round the lumps start again from their largest size.

use super::paths::Paths;
use super::search::End;
use super::state::Market;
use crate::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::util::memory;
use alloc::vec::Vec;

/// The factor by which lumps shrink from one round to the next.
const SHRINK: f64 = 4.0;

impl<N: Scalar> Market<'_, N> {
    /// Runs rounds until one with single copies is settled.
    pub fn search(&mut self, restart: u32, meter: &mut Meter) -> Result<End> {
        let (model, mut paths) = (self.model, Paths::new(self)?);
        let size = (model.agents() + model.chores() + 16) as u64 * u64::from(model.types().ilog2() + 2);
        let most_copies = (0..model.chores()).map(|chore| model.copies.of(chore)).max().unwrap_or(1);
        let mut budget = match meter.options.search_budget {
            0 => 32 * size * u64::from(most_copies.ilog2() + 1) * (u64::from(restart) + 1).min(64),
            budget => budget,
        };
        let long_round = if model.copies.are_single() { u64::MAX } else { size };
        loop {
            self.shrink_lumps()?;
            self.recount(meter)?;
            let steps = meter.statistics.steps;
            let end = self.settle(&mut paths, budget.min(long_round), meter)?;
            budget -= meter.statistics.steps - steps;
            match end {
                End::Fair if !self.lumps.is_empty() => {}
                End::OutOfBudget if budget > 0 => self.lumps.clear(),
                end => return Ok(end),
            }
        }
    }

    /// Sizes the lumps so that they are paid about alike: at first a part of an agent's average earning,
    /// and then a part of what the best-paid lump was.
    fn shrink_lumps(&mut self) -> Result<()> {
        let model = self.model;
        if model.copies.are_single() {
            return Ok(());
        }
        let mut payments = memory::filled(model.chores(), Estimate::ONE)?;
        for (chore, holder) in self.bundles.holders() {
            payments[chore] = model.costs.of_type(holder).estimate(chore) / self.rates[holder].estimate();
        }
        let paid = |chore: usize, copies: u64| payments[chore] * Estimate::from_count(copies.into());
        let worth = if self.lumps.is_empty() {
            self.lumps = memory::collect((0..model.chores()).map(|chore| model.copies.of(chore)))?;
            let total = self.lumps.iter().enumerate().map(|(chore, &copies)| paid(chore, copies));
            total.fold(Estimate::ZERO, |sum, paid| sum + paid) / Estimate::from_count(model.agents() as u128)
        } else {
            let lumps = self.lumps.iter().enumerate().filter(|&(_, &lump)| lump > 1);
            lumps.map(|(chore, &lump)| paid(chore, lump)).fold(Estimate::ZERO, Estimate::max)
        };
        for (lump, &payment) in self.lumps.iter_mut().zip(&payments) {
            *lump = (((worth / payment).to_f64() / SHRINK) as u64).clamp(1, *lump);
        }
        // Rounds for a few copies would cost more than they save.
        if self.lumps.iter().all(|&lump| lump <= SHRINK as u64 / 2) {
            self.lumps = Vec::new();
        }
        Ok(())
    }
}
