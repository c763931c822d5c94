//! Finds the envy that levels can hide, and removes it a copy at a time.
//!
//! One forbidden chore makes a whole bundle infinitely costly, and a pin shields its holder, so wEF1 lets 99 copies
//! stand against 1. This is the market's reading of justified envy, which `docs/concepts.md` defines. Without rules,
//! work can pass wherever a swap can.
//!
//! The best chain is the market's shortest path. So when the envied agent's payments fall until it is tight, the
//! envious one is a big earner.
//!
//! Where it cannot [follow all chains](follows_chains), it looks only for the envy that breaks feasible wEF1.

use super::market::Market;
use super::route::Route;
use crate::halt::Result;
use crate::instance::listed;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::market::graph::Paths;
use crate::solve::market::priced::PricedState;
use crate::solve::presolve::task::Aside;
use crate::solve::tuning::fair::{CLEARANCE, CLEARANCE_PART, MENDING, MENDING_STEPS};
use crate::solve::tuning::follows_chains;
use crate::util::memory;
use alloc::vec::Vec;

pub struct Measure<'a> {
    /// Envy counts if it is more than this factor.
    pub leniency: f64,
    pub aside: Aside<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Mended {
    /// The plan had no justified envy.
    AsItWas,
    /// Copies have moved, and no more envy was found.
    Now,
    /// No envy was found in the time allowed.
    Unknown,
    /// There was too much envy for single copies. The levels may now show more of it.
    No,
}

/// The totals are counted in single copies.
pub fn mend<N: Scalar>(market: &mut Market<N>, measure: &Measure, meter: &mut Meter) -> Result<Mended> {
    let (model, nodes) = (market.priced().problem().model, market.priced().scales().len());
    let (budget, mut route) = (meter.budget(MENDING.of(model)), Route::new(nodes, false)?);
    let mut search = Search::new(market, &measure.aside, measure.leniency)?;
    let mut steps = match meter.options.search_budget {
        0 if !follows_chains(model) => model.chores() as u64,
        0 => MENDING_STEPS,
        budget => budget.min(MENDING_STEPS),
    };
    let (mut envied, mut content, mut mended) = (market.priced().lowest(), 0, Mended::AsItWas);
    while content < model.agents() {
        if !meter.has_left(budget) {
            return Ok(if mended == Mended::AsItWas { Mended::Unknown } else { mended });
        }
        let Some((envious, place)) = search.envier(market, envied, meter)? else {
            (envied, content) = ((envied + 1) % model.agents(), content + 1);
            continue;
        };
        meter.step()?;
        market.lower_payments(&search.paths, envied, &search.paths.distance_at(place).clone(), meter)?;
        search.source = None;
        if steps == 0 {
            // One lap shows as much envy as it can.
            (envied, content, mended) = ((envied + 1) % model.agents(), content + 1, Mended::No);
            continue;
        }
        route.trace(market, [envious, envied], search.paths.holdings_back(market.pairs(), place));
        route.pass(market, meter)?;
        market.audit_step();
        (steps, content, mended) = (steps - 1, 0, Mended::Now);
    }
    Ok(mended)
}

