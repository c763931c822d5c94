//! The market's state: rates, accounts and standings.
//!
//! Copies move in *lumps*, which the search shrinks to single copies as it goes; until then, a lump counts
//! as one chore. Payments are not stored: raising a type's rate lowers the payments of its chores.

use super::bundles::Bundles;
use super::deal::deal;
use super::edges::Edges;
use super::shortlist::Shortlist;
use super::standings::Standings;
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, memory};
use alloc::vec::Vec;
use core::ops::Range;

/// An agent's cost, in two parts so that neither drowns the other in floating point.
#[derive(Clone)]
pub(super) struct Account<N> {
    pub per_weight: N,
    /// The costliest lump, and its lot.
    pub top: N,
    pub top_lot: u32,
    pub rest: N,
    /// The place of a large bundle's shortlist, or `NONE`.
    pub shortlist: u32,
}

pub(super) struct Market<'a, N> {
    pub model: &'a Model,
    pub bundles: Bundles<'a>,
    pub edges: Edges<N>,
    pub rates: Vec<N>,
    /// The rates again, but infinite for frozen types.
    pub open_rates: Vec<N>,
    /// The copies in a lump of each chore; empty once they are all 1.
    pub lumps: Vec<u64>,
    pub accounts: Vec<Account<N>>,
    /// Cost per unit of weight, by seat and ranked within each type.
    pub loads: Standings<N>,
    /// The least level and the largest trimmed level of each type that is not frozen.
    pub levels: Standings<N>,
    /// Keyed by 1 ÷ the cost of a lump.
    pub tops: Vec<Shortlist<N>>,
}

impl<N: Scalar> Account<N> {
    #[inline]
    pub fn add(&mut self, lot: u32, lump: N) {
        if lump > self.top {
            self.rest = self.rest.plus(&self.top);
            (self.top, self.top_lot) = (lump, lot);
        } else {
            self.rest = self.rest.plus(&lump);
        }
    }
}

/// The copies in a lump of a lot, and what they cost its holder.
#[inline]
pub(super) fn lump_of<N: Scalar>(bundles: &Bundles, lumps: &[u64], lot: u32) -> (u64, N) {
    let (holder, lot) = (bundles.holder(lot), bundles.lot(lot));
    let cost = bundles.model.costs.of_type(holder).read::<N>(lot.chore as usize);
    match lumps.get(lot.chore as usize) {
        Some(&lump) => (lump.min(lot.copies), cost.times(&N::from_count(lump.min(lot.copies)))),
        None => (1, cost),
    }
}

impl<'a, N: Scalar> Market<'a, N> {
    /// A market in which each chore is held by a type that attains its payment. It needs [`Self::recount`].
    pub fn open(model: &'a Model, rates: Vec<N>, meter: &mut Meter) -> Result<Self> {
        let accounts = memory::collect(model.costs.agents_by_type.all().iter().map(|&agent| Account {
            per_weight: N::ONE.over(&N::read(&model.weights, agent as usize)),
            top: N::ZERO,
            top_lot: NONE,
            rest: N::ZERO,
            shortlist: NONE,
        }))?;
        let bundles = deal(model, &rates, &accounts, meter)?;
        Ok(Self {
            model,
            edges: Edges::new(&bundles, &rates, meter)?,
            bundles,
            open_rates: memory::collect(rates.iter().cloned())?,
            rates,
            lumps: Vec::new(),
            accounts,
            loads: Standings::new(model.agents())?,
            levels: Standings::new(model.types())?,
            tops: Vec::new(),
        })
    }

    pub fn close(self) -> Bundles<'a> {
        self.bundles
    }

    #[inline]
    pub fn seats(&self, kind: usize) -> Range<usize> {
        self.model.costs.agents_by_type.places(kind)
    }

    #[inline]
    pub fn lump(&self, lot: u32) -> (u64, N) {
        lump_of(&self.bundles, &self.lumps, lot)
    }

    /// What some copies of a lot's chore cost its holder.
    #[inline]
    pub fn cost(&self, lot: u32, copies: u64) -> N {
        let row = self.model.costs.of_type(self.bundles.holder(lot));
        row.read::<N>(self.bundles.lot(lot).chore as usize).times(&N::from_count(copies))
    }

    /// Adds a whole lot to its holder's account.
    #[inline]
    pub fn credit(&self, account: &mut Account<N>, lot: u32) {
        let (copies, lump) = self.lump(lot);
        account.add(lot, lump);
        let more = self.bundles.lot(lot).copies - copies;
        if more > 0 {
            account.rest = account.rest.plus(&self.cost(lot, more));
        }
    }

    /// Computes all accounts and standings anew, with no type frozen.
    pub fn recount(&mut self, meter: &mut Meter) -> Result<()> {
        self.tops.clear();
        let mut accounts = core::mem::take(&mut self.accounts);
        for account in &mut accounts {
            (account.top, account.top_lot, account.rest, account.shortlist) = (N::ZERO, NONE, N::ZERO, NONE);
        }
        for (number, lot) in self.bundles.lots.iter().enumerate().filter(|(_, lot)| lot.copies > 0) {
            meter.work(1)?;
            self.credit(&mut accounts[lot.seat as usize], number as u32);
        }
        self.accounts = accounts;
        self.open_rates.clone_from_slice(&self.rates);
        for kind in 0..self.model.types() {
            meter.work(self.seats(kind).len())?;
            self.seats(kind).for_each(|seat| self.write_loads(seat));
            self.loads.rank(self.seats(kind));
            self.write_levels(kind);
        }
        self.levels.rank(0..self.model.types());
        Ok(())
    }

    #[inline]
    fn write_loads(&mut self, seat: usize) {
        let account = &self.accounts[seat];
        self.loads.whole[seat] = account.rest.plus(&account.top).times(&account.per_weight);
        self.loads.trimmed[seat] = account.rest.times(&account.per_weight);
    }

    #[inline]
    fn write_levels(&mut self, kind: usize) {
        let (seats, rate) = (self.seats(kind), &self.open_rates[kind]);
        (self.levels.whole[kind], self.levels.trimmed[kind]) = if *rate < N::INFINITY {
            let (least, most) = (self.loads.least(seats.clone()), self.loads.most_trimmed(seats));
            (self.loads.whole[least].over(rate), self.loads.trimmed[most].over(rate))
        } else {
            (N::INFINITY, N::ZERO)
        };
    }

    #[inline]
    fn refresh_levels(&mut self, kind: usize) {
        self.write_levels(kind);
        self.levels.rerank(0..self.model.types(), kind);
    }

    #[inline]
    pub fn refresh(&mut self, seat: usize) {
        let kind = self.bundles.type_at(seat);
        self.write_loads(seat);
        self.loads.rerank(self.seats(kind), seat);
        self.refresh_levels(kind);
    }

    /// Gives types new rates. Returns false if one is out of range.
    pub fn set_rates(&mut self, changes: impl ExactSizeIterator<Item = (usize, N)>) -> bool {
        let types = self.model.types();
        let few = changes.len() * (types.ilog2() as usize) < types;
        for (kind, rate) in changes {
            if !rate.in_range() {
                return false;
            }
            self.rates[kind] = rate.tidied();
            self.open_rates[kind] = self.rates[kind].clone();
            if few { self.refresh_levels(kind) } else { self.write_levels(kind) }
        }
        if !few {
            self.levels.rank(0..types);
        }
        true
    }

    /// Takes a type out of the search.
    pub fn freeze(&mut self, kind: usize) {
        self.open_rates[kind] = N::INFINITY;
        self.refresh_levels(kind);
    }
}
