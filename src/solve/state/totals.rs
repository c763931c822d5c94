//! What each agent's bundle costs it, and which batch in it costs most. For goods, these costs are the values.

use super::bundles::Bundles;
use super::problem::Problem;
use super::shortlist::{Entry, Shortlist};
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::tuning::state::SMALL_SET;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// An agent's cost, in two parts so that neither drowns the other in floating point.
#[derive(Clone)]
pub struct Total<N> {
    pub per_weight: N,
    /// The costliest batch, and its holding; `NONE` if nothing can move.
    pub top: N,
    pub top_holding: u32,
    /// With the pinned copies.
    pub rest: N,
    /// The place of a large bundle's shortlist, or `NONE`.
    shortlist: u32,
}

impl<N: Scalar> Total<N> {
    #[inline]
    pub fn cost(&self) -> N {
        self.rest.plus(&self.top)
    }

    #[inline]
    pub fn load(&self) -> N {
        self.cost().times(&self.per_weight)
    }
}

pub struct Totals<'a, N: Scalar> {
    pub(super) problem: Problem<'a, N>,
    /// The copies in a batch of each chore; empty once they are all 1.
    batches: Vec<u64>,
    totals: Vec<Total<N>>,
    /// Keyed by 1 ÷ the cost of a batch.
    tops: Vec<Shortlist<N>>,
}

impl<'a, N: Scalar> Totals<'a, N> {
    /// They need [`Self::recount`].
    pub(super) fn new(problem: Problem<'a, N>, meter: &mut Meter) -> Result<Self> {
        let totals = meter.tabulate(problem.model.agents(), |agent| Total {
            per_weight: problem.per_weight(agent),
            top: N::ZERO,
            top_holding: NONE,
            rest: N::ZERO,
            shortlist: NONE,
        })?;
        Ok(Self { problem, batches: Vec::new(), totals, tops: Vec::new() })
    }

    #[inline]
    pub(super) fn of(&self, agent: usize) -> &Total<N> {
        &self.totals[agent]
    }

    pub(super) fn batches(&self) -> &[u64] {
        &self.batches
    }

