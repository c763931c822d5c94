//! Sets aside the chores that need no search: those without copies, and those that are free for someone.
//!
//! A free chore is paid nothing, so giving it to an agent for whom it is free keeps both wEF1 and fPO.

use super::{Copies, Costs, Model};
use crate::number::Exact;
use crate::util::{NONE, memory};
use crate::{Error, Result};
use alloc::sync::Arc;
use alloc::vec::Vec;

pub(crate) struct Reduction {
    /// The same agents, and the chores that are left: each has a copy, an agent that can do it, and no zero
    /// cost. Types that differed only in the other chores are one here.
    pub model: Model,
    /// The original index of each chore that is left, unless all are.
    kept: Option<Vec<u32>>,
    /// The free chores that have copies.
    pub free: Vec<u32>,
}

impl Reduction {
    pub fn new(original: &Model) -> Result<Self> {
        let (costs, chores) = (&original.costs, 0..original.chores());
        let has_copies = |chore: usize| original.copies.of(chore) > 0;
        if costs.table.values.has_infinite() {
            let able = costs.first_types_where(|cost| cost != f64::INFINITY)?;
            if let Some(chore) = chores.clone().find(|&chore| able[chore] == NONE && has_copies(chore)) {
                return Err(Error::ImpossibleChore { chore: chore as u32 });
            }
        }
        let free_for = match costs.table.values.has_zero() {
            true => costs.first_types_where(|cost| cost == 0.0)?,
            false => Vec::new(),
        };
        let is_free = |chore: usize| free_for.get(chore).is_some_and(|&kind| kind != NONE);
        let is_kept = |chore: usize| has_copies(chore) && !is_free(chore);
        if (free_for.is_empty() && original.copies.are_single()) || chores.clone().all(is_kept) {
            return Ok(Self { model: original.clone(), kept: None, free: Vec::new() });
        }

        let those = |wanted: &dyn Fn(usize) -> bool| {
            memory::gather(chores.clone().filter(|&chore| wanted(chore)).map(|chore| chore as u32))
        };
        let (kept, free) = (those(&is_kept)?, those(&|chore| has_copies(chore) && is_free(chore))?);
        let rows = memory::collect(costs.type_of_agent.iter().copied())?;
        let model = Model {
            costs: Arc::new(Costs::new(costs.select(0..costs.types(), &kept)?, rows)?),
            weights: original.weights.clone(),
            copies: Copies::new(memory::collect(
                kept.iter().map(|&chore| original.copies.of(chore as usize)),
            )?),
        };
        Ok(Self { model, kept: Some(kept), free })
    }

    #[inline]
    pub fn original_chore(&self, chore: u32) -> u32 {
        self.kept.as_ref().map_or(chore, |kept| kept[chore as usize])
    }

    /// The rates of the original types, from those of the types here.
    pub fn original_rates(&self, original: &Model, rates: Vec<Exact>) -> Result<Vec<Exact>> {
        if self.kept.is_none() {
            return Ok(rates);
        }
        let costs = &self.model.costs;
        memory::collect((0..original.types()).map(|kind| {
            let agent = original.costs.first_agent(kind) as usize;
            costs.in_units_of(agent, &rates[costs.type_of(agent)])
        }))
    }
}
