//! The arithmetic that the market search is written over.
//!
//! With `f64`, [`Twofold`](super::Twofold) or [`Estimate`] the search is a guess, which counts for nothing
//! until it has been made exact and verified. [`Varied`](super::Varied) is any of them, or exact.

use super::{Estimate, Exact, Values, is_tame, power_of_two};
use core::ops::Deref;

const SHORT_STRETCH: usize = 16;

/// Neighbouring values, which are read in place where they need no conversion.
pub(crate) enum Stretch<'a, N> {
    InPlace(&'a [N]),
    Converted([N; SHORT_STRETCH], usize),
}

impl<N> Deref for Stretch<'_, N> {
    type Target = [N];

    #[inline]
    fn deref(&self) -> &[N] {
        match self {
            Self::InPlace(numbers) => numbers,
            Self::Converted(numbers, len) => &numbers[..*len],
        }
    }
}

/// A non-negative number or infinity. Infinity is only compared, multiplied, or divided by something finite.
pub(crate) trait Scalar: Clone + PartialOrd + 'static {
    /// What it takes to make a number: nothing, unless the arithmetic is chosen at run time.
    type Precision: Copy;

    const ZERO: Self;
    const INFINITY: Self;
    /// Whether the search divides goods; see [`ForGoods`](super::ForGoods).
    const IS_FOR_GOODS: bool = false;

    fn read(precision: Self::Precision, values: &Values, index: usize) -> Self;
    fn from_exact(precision: Self::Precision, exact: &Exact) -> Self;
    fn from_estimate(precision: Self::Precision, estimate: Estimate) -> Self;

    fn plus(&self, other: &Self) -> Self;
    /// Zero where the difference is negative.
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn times_count(&self, count: u64) -> Self;
    /// The number is positive and finite.
    fn inverse(&self) -> Self;

    /// The largest number that a guess takes for `self` plus rounding noise; `self` in exact arithmetic.
    fn with_noise(&self) -> Self;

    fn estimate(&self) -> Estimate;
    /// The number is finite.
    fn to_exact(&self) -> Exact;

    #[inline]
    fn to_f64(&self) -> f64 {
        self.estimate().to_f64()
    }

    /// Whether the arithmetic is that of plain doubles.
    fn is_double(_: Self::Precision) -> bool {
        false
    }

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

    /// Wider than the noise that a search allows, so that every tie that it relied on is seen.
    fn loosened(&self) -> Self {
        self.with_noise().with_noise().with_noise().with_noise()
    }

    #[inline]
    fn lesser(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    #[inline]
    fn greater(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    /// Up to [`Self::STRETCH`] neighbouring values.
    #[inline]
    fn read_stretch(
        precision: Self::Precision,
        values: &Values,
        start: usize,
        len: usize,
    ) -> Stretch<'_, Self> {
        let read = |at| if at < len { Self::read(precision, values, start + at) } else { Self::ZERO };
        Stretch::Converted(core::array::from_fn(read), len)
    }

    /// A stretch is short enough to stay in the first-level cache.
    const STRETCH: usize = SHORT_STRETCH;
}

const DOUBLE_NOISE: f64 = 1.0 + power_of_two(-42);

impl Scalar for f64 {
    type Precision = ();

    const ZERO: Self = 0.0;
    const INFINITY: Self = f64::INFINITY;
    const STRETCH: usize = 256;

    #[inline]
    fn read((): (), values: &Values, index: usize) -> Self {
        values.doubles()[index]
    }

    #[inline]
    fn read_stretch((): (), values: &Values, start: usize, len: usize) -> Stretch<'_, Self> {
        Stretch::InPlace(&values.doubles()[start..start + len])
    }

    fn from_exact((): (), exact: &Exact) -> Self {
        exact.estimate().to_f64()
    }

    fn from_estimate((): (), estimate: Estimate) -> Self {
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
    fn times_count(&self, count: u64) -> Self {
        self * count as f64
    }

    #[inline]
    fn inverse(&self) -> Self {
        1.0 / self
    }

    #[inline]
    fn with_noise(&self) -> Self {
        self * DOUBLE_NOISE
    }

    #[inline]
    fn to_f64(&self) -> f64 {
        *self
    }

    fn is_double((): ()) -> bool {
        true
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
    type Precision = ();

    const ZERO: Self = Self::ZERO;
    const INFINITY: Self = Self::INFINITY;

    fn read((): (), values: &Values, index: usize) -> Self {
        values.estimate(index)
    }

    fn from_exact((): (), exact: &Exact) -> Self {
        exact.estimate()
    }

    fn from_estimate((): (), estimate: Estimate) -> Self {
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

    fn times_count(&self, count: u64) -> Self {
        *self * Self::from_count(count.into())
    }

    fn inverse(&self) -> Self {
        Self::ONE / *self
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
