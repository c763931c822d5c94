//! Makes a sheet of a grid: one row of headings out of the header's rows, and the titles above them skipped.

use super::block::{self, Block};
use super::grid::Grid;
use super::{Origin, Sheet, Wanted};
use crate::failure::Failure;
use crate::grammar::content::is_text;
use crate::grammar::number::{counts, is_digits};
use crate::grammar::role::{self, Role, Side};
use crate::grammar::{unit, words};
use crate::name::{self, quote};
use crate::place::Cell;
use crate::read::Context;

/// Where the header stands.
struct Header {
    /// Its main row, and all that give a part of a name.
    row: u32,
    levels: Vec<u32>,
    /// A last row that only heads the names.
    corner: Option<u32>,
    /// A list needs no header.
    is_there: bool,
}

pub fn sheet<'a>(
    file: String,
    origin: Origin,
    mut grid: Grid,
    wanted: &Wanted,
    context: &'a Context,
) -> Result<Sheet<'a>, Failure> {
    let flags = context.flags;
    let first = grid.rows().next().ok_or_else(|| Failure::of(&file, "the file is empty"))?;
    let Some(block) = Block::find(&grid, flags) else {
        let (example, start) = (wanted.example, quote(grid.filled(first).next().unwrap_or_default().1));
        let cause = format!("it needs at least two cells, as in {example}, but the file starts with {start}");
        return Err(Failure::of(&file, format!("no header was found: {cause}")));
    };
    let settled = flags.header_row.filter(|_| wanted.is_table).map(|row| row - 1);
    let row = settled.or_else(|| (wanted.header)(&grid)).unwrap_or_else(|| block.header(wanted.heading));
    if !grid.rows().any(|filled| filled == row) {
        return Err(Failure::of(&file, format!("--header-row {} names an empty row", row + 1)));
    }
    let is_list = wanted.is_table && flags.agents.is_some();
    let is_open = settled.is_none() && !is_list;
    let (levels, is_close) =
        block.levels(row, !is_open || !wanted.is_table || block.short_header() == Some(row));
    // A row of groups may stand above the header, or be a part of it.
    let is_rule = |row| wanted.is_table && flags.names_a_rule(block.name(row));
    let row = levels.clone().rfind(|&row| !is_rule(row)).unwrap_or(row);
    let (top, last) = (*levels.start(), *levels.end());
    let corner = grid.rows().find(|&row| row > last).filter(|&row| is_open && block.is_corner(row));
    let is_there = !is_list || settled.is_some() || heads_a_list(&block, row);
    let (header, bottom) =
        (Header { row, levels: levels.collect(), corner, is_there }, corner.unwrap_or(last));
    let (rows, mut titles): (Vec<_>, _) =
        grid.rows().partition(|&at| !is_there || at > bottom || at != row && is_rule(at));
    titles.retain(|&title| title < top && settled.is_none());
    let mut is_doubtful = is_close || top < bottom;
    for title in titles {
        is_doubtful |=
            skip_title(&block, title, row, wanted.is_table).map_err(|cause| Failure::of(&file, cause))?;
    }

    let (label, example) = (block.label, block.costs.first().copied().unwrap_or(block.label));
    let is_short = is_there && origin != Origin::Workbook && is_short(&grid, row, &rows);
    let head = header.headings(&mut grid, label, u32::from(is_short));
    let width = rows.iter().map(|&row| grid.width(row)).fold(head.width(0), u32::max).min(head.length(0));
    let (header, has_header, edge) = (row, is_there, u32::MAX);
    let mut sheet = Sheet { file, origin, context, header, has_header, rows, label, width, edge, grid, head };
    if is_short {
        let cause = "the header is one cell shorter than the rows, as R writes it";
        sheet.note_row(row, format!("{cause}, so {} heads column 2", quote(sheet.heading(1))));
    } else if is_doubtful && is_there && settled.is_none() {
        let others =
            if top < bottom { format!(" and those up to row {}", bottom + 1) } else { String::new() };
        let skipped = if first < top { ", and what stands above was skipped" } else { "" };
        let remedy = if wanted.is_table { "; if it is another row, pass --header-row" } else { "" };
        let names = format!("with names such as {}", quote(sheet.heading(example)));
        sheet.note_row(top, format!("the header was taken from this row{others}, {names}{skipped}{remedy}"));
    }
    sheet.leave_out_repeats();
    Ok(sheet)
}

