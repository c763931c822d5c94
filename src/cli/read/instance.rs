//! From a table's cells to the library's instance.

use super::cells::{self, Wanted};
use super::constraints::{self, Lines};
use super::costs::Shape;
use super::entries::{self, Entries};
use super::layout::{self, Frame, Given, Line};
use super::numbers::{Numbers, Units};
use super::{Context, Source, rules};
use crate::failure::Failure;
use crate::grammar::content::{self, Content};
use crate::grammar::number::{Problem, is_digits};
use crate::grammar::value::Value;
use crate::name::{self, quote};
use crate::order::{self, Order};
use crate::place::{Cell, Pairs};
use crate::table::{Agent, Chore, Table};
use fairchore::{Instance, Rows};
use std::collections::HashMap;

const WEIGHT: &str =
    "write a weight, or 0 for somebody who is away; if these are the copies, pass --copies-row";

pub fn table(source: Source, context: &Context) -> Result<(Table, Instance), Failure> {
    let (sheet, example) = (
        context.flags.sheet.as_deref(),
        context.flags.agents.map_or("agent,weight,CHORE,...", |_| "name,seconds"),
    );
    let heading = context.flags.agent_column.as_deref().filter(|column| !is_digits(column));
    let wanted = Wanted { is_table: true, sheet, sheet_flag: "--sheet", heading, header: &|_| None, example };
    let mut sheet = cells::sheet(cells::Opened::new(source, context)?, &wanted, context)?;
    let has_ticks = context.flags.values.is_none() && cells::ticks::prevail(&sheet.grid);
    let hint = |failure| match failure {
        Failure::BadInput(cause) if has_ticks => {
            Failure::BadInput(cause + "; if the cells say who is available, pass --values availability")
        }
        other => other,
    };
    let (mut table, entries, mut lines) = layout::frame(&mut sheet).and_then(read).map_err(hint)?;
    // The library copies the costs, and the cells would add to that peak.
    drop(sheet);
    let order = order::by_name(&mut table);
    let mut instance = instance(&table, entries, &order).map_err(|error| table.explain(&error))?;
    if let Some(statement) = &context.flags.rules.statement {
        lines.arrange(&order);
        constraints::add(statement, &lines, &mut table, &mut instance)?;
    }
    table.rules.hand_to(&mut instance).map_err(|error| table.explain(&error))?;
    Ok((table, instance))
}

fn read(mut frame: Frame) -> Result<(Table, Entries, Lines), Failure> {
    let sheet = frame.sheet;
    let amounts: Vec<_> = frame.amounts().flat_map(|given| frame.cells_of(given)).collect();
    let amounts = amounts.iter().map(|&(_, cell)| cell);
    let numbers = if let Pairs::Listed { .. } = frame.pairs {
        Numbers::settle(sheet, amounts.chain(frame.listed().map(|(.., cell)| cell)))?
    } else {
        let row = |agent: u32| frame.chores.iter().map(move |chore| (agent, chore.key));
        let pairs = frame.agents.iter().flat_map(|agent| row(agent.key));
        Numbers::settle(sheet, amounts.chain(pairs.filter_map(|it| frame.pairs.cell(it.0, it.1))))?
    };

    if let (Some(given), Some(all)) = (&frame.copies, frame.flags.copies) {
        let cause = format!("{} gives the copies, and so does --copies {all}", given.origin);
        return Err(Failure::of(&sheet.file, cause + "; drop the flag, or pass --ignore with that name"));
    }
    let all = frame.flags.copies.unwrap_or(1);
    let copies = each(&frame, &frame.chores, &frame.copies, "copies", all, |cell| numbers.copies(cell))?;
    let mut units = Units::default();
    let mut weights =
        each(&frame, &frame.agents, &frame.weights, "weight", Value::ONE, |cell| {
            match numbers.content(cell, WEIGHT)? {
                Content::Amount(value, unit) => {
                    units.see(&value, unit, cell, sheet);
                    Ok(value)
                }
                Content::Gap => Err(numbers.refuse(cell, Problem::Malformed, WEIGHT)),
                Content::Forbidden => {
                    Err(sheet.refuse(cell, format!("{} is not a weight; {WEIGHT}", sheet.quote(cell))))
                }
            }
        })?;
    units.settle(sheet, "write all weights alike")?;
    let away = leave_out_away(&mut frame, &mut weights)?;
    let rules = rules::read(&frame, &numbers)?;
    let mut lines = Lines::read(&frame, &numbers)?;
    let mut entries = entries::read(&frame, &numbers)?;

    let agent =
        |(line, weight): (Line, _)| Agent { name: line.name.into(), cell: line.cell, key: line.key, weight };
    let chore = |(line, copies): (Line, _)| Chore {
        name: line.name.into(),
        cell: line.cell,
        key: line.key,
        copies,
        verbatim: line.verbatim,
    };
    let mut agents: Vec<_> = frame.agents.into_iter().zip(weights).map(agent).collect();
    if let Some(count) = frame.flags.agents {
        let worker = |key: u32| Agent {
            name: (key + 1).to_string().into(),
            key,
            weight: Value::ONE,
            cell: agents[0].cell,
        };
        agents = (0..count).map(worker).collect();
    }
    let mut table = Table {
        file: sheet.file.clone(),
        agents,
        chores: frame.chores.into_iter().zip(copies).map(chore).collect(),
        away,
        aliases: sheet.grid.aliases.clone(),
        pairs: frame.pairs,
        weights_from: frame.weights.map(|given| given.origin),
        copies_from: frame.copies.map(|given| given.origin),
        history_from: None,
        past: entries.past.take(),
        rules,
        values: frame.flags.values(),
        reflection: entries.reflection.clone(),
        unit: entries.unit,
        scale: entries.costs.scale(),
    };
    if let Some(past) = &table.past {
        let name = format!("unit of {}", past.origin).into();
        table.chores.push(Chore {
            name,
            cell: table.agents[0].cell,
            key: past.key,
            copies: 0,
            verbatim: None,
        });
        table.rules.add_chore();
        lines.add_chore();
    }
    Ok((table, entries, lines))
}

