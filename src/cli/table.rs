//! What the user called each agent and chore, and the library's errors retold in those terms.

use crate::failure::Failure;
use crate::grammar::unit::Unit;
use crate::grammar::value::Value;
use crate::history::PastTotals;
use crate::name::{clean, fits_a_line, list, quote};
use crate::place::{Cell, Pairs, Place};
use crate::rules::{Limits, OTHER_SOLVERS, Origin, Rules, Wording};
use crate::values::Values;
use fairchore::{BigInt, BigRational, Error, Number, RuleFault, Share};
use std::collections::HashMap;

/// A table that has been read, less its costs. Agents and chores have the library's indices, which
/// follow their [names](crate::order).
pub struct Table {
    pub file: String,
    pub agents: Vec<Agent>,
    pub chores: Vec<Chore>,
    /// The names of the agents of weight 0, which the library never sees.
    pub away: Vec<String>,
    /// What else a plan may write for a name, or for a word of one: the value that a workbook stores for it.
    pub aliases: HashMap<String, String>,
    pub pairs: Pairs,
    /// Such as `column "FTE"`.
    pub weights_from: Option<String>,
    pub copies_from: Option<String>,
    pub history_from: Option<String>,
    pub past: Option<PastTotals>,
    pub rules: Rules,
    pub values: Values,
    /// For scores, what a score and its cost add up to.
    pub reflection: Option<BigRational>,
    pub unit: Unit,
    /// The library has each cost times this.
    pub scale: u64,
}

pub struct Agent {
    pub name: Box<str>,
    /// Where the name stands.
    pub cell: Cell,
    /// See [`Pairs`].
    pub key: u32,
    pub weight: Value,
}

pub struct Chore {
    pub name: Box<str>,
    pub cell: Cell,
    pub key: u32,
    pub copies: u64,
    /// The name as a list gives it, where that has spaces at its ends or control characters.
    pub verbatim: Option<Box<str>>,
}

fn by_key(count: usize, key: impl Fn(u32) -> u32) -> Vec<u32> {
    let mut indices: Vec<_> = (0..count as u32).collect();
    indices.sort_unstable_by_key(|&index| key(index));
    indices
}

impl Table {
    pub fn agent(&self, agent: u32) -> &Agent {
        &self.agents[agent as usize]
    }

    pub fn chore(&self, chore: u32) -> &Chore {
        &self.chores[chore as usize]
    }

    pub fn chore_name(&self, chore: u32) -> &str {
        &self.chore(chore).name
    }

    /// The agent that `--only` names. Every worker's run fails for a name that one of them could not print.
    pub fn only(&self, wanted: &str) -> Result<usize, Failure> {
        if let Some(chore) =
            self.chores.iter().find(|chore| !chore.verbatim.as_deref().is_none_or(fits_a_line))
        {
            let cause = "has a line break or a control character, so --only cannot print it on a line";
            return Err(Failure::of(&self.file, format!("the name {} {cause}", quote(&chore.name))));
        }
        self.agents.iter().position(|agent| *agent.name == clean(wanted)).ok_or_else(|| {
            let known = match self.pairs {
                Pairs::Shared { .. } => format!("the workers are 1 to {}", self.agents.len()),
                _ => format!("there are {}", list(self.agents.iter().map(|agent| &*agent.name))),
            };
            Failure::of(&self.file, format!("--only {} names no agent; {known}", quote(wanted)))
        })
    }

    pub fn agents_in_file_order(&self) -> Vec<u32> {
        by_key(self.agents.len(), |agent| self.agent(agent).key)
    }

    pub fn chores_in_file_order(&self) -> Vec<u32> {
        let mut chores = by_key(self.chores.len(), |chore| self.chore(chore).key);
        chores.retain(|&chore| !self.is_past(chore));
        chores
    }

