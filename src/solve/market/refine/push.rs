//! Lowers the largest load, which is the *peak*.
//!
//! The seat at the peak is relieved within its type if it can be. Otherwise its payments rise until a tight chore
//! reaches a seat that would stay below the best peak so far, which makes room further back on the path.
//!
//! If there is no such seat, every type has one agent and no cost ratios tie, then no fPO allocation has a lower
//! peak. In another one, take the type whose rate has risen most against the rates at the end of the search: it
//! keeps its bundle, and gains the chore by which it was reached. Where a type has several seats, a chore may also
//! *overload* one of them, if they have room together: that seat is the next to be relieved. In the end all moves since the best peak are taken back.

use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::exchange::{Exchange, Host, Relief};
use crate::solve::market::books::Books;
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::solve::tuning::even_loads::{OVERLOADS, PATIENCE, USUAL_GAP};
use crate::solve::tuning::{GLANCE, MOMENT};
use crate::util::memory;
use alloc::vec::Vec;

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
    /// The best peak so far, the scales then, and the moves since: the chore, its copies, the giver and the taker.
    best: N,
    scales: Vec<N>,
    journal: Vec<(u32, u64, usize, usize)>,
    /// The chores that have overloaded their takers since then.
    overloads: Vec<u32>,
}

/// Works until the peak is at most `goal`, or it seems that it will not be. Returns the peak, among the seats that
/// hold something that can move.
pub fn push<N: Scalar>(market: &mut Market<N>, goal: &N, units: u64, meter: &mut Meter) -> Result<N> {
    let (start, nodes) = (meter.budget(0), market.books().scales().len());
    let units = units as f64;
    let most = if N::is_double(market.books().terms().precision) { MOMENT as f64 } else { 0.0 };
    let mut push = Push {
        paths: Paths::new(nodes)?,
        burdens: memory::with_capacity(nodes)?,
        best: N::INFINITY,
        scales: memory::filled(nodes, N::ZERO)?,
        journal: Vec::new(),
        overloads: Vec::new(),
    };
    let (mut relief, mut stalled, mut last) = (Relief::new(usize::MAX), 0, N::ZERO);
    loop {
        let books = market.books();
        let (seat, peak) = (books.highest(), books.extremes().1.clone());
        if push.best.exceeds(&peak) {
            push.best = peak.clone();
            push.journal.clear();
            push.overloads.clear();
        }
        if push.journal.is_empty() {
            push.scales.clone_from_slice(books.scales());
        }
        let gap = (push.best.minus(goal).estimate() / goal.estimate()).to_f64() / USUAL_GAP;
        let allowed = (gap * gap * units).min((PATIENCE[1] * units).max(most)).max(PATIENCE[0] * units);
        if peak <= *goal
            || (stalled == 0 && is_unbeatable(books, seat, &push.best, meter)?)
            || stalled > nodes + books.bundles().lots().len()
            || !meter.has_left(start.plus(allowed as u64))
        {
            break;
        }
        stalled = if peak == last { stalled + 1 } else { 0 };
        last = peak;
        if let Some(exchange) = relief.find(market, seat, meter)? {
            push.make(market, exchange, meter)?;
            continue;
        }
        let (offer, books) = (push.offer(market, seat, meter)?, market.books());
        if offer.as_ref().is_none_or(|offer| !push.best.exceeds(&offer.load)) {
            let Some(offer) = offer.as_ref().filter(|_| push.overloads.len() < OVERLOADS) else { break };
            memory::push(&mut push.overloads, books.bundles().lot(offer.exchange.lots[0]).chore)?;
        }
        let Some(offer) = offer else { break };
        market.raise_payments(&push.paths, &offer.rise, meter)?;
        push.make(market, offer.exchange, meter)?;
    }
    push.take_back(market, meter)?;
    market.audit();
    Ok(push.best)
}

/// Whether the seat's costliest chore is as much as the best peak for anybody.
pub fn is_unbeatable<N: Scalar>(books: &Books<N>, seat: usize, best: &N, meter: &mut Meter) -> Result<bool> {
    let (terms, bundles) = (books.terms(), books.bundles());
    let chore = bundles.lot(books.account(seat).top_lot).chore as usize;
    let load = |seat: usize| terms.cost(bundles.type_at(seat), chore).times(&books.account(seat).per_weight);
    if best.exceeds(&load(seat)) {
        return Ok(false);
    }
    meter.spend(terms.model.agents())?;
    Ok(!(0..terms.model.agents()).any(|seat| best.exceeds(&load(seat))))
}

impl<N: Scalar> Push<N> {
    fn make(&mut self, market: &mut Market<N>, exchange: Exchange, meter: &mut Meter) -> Result<()> {
        let bundles = market.books().bundles();
        for (lot, copies, taker) in exchange.moves() {
            memory::push(&mut self.journal, (bundles.lot(lot).chore, copies, bundles.seat_of(lot), taker))?;
        }
        market.make(&exchange, meter)
    }

