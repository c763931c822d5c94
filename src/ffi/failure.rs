//! Turns a failure into a status and a `fairchore_error`, without allocating.

use super::types::*;
use crate::{Error, Flaw, RuleFault};
use core::ffi::c_char;
use core::fmt::{self, Write};
use core::slice::IterMut;

pub(super) type Outcome<T = ()> = Result<T, Failure>;

/// The core's errors, and those that only a C caller can provoke.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Core(#[from] Error),
    /// An error that is blamed on the shares that were to be judged.
    #[error(transparent)]
    Allocation(Error),
    #[error("{0} is NULL")]
    Null(&'static str),
    #[error("{0} is not aligned for its type")]
    Misaligned(&'static str),
    #[error("{name} cannot have {length} entries: that exceeds the address space")]
    Unaddressable { name: &'static str, length: usize },
    #[error("{name} needs a capacity of {needed}, but has {capacity}")]
    ShortBuffer { name: &'static str, needed: usize, capacity: usize },
    #[error("the allocation is not fPO, or not proven to be, so it has no rates or payments")]
    NoCertificate,
    #[error("the allocation is wEF1, so it has no envious pair")]
    NoEnvy,
    #[error("no justified envy was found")]
    NoJustifiedEnvy,
    #[error("only fairchore_solve_makespan and fairchore_solve_even_loads give a load bound")]
    NoBound,
    #[error("there is no hand-over {index}: the report has {count}")]
    NoHandover { index: u32, count: usize },
    #[error("on this processor, floating point must round to nearest and keep subnormal numbers")]
    FloatState,
    #[cfg(any(feature = "std", test))]
    #[error("internal error: panic: {}", panic_text(&**.0))]
    Panic(alloc::boxed::Box<dyn core::any::Any + Send>),
}

#[cfg(any(feature = "std", test))]
fn panic_text(payload: &dyn core::any::Any) -> &str {
    let formatted = || payload.downcast_ref::<alloc::string::String>().map(|text| text.as_str());
    payload.downcast_ref::<&str>().copied().or_else(formatted).unwrap_or("no message")
}

impl Failure {
    /// An error from judging shares, among which an index out of range is a fault of the allocation.
    pub fn of_shares(error: Error) -> Self {
        match error {
            Error::AgentOutOfRange { .. } | Error::ChoreOutOfRange { .. } => Self::Allocation(error),
            _ => Self::Core(error),
        }
    }

    pub fn status(&self) -> fairchore_status {
        match self {
            Self::Core(error) => core_status(error),
            Self::Allocation(_) => FAIRCHORE_ERROR_INVALID_ALLOCATION,
            Self::Null(_) => FAIRCHORE_ERROR_NULL_POINTER,
            Self::Misaligned(_) | Self::NoHandover { .. } => FAIRCHORE_ERROR_INVALID_ARGUMENT,
            Self::Unaddressable { .. } => FAIRCHORE_ERROR_TOO_LARGE,
            Self::ShortBuffer { .. } => FAIRCHORE_ERROR_BUFFER_TOO_SMALL,
            Self::NoCertificate | Self::NoEnvy | Self::NoJustifiedEnvy | Self::NoBound => {
                FAIRCHORE_ERROR_NOT_AVAILABLE
            }
            Self::FloatState => FAIRCHORE_ERROR_FLOAT_STATE,
            #[cfg(any(feature = "std", test))]
            Self::Panic(_) => FAIRCHORE_ERROR_INTERNAL,
        }
    }
}

fn core_status(error: &Error) -> fairchore_status {
    use Error::*;
    match error {
        TooLarge { .. }
        | HistoryTooLarge { .. }
        | InvalidCost { flaw: Flaw::TooLarge(_), .. }
        | InvalidWeight { flaw: Flaw::TooLarge(_), .. } => FAIRCHORE_ERROR_TOO_LARGE,
        NoAgents
        | WrongLength { .. }
        | InvalidOption { .. }
        | RepeatedPair { .. }
        | RowOutOfRange { .. }
        | AgentOutOfRange { .. }
        | ChoreOutOfRange { .. } => FAIRCHORE_ERROR_INVALID_ARGUMENT,
        InvalidCost { .. } => FAIRCHORE_ERROR_INVALID_COST,
        InvalidWeight { .. } => FAIRCHORE_ERROR_INVALID_WEIGHT,
        CostsNotSet => FAIRCHORE_ERROR_COSTS_NOT_SET,
        ImpossibleChore { .. } => FAIRCHORE_ERROR_IMPOSSIBLE_CHORE,
        TooManyAgentTypes { .. }
        | TooManyChoreTypes { .. }
        | NotBivalued { .. }
        | GoodsUnsupported { .. }
        | ForbiddenUnsupported { .. }
        | PinsUnsupported
        | HistoryUnsupported
        | RulesUnsupported
        | PreviousUnsupported => FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE,
        NoSingleOwner { .. } => FAIRCHORE_ERROR_NOT_AVAILABLE,
        ChoreMissing { .. } | ChoreInExcess { .. } | ChoreForbidden { .. } | PinIgnored { .. } => {
            FAIRCHORE_ERROR_INVALID_ALLOCATION
        }
        PinInExcess { .. } | PinForbidden { .. } => FAIRCHORE_ERROR_INVALID_PIN,
        Rules(error) => match error.fault() {
            RuleFault::ReversedQuota { .. }
            | RuleFault::NoSuchGroup { .. }
            | RuleFault::ReversedBounds { .. }
            | RuleFault::UnevenSet { .. }
            | RuleFault::NoDays { .. }
            | RuleFault::ReversedCover { .. }
            | RuleFault::OutsideCover { .. } => FAIRCHORE_ERROR_INVALID_ARGUMENT,
            RuleFault::Overflow { .. } => FAIRCHORE_ERROR_TOO_LARGE,
            RuleFault::Unsatisfied { .. } => FAIRCHORE_ERROR_UNSOLVED,
            RuleFault::Infeasible(_) => FAIRCHORE_ERROR_INFEASIBLE,
            RuleFault::Broken(_) => FAIRCHORE_ERROR_INVALID_ALLOCATION,
        },
        OutOfMemory => FAIRCHORE_ERROR_OUT_OF_MEMORY,
        Cancelled => FAIRCHORE_ERROR_CANCELLED,
        StepLimit { .. } => FAIRCHORE_ERROR_STEP_LIMIT,
        Unsolved { .. } => FAIRCHORE_ERROR_UNSOLVED,
        Internal(_) => FAIRCHORE_ERROR_INTERNAL,
    }
}

/// What the caller's `err` receives.
pub(super) fn describe(outcome: &Outcome) -> fairchore_error {
    let mut described = fairchore_error {
        status: FAIRCHORE_OK,
        agent: FAIRCHORE_NONE,
        chore: FAIRCHORE_NONE,
        message: [0; 244],
    };
    let Err(failure) = outcome else { return described };
    described.status = failure.status();
    if let Failure::Core(error) | Failure::Allocation(error) = failure {
        described.agent = error.agent().unwrap_or(FAIRCHORE_NONE);
        described.chore = error.chore().unwrap_or(FAIRCHORE_NONE);
    }
    let [room @ .., _terminator] = &mut described.message;
    if write!(Message(room.iter_mut()), "{failure}").is_err() {
        cut_short(room);
    }
    described
}

/// Ends a message that has filled its room with dots. It splits no character, and no number, which would read as another.
fn cut_short(room: &mut [c_char]) {
    const DOTS: usize = 3;
    let can_end_before = |byte: &c_char| !matches!(byte.to_ne_bytes(), [b'0'..=b'9' | 0x80..=0xbf]);
    let end = room.iter().take(room.len() - DOTS + 1).rposition(can_end_before).unwrap_or(0);
    for (past, slot) in room.iter_mut().skip(end).enumerate() {
        *slot = if past < DOTS { b'.' as c_char } else { 0 };
    }
}

/// Fills what is left of a buffer, and fails at the first byte that does not fit.
struct Message<'a>(IterMut<'a, c_char>);

impl Write for Message<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            *self.0.next().ok_or(fmt::Error)? = byte as c_char;
        }
        Ok(())
    }
}
