//! Finds a table's agents and chores by the names in a plan.

use crate::failure::Failure;
use crate::grammar::role::{Role, Side};
use crate::name::{self, quote};
use crate::place::Cell;
use crate::read::cells::Sheet;
use crate::table::Table;
use fairchore::Share;
use std::collections::{HashMap, HashSet};

pub type Unknown = fn(String, &mut Vec<String>) -> Result<(), Failure>;

/// Each share, with the cell to show if something is wrong with it.
pub type Shares = Vec<(Share, Cell)>;

pub struct Roster<'a> {
    table: &'a Table,
    sheet: &'a Sheet,
    /// By side. An agent of weight 0 has no index.
    indices: [HashMap<&'a str, Option<u32>>; 2],
    unknown: Unknown,
    told: [HashSet<String>; 2],
}

impl<'a> Roster<'a> {
    pub fn new(table: &'a Table, sheet: &'a Sheet, unknown: Unknown) -> Self {
        let agents = table.agents.iter().map(|agent| &*agent.name).zip((0..).map(Some));
        let chores = table.chores.iter().map(|chore| &*chore.name).zip((0..).map(Some));
        let indices =
            [agents.chain(table.away.iter().map(|name| (&**name, None))).collect(), chores.collect()];
        Self { table, sheet, indices, unknown, told: Default::default() }
    }

    fn get(&self, side: Side, text: &str) -> Option<Option<u32>> {
        let (indices, name) = (&self.indices[side as usize], name::clean(text));
        name::unguard(&name).and_then(|name| indices.get(name)).or_else(|| indices.get(&*name)).copied()
    }

    pub fn knows(&self, side: Side, text: &str) -> bool {
        self.get(side, text).is_some()
    }

    /// How many of a column's first cells are names of this side.
    pub fn names_in(&self, side: Side, column: u32) -> usize {
        self.sheet.column(column).take(100).filter(|text| self.knows(side, text)).count()
    }

    pub fn is_total(&self, side: Side, text: &str) -> bool {
        !self.knows(side, text) && matches!(Role::of(text), Role::Total(_))
    }

    /// The share that these cells name. `None` if it is left out.
    pub fn share(
        &mut self,
        [agent, chore]: [Cell; 2],
        copies: u64,
        notes: &mut Vec<String>,
    ) -> Result<Option<Share>, Failure> {
        if copies == 0 && self.get(Side::Agents, self.sheet.text(agent)) == Some(None) {
            return Ok(None);
        }
        let found = self.find(Side::Agents, agent, notes)?.zip(self.find(Side::Chores, chore, notes)?);
        Ok(found.map(|(agent, chore)| Share { agent, chore, copies }))
    }

    /// For a name that stands in the plan without a share.
    pub fn mention(&mut self, side: Side, cell: Cell, notes: &mut Vec<String>) -> Result<(), Failure> {
        if self.knows(side, self.sheet.text(cell)) { Ok(()) } else { self.find(side, cell, notes).map(drop) }
    }

    fn find(&mut self, side: Side, cell: Cell, notes: &mut Vec<String>) -> Result<Option<u32>, Failure> {
        let (text, file) = (self.sheet.text(cell), &self.table.file);
        let cause = match self.get(side, text) {
            Some(Some(index)) => return Ok(Some(index)),
            _ if text.is_empty() => return Err(self.sheet.refuse_nameless(cell)),
            _ if !self.told[side as usize].insert(name::clean(text)) => return Ok(None),
            Some(None) => format!("{} has weight 0 in {file}, and can take nothing", quote(text)),
            None => {
                let mut cause = format!("{file} has no {} {}", side.noun(), quote(text));
                // The search reads every name, and a plan from last year may have many strangers.
                if self.told[side as usize].len() <= 10
                    && let Some(near) =
                        self.indices[side as usize].keys().filter(|name| name::matches(name, text)).min()
                {
                    cause += &format!("; letter case counts, and it has {}", quote(near));
                }
                cause
            }
        };
        (self.unknown)(self.sheet.place(cell).note(cause), notes).map(|()| None)
    }
}
