//! Returns copies to their origin, wherever the invariant allows.

use super::invariant::Invariant;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::local::Exchange;
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::util::NONE;

/// Spends about `units` of work.
pub fn revert<N: Scalar>(
    market: &mut Market<N>,
    invariant: &mut Invariant<N>,
    units: u64,
    meter: &mut Meter,
) -> Result<()> {
    let (budget, mut paths) = (meter.budget(units), Paths::new(market.priced())?);
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for holding in 0..market.priced().bundles().holdings().len() as u32 {
            meter.spend(1)?;
            let bundles = market.priced().bundles();
            if bundles.origin(holding) != NONE
                && bundles.is_loose(holding)
                && bundles.holding(holding).copies > 0
            {
                if !meter.has_left(budget) {
                    has_changed = false;
                    break;
                }
                has_changed |= send_home(market, invariant, &mut paths, holding, meter)?;
            }
        }
    }
    market.audit();
    Ok(())
}

/// Returns all of a holding, or a half, or a quarter, and so on.
fn send_home<N: Scalar>(
    market: &mut Market<N>,
    invariant: &mut Invariant<N>,
    paths: &mut Paths<N>,
    holding: u32,
    meter: &mut Meter,
) -> Result<bool> {
    let (priced, bundles) = (market.priced(), market.priced().bundles());
    let (agent, origin, held) =
        (bundles.agent_of(holding), bundles.origin(holding) as usize, bundles.holding(holding).copies);
    let is_within = bundles.type_at(origin) == bundles.type_at(agent);
    let parts =
        (0..=held.ilog2()).map(|halvings| Exchange::transfer(agent, origin, holding, held >> halvings));
    let mut allowed = None;
    for exchange in parts {
        if invariant.allows(priced, &exchange, meter)? {
            allowed = Some(exchange);
            break;
        }
    }
    let Some(exchange) = allowed else { return Ok(false) };
    if !is_within {
        paths.start(priced, Direction::Push, bundles.node_of(holding));
        let rise = market.rise(paths, holding, bundles.type_at(origin), meter)?;
        let is_allowed = |rise: &N| invariant.lets_rates_change() || !rise.exceeds(&priced.problem().one());
        let Some(rise) = rise.filter(is_allowed) else { return Ok(false) };
        market.raise_payments(paths, &rise, meter)?;
    }
    invariant.make(market, &exchange, meter)?;
    Ok(true)
}
