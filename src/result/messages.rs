//! The message of each error. It is written once, for C's numbers and for a caller's own names.

use crate::{Error, Names};
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};

/// An error has at most one agent and one chore.
struct Message<'a> {
    error: &'a Error,
    agent: &'a dyn Display,
    chore: &'a dyn Display,
    entry: &'a str,
    advice: Option<&'a str>,
}

impl Error {
    /// The message, in your own names.
    pub fn describe(&self, names: &dyn Names) -> String {
        if let Self::Rules(error) = self {
            return error.fault().describe(names);
        }
        // An index that is out of range has no name, and its message asks for none.
        let is_known = !matches!(self, Self::AgentOutOfRange { .. } | Self::ChoreOutOfRange { .. });
        let agent = &self.agent().filter(|_| is_known).map(|it| names.agent(it)).unwrap_or_default();
        let chore = &self.chore().filter(|_| is_known).map(|it| names.chore(it)).unwrap_or_default();
        let mut error = self.clone();
        // Which row is an agent's is the concern of those who count in numbers.
        if let Self::InvalidCost { row, agent: Some(agent), .. } = &mut error {
            *row = *agent;
        }
        Message { error: &error, agent, chore, entry: names.entry(), advice: names.other_solver() }
            .to_string()
    }
}

/// It allocates nothing.
impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (agent, chore) = (&Numbered("agent", self.agent()), &Numbered("chore", self.chore()));
        Message { error: self, agent, chore, entry: "cost", advice: None }.fmt(f)
    }
}

struct Numbered(&'static str, Option<u32>);

impl Display for Numbered {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.0, self.1.unwrap_or(0))
    }
}

impl Display for Message<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Error::*;
        let Self { error, agent, chore, entry, advice } = *self;
        let advice = advice.unwrap_or(match error {
            PinsUnsupported | PreviousUnsupported => {
                "call fairchore_solve or fairchore_solve_even_loads instead, or fairchore_solve_makespan"
            }
            RulesUnsupported => "call fairchore_solve or fairchore_solve_makespan instead",
            _ => "call fairchore_solve instead",
        });
        let mut lacks = |what: &str| write!(f, "this solver takes no {what}; {advice}");
        match error {
            PinsUnsupported => lacks("pins"),
            HistoryUnsupported => lacks("history"),
            PreviousUnsupported => lacks("previous plan"),
            RulesUnsupported => lacks("rules, constraints or cover"),
            NoAgents => f.write_str("an instance needs at least one agent"),
            WrongLength { what, expected, found } => write!(f, "expected {expected} {what}, but got {found}"),
            InvalidCost { row, agent: None, flaw, .. } => {
                write!(f, "the {entry} of {chore} in row {row} {flaw}")
            }
            InvalidCost { row, agent: Some(owner), flaw, .. } if row != owner => {
                write!(f, "the {entry} of {chore} for {agent} (row {row}) {flaw}")
            }
            InvalidCost { flaw, .. } => write!(f, "the {entry} of {chore} for {agent} {flaw}"),
            RepeatedPair { .. } => write!(f, "the {entry} of {chore} for {agent} is listed twice"),
            InvalidWeight { flaw, .. } => write!(f, "the weight of {agent} {flaw}"),
            InvalidOption { name, flaw } => write!(f, "the {name} {flaw}; it must be zero or more"),
            RowOutOfRange { row, rows, .. } => {
                write!(f, "{agent} uses cost row {row}, but there are {rows} rows")
            }
            AgentOutOfRange { agent, agents } => {
                write!(f, "there is no agent {agent}: the instance has {agents} agents")
            }
            ChoreOutOfRange { chore, chores } => {
                write!(f, "there is no chore {chore}: the instance has {chores} chores")
            }
            CostsNotSet => f.write_str("the costs were never set"),
            TooLarge { limit, size } => write!(f, "{size} exceeds the limit of {limit}"),
            ImpossibleChore { .. } => write!(f, "{chore} is forbidden to every agent"),
            TooManyAgentTypes { found } => {
                write!(f, "found {found} agent types, but this solver takes at most 3; {advice}")
            }
            TooManyChoreTypes { found } => {
                write!(f, "found {found} chore types, but this solver takes at most 2; {advice}")
            }
            NotBivalued { .. } => write!(
                f,
                "the cost of {chore} for {agent} is not bivalued: a row may have two costs, at one ratio for all; {advice}"
            ),
            GoodsUnsupported { what } => write!(f, "goods take no {what}"),
            ForbiddenUnsupported { .. } => {
                write!(
                    f,
                    "{chore} is forbidden to {agent}, but this solver takes no forbidden pairs; {advice}"
                )
            }
            NoSingleOwner { copies, .. } => {
                write!(f, "{chore} has {copies} copies, so it has no single owner; read the shares instead")
            }
            ChoreMissing { given, copies, .. } => {
                write!(f, "{chore} is missing: the allocation gives out {given} of its {copies} copies")
            }
            ChoreInExcess { copies, .. } => {
                write!(f, "{chore} is given out too often: the share of {agent} passes its {copies} copies")
            }
            ChoreForbidden { .. } => write!(f, "{chore} is given to {agent}, to whom it is forbidden"),
            PinInExcess { copies, .. } => {
                write!(f, "{chore} is pinned too often: the pin to {agent} passes its {copies} copies")
            }
            PinForbidden { .. } => write!(f, "{chore} is pinned to {agent}, to whom it is forbidden"),
            PinIgnored { given, pinned, .. } => {
                write!(f, "{agent} holds {given} copies of {chore}, but {pinned} are pinned to it")
            }
            HistoryTooLarge { .. } => write!(f, "the history of {agent} has 2^64 or more copies of {chore}"),
            Rules(error) => error.fmt(f),
            OutOfMemory => f.write_str("out of memory"),
            Cancelled => f.write_str("cancelled by the progress callback"),
            StepLimit { limit } => write!(f, "stopped at the limit of {limit} steps"),
            Unsolved { restarts } => write!(
                f,
                "the search found no allocation within its budget, after {restarts} restarts; try another seed"
            ),
            Internal(cause) => write!(f, "internal error: {cause}"),
        }
    }
}
