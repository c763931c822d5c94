//! How much envy there is in a flow, and who has it or draws it.
//!
//! The search's exchanges are guided by a weighted sum of the two [kinds](super::score) of envy,
//! which changes only for the agents in an exchange. So the sum takes a chain for granted
//! where the quotas leave room for one, at a lower weight; the [`Score`] looks for the chains.
//!
//! In a large sparse table, only *neighbours* count: agents of whom one can do a chore that the other holds.

use super::appraisal::{Appraisal, Envious, NEAR};
use super::score::{Score, Sought};
use crate::halt::Result;
use crate::instance::listed;
use crate::meter::Meter;
use crate::solve::flow::{Flow, Matrix};
use crate::solve::tuning::flow::{CHAIN_WEIGHT, CHAIN_WORK, ROW_COST};
use crate::util::{Random, memory};
use alloc::vec::Vec;

#[derive(Clone, Copy)]
struct Pair {
    agents: [u32; 2],
    /// Its justified envy is no more than this says.
    score: Score,
    /// Whether a transfer or a swap is known to pass work.
    is_direct: bool,
}

/// A running sum that is exactly zero whenever it has no terms.
#[derive(Clone, Copy, Default)]
struct Sum {
    amount: f64,
    terms: i64,
}

impl Sum {
    /// An amount of 0 is no term.
    fn add(&mut self, amount: f64, terms: i64) {
        if amount > 0.0 {
            self.terms += terms;
            self.amount = if self.terms == 0 {
                0.0
            } else {
                (self.amount + terms as f64 * amount).max(f64::MIN_POSITIVE)
            };
        }
    }
}

pub struct Envy<'a> {
    appraisal: Appraisal<'a>,
    /// What is in the guiding sum. A change needs [`Self::recount`].
    pub sought: Sought,
    /// For each agent: its part of the guiding sum as the envious one and as the envied, and its justified envy.
    has: Vec<Sum>,
    draws: Vec<Sum>,
    justified: Vec<Sum>,
    /// The guiding sum, and the two parts of the score without regard to chains.
    totals: [Sum; 3],
    /// Unless the flow has changed since.
    score: Option<Score>,
    /// What one bundle would cost each agent.
    views: Vec<f64>,
    /// Of the agents in an exchange: the envy before it, and after.
    pairs: [Vec<Pair>; 2],
    agents: Vec<usize>,
}

impl<'a> Envy<'a> {
    /// It needs [`Self::recount`]. The matrix has the real costs, which a flow's own may not.
    pub fn new(matrix: &'a Matrix<'a>, meter: &mut Meter) -> Result<Self> {
        let sums = || memory::filled(matrix.network.agents(), Sum::default());
        Ok(Self {
            appraisal: Appraisal::new(matrix, meter)?,
            sought: Sought::Both,
            has: sums()?,
            draws: sums()?,
            justified: sums()?,
            totals: [Sum::default(); 3],
            score: None,
            views: memory::filled(matrix.network.agents(), 0.0)?,
            pairs: [Vec::new(), Vec::new()],
            agents: Vec::new(),
        })
    }

    /// It needs [`Self::recount`].
    pub fn set_margin(&mut self, margin: f64) {
        self.appraisal.margin = margin;
    }

    pub fn per_mean(&self) -> &[f64] {
        &self.appraisal.per_mean
    }

    pub fn capacities(&self) -> &[u64] {
        &self.appraisal.capacities
    }

    /// The guiding sum, and the pairs in it.
    pub fn guide(&self) -> [f64; 2] {
        [self.totals[0].amount, self.totals[0].terms as f64]
    }

    /// Without regard to chains, so the justified envy is an upper bound.
    pub fn rough_score(&self) -> Score {
        Score { justified: self.totals[1].amount, feasible: self.totals[2].amount }
    }

    /// Where too many agents may have justified envy to follow all their chains, it stays rough.
    pub fn score(&mut self, flow: &Flow, meter: &mut Meter) -> Result<Score> {
        if let Some(score) = self.score {
            return Ok(score);
        }
        let mut score = self.rough_score();
        let (network, suspects) = (flow.network, self.justified.iter().filter(|it| it.terms > 0).count());
        let work = suspects.saturating_sub(1).saturating_mul(network.model.costs.entries());
        if self.appraisal.follows_chains && work <= CHAIN_WORK {
            score.justified = 0.0;
            for agent in 0..network.agents() {
                if self.justified[agent].terms > 0 {
                    score.justified += self.justified_envy_of(flow, agent, meter)?;
                }
            }
        }
        Ok(*self.score.insert(score))
    }

    fn justified_envy_of(&mut self, flow: &Flow, agent: usize, meter: &mut Meter) -> Result<f64> {
        let (products, mut total) = (self.appraisal.products(flow, agent, meter)?, 0.0);
        for (envied, &product) in products.iter().enumerate() {
            if let Some(envy) = self.envy(flow, [agent, envied], meter)?
                && (product > 0.0 || self.appraisal.has_swap(flow, &envy))
            {
                total += self.appraisal.amount(&envy, product);
            }
        }
        Ok(total)
    }

