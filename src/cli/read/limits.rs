//! The sizes past which a file is refused before it takes the memory that it asks for.

use crate::failure::Failure;

#[derive(Clone, Copy)]
pub struct Limit {
    pub most: u64,
    what: &'static str,
}

/// Decoding at most triples a text, so 32 bits can count its bytes.
pub const FILE: Limit = Limit { most: 1_000_000_000, what: "bytes in a file" };
pub const UNPACKED: Limit = Limit { most: 1_000_000_000, what: "bytes in an unpacked workbook" };
pub const TABLE: Limit = Limit { most: 200_000_000, what: "cells in a table" };
/// Lower than [`TABLE`], since calamine takes 32 bytes or more for a cell, even an empty one.
pub const WORKBOOK: Limit = Limit { most: 16_000_000, what: "cells in a workbook" };

impl Limit {
    /// `found` says what is so large, as in "the sheet has 5 rows and 4 columns".
    pub fn admit(self, size: u64, file: &str, found: impl FnOnce() -> String) -> Result<(), Failure> {
        if size <= self.most {
            return Ok(());
        }
        let Self { most, what } = self;
        Err(Failure::BadInput(format!("{file}: {}, which exceeds the limit of {most} {what}", found())))
    }
}

/// An empty vector with room for `length` items, or a message in place of an abort.
pub fn room<T>(length: usize, file: &str) -> Result<Vec<T>, Failure> {
    let mut items = Vec::new();
    match items.try_reserve_exact(length) {
        Ok(()) => Ok(items),
        Err(_) => Err(Failure::Unfinished(format!("{file}: there is not enough memory for the table"))),
    }
}
