//! Scores become costs by reflection: the highest plus the lowest, less the score. Nothing is rounded.

use crate::numbers::{Numbers, rational};
use crate::words::reserved;
use fairchore::{BigRational, FORBIDDEN, Result};

/// Lends `take` the costs. Scores that are not all valid stay as they are, for the library to name the culprit.
pub fn reflected(scores: Numbers, take: impl FnOnce(Numbers) -> Result<()>) -> Result<()> {
    match scores {
        Numbers::Words(scores) => {
            let allowed = scores.iter().copied().filter(|&score| score != FORBIDDEN);
            let (low, high) = (allowed.clone().min().unwrap_or(0), allowed.max().unwrap_or(0));
            take(Numbers::Words(&each(scores, |&it| if it == FORBIDDEN { it } else { high - it + low })?))
        }
        Numbers::Doubles(doubles) if doubles.iter().any(|it| it.is_nan() || *it < 0.0) => take(scores),
        Numbers::Doubles(scores) => {
            let is_word = |it: &f64| it.is_infinite() || it.fract() == 0.0 && *it < FORBIDDEN as f64;
            match scores.iter().all(is_word) {
                // Infinity saturates to the word for a forbidden pair.
                true => reflected(Numbers::Words(&each(scores, |&it| it as u64)?), take),
                false => take(Numbers::Exact(&exactly(each(scores, |&it| rational(it))?))),
            }
        }
        Numbers::Exact(scores) => take(Numbers::Exact(&exactly(each(scores, Clone::clone)?))),
    }
}

fn exactly(mut scores: Vec<Option<BigRational>>) -> Vec<Option<BigRational>> {
    if let Some(sum) = scores.iter().flatten().min().zip(scores.iter().flatten().max()).map(|(a, b)| a + b) {
        scores.iter_mut().flatten().for_each(|score| *score = &sum - &*score);
    }
    scores
}

fn each<T, U>(items: &[T], map: impl Fn(&T) -> U) -> Result<Vec<U>> {
    let mut mapped = reserved(items.len())?;
    mapped.extend(items.iter().map(map));
    Ok(mapped)
}
