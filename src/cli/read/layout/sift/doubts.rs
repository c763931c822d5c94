//! Names the lines that stay agents or chores, though they look like something else.

use super::evidence::{SAMPLE, Values};
use crate::failure::Failure;
use crate::grammar::content::{is_gap, is_numeric, is_text};
use crate::grammar::number::{counts, is_digits};
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::Grade;
use crate::name::{self, quote};
use crate::read::layout::frame::{Frame, Given, Line};
use crate::values::Values as Meaning;
use std::collections::HashMap;

/// A table can have a million chores with names of one kind.
const MOST_NOTES: usize = 10;

/// What the line may be, and the flag that says so.
type Doubt = Option<(&'static str, &'static str)>;

pub fn tell(frame: &Frame, side: Side) {
    let (sheet, lines) = (frame.sheet, frame.lines(side));
    let doubt = |(position, line)| {
        Some((line, by_name(frame, side, line).or_else(|| by_values(frame, side, position))?))
    };
    let mut doubted = lines.iter().enumerate().filter(|(_, line)| !line.kept).filter_map(doubt);
    doubted.by_ref().take(MOST_NOTES).for_each(|(line, doubt)| frame.doubt(side, line, doubt));
    if let more @ 1.. = doubted.count() {
        sheet.context.note(&sheet.file, format!("and so for {more} more"));
    }
    if frame.flags.agents.is_some() {
        return;
    }
    let hidden = frame.in_columns().map(|columns| &sheet.grid.hidden[usize::from(columns == side)]);
    let hidden = lines.iter().filter(|line| !line.kept && hidden.is_some_and(|it| it.contains(&line.key)));
    if let Some(first) = hidden.clone().next() {
        let (names, first_name) = (name::list(hidden.map(|line| &*line.name)), quote(&first.name));
        sheet.note(
            first.cell,
            format!("hidden, but read all the same: {names}; to leave one out, pass --ignore {first_name}"),
        );
    }
    // A long table repeats its names, and a slip in one row makes a new agent or chore.
    let (mut seen, mut listed) = (HashMap::new(), lines.iter().filter(|_| frame.in_columns().is_none()));
    if let Some((first, line)) =
        listed.find_map(|line| Some((seen.insert(name::skeleton(&line.name), line)?, line)))
    {
        let (name, other, row) = (quote(&line.name), quote(&first.name), first.cell.row + 1);
        sheet.note(
            line.cell,
            format!("{name} and {other} in row {row} were read as two {}s", frame.flags.values().noun(side)),
        );
    }
    let mut units = lines.iter().filter_map(|line| Some((line, role::unit_in(&line.name)?)));
    if let Some((first, unit)) = units.next()
        && let Some((line, _)) = units.find(|&(_, other)| other != unit)
    {
        let names = format!("{} and {}", quote(&line.name), quote(&first.name));
        sheet.note(
            line.cell,
            format!("{names} name different units, but only a unit in the cell itself is converted"),
        );
    }
}

