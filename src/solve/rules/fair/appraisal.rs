//! How one agent sees another's bundle in a flow, in doubles: the search's own reading of justified envy.
//!
//! It knows the transfers and swaps between two agents. Longer chains depend on everybody, so they are
//! [sought](Appraisal::products) only on request. Where the search cannot [afford that](follows_chains), it takes the best chain to be as good as the ratio of
//! the two agents' mean costs.

use super::past::Past;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, power_of_two};
use crate::solve::flow::{Flow, Holding, Matrix};
use crate::solve::tuning::follows_chains;
use crate::util::{Random, memory};
use alloc::vec::Vec;

/// Loads within this part of each other are compared exactly.
pub const NEAR: f64 = power_of_two(-40);

/// Envy beyond one chore that may count, towards a bundle whose parts are divided by its holder's weight.
pub struct Envious {
    agents: [usize; 2],
    /// The chores that the envious agent can do, at its costs; and the others at the holder's.
    allowed: f64,
    forbidden: f64,
    /// The highest ratio of the envious agent's cost to the holder's, or 0.
    ratio: f64,
    /// The product that is assumed of some chain, or 0.
    assumed: f64,
}

pub struct Appraisal<'a> {
    pub matrix: &'a Matrix<'a>,
    /// For each agent: 1 ÷ its mean cost, and 1 ÷ its weight.
    pub per_mean: Vec<f64>,
    pub per_weight: Vec<f64>,
    pub follows_chains: bool,
    /// What trimmed loads are multiplied by.
    pub margin: f64,
    /// Whether the costs and the weights are such small whole numbers that loads which are near are equal.
    is_coarse: bool,
    /// For each entry of the network, the copies that pass through it.
    counts: Vec<u64>,
    /// For each agent, the most copies that it could hold.
    pub capacities: Vec<u64>,
    /// For each agent: its load, and that without its costliest chore.
    loads: Vec<f64>,
    pub trimmed: Vec<f64>,
    pub past: Past,
    /// A hash of each bundle.
    hashes: Vec<u64>,
    /// By envious agent and holder, the highest ratios that have been needed. The others are negative.
    ratios: Vec<Vec<f64>>,
}

fn is_paid(cost: f64) -> bool {
    cost > 0.0 && cost < f64::INFINITY
}

fn hash(flow: &Flow, agent: usize) -> u64 {
    flow.bundle(agent)
        .iter()
        .fold(0, |hash, it| Random(it.chore.into()).word().wrapping_mul(it.copies).wrapping_add(hash))
}

fn movable<'f>(flow: &'f Flow, agent: usize) -> impl Iterator<Item = usize> + Clone + 'f {
    flow.bundle(agent)
        .iter()
        .filter(|holding| holding.copies > holding.pinned)
        .map(|holding| holding.chore as usize)
}

/// By its quota, its caps and its forbidden pairs. No chain ends at an agent that holds so many, however much it is envied.
fn capacities(matrix: &Matrix, meter: &mut Meter) -> Result<Vec<u64>> {
    let network = matrix.network;
    let (mut passing, mut capacities) =
        (meter.filled(network.nodes(), 0)?, memory::with_capacity(network.agents())?);
    for agent in 0..network.agents() {
        meter.poll(matrix.row(agent).len())?;
        let own = network.entry(agent, 0);
        for (chore, _) in matrix.entries(agent).filter(|it| it.1 < f64::INFINITY) {
            let rooms = network.way(agent, chore).map(|entry| network.limits(entry)[1] - passing[entry]);
            let more = rooms.fold(network.cap_for(agent, chore), u64::min);
            network.way(agent, chore).for_each(|entry| passing[entry] += more);
            if passing[own] == network.quota(agent)[1] {
                break;
            }
        }
        capacities.push(passing[own]);
    }
    Ok(capacities)
}

