//! Sets aside the copies that need no search: those that are pinned, and those that are free for someone.
//!
//! A free chore is paid nothing, so giving it to an agent for whom it is free keeps both wEF1 and fPO.

use super::costs::Costs;
use super::model::{Copies, Model};
use super::pins::PinnedCost;
use crate::Share;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Estimate, Exact, Values};
use crate::util::{Arc, NONE, Random, memory};
use alloc::vec::Vec;

pub(crate) struct Reduction {
    /// All the chores and their unpinned copies, with the agents renumbered.
    pub whole: Model,
    /// The same agents, and the chores that are left: each has a copy, an agent that can do it, and no zero
    /// cost unless it is held. Types that differed only in the other chores are one here.
    pub model: Model,
    /// The original index of each agent, unless they keep their order; and of each chore that is left, unless all are.
    agents: Option<Vec<u32>>,
    kept: Option<Vec<u32>>,
    /// Each agent's place before the agents were sorted by type, if that changed any.
    ranks: Option<Vec<u32>>,
    /// The free chores with their unpinned copies, if they have any.
    pub free: Vec<(u32, u64)>,
}

impl Reduction {
    /// Any seed but 0 shuffles the agents. The chores that are marked in `held` stay, even if they are free for someone.
    pub fn new(original: &Model, seed: u64, held: &[bool]) -> crate::Result<Self> {
        let mut whole =
            Model { copies: original.free_copies()?, pins: None, history: None, ..original.clone() };
        let agents = (seed != 0).then(|| shuffled(original.agents(), seed)).transpose()?;
        if let Some(agents) = &agents {
            whole.costs = Arc::new(original.costs.reordered(agents)?);
            whole.weights = Arc::new(original.weights.select(&[0], agents)?);
        }
        let (costs, copies, chores) = (&whole.costs, &whole.copies, 0..original.chores());
        let has_copies = |chore: usize| copies.of(chore) > 0;
        costs.require_possible(copies)?;
        let free_for = match costs.table.values.has_zero() {
            true => costs.first_types_where(|cost| cost == 0.0)?,
            false => Vec::new(),
        };
        let is_free = |chore: usize| {
            free_for.get(chore).is_some_and(|&ty| ty != NONE) && held.get(chore) != Some(&true)
        };
        let is_kept = |chore: usize| has_copies(chore) && !is_free(chore);
        if (free_for.is_empty() && copies.are_single()) || chores.clone().all(is_kept) {
            return Ok(Self {
                model: whole.clone(),
                whole,
                agents,
                kept: None,
                ranks: None,
                free: Vec::new(),
            });
        }

        let kept = memory::gather(chores.clone().filter(|&chore| is_kept(chore)).map(|chore| chore as u32))?;
        let free = chores.filter(|&chore| has_copies(chore) && is_free(chore));
        let free = memory::gather(free.map(|chore| (chore as u32, copies.of(chore))))?;
        let rows = memory::collect(costs.type_of_agent.iter().copied())?;
        let model = Model {
            costs: Arc::new(Costs::new(costs.select(0..costs.types(), &kept)?, rows)?),
            copies: Copies::new(memory::collect(kept.iter().map(|&chore| copies.of(chore as usize)))?),
            ..whole.clone()
        };
        Ok(Self { whole, model, agents, kept: Some(kept), ranks: None, free })
    }

    /// Numbers the agents type by type, as the market and the local search need them.
    pub fn sort_by_type(&mut self) -> Result<()> {
        if self.model.costs.type_of_agent.is_sorted() {
            return Ok(());
        }
        let order = memory::collect(self.model.costs.agents_by_type.all().iter().copied())?;
        self.agents = Some(memory::collect(order.iter().map(|&agent| self.original_agent(agent)))?);
        self.model.weights = Arc::new(self.model.weights.select(&[0], &order)?);
        self.model.costs = Arc::new(self.model.costs.sorted_by_type()?);
        self.whole.weights = self.model.weights.clone();
        self.whole.costs = match self.kept {
            Some(_) => Arc::new(self.whole.costs.reordered(&order)?),
            None => self.model.costs.clone(),
        };
        self.ranks = Some(order);
        Ok(())
    }

    /// Of agents that tie, the one with the lower rank comes first.
    pub fn rank(&self, agent: usize) -> u32 {
        self.ranks.as_ref().map_or(agent as u32, |ranks| ranks[agent])
    }

    #[inline]
    pub fn original_agent(&self, agent: u32) -> u32 {
        self.agents.as_ref().map_or(agent, |agents| agents[agent as usize])
    }

    #[inline]
    pub fn original_chore(&self, chore: u32) -> u32 {
        self.kept.as_ref().map_or(chore, |kept| kept[chore as usize])
    }

