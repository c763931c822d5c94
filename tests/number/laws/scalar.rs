//! The arithmetics of the market search: each is as precise as it claims, and handles infinity.

use super::values::draw_array;
use super::{
    Draw, assert_close, assert_within_four_roundings, distance, of_exact, over, plus, times, two_to,
};
use crate::number::{Estimate, Exact, Precision, Scalar, Twofold, Varied};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

pub fn all(draw: &mut Draw) {
    arithmetic::<f64>(&mut Draw(draw.0), (), Some((51, 42)), true);
    arithmetic::<Twofold>(&mut Draw(draw.0), (), Some((101, 90)), true);
    arithmetic::<Estimate>(&mut Draw(draw.0), (), Some((51, 42)), false);
    same_bits::<f64>(&mut Draw(draw.0), Precision::Double, true);
    same_bits::<Twofold>(&mut Draw(draw.0), Precision::Twofold, true);
    same_bits::<Estimate>(&mut Draw(draw.0), Precision::Wide, false);
    arithmetic::<Varied>(draw, Precision::Exact, None, false);
}

/// Firmware gives the host's answers only if the arithmetic that is chosen at run time rounds just as `N` does.
fn same_bits<N: Scalar<Precision = ()>>(draw: &mut Draw, precision: Precision, bounded: bool) {
    fn results<N: Scalar>(a: N, b: N, count: u64) -> Vec<(Option<Exact>, bool, bool)> {
        let mut all = vec![a.clone(), a.times_count(count.max(1)), a.with_noise(), N::ZERO.plus(&a)];
        if N::ZERO < b && b < N::INFINITY {
            all.extend([
                a.plus(&b),
                a.times(&b),
                a.over(&b),
                b.inverse(),
                b.minus(&N::ZERO),
                N::INFINITY.over(&b),
            ]);
            all.extend((a < N::INFINITY).then(|| a.minus(&b)));
        }
        all.iter().map(|it| ((*it < N::INFINITY).then(|| it.to_exact()), *it < b, it.in_range())).collect()
    }
    let ((values, start, _), count) = (draw_array(draw), draw.word());
    if !bounded || values.are_tame() {
        let [a, b] = [start, start + 1];
        let fixed = results(N::read((), &values, a), N::read((), &values, b), count);
        let varied = results(Varied::read(precision, &values, a), Varied::read(precision, &values, b), count);
        assert_eq!(fixed, varied);
    }
}

/// `inexact` gives the bits to which results are right, and those past which a difference is noise.
/// A `bounded` arithmetic takes tame numbers only.
fn arithmetic<N: Scalar>(
    draw: &mut Draw,
    precision: N::Precision,
    inexact: Option<(i64, i64)>,
    bounded: bool,
) {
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

    let run = N::read_stretch(precision, &values, start + 1, 2);
    assert!(run[..] == [N::read(precision, &values, start + 1), N::read(precision, &values, start + 2)]);
    for (number, twin) in run.iter().zip(&twins[1..]) {
        match twin {
            Some(twin) => assert_about(number.clone(), twin),
            None => assert!(*number == N::INFINITY && number.estimate() == Estimate::INFINITY),
        }
    }
    let count = draw.word();
    let one = N::from_estimate(precision, Estimate::ONE);
    assert_about(one.times_count(count), &BigInt::from(count).into());
    assert_about(
        N::from_exact(precision, &Exact::from_ratio(count, 7)),
        &BigRational::new(count.into(), 7.into()),
    );
    for (exponent, tame) in [(-300, false), (-100, true), (100, true), (300, false)] {
        let number = N::from_estimate(precision, Estimate::scaled(1.0, exponent));
        assert_eq!((value(&number), number.in_range()), (two_to(exponent), tame || !bounded));
    }

    let [a, b] =
        [&run[0], &run[1]].map(|number| if *number < N::INFINITY { number.clone() } else { one.clone() });
    let (left, right) = (value(&a), value(&b));
    assert_eq!(a.partial_cmp(&b), Some(left.cmp(&right)));
    assert_eq!(value(&a.clone().tidied()), left);
    assert_within_four_roundings(a.estimate(), &left);
    assert_about(a.plus(&b), &plus(&left, &right));
    assert_near(a.minus(&b), &if left > right { distance(&left, &right) } else { Zero::zero() }, &left);
    assert_about(a.times(&b), &times(&left, &right));
    if b > N::ZERO {
        assert_about(a.over(&b), &over(&left, &right));
        assert_about(b.inverse(), &over(&value(&one), &right));
        assert!(N::INFINITY.times(&b) == N::INFINITY && N::INFINITY.over(&b) == N::INFINITY);
    }

    let noise = inexact.map_or_else(Zero::zero, |(_, bits)| times(&right, &two_to(-bits)));
    assert_about(b.with_noise(), &plus(&right, &noise));
    assert_eq!(a.exceeds(&b), left > value(&b.with_noise()));
    assert!(!b.with_noise().exceeds(&b) && N::INFINITY.exceeds(&b));
}
