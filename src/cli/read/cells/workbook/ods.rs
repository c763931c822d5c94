//! Measures the sheets of an ods file, whose repeated rows and cells calamine spells out in memory, and collects
//! the units that calamine drops.

use super::measure::{Extent, damaged};
use crate::failure::Failure;
use crate::place::Cell;
use crate::read::limits;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::{BufReader, Read};
use std::ops::Range;

/// `%` or a currency, by the index of the sheet and the cell.
pub type Units = HashMap<(usize, Cell), String>;

/// What makes calamine store a cell.
const CONTENT: [&str; 7] = [
    "office:value-type",
    "office:value",
    "office:string-value",
    "office:date-value",
    "office:time-value",
    "office:boolean-value",
    "table:formula",
];

pub fn measure(content: impl Read, file: &str) -> Result<Units, Failure> {
    let mut reader = Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut scan, mut buffer, mut depth) = (Scan::default(), Vec::new(), 0usize);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|error| damaged(file, error))? {
            Event::Start(tag) => {
                depth += 1;
                scan.open(&tag, file)?;
            }
            Event::End(_) => depth -= 1,
            Event::Text(text) => scan.count_text(text.len() as u64, file)?,
            // calamine would wait for the end of the sheet for ever.
            Event::Eof if depth > 0 => return Err(damaged(file, "it ends within a sheet")),
            Event::Eof => return Ok(scan.units),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Scan {
    sheets: usize,
    /// Those of the current row and cell, which may be repeated.
    rows: Range<u64>,
    columns: Range<u64>,
    /// How often the current text is stored.
    repeats: u64,
    bytes: u64,
    extent: Extent,
    units: Units,
}

impl Scan {
    fn open(&mut self, tag: &BytesStart, file: &str) -> Result<(), Failure> {
        let attribute = |name| tag.try_get_attribute(name).ok().flatten().map(|found| found.value);
        let count = |name| attribute(name).map_or(1, |count| count.parse().unwrap_or(u64::MAX));
        let next = |range: &Range<u64>, name| range.end..range.end.saturating_add(count(name));
        match tag.name().as_ref() {
            "table:table" => {
                (self.sheets, self.rows) = (self.sheets + 1, 0..0);
                self.extent.next_sheet();
            }
            "table:table-row" => {
                (self.rows, self.columns) = (next(&self.rows, "table:number-rows-repeated"), 0..0)
            }
            "table:table-cell" | "table:covered-table-cell" => {
                (self.columns, self.repeats) = (next(&self.columns, "table:number-columns-repeated"), 0);
                if CONTENT.into_iter().any(|name| attribute(name).is_some()) {
                    self.extent.reach(self.rows.end, self.columns.end, file)?;
                    self.repeats =
                        (self.rows.end - self.rows.start) * (self.columns.end - self.columns.start);
                    let texts = ["office:string-value", "table:formula"].into_iter().filter_map(attribute);
                    self.count_text(texts.map(|text| text.len() as u64).sum(), file)?;
                    let is_percentage =
                        attribute("office:value-type").is_some_and(|kind| kind == "percentage");
                    if let Some(unit) =
                        is_percentage.then_some("%".into()).or_else(|| attribute("office:currency"))
                    {
                        self.keep(&unit);
                    }
                }
            }
            "text:s" => self.count_text(count("text:c"), file)?,
            _ => {}
        }
        Ok(())
    }

    fn count_text(&mut self, length: u64, file: &str) -> Result<(), Failure> {
        self.bytes = self.bytes.saturating_add(length.saturating_mul(self.repeats));
        limits::UNPACKED.admit(self.bytes, file, || format!("the cells hold {} bytes or more", self.bytes))
    }

    fn keep(&mut self, unit: &str) {
        for row in self.rows.clone() {
            let cells = self.columns.clone().map(|column| Cell { row: row as u32, column: column as u32 });
            self.units.extend(cells.map(|cell| ((self.sheets.saturating_sub(1), cell), unit.to_owned())));
        }
    }
}
