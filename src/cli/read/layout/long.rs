//! A long table: a row for each pair, with the agent, the chore and the cost in a column each.

use super::frame::{Frame, Given, Line};
use super::long_columns::Columns;
use super::{corner, list};
use crate::failure::Failure;
use crate::grammar::role::{Role, Side};
use crate::grammar::words::Grade;
use crate::name::quote;
use crate::place::{Cell, Pairs};
use crate::read::cells::Sheet;
use std::collections::HashMap;

pub fn frame<'a>(sheet: &'a Sheet, columns: &Columns) -> Result<Frame<'a>, Failure> {
    let (flags, &Columns { agent, ref chore, cost, weight, copies }) = (sheet.context.flags, columns);
    let names = chore.iter().copied().chain(agent).fold(0, u32::max);
    let mut rows: Vec<_> = sheet.rows.iter().copied().filter(|&row| !is_total(sheet, row, columns)).collect();
    let mut givens = vec![(weight, Side::Agents), (copies, Side::Chores)];
    for line in flags.rules.lines() {
        givens.push((line.name.map_or(Ok(None), |name| sheet.headed(name))?, line.of));
    }
    let last = givens.iter().filter_map(|&(column, _)| column).fold(names.max(cost), u32::max);
    sheet.refuse_ragged(rows.iter().copied(), names, last)?;
    let mut named = rows
        .iter()
        .flat_map(|&row| agent.iter().chain(chore.last()).map(move |&column| Cell { row, column }));
    if let Some(cell) = named.find(|&cell| sheet.text(cell).is_empty()) {
        return Err(sheet.refuse_nameless(cell));
    }
    sheet.note_hidden_rows();

    let ((agents, agent_keys), (chores, chore_keys), pairs);
    if let Some(agent) = agent {
        ((agents, agent_keys), (chores, chore_keys)) =
            (lines(sheet, &rows, &[agent]), lines(sheet, &rows, chore));
        let mut listed = vec![Vec::new(); agents.len()];
        for ((&row, &who), &what) in rows.iter().zip(&agent_keys).zip(&chore_keys) {
            listed[who as usize].push((what, row));
        }
        listed.iter_mut().for_each(|pairs| pairs.sort_unstable());
        let twins = agents
            .iter()
            .zip(&listed)
            .flat_map(|(who, pairs)| pairs.windows(2).map(move |it| (who, it[0], it[1])));
        if let Some((who, (what, first), (_, row))) =
            twins.filter(|(_, a, b)| a.0 == b.0).min_by_key(|(.., b)| b.1)
        {
            let (who, what, entry) =
                (quote(&who.name), quote(&chores[what as usize].name), flags.values().entry());
            let cause = format!("row {} gives the {entry} of {what} for {who} too", first + 1);
            return Err(sheet.refuse(Cell { row, column: cost }, cause));
        }
        pairs = Pairs::Listed { rows: listed, column: cost };
    } else {
        let timed: Vec<_>;
        (chores, timed) = list::chores(sheet, chore)?.into_iter().unzip();
        (chore_keys, rows) = (0..).zip(&timed).filter_map(|(key, &row)| Some((key, row?))).unzip();
        // One line stands for all the workers.
        (agents, agent_keys) =
            (vec![Line::new("every worker".into(), sheet.in_header(cost), 0)], vec![0; rows.len()]);
        pairs = Pairs::Shared { rows: timed, column: cost };
    }
    let mut givens = givens.into_iter().map(|(column, of)| {
        let key = column?;
        let keys = if of == Side::Agents { &agent_keys } else { &chore_keys };
        let rows = Some(keys.iter().copied().zip(rows.iter().copied()).collect());
        Some(Given { origin: format!("column {}", quote(sheet.heading(key))), of, key, rows })
    });
    let (weights, copies, rules) = (givens.next().flatten(), givens.next().flatten(), givens.collect());
    Ok(Frame { sheet, flags, agents, chores, pairs, weights, copies, rules, names })
}

/// Whether the row is a total that names no pair, which is then noted.
fn is_total(sheet: &Sheet, row: u32, columns: &Columns) -> bool {
    let Some(agent) = columns.agent else { return false };
    let mut names = [agent, columns.chore[columns.chore.len() - 1]].map(|column| Cell { row, column });
    names.sort_by_key(|&cell| sheet.text(cell).is_empty());
    let [first, second] = names.map(|cell| sheet.text(cell));
    let is_total = second.is_empty() && matches!(Role::of(first), Role::Total(_))
        || first == second && Role::of(first) == Role::Total(Grade::Sure);
    if is_total {
        sheet.note(names[0], format!("{} was left out as a total", quote(first)));
    }
    is_total
}

/// The names in these columns by first mention, and the key of each row's name.
fn lines(sheet: &Sheet, rows: &[u32], labels: &[u32]) -> (Vec<Line>, Vec<u32>) {
    let (mut lines, mut known, column) = (Vec::new(), HashMap::new(), labels[labels.len() - 1]);
    // Cleaning is slow, and most cells repeat an earlier one to the letter.
    let mut by_text = HashMap::new();
    let key = |&row: &u32| {
        let mut by_name = || {
            *known.entry(corner::name(sheet, row, labels)).or_insert_with_key(|name| {
                lines.push(Line::new(name.clone(), Cell { row, column }, lines.len() as u32));
                lines.len() as u32 - 1
            })
        };
        if labels.len() > 1 {
            by_name()
        } else {
            *by_text.entry(sheet.text(Cell { row, column })).or_insert_with(by_name)
        }
    };
    let keys = rows.iter().map(key).collect();
    (lines, keys)
}
