//! From cells to numbers: a file has one decimal mark, and numbers that are compared have one unit.

mod notation;
mod units;

pub use notation::Numbers;
pub use units::Units;
