//! Chooses among the allocations that keep a promise, by moves and swaps on a budget.
//!
//! Within a type, an exchange must lower the larger of the two loads. Between types, a move must lower the strain
//! (see [`super::envy`]). Lots stay at their origin, but for a few exchanges that do much.

use super::promise::{Promise, Promised};
use crate::halt::Result;
use crate::meter::{Budget, Meter};
use crate::number::Scalar;
use crate::solve::exchange::{Exchange, Relief, level};
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::solve::tuning::{GLANCE, SLIGHT};
use crate::util::NONE;

/// Spends about `units` of work, and so many `upsets`. Returns whether it made an exchange.
pub fn tighten<N: Scalar>(
    market: &mut Market<N>,
    promise: &mut Promise<N>,
    units: u64,
    upsets: usize,
    meter: &mut Meter,
) -> Result<bool> {
    let (budget, mut relief, mut has_changed) = (meter.budget(units), Relief::new(upsets), false);
    loop {
        has_changed |= level(&mut Promised { market, promise }, &mut relief, SLIGHT, budget, meter)?;
        if !between_types(market, promise, budget, meter)? {
            market.audit();
            return Ok(has_changed);
        }
        has_changed = true;
    }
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
                market.raise_payments(&paths, &rise, meter)?;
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
        for lot in bundles.at_node(node).take(GLANCE).filter(|&lot| lot != edge).chain([edge]) {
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
