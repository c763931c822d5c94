//! Dijkstra's algorithm from the least earner's type to the nearest over-earner.
//!
//! A *distance* is the factor by which the least earner's payments must fall before a type is reached
//! through tight edges. Types at one distance are taken in breadth-first layers, which prefers fewer hops.

use super::edges::Edges;
use super::lanes;
use super::state::Market;
use crate::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::util::{NONE, memory};
use alloc::vec::Vec;

/// A type that has been reached.
pub(super) struct Node<N> {
    pub kind: usize,
    /// Its distance ÷ its rate. At a final distance D, its rate becomes D ÷ this.
    pub factor: N,
    /// The target through which it was reached, its lot there if that is a chore, and the target's reach then.
    target: u32,
    lot: u32,
    reach: N,
}

pub(super) struct Paths<N> {
    /// In order of distance, the least earner's type first.
    pub nodes: Vec<Node<N>>,
    /// The distance of the last node, and how many nodes are nearer than that.
    pub distance: N,
    pub nearer: usize,
    /// The lots on the path, from the over-earner's end.
    pub route: Vec<u32>,
    /// A target's distance is its reach × its scale. The scale of one that is done with is infinite.
    reach: Vec<N>,
    scales: Vec<N>,
    layer: Vec<u32>,
    is_reached: Vec<bool>,
}

impl<N: Scalar> Paths<N> {
    pub fn new(market: &Market<N>) -> Result<Self> {
        let (types, targets) = (market.model.types(), market.edges.targets());
        Ok(Self {
            nodes: memory::with_capacity(types)?,
            distance: N::ONE,
            nearer: 0,
            route: memory::with_capacity(targets)?,
            reach: memory::filled(targets, N::INFINITY)?,
            scales: memory::filled(targets, N::INFINITY)?,
            layer: memory::with_capacity(targets)?,
            is_reached: memory::filled(types, false)?,
        })
    }

    /// Grows the set of nodes until the last one has an over-earner (true), or no edge is left (false).
    pub fn grow(&mut self, market: &Market<N>, source: usize, meter: &mut Meter) -> Result<bool> {
        self.nodes.drain(..).for_each(|node| self.is_reached[node.kind] = false);
        (self.distance, self.nearer) = (N::ONE, 0);
        let least_level = &market.levels.whole[source];
        let mut bar = least_level.with_noise();
        self.add(market, source, NONE, NONE);
        if market.levels.trimmed[source] > bar {
            return Ok(true);
        }
        let (bundles, edges) = (&market.bundles, &market.edges);
        edges.scales(bundles, &market.open_rates, &mut self.scales);
        self.reach.fill(N::INFINITY);
        if let Edges::ToTypes(_) = edges {
            self.scales[source] = N::INFINITY;
        }

        let mut scanned = 0;
        loop {
            for node in &self.nodes[scanned..] {
                meter.work(self.reach.len())?;
                edges.relax(bundles, node.kind, &node.factor, &mut self.reach);
            }
            scanned = self.nodes.len();

            let nearest = lanes::least_product(&self.reach, &self.scales);
            if nearest >= N::INFINITY {
                return Ok(false);
            }
            if nearest.exceeds(&self.distance) {
                bar = least_level.over(&nearest).with_noise();
                (self.distance, self.nearer) = (nearest.tidied(), scanned);
            }
            self.layer.clear();
            let within = self.distance.with_noise();
            lanes::products_within(&self.reach, &self.scales, &within, |target| {
                self.layer.push(target as u32)
            });

            // Of the over-earners in a layer, the one that earns most has the most to give.
            let mut best: Option<usize> = None;
            for place in 0..self.layer.len() {
                let target = self.layer[place];
                self.scales[target as usize] = N::INFINITY;
                for (kind, lot) in edges.holders(bundles, target as usize) {
                    if !self.is_reached[kind] {
                        self.add(market, kind, target, lot);
                        if market.levels.trimmed[kind] > bar {
                            (best, bar) = (Some(self.nodes.len() - 1), market.levels.trimmed[kind].clone());
                        }
                    }
                }
            }
            if let Some(best) = best {
                let last = self.nodes.len() - 1;
                self.nodes.swap(best, last);
                return Ok(true);
            }
        }
    }

    #[inline]
    fn add(&mut self, market: &Market<N>, kind: usize, target: u32, lot: u32) {
        self.is_reached[kind] = true;
        let reach = self.reach.get(target as usize).cloned().unwrap_or(N::ZERO);
        self.nodes.push(Node { kind, factor: self.distance.over(&market.rates[kind]), target, lot, reach });
    }

    /// Finds the route from the last node back to the first. Each hop goes to the earliest node that attains it.
    pub fn trace(&mut self, market: &Market<N>) {
        let (bundles, edges) = (&market.bundles, &market.edges);
        self.route.clear();
        let mut node = self.nodes.len() - 1;
        while node > 0 {
            let Node { target, lot, reach, .. } = &self.nodes[node];
            let (target, within) = (*target as usize, reach.with_noise());
            let attains =
                |from: &Node<N>| edges.key(bundles, from.kind, target).times(&from.factor) <= within;
            node = self.nodes[..node].iter().position(attains).unwrap_or(0);
            self.route.push(if *lot == NONE { edges.lot(self.nodes[node].kind, target) } else { *lot });
        }
    }
}
