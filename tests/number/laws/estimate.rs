//! `Estimate`: one rounding for each operation, and a filter that is right whenever it is sure.

use super::{Draw, assert_close, distance, of_double, of_estimate, of_exact, over, plus, times, two_to};
use crate::number::{Estimate, Exact};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

#[track_caller]
fn assert_rounded_once(found: Estimate, wanted: &BigRational) {
    assert_close(&of_estimate(found), wanted, wanted, 53);
}

pub fn arithmetic(draw: &mut Draw) {
    let (value, exponent) = (draw.double(), draw.exponent());
    let a = Estimate::scaled(value, exponent);
    let b = match draw.below(3) {
        0 => Estimate::new(draw.double()),
        1 => Estimate::scaled(draw.double(), exponent),
        _ => Estimate::scaled(draw.near(value), exponent),
    };
    let (left, right) = (of_estimate(a), of_estimate(b));
    assert_eq!(left, times(&of_double(value), &two_to(exponent)));
    assert_eq!(left, of_exact(&Exact::from_estimate(a)));
    assert_eq!(a.partial_cmp(&b), Some(left.cmp(&right)));
    assert_eq!([a.min(b), a.max(b)], if left < right { [a, b] } else { [b, a] });

    assert_rounded_once(a + b, &plus(&left, &right));
    assert_rounded_once(a * b, &times(&left, &right));
    assert_rounded_once(
        a.saturating_sub(b),
        &if left > right { distance(&left, &right) } else { Zero::zero() },
    );
    if !right.is_zero() {
        assert_rounded_once(a / b, &over(&left, &right));
        assert_eq!([Estimate::INFINITY * b, Estimate::INFINITY / b], [Estimate::INFINITY; 2]);
    }
    let count = draw.count();
    assert_rounded_once(Estimate::from_count(count), &BigInt::from(count).into());

    let exceeded_by = |bits: i64| plus(&left, &times(&left, &two_to(-bits))) < right;
    if a.surely_below(b) {
        assert!(exceeded_by(46), "128 roundings could reverse {a:?} and {b:?}");
    } else {
        assert!(!exceeded_by(44), "{a:?} and {b:?} are far enough apart");
    }
    assert!(a < Estimate::INFINITY && a.surely_below(Estimate::INFINITY));
    assert!(!Estimate::INFINITY.surely_below(a) && !Estimate::INFINITY.surely_below(Estimate::INFINITY));

    let double = a.to_f64();
    match () {
        () if left < two_to(-1022) => assert_eq!(double, 0.0),
        () if left >= two_to(1024) => assert_eq!(double, f64::INFINITY),
        () => assert_eq!(of_double(double), left),
    }
}

/// Keys are in the order of the quotients, even of those that are as close as their mantissas allow.
pub fn quotient_keys(draw: &mut Draw) {
    let (a, b) = (draw.double(), draw.double());
    let [c, d] = match draw.below(3) {
        0 => [draw.double(), draw.double()],
        1 => [draw.near(a), draw.near(b)],
        _ => [3.0 * a, 3.0 * b].map(|value| value.min(f64::MAX)),
    };
    let whole = ((draw.word() >> 12 | 1 << 52) >> draw.below(52)) as f64;
    let short = [(); 4].map(|()| draw.below(16) as f64 + 1.0);
    for four in [[a, b, c, d], short, [whole + 1.0, whole, whole, whole - 1.0]] {
        let [a, b, c, d] = four.map(|value| value.max(0f64.next_up()));
        let bits = Estimate::mantissa_bits(&[a, c]) + Estimate::mantissa_bits(&[b, d]);
        let key = |above, below| Estimate::new(above).quotient_key(Estimate::new(below), bits);
        let quotient = |above, below| over(&of_double(above), &of_double(below));
        assert_eq!(key(a, b).cmp(&key(c, d)), quotient(a, b).cmp(&quotient(c, d)), "{a:e} {b:e} {c:e} {d:e}");
    }
}
