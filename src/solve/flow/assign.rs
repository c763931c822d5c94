//! Gives each chore to the agents that ask least, with the prices of their entries. That leaves no negative reduced
//! cost, but some excess where limits have been passed or missed.
//!
//! Among agents that tie, copies stay where they are, and the others go to those who are paid least. So like agents get the
//! largest chores first, each to the lowest, and start nearly fair.

use super::residual::{FALL, Flow, NOISE};
use crate::halt::Result;
use crate::meter::Meter;
use crate::util::{Random, memory, sorted_roughly};
use alloc::vec::Vec;

struct Greedy {
    /// For each entry, the copies that have come to it.
    counts: Vec<u64>,
    /// For each agent, its pay ÷ its weight; 1 ÷ its weight; and what decides between agents that tie in all else.
    levels: Vec<f64>,
    per_weight: Vec<f64>,
    luck: Vec<u64>,
    /// For the chore being assigned.
    asks: Vec<f64>,
    ranked: Vec<f64>,
    changed: Vec<(usize, bool)>,
    tied: Vec<usize>,
}

impl Flow<'_> {
    pub(super) fn assign(&mut self, meter: &mut Meter) -> Result<()> {
        let (network, agents) = (self.network, 0..self.network.agents());
        let (weights, mut random) = (&network.model.weights, Random(meter.options.seed));
        let per_weight =
            |agent: usize| (weights.estimate(0) / weights.estimate(agent)).to_f64().clamp(1e-30, 1e30);
        let mut greedy = Greedy {
            counts: meter.filled(network.nodes(), 0)?,
            levels: memory::filled(agents.len(), 0.0)?,
            per_weight: memory::collect(agents.clone().map(per_weight))?,
            luck: memory::collect(
                agents.clone().map(|_| if meter.options.seed == 0 { 0 } else { random.word() }),
            )?,
            asks: memory::with_capacity(agents.len())?,
            changed: memory::with_capacity(agents.len())?,
            ranked: memory::with_capacity(agents.len())?,
            tied: memory::with_capacity(agents.len())?,
        };
        for share in self.shares() {
            greedy.enter(self, share.agent as usize, share.chore as usize, share.copies as i64);
        }
        for chore in 0..network.chores() {
            meter.spend(2 * self.candidates.of_chore(chore).0.len())?;
            self.prices[chore] = greedy.payment(self, chore);
        }
        for chore in sorted_roughly(network.chores(), &|chore| 1.0 / self.prices[chore].abs(), meter)? {
            meter.spend(2 * self.candidates.of_chore(chore as usize).0.len())?;
            greedy.give_out(self, chore as usize)?;
        }

        // A slot comes after its agent, and passes on what its price and its limits allow.
        self.excess[network.sink()] = -(network.total_copies as i64);
        for entry in (network.chores()..network.sink()).rev() {
            meter.spend(1)?;
            let (parent, [least, most], count) =
                (network.parent(entry), network.limits(entry), greedy.counts[entry]);
            let (own, next) = (self.prices[entry], self.prices[parent]);
            self.through[entry] = match (own - next).abs() <= NOISE * (own.abs() + next.abs()) {
                true => count.clamp(least, most),
                false if own > next => most,
                false => least,
            };
            self.excess[entry] = count as i64 - self.through[entry] as i64;
            match parent == network.sink() {
                true => self.excess[parent] += self.through[entry] as i64,
                false => {
                    greedy.counts[parent] = greedy.counts[parent].wrapping_add_signed(-self.excess[entry])
                }
            }
        }
        Ok(())
    }

    /// Takes new factors. An entry at a limit changes its price so that it still draws about the same chores.
    pub(super) fn adopt(&mut self, factors: &[f64], meter: &mut Meter) -> Result<()> {
        if factors.iter().zip(&self.factors).any(|(new, &old)| FALL * new < old) {
            self.prices.fill(0.0);
        }
        let (network, base) = (self.network, self.prices[self.network.sink()]);
        let mut sums = memory::filled(network.layers(), [0.0; 2])?;
        for (agent, bundle) in self.bundles.iter().enumerate() {
            meter.spend(
                network.entries_of(agent).map(|(_, layer)| sums[layer] = [0.0; 2]).count() + bundle.len(),
            )?;
            for holding in bundle {
                let (cost, layer) = (
                    self.matrix.cost(agent, holding.chore as usize),
                    network.layer_of(holding.chore as usize),
                );
                for layer in [0].into_iter().chain(Some(layer).filter(|&layer| layer > 0)) {
                    sums[layer] = [sums[layer][0] + cost, sums[layer][1] + 1.0];
                }
            }
            let rise = factors[agent] - self.factors[agent];
            let shifted =
                |price: f64, [cost, holdings]: [f64; 2]| price - base - rise * cost / holdings.max(1.0);
            let old = self.prices[network.entry(agent, 0)];
            let new = match shifted(old, sums[0]) {
                new if old > base => new.max(0.0),
                new if old < base => new.min(0.0),
                _ => 0.0,
            };
            self.prices[network.entry(agent, 0)] = new;
            for (slot, layer) in network.entries_of(agent).skip(1) {
                let price = &mut self.prices[slot];
                *price = if *price > old { shifted(*price, sums[layer]).max(new) } else { new };
            }
        }
        self.prices[network.sink()] = 0.0;
        self.factors.copy_from_slice(factors);
        Ok(())
    }
}

