//! Who holds what, and what that costs them. The market and the local search both work on a [`State`].
//!
//! Agents are numbered type by type. `docs/glossary.md` defines the terms.

mod activities;
mod bundles;
mod overlay;
mod problem;
mod scaled;
mod shortlist;
mod totals;

pub(super) use activities::{Activities, Blocking};
pub(super) use bundles::Bundles;
pub(super) use overlay::overlay;
pub(super) use problem::{Objective, Problem};
pub(super) use scaled::{Scaled, tamed};
pub(super) use shortlist::{Entry, Shortlist};
pub(super) use totals::Total;

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::NONE;
use alloc::vec::Vec;
use totals::Totals;

pub(super) struct State<'a, N: Scalar> {
    bundles: Bundles<'a>,
    totals: Totals<'a, N>,
}

impl<'a, N: Scalar> State<'a, N> {
    /// It needs [`Self::recount`].
    pub fn open(problem: Problem<'a, N>, bundles: Bundles<'a>, meter: &mut Meter) -> Result<Self> {
        Ok(Self { bundles, totals: Totals::new(problem, meter)? })
    }

    pub fn close(self) -> Bundles<'a> {
        self.bundles
    }

    #[inline]
    pub fn problem(&self) -> Problem<'a, N> {
        self.totals.problem
    }

    #[inline]
    pub fn bundles(&self) -> &Bundles<'a> {
        &self.bundles
    }

    #[inline]
    pub fn total(&self, agent: usize) -> &Total<N> {
        self.totals.of(agent)
    }

    /// The copies in a batch of each chore; empty if they are all 1.
    pub fn batches(&self) -> &[u64] {
        self.totals.batches()
    }

    /// The copies in a batch of a holding, and what they cost its holder.
    #[inline]
    pub fn batch(&self, holding: u32) -> (u64, N) {
        self.totals.batch(&self.bundles, holding)
    }

    /// What one copy of a holding costs its holder.
    #[inline]
    pub fn unit_cost(&self, holding: u32) -> N {
        self.totals.unit_cost(&self.bundles, holding)
    }

    /// An agent's load without its costliest copy, pinned or not; or 0 if it holds nothing at a cost that can move.
    pub fn trimmed_load(&self, agent: usize) -> N {
        let (problem, total) = (self.problem(), self.total(agent));
        let pinned = problem.pinned.get(agent).map(|it| N::from_exact(problem.precision, &it.costliest));
        match pinned.filter(|pinned| *pinned > total.top) {
            _ if total.top <= N::ZERO => N::ZERO,
            Some(pinned) => total.cost().minus(&pinned).times(&total.per_weight),
            None => total.rest.times(&total.per_weight),
        }
    }

    /// The largest load, pinned ones too.
    pub fn makespan(&self) -> N {
        (0..self.problem().model.agents()).map(|agent| self.total(agent).load()).fold(N::ZERO, N::greater)
    }

    /// Panics unless each total is the sum of its agent's pins and holdings, within a factor. A running sum keeps the rounding
    /// of all that has passed through it, so that counts too.
    pub fn audit(&self, tolerance: &N) {
        let (problem, error) = (self.problem(), tolerance.minus(&self.problem().one()));
        let (mut passed, mut ty) = (N::ZERO, usize::MAX);
        for agent in 0..problem.model.agents() {
            if core::mem::replace(&mut ty, self.bundles.type_at(agent)) != ty {
                let stocks = problem
                    .model
                    .costs
                    .of_type(ty)
                    .chores()
                    .map(|it| problem.amount(ty, it).times_count(problem.model.copies.of(it)));
                passed = stocks
                    .filter(|it| *it < N::INFINITY)
                    .fold(N::ZERO, |sum, it| sum.plus(&it.times(&error)));
            }
            let is_near = |a: &N, b: &N| {
                *a <= b.times(tolerance).plus(&passed) && *b <= a.times(tolerance).plus(&passed)
            };
            let (total, holdings) = (self.total(agent), self.bundles.at_agent(agent));
            let costs = holdings
                .clone()
                .map(|holding| self.unit_cost(holding).times_count(self.bundles.holding(holding).copies));
            let cost = costs.fold(self.problem().pinned_cost(agent), |sum, cost| sum.plus(&cost));
            let top = holdings.map(|holding| self.batch(holding).1).fold(N::ZERO, N::greater);
            assert!(
                is_near(&total.cost(), &cost) && is_near(&total.top, &top),
                "agent {agent}'s total does not add up"
            );
        }
    }

    /// Computes all totals anew, for batches of these sizes.
    pub fn recount(&mut self, batches: Vec<u64>, meter: &mut Meter) -> Result<()> {
        self.totals.recount(&self.bundles, batches, meter)
    }

    /// Gives an agent copies that nobody holds.
    pub fn assign(&mut self, agent: usize, chore: u32, copies: u64) -> Result<()> {
        let holding = self.bundles.add(agent, chore, copies, NONE)?;
        self.totals.credit(&self.bundles, holding, copies)
    }

    /// Moves copies of a holding to another agent. Returns the holding that they are in now, and whether the old one is gone.
    #[inline]
    pub fn shift(
        &mut self,
        holding: u32,
        copies: u64,
        taker: usize,
        meter: &mut Meter,
    ) -> Result<(u32, bool)> {
        let bundles = &mut self.bundles;
        let (chore, origin) = (bundles.holding(holding).chore, bundles.origin(holding));
        let is_gone = bundles.take(holding, copies)?;
        self.totals.debit(bundles, holding, copies, meter)?;
        let new = bundles.add(taker, chore, copies, origin)?;
        self.totals.credit(bundles, new, copies)?;
        Ok((new, is_gone))
    }
}
