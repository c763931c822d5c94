//! Chooses among the allocations that keep a promise, by moves and swaps on a budget.
//!
//! Within a type, an exchange must lower the larger of the two loads. Between types, a move must lower the strain
//! (see [`super::envy`]). Lots stay at their origin, but for a few exchanges that do much.

use super::exchange::{Exchange, PARTNERS, Relief};
use super::promise::Promise;
use crate::halt::Result;
use crate::meter::{Budget, Meter};
use crate::number::{Estimate, Scalar, power_of_two};
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::util::higher;
use crate::util::{NONE, Tournament, memory};

/// Loads that differ by less than this factor are not worth an exchange.
const EVEN_ENOUGH: f64 = 1.0 + power_of_two(-10);
/// How many lots of a node are tried towards each type, besides the one behind their edge.
const CHOICES: usize = 8;

/// Spends about `units` of work, and so many `upsets`.
pub fn tighten<N: Scalar>(
    market: &mut Market<N>,
    promise: &mut Promise<N>,
    units: u64,
    upsets: usize,
    meter: &mut Meter,
) -> Result<()> {
    let (budget, mut relief) = (meter.budget(units), Relief::new(upsets));
    loop {
        within_types(market, promise, &mut relief, budget, meter)?;
        if !between_types(market, promise, budget, meter)? {
            return Ok(());
        }
    }
}

/// Relieves the seat that stands highest above the least load of its type, until none can be relieved.
fn within_types<N: Scalar>(
    market: &mut Market<N>,
    promise: &mut Promise<N>,
    relief: &mut Relief<N>,
    budget: Budget,
    meter: &mut Meter,
) -> Result<()> {
    let terms = market.books().terms();
    let (seats, enough) = (0..terms.model.agents(), terms.guess(Estimate::new(EVEN_ENOUGH)));
    // Ranking the seats must leave something for exchanges.
    if seats.len() == terms.model.types() || !meter.has_left(budget.minus(5 * seats.len() as u64)) {
        return Ok(());
    }
    let mut highest = Tournament::new(seats.len())?;
    let level = |market: &Market<N>, seat: usize| {
        let (books, kind) = (market.books(), market.books().bundles().type_at(seat));
        let load = books.account(seat).load();
        let is_high = load > books.account(books.lowest_of(kind)).load().times(&enough);
        if is_high { books.level(kind, load) } else { N::ZERO }
    };
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) && meter.has_left(budget) {
        meter.work(4 * seats.len())?;
        let mut levels = memory::collect(seats.clone().map(|seat| level(market, seat)))?;
        highest.play(seats.clone(), higher(&levels));
        while meter.has_left(budget) {
            let (seat, books) = (highest.winner(seats.clone()), market.books());
            if levels[seat] <= N::ZERO {
                break;
            }
            let found = relief.find(
                books,
                seat,
                PARTNERS,
                &mut |it, meter| promise.allows(books, it, meter),
                meter,
            )?;
            if let Some(exchange) = &found {
                promise.make(market, exchange, meter)?;
                has_changed = true;
            }
            for seat in found.map_or([seat; 2], |exchange| exchange.seats) {
                levels[seat] = if found.is_some() { level(market, seat) } else { N::ZERO };
                highest.replay(seats.clone(), seat, higher(&levels));
            }
        }
    }
    Ok(())
}

/// Makes moves that lower the strain, from the most envious seat's node on. Returns whether it made any.
fn between_types<N: Scalar>(
    market: &mut Market<N>,
    promise: &mut Promise<N>,
    budget: Budget,
    meter: &mut Meter,
) -> Result<bool> {
    let nodes = market.books().scales().len();
    let (mut paths, mut has_changed) = (Paths::new(nodes)?, false);
    'moves: while meter.has_left(budget)
        && let Promise::Views(envy) = promise
        && let Some(seat) = envy.most_envious(market.books(), meter)?
    {
        let first = market.books().home(market.books().bundles().type_at(seat)).unwrap_or(0);
        for node in (first..nodes).chain(0..first) {
            if let Some((exchange, rise)) = best_move(market, promise, &mut paths, node, budget, meter)? {
                market.set_scales(paths.changes(&rise))?;
                promise.make(market, &exchange, meter)?;
                has_changed = true;
                continue 'moves;
            }
        }
        break;
    }
    Ok(has_changed)
}

/// The move out of a node that lowers the strain most, and the rise in payments that it takes.
fn best_move<N: Scalar>(
    market: &Market<N>,
    promise: &mut Promise<N>,
    paths: &mut Paths<N>,
    node: usize,
    budget: Budget,
    meter: &mut Meter,
) -> Result<Option<(Exchange, N)>> {
    let (books, bundles) = (market.books(), market.books().bundles());
    let (mut best, mut gain) = (None, N::ZERO);
    if !meter.has_left(budget) {
        return Ok(None);
    }
    paths.start(books, Direction::Push, node);
    for kind in 0..books.terms().model.types() {
        let edge = if bundles.nodes_are_chores() { NONE } else { market.pairs().lot(kind, node) };
        for lot in bundles.at_node(node).take(CHOICES).filter(|&lot| lot != edge).chain([edge]) {
            if lot == NONE || bundles.holder(lot) == kind || !bundles.is_loose(lot) || !meter.has_left(budget)
            {
                continue;
            }
            let Some(rise) = market.rise(paths, lot, kind, meter)? else { continue };
            let exchange = Exchange::one_way(bundles.seat_of(lot), books.lowest_of(kind), lot, 1);
            if promise.allows(books, &exchange, meter)?
                && let Promise::Views(envy) = promise
            {
                let [before, after] = envy.strains(books, &exchange, meter)?;
                if before.exceeds(&after.plus(&gain)) {
                    (best, gain) = (Some((exchange, rise)), before.minus(&after));
                }
            }
        }
    }
    Ok(best)
}
