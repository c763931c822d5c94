//! The search's step for goods: prices rise until a least spender can pull a good from a big spender.
//!
//! It is that of Barman, Krishnamurthy and Vaish, with weights, and in exact prices as Garg and Murhekar have it. The graph is the
//! one for chores, on the reciprocals of the values, so a payment drop is a price rise. But that now *raises* the levels around the least
//! spender. So the prices of all least spenders rise together, others join them as the least level reaches theirs, and the rise ends
//! early if it leaves no big spender.
//!
//! A level of zero cannot rise. While there is one, the step for chores serves: it brings that agent a good, or freezes a set of agents
//! who hold at most one each and value nothing else. They envy nobody, and nobody envies them beyond one good.
//!
//! # Why it ends
//!
//! Let an agent's *floor* be the least level in its own values. Prices rise only as fast as the least level, so no floor ever falls, and
//! a giver stays strictly above its floor. So whenever a least spender has received a good, it never again has so little value. That
//! bounds such steps by n × U, for n agents whose bundles can have U different values each; with whole numbers, U is at most 1 + the
//! value of all copies together. Between two of them:
//!
//! - At fixed prices, paths have the fewest hops, so no node comes nearer to the least spenders, and every step moves a copy nearer or
//!   takes one from a big spender without making another. That allows a number of steps that is polynomial in the agents and copies.
//! - Each rise lifts some floor to an agent's load times the ratios along a simple path, and there are finitely many of those.
//!
//! Garg and Murhekar bound all steps by a polynomial in n, U and the copies. That is pseudo-polynomial, and no better bound is claimed
//! for few types of agents or goods.

use super::market::Market;
use super::route::Route;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::graph::Paths;

/// The least level is positive, and there is a big spender. Returns whether it has passed goods along the route.
pub(super) fn step<N: Scalar>(
    paths: &mut Paths<N>,
    route: &mut Route,
    market: &mut Market<N>,
    meter: &mut Meter,
) -> Result<bool> {
    let priced = market.priced();
    let ((least, most), lowest) = (priced.extremes(), priced.lowest());
    let (enough, mut found) = (most.over(least), None);
    paths.start_at_levels(priced);
    while found.is_none()
        && let Some(layer) = paths.grow(priced, market.pairs(), meter)?
    {
        let mut cutoff = least.times(paths.distance()).with_noise();
        if *most <= cutoff {
            break;
        }
        for place in layer {
            let trimmed = priced.node_priorities(paths.node(place)).1;
            if *trimmed > cutoff {
                (found, cutoff) = (Some(place), trimmed.clone());
            }
        }
    }
    market.lower_payments(paths, lowest, if found.is_some() { paths.distance() } else { &enough }, meter)?;
    let Some(place) = found else { return Ok(false) };
    let (priced, pairs) = (market.priced(), market.pairs());
    let source = paths.back_from(pairs, place).last().map_or(place, |edge| edge.0);
    let ends = [priced.highest_at(paths.node(place)), priced.lowest_at(paths.node(source))];
    route.trace(market, ends, paths.holdings_back(pairs, place));
    route.pass(market, meter).map(|()| true)
}
