//! The text of every cell, packed so that a cell takes four bytes beside its text.

use crate::name;
use crate::place::Cell;
use csv::StringRecord;

/// Empty rows are kept, so that rows have the numbers that a spreadsheet shows.
#[derive(Default)]
pub struct Grid {
    text: String,
    /// Where each cell ends in `text`. A row is stored up to its last cell that is not empty.
    ends: Vec<u32>,
    rows: Vec<Row>,
}

#[derive(Clone, Copy)]
struct Row {
    /// Its cells in `ends`.
    first: u32,
    width: u32,
    /// With the empty cells at its end.
    length: u32,
}

impl Grid {
    /// A whole row at once, which is far quicker than its cells one by one.
    pub fn push_row(&mut self, row: u32, cells: &StringRecord) {
        let width =
            (0..cells.len()).rfind(|&column| !bare(&cells[column]).is_empty()).map_or(0, |last| last + 1);
        let first = self.ends.len() as u32;
        self.rows.resize(row as usize, Row { first, width: 0, length: 0 });
        self.rows.push(Row { first, width: width as u32, length: cells.len() as u32 });
        let (start, mut end) = (self.text.len(), self.text.len());
        self.ends.extend(cells.as_byte_record().iter().take(width).map(|cell| {
            end += cell.len();
            end as u32
        }));
        self.text.push_str(&cells.as_slice()[..end - start]);
    }

    /// Cells come in reading order. The [limits](crate::read::limits) keep every count within 32 bits.
    pub fn push(&mut self, cell: Cell, text: &str) {
        if self.rows.len() <= cell.row as usize {
            self.rows
                .resize(cell.row as usize + 1, Row { first: self.ends.len() as u32, width: 0, length: 0 });
        }
        let row = &mut self.rows[cell.row as usize];
        row.length = cell.column + 1;
        if !bare(text).is_empty() {
            self.ends.resize((row.first + cell.column) as usize, self.text.len() as u32);
            self.text.push_str(text);
            self.ends.push(self.text.len() as u32);
            row.width = row.length;
        }
    }

    /// Moves a row's cells one column to the right.
    pub fn indent(&mut self, row: u32) {
        let (moved, below) = self.rows[row as usize..].split_first_mut().expect("the row is in the grid");
        let first = moved.first as usize;
        self.ends.insert(first, first.checked_sub(1).map_or(0, |before| self.ends[before]));
        (moved.width, moved.length) = (moved.width + 1, moved.length + 1);
        below.iter_mut().for_each(|row| row.first += 1);
    }

    /// Trimmed, and empty past the end of the row.
    #[inline(always)]
    pub fn text(&self, cell: Cell) -> &str {
        let row = self.rows[cell.row as usize];
        if cell.column >= row.width {
            return "";
        }
        let index = (row.first + cell.column) as usize;
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        bare(&self.text[start as usize..self.ends[index] as usize])
    }

    /// Whether any cell below this row has the symbol.
    pub fn has_below(&self, row: u32, symbol: char) -> bool {
        let Row { first, width, .. } = self.rows[row as usize];
        let start = (first + width).checked_sub(1).map_or(0, |last| self.ends[last as usize]);
        self.text[start as usize..].contains(symbol)
    }

    /// The rows that are not empty.
    pub fn rows(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.rows.len() as u32).filter(|&row| self.width(row) > 0)
    }

    /// The columns up to the last that is not empty.
    pub fn width(&self, row: u32) -> u32 {
        self.rows[row as usize].width
    }

    /// The cells that the file has in this row, empty or not.
    pub fn length(&self, row: u32) -> u32 {
        self.rows[row as usize].length
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self, row: u32) -> impl Iterator<Item = (u32, &str)> + Clone {
        let cells = (0..self.width(row)).map(move |column| (column, self.text(Cell { row, column })));
        cells.filter(|(_, text)| !text.is_empty())
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }
}

#[inline(always)]
fn bare(raw: &str) -> &str {
    match raw.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => raw,
        _ => trimmed(raw),
    }
}

/// In `a, "b"` the space keeps the CSV reader from seeing the quotes.
fn trimmed(raw: &str) -> &str {
    let text = name::trim(raw);
    let quoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    quoted.filter(|_| raw.starts_with(' ')).map_or(text, name::trim)
}
