//! What each seat's bundle costs it, and which lump in it costs most.

use super::bundles::Bundles;
use super::shortlist::{Entry, Shortlist};
use super::terms::Terms;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::tuning::SMALL_SET;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// A seat's cost, in two parts so that neither drowns the other in floating point.
#[derive(Clone)]
pub struct Account<N> {
    pub per_weight: N,
    /// The costliest lump, and its lot; `NONE` if nothing can move.
    pub top: N,
    pub top_lot: u32,
    /// With the pinned copies.
    pub rest: N,
    /// The place of a large bundle's shortlist, or `NONE`.
    shortlist: u32,
}

impl<N: Scalar> Account<N> {
    #[inline]
    pub fn cost(&self) -> N {
        self.rest.plus(&self.top)
    }

    #[inline]
    pub fn load(&self) -> N {
        self.cost().times(&self.per_weight)
    }
}

pub struct Accounts<'a, N: Scalar> {
    pub(super) terms: Terms<'a, N>,
    /// The copies in a lump of each chore; empty once they are all 1.
    lumps: Vec<u64>,
    accounts: Vec<Account<N>>,
    /// Keyed by 1 ÷ the cost of a lump.
    tops: Vec<Shortlist<N>>,
}

impl<'a, N: Scalar> Accounts<'a, N> {
    /// They need [`Self::recount`].
    pub(super) fn new(terms: Terms<'a, N>, meter: &mut Meter) -> Result<Self> {
        let accounts = meter.tabulate(terms.model.agents(), |seat| Account {
            per_weight: terms.per_weight(seat),
            top: N::ZERO,
            top_lot: NONE,
            rest: N::ZERO,
            shortlist: NONE,
        })?;
        Ok(Self { terms, lumps: Vec::new(), accounts, tops: Vec::new() })
    }

    #[inline]
    pub(super) fn of(&self, seat: usize) -> &Account<N> {
        &self.accounts[seat]
    }

    pub(super) fn lumps(&self) -> &[u64] {
        &self.lumps
    }

    /// What one copy of a lot costs its holder.
    #[inline]
    pub(super) fn unit_cost(&self, bundles: &Bundles, lot: u32) -> N {
        self.terms.cost(bundles.holder(lot), bundles.lot(lot).chore as usize)
    }

    /// The copies in a lump of a lot, and what they cost its holder.
    #[inline]
    pub(super) fn lump(&self, bundles: &Bundles, lot: u32) -> (u64, N) {
        let (cost, lot) = (self.unit_cost(bundles, lot), bundles.lot(lot));
        match self.lumps.get(lot.chore as usize) {
            Some(&lump) => (lump.min(lot.copies), cost.times_count(lump.min(lot.copies))),
            None => (1, cost),
        }
    }

