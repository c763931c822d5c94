//! The loads that envy compares.
//!
//! An agent's *load* is its cost ÷ its weight, and its *trimmed load* leaves out one copy of its costliest chore. Divided by
//! the agent's rate, they are its *level* and *trimmed level*. Where every holder attains its chores' payments, a bundle costs
//! anybody at least what it is paid, so nobody envies an agent whose level is at least the own trimmed level.
//!
//! Rates say nothing about what a pinned copy or a history costs the others, so here a level counts only the copies that can move.

use super::limits::Limits;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::instance::{Model, Row};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, MARGIN, power_of_two};
use crate::util::{memory, sorted_indices};
use crate::{Envy, Number, Share};
use alloc::vec::Vec;

/// Each agent's load without its pins and its history, and its trimmed load with them, in the units of its type.
pub(super) struct Loads<'a> {
    pub model: &'a Model,
    pub allocation: &'a Allocation,
    /// The allocation without its pins.
    pub movable: &'a Allocation,
    /// One for each type, at which every holder attains the payments of its movable copies.
    pub rates: Option<&'a [Exact]>,
    pub movable_load: Vec<Exact>,
    pub trimmed: Vec<Exact>,
}

impl<'a> Loads<'a> {
    pub fn new(
        model: &'a Model,
        allocation: &'a Allocation,
        movable: &'a Allocation,
        rates: Option<&'a [Exact]>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let movable_load = memory::with_capacity(model.agents())?;
        let trimmed = memory::with_capacity(model.agents())?;
        let mut loads = Self { model, allocation, movable, rates, movable_load, trimmed };
        for agent in 0..model.agents() {
            let (row, bundle) = (loads.row(agent), allocation.bundle(agent));
            meter.poll(8)?;
            let (total, whole) = model.cost_with_history(row, agent, bundle, meter)?;
            let unpinned =
                if loads.has_pins(agent) { row.metered_total(movable.bundle(agent), meter)? } else { total };
            loads.movable_load.push(model.per_weight(agent, &unpinned));
            loads.trimmed.push(model.per_weight(agent, &(&whole.total - &whole.costliest)));
        }
        Ok(loads)
    }

    /// Freeing millions of numbers takes a while too.
    pub fn free(self, meter: &mut Meter) -> Result<()> {
        [self.movable_load, self.trimmed].into_iter().try_for_each(|loads| meter.poll(loads.len()))
    }

