//! A header and the rows below it.

use super::grid::Grid;
use crate::failure::Failure;
use crate::grammar::content::{is_numeric, is_text};
use crate::grammar::number::{counts, is_digits};
use crate::grammar::role::Role;
use crate::name::{self, quote};
use crate::place::{Cell, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Text { separator: u8 },
    Workbook,
}

pub struct Sheet {
    pub file: String,
    pub origin: Origin,
    pub header: u32,
    /// The rows below the header that are not empty.
    pub rows: Vec<u32>,
    grid: Grid,
}

impl Sheet {
    pub(super) fn new(
        file: String,
        origin: Origin,
        grid: Grid,
        header: u32,
        notes: &mut Vec<String>,
    ) -> Result<Self, Failure> {
        // Files that are joined end to end, and printed pages, repeat their header.
        let (repeats, rows): (Vec<_>, _) = grid.rows().filter(|&row| row > header).partition(|&row| {
            grid.filled(row).eq(grid.filled(header)) && grid.filled(row).any(|(_, text)| is_text(text))
        });
        if let Some(first) = repeats.first() {
            notes.push(format!(
                "{file}: row {}: a row that repeats the header was left out ({} in all)",
                first + 1,
                repeats.len()
            ));
        }
        let mut sheet = Self { file, origin, header, rows, grid };
        sheet.grid.rows().take_while(|&row| row < header).try_for_each(|row| sheet.admit_as_title(row))?;
        if sheet.header_is_short() {
            sheet.grid.indent(header);
            notes.push(format!(
                "{}: row {}: the header is one cell shorter than the rows, as R writes it, so {} heads column 2",
                sheet.file,
                header + 1,
                quote(sheet.heading(1))
            ));
        }
        Ok(sheet)
    }

    /// Sorting a sheet can leave its header among the data, and the rows above must not be lost as a title.
    fn admit_as_title(&self, row: u32) -> Result<(), Failure> {
        let mut cells = self.grid.filled(row);
        let values = cells.clone().filter(|(_, text)| is_numeric(text)).count();
        let has_copies = cells.clone().any(|(_, text)| text.eq_ignore_ascii_case("copies"));
        // pandas numbers the columns of a frame that was turned over.
        if self.text(Cell { row, column: 0 }).is_empty()
            && counts(cells.clone().map(|(_, text)| text), 2)
            && cells.clone().any(|(_, text)| text == "0")
        {
            return Ok(());
        }
        match cells.next() {
            Some((column, text)) if values > 0 && (values + 1 >= self.headings().count() || has_copies) => {
                Err(self.place(Cell { row, column }).refuse(format!(
                    "{} starts a row of data above the header, which is row {}; move it below, or delete it",
                    quote(text),
                    self.header + 1
                )))
            }
            _ => Ok(()),
        }
    }

    /// A header that starts with `agent` is short only if the names are in the second column, after row numbers.
    /// Otherwise the extra cell is more likely a number that was split at its comma.
    fn header_is_short(&self) -> bool {
        let (length, width) = (self.grid.length(self.header), self.grid.width(self.header));
        let text = |row, column| self.text(Cell { row, column });
        let names_follow = |&row: &u32| is_digits(text(row, 0)) && is_text(text(row, 1));
        let all_longer = self.rows.iter().all(|&row| self.grid.length(row) == length + 1);
        self.origin != Origin::Workbook
            && all_longer
            && self.rows.iter().any(|&row| self.grid.width(row) > width)
            && self.headings().count() == width as usize
            && (!Role::of(self.heading(0)).labels() || self.rows.iter().all(names_follow))
    }

    #[inline(always)]
    pub fn text(&self, cell: Cell) -> &str {
        self.grid.text(cell)
    }

    /// Whether any cell below the header has the symbol.
    pub fn has(&self, symbol: char) -> bool {
        self.grid.has_below(self.header, symbol)
    }

    pub fn in_header(&self, column: u32) -> Cell {
        Cell { row: self.header, column }
    }

    pub fn heading(&self, column: u32) -> &str {
        self.text(self.in_header(column))
    }

    /// The header's cells that are not empty, with their columns.
    pub fn headings(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        self.grid.filled(self.header)
    }

    /// The header's columns, less those at the end that are empty throughout.
    pub fn width(&self) -> u32 {
        let widest =
            self.rows.iter().map(|&row| self.grid.width(row)).fold(self.grid.width(self.header), u32::max);
        widest.min(self.grid.length(self.header))
    }

    /// The text below the header.
    pub fn column(&self, column: u32) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |&row| self.text(Cell { row, column }))
    }

    /// Whether most of the column's first cells that hold anything are text rather than numbers.
    pub fn holds_text(&self, column: u32) -> bool {
        let cells = self.column(column).take(100);
        cells.clone().filter(|text| is_text(text)).count() > cells.filter(|text| is_numeric(text)).count()
    }

    pub fn is_index(&self, column: u32) -> bool {
        counts(self.column(column), 3)
    }

    pub fn place(&self, cell: Cell) -> Place<'_> {
        Place { file: &self.file, cell, heading: self.heading(cell.column) }
    }

    pub fn refuse_header(&self, cause: impl std::fmt::Display) -> Failure {
        Failure::BadInput(format!("{}: row {}: {cause}", self.file, self.header + 1))
    }

    /// The column with this heading, in any letter case.
    pub fn headed(&self, heading: &str) -> Result<Option<u32>, Failure> {
        let mut columns = self.headings().filter(|(_, text)| name::matches(text, heading));
        match (columns.next(), columns.next()) {
            (Some((first, _)), Some((second, _))) => Err(self
                .place(self.in_header(second))
                .refuse(format!("column {} has this name too", first + 1))),
            (first, _) => Ok(first.map(|(column, _)| column)),
        }
    }

    /// Refuses a row that ends before `last_needed`, or has a value under no heading. An index needs no heading,
    /// nor does anything up to the column `names`.
    pub fn refuse_ragged(
        &self,
        rows: impl Iterator<Item = u32>,
        names: u32,
        last_needed: u32,
    ) -> Result<(), Failure> {
        let width = self.grid.length(self.header);
        let unnamed: Vec<u32> = (names + 1..self.width())
            .filter(|&column| self.heading(column).is_empty() && !self.is_index(column))
            .collect();
        for row in rows {
            let (length, filled) = (self.grid.length(row), self.grid.width(row));
            // A workbook stores no empty cells.
            if length <= last_needed && self.origin != Origin::Workbook {
                return Err(self.place(Cell { row, column: length }).refuse(format!(
                    "the row that starts with {} ends before this column",
                    quote(self.text(Cell { row, column: 0 }))
                )));
            }
            let outside = unnamed.iter().copied().take_while(|&column| column < filled).chain(width..filled);
            if let Some(cell) =
                outside.map(|column| Cell { row, column }).find(|&cell| !self.text(cell).is_empty())
            {
                let mut cause =
                    format!("{} stands in a column that has no name in the header", quote(self.text(cell)));
                if length > width {
                    cause += &format!("; the row has {length} cells and the header {width}");
                    if self.origin == (Origin::Text { separator: b',' }) {
                        cause += " (a number or a name that holds a comma needs quotes)";
                    }
                }
                return Err(self.place(cell).refuse(cause));
            }
        }
        Ok(())
    }

    pub fn refuse_nameless(&self, cell: Cell) -> Failure {
        self.place(cell).refuse("the cell is empty, but needs a name")
    }
}
