//! Where in a file something stands.

use crate::failure::Failure;
use crate::name::quote;
use std::fmt;

/// Counted from 0, and shown from 1, as a spreadsheet does: empty rows count, and a line break within a cell
/// does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub row: u32,
    pub column: u32,
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}, column {}", self.row + 1, self.column + 1)
    }
}

/// A cell of a file, with the heading of its column.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: &'a str,
    pub cell: Cell,
    /// Empty where there is none.
    pub heading: &'a str,
}

impl Place<'_> {
    pub fn refuse(self, cause: impl fmt::Display) -> Failure {
        Failure::BadInput(self.note(cause))
    }

    pub fn note(self, text: impl fmt::Display) -> String {
        format!("{self}: {text}")
    }
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.cell)?;
        if self.heading.is_empty() { Ok(()) } else { write!(f, " ({})", quote(self.heading)) }
    }
}

/// Where a table keeps the cost of each pair. An agent or a chore is known here by its *key*: its row or its
/// column in a matrix, and its rank by first mention in a long table or a list.
pub enum Pairs {
    AgentsInRows,
    ChoresInRows,
    /// The chore and the row of each pair that a long table has, by agent and then chore.
    Listed {
        rows: Vec<Vec<(u32, u32)>>,
        column: u32,
    },
    /// A list for like workers: the row of each chore, unless only `--names` has it.
    Shared {
        rows: Vec<Option<u32>>,
        column: u32,
    },
}

impl Pairs {
    #[inline]
    pub fn cell(&self, agent: u32, chore: u32) -> Option<Cell> {
        match *self {
            Self::AgentsInRows => Some(Cell { row: agent, column: chore }),
            Self::ChoresInRows => Some(Cell { row: chore, column: agent }),
            Self::Shared { ref rows, column } => rows[chore as usize].map(|row| Cell { row, column }),
            Self::Listed { ref rows, column } => {
                let rows = &rows[agent as usize];
                let at = rows.binary_search_by_key(&chore, |&(chore, _)| chore).ok()?;
                Some(Cell { row: rows[at].1, column })
            }
        }
    }
}
