//! The market as a whole, and the search that evens out its standings.

mod evenness;
mod market;
mod pull;
mod rounds;
mod route;

pub(super) use evenness::{is_even, settle_with_pins};
pub(super) use market::Market;
pub(super) use rounds::settle;
