//! The ways in which an allocation can change without breaking a rule.
//!
//! An arc leads the way that a copy would go. One from a chore to an entry costs what the agent would pay for the chore,
//! one back saves as much, and all others are free.

use crate::Share;
use crate::allocation::Allocation;
use crate::halt::Result;
use crate::instance::{Network, Node};
use crate::meter::Meter;
use alloc::vec::Vec;

/// One copy changes hands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub from: u32,
    pub to: u32,
    pub chore: u32,
}

/// In the order of its cycle. No chore is in two of its steps.
pub(crate) type Exchange = Vec<Step>;

/// What an arc means.
#[derive(Clone, Copy)]
pub(super) enum Change {
    Takes { agent: usize, chore: usize, cost: f64 },
    Gives { agent: usize, chore: usize, cost: f64 },
    Passes,
}

pub(super) struct Residual<'a> {
    pub network: &'a Network,
    pub held: &'a Allocation,
    /// The movable shares, with agent and chore exchanged.
    holders: Allocation,
    passing: Vec<u64>,
}

impl<'a> Residual<'a> {
    pub fn new(
        network: &'a Network,
        held: &'a Allocation,
        movable: &Allocation,
        meter: &mut Meter,
    ) -> Result<Self> {
        let flipped = movable.shares().iter().map(|it| Share { agent: it.chore, chore: it.agent, ..*it });
        let holders = Allocation::new(network.chores(), flipped, meter)?;
        Ok(Self { network, held, holders, passing: network.passing(held.shares().iter().copied())? })
    }

    /// Visits the tail of each arc into a node, and returns how many there may be. A [`Change::Takes`] is an arc only
    /// if it [has room](Self::has_room). Of an entry's chores, only those that are `listed` count, if any are given.
    #[inline]
    pub fn arcs_into(
        &self,
        head: usize,
        listed: Option<&[u32]>,
        mut visit: impl FnMut(usize, Change),
    ) -> usize {
        let (network, node, mut count) = (self.network, self.network.node(head), 1);
        match node {
            Node::Chore(chore) => {
                for agent in self.holders.bundle(chore).iter().map(|holder| holder.chore as usize) {
                    let cost = network.model.costs.of_agent(agent).double(chore);
                    visit(network.entry_for(agent, chore), Change::Gives { agent, chore, cost });
                    count += 1;
                }
            }
            Node::Entry { agent, layer } => {
                let (row, chores) = (
                    network.model.costs.of_agent(agent),
                    listed.unwrap_or_else(|| network.chores_at(head, layer)),
                );
                for (chore, cost) in chores.iter().map(|&it| (it as usize, row.double(it as usize))) {
                    if cost < f64::INFINITY {
                        visit(chore, Change::Takes { agent, chore, cost });
                    }
                }
                if self.passing[head] > network.limits(head)[0] {
                    visit(network.parent(head), Change::Passes);
                }
                count += chores.len();
            }
            Node::Sink => {}
        }
        for child in network.children(node) {
            if self.passing[child] < network.limits(child)[1] {
                visit(child, Change::Passes);
            }
            count += 1;
        }
        count
    }

    /// Whether an exchange may end with one step, and another begin with the next.
    pub fn may_part(&self, [last, next]: [Step; 2]) -> bool {
        let (network, agent) = (self.network, last.to as usize);
        let has_room = |entry: usize| self.passing[entry] < network.limits(entry)[1];
        let can_spare = self.passing[network.entry(agent, 0)] > network.quota(agent)[0];
        last.to != next.from || (can_spare && network.way(agent, last.chore as usize).all(has_room))
    }

    /// Whether more copies may pass through an entry, and whether fewer may.
    pub fn can_change(&self, entry: usize) -> [bool; 2] {
        let [least, most] = self.network.limits(entry);
        [self.passing[entry] < most, self.passing[entry] > least]
    }

    pub fn has_room(&self, change: Change) -> bool {
        let Change::Takes { agent, chore, .. } = change else { return true };
        self.held.copies(agent, chore) < self.network.cap_for(agent, chore)
    }
}
