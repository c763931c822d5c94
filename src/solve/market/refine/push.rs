//! Lowers the largest load, which is the *makespan*.
//!
//! The agent at the makespan makes a transfer or a swap within its type if it can. Otherwise its payments rise until a tight
//! chore reaches an agent that would stay below the best makespan so far, which makes room further back on the path.
//!
//! If there is no such agent, every type has one agent and no cost ratios tie, then no fPO allocation has a lower
//! makespan. In another one, take the type whose rate has risen most against the rates at the end of the search: it
//! keeps its bundle, and gains the chore by which it was reached. Where a type has several agents, a chore may also
//! *overload* one of them, if they have room together: that agent is the next to pass work on. In the end all transfers
//! since the best makespan are taken back.

use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::local::{BestExchange, Exchange, SearchSpace};
use crate::solve::market::graph::{Direction, Paths};
use crate::solve::market::priced::PricedState;
use crate::solve::market::search::Market;
use crate::solve::tuning::even_loads::{LONGEST_PUSH, OVERLOADS, PATIENCE, TAKERS, USUAL_GAP};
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
    /// For each place of the paths, where the nodes are chores: the holding whose holder needs to be rid of a copy.
    burdens: Vec<u32>,
    /// The best makespan so far, the scales then, and the transfers since: the chore, its copies, the giver and the taker.
    best: N,
    scales: Vec<N>,
    journal: Vec<(u32, u64, usize, usize)>,
    /// The chores that have overloaded their takers since then.
    overloads: Vec<u32>,
}

/// Works until the makespan is at most `goal`, or it seems that it will not be. Returns the makespan, among the agents that
/// hold something that can move.
pub fn push<N: Scalar>(market: &mut Market<N>, goal: &N, units: u64, meter: &mut Meter) -> Result<N> {
    let (start, nodes) = (meter.budget(0), market.priced().scales().len());
    let units = units as f64;
    let most = if N::is_double(market.priced().problem().precision) { LONGEST_PUSH } else { 0.0 };
    let mut push = Push {
        paths: Paths::new(market.priced())?,
        burdens: memory::with_capacity(nodes)?,
        best: N::INFINITY,
        scales: memory::filled(nodes, N::ZERO)?,
        journal: Vec::new(),
        overloads: Vec::new(),
    };
    let (mut search, mut stalled, mut last) = (BestExchange::new(usize::MAX), 0, N::ZERO);
    loop {
        let priced = market.priced();
        let (agent, makespan) = (priced.highest(), priced.extremes().1.clone());
        if push.best.exceeds(&makespan) {
            push.best = makespan.clone();
            push.journal.clear();
            push.overloads.clear();
        }
        if push.journal.is_empty() {
            push.scales.clone_from_slice(priced.scales());
        }
        let gap = (push.best.minus(goal).estimate() / goal.estimate()).to_f64() / USUAL_GAP;
        let allowed = (gap * gap * units).min((PATIENCE[1] * units).max(most)).max(PATIENCE[0] * units);
        if makespan <= *goal
            || (stalled == 0 && is_unbeatable(priced, agent, &push.best, meter)?)
            || stalled > nodes + priced.bundles().holdings().len()
            || !meter.has_left(start.plus(allowed as u64))
        {
            break;
        }
        stalled = if makespan == last { stalled + 1 } else { 0 };
        last = makespan;
        if let Some(exchange) = search.find(market, agent, meter)? {
            push.make(market, exchange, meter)?;
            continue;
        }
        let (offer, priced) = (push.offer(market, agent, meter)?, market.priced());
        if offer.as_ref().is_none_or(|offer| !push.best.exceeds(&offer.load)) {
            let Some(offer) = offer.as_ref().filter(|_| push.overloads.len() < OVERLOADS) else { break };
            memory::push(&mut push.overloads, priced.bundles().holding(offer.exchange.holdings[0]).chore)?;
        }
        let Some(offer) = offer else { break };
        market.raise_payments(&push.paths, &offer.rise, meter)?;
        push.make(market, offer.exchange, meter)?;
    }
    push.take_back(market, meter)?;
    market.audit();
    Ok(push.best)
}

/// Whether the agent's costliest chore is as much as the best makespan for anybody.
pub fn is_unbeatable<N: Scalar>(
    priced: &PricedState<N>,
    agent: usize,
    best: &N,
    meter: &mut Meter,
) -> Result<bool> {
    let (problem, bundles) = (priced.problem(), priced.bundles());
    let chore = bundles.holding(priced.total(agent).top_holding).chore as usize;
    let load =
        |agent: usize| problem.cost(bundles.type_at(agent), chore).times(&priced.total(agent).per_weight);
    if best.exceeds(&load(agent)) {
        return Ok(false);
    }
    let mut takers = problem.model.costs.takers(chore).flat_map(|ty| problem.agents(ty));
    meter.spend(takers.clone().count())?;
    Ok(!takers.any(|agent| best.exceeds(&load(agent))))
}

impl<N: Scalar> Push<N> {
    fn make(&mut self, market: &mut Market<N>, exchange: Exchange, meter: &mut Meter) -> Result<()> {
        let bundles = market.priced().bundles();
        for (holding, copies, taker) in exchange.transfers() {
            memory::push(
                &mut self.journal,
                (bundles.holding(holding).chore, copies, bundles.agent_of(holding), taker),
            )?;
        }
        market.make(&exchange, meter)
    }

