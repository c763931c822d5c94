//! The sizes of a workbook. A few kilobytes can describe gigabytes, and calamine would allocate them.

use crate::failure::Failure;
use crate::name;
use crate::read::limits;
use std::fmt::Display;
use std::io::{self, Read, Seek};
use zip::ZipArchive;

pub fn damaged(file: &str, cause: impl Display) -> Failure {
    let cause: String = name::clean(&cause.to_string()).chars().take(200).collect();
    Failure::BadInput(format!(
        "{file}: this file cannot be read as an xlsx, xls or ods workbook ({cause}); save the table as CSV \
         in UTF-8"
    ))
}

/// Opens an archive whose parts are within the limit, and no larger than they claim to be.
pub fn unpacked<R: Read + Seek>(bytes: R, file: &str) -> Result<ZipArchive<R>, Failure> {
    let mut archive = ZipArchive::new(bytes).map_err(|error| damaged(file, error))?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        total =
            total.saturating_add(archive.by_index_raw(index).map_err(|error| damaged(file, error))?.size());
    }
    limits::UNPACKED.admit(total, file, || format!("the workbook unpacks to {total} bytes"))?;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(|error| damaged(file, error))?;
        let (claimed, mut start) = (part.size(), Vec::new());
        part.by_ref().take(4096).read_to_end(&mut start).map_err(|error| damaged(file, error))?;
        if shared_texts(&start).is_some_and(|texts| texts > claimed) {
            return Err(damaged(file, "a part is smaller than it claims to be"));
        }
        if io::copy(&mut part.take(claimed + 1), &mut io::sink()).map_err(|error| damaged(file, error))?
            + start.len() as u64
            > claimed
        {
            return Err(damaged(file, "a part is larger than it claims to be"));
        }
    }
    Ok(archive)
}

/// The count at the start of an xlsx file's list of texts, for which calamine reserves memory unseen.
fn shared_texts(start: &[u8]) -> Option<u64> {
    String::from_utf8_lossy(start).split_once("uniqueCount=\"")?.1.split_once('"')?.0.parse().ok()
}

/// The rectangles from each sheet's first cell to its last value, over the sheets that are in memory together.
#[derive(Default)]
pub struct Extent {
    earlier_sheets: u64,
    rows: u64,
    columns: u64,
}

impl Extent {
    pub fn next_sheet(&mut self) {
        *self = Self { earlier_sheets: self.cells(), rows: 0, columns: 0 };
    }

    /// Takes in a value in this row and column, counted from 1.
    pub fn reach(&mut self, row: u64, column: u64, file: &str) -> Result<(), Failure> {
        (self.rows, self.columns) = (self.rows.max(row), self.columns.max(column));
        limits::WORKBOOK.admit(self.cells(), file, || {
            let before = match self.earlier_sheets {
                0 => String::new(),
                cells => format!(", after {cells} cells in other sheets"),
            };
            format!("a sheet reaches row {} and column {}{before}", self.rows, self.columns)
        })
    }

    fn cells(&self) -> u64 {
        self.rows.saturating_mul(self.columns).saturating_add(self.earlier_sheets)
    }
}
