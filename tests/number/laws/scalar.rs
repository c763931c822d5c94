//! The arithmetics of the market search: each is as precise as it claims, and handles infinity.

use super::values::draw_array;
use super::{
    Draw, assert_close, assert_within_four_roundings, distance, of_exact, over, plus, times, two_to,
};
use crate::number::{Estimate, Extended, Scalar, Twofold};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

pub fn all(draw: &mut Draw) {
    arithmetic::<f64>(&mut Draw(draw.0), Some((51, 42)), true);
    arithmetic::<Twofold>(&mut Draw(draw.0), Some((101, 90)), true);
    arithmetic::<Estimate>(&mut Draw(draw.0), Some((51, 42)), false);
    arithmetic::<Extended>(draw, None, false);
}

/// `inexact` gives the bits to which results are right, and those past which a difference is noise.
/// A `bounded` arithmetic takes tame numbers only.
fn arithmetic<N: Scalar>(draw: &mut Draw, inexact: Option<(i64, i64)>, bounded: bool) {
    let (values, start, twins) = draw_array(draw);
    if bounded && !values.are_tame() {
        return;
    }
    let value = |number: &N| of_exact(&number.to_exact());
    let assert_near = |found: N, wanted: &BigRational, scale: &BigRational| match inexact {
        Some((bits, _)) => assert_close(&value(&found), wanted, scale, bits),
        None => assert_eq!(value(&found), *wanted),
    };
    let assert_about = |found: N, wanted: &BigRational| assert_near(found, wanted, wanted);

    let run = N::read_run(&values, start + 1, 2);
    assert!(run[..] == [N::read(&values, start + 1), N::read(&values, start + 2)]);
    for (number, twin) in run.iter().zip(&twins[1..]) {
        match twin {
            Some(twin) => assert_about(number.clone(), twin),
            None => assert!(*number == N::INFINITY && number.estimate() == Estimate::INFINITY),
        }
    }
    let count = draw.word();
    assert_about(N::from_count(count), &BigInt::from(count).into());
    for (exponent, tame) in [(-300, false), (-100, true), (100, true), (300, false)] {
        let number = N::from_estimate(Estimate::scaled(1.0, exponent));
        assert_eq!((value(&number), number.in_range()), (two_to(exponent), tame || !bounded));
    }

    let [a, b] = [&run[0], &run[1]].map(|number| if *number < N::INFINITY { number.clone() } else { N::ONE });
    let (left, right) = (value(&a), value(&b));
    assert_eq!(a.partial_cmp(&b), Some(left.cmp(&right)));
    assert_eq!(value(&a.clone().tidied()), left);
    assert_within_four_roundings(a.estimate(), &left);
    assert_about(a.plus(&b), &plus(&left, &right));
    assert_near(a.minus(&b), &if left > right { distance(&left, &right) } else { Zero::zero() }, &left);
    assert_about(a.times(&b), &times(&left, &right));
    if b > N::ZERO {
        assert_about(a.over(&b), &over(&left, &right));
        assert!(N::INFINITY.times(&b) == N::INFINITY && N::INFINITY.over(&b) == N::INFINITY);
    }

    let noise = inexact.map_or_else(Zero::zero, |(_, bits)| times(&right, &two_to(-bits)));
    assert_about(b.with_noise(), &plus(&right, &noise));
    assert_eq!(a.exceeds(&b), left > value(&b.with_noise()));
    assert!(!b.with_noise().exceeds(&b) && N::INFINITY.exceeds(&b));
}
