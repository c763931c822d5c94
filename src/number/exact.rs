//! Non-negative rationals that live in machine words and widen to big integers.

use super::big::Big;
use super::estimate::count_to_f64;
use super::words::{gcd, odd_part, product, quotient, shifted};
use super::{Estimate, power_of_two};
use crate::util::shortage::{IS_WATCHED, has_room_for, is_short};
use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::cmp::Ordering;
use core::ops::{Add, AddAssign, Div, Mul, Sub};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// `numerator / denominator × 2^exponent`, not necessarily in lowest terms.
///
/// The exponent keeps every double in the small form. Zero is always small.
///
/// During a [shortage](crate::util::shortage), whose results are discarded, a big result is rounded to a small one.
#[derive(Debug)]
pub(crate) enum Exact {
    Small { numerator: u128, denominator: u128, exponent: i64 },
    Big(Box<Big>),
}

/// The numerator, the denominator and the exponent of a small number.
type Words = (u128, u128, i64);

impl Exact {
    pub const ZERO: Self = Self::from_count(0);
    pub const ONE: Self = Self::from_count(1);

    pub const fn from_count(count: u128) -> Self {
        Self::from_words((count, 1, 0))
    }

    /// The denominator is not zero.
    pub fn from_ratio(numerator: u64, denominator: u64) -> Self {
        Self::from_words((numerator.into(), denominator.into(), 0))
    }

    /// The denominator is not zero.
    pub fn from_fraction(numerator: BigUint, denominator: BigUint) -> Self {
        Self::from_big(Big { numerator, denominator, exponent: 0 })
    }

    /// The double is finite and not negative.
    #[inline]
    pub fn from_f64(value: f64) -> Self {
        let (mantissa, exponent) = split_f64(value);
        Self::from_scaled(mantissa.into(), exponent)
    }

    /// 1 ÷ a finite double, and zero for zero.
    #[inline]
    pub fn reciprocal_of(value: f64) -> Self {
        let (mantissa, exponent) = split_f64(value);
        let zeros = mantissa.trailing_zeros() % u64::BITS;
        Self::from_words(((mantissa != 0).into(), (mantissa >> zeros).into(), -exponent - i64::from(zeros)))
    }

    /// `whole × 2^exponent`.
    #[inline]
    pub fn from_scaled(whole: u128, exponent: i64) -> Self {
        // Without its trailing zeros, a whole-number cost leaves room for products.
        let (odd, zeros) = odd_part(whole);
        Self::from_words((odd, 1, exponent + i64::from(zeros)))
    }

    /// A number of 28 bits near a guess, which is finite. The ties that this breaks become differences that doubles can see.
    pub fn short(guess: Estimate) -> Self {
        const BITS: i64 = 28;
        let (mantissa, exponent) = guess.parts();
        Self::from_scaled(((mantissa * power_of_two(BITS) + 0.5) as u64).into(), exponent - BITS)
    }

    /// The estimate is finite.
    pub fn from_estimate(estimate: Estimate) -> Self {
        let (mantissa, exponent) = estimate.parts();
        &Self::from_f64(mantissa) * &Self::from_words((1, 1, exponent))
    }

    #[inline]
    const fn from_words((numerator, denominator, exponent): Words) -> Self {
        match numerator {
            0 => Self::Small { numerator, denominator: 1, exponent: 0 },
            _ => Self::Small { numerator, denominator, exponent },
        }
    }

    fn from_big(big: Big) -> Self {
        match (big.numerator.to_u128(), big.denominator.to_u128()) {
            (Some(0), _) => Self::ZERO,
            (Some(numerator), Some(denominator)) => Self::from_words((numerator, denominator, big.exponent)),
            _ if is_short() => Self::from_estimate(big.estimate()),
            _ => Self::Big(Box::new(big)),
        }
    }

    /// Whether there is room to work with both numbers at one exponent.
    #[inline]
    fn has_room_with(&self, other: &Self) -> bool {
        let size = |number: &Self| match *number {
            Self::Small { exponent, .. } => (256, exponent),
            Self::Big(ref big) => (big.numerator.bits() + big.denominator.bits(), big.exponent),
        };
        has_room_for(|| {
            let (own, other) = (size(self), size(other));
            own.0 + other.0 + own.1.abs_diff(other.1)
        })
    }

