//! What it means that levels are even where there are pins.
//!
//! Nobody can envy a bundle with a pin, so wEF1 says little, and the levels must speak for themselves. Two cases
//! need care. A type that holds nothing but pins would stand high at any low rate, so its rate must be as high as it
//! can be. And where no path leads from a seat to an over-earner, nothing can be done for it.

use super::market::Market;
use super::rounds::settle;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::graph::{Direction, Paths, fit};
use crate::util::memory;

/// How often the search is taken up again because payments have fallen away from a type that holds only pins.
const ROUNDS: usize = 8;

/// Like [`settle`], and the types that hold only pins end at their highest rates.
pub fn settle_with_pins<N: Scalar>(market: &mut Market<N>, restart: u32, meter: &mut Meter) -> Result<bool> {
    for round in 0..ROUNDS {
        let transfers = meter.statistics.transfers;
        if !settle(market, restart, meter)? {
            return Ok(false);
        }
        let is_done = market.books().terms().pinned.is_empty()
            || (round > 0 && meter.statistics.transfers == transfers);
        if is_done || round + 1 == ROUNDS || !market.raise_idle(meter)? || !market.books().has_over_earner() {
            break;
        }
    }
    Ok(true)
}

/// Whether the search could have left the levels so, at some rates. Seats that hold nothing at all are the judge's
/// business.
pub fn is_even<N: Scalar>(market: &Market<N>, meter: &mut Meter) -> Result<bool> {
    let (books, terms, nodes) = (market.books(), market.books().terms(), market.books().scales().len());
    let in_units = |node: usize, standing: &N| standing.times(&books.scales()[node]);
    let trimmed = memory::collect((0..nodes).map(|node| in_units(node, books.node_standings(node).1)))?;
    let is_over = |trimmed: &N, whole: &N| *trimmed > whole.loosened();

    // A type without lots attains the payment of some node, and stands no lower than that node does when trimmed.
    for kind in (0..terms.model.types()).filter(|&kind| books.bundles().is_idle(kind)) {
        meter.work(nodes)?;
        let key = |node: usize| {
            if books.home(kind).is_some() {
                market.pairs().keys_from(kind)[node].clone()
            } else {
                terms.cost(kind, node)
            }
        };
        let keys = (0..nodes).map(|node| (key(node), node)).filter(|(key, _)| *key < N::INFINITY);
        if keys
            .map(|(key, node)| key.times(&trimmed[node]))
            .reduce(N::lesser)
            .is_some_and(|it| is_over(&it, books.type_standings(kind).0))
        {
            return Ok(false);
        }
    }

    // Only among nodes that all reach each other can no choice of rates hide an over-earner.
    let (mut paths, mut is_done) = ([Paths::new(nodes)?, Paths::new(nodes)?], memory::filled(nodes, false)?);
    for first in (0..nodes).filter(|&node| trimmed[node] > N::ZERO) {
        if is_done[first] {
            continue;
        }
        for (paths, direction) in paths.iter_mut().zip([Direction::Pull, Direction::Push]) {
            paths.start(books, direction, first);
            while paths.grow(market.pairs(), meter)?.is_some() {}
        }
        let has = |node: usize| paths.iter().all(|paths| paths.distance_of(node).is_some());
        let set = || paths[0].nodes().filter(|&node| has(node));
        let mut scales = memory::filled(nodes, N::INFINITY)?;
        for node in set() {
            (is_done[node], scales[node]) = (true, in_units(node, books.node_standings(node).0));
        }
        if set().any(|node| scales[node] <= N::ZERO)
            || !fit(market.pairs(), &mut scales, &has, meter)?
            || set().any(|node| is_over(&trimmed[node], &scales[node]))
        {
            return Ok(false);
        }
    }
    Ok(true)
}
