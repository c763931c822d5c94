//! From bytes to a sheet: cells of text, under one row of headings.

mod block;
pub mod decode;
mod delimited;
mod grid;
mod header;
pub mod json;
mod list;
mod margins;
mod sheet;
pub mod ticks;
mod workbook;

pub use grid::Grid;
pub use sheet::{Origin, Sheet};

use super::{Context, Source};
use crate::failure::Failure;
use crate::values::Values;

/// What differs between opening a table and opening a plan.
pub struct Wanted<'a> {
    pub is_table: bool,
    /// The sheet of a workbook, and the flag that names it.
    pub sheet: Option<&'a str>,
    pub sheet_flag: &'a str,
    /// A heading that marks the header.
    pub heading: Option<&'a str>,
    /// The header's row, where the caller can tell it.
    pub header: &'a dyn Fn(&Grid) -> Option<u32>,
    /// A header to show when none is found.
    pub example: &'a str,
}

/// A file, before its text is split into cells.
pub enum Opened {
    Workbook(Source),
    Text { file: String, text: String },
}

impl Opened {
    pub fn new(source: Source, context: &Context) -> Result<Self, Failure> {
        if source.is_workbook() {
            return Ok(Self::Workbook(source));
        }
        Ok(Self::Text { file: source.file.clone(), text: decode::decode(source, context)? })
    }
}

pub fn sheet<'a>(opened: Opened, wanted: &Wanted, context: &'a Context) -> Result<Sheet<'a>, Failure> {
    let is_list = wanted.is_table && context.flags.agents.is_some();
    let (mut grid, origin, file) = match opened {
        Opened::Workbook(source) => {
            (workbook::read(&source, wanted, context)?, Origin::Workbook, source.file)
        }
        Opened::Text { file, text } if json::is_json(&text) => match is_list {
            true => (list::of_json(&text, &file)?, Origin::Text { separator: b',' }, file),
            false => {
                return Err(Failure::of(
                    file,
                    "JSON is read as names with durations; pass --agents N to share them",
                ));
            }
        },
        Opened::Text { file, text } => {
            let list = is_list.then(|| list::with_quotes(&text)).flatten();
            let (separator, text) =
                list.unwrap_or_else(|| (delimited::separator(&text, wanted, context.flags), text));
            (delimited::read(&text, separator, is_list, &file)?, Origin::Text { separator }, file)
        }
    };
    if wanted.is_table && context.flags.values() == Values::Availability {
        ticks::write_as_numbers(&mut grid);
    }
    let mut sheet = header::sheet(file, origin, grid, wanted, context)?;
    if wanted.is_table {
        margins::skip(&mut sheet);
    }
    Ok(sheet)
}
