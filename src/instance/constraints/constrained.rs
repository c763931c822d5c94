//! A complete instance with constraints or cover, as the solvers and the judge see it.

use super::expansion::Expansion;
use super::stated::Stated;
use super::sum::{Constraint, Part};
use crate::halt;
use crate::instance::{Copies, Instance, Model, Rules};
use crate::limits::{Limit, MAX_CONSTRAINED_COPIES};
use crate::util::{NONE, memory};
use crate::{Result, Rule, RuleFault, Share};
use alloc::vec::Vec;

pub(crate) struct Constrained {
    /// Its copies are the most that may be assigned; or the least, of a chore that nobody can do.
    pub model: Model,
    pub least: Copies,
    pub wanted: Copies,
    pub rules: Rules,
    /// The caller's, and then the quotas and the groups. With cover alone there are none.
    pub constraints: Vec<Constraint>,
    /// By agent and chore, whether one copy alone passes a most that nothing could make up for. Empty without constraints.
    is_too_large: Vec<bool>,
}

impl Constrained {
    pub fn new(instance: &Instance, rules: &Rules, stated: &Stated) -> Result<Self> {
        let (wanted, chores, agents) = (instance.copies.clone(), 0..instance.chores, instance.agents as u128);
        let cover =
            |side: usize, chore: usize| stated.cover[side].get(chore).copied().unwrap_or(wanted.of(chore));
        if let Some(chore) =
            chores.clone().find(|&it| !(cover(0, it)..=cover(1, it)).contains(&wanted.of(it)))
        {
            let (least, most, copies) = (cover(0, chore), cover(1, chore), wanted.of(chore));
            return Err(RuleFault::OutsideCover { chore: chore as u32, copies, least, most }.into());
        }
        let copies = chores.clone().map(|it| u128::from(wanted.of(it))).sum();
        if stated.patterns.is_empty() { Limit::RuledCopies } else { Limit::ConstrainedCopies }
            .admit(copies)?;
        let least = Copies::new(memory::collect(chores.clone().map(|it| cover(0, it)))?);
        let most = chores.clone().map(|it| cover(1, it).min(MAX_CONSTRAINED_COPIES.max(wanted.of(it))));
        let mut model =
            Instance { copies: Copies::new(memory::collect(most)?), ..instance.clone() }.model()?;
        Limit::RuledPairs.admit(model.costs.pairs())?;
        let able = model.costs.first_types_where(|cost| cost != f64::INFINITY)?;
        let possible =
            |chore: usize| if able[chore] == NONE { least.of(chore) } else { model.copies.of(chore) };
        model.copies = Copies::new(memory::collect(chores.clone().map(possible))?);

        let mut constraints = Vec::new();
        if !stated.patterns.is_empty() {
            let size = |constraints: usize| agents * (agents + (chores.len() + constraints) as u128);
            Limit::ConstrainedEntries.admit(size(stated.patterns.len()))?;
            let as_wanted = Model { copies: wanted.clone(), ..model.clone() };
            let mut expansion = Expansion::new(&as_wanted, rules)?;
            (0..)
                .zip(stated.patterns.iter())
                .try_for_each(|(number, pattern)| expansion.add(number, pattern))?;
            expansion.add_flow_rules()?;
            constraints = expansion.constraints;
            Limit::ConstrainedEntries.admit(size(constraints.len()))?;
        }
        for Constraint { rule, parts, .. } in &constraints {
            if let (&Rule::Constraint(constraint, _), false) =
                (rule, Part::fit(parts, |it| model.copies.of(it)))
            {
                return Err(RuleFault::Overflow { constraint }.into());
            }
        }
        let mut is_too_large =
            memory::filled(if constraints.is_empty() { 0 } else { model.agents() * chores.len() }, false)?;
        for Constraint { parts, bounds, .. } in
            constraints.iter().filter(|it| it.parts.iter().all(|it| it.amount >= 0))
        {
            let largest = parts.iter().map(|it| it.amount).max().unwrap_or(0);
            for (agent, most) in
                (0..model.agents()).map(|it| (it, bounds.of(it)[1])).filter(|it| it.1 < largest)
            {
                let too_large = parts.iter().filter(|it| it.amount > most).flat_map(|it| it.chores.iter());
                too_large.for_each(|&chore| is_too_large[agent * chores.len() + chore as usize] = true);
            }
        }
        Ok(Self { model, least, wanted, rules: rules.clone(), constraints, is_too_large })
    }

    /// The model in which there are just the copies that some shares give out. Their chores are in range.
    pub fn as_assigned(&self, shares: &[Share]) -> halt::Result<Model> {
        let mut copies = memory::filled(self.model.chores(), 0u64)?;
        shares
            .iter()
            .for_each(|it| copies[it.chore as usize] = copies[it.chore as usize].saturating_add(it.copies));
        Ok(Model { copies: Copies::new(copies), ..self.model.clone() })
    }

    /// The most copies of a chore that an agent may hold, by its own cost and the caps.
    #[inline]
    pub fn cap(&self, agent: usize, chore: usize) -> u64 {
        let in_group = self.rules.group_of(chore).map_or(u64::MAX, |group| self.rules.group_cap(group));
        let cap = self.model.copies.of(chore).min(self.rules.copy_cap(chore)).min(in_group);
        if self.model.costs.of_agent(agent).is_forbidden(chore) { 0 } else { cap }
    }

    /// The same for whole copies under constraints. A part of a chore may fit where the whole does not.
    #[inline]
    pub fn whole_cap(&self, agent: usize, chore: usize) -> u64 {
        if self.is_too_large[agent * self.model.chores() + chore] { 0 } else { self.cap(agent, chore) }
    }

    /// Whether no bundle that keeps the caps has two copies of these chores. As a set they then count just as they would by copies.
    pub fn are_exclusive(&self, chores: &[u32]) -> bool {
        let day =
            |&chore: &u32| self.rules.group_of(chore as usize).filter(|&it| self.rules.group_cap(it) <= 1);
        match chores {
            [] => true,
            [only] if self.model.copies.of(*only as usize).min(self.rules.copy_cap(*only as usize)) <= 1 => {
                true
            }
            [first, ..] => day(first).is_some() && chores.iter().all(|it| day(it) == day(first)),
        }
    }
}
