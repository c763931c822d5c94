//! Bellman and Ford's algorithm with products for sums, on a graph whose weights are cost ratios.
//!
//! It finds positive labels with `label(to) ≤ label(from) × weight` on every edge, or a cycle whose weights
//! multiply to less than one. Building the graph of a dense table takes nodes × holdings comparisons, and solving it at most
//! nodes³. A large graph starts from a [guess], and then mostly takes one round, which filters settle unless costs tie to 24 digits.

mod guess;

use super::support::is_surely_below;
use crate::halt::Result;
use crate::instance::{Sparsity, listed};
use crate::meter::Meter;
use crate::number::{Exact, IS_FIRMWARE, MARGIN, Scalar, Twofold, Values, is_tame};
use crate::util::{NONE, Partition, memory};
use alloc::vec::Vec;

/// With up to so many nodes, a guess saves nothing.
const FEW_NODES: usize = 32;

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
    /// The heads of each tail's edges, unless they are all nodes.
    heads: Option<Sparsity>,
    own: Own,
    swapped: Swapped,
}

impl<'a, Own: Fn(usize) -> usize, Swapped: Fn(usize, usize) -> usize> Graph<'a, Own, Swapped> {
    /// It has no edges yet.
    pub fn new(values: &'a Values, nodes: usize, own: Own, swapped: Swapped) -> Self {
        Self { values, nodes, edges: Vec::new(), heads: None, own, swapped }
    }

    pub fn with_all_edges(self, holdings: &Partition, meter: &mut Meter) -> Result<Self> {
        let Self { values, nodes, own, swapped, .. } = &self;
        let nodes = *nodes;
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
        Ok(Self { edges, ..self })
    }

    /// `heads` has the nodes for which a holding's ratio is finite.
    pub fn with_edges_to<Heads: Iterator<Item = u32>>(
        self,
        heads: impl Fn(usize) -> Heads,
        holdings: &Partition,
        meter: &mut Meter,
    ) -> Result<Self> {
        let ratio =
            |holding: u32, to: usize| [(self.swapped)(holding as usize, to), (self.own)(holding as usize)];
        let (mut least, mut tails, mut ends, mut edges) =
            (meter.filled(self.nodes, NONE)?, Vec::new(), Vec::new(), Vec::new());
        for from in 0..self.nodes {
            for &holding in holdings.members(from) {
                for to in heads(holding as usize).map(|to| to as usize).filter(|&to| to != from) {
                    meter.poll(4)?;
                    if least[to] == NONE {
                        memory::push(&mut ends, to as u32)?;
                    } else if self.values.cmp_ratios(ratio(holding, to), ratio(least[to], to)).is_ge() {
                        continue;
                    }
                    least[to] = holding;
                }
            }
            ends[edges.len()..].sort_unstable();
            for &to in &ends[edges.len()..] {
                memory::push(&mut tails, from as u32)?;
                memory::push(&mut edges, core::mem::replace(&mut least[to as usize], NONE))?;
            }
        }
        Ok(Self { heads: Some(Sparsity::new(self.nodes, &tails, |at| ends[at])?.0), edges, ..self })
    }

    #[inline]
    fn list(&self, from: usize) -> Option<&[u32]> {
        self.heads.as_ref().filter(|_| !IS_FIRMWARE).map(|heads| heads.indices(from))
    }

    /// They include all that an edge leads to, in order.
    #[inline]
    fn heads(&self, from: usize) -> impl ExactSizeIterator<Item = usize> {
        listed(self.list(from), self.nodes)
    }

    /// The holding behind an edge, or `NONE`.
    #[inline]
    fn holding(&self, from: usize, to: usize) -> u32 {
        let heads = self.heads.as_ref().filter(|_| !IS_FIRMWARE);
        let place = heads.map_or(from * self.nodes + to, |heads| heads.place(from, to));
        self.edges.get(place).copied().unwrap_or(NONE)
    }

    /// The places of an edge's numerator and denominator, if there is such an edge.
    #[inline]
    fn weight(&self, from: usize, to: usize) -> Option<[usize; 2]> {
        let holding = Some(self.holding(from, to)).filter(|&it| it != NONE)? as usize;
        Some([(self.swapped)(holding, to), (self.own)(holding)])
    }

