//! Leaves out the lines that sum up the others.
//!
//! A total is known by its name, by its values, or by both. Small costs often add up by chance, so values alone
//! count only at the edge of the table, and where many of them agree. Sums are exact.

use super::evidence;
use crate::failure::Failure;
use crate::grammar::content::{self, Content};
use crate::grammar::number::Mark;
use crate::grammar::role::{Role, Side};
use crate::grammar::value::Value;
use crate::grammar::words::{self, Grade, Sense};
use crate::name::quote;
use crate::read::layout::frame::{Frame, Line};
use fairchore::BigRational;

/// The additions that must come out right for a note, and, in unlike proportions, for a line to be left out.
const NOTED: usize = 2;
const CONVINCING: usize = 4;

pub fn leave_out(
    frame: &mut Frame,
    side: Side,
    mark: Option<Mark>,
    notes: &mut Vec<String>,
) -> Result<(), Failure> {
    let lines = frame.lines(side);
    // Without a point or a comma, both marks read alike.
    let mark = mark.or_else(|| (!frame.sheet.has('.') && !frame.sheet.has(',')).then_some(Mark::Point));
    let marks = Mark::BOTH.into_iter().filter(|&tried| mark.is_none_or(|mark| mark == tried));
    let sums = marks
        .map(|mark| Sums::of(frame, side, mark))
        .find(|sums| !sums.agreeing.is_empty())
        .unwrap_or_default();
    let trailing = lines.iter().rposition(|line| !is_summary(line)).map_or(0, |last| last + 1);

    let mut found = Vec::new();
    for &Candidate { position, is_sum, .. } in &sums.agreeing {
        let line = &lines[position];
        let at_edge = position == 0 || position + 1 >= trailing;
        let convincing = sums.proportions.len() > 1 && sums.unlike_additions >= CONVINCING;
        let is_total = match line.role {
            _ if line.name.is_empty() => at_edge && sums.additions > 0,
            Role::Total(Grade::Sure) => position >= trailing || is_sum && sums.additions >= NOTED,
            Role::Total(_) => at_edge && sums.additions >= NOTED,
            _ => at_edge && convincing,
        };
        if is_total {
            found.push((position, if is_sum { "a total" } else { "an average" }));
        } else if !matches!(line.role, Role::Total(_)) && (convincing || at_edge && sums.additions >= NOTED) {
            let (name, one) = (quote(&line.name), side.one());
            notes.push(frame.place(line).note(format!(
                "{name} was read as {one}, but is the sum of the others; if it is a total, pass --ignore {name}"
            )));
        }
    }
    let is_unexplained = |&position: &usize| found.iter().all(|&(other, _)| other != position);
    // The first release refused only a few names, and only in the last place. It read the rest as any other.
    let is_suspect = |&position: &usize| {
        let line = &lines[position];
        !frame.is_classic()
            || position + 1 == lines.len()
                && words::means(&line.name.trim_end_matches(':').replace(' ', "_"), Sense::Summary)
            || evidence::of_summary(frame, side, line, &lines[..trailing])
    };
    if let Some(line) = (trailing..lines.len())
        .filter(is_unexplained)
        .filter(is_suspect)
        .map(|position| &lines[position])
        .find(|line| !line.name.is_empty())
    {
        let (name, one) = (quote(&line.name), side.one());
        return Err(frame.place(line).refuse(format!(
            "{name} looks like a summary of the others, but is not their sum or their average; pass --ignore \
             {name}, or --keep {name} if it is {one}"
        )));
    }
    frame.leave_out(side, &found, notes);
    Ok(())
}

/// Such a line is no part of any sum.
fn is_summary(line: &Line) -> bool {
    !line.kept && (line.role == Role::Total(Grade::Sure) || line.name.is_empty())
}

struct Candidate {
    position: usize,
    is_sum: bool,
    is_average: bool,
}

/// The lines that agree with the others from end to end, and how much that says.
#[derive(Default)]
struct Sums {
    agreeing: Vec<Candidate>,
    additions: usize,
    /// Where agents are of one type, every row repeats one coincidence. These count each proportion once.
    unlike_additions: usize,
    proportions: Vec<BigRational>,
}

impl Sums {
    fn of(frame: &Frame, side: Side, mark: Mark) -> Self {
        let lines = frame.lines(side);
        let candidate =
            |position| Candidate { position, is_sum: true, is_average: is_summary(&lines[position]) };
        let agreeing = (0..lines.len()).filter(|&position| !lines[position].kept).map(candidate).collect();
        let mut sums = Self { agreeing, ..Self::default() };
        for across in frame.lines(side.other()).iter().filter(|line| !is_summary(line)) {
            let text = |line: &Line| frame.text(side, line.key, across.key);
            if sums.agreeing.is_empty() || sums.compare(lines, text, mark).is_none() {
                return Self::default();
            }
        }
        sums
    }

    /// Keeps the candidates that agree in one more row or column. `None` if its numbers cannot be added.
    fn compare<'a>(&mut self, lines: &[Line], text: impl Fn(&Line) -> &'a str, mark: Mark) -> Option<()> {
        let (mut sum, mut numbers, mut terms, mut first_two) = (Value::ZERO, 0, 0usize, Vec::new());
        for text in lines.iter().filter(|line| !is_summary(line)).map(&text) {
            // A spreadsheet's sum passes over text.
            match content::parse(text, mark) {
                Ok(Content::Amount(value, _)) => {
                    (sum, numbers) = (sum.plus(&value), numbers + 1);
                    if !value.is_zero() {
                        terms += 1;
                        first_two.extend((terms <= 2).then_some(value));
                    }
                }
                Err(_) if content::is_numeric(text) => return None,
                _ => {}
            }
            if evidence::is_unwieldy(&sum) {
                return None;
            }
        }
        let (half, average) = (sum.times(1, 2), sum.times(1, numbers.max(1)));
        self.agreeing.retain_mut(|candidate| {
            let line = &lines[candidate.position];
            match content::parse(text(line), mark) {
                // Any other line is itself a part of the sum.
                Ok(Content::Amount(value, _)) if !is_summary(line) => value == half,
                Ok(Content::Amount(value, _)) => {
                    candidate.is_sum &= value == sum;
                    candidate.is_average &= value == average;
                    candidate.is_sum || candidate.is_average
                }
                Ok(Content::Gap) => is_summary(line) || sum.is_zero(),
                _ => numbers == 0,
            }
        });
        let is_term = self.agreeing.iter().any(|candidate| !is_summary(&lines[candidate.position]));
        let additions = terms.saturating_sub(1 + usize::from(is_term));
        self.additions += additions;
        let first = first_two.into_iter().find(|term| !is_term || *term != half);
        if let Some(first) = first.filter(|_| additions > 0 && self.proportions.len() < CONVINCING) {
            let proportion = first.to_rational() / sum.to_rational();
            if !self.proportions.contains(&proportion) {
                self.proportions.push(proportion);
                self.unlike_additions += additions;
            }
        }
        Some(())
    }
}
