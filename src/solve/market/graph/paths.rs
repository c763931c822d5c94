//! Dijkstra's algorithm, one layer at a time.
//!
//! A node's *distance* is the factor by which the source's payments must change before tight edges connect the
//! two. Nodes at one distance come in breadth-first layers, which prefers fewer hops. With a matrix each layer takes a vectorised
//! pass over the nodes, and without one they wait in a heap.

use super::lanes;
use super::pairs::Pairs;
use crate::halt::Result;
use crate::meter::Meter;
use crate::number::{IS_FIRMWARE, Scalar};
use crate::solve::market::priced::PricedState;
use crate::util::{Heaps, NONE, memory};
use alloc::vec::Vec;
use core::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    /// The source would take: its payments fall, and paths follow the edges.
    Pull,
    /// The source would give: its payments rise, and paths run against the edges.
    Push,
}

struct Reached<N> {
    node: usize,
    distance: N,
    /// Its distance ÷ its scale in `Paths::scales`, and its reach when it was reached.
    factor: N,
    reach: N,
}

pub struct Paths<N> {
    direction: Direction,
    /// In order of distance. The edges of the first `scanned` have been followed.
    reached: Vec<Reached<N>>,
    scanned: usize,
    distance: N,
    /// A node's distance is its reach × its scale, which is inverted for a push, and infinite once it is reached.
    reach: Vec<N>,
    scales: Vec<N>,
    /// Where a node stands in `reached`, if it does; otherwise anything.
    places: Vec<u32>,
    layer: Vec<u32>,
    /// Without a matrix. A reach then is infinite unless its node has been reached or is waiting, and a scale counts only for the latter.
    frontier: Option<Frontier<N>>,
}

struct Frontier<N> {
    waiting: Heaps<N, false>,
    /// For each node: the place of its parent, or `NONE`, and the holding behind that edge.
    parents: Vec<[u32; 2]>,
}

impl<N: Scalar> Paths<N> {
    pub fn new(priced: &PricedState<N>) -> Result<Self> {
        let (nodes, mut frontier) = (priced.scales().len(), None);
        if !priced.bundles().has_matrix() {
            frontier =
                Some(Frontier { waiting: Heaps::new(1, nodes)?, parents: memory::filled(nodes, [NONE; 2])? });
        }
        Ok(Self {
            frontier,
            direction: Direction::Pull,
            reached: memory::with_capacity(nodes)?,
            scanned: 0,
            distance: N::ZERO,
            reach: memory::filled(nodes, N::INFINITY)?,
            scales: memory::filled(nodes, N::INFINITY)?,
            places: memory::filled(nodes, NONE)?,
            layer: memory::with_capacity(nodes)?,
        })
    }

    fn clear(&mut self, priced: &PricedState<N>, direction: Direction) {
        (self.direction, self.scanned, self.distance) = (direction, 0, priced.problem().one());
        if let Some(Frontier { waiting, .. }) = self.frontier.as_mut().filter(|_| !IS_FIRMWARE) {
            let touched = self.reached.drain(..).map(|it| it.node).chain(waiting.items(0));
            touched.for_each(|node| self.reach[node] = N::INFINITY);
            return waiting.clear();
        }
        self.reached.clear();
        self.reach.fill(N::INFINITY);
        match direction {
            Direction::Pull => self.scales.clone_from_slice(priced.open_scales()),
            Direction::Push => {
                self.scales.iter_mut().zip(priced.scales()).for_each(|(to, it)| *to = it.inverse())
            }
        }
    }

    pub fn start(&mut self, priced: &PricedState<N>, direction: Direction, source: usize) {
        self.clear(priced, direction);
        self.add_source(priced, source);
    }

    /// Right after the start.
    pub fn add_source(&mut self, priced: &PricedState<N>, node: usize) {
        if let Some(frontier) = self.frontier.as_mut().filter(|_| !IS_FIRMWARE) {
            (frontier.parents[node], self.scales[node]) = ([NONE; 2], scale(priced, self.direction, node));
        }
        self.add(node);
    }

