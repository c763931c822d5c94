//! The envy beyond one chore, as a part of the objective. A chore that an agent cannot do counts at its holder's cost.
//!
//! *Colleagues* have the same bounds on every constraint. Their envy weighs most, for no rule excuses it.

use super::costs::{Costs, clamped};
use super::graph::classes;
use super::state::State;
use crate::halt::Result;
use crate::instance::Constrained;
use crate::meter::Meter;
use crate::number::{Estimate, power_of_two};
use crate::solve::tuning::annealing::{ANY_ENVY, OF_COLLEAGUES};
use crate::util::memory;
use alloc::vec::Vec;

/// Loads within this part of each other are taken for equal.
const NOISE: f64 = 1.0 - power_of_two(-36);

pub struct Envy<'a> {
    costs: &'a Costs,
    /// By chore and agent, in the agent's unit, and −1 if forbidden.
    columns: Vec<f64>,
    /// For each agent: its unit, 1 ÷ its weight, and the mean chores in a unit of its load.
    units: Vec<f64>,
    per_weight: Vec<f64>,
    per_load: Vec<f64>,
    class_of: Vec<u32>,
    /// Envious and envied agents whose envy weighs as much more again, for each time that they are listed.
    stressed: Vec<[usize; 2]>,
    /// By holder and agent: the load of the one at the costs of the other. And each agent's own, without its costliest chore.
    views: Vec<f64>,
    trimmed: Vec<f64>,
    /// The part of the views that is history, if there is any.
    past_views: Vec<f64>,
    /// For each agent, the envy that it has or draws, when that was last counted.
    pub involved: Vec<f64>,
    pub total: f64,
    /// The agents that the trail changes, and their views and trimmed loads before it.
    changed: Vec<usize>,
    saved: Vec<f64>,
}

impl<'a> Envy<'a> {
    pub fn new(problem: &Constrained, costs: &'a Costs, meter: &mut Meter) -> Result<Self> {
        let (model, agents) = (&problem.model, problem.model.agents());
        let per_weight = memory::collect(
            (0..agents).map(|it| clamped(model.weights.estimate(0) / model.weights.estimate(it))),
        )?;
        let cost =
            |at: usize| Some(costs.of(at % agents)[at / agents]).filter(|it| it.is_finite()).unwrap_or(-1.0);
        let mut envy = Self {
            costs,
            columns: meter.tabulate(agents * model.chores(), cost)?,
            units: memory::collect(
                costs.units.iter().map(|&unit: &Estimate| clamped(unit / costs.units[0])),
            )?,
            per_load: memory::collect(
                per_weight.iter().zip(&costs.means).map(|(per_weight, mean)| 1.0 / (per_weight * mean)),
            )?,
            per_weight,
            class_of: classes(problem, |bounds| bounds, meter)?,
            stressed: Vec::new(),
            views: meter.filled(agents * agents, 0.0)?,
            trimmed: memory::filled(agents, 0.0)?,
            involved: memory::filled(agents, 0.0)?,
            total: 0.0,
            changed: memory::with_capacity(agents)?,
            saved: Vec::new(),
            past_views: Vec::new(),
        };
        if let Some(history) = &model.history {
            for holder in 0..agents {
                meter.poll(agents * history.bundle(holder).len())?;
                for share in history.bundle(holder) {
                    let own =
                        history.cost(model.costs.of_agent(holder), share).estimate() / costs.units[holder];
                    envy.add_at(holder, share.chore, share.copies as f64, clamped(own));
                }
            }
            envy.past_views = meter.tabulate(envy.views.len(), |at| envy.views[at])?;
        }
        Ok(envy)
    }

    pub fn stress(&mut self, pair: [usize; 2]) -> Result<()> {
        memory::push(&mut self.stressed, pair)
    }

    /// Of a state without a trail.
    pub fn recount(&mut self, state: &mut State) {
        let agents = 0..state.agents();
        match &self.past_views[..] {
            [] => self.views.fill(0.0),
            past => self.views.copy_from_slice(past),
        }
        state.shares().for_each(|it| self.add(it.agent as usize, it.chore, it.copies as f64));
        agents.clone().for_each(|agent| self.trim(state, agent));
        agents.clone().for_each(|agent| self.involved[agent] = self.around(agent));
        self.total = self.involved.iter().sum::<f64>() / 2.0;
        state.work += (self.views.len() + state.shares().count() * agents.len() / 2) as u64;
    }

