//! Where a search starts: at rates that suit a sample, or at a plan.

mod agreed;
mod assign;
mod assign_agents;
mod assign_types;
mod plan;
mod rates;
mod sample;
mod scaling;

pub use agreed::agreed_rates;
pub(super) use assign::open;
pub(super) use plan::{Plan, resume};
pub use rates::rates_by_scale;
pub(super) use rates::{fresh_rates, rates};
