//! The exact number that callers see.

use super::Exact;
use core::fmt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

/// An exact, non-negative rational: a cost, a load, a rate or a payment.
///
/// It displays in lowest terms, as `7` or `7/2`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Number(pub(crate) Exact);

impl Number {
    /// The nearest double, which is zero or infinity for a number outside the range of doubles.
    pub fn to_f64(&self) -> f64 {
        const WHOLE: u128 = 1 << 53;
        if let Exact::Small { numerator: 0..WHOLE, denominator: 0..WHOLE, exponent: -900..900 } = self.0 {
            // Both parts are doubles and the result is normal, so the estimate's one division rounds it.
            return self.0.estimate().to_f64();
        }
        rational(&self.0).to_f64().unwrap_or(f64::INFINITY)
    }

    /// The number itself, in lowest terms.
    pub fn to_rational(&self) -> BigRational {
        rational(&self.0.reduced())
    }
}

fn rational(number: &Exact) -> BigRational {
    let (numerator, denominator) = number.fraction();
    BigRational::new_raw(numerator.into(), denominator.into())
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = self.0.reduced().fraction();
        if denominator.is_one() {
            numerator.fmt(f)
        } else {
            f.pad_integral(true, "", &alloc::format!("{numerator}/{denominator}"))
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
