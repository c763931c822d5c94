//! Which rows of a table are agents and which columns are chores, and what they are called.

use super::sheet::{Row, Sheet};
use crate::failure::{Failure, Place};
use crate::name::{self, quote};
use std::collections::HashMap;

/// The last row or column under one of these names would pass for an agent or a chore, and spoil the result.
const SUMMARY_NAMES: [&str; 6] = ["total", "totals", "grand total", "sum", "average", "mean"];

pub struct Columns {
    pub agent: usize,
    pub weight: Option<usize>,
    pub chores: Vec<(usize, String)>,
}

pub struct Rows<'a> {
    pub copies: Option<&'a Row>,
    pub agents: Vec<(&'a Row, String)>,
}

/// Finds the columns, and takes the ignored rows out of the sheet.
pub fn columns(sheet: &mut Sheet, ignore: &[String], notes: &mut Vec<String>) -> Result<Columns, Failure> {
    let agent = sheet.required_column("agent")?;
    let mut headings: Vec<_> =
        sheet.header.filled().map(|(column, text)| (column, name::clean(text))).collect();
    headings.retain(|&(column, _)| column != agent);
    for ignored in ignore.iter().map(|text| name::clean(text)) {
        let before = sheet.rows.len() + headings.len();
        sheet.rows.retain(|row| name::clean(row.cell(agent)) != ignored);
        headings.retain(|(_, heading)| *heading != ignored);
        if sheet.rows.len() + headings.len() == before {
            let (file, ignored) = (&sheet.file, quote(&ignored));
            return Err(Failure::BadInput(format!("{file}: --ignore {ignored} names no row and no column")));
        }
    }
    sheet.refuse_ragged(headings.last().map_or(agent, |&(column, _)| column.max(agent)))?;

    let place = |column| sheet.place(&sheet.header, column);
    let weight = sheet.column("weight")?.filter(|weight| headings.iter().any(|(column, _)| column == weight));
    headings.retain(|&(column, _)| Some(column) != weight);
    if let Some((&(first, _), &(second, _))) = repeated(&headings) {
        return Err(place(second).refuse(format!("column {} has this name too", first + 1)));
    }
    if let Some((column, name)) = headings.last() {
        refuse_summary(place(*column), name, "a chore")?;
    }
    if weight.is_none()
        && let Some((column, _)) = headings.iter().find(|(_, name)| name.to_lowercase().contains("weight"))
    {
        notes.push(format!("{}: read as a chore; for weights, head the column \"weight\"", place(*column)));
    }
    Ok(Columns { agent, weight, chores: headings })
}

pub fn rows<'a>(sheet: &'a Sheet, columns: &Columns) -> Result<Rows<'a>, Failure> {
    let place = |row| sheet.place(row, columns.agent);
    let mut copies: Option<&Row> = None;
    let mut agents = Vec::with_capacity(sheet.rows.len());
    for row in &sheet.rows {
        let name = sheet.name(row, columns.agent)?;
        if !name.eq_ignore_ascii_case("copies") {
            agents.push((row, name));
        } else if let Some(first) = copies.replace(row) {
            return Err(place(row).refuse(format!("row {} gives the copies too", first.number)));
        } else if let Some(column) = columns.weight.filter(|&column| !row.cell(column).is_empty()) {
            return Err(sheet
                .place(row, column)
                .refuse("the copies row has no weight; leave this cell empty"));
        }
    }
    if let Some(((first, name), (second, _))) = repeated(&agents) {
        return Err(place(second).refuse(format!("row {} has the name {} too", first.number, quote(name))));
    }
    let Some((last, name)) = agents.last() else {
        let Sheet { file, header, .. } = sheet;
        return Err(Failure::BadInput(format!("{file}: row {}: no agent follows the header", header.number)));
    };
    refuse_summary(place(last), name, "an agent")?;
    Ok(Rows { copies, agents })
}

type Named<T> = (T, String);

/// The first two items that share a name.
fn repeated<T>(items: &[Named<T>]) -> Option<(&Named<T>, &Named<T>)> {
    let mut seen = HashMap::with_capacity(items.len());
    items.iter().find_map(|item| seen.insert(&item.1, item).map(|first| (first, item)))
}

fn refuse_summary(place: Place, name: &str, kind: &str) -> Result<(), Failure> {
    if !SUMMARY_NAMES.iter().any(|summary| name.trim_end_matches(':').eq_ignore_ascii_case(summary)) {
        return Ok(());
    }
    let name = quote(name);
    Err(place.refuse(format!(
        "{name} looks like a summary of the others; pass --ignore {name}, or rename it if it is {kind}"
    )))
}
