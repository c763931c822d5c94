//! Tells the header from the titles above it and the data below.

use super::grid::Grid;
use crate::grammar::content::is_numeric;
use crate::grammar::role::Role;
use crate::name;
use std::cmp::Reverse;

/// How many rows that are not empty are searched, and how many of their cells show what kind of row it is.
const ROWS: usize = 100;
const CELLS: usize = 64;

/// `heading` is one that the user says the header has.
pub fn find(grid: &Grid, heading: Option<&str>) -> Option<u32> {
    marked(grid, heading).or_else(|| by_shape(grid))
}

/// How much a grid looks like a table, for comparing the ways to split one text.
pub fn rate(grid: &Grid, heading: Option<&str>) -> Option<impl Ord + Copy + use<>> {
    let header = find(grid, heading)?;
    let numbers: usize =
        grid.rows().filter(|&row| row > header).take(ROWS).map(|row| numbers(grid, row)).sum();
    let fitting = candidates(grid).filter(|&row| grid.length(row) == grid.length(header)).count();
    Some((marked(grid, heading).map(Reverse), numbers, has_label(grid, header), fitting, grid.width(header)))
}

/// The rows that are wide enough for a header or for data.
fn candidates(grid: &Grid) -> impl Iterator<Item = u32> + Clone {
    grid.rows().take(ROWS).filter(|&row| grid.width(row) > 1)
}

/// The first row with the user's heading, or else with `agent`, beside another cell.
fn marked(grid: &Grid, heading: Option<&str>) -> Option<u32> {
    let mut rows = candidates(grid).filter(|&row| grid.filled(row).nth(1).is_some());
    if let Some(heading) = heading
        && let Some(row) = rows.clone().find(|&row| cells(grid, row).any(|text| name::matches(text, heading)))
    {
        return Some(row);
    }
    let row = rows.find(|&row| grid.filled(row).any(|(_, text)| text.eq_ignore_ascii_case("agent")))?;
    // Among the data, "Agent" is somebody's job title.
    let heads_it =
        |above| grid.width(above) >= grid.width(row) && has_label(grid, above) && numbers(grid, above) == 0;
    let is_data = numbers(grid, row) > 0 && candidates(grid).take_while(|&above| above < row).any(heads_it);
    (!is_data).then_some(row)
}

/// The fullest row above the first row of data. A known heading counts for more than any number of others.
fn by_shape(grid: &Grid) -> Option<u32> {
    let mut widths: Vec<_> = candidates(grid).map(|row| grid.width(row)).collect();
    widths.sort_unstable();
    let usual = *widths.get(widths.len() / 2)?;
    // R leaves the header one cell short.
    let mut rows = candidates(grid).skip_while(|&row| grid.width(row) + 1 < usual);
    let first = rows.next()?;
    let is_data = |row| grid.width(row) >= usual && numbers(grid, row) > 0 && !has_label(grid, row);
    let fullness = |row| {
        let empty_corner = grid.filled(row).next().map_or(0, |(column, _)| column as usize);
        (has_label(grid, row), empty_corner + grid.filled(row).count())
    };
    [first].into_iter().chain(rows.take_while(|&row| !is_data(row))).min_by_key(|&row| Reverse(fullness(row)))
}

fn cells(grid: &Grid, row: u32) -> impl Iterator<Item = &str> {
    grid.filled(row).take(CELLS).map(|(_, text)| text)
}

fn numbers(grid: &Grid, row: u32) -> usize {
    cells(grid, row).filter(|text| is_numeric(text)).count()
}

/// Whether the row has a heading such as `Name`, and is no row of data about a chore called `Shift`.
fn has_label(grid: &Grid, row: u32) -> bool {
    let is_first = || candidates(grid).all(|above| above >= row || grid.width(above) < grid.width(row));
    let heads_numbers = || candidates(grid).any(|below| below > row && numbers(grid, below) > 0);
    match cells(grid, row).filter(|text| Role::of(text).labels()).count() {
        0 => false,
        labels => is_first() || numbers(grid, row) == 0 && (labels > 1 || heads_numbers()),
    }
}