impl Greedy {
    fn enter(&mut self, flow: &Flow, agent: usize, chore: usize, copies: i64) {
        flow.network
            .way(agent, chore)
            .for_each(|it| self.counts[it] = self.counts[it].wrapping_add_signed(copies));
        self.levels[agent] +=
            copies as f64 * flow.factors[agent] * flow.matrix.cost(agent, chore) * self.per_weight[agent];
    }

    fn ask_all(&mut self, flow: &Flow, chore: usize) {
        let ((agents, costs), entry) = (flow.candidates.of_chore(chore), flow.network.entries_for(chore));
        let ask = |(&agent, &cost): (&u32, &f64)| {
            if cost < f64::INFINITY {
                cost * flow.factors[agent as usize] + flow.prices[entry(agent as usize)]
            } else {
                cost
            }
        };
        self.asks.clear();
        self.asks.extend(agents.iter().zip(costs).map(ask));
    }

    /// The ask of the last agent that is needed, if each takes all that the first may.
    fn payment(&mut self, flow: &Flow, chore: usize) -> f64 {
        self.ask_all(flow, chore);
        let takers = flow.network.model.copies.of(chore).div_ceil(flow.network.cap_for(0, chore).max(1));
        self.ranked.clear();
        self.ranked.extend(self.asks.iter().filter(|&&ask| ask < f64::INFINITY));
        match takers.min(self.ranked.len() as u64) as usize {
            0 => 0.0,
            1 => self.ranked.iter().copied().fold(f64::INFINITY, f64::min),
            takers => *self.ranked.select_nth_unstable_by(takers - 1, f64::total_cmp).1,
        }
    }

    fn set(&mut self, flow: &mut Flow, agent: usize, chore: usize, copies: u64) -> Result<()> {
        let more = copies as i64 - flow.holding(agent, chore).copies as i64;
        if more == 0 {
            return Ok(());
        }
        self.enter(flow, agent, chore, more);
        flow.excess[chore] -= more;
        flow.hold(agent, chore, copies)
    }

    fn give_out(&mut self, flow: &mut Flow, chore: usize) -> Result<()> {
        self.ask_all(flow, chore);
        let (network, payment, entry) = (flow.network, flow.prices[chore], flow.network.entries_for(chore));
        let mut excess = network.model.copies.of(chore) as i64;
        self.tied.clear();
        let mut holders = flow.holders(chore).peekable();
        for (&agent, ask) in flow.candidates.of_chore(chore).0.iter().zip(&self.asks) {
            let (reduced_cost, holds) = (ask - payment, holders.next_if_eq(&agent).is_some());
            if holds {
                excess -= flow.holding(agent as usize, chore).copies as i64;
            }
            if reduced_cost.abs() <= NOISE * (payment.abs() + flow.prices[entry(agent as usize)].abs()) {
                self.tied.push(agent as usize);
            } else if reduced_cost < 0.0 || holds {
                self.changed.push((agent as usize, reduced_cost < 0.0));
            }
        }
        drop(holders);
        flow.excess[chore] = excess;
        for place in 0..self.changed.len() {
            let (agent, takes) = self.changed[place];
            self.set(
                flow,
                agent,
                chore,
                if takes { network.cap_for(agent, chore) } else { flow.holding(agent, chore).pinned },
            )?;
        }
        self.changed.clear();

        // Those that have room take what is left; or those that have copies give up what is too much.
        let (sign, mut tied) = (flow.excess[chore].signum(), core::mem::take(&mut self.tied));
        let room = |greedy: &Self, flow: &Flow, agent: usize| match sign {
            1 => {
                let rooms = network
                    .way(agent, chore)
                    .map(|it| network.limits(it)[1].saturating_sub(greedy.counts[it]));
                rooms.fold(flow.room(chore, entry(agent)), u64::min)
            }
            _ => flow.room(entry(agent), chore),
        };
        tied.retain(|&agent| sign != 0 && room(self, flow, agent) > 0);
        let rank = |agent: usize| {
            let count = self.counts[network.entry(agent, 0)];
            let is_ample = count >= network.rules.least(agent);
            (is_ample, self.levels[agent], count as f64 * self.per_weight[agent], self.luck[agent], agent)
        };
        let by_rank = |a: &usize, b: &usize| {
            let order = rank(*a).partial_cmp(&rank(*b)).unwrap_or(core::cmp::Ordering::Equal);
            if sign > 0 { order } else { order.reverse() }
        };
        let wanted = flow.excess[chore].unsigned_abs();
        if wanted < tied.len() as u64 {
            tied.select_nth_unstable_by(wanted as usize - 1, by_rank);
            tied.truncate(wanted as usize);
        }
        tied.sort_unstable_by(by_rank);
        for (place, &agent) in tied.iter().enumerate() {
            let share = flow.excess[chore].unsigned_abs().div_ceil((tied.len() - place) as u64);
            let more = sign * share.min(room(self, flow, agent)) as i64;
            self.set(flow, agent, chore, flow.holding(agent, chore).copies.wrapping_add_signed(more))?;
        }
        self.tied = tied;
        Ok(())
    }
}