    /// What one copy of a holding costs its holder.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn unit_cost(&self, bundles: &Bundles, holding: u32) -> N {
        self.problem.amount(bundles.holder(holding), bundles.holding(holding).chore as usize)
    }

    /// The copies in a batch of a holding, and what they cost its holder.
    #[inline]
    pub(super) fn batch(&self, bundles: &Bundles, holding: u32) -> (u64, N) {
        let (cost, holding) = (self.unit_cost(bundles, holding), bundles.holding(holding));
        match self.batches.get(holding.chore as usize) {
            Some(&batch) => (batch.min(holding.copies), cost.times_count(batch.min(holding.copies))),
            None => (1, cost),
        }
    }

    /// Adds a whole holding to its holder's total.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn enter(&mut self, bundles: &Bundles, holding: u32) {
        let (mut batch, held, mut beyond) =
            (self.unit_cost(bundles, holding), bundles.holding(holding), None);
        if held.copies > 1 {
            let copies = self.batches.get(held.chore as usize).map_or(1, |&batch| batch.min(held.copies));
            (beyond, batch) = (Some(batch.times_count(held.copies - copies)), batch.times_count(copies));
        }
        let total = &mut self.totals[bundles.agent_of(holding)];
        if batch > total.top {
            total.rest = total.rest.plus(&total.top);
            (total.top, total.top_holding) = (batch, holding);
        } else {
            total.rest = total.rest.plus(&batch);
        }
        if let Some(beyond) = beyond {
            total.rest = total.rest.plus(&beyond);
        }
    }

    fn empty(&mut self, agent: usize) {
        let total = &mut self.totals[agent];
        (total.top, total.top_holding, total.rest) = (N::ZERO, NONE, self.problem.pinned_cost(agent));
    }

    pub(super) fn recount(&mut self, bundles: &Bundles, batches: Vec<u64>, meter: &mut Meter) -> Result<()> {
        self.batches = batches;
        self.tops.clear();
        for agent in 0..self.totals.len() {
            meter.poll(1)?;
            self.empty(agent);
            self.totals[agent].shortlist = NONE;
        }
        for (number, _) in bundles.holdings().iter().enumerate().filter(|(_, holding)| holding.copies > 0) {
            meter.spend(1)?;
            self.enter(bundles, number as u32);
        }
        Ok(())
    }

    /// Enters `copies` that have come to a holding.
    pub(super) fn credit(&mut self, bundles: &Bundles, holding: u32, copies: u64) -> Result<()> {
        let (cost, (new_batch, batch)) = (self.unit_cost(bundles, holding), self.batch(bundles, holding));
        let old_batch = new_batch.min(bundles.holding(holding).copies - copies);
        let total = &mut self.totals[bundles.agent_of(holding)];
        if let Some(shortlist) = self.tops.get_mut(total.shortlist as usize) {
            shortlist.offer(&key_of(&batch), holding)?;
        }
        if batch > total.top {
            let old_top = total.top.minus(&cost.times_count(old_batch));
            total.rest = total.rest.plus(&old_top).plus(&cost.times_count(copies + old_batch - new_batch));
            (total.top, total.top_holding) = (batch, holding);
        } else {
            total.rest = total.rest.plus(&cost.times_count(copies));
        }
        Ok(())
    }

    /// Enters `copies` that have left a holding.
    pub(super) fn debit(
        &mut self,
        bundles: &Bundles,
        holding: u32,
        copies: u64,
        meter: &mut Meter,
    ) -> Result<()> {
        let (agent, cost) = (bundles.agent_of(holding), self.unit_cost(bundles, holding).times_count(copies));
        let count = bundles.agent_size(agent);
        if bundles.holding(holding).copies > 0 && self.totals[agent].shortlist != NONE {
            let key = key_of(&self.batch(bundles, holding).1);
            self.tops[self.totals[agent].shortlist as usize].offer(&key, holding)?;
        }

        // What leaves the rest: the copies, or else the batch that takes their place at the top.
        let mut leaving = Some(cost.clone());
        if holding == self.totals[agent].top_holding {
            leaving = None;
            if count > SMALL_SET
                && let Some(next) = self.next_top(bundles, agent, meter)?
            {
                let (top, total) = (self.batch(bundles, next).1, &mut self.totals[agent]);
                leaving = Some(top.plus(&cost.minus(&total.top)));
                (total.top, total.top_holding) = (top, next);
            }
        }
        // A subtraction that cancels most digits is avoided by adding up again.
        let total = &mut self.totals[agent];
        if let Some(leaving) = leaving.filter(|leaving| leaving.plus(leaving) < total.rest) {
            total.rest = total.rest.minus(&leaving);
            return Ok(());
        }
        meter.spend(count)?;
        self.empty(agent);
        bundles.at_agent(agent).for_each(|holding| self.enter(bundles, holding));
        Ok(())
    }

    fn next_top(&mut self, bundles: &Bundles, agent: usize, meter: &mut Meter) -> Result<Option<u32>> {
        if self.totals[agent].shortlist == NONE {
            memory::push(&mut self.tops, Shortlist::new())?;
            self.totals[agent].shortlist = self.tops.len() as u32 - 1;
        }
        let place = self.totals[agent].shortlist as usize;
        let mut shortlist = core::mem::replace(&mut self.tops[place], Shortlist::new());
        let key = |holding| key_of(&self.batch(bundles, holding).1);
        let is_current = |entry: &Entry<N>| {
            let holding = bundles.holding(entry.holding);
            holding.copies > 0 && holding.agent as usize == agent && key(entry.holding) == entry.key
        };
        let members = bundles.at_agent(agent).map(|holding| Entry { key: key(holding), holding });
        let floor = self.totals[agent].top.inverse();
        let top = shortlist.least(is_current, [bundles.agent_size(agent); 2], &floor, members, meter)?;
        self.tops[place] = shortlist;
        Ok(top.map(|entry| entry.holding))
    }
}

/// The costliest batch has the least key, and a free one is never listed.
#[inline]
fn key_of<N: Scalar>(cost: &N) -> N {
    if *cost > N::ZERO { cost.inverse() } else { N::INFINITY }
}
