//! The slots of a [network](super::Network) on a sparse table: an agent has one only for a layer in which it can do something.

use super::{Costs, Sparsity};
use crate::halt::Result;
use crate::util::memory;
use alloc::vec::Vec;

pub(super) struct Slots {
    /// By agent. A slot's number is its place here.
    pub layers: Sparsity,
    /// For each slot, its agent and its layer.
    pub owners: Vec<[u32; 2]>,
    /// The allowed chores of each entry: first those of the agents, and then those of the slots.
    pub chores: Sparsity,
}

impl Slots {
    pub fn new(costs: &Costs, layer_of_chore: &[u32]) -> Result<Self> {
        let (agents, mut owners, mut own) = (costs.agents(), Vec::new(), Vec::new());
        let (mut entries, mut chores) = (Vec::new(), Vec::new());
        for agent in 0..agents as u32 {
            let (row, first) = (costs.of_agent(agent as usize), agents + owners.len());
            own.clear();
            let layers = row.chores().map(|chore| layer_of_chore[chore]);
            layers.filter(|&layer| layer > 0).try_for_each(|layer| memory::push(&mut own, layer))?;
            own.sort_unstable();
            own.dedup();
            own.iter().try_for_each(|&layer| memory::push(&mut owners, [agent, layer]))?;
            for chore in row.chores() {
                let slot = own.binary_search(&layer_of_chore[chore]);
                memory::push(&mut entries, slot.map_or(agent, |slot| (first + slot) as u32))?;
                memory::push(&mut chores, chore as u32)?;
            }
        }
        Ok(Self {
            layers: Sparsity::new(agents, &memory::collect(owners.iter().map(|it| it[0]))?, |at| {
                owners[at][1]
            })?
            .0,
            chores: Sparsity::new(agents + owners.len(), &entries, |at| chores[at])?.0,
            owners,
        })
    }
}
