//! The transfers and swaps that the rules leave room for. It goes by the rules as they were stated.

use crate::Share;
use crate::allocation::{Allocation, less};
use crate::check::limits::Limits;
use crate::halt::Result;
use crate::instance::{Model, Rules};
use crate::meter::Meter;
use crate::util::{NONE, memory};
use alloc::vec::Vec;
use core::cell::Cell;

/// Of an allocation that keeps the rules.
pub(in crate::check) struct Room<'a> {
    model: &'a Model,
    rules: &'a Rules,
    allocation: &'a Allocation,
    sizes: Vec<u64>,
    /// The same allocation, with groups for chores.
    by_group: Allocation,
    /// While a swap is sought: for each group, the costliest of its chores that the first agent could give.
    offers: Vec<Cell<u32>>,
}

impl<'a> Room<'a> {
    pub fn new(
        model: &'a Model,
        rules: &'a Rules,
        allocation: &'a Allocation,
        meter: &mut Meter,
    ) -> Result<Self> {
        let size = |agent: usize| allocation.bundle(agent).iter().map(|share| share.copies).sum();
        let grouped =
            |share: &Share| Some(Share { chore: rules.group_of(share.chore as usize)? as u32, ..*share });
        Ok(Self {
            model,
            rules,
            allocation,
            sizes: meter.tabulate(model.agents(), size)?,
            by_group: Allocation::new(model.agents(), allocation.shares().iter().filter_map(grouped), meter)?,
            offers: memory::filled(rules.groups(), Cell::new(NONE))?,
        })
    }

    fn is_below_cap(&self, agent: usize, chore: usize) -> bool {
        self.allocation.copies(agent, chore) < self.rules.for_agent(agent, self.rules.copy_cap(chore))
    }

    fn has_room_in_group(&self, agent: usize, chore: usize) -> bool {
        let is_below = |group| {
            self.by_group.copies(agent, group) < self.rules.for_agent(agent, self.rules.group_cap(group))
        };
        self.rules.group_of(chore).is_none_or(is_below)
    }

    /// The giver's unpinned chores that the taker may hold one more copy of, groups and quotas aside.
    fn on_offer(&self, giver: usize, taker: usize) -> impl Iterator<Item = usize> {
        let unpinned = less(self.allocation.bundle(giver), self.model.pins_of(giver));
        let row = self.model.costs.of_agent(taker);
        unpinned
            .map(|it| it.chore as usize)
            .filter(move |&it| !row.is_forbidden(it) && self.is_below_cap(taker, it))
    }
}

impl Limits for Room<'_> {
    fn contract(&self, agent: usize) -> [u64; 2] {
        [self.rules.least(agent), self.rules.most(agent)]
    }

    fn shape(&self, holder: usize) -> u64 {
        self.sizes[holder]
    }

    fn fits(&self, agent: usize, holder: usize) -> bool {
        self.rules.fits(agent, self.sizes[holder])
    }

    fn has_surplus(&self, agent: usize) -> bool {
        self.sizes[agent] > self.rules.least(agent)
    }

    fn has_room(&self, agent: usize) -> bool {
        self.sizes[agent] < self.rules.most(agent)
    }

    fn may_take(&self, agent: usize, chore: usize) -> bool {
        self.has_room(agent) && self.is_below_cap(agent, chore) && self.has_room_in_group(agent, chore)
    }

    /// Two chores of one group need no room in it. Otherwise each needs room in its own.
    fn swap(&self, [agent, other]: [usize; 2]) -> Option<[u32; 2]> {
        let row = self.model.costs.of_agent(agent);
        let is_costlier = |chore: u32, than: usize| chore != NONE && row.cmp(chore as usize, than).is_gt();
        let in_group = |chore: usize| self.rules.group_of(chore).map(|group| &self.offers[group]);
        let anywhere = Cell::new(NONE);
        for chore in self.on_offer(agent, other) {
            let offers =
                in_group(chore).into_iter().chain(self.has_room_in_group(other, chore).then_some(&anywhere));
            offers.filter(|offer| !is_costlier(offer.get(), chore)).for_each(|offer| offer.set(chore as u32));
        }
        let swap = self.on_offer(other, agent).find_map(|taken| {
            let offers =
                in_group(taken).into_iter().chain(self.has_room_in_group(agent, taken).then_some(&anywhere));
            offers.map(Cell::get).find(|&given| is_costlier(given, taken)).map(|given| [given, taken as u32])
        });
        self.on_offer(agent, other).filter_map(in_group).for_each(|offer| offer.set(NONE));
        swap
    }
}