    fn take_back(&mut self, market: &mut Market<N>, meter: &mut Meter) -> Result<()> {
        while let Some((chore, mut left, giver, taker)) = self.journal.pop() {
            while left > 0 {
                let bundles = market.priced().bundles();
                let holding = bundles
                    .at_agent(taker)
                    .find(|&holding| bundles.holding(holding).chore == chore)
                    .ok_or(Halt::Rejected)?;
                let copies = left.min(bundles.holding(holding).copies);
                market.shift_back(holding, copies, giver, meter)?;
                left -= copies;
            }
        }
        market.set_scales(self.scales.iter().cloned().enumerate())
    }

    /// The nearest offer that stays below the best makespan, or else the least overload.
    fn offer(&mut self, market: &Market<N>, agent: usize, meter: &mut Meter) -> Result<Option<Offer<N>>> {
        let (priced, bundles, pairs) = (market.priced(), market.priced().bundles(), market.pairs());
        let top = priced.total(agent).top_holding;
        self.paths.start(priced, Direction::Push, bundles.node_of(top));
        self.burdens.clear();
        let mut overload: Option<Offer<N>> = None;
        for place in 0.. {
            if place == self.paths.nodes().len() && self.paths.grow(priced, pairs, meter)?.is_none() {
                break;
            }
            meter.spend(16 + if bundles.has_matrix() { place } else { 0 })?;
            let (node, (parent, edge)) = (self.paths.node(place), self.paths.parent(pairs, place).unzip());
            self.burdens.push(edge.unwrap_or(top));
            // Between chores, a copy can go along the edge, or to a type that lives here or nowhere.
            let (along, here) = match bundles.nodes_are_chores() {
                true => (
                    parent.zip(edge).map(|(parent, edge)| (self.burdens[parent], bundles.holder(edge))),
                    Some((self.burdens[place], bundles.type_at(priced.lowest_at(node)))),
                ),
                false => (edge.map(|edge| (edge, node)), None),
            };
            let homeless = priced.homeless().map(|ty| (edge.unwrap_or(top), ty));
            let mut best: Option<Offer<N>> = None;
            for (holding, ty) in along.into_iter().chain(here).chain(homeless) {
                if bundles.holder(holding) == ty || self.overloads.contains(&bundles.holding(holding).chore) {
                    continue;
                }
                let (taker, load) = best_taker(priced, holding, ty, meter)?;
                let fits = self.best.exceeds(&load);
                let slot = if fits { &mut best } else { &mut overload };
                if slot.as_ref().is_some_and(|it| it.load <= load)
                    || !(fits || has_room(priced, holding, ty, &self.best, meter)?)
                {
                    continue;
                }
                let Some(rise) = market.rise(&mut self.paths, holding, ty, meter)? else { continue };
                let exchange = Exchange::transfer(
                    bundles.agent_of(holding),
                    taker,
                    holding,
                    if fits { evening_copies(priced, holding, taker) } else { 1 },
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

/// The agent of a type that would end lowest with a copy of a holding, and its load then.
fn best_taker<N: Scalar>(
    priced: &PricedState<N>,
    holding: u32,
    ty: usize,
    meter: &mut Meter,
) -> Result<(usize, N)> {
    let (agents, cost) = (
        priced.problem().agents(ty),
        priced.problem().cost(ty, priced.bundles().holding(holding).chore as usize),
    );
    meter.spend(2 * agents.len().min(TAKERS))?;
    let end =
        |agent: usize| (agent, priced.total(agent).cost().plus(&cost).times(&priced.total(agent).per_weight));
    let others = agents.clone().step_by(agents.len().div_ceil(TAKERS)).map(end);
    Ok(others.fold(end(priced.lowest_of(ty)), |best, next| if next.1 < best.1 { next } else { best }))
}

/// As many copies of a holding as leave the taker no higher than their holder, and at least one.
fn evening_copies<N: Scalar>(priced: &PricedState<N>, holding: u32, taker: usize) -> u64 {
    let (bundles, held) = (priced.bundles(), priced.bundles().holding(holding));
    let [from, to] = [bundles.agent_of(holding), taker].map(|agent| priced.total(agent));
    let rise = priced.problem().cost(bundles.type_at(taker), held.chore as usize).times(&to.per_weight);
    let closing = rise.plus(&priced.unit_cost(holding).times(&from.per_weight));
    (from.load().minus(&to.load()).over(&closing).to_f64() as u64).clamp(1, held.copies)
}

/// Whether the agents of a type could stay below a load with one more copy of a holding, if they could split their chores.
fn has_room<N: Scalar>(
    priced: &PricedState<N>,
    holding: u32,
    ty: usize,
    load: &N,
    meter: &mut Meter,
) -> Result<bool> {
    let (agents, cost) = (
        priced.problem().agents(ty),
        priced.problem().cost(ty, priced.bundles().holding(holding).chore as usize),
    );
    meter.spend(agents.len() / 8)?;
    let (mut room, mut sum, mut largest) = (N::ZERO, cost.clone(), N::ZERO);
    for total in agents.map(|agent| priced.total(agent)) {
        let own = load.over(&total.per_weight);
        (room, sum, largest) = (room.plus(&own), sum.plus(&total.cost()), largest.greater(own));
    }
    Ok(priced.home(ty).is_some() && room.exceeds(&sum) && largest.exceeds(&cost))
}
