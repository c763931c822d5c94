//! The market's invariants, which builds with debug assertions check. No check polls or changes an answer.

use super::market::Market;
use crate::number::Scalar;
use crate::solve::tuning::search::AUDIT_PER_STEP;
use crate::util::NONE;

impl<N: Scalar> Market<'_, N> {
    /// After a step. A large market is checked only as often as keeps each step's share of the work small.
    #[inline]
    pub fn audit_step(&mut self) {
        if cfg!(debug_assertions) {
            let (model, holdings) = (self.priced().problem().model, self.priced().bundles().holdings().len());
            self.unaudited += AUDIT_PER_STEP;
            let nodes = self.priced().scales().len();
            let edges = if self.priced().bundles().has_matrix() {
                nodes * (holdings + model.types())
            } else {
                8 * model.costs.entries()
            };
            if self.unaudited >= edges + model.agents() {
                self.unaudited = 0;
                self.audit();
            }
        }
    }

    /// After a stage. The totals have been counted.
    #[inline]
    pub fn audit(&self) {
        if cfg!(debug_assertions) {
            let tolerance = self.tolerance();
            self.pairs().audit(self.priced().bundles(), &tolerance);
            self.audit_payments(&tolerance);
            self.priced().audit(&tolerance);
        }
    }

    /// The factor by which rounding may have broken an invariant: 1 in exact arithmetic. Each tie on a path can be
    /// off by the noise.
    fn tolerance(&self) -> N {
        let one = self.priced().problem().one();
        one.plus(&one.with_noise().minus(&one).times_count(1 << 12))
    }

    /// Whether a holding is MPB for a type. One without a home may take its highest rate with its first holding.
    pub(super) fn is_mpb(&self, ty: usize, holding: u32) -> bool {
        let (priced, mut ask) = (self.priced(), self.ask(ty, holding));
        if priced.home(ty).is_none() {
            ask = ask.times(&priced.rate(ty)).over(&self.highest_rate(ty)).lesser(ask);
        }
        ask <= self.ask(priced.bundles().holder(holding), holding).times(&self.tolerance())
    }

    /// The keys are right, so a type comes closest to another at the holding behind their edge. The payments of frozen
    /// nodes are put right when they are unfrozen.
    fn audit_payments(&self, tolerance: &N) {
        let (priced, bundles) = (self.priced(), self.priced().bundles());
        let audit = |ty: usize, holding: u32| {
            let is_above =
                self.ask(ty, holding).times(tolerance) >= self.ask(bundles.holder(holding), holding);
            assert!(is_above, "type {ty} undercuts the payment of chore {}", bundles.holding(holding).chore);
        };
        for node in (0..bundles.nodes()).filter(|&node| priced.open_scales()[node] < N::INFINITY) {
            let Some(first) = bundles.at_node(node).next() else { continue };
            for ty in 0..if bundles.has_matrix() { priced.problem().model.types() } else { 0 } {
                let holding = if bundles.nodes_are_chores() { first } else { self.pairs().holding(ty, node) };
                if holding != NONE {
                    audit(ty, holding);
                }
            }
            for holding in bundles.at_node(node).filter(|_| !bundles.has_matrix()) {
                let takers = priced.problem().model.costs.takers(bundles.holding(holding).chore as usize);
                takers.for_each(|ty| audit(ty, holding));
            }
            bundles.at_node(node).for_each(|holding| audit(bundles.holder(first), holding));
        }
    }
}
