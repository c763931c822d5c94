//! Where a search starts: at rates that suit a sample, or at a plan.

mod agreed;
mod deal;
mod deal_seats;
mod deal_types;
mod plan;
mod rates;
mod sample;

pub(super) use agreed::agreed_rates;
pub(super) use deal::open;
pub(super) use plan::{Plan, resume};
pub use rates::rates_by_scale;
pub(super) use rates::{fresh_rates, rates};
