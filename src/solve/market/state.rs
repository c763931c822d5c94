//! The market's state, and the two changes to it: moving chores and lowering payments.
//!
//! Copies move in *lumps*, which the search shrinks to single copies as it goes; until then, a lump counts
//! as one chore. Payments are not stored: raising a type's rate lowers the payments of its chores.

use super::bundles::Bundles;
use super::deal::deal;
use super::edges::Edges;
use super::shortlist::{Entry, SMALL_SET, Shortlist};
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
    shortlist: u32,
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
    tops: Vec<Shortlist<N>>,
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
fn lump_of<N: Scalar>(bundles: &Bundles, lumps: &[u64], lot: u32) -> (u64, N) {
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
    fn cost(&self, lot: u32, copies: u64) -> N {
        let row = self.model.costs.of_type(self.bundles.holder(lot));
        row.read::<N>(self.bundles.lot(lot).chore as usize).times(&N::from_count(copies))
    }

    /// Adds a whole lot to its holder's account.
    #[inline]
    fn credit(&self, account: &mut Account<N>, lot: u32) {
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
    fn refresh(&mut self, seat: usize) {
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

    /// The level that a lot's holder would have without a lump of it.
    pub fn level_without(&self, lot: u32) -> N {
        let account = &self.accounts[self.bundles.lot(lot).seat as usize];
        let cost = account.rest.plus(&account.top.minus(&self.lump(lot).1));
        cost.times(&account.per_weight).over(&self.rates[self.bundles.holder(lot)])
    }

    /// Moves a lump of a lot to another seat, whose type attains its payment.
    pub fn hand_over(&mut self, lot: u32, taker: usize, meter: &mut Meter) -> Result<()> {
        let (chore, giver) = (self.bundles.lot(lot).chore, self.bundles.lot(lot).seat as usize);
        let (copies, cost) = self.lump(lot);
        meter.count_transfers(copies.into());
        let merged = self.bundles.recent(taker, chore);
        let gone = self.bundles.take(lot, copies)?;
        // A lot that moves whole within its type keeps its number, and so its edges.
        let stays = gone && merged.is_none() && self.bundles.holder(lot) == self.bundles.type_at(taker);
        if gone && !stays {
            self.edges.leave(&self.bundles, lot, meter)?;
        }
        self.debit(giver, lot, cost, meter)?;

        let lot = match merged {
            Some(merged) => merged,
            None => self.bundles.insert(taker, chore, 0)?,
        };
        let old_lump = self.lump(lot).0.min(self.bundles.lot(lot).copies);
        self.bundles.lots[lot as usize].copies += copies;
        if merged.is_none() && !stays {
            meter.work(self.edges.targets())?;
            self.edges.arrive(&self.bundles, lot)?;
        }
        self.credit_part(taker, lot, copies, old_lump)?;
        self.refresh(giver);
        self.refresh(taker);
        Ok(())
    }

    /// Enters `copies` that have come to a lot, whose lump had `old_lump` copies before.
    fn credit_part(&mut self, seat: usize, lot: u32, copies: u64, old_lump: u64) -> Result<()> {
        let (new_lump, lump) = self.lump(lot);
        let (added, beyond_lump) = (self.cost(lot, copies), self.cost(lot, copies + old_lump - new_lump));
        let old_cost = self.cost(lot, old_lump);
        let account = &mut self.accounts[seat];
        if let Some(shortlist) = self.tops.get_mut(account.shortlist as usize) {
            shortlist.offer(&N::ONE.over(&lump), lot)?;
        }
        if lump > account.top {
            account.rest = account.rest.plus(&account.top.minus(&old_cost)).plus(&beyond_lump);
            (account.top, account.top_lot) = (lump, lot);
        } else {
            account.rest = account.rest.plus(&added);
        }
        Ok(())
    }

    /// Enters a lump at `cost` that has left a lot.
    fn debit(&mut self, seat: usize, lot: u32, cost: N, meter: &mut Meter) -> Result<()> {
        let (bundles, lumps, account) = (&self.bundles, &self.lumps[..], &mut self.accounts[seat]);
        let count = bundles.seat_sizes[seat] as usize;
        let key = |lot| N::ONE.over(&lump_of::<N>(bundles, lumps, lot).1);
        if bundles.lot(lot).copies > 0
            && let Some(shortlist) = self.tops.get_mut(account.shortlist as usize)
        {
            shortlist.offer(&key(lot), lot)?;
        }

        // What leaves the rest: the lump itself, or the lump that takes its place at the top.
        let mut leaving = Some(cost);
        if lot == account.top_lot {
            leaving = None;
            if count > SMALL_SET {
                if account.shortlist == NONE {
                    account.shortlist = self.tops.len() as u32;
                    memory::push(&mut self.tops, Shortlist::new())?;
                }
                let is_current = |entry: &Entry<N>| {
                    let lot = bundles.lot(entry.lot);
                    lot.copies > 0 && lot.seat as usize == seat && key(entry.lot) == entry.key
                };
                let members = bundles.at_seat(seat).map(|lot| Entry { key: key(lot), lot });
                if let Some(top) =
                    self.tops[account.shortlist as usize].least(is_current, count, members, meter)?
                {
                    (account.top, account.top_lot) = (lump_of(bundles, lumps, top.lot).1, top.lot);
                    leaving = Some(account.top.clone());
                }
            }
        }
        // A subtraction that cancels most digits is avoided by adding up again.
        if let Some(leaving) = leaving.filter(|leaving| leaving.plus(leaving) < account.rest) {
            account.rest = account.rest.minus(&leaving);
            return Ok(());
        }
        meter.work(count)?;
        let mut account = Account { top: N::ZERO, top_lot: NONE, rest: N::ZERO, ..account.clone() };
        self.bundles.at_seat(seat).for_each(|lot| self.credit(&mut account, lot));
        self.accounts[seat] = account;
        Ok(())
    }
}