    /// Whether the chore only stands for the past totals. No output lists it.
    pub fn is_past(&self, chore: u32) -> bool {
        self.past.as_ref().is_some_and(|past| past.key == self.chore(chore).key)
    }

    /// Sorts shares by agent, then chore, as the file does.
    pub fn position(&self, share: &Share) -> (u32, u32) {
        (self.agent(share.agent).key, self.chore(share.chore).key)
    }

    /// A cost, a load or a payment from the library, in the table's own unit.
    pub fn unscaled(&self, amount: &Number) -> BigRational {
        let amount = amount.to_rational();
        if self.scale == 1 { amount } else { amount / BigInt::from(self.scale) }
    }

    /// `None` for a pair that a long table does not list.
    pub fn cost_cell(&self, agent: u32, chore: u32) -> Option<Cell> {
        self.pairs.cell(self.agent(agent).key, self.chore(chore).key).filter(|_| !self.is_past(chore))
    }

    /// The cell of a cost, or else that of the chore's name.
    fn of_chore(&self, chore: u32, agent: Option<u32>) -> Place<'_> {
        let Chore { name, cell, .. } = self.chore(chore);
        let cell = agent.and_then(|agent| self.cost_cell(agent, chore)).unwrap_or(*cell);
        Place { file: &self.file, cell, heading: name }
    }

    pub fn explain_rules(&self, fault: &RuleFault) -> String {
        let (file, cause) = (&self.file, fault.describe(&Wording { table: self, form: quote }));
        let RuleFault::ReversedQuota { agent, .. } = *fault else {
            return match &self.rules.constraints {
                Some(constraints) => constraints.explain(file, fault, &cause),
                None => format!("{file}: {cause}"),
            };
        };
        let origin = |flag, limits: &Option<Limits>| match limits.as_ref().map(|limits| &limits.origin) {
            Some(Origin::Line(line)) => line.clone(),
            _ => String::from(flag),
        };
        let (least, most) = (origin("--least", &self.rules.least), origin("--most", &self.rules.most));
        Place { file, cell: self.agent(agent).cell, heading: "" }
            .note(format!("{cause}; change {least} or {most}"))
    }

    /// The library's message in the table's names, after the place at fault. Limits are told by their flags.
    pub fn explain(&self, error: &Error) -> Failure {
        let (file, cause) = (&self.file, error.describe(&Wording { table: self, form: quote }));
        let unsupported = |flag| Failure::BadInput(format!("this solver takes no {flag}; {OTHER_SOLVERS}"));
        match *error {
            Error::Rules(ref error) => match error.fault() {
                fault @ RuleFault::Unsatisfied { .. } => Failure::Unfinished(self.explain_rules(fault)),
                fault => Failure::BadInput(self.explain_rules(fault)),
            },
            Error::ImpossibleChore { chore } => {
                let remedy = format!("give somebody a {}, or give it 0 copies", self.values.entry());
                self.of_chore(chore, None).refuse(format!("{cause}; {remedy}"))
            }
            Error::NotBivalued { agent, chore } => {
                self.of_chore(chore, Some(agent)).refuse(cause + " in place of --solver bivalued")
            }
            Error::PinsUnsupported => unsupported("--pins"),
            Error::PreviousUnsupported => unsupported("--previous"),
            Error::HistoryUnsupported => unsupported("--history"),
            Error::StepLimit { limit } => {
                Failure::Unfinished(format!("no allocation was found within --step-limit {limit}"))
            }
            Error::Unsolved { .. } => Failure::Unfinished(cause + " with --seed"),
            Error::OutOfMemory | Error::Cancelled | Error::Internal(_) => Failure::Unfinished(cause),
            _ => match (error.agent(), error.chore()) {
                (agent, Some(chore)) => self.of_chore(chore, agent).refuse(cause),
                (Some(agent), None) => {
                    Place { file, cell: self.agent(agent).cell, heading: "" }.refuse(cause)
                }
                (None, None) => Failure::of(file, cause),
            },
        }
    }
}
