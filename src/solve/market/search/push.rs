//! Lowers the largest load, which is the *peak*.
//!
//! The seat at the peak is relieved within its type if it can be. Otherwise its payments rise until a tight chore
//! reaches a seat that would stay below the best peak so far, which makes room further back on the path. Where
//! there is none, a *kick* moves a chore regardless, and its taker is the next to be relieved. In the end all
//! moves since the best peak are taken back.

use super::exchange::{Exchange, Relief};
use super::market::Market;
use crate::Result;
use crate::error::REJECTED;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::market::books::Books;
use crate::solve::market::graph::{Direction, Paths};
use crate::util::{NONE, Random, memory};
use alloc::vec::Vec;

/// The most seats of a type that are asked where they would end.
const TAKERS: usize = 32;
/// For how many kicks a kicked chore stays with its new type.
const TABOO: usize = 3;

/// A copy that could move between types, the rise in payments that it takes, and the load that its taker would have.
struct Offer<N> {
    exchange: Exchange,
    rise: N,
    load: N,
}

struct Push<N> {
    paths: Paths<N>,
    /// For each place of the paths, where the nodes are chores: the lot whose holder needs to be rid of a copy.
    burdens: Vec<u32>,
    taboo: [u32; TABOO],
    random: Random,
    /// The best peak so far, the scales then, and the moves since: the chore, its copies, the giver and the taker.
    best: N,
    scales: Vec<N>,
    journal: Vec<(u32, u64, usize, usize)>,
}

/// Works until the peak is at most `goal`, or about `units` of work or so many `kicks` in a row have not got it
/// there. Returns the peak, among the seats that hold something that can move.
pub fn push<N: Scalar>(
    market: &mut Market<N>,
    goal: &N,
    units: u64,
    kicks: usize,
    meter: &mut Meter,
) -> Result<N> {
    let (budget, nodes) = (meter.budget(units), market.books().scales().len());
    let mut push = Push {
        paths: Paths::new(nodes)?,
        burdens: memory::with_capacity(nodes)?,
        taboo: [NONE; TABOO],
        random: Random(meter.options.seed),
        best: N::INFINITY,
        scales: memory::filled(nodes, N::ZERO)?,
        journal: Vec::new(),
    };
    let (mut relief, mut kicked, mut stalled, mut last) = (Relief::new(false), 0, 0, N::ZERO);
    loop {
        let books = market.books();
        let (seat, peak) = (books.highest(), books.extremes().1.clone());
        if push.best.exceeds(&peak) {
            (push.best, kicked) = (peak.clone(), 0);
            push.journal.clear();
        }
        if push.journal.is_empty() {
            push.scales.clone_from_slice(books.scales());
        }
        if peak <= *goal || !meter.has_left(budget) {
            break;
        }
        if let Some(exchange) = relief.find(books, seat, &mut |_, _| Ok(true), meter)? {
            push.make(market, exchange, meter)?;
            continue;
        }
        stalled = if peak == last { stalled + 1 } else { 0 };
        last = peak;
        let Some(offer) =
            push.offer(market, seat, stalled > 8 * nodes + books.bundles().lots().len(), meter)?
        else {
            break;
        };
        if !push.best.exceeds(&offer.load) {
            if kicked == kicks || is_unbeatable(books, seat, &push.best, meter)? {
                break;
            }
            push.taboo[kicked % TABOO] = books.bundles().lot(offer.exchange.lots[0]).chore;
            kicked += 1;
        }
        market.set_scales(push.paths.changes(&offer.rise))?;
        push.make(market, offer.exchange, meter)?;
    }
    push.take_back(market, meter)?;
    Ok(push.best)
}

/// Whether the seat's costliest chore is as much as the best peak for anybody.
fn is_unbeatable<N: Scalar>(books: &Books<N>, seat: usize, best: &N, meter: &mut Meter) -> Result<bool> {
    let (terms, bundles) = (books.terms(), books.bundles());
    let chore = bundles.lot(books.account(seat).top_lot).chore as usize;
    let load = |seat: usize| terms.cost(bundles.type_at(seat), chore).times(&books.account(seat).per_weight);
    if best.exceeds(&load(seat)) {
        return Ok(false);
    }
    meter.work(terms.model.agents())?;
    Ok(!(0..terms.model.agents()).any(|seat| best.exceeds(&load(seat))))
}