    /// Starts a pull from a type. If it has no home, its costs are its edges, and no node is reached yet.
    pub fn start_pull(&mut self, priced: &PricedState<N>, ty: usize) {
        if let Some(home) = priced.home(ty) {
            return self.start(priced, Direction::Pull, home);
        }
        self.clear(priced, Direction::Pull);
        let factor = priced.rate(ty).inverse();
        for (first, costs) in priced.problem().stretches(ty) {
            lanes::lower(&mut self.reach[first..], &costs, &factor);
        }
    }

    /// Starts a pull for goods, in which a node is a source from the distance on at which the least level, which is positive, has risen to its own.
    pub fn start_at_levels(&mut self, priced: &PricedState<N>) {
        self.clear(priced, Direction::Pull);
        let least = priced.extremes().0;
        for (node, (reach, scale)) in self.reach.iter_mut().zip(priced.scales()).enumerate() {
            *reach = priced.node_priorities(node).0.over(&least.times(scale));
        }
    }

    /// Reaches a node at the present distance.
    #[inline]
    fn add(&mut self, node: usize) {
        let factor = self.distance.over(&core::mem::replace(&mut self.scales[node], N::INFINITY));
        self.places[node] = self.reached.len() as u32;
        self.reached.push(Reached {
            node,
            distance: self.distance.clone(),
            factor,
            reach: self.reach[node].clone(),
        });
    }

    /// Reaches the next layer, and returns its places; `None` if no edge is left.
    pub fn grow(
        &mut self,
        priced: &PricedState<N>,
        pairs: &Pairs<N>,
        meter: &mut Meter,
    ) -> Result<Option<Range<usize>>> {
        self.layer.clear();
        match priced.bundles().has_matrix() {
            true => self.layer_by_passes(pairs, meter),
            false => self.layer_from_heap(priced, pairs, meter),
        }?;
        self.scanned = self.reached.len();
        (0..self.layer.len()).for_each(|at| self.add(self.layer[at] as usize));
        Ok(Some(self.scanned..self.reached.len()).filter(|layer| !layer.is_empty()))
    }

    /// The distance within which nodes belong to the layer of the nearest.
    fn advance(distance: &mut N, nearest: N) -> N {
        if nearest.exceeds(distance) {
            *distance = nearest.tidied();
        }
        distance.with_noise()
    }

    fn layer_by_passes(&mut self, pairs: &Pairs<N>, meter: &mut Meter) -> Result<()> {
        for Reached { node, factor, .. } in &self.reached[self.scanned..] {
            meter.spend(self.reach.len())?;
            match self.direction {
                Direction::Pull => lanes::lower(&mut self.reach, pairs.keys_from(*node), factor),
                Direction::Push => (self.reach.iter_mut().zip(pairs.keys_to(*node)))
                    .for_each(|(reach, key)| *reach = key.times(factor).lesser(reach.clone())),
            }
        }
        let nearest = lanes::least_product(&self.reach, &self.scales);
        if nearest < N::INFINITY {
            let within = Self::advance(&mut self.distance, nearest);
            lanes::products_within(&self.reach, &self.scales, &within, |node| self.layer.push(node as u32));
        }
        Ok(())
    }

