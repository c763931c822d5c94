//! What solving and checking return.

mod certificate;
mod report;
mod solution;

pub use certificate::Certificate;
pub(crate) use certificate::rate_of_agent;
pub(crate) use report::Finding;
pub use report::{Envy, Handover, Properties, Report};
pub use solution::{Solution, Solver, Statistics, Stop};
