//! The edges of one node: from the [matrix](super::pairs) if the graph has one, and otherwise from the rows and columns of a sparse table.

use super::lanes;
use super::pairs::Pairs;
use crate::number::Scalar;
use crate::solve::state::Bundles;

/// Without a matrix the nodes are types, and two may have several edges. Each method returns how many it has looked at, after any result.
impl<N: Scalar> Pairs<'_, N> {
    /// Visits the head, the key and the holding of each edge from a node. There is no matrix.
    #[inline]
    pub(super) fn each_from(
        &self,
        bundles: &Bundles,
        from: usize,
        mut visit: impl FnMut(usize, N, u32),
    ) -> usize {
        let (problem, mut looks) = (self.problem(), 1);
        let row = problem.model.costs.of_type(from);
        for (chore, place) in row.chores().zip(row.places()) {
            for holding in bundles.of_chore(chore) {
                let (to, per_own) = self.owner(holding);
                if to != from {
                    visit(to, problem.entry(place).times(per_own), holding);
                }
                looks += 4;
            }
        }
        looks
    }

    /// The same with the tail of each edge to a node.
    #[inline]
    pub(super) fn each_to(
        &self,
        bundles: &Bundles,
        to: usize,
        mut visit: impl FnMut(usize, N, u32),
    ) -> usize {
        let (problem, mut looks) = (self.problem(), 1);
        for holding in bundles.at_node(to) {
            let column = problem.model.costs.column(bundles.holding(holding).chore as usize);
            looks += 4 * column.len();
            for (from, place) in column.filter(|it| it.0 != to) {
                visit(from, problem.entry(place).times(self.owner(holding).1), holding);
            }
        }
        looks
    }

    /// Lowers each of `least` to `factor` × the key from a node to its own.
    pub fn lower(&self, bundles: &Bundles, from: usize, least: &mut [N], factor: &N) -> usize {
        if bundles.has_matrix() {
            lanes::lower(least, self.keys_from(from), factor);
            return least.len();
        }
        self.each_from(bundles, from, |to, key, _| least[to] = key.times(factor).lesser(least[to].clone()))
    }

    /// The least product of the key from a node to another and that one's scale.
    pub fn least(&self, bundles: &Bundles, from: usize, scales: &[N]) -> (N, usize) {
        if bundles.has_matrix() {
            return (lanes::least_product(self.keys_from(from), scales), scales.len());
        }
        let mut least = N::INFINITY;
        let looks =
            self.each_from(bundles, from, |to, key, _| least = key.times(&scales[to]).lesser(least.clone()));
        (least, looks)
    }

    /// Visits the head and the holding of each edge for which that product is at most `bound`.
    #[inline]
    pub fn within(
        &self,
        bundles: &Bundles,
        from: usize,
        (scales, bound): (&[N], &N),
        mut visit: impl FnMut(usize, u32),
    ) -> usize {
        if bundles.has_matrix() {
            lanes::products_within(self.keys_from(from), scales, bound, |to| {
                visit(to, self.holding(from, to))
            });
            return scales.len();
        }
        self.each_from(bundles, from, |to, key, holding| {
            if key.times(&scales[to]) <= *bound {
                visit(to, holding);
            }
        })
    }
}
