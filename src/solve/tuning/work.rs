//! Budgets that grow with the instance.

use crate::instance::Model;

/// A budget, in [units of work](crate::meter::Meter::spend).
pub struct Work {
    /// For every sixteen entries of the cost table, and for each agent.
    pub(super) per_sixteen: u64,
    pub(super) per_agent: u64,
    /// Enough to finish with a small table. 2^24 units take about a twentieth of a second.
    pub(super) base: u64,
}

impl Work {
    pub fn of(&self, model: &Model) -> u64 {
        model.costs.entries() as u64 * self.per_sixteen / 16
            + self.per_agent * model.agents() as u64
            + self.base
    }
}
