//! A plan as a rota: agents on one side, days on the other, and the names of shifts between them.

use super::Kind;
use super::days::Days;
use super::roster::{Roster, Shares};
use crate::failure::Failure;
use crate::grammar::content::{is_numeric, is_text};
use crate::grammar::role::{Role, Side};
use crate::grammar::rota::{self, JOINTS};
use crate::grammar::words;
use crate::name::{self, quote};
use crate::place::Cell;
use crate::read::cells::{Grid, Sheet};

/// So many rows and columns show what a sheet is.
const SAMPLE: usize = 100;
/// The rows that the command writes below the agents.
const COVER: [&str; 2] = ["(unfilled)", "(extra)"];

/// The cells that name the agents and the days.
pub struct Axes {
    agents: Vec<Cell>,
    days: Vec<Cell>,
    are_days_across: bool,
}

impl Axes {
    fn cell(&self, agent: Cell, day: Cell) -> Cell {
        if self.are_days_across { Cell { row: agent.row, ..day } } else { Cell { row: day.row, ..agent } }
    }
}

/// The row of days above the first agent. With no number in the sheet, its shape would not show the header.
pub fn header(grid: &Grid, days: &Days, roster: &Roster) -> Option<u32> {
    let cells = |row| grid.filled(row).take(SAMPLE).map(|(_, text)| text);
    let is_other = |text| !days.knows(text) && Side::BOTH.iter().any(|&side| roster.knows(side, text));
    let above = grid.rows().take(SAMPLE).take_while(|&row| !cells(row).any(is_other));
    let is_days = |&row: &u32| cells(row).filter(|text| days.may_know(text)).count() > cells(row).count() / 2;
    above.filter(is_days).last().filter(|&row| cells(row).any(|text| is_text(text) && days.knows(text)))
}

/// `None` if the sheet is no rota.
pub fn axes(sheet: &Sheet, days: &Days, roster: &Roster) -> Option<Axes> {
    let columns = || (0..sheet.width).take(SAMPLE).rev();
    let down = |column| sheet.rows.iter().map(|&row| Cell { row, column }).collect();
    let across = |but| (0..sheet.width).filter(|&it| it != but).map(|it| sheet.in_header(it)).collect();
    let fit =
        |column| (roster.names_in(sheet, Side::Agents, column) > 0, Role::of(sheet.heading(column)).labels());
    let names = columns().max_by_key(|&it| (fit(it), roster.names_in(sheet, Side::Agents, it)))?;
    let dates = columns()
        .max_by_key(|&it| sheet.column(it).take(SAMPLE).filter(|text| days.may_know(text)).count())?;
    let readings = [
        Axes { agents: down(names), days: across(names), are_days_across: true },
        Axes { agents: across(dates), days: down(dates), are_days_across: false },
    ];
    readings.into_iter().find(|axes| is_rota(sheet, axes, days, roster))
}

fn is_rota(sheet: &Sheet, axes: &Axes, days: &Days, roster: &Roster) -> bool {
    let agents = axes.agents.iter().filter(|&&it| roster.knows(Side::Agents, sheet.text(it))).take(SAMPLE);
    let cells = agents.flat_map(|&agent| {
        axes.days.iter().take(SAMPLE).map(move |&day| (sheet.text(day), sheet.text(axes.cell(agent, day))))
    });
    let (cells, is_chore) = (Vec::from_iter(cells), |text| roster.knows(Side::Chores, text));
    let names_a_shift = |&(day, text): &(&str, &str)| {
        let is_of_day = || shifts(text, |label| days.shift(day, label)).iter().any(|it| it.2.is_some());
        // A matrix of copies has chores for headings, and may have days of the same names.
        match roster.knows(Side::Chores, day) {
            true => is_text(text) && is_of_day(),
            false => is_of_day() || days.by_names(day, text, roster).is_some(),
        }
    };
    // The rota may be empty, or its days may have gone. A matrix would have counts, and a list whole names.
    let is_likely = |&(day, text): &(_, _)| !is_chore(day) && (days.may_know(day) || days.is_shift(text));
    let is_unlikely = |&(day, text): &(_, _)| match days.may_know(day) {
        true => is_numeric(text) || words::tick(text).is_some(),
        false => is_chore(text),
    };
    cells.iter().any(names_a_shift) || cells.iter().any(is_likely) && !cells.iter().any(is_unlikely)
}

