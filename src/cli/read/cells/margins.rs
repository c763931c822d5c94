//! Skips the remarks beside a table, below it, and between its sections.

use super::Sheet;
use crate::grammar::content::{is_gap, is_numeric, is_text};
use crate::grammar::number::is_digits;
use crate::grammar::role::Role;
use crate::name::quote;
use crate::place::Cell;

/// A last row with so many words in its one cell is a sentence rather than a name.
const SENTENCE: usize = 4;

pub fn skip(sheet: &mut Sheet) {
    beside(sheet);
    let flags = sheet.context.flags;
    let cells =
        |row| sheet.grid.filled(row).take_while(|&(column, _)| column < sheet.edge).map(|(_, text)| text);
    let is_bare =
        |&row: &u32| !cells(row).any(is_digits) && cells(row).all(|text| is_text(text) || is_gap(text));
    let trailer = sheet.rows.iter().rfind(|row| !is_bare(row)).map_or(u32::MAX, |last| last + 1);
    let has_sections =
        || sheet.column(sheet.label).filter(|name| matches!(Role::of(name), Role::Total(_))).count() > 1;
    let (has_sections, columns) = (std::cell::LazyCell::new(has_sections), sheet.headings().count());
    let is_remark = |&row: &u32| {
        let Some(text) = cells(row).next() else { return true };
        let (is_alone, is_last) = (cells(row).nth(1).is_none(), row >= trailer);
        let is_prose = text.ends_with(':')
            || text.starts_with(['*', '`'])
            || is_last && text.split(' ').count() >= SENTENCE;
        let is_apart = || (trailer.min(row.max(1) - 1)..row).any(|above| sheet.grid.width(above) == 0);
        // With --blank, a name without costs has a meaning. A list must lose no name at all.
        let is_void =
            flags.blank.is_none() && columns > 2 && (is_alone || is_last && cells(row).count() < columns);
        flags.agents.is_none()
            && is_bare(&row)
            && !(flags.keeps(text) || flags.ignores(text) || flags.names_a_rule(text))
            && (is_alone && is_prose || is_void && (is_apart() || *has_sections))
    };
    let (remarks, rows): (Vec<_>, _) = sheet.rows.iter().copied().partition(is_remark);
    let mut told = remarks.into_iter().filter_map(|row| Some((row, quote(cells(row).next()?))));
    if let Some((row, text)) = told.next() {
        let (entry, count) = (flags.values().entry(), 1 + told.count());
        let what = format!("{text} has no {entry}s, and was skipped as a remark ({count} in all)");
        sheet.note_row(row, format!("{what}; if it is a name, pass --keep {text}"));
    }
    sheet.rows = rows;
}

/// The table ends at the first column without a heading, past all that have one and hold its numbers. A number
/// in that very column is more likely a part of a cell that was split at its comma.
fn beside(sheet: &mut Sheet) {
    let flags = sheet.context.flags;
    let belongs = |&(column, heading): &(u32, &str)| {
        let numbers = sheet.column(column).filter(|text| is_numeric(text)).count();
        2 * numbers > sheet.rows.len()
            || numbers > 0 && flags.blank.is_some()
            || Role::of(heading) != Role::Ordinary
            || flags.names_a_rule(heading)
            || flags.keeps(heading)
    };
    let last =
        (0..sheet.width).rev().map(|at| (at, sheet.heading(at))).find(|it| !it.1.is_empty() && belongs(it));
    let start = last.map_or(sheet.width, |(column, _)| column + 1);
    let edge = (start..).find(|&column| sheet.heading(column).is_empty()).unwrap_or(start);
    let rows = [sheet.header].into_iter().chain(sheet.rows.iter().copied());
    let outside = rows.flat_map(|row| (edge..sheet.grid.width(row)).map(move |column| Cell { row, column }));
    let first = outside.into_iter().find(|&cell| !sheet.text(cell).is_empty());
    if let Some(cell) = first.filter(|_| sheet.label < edge && !sheet.column(edge).any(is_numeric)) {
        let text = sheet.quote(cell);
        sheet.note(
            cell,
            format!("{text} stands beside the table, and was skipped, with all from this column on"),
        );
        (sheet.edge, sheet.width) = (edge, sheet.width.min(edge));
    }
}
