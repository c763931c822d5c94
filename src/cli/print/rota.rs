//! The allocation as a rota: agents down and groups across, in blocks that fit a page.

use super::cover;
use super::loads::NAME_WIDTH;
use super::wrap::WIDTH;
use super::{Outcome, copies_of};
use crate::grammar::calendar::{WEEK, shift};
use crate::grammar::rota::{OFF, PINNED, UNGROUPED};
use crate::rules::Groups;
use crate::table::Table;
use fairchore::NO_GROUP;
use std::collections::HashSet;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// A year for 50 people fits. Anything larger is for no wall, and is drawn only with `--full`.
const MOST_CELLS: usize = 20_000;
const GAP: usize = 2;

#[derive(Default)]
pub struct Column<'a> {
    pub heading: &'a str,
    /// For each agent, the chores that it holds; and then the unfilled and the extra ones.
    pub cells: Vec<Vec<Entry<'a>>>,
    width: usize,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub label: &'a str,
    pub copies: u64,
    pinned: u64,
}

impl Entry<'_> {
    fn lines(self) -> impl Iterator<Item = String> {
        let parts = [(self.pinned, PINNED), (self.copies - self.pinned, "")].into_iter();
        parts
            .filter(|&(copies, _)| copies > 0)
            .map(move |(copies, mark)| copies_of(copies, self.label) + mark)
    }
}

/// The groups to draw, if the output is to be a rota.
pub fn groups(table: &Table, full: bool) -> Option<&Groups> {
    let is_drawn =
        |count: usize| count > 0 && (full || count.saturating_mul(table.agents.len()) <= MOST_CELLS);
    table.rules.groups.as_ref().filter(|groups| is_drawn(groups.names.len()))
}

pub fn write(out: &mut dyn Write, outcome: &Outcome, groups: &Groups) -> io::Result<()> {
    let names = outcome.table.agents.iter().map(|agent| agent.name.width());
    let names = names.chain(cover_rows(outcome).map(|(_, name)| name.len()));
    let margin = names.filter(|&width| width <= NAME_WIDTH).max().unwrap_or(0);
    let columns = columns(outcome, groups);
    let mut rest = &columns[..];
    while !rest.is_empty() {
        let block;
        (block, rest) = rest.split_at(fitting(rest, margin));
        write_block(out, outcome, block, margin)?;
        writeln!(out)?;
    }
    if outcome.pins.is_empty() { Ok(()) } else { writeln!(out, "{PINNED} pinned\n") }
}

/// The rows below the agents, each with its place among a column's cells.
pub fn cover_rows(outcome: &Outcome) -> impl Iterator<Item = (usize, &'static str)> {
    let rows = (outcome.table.agents.len()..).zip(cover::KINDS).zip(&outcome.cover);
    rows.filter(|(_, chores)| !chores.is_empty()).map(|(row, _)| row)
}

pub fn columns<'a>(outcome: &Outcome<'a>, groups: &'a Groups) -> Vec<Column<'a>> {
    let labels = labels(outcome.table, groups);
    let column_of = |chore: u32| (groups.of_chore[chore as usize] as usize).min(groups.names.len());
    let agents = outcome.table.agents.len();
    let held = outcome.shares.iter().map(|it| (it.agent as usize, it.chore, (it.copies, outcome.pinned(it))));
    let cover = (agents..).zip(&outcome.cover);
    let entries =
        held.chain(cover.flat_map(|(row, chores)| chores.iter().map(move |it| (row, it.0, (it.1, 0)))));
    let has_ungrouped = entries.clone().any(|(_, chore, _)| column_of(chore) == groups.names.len());
    let headings = groups.names.iter().map(String::as_str).chain(has_ungrouped.then_some(UNGROUPED));
    let empty = vec![Vec::new(); agents + cover::KINDS.len()];
    let mut columns: Vec<_> = headings
        .map(|heading| Column { heading, cells: empty.clone(), width: heading.width().max(1) })
        .collect();
    for (row, chore, (copies, pinned)) in entries {
        let (column, entry) =
            (&mut columns[column_of(chore)], Entry { label: labels[chore as usize], copies, pinned });
        column.width = entry.lines().map(|line| line.width()).fold(column.width, usize::max);
        column.cells[row].push(entry);
    }
    // The column of chores in no group stays last.
    let order = groups.in_file_order.iter().map(|&group| group as usize).chain([groups.names.len()]);
    order.filter_map(|group| columns.get_mut(group).map(std::mem::take)).collect()
}

/// What each chore is called under its group's heading. A group keeps the whole names if two would look alike.
fn labels<'a>(table: &'a Table, groups: &Groups) -> Vec<&'a str> {
    let chores = || table.chores.iter().map(|chore| &*chore.name).zip(groups.of_chore.iter().copied());
    let shortened = |(name, group)| match group {
        NO_GROUP => name,
        _ => shift(name, &groups.names[group as usize], &groups.heading).unwrap_or(name),
    };
    let short: Vec<_> = chores().map(shortened).collect();
    let mut seen = HashSet::new();
    let clashing: HashSet<_> = groups
        .of_chore
        .iter()
        .zip(&short)
        .filter(|&pair| !seen.insert(pair))
        .map(|(group, _)| group)
        .collect();
    chores()
        .zip(&short)
        .map(|((name, group), &short)| if clashing.contains(&group) { name } else { short })
        .collect()
}

/// How many of the columns the next block takes. Where a page holds more than a week, it ends after whole weeks.
fn fitting(columns: &[Column], margin: usize) -> usize {
    let mut width = margin;
    let fits = |column: &&Column| {
        width += GAP + column.width;
        width <= WIDTH
    };
    match columns.iter().take_while(fits).count() {
        count if count > WEEK && count < columns.len() => count - count % WEEK,
        count => count.max(1),
    }
}

fn write_block(out: &mut dyn Write, outcome: &Outcome, block: &[Column], margin: usize) -> io::Result<()> {
    let padded = |text: &str, width: usize| text.to_string() + &" ".repeat(width + GAP - text.width());
    let line = |out: &mut dyn Write, name: &str, cells: Vec<&str>| {
        let cells = cells.iter().zip(block).map(|(text, column)| padded(text, column.width));
        writeln!(out, "{}", (padded(name, margin) + &cells.collect::<String>()).trim_end())
    };
    line(out, "", block.iter().map(|column| column.heading).collect())?;
    let rules: Vec<_> = block.iter().map(|column| "─".repeat(column.width)).collect();
    let table = outcome.table;
    let agents = table.agents_in_file_order().into_iter().map(|at| (at as usize, &*table.agent(at).name));
    let mut rows: Vec<_> = agents.collect();
    cover_rows(outcome).for_each(|row| rows.push(row));
    for (place, (at, mut name)) in rows.into_iter().enumerate() {
        if place == 0 || place == table.agents.len() {
            line(out, "", rules.iter().map(String::as_str).collect())?;
        }
        if name.width() > margin {
            writeln!(out, "{}", std::mem::take(&mut name))?;
        }
        let lines = |column: &Column| column.cells[at].iter().flat_map(|entry| entry.lines()).collect();
        let cells: Vec<Vec<_>> = block.iter().map(lines).collect();
        for depth in 0..cells.iter().map(Vec::len).fold(1, usize::max) {
            let blank = if depth == 0 { OFF } else { "" };
            let cells = cells.iter().map(|lines| lines.get(depth).map_or(blank, String::as_str));
            line(out, std::mem::take(&mut name), cells.collect())?;
        }
    }
    Ok(())
}
