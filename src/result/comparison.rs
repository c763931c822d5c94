//! One agent's bundle beside another's.

use crate::{Envy, JustifiedEnvy, Number};

/// How far one agent envies another, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// It does not.
    EnvyFree,
    /// It does not once one copy is dropped.
    UpToOne,
    /// It still does then, or it cannot compare the bundles, but has no [justified envy](JustifiedEnvy).
    Unjustified,
    /// It has justified envy. For goods, that is any envy beyond one good.
    Justified,
}

impl Verdict {
    /// `envy-free`, `up-to-one`, `unjustified` or `justified`.
    pub fn name(self) -> &'static str {
        match self {
            Self::EnvyFree => "envy-free",
            Self::UpToOne => "up-to-one",
            Self::Unjustified => "unjustified",
            Self::Justified => "justified",
        }
    }
}

/// Two bundles at one agent's costs, each with its holder's history and ÷ its holder's weight. See [`Explanation`](crate::Explanation).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The agent whose costs count.
    pub agent: u32,
    /// The agent that it compares itself with.
    pub other: u32,
    /// Its own load.
    pub own: Number,
    /// What the other's bundle counts as. A chore that is forbidden to the agent counts as it does for [justified envy](JustifiedEnvy),
    /// and this is `None` if no ratio of costs converts it. A forbidden good is worth nothing.
    pub theirs: Option<Number>,
    /// The agent's costliest chore; or the good in the other's bundle that it values most.
    pub dropped: Option<u32>,
    /// `own` without one copy of that chore; or `theirs` without one copy of that good.
    pub trimmed: Number,
    /// A chore in the other's bundle that is forbidden to the agent. With one, the pair is wEF1 whatever the loads are.
    pub forbidden: Option<u32>,
    /// What follows.
    pub verdict: Verdict,
    /// The two sides of envy that is justified, or breaks wEF1.
    pub envy: Option<Envy>,
    /// For justified envy of chores, how work could pass.
    pub justified_envy: Option<JustifiedEnvy>,
}