    fn layer_from_heap(
        &mut self,
        priced: &PricedState<N>,
        pairs: &Pairs<N>,
        meter: &mut Meter,
    ) -> Result<()> {
        let Self {
            direction,
            reached,
            reach,
            scales,
            places,
            frontier: Some(Frontier { waiting, parents }),
            ..
        } = self
        else {
            return Ok(());
        };
        for (place, Reached { node, factor, .. }) in (0..).zip(&*reached).skip(self.scanned) {
            let mut outcome = Ok(());
            let relax = |next: usize, key: N, holding: u32| {
                let new = key.times(factor);
                if new >= reach[next] || reached.get(places[next] as usize).is_some_and(|it| it.node == next)
                {
                    return;
                }
                scales[next] = scale(priced, *direction, next);
                if scales[next] >= N::INFINITY {
                    return;
                }
                let (distance, old) = (new.times(&scales[next]), core::mem::replace(&mut reach[next], new));
                if old.exceeds(&reach[next]) {
                    parents[next] = [place, holding];
                }
                match old < N::INFINITY {
                    true => waiting.update(0, next, distance),
                    false => outcome = outcome.and(waiting.insert(0, next, distance)),
                }
            };
            let looks = match direction {
                Direction::Pull => pairs.each_from(priced.bundles(), *node, relax),
                Direction::Push => pairs.each_to(priced.bundles(), *node, relax),
            };
            outcome.and_then(|()| meter.spend(looks))?;
        }
        let Some((_, nearest)) = waiting.first(0) else { return Ok(()) };
        let within = Self::advance(&mut self.distance, nearest.clone());
        while let Some((node, _)) = waiting.first(0).filter(|it| *it.1 <= within) {
            waiting.remove(0, node);
            self.layer.push(node as u32);
        }
        Ok(())
    }

    /// That of the last layer.
    #[inline]
    pub fn distance(&self) -> &N {
        &self.distance
    }

    #[inline]
    pub fn node(&self, place: usize) -> usize {
        self.reached[place].node
    }

    /// The nodes that have been reached, in order.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = usize> {
        self.reached.iter().map(|reached| reached.node)
    }

    /// `None` if the node has not been reached.
    pub fn place_of(&self, node: usize) -> Option<usize> {
        Some(self.places[node] as usize)
            .filter(|&place| self.reached.get(place).is_some_and(|it| it.node == node))
    }

    pub fn distance_at(&self, place: usize) -> &N {
        &self.reached[place].distance
    }

    pub fn distance_of(&self, node: usize) -> Option<&N> {
        self.place_of(node).map(|place| self.distance_at(place))
    }

    /// The earliest place with an edge on a shortest path to this one, and the holding behind that edge. A source has none, nor has a
    /// node that a homeless one reaches directly.
    pub fn parent(&self, pairs: &Pairs<N>, place: usize) -> Option<(usize, u32)> {
        let (node, within) = (self.reached[place].node, self.reached[place].reach.with_noise());
        if let Some(frontier) = self.frontier.as_ref().filter(|_| !IS_FIRMWARE) {
            let [parent, holding] = frontier.parents[node];
            return (parent != NONE).then_some((parent as usize, holding));
        }
        let edge =
            |other: usize| if self.direction == Direction::Pull { (other, node) } else { (node, other) };
        let parent = self.reached[..place].iter().position(|earlier| {
            let (from, to) = edge(earlier.node);
            pairs.keys_from(from)[to].times(&earlier.factor) <= within
        })?;
        let (from, to) = edge(self.node(parent));
        Some((parent, pairs.holding(from, to)))
    }

    /// The edges from a place back to the source, as [`Self::parent`] gives them.
    pub fn back_from(&self, pairs: &Pairs<N>, place: usize) -> impl Iterator<Item = (usize, u32)> {
        core::iter::successors(self.parent(pairs, place), move |&(place, _)| self.parent(pairs, place))
    }

    pub fn holdings_back(&self, pairs: &Pairs<N>, place: usize) -> impl Iterator<Item = u32> {
        self.back_from(pairs, place).map(|edge| edge.1)
    }

    /// The new scales, when the source's payments change by `factor`. All nearer nodes have been reached.
    pub fn changes(&self, factor: &N) -> impl ExactSizeIterator<Item = (usize, N)> {
        let nearer = self.reached.partition_point(|it| factor.exceeds(&it.distance));
        self.reached[..nearer].iter().map(move |it| match self.direction {
            Direction::Pull => (it.node, factor.over(&it.factor)),
            Direction::Push => (it.node, it.factor.over(factor)),
        })
    }
}

fn scale<N: Scalar>(priced: &PricedState<N>, direction: Direction, node: usize) -> N {
    match direction {
        Direction::Pull => priced.open_scales()[node].clone(),
        Direction::Push => priced.scales()[node].inverse(),
    }
}
