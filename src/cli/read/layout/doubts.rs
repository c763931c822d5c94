//! Names the lines that stay agents or chores, though they look like something else.

use super::frame::{Frame, Line};
use super::labels::filled;
use crate::args::Reading;
use crate::failure::Failure;
use crate::grammar::content::{is_numeric, is_text};
use crate::grammar::number::{counts, is_digits};
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::Grade;
use crate::name::{self, quote};
use std::collections::HashMap;

/// A table can have a million chores with names of one kind.
const MOST_NOTES: usize = 10;

pub fn tell(frame: &Frame, side: Side, reading: &Reading, notes: &mut Vec<String>) -> Result<(), Failure> {
    let lines = frame.lines(side);
    lines.iter().try_for_each(|line| refuse_remarks(frame, side, line))?;
    let mut doubted =
        (lines.iter().enumerate().filter(|(_, line)| !line.kept)).filter_map(|(position, line)| {
            let at_edge = position == 0 || position + 1 == lines.len();
            let is_empty = || {
                reading.blank.is_some()
                    && frame.lines(side.other()).len() > 1
                    && filled(frame, side, line).next().is_none()
            };
            let by_values = || {
                if is_empty() {
                    Some(("a remark", "--ignore"))
                } else {
                    by_values(frame, side, line, at_edge)
                }
            };
            Some((line, by_name(frame, side, line).or_else(by_values)?))
        });
    for (line, (what, flag)) in doubted.by_ref().take(MOST_NOTES) {
        let (name, one) = (quote(&line.name), side.one());
        notes.push(frame.place(line).note(format!("read as {one}; if {name} is {what}, pass {flag} {name}")));
    }
    if let more @ 1.. = doubted.count() {
        notes.push(format!("{}: and so for {more} more", frame.sheet.file));
    }

    if frame.in_columns().is_none() {
        notes.extend(near_twins(frame, side));
    }

    let mut units = lines.iter().filter_map(|line| Some((line, role::unit_in(&line.name)?)));
    if let Some((first, unit)) = units.next()
        && let Some((line, _)) = units.find(|&(_, other)| other != unit)
    {
        let (name, first) = (quote(&line.name), quote(&first.name));
        notes.push(frame.place(line).note(format!(
            "{name} and {first} name different units, but only a unit in the cell itself is converted"
        )));
    }
    Ok(())
}

/// A long table repeats its names, and a slip in one row makes a new agent or chore.
fn near_twins(frame: &Frame, side: Side) -> Option<String> {
    let mut seen = HashMap::new();
    frame.lines(side).iter().find_map(|line| {
        let first = seen.insert(name::skeleton(&line.name), line)?;
        let (name, other, row) = (quote(&line.name), quote(&first.name), first.cell.row + 1);
        Some(
            frame
                .place(line)
                .note(format!("{name} and {other} in row {row} were read as two {}s", side.noun())),
        )
    })
}

/// What the line may be, and the flag that says so.
type Doubt = Option<(&'static str, &'static str)>;

fn by_name(frame: &Frame, side: Side, line: &Line) -> Doubt {
    let may_weigh = side == Side::Chores && frame.weights.is_none();
    Some(match line.role {
        Role::Weights(_) | Role::Costs if may_weigh => ("the weights", "--weight-column"),
        Role::Ordinary if may_weigh && has_weight(&line.name) => ("the weights", "--weight-column"),
        Role::Copies(Grade::Likely | Grade::Sure) if side == Side::Agents && frame.copies.is_none() => {
            ("the copies", "--copies-row")
        }
        Role::Weights(Grade::Likely | Grade::Sure) => ("a kind of weight", "--ignore"),
        Role::Copies(Grade::Likely | Grade::Sure) => ("a count", "--ignore"),
        Role::Costs => ("a figure of another kind", "--ignore"),
        Role::Total(_) => ("a total", "--ignore"),
        Role::Identifiers(_) | Role::Numbered | Role::Index(Grade::Likely | Grade::Sure) => {
            ("an index or an identifier", "--ignore")
        }
        _ => return None,
    })
}

fn has_weight(name: &str) -> bool {
    name.as_bytes().windows(6).any(|part| part.eq_ignore_ascii_case(b"weight"))
}

fn by_values(frame: &Frame, side: Side, line: &Line, at_edge: bool) -> Doubt {
    // Three small costs count up by chance all the time, so that alone is noted only where an index would stand.
    let is_column = frame.in_columns() == Some(side);
    let is_first = is_column && frame.lines(side)[0].key == line.key;
    if frame.in_columns().is_some()
        && counts(filled(frame, side, line), if is_first { 3 } else { 5 })
        && frame.lines(side).len() > 1
    {
        return Some(("an index", "--ignore"));
    }
    (is_column && at_edge && are_long_numbers(frame, side, line)).then_some(("an identifier", "--ignore"))
}

/// Whether the line has distinct whole numbers of one length, with two digits more than any cost beside them.
fn are_long_numbers(frame: &Frame, side: Side, line: &Line) -> bool {
    let mut cells: Vec<_> = filled(frame, side, line).take(100).collect();
    let length = cells.first().map_or(0, |text| text.len());
    cells.sort_unstable();
    let whole_digits = |text: &str| text.split(['.', ',']).next().map_or(0, str::len);
    let mut others = frame.lines(side).iter().filter(|other| other.key != line.key).take(100).peekable();
    cells.len() > 1
        && length > 2
        && cells.iter().all(|text| is_digits(text) && text.len() == length)
        && cells.is_sorted_by(|a, b| a < b)
        && others.peek().is_some()
        && others
            .all(|other| filled(frame, side, other).take(100).all(|text| whole_digits(text) + 2 <= length))
}

/// A line of text without a single number is one of remarks, and the remedy is not to mend its first cell.
fn refuse_remarks(frame: &Frame, side: Side, line: &Line) -> Result<(), Failure> {
    let across = frame.lines(side.other());
    if frame.in_columns() != Some(side) || across.len() < 2 || frame.along(side, line).any(is_numeric) {
        return Ok(());
    }
    let mut cells = across.iter().filter_map(|other| frame.cell(side, line.key, other.key));
    let Some(cell) = cells.find(|&cell| is_text(frame.sheet.text(cell))) else { return Ok(()) };
    let name = quote(&line.name);
    Err(frame.sheet.place(cell).refuse(format!(
        "{} is not a number, nor is any cell below it; if the column is not {}, pass --ignore {name}, or \
         --agent-column {name} if it names the agents",
        quote(frame.sheet.text(cell)),
        side.one()
    )))
}
