//! From text to rows of cells: finds the separator and the header, and drops empty rows.

use super::Source;
use super::notation::is_numeric;
use crate::args::Reading;
use crate::failure::{Failure, Place};
use crate::name::{self, quote};
use csv::StringRecord;

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
/// How many rows that are not empty are searched for the header.
const HEADER_SEARCH: usize = 100;

/// The header and the rows below it. Columns count from 0 here, and from 1 in a [`Place`].
pub struct Sheet {
    pub file: String,
    pub separator: u8,
    pub header: Row,
    pub rows: Vec<Row>,
}

pub struct Row {
    /// As a spreadsheet numbers it: empty rows count, and a line break within a cell does not.
    pub number: usize,
    cells: StringRecord,
}

impl Row {
    /// The trimmed text; empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        let raw = self.cells.get(column).unwrap_or_default();
        let text = name::trim(raw);
        // In `a, "b"` the space keeps the CSV reader from seeing the quotes.
        let quoted = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        quoted.filter(|_| raw.starts_with(' ')).map_or(text, name::trim)
    }

    /// The cells that are not empty, with their columns.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.cells.len()).map(|column| (column, self.cell(column))).filter(|(_, text)| !text.is_empty())
    }

    fn is_empty(&self) -> bool {
        self.filled().next().is_none()
    }

    fn has(&self, word: &str) -> bool {
        self.filled().any(|(_, text)| text.eq_ignore_ascii_case(word))
    }
}

impl Sheet {
    /// `example` is a header to show when none is found.
    pub fn read(
        source: Source,
        reading: &Reading,
        example: &str,
        notes: &mut Vec<String>,
    ) -> Result<Self, Failure> {
        let mut text = source.decode(reading.encoding, notes)?;
        let file = source.file;
        if name::trim(&text).is_empty() {
            return Err(Failure::BadInput(format!("{file}: the file is empty")));
        }
        let (header_row, separator) = find_header(&text).ok_or_else(|| {
            let first = text.lines().find(|line| !name::trim(line).is_empty()).unwrap_or_default();
            Failure::BadInput(format!(
                "{file}: no header was found: it needs a cell \"agent\" and at least one more, as in {example}, \
                 but the file starts with {}",
                quote(first)
            ))
        })?;

        // This row of two empty cells comes out last, unless a quote that is never closed swallows it.
        text.extend(['\n', separator.into()]);
        let mut above: Vec<Row> = split(&text, separator).collect();
        if let Some(row) = above.pop().filter(|row| !row.is_empty()) {
            let place = Place { file: &file, row: row.number, column: row.cells.len(), heading: "" };
            return Err(place.refuse("a quote opens here and is never closed"));
        }
        above.retain(|row| !row.is_empty());
        let mut rows = above.split_off(above.partition_point(|row| row.number < header_row));
        let sheet = Self { file, separator, header: rows.remove(0), rows };
        above.iter().try_for_each(|row| sheet.admit_as_title(row))?;
        Ok(sheet)
    }

    /// Sorting a sheet can leave its header among the data, and the rows above must not be lost as a title.
    fn admit_as_title(&self, row: &Row) -> Result<(), Failure> {
        let values = row.filled().filter(|(_, text)| is_numeric(text)).count();
        let width = self.header.filled().count();
        match row.filled().next() {
            Some((column, text)) if values + 1 >= width || values > 0 && row.has("copies") => {
                Err(self.place(row, column).refuse(format!(
                    "{} starts a row of data above the header, which is row {}; move it below, or delete it",
                    quote(text),
                    self.header.number
                )))
            }
            _ => Ok(()),
        }
    }

    pub fn place(&self, row: &Row, column: usize) -> Place<'_> {
        Place { file: &self.file, row: row.number, column: column + 1, heading: self.header.cell(column) }
    }

    /// The column with this heading, in any letter case.
    pub fn column(&self, heading: &str) -> Result<Option<usize>, Failure> {
        let mut columns = self.header.filled().filter(|(_, text)| text.eq_ignore_ascii_case(heading));
        match (columns.next(), columns.next()) {
            (Some((first, _)), Some((second, _))) => Err(self
                .place(&self.header, second)
                .refuse(format!("column {} has this name too", first + 1))),
            (first, _) => Ok(first.map(|(column, _)| column)),
        }
    }

    /// A column that the header must have.
    pub fn required_column(&self, heading: &str) -> Result<usize, Failure> {
        self.column(heading)?.ok_or_else(|| {
            let Self { file, header, .. } = self;
            Failure::BadInput(format!(
                "{file}: row {}: the header has no column \"{heading}\"",
                header.number
            ))
        })
    }

    /// Refuses a row that ends before `last_needed`, or has a value where the header has no name.
    pub fn refuse_ragged(&self, last_needed: usize) -> Result<(), Failure> {
        let width = self.header.cells.len();
        let unnamed: Vec<usize> = (0..width).filter(|&column| self.header.cell(column).is_empty()).collect();
        for row in &self.rows {
            let length = row.cells.len();
            if length <= last_needed {
                return Err(self.place(row, length).refuse(format!(
                    "the row that starts with {} ends before this column",
                    quote(row.cell(0))
                )));
            }
            let mut outside =
                unnamed.iter().copied().take_while(|&column| column < length).chain(width..length);
            if let Some(column) = outside.find(|&column| !row.cell(column).is_empty()) {
                let text = quote(row.cell(column));
                let mut cause = format!("{text} stands in a column that has no name in the header");
                if length > width {
                    cause += &format!("; the row has {length} cells and the header {width}");
                    if self.separator == b',' {
                        cause += " (a number or a name that holds a comma needs quotes)";
                    }
                }
                return Err(self.place(row, column).refuse(cause));
            }
        }
        Ok(())
    }

    /// A cell as a cleaned name.
    pub fn name(&self, row: &Row, column: usize) -> Result<String, Failure> {
        match row.cell(column) {
            "" => Err(self.place(row, column).refuse("the cell is empty, but needs a name")),
            text => Ok(name::clean(text)),
        }
    }
}

/// The number of the first row that has a cell `agent` beside another, and the separator that makes it so.
fn find_header(text: &str) -> Option<(usize, u8)> {
    let with = |separator| {
        let mut rows = split(text, separator).filter(|row| !row.is_empty()).take(HEADER_SEARCH);
        rows.find(|row| row.has("agent") && row.filled().nth(1).is_some()).map(|row| (row.number, separator))
    };
    SEPARATORS.into_iter().filter_map(with).min_by_key(|&(row, _)| row)
}

fn split(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut cells = StringRecord::new();
    let mut number = 0;
    std::iter::from_fn(move || {
        // The reader passes over blank lines without counting them as rows.
        let rest = &text.as_bytes()[reader.position().byte() as usize..];
        number += 1 + rest.iter().take_while(|&&byte| byte == b'\n').count();
        let found =
            reader.read_record(&mut cells).expect("text in memory, with rows of any length, always reads");
        found.then(|| Row { number, cells: cells.clone() })
    })
}
