//! Measures the sheets of an xls file, which calamine loads all at once.

use super::measure::{Extent, damaged};
use crate::failure::Failure;
use cfb::CompoundFile;
use std::io::{Read, Seek};

const START_OF_SHEET: u64 = 0x0809;
/// calamine reserves memory for whatever this record claims.
const DIMENSIONS: u64 = 0x0200;
/// The records of one value, and that of a run of numbers. Each starts with its row and its column.
const VALUES: [u64; 7] = [0x0006, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];
const RUN: u64 = 0x00bd;

pub fn measure(bytes: impl Read + Seek, file: &str) -> Result<(), Failure> {
    let mut container = CompoundFile::open(bytes).map_err(|error| damaged(file, error))?;
    if container.exists("EncryptedPackage") {
        return Err(damaged(file, "it is protected by a password"));
    }
    let name = if container.exists("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    let read = container.open_stream(name).and_then(|mut part| part.read_to_end(&mut stream));
    read.map_err(|error| damaged(file, error))?;

    let (mut extent, mut rest) = (Extent::default(), &stream[..]);
    while let Some((record, after)) = rest.split_at_checked(4 + field(rest, 2, 2) as usize) {
        let (kind, data) = (field(record, 0, 2), &record[4..]);
        let (row, column) = (field(data, 0, 2) + 1, field(data, 2, 2) + 1);
        match kind {
            START_OF_SHEET => extent.next_sheet(),
            DIMENSIONS if data.len() == 14 => extent.reach(field(data, 4, 4), field(data, 10, 2), file)?,
            DIMENSIONS => extent.reach(field(data, 2, 2), field(data, 6, 2), file)?,
            RUN => extent.reach(row, field(data, data.len().saturating_sub(2), 2) + 1, file)?,
            _ if VALUES.contains(&kind) => extent.reach(row, column, file)?,
            _ => {}
        }
        rest = after;
    }
    Ok(())
}

/// A little-endian number, which is 0 past the end.
fn field(bytes: &[u8], start: usize, length: usize) -> u64 {
    let bytes = bytes.get(start..start + length).unwrap_or_default();
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