    /// The envy that an agent has, and that it draws.
    pub fn of(&self, agent: usize) -> [f64; 2] {
        [self.has[agent].amount, self.draws[agent].amount]
    }

    /// An agent, by the envy that it has or draws; and whether it was for the former.
    pub fn pick(&self, random: &mut Random) -> Option<(usize, bool)> {
        let amounts = || {
            (0..2 * self.has.len())
                .map(|place| (place, self.of(place / 2)[place % 2]))
                .filter(|it| it.1 > 0.0)
        };
        let mut left = random.unit() * amounts().map(|it| it.1).sum::<f64>();
        let is_hit = |&(_, amount): &(usize, f64)| {
            left -= amount;
            left < 0.0
        };
        let (place, _) = amounts().find(is_hit).or(amounts().next_back())?;
        Some((place / 2, place % 2 == 0))
    }

    pub fn recount(&mut self, flow: &Flow, meter: &mut Meter) -> Result<()> {
        self.agents = memory::collect(0..self.has.len())?;
        self.count_anew(flow, &[], meter)
    }

    /// The same, if nothing but the flow has changed since. That is quicker where few bundles have.
    pub fn refresh(&mut self, flow: &Flow, meter: &mut Meter) -> Result<()> {
        let agents = 0..self.has.len();
        meter.spend(4 * agents.len())?;
        self.agents =
            memory::gather(agents.clone().filter(|&agent| self.appraisal.has_changed(flow, agent)))?;
        let envious = memory::gather(
            agents.clone().filter(|&it| self.has[it].terms > 0 || self.agents.binary_search(&it).is_ok()),
        )?;
        if self.agents.len() + ROW_COST * envious.len() < agents.len() {
            self.count_anew(flow, &envious, meter)
        } else {
            self.recount(flow, meter)
        }
    }

    /// All envy is towards the listed agents, whose bundles may have changed, or else that of the `envious` ones.
    fn count_anew(&mut self, flow: &Flow, envious: &[usize], meter: &mut Meter) -> Result<()> {
        self.agents.iter().for_each(|&agent| self.appraisal.update(flow, agent));
        [&mut self.has, &mut self.draws, &mut self.justified]
            .into_iter()
            .for_each(|sums| sums.fill(Sum::default()));
        (self.totals, self.score) = ([Sum::default(); 3], None);
        for place in 0..self.agents.len() + envious.len() {
            self.pairs[0].clear();
            match place.checked_sub(self.agents.len()) {
                None => self.list_towards(flow, self.agents[place], 0, meter)?,
                Some(place) => self.list_of(flow, envious[place], 0, meter)?,
            }
            self.enter(0, 1);
        }
        Ok(())
    }

    /// Sends copies around a cycle if that lowers the envy, or regardless. Returns whether it did.
    pub fn try_send(
        &mut self,
        flow: &mut Flow,
        cycle: &[u32],
        copies: u64,
        is_forced: bool,
        meter: &mut Meter,
    ) -> Result<bool> {
        self.agents.clear();
        for agent in flow.steps(cycle).flat_map(|step| [step.from as usize, step.to as usize]) {
            if !self.agents.contains(&agent) {
                memory::push(&mut self.agents, agent)?;
            }
        }
        // This counts some pairs twice, and so spares most exchanges the second look.
        let most = self.agents.iter().flat_map(|&agent| self.of(agent)).sum::<f64>();
        if most == 0.0 && !is_forced {
            return Ok(false);
        }
        self.send(flow, cycle, copies as i64)?;
        let after = self.list(flow, 1, if is_forced { f64::INFINITY } else { most }, meter)?;
        self.send(flow, cycle, -(copies as i64))?;
        if after >= most && !is_forced {
            return Ok(false);
        }
        if after >= self.list(flow, 0, f64::INFINITY, meter)? * (1.0 - NEAR) && !is_forced {
            return Ok(false);
        }
        self.send(flow, cycle, copies as i64)?;
        self.enter(0, -1);
        self.enter(1, 1);
        Ok(true)
    }

    fn send(&mut self, flow: &mut Flow, cycle: &[u32], copies: i64) -> Result<()> {
        flow.send(cycle, copies)?;
        (0..self.agents.len()).for_each(|place| self.appraisal.update(flow, self.agents[place]));
        Ok(())
    }

    fn weighted(&self, pair: &Pair) -> f64 {
        let weight = if pair.is_direct { 1.0 } else { CHAIN_WEIGHT };
        self.sought.rank(Score { justified: pair.score.justified * weight, ..pair.score })[0]
    }

    fn enter(&mut self, side: usize, sign: i64) {
        self.score = None;
        for pair in &self.pairs[side] {
            let (weighted, [agent, envied]) = (self.weighted(pair), pair.agents.map(|agent| agent as usize));
            for (total, amount) in
                self.totals.iter_mut().zip([weighted, pair.score.justified, pair.score.feasible])
            {
                total.add(amount, sign);
            }
            self.has[agent].add(weighted, sign);
            self.draws[envied].add(weighted, sign);
            self.justified[agent].add(pair.score.justified, sign);
        }
    }

