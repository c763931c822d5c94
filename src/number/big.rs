//! The slow path of [`Exact`](super::Exact): the same fraction in big integers.

use super::{Estimate, words};
use core::cmp::Ordering;
use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

/// Long numbers are first compared by so many bits, which spares long products unless they all but tie.
const LEADING_BITS: u64 = 128;

/// `numerator / denominator × 2^exponent`, not necessarily in lowest terms.
#[derive(Clone, Debug)]
pub(crate) struct Big {
    pub(super) numerator: BigUint,
    pub(super) denominator: BigUint,
    pub(super) exponent: i64,
}

impl Big {
    /// Off by fewer than four roundings.
    pub(super) fn estimate(&self) -> Estimate {
        let (numerator, high) = leading_digits(&self.numerator);
        let (denominator, low) = leading_digits(&self.denominator);
        Estimate::scaled(numerator / denominator, self.exponent + high - low)
    }

    pub(super) fn mul(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
            exponent: self.exponent + other.exponent,
        }
    }

    pub(super) fn div(&self, other: &Self) -> Self {
        Self {
            numerator: &self.numerator * &other.denominator,
            denominator: &self.denominator * &other.numerator,
            exponent: self.exponent - other.exponent,
        }
    }

    /// Joins the numerators over the least common denominator, so that a long sum stays within the limit on
    /// a row's common denominator.
    pub(super) fn join(&self, other: &Self, join: fn(BigUint, &BigUint) -> BigUint) -> Self {
        let exponent = self.exponent.min(other.exponent);
        let (left, right) = (self.numerator_at(exponent), other.numerator_at(exponent));
        if self.denominator == other.denominator {
            return Self { numerator: join(left, &right), denominator: self.denominator.clone(), exponent };
        }
        let common = gcd(&self.denominator, &other.denominator);
        let widening = &other.denominator / &common;
        Self {
            numerator: join(&left * &widening, &(&right * (&self.denominator / &common))),
            denominator: &self.denominator * &widening,
            exponent,
        }
    }

    pub(super) fn cmp(&self, other: &Self) -> Ordering {
        if [self, other].iter().all(|it| it.numerator.bits().min(it.denominator.bits()) > 4 * LEADING_BITS) {
            for (below, above, order) in [(self, other, Ordering::Less), (other, self, Ordering::Greater)] {
                if below.truncated([1, 0]).cmp(&above.truncated([0, 1])).is_le() {
                    return order;
                }
            }
        }
        let exponent = self.exponent.min(other.exponent);
        let left = self.numerator_at(exponent) * &other.denominator;
        left.cmp(&(other.numerator_at(exponent) * &self.denominator))
    }

    /// The leading bits of a long numerator and denominator, each plus 0 or 1. A 1 in one of them makes a strict bound on the number.
    fn truncated(&self, [more, less]: [u8; 2]) -> Self {
        let (up, down) = (self.numerator.bits() - LEADING_BITS, self.denominator.bits() - LEADING_BITS);
        Self {
            numerator: (&self.numerator >> up) + BigUint::from(more),
            denominator: (&self.denominator >> down) + BigUint::from(less),
            exponent: self.exponent + up as i64 - down as i64,
        }
    }

    /// In lowest terms, with every factor of two moved into the exponent. The number is not zero.
    pub(super) fn reduced(&self) -> Self {
        let up = self.numerator.trailing_zeros().unwrap_or(0);
        let down = self.denominator.trailing_zeros().unwrap_or(0);
        let (numerator, denominator) = (&self.numerator >> up, &self.denominator >> down);
        let common = gcd(&numerator, &denominator);
        Self {
            numerator: &numerator / &common,
            denominator: &denominator / &common,
            exponent: self.exponent + up as i64 - down as i64,
        }
    }

    /// The numerator and the denominator, with the exponent multiplied in.
    pub(super) fn fraction(&self) -> (BigUint, BigUint) {
        let exponent = self.exponent.min(0);
        (self.numerator_at(exponent), &self.denominator << exponent.unsigned_abs())
    }

    /// The numerator of the same number when written with a smaller exponent.
    fn numerator_at(&self, exponent: i64) -> BigUint {
        &self.numerator << self.exponent.abs_diff(exponent)
    }
}

/// Whether flash is dearer than time. It may change how an answer is found, but never which.
pub(crate) const IS_FIRMWARE: bool = cfg!(target_os = "none");

/// Euclid's algorithm. The binary one of num-bigint takes a pass for every bit, even when one operand is a
/// single word, which is the usual case here.
pub(super) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    let (mut a, mut b) = (b.clone(), a % b);
    while !b.is_zero() {
        if let (Some(a), Some(b)) = (a.to_u128(), b.to_u128()) {
            return words::gcd(a, b).into();
        }
        let rest = &a % &b;
        (a, b) = (b, rest);
    }
    a
}

/// The two leading words as a double, and the power of two that they are worth.
fn leading_digits(number: &BigUint) -> (f64, i64) {
    let mut digits = number.iter_u64_digits();
    let (high, low) = (digits.next_back().unwrap_or(0), digits.next_back().unwrap_or(0));
    let words = number.bits().div_ceil(64) as i64;
    ((u128::from(high) << 64 | u128::from(low)) as f64, 64 * (words - 2))
}
