//! A sum of many fractions with unrelated denominators.
//!
//! Its digits grow with every term. So it is exact while it is short enough to work with, and from then on only
//! enclosed between two numbers.

use super::{Estimate, Exact, power_of_two};
use crate::util::shortage::has_room_for;
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// The most bits in the denominator of an exact sum.
const MAX_BITS: u64 = 1 << 15;

pub(crate) struct LongSum {
    /// Not in lowest terms: common divisors cost more to find than they save.
    exact: Option<(BigUint, BigUint)>,
    rough: Estimate,
    terms: u64,
}

impl LongSum {
    pub fn new() -> Self {
        Self { exact: Some((BigUint::zero(), BigUint::one())), rough: Estimate::ZERO, terms: 0 }
    }

    pub fn add(&mut self, term: &Exact) {
        (self.rough, self.terms) = (self.rough + term.estimate(), self.terms + 1);
        if let Some((above, below)) = self.exact.take() {
            let (numerator, denominator) = term.fraction();
            let is_short = below.bits() + denominator.bits() <= MAX_BITS;
            self.exact = match below == denominator {
                _ if !has_room_for(|| {
                    [&above, &below, &numerator, &denominator].map(BigUint::bits).iter().sum()
                }) =>
                {
                    None
                }
                true => Some((above + numerator, below)),
                false => {
                    is_short.then(|| (&above * &denominator + &numerator * &below, &below * &denominator))
                }
            };
        }
    }

    /// Adds a term to a `part` that the caller will add itself, divided by `divisor`. Terms that share a divisor are
    /// cheaper to add first, but only while they fit machine words.
    pub fn gather(&mut self, part: &mut Exact, term: &Exact, divisor: &Exact) {
        *part += term;
        if matches!(part, Exact::Big(_)) {
            self.add(&(&core::mem::replace(part, Exact::ZERO) / divisor));
        }
    }

    pub fn at_least(self) -> Exact {
        self.bounded(-1.0)
    }

    pub fn at_most(self) -> Exact {
        self.bounded(1.0)
    }

    fn bounded(self, side: f64) -> Exact {
        // A term is off by four roundings, and each addition adds one, of at most 2^-53.
        let error = (self.terms + 8) as f64 * power_of_two(-52);
        match self.exact {
            Some((above, below)) => Exact::from_fraction(above, below),
            None => Exact::from_estimate(self.rough * Estimate::new(1.0 + side * error)),
        }
    }
}