    /// An operation in big integers, or without room for those in estimates.
    #[inline(always)]
    fn widened(
        &self,
        other: &Self,
        exactly: impl FnOnce(&Big, &Big) -> Big,
        roughly: fn(Estimate, Estimate) -> Estimate,
    ) -> Self {
        match self.has_room_with(other) && !is_short() {
            true => Self::from_big(exactly(&self.big(), &other.big())),
            false => Self::from_estimate(roughly(self.estimate(), other.estimate())),
        }
    }

    #[inline]
    fn words(&self) -> Option<Words> {
        match *self {
            Self::Small { numerator, denominator, exponent } => Some((numerator, denominator, exponent)),
            Self::Big(_) => None,
        }
    }

    fn big(&self) -> Cow<'_, Big> {
        match *self {
            Self::Small { numerator, denominator, exponent } => {
                Cow::Owned(Big { numerator: numerator.into(), denominator: denominator.into(), exponent })
            }
            Self::Big(ref big) => Cow::Borrowed(big),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small { numerator: 0, .. })
    }

    /// Off by fewer than four roundings.
    pub fn estimate(&self) -> Estimate {
        match *self {
            Self::Small { numerator, denominator, exponent } => {
                Estimate::scaled(count_to_f64(numerator) / count_to_f64(denominator), exponent)
            }
            Self::Big(ref big) => big.estimate(),
        }
    }

    /// The same number in lowest terms. Products that feed on each other need this to stay short.
    pub fn reduced(&self) -> Self {
        match self.words() {
            Some((0, ..)) => Self::ZERO,
            Some((numerator, denominator, exponent)) => {
                let ((numerator, up), (denominator, down)) = (odd_part(numerator), odd_part(denominator));
                let common = gcd(numerator, denominator);
                let exponent = exponent + i64::from(up) - i64::from(down);
                Self::from_words((quotient(numerator, common), quotient(denominator, common), exponent))
            }
            None => self.widened(self, |big, _| big.reduced(), |rough, _| rough),
        }
    }

    /// About its length in machine words.
    pub fn size(&self) -> usize {
        match self {
            Self::Small { .. } => 1,
            Self::Big(big) => ((big.numerator.bits() + big.denominator.bits()) / 64) as usize,
        }
    }

    /// A numerator and a denominator, in lowest terms if `self` came from [`Self::reduced`].
    pub fn fraction(&self) -> (BigUint, BigUint) {
        if self.has_room_with(&Self::ONE) { self.big().fraction() } else { Self::ONE.big().fraction() }
    }

    /// The least whole number that is not below `self`, or `u128::MAX` if that is smaller.
    pub fn ceil(&self) -> u128 {
        let (numerator, denominator) = self.fraction();
        let (whole, rest) = numerator.div_rem(&denominator);
        whole.to_u128().map_or(u128::MAX, |whole| whole.saturating_add((!rest.is_zero()).into()))
    }

    /// The largest number of which both are whole multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return self + other;
        }
        match (other / self).reduced() {
            Self::Small { denominator: 1, exponent: 0.., .. } => self.clone(),
            ratio => (self / &Self::from_fraction(ratio.fraction().1, 1u8.into())).reduced(),
        }
    }

    /// A sum or a difference, of numbers that are not zero.
    fn join(
        &self,
        other: &Self,
        small: fn(u128, u128) -> Option<u128>,
        big: fn(BigUint, &BigUint) -> BigUint,
    ) -> Self {
        let in_words = || {
            let ((a, a_below, a_exponent), (b, b_below, b_exponent)) = (self.words()?, other.words()?);
            let exponent = a_exponent.min(b_exponent);
            let (a, b) = (shifted(a, a_exponent - exponent)?, shifted(b, b_exponent - exponent)?);
            if a_below == b_below {
                return Some((small(a, b)?, a_below, exponent));
            }
            let common = gcd(a_below, b_below);
            let widening = quotient(b_below, common);
            let numerator = small(product(a, widening)?, product(b, quotient(a_below, common))?)?;
            Some((numerator, product(a_below, widening)?, exponent))
        };
        in_words().map_or_else(|| self.widened(other, |a, b| a.join(b, big), |a, b| a + b), Self::from_words)
    }

    #[inline(never)]
    fn cmp_slowly(&self, other: &Self) -> Ordering {
        let (left, right) = (self.estimate(), other.estimate());
        if left.surely_below(right) {
            Ordering::Less
        } else if right.surely_below(left) {
            Ordering::Greater
        } else if self.has_room_with(other) {
            self.big().cmp(&other.big())
        } else {
            Ordering::Equal
        }
    }
}

