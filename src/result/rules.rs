//! What can be wrong with rules.

use super::wording::Numbers;
use crate::Error;
use crate::util::Arc;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// One of the rules, as it applies to one agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// The least copies that the agent holds in all.
    Least,
    /// The most copies that it holds in all.
    Most,
    /// The most copies that it holds of this chore.
    CopyCap(u32),
    /// The most copies that it holds from this group.
    GroupCap(u32),
    /// The [constraint](crate::Instance::add_constraint) with this number, and which of the sums that it stands for.
    Constraint(u32, Clause),
}

impl Rule {
    /// Its kind: `least`, `most`, `copy-cap`, `group-cap`, `longest-run`, `shortest-run`, `shortest-rest`, or else `constraint`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Least => "least",
            Self::Most => "most",
            Self::CopyCap(_) => "copy-cap",
            Self::GroupCap(_) => "group-cap",
            Self::Constraint(_, Clause::LongRun { .. }) => "longest-run",
            Self::Constraint(_, Clause::ShortRun { .. }) => "shortest-run",
            Self::Constraint(_, Clause::ShortRest { .. }) => "shortest-rest",
            Self::Constraint(..) => "constraint",
        }
    }

    /// The chore that it caps.
    pub fn chore(self) -> Option<u32> {
        if let Self::CopyCap(chore) = self { Some(chore) } else { None }
    }

    /// The group that it caps, or the first day that it concerns.
    pub fn group(self) -> Option<u32> {
        match self {
            Self::GroupCap(day)
            | Self::Constraint(
                _,
                Clause::Period { day }
                | Clause::Succession { day }
                | Clause::LongRun { day, .. }
                | Clause::ShortRun { day, .. }
                | Clause::ShortRest { day, .. },
            ) => Some(day),
            _ => None,
        }
    }

    /// The number of its constraint.
    pub fn constraint(self) -> Option<u32> {
        if let Self::Constraint(number, _) = self { Some(number) } else { None }
    }
}

/// One of the sums that a constraint is written out as. A day is a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Clause {
    /// The sum over the whole bundle.
    Sum,
    /// The total over the period that begins on a day.
    Period { day: u32 },
    /// The copies of one chore, less those of another.
    Together([u32; 2]),
    /// The copies that must go to different agents.
    Apart,
    /// The copies that are shared evenly.
    EvenShare,
    /// No banned succession from a day to the next.
    Succession { day: u32 },
    /// No run of more than so many days from a day.
    LongRun { day: u32, days: u32 },
    /// No run of just so many days from a day.
    ShortRun { day: u32, days: u32 },
    /// No rest of just so many days from a day.
    ShortRest { day: u32, days: u32 },
    /// The weekends with a chore.
    Weekends,
}

/// A rule that an agent's bundle breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// Whose bundle it is.
    pub agent: u32,
    /// Which rule.
    pub rule: Rule,
    /// The copies that the rule counts. A constraint's sum and bound have a sign, so cast both to `i64`.
    pub held: u64,
    /// How many it asks for, or allows.
    pub limit: u64,
}

/// Which side of a [`Conflict`] asks too much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortage {
    /// The chores have more unpinned copies than all agents together may take. The agents are those that may take any.
    Takers,
    /// The agents need more copies than they can get, besides their pins, to reach their least counts: all unpinned copies
    /// of the chores, and as many of the other chores as the caps and forbidden pairs allow.
    Copies,
    /// The pins of one agent, on the chores, are more than a rule allows.
    Pins(Rule),
    /// No bundle of the one agent keeps a constraint: its bound is `needed`, and the nearest sum is `possible`. Cast both to `i64`.
    Bundle(Rule),
    /// The bounds of all agents on a constraint add up to `needed`, and the nearest sum over all copies is `possible`. Cast both to `i64`.
    Total(Rule),
}

