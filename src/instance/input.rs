//! Reads a caller's numbers, and finds the first one that cannot be used.

use super::Table;
use crate::limits::{Limit, MAX_DENOMINATOR_BITS, MAX_NUMBER_BITS};
use crate::number::Values;
use crate::{BigRational, Error, Flaw};
use alloc::collections::TryReserveError;
use num_traits::Zero;

pub(super) type Read = Result<Values, Fault>;

pub(super) enum Fault {
    At(usize, Flaw),
    OutOfMemory,
}

impl Fault {
    /// The error, with `describe` to name the culprit of a flaw.
    pub fn or_flaw(self, describe: impl FnOnce(usize, Flaw) -> Error) -> Error {
        match self {
            Self::At(index, flaw) => describe(index, flaw),
            Self::OutOfMemory => Error::OutOfMemory,
        }
    }
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

fn reject<T>(items: impl IntoIterator<Item = T>, flaw_of: impl Fn(T) -> Option<Flaw>) -> Result<(), Fault> {
    let mut flaws = items.into_iter().map(flaw_of).enumerate();
    flaws.find_map(|(index, flaw)| Some(Fault::At(index, flaw?))).map_or(Ok(()), Err)
}

pub(super) fn doubles(input: &[f64]) -> Read {
    let values = Values::from_doubles(input)?;
    if !values.are_tame() {
        reject(input, |&value| match value {
            _ if value.is_nan() => Some(Flaw::NotANumber),
            _ => (value < 0.0).then_some(Flaw::Negative),
        })?;
    }
    Ok(values)
}

pub(super) fn cost_ratios(numerators: &[u64], denominators: &[u64]) -> Read {
    let ratios = numerators.iter().zip(denominators).map(|(&above, &below)| [above, below]);
    reject(ratios.clone(), |ratio| (ratio == [0, 0]).then_some(Flaw::ZeroDenominator))?;
    Ok(Values::from_ratios(ratios)?)
}

pub(super) fn weight_ratios(numerators: &[u64], denominators: &[u64]) -> Read {
    reject(denominators, |&below| (below == 0).then_some(Flaw::ZeroDenominator))?;
    cost_ratios(numerators, denominators)
}

/// `BigRational::new_raw` can make any pair of integers, so no normal form is assumed.
pub(super) fn rationals<'a>(input: impl ExactSizeIterator<Item = Option<&'a BigRational>> + Clone) -> Read {
    reject(input.clone(), |number| match (number?.numer(), number?.denom()) {
        (_, below) if below.is_zero() => Some(Flaw::ZeroDenominator),
        (above, below) if !above.is_zero() && above.sign() != below.sign() => Some(Flaw::Negative),
        (above, below) => {
            (above.bits().max(below.bits()) > MAX_NUMBER_BITS).then_some(Flaw::TooLarge(Limit::NumberBits))
        }
    })?;
    let magnitudes = |number: &'a BigRational| [number.numer().magnitude(), number.denom().magnitude()];
    Ok(Values::from_fractions(input.map(move |number| number.map(magnitudes)))?)
}

pub(super) fn positive_and_finite(weights: Values) -> Read {
    reject(weights.doubles(), |&weight| match weight {
        0.0 => Some(Flaw::Zero),
        f64::INFINITY => Some(Flaw::Infinite),
        _ => None,
    })?;
    Ok(weights)
}

/// Every sum of costs is over one row, so this bounds the size of them all.
pub(super) fn with_bounded_denominators(table: Table) -> Result<Table, Fault> {
    let overflow = (0..table.rows() as u32)
        .find_map(|row| table.values.denominator_overflow(table.row(row).places(), MAX_DENOMINATOR_BITS));
    overflow.map_or(Ok(table), |index| Err(Fault::At(index, Flaw::TooLarge(Limit::DenominatorBits))))
}