impl<N: Scalar> Push<N> {
    fn make(&mut self, market: &mut Market<N>, exchange: Exchange, meter: &mut Meter) -> Result<()> {
        let bundles = market.books().bundles();
        for (lot, copies, taker) in exchange.moves() {
            memory::push(&mut self.journal, (bundles.lot(lot).chore, copies, bundles.seat_of(lot), taker))?;
        }
        exchange.make(market, meter)
    }

    fn take_back(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        while let Some((chore, mut left, giver, taker)) = self.journal.pop() {
            while left > 0 {
                let bundles = market.books().bundles();
                let lot =
                    bundles.at_seat(taker).find(|&lot| bundles.lot(lot).chore == chore).ok_or(REJECTED)?;
                let copies = left.min(bundles.lot(lot).copies);
                market.shift(lot, copies, giver, meter)?;
                left -= copies;
            }
        }
        market.set_scales(self.scales.iter().cloned().enumerate())
    }

    /// The nearest offer that stays below the best peak, or else a kick: one of the better direct offers.
    fn offer(
        &mut self,
        market: &Market<N>,
        seat: usize,
        must_kick: bool,
        meter: &mut Meter,
    ) -> Result<Option<Offer<N>>> {
        let (books, bundles, pairs) = (market.books(), market.books().bundles(), market.pairs());
        let top = books.account(seat).top_lot;
        self.paths.start(books, Direction::Push, bundles.node_of(top));
        self.burdens.clear();
        let mut kick: Option<(N, Offer<N>)> = None;
        for place in 0.. {
            if place == self.paths.nodes().len() && self.paths.grow(pairs, meter)?.is_none() {
                break;
            }
            meter.work(16 + place)?;
            let (node, parent) = (self.paths.node(place), self.paths.parent(pairs, place));
            let edge = parent.map(|parent| pairs.lot(node, self.paths.node(parent)));
            self.burdens.push(edge.unwrap_or(top));
            // Between chores, a copy can go along the edge, or to a type that lives here or nowhere.
            let (along, here) = match bundles.nodes_are_chores() {
                true => (
                    parent.zip(edge).map(|(parent, edge)| (self.burdens[parent], bundles.holder(edge))),
                    Some((self.burdens[place], bundles.type_at(books.lowest_at(node)))),
                ),
                false => (edge.map(|edge| (edge, node)), None),
            };
            let homeless = books.homeless().iter().map(|&kind| (edge.unwrap_or(top), kind as usize));
            let mut best: Option<Offer<N>> = None;
            for (lot, kind) in along.into_iter().chain(here).chain(homeless) {
                if bundles.holder(lot) == kind || self.taboo.contains(&bundles.lot(lot).chore) {
                    continue;
                }
                let (taker, load) = best_taker(books, lot, kind, meter)?;
                let fits = !must_kick && self.best.exceeds(&load);
                let is_direct = bundles.holder(lot) == bundles.type_at(seat) && books.home(kind).is_some();
                if best.as_ref().is_some_and(|best| best.load <= load) || !(fits || is_direct) {
                    continue;
                }
                let Some(rise) = market.rise(&mut self.paths, lot, kind, meter)? else { continue };
                let offer =
                    Offer { exchange: Exchange::one_way(bundles.seat_of(lot), taker, lot, 1), rise, load };
                if fits {
                    best = Some(offer);
                    continue;
                }
                let luck = books.terms().guess(Estimate::new(0.25 + self.random.unit()));
                let harm = offer.load.minus(&self.best).times(&luck);
                if kick.as_ref().is_none_or(|(least, _)| harm < *least) {
                    kick = Some((harm, offer));
                }
            }
            if best.is_some() {
                return Ok(best);
            }
        }
        Ok(kick.map(|(_, offer)| offer))
    }
}

/// The seat of a type that would end lowest with a copy of a lot, and its load then.
fn best_taker<N: Scalar>(books: &Books<N>, lot: u32, kind: usize, meter: &mut Meter) -> Result<(usize, N)> {
    let (seats, cost) =
        (books.terms().seats(kind), books.terms().cost(kind, books.bundles().lot(lot).chore as usize));
    meter.work(2 * seats.len().min(TAKERS))?;
    let end =
        |seat: usize| (seat, books.account(seat).cost().plus(&cost).times(&books.account(seat).per_weight));
    let others = seats.clone().step_by(seats.len().div_ceil(TAKERS)).map(end);
    Ok(others.fold(end(books.lowest_of(kind)), |best, next| if next.1 < best.1 { next } else { best }))
}
