//! Why a call was refused or did not finish.

use crate::RuleError;
use crate::limits::Limit;
use core::fmt;

/// The result of a call that can be refused.
pub type Result<T> = core::result::Result<T, Error>;

/// What is wrong with a cost, a weight or an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// NaN.
    #[error("is NaN")]
    NotANumber,
    /// Less than zero.
    #[error("is negative")]
    Negative,
    /// A weight of zero.
    #[error("is zero")]
    Zero,
    /// An infinite weight.
    #[error("is infinite")]
    Infinite,
    /// A weight of x/0, or a cost of 0/0.
    #[error("has a zero denominator")]
    ZeroDenominator,
    /// Past a limit on the size of numbers.
    #[error("exceeds the limit of {0}")]
    TooLarge(Limit),
}

/// Why a call was refused or did not finish. A failed call changes nothing.
///
/// Agents, chores and rows count from 0. Messages name the C function to call instead, where there is one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
// Firmware copies whole words in less code.
#[cfg_attr(target_os = "none", repr(u32))]
pub enum Error {
    /// An instance without agents.
    #[error("an instance needs at least one agent")]
    NoAgents,
    /// A slice whose length does not fit the instance.
    #[error("expected {expected} {what}, but got {found}")]
    WrongLength { what: &'static str, expected: usize, found: usize },
    /// A cost that cannot be used. `agent` is the first agent with that row, if there is one.
    #[error("the cost of chore {chore} {} {flaw}", RowOwner(*.row, *.agent))]
    InvalidCost { row: u32, agent: Option<u32>, chore: u32, flaw: Flaw },
    /// A pair that a sparse table lists twice.
    #[error("the cost of chore {chore} for agent {agent} is listed twice")]
    RepeatedPair { agent: u32, chore: u32 },
    /// A weight that cannot be used.
    #[error("the weight of agent {agent} {flaw}")]
    InvalidWeight { agent: u32, flaw: Flaw },
    /// An option that cannot be used.
    #[error("the {name} {flaw}; it must be zero or more")]
    InvalidOption { name: &'static str, flaw: Flaw },
    /// An agent points past the cost table.
    #[error("agent {agent} uses cost row {row}, but there are {rows} rows")]
    RowOutOfRange { agent: u32, row: u32, rows: usize },
    /// No such agent.
    #[error("there is no agent {agent}: the instance has {agents} agents")]
    AgentOutOfRange { agent: u32, agents: usize },
    /// No such chore.
    #[error("there is no chore {chore}: the instance has {chores} chores")]
    ChoreOutOfRange { chore: u32, chores: usize },
    /// The instance has chores but no costs.
    #[error("the costs were never set")]
    CostsNotSet,
    /// A size past one of the [`limits`](crate::limits). `size` stops at `u64::MAX`.
    #[error("{size} exceeds the limit of {limit}")]
    TooLarge { limit: Limit, size: u64 },
    /// A chore with copies that is forbidden to every agent.
    #[error("chore {chore} is forbidden to every agent")]
    ImpossibleChore { chore: u32 },
    /// Outside the class of the solver for three agent types.
    #[error("found {found} agent types, but this solver takes at most 3; call fairchore_solve instead")]
    TooManyAgentTypes { found: usize },
    /// Outside the class of the solver for two chore types.
    #[error("found {found} chore types, but this solver takes at most 2; call fairchore_solve instead")]
    TooManyChoreTypes { found: usize },
    /// Outside the class of the solver for bivalued chores.
    #[error(
        "the cost of chore {chore} for agent {agent} is not bivalued: a row may have two costs, at one ratio for all; \
         call fairchore_solve instead"
    )]
    NotBivalued { agent: u32, chore: u32 },
    /// Pins, a history, a previous plan, rules, constraints or cover, given to a call for goods.
    #[error("goods take no {what}")]
    GoodsUnsupported { what: &'static str },
    /// A forbidden pair, given to a solver that takes none.
    #[error(
        "chore {chore} is forbidden to agent {agent}, but this solver takes no forbidden pairs; \
         call fairchore_solve instead"
    )]
    ForbiddenUnsupported { agent: u32, chore: u32 },
    /// Owners were asked for, but a chore has no copy or several.
    #[error("chore {chore} has {copies} copies, so it has no single owner; read the shares instead")]
    NoSingleOwner { chore: u32, copies: u64 },
    /// An allocation leaves out copies of a chore.
    #[error("chore {chore} is missing: the allocation gives out {given} of its {copies} copies")]
    ChoreMissing { chore: u32, given: u64, copies: u64 },
    /// An allocation gives out more copies than there are; `agent` holds the share that passes the count.
    #[error("chore {chore} is given out too often: the share of agent {agent} passes its {copies} copies")]
    ChoreInExcess { agent: u32, chore: u32, copies: u64 },
    /// An allocation uses a forbidden pair.
    #[error("chore {chore} is given to agent {agent}, to whom it is forbidden")]
    ChoreForbidden { agent: u32, chore: u32 },
    /// More copies are pinned than there are; `agent` has the pin that passes the count.
    #[error("chore {chore} is pinned too often: the pin to agent {agent} passes its {copies} copies")]
    PinInExcess { agent: u32, chore: u32, copies: u64 },
    /// A pin on a forbidden pair.
    #[error("chore {chore} is pinned to agent {agent}, to whom it is forbidden")]
    PinForbidden { agent: u32, chore: u32 },
    /// An allocation gives an agent fewer copies than are pinned to it.
    #[error("agent {agent} holds {given} copies of chore {chore}, but {pinned} are pinned to it")]
    PinIgnored { agent: u32, chore: u32, given: u64, pinned: u64 },
    /// Pins, given to one of the paper's solvers.
    #[error(
        "this solver takes no pins; call fairchore_solve or fairchore_solve_even_loads instead, or fairchore_solve_makespan"
    )]
    PinsUnsupported,
    /// A history, given to one of the paper's solvers.
    #[error("this solver takes no history; call fairchore_solve instead")]
    HistoryUnsupported,
    /// The shares of one pair in a history add up to more than `u64::MAX` copies.
    #[error("the history of agent {agent} has 2^64 or more copies of chore {chore}")]
    HistoryTooLarge { agent: u32, chore: u32 },
    /// A previous plan, given to one of the paper's solvers.
    #[error(
        "this solver takes no previous plan; call fairchore_solve or fairchore_solve_even_loads instead, or fairchore_solve_makespan"
    )]
    PreviousUnsupported,
    /// Rules, constraints or cover, given to a solver that takes none.
    #[error(
        "this solver takes no rules, constraints or cover; call fairchore_solve or fairchore_solve_makespan instead"
    )]
    RulesUnsupported,
    /// Rules that contradict themselves or cannot hold, or an allocation that breaks them.
    #[error("{0}")]
    Rules(RuleError),
    /// A buffer could not be reserved.
    #[error("out of memory")]
    OutOfMemory,
    /// The progress callback asked to stop.
    #[error("cancelled by the progress callback")]
    Cancelled,
    /// The step limit was reached.
    #[error("stopped at the limit of {limit} steps")]
    StepLimit { limit: u64 },
    /// The market search used up its budget on every start, outside the classes with a proof.
    #[error("the search found no allocation within its budget, after {restarts} restarts; try another seed")]
    Unsolved { restarts: u64 },
    /// A solver's answer failed verification and was withheld. This is a fault in the library.
    #[error("internal error: {0}")]
    Internal(&'static str),
}

