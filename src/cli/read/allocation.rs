//! Reads an allocation: rows of `agent,chore,copies` that use a table's names.

use super::Source;
use super::notation::Numbers;
use super::sheet::{Row, Sheet};
use crate::args::Reading;
use crate::failure::{Failure, Place};
use crate::name::{self, quote};
use crate::table::Table;
use fairchore::{Error, Share};
use std::collections::HashMap;

/// One share for each row, in the file's order.
pub struct Allocation {
    pub shares: Vec<Share>,
    rows: Vec<usize>,
    file: String,
    chore_column: usize,
}

pub fn allocation(
    source: Source,
    table: &Table,
    reading: &Reading,
    notes: &mut Vec<String>,
) -> Result<Allocation, Failure> {
    let sheet = Sheet::read(source, reading, "agent,chore,copies", notes)?;
    let (agent, chore) = (sheet.required_column("agent")?, sheet.required_column("chore")?);
    let copies = sheet.column("copies")?;
    sheet.refuse_ragged(agent.max(chore).max(copies.unwrap_or(0)))?;
    if copies.is_none() && sheet.header.filled().count() > 2 {
        let (file, row) = (&sheet.file, sheet.header.number);
        notes
            .push(format!("{file}: row {row}: the header has no column \"copies\", so each row is one copy"));
    }
    let numbers = Numbers::settle(&sheet, copies.as_slice(), reading.decimal, notes)?;
    let agents = Index::new("agent", &table.file, table.agents.iter().map(|agent| &*agent.name));
    let chores = Index::new("chore", &table.file, table.chores.iter().map(|chore| &*chore.name));
    let share = |row| {
        Ok(Share {
            agent: agents.find(&sheet, row, agent)?,
            chore: chores.find(&sheet, row, chore)?,
            copies: copies.map_or(Ok(1), |column| numbers.copies(row, column))?,
        })
    };
    Ok(Allocation {
        shares: sheet.rows.iter().map(share).collect::<Result<_, Failure>>()?,
        rows: sheet.rows.iter().map(|row| row.number).collect(),
        file: sheet.file,
        chore_column: chore + 1,
    })
}

impl Allocation {
    /// Retells why the library would not judge these shares.
    pub fn explain(&self, table: &Table, error: &Error) -> Failure {
        let shares_of =
            |chore| self.shares.iter().zip(&self.rows).filter(move |(share, _)| share.chore == chore);
        let at =
            |row: &usize| Place { file: &self.file, row: *row, column: self.chore_column, heading: "chore" };
        let chore_name = |chore| quote(&table.chore(chore).name);
        let failure = match *error {
            Error::ChoreMissing { chore, given, copies } => Some(Failure::BadInput(format!(
                "{}: {} is not all given out: the table has {copies} of it, and the allocation {given}",
                self.file,
                chore_name(chore)
            ))),
            Error::ChoreInExcess { chore, copies, .. } => {
                let mut given = 0;
                shares_of(chore).find_map(|(share, row)| {
                    given += u128::from(share.copies);
                    (given > copies.into()).then(|| {
                        at(row).refuse(format!(
                            "{} is given out too often: the table has {copies} of it, and this row makes {given}",
                            chore_name(chore)
                        ))
                    })
                })
            }
            Error::ChoreForbidden { agent, chore } => shares_of(chore)
                .find(|(share, _)| share.agent == agent && share.copies > 0)
                .map(|(_, row)| {
                    let agent = table.agent(agent);
                    at(row).refuse(format!(
                        "{} is forbidden to {}, in row {}, column {} of {}",
                        chore_name(chore),
                        quote(&agent.name),
                        agent.row,
                        table.chore(chore).column,
                        table.file
                    ))
                }),
            _ => None,
        };
        failure.unwrap_or_else(|| table.explain(error))
    }
}

/// Finds a table's agents, or its chores, by name.
struct Index<'a> {
    kind: &'static str,
    table_file: &'a str,
    by_name: HashMap<&'a str, u32>,
}

impl<'a> Index<'a> {
    fn new(kind: &'static str, table_file: &'a str, names: impl Iterator<Item = &'a str>) -> Self {
        Self { kind, table_file, by_name: names.zip(0..).collect() }
    }

    fn find(&self, sheet: &Sheet, row: &Row, column: usize) -> Result<u32, Failure> {
        let cell = sheet.name(row, column)?;
        let unguarded = name::unguard(&cell).and_then(|name| self.by_name.get(name));
        unguarded.or_else(|| self.by_name.get(&*cell)).copied().ok_or_else(|| {
            let mut cause = format!("{} has no {} {}", self.table_file, self.kind, quote(&cell));
            let lower = cell.to_lowercase();
            if let Some(near) = self.by_name.keys().filter(|name| name.to_lowercase() == lower).min() {
                cause += &format!("; letter case counts, and it has {}", quote(near));
            }
            sheet.place(row, column).refuse(cause)
        })
    }
}