/// Whether a plan is clear of justified envy by more than any rounding, and that takes well under the budget to see.
pub fn is_clear<N: Scalar>(market: &mut Market<N>, aside: &Aside, meter: &mut Meter) -> Result<bool> {
    market.recount(meter)?;
    let (model, mut search) = (market.priced().problem().model, Search::new(market, aside, 1.0 - CLEARANCE)?);
    let budget = meter.budget(MENDING.of(model) / CLEARANCE_PART);
    for envied in 0..model.agents() {
        if !meter.has_left(budget) || search.envier(market, envied, meter)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Search<'m, N> {
    aside: &'m Aside<'m>,
    leniency: f64,
    /// Those that lead from one type, if they are up to date.
    paths: Paths<N>,
    source: Option<usize>,
}

impl<'m, N: Scalar> Search<'m, N> {
    fn new(market: &Market<N>, aside: &'m Aside<'m>, leniency: f64) -> Result<Self> {
        Ok(Self { aside, leniency, paths: Paths::new(market.priced())?, source: None })
    }

    /// The nearest agent that is a big earner beside one, and its place on the paths. The envious one may be much further.
    fn nearest_giver(
        &mut self,
        market: &Market<N>,
        agent: usize,
        meter: &mut Meter,
    ) -> Result<Option<(usize, usize)>> {
        let (priced, ty) = (market.priced(), market.priced().bundles().type_at(agent));
        let (level, mut place) = (priced.level(ty, priced.priorities(agent).0.clone()), 0);
        self.paths.start_pull(priced, ty);
        while place < self.paths.nodes().len() || self.paths.grow(priced, market.pairs(), meter)?.is_some() {
            let node = self.paths.node(place);
            if priced.node_priorities(node).1.exceeds(&level.over(self.paths.distance_at(place))) {
                return Ok(Some((priced.highest_at(node), place)));
            }
            place += 1;
        }
        Ok(None)
    }

    /// The nearest agent that envies one, and its place on the paths.
    fn envier(
        &mut self,
        market: &Market<N>,
        envied: usize,
        meter: &mut Meter,
    ) -> Result<Option<(usize, usize)>> {
        let (priced, bundles, problem) =
            (market.priced(), market.priced().bundles(), market.priced().problem());
        let (own, total, mut best) = (bundles.type_at(envied), priced.total(envied), None);
        let unit = total.per_weight.times(&problem.guess(Estimate::new(self.leniency)));
        let near = (!follows_chains(problem.model)).then(|| neighbours(priced, envied)).transpose()?;
        for ty in listed(near.as_deref(), problem.model.types()) {
            let envious = priced.highest_of(ty);
            // The bundle is envied if it seems to cost less than this.
            let cutoff = priced.priorities(envious).1.over(&unit);
            let [mut seen, mut unseen] =
                self.aside.costs([envious, envied], meter)?.map(|cost| problem.guess(cost));
            // Nobody would do a chore for less than its payment, which mostly settles it.
            if !problem.model.costs.table.values.has_infinite() {
                let paid =
                    total.cost().minus(&problem.pinned_cost(envied).with_noise()).over(&priced.rate(own));
                if !cutoff.exceeds(&seen.plus(&paid.times(&priced.rate(ty)))) {
                    continue;
                }
            }
            for holding in bundles.at_agent(envied) {
                if !cutoff.exceeds(&seen) {
                    break;
                }
                meter.spend(1)?;
                let held = bundles.holding(holding);
                match problem.cost(ty, held.chore as usize) {
                    cost if cost < N::INFINITY => seen = seen.plus(&cost.times_count(held.copies)),
                    _ => unseen = unseen.plus(&priced.unit_cost(holding).times_count(held.copies)),
                }
            }
            let can_pass = |holding| problem.cost(own, bundles.holding(holding).chore as usize) < N::INFINITY;
            if !cutoff.exceeds(&seen)
                || (near.is_some() && (unseen > N::ZERO || !bundles.at_agent(envious).any(can_pass)))
            {
                continue;
            }
            if near.is_some() {
                return self.nearest_giver(market, envied, meter);
            }
            if self.source.replace(own) != Some(own) {
                self.paths.start_pull(priced, own);
            }
            let Some(home) = priced.home(ty) else { continue };
            while self.paths.place_of(home).is_none()
                && self.paths.grow(priced, market.pairs(), meter)?.is_some()
            {}
            let Some(place) = self.paths.place_of(home) else { continue };
            let (distance, level) =
                (self.paths.distance_at(place), priced.level(ty, priced.priorities(envious).1.clone()));
            let is_envied_at = |ratio: &N| cutoff.exceeds(&seen.plus(&unseen.times(ratio)));
            let rate = priced.rate(ty).over(&priced.rate(own)).over(distance);
            let is_better = |(_, other, other_level): &(usize, usize, N)| {
                let other = self.paths.distance_at(*other);
                distance < other || (distance == other && level > *other_level)
            };
            if !cutoff.exceeds(&total.cost().times(&rate))
                || !is_envied_at(&rate)
                || !best.as_ref().is_none_or(is_better)
            {
                continue;
            }
            let row = problem.row(ty).take(if unseen > N::ZERO { usize::MAX } else { 0 });
            let costs = row.map(|(chore, cost)| [cost, problem.cost(own, chore)]);
            let mut read = 0;
            let mut common =
                costs.inspect(|_| read += 1).filter(|costs| costs.iter().all(|cost| *cost < N::INFINITY));
            if common.all(|[mine, yours]| is_envied_at(&mine.over(&yours))) {
                best = Some((envious, place, level));
            }
            meter.spend(read)?;
        }
        Ok(best.map(|(envious, place, _)| (envious, place)))
    }
}

/// The types that can do one of an agent's chores; or for an idle agent, those that hold one that it can do.
fn neighbours<N: Scalar>(priced: &PricedState<N>, agent: usize) -> Result<Vec<u32>> {
    let (bundles, costs) = (priced.bundles(), &priced.problem().model.costs);
    match bundles.at_agent(agent).next() {
        Some(holding) => {
            memory::collect(costs.takers(bundles.holding(holding).chore as usize).map(|it| it as u32))
        }
        None => {
            let holdings =
                costs.of_type(bundles.type_at(agent)).chores().flat_map(|chore| bundles.of_chore(chore));
            memory::gather(holdings.map(|holding| bundles.holder(holding) as u32))
        }
    }
}
