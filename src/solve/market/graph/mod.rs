//! The graph of what could move.
//!
//! An edge from one node to another says how near the first is to taking a chore from the second. Its reduced cost is a
//! ratio: key × the second's scale ÷ the first's. None is below 1, and an edge at 1 is *tight*: its chore is MPB for
//! the taker. Keys are ratios of costs, so they change when holdings move, but not when payments do.

mod edges;
mod fit;
pub(super) mod lanes;
mod pairs;
mod paths;
mod ratios;

pub(super) use fit::fit;
pub(super) use pairs::Pairs;
pub(super) use paths::{Direction, Paths};
