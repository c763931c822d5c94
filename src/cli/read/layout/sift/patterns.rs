//! Patterns in a line's values that costs seldom have. They earn a note, and never change the reading.

use super::labels::filled;
use crate::grammar::content::{self, Content};
use crate::grammar::number::{Mark, counts, is_digits};
use crate::grammar::role::Side;
use crate::grammar::value::Value;
use crate::read::layout::frame::{Frame, Given, Line};
use num_traits::One;

/// A look at this many rows and columns is enough for a note.
const SAMPLE: usize = 100;

/// What the line may be, and the flag that says so.
pub type Doubt = Option<(&'static str, &'static str)>;

pub fn doubt(frame: &Frame, side: Side, position: usize) -> Doubt {
    let lines = frame.lines(side);
    let line = &lines[position];
    let columns = frame.in_columns().filter(|_| lines.len() > 1)?;
    let is_first = columns == side && position == 0;
    let before_names = columns == side && line.key < frame.names && lines[lines.len() - 1].key > frame.names;
    // Three small costs count up by chance all the time, so that is noted only where an index would stand.
    if counts(filled(frame, side, line), if is_first { 3 } else { 5 }) {
        Some(("an index", "--ignore"))
    } else if before_names && filled(frame, side, line).all(is_digits)
        || columns == side && are_long_numbers(frame, side, line, is_first)
    {
        Some(("an identifier", "--ignore"))
    } else if side == Side::Chores
        && position == 0
        && frame.weights.is_none()
        && are_parts_of_one(frame, line)
    {
        Some(("the weights", "--weight-column"))
    } else {
        (position + 1 == lines.len() && is_formula(frame, side))
            .then_some(("a total or an average", "--ignore"))
    }
}

fn others<'a>(frame: &'a Frame, side: Side, line: &'a Line) -> impl Iterator<Item = &'a str> {
    let others = frame.lines(side).iter().filter(|other| other.key != line.key).take(SAMPLE);
    others.flat_map(move |other| filled(frame, side, other).take(SAMPLE))
}

/// Whether the line has distinct whole numbers of one length, and longer than any cost beside them.
fn are_long_numbers(frame: &Frame, side: Side, line: &Line, is_first: bool) -> bool {
    let cells = filled(frame, side, line).take(SAMPLE);
    let length = cells.clone().next().filter(|text| is_digits(text)).map_or(0, str::len);
    let margin = if is_first && length > 3 { 1 } else { 2 };
    let is_shorter = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count() + margin <= length;
    length > 2 && others(frame, side, line).all(is_shorter) && {
        let mut cells: Vec<_> = cells.collect();
        cells.sort_unstable();
        let are_alike = cells.iter().all(|text| is_digits(text) && text.len() == length);
        cells.len() > 1 && are_alike && cells.is_sorted_by(|a, b| a < b)
    }
}

/// Whether the line has fractions and nothing above 1, while every cost beside it is above 1.
fn are_parts_of_one(frame: &Frame, line: &Line) -> bool {
    let against_one = |text| amount(text).map(|value| value.to_rational().cmp(&One::one()));
    let own = filled(frame, Side::Chores, line).take(SAMPLE);
    own.clone().count() > 1
        && own.clone().all(|text| against_one(text).is_some_and(|order| order.is_le()))
        && own.filter_map(amount).any(|value| value.to_whole().is_none())
        && others(frame, Side::Chores, line).filter_map(against_one).all(|order| order.is_gt())
}

/// Whether the last line is the average of the others, their sum along with the weights or the copies, or their
/// sum with each chore counted as often as it has copies.
fn is_formula(frame: &Frame, side: Side) -> bool {
    let Some((last, parts @ [_, _, ..])) = frame.lines(side).split_last() else { return false };
    let [weights, copies] = [&frame.weights, &frame.copies].map(|given| given.as_ref().and_then(Given::line));
    let (beside, factors) = if side == Side::Chores { (weights, copies) } else { (copies, None) };
    let (mut holds, mut unlike) = ([true, beside.is_some(), factors.is_some()], 0);
    for across in frame.lines(side.other()).iter().take(SAMPLE) {
        let value = |key, across| amount(frame.text(side, key, across));
        let Some(result) = value(last.key, across.key) else { return false };
        let (mut sum, mut product, mut numbers, mut varies) = (Value::ZERO, Value::ZERO, 0, false);
        for (part, term) in parts.iter().filter_map(|part| Some((part, value(part.key, across.key)?))) {
            let factor = factors.and_then(|key| value(part.key, key)?.to_whole()).unwrap_or(0);
            (sum, product) = (sum.plus(&term), product.plus(&term.times(factor, 1)));
            (numbers, varies) = (numbers + 1, varies || term != result);
            // Sums of large fractions grow ever slower.
            if matches!(sum, Value::Big(_)) {
                return false;
            }
        }
        let with_beside = sum.plus(&beside.and_then(|key| value(key, across.key)).unwrap_or(Value::ZERO));
        let results = [sum.times(1, numbers.max(1)), with_beside, product];
        holds.iter_mut().zip(results).for_each(|(holds, formula)| *holds &= formula == result);
        if holds == [false; 3] {
            return false;
        }
        unlike += usize::from(varies);
    }
    unlike >= 2 && unlike + parts.len() >= 5
}

fn amount(text: &str) -> Option<Value> {
    Mark::BOTH.into_iter().find_map(|mark| match content::parse(text, mark) {
        Ok(Content::Amount(value, _)) => Some(value),
        _ => None,
    })
}
