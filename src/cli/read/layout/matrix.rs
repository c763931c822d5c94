//! A table with a row for each agent and a column for each chore, or the other way round.

use super::corner;
use super::frame::{Frame, Given, Line};
use crate::args::ChoresIn;
use crate::failure::Failure;
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::Grade;
use crate::name::{self, quote};
use crate::place::{Cell, Pairs};
use crate::read::cells::Sheet;

pub fn frame<'a>(sheet: &'a Sheet, labels: &[u32]) -> Result<Frame<'a>, Failure> {
    let (flags, names) = (sheet.context.flags, labels[labels.len() - 1]);
    let in_use = |&column: &u32| match sheet.heading(column) {
        heading if labels.contains(&column) => labels.len() > 1 && flags.names_a_rule(heading),
        "" if column < names => sheet.column(column).any(|text| !text.is_empty()),
        heading => !heading.is_empty() || sheet.is_index(column),
    };
    let in_header = |column| Line::new(name::clean(sheet.heading(column)), sheet.in_header(column), column);
    let columns: Vec<_> = (0..sheet.width).filter(in_use).map(in_header).collect();
    let in_row = |&row: &u32| Line::new(corner::name(sheet, row, labels), Cell { row, column: names }, row);
    let rows: Vec<_> = sheet.rows.iter().map(in_row).collect();
    let (agents, chores, pairs) = match in_rows(sheet, labels, &rows, &columns)? {
        Side::Agents => (rows, columns, Pairs::AgentsInRows),
        Side::Chores => (columns, rows, Pairs::ChoresInRows),
    };
    Ok(Frame {
        sheet,
        flags,
        agents,
        chores,
        pairs,
        weights: None,
        copies: None,
        rules: flags.rules.lines().map(|_| None).collect(),
        names,
    })
}

/// What the rows are: by a flag, by the corner cell, or by the way that weights, copies and rules run.
fn in_rows(sheet: &Sheet, labels: &[u32], rows: &[Line], columns: &[Line]) -> Result<Side, Failure> {
    let (flags, corner) = (sheet.context.flags, sheet.in_header(labels[labels.len() - 1]));
    match (flags.chores_in, &flags.agent_column) {
        (Some(ChoresIn::Rows), _) => return Ok(Side::Chores),
        (Some(ChoresIn::Columns), _) | (None, Some(_)) => return Ok(Side::Agents),
        (None, None) => {}
    }
    let (values, item, entry) = (flags.values(), flags.values().item(), flags.values().entry());
    let (heading, before) = (sheet.text(corner), (0..=corner.column).rev().map(|at| sheet.heading(at)));
    let by_corner = before.filter(|text| !flags.ignores(text)).find_map(|text| Role::of(text).side());

    let is = |line: &Line, role, flag: &Option<String>| match flag {
        Some(wanted) => name::matches(&line.name, wanted),
        None => line.role == role && !flags.ignores(&line.name) && !flags.keeps(&line.name),
    };
    let is_weights = |line: &&Line| is(line, Role::Weights(Grade::Sure), &flags.weight_column);
    // Somebody under "agent" may be called "Weights".
    let may_be_agent = |line: &Line| {
        by_corner == Some(Side::Agents) && flags.weight_column.is_none() && role::is_homonym(&line.name)
    };
    let in_row = rows.iter().filter(is_weights).find(|line| !may_be_agent(line));
    let by_weights = columns.iter().find(is_weights).map(|line| (Side::Agents, line));
    let by_weights = by_weights.xor(in_row.map(|line| (Side::Chores, line)));
    let are_agents = |lines: &[Line], others: &[Line]| {
        let is_copies = |line| is(line, Role::Copies(Grade::Sure), &flags.copies_row);
        lines.iter().any(|line| is_copies(line) || flags.rules.names(&line.name, Side::Chores))
            || others.iter().any(|line| flags.rules.names(&line.name, Side::Agents))
    };
    let by_copies = are_agents(rows, columns).then_some(Side::Agents);
    let by_copies = by_copies.xor(are_agents(columns, rows).then_some(Side::Chores));
    // By the corner alone, the weights would become an agent.
    if let Some((side, (other, line))) = by_corner.zip(by_weights).filter(|(side, (other, _))| side != other)
    {
        let (one, name, cell, other) = (values.one(side), quote(&line.name), line.cell, values.one(other));
        let cause = format!("this heading makes each row {one}, but {name} in {cell} makes it {other}");
        return Err(sheet.refuse(corner, format!("{cause}; pass --chores-in rows or --chores-in columns")));
    }
    let by_lines = by_weights.map(|(side, _)| side).or(by_copies);
    let has_days = labels.len() > 1 && labels.iter().any(|&column| role::is_period(sheet.heading(column)));
    let side = by_corner.or(by_lines).unwrap_or(if has_days { Side::Chores } else { Side::Agents });
    let is_costs = |line: &&Line| {
        !sheet.holds_text(line.key) && !corner::is_serial(sheet, line.key) && !flags.ignores(&line.name)
    };
    let columns: Vec<_> = columns.iter().filter(is_costs).take(rows.len().max(2)).collect();
    let is_doubtful = match (by_corner, Role::of(heading)) {
        _ if by_lines.is_some() => by_lines != Some(side),
        // "Chores" may be the title of the whole header, and a second column of labels may hold the agents.
        (Some(Side::Chores), _) if labels.len() == 1 => role::is_plural(heading),
        (Some(side), _) => side == Side::Chores && !has_days,
        // Rows are agents by custom, but chores tend to outnumber agents.
        (None, role) => !(role.labels() || heading.is_empty()) || rows.len() > columns.len(),
    };
    let is_of_people = by_corner == Some(Side::Agents) || by_lines.is_some();
    if let ([only], false) = (&columns[..], is_of_people)
        && role::is_measure(&only.name)
        && !flags.keeps(&only.name)
    {
        let cause = format!(
            "this is a list of {item}s with one {entry} each; pass --agents N to share them among N workers"
        );
        return Err(sheet.refuse(only.cell, format!("{cause}, or --chores-in to read it as a table")));
    }
    if let Some(first) =
        rows.first().filter(|_| is_doubtful || columns.len() == 1 && rows.len() > 1 && !is_of_people)
    {
        let (name, read, other) = (quote(&first.name), values.noun(side), values.noun(side.other()));
        let way = if side == Side::Agents { "rows" } else { "columns" };
        let or_else = if columns.len() == 1 { ", and for a list of durations --agents N" } else { "" };
        let remedy = match labels {
            [_, _, ..] if by_corner == Some(Side::Chores) && by_lines.is_none() => {
                format!("if each is a pair of an agent and a {item}, pass --agent-column")
            }
            _ => format!("if they are {other}s, pass --chores-in {way}{or_else}"),
        };
        sheet.note(corner, format!("the rows, such as {name}, were read as {read}s; {remedy}"));
    }
    Ok(side)
}

/// Only the rows and columns that are still in use must be whole.
pub fn refuse_ragged(frame: &Frame) -> Result<(), Failure> {
    let Some(side) = frame.in_columns() else { return Ok(()) };
    let keys = |side: Side| {
        let givens = frame.givens().flatten().filter(move |given: &&Given| given.of != side);
        givens.map(|given| given.key).chain(frame.lines(side).iter().map(|line| line.key))
    };
    frame.sheet.refuse_ragged(keys(side.other()), frame.names, keys(side).fold(frame.names, u32::max))
}