impl<'a> Appraisal<'a> {
    /// Each agent needs an [update](Self::update).
    pub fn new(matrix: &'a Matrix<'a>, meter: &mut Meter) -> Result<Self> {
        let (model, agents) = (&matrix.network.model, matrix.network.agents());
        let counts = memory::collect((0..model.chores()).map(|chore| model.copies.of(chore) as f64))?;
        let (mut per_mean, past) = (memory::with_capacity(agents)?, Past::new(matrix, meter)?);
        let is_whole = |number: f64| number < power_of_two(31) && f64::from(number as i32) == number;
        let mut is_coarse = model.costs.table.values.are_doubles()
            && model.costs.table.values.are_tame()
            && model.weights.are_doubles();
        let heaviest = model.weights.doubles().iter().copied().fold(0.0, f64::max);
        for agent in 0..agents {
            meter.poll(matrix.row(agent).len())?;
            let (mut total, mut copies) = (0.0, 0.0);
            let stocks = matrix.entries(agent).map(|(chore, cost)| (cost, counts[chore]));
            for (cost, count) in stocks.filter(|it| it.0 < f64::INFINITY && it.1 > 0.0) {
                (total, copies) = (total + cost * count, copies + count);
                is_coarse = is_coarse && is_whole(cost);
            }
            is_coarse &= is_whole(model.weights.doubles()[agent]) && total * heaviest * NEAR < 0.25;
            is_coarse = is_coarse && past.are_whole_below(matrix, agent, 0.25 / (heaviest * NEAR) - total);
            per_mean.push(if total > 0.0 { copies / total } else { 1.0 });
        }
        let weights = (0..agents).map(|agent| model.weights.estimate(agent));
        let mean = weights.clone().fold(Estimate::ZERO, |sum, it| sum + it) / Estimate::new(agents as f64);
        Ok(Self {
            matrix,
            per_mean,
            per_weight: memory::collect(
                weights.map(|weight| (mean / weight).to_f64().min(power_of_two(100))),
            )?,
            follows_chains: follows_chains(model),
            margin: 1.0,
            is_coarse,
            counts: meter.filled(matrix.network.nodes(), 0)?,
            capacities: capacities(matrix, meter)?,
            loads: memory::filled(agents, 0.0)?,
            trimmed: memory::filled(agents, 0.0)?,
            past,
            hashes: memory::filled(agents, 0)?,
            ratios: memory::filled(agents, Vec::new())?,
        })
    }

    /// Whether an agent's bundle is not the one that was noted last.
    pub fn has_changed(&self, flow: &Flow, agent: usize) -> bool {
        self.hashes[agent] != hash(flow, agent)
    }

    /// Takes note of an agent's bundle.
    pub fn update(&mut self, flow: &Flow, agent: usize) {
        self.hashes[agent] = hash(flow, agent);
        let (network, row, [mut rest, mut top]) =
            (flow.network, self.matrix.costs_of(agent), self.past.own(agent));
        network.entries_of(agent).for_each(|(entry, _)| self.counts[entry] = 0);
        for holding in flow.bundle(agent) {
            let cost = row(holding.chore as usize);
            (rest, top) = (rest + cost * (holding.copies - 1) as f64 + top.min(cost), top.max(cost));
            network.way(agent, holding.chore as usize).for_each(|entry| self.counts[entry] += holding.copies);
        }
        (self.loads[agent], self.trimmed[agent]) =
            ((rest + top) * self.per_weight[agent], rest * self.per_weight[agent] * self.margin);
    }

    /// `allowed` is what the chores of the second agent that the first can do would cost it.
    #[inline]
    pub fn may_envy(&self, [agent, holder]: [usize; 2], allowed: f64) -> bool {
        self.trimmed[agent] * (1.0 + NEAR) > allowed * self.per_weight[holder] && agent != holder
    }

    /// The envy of a pair that [may have some](Self::may_envy), if it has any without regard to chains.
    pub fn envy(
        &mut self,
        flow: &Flow,
        agents: [usize; 2],
        allowed: f64,
        meter: &mut Meter,
    ) -> Result<Option<Envious>> {
        let matrix = self.matrix;
        let ([own, other], per_weight) =
            (agents.map(|agent| matrix.costs_of(agent)), self.per_weight[agents[1]]);
        let mut envy =
            Envious { agents, allowed: allowed * per_weight, forbidden: 0.0, ratio: 0.0, assumed: 0.0 };
        if flow.network.model.costs.table.values.has_infinite() {
            let holdings =
                flow.bundle(agents[1]).iter().filter(|holding| own(holding.chore as usize) == f64::INFINITY);
            let past = Past::forbidden(self.matrix, agents, meter)?;
            envy.forbidden = holdings
                .fold(past, |sum, holding| sum + other(holding.chore as usize) * holding.copies as f64)
                * per_weight;
            meter.spend(flow.bundle(agents[1]).len())?;
        }
        if envy.forbidden > 0.0 && self.follows_chains {
            envy.ratio = self.highest_ratio(agents, meter)?;
        } else if envy.forbidden > 0.0 {
            envy.ratio = self.per_mean[agents[1]] / self.per_mean[agents[0]];
            envy.assumed = envy.ratio;
        }
        let (trimmed, seen) = (self.trimmed[agents[0]], self.seen(&envy, 0.0));
        let is_envious = trimmed > seen * (1.0 + NEAR)
            || (self.exceeds(trimmed, seen) && (envy.forbidden > 0.0 || envies_exactly(flow, agents)));
        Ok(is_envious.then_some(envy))
    }

