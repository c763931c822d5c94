//! An arithmetic that is chosen at run time, so that one copy of the search serves every precision.
//!
//! It gives the same results as the type that it stands for, bit for bit, at several times the cost.

use super::{Estimate, Exact, Scalar, Twofold, Values};
use alloc::rc::Rc;
use core::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Precision {
    Double,
    Twofold,
    /// A double's digits with any exponent.
    Wide,
    Exact,
}

/// The numbers of one calculation have one precision, except that zero and infinity may be doubles.
#[derive(Clone, Debug)]
pub(crate) enum Varied {
    Double(f64),
    Twofold(Twofold),
    Wide(Estimate),
    Exact(Rc<Exact>),
}

#[derive(Clone, Copy)]
enum Operation {
    Plus,
    Minus,
    Times,
    Over,
}

impl Operation {
    fn on<N: Scalar>(self, a: &N, b: &N) -> N {
        match self {
            Self::Plus => a.plus(b),
            Self::Minus => a.minus(b),
            Self::Times => a.times(b),
            Self::Over => a.over(b),
        }
    }

    fn exactly(self, a: &Exact, b: &Exact) -> Exact {
        match self {
            Self::Plus => a + b,
            Self::Minus if a > b => a - b,
            Self::Minus => Exact::ZERO,
            Self::Times => a * b,
            Self::Over => a / b,
        }
    }
}

/// Applies one expression to whichever guess a number holds, and another to an exact one.
macro_rules! map {
    ($number:expr, $guess:ident => $guessed:expr, $exact:ident => $exactly:expr) => {
        match $number {
            Varied::Double($guess) => Varied::Double($guessed),
            Varied::Twofold($guess) => Varied::Twofold($guessed),
            Varied::Wide($guess) => Varied::Wide($guessed),
            Varied::Exact($exact) => Varied::Exact($exactly),
        }
    };
}

impl Varied {
    /// A double in the precision of `other`. Exact numbers have no infinity of their own.
    fn like(&self, other: &Self) -> Self {
        match (self, other) {
            (&Self::Double(value), Self::Twofold(_)) => Self::Twofold(Twofold::new(value)),
            (&Self::Double(value), Self::Wide(_)) => Self::Wide(Estimate::new(value)),
            (&Self::Double(value), Self::Exact(_)) if value < f64::INFINITY => {
                Self::Exact(Rc::new(Exact::from_f64(value)))
            }
            _ => self.clone(),
        }
    }

    #[inline(never)]
    fn apply(&self, operation: Operation, other: &Self) -> Self {
        match (self.like(other), other.like(self)) {
            (Self::Double(a), Self::Double(b)) => Self::Double(operation.on(&a, &b)),
            (Self::Twofold(a), Self::Twofold(b)) => Self::Twofold(operation.on(&a, &b)),
            (Self::Wide(a), Self::Wide(b)) => Self::Wide(operation.on(&a, &b)),
            (Self::Exact(a), Self::Exact(b)) => Self::Exact(Rc::new(operation.exactly(&a, &b))),
            _ => Self::INFINITY,
        }
    }
}

impl PartialOrd for Varied {
    #[inline(never)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.like(other), other.like(self)) {
            (Self::Double(a), Self::Double(b)) => a.partial_cmp(&b),
            (Self::Twofold(a), Self::Twofold(b)) => a.partial_cmp(&b),
            (Self::Wide(a), Self::Wide(b)) => a.partial_cmp(&b),
            (Self::Exact(a), Self::Exact(b)) => a.partial_cmp(&b),
            (Self::Exact(_), _) => Some(Ordering::Less),
            _ => Some(Ordering::Greater),
        }
    }
}

impl PartialEq for Varied {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl Scalar for Varied {
    type Precision = Precision;

    const ZERO: Self = Self::Double(0.0);
    const INFINITY: Self = Self::Double(f64::INFINITY);

    #[inline(never)]
    fn read(precision: Precision, values: &Values, index: usize) -> Self {
        match precision {
            Precision::Double => Self::Double(f64::read((), values, index)),
            Precision::Twofold => Self::Twofold(Twofold::read((), values, index)),
            Precision::Wide => Self::Wide(Estimate::read((), values, index)),
            Precision::Exact if values.is_infinite(index) => Self::INFINITY,
            Precision::Exact => Self::Exact(Rc::new(values.exact(index))),
        }
    }

    fn from_exact(precision: Precision, exact: &Exact) -> Self {
        match precision {
            Precision::Twofold => Self::Twofold(Twofold::from_exact((), exact)),
            Precision::Exact => Self::Exact(Rc::new(exact.clone())),
            _ => Self::from_estimate(precision, exact.estimate()),
        }
    }

    #[inline(never)]
    fn from_estimate(precision: Precision, estimate: Estimate) -> Self {
        match precision {
            Precision::Double => Self::Double(f64::from_estimate((), estimate)),
            Precision::Twofold => Self::Twofold(Twofold::from_estimate((), estimate)),
            Precision::Wide => Self::Wide(estimate),
            Precision::Exact => Self::Exact(Rc::new(Exact::from_estimate(estimate))),
        }
    }

    fn plus(&self, other: &Self) -> Self {
        self.apply(Operation::Plus, other)
    }

    fn minus(&self, other: &Self) -> Self {
        self.apply(Operation::Minus, other)
    }

    fn times(&self, other: &Self) -> Self {
        self.apply(Operation::Times, other)
    }

    fn over(&self, other: &Self) -> Self {
        self.apply(Operation::Over, other)
    }

    #[inline(never)]
    fn times_count(&self, count: u64) -> Self {
        map!(self, it => it.times_count(count), it => Rc::new(&**it * &Exact::from_count(count.into())))
    }

    fn inverse(&self) -> Self {
        Self::Double(1.0).over(self)
    }

    #[inline(never)]
    fn with_noise(&self) -> Self {
        map!(self, it => it.with_noise(), it => it.clone())
    }

    fn tidied(self) -> Self {
        map!(self, it => it, it => Rc::new(it.reduced()))
    }

    fn to_f64(&self) -> f64 {
        match self {
            Self::Double(number) => *number,
            Self::Twofold(number) => number.to_f64(),
            Self::Wide(_) | Self::Exact(_) => self.estimate().to_f64(),
        }
    }

    fn is_double(precision: Precision) -> bool {
        precision == Precision::Double
    }

    fn in_range(&self) -> bool {
        match self {
            Self::Double(number) => number.in_range(),
            Self::Twofold(number) => number.in_range(),
            Self::Wide(_) | Self::Exact(_) => true,
        }
    }

    #[inline(never)]
    fn estimate(&self) -> Estimate {
        match self {
            Self::Double(number) => number.estimate(),
            Self::Twofold(number) => number.estimate(),
            Self::Wide(number) => *number,
            Self::Exact(number) => number.estimate(),
        }
    }

    fn to_exact(&self) -> Exact {
        match self {
            Self::Twofold(number) => number.to_exact(),
            Self::Exact(number) => (**number).clone(),
            Self::Double(_) | Self::Wide(_) => Exact::from_estimate(self.estimate()),
        }
    }
}
