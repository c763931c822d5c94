//! Paths of transfers in the residual graph of an allocation, by Bellman and Ford's algorithm. Where no arc has a cost, that is a
//! breadth-first search.
//!
//! | arc | means |
//! | --- | --- |
//! | from a chore to an agent | the agent takes a copy, and may then give up any other |
//! | from a chore to a [slot](crate::solve::state::Activities) | the same, but it must give up a chore of that constraint |
//! | from an agent or a slot to a chore | the agent gives up a copy |
//!
//! Where any two constraints are nested or disjoint, this finds every way to change the allocation, as a flow's
//! residual network does.
//!
//! A label is 0 until a node is reached, and negative from then on. A chore has an arc to nearly every agent, so the
//! search skips a type in which the chore can lower no label.

use super::space::{Exchange, SearchSpace};
use crate::halt::Result;
use crate::instance::Cardinalities;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::state::Blocking;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq)]
pub enum Arcs {
    /// Each transfer is of a chore that is not free, and keeps the rules by itself.
    Chains,
    /// The transfers of a path keep the rules together.
    Residual,
}

#[derive(Clone, Copy)]
struct Node {
    label: i32,
    parent: u32,
    /// Of a chore, the holding that gives it up, or `NONE` for copies that nobody holds. Of a slot, its agent.
    via: u32,
}

const UNREACHED: Node = Node { label: 0, parent: NONE, via: NONE };

/// One copy on a path. Its holding is `NONE` if nobody holds it.
#[derive(Clone, Copy)]
pub struct Transfer {
    pub chore: u32,
    pub holding: u32,
    pub taker: usize,
}

pub struct Paths {
    arcs: Arcs,
    /// The chores; and from each of `starts` on, the agents, the slots and the caller's own nodes.
    nodes: Vec<Node>,
    starts: [usize; 3],
    /// Every node that has been reached, as often as it has, and how many of those have been left again.
    queue: Vec<u32>,
    done: usize,
    /// For each type, a label that none of its agents is above; and the types for which that has been set.
    ceilings: Vec<i32>,
    capped: Vec<u32>,
    /// A node on a cycle of negative cost, once one has closed.
    pub cycle: Option<usize>,
}

impl Paths {
    /// The caller may add so many nodes of its `own`, and supplies their arcs.
    pub fn new<N: Scalar>(
        space: &dyn SearchSpace<N>,
        arcs: Arcs,
        own: usize,
        meter: &mut Meter,
    ) -> Result<Self> {
        let model = space.state().problem().model;
        let slots = space.activities().filter(|_| arcs == Arcs::Residual).map_or(0, |it| it.slots());
        let starts = [0, model.agents(), model.agents() + slots].map(|it| model.chores() + it);
        let (nodes, ceilings) =
            (meter.filled(starts[2] + own, UNREACHED)?, memory::filled(model.types(), 0)?);
        Ok(Self {
            arcs,
            nodes,
            starts,
            queue: Vec::new(),
            done: 0,
            ceilings,
            capped: Vec::new(),
            cycle: None,
        })
    }

    pub fn clear(&mut self) {
        self.queue.drain(..).for_each(|node| self.nodes[node as usize] = UNREACHED);
        self.capped.drain(..).for_each(|ty| self.ceilings[ty as usize] = 0);
        (self.done, self.cycle) = (0, None);
    }

    pub fn node_of(&self, agent: usize) -> usize {
        self.starts[0] + agent
    }

    pub fn own_node(&self, place: usize) -> usize {
        self.starts[2] + place
    }

    pub fn agent_at(&self, node: usize) -> Option<usize> {
        (self.starts[0]..self.starts[1]).contains(&node).then(|| node - self.starts[0])
    }

    /// Starts from a node too, with a label, unless it has been reached or started from.
    pub fn add_root(&mut self, node: usize, label: i32, via: u32) -> Result<()> {
        if self.nodes[node].label == 0 && self.nodes[node].via == NONE {
            self.nodes[node] = Node { label, parent: NONE, via };
            memory::push(&mut self.queue, node as u32)?;
        }
        Ok(())
    }

    pub fn next(&mut self) -> Option<usize> {
        let node = *self.queue.get(self.done).filter(|_| self.cycle.is_none())?;
        self.done += 1;
        Some(node as usize)
    }

