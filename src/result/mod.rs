//! What solving and checking return.

mod certificate;
mod comparison;
mod messages;
mod report;
mod rules;
mod solution;
mod wording;

pub use certificate::Certificate;
pub(crate) use certificate::rate_of_agent;
pub use comparison::{Comparison, Verdict};
pub use report::{Envy, Handover, JustifiedEnvy, Properties, Report};
pub(crate) use report::{Finding, Justified};
pub use rules::{Breach, Clause, Conflict, Rule, RuleError, RuleFault, Shortage};
pub use solution::{Solution, Solver, Statistics, Stop};
pub use wording::Names;
