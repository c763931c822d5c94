//! Reads a plan: who gets how many copies of what, in a table's names.
//!
//! Whether it gives out every copy is for the caller to judge.

mod days;
mod grid;
mod json;
mod list;
mod matrix;
mod roster;

use super::cells::{self, Opened, Sheet, Wanted};
use super::{Context, Source};
use crate::failure::Failure;
use crate::name::quote;
use crate::place::Cell;
use crate::table::Table;
use days::Days;
use fairchore::{Error, Share};
use roster::{Roster, Shares};
use std::mem::take;

pub struct PlanOptions<'a> {
    /// The sheet of a workbook, and the flag that names it.
    pub sheet: Option<&'a str>,
    pub sheet_flag: &'a str,
    pub kind: Kind,
}

/// What becomes of a share whose name the table lacks, or gives a weight of 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// It is refused.
    Current,
    /// It is refused, and a day off in a grid gets a note.
    Pins,
    /// It is left out, with a note.
    Previous,
    /// So it is for an agent, but a chore is refused.
    History,
}

/// The shares, in the file's order. A pair can have several, and a share can have 0 copies.
#[derive(Default)]
pub struct Plan {
    pub shares: Vec<Share>,
    spots: Vec<Spot>,
    file: String,
}

/// Where a share stands.
#[derive(Clone, Copy)]
enum Spot {
    Cell(Cell),
    /// In JSON.
    Item(usize),
}

pub fn plan(
    source: Source,
    table: &Table,
    options: &PlanOptions,
    context: &Context,
) -> Result<Plan, Failure> {
    let mut roster = Roster::new(table, options.kind, context);
    let plan = read(source, options, &Days::new(table), &mut roster, context)?;
    roster.finish(&plan.file).map(|()| plan)
}

/// The parts of a [`Period`](fairchore::Period).
pub struct EarlierPlan {
    pub shares: Vec<Share>,
    pub named: Vec<u32>,
    pub names_idle: bool,
}

pub fn history(
    sources: impl Iterator<Item = Result<Source, Failure>>,
    table: &Table,
    context: &Context,
) -> Result<Vec<EarlierPlan>, Failure> {
    let sheet = context.flags.history.sheet.as_deref();
    let options = PlanOptions { sheet, sheet_flag: "--history-sheet", kind: Kind::History };
    let (days, mut roster, mut plans) =
        (Days::new(table), Roster::new(table, options.kind, context), Vec::new());
    for source in sources {
        let shares = read(source?, &options, &days, &mut roster, context)?.shares;
        let named = (0..).zip(&mut roster.is_named).filter_map(|(agent, it)| take(it).then_some(agent));
        plans.push(EarlierPlan {
            shares,
            named: named.collect(),
            names_idle: take(&mut roster.lists_agents),
        });
    }
    roster.finish("--history").map(|()| plans)
}

fn read(
    source: Source,
    options: &PlanOptions,
    days: &Days,
    roster: &mut Roster,
    context: &Context,
) -> Result<Plan, Failure> {
    let (&PlanOptions { sheet, sheet_flag, .. }, file) = (options, source.file.clone());
    let (shares, spots) = match Opened::new(source, context)? {
        Opened::Text { text, .. } if cells::json::is_json(&text) => {
            json::read(&text, &file, roster)?.into_iter().map(|(share, at)| (share, Spot::Item(at))).unzip()
        }
        opened => {
            let header = &|cells: &_| grid::header(cells, days, roster);
            let wanted =
                Wanted { is_table: false, sheet, sheet_flag, heading: None, header, example: list::EXAMPLE };
            let shares = in_sheet(&cells::sheet(opened, &wanted, context)?, days, roster)?;
            shares.into_iter().map(|(share, cell)| (share, Spot::Cell(cell))).unzip()
        }
    };
    Ok(Plan { shares, spots, file })
}

fn in_sheet(sheet: &Sheet, days: &Days, roster: &mut Roster) -> Result<Shares, Failure> {
    sheet.note_hidden_rows();
    if let Some(columns) = list::by_headings(sheet, roster)? {
        return list::read(sheet, columns, roster);
    }
    list::refuse_headless(sheet, roster)?;
    if let Some(axes) = grid::axes(sheet, days, roster) {
        return grid::read(sheet, &axes, days, roster);
    }
    let corner = match matrix::corner(sheet, roster)? {
        Some(corner) => corner,
        None => match list::by_names(sheet, roster) {
            Ok(columns) => return list::read(sheet, columns, roster),
            Err(failure) => matrix::corner_of_strangers(sheet, roster).ok_or(failure)?,
        },
    };
    matrix::read(sheet, corner, roster)
}

