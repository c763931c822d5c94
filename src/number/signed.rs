//! Numbers of either sign, for the simplex method: exact ones in lowest terms, and doubles.

use super::{Exact, power_of_two};
use core::cmp::Ordering;

pub(crate) trait Field: Clone {
    const IS_EXACT: bool;
    const ZERO: Self;
    const ONE: Self;

    fn is_zero(&self) -> bool;
    fn is_positive(&self) -> bool;
    /// `other` is positive.
    fn is_below(&self, other: &Self) -> bool;
    fn negated(&self) -> Self;
    /// What [`Self::plus_product`] takes with such a number, in units of work.
    fn work(&self) -> usize;
    /// `self + a × b`.
    fn plus_product(&self, a: &Self, b: &Self) -> Self;
    /// `divisor` is positive.
    fn over(&self, divisor: &Self) -> Self;
    /// Compares `self ÷ divisor` with `other ÷ other_divisor`. The divisors are positive.
    fn cmp_over(&self, divisor: &Self, other: &Self, other_divisor: &Self) -> Ordering;
}

/// Zero is never negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signed {
    size: Exact,
    is_negative: bool,
}

impl Signed {
    pub fn new(size: Exact, is_negative: bool) -> Self {
        Self { is_negative: is_negative && !size.is_zero(), size: size.reduced() }
    }

    /// The absolute value.
    pub fn size(&self) -> &Exact {
        &self.size
    }

    pub fn is_negative(&self) -> bool {
        self.is_negative
    }

    pub fn plus(&self, size: &Exact, is_negative: bool) -> Self {
        if self.is_negative == is_negative {
            Self::new(&self.size + size, is_negative)
        } else if self.size >= *size {
            Self::new(&self.size - size, self.is_negative)
        } else {
            Self::new(size - &self.size, is_negative)
        }
    }
}

impl Field for Signed {
    const IS_EXACT: bool = true;
    const ZERO: Self = Self { size: Exact::ZERO, is_negative: false };
    const ONE: Self = Self { size: Exact::ONE, is_negative: false };

    fn is_zero(&self) -> bool {
        self.size.is_zero()
    }

    fn is_positive(&self) -> bool {
        !self.is_negative && !self.is_zero()
    }

    fn is_below(&self, other: &Self) -> bool {
        self.is_negative || self.size < other.size
    }

    fn work(&self) -> usize {
        // Reducing takes a division for every few bits.
        let bits = if let Exact::Big(big) = &self.size { big.denominator.bits() as usize } else { 0 };
        64 + 16 * bits.saturating_sub(512)
    }

    fn negated(&self) -> Self {
        Self { size: self.size.clone(), is_negative: self.is_positive() }
    }

    fn plus_product(&self, a: &Self, b: &Self) -> Self {
        self.plus(&(&a.size * &b.size), a.is_negative != b.is_negative)
    }

    fn over(&self, divisor: &Self) -> Self {
        Self::new(&self.size / &divisor.size, self.is_negative)
    }

    fn cmp_over(&self, divisor: &Self, other: &Self, other_divisor: &Self) -> Ordering {
        other.is_negative.cmp(&self.is_negative).then_with(|| {
            let order = (&self.size * &other_divisor.size).cmp(&(&other.size * &divisor.size));
            if self.is_negative { order.reverse() } else { order }
        })
    }
}

/// A sum of doubles that cancels to less than this part is taken for zero.
const CANCELLED: f64 = power_of_two(-38);

impl Field for f64 {
    const IS_EXACT: bool = false;
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;

    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    fn is_positive(&self) -> bool {
        *self > 0.0
    }

    fn is_below(&self, other: &Self) -> bool {
        *self < other * (1.0 - CANCELLED)
    }

    fn work(&self) -> usize {
        2
    }

    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn plus_product(&self, a: &Self, b: &Self) -> Self {
        let sum = self + a * b;
        if sum.abs() < CANCELLED * self.abs() { 0.0 } else { sum }
    }

    fn over(&self, divisor: &Self) -> Self {
        self / divisor
    }

    fn cmp_over(&self, divisor: &Self, other: &Self, other_divisor: &Self) -> Ordering {
        (self * other_divisor).partial_cmp(&(other * divisor)).unwrap_or(Ordering::Equal)
    }
}
