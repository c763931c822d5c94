//! The arithmetic that the market search is written over.
//!
//! With [`Extended`] the search is exact. With `f64`, [`Twofold`](super::Twofold) or [`Estimate`] it is a
//! guess, which counts for nothing until it has been made exact and verified.

use super::{Estimate, Exact, Values, is_tame, power_of_two};
use alloc::borrow::Cow;

/// A non-negative number or infinity. Infinity is only compared, multiplied, or divided by something finite.
pub(crate) trait Scalar: Clone + PartialOrd {
    const ZERO: Self;
    const ONE: Self;
    const INFINITY: Self;

    fn read(values: &Values, index: usize) -> Self;
    fn from_count(count: u64) -> Self;
    fn from_estimate(estimate: Estimate) -> Self;

    fn plus(&self, other: &Self) -> Self;
    /// Zero where the difference is negative.
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;

    /// The largest number that a guess takes for `self` plus rounding noise; `self` in exact arithmetic.
    fn with_noise(&self) -> Self;

    fn estimate(&self) -> Estimate;
    /// The number is finite.
    fn to_exact(&self) -> Exact;

    /// Whether `self` can serve as a rate without overflow.
    fn in_range(&self) -> bool {
        true
    }

    /// The same number, in the form that is cheapest to keep.
    fn tidied(self) -> Self {
        self
    }

    #[inline]
    fn exceeds(&self, other: &Self) -> bool {
        *self > other.with_noise()
    }

    /// Up to [`Self::RUN`] neighbouring values.
    fn read_run(values: &Values, start: usize, len: usize) -> Cow<'_, [Self]> {
        (start..start + len).map(|index| Self::read(values, index)).collect()
    }

    /// A run is short enough to stay in the first-level cache, and to be allocated without a check.
    const RUN: usize = 32;
}

const DOUBLE_NOISE: f64 = 1.0 + power_of_two(-42);

impl Scalar for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const INFINITY: Self = f64::INFINITY;
    const RUN: usize = 256;

    #[inline]
    fn read(values: &Values, index: usize) -> Self {
        values.doubles()[index]
    }

    #[inline]
    fn read_run(values: &Values, start: usize, len: usize) -> Cow<'_, [Self]> {
        Cow::Borrowed(&values.doubles()[start..start + len])
    }

    #[inline]
    fn from_count(count: u64) -> Self {
        count as f64
    }

    fn from_estimate(estimate: Estimate) -> Self {
        estimate.to_f64()
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        let difference = self - other;
        if difference > 0.0 { difference } else { 0.0 }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    #[inline]
    fn over(&self, other: &Self) -> Self {
        self / other
    }

    #[inline]
    fn with_noise(&self) -> Self {
        self * DOUBLE_NOISE
    }

    fn in_range(&self) -> bool {
        is_tame(*self)
    }

    fn estimate(&self) -> Estimate {
        Estimate::new(*self)
    }

    fn to_exact(&self) -> Exact {
        Exact::from_f64(*self)
    }
}

impl Scalar for Estimate {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
    const INFINITY: Self = Self::INFINITY;

    fn read(values: &Values, index: usize) -> Self {
        values.estimate(index)
    }

    fn from_count(count: u64) -> Self {
        Self::from_count(count.into())
    }

    fn from_estimate(estimate: Estimate) -> Self {
        estimate
    }

    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    fn minus(&self, other: &Self) -> Self {
        self.saturating_sub(*other)
    }

    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn over(&self, other: &Self) -> Self {
        *self / *other
    }

    fn with_noise(&self) -> Self {
        *self * Self::new(DOUBLE_NOISE)
    }

    fn estimate(&self) -> Estimate {
        *self
    }

    fn to_exact(&self) -> Exact {
        Exact::from_estimate(*self)
    }
}

/// An exact number or infinity.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(crate) enum Extended {
    Finite(Exact),
    Infinite,
}

impl Extended {
    fn combine(&self, other: &Self, finite: impl Fn(&Exact, &Exact) -> Exact) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(finite(a, b)),
            _ => Self::Infinite,
        }
    }
}

impl Scalar for Extended {
    const ZERO: Self = Self::Finite(Exact::ZERO);
    const ONE: Self = Self::Finite(Exact::ONE);
    const INFINITY: Self = Self::Infinite;
    const RUN: usize = 16;

    fn read(values: &Values, index: usize) -> Self {
        if values.is_infinite(index) { Self::Infinite } else { Self::Finite(values.exact(index)) }
    }

    fn from_count(count: u64) -> Self {
        Self::Finite(Exact::from_count(count.into()))
    }

    fn from_estimate(estimate: Estimate) -> Self {
        Self::Finite(Exact::from_estimate(estimate))
    }

    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b)
    }

    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| if a > b { a - b } else { Exact::ZERO })
    }

    fn times(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a * b)
    }

    fn over(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a / b)
    }

    fn with_noise(&self) -> Self {
        self.clone()
    }

    fn exceeds(&self, other: &Self) -> bool {
        self > other
    }

    fn tidied(self) -> Self {
        match self {
            Self::Finite(number) => Self::Finite(number.reduced()),
            Self::Infinite => Self::Infinite,
        }
    }

    fn estimate(&self) -> Estimate {
        match self {
            Self::Finite(number) => number.estimate(),
            Self::Infinite => Estimate::INFINITY,
        }
    }

    fn to_exact(&self) -> Exact {
        match self {
            Self::Finite(number) => number.clone(),
            Self::Infinite => unreachable!("rates and levels are finite"),
        }
    }
}
