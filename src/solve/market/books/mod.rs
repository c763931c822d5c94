//! The books: a ledger with its rates, and who stands where. No other code changes them.
//!
//! Payments are not stored: raising a node's scale lowers the payments of its chores.

mod homes;
mod ranking;
mod standings;

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::ledger::{Bundles, Ledger, Terms};
use crate::util::{NONE, memory};
use alloc::vec::Vec;
use core::ops::Deref;
use homes::{Home, Homes};
use ranking::Ranking;
use standings::Standings;

pub(super) struct Books<'a, N: Scalar> {
    ledger: Ledger<'a, N>,
    ranking: Ranking<N>,
    /// For each node. Where those are chores, two more follow: for idle types, and for frozen idle types.
    scales: Vec<N>,
    /// The scales again, but infinite for frozen nodes.
    open_scales: Vec<N>,
    homes: Option<Homes<N>>,
    /// By seat, and ranked within each type.
    seats: Standings<N>,
    /// The extremes of each node that is not frozen, on one scale.
    nodes: Standings<N>,
}

/// What a move did to the lots of the nodes.
pub(super) struct Moved {
    /// The lot that the copies are in now.
    pub lot: u32,
    /// The node that the old lot has left, if it has.
    pub left: Option<usize>,
    /// Whether the lot is new to its type.
    pub is_new: bool,
}

impl<'a, N: Scalar> Deref for Books<'a, N> {
    type Target = Ledger<'a, N>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.ledger
    }
}

impl<'a, N: Scalar> Books<'a, N> {
    /// Books in which each lot's type attains its payment at these rates. They need [`Self::recount`].
    pub fn open(terms: Terms<'a, N>, bundles: Bundles<'a>, rates: Vec<N>, meter: &mut Meter) -> Result<Self> {
        let (mut scales, mut homes) = (rates, None);
        if bundles.nodes_are_chores() {
            let idle = bundles.nodes();
            let rates = core::mem::replace(&mut scales, memory::filled(idle + 2, terms.one())?);
            for (chore, kind) in bundles.holders() {
                scales[chore] = rates[kind].over(&terms.cost(kind, chore)).tidied();
            }
            let home = |(kind, rate)| match bundles.any_of_type(kind) {
                Some(lot) => home_at(terms, &bundles, lot),
                None => Home { node: idle as u32, lot: NONE, unit: rate },
            };
            homes = Some(Homes::new(memory::collect(rates.into_iter().enumerate().map(home))?, idle + 2)?);
        }
        Ok(Self {
            ledger: Ledger::open(terms, bundles, meter)?,
            ranking: Ranking::Levels { pinned_tops: Vec::new() },
            open_scales: memory::collect(scales.iter().cloned())?,
            homes,
            seats: Standings::new(terms.model.agents(), meter)?,
            nodes: Standings::new(scales.len(), meter)?,
            scales,
        })
    }

