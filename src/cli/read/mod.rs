//! From a file to the library's input, in stages that each import only the earlier ones:
//!
//! | stage | gives |
//! | --- | --- |
//! | [`bytes`] | the file, if it is within the [`limits`] |
//! | [`cells`] | a sheet of text under a header, found by the shape of the block of costs |
//! | [`layout`] | the agents and the chores, and the cells of their weights, copies and costs |
//! | [`numbers`] | those cells' values, with one decimal mark and one unit |
//! | [`entries`] | the costs that they stand for |
//! | [`instance`] | the table, with its [`rules`] and [`constraints`], and the library's instance |
//!
//! A rules file is read first, into a [`mod@statement`]. A [`plan`] takes the same way, with layouts of its own.
//! What a single cell can mean, and every word that is known, is in [`crate::grammar`].
//!
//! Nothing is guessed in silence. What a file leaves open is refused, naming the flag that settles it, or, where
//! one reading is the convention, read that way with a note.

mod bytes;
mod cells;
mod constraints;
mod context;
mod costs;
mod durations;
mod entries;
mod instance;
mod layout;
mod limits;
mod numbers;
mod past;
mod plan;
mod rules;
mod statement;

pub use bytes::Source;
pub use context::Context;
pub use instance::table;
pub use plan::{EarlierPlan, Kind, Plan, PlanOptions, history, plan};
pub use statement::statement;