    #[inline]
    fn add(&mut self, holder: usize, chore: u32, copies: f64) {
        self.add_at(holder, chore, copies, self.columns[chore as usize * self.trimmed.len() + holder]);
    }

    /// A copy costs its holder so much.
    #[inline]
    fn add_at(&mut self, holder: usize, chore: u32, copies: f64, cost: f64) {
        let (agents, load) = (self.trimmed.len(), copies * self.per_weight[holder]);
        let column = &self.columns[chore as usize * agents..][..agents];
        let own = cost * self.units[holder];
        for ((view, &cost), unit) in
            self.views[holder * agents..][..agents].iter_mut().zip(column).zip(&self.units)
        {
            *view += load * if cost < 0.0 { own / unit } else { cost };
        }
    }

    fn trim(&mut self, state: &State, agent: usize) {
        let gained = state.trail.iter().filter(|it| it.agent as usize == agent).map(|it| it.chore);
        let held =
            state.bundles[agent].iter().copied().chain(gained).filter(|&it| state.pair(agent, it).held > 0);
        let (mut costliest, total) =
            (self.costs.past[agent][1], self.views[agent * self.trimmed.len() + agent]);
        held.for_each(|chore| costliest = self.costs.of(agent)[chore as usize].max(costliest));
        self.trimmed[agent] = total * NOISE - costliest * self.per_weight[agent];
    }

    /// In mean chores of the envious agent.
    #[inline]
    fn between(&self, agent: usize, holder: usize, view: f64) -> f64 {
        let excess = self.trimmed[agent] - view;
        if excess <= 0.0 {
            return 0.0;
        }
        let times = usize::from(self.class_of[agent] == self.class_of[holder])
            + self.stressed.iter().filter(|&&it| it == [agent, holder]).count();
        (ANY_ENVY + excess * self.per_load[agent]) * (OF_COLLEAGUES * times as f64).max(1.0)
    }

    fn around(&self, agent: usize) -> f64 {
        let agents = self.trimmed.len();
        let both = |other: usize| {
            self.between(other, agent, self.views[agent * agents + other])
                + self.between(agent, other, self.views[other * agents + agent])
        };
        (0..agents).map(both).sum()
    }

    /// The envy that the changed agents have or draw.
    fn of_changed(&self) -> f64 {
        let among = |&agent: &usize| {
            self.changed
                .iter()
                .map(|&it| self.between(agent, it, self.views[it * self.trimmed.len() + agent]))
                .sum::<f64>()
        };
        self.changed.iter().map(|agent| self.around(*agent) - among(agent)).sum()
    }

    /// Takes in the changes on the trail, if they add less than so much envy.
    pub fn accepts(&mut self, state: &mut State, most: f64) -> Result<bool> {
        self.changed.clear();
        for agent in state.trail.iter().map(|it| it.agent as usize) {
            if !self.changed.contains(&agent) {
                self.changed.push(agent);
            }
        }
        if self.changed.iter().map(|&it| self.involved[it]).sum::<f64>() <= -most {
            return Ok(false);
        }
        let (agents, before) = (self.trimmed.len(), self.of_changed());
        self.saved.clear();
        self.saved.try_reserve(self.changed.len() * (agents + 1))?;
        for &agent in &self.changed {
            self.saved.extend(self.views[agent * agents..][..agents].iter().chain([&self.trimmed[agent]]));
        }
        state.trail.iter().for_each(|it| self.add(it.agent as usize, it.chore, it.copies.into()));
        (0..self.changed.len()).for_each(|place| self.trim(state, self.changed[place]));
        state.work += (agents * (3 * self.changed.len() + state.trail.len() / 2)
            + self.changed.iter().map(|&it| state.bundles[it].len()).sum::<usize>())
            as u64;
        let after = self.of_changed();
        if after - before < most {
            self.total = (self.total + after - before).max(0.0);
            self.changed.iter().for_each(|&agent| self.involved[agent] = after);
            return Ok(true);
        }
        for (&agent, saved) in self.changed.iter().zip(self.saved.chunks(agents + 1)) {
            self.views[agent * agents..][..agents].copy_from_slice(&saved[..agents]);
            self.trimmed[agent] = saved[agents];
        }
        Ok(false)
    }
}
