//! What the text of a single cell can mean, whatever stands around it.
//!
//! The folder depends on nothing else in this crate, so that a fuzz target can include it by path.

pub mod calendar;
pub mod content;
mod duration;
pub mod number;
pub mod role;
pub mod rota;
pub mod unit;
pub mod value;
pub mod words;