impl Clone for Exact {
    #[inline]
    fn clone(&self) -> Self {
        match *self {
            Self::Small { numerator, denominator, exponent } => {
                Self::Small { numerator, denominator, exponent }
            }
            Self::Big(_) if IS_WATCHED => self.widened(self, |big, _| big.clone(), |rough, _| rough),
            Self::Big(ref big) => Self::Big(big.clone()),
        }
    }
}

/// A finite double's magnitude as `mantissa × 2^exponent`.
#[inline]
pub(super) fn split_f64(value: f64) -> (u64, i64) {
    let bits = value.to_bits();
    let (field, fraction) = ((bits >> 52) as i64 & 0x7ff, bits & ((1 << 52) - 1));
    if field == 0 { (fraction, -1074) } else { (fraction | 1 << 52, field - 1075) }
}

/// Compares `a × 2^a_exponent` with `b × 2^b_exponent`.
#[inline]
pub(super) fn cmp_scaled(a: u128, a_exponent: i64, b: u128, b_exponent: i64) -> Ordering {
    if a_exponent >= b_exponent {
        shifted(a, a_exponent - b_exponent).map_or(Ordering::Greater, |a| a.cmp(&b))
    } else {
        shifted(b, b_exponent - a_exponent).map_or(Ordering::Less, |b| a.cmp(&b))
    }
}

#[inline]
fn word_product(a: Words, b: Words) -> Option<Exact> {
    Some(Exact::from_words((product(a.0, b.0)?, product(a.1, b.1)?, a.2 + b.2)))
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.join(other, u128::checked_add, |a, b| a + b),
        }
    }
}

impl AddAssign<&Exact> for Exact {
    /// In place where `other` lines up with the digits of `self`, as most terms of a long sum do.
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        if let Self::Small { numerator, denominator, exponent } = self
            && let Some((term, below, term_exponent)) = other.words()
            && below == *denominator
            && term_exponent >= *exponent
            && let Some(sum) =
                shifted(term, term_exponent - *exponent).and_then(|t| t.checked_add(*numerator))
        {
            *numerator = sum;
        } else {
            *self = &*self + other;
        }
    }
}

impl Sub for &Exact {
    type Output = Exact;

    /// `other` is at most `self`.
    fn sub(self, other: Self) -> Exact {
        // After rounding, it may not be.
        let big = |a: BigUint, b: &BigUint| if IS_WATCHED && a < *b { a } else { a - b };
        if other.is_zero() { self.clone() } else { self.join(other, u128::checked_sub, big) }
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        let small = self.words().zip(other.words()).and_then(|(a, b)| word_product(a, b));
        small.unwrap_or_else(|| self.widened(other, Big::mul, |a, b| a * b))
    }
}

impl Div for &Exact {
    type Output = Exact;

    /// `other` is not zero.
    fn div(self, other: Self) -> Exact {
        let small = self.words().zip(other.words()).and_then(|(a, b)| word_product(a, (b.1, b.0, -b.2)));
        small.unwrap_or_else(|| self.widened(other, Big::div, |a, b| a / b))
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.words(), other.words())
            && let (Some(left), Some(right)) = (product(a.0, b.1), product(b.0, a.1))
        {
            return cmp_scaled(left, a.2, right, b.2);
        }
        self.cmp_slowly(other)
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}
