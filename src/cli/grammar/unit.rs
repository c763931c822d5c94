//! What a number is counted in.

use super::words::{self, Sense};

/// What may stand between a number and its unit.
pub const SPACES: [char; 4] = [' ', '\u{a0}', '\u{2009}', '\u{202f}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Plain,
    /// The value is already divided by 100.
    Percent,
    Money(&'static str),
    /// A day has 24 hours or 8, so days are never turned into minutes.
    Days,
    Minutes(Written),
}

/// How a duration was written, as far as that bears on a `1:30` beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    /// `1:30`, taken for hours and minutes.
    Clock,
    /// With a word for hours.
    InHours,
    /// With a word for seconds or less, and none for hours.
    InSeconds,
    Otherwise,
}

/// The sense of a word for a currency or a unit of time, which may end in a point.
pub fn named(word: &str) -> Option<Sense> {
    let senses = words::senses(word.strip_suffix('.').unwrap_or(word));
    senses.iter().copied().find(|sense| matches!(sense, Sense::Time(_) | Sense::Money(_)))
}