    /// Adds a whole lot to its holder's account.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn enter(&mut self, bundles: &Bundles, lot: u32) {
        let (mut lump, held, mut beyond) = (self.unit_cost(bundles, lot), bundles.lot(lot), None);
        if held.copies > 1 {
            let copies = self.lumps.get(held.chore as usize).map_or(1, |&lump| lump.min(held.copies));
            (beyond, lump) = (Some(lump.times_count(held.copies - copies)), lump.times_count(copies));
        }
        let account = &mut self.accounts[bundles.seat_of(lot)];
        if lump > account.top {
            account.rest = account.rest.plus(&account.top);
            (account.top, account.top_lot) = (lump, lot);
        } else {
            account.rest = account.rest.plus(&lump);
        }
        if let Some(beyond) = beyond {
            account.rest = account.rest.plus(&beyond);
        }
    }

    fn empty(&mut self, seat: usize) {
        let account = &mut self.accounts[seat];
        (account.top, account.top_lot, account.rest) = (N::ZERO, NONE, self.terms.pinned_cost(seat));
    }

    pub(super) fn recount(&mut self, bundles: &Bundles, lumps: Vec<u64>, meter: &mut Meter) -> Result<()> {
        self.lumps = lumps;
        self.tops.clear();
        for seat in 0..self.accounts.len() {
            meter.poll(1)?;
            self.empty(seat);
            self.accounts[seat].shortlist = NONE;
        }
        for (number, _) in bundles.lots().iter().enumerate().filter(|(_, lot)| lot.copies > 0) {
            meter.spend(1)?;
            self.enter(bundles, number as u32);
        }
        Ok(())
    }

    /// Enters `copies` that have come to a lot.
    pub(super) fn credit(&mut self, bundles: &Bundles, lot: u32, copies: u64) -> Result<()> {
        let (cost, (new_lump, lump)) = (self.unit_cost(bundles, lot), self.lump(bundles, lot));
        let old_lump = new_lump.min(bundles.lot(lot).copies - copies);
        let account = &mut self.accounts[bundles.seat_of(lot)];
        if let Some(shortlist) = self.tops.get_mut(account.shortlist as usize) {
            shortlist.offer(&lump.inverse(), lot)?;
        }
        if lump > account.top {
            let old_top = account.top.minus(&cost.times_count(old_lump));
            account.rest = account.rest.plus(&old_top).plus(&cost.times_count(copies + old_lump - new_lump));
            (account.top, account.top_lot) = (lump, lot);
        } else {
            account.rest = account.rest.plus(&cost.times_count(copies));
        }
        Ok(())
    }

    /// Enters `copies` that have left a lot.
    pub(super) fn debit(
        &mut self,
        bundles: &Bundles,
        lot: u32,
        copies: u64,
        meter: &mut Meter,
    ) -> Result<()> {
        let (seat, cost) = (bundles.seat_of(lot), self.unit_cost(bundles, lot).times_count(copies));
        let count = bundles.seat_size(seat);
        if bundles.lot(lot).copies > 0 && self.accounts[seat].shortlist != NONE {
            let key = self.lump(bundles, lot).1.inverse();
            self.tops[self.accounts[seat].shortlist as usize].offer(&key, lot)?;
        }

        // What leaves the rest: the copies, or else the lump that takes their place at the top.
        let mut leaving = Some(cost.clone());
        if lot == self.accounts[seat].top_lot {
            leaving = None;
            if count > SMALL_SET
                && let Some(next) = self.next_top(bundles, seat, meter)?
            {
                let (top, account) = (self.lump(bundles, next).1, &mut self.accounts[seat]);
                leaving = Some(top.plus(&cost.minus(&account.top)));
                (account.top, account.top_lot) = (top, next);
            }
        }
        // A subtraction that cancels most digits is avoided by adding up again.
        let account = &mut self.accounts[seat];
        if let Some(leaving) = leaving.filter(|leaving| leaving.plus(leaving) < account.rest) {
            account.rest = account.rest.minus(&leaving);
            return Ok(());
        }
        meter.spend(count)?;
        self.empty(seat);
        bundles.at_seat(seat).for_each(|lot| self.enter(bundles, lot));
        Ok(())
    }

    fn next_top(&mut self, bundles: &Bundles, seat: usize, meter: &mut Meter) -> Result<Option<u32>> {
        if self.accounts[seat].shortlist == NONE {
            memory::push(&mut self.tops, Shortlist::new())?;
            self.accounts[seat].shortlist = self.tops.len() as u32 - 1;
        }
        let place = self.accounts[seat].shortlist as usize;
        let mut shortlist = core::mem::replace(&mut self.tops[place], Shortlist::new());
        let key = |lot| self.lump(bundles, lot).1.inverse();
        let is_current = |entry: &Entry<N>| {
            let lot = bundles.lot(entry.lot);
            lot.copies > 0 && lot.seat as usize == seat && key(entry.lot) == entry.key
        };
        let members = bundles.at_seat(seat).map(|lot| Entry { key: key(lot), lot });
        let floor = self.accounts[seat].top.inverse();
        let top = shortlist.least(is_current, [bundles.seat_size(seat); 2], &floor, members, meter)?;
        self.tops[place] = shortlist;
        Ok(top.map(|entry| entry.lot))
    }
}
