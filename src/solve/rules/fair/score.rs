//! The two kinds of envy that the flow search lowers, and which of them comes first.

use crate::instance::Model;
use crate::solve::tuning::follows_chains;

/// The justified envy, and that which breaks feasible wEF1.
#[derive(Clone, Copy, Default, PartialEq, Debug)]
pub struct Score {
    pub justified: f64,
    pub feasible: f64,
}

impl Score {
    /// No justified envy, and any other.
    pub const JUSTIFIED: Self = Self { justified: 0.0, feasible: f64::INFINITY };

    pub const WORST: Self = Self { justified: f64::INFINITY, feasible: f64::INFINITY };

    pub fn is_within(self, goal: Self) -> bool {
        self.justified <= goal.justified && self.feasible <= goal.feasible
    }

    /// Less is better.
    pub fn rank(self, model: &Model) -> [f64; 2] {
        Sought::first(model).rank(self)
    }
}

/// The envy that guides the search.
#[derive(Clone, Copy, PartialEq)]
pub enum Sought {
    Both,
    Justified,
    Feasible,
}

impl Sought {
    /// Justified envy comes first, unless the search cannot follow the chains that decide it.
    pub fn first(model: &Model) -> Self {
        if follows_chains(model) { Self::Justified } else { Self::Feasible }
    }

    /// None of this envy, and any other.
    pub fn goal(self) -> Score {
        match self {
            Self::Both => Score::default(),
            Self::Justified => Score::JUSTIFIED,
            Self::Feasible => Score { feasible: 0.0, ..Score::WORST },
        }
    }

    /// Less is better. Of both kinds the larger decides: a flow that only happens to block the transfers is no place to go on from.
    pub fn rank(self, Score { justified, feasible }: Score) -> [f64; 2] {
        match self {
            Self::Both => [justified.max(feasible), 0.0],
            Self::Justified => [justified, feasible],
            Self::Feasible => [feasible, justified],
        }
    }
}
