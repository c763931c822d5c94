//! The search's step: the seat that stands lowest pulls work from an over-earner.

use super::market::Market;
use super::route::Route;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::ledger::Aim;
use crate::solve::market::graph::{Direction, Paths, lanes};
use crate::util::memory;
use alloc::vec::Vec;

pub(super) struct Pull<N> {
    paths: Paths<N>,
    route: Route,
    /// By how much an over-earner must exceed the least standing.
    margin: N,
    /// The frozen nodes in order, each with whether it is the first of its set.
    frozen: Vec<(usize, bool)>,
}

impl<N: Scalar> Pull<N> {
    pub fn new(market: &Market<N>) -> Result<Self> {
        let nodes = market.books().scales().len();
        Ok(Self { paths: Paths::new(nodes)?, route: Route::new(nodes)?, margin: N::ZERO, frozen: Vec::new() })
    }

    /// Takes steps until no over-earner is left outside frozen sets (true), or the budget is used up (false).
    pub fn run(
        &mut self,
        market: &mut Market<N>,
        margin: N,
        mut budget: u64,
        meter: &mut Meter,
    ) -> Result<bool> {
        let mut has_frozen = false;
        self.margin = margin;
        loop {
            let is_settled = !market.books().extremes().1.exceeds(&self.bar(market));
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

    #[inline]
    fn bar(&self, market: &Market<N>) -> N {
        market.books().extremes().0.plus(&self.margin)
    }

    /// Returns false if it froze something instead of moving a lump.
    fn step(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<bool> {
        let books = market.books();
        let (needy, least) = (books.lowest(), self.bar(market));
        let kind = books.bundles().type_at(needy);
        let home = books.home(kind);
        match home {
            Some(node) if books.node_standings(node).1.exceeds(&least) => {
                self.route.trace(market, needy, node, core::iter::empty());
                self.route.pass(market, meter)?;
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
            market.set_rate(kind, rate)?;
        }
        if let Some(place) = found {
            self.route.trace(
                market,
                needy,
                self.paths.node(place),
                self.paths.lots_back(market.pairs(), place),
            );
            self.route.pass(market, meter)?;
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
                Aim::EvenLoads | Aim::Outline => self.bar(market).with_noise(),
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
                    Some(scales[node].over(&slack).tidied()).filter(N::in_range).ok_or(Halt::Overflow)?;
                lanes::lower(&mut reach, pairs.keys_from(node), &scales[node].inverse());
            }
        }
        self.frozen.clear();
        market.set_scales(scales.into_iter().enumerate())?;
        market.rankings().rank_all(meter)
    }
}
