//! The search's step: the seat that stands lowest pulls work from an over-earner.

use super::market::{Market, OVERFLOW};
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::books::{Aim, Books};
use crate::solve::market::graph::{Direction, Paths, lanes};
use crate::util::memory;
use alloc::vec::Vec;

/// How many of an over-earner's latest lots are considered for a gift, in a fresh plan and in a previous one.
const GIFT_CHOICES: [usize; 2] = [8, 512];

pub(super) struct Pull<N> {
    paths: Paths<N>,
    /// The lots to pass on, from the over-earner's end, each with its chore and its type.
    route: Vec<(u32, u32, usize)>,
    /// The frozen nodes in order, each with whether it is the first of its set.
    frozen: Vec<(usize, bool)>,
}

impl<N: Scalar> Pull<N> {
    pub fn new(market: &Market<N>) -> Result<Self> {
        let nodes = market.books().scales().len();
        Ok(Self { paths: Paths::new(nodes)?, route: memory::with_capacity(nodes + 1)?, frozen: Vec::new() })
    }

    /// Takes steps until no over-earner is left outside frozen sets (true), or the budget is used up (false).
    pub fn run(&mut self, market: &mut Market<N>, mut budget: u64, meter: &mut Meter) -> Result<bool> {
        let mut has_frozen = false;
        loop {
            let (least, most) = market.books().extremes();
            let is_settled = !most.exceeds(least);
            if is_settled || budget == 0 {
                if has_frozen {
                    self.thaw(market, meter)?;
                }
                return Ok(is_settled);
            }
            budget -= 1;
            meter.step()?;
            has_frozen |= !self.step(market, meter)?;
        }
    }

