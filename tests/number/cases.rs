//! Seeded runs of each law, and the cases that random bytes seldom reach.

use super::laws::{self, Draw};
use crate::number::{Exact, Number};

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
fn estimates() {
    holds(laws::estimate::arithmetic, 1500);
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
fn numbers_take_a_width() {
    let (whole, fraction) = (Number(Exact::from_ratio(14, 2)), Number(Exact::from_ratio(14, 4)));
    assert_eq!(format!("{whole:>4}|{fraction:>4}|{fraction:?}"), "   7| 7/2|7/2");
}
