//! The stages that improve an allocation on a budget, by transfers and swaps that keep it fPO.

mod envy;
mod fewest_moves;
mod invariant;
mod push;
mod revert;
mod sharpen;
mod tighten;

pub(super) use fewest_moves::fewest_moves;
pub(super) use invariant::Invariant;
pub(super) use push::{is_unbeatable, push};
pub(super) use revert::revert;
pub(super) use sharpen::{even_load, sharpen};
pub(super) use tighten::{tighten, tighten_within_types};