    /// Goes on from one more root, without costs, until it comes to an agent that is wanted.
    pub fn find<N: Scalar>(
        &mut self,
        space: &dyn SearchSpace<N>,
        root: usize,
        is_wanted: &dyn Fn(usize) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<usize>> {
        self.add_root(root, -1, NONE)?;
        while let Some(node) = self.next() {
            match self.agent_at(node) {
                Some(agent) if node != root && is_wanted(agent) => return Ok(Some(agent)),
                _ => self.leave(space, node, &|_, _| 0, meter)?,
            }
        }
        Ok(None)
    }

    #[inline]
    pub fn relax(&mut self, from: usize, to: usize, cost: i32, via: u32) -> Result<()> {
        let (label, old) = (self.nodes[from].label + cost, self.nodes[to]);
        if label < old.label && self.cycle.is_none() {
            let was_reached = old.label < 0 || old.via != NONE;
            self.cycle = (was_reached && self.back_from(from).any(|node| node == to)).then_some(to);
            self.nodes[to] = Node { label, parent: from as u32, via };
            memory::push(&mut self.queue, to as u32)?;
        }
        Ok(())
    }

    /// Relaxes the arcs from a node that is not the caller's own. Taking a copy costs nothing here, and `giving` has
    /// what it costs an agent to give one up.
    pub fn leave<N: Scalar>(
        &mut self,
        space: &dyn SearchSpace<N>,
        node: usize,
        giving: &dyn Fn(usize, u32) -> i32,
        meter: &mut Meter,
    ) -> Result<()> {
        let (bundles, activities, is_chain) =
            (space.state().bundles(), space.activities(), self.arcs == Arcs::Chains);
        meter.spend(4)?;
        if node < self.starts[0] {
            return self.leave_chore(space, node, meter);
        }
        let (agent, Node { parent, via, .. }) = (self.agent_at(node), self.nodes[node]);
        let constraint =
            match activities.filter(|_| agent.is_none()).map(|it| it.blocking(via as usize, parent)) {
                Some(Blocking::Full { constraint, .. }) => constraint,
                _ => Cardinalities::QUOTA,
            };
        let agent = agent.unwrap_or(via as usize);
        meter.spend(bundles.agent_size(agent))?;
        for holding in bundles.at_agent(agent) {
            let chore = bundles.holding(holding).chore;
            let is_open = activities.is_none_or(|it| match is_chain {
                true => !space.is_free(holding) && it.repeats(agent, &[(chore, -1)]) > 0,
                false => it.counts(constraint, chore),
            });
            if is_open {
                self.relax(node, chore as usize, giving(agent, chore), holding)?;
            }
        }
        Ok(())
    }

    fn leave_chore<N: Scalar>(
        &mut self,
        space: &dyn SearchSpace<N>,
        chore: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let (problem, label) = (space.state().problem(), self.nodes[chore].label);
        meter.spend(problem.model.costs.takers(chore).len())?;
        for ty in problem.model.costs.takers(chore) {
            if label < self.ceilings[ty] && self.admits(space, ty, chore) {
                meter.spend(problem.agents(ty).len())?;
                let was_open = core::mem::replace(&mut self.ceilings[ty], i32::MIN) == 0;
                for agent in problem.agents(ty) {
                    // Nothing is reached from a slot that is not reached from its agent.
                    if label < self.nodes[self.node_of(agent)].label {
                        self.offer(space, chore, agent, 0)?;
                    }
                    if self.arcs == Arcs::Residual || space.activities().is_none_or(|it| it.room(agent) > 0) {
                        self.ceilings[ty] = self.ceilings[ty].max(self.nodes[self.node_of(agent)].label);
                    }
                }
                if was_open && self.ceilings[ty] != 0 {
                    memory::push(&mut self.capped, ty as u32)?;
                }
            }
        }
        Ok(())
    }

    pub fn admits<N: Scalar>(&self, space: &dyn SearchSpace<N>, ty: usize, chore: usize) -> bool {
        match self.nodes[chore].via {
            NONE => space.state().problem().cost(ty, chore) < N::INFINITY,
            holding => space.admits(ty, holding),
        }
    }

    /// Relaxes the arc by which an agent takes a chore that its type admits.
    #[inline]
    pub fn offer<N: Scalar>(
        &mut self,
        space: &dyn SearchSpace<N>,
        chore: usize,
        agent: usize,
        cost: i32,
    ) -> Result<()> {
        let blocking = space.activities().map_or(Blocking::Nothing, |it| match self.arcs {
            Arcs::Residual => it.blocking(agent, chore as u32),
            Arcs::Chains if it.room_for(agent, chore as u32) > 0 => Blocking::Nothing,
            Arcs::Chains => Blocking::Barred,
        });
        match blocking {
            Blocking::Nothing => self.relax(chore, self.node_of(agent), cost, NONE),
            Blocking::Full { slot, .. } => self.relax(chore, self.starts[1] + slot, cost, agent as u32),
            Blocking::Barred => Ok(()),
        }
    }

    /// A node, its parent, and so on: to a root, or once around a cycle.
    pub fn back_from(&self, end: usize) -> impl Iterator<Item = usize> + Clone {
        let parent = move |&node: &usize| {
            Some(self.nodes[node].parent as usize).filter(|&it| it != NONE as usize && it != end)
        };
        core::iter::successors(Some(end), parent)
    }

    /// The transfers on the path to a node, or on the cycle through it, from the last to the first.
    pub fn transfers(&self, end: usize) -> Result<Vec<Transfer>> {
        memory::gather(self.back_from(end).filter_map(|node| {
            let Node { parent: chore, via, .. } = self.nodes[node];
            let taker = self.agent_at(node).unwrap_or(via as usize);
            ((chore as usize) < self.starts[0]).then(|| Transfer {
                chore,
                holding: self.nodes[chore as usize].via,
                taker,
            })
        }))
    }
}

/// How many copies the holdings and the rules let pass along some transfers.
pub fn capacity<N: Scalar>(space: &dyn SearchSpace<N>, transfers: &[Transfer]) -> Result<u64> {
    let (mut most, mut changes) = (u64::MAX, memory::with_capacity(2 * transfers.len())?);
    for &Transfer { chore, holding, taker } in transfers {
        changes.push((taker, (chore, 1)));
        if let Some(held) = space.state().bundles().holdings().get(holding as usize) {
            changes.push((held.agent as usize, (chore, -1)));
            most = most.min(held.copies);
        }
    }
    let Some(activities) = space.activities() else { return Ok(most) };
    for (agent, _) in &changes {
        let own = memory::gather(changes.iter().filter(|it| it.0 == *agent).map(|it| it.1))?;
        most = most.min(activities.repeats(*agent, &own));
    }
    Ok(most)
}

/// Makes those of the transfers that have a holding. No two are of one chore.
pub fn send<N: Scalar>(
    space: &mut dyn SearchSpace<N>,
    transfers: &[Transfer],
    copies: u64,
    meter: &mut Meter,
) -> Result<()> {
    transfers.iter().filter(|it| it.holding != NONE).try_for_each(|it| {
        space.make(
            &Exchange::transfer(space.state().bundles().agent_of(it.holding), it.taker, it.holding, copies),
            meter,
        )
    })
}
