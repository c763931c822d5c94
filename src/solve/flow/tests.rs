//! The flow against brute force, and its candidate lists against all pairs.

use super::{Flow, Matrix};
use crate::instance::Network;
use crate::meter::Meter;
use crate::solve::samples::Sample;
use alloc::{vec, vec::Vec};
use fastrand::Rng;

fn pay(sample: &Sample, plan: &[Vec<u64>], factors: &[f64]) -> f64 {
    sample.loads(plan).iter().zip(factors).map(|(load, factor)| load * factor).sum()
}

fn network_of(sample: &Sample) -> Network {
    let (model, rules) = sample.model_and_rules();
    Network::new(&model, &rules).unwrap()
}

/// The pay of a flow that is settled at these factors, and keeps the rules.
fn settled(sample: &Sample, flow: &mut Flow, factors: &[f64]) -> f64 {
    flow.settle(factors, &mut Meter::idle()).unwrap();
    let plan = sample.table_of(flow.shares());
    assert!(sample.admits(&plan), "{plan:?}");
    pay(sample, &plan, factors)
}

#[test]
fn at_one_set_of_factors_after_another_no_allocation_is_cheaper() {
    for seed in 0..60 {
        let (rng, meter) = (&mut Rng::with_seed(seed), &mut Meter::idle());
        let sample = Sample::draw(rng, 3, 4, 2);
        let items = Vec::from_iter((0..4).flat_map(|chore| vec![chore; sample.copies[chore] as usize]));
        let plan = |number: usize| {
            let mut plan = vec![vec![0; 4]; 3];
            (0..).zip(&items).for_each(|(digit, &chore)| plan[number / 3usize.pow(digit) % 3][chore] += 1);
            plan
        };
        let plans =
            Vec::from_iter((0..3usize.pow(items.len() as u32)).map(plan).filter(|it| sample.admits(it)));
        let network = network_of(&sample);
        let matrix = Matrix::new(&network, meter).unwrap();
        let mut flow = Flow::new(&matrix, &[], meter).unwrap();
        // Prices from factors that are far larger must leave no trace.
        for scale in [1.0, 1e30, 1.0, 1e-30, 1.0] {
            let factors = [(); 3].map(|()| scale * (0.5 + rng.f64()));
            let least = plans.iter().map(|plan| pay(&sample, plan, &factors)).fold(f64::INFINITY, f64::min);
            assert!(settled(&sample, &mut flow, &factors) <= least * (1.0 + 1e-9), "{seed}");
            assert!((flow.floor(meter).unwrap() / least - 1.0).abs() < 1e-9, "{seed}");
        }
    }
}

#[test]
fn candidate_lists_reach_the_least_cost_of_all_pairs() {
    for seed in 0..4 {
        let (rng, meter) = (&mut Rng::with_seed(seed), &mut Meter::idle());
        let sample = Sample::draw(rng, 160, 240, 2);
        let network = network_of(&sample);
        let matrices = [
            Matrix::new(&network, meter),
            Matrix::new(&network, meter).and_then(|it| it.with_all_pairs(meter)),
        ];
        let mut flows = matrices.each_ref().map(|it| Flow::new(it.as_ref().unwrap(), &[], meter).unwrap());
        assert!(flows[0].matrix.is_large() && !flows[1].matrix.is_large());
        for spread in [0.0, 0.1, 10.0] {
            let factors = Vec::from_iter((0..160).map(|_| 1.0 + spread * rng.f64()));
            let [listed, all] = flows.each_mut().map(|flow| settled(&sample, flow, &factors));
            assert!((listed / all - 1.0).abs() < 1e-9, "{seed}, {spread}");
        }
    }
}

#[test]
fn depths_are_equal_around_a_cycle_and_rise_along_any_other_arc() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let [tails, heads] = [(); 2].map(|()| Vec::from_iter((0..12).map(|_| rng.u32(..9))));
        let arcs = Vec::from_iter(tails.iter().zip(&heads).map(|it| [*it.0 as usize, *it.1 as usize]));
        let mut reaches = Vec::from_iter((0..9).map(|vertex| 1u32 << vertex));
        (0..9).flat_map(|_| &arcs).for_each(|&[tail, head]| reaches[tail] |= reaches[head]);
        let depths = super::strict::depths(9, &tails, &heads, &mut Meter::idle()).unwrap();
        for &[tail, head] in &arcs {
            let is_on_cycle = reaches[head] >> tail & 1 == 1;
            assert!(
                if is_on_cycle { depths[tail] == depths[head] } else { depths[tail] < depths[head] },
                "{seed}"
            );
        }
    }
}
