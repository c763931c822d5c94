//! Bellman and Ford's algorithm with products for sums, on a complete graph whose weights are cost ratios.
//!
//! It finds positive labels with `label(to) ≤ label(from) × weight` on every edge, or a cycle whose weights
//! multiply to less than one. Building the graph takes nodes × holdings comparisons, and solving it at most
//! nodes³, which the estimates settle unless costs tie to 14 digits.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{Exact, MARGIN, Values};
use crate::util::{NONE, Partition, memory};
use alloc::vec::Vec;

pub(super) enum Outcome {
    Labels(Vec<Exact>),
    /// The holdings on the edges of the cycle, in order.
    Cycle(Vec<u32>),
}

/// An edge's weight is the least `swapped(holding, to) / own(holding)` over the holdings of its tail, where
/// both name places in `values`.
pub(super) struct Graph<'a, Own, Swapped> {
    values: &'a Values,
    nodes: usize,
    /// Row-major by tail: the holding that attains the weight, or `NONE` if all are infinite.
    edges: Vec<u32>,
    own: Own,
    swapped: Swapped,
}

impl<'a, Own: Fn(usize) -> usize, Swapped: Fn(usize, usize) -> usize> Graph<'a, Own, Swapped> {
    pub fn new(
        values: &'a Values,
        nodes: usize,
        holdings: &Partition,
        own: Own,
        swapped: Swapped,
        meter: &mut Meter,
    ) -> Result<Self> {
        let (mut edges, doubles) = (memory::filled(nodes * nodes, NONE)?, values.doubles());
        for to in 0..nodes {
            for from in (0..nodes).filter(|&from| from != to) {
                // A ratio above the ceiling is surely not the least. So most take a short loop, whose cache misses overlap.
                let (mut least, mut ceiling) = (None::<(u32, [usize; 2])>, f64::INFINITY);
                meter.for_each(holdings.members(from).iter(), |&holding| {
                    let ratio = [swapped(holding as usize, to), own(holding as usize)];
                    if doubles[ratio[0]] > ceiling * doubles[ratio[1]] || values.is_infinite(ratio[0]) {
                        return;
                    }
                    if least.is_none_or(|it| values.cmp_ratios(ratio, it.1).is_lt()) {
                        least = Some((holding, ratio));
                        if values.are_tame() {
                            ceiling = doubles[ratio[0]] / doubles[ratio[1]] * MARGIN;
                        }
                    }
                })?;
                meter.poll(holdings.members(from).len())?;
                edges[from * nodes + to] = least.map_or(NONE, |(holding, _)| holding);
            }
        }
        Ok(Self { values, nodes, edges, own, swapped })
    }

    pub fn solve(&self, meter: &mut Meter) -> Result<Outcome> {
        let mut labels = memory::filled(self.nodes, Exact::ONE)?;
        let mut estimates = memory::filled(self.nodes, Exact::ONE.estimate())?;
        let mut parents = memory::filled(self.nodes, NONE)?;
        let mut lowered = memory::filled(self.nodes, true)?;
        while lowered.contains(&true) {
            for from in 0..self.nodes {
                if !core::mem::take(&mut lowered[from]) {
                    continue;
                }
                let edges = self.edges[from * self.nodes..][..self.nodes].iter().enumerate();
                for (to, &holding) in edges.filter(|&(_, &holding)| holding != NONE) {
                    meter.poll(1)?;
                    let (above, below) = ((self.swapped)(holding as usize, to), (self.own)(holding as usize));
                    let weight = self.values.estimate(above) / self.values.estimate(below);
                    if estimates[to].surely_below(estimates[from] * weight) {
                        continue;
                    }
                    let label = &labels[from] * &(&self.values.exact(above) / &self.values.exact(below));
                    if label < labels[to] {
                        (estimates[to], parents[to], lowered[to]) = (label.estimate(), from as u32, true);
                        labels[to] = label;
                    }
                }
            }
            if let Some(cycle) = self.parent_cycle(&parents)? {
                return Ok(Outcome::Cycle(cycle));
            }
        }
        Ok(Outcome::Labels(labels))
    }

    /// A cycle among the edges that last lowered a label. Its weights multiply to less than one; and if the
    /// graph has such a cycle, one shows here within as many rounds as there are nodes.
    fn parent_cycle(&self, parents: &[u32]) -> Result<Option<Vec<u32>>> {
        let mut reached_from = memory::filled(self.nodes, NONE)?;
        for start in 0..self.nodes as u32 {
            let mut node = start;
            while node != NONE && reached_from[node as usize] == NONE {
                reached_from[node as usize] = start;
                node = parents[node as usize];
            }
            if node == NONE || reached_from[node as usize] != start {
                continue;
            }
            let before = |&to: &u32| Some(parents[to as usize]).filter(|&from| from != node);
            let heads = core::iter::successors(Some(node), before).map(|to| to as usize);
            let mut cycle =
                memory::gather(heads.map(|to| self.edges[parents[to] as usize * self.nodes + to]))?;
            cycle.reverse();
            return Ok(Some(cycle));
        }
        Ok(None)
    }
}
