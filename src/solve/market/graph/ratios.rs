//! Reads the costs whose ratios are the keys, alike for nodes that are types and for nodes that are chores.

use crate::halt::Result;
use crate::number::{IS_FIRMWARE, Scalar, Values};
use crate::solve::state::{Bundles, Problem};
use crate::solve::tuning::search::{MANY_NODES, MOST_TRANSPOSED};
use crate::util::memory;
use alloc::vec::Vec;

/// A holding's entry for a node stands in a dense table at the holding's base + the node's offset.
pub(super) struct Ratios<'a, N: Scalar> {
    pub problem: Problem<'a, N>,
    pub offsets: Vec<usize>,
    /// The cost table with a row for each chore, once enough has moved between types for a copy to pay.
    transposed: Option<Values>,
    /// The entries that moves have read.
    pub reads: u64,
}

impl<'a, N: Scalar> Ratios<'a, N> {
    pub fn new(problem: Problem<'a, N>, bundles: &Bundles) -> Result<Self> {
        let (costs, nodes) =
            (&problem.model.costs, if problem.model.costs.is_sparse() { 0 } else { bundles.nodes() });
        let offset = |node| if bundles.nodes_are_chores() { node } else { costs.of_type(node).index(0) };
        Ok(Self { problem, offsets: memory::collect((0..nodes).map(offset))?, transposed: None, reads: 0 })
    }

    #[inline]
    pub fn base(&self, bundles: &Bundles, holding: u32) -> usize {
        match (bundles.nodes_are_chores(), &self.transposed) {
            (true, _) => self.problem.model.costs.of_type(bundles.holder(holding)).index(0),
            (false, None) => bundles.holding(holding).chore as usize,
            (false, Some(_)) => bundles.holding(holding).chore as usize * self.offsets.len(),
        }
    }

    #[inline]
    pub fn reader(&self) -> impl Fn(usize) -> N {
        let (values, precision) = (
            self.transposed.as_ref().unwrap_or(&self.problem.model.costs.table.values),
            self.problem.precision,
        );
        move |index| N::read(precision, values, index)
    }

    /// 1 ÷ a holding's entry for its owner.
    #[inline]
    pub fn per_own(&self, base: usize, owner: usize) -> N {
        self.reader()(base + self.offsets[owner]).inverse()
    }

    #[inline]
    pub fn key(&self, bundles: &Bundles, holding: u32, owner: usize, other: usize) -> N {
        if self.problem.model.costs.is_sparse() {
            let cost = |node: usize| match bundles.nodes_are_chores() {
                true => self.problem.cost(bundles.holder(holding), node),
                false => self.problem.cost(node, bundles.holding(holding).chore as usize),
            };
            return cost(other).times(&cost(owner).inverse());
        }
        let base = self.base(bundles, holding);
        self.reader()(base + self.offsets[other]).times(&self.per_own(base, owner))
    }

    /// In a sparse table: the nodes for which a holding has a finite key, its owner among them.
    pub fn others(&self, bundles: &Bundles, holding: u32) -> &'a [u32] {
        let costs = &self.problem.model.costs;
        let list = match bundles.nodes_are_chores() {
            true => costs.of_type(bundles.holder(holding)).list(),
            false => costs.list(bundles.holding(holding).chore as usize),
        };
        list.unwrap_or_default()
    }

    /// A move reads columns, and in a long table each entry of one is a cache miss. The copy must not keep the
    /// callback waiting.
    pub fn transpose_if_due(&mut self, bundles: &Bundles) -> Result<()> {
        let (model, nodes) = (self.problem.model, self.offsets.len());
        let is_due =
            nodes >= MANY_NODES && (nodes * model.chores()) as u64 <= self.reads.min(MOST_TRANSPOSED);
        if !IS_FIRMWARE && is_due && self.transposed.is_none() && !bundles.nodes_are_chores() {
            self.transposed = Some(model.costs.table.values.transposed(&self.offsets, model.chores())?);
            self.offsets.iter_mut().enumerate().for_each(|(node, offset)| *offset = node);
        }
        Ok(())
    }
}
