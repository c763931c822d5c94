//! The rules as a network, through which the copies flow: chore → slot → agent → sink.
//!
//! | word | meaning |
//! | --- | --- |
//! | layer | the chores of a group whose cap can bind; layer 0 has all the other chores |
//! | entry | the node by which an agent takes the chores of a layer: a *slot*, or for layer 0 the agent itself |
//! | parent | where an entry's copies go on to: a slot's agent, or an agent's sink |
//!
//! Nodes are numbered: the chores, the agents, the slots and the sink.

use super::slots::Slots;
use super::{Model, Rules};
use crate::limits::Limit;
use crate::util::{Arc, Partition, memory};
use crate::{Result, Share};
use alloc::vec::Vec;

pub(crate) struct Network {
    /// Each agent is a type of its own, for rules can force different rates on equal rows.
    pub model: Model,
    /// The same, with its agents in types.
    pub typed: Model,
    pub rules: Rules,
    pub total_copies: u64,
    /// The most copies of each chore that its own cap, its group's and its copies let an agent hold.
    caps: Vec<u64>,
    layer_of_chore: Vec<u32>,
    chores_by_layer: Partition,
    cap_of_layer: Vec<u64>,
    /// Without them every agent has a slot in each layer, and they are numbered layer by layer.
    slots: Option<Slots>,
    agents: usize,
    sink: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum Node {
    Chore(usize),
    Entry { agent: usize, layer: usize },
    Sink,
}

impl Network {
    pub fn new(model: &Model, rules: &Rules) -> Result<Self> {
        Limit::RuledPairs.admit(model.costs.pairs())?;
        Limit::RuledCopies.admit(model.total_copies())?;
        Ok(Self::within_limits(model, rules)?)
    }

    /// Rules that no allocation can break leave the instance to the solvers that have more to promise.
    pub fn if_binding(model: &Model, rules: &Rules) -> Result<Option<Self>> {
        rules.can_bind(model)?.then(|| Self::new(model, rules)).transpose()
    }

    pub fn within_limits(model: &Model, rules: &Rules) -> crate::halt::Result<Self> {
        let (agents, chores) = (model.agents(), 0..model.chores());
        let group_cap = |chore| rules.group_of(chore).map_or(u64::MAX, |group| rules.group_cap(group));
        let cap = |chore| model.copies.of(chore).min(rules.copy_cap(chore)).min(group_cap(chore));
        let caps = memory::collect(chores.clone().map(cap))?;

        let (mut reach, mut cap_of_layer) = (memory::filled(rules.groups(), 0)?, memory::filled(1, 0)?);
        chores
            .clone()
            .for_each(|chore| rules.group_of(chore).into_iter().for_each(|it| reach[it] += caps[chore]));
        let mut layer_of_group = memory::filled(rules.groups(), 0)?;
        for group in (0..rules.groups()).filter(|&group| rules.group_cap(group) < reach[group]) {
            layer_of_group[group] = cap_of_layer.len() as u32;
            memory::push(&mut cap_of_layer, rules.group_cap(group))?;
        }
        let layer = |chore| rules.group_of(chore).map_or(0, |group| layer_of_group[group]);
        let layer_of_chore = memory::collect(chores.clone().map(layer))?;
        let slots = model.costs.is_sparse().then(|| Slots::new(&model.costs, &layer_of_chore)).transpose()?;
        Ok(Self {
            model: Model { costs: Arc::new(model.costs.apart()?), ..model.clone() },
            typed: model.clone(),
            rules: rules.clone(),
            total_copies: model.total_copies() as u64,
            caps,
            chores_by_layer: Partition::new(cap_of_layer.len(), &layer_of_chore)?,
            layer_of_chore,
            sink: chores.len()
                + slots.as_ref().map_or(cap_of_layer.len() * agents, |it| agents + it.owners.len()),
            slots,
            cap_of_layer,
            agents,
        })
    }

    #[inline]
    pub fn agents(&self) -> usize {
        self.agents
    }

    #[inline]
    pub fn chores(&self) -> usize {
        self.caps.len()
    }

    /// Whether there is a pin, a history or a forbidden pair.
    #[inline]
    pub fn is_restricted(&self) -> bool {
        self.model.pins.is_some()
            || self.model.history.is_some()
            || self.model.costs.table.values.has_infinite()
    }

    #[inline]
    pub fn layers(&self) -> usize {
        self.cap_of_layer.len()
    }

    #[inline]
    pub fn sink(&self) -> usize {
        self.sink
    }

    #[inline]
    pub fn nodes(&self) -> usize {
        self.sink + 1
    }

    #[inline]
    pub fn node(&self, node: usize) -> Node {
        match node.checked_sub(self.chores()) {
            None => Node::Chore(node),
            Some(_) if node == self.sink => Node::Sink,
            Some(agent) if agent < self.agents => Node::Entry { agent, layer: 0 },
            Some(place) => {
                let (place, agents) = (place as u32, self.agents as u32);
                let [agent, layer] = match &self.slots {
                    Some(slots) => slots.owners[(place - agents) as usize],
                    None => [place % agents, place / agents],
                };
                Node::Entry { agent: agent as usize, layer: layer as usize }
            }
        }
    }

