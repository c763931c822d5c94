//! From bytes to a sheet: cells of text, and which row of them is the header.

mod decode;
mod delimited;
mod grid;
mod header;
mod sheet;
mod workbook;

pub use sheet::{Origin, Sheet};

use super::bytes::Source;
use crate::args::Reading;
use crate::failure::Failure;
use crate::grammar::number::Mark;

/// What differs between opening a table and opening a plan.
pub struct Wanted<'a> {
    /// The sheet of a workbook, and the flag that names it.
    pub sheet: Option<&'a str>,
    pub sheet_flag: &'a str,
    /// A heading that marks the header.
    pub heading: Option<&'a str>,
    /// A header to show when none is found.
    pub example: &'a str,
}

/// A file, before its text is split into cells.
pub enum Opened {
    Workbook(Source),
    Text { file: String, text: String },
}

impl Opened {
    pub fn new(source: Source, reading: &Reading, notes: &mut Vec<String>) -> Result<Self, Failure> {
        if source.is_workbook() {
            return Ok(Self::Workbook(source));
        }
        Ok(Self::Text { file: source.file.clone(), text: decode::decode(source, reading.encoding, notes)? })
    }
}

pub fn sheet(
    opened: Opened,
    wanted: &Wanted,
    reading: &Reading,
    notes: &mut Vec<String>,
) -> Result<Sheet, Failure> {
    let (grid, origin, file) = match opened {
        Opened::Workbook(source) => {
            let mark = reading.decimal.unwrap_or(Mark::Point);
            (workbook::read(&source, wanted.sheet, wanted.sheet_flag, mark)?, Origin::Workbook, source.file)
        }
        Opened::Text { file, text } => {
            let separator = delimited::separator(&text, wanted.heading);
            (delimited::read(&text, separator, &file)?, Origin::Text { separator }, file)
        }
    };
    let Some(first) = grid.rows().next() else {
        return Err(Failure::BadInput(format!("{file}: the file is empty")));
    };
    match header::find(&grid, wanted.heading) {
        Some(header) => Sheet::new(file, origin, grid, header, notes),
        None => Err(Failure::BadInput(format!(
            "{file}: no header was found: it needs at least two cells, as in {}, but the file starts with {}",
            wanted.example,
            crate::name::quote(grid.filled(first).next().unwrap_or_default().1)
        ))),
    }
}
