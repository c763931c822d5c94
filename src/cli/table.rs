//! What the user called each agent and chore, and the library's errors retold in those terms.

use crate::failure::{Failure, Place};
use crate::name::quote;
use fairchore::{BigRational, Error};

/// A table that has been read, less its costs. Agents and chores have the library's indices.
pub struct Table {
    pub file: String,
    pub header_row: usize,
    pub agent_column: usize,
    pub weight_column: Option<usize>,
    pub agents: Vec<Agent>,
    pub chores: Vec<Chore>,
}

pub struct Agent {
    pub name: String,
    pub row: usize,
    pub weight: BigRational,
}

pub struct Chore {
    pub name: String,
    pub column: usize,
    pub copies: u64,
}

impl Table {
    pub fn agent(&self, agent: u32) -> &Agent {
        &self.agents[agent as usize]
    }

    pub fn chore(&self, chore: u32) -> &Chore {
        &self.chores[chore as usize]
    }

    fn in_column(&self, chore: u32, row: usize) -> Place<'_> {
        let chore = self.chore(chore);
        Place { file: &self.file, row, column: chore.column, heading: &chore.name }
    }

    /// The library counts from 0 and names C functions; the user knows names, rows, columns and flags.
    pub fn explain(&self, error: &Error) -> Failure {
        let file = &self.file;
        let outside_class = |found, what, solver, most| {
            Failure::BadInput(format!(
                "{file}: the table has {found} {what} types, but --solver {solver} takes at most {most}; \
                 use --solver auto"
            ))
        };
        match *error {
            Error::InvalidCost { row, chore, flaw, .. } => {
                let agent = self.agent(row);
                self.in_column(chore, agent.row).refuse(format!("the cost for {} {flaw}", quote(&agent.name)))
            }
            Error::InvalidWeight { agent, flaw } => {
                let Agent { name, row, .. } = self.agent(agent);
                let column = self.weight_column.unwrap_or(self.agent_column);
                Place { file, row: *row, column, heading: "weight" }
                    .refuse(format!("the weight of {} {flaw}", quote(name)))
            }
            Error::ImpossibleChore { chore } => self
                .in_column(chore, self.header_row)
                .refuse("this chore is forbidden to every agent; give somebody a cost, or give it 0 copies"),
            Error::ForbiddenUnsupported { agent, chore } => {
                let agent = self.agent(agent);
                self.in_column(chore, agent.row).refuse(format!(
                    "this chore is forbidden to {}, and only --solver auto takes forbidden pairs",
                    quote(&agent.name)
                ))
            }
            Error::TooManyAgentTypes { found } => outside_class(found, "agent", "three-agent-types", 3),
            Error::TooManyChoreTypes { found } => outside_class(found, "chore", "two-chore-types", 2),
            Error::TooLarge { .. } => Failure::BadInput(format!("{file}: {error}")),
            Error::StepLimit { limit } => {
                Failure::Unfinished(format!("no allocation was found within --step-limit {limit}"))
            }
            Error::Unsolved { restarts } => Failure::Unfinished(format!(
                "the search found no allocation in {restarts} restarts; try another --seed"
            )),
            _ => Failure::Unfinished(error.to_string()),
        }
    }
}
