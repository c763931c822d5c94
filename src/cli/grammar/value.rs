//! An exact number that is not negative, and allocates nothing while it fits two words.

use num_rational::{BigRational, Ratio};
use num_traits::{ToPrimitive, Zero};

#[derive(Clone, Debug)]
pub enum Value {
    /// A numerator and a positive denominator, not always in lowest terms.
    Small(u64, u64),
    /// A number that does not fit those, even in lowest terms.
    Big(Box<BigRational>),
}

impl Value {
    pub const ZERO: Self = Self::Small(0, 1);
    pub const ONE: Self = Self::Small(1, 1);

    /// Far quicker than reducing big integers, and wide enough for a small double written with 17 digits.
    pub fn of_wide(numerator: u128, denominator: u128) -> Self {
        if let (Ok(numerator), Ok(denominator)) = (numerator.try_into(), denominator.try_into()) {
            return Self::Small(numerator, denominator);
        }
        let (numerator, denominator) = Ratio::new(numerator, denominator).into_raw();
        BigRational::new_raw(numerator.into(), denominator.into()).into()
    }

    /// In lowest terms.
    pub fn to_rational(&self) -> BigRational {
        match self {
            &Self::Small(numerator, denominator) => {
                let (numerator, denominator) = Ratio::new(numerator, denominator).into_raw();
                BigRational::new_raw(numerator.into(), denominator.into())
            }
            Self::Big(number) => (**number).clone(),
        }
    }

    pub fn to_whole(&self) -> Option<u64> {
        match *self {
            Self::Small(above, below) => above.is_multiple_of(below).then(|| above / below),
            Self::Big(_) => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Small(numerator, _) => *numerator == 0,
            Self::Big(number) => number.is_zero(),
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        if let (&Self::Small(a, b), &Self::Small(c, d)) = (self, other) {
            // One denominator divides the other in a sum of decimals, and the sum keeps the larger.
            let [a, b, c, d] = if b < d { [c, d, a, b] } else { [a, b, c, d] };
            let (left, right) = if b.is_multiple_of(d) { (1, b / d) } else { (d, b) };
            if let Some(sum) = wide(a, left).checked_add(wide(c, right)) {
                return Self::of_wide(sum, wide(b, left));
            }
        }
        (self.to_rational() + other.to_rational()).into()
    }

    /// Multiplies by a fraction, whose denominator is not zero.
    pub fn times(&self, above: u64, below: u64) -> Self {
        match self {
            &Self::Small(a, b) => Self::of_wide(wide(a, above), wide(b, below)),
            Self::Big(number) => (&**number * BigRational::new(above.into(), below.into())).into(),
        }
    }
}

fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The number is in lowest terms.
impl From<BigRational> for Value {
    fn from(number: BigRational) -> Self {
        match number.numer().to_u64().zip(number.denom().to_u64()) {
            Some((numerator, denominator)) => Self::Small(numerator, denominator),
            None => Self::Big(Box::new(number)),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (&Self::Small(a, b), &Self::Small(c, d)) => wide(a, d) == wide(c, b),
            (Self::Big(left), Self::Big(right)) => left == right,
            _ => false,
        }
    }
}
