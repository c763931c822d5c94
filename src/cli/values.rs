//! What the numbers of a table mean, and the words and calls that go with that.

use crate::grammar::role::{self, Side};
use clap::ValueEnum;
use fairchore::{Explanation, Instance, Options, Result, Share};

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Values {
    /// Less is better
    #[default]
    Costs,
    /// 1, yes or a tick where an agent can take a chore, which then costs 1
    Availability,
    /// More is better; a cost is the highest score plus the lowest, less the score
    Scores,
    /// What goods are worth
    Goods,
}

impl Values {
    /// What a column under this heading most likely holds, if not costs.
    pub fn suggested_by(heading: &str) -> Option<Self> {
        let words = [
            (Self::Availability, "available availability"),
            (Self::Scores, "score scores rating ratings bid bids preference affinity similarity relevance"),
            (Self::Goods, "value values valuation worth utility"),
        ];
        words.into_iter().find(|(_, words)| role::is_one_of(heading, words)).map(|(values, _)| values)
    }

    /// As `--values` takes it.
    pub fn word(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }

    /// What is shared out.
    pub fn item(self) -> &'static str {
        if self == Self::Goods { "good" } else { "chore" }
    }

    pub fn noun(self, side: Side) -> &'static str {
        if side == Side::Chores { self.item() } else { side.noun() }
    }

    pub fn one(self, side: Side) -> String {
        format!("{} {}", if side == Side::Agents { "an" } else { "a" }, self.noun(side))
    }

    /// What the library is given.
    pub fn amount(self) -> &'static str {
        if self == Self::Goods { "value" } else { "cost" }
    }

    /// What a cell holds.
    pub fn entry(self) -> &'static str {
        match self {
            Self::Availability => "tick",
            Self::Scores => "score",
            Self::Costs | Self::Goods => self.amount(),
        }
    }

    pub fn explain(self, instance: &Instance, shares: &[Share]) -> Result<Explanation> {
        let explain = if self == Self::Goods { Instance::explain_goods } else { Instance::explain };
        explain(instance, shares, &Options::new())
    }
}
