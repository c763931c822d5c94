//! Ticks, and words such as `yes` and `FALSE`, in a table of who is available.

use super::grid::Grid;
use crate::grammar::content::{is_numeric, is_text};
use crate::grammar::role::Role;
use crate::grammar::words::tick;
use crate::place::Cell;

/// A header has at most so many rows.
const LEVELS: usize = 2;

/// Writes them as 1 and 0, so that the block is found as one of costs is. `x` counts as a number already.
pub fn write_as_numbers(grid: &mut Grid) {
    let width = grid.rows().map(|row| grid.width(row)).max().unwrap_or(0) as usize;
    let (mut top, mut names) = (vec![u32::MAX; width], vec![0; width]);
    let is_name = |text: &str| is_text(text) && tick(text).is_none();
    for row in grid.rows() {
        for (column, text) in grid.filled(row) {
            top[column as usize] = top[column as usize].min(row);
            names[column as usize] += usize::from(is_name(text));
        }
    }
    // `N` is a night where other shifts are named in its column, or beside it over the ticks.
    let lacks_names = |column: u32| names[column as usize] <= LEVELS;
    // The first cell of a row is a name, unless its column is headed as the next one is, and not as one of names.
    let is_of_ticks = |column: u32| {
        let row = top[column as usize];
        names[column as usize] == 1
            && top.get(column as usize + 1) == Some(&row)
            && !Role::of(grid.text(Cell { row, column })).labels()
    };
    let mut found = Vec::new();
    for row in grid.rows() {
        let cells = grid.filled(row);
        let cells = cells.clone().skip(cells.take(1).filter(|&(column, _)| !is_of_ticks(column)).count());
        let is_header = cells.clone().any(|(column, text)| lacks_names(column) && is_name(text));
        let ticks = cells.filter(|&(column, text)| {
            row > top[column as usize]
                && is_text(text)
                && (text.len() > 1 || lacks_names(column) && !is_header)
        });
        found.extend(ticks.filter_map(|(column, text)| Some((Cell { row, column }, tick(text)?))));
    }
    let digits = ["0", "1"].map(std::rc::Rc::<str>::from);
    found.into_iter().for_each(|(cell, is_ticked)| grid.fill(cell, digits[usize::from(is_ticked)].clone()));
}

/// Whether the first rows have more of them than numbers.
pub fn prevail(grid: &Grid) -> bool {
    let cells = grid.rows().skip(1).take(100).flat_map(|row| grid.filled(row).skip(1).take(100));
    let vote = |(_, text)| if tick(text).is_some() { 1 } else { -i32::from(is_numeric(text)) };
    cells.map(vote).sum::<i32>() > 0
}
