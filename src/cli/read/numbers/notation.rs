//! Settles a file's decimal mark, and reads its cells with it.
//!
//! `4.5` and `1,234.5` can be read in one way only, and show the mark. `1,234` and `1.234` can be read in two.
//! Such a cell is taken as thousands only if a flag says so, or another cell groups its digits with that mark.

use crate::failure::Failure;
use crate::grammar::content::{self, Content, fits, is_fault};
use crate::grammar::number::{MAX_DIGITS, MAX_EXPONENT, Mark, Problem};
use crate::grammar::unit::Unit;
use crate::name::quote;
use crate::place::Cell;
use crate::read::cells::{Origin, Sheet};

/// Reads the numbers of one sheet.
pub struct Numbers<'a> {
    sheet: &'a Sheet<'a>,
    pub mark: Mark,
    settled_by: Evidence,
}

enum Evidence {
    Flag,
    Cell(Cell),
    Custom,
}

impl<'a> Numbers<'a> {
    /// `cells` are all that will be read.
    pub fn settle(sheet: &'a Sheet, cells: impl Iterator<Item = Cell> + Clone) -> Result<Self, Failure> {
        if let Some(mark) = sheet.context.flags.decimal {
            return Ok(Self { sheet, mark, settled_by: Evidence::Flag });
        }
        let text = |cell| sheet.text(cell);
        // One search of the whole text spares most files a look at every cell.
        let having = |marks: &[Mark]| {
            marks.iter().any(|mark| sheet.has(mark.symbol())).then(|| cells.clone()).into_iter().flatten()
        };
        let with = |mark: Mark| {
            having(&[mark])
                .filter(move |&cell| text(cell).bytes().any(|byte| char::from(byte) == mark.symbol()))
        };
        let (shown, usual) = match sheet.origin {
            // Its own numbers have been written with a point, whatever its text shows.
            Origin::Workbook => (None, Mark::Point),
            // Spreadsheets separate with semicolons where the comma is taken by the decimals.
            Origin::Text { separator } => (
                having(&Mark::BOTH).find_map(|cell| only_mark(text(cell)).map(|mark| (cell, mark))),
                if separator == b';' { Mark::Comma } else { Mark::Point },
            ),
        };
        let mark = shown.map_or(usual, |(_, mark)| mark);
        let other = mark.other();

        if let Some(cell) = with(other).find(|&cell| is_ambiguous(text(cell)))
            && !with(other).any(|cell| only_mark(text(cell)) == Some(mark))
        {
            let (text, mark, other) = (sheet.quote(cell), mark.word(), other.word());
            let remedy = format!(
                "pass --decimal {other} if the {other} marks decimals, or --decimal {mark} if it marks thousands"
            );
            return Err(sheet.refuse(cell, format!("{text} could mean two things; {remedy}")));
        }
        if shown.is_none()
            && !matches!(sheet.origin, Origin::Workbook | Origin::Text { separator: b',' })
            && let Some(cell) = with(mark).find(|&cell| is_ambiguous(text(cell)))
        {
            let read = format!("{} and its like were read with a decimal {}", sheet.quote(cell), mark.word());
            sheet.note(cell, format!("{read}; if it marks thousands, pass --decimal {}", other.word()));
        }
        Ok(Self { sheet, mark, settled_by: shown.map_or(Evidence::Custom, |(cell, _)| Evidence::Cell(cell)) })
    }

    /// `wanted` tells the user what belongs in the cell.
    #[inline(always)]
    pub fn content(&self, cell: Cell, wanted: &str) -> Result<Content, Failure> {
        content::parse(self.sheet.text(cell), self.mark).map_err(|problem| self.refuse(cell, problem, wanted))
    }

    pub fn copies(&self, cell: Cell) -> Result<u64, Failure> {
        self.whole(cell, "a whole number of copies")
    }

    pub fn move_cost(&self, cell: Cell) -> Result<u64, Failure> {
        self.whole(cell, "a whole number as a move cost")
    }

    fn whole(&self, cell: Cell, what: &str) -> Result<u64, Failure> {
        let refuse = |problem| self.refuse(cell, problem, &format!("write {what}"));
        let whole = match content::parse(self.sheet.text(cell), self.mark).map_err(refuse)? {
            Content::Amount(value, Unit::Plain) => value.to_whole(),
            Content::Gap => return Err(refuse(Problem::Malformed)),
            _ => None,
        };
        let cause = || format!("{} is not {what}, from 0 to {}", self.sheet.quote(cell), u64::MAX);
        whole.ok_or_else(|| self.sheet.refuse(cell, cause()))
    }

    #[cold]
    pub fn refuse(&self, cell: Cell, problem: Problem, wanted: &str) -> Failure {
        let text = self.sheet.text(cell);
        let quoted = quote(text);
        let cause = match problem {
            Problem::Malformed if is_fault(text) => return self.sheet.refuse_fault(cell, text, wanted),
            Problem::Malformed if text.is_empty() => format!("the cell is empty; {wanted}"),
            Problem::Malformed if only_mark(text).is_some() => {
                let (found, mark) = (self.mark.other().word(), self.mark.word());
                let conflict = match self.settled_by {
                    Evidence::Cell(cell) => format!(
                        ", but {} in {cell} for a decimal {mark}; use one of them throughout",
                        self.sheet.quote(cell)
                    ),
                    Evidence::Flag => format!(", but --decimal is {mark}"),
                    Evidence::Custom => format!("; pass --decimal {found}"),
                };
                format!("{quoted} is written for a decimal {found}{conflict}")
            }
            Problem::Malformed => format!("{quoted} is not a number; {wanted}"),
            Problem::OutOfRange => format!(
                "{quoted} is out of range: a number has at most {MAX_DIGITS} digits, and an exponent from \
                 -{MAX_EXPONENT} to {MAX_EXPONENT}"
            ),
            Problem::ZeroDenominator => format!("{quoted} divides by zero; {wanted}"),
            Problem::Negative => format!("{quoted} is negative; {wanted}"),
        };
        self.sheet.refuse(cell, cause)
    }
}

/// The mark, if the text is a number with that one alone.
#[inline]
fn only_mark(text: &str) -> Option<Mark> {
    if !text.bytes().any(|byte| matches!(byte, b'.' | b',')) {
        return None;
    }
    match (fits(text, Mark::Point), fits(text, Mark::Comma)) {
        (true, false) => Some(Mark::Point),
        (false, true) => Some(Mark::Comma),
        _ => None,
    }
}

/// The point of `45 min.` is no mark, and leaves one reading.
fn is_ambiguous(text: &str) -> bool {
    let [point, comma] = Mark::BOTH.map(|mark| content::parse(text, mark));
    point != comma && Mark::BOTH.into_iter().all(|mark| fits(text, mark))
}
