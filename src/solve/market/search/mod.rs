//! The stages that change an allocation. Each moves copies along tight edges only, and so keeps it fPO.

mod envy;
mod evenness;
mod exchange;
mod hand_back;
mod market;
mod promise;
mod pull;
mod push;
mod rounds;
mod route;
mod sharpen;
mod tighten;

pub(super) use evenness::{is_even, settle_with_pins};
pub(super) use hand_back::hand_back;
pub(super) use market::Market;
pub(super) use promise::Promise;
pub(super) use push::push;
pub(super) use rounds::settle;
pub(super) use sharpen::{even_load, sharpen};
pub(super) use tighten::tighten;
