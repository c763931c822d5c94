//! Leaves out the lines that only label the others: an index, identifiers, or remarks.

use super::evidence::{self, filled};
use crate::grammar::content::is_text;
use crate::grammar::number::{counts, is_digits};
use crate::grammar::role::{Role, Side};
use crate::grammar::words::Grade;
use crate::read::layout::frame::{Frame, Line};
use std::collections::HashSet;

pub fn leave_out(frame: &mut Frame, notes: &mut Vec<String>) {
    for side in Side::BOTH {
        let lines = frame.lines(side).iter().enumerate().filter(|(_, line)| !line.kept);
        let found: Vec<_> =
            lines.filter_map(|(position, line)| Some((position, kind(frame, side, line)?))).collect();
        frame.leave_out(side, &found, notes);
    }
}

fn kind(frame: &Frame, side: Side, line: &Line) -> Option<&'static str> {
    let before_names = frame.in_columns() == Some(side) && line.key < frame.names;
    // The totals row often has its name here.
    let cells = || {
        filled(frame, side, line).filter(|text| is_digits(text) || !matches!(Role::of(text), Role::Total(_)))
    };
    let are_labels = || cells().all(|text| is_digits(text) || is_text(text));
    let are_distinct = || {
        let mut seen = HashSet::new();
        cells().all(|text| seen.insert(text))
    };
    let is_index = match line.role {
        Role::Identifiers(_) if side == Side::Chores && !before_names && frame.has_copies(line) => false,
        Role::Identifiers(_) | Role::Index(Grade::Sure)
            if !before_names
                && evidence::is_needed(frame, line)
                && !evidence::of_identifiers(frame, side, line) =>
        {
            false
        }
        Role::Identifiers(_) => return (are_labels() && are_distinct()).then_some("identifiers"),
        Role::Remarks => return (frame.in_columns().is_some() && cells().all(is_text)).then_some("remarks"),
        Role::Index(Grade::Sure) => are_labels(),
        _ if line.name.is_empty() => {
            (before_names || frame.in_columns() == Some(side) && counts(cells(), 3)) && are_labels()
        }
        Role::Numbered => return (before_names && are_labels() && are_distinct()).then_some("identifiers"),
        Role::Index(Grade::Likely) => before_names && are_labels() && are_distinct() || counts(cells(), 3),
        Role::Index(Grade::Faint) | Role::Copies(Grade::Likely) => before_names && counts(cells(), 2),
        _ => before_names && !frame.is_classic() && counts(cells(), 3),
    };
    is_index.then_some("an index")
}