    pub fn close(self) -> Bundles<'a> {
        self.ledger.close()
    }

    #[inline]
    pub fn scales(&self) -> &[N] {
        &self.scales[..self.bundles().nodes()]
    }

    /// Infinite for frozen nodes.
    #[inline]
    pub fn open_scales(&self) -> &[N] {
        &self.open_scales[..self.bundles().nodes()]
    }

    /// The node at which a type is ranked. `None` for an idle type where the nodes are chores.
    #[inline]
    pub fn home(&self, kind: usize) -> Option<usize> {
        Some(self.place_of(kind)).filter(|&node| node < self.bundles().nodes())
    }

    #[inline]
    fn place_of(&self, kind: usize) -> usize {
        self.homes.as_ref().map_or(kind, |homes| homes.of(kind).node as usize)
    }

    /// Where the nodes are chores: a lot of its home that a seat's type holds, and if possible the seat itself.
    pub fn home_lot(&self, seat: usize) -> Option<u32> {
        let home = self.homes.as_ref()?.of(self.bundles().type_at(seat));
        Some(self.bundles().recent(seat, home.node).next().unwrap_or(home.lot))
    }

    /// The types without a home, in no order.
    pub fn homeless(&self) -> impl Iterator<Item = usize> {
        self.homes.iter().flat_map(|homes| homes.residents(self.bundles().nodes()))
    }

    #[inline]
    pub fn rate(&self, kind: usize) -> N {
        match self.homes.as_ref().map(|homes| homes.of(kind)) {
            Some(home) => home.unit.times(&self.scales[home.node as usize]),
            None => self.scales[kind].clone(),
        }
    }

    /// A seat's standing as a taker and as a giver, in the units of its type.
    #[inline]
    pub fn standings(&self, seat: usize) -> (&N, &N) {
        (&self.seats.as_taker[seat], &self.seats.as_giver[seat])
    }

    /// The same for the extremes of a node, on the scale that all nodes share.
    #[inline]
    pub fn node_standings(&self, node: usize) -> (&N, &N) {
        (&self.nodes.as_taker[node], &self.nodes.as_giver[node])
    }

    /// Puts a load of a type on the scale that all nodes share.
    #[inline]
    pub fn level(&self, kind: usize, load: N) -> N {
        if self.ranking.is_by_level() { load.over(&self.rate(kind)) } else { load }
    }

    /// Where a lot's holder would stand without a lump of it.
    pub fn level_without(&self, lot: u32) -> N {
        let seat = self.bundles().seat_of(lot);
        let account = self.account(seat);
        let cost = account.rest.plus(&account.top.minus(&self.lump(lot).1));
        let cost = self.ranking.surcharge(seat).map_or(cost.clone(), |more| cost.plus(more));
        self.level(self.bundles().type_at(seat), cost.times(&account.per_weight))
    }

    /// A pinned copy that may be left out of the seat's standing as a giver.
    pub fn pinned_top(&self, seat: usize) -> N {
        self.ranking.pinned_top(seat).cloned().unwrap_or(N::ZERO)
    }

    /// The least standing of any taker, and the largest of any giver.
    #[inline]
    pub fn extremes(&self) -> (&N, &N) {
        let all = 0..self.scales.len();
        (
            &self.nodes.as_taker[self.nodes.least(all.clone())],
            &self.nodes.as_giver[self.nodes.highest_giver(all)],
        )
    }

    #[inline]
    pub fn has_over_earner(&self) -> bool {
        let (least, most) = self.extremes();
        most.exceeds(least)
    }

    #[inline]
    pub fn lowest(&self) -> usize {
        self.lowest_at(self.nodes.least(0..self.scales.len()))
    }

    #[inline]
    pub fn highest(&self) -> usize {
        self.highest_at(self.nodes.highest_giver(0..self.scales.len()))
    }

    /// The lowest taker at a node, or any seat if no type lives there.
    #[inline]
    pub fn lowest_at(&self, node: usize) -> usize {
        self.lowest_of(self.homes.as_ref().map_or(node, |homes| homes.least(node).map_or(0, |it| it.0)))
    }

    #[inline]
    pub fn highest_at(&self, node: usize) -> usize {
        self.highest_of(
            self.homes.as_ref().map_or(node, |homes| homes.highest_giver(node).map_or(0, |it| it.0)),
        )
    }

    #[inline]
    pub fn lowest_of(&self, kind: usize) -> usize {
        self.seats.least(self.terms().seats(kind))
    }

    /// The highest giver of a type.
    #[inline]
    pub fn highest_of(&self, kind: usize) -> usize {
        self.seats.highest_giver(self.terms().seats(kind))
    }

    /// The standings of a type's lowest taker and its highest giver.
    #[inline]
    pub fn type_standings(&self, kind: usize) -> (&N, &N) {
        (&self.seats.as_taker[self.lowest_of(kind)], &self.seats.as_giver[self.highest_of(kind)])
    }

    /// Computes all accounts and standings anew, for lumps of these sizes.
    pub fn recount(&mut self, lumps: Vec<u64>, meter: &mut Meter) -> Result<()> {
        self.ranking = Ranking::new(self.terms(), self.bundles(), &self.ranking, meter)?;
        self.ledger.recount(lumps, meter)?;
        self.rank_all(meter)
    }

    /// A push asks a type for its least load, but a chore for the holder that would end lowest with one more copy.
    pub fn rank_for_pushing(&mut self, meter: &mut Meter) -> Result<()> {
        self.ranking = Ranking::for_pushing(self.bundles(), self.terms().model.agents())?;
        self.rank_all(meter)
    }

    /// Also puts every frozen node back into the ranking.
    pub fn rank_all(&mut self, meter: &mut Meter) -> Result<()> {
        let idle = self.bundles().nodes();
        self.open_scales.clone_from_slice(&self.scales);
        if let Some(homes) = &mut self.homes {
            self.open_scales[idle + 1] = N::INFINITY;
            homes.unrank_all();
        }
        for kind in 0..self.terms().model.types() {
            for seat in self.terms().seats(kind) {
                meter.poll(1)?;
                self.write_seat(seat);
            }
            self.seats.rank(self.terms().seats(kind));
            if let Some(standings) = self.standings_at_home(kind)
                && let Some(homes) = &mut self.homes
            {
                if homes.of(kind).node as usize > idle {
                    homes.set(kind, Home { node: idle as u32, ..homes.of(kind).clone() });
                }
                homes.rank(kind, standings)?;
            }
        }
        (0..self.scales.len()).for_each(|node| self.write_node(node));
        self.nodes.rank(0..self.scales.len());
        Ok(())
    }

    #[inline]
    fn write_seat(&mut self, seat: usize) {
        let account = self.ledger.account(seat);
        let is_loner = || {
            account.rest <= N::ZERO
                && self
                    .ledger
                    .terms()
                    .model
                    .copies
                    .of(self.ledger.bundles().lot(account.top_lot).chore as usize)
                    == 1
        };
        (self.seats.as_taker[seat], self.seats.as_giver[seat]) =
            self.ranking.standings(seat, account, is_loner);
    }

    #[inline]
    fn in_units(&self, (as_taker, as_giver): (&N, &N), unit: &N) -> (N, N) {
        match self.ranking.is_by_level() {
            true => (as_taker.over(unit), as_giver.over(unit)),
            false => (as_taker.clone(), as_giver.clone()),
        }
    }

    #[inline]
    fn standings_at_home(&self, kind: usize) -> Option<(N, N)> {
        self.homes.as_ref().map(|homes| self.in_units(self.type_standings(kind), &homes.of(kind).unit))
    }

    #[inline]
    fn write_node(&mut self, node: usize) {
        let (none, scale) = ((N::INFINITY, N::ZERO), &self.open_scales[node]);
        (self.nodes.as_taker[node], self.nodes.as_giver[node]) = match &self.homes {
            _ if *scale >= N::INFINITY => none,
            None => self.in_units(self.type_standings(node), scale),
            Some(homes) => {
                let as_taker = homes.least(node).map_or(&none.0, |it| it.1);
                self.in_units((as_taker, homes.highest_giver(node).map_or(&none.1, |it| it.1)), scale)
            }
        };
    }

    #[inline]
    fn refresh_node(&mut self, node: usize) {
        self.write_node(node);
        self.nodes.rerank(0..self.scales.len(), node);
    }

    #[inline]
    fn refresh(&mut self, seat: usize) {
        let kind = self.bundles().type_at(seat);
        self.write_seat(seat);
        self.seats.rerank(self.terms().seats(kind), seat);
        if let Some(standings) = self.standings_at_home(kind)
            && let Some(homes) = &mut self.homes
        {
            homes.rerank(kind, standings);
        }
        self.refresh_node(self.place_of(kind));
    }

    fn rehouse(&mut self, kind: usize, home: Home<N>) -> Result<()> {
        let (old, new) = (self.place_of(kind), home.node as usize);
        let standings = self.in_units(self.type_standings(kind), &home.unit);
        let Some(homes) = &mut self.homes else { return Ok(()) };
        homes.unrank(kind);
        homes.set(kind, home);
        homes.rank(kind, standings)?;
        self.refresh_node(old);
        self.refresh_node(new);
        Ok(())
    }

    /// Gives nodes new scales. Returns false if one is out of range.
    pub fn set_scales(&mut self, changes: impl ExactSizeIterator<Item = (usize, N)>) -> bool {
        let all = self.scales.len();
        let (moves_ranks, few) = (self.ranking.is_by_level(), changes.len() * (all.ilog2() as usize) < all);
        for (node, scale) in changes {
            if !scale.in_range() {
                return false;
            }
            self.scales[node] = scale.tidied();
            self.open_scales[node] = self.scales[node].clone();
            match (moves_ranks, few) {
                (true, true) => self.refresh_node(node),
                (true, false) => self.write_node(node),
                (false, _) => {}
            }
        }
        if moves_ranks && !few {
            self.nodes.rank(0..all);
        }
        true
    }

    /// Gives a type without a home a new rate.
    pub fn set_rate(&mut self, kind: usize, rate: N) -> Result<()> {
        self.rehouse(kind, Home { node: self.bundles().nodes() as u32, lot: NONE, unit: rate.tidied() })
    }

    /// Takes a node out of the ranking.
    pub fn freeze(&mut self, node: usize) {
        self.open_scales[node] = N::INFINITY;
        self.refresh_node(node);
    }

    /// Takes a type without a home out of the ranking.
    pub fn freeze_homeless(&mut self, kind: usize) -> Result<()> {
        self.rehouse(kind, Home { node: self.bundles().nodes() as u32 + 1, lot: NONE, unit: self.rate(kind) })
    }

    /// Moves copies of a lot to another seat, whose type attains their payment.
    pub fn shift(&mut self, lot: u32, copies: u64, taker: usize, meter: &mut Meter) -> Result<Moved> {
        let bundles = self.bundles();
        let giver = bundles.seat_of(lot);
        let (from, to, node) = (bundles.type_at(giver), bundles.type_at(taker), bundles.node_of(lot));
        let (new, gone) = self.ledger.shift(lot, copies, taker, meter)?;
        // A lot that moves whole within its type keeps its number, and so its edges.
        let stays = new == lot && from == to;
        let is_new = !stays && self.bundles().lot(new).copies == copies;

        if let Some(homes) = &self.homes {
            let (lost_home, had_none) = (gone && homes.of(from).lot == lot, homes.of(to).lot == NONE);
            if lost_home && !stays {
                let other = self.bundles().at_seat(giver).next().or_else(|| self.bundles().any_of_type(from));
                match if from == to { Some(new) } else { other } {
                    Some(other) => self.rehouse(from, home_at(self.terms(), self.bundles(), other))?,
                    None => self.set_rate(from, self.rate(from))?,
                }
            }
            if had_none {
                self.rehouse(to, home_at(self.terms(), self.bundles(), new))?;
            }
        }
        self.refresh(giver);
        self.refresh(taker);
        Ok(Moved { lot: new, left: (gone && !stays).then_some(node), is_new })
    }
}

fn home_at<N: Scalar>(terms: Terms<N>, bundles: &Bundles, lot: u32) -> Home<N> {
    let chore = bundles.lot(lot).chore;
    Home { node: chore, lot, unit: terms.cost(bundles.holder(lot), chore as usize) }
}
