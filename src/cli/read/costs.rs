//! Reads a cost table into an instance.

use super::Source;
use super::layout::{self, Columns};
use super::notation::{Numbers, is_numeric};
use super::sheet::Sheet;
use crate::args::Reading;
use crate::failure::Failure;
use crate::name::quote;
use crate::number::Value;
use crate::table::{Agent, Chore, Table};
use fairchore::{BigRational, Instance, Rows};
use num_traits::One;

const COST: &str = "write a cost such as 0, 12 or 1/3, or x for a forbidden pair";
const WEIGHT: &str = "write a weight above 0 (only a row named \"copies\" has none)";

pub fn table(
    source: Source,
    reading: &Reading,
    notes: &mut Vec<String>,
) -> Result<(Table, Instance), Failure> {
    let mut sheet = Sheet::read(source, reading, "agent,weight,CHORE,...", notes)?;
    let columns = layout::columns(&mut sheet, &reading.ignore, notes)?;
    let rows = layout::rows(&sheet, &columns)?;
    refuse_remarks(&sheet, &columns)?;
    let numeric: Vec<usize> =
        columns.weight.into_iter().chain(columns.chores.iter().map(|chore| chore.0)).collect();
    let numbers = Numbers::settle(&sheet, &numeric, reading.decimal, notes)?;

    let mut chores = Vec::with_capacity(columns.chores.len());
    for (column, name) in columns.chores {
        let copies = rows.copies.map_or(Ok(1), |row| numbers.copies(row, column))?;
        chores.push(Chore { name, column: column + 1, copies });
    }
    let mut agents = Vec::with_capacity(rows.agents.len());
    let mut costs = Vec::with_capacity(rows.agents.len() * chores.len());
    for (row, name) in rows.agents {
        let weight = match columns.weight {
            Some(column) => numbers.value(row, column, WEIGHT)?.into_rational().ok_or_else(|| {
                let text = quote(row.cell(column));
                sheet.place(row, column).refuse(format!("{text} is not a weight; {WEIGHT}"))
            })?,
            None => BigRational::one(),
        };
        agents.push(Agent { name, row: row.number, weight });
        for chore in &chores {
            costs.push(numbers.value(row, chore.column - 1, COST)?);
        }
    }

    let table = Table {
        header_row: sheet.header.number,
        agent_column: columns.agent + 1,
        weight_column: columns.weight.map(|column| column + 1),
        file: sheet.file,
        agents,
        chores,
    };
    drop(sheet.rows);
    let instance = instance(&table, costs).map_err(|error| table.explain(&error))?;
    Ok((table, instance))
}

/// A column without a single number is a column of remarks, and the remedy is not to mend its first cell.
fn refuse_remarks(sheet: &Sheet, columns: &Columns) -> Result<(), Failure> {
    for (column, name) in &columns.chores {
        if sheet.rows.len() > 1 && !sheet.rows.iter().any(|row| is_numeric(row.cell(*column))) {
            return Err(sheet.place(&sheet.rows[0], *column).refuse(format!(
                "{} is not a number, nor is any cell below it; if the column is not a chore, pass --ignore {}",
                quote(sheet.rows[0].cell(*column)),
                quote(name)
            )));
        }
    }
    Ok(())
}

fn instance(table: &Table, costs: Vec<Value>) -> fairchore::Result<Instance> {
    let mut instance = Instance::new(table.agents.len(), table.chores.len())?;
    instance.set_weights_exact(&table.agents.iter().map(|agent| agent.weight.clone()).collect::<Vec<_>>())?;
    instance.set_copies(&table.chores.iter().map(|chore| chore.copies).collect::<Vec<_>>())?;
    // Pairs of machine words spare two allocations for each cell.
    let as_words = |cost: &Value| match *cost {
        Value::Forbidden => Some((1, 0)),
        Value::Small(numerator, denominator) => Some((numerator, denominator)),
        Value::Big(_) => None,
    };
    match costs.iter().map(as_words).collect::<Option<(Vec<u64>, Vec<u64>)>>() {
        Some((numerators, denominators)) => {
            instance.set_costs_ratio(&numerators, &denominators, Rows::PerAgent)?
        }
        None => {
            let costs: Vec<_> = costs.into_iter().map(Value::into_rational).collect();
            instance.set_costs_exact(&costs, Rows::PerAgent)?;
        }
    }
    Ok(instance)
}