impl Plan {
    /// Retells why the library would not take these shares as an allocation that keeps `pins`.
    pub fn explain(&self, pins: &Self, table: &Table, error: &Error) -> Failure {
        let chore_name = |chore| quote(&table.chore(chore).name);
        let message = match *error {
            Error::ChoreMissing { chore, given, copies } if table.rules.has_cover() => Some(format!(
                "{}: {} is not given out enough: its cover needs {copies} of it, and the allocation has {given}",
                self.file,
                chore_name(chore)
            )),
            Error::ChoreMissing { chore, given, copies } => Some(format!(
                "{}: {} is not all given out: the table has {copies} of it, and the allocation {given}",
                self.file,
                chore_name(chore)
            )),
            Error::ChoreInExcess { chore, copies, .. } => {
                self.excess(table, chore, copies, |_| "given out".into())
            }
            Error::ChoreForbidden { agent, chore } => self.forbidden(table, agent, chore),
            Error::PinIgnored { agent, chore, given, pinned } => Some(format!(
                "{}: {} holds {given} of {}, but {} pins {pinned} to that agent",
                self.file,
                quote(&table.agent(agent).name),
                chore_name(chore),
                pins.file
            )),
            _ => None,
        };
        message.map_or_else(|| pins.explain_as_pins(table, error), Failure::BadInput)
    }

    /// Retells why the library would not work with these shares pinned.
    pub fn explain_as_pins(&self, table: &Table, error: &Error) -> Failure {
        let message = match *error {
            Error::PinInExcess { chore, copies, .. } => self.excess(table, chore, copies, |agent| {
                format!("pinned to {}", quote(&table.agent(agent).name))
            }),
            Error::PinForbidden { agent, chore } => self.forbidden(table, agent, chore),
            _ => None,
        };
        message.map_or_else(|| table.explain(error), Failure::BadInput)
    }

    fn excess(&self, table: &Table, chore: u32, copies: u64, how: impl Fn(u32) -> String) -> Option<String> {
        let (name, mut given) = (&table.chore(chore).name, 0);
        let (share, spot) = self.shares_of(chore).find(|(share, _)| {
            given += u128::from(share.copies);
            given > u128::from(copies)
        })?;
        let (place, name, how) = (self.place(spot), quote(name), how(share.agent));
        let limit = if table.rules.has_cover() { "its cover allows" } else { "the table has" };
        Some(format!("{place}: {name} is {how} too often: {limit} {copies} of it, and this makes {given}"))
    }

    fn forbidden(&self, table: &Table, agent: u32, chore: u32) -> Option<String> {
        let (_, spot) = self.shares_of(chore).find(|(share, _)| share.agent == agent && share.copies > 0)?;
        let by = match table.cost_cell(agent, chore) {
            Some(cell) => format!("in {cell} of {}", table.file),
            None => format!("since {} does not list the pair", table.file),
        };
        let (agent, chore) = (quote(&table.agent(agent).name), quote(&table.chore(chore).name));
        Some(format!("{}: {chore} is forbidden to {agent}, {by}", self.place(spot)))
    }

    fn shares_of(&self, chore: u32) -> impl Iterator<Item = (&Share, Spot)> {
        self.shares.iter().zip(self.spots.iter().copied()).filter(move |(share, _)| share.chore == chore)
    }

    fn place(&self, spot: Spot) -> String {
        match spot {
            Spot::Cell(cell) => format!("{}: {cell}", self.file),
            Spot::Item(item) => json::place(&self.file, item),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_caller_can_have_unknown_names_noted_once_and_left_out() {
        let source = |text: &str| Source { file: "f".into(), bytes: text.into() };
        let context = Context { flags: &Default::default(), notes: Default::default() };
        let (table, _) =
            crate::read::table(source("agent,weight,a,b\nP,1,1,2\nQ,0,1,2\n"), &context).unwrap();
        let options = PlanOptions { sheet: None, sheet_flag: "", kind: Kind::Previous };
        for text in ["agent,chore\nR,a\nR,b\nQ,a\nP,c\nP,b\n", "agent,a,b,c\nR,1,1,0\nQ,1,0,0\nP,0,1,1\n"] {
            context.notes.take();
            let (plan, notes) =
                (plan(source(text), &table, &options, &context).unwrap(), context.notes.take());
            assert_eq!(plan.shares, [Share { agent: 0, chore: 1, copies: 1 }]);
            assert_eq!(notes.len(), 3, "{notes:?}");
            for part in ["no agent \"R\"", "\"Q\" has weight 0", "no chore \"c\""] {
                assert!(notes.concat().contains(part), "{notes:?}");
            }
        }
    }
}
