//! Bellman and Ford's search for a cycle of negative cost in the residual network.
//!
//! It raises labels until each arc's tail is no lower than its head, less the arc's cost. Few of the chores that an entry could
//! take ever matter. So it keeps to those that have mattered before, and looks at all only when the labels have converged.

use super::residual::{Change, Exchange, Residual, Step};
use crate::halt::Result;
use crate::instance::Node;
use crate::meter::Meter;
use crate::util::{NONE, memory};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// So many chores are read in full as quickly as from a list.
const FEW_CHORES: usize = 8;

/// An agent can raise the label of a chore only if that chore's `rough` label + `factor` × cost is at most `limit`.
/// That is one vectorised pass.
pub(super) struct Filter<'l> {
    pub rough: &'l [f64],
    pub factor: f64,
    pub limit: f64,
}

impl Filter<'_> {
    fn apply(
        &self,
        residual: &Residual,
        entry: usize,
        passed: &mut Vec<u32>,
        meter: &mut Meter,
    ) -> Result<()> {
        let costs = &residual.network.model.costs;
        let row = costs.of_agent(residual.network.agent_at(entry));
        let passes = |(cost, label): (&f64, &f64)| label + self.factor * cost <= self.limit;
        passed.clear();
        for (first, places) in row.runs(16) {
            let (costs, labels) = (&costs.table.values.doubles()[places], &self.rough[first..]);
            if costs.iter().zip(labels).fold(false, |any, it| any | passes(it)) {
                passed.try_reserve(costs.len())?;
                passed.extend(
                    (first as u32..).zip(costs.iter().zip(labels)).filter(|it| passes(it.1)).map(|it| it.0),
                );
            }
        }
        meter.spend(row.places().len() / 4)
    }
}

/// Nodes in the order of their arrival, each at most once.
struct Queue {
    nodes: VecDeque<u32>,
    has: Vec<bool>,
}

impl Queue {
    fn new(nodes: usize) -> Result<Self> {
        Ok(Self { nodes: memory::with_capacity(nodes)?.into(), has: memory::filled(nodes, false)? })
    }

    fn push(&mut self, node: usize) {
        if !core::mem::replace(&mut self.has[node], true) {
            self.nodes.push_back(node as u32);
        }
    }

    fn pop(&mut self) -> Option<usize> {
        self.nodes.pop_front().map(|node| node as usize).inspect(|&node| self.has[node] = false)
    }
}

pub(super) struct Labels<'a, L> {
    residual: &'a Residual<'a>,
    values: Vec<L>,
    /// The head of the arc that last raised each label. These arcs form no cycle.
    causes: Vec<u32>,
    /// For each layer that has many chores and each agent, the chores whose labels that entry has raised.
    listed: Vec<Vec<Vec<u32>>>,
    /// The nodes whose listed arcs need a look, and the entries whose other arcs do.
    queue: Queue,
    unread: Queue,
    /// Marks the nodes to which the causes lead from the one being looked at.
    is_ahead: Vec<bool>,
}

impl<'a, L: Clone> Labels<'a, L> {
    pub fn new(residual: &'a Residual<'a>, zero: L) -> Result<Self> {
        let (network, nodes, chores) =
            (residual.network, residual.network.nodes(), residual.network.chores());
        let mut listed = memory::with_capacity(network.layers())?;
        for layer in 0..network.layers() {
            let has_many = network.chores_in(layer).len() > FEW_CHORES
                && (layer == 0 || !network.model.costs.is_sparse());
            listed.push(memory::filled(if has_many { network.agents() } else { 0 }, Vec::new())?);
        }
        let mut labels = Self {
            residual,
            values: memory::filled(nodes, zero)?,
            causes: memory::filled(nodes, NONE)?,
            listed,
            queue: Queue::new(nodes)?,
            unread: Queue::new(nodes)?,
            is_ahead: memory::filled(nodes, false)?,
        };
        // Only the arcs into chores cost less than nothing.
        (0..chores).for_each(|chore| labels.queue.push(chore));
        Ok(labels)
    }

