//! The agents whose bundles a type may envy as they stand, with nothing converted.
//!
//! The type must be able to do the whole bundle. So in a sparse table, an agent is looked up by the first chore that it holds or has done.

use super::loads::Loads;
use crate::halt::Result;
use crate::meter::Meter;
use crate::util::{Partition, memory};
use alloc::borrow::Cow;
use alloc::vec::Vec;

pub(super) struct Enviable<'a> {
    loads: &'a Loads<'a>,
    by_level: Vec<u32>,
    /// In a sparse table: their ranks by first chore, and then those of the idle ones by type; and the rank of the first idle one.
    ranks: Option<(Partition, Option<u32>)>,
}

impl<'a> Enviable<'a> {
    pub fn new(loads: &'a Loads<'a>, by_level: Vec<u32>) -> Result<Self> {
        let costs = &loads.model.costs;
        let mut ranks = None;
        if costs.is_sparse() {
            let idle = |agent: u32| (costs.chores() + costs.type_of(agent as usize)) as u32;
            let key = |&agent: &u32| loads.shares(agent as usize).next().map_or(idle(agent), |it| it.chore);
            let keys = memory::collect(by_level.iter().map(key))?;
            let first_idle = keys.iter().position(|&key| key as usize >= costs.chores());
            ranks = Some((
                Partition::new(costs.chores() + costs.types(), &keys)?,
                first_idle.map(|it| it as u32),
            ));
        }
        Ok(Self { loads, by_level, ranks })
    }

    /// For the agent with the largest trimmed load in its type. Of the idle agents that can take nothing from that type, it may have only one.
    pub fn by(&self, worst: usize, meter: &mut Meter) -> Result<Cow<'_, [u32]>> {
        let (loads, costs) = (self.loads, &self.loads.model.costs);
        let below = loads.below(&self.by_level, worst);
        let Some((ranks, first_idle)) = self.ranks.as_ref().filter(|_| costs.is_sparse()) else {
            return Ok(below.into());
        };
        let holders = loads.row(worst).chores().flat_map(|chore| ranks.members(chore));
        let held = loads.agents_of(costs.type_of(worst)).flat_map(|agent| loads.unpinned(agent));
        let takers = held.filter(|_| first_idle.is_some()).flat_map(|it| costs.takers(it.chore as usize));
        let idle = takers.filter_map(|ty| ranks.members(costs.chores() + ty).first()).chain(first_idle);
        let mut found =
            memory::gather(holders.chain(idle).copied().filter(|&it| (it as usize) < below.len()))?;
        meter.poll(loads.row(worst).places().len() + found.len())?;
        found.sort_unstable();
        found.dedup();
        found.iter_mut().for_each(|rank| *rank = below[*rank as usize]);
        Ok(found.into())
    }
}