/// A list needs no header, so a first name with a bad duration, such as `1.5.2`, must not pass for one.
fn heads_a_list(block: &Block, row: u32) -> bool {
    let (grid, name) = (block.grid, block.name(row));
    let cells = || grid.filled(row).map(|(_, text)| text);
    let is_duration = |text: &str| {
        text.trim_start_matches(['-', '+', '.', ',']).starts_with(|it: char| it.is_ascii_digit())
            || !is_text(text)
            || words::OUTCOMES.split(' ').any(|word| text.eq_ignore_ascii_case(word))
    };
    let is_known = cells().any(|text| text != name && role::is_measure(text) && !is_duration(text));
    // Without a word such as `seconds`, a header must be unlike the entries, and stand above them all.
    let is_plausible = || {
        // A path, or the start of `test[a,b]`.
        let is_entry = name.contains("::")
            || name.contains('/') && name.contains('.')
            || name.contains('[') && !name.contains(']');
        !is_entry
            && !cells().any(is_duration)
            && grid.rows().take_while(|&above| above < row).all(|above| block::numbers(grid, above) == 0)
    };
    (block.words(row) > 0 || block.costs.is_empty()) && (is_known || is_plausible())
}

/// Whether a row above the header could be more than a title. Sorting a sheet can leave its header among the data,
/// and such rows must not be lost.
fn skip_title(block: &Block, row: u32, header: u32, has_flag: bool) -> Result<bool, String> {
    let (grid, (column, start)) = (block.grid, block.grid.filled(row).next().unwrap_or_default());
    // pandas numbers the columns of a frame that was turned over.
    if column > 0 && counts(grid.filled(row).map(|(_, text)| text), 2) {
        return Ok(false);
    }
    let values = block::numbers(grid, row);
    let is_data = values + 1 >= grid.filled(header).take(block::CELLS).count() && grid.width(row + 1) > 0;
    if values > 0 && (is_data && !role::is_period(start) || start.eq_ignore_ascii_case("copies")) {
        let (cell, start, header) = (Cell { row, column }, quote(start), header + 1);
        let cause = format!("{start} starts a row of data above the header, which is row {header}");
        let or_else = if has_flag { format!("pass --header-row {header}") } else { "delete it".into() };
        return Err(format!("{cell}: {cause}; move it below, or {or_else}"));
    }
    let may_be_by_r = block.is_data(header) && grid.width(row) + 1 == grid.width(header);
    Ok(values > 0 || block.spans(row) || may_be_by_r)
}

impl Header {
    /// In one row, and so many columns to the right. The names are in the column `label`.
    fn headings(&self, grid: &mut Grid, label: u32, indent: u32) -> Grid {
        let length = self.levels.iter().map(|&row| grid.length(row)).max().unwrap_or(0);
        for &row in self.levels.iter().filter(|&&row| row != self.row) {
            // A heading that was merged over several columns stands in the first alone.
            let below =
                grid.filled(self.row).filter(|&(at, name)| at > label && Role::of(name) == Role::Ordinary);
            grid.spread(below.map(|(column, _)| Cell { row, column }).collect());
        }
        let is_units =
            self.levels.len() == 2 && grid.filled(self.row).all(|(_, text)| unit::named(text).is_some());
        let mut head = Grid::default();
        for column in 0..length {
            let (cell, text) =
                (Cell { row: 0, column: column + indent }, |row| grid.text(Cell { row, column }));
            match self.corner.map(text).filter(|own| !own.is_empty()) {
                _ if !self.is_there => head.push(cell, &format!("column {}", column + 1)),
                Some(own) => head.push(cell, own),
                None if self.levels.len() == 1 => head.push(cell, text(self.row)),
                // `Day` over `Shift` heads the rows of the header, but `day` over `Name` leaves `Name` its meaning.
                None if column == label
                    && matches!(Role::of(text(self.row)), Role::Names(None | Some(Side::Agents))) =>
                {
                    head.push(cell, text(self.row))
                }
                // In brackets, a row of units is compared as the units in any heading are.
                None if is_units && !text(self.row).is_empty() => {
                    head.push(cell, &format!("{} ({})", text(self.levels[0]), text(self.row)))
                }
                None => head.push(cell, &name::join(self.levels.iter().copied().map(text))),
            }
        }
        head
    }
}

/// A header that starts with `agent` is short only if the names are in the second column, after row numbers.
/// Otherwise the extra cell is more likely a number that was split at its comma, or a remark.
fn is_short(grid: &Grid, header: u32, rows: &[u32]) -> bool {
    let (length, width) = (grid.length(header), grid.width(header));
    let text = |row, column| grid.text(Cell { row, column });
    let names_follow = |&row: &u32| is_digits(text(row, 0)) && is_text(text(row, 1));
    let is_known = Role::of(text(header, width - 1)) != Role::Ordinary;
    rows.iter().all(|&row| grid.length(row) == length + 1)
        && rows.iter().any(|&row| grid.width(row) > width && (is_known || !is_text(text(row, width))))
        && grid.filled(header).count() == width as usize
        && (!Role::of(text(header, 0)).labels() || rows.iter().all(names_follow))
}