/// The `amount` of each line, such as its weight or its copies. A long table may give one in several rows, and
/// leave it out in others.
pub(super) fn each<T: Clone + PartialEq>(
    frame: &Frame,
    lines: &[Line],
    given: &Option<Given>,
    amount: &str,
    default: T,
    mut read: impl FnMut(Cell) -> Result<T, Failure>,
) -> Result<Vec<T>, Failure> {
    let Some(given) = given else { return Ok(vec![default; lines.len()]) };
    let (sheet, mut cells) = (frame.sheet, frame.cells_of(given));
    cells.sort_by_key(|&(_, cell)| content::is_gap(sheet.text(cell)));
    let mut found: HashMap<u32, (T, Cell)> = HashMap::with_capacity(lines.len());
    for (key, cell) in cells {
        match found.get(&key) {
            None => drop(found.insert(key, (read(cell)?, cell))),
            Some((value, first)) if !content::is_gap(sheet.text(cell)) && read(cell)? != *value => {
                let (here, there, row) = (sheet.quote(cell), sheet.quote(*first), first.row + 1);
                let cause = format!(
                    "{here} differs from {there} in row {row}, for the same {}",
                    frame.flags.values().noun(given.of)
                );
                return Err(sheet.refuse(cell, cause));
            }
            Some(_) => {}
        }
    }
    let value = |line: &Line| {
        let missing =
            || sheet.refuse(line.cell, format!("no row gives the {amount} of {}", quote(&line.name)));
        // A chore that only `--names` has stands in no row.
        let of_new = || frame.flags.names.as_ref().map(|_| default.clone());
        found.remove(&line.key).map(|(value, _)| value).or_else(of_new).ok_or_else(missing)
    };
    lines.iter().map(value).collect()
}

/// Takes out the agents of weight 0, whose costs are then never read, and returns their names.
fn leave_out_away(frame: &mut Frame, weights: &mut Vec<Value>) -> Result<Vec<String>, Failure> {
    let mut are_zero = weights.iter().map(Value::is_zero);
    let away: Vec<_> = frame.agents.extract_if(.., |_| are_zero.next() == Some(true)).collect();
    weights.retain(|weight| !weight.is_zero());
    if let Some(first) = away.first() {
        if frame.agents.is_empty() {
            let cause =
                format!("every agent has weight 0, so nobody can take the {}s", frame.flags.values().item());
            return Err(frame.sheet.refuse(first.cell, cause));
        }
        let names = name::list(away.iter().map(|line| &*line.name));
        frame.sheet.note(first.cell, format!("left out for a weight of 0: {names}"));
    }
    Ok(away.into_iter().map(|line| line.name).collect())
}

fn instance(table: &Table, entries: Entries, order: &Order) -> fairchore::Result<Instance> {
    let mut instance = Instance::new(table.agents.len(), table.chores.len())?;
    if table.weights_from.is_some() {
        instance.set_weights_exact(&Vec::from_iter(table.agents.iter().map(|it| it.weight.to_rational())))?;
    }
    instance.set_copies(&table.chores.iter().map(|chore| chore.copies).collect::<Vec<_>>())?;
    let shared = Rows::Shared { rows: 1, row_of_agent: &vec![0; table.agents.len()] };
    let rows = if matches!(table.pairs, Pairs::Shared { .. }) { shared } else { Rows::PerAgent };
    let shape = entries.listed.map_or(Shape::Rows(order, rows), |pairs| Shape::Listed(order.of_pairs(pairs)));
    entries.costs.hand_to(&mut instance, &shape)?;
    Ok(instance)
}