    pub fn values(&self) -> &[L] {
        &self.values
    }

    /// Lets the search go on after the factors of some agents have changed.
    pub fn revisit(&mut self, agents: impl Iterator<Item = usize>) {
        let (network, held) = (self.residual.network, self.residual.held);
        self.causes.fill(NONE);
        for agent in agents {
            held.bundle(agent).iter().for_each(|share| self.queue.push(share.chore as usize));
            network.entries_of(agent).for_each(|(entry, _)| self.queue.push(entry));
        }
    }

    /// Ends with a cycle of negative cost, or else with labels that no arc raises. `raised` takes the labels, an arc's
    /// tail and head and its meaning, and gives the tail's new label if that is higher. A `filter` takes the labels,
    /// the `rough` ones and an agent's entry.
    pub fn find_cycle(
        &mut self,
        raised: impl Fn(&[L], [usize; 2], Change) -> Option<L>,
        filter: impl for<'l> Fn(&'l [L], &'l [f64], usize) -> Option<Filter<'l>>,
        rough: &[f64],
        meter: &mut Meter,
    ) -> Result<Option<Exchange>> {
        let (residual, mut passed) = (self.residual, Vec::new());
        loop {
            let next = self.queue.pop().map(|head| (head, false));
            let Some((head, is_full)) = next.or_else(|| Some((self.unread.pop()?, true))) else {
                return Ok(None);
            };
            let mut listed = self.list_of(head).map(core::mem::take);
            if listed.is_some() && !is_full {
                self.unread.push(head);
            }
            let (mut closing, mut is_marked, mut found) = (None, false, Ok(()));
            let filter = (is_full && residual.network.layers() == 1)
                .then(|| filter(&self.values, rough, head))
                .flatten();
            let is_filtered =
                filter.map(|it| it.apply(residual, head, &mut passed, meter)).transpose()?.is_some();
            let (read, mut written) = if is_full {
                (is_filtered.then_some(&passed[..]), listed.as_mut())
            } else {
                (listed.as_deref(), None)
            };
            let arcs = residual.arcs_into(head, read, |tail, change| {
                let Some(label) = raised(&self.values, [tail, head], change) else { return };
                if !residual.has_room(change) {
                    return;
                }
                if let (Some(listed), Change::Takes { .. }) = (&mut written, change) {
                    found = found.and(memory::push(listed, tail as u32));
                }
                if !core::mem::replace(&mut is_marked, true) {
                    self.mark(head, true);
                }
                if self.is_ahead[tail] {
                    closing = closing.or(Some(tail));
                } else {
                    (self.values[tail], self.causes[tail]) = (label, head as u32);
                    self.queue.push(tail);
                }
            });
            if is_marked {
                self.mark(head, false);
            }
            if let Some((place, listed)) = self.list_of(head).zip(listed) {
                *place = listed;
            }
            found.and_then(|()| meter.spend(arcs))?;
            if let Some(tail) = closing {
                self.queue.push(head);
                return self.exchange(tail, head).map(Some);
            }
        }
    }

    fn list_of(&mut self, node: usize) -> Option<&mut Vec<u32>> {
        let Node::Entry { agent, layer } = self.residual.network.node(node) else { return None };
        self.listed[layer].get_mut(agent)
    }

    fn mark(&mut self, mut node: usize, is_ahead: bool) {
        while node != NONE as usize {
            (self.is_ahead[node], node) = (is_ahead, self.causes[node] as usize);
        }
    }

    /// Of the cycle that an arc closes with the causes.
    fn exchange(&self, tail: usize, head: usize) -> Result<Exchange> {
        let (network, mut steps) = (self.residual.network, Vec::new());
        let next = |node: usize| if node == tail { head } else { self.causes[node] as usize };
        let mut node = head;
        loop {
            if next(node) < network.chores() {
                let [from, to] = [node, next(next(node))].map(|entry| network.agent_at(entry) as u32);
                memory::push(&mut steps, Step { from, to, chore: next(node) as u32 })?;
            }
            if node == tail {
                return Ok(steps);
            }
            node = next(node);
        }
    }
}
