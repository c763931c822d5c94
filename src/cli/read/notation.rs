//! Settles a file's decimal mark, and reads its cells as numbers.
//!
//! `4.5` and `1,234.5` can be read in one way only, and show the mark. `1,234` and `1.234` can be read in two.
//! Such a cell is taken as thousands only if a flag says so, or another cell groups its digits with that mark.

use super::sheet::{Row, Sheet};
use crate::failure::Failure;
use crate::name::quote;
use crate::number::{self, MAX_DIGITS, MAX_EXPONENT, Mark, Problem, Value};
use num_traits::ToPrimitive;

type Cell<'a> = (&'a Row, usize);

/// Reads the numbers of one sheet.
pub struct Numbers<'a> {
    sheet: &'a Sheet,
    mark: Mark,
    /// The cell that shows the mark, unless a flag or the separator gave it.
    shown_by: Option<Cell<'a>>,
}

impl<'a> Numbers<'a> {
    /// Looks at the cells of `columns` in every row.
    pub fn settle(
        sheet: &'a Sheet,
        columns: &[usize],
        flag: Option<Mark>,
        notes: &mut Vec<String>,
    ) -> Result<Self, Failure> {
        if let Some(mark) = flag {
            return Ok(Self { sheet, mark, shown_by: None });
        }
        let cells = || sheet.rows.iter().flat_map(|row| columns.iter().map(move |&column| (row, column)));
        let shown = cells().find_map(|cell| only_mark(text(cell)).map(|mark| (cell, mark)));
        // Spreadsheets separate with semicolons where the comma is taken by the decimals.
        let usual = if sheet.separator == b';' { Mark::Comma } else { Mark::Point };
        let mark = shown.map_or(usual, |(_, mark)| mark);

        let with = |mark: Mark| cells().filter(move |&cell| text(cell).contains(mark.symbol()));
        if let Some(cell) = with(other(mark)).find(|&cell| is_ambiguous(text(cell)))
            && !with(other(mark)).any(|cell| only_mark(text(cell)) == Some(mark))
        {
            return Err(sheet.place(cell.0, cell.1).refuse(format!(
                "{} could mean two things; pass --decimal {} if the {} marks decimals, or --decimal {} if it \
                 marks thousands",
                quote(text(cell)),
                other(mark).word(),
                other(mark).word(),
                mark.word()
            )));
        }
        if shown.is_none()
            && sheet.separator != b','
            && let Some(cell) = with(mark).find(|&cell| is_ambiguous(text(cell)))
        {
            notes.push(format!(
                "{}: {} and its like were read with a decimal {}; if it marks thousands, pass --decimal {}",
                sheet.place(cell.0, cell.1),
                quote(text(cell)),
                mark.word(),
                other(mark).word()
            ));
        }
        Ok(Self { sheet, mark, shown_by: shown.map(|(cell, _)| cell) })
    }

    /// `wanted` tells the user what belongs in the cell.
    pub fn value(&self, row: &Row, column: usize, wanted: &str) -> Result<Value, Failure> {
        let text = row.cell(column);
        number::parse(text, self.mark)
            .map_err(|problem| self.sheet.place(row, column).refuse(self.cause(text, problem, wanted)))
    }

    pub fn copies(&self, row: &Row, column: usize) -> Result<u64, Failure> {
        let whole = match self.value(row, column, "write a whole number of copies")? {
            Value::Small(copies, 1) => Some(copies),
            value => value.into_rational().filter(|n| n.is_integer()).and_then(|n| n.numer().to_u64()),
        };
        whole.ok_or_else(|| {
            let text = quote(row.cell(column));
            let cause = format!("{text} is not a whole number of copies, from 0 to {}", u64::MAX);
            self.sheet.place(row, column).refuse(cause)
        })
    }

    fn cause(&self, text: &str, problem: Problem, wanted: &str) -> String {
        let quoted = quote(text);
        match problem {
            Problem::Malformed if text.is_empty() => format!("the cell is empty; {wanted}"),
            Problem::Malformed if only_mark(text).is_some() => {
                let (found, mark) = (other(self.mark).word(), self.mark.word());
                match self.shown_by {
                    Some(cell @ (row, column)) => format!(
                        "{quoted} is written for a decimal {found}, but {} in row {}, column {} for a decimal \
                         {mark}; use one of them throughout",
                        quote(self::text(cell)),
                        row.number,
                        column + 1
                    ),
                    None => format!("{quoted} is written for a decimal {found}, but --decimal is {mark}"),
                }
            }
            Problem::Malformed => format!("{quoted} is not a number; {wanted}"),
            Problem::OutOfRange => format!(
                "{quoted} is out of range: a number has at most {MAX_DIGITS} digits, and an exponent from \
                 -{MAX_EXPONENT} to {MAX_EXPONENT}"
            ),
            Problem::ZeroDenominator => format!("{quoted} divides by zero; {wanted}"),
            Problem::Negative => format!("{quoted} is negative; {wanted}"),
        }
    }
}

fn text<'a>((row, column): Cell<'a>) -> &'a str {
    row.cell(column)
}

fn other(mark: Mark) -> Mark {
    match mark {
        Mark::Point => Mark::Comma,
        Mark::Comma => Mark::Point,
    }
}

fn fits(text: &str, mark: Mark) -> bool {
    !matches!(number::parse(text, mark), Err(Problem::Malformed))
}

/// Whether the text is in the grammar of numbers, with either mark.
pub fn is_numeric(text: &str) -> bool {
    fits(text, Mark::Point) || fits(text, Mark::Comma)
}

/// The mark, if the text is a number with that one alone.
fn only_mark(text: &str) -> Option<Mark> {
    if !text.contains(['.', ',']) {
        return None;
    }
    match (fits(text, Mark::Point), fits(text, Mark::Comma)) {
        (true, false) => Some(Mark::Point),
        (false, true) => Some(Mark::Comma),
        _ => None,
    }
}

/// For text that holds a point or a comma.
fn is_ambiguous(text: &str) -> bool {
    fits(text, Mark::Point) && fits(text, Mark::Comma)
}
