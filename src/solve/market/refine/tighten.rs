//! Chooses among the allocations that keep an invariant, by transfers and swaps on a budget.
//!
//! Within a type, an exchange must lower the larger of the two loads. Between types, a transfer must lower the squared envy
//! or the normalised loads (see [`super::envy`]). Holdings stay at their origin, but for a few exchanges that do much.

use super::invariant::{Guarded, Invariant};
use crate::halt::Result;
use crate::meter::{Budget, Meter};
use crate::number::Scalar;
use crate::solve::local::{BestExchange, Exchange, descend};
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::search::Market;
use crate::solve::tuning::fair::{CANDIDATES, TIGHT_ENOUGH};
use crate::util::NONE;

/// Spends about `units` of work, and at most so many `displacements`: exchanges that take a holding from its origin.
/// Returns whether it made an exchange.
pub fn tighten<N: Scalar>(
    market: &mut Market<N>,
    invariant: &mut Invariant<N>,
    units: u64,
    displacements: usize,
    meter: &mut Meter,
) -> Result<bool> {
    let (budget, mut search, mut has_changed) =
        (meter.budget(units), BestExchange::new(displacements), false);
    loop {
        has_changed |= descend(&mut Guarded { market, invariant }, &mut search, TIGHT_ENOUGH, budget, meter)?;
        if !between_types(market, invariant, budget, meter)? {
            market.audit();
            return Ok(has_changed);
        }
        has_changed = true;
    }
}

/// The same for an invariant without views, and without displacements.
pub fn tighten_within_types<N: Scalar>(
    market: &mut Market<N>,
    invariant: &mut Invariant<N>,
    units: u64,
    meter: &mut Meter,
) -> Result<()> {
    descend(
        &mut Guarded { market, invariant },
        &mut BestExchange::new(0),
        TIGHT_ENOUGH,
        meter.budget(units),
        meter,
    )?;
    market.audit();
    Ok(())
}

/// Makes transfers that lower the squared envy, from the first giver's node on. Returns whether it made any.
fn between_types<N: Scalar>(
    market: &mut Market<N>,
    invariant: &mut Invariant<N>,
    budget: Budget,
    meter: &mut Meter,
) -> Result<bool> {
    let nodes = market.priced().scales().len();
    let (mut paths, mut has_changed) = (Paths::new(market.priced())?, false);
    'transfers: while meter.has_left(budget)
        && let Invariant::Views(envy) = invariant
        && let envious = envy.first_giver(market.priced(), meter)?
        && let Some(agent) = envious.or(envy.evens_loads.then_some(0))
    {
        let first = market.priced().home(market.priced().bundles().type_at(agent)).unwrap_or(0);
        for node in (first..nodes).chain(0..first) {
            if let Some((exchange, rise)) =
                best_transfer(market, invariant, &mut paths, (node, envious.is_some()), budget, meter)?
            {
                market.raise_payments(&paths, &rise, meter)?;
                invariant.make(market, &exchange, meter)?;
                has_changed = true;
                continue 'transfers;
            }
        }
        break;
    }
    Ok(has_changed)
}

/// The transfer out of a node that lowers the squared envy most, and the rise in payments that it takes.
fn best_transfer<N: Scalar>(
    market: &Market<N>,
    invariant: &mut Invariant<N>,
    paths: &mut Paths<N>,
    (node, has_envy): (usize, bool),
    budget: Budget,
    meter: &mut Meter,
) -> Result<Option<(Exchange, N)>> {
    let (priced, bundles) = (market.priced(), market.priced().bundles());
    let (mut best, mut gain) = (None, N::ZERO);
    if !meter.has_left(budget) {
        return Ok(None);
    }
    paths.start(priced, Direction::Push, node);
    for ty in 0..priced.problem().model.types() {
        let edge = if bundles.nodes_are_chores() { NONE } else { market.pairs().holding(ty, node) };
        for holding in bundles.at_node(node).take(CANDIDATES).filter(|&holding| holding != edge).chain([edge])
        {
            if holding == NONE
                || bundles.holder(holding) == ty
                || !bundles.is_loose(holding)
                || !meter.has_left(budget)
            {
                continue;
            }
            let exchange = Exchange::transfer(bundles.agent_of(holding), priced.lowest_of(ty), holding, 1);
            if let Invariant::Views(envy) = invariant
                && !has_envy
                && !envy.lowers_normalised_loads(priced, &exchange)
            {
                meter.spend(1)?;
                continue;
            }
            let Some(rise) = market.rise(paths, holding, ty, meter)? else { continue };
            if invariant.allows(priced, &exchange, meter)?
                && let Invariant::Views(envy) = invariant
            {
                let [before, after] = envy.squared_envies(priced, &exchange, meter)?;
                if before.exceeds(&after.plus(&gain)) {
                    (best, gain) = (Some((exchange, rise)), before.minus(&after));
                }
            }
        }
    }
    Ok(best)
}
