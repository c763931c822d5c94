//! Seeded runs of each law, and the cases that random bytes seldom reach.

use super::laws::{self, Draw};
use crate::number::{Exact, Number, Values};
use num_bigint::BigUint;

fn holds(law: fn(&mut Draw), runs: u64) {
    for seed in 0..runs {
        let mut bytes = [0; 512];
        fastrand::Rng::with_seed(seed).fill(&mut bytes);
        law(&mut Draw(&bytes));
    }
}

#[test]
fn exact_arithmetic() {
    holds(laws::exact::arithmetic, 1500);
}

#[test]
fn public_numbers() {
    holds(laws::exact::public, 2000);
}

#[test]
fn signed_numbers() {
    holds(laws::signed::exact, 500);
    holds(laws::signed::doubles, 2000);
}

#[test]
fn estimates() {
    holds(laws::estimate::arithmetic, 1500);
}

#[test]
fn quotient_keys() {
    holds(laws::estimate::quotient_keys, 3000);
}

#[test]
fn arrays_of_values() {
    holds(laws::values::array, 1500);
}

#[test]
fn scalars() {
    holds(laws::scalar::all, 500);
}

#[test]
fn a_long_sum_keeps_the_least_common_denominator() {
    for unit in [1, u128::MAX] {
        let part =
            |denominator: u128| &(&Exact::ONE / &Exact::from_count(denominator)) / &Exact::from_count(unit);
        let sum = [6, 10, 15].iter().cycle().take(60).fold(Exact::ZERO, |sum, &below| &sum + &part(below));
        assert_eq!(sum.fraction().1, num_bigint::BigUint::from(unit) * 30u8);
    }
}

#[test]
fn a_word_is_kept_wherever_its_bits_lie() {
    for (high, low) in (0..64).flat_map(|high| (0..=high).map(move |low| (high, low))) {
        let word = 1 << high | 1 << low;
        let values = Values::from_words(&[word], false).unwrap();
        assert_eq!(values.exact(0), Exact::from_count(word.into()), "{word:#x}");
    }
}

#[test]
fn equal_ratios_tie_however_their_doubles_round() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let [p, q, r, s] = [(); 4].map(|()| rng.u64(1..1 << 32));
        let values = Values::from_words(&[p * r, q * r, p * s, q * s], false).unwrap();
        assert!(values.cmp_ratios([0, 1], [2, 3]).is_eq() && values.cmp_ratios([2, 3], [0, 1]).is_eq());
    }
}

#[test]
fn a_long_sum_at_the_top_of_its_window_is_exact() {
    let largest = 2f64.powi(25).next_down();
    let values = Values::from_doubles(&[1.0, largest]).unwrap();
    let terms = (0..4097).map(|at| (at.min(1), 1));
    let wanted = &Exact::ONE + &(&Exact::from_f64(largest) * &Exact::from_count(4096));
    assert_eq!(values.sum(terms), wanted);
}

#[test]
fn numbers_take_a_width() {
    let (whole, fraction) = (Number(Exact::from_ratio(14, 2)), Number(Exact::from_ratio(14, 4)));
    assert_eq!(format!("{whole:>4}|{fraction:>4}|{fraction:?}"), "   7| 7/2|7/2");
}

#[test]
fn long_fractions_compare_exactly_however_near_they_are() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for round in 0..600 {
        // Some leading bits are all ones, or a one and zeros, where a bound made from them is tightest.
        let mut long = || {
            let filling = [None, Some(0), Some(255)][rng.usize(..3)];
            let mut bytes = Vec::from_iter((0..rng.usize(70..100)).map(|_| filling.unwrap_or(rng.u8(..))));
            (bytes[0], bytes[40]) = (bytes[0] | 128, rng.u8(..));
            BigUint::from_bytes_be(&bytes) | BigUint::from(1u8)
        };
        let (above, below, common) = (long(), long(), long());
        let smaller = Exact::from_fraction(above.clone(), below.clone());
        let (above, below) = (above * &common, below * common);
        assert!(smaller.cmp(&Exact::from_fraction(above.clone(), below.clone())).is_eq());
        let larger = Exact::from_fraction(&above + (&above >> (1 + round % 300)), below);
        assert!(smaller.cmp(&larger).is_lt() && larger.cmp(&smaller).is_gt(), "round {round}");
    }
}