    /// Lists the envy that the agents of an exchange have or draw, and returns its part of the guiding sum. It may stop
    /// once that is `enough`.
    fn list(&mut self, flow: &Flow, side: usize, enough: f64, meter: &mut Meter) -> Result<f64> {
        self.pairs[side].clear();
        let (count, mut weighted) = (self.agents.len(), 0.0);
        for place in 0..2 * count {
            let (agent, listed) = (self.agents[place % count], self.pairs[side].len());
            match place < count {
                true => self.list_towards(flow, agent, side, meter)?,
                false => self.list_of(flow, agent, side, meter)?,
            }
            weighted += self.pairs[side][listed..].iter().map(|pair| self.weighted(pair)).sum::<f64>();
            if weighted >= enough {
                break;
            }
        }
        Ok(weighted)
    }

    fn list_towards(&mut self, flow: &Flow, envied: usize, side: usize, meter: &mut Meter) -> Result<()> {
        if flow.network.model.costs.is_sparse() {
            let others = self.others(flow, envied, meter)?;
            for agent in listed(others.as_deref(), self.views.len()) {
                if let Some(envy) = self.envy(flow, [agent, envied], meter)? {
                    self.note(flow, [agent, envied], &envy, side, meter)?;
                }
            }
            return Ok(());
        }
        match self.appraisal.past.views_of(envied) {
            [] => self.views.fill(0.0),
            past => self.views.copy_from_slice(past),
        }
        for holding in flow.bundle(envied) {
            meter.spend(self.views.len() / 2)?;
            let (column, copies) =
                (self.appraisal.matrix.column(holding.chore as usize), holding.copies as f64);
            for (view, &cost) in self.views.iter_mut().zip(column) {
                *view += copies * if cost < f64::INFINITY { cost } else { 0.0 };
            }
        }
        meter.spend(self.views.len())?;
        for agent in 0..self.views.len() {
            if self.appraisal.may_envy([agent, envied], self.views[agent])
                && let Some(envy) = self.appraisal.envy(flow, [agent, envied], self.views[agent], meter)?
            {
                self.note(flow, [agent, envied], &envy, side, meter)?;
            }
        }
        Ok(())
    }

    /// Towards those that are not in the exchange.
    fn list_of(&mut self, flow: &Flow, agent: usize, side: usize, meter: &mut Meter) -> Result<()> {
        if self.appraisal.trimmed[agent] <= 0.0 {
            return Ok(());
        }
        let others = self.others(flow, agent, meter)?;
        for envied in listed(others.as_deref(), self.views.len()) {
            if let Some(envy) = self.envy(flow, [agent, envied], meter)?
                && !self.agents.contains(&envied)
            {
                self.note(flow, [agent, envied], &envy, side, meter)?;
            }
        }
        Ok(())
    }

    /// An agent's neighbours, unless everybody counts.
    fn others(&self, flow: &Flow, agent: usize, meter: &mut Meter) -> Result<Option<Vec<u32>>> {
        if self.appraisal.follows_chains {
            return Ok(None);
        }
        let costs = &flow.network.model.costs;
        let takers =
            flow.bundle(agent).iter().flat_map(|it| costs.takers(it.chore as usize)).map(|it| it as u32);
        let mut others =
            memory::gather(takers.chain(costs.of_agent(agent).chores().flat_map(|it| flow.holders(it))))?;
        meter.spend(4 * others.len())?;
        others.sort_unstable();
        others.dedup();
        Ok(Some(others))
    }

    #[inline]
    fn envy(&mut self, flow: &Flow, agents: [usize; 2], meter: &mut Meter) -> Result<Option<Envious>> {
        let (row, bundle) = (self.appraisal.matrix.costs_of(agents[0]), flow.bundle(agents[1]));
        meter.spend(2 + bundle.len())?;
        let past = self.appraisal.past.view(self.appraisal.matrix, agents);
        let allowed = bundle.iter().fold(past, |view, holding| {
            let cost = row(holding.chore as usize);
            view + holding.copies as f64 * if cost < f64::INFINITY { cost } else { 0.0 }
        });
        if self.appraisal.may_envy(agents, allowed) {
            self.appraisal.envy(flow, agents, allowed, meter)
        } else {
            Ok(None)
        }
    }

    fn note(
        &mut self,
        flow: &Flow,
        agents: [usize; 2],
        envy: &Envious,
        side: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        meter.poll(flow.bundle(agents[0]).len())?;
        let (appraisal, may_have_chain) = (&self.appraisal, self.appraisal.may_have_chain(flow, envy));
        let product = if may_have_chain { appraisal.direct_product(flow, envy) } else { 0.0 };
        let is_direct = product > 0.0 || appraisal.has_swap(flow, envy);
        let score = Score {
            justified: if is_direct || may_have_chain { appraisal.amount(envy, product) } else { 0.0 },
            feasible: if appraisal.is_unexcused(flow, envy) { appraisal.amount(envy, 0.0) } else { 0.0 },
        };
        memory::push(
            &mut self.pairs[side],
            Pair { agents: agents.map(|agent| agent as u32), score, is_direct },
        )
    }
}
