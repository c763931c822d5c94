//! Moves a lump from one agent to another, and keeps accounts, edges and standings in step.

use super::shortlist::{Entry, SMALL_SET, Shortlist};
use super::state::{Account, Market, lump_of};
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, memory};

impl<N: Scalar> Market<'_, N> {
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
                if let Some(top) = self.tops[account.shortlist as usize].least(
                    is_current,
                    count,
                    &N::ONE.over(&account.top),
                    members,
                    meter,
                )? {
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
