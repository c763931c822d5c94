//! Reads a plan: who gets how many copies of what, in a table's names.
//!
//! Whether it gives out every copy is for the caller to judge.

mod list;
mod matrix;
mod roster;

use super::bytes::Source;
use super::cells::{self, Wanted};
use crate::args::Reading;
use crate::failure::Failure;
use crate::name::quote;
use crate::place::{Cell, Place};
use crate::table::Table;
use fairchore::{Error, Share};
use roster::{Roster, Unknown};

pub struct PlanOptions<'a> {
    /// The sheet of a workbook, and the flag that names it.
    pub sheet: Option<&'a str>,
    pub sheet_flag: &'a str,
    /// Gets the message about each name that the table lacks, or gives a weight of 0, and the notes. It returns
    /// a failure, or else the name's shares are left out.
    pub unknown: Unknown,
}

/// The shares, in the file's order. A pair can have several, and a share can have 0 copies.
pub struct Plan {
    pub shares: Vec<Share>,
    cells: Vec<Cell>,
    file: String,
}

pub fn plan(
    source: Source,
    table: &Table,
    reading: &Reading,
    options: &PlanOptions,
    notes: &mut Vec<String>,
) -> Result<Plan, Failure> {
    let wanted = Wanted {
        sheet: options.sheet,
        sheet_flag: options.sheet_flag,
        heading: None,
        example: list::EXAMPLE,
    };
    let sheet = cells::open(source, &wanted, reading, notes)?;
    let mut roster = Roster::new(table, &sheet, options.unknown);
    let shares = if let Some(columns) = list::by_headings(&sheet, &roster)? {
        list::read(&sheet, columns, &mut roster, reading.decimal, notes)?
    } else if let Some(corner) = matrix::corner(&sheet, &roster)? {
        matrix::read(&sheet, corner, &mut roster, reading.decimal, notes)?
    } else {
        list::read(&sheet, list::by_names(&sheet, &roster)?, &mut roster, reading.decimal, notes)?
    };
    let (shares, cells) = shares.into_iter().unzip();
    Ok(Plan { shares, cells, file: sheet.file.clone() })
}

impl Plan {
    /// Retells why the library would not take these shares.
    pub fn explain(&self, table: &Table, error: &Error) -> Failure {
        let shares_of =
            |chore| self.shares.iter().zip(&self.cells).filter(move |(share, _)| share.chore == chore);
        let at = |&cell: &Cell| Place { file: &self.file, cell, heading: "" };
        let chore_name = |chore| quote(&table.chore(chore).name);
        let failure = match *error {
            Error::ChoreMissing { chore, given, copies } => Some(Failure::BadInput(format!(
                "{}: {} is not all given out: the table has {copies} of it, and the allocation {given}",
                self.file,
                chore_name(chore)
            ))),
            Error::ChoreInExcess { chore, copies, .. } => {
                let mut given = 0;
                shares_of(chore).find_map(|(share, cell)| {
                    given += u128::from(share.copies);
                    (given > copies.into()).then(|| {
                        at(cell).refuse(format!(
                            "{} is given out too often: the table has {copies} of it, and this makes {given}",
                            chore_name(chore)
                        ))
                    })
                })
            }
            Error::ChoreForbidden { agent, chore } => shares_of(chore)
                .find(|(share, _)| share.agent == agent && share.copies > 0)
                .map(|(_, cell)| {
                    let by = match table.cost_cell(agent, chore) {
                        Some(cell) => format!("in {cell} of {}", table.file),
                        None => format!("since {} does not list the pair", table.file),
                    };
                    let agent = quote(&table.agent(agent).name);
                    at(cell).refuse(format!("{} is forbidden to {agent}, {by}", chore_name(chore)))
                }),
            _ => None,
        };
        failure.unwrap_or_else(|| table.explain(error))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caller_can_have_unknown_names_noted_once_and_left_out() {
        let source = |text: &str| Source { file: "f".into(), bytes: text.into() };
        let (reading, table) = (Reading::default(), "agent,weight,a,b\nP,1,1,2\nQ,0,1,2\n");
        let (table, _) = crate::read::table(source(table), &reading, &mut Vec::new()).unwrap();
        let unknown: Unknown = |cause, notes| {
            notes.push(cause);
            Ok(())
        };
        let options = PlanOptions { sheet: None, sheet_flag: "", unknown };
        for text in ["agent,chore\nR,a\nR,b\nQ,a\nP,c\nP,b\n", "agent,a,b,c\nR,1,1,0\nQ,1,0,0\nP,0,1,1\n"] {
            let mut notes = Vec::new();
            let plan = plan(source(text), &table, &reading, &options, &mut notes).unwrap();
            assert_eq!(plan.shares, [Share { agent: 0, chore: 1, copies: 1 }]);
            assert_eq!(notes.len(), 3, "{notes:?}");
            for part in ["no agent \"R\"", "\"Q\" has weight 0", "no chore \"c\""] {
                assert!(notes.concat().contains(part), "{notes:?}");
            }
        }
    }
}
