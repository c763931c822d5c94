//! Answers that only a faulty solver would hand in, which no input can provoke.

use super::*;
use crate::Rows;

/// Whether the judge takes the rates for proof, when agent `i` holds `chores[i]`.
fn proves(chores: &[u32], rates: &[u128]) -> crate::Result<bool> {
    let mut instance = Instance::new(2, 2)?;
    instance.set_costs_u64(&[1, 4, 4, 1], Rows::PerAgent)?;
    let (model, meter) = (instance.model()?, &mut Meter::idle());
    let shares = (0..2).zip(chores).map(|(agent, &chore)| Share { agent, chore, copies: 1 });
    let rates = rates.iter().map(|&rate| Exact::from_count(rate)).collect();
    Ok(verify(&model, Allocation::new(2, shares, meter)?, rates, meter)?.is_some())
}

#[test]
fn only_positive_rates_that_nobody_undercuts_are_a_proof() {
    assert_eq!(proves(&[0, 1], &[1, 4]), Ok(true));
    for rates in [&[1, 5][..], &[5, 1], &[0, 0], &[1], &[1, 1, 1]] {
        assert_eq!(proves(&[0, 1], rates), Ok(false), "{rates:?}");
    }
    assert_eq!(proves(&[1, 0], &[1, 1]), Ok(false));
}

#[test]
fn a_lost_or_repeated_chore_is_an_internal_error() {
    for chores in [&[0][..], &[0, 0]] {
        assert!(matches!(proves(chores, &[1, 1]), Err(Error::Internal(_))), "{chores:?}");
    }
}
