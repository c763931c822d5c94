//! A non-negative double with an exponent of its own, so that it neither overflows nor underflows.

use super::words::quotient;
use core::ops::{Add, Div, Mul};

/// A filter trusts a floating-point comparison only when the sides differ by more than this factor.
///
/// One rounding is off by at most 2^-53, so the margin covers 256 of them. No filter here chains 32.
pub(crate) const MARGIN: f64 = 1.0 + power_of_two(-45);

const FRACTION: u64 = (1 << 52) - 1;

/// 2^`exponent`, for an exponent from -1022 to 1023.
pub(crate) const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// `mantissa × 2^exponent`, with the mantissa in [1, 2). Each operation rounds once.
///
/// Zero and infinity have the extreme exponents, so the derived order is the numeric one.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Estimate {
    exponent: i64,
    mantissa: f64,
}

impl Estimate {
    pub const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };
    pub const ONE: Self = Self { exponent: 0, mantissa: 1.0 };
    pub const INFINITY: Self = Self { exponent: i64::MAX / 4, mantissa: f64::INFINITY };

    /// Exactly `value`, which is not negative.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self::scaled(value, 0)
    }

    /// Exactly `value × 2^exponent`.
    #[inline]
    pub fn scaled(value: f64, exponent: i64) -> Self {
        let bits = value.to_bits();
        match (bits >> 52) as i64 & 0x7ff {
            0 if value == 0.0 => Self::ZERO,
            0 => Self::scaled(value * power_of_two(64), exponent - 64),
            0x7ff => Self::INFINITY,
            field => Self {
                exponent: exponent + field - 1023,
                mantissa: f64::from_bits(bits & FRACTION | 1023 << 52),
            },
        }
    }

    /// `count`, rounded once.
    #[inline]
    pub fn from_count(count: u128) -> Self {
        Self::new(count_to_f64(count))
    }

    /// The mantissa and the exponent.
    pub fn parts(self) -> (f64, i64) {
        (self.mantissa, self.exponent)
    }

    /// The same number as a double; zero below the normal doubles and infinity above them.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.exponent {
            ..-1022 => 0.0,
            1024.. => f64::INFINITY,
            exponent => self.mantissa * power_of_two(exponent),
        }
    }

    /// Whether the number that `self` stands for is certainly less than the one that `other` stands for.
    #[inline]
    pub fn surely_below(self, other: Self) -> bool {
        Self::scaled(self.mantissa * MARGIN, self.exponent) < other
    }

    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    pub fn max(self, other: Self) -> Self {
        if self > other { self } else { other }
    }

    /// `self - other`, or zero where that is negative. Cancellation voids the error bound: for guesses only.
    pub fn saturating_sub(self, other: Self) -> Self {
        if self <= other {
            return Self::ZERO;
        }
        Self::scaled(self.mantissa - other.mantissa_at(self.exponent), self.exponent)
    }

    /// No mantissa of these doubles has more bits, from its first one to its last.
    pub fn mantissa_bits(doubles: &[f64]) -> u32 {
        53 - doubles.iter().fold(1 << 52, |bits, double| bits | double.to_bits()).trailing_zeros()
    }

    /// A key in the exact order of `self / other`, for two positive doubles. `bits` is the sum of the
    /// [`Self::mantissa_bits`] of all dividends and of all divisors.
    ///
    /// The key is the quotient's exponent and `bits` bits of its fraction, for fractions that differ at all
    /// differ by more than 2^-`bits`. Its other bits are zero.
    #[inline]
    pub fn quotient_key(self, other: Self, bits: u32) -> u128 {
        let whole = |number: Self| number.mantissa.to_bits() & FRACTION | 1 << 52;
        let (above, below) = (whole(self), whole(other));
        let is_short = above < below;
        let exponent = (self.exponent - other.exponent - i64::from(is_short) + 4096) as u128;
        let (mut key, mut rest, mut place) = (exponent << 115, (above << u32::from(is_short)) - below, 115);
        for width in [bits.min(56), bits.saturating_sub(56)] {
            if width > 0 {
                let digits = quotient(u128::from(rest) << width, below.into()) as u64;
                rest = (rest << width).wrapping_sub(digits.wrapping_mul(below));
                place -= width;
                key |= u128::from(digits) << place;
            }
        }
        key
    }

    /// The mantissa of `self` when written with a larger exponent.
    fn mantissa_at(self, exponent: i64) -> f64 {
        self.mantissa * power_of_two((self.exponent - exponent).max(-100))
    }
}

/// `count as f64`, without the library call where 63 bits suffice.
#[inline]
pub(super) fn count_to_f64(count: u128) -> f64 {
    #[inline(never)]
    fn wide(count: u128) -> f64 {
        count as f64
    }
    i64::try_from(count).map_or_else(|_| wide(count), |word| word as f64)
}

impl Add for Estimate {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self < other { (other, self) } else { (self, other) };
        Self::scaled(large.mantissa + small.mantissa_at(large.exponent), large.exponent)
    }
}

impl Mul for Estimate {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::scaled(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}

impl Div for Estimate {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::scaled(self.mantissa / other.mantissa, self.exponent - other.exponent)
    }
}
