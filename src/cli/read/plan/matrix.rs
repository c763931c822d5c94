//! A plan with agents on one side, chores on the other, and copies or ticks between them.

use super::roster::{Roster, Shares};
use crate::failure::Failure;
use crate::grammar::content::{is_gap, is_text};
use crate::grammar::role::{Role, Side};
use crate::grammar::words::{self, Grade, Sense};
use crate::name::quote;
use crate::place::Cell;
use crate::read::cells::Sheet;
use crate::read::numbers::Numbers;
use std::cmp::Reverse;

/// The column that names the rows, and what the rows are.
#[derive(Clone, Copy)]
pub struct Corner {
    column: u32,
    rows: Side,
}

/// `None` if the sheet is no matrix.
pub fn corner(sheet: &Sheet, roster: &Roster) -> Result<Option<Corner>, Failure> {
    let mut readings = Vec::new();
    for rows in Side::BOTH {
        let is_name = |column| roster.knows(rows.other(), sheet.heading(column));
        let Some(first) = (0..sheet.width).find(|&column| is_name(column)) else { continue };
        // Where names are numbers, an index can pass for them, so the heading counts first.
        let fit = |column| {
            let role = Role::of(sheet.heading(column));
            (role == Role::Names(Some(rows)), roster.names_in(sheet, rows, column), role.labels())
        };
        let columns = (0..sheet.width).filter(|&column| !is_name(column)).take(64);
        let best = columns.map(|column| (fit(column), column < first, column)).max();
        readings.extend(
            best.filter(|((_, names, _), ..)| *names > 0)
                .map(|(fit, _, column)| (fit, Corner { column, rows })),
        );
    }
    readings.sort_by_key(|&(fit, _)| Reverse(fit));
    match readings[..] {
        [(fit, corner), (other, _)] if fit == other => Err(sheet.refuse(
            sheet.in_header(corner.column),
            "the rows could be agents or chores; write \"agent\" or \"chore\" in this cell",
        )),
        _ => Ok(readings.first().map(|&(_, corner)| corner)),
    }
}

/// The corner of a matrix whose columns the table all lacks, as after a round in which every job was done.
pub fn corner_of_strangers(sheet: &Sheet, roster: &Roster) -> Option<Corner> {
    let column = sheet
        .headings()
        .take(64)
        .find(|&(_, heading)| Role::of(heading).labels())
        .map_or(0, |(column, _)| column);
    let rows = Side::BOTH.into_iter().find(|&side| roster.names_in(sheet, side, column) > 0)?;
    let mut others = sheet.headings().filter(|&(other, _)| other != column);
    let is_count = |text| !is_text(text) || words::tick(text).is_some();
    let holds_counts = others.clone().all(|(other, _)| sheet.column(other).all(is_count));
    let is_stranger = |(_, heading)| Role::of(heading) == Role::Ordinary;
    let lacks_header = roster.knows(rows, sheet.heading(column));
    (holds_counts && !lacks_header && others.any(is_stranger)).then_some(Corner { column, rows })
}

pub fn read(sheet: &Sheet, corner: Corner, roster: &mut Roster) -> Result<Shares, Failure> {
    let in_header = sheet.headings().filter(|&(column, _)| column != corner.column);
    let columns = in_header.map(|(column, _)| sheet.in_header(column)).collect();
    let rows = sheet.rows.iter().map(|&row| Cell { row, column: corner.column }).collect();
    let [columns, rows] =
        names(sheet, corner, roster, [(corner.rows.other(), columns), (corner.rows, rows)])?;
    sheet.refuse_ragged(rows.iter().map(|cell| cell.row), corner.column, corner.column)?;
    for (side, names) in [(corner.rows.other(), &columns), (corner.rows, &rows)] {
        names.iter().try_for_each(|&cell| roster.mention(sheet, side, cell))?;
    }

    let crossings = rows.iter().flat_map(|&row| {
        columns.iter().map(move |&column| (row, column, Cell { row: row.row, column: column.column }))
    });
    let crossings = crossings.filter(|&(.., cell)| !is_gap(sheet.text(cell)));
    let numbers = Numbers::settle(sheet, crossings.clone().map(|(.., cell)| cell))?;
    let (mut shares, mut crossed, mut counted) = (Vec::new(), None, None);
    for (row, column, cell) in crossings {
        let text = sheet.text(cell);
        let copies = match words::tick(text) {
            Some(ticked) => {
                crossed = crossed.or(words::means(text, Sense::Forbidden).then_some(cell));
                ticked.into()
            }
            None => {
                numbers.copies(cell).inspect(|&copies| counted = counted.or((copies > 0).then_some(cell)))?
            }
        };
        if copies > 0 {
            let names = if corner.rows == Side::Agents { [row, column] } else { [column, row] };
            shares.extend(roster.share(sheet, names, copies)?.map(|share| (share, cell)));
        }
    }
    match crossed.zip(counted) {
        Some((cell, count)) => {
            let both = format!("beside {} in {count}, {}", sheet.quote(count), sheet.quote(cell));
            Err(sheet.refuse(cell, format!("{both} could be a tick or a forbidden pair; write 1 or 0")))
        }
        None => Ok(shares),
    }
}

/// Leaves out what is no name of the table's, but a total, an index, or the weights or copies copied from it.
fn names(
    sheet: &Sheet,
    corner: Corner,
    roster: &Roster,
    mut sides: [(Side, Vec<Cell>); 2],
) -> Result<[Vec<Cell>; 2], Failure> {
    let (mut has_weights, mut has_copies, mut left_out) = (false, false, Vec::new());
    for (side, cells) in &mut sides {
        let last = cells.last().copied();
        cells.retain(|&cell| {
            let text = sheet.text(cell);
            let role = if roster.knows(*side, text) { Role::Ordinary } else { Role::of(text) };
            has_weights |= matches!(role, Role::Weights(_));
            has_copies |= matches!(role, Role::Copies(_));
            let is_name = match role {
                Role::Ordinary => !(text.is_empty() && Some(cell) == last),
                // So faint a likeness must not hide a name that the table lacks.
                Role::Names(_) | Role::Weights(Grade::Faint) | Role::Copies(Grade::Faint) => true,
                Role::Total(Grade::Faint) => Some(cell) != last,
                Role::Numbered => cell.row != sheet.header || cell.column > corner.column,
                _ => false,
            };
            if !is_name {
                let shape = if cell.row == sheet.header { "column" } else { "row" };
                left_out.push((
                    cell,
                    format!(
                        "this {shape} was left out: {} is not {}",
                        quote(text),
                        sheet.context.flags.values().one(*side)
                    ),
                ));
            }
            is_name
        });
    }
    if has_weights && has_copies {
        return Err(sheet.refuse_header(
            "the header has no column \"chore\", and with its weights and copies the file looks like a \
             table of costs",
        ));
    }
    left_out.into_iter().for_each(|(cell, text)| sheet.note(cell, text));
    Ok(sides.map(|(_, cells)| cells))
}
