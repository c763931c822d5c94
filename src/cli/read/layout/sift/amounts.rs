//! Takes the weights and the quotas from among the chores, and the copies, caps and groups from among the agents.

use super::evidence::Values;
use crate::failure::Failure;
use crate::grammar::content::is_gap;
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::{self, Grade, Sense};
use crate::name::{self, quote};
use crate::read::layout::frame::{Frame, Given, Line};
use crate::rule_flags::RuleLine;

/// Only a flag or the rules file names a rule. One line may serve several, as the least and the most.
pub fn take_rules(frame: &mut Frame) -> Result<(), Failure> {
    let flags = frame.flags;
    for (at, rule) in flags.rules.lines().enumerate() {
        if let Some(word) = rule.name.filter(|_| frame.rules[at].is_none()) {
            frame.rules[at] =
                find(frame, &rule, [word, "rule"], |_, _| false)?.map(|at| given(frame, rule.of, at));
        }
    }
    for (at, RuleLine { of, .. }) in flags.rules.lines().enumerate() {
        let key = Given::line(&frame.rules[at]);
        frame
            .lines_mut(of.other())
            .retain(|line| Some(line.key) != key || !flags.is_only_a_rule(&line.name, of));
    }
    Ok(())
}

pub fn take(frame: &mut Frame) -> Result<(), Failure> {
    let flags = frame.flags;
    if frame.weights.is_none() && flags.agents.is_none() {
        let kind = RuleLine::of_flag("--weight-column", Side::Agents, flags.weight_column.as_deref());
        let by_values = |line: &Line| {
            let values = Values::of(frame, Side::Chores, line);
            let forbids = frame.filled(Side::Chores, line).any(|text| words::means(text, Sense::Forbidden));
            match () {
                () if forbids || values.has_copies() => Some(false),
                () if frame.in_columns().is_some() && values.lacks_copies() => Some(true),
                () => (role::is_homonym(&line.name) && !values.are_weights()).then_some(false),
            }
        };
        let found = named(frame, &kind, ["weight", "weights"], Role::Weights, by_values)?;
        frame.weights = found.map(|position| remove(frame, &kind, ["weight", "weights"], position));
    }
    if frame.copies.is_none() && (flags.agents.is_none() || flags.copies_row.is_some()) {
        let kind = RuleLine::of_flag("--copies-row", Side::Chores, flags.copies_row.as_deref());
        let weight_of = |line: &Line| frame.pairs.cell(line.key, Given::line(&frame.weights)?);
        // An agent has a weight, and the copies have none.
        let by_values = |line: &Line| {
            let values = Values::of(frame, Side::Agents, line);
            let are_unlikely = role::is_homonym(&line.name) && !values.stand_apart() || !values.are_whole();
            weight_of(line).map(|cell| is_gap(frame.sheet.text(cell))).or(are_unlikely.then_some(false))
        };
        let found = named(frame, &kind, ["copies"; 2], Role::Copies, by_values)?;
        let weight = found.and_then(|position| weight_of(&frame.agents[position]));
        if let Some(cell) = weight.filter(|&cell| !is_gap(frame.sheet.text(cell))) {
            let cause =
                format!("the copies {} has no weight; leave this cell empty", frame.shape(Side::Agents));
            return Err(frame.sheet.refuse(cell, cause));
        }
        frame.copies = found.map(|position| remove(frame, &kind, ["copies"; 2], position));
    }
    Ok(())
}

/// The position of the weights or the copies. `by_values` may rule a line with a fitting name in or out.
fn named(
    frame: &Frame,
    kind: &RuleLine,
    words: [&str; 2],
    role: fn(Grade) -> Role,
    by_values: impl Fn(&Line) -> Option<bool>,
) -> Result<Option<usize>, Failure> {
    let lines = frame.lines(kind.of.other());
    find(frame, kind, words, |grade, position| {
        // A doubtful name is believed only next to the names.
        let by_position = grade == Grade::Sure || position == 0 && lines.len() > 1;
        lines[position].role == role(grade) && by_values(&lines[position]).unwrap_or(by_position)
    })
}

/// The line that the flag names, or else the one called `word`, or else the one that `fits` at the surest grade.
fn find(
    frame: &Frame,
    &RuleLine { flag, of, name, stated, .. }: &RuleLine,
    [word, what]: [&str; 2],
    fits: impl Fn(Grade, usize) -> bool,
) -> Result<Option<usize>, Failure> {
    let (among, lines) = (of.other(), frame.lines(of.other()));
    let matching = |fits: &dyn Fn(usize) -> bool| {
        Vec::from_iter((0..lines.len()).filter(|&at| !lines[at].kept && fits(at)))
    };
    let mut found = matching(&|at| name::matches(&lines[at].name, name.unwrap_or(word)));
    if let Some(wanted) = name.filter(|_| found.is_empty() || frame.flags.agents.is_some()) {
        let shape = frame.in_columns().map_or("column", |_| frame.shape(among));
        if let Some((file, line)) = stated {
            let headings =
                frame.sheet.headings().map(|(_, text)| text).filter(|_| frame.in_columns().is_none());
            let hint = name::suggestion(wanted, lines.iter().map(|line| &*line.name).chain(headings));
            let cause = format!("{} has no {shape} {}", frame.sheet.file, quote(wanted));
            return Err(Failure::on_line(file, line, cause + &hint.unwrap_or_default()));
        }
        return Err(Failure::of(&frame.sheet.file, format!("{flag} {} names no {shape}", quote(wanted))));
    }
    for grade in [Grade::Sure, Grade::Likely] {
        found = if found.is_empty() { matching(&|position| fits(grade, position)) } else { found };
    }
    let [first, second, ..] = found[..] else { return Ok(found.first().copied()) };
    let (first, second) = (&lines[first], &lines[second]);
    let (one, other) = (quote(&first.name), quote(&second.name));
    let cause = match (name::matches(&first.name, &second.name), frame.in_columns() == Some(among)) {
        (true, true) => return Err(frame.refuse_twin(among, first, second)),
        (true, false) => format!("row {} gives the {what} too", first.cell.row + 1),
        _ => format!(
            "{one} and {other} could both give the {what}; pass {flag} with one, and --ignore with the other"
        ),
    };
    Err(frame.sheet.refuse(second.cell, cause))
}

fn remove(frame: &mut Frame, kind: &RuleLine, [word, what]: [&str; 2], position: usize) -> Given {
    let (given, among) = (given(frame, kind.of, position), kind.of.other());
    let line = frame.lines_mut(among).remove(position);
    if kind.name.is_none() && !line.name.eq_ignore_ascii_case(word) {
        let (name, one) = (quote(&line.name), frame.flags.values().one(among));
        frame
            .sheet
            .note(line.cell, format!("{name} was read as the {what}; if it is {one}, pass --keep {name}"));
    }
    given
}

fn given(frame: &Frame, of: Side, position: usize) -> Given {
    let Line { name, key, .. } = &frame.lines(of.other())[position];
    Given { origin: format!("{} {}", frame.shape(of.other()), quote(name)), of, key: *key, rows: None }
}