    /// Returns false if it froze something instead of moving a lump.
    fn step(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<bool> {
        let books = market.books();
        let (needy, least) = (books.lowest(), books.extremes().0);
        let kind = books.bundles().type_at(needy);
        let home = books.home(kind);
        match home {
            Some(node) if books.node_standings(node).1.exceeds(least) => {
                self.pass_chores(market, needy, node, None, meter)?;
                return Ok(true);
            }
            Some(node) => self.paths.start(books, Direction::Pull, node),
            None => self.paths.start_homeless(books, kind),
        }
        let found = self.reach_over_earner(market, meter)?;
        let changes = self.paths.changes(self.paths.distance());
        meter.statistics.payment_drops += u64::from(changes.len() > 0);
        market.set_scales(changes)?;
        if home.is_none() {
            let rate = market.books().rate(kind).times(self.paths.distance());
            market.rankings().set_rate(kind, Some(rate).filter(N::in_range).ok_or(OVERFLOW)?)?;
        }
        if let Some(place) = found {
            self.pass_chores(market, needy, self.paths.node(place), Some(place), meter)?;
            return Ok(true);
        }
        // Forbidden pairs or pins have closed the set off: it holds all that it can do, and is even within.
        for (place, node) in self.paths.nodes().enumerate() {
            market.rankings().freeze(node);
            memory::push(&mut self.frozen, (node, place == 0))?;
        }
        if home.is_none() {
            market.rankings().freeze_homeless(kind)?;
        }
        Ok(false)
    }

    /// The place of the nearest node with an over-earner. Of those in one layer, the highest has most to give.
    fn reach_over_earner(&mut self, market: &Market<N>, meter: &mut Meter) -> Result<Option<usize>> {
        let (books, mut best) = (market.books(), None);
        while best.is_none()
            && let Some(layer) = self.paths.grow(market.pairs(), meter)?
        {
            let mut bar = match books.terms().aim {
                Aim::Fairness => books.extremes().0.over(self.paths.distance()).with_noise(),
                Aim::EvenLoads => books.extremes().0.with_noise(),
            };
            for place in layer {
                let trimmed = books.node_standings(self.paths.node(place)).1;
                if *trimmed > bar {
                    (best, bar) = (Some(place), trimmed.clone());
                }
            }
        }
        Ok(best)
    }

    /// Passes lumps from the over-earner at `node` towards `needy`, far end first, while every giver stays
    /// strictly above the least standing.
    fn pass_chores(
        &mut self,
        market: &mut Market<N>,
        needy: usize,
        node: usize,
        mut place: Option<usize>,
        meter: &mut Meter,
    ) -> Result<()> {
        let (books, bundles) = (market.books(), market.books().bundles());
        let (rich, kind) = (books.highest_at(node), bundles.type_at(needy));
        if bundles.type_at(rich) == kind {
            return pass(market, gift(books, rich, needy), needy, meter);
        }
        let least = books.level(kind, books.standings(needy).0.clone());
        let described = |lot: u32| (lot, bundles.lot(lot).chore, bundles.holder(lot));
        self.route.clear();
        self.route.extend(books.home_lot(rich).map(described));
        while let Some(to) = place {
            place = self.paths.parent(market.pairs(), to);
            let lot = place.map(|from| market.pairs().lot(self.paths.node(from), self.paths.node(to)));
            self.route.extend(lot.map(described));
        }

        let mut has_moved = false;
        for (hop, &(lot, chore, holder)) in self.route.iter().enumerate() {
            let bundles = market.books().bundles();
            let (giver, next) = (bundles.seat_of(lot), self.route.get(hop + 1));
            let taker = next.map_or(needy, |&(next, ..)| bundles.seat_of(next));
            // Where a type holds several chores of the route, a gift may have taken a later lot away.
            let is_intact = |&(lot, chore, holder): &(u32, u32, usize)| {
                bundles.lot(lot).copies > 0
                    && (bundles.lot(lot).chore, bundles.holder(lot)) == (chore, holder)
            };
            if !is_intact(&(lot, chore, holder)) || !next.is_none_or(is_intact) {
                break;
            }
            if bundles.type_at(taker) == holder {
                continue;
            }
            let can_spare = |market: &Market<N>| market.books().level_without(lot).exceeds(&least);
            if (giver != rich || has_moved) && !can_spare(market) {
                if !has_moved {
                    pass(market, gift(market.books(), rich, giver), giver, meter)?;
                }
                if has_moved
                    || giver == needy
                    || next.is_some_and(|it| market.books().bundles().lot(it.0).copies == 0)
                {
                    break;
                }
                if !can_spare(market) {
                    break;
                }
            }
            pass(market, lot, taker, meter)?;
            has_moved = true;
            if taker == needy {
                break;
            }
        }
        Ok(())
    }

    /// Lowers the payments of each frozen set, the latest first, until no node outside undercuts them. A frozen
    /// node has no edge to a later set, so it undercuts nobody in turn.
    fn thaw(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        let (books, pairs) = (market.books(), market.pairs());
        let mut scales = memory::collect(books.scales().iter().cloned())?;
        let mut reach = memory::filled(scales.len(), N::INFINITY)?;
        for (node, scale) in books.open_scales().iter().enumerate().filter(|(_, it)| **it < N::INFINITY) {
            meter.work(reach.len())?;
            lanes::lower(&mut reach, pairs.keys_from(node), &scale.inverse());
        }
        for set in self.frozen.chunk_by(|_, &(_, is_first)| !is_first).rev() {
            let slacks = set.iter().map(|&(node, _)| reach[node].times(&scales[node]));
            let slack = slacks.fold(books.terms().one(), N::lesser);
            for &(node, _) in set {
                meter.work(reach.len())?;
                scales[node] =
                    Some(scales[node].over(&slack).tidied()).filter(N::in_range).ok_or(OVERFLOW)?;
                lanes::lower(&mut reach, pairs.keys_from(node), &scales[node].inverse());
            }
        }
        self.frozen.clear();
        market.set_scales(scales.into_iter().enumerate())?;
        market.rankings().rank_all(meter)
    }
}

fn pass<N: Scalar>(market: &mut Market<N>, lot: u32, taker: usize, meter: &mut Meter) -> Result<()> {
    market.shift(lot, market.books().lump(lot).0, taker, meter)
}

/// The lot that an over-earner gives to a seat of its own type. It can spare any, so this is the one that closes
/// most of the gap between them. The costliest of a large bundle takes a search to replace, and a lot that is
/// still at its origin upsets a plan, so both must do some times more than the others.
fn gift<N: Scalar>(books: &Books<N>, giver: usize, taker: usize) -> u32 {
    let (bundles, [from, to]) = (books.bundles(), [giver, taker].map(|seat| books.account(seat)));
    let (gap, choices) = (from.load().minus(&to.load()), GIFT_CHOICES[usize::from(bundles.has_origins())]);
    let mut best = (N::ZERO, from.top_lot);
    for lot in bundles.at_seat(giver).take(choices).chain([from.top_lot]) {
        let cost = books.lump(lot).1;
        let (rise, fall) = (cost.times(&to.per_weight), cost.times(&from.per_weight));
        let gain = match books.terms().aim {
            Aim::Fairness => rise.lesser(gap.minus(&fall)),
            Aim::EvenLoads => fall.lesser(gap.minus(&rise)),
        };
        let ease = if lot == from.top_lot && bundles.seat_size(giver) > choices { 1 } else { 16 };
        let worth = gain.times_count(ease * if bundles.is_loose(lot) { 4 } else { 1 });
        if worth > best.0 {
            best = (worth, lot);
        }
    }
    best.1
}
