//! Leaves out the lines that sum up the others, or a section of them.
//!
//! A total is known by its name, by its values, or by both. Small costs often add up by chance, so values alone
//! count only at the edge of the table, and where many of them agree.

use super::evidence::SAMPLE;
use super::fit::{Fit, is_summary};
use crate::failure::Failure;
use crate::grammar::role::{self, Role, Side};
use crate::grammar::words::{self, Grade, Sense};
use crate::name::quote;
use crate::read::layout::frame::{Frame, Line};

/// The additions that must come out right for a note, and, in unlike proportions, for a line to be left out.
const NOTED: usize = 2;
const CONVINCING: usize = 4;
/// In a table of more than [`SAMPLE`] lines, a summary of the whole stands first or among so many last ones.
const SUMMARIES: usize = 4;

pub fn leave_out(frame: &mut Frame, side: Side) -> Result<(), Failure> {
    frame.leave_out(side, &subtotals(frame, side));
    let (lines, mut found) = (frame.lines(side), Vec::new());
    let trailing = lines.iter().rposition(|line| !is_summary(line)).map_or(0, |last| last + 1);
    // Min and Max are people too.
    let is_extreme = |line: &Line| words::means(&line.name, Sense::Extreme);
    for (position, line) in lines.iter().enumerate().filter(|(_, line)| !line.kept) {
        let at_edge = position == 0 || position + 1 >= trailing;
        let is_near =
            lines.len() <= SAMPLE || position + SUMMARIES >= lines.len() && (is_extreme(line) || at_edge);
        if !is_near && position > 0 {
            continue;
        }
        let is_part = |part: &&Line| {
            part.key != line.key && !is_summary(part) && !(is_extreme(line) && is_extreme(part))
        };
        let mut fit = Fit::of(frame, side, line, lines.iter().filter(is_part));
        // Somebody further up may be called "Mean".
        for end in [trailing, position] {
            if position >= trailing && !(fit.is_sum || fit.is_average) {
                fit = Fit::of(frame, side, line, lines[..end].iter());
            }
        }
        let convincing = fit.is_sum && fit.proportions.len() > 1 && fit.unlike_additions >= CONVINCING;
        let is_result = fit.is_sum || fit.is_average;
        let is_total = match line.role {
            _ if line.name.is_empty() => at_edge && is_result && fit.additions > 0,
            Role::Total(Grade::Sure) if position >= trailing => is_result || fit.is_weighted,
            Role::Total(grade) => {
                (at_edge || grade == Grade::Sure && fit.is_sum) && is_result && fit.additions >= NOTED
            }
            _ => at_edge && convincing,
        };
        // An average comes out right by chance more often than a sum.
        let is_formula = position + 1 == lines.len() && (fit.is_average || fit.is_weighted) && fit.is_varied;
        if is_total {
            found.push((position, if fit.is_average && !fit.is_sum { "an average" } else { "a total" }));
        } else if fit.is_extreme && lines.len() > 2 {
            frame.doubt(side, line, ("a minimum or a maximum", "--ignore"));
        } else if !matches!(line.role, Role::Total(_)) {
            if convincing || is_formula || at_edge && fit.is_sum && fit.additions >= NOTED {
                frame.doubt(side, line, ("a total or an average", "--ignore"));
            }
        } else if position >= trailing {
            // A line that is far from every sum may be a chore such as "Sum points", and stays with a note.
            let word = line.name.trim_end_matches(':').replace(' ', "_");
            if fit.is_near || position + 1 == lines.len() && words::means(&word, Sense::Summary) {
                let (name, one) = (quote(&line.name), frame.flags.values().one(side));
                let cause = format!(
                    "{name} looks like a summary of the others, but is not their sum or their average"
                );
                let remedy = format!("pass --ignore {name}, or --keep {name} if it is {one}");
                return Err(frame.sheet.refuse(line.cell, format!("{cause}; {remedy}")));
            }
        }
    }
    // A pivot table gives each section's sum under its bare name, above it. One note is enough to show that.
    let heads = |end| {
        matches!(
            Fit::of(frame, side, &lines[0], lines[1..end].iter()),
            Fit { is_sum: true, additions: NOTED.., .. }
        )
    };
    if lines.first().is_some_and(|first| !first.kept && first.role == Role::Ordinary)
        && (3..trailing.min(SAMPLE).saturating_sub(1)).any(heads)
    {
        frame.doubt(side, &lines[0], ("a subtotal", "--ignore"));
    }
    frame.leave_out(side, &found);
    Ok(())
}

/// The lines with a word for a total that sum up the section before them, or the one after.
fn subtotals(frame: &Frame, side: Side) -> Vec<(usize, &'static str)> {
    let lines = frame.lines(side);
    let is_mark = |line: &Line| is_summary(line) || !line.kept && matches!(line.role, Role::Total(_));
    let sections: Vec<_> = lines.split(is_mark).collect();
    let has_several = sections.iter().filter(|section| !section.is_empty()).count() > 1;
    let marks = (0..lines.len()).filter(|&position| has_several && is_mark(&lines[position]));
    let sums_up = |line: &Line, section: &[Line]| {
        let fit = Fit::of(frame, side, line, section.iter());
        // A section of one line has no additions, so it takes a name and other subtotals.
        let is_named = sections.len() > 2 && role::mentions(&line.name, Sense::Total(Grade::Sure));
        (fit.is_sum || fit.is_average && fit.compared > NOTED)
            && fit.additions + if is_named { fit.compared } else { 0 } >= NOTED
    };
    let found =
        marks.zip(sections.windows(2)).filter(|(at, both)| both.iter().any(|it| sums_up(&lines[*at], it)));
    found.map(|(position, _)| (position, "a subtotal")).collect()
}