/// A proof that no allocation keeps the rules: `needed` is beyond `possible`. The judge has counted both.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// What the other fields mean.
    pub shortage: Shortage,
    /// In ascending order.
    pub agents: Vec<u32>,
    /// In ascending order.
    pub chores: Vec<u32>,
    /// The group, if the chores are just those of one that have unpinned copies.
    pub group: Option<u32>,
    /// Copies, up to `u64::MAX`.
    pub needed: u64,
    /// The most that the rules allow.
    pub possible: u64,
    pub(crate) are_takers_alike: bool,
    pub(crate) has_pins: bool,
}

/// What is wrong with the rules, or with an allocation under them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum RuleFault {
    /// An agent's least count is above its most.
    ReversedQuota { agent: u32, least: u64, most: u64 },
    /// A chore is in a group that has no cap.
    NoSuchGroup { chore: u32, group: u32, groups: usize },
    /// An agent's least in a constraint is above its most.
    ReversedBounds { constraint: u32, agent: u32, least: i64, most: i64 },
    /// Two chores of one set have different amounts.
    UnevenSet { constraint: u32, chores: [u32; 2] },
    /// A constraint's sum might not fit 64 bits.
    Overflow { constraint: u32 },
    /// A constraint goes by days, but the instance has no groups.
    NoDays { constraint: u32 },
    /// A chore's least cover is above its most.
    ReversedCover { chore: u32, least: u64, most: u64 },
    /// A chore's wanted copies are not within its cover.
    OutsideCover { chore: u32, copies: u64, least: u64, most: u64 },
    /// The search has found no allocation that keeps the rules, nor a proof that there is none. Its nearest has these breaches, and gives out too few copies
    /// of these chores.
    Unsatisfied { breaches: Vec<Breach>, chores: Vec<u32> },
    /// No allocation keeps the rules.
    Infeasible(Conflict),
    /// The allocation that was to be judged breaks these rules, which are sorted by agent.
    Broken(Vec<Breach>),
}

/// A [`RuleFault`] with its message, so that firmware without rules does not link the code that words it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleError(Arc<Worded>);

#[derive(Debug, PartialEq, Eq)]
struct Worded {
    fault: RuleFault,
    message: String,
    culprits: [Option<u32>; 2],
}

impl RuleError {
    /// What is wrong.
    pub fn fault(&self) -> &RuleFault {
        &self.0.fault
    }

    /// The first agent and the first chore at fault.
    pub(crate) fn culprits(&self) -> [Option<u32>; 2] {
        self.0.culprits
    }
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl From<RuleFault> for Error {
    fn from(fault: RuleFault) -> Self {
        let culprits = match &fault {
            RuleFault::ReversedQuota { agent, .. } | RuleFault::ReversedBounds { agent, .. } => {
                [Some(*agent), None]
            }
            RuleFault::NoSuchGroup { chore, .. }
            | RuleFault::ReversedCover { chore, .. }
            | RuleFault::OutsideCover { chore, .. }
            | RuleFault::UnevenSet { chores: [_, chore], .. } => [None, Some(*chore)],
            RuleFault::Overflow { .. } | RuleFault::NoDays { .. } => [None; 2],
            RuleFault::Unsatisfied { breaches, chores } => {
                [breaches.first().map(|it| it.agent), chores.first().copied()]
            }
            RuleFault::Infeasible(Conflict { shortage, agents, chores, .. }) => [
                agents.first().copied().filter(|_| *shortage != Shortage::Takers),
                chores.first().copied().filter(|_| *shortage != Shortage::Copies),
            ],
            RuleFault::Broken(breaches) => match breaches.first() {
                Some(&Breach { agent, rule: Rule::CopyCap(chore), .. }) => [Some(agent), Some(chore)],
                first => [first.map(|breach| breach.agent), None],
            },
        };
        let message = fault.describe(&Numbers);
        Self::Rules(RuleError(Arc::new(Worded { fault, message, culprits })))
    }
}