    fn highest_ratio(&mut self, [agent, holder]: [usize; 2], meter: &mut Meter) -> Result<f64> {
        let ratios = &mut self.ratios[agent];
        if ratios.is_empty() {
            *ratios = memory::filled(self.loads.len(), -1.0)?;
        }
        if ratios[holder] < 0.0 {
            meter.poll(self.matrix.row(agent).len())?;
            let other = self.matrix.costs_of(holder);
            let costs = self.matrix.entries(agent).map(|(chore, own)| (own, other(chore)));
            ratios[holder] = costs
                .filter(|it| is_paid(it.0) && is_paid(it.1))
                .fold(0.0, |most, it| (it.0 / it.1).max(most));
        }
        Ok(ratios[holder])
    }

    /// A near tie counts, unless it must be a tie.
    fn exceeds(&self, own: f64, other: f64) -> bool {
        own > other * if self.is_coarse { 1.0 + NEAR } else { 1.0 - NEAR }
    }

    fn seen(&self, envy: &Envious, product: f64) -> f64 {
        let product = product.max(envy.assumed);
        (envy.allowed + envy.forbidden * envy.ratio.max(product)).max(self.loads[envy.agents[1]] * product)
    }

    /// e + e², where e is the envy in the envious agent's mean cost for a mean weight. `product` is the best along a chain, or 0.
    pub fn amount(&self, envy: &Envious, product: f64) -> f64 {
        let (own, seen) = (self.trimmed[envy.agents[0]], self.seen(envy, product));
        let excess = (own - seen).max(own * NEAR) * self.per_mean[envy.agents[0]];
        if self.exceeds(own, seen) { excess + excess * excess } else { 0.0 }
    }

    fn count(&self, agent: usize) -> u64 {
        self.counts[self.matrix.network.entry(agent, 0)]
    }

    fn may_give(&self, agent: usize) -> bool {
        self.count(agent) > self.matrix.network.quota(agent)[0]
    }

    fn has_room(&self, agent: usize) -> bool {
        self.count(agent) < self.capacities[agent]
    }

    fn has_room_in_group(&self, agent: usize, chore: usize) -> bool {
        let (network, layer) = (self.matrix.network, self.matrix.network.layer_of(chore));
        layer == 0
            || self.counts[network.entry(agent, layer)] < network.limits(network.entry(agent, layer))[1]
    }

    fn is_below_cap(&self, flow: &Flow, agent: usize, chore: usize) -> bool {
        self.matrix.cost(agent, chore) < f64::INFINITY
            && flow.holding(agent, chore).copies < flow.network.cap_for(agent, chore)
    }

    fn may_take(&self, flow: &Flow, agent: usize, chore: usize) -> bool {
        self.has_room_in_group(agent, chore) && self.is_below_cap(flow, agent, chore)
    }

    /// Whether the quotas of the two agents leave room for a chain between them.
    pub fn may_have_chain(&self, flow: &Flow, &Envious { agents: [giver, taker], .. }: &Envious) -> bool {
        self.may_give(giver) && self.has_room(taker) && movable(flow, giver).next().is_some()
    }

    /// The best ratio of a single transfer, or 0. The quotas [leave room](Self::may_have_chain) for one.
    pub fn direct_product(&self, flow: &Flow, &Envious { agents: [giver, taker], .. }: &Envious) -> f64 {
        let [own, other] = [giver, taker].map(|agent| self.matrix.costs_of(agent));
        movable(flow, giver).fold(0.0, |best, chore| {
            let is_better =
                own(chore) > best * other(chore) && other(chore) > 0.0 && self.may_take(flow, taker, chore);
            if is_better { own(chore) / other(chore) } else { best }
        })
    }

