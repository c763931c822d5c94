//! The allocation as CSV for a spreadsheet: agents down, and groups across, or else chores.

use super::csv::cell;
use super::rota::{self, Column};
use super::{Outcome, copies_of};
use crate::grammar::rota::{JOINTS, TIMES};
use crate::grammar::{calendar, content};
use crate::name;
use std::collections::HashSet;
use std::io::{self, Write};

pub fn write(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let table = outcome.table;
    let Some(groups) = rota::groups(table, true) else { return matrix(out, outcome) };
    let columns = rota::columns(outcome, groups);
    // Under the names of chores, a number would be taken for copies.
    let chores: HashSet<_> = table.chores.iter().map(|chore| &*chore.name).collect();
    let may_count = columns.iter().any(|column| chores.contains(column.heading));
    line(out, "agent", columns.iter().map(|column| text(column.heading)))?;
    let agents =
        table.agents_in_file_order().into_iter().map(|at| (at as usize, text(&table.agent(at).name)));
    for (row, name) in agents.chain(rota::cover_rows(outcome).map(|(row, kind)| (row, format!("({kind})")))) {
        line(out, &name, columns.iter().map(|column| held(column, row, may_count)))?;
    }
    Ok(())
}

fn held(column: &Column, row: usize, may_count: bool) -> String {
    let entries = &column.cells[row];
    let is_plain = entries.iter().all(|entry| !entry.label.contains(JOINTS) && !entry.label.contains(TIMES));
    let entries: Vec<_> = entries.iter().map(|entry| copies_of(entry.copies, entry.label)).collect();
    match entries.join(if is_plain { " + " } else { "\n" }) {
        number if may_count && content::is_numeric(&number) => cell(&format!("'{number}")).into(),
        entries => text(&entries),
    }
}

fn matrix(out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
    let (table, chores) = (outcome.table, outcome.table.chores_in_file_order());
    line(out, "agent", chores.iter().map(|&chore| text(&table.chore(chore).name)))?;
    table.agents_in_file_order().into_iter().try_for_each(|agent| {
        let mut bundle = outcome.bundle(agent as usize).iter().peekable();
        let copies = |&chore: &u32| bundle.next_if(|it| it.chore == chore).map(|it| it.copies.to_string());
        line(out, &text(&table.agent(agent).name), chores.iter().map(copies).map(Option::unwrap_or_default))
    })
}

fn line(out: &mut dyn Write, first: &str, mut cells: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, "{first}")?;
    cells.try_for_each(|cell| write!(out, ",{cell}"))?;
    writeln!(out)
}

/// A name that a spreadsheet would turn into another number or a date gets an apostrophe, as a formula does.
fn text(name: &str) -> String {
    let is_guarded = name::guard(name) != name;
    if calendar::is_converted(name) && !is_guarded {
        cell(&format!("'{name}")).into()
    } else {
        cell(name).into()
    }
}