    /// An original chore's index here, if it is left.
    pub fn chore_of(&self, original: u32) -> Option<u32> {
        self.kept
            .as_ref()
            .map_or(Some(original), |kept| kept.binary_search(&original).ok().map(|it| it as u32))
    }

    /// A share of [`Self::model`] in the original indices.
    #[inline]
    pub fn original_share(&self, share: Share) -> Share {
        Share { agent: self.original_agent(share.agent), chore: self.original_chore(share.chore), ..share }
    }

    /// Each original agent's index here.
    pub fn places(&self) -> Result<Vec<u32>> {
        let mut places = memory::filled(self.model.agents(), 0)?;
        (0..places.len() as u32).for_each(|agent| places[self.original_agent(agent) as usize] = agent);
        Ok(places)
    }

    /// The rates of the original types, from those of the types here.
    pub fn original_rates(&self, original: &Model, rates: Vec<Exact>) -> Result<Vec<Exact>> {
        if self.kept.is_none() && self.agents.is_none() {
            return Ok(rates);
        }
        let (costs, places) = (&self.model.costs, self.places()?);
        memory::collect((0..original.types()).map(|ty| {
            let agent = places[original.costs.first_agent(ty) as usize] as usize;
            costs.in_units_of(agent, &rates[costs.type_of(agent)])
        }))
    }

    /// Estimates of the rates of the types here, from those of the original types.
    pub fn rates_from(&self, original: &Model, rates: &[Exact]) -> Result<Vec<Estimate>> {
        memory::collect((0..self.model.types()).map(|ty| {
            let agent = self.model.costs.first_agent(ty);
            let own = self.original_agent(agent) as usize;
            original.costs.in_units_of(own, &rates[original.costs.type_of(own)]).estimate()
                * self.per_scale(original, agent as usize)
        }))
    }

    /// About 1 ÷ the scale of an agent's row.
    pub fn per_scale(&self, original: &Model, agent: usize) -> Estimate {
        self.scale_entries(original, agent).map_or(Estimate::ONE, |[own, of_type]| {
            self.model.costs.table.values.estimate(of_type) / original.costs.table.values.estimate(own)
        })
    }

    /// The places of an agent's own cost and of its type's for one chore, whose ratio is the scale of its row.
    fn scale_entries(&self, original: &Model, agent: usize) -> Option<[usize; 2]> {
        let (costs, own) =
            (&self.model.costs, original.costs.of_agent(self.original_agent(agent as u32) as usize));
        let pivot = costs.pivot(costs.type_of(agent))?;
        Some([
            own.index(self.original_chore(pivot as u32) as usize),
            costs.of_type(costs.type_of(agent)).index(pivot),
        ])
    }

    /// For each agent here; empty without pins or a history.
    pub fn pinned_costs(&self, original: &Model, meter: &mut Meter) -> Result<Vec<PinnedCost>> {
        if original.pins.is_none() && original.history.is_none() {
            return Ok(Vec::new());
        }
        let mut pinned = meter.tabulate(original.agents(), |_| PinnedCost::ZERO)?;
        for (agent, pinned) in pinned.iter_mut().enumerate() {
            let own = self.original_agent(agent as u32) as usize;
            let (row, bundle) = (original.costs.of_agent(own), original.pins_of(own));
            let cost = original.cost_with_history(row, own, bundle, meter)?.1;
            if cost.total.is_zero() {
                continue;
            }
            let per_scale = self.scale_entries(original, agent).map_or(Exact::ONE, |[own, of_type]| {
                (&self.model.costs.table.values.exact(of_type) / &original.costs.table.values.exact(own))
                    .reduced()
            });
            *pinned = PinnedCost { total: &cost.total * &per_scale, costliest: &cost.costliest * &per_scale };
        }
        Ok(pinned)
    }

    /// The model with each weight divided by the scale of its agent's row, so that loads in the units of the types
    /// are the real ones. They are rounded, and so serve for guesses only.
    pub fn by_speed(&self, original: &Model, meter: &mut Meter) -> Result<Model> {
        let weight = |agent: usize| self.model.weights.estimate(agent) * self.per_scale(original, agent);
        let weights = Values::from_estimates(&meter.tabulate(original.agents(), weight)?)?;
        meter.poll(original.agents())?;
        Ok(Model { weights: Arc::new(weights), ..self.model.clone() })
    }
}

fn shuffled(len: usize, seed: u64) -> Result<Vec<u32>> {
    let (mut order, mut random) = (memory::collect(0..len as u32)?, Random(Random(seed).word()));
    (1..len).for_each(|last| order.swap(last, (random.word() % (last as u64 + 1)) as usize));
    Ok(order)
}