    #[inline]
    pub fn first_slot(&self) -> usize {
        self.chores() + self.agents
    }

    /// The agent itself stands in for a slot that it does not have.
    #[inline]
    pub fn entry(&self, agent: usize, layer: usize) -> usize {
        match self.slots.as_ref().filter(|_| layer > 0) {
            Some(slots) => Some(self.first_slot() + slots.layers.place(agent, layer))
                .filter(|&slot| slot < self.sink)
                .unwrap_or(self.chores() + agent),
            None => self.chores() + layer * self.agents + agent,
        }
    }

    /// The entry by which an agent takes a chore.
    #[inline]
    pub fn entry_for(&self, agent: usize, chore: usize) -> usize {
        self.entry(agent, self.layer_of(chore))
    }

    /// The same for many agents.
    #[inline]
    pub fn entries_for(&self, chore: usize) -> impl Fn(usize) -> usize + Copy {
        let (layer, is_listed) = (self.layer_of(chore), self.slots.is_some());
        let first = self.chores() + layer * self.agents;
        move |agent| if is_listed { self.entry(agent, layer) } else { first + agent }
    }

    /// An agent and then its slots, each with its layer.
    #[inline]
    pub fn entries_of(&self, agent: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let layers = self.slots.as_ref().map(|it| it.layers.indices(agent));
        let slots = self.children(Node::Entry { agent, layer: 0 }).enumerate();
        let slots = slots.map(move |(at, slot)| (slot, layers.map_or(at + 1, |it| it[at] as usize)));
        [(self.entry(agent, 0), 0)].into_iter().chain(slots)
    }

    /// The entries through which an agent's copies of a chore pass, from the chore on.
    #[inline]
    pub fn way(&self, agent: usize, chore: usize) -> impl Iterator<Item = usize> + use<> {
        let slot = Some(self.entry_for(agent, chore)).filter(|&entry| entry >= self.first_slot());
        slot.into_iter().chain([self.entry(agent, 0)])
    }

    /// Of an entry.
    #[inline]
    pub fn agent_at(&self, entry: usize) -> usize {
        match self.slots.as_ref().zip(entry.checked_sub(self.first_slot())) {
            Some((slots, slot)) => slots.owners[slot][0] as usize,
            None => ((entry - self.chores()) as u32 % self.agents as u32) as usize,
        }
    }

    #[inline]
    pub fn parent(&self, entry: usize) -> usize {
        match self.node(entry) {
            Node::Entry { agent, layer: 1.. } => self.entry(agent, 0),
            _ => self.sink,
        }
    }

    /// The entries whose parent a node is.
    #[inline]
    pub fn children(&self, node: Node) -> impl Iterator<Item = usize> + Clone + use<> {
        let (first, count, step) = match node {
            Node::Sink => (self.chores(), self.agents, 1),
            Node::Entry { agent, layer: 0 } => match self.slots.as_ref().map(|it| it.layers.places(agent)) {
                Some(own) => (self.first_slot() + own.start, own.len(), 1),
                None => (self.first_slot() + agent, self.layers() - 1, self.agents),
            },
            _ => (0, 0, 1),
        };
        (0..count).map(move |child| first + child * step)
    }

    /// The least and the most copies that may pass through an entry. Neither is far above all that there are.
    #[inline]
    pub fn limits(&self, entry: usize) -> [u64; 2] {
        match self.node(entry) {
            Node::Entry { agent, layer: layer @ 1.. } => {
                [0, self.rules.for_agent(agent, self.cap_of_layer[layer])]
            }
            _ => self.quota(entry - self.chores()),
        }
    }

    #[inline]
    pub fn quota(&self, agent: usize) -> [u64; 2] {
        [self.rules.least(agent), self.rules.most(agent)].map(|it| it.min(self.total_copies + 1))
    }

    #[inline]
    pub fn cap(&self, chore: usize) -> u64 {
        self.caps[chore]
    }

    /// The same where agents may be merged.
    #[inline]
    pub fn cap_for(&self, agent: usize, chore: usize) -> u64 {
        match self.rules.are_merged() {
            true => self.rules.for_agent(agent, self.caps[chore]).min(self.model.copies.of(chore)),
            false => self.caps[chore],
        }
    }

    #[inline]
    pub fn layer_of(&self, chore: usize) -> usize {
        self.layer_of_chore[chore] as usize
    }

    #[inline]
    pub fn chores_in(&self, layer: usize) -> &[u32] {
        self.chores_by_layer.members(layer)
    }

    /// They include all that an entry of that layer may take.
    #[inline]
    pub fn chores_at(&self, entry: usize, layer: usize) -> &[u32] {
        self.slots
            .as_ref()
            .map_or_else(|| self.chores_in(layer), |it| it.chores.indices(entry - self.chores()))
    }

    /// For each node, the copies of some shares that pass through it, if it is an entry. They stop at `u64::MAX`.
    pub fn passing(&self, shares: impl Iterator<Item = Share>) -> crate::halt::Result<Vec<u64>> {
        let mut counts = memory::filled(self.nodes(), 0u64)?;
        for share in shares {
            for entry in self.way(share.agent as usize, share.chore as usize) {
                counts[entry] = counts[entry].saturating_add(share.copies);
            }
        }
        Ok(counts)
    }
}
