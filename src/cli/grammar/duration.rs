//! Reads a duration, exactly.
//!
//! ```text
//! duration = number DAYS                               in days; all others are in minutes
//!          | [digits DAYS [","]] digits ":" sixty ":" seconds [HOURS]
//!          | digits ":" sixty [HOURS]                  hours and minutes
//!          | digits ":" seconds MINUTES
//!          | digits ":" sixty MARK digits              minutes and seconds
//!          | digits HOURS sixty                        1h30
//!          | number UNIT {number UNIT}                 ever smaller units, from hours down
//! sixty    = two digits, from 00 to 59
//! seconds  = sixty [MARK digits]
//! ```
//!
//! Spaces may stand around a unit's word, and a point after it. A number here has no sign and no exponent, and
//! starts with a digit unless it is the first.

use super::number::{self, Mark, Problem, is_digits};
use super::unit::{self, SPACES, Unit, Written};
use super::value::Value;
use super::words::{DAY, HOUR, MINUTE, SECOND, Sense};

/// A number as it is written, and the milliseconds that it counts.
type Term<'a> = (&'a str, u64);

pub fn parse(text: &str, mark: Mark) -> Result<(Value, Unit), Problem> {
    let (terms, unit) = terms(text, mark).ok_or(Problem::Malformed)?;
    let values: Vec<_> = terms.iter().map(|(number, _)| number::parse(number, mark)).collect();
    // Whether a text is in the grammar must not depend on the size of its numbers.
    if values.contains(&Err(Problem::Malformed)) {
        return Err(Problem::Malformed);
    }
    let counted_in = if unit == Unit::Days { DAY } else { MINUTE };
    let mut sum = Value::ZERO;
    for (value, (_, length)) in values.into_iter().zip(terms) {
        sum = sum.plus(&value?.times(length, counted_in));
    }
    Ok((sum, unit))
}

fn terms(text: &str, mark: Mark) -> Option<(Vec<Term<'_>>, Unit)> {
    let minutes = |terms, written| Some((terms, Unit::Minutes(written)));
    let pieces = pieces(text)?;
    match pieces[..] {
        [(days, Some(DAY))] => Some((vec![(days, DAY)], Unit::Days)),
        [(days, Some(DAY)), (time, None | Some(HOUR))] if is_digits(days) => {
            let time = clock(time, HOUR, mark).filter(|time| time.len() == 3)?;
            minutes([vec![(days, DAY)], time].concat(), Written::Otherwise)
        }
        [(time, Some(HOUR))] if time.contains(':') => minutes(clock(time, HOUR, mark)?, Written::InHours),
        [(time, Some(MINUTE))] if time.contains(':') => {
            minutes(clock(time, MINUTE, mark)?, Written::Otherwise)
        }
        [(time, None)] => match clock(time, HOUR, mark) {
            Some(time) if time.len() == 2 => minutes(time, Written::Clock),
            Some(time) => minutes(time, Written::Otherwise),
            None => minutes(clock(time, MINUTE, mark)?, Written::InSeconds),
        },
        [(hours, Some(HOUR)), (rest, None)] if is_digits(hours) && is_sixty(rest) => {
            minutes(vec![(hours, HOUR), (rest, MINUTE)], Written::InHours)
        }
        _ => {
            let terms: Vec<_> =
                pieces.iter().map(|&(number, unit)| Some((number, unit?))).collect::<Option<_>>()?;
            let written = match (terms.first()?.1, terms.last()?.1) {
                (DAY, _) => return None,
                (HOUR, _) => Written::InHours,
                (_, MINUTE) => Written::Otherwise,
                _ => Written::InSeconds,
            };
            terms.is_sorted_by(|a, b| a.1 > b.1).then_some((terms, Unit::Minutes(written)))
        }
    }
}

/// Cuts the text at its words, each of which must be a unit of time. Only the last piece can lack one.
fn pieces(mut text: &str) -> Option<Vec<(&str, Option<u64>)>> {
    let mut pieces = Vec::new();
    while let Some(start) = text.find(|symbol: char| symbol.is_ascii_alphabetic()) {
        let (number, rest) = text.split_at(start);
        let (word, rest) =
            rest.split_at(rest.find(|symbol: char| symbol.is_ascii_digit()).unwrap_or(rest.len()));
        // `1h.5m` has a point that could belong to either side.
        if number.starts_with(['+', '-']) || word.ends_with(['.', ',']) && !rest.is_empty() {
            return None;
        }
        let word = word.trim_end_matches(SPACES);
        let after_days = word.strip_suffix(',').filter(|_| rest.contains(':'));
        let length = match (unit::named(after_days.unwrap_or(word))?, after_days) {
            (Sense::Time(length), None) | (Sense::Time(length @ DAY), Some(_)) => length,
            _ => return None,
        };
        pieces.push((number.trim_end_matches(SPACES), Some(length)));
        text = rest;
    }
    pieces.extend((!text.is_empty()).then_some((text, None)));
    Some(pieces)
}

/// Two or three fields between colons, of which the first counts `length`.
fn clock(text: &str, length: u64, mark: Mark) -> Option<Vec<Term<'_>>> {
    let is_seconds = |field: &str| match field.split_once(mark.symbol()) {
        Some((whole, fraction)) => is_sixty(whole) && is_digits(fraction),
        None => is_sixty(field),
    };
    let (first, rest) = text.split_once(':').filter(|(first, _)| is_digits(first))?;
    match (length, rest.split_once(':')) {
        (HOUR, None) if is_sixty(rest) => Some(vec![(first, HOUR), (rest, MINUTE)]),
        (HOUR, Some((minutes, seconds))) if is_sixty(minutes) && is_seconds(seconds) => {
            Some(vec![(first, HOUR), (minutes, MINUTE), (seconds, SECOND)])
        }
        (MINUTE, None) if is_seconds(rest) => Some(vec![(first, MINUTE), (rest, SECOND)]),
        _ => None,
    }
}

fn is_sixty(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'5', b'0'..=b'9'])
}