    /// That of the agent's type.
    pub fn row(&self, agent: usize) -> Row<'a> {
        self.model.costs.of_type(self.model.costs.type_of(agent))
    }

    pub fn has_pins(&self, agent: usize) -> bool {
        !self.model.pins_of(agent).is_empty()
    }

    pub fn can_all_move(&self, agent: usize) -> bool {
        !self.has_pins(agent) && self.model.history_of(agent).is_empty()
    }

    pub fn agents_of(&self, ty: usize) -> impl Iterator<Item = usize> + use<'a> {
        self.model.costs.agents_by_type.members(ty).iter().map(|&agent| agent as usize)
    }

    /// Of some agents, the one with the largest trimmed load, if that is not zero.
    pub fn worst_of(&self, agents: impl Iterator<Item = usize>) -> Option<usize> {
        let worst =
            agents.reduce(|best, next| if self.trimmed[next] > self.trimmed[best] { next } else { best });
        worst.filter(|&worst| !self.trimmed[worst].is_zero())
    }

    /// The same among the agents of a type that hold a copy which can move, or have a history.
    pub fn worst_giver(&self, ty: usize) -> Option<usize> {
        self.worst_of(self.agents_of(ty).filter(|&agent| self.unpinned(agent).next().is_some()))
    }

    /// The shares of an agent that can move, and its history: only pins excuse envy.
    pub fn unpinned(&self, agent: usize) -> impl Iterator<Item = &'a Share> + use<'a> {
        self.movable.bundle(agent).iter().chain(self.model.history_of(agent))
    }

    /// An agent's bundle and its history.
    pub fn shares(&self, agent: usize) -> impl Iterator<Item = &'a Share> + use<'a> {
        self.allocation.bundle(agent).iter().chain(self.model.history_of(agent))
    }

    /// The number of [those](Self::shares).
    pub fn size(&self, agent: usize) -> usize {
        self.allocation.bundle(agent).len() + self.model.history_of(agent).len()
    }

    pub fn level(&self, agent: usize, load: &Exact) -> Option<Exact> {
        self.rates.map(|rates| load / &rates[self.model.costs.type_of(agent)])
    }

    pub fn level_of(&self, agent: usize) -> Option<Exact> {
        self.level(agent, &self.movable_load[agent])
    }

    /// The agents in order. Of several with the same type, weight, quota, bundle, pins and history, who envy and are envied alike, it has one.
    pub fn by_level(&self, limits: &dyn Limits, meter: &mut Meter) -> Result<Vec<u32>> {
        let key = |agent| self.level_of(agent).map_or(0.0, |level| level.estimate().to_f64());
        let likeness = |a: usize, b: usize| {
            let marks = |it: usize| (self.model.costs.type_of(it), limits.contract(it));
            let by_shares = |first: &[Share], second: &[Share]| {
                let held = |it: &Share| (it.chore, it.copies);
                first.iter().map(held).cmp(second.iter().map(held))
            };
            let by_bundle = |plan: &Allocation| by_shares(plan.bundle(a), plan.bundle(b));
            (marks(a).cmp(&marks(b)).then_with(|| by_bundle(self.allocation)))
                .then_with(|| by_bundle(self.movable))
                .then_with(|| by_shares(self.model.history_of(a), self.model.history_of(b)))
                .then_with(|| self.model.weights.cmp(a, b))
        };
        let exact = |a: usize, b: usize| self.level_of(a).cmp(&self.level_of(b)).then_with(|| likeness(a, b));
        let mut agents = sorted_indices(self.model.agents(), &key, &exact, meter)?;
        meter.poll(agents.len())?;
        agents.dedup_by(|&mut next, &mut kept| likeness(next as usize, kept as usize).is_eq());
        Ok(agents)
    }

    /// Of agents that are sorted by level, those whom `worst` might envy.
    pub fn below<'b>(&self, by_level: &'b [u32], worst: usize) -> &'b [u32] {
        let reach = self.level(worst, &self.trimmed[worst]);
        &by_level
            [..by_level.partition_point(|&agent| reach.is_none() || self.level_of(agent as usize) < reach)]
    }

    /// Whether doubles show that the load of `other` is above `bound`, if each of its chores costs `cost`: an entry of
    /// the table, or one times the ratio of two more.
    #[inline]
    pub fn is_surely_above(&self, other: usize, bound: Estimate, cost: impl Fn(usize) -> f64) -> bool {
        // Each addition rounds once more, and the margin covers the rest.
        let error = MARGIN + self.size(other) as f64 * power_of_two(-52);
        let sum = || self.shares(other).fold(0.0, |sum, it| sum + cost(it.chore as usize) * it.copies as f64);
        let weights = &self.model.weights;
        self.model.costs.table.values.are_tame()
            && match weights.are_tame() {
                true => bound.to_f64() * MARGIN * weights.doubles()[other] * error < sum(),
                false => bound.surely_below(Estimate::new(sum() / error) / weights.estimate(other)),
            }
    }

    /// In the agent's own units. `load` is that of the envied agent, in those of the first one's type.
    pub fn envy(&self, agent: usize, envied: usize, load: &Exact) -> Envy {
        let own_units = |load| Number(self.model.costs.in_units_of(agent, load));
        let (own, other) = (own_units(&self.trimmed[agent]), own_units(load));
        Envy { agent: agent as u32, envied: envied as u32, own, other }
    }
}
