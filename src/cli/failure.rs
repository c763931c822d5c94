//! Why the command stops without a result, and where in a file the cause is.

use crate::name::quote;
use std::fmt;

/// A message for the user. Text from a file enters it only through [`crate::name`].
#[derive(Debug)]
pub enum Failure {
    /// A file or a flag must change.
    BadInput(String),
    /// The input may be fine, but the work or the output could not be completed.
    Unfinished(String),
}

/// A cell, counted from 1 as a spreadsheet shows it, with the heading of its column.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: &'a str,
    pub row: usize,
    pub column: usize,
    /// Empty where there is none.
    pub heading: &'a str,
}

impl Place<'_> {
    pub fn refuse(self, cause: impl fmt::Display) -> Failure {
        Failure::BadInput(format!("{self}: {cause}"))
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: row {}, column {}", self.file, self.row, self.column)?;
        if self.heading.is_empty() { Ok(()) } else { write!(f, " ({})", quote(self.heading)) }
    }
}