impl Error {
    /// The agent at fault, if there is one.
    pub fn agent(&self) -> Option<u32> {
        match *self {
            Self::InvalidCost { agent, .. } => agent,
            Self::InvalidWeight { agent, .. }
            | Self::RepeatedPair { agent, .. }
            | Self::RowOutOfRange { agent, .. }
            | Self::AgentOutOfRange { agent, .. }
            | Self::ForbiddenUnsupported { agent, .. }
            | Self::NotBivalued { agent, .. }
            | Self::ChoreInExcess { agent, .. }
            | Self::PinInExcess { agent, .. }
            | Self::PinForbidden { agent, .. }
            | Self::PinIgnored { agent, .. }
            | Self::HistoryTooLarge { agent, .. }
            | Self::ChoreForbidden { agent, .. } => Some(agent),
            Self::Rules(ref error) => error.culprits()[0],
            _ => None,
        }
    }

    /// The chore at fault, if there is one.
    pub fn chore(&self) -> Option<u32> {
        match *self {
            Self::InvalidCost { chore, .. }
            | Self::RepeatedPair { chore, .. }
            | Self::ChoreOutOfRange { chore, .. }
            | Self::ImpossibleChore { chore }
            | Self::ForbiddenUnsupported { chore, .. }
            | Self::NotBivalued { chore, .. }
            | Self::NoSingleOwner { chore, .. }
            | Self::ChoreMissing { chore, .. }
            | Self::ChoreInExcess { chore, .. }
            | Self::PinInExcess { chore, .. }
            | Self::PinForbidden { chore, .. }
            | Self::PinIgnored { chore, .. }
            | Self::HistoryTooLarge { chore, .. }
            | Self::ChoreForbidden { chore, .. } => Some(chore),
            Self::Rules(ref error) => error.culprits()[1],
            _ => None,
        }
    }
}

impl From<alloc::collections::TryReserveError> for Error {
    fn from(_: alloc::collections::TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

struct RowOwner(u32, Option<u32>);

impl fmt::Display for RowOwner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(row, Some(agent)) if row == agent => write!(f, "for agent {agent}"),
            Self(row, Some(agent)) => write!(f, "for agent {agent} (row {row})"),
            Self(row, None) => write!(f, "in row {row}"),
        }
    }
}
