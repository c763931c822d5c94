//! Whether a line's values bear out its name.
//!
//! The first release took `ID`, `Share` and their like for agents and chores. In a table of its form they stay so,
//! with a note, unless their values set them apart from the costs.

use crate::grammar::content::{self, Content, is_gap, is_text};
use crate::grammar::number::{Mark, is_digits};
use crate::grammar::role::{self, Role, Side};
use crate::grammar::unit::Unit;
use crate::grammar::value::Value;
use crate::grammar::words::Grade;
use crate::read::layout::frame::{Frame, Line};
use fairchore::BigRational;
use fairchore::limits::MAX_NUMBER_BITS;
use num_traits::Zero;

/// A look at this many rows and columns is enough.
pub const SAMPLE: usize = 100;
/// Fewer costs than this lie all on one side of a line too often by chance.
const TELLING: usize = 6;

pub fn is_needed(frame: &Frame, line: &Line) -> bool {
    frame.is_classic() && role::is_homonym(&line.name)
}

/// Text, leading zeros, a run of numbers, or numbers far longer than the costs.
pub fn of_identifiers(frame: &Frame, side: Side, line: &Line) -> bool {
    let cells = filled(frame, side, line).take(SAMPLE);
    let numbers: Vec<u64> = cells.clone().map_while(|text| text.parse().ok()).collect();
    let is_run = numbers.len() >= 3
        && numbers.len() == cells.clone().count()
        && numbers.is_sorted_by(|number, next| number.checked_add(1) == Some(*next));
    let shortest = cells.clone().map(str::len).min().unwrap_or(0);
    let are_long = shortest > 2 && others(frame, side, line).all(|text| whole_digits(text) < shortest);
    is_run
        || are_long
        || cells.clone().any(|text| is_text(text) || is_padded(text))
        || lacks_copies(frame, side, line)
}

/// Parts of a whole, or figures unlike the costs.
pub fn of_weights(frame: &Frame, line: &Line) -> bool {
    let parts: Vec<_> = filled(frame, Side::Chores, line).take(SAMPLE).filter_map(rational).collect();
    let sum: BigRational = parts.iter().sum();
    let is_whole = |whole: u8, least| {
        parts.iter().filter(|part| !part.is_zero()).count() >= least
            && sum == BigRational::from_integer(whole.into())
    };
    is_whole(1, 2) || is_whole(100, 3) || stands_apart(frame, Side::Chores, line)
}

/// Whether the line has another unit than the costs, or is below all of them.
pub fn stands_apart(frame: &Frame, side: Side, line: &Line) -> bool {
    let positive = |text| amount_in_unit(text).filter(|(value, _)| !value.is_zero());
    let own: Vec<_> = filled(frame, side, line).take(SAMPLE).filter_map(positive).collect();
    let costs: Vec<_> = others(frame, side, line).filter_map(positive).collect();
    let Some(largest) = own.iter().map(|(value, _)| value.to_rational()).max() else { return false };
    let kind = |(_, unit): &(Value, Unit)| std::mem::discriminant(unit);
    costs.first().is_some_and(|cost| kind(cost) != kind(&own[0]))
        || costs.len() >= TELLING && costs.iter().all(|(cost, _)| cost.to_rational() > largest)
}

/// Whether a row of copies has nothing for this column, which shows it to be no chore.
pub fn lacks_copies(frame: &Frame, side: Side, line: &Line) -> bool {
    let mut copies = frame.agents.iter().filter(|row| matches!(row.role, Role::Copies(_)));
    side == Side::Chores && copies.any(|row| is_gap(frame.text(side, line.key, row.key)))
}

/// Whether half the line's values or more are the sum or the average of `parts`, once that is rounded to a whole
/// number either way.
pub fn of_summary(frame: &Frame, side: Side, line: &Line, parts: &[Line]) -> bool {
    let (mut compared, mut agreeing) = (0, 0);
    for across in frame.lines(side.other()).iter().take(SAMPLE) {
        let value = |line: &Line| amount(frame.text(side, line.key, across.key));
        let Some(result) = value(line).map(|result| result.to_rational()) else { continue };
        let (mut sum, mut terms) = (Value::ZERO, 0);
        for term in parts.iter().filter_map(value) {
            (sum, terms) = (sum.plus(&term), terms + 1);
            if is_unwieldy(&sum) {
                return false;
            }
        }
        let formulas = [sum.to_rational(), sum.times(1, terms.max(1)).to_rational()];
        compared += 1;
        agreeing +=
            usize::from(formulas.iter().any(|exact| (exact.floor()..=exact.ceil()).contains(&result)));
    }
    parts.len() > 1 && 2 * agreeing >= compared.max(1)
}

/// No cell could hold such a sum, and it would grow ever slower.
pub fn is_unwieldy(sum: &Value) -> bool {
    matches!(sum, Value::Big(sum) if sum.denom().bits() > MAX_NUMBER_BITS)
}

/// As in `007`.
pub fn is_padded(text: &str) -> bool {
    text.len() > 1 && text.starts_with('0') && is_digits(text)
}

pub fn whole_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

pub fn filled<'a>(frame: &'a Frame, side: Side, line: &Line) -> impl Iterator<Item = &'a str> + Clone {
    frame.along(side, line).filter(|text| !is_gap(text))
}

/// A sample of the cells in the other lines of the side, less any weights.
pub fn others<'a>(frame: &'a Frame, side: Side, line: &'a Line) -> impl Iterator<Item = &'a str> {
    let others = frame
        .lines(side)
        .iter()
        .filter(|other| other.key != line.key && other.role != Role::Weights(Grade::Sure))
        .take(SAMPLE);
    others.flat_map(move |other| filled(frame, side, other).take(SAMPLE))
}

/// The decimal mark is not settled yet, so either will do.
pub fn amount(text: &str) -> Option<Value> {
    amount_in_unit(text).map(|(value, _)| value)
}

pub fn rational(text: &str) -> Option<BigRational> {
    amount(text).map(|value| value.to_rational())
}

fn amount_in_unit(text: &str) -> Option<(Value, Unit)> {
    Mark::BOTH.into_iter().find_map(|mark| match content::parse(text, mark) {
        Ok(Content::Amount(value, unit)) => Some((value, unit)),
        _ => None,
    })
}
