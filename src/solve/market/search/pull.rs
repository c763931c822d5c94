//! The search's step: the seat that stands lowest pulls work from an over-earner.

use super::market::Market;
use super::route::Route;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::ledger::Aim;
use crate::solve::market::graph::{Paths, lanes};
use crate::util::memory;
use alloc::vec::Vec;

pub struct Pull<N> {
    paths: Paths<N>,
    route: Route,
    /// By how much an over-earner must exceed the least standing.
    margin: N,
    /// The frozen nodes in order, each with whether it is the first of its set.
    frozen: Vec<(usize, bool)>,
    /// The steps so far, and the hops on their routes.
    pub(super) steps: u64,
    hops: u64,
}

impl<N: Scalar> Pull<N> {
    pub fn new(market: &Market<N>) -> Result<Self> {
        let nodes = market.books().scales().len();
        let route = Route::new(nodes, !market.books().terms().model.copies.are_single())?;
        Ok(Self { paths: Paths::new(nodes)?, route, margin: N::ZERO, frozen: Vec::new(), steps: 0, hops: 0 })
    }

    /// The length of an average route.
    pub fn mean_hops(&self) -> u64 {
        self.hops / self.steps.max(1)
    }

    /// Takes steps until no over-earner is left outside frozen sets (true), or the budget is used up (false).
    pub(super) fn run(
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
            (budget, self.steps) = (budget - 1, self.steps + 1);
            meter.step()?;
            has_frozen |= !self.step(market, meter)?;
            market.audit_step();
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
        if let Some(node) = home.filter(|&node| books.node_standings(node).1.exceeds(&least)) {
            self.route.trace(market, [books.highest_at(node), needy], core::iter::empty());
            self.route.pass(market, meter)?;
            return Ok(true);
        }
        self.paths.start_pull(books, kind);
        let found = self.reach_over_earner(market, meter)?;
        market.lower_payments(&self.paths, needy, self.paths.distance(), meter)?;
        if let Some(place) = found {
            let rich = market.books().highest_at(self.paths.node(place));
            self.route.trace(market, [rich, needy], self.paths.lots_back(market.pairs(), place));
            self.hops += self.route.hops() as u64;
            self.route.pass(market, meter)?;
            return Ok(true);
        }
        // Forbidden pairs or pins have closed the set off: it holds all that it can do, and is even within.
        for (place, node) in self.paths.nodes().enumerate() {
            market.books_mut().freeze(node);
            memory::push(&mut self.frozen, (node, place == 0))?;
        }
        if home.is_none() {
            market.books_mut().freeze_homeless(kind)?;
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
                let as_giver = books.node_standings(self.paths.node(place)).1;
                if *as_giver > bar {
                    (best, bar) = (Some(place), as_giver.clone());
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
            meter.spend(reach.len())?;
            lanes::lower(&mut reach, pairs.keys_from(node), &scale.inverse());
        }
        for set in self.frozen.chunk_by(|_, &(_, is_first)| !is_first).rev() {
            let slacks = set.iter().map(|&(node, _)| reach[node].times(&scales[node]));
            let slack = slacks.fold(books.terms().one(), N::lesser);
            for &(node, _) in set {
                meter.spend(reach.len())?;
                scales[node] =
                    Some(scales[node].over(&slack).tidied()).filter(N::in_range).ok_or(Halt::Overflow)?;
                lanes::lower(&mut reach, pairs.keys_from(node), &scales[node].inverse());
            }
        }
        self.frozen.clear();
        market.set_scales(scales.into_iter().enumerate())?;
        market.books_mut().rank_all(meter)?;
        // The rate of a type without a home may have risen past a frozen payment.
        for kind in memory::gather(market.books().homeless())? {
            meter.spend(reach.len())?;
            market.cap_rate(kind, market.highest_rate(kind))?;
        }
        Ok(())
    }
}
