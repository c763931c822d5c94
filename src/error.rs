//! Why a call was refused or did not finish.

use crate::RuleError;
use crate::limits::Limit;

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
/// Agents, chores and rows count from 0. Messages name the C function to call instead, where there is one;
/// [`describe`](Self::describe) has them in your own names.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
// Firmware copies whole words in less code.
#[cfg_attr(target_os = "none", repr(u32))]
pub enum Error {
    /// An instance without agents.
    NoAgents,
    /// A slice whose length does not fit the instance.
    WrongLength { what: &'static str, expected: usize, found: usize },
    /// A cost that cannot be used. `agent` is the first agent with that row, if there is one.
    InvalidCost { row: u32, agent: Option<u32>, chore: u32, flaw: Flaw },
    /// A pair that a sparse table lists twice.
    RepeatedPair { agent: u32, chore: u32 },
    /// A weight that cannot be used.
    InvalidWeight { agent: u32, flaw: Flaw },
    /// An option that cannot be used.
    InvalidOption { name: &'static str, flaw: Flaw },
    /// An agent points past the cost table.
    RowOutOfRange { agent: u32, row: u32, rows: usize },
    /// No such agent.
    AgentOutOfRange { agent: u32, agents: usize },
    /// No such chore.
    ChoreOutOfRange { chore: u32, chores: usize },
    /// The instance has chores but no costs.
    CostsNotSet,
    /// A size past one of the [`limits`](crate::limits). `size` stops at `u64::MAX`.
    TooLarge { limit: Limit, size: u64 },
    /// A chore with copies that is forbidden to every agent.
    ImpossibleChore { chore: u32 },
    /// Outside the class of the solver for three agent types.
    TooManyAgentTypes { found: usize },
    /// Outside the class of the solver for two chore types.
    TooManyChoreTypes { found: usize },
    /// Outside the class of the solver for bivalued chores.
    NotBivalued { agent: u32, chore: u32 },
    /// Pins, a history, a previous plan, rules, constraints or cover, given to a call for goods.
    GoodsUnsupported { what: &'static str },
    /// A forbidden pair, given to a solver that takes none.
    ForbiddenUnsupported { agent: u32, chore: u32 },
    /// Owners were asked for, but a chore has no copy or several.
    NoSingleOwner { chore: u32, copies: u64 },
    /// An allocation leaves out copies of a chore.
    ChoreMissing { chore: u32, given: u64, copies: u64 },
    /// An allocation gives out more copies than there are; `agent` holds the share that passes the count.
    ChoreInExcess { agent: u32, chore: u32, copies: u64 },
    /// An allocation uses a forbidden pair.
    ChoreForbidden { agent: u32, chore: u32 },
    /// More copies are pinned than there are; `agent` has the pin that passes the count.
    PinInExcess { agent: u32, chore: u32, copies: u64 },
    /// A pin on a forbidden pair.
    PinForbidden { agent: u32, chore: u32 },
    /// An allocation gives an agent fewer copies than are pinned to it.
    PinIgnored { agent: u32, chore: u32, given: u64, pinned: u64 },
    /// Pins, given to one of the paper's solvers.
    PinsUnsupported,
    /// A history, given to one of the paper's solvers.
    HistoryUnsupported,
    /// The shares of one pair in a history add up to more than `u64::MAX` copies.
    HistoryTooLarge { agent: u32, chore: u32 },
    /// A previous plan, given to one of the paper's solvers.
    PreviousUnsupported,
    /// Rules, constraints or cover, given to a solver that takes none.
    RulesUnsupported,
    /// Rules that contradict themselves or cannot hold, or an allocation that breaks them.
    Rules(RuleError),
    /// A buffer could not be reserved.
    OutOfMemory,
    /// The progress callback asked to stop.
    Cancelled,
    /// The step limit was reached.
    StepLimit { limit: u64 },
    /// The market search used up its budget on every start, outside the classes with a proof.
    Unsolved { restarts: u64 },
    /// A solver's answer failed verification and was withheld. This is a fault in the library.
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