fn by_name(frame: &Frame, side: Side, line: &Line) -> Doubt {
    let may_weigh = side == Side::Chores && frame.weights.is_none();
    let is = |word| side == Side::Chores && line.name.eq_ignore_ascii_case(word);
    let has_weight = || line.name.as_bytes().windows(6).any(|part| part.eq_ignore_ascii_case(b"weight"));
    let is_zero = |text: &str| text.starts_with('0') && text.trim_matches(['0', '.', ',', ':']).is_empty();
    Some(match line.role {
        // A formula that refers to an empty cell shows 0.
        _ if is_zero(&line.name) && frame.filled(side, line).all(is_zero) => {
            ("left by a formula", "--ignore")
        }
        Role::Total(Grade::Sure) => ("a total", "--ignore"),
        _ if frame.flags.agents.is_some() => return None,
        _ if is_gap(&line.name) => ("a missing name", "--ignore"),
        _ if side == Side::Agents && role::is_group(&line.name) && frame.flags.values() != Meaning::Goods => {
            ("each chore's group", "--group-row")
        }
        _ if may_name(frame, side, line) => ("the column of names", "--agent-column"),
        _ if role::is_period(&line.name) => ("a date", "--ignore"),
        _ if is("least") => ("a quota", "--least"),
        _ if is("most") => ("a quota", "--most"),
        Role::Weights(_) | Role::Costs if may_weigh => ("the weights", "--weight-column"),
        Role::Ordinary if may_weigh && has_weight() => ("the weights", "--weight-column"),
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

/// Where the names are numbers, so may the true ones be: under a word such as `Shift`, or before the weights.
fn may_name(frame: &Frame, side: Side, line: &Line) -> bool {
    let is_before_weights = || Given::line(&frame.weights).is_some_and(|weights| line.key < weights);
    frame.in_columns() == Some(side)
        && if line.key < frame.names { line.role.labels() } else { is_before_weights() }
        && !frame.sheet.holds_text(frame.names)
}

/// Patterns that costs seldom have.
fn by_values(frame: &Frame, side: Side, position: usize) -> Doubt {
    let (lines, line) = (frame.lines(side), &frame.lines(side)[position]);
    if frame.flags.blank.is_some()
        && frame.in_columns().is_some()
        && frame.lines(side.other()).len() > 1
        && frame.filled(side, line).next().is_none()
    {
        return Some(("a remark", "--ignore"));
    }
    // Nobody puts an index in the midst of a million chores.
    let is_near_edge = position < SAMPLE || position + SAMPLE >= lines.len();
    let is_column = frame.in_columns().filter(|_| lines.len() > 1 && is_near_edge)? == side;
    let (values, is_first) = (Values::of(frame, side, line), is_column && position == 0);
    let before_names = is_column && line.key < frame.names && lines[lines.len() - 1].key > frame.names;
    // Three small costs count up by chance all the time, so that is noted only where an index would stand.
    if counts(values.own(), if is_first { 3 } else { 5 })
        || is_first && (values.are_a_shuffled_index() || values.are_steps())
    {
        Some(("an index", "--ignore"))
    } else if before_names && values.own().all(is_digits) || is_column && values.may_be_identifiers(is_first)
    {
        Some(("an identifier", "--ignore"))
    } else {
        let may_weigh = side == Side::Chores && position == 0 && frame.weights.is_none();
        (may_weigh && values.are_parts_of_one()).then_some(("the weights", "--weight-column"))
    }
}

/// A line without a single number is one of remarks or of groups, and the remedy is not to mend its first cell.
pub fn refuse_remarks(frame: &Frame) -> Result<(), Failure> {
    let Some(columns) = frame.in_columns() else { return Ok(()) };
    // An agent of weight 0 may have any text for its costs.
    let is_weighed = |row: &Line| {
        Given::line(&frame.weights).is_some_and(|key| !is_gap(frame.text(Side::Agents, row.key, key)))
    };
    let rows = frame
        .agents
        .iter()
        .filter(|row| columns == Side::Chores && !is_weighed(row))
        .map(|row| (Side::Agents, row));
    for (side, line) in frame.lines(columns).iter().map(|line| (columns, line)).chain(rows) {
        let across = frame.lines(side.other());
        let mut cells = across.iter().filter_map(|other| frame.cell(side, line.key, other.key));
        if across.len() > 1
            && !frame.filled(side, line).any(is_numeric)
            && let Some(cell) = cells.find(|&cell| is_text(frame.sheet.text(cell)))
        {
            let (text, name, shape, one) = (
                frame.sheet.quote(cell),
                quote(&line.name),
                frame.shape(side),
                frame.flags.values().one(side),
            );
            let or_else = match side {
                Side::Agents if frame.flags.values() == Meaning::Goods => String::new(),
                Side::Agents => {
                    format!(", or --group-row {name} if it names each chore's group, such as its day")
                }
                Side::Chores => format!(", or --agent-column {name} if it names the agents"),
            };
            let cause =
                format!("{text} is not a number, nor is any cell of its {shape}; if that is not {one}");
            return Err(frame.sheet.refuse(cell, format!("{cause}, pass --ignore {name}{or_else}")));
        }
    }
    Ok(())
}
