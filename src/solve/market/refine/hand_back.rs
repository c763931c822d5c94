//! Returns copies to their origin, wherever the promise allows.

use super::promise::Promise;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::exchange::Exchange;
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::util::NONE;

/// Spends about `units` of work.
pub fn hand_back<N: Scalar>(
    market: &mut Market<N>,
    promise: &mut Promise<N>,
    units: u64,
    meter: &mut Meter,
) -> Result<()> {
    let (budget, mut paths) = (meter.budget(units), Paths::new(market.books().scales().len())?);
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for lot in 0..market.books().bundles().lots().len() as u32 {
            meter.spend(1)?;
            let bundles = market.books().bundles();
            if bundles.origin(lot) != NONE && bundles.is_loose(lot) && bundles.lot(lot).copies > 0 {
                if !meter.has_left(budget) {
                    has_changed = false;
                    break;
                }
                has_changed |= send_home(market, promise, &mut paths, lot, meter)?;
            }
        }
    }
    market.audit();
    Ok(())
}

/// Returns all of a lot, or a half, or a quarter, and so on.
fn send_home<N: Scalar>(
    market: &mut Market<N>,
    promise: &mut Promise<N>,
    paths: &mut Paths<N>,
    lot: u32,
    meter: &mut Meter,
) -> Result<bool> {
    let (books, bundles) = (market.books(), market.books().bundles());
    let (seat, origin, held) = (bundles.seat_of(lot), bundles.origin(lot) as usize, bundles.lot(lot).copies);
    let is_within = bundles.type_at(origin) == bundles.type_at(seat);
    let parts = (0..=held.ilog2()).map(|halvings| Exchange::one_way(seat, origin, lot, held >> halvings));
    let mut allowed = None;
    for exchange in parts {
        if promise.allows(books, &exchange, meter)? {
            allowed = Some(exchange);
            break;
        }
    }
    let Some(exchange) = allowed else { return Ok(false) };
    if !is_within {
        paths.start(books, Direction::Push, bundles.node_of(lot));
        let rise = market.rise(paths, lot, bundles.type_at(origin), meter)?;
        let is_fine = |rise: &N| promise.lets_rates_change() || !rise.exceeds(&books.terms().one());
        let Some(rise) = rise.filter(is_fine) else { return Ok(false) };
        market.raise_payments(paths, &rise, meter)?;
    }
    promise.make(market, &exchange, meter)?;
    Ok(true)
}
