//! The market's invariants, which builds with debug assertions check. No check polls or changes an answer.

use super::market::Market;
use crate::number::Scalar;
use crate::solve::tuning::AUDIT_PER_STEP;
use crate::util::NONE;

impl<N: Scalar> Market<'_, N> {
    /// After a step. A large market is checked only as often as keeps each step's share of the work small.
    #[inline]
    pub fn audit_step(&mut self) {
        if cfg!(debug_assertions) {
            let (model, lots) = (self.books().terms().model, self.books().bundles().lots().len());
            self.unaudited += AUDIT_PER_STEP;
            if self.unaudited >= self.books().scales().len() * (lots + model.types()) + model.agents() {
                self.unaudited = 0;
                self.audit();
            }
        }
    }

    /// After a stage. The books have been counted.
    #[inline]
    pub fn audit(&self) {
        if cfg!(debug_assertions) {
            let slack = self.slack();
            self.pairs().audit(self.books().bundles(), &slack);
            self.audit_payments(&slack);
            self.books().audit(&slack);
        }
    }

    /// The factor by which rounding may have broken an invariant: 1 in exact arithmetic. Each tie on a path can be
    /// off by the noise.
    fn slack(&self) -> N {
        let one = self.books().terms().one();
        one.plus(&one.with_noise().minus(&one).times_count(1 << 12))
    }

    /// A type without a home may take its highest rate with its first lot.
    pub(super) fn attains(&self, kind: usize, lot: u32) -> bool {
        let (books, mut ask) = (self.books(), self.ask(kind, lot));
        if books.home(kind).is_none() {
            ask = ask.times(&books.rate(kind)).over(&self.highest_rate(kind)).lesser(ask);
        }
        ask <= self.ask(books.bundles().holder(lot), lot).times(&self.slack())
    }

    /// The keys are right, so a type comes closest to another at the lot behind their edge. The payments of frozen nodes are put
    /// right when they thaw.
    fn audit_payments(&self, slack: &N) {
        let (books, bundles) = (self.books(), self.books().bundles());
        let audit = |kind: usize, lot: u32| {
            let is_above = self.ask(kind, lot).times(slack) >= self.ask(bundles.holder(lot), lot);
            assert!(is_above, "type {kind} undercuts the payment of chore {}", bundles.lot(lot).chore);
        };
        for node in (0..bundles.nodes()).filter(|&node| books.open_scales()[node] < N::INFINITY) {
            let Some(first) = bundles.at_node(node).next() else { continue };
            for kind in 0..books.terms().model.types() {
                let lot = if bundles.nodes_are_chores() { first } else { self.pairs().lot(kind, node) };
                if lot != NONE {
                    audit(kind, lot);
                }
            }
            bundles.at_node(node).for_each(|lot| audit(bundles.holder(first), lot));
        }
    }
}