    fn times_weight(&self, label: &Exact, [above, below]: [usize; 2]) -> Exact {
        label * &(&self.values.exact(above) / &self.values.exact(below))
    }

    /// Most allocations that are not fPO have a cycle of two edges, and that takes no long numbers to find.
    fn short_cycle(&self, meter: &mut Meter) -> Result<Option<Vec<u32>>> {
        for from in 0..self.nodes {
            meter.poll(2 * self.heads(from).len())?;
            let is_gain = |&to: &usize| {
                let weights = self.weight(from, to).zip(self.weight(to, from));
                weights.is_some_and(|(there, [above, below])| {
                    self.values.cmp_ratios(there, [below, above]).is_lt()
                })
            };
            if let Some(to) = self.heads(from).take_while(|&to| to < from).find(is_gain) {
                return memory::collect([self.holding(from, to), self.holding(to, from)].into_iter())
                    .map(Some);
            }
        }
        Ok(None)
    }

    /// The products along the edges from the parents. One edge of each cycle among them is dropped.
    fn labels_along(&self, parents: &mut [u32], meter: &mut Meter) -> Result<Vec<Exact>> {
        let (mut labels, mut path) =
            (memory::filled(self.nodes, Exact::ZERO)?, memory::with_capacity(self.nodes)?);
        let mut is_seen = memory::filled(self.nodes, false)?;
        for start in 0..self.nodes {
            let mut node = start;
            while node != NONE as usize && !core::mem::replace(&mut is_seen[node], true) {
                path.push(node);
                node = parents[node] as usize;
            }
            while let Some(to) = path.pop() {
                meter.poll(8 * path.len())?;
                let from = parents[to] as usize;
                let label = labels.get(from).filter(|label| !label.is_zero());
                match label.and_then(|label| Some(self.times_weight(label, self.weight(from, to)?))) {
                    Some(label) => labels[to] = label,
                    None => (labels[to], parents[to]) = (Exact::ONE, NONE),
                }
            }
        }
        Ok(labels)
    }

    /// Any positive labels will do for a start, as long as each is its parent's times the weight between them.
    pub fn solve(&self, meter: &mut Meter) -> Result<Outcome> {
        let is_large = !IS_FIRMWARE && self.nodes > FEW_NODES;
        if is_large && let Some(cycle) = self.short_cycle(meter)? {
            return Ok(Outcome::Cycle(cycle));
        }
        let is_guessed = is_large && self.values.are_tame();
        let mut parents =
            if is_guessed { self.guess_parents(meter)? } else { memory::filled(self.nodes, NONE)? };
        let mut labels = self.labels_along(&mut parents, meter)?;
        let mut estimates = memory::collect(labels.iter().map(Exact::estimate))?;
        let finely = |label: &Exact| {
            (is_guessed && is_tame(label.estimate().to_f64())).then(|| Twofold::from_exact((), label))
        };
        let mut fine = memory::collect(labels.iter().map(finely))?;
        let mut lowered = memory::filled(self.nodes, true)?;
        while lowered.contains(&true) {
            for from in 0..self.nodes {
                if !core::mem::take(&mut lowered[from]) {
                    continue;
                }
                for (to, [above, below]) in
                    self.heads(from).filter_map(|to| Some((to, self.weight(from, to)?)))
                {
                    meter.poll(1)?;
                    let weight = self.values.estimate(above) / self.values.estimate(below);
                    let side = |node: usize, place: usize| {
                        Some(fine[node]?.times(&Twofold::read((), self.values, place)))
                    };
                    if estimates[to].surely_below(estimates[from] * weight)
                        || (is_guessed
                            && side(to, below)
                                .zip(side(from, above))
                                .is_some_and(|(old, new)| is_surely_below(old, new)))
                    {
                        continue;
                    }
                    let label = self.times_weight(&labels[from], [above, below]);
                    if label < labels[to] {
                        (estimates[to], parents[to], lowered[to]) = (label.estimate(), from as u32, true);
                        (fine[to], labels[to]) = (finely(&label), label);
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
            let mut cycle = memory::gather(heads.map(|to| self.holding(parents[to] as usize, to)))?;
            cycle.reverse();
            return Ok(Some(cycle));
        }
        Ok(None)
    }
}