pub fn read(sheet: &Sheet, axes: &Axes, days: &Days, roster: &mut Roster) -> Result<Shares, Failure> {
    if let (Some(first), true) = (axes.agents.first(), axes.are_days_across) {
        sheet.refuse_ragged(sheet.rows.iter().copied(), first.column, first.column)?;
        if days.knows(sheet.heading(first.column)) && sheet.column(0).any(|text| days.is_shift(text)) {
            let cause = "a grid needs the agents down one side, and their shifts in its cells";
            return Err(sheet.refuse(*first, cause));
        }
    }
    let headings = days.respelt(sheet, &axes.days)?;
    let is_day = |(cell, day): &(&Cell, String)| days.knows(day) || !is_left_out(sheet, **cell, "a day");
    let headings: Vec<_> = axes.days.iter().zip(headings).filter(is_day).collect();
    let mut shares = Vec::new();
    for &agent in &axes.agents {
        let name = sheet.text(agent);
        let is_cover = COVER.iter().any(|row| name.trim().eq_ignore_ascii_case(row));
        let is_empty =
            || name.is_empty() && axes.days.iter().all(|&day| sheet.text(axes.cell(agent, day)).is_empty());
        if !roster.knows(Side::Agents, name)
            && (is_cover || is_empty() || !name.is_empty() && is_left_out(sheet, agent, "an agent"))
        {
            continue;
        }
        roster.mention(sheet, Side::Agents, agent)?;
        for (heading, day) in &headings {
            let cell = axes.cell(agent, **heading);
            let find = |label: &str| match days.knows(day) {
                true => days.shift(day, label),
                false => days.by_names(day, label, roster).or_else(|| roster.index(Side::Chores, label)),
            };
            if roster.kind() == Kind::Pins
                && rota::is_said_off(sheet.text(cell))
                && find(sheet.text(cell)).is_none()
            {
                sheet.note(cell, "a day off cannot be pinned; forbid that day's chores in the table");
            }
            for (copies, label, chore) in shifts(sheet.text(cell), find) {
                let chore = chore.map_or(format!("{day} {label}"), |it| name::guard(days.name_of(it)).into());
                let place = |side| sheet.place(if side == Side::Agents { agent } else { cell }).to_string();
                shares.extend(roster.named([name, &chore], copies, place)?.map(|share| (share, cell)));
            }
        }
    }
    Ok(shares)
}

/// Whether a name is that of a total, of remarks or the like, which is then noted.
fn is_left_out(sheet: &Sheet, cell: Cell, what: &str) -> bool {
    let text = sheet.text(cell);
    let is_other = !matches!(Role::of(text), Role::Ordinary | Role::Names(_));
    if is_other {
        sheet.note(cell, format!("{} is not {what}, and was left out", quote(text)));
    }
    is_other || text.is_empty()
}

/// The copies, the label and the chore, if it is found, of each entry in a cell. A label may itself look like several entries.
fn shifts(text: &str, find: impl Fn(&str) -> Option<u32>) -> Vec<(u64, &str, Option<u32>)> {
    let entry = |text| match (find(text), rota::entry(text)) {
        (None, (copies, label)) => (copies, label, find(label)),
        (whole, _) => (1, text, whole),
    };
    let lines = text.lines().map(name::trim).flat_map(|line| {
        let parts: Vec<_> = line.split(JOINTS).map(name::trim).map(entry).collect();
        let is_split = entry(line).2.is_none() && parts.iter().any(|part| part.2.is_some());
        if is_split { parts } else { vec![entry(line)] }
    });
    lines.filter(|(_, label, chore)| chore.is_some() || !rota::is_off(label)).collect()
}