    fn take_back(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        while let Some((chore, mut left, giver, taker)) = self.journal.pop() {
            while left > 0 {
                let bundles = market.books().bundles();
                let lot = bundles
                    .at_seat(taker)
                    .find(|&lot| bundles.lot(lot).chore == chore)
                    .ok_or(Halt::Rejected)?;
                let copies = left.min(bundles.lot(lot).copies);
                market.shift_back(lot, copies, giver, meter)?;
                left -= copies;
            }
        }
        market.set_scales(self.scales.iter().cloned().enumerate())
    }

    /// The nearest offer that stays below the best peak, or else the least overload.
    fn offer(&mut self, market: &Market<N>, seat: usize, meter: &mut Meter) -> Result<Option<Offer<N>>> {
        let (books, bundles, pairs) = (market.books(), market.books().bundles(), market.pairs());
        let top = books.account(seat).top_lot;
        self.paths.start(books, Direction::Push, bundles.node_of(top));
        self.burdens.clear();
        let mut overload: Option<Offer<N>> = None;
        for place in 0.. {
            if place == self.paths.nodes().len() && self.paths.grow(pairs, meter)?.is_none() {
                break;
            }
            meter.spend(16 + place)?;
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
            let homeless = books.homeless().map(|kind| (edge.unwrap_or(top), kind));
            let mut best: Option<Offer<N>> = None;
            for (lot, kind) in along.into_iter().chain(here).chain(homeless) {
                if bundles.holder(lot) == kind || self.overloads.contains(&bundles.lot(lot).chore) {
                    continue;
                }
                let (taker, load) = best_taker(books, lot, kind, meter)?;
                let fits = self.best.exceeds(&load);
                let slot = if fits { &mut best } else { &mut overload };
                if slot.as_ref().is_some_and(|it| it.load <= load)
                    || !(fits || has_room(books, lot, kind, &self.best, meter)?)
                {
                    continue;
                }
                let Some(rise) = market.rise(&mut self.paths, lot, kind, meter)? else { continue };
                let exchange = Exchange::one_way(
                    bundles.seat_of(lot),
                    taker,
                    lot,
                    if fits { evening_copies(books, lot, taker) } else { 1 },
                );
                *slot = Some(Offer { exchange, rise, load });
            }
            if best.is_some() {
                return Ok(best);
            }
        }
        Ok(overload)
    }
}

/// The seat of a type that would end lowest with a copy of a lot, and its load then.
fn best_taker<N: Scalar>(books: &Books<N>, lot: u32, kind: usize, meter: &mut Meter) -> Result<(usize, N)> {
    let (seats, cost) =
        (books.terms().seats(kind), books.terms().cost(kind, books.bundles().lot(lot).chore as usize));
    meter.spend(2 * seats.len().min(GLANCE))?;
    let end =
        |seat: usize| (seat, books.account(seat).cost().plus(&cost).times(&books.account(seat).per_weight));
    let others = seats.clone().step_by(seats.len().div_ceil(GLANCE)).map(end);
    Ok(others.fold(end(books.lowest_of(kind)), |best, next| if next.1 < best.1 { next } else { best }))
}

/// As many copies of a lot as leave the taker no higher than their holder, and at least one.
fn evening_copies<N: Scalar>(books: &Books<N>, lot: u32, taker: usize) -> u64 {
    let (bundles, held) = (books.bundles(), books.bundles().lot(lot));
    let [from, to] = [bundles.seat_of(lot), taker].map(|seat| books.account(seat));
    let rise = books.terms().cost(bundles.type_at(taker), held.chore as usize).times(&to.per_weight);
    let closing = rise.plus(&books.unit_cost(lot).times(&from.per_weight));
    (from.load().minus(&to.load()).over(&closing).to_f64() as u64).clamp(1, held.copies)
}

/// Whether the seats of a type could stay below a load with one more copy of a lot, if they could split their chores.
fn has_room<N: Scalar>(books: &Books<N>, lot: u32, kind: usize, load: &N, meter: &mut Meter) -> Result<bool> {
    let (seats, cost) =
        (books.terms().seats(kind), books.terms().cost(kind, books.bundles().lot(lot).chore as usize));
    meter.spend(seats.len() / 8)?;
    let (mut room, mut total, mut largest) = (N::ZERO, cost.clone(), N::ZERO);
    for account in seats.map(|seat| books.account(seat)) {
        let own = load.over(&account.per_weight);
        (room, total, largest) = (room.plus(&own), total.plus(&account.cost()), largest.greater(own));
    }
    Ok(books.home(kind).is_some() && room.exceeds(&total) && largest.exceeds(&cost))
}
