//! Patterns in a line's values that costs seldom have. They earn a note, and never change the reading.

use super::evidence::{SAMPLE, amount, filled, is_padded, others, rational, whole_digits};
use crate::grammar::number::{counts, is_digits};
use crate::grammar::role::{Role, Side};
use crate::grammar::value::Value;
use crate::grammar::words::{self, Sense};
use crate::read::layout::frame::{Frame, Given, Line};
use num_traits::One;
use std::cmp::Ordering;
use std::collections::HashSet;

/// A spreadsheet's summaries stand among so many last lines.
const SUMMARIES: usize = 4;

/// What the line may be, and the flag that says so.
pub type Doubt = Option<(&'static str, &'static str)>;

pub fn doubt(frame: &Frame, side: Side, position: usize) -> Doubt {
    let lines = frame.lines(side);
    // Nobody puts an index or a total in the midst of a million chores.
    if position >= SAMPLE && position + SAMPLE < lines.len() {
        return None;
    }
    let line = &lines[position];
    let columns = frame.in_columns().filter(|_| lines.len() > 1)?;
    let is_first = columns == side && position == 0;
    let before_names = columns == side && line.key < frame.names && lines[lines.len() - 1].key > frame.names;
    // Three small costs count up by chance all the time, so that is noted only where an index would stand.
    if counts(filled(frame, side, line), if is_first { 3 } else { 5 })
        || is_first && is_shuffled_index(frame, side, line)
    {
        Some(("an index", "--ignore"))
    } else if before_names && filled(frame, side, line).all(is_digits)
        || columns == side && has_leading_zeros(frame, side, line)
        || columns == side && are_long_numbers(frame, side, line, is_first)
    {
        Some(("an identifier", "--ignore"))
    } else if side == Side::Chores
        && position == 0
        && frame.weights.is_none()
        && are_parts_of_one(frame, line)
    {
        Some(("the weights", "--weight-column"))
    } else if position + SUMMARIES >= lines.len() && is_extreme(frame, side, line) {
        Some(("a minimum or a maximum", "--ignore"))
    } else {
        (position + 1 == lines.len() && is_formula(frame, side))
            .then_some(("a total or an average", "--ignore"))
    }
}

/// Whether the line has the numbers from 0 or from 1 in some order, as the index of sorted rows does.
fn is_shuffled_index(frame: &Frame, side: Side, line: &Line) -> bool {
    let count = frame.lines(side.other()).len();
    let mut seen = HashSet::new();
    let is_new = |text: &str| text.parse().is_ok_and(|number: usize| number <= count && seen.insert(number));
    count >= 5 && frame.along(side, line).all(is_new) && !(seen.contains(&0) && seen.contains(&count))
}

/// Whether the line has the least of the others throughout, or the greatest. Min and Max are people too.
fn is_extreme(frame: &Frame, side: Side, line: &Line) -> bool {
    let may_be = |line: &Line| words::means(&line.name, Sense::Extreme);
    let holds = |order| {
        frame.lines(side.other()).iter().take(SAMPLE).filter(|across| !may_be(across)).all(|across| {
            let value = |line: &Line| rational(frame.text(side, line.key, across.key));
            let parts = frame.lines(side).iter().filter(|part| part.role == Role::Ordinary && !may_be(part));
            let extreme = parts.filter_map(value).reduce(|a, b| if a.cmp(&b) == order { a } else { b });
            extreme == value(line)
        })
    };
    may_be(line) && frame.lines(side).len() > 2 && [Ordering::Less, Ordering::Greater].into_iter().any(holds)
}

/// Where no cost is shorter, they may only fill a width.
fn has_leading_zeros(frame: &Frame, side: Side, line: &Line) -> bool {
    let mut cells = filled(frame, side, line).take(SAMPLE);
    let padded = cells.clone().find(|text| is_padded(text));
    padded.is_some_and(|padded| {
        cells.all(is_digits)
            && others(frame, side, line).any(|text| is_digits(text) && text.len() < padded.len())
    })
}

/// Whether the line has distinct whole numbers of one length, and longer than any cost beside them.
fn are_long_numbers(frame: &Frame, side: Side, line: &Line, is_first: bool) -> bool {
    let cells = filled(frame, side, line).take(SAMPLE);
    let length = cells.clone().next().filter(|text| is_digits(text)).map_or(0, str::len);
    let margin = if is_first && length > 3 { 1 } else { 2 };
    let is_shorter = |text: &str| whole_digits(text) + margin <= length;
    length > 2 && others(frame, side, line).all(is_shorter) && {
        let mut cells: Vec<_> = cells.collect();
        cells.sort_unstable();
        let are_alike = cells.iter().all(|text| is_digits(text) && text.len() == length);
        cells.len() > 1 && are_alike && cells.is_sorted_by(|a, b| a < b)
    }
}

/// Whether the line has fractions and nothing above 1, while every cost beside it is above 1.
fn are_parts_of_one(frame: &Frame, line: &Line) -> bool {
    let against_one = |text| rational(text).map(|value| value.cmp(&One::one()));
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