    /// Whether a swap justifies the envy.
    pub fn has_swap(&self, flow: &Flow, envy: &Envious) -> bool {
        let ([agent, other], network, row) =
            (envy.agents, flow.network, self.matrix.costs_of(envy.agents[0]));
        if !network.rules.fits(agent, self.count(other)) || (envy.forbidden > 0.0 && envy.ratio == 0.0) {
            return false;
        }
        let offers = movable(flow, agent).filter(|&given| self.is_below_cap(flow, other, given));
        let costliest = offers
            .clone()
            .filter(|&it| self.has_room_in_group(other, it))
            .fold(0.0, |most, it| row(it).max(most));
        movable(flow, other).filter(|&taken| self.is_below_cap(flow, agent, taken)).any(|taken| {
            let layer = network.layer_of(taken);
            let is_within_group = |given: usize| network.layer_of(given) == layer && row(given) > row(taken);
            (costliest > row(taken) && self.has_room_in_group(agent, taken))
                || (layer > 0
                    && self.counts[network.entry(agent, layer)] > 0
                    && offers.clone().any(is_within_group))
        })
    }

    /// Whether the envy breaks feasible wEF1.
    pub fn is_unexcused(&self, flow: &Flow, &Envious { agents: [agent, other], .. }: &Envious) -> bool {
        let [own, others] = [agent, other].map(|agent| self.matrix.costs_of(agent));
        let is_open = |holding: &Holding| holding.pinned == 0 && own(holding.chore as usize) < f64::INFINITY;
        let past = |agent: usize| flow.network.model.history_of(agent).iter().map(|it| it.chore as usize);
        flow.network.rules.fits(agent, self.count(other))
            && (!flow.network.is_restricted()
                || (flow.bundle(other).iter().all(is_open)
                    && past(other).all(|chore| own(chore) < f64::INFINITY)
                    && movable(flow, agent)
                        .chain(past(agent))
                        .any(|chore| own(chore) > 0.0 && others(chore) < f64::INFINITY)))
    }

    /// For each agent, the best product along a chain from `source`, or 0. Each round makes the chains one transfer longer.
    pub fn products(&self, flow: &Flow, source: usize, meter: &mut Meter) -> Result<Vec<f64>> {
        let (agents, chores) = (self.loads.len(), flow.network.chores());
        let (mut products, mut offers) = (memory::filled(agents, 0.0)?, memory::filled(chores, 0.0)?);
        let (mut has_risen, mut offered) = (memory::filled(agents, false)?, memory::with_capacity(chores)?);
        (products[source], has_risen[source]) = (1.0, true);
        for _ in 0..agents {
            for giver in (0..agents).filter(|&it| core::mem::take(&mut has_risen[it]) && self.may_give(it)) {
                meter.spend(1 + flow.bundle(giver).len())?;
                for chore in movable(flow, giver) {
                    let offer = products[giver] * self.matrix.cost(giver, chore);
                    if offer > offers[chore] * (1.0 + NEAR) {
                        offers[chore] = offer;
                        memory::push(&mut offered, chore)?;
                    }
                }
            }
            offered.sort_unstable();
            offered.dedup();
            if offered.is_empty() {
                break;
            }
            for chore in offered.drain(..) {
                meter.spend(self.matrix.column(chore).len())?;
                for (taker, &cost) in flow
                    .network
                    .model
                    .costs
                    .takers(chore)
                    .zip(self.matrix.column(chore))
                    .filter(|it| is_paid(*it.1))
                {
                    if offers[chore] > products[taker] * cost * (1.0 + NEAR)
                        && self.has_room(taker)
                        && self.may_take(flow, taker, chore)
                    {
                        (products[taker], has_risen[taker]) = (offers[chore] / cost, true);
                    }
                }
            }
        }
        Ok(products)
    }
}

/// By the chores of the envied agent that the other can do.
fn envies_exactly(flow: &Flow, [agent, envied]: [usize; 2]) -> bool {
    let model = &flow.network.model;
    let (row, values) = (model.costs.of_agent(agent), &model.costs.table.values);
    let term = |holding: &Holding| match holding.chore as usize {
        chore if row.is_forbidden(chore) => Exact::ZERO,
        chore => &values.exact(row.index(chore)) * &Exact::from_count(holding.copies.into()),
    };
    let total =
        |holder: usize| flow.bundle(holder).iter().fold(Exact::ZERO, |sum, holding| &sum + &term(holding));
    let top = flow.bundle(agent).iter().map(|holding| holding.chore as usize).max_by(|&a, &b| row.cmp(a, b));
    let (past, rows) = (model.past_cost(agent), [row, model.costs.of_agent(envied)]);
    let trimmed = &(&total(agent) + &past.total)
        - &top.map_or(Exact::ZERO, |chore| row.exact(chore)).max(past.costliest);
    let [seen, _] = model.history.as_ref().map_or([Exact::ZERO; 2], |history| history.view(rows, envied));
    model.per_weight(agent, &trimmed) > model.per_weight(envied, &(&total(envied) + &seen))
}
