//! Who holds what, and what that costs them. The market and the search for exchanges both work on a ledger.
//!
//! | word | meaning |
//! | --- | --- |
//! | kind | an agent type, `type` being a keyword |
//! | seat | an agent's place among the agents sorted by type |
//! | lot | copies of one chore at one seat |
//! | lump | as many copies as move at once; until it has shrunk to one, it counts as one chore |
//! | origin | the seat that a lot had in the previous plan; a lot that is elsewhere, or had none, is *loose* |
//! | peak | the largest load |

mod accounts;
mod bundles;
mod overlay;
mod shortlist;
mod terms;

pub(super) use accounts::Account;
pub(super) use bundles::Bundles;
pub(super) use overlay::overlay;
pub(super) use shortlist::{Entry, Shortlist};
pub(super) use terms::{Aim, Terms};

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use accounts::Accounts;
use alloc::vec::Vec;

pub(super) struct Ledger<'a, N: Scalar> {
    bundles: Bundles<'a>,
    accounts: Accounts<'a, N>,
}

impl<'a, N: Scalar> Ledger<'a, N> {
    /// It needs [`Self::recount`].
    pub fn open(terms: Terms<'a, N>, bundles: Bundles<'a>, meter: &mut Meter) -> Result<Self> {
        Ok(Self { bundles, accounts: Accounts::new(terms, meter)? })
    }

    pub fn close(self) -> Bundles<'a> {
        self.bundles
    }

    #[inline]
    pub fn terms(&self) -> Terms<'a, N> {
        self.accounts.terms
    }

    #[inline]
    pub fn bundles(&self) -> &Bundles<'a> {
        &self.bundles
    }

    #[inline]
    pub fn account(&self, seat: usize) -> &Account<N> {
        self.accounts.of(seat)
    }

    /// The copies in a lump of each chore; empty if they are all 1.
    pub fn lumps(&self) -> &[u64] {
        self.accounts.lumps()
    }

    /// The copies in a lump of a lot, and what they cost its holder.
    #[inline]
    pub fn lump(&self, lot: u32) -> (u64, N) {
        self.accounts.lump(&self.bundles, lot)
    }

    /// What one copy of a lot costs its holder.
    #[inline]
    pub fn unit_cost(&self, lot: u32) -> N {
        self.accounts.unit_cost(&self.bundles, lot)
    }

    /// The largest load, pinned ones too.
    pub fn peak(&self) -> N {
        (0..self.terms().model.agents()).map(|seat| self.account(seat).load()).fold(N::ZERO, N::greater)
    }

    /// Panics unless each account is the sum of its seat's pins and lots, within a factor. A running sum keeps the rounding
    /// of all that has passed through it, so that counts too.
    pub fn audit(&self, slack: &N) {
        let (terms, error) = (self.terms(), slack.minus(&self.terms().one()));
        let (mut passed, mut kind) = (N::ZERO, usize::MAX);
        for seat in 0..terms.model.agents() {
            if core::mem::replace(&mut kind, self.bundles.type_at(seat)) != kind {
                let stocks = (0..terms.model.chores())
                    .map(|it| terms.cost(kind, it).times_count(terms.model.copies.of(it)));
                passed = stocks
                    .filter(|it| *it < N::INFINITY)
                    .fold(N::ZERO, |sum, it| sum.plus(&it.times(&error)));
            }
            let is_near =
                |a: &N, b: &N| *a <= b.times(slack).plus(&passed) && *b <= a.times(slack).plus(&passed);
            let (account, lots) = (self.account(seat), self.bundles.at_seat(seat));
            let costs = lots.clone().map(|lot| self.unit_cost(lot).times_count(self.bundles.lot(lot).copies));
            let cost = costs.fold(self.terms().pinned_cost(seat), |sum, cost| sum.plus(&cost));
            let top = lots.map(|lot| self.lump(lot).1).fold(N::ZERO, N::greater);
            assert!(
                is_near(&account.cost(), &cost) && is_near(&account.top, &top),
                "seat {seat}'s account does not add up"
            );
        }
    }

    /// Computes all accounts anew, for lumps of these sizes.
    pub fn recount(&mut self, lumps: Vec<u64>, meter: &mut Meter) -> Result<()> {
        self.accounts.recount(&self.bundles, lumps, meter)
    }

    /// Moves copies of a lot to another seat. Returns the lot that they are in now, and whether the old one is gone.
    #[inline]
    pub fn shift(&mut self, lot: u32, copies: u64, taker: usize, meter: &mut Meter) -> Result<(u32, bool)> {
        let bundles = &mut self.bundles;
        let (chore, origin) = (bundles.lot(lot).chore, bundles.origin(lot));
        let is_gone = bundles.take(lot, copies)?;
        self.accounts.debit(bundles, lot, copies, meter)?;
        let new = bundles.add(taker, chore, copies, origin)?;
        self.accounts.credit(bundles, new, copies)?;
        Ok((new, is_gone))
    }
}
