//! The rates from which a run starts.
//!
//! A sample of the copies is solved first, with one agent for each type, and so on down to a sample with
//! fewer chores than types. Rates that suit a sample leave only about √(chores × types) chores to move.

use super::lanes;
use super::search::End;
use super::state::Market;
use crate::Result;
use crate::instance::{Copies, Costs, Model};
use crate::meter::Meter;
use crate::number::{Estimate, Scalar, Values};
use crate::util::{Random, memory};
use alloc::sync::Arc;
use alloc::vec::Vec;

/// One for each type. They may be out of range.
pub(super) fn rates<N: Scalar>(model: &Model, restart: u32, meter: &mut Meter) -> Result<Vec<N>> {
    let mut rates = match meter.options.warm_start {
        true => warm_rates(model, meter)?,
        false => memory::filled(model.types(), N::ONE)?,
    };
    if restart > 0 {
        let mut random = Random(meter.options.seed ^ Random(restart.into()).word());
        let spread = f64::from(restart.min(16)) / 8.0;
        for rate in &mut rates {
            *rate = rate.times(&N::from_estimate(Estimate::new(1.0 + spread * random.unit())));
        }
    }
    Ok(rates)
}

/// Recurses at most ten levels deep, by the limit on chores.
fn warm_rates<N: Scalar>(model: &Model, meter: &mut Meter) -> Result<Vec<N>> {
    // A thinner sample saves on passes and costs steps, which weigh more where types hold few chores.
    let thinning = ((model.chores() / model.types()).isqrt() / 8).clamp(4, 16);
    let draws = model.chores() / thinning;
    if model.types() == 1 || draws < (model.types() / 2).max(8) {
        return rates_by_scale(model, meter);
    }
    let sample = sample(model, draws)?;
    let mut rates = warm_rates::<N>(&sample, meter)?;
    if rates.iter().all(N::in_range) {
        let mut market = Market::open(&sample, memory::collect(rates.iter().cloned())?, meter)?;
        if market.search(0, meter)? != End::Overflow {
            rates = market.rates;
        }
    }
    Ok(rates)
}

/// One copy drawn from each of as many equal stretches of all the copies, at a random place within, so
/// that neither sorted nor periodic input biases it.
fn sample(model: &Model, draws: usize) -> Result<Model> {
    let (stretch, mut random) = (model.total_copies() / draws as u128, Random(draws as u64));
    let (mut chores, mut copies) = (memory::with_capacity::<u32>(draws)?, memory::with_capacity(draws)?);
    let (mut chore, mut passed) = (0, 0);
    for draw in 0..draws as u128 {
        let copy = draw * stretch + ((u128::from(random.word() >> 40) * stretch) >> 24);
        if model.copies.are_single() {
            chore = copy as usize;
        } else {
            while passed + u128::from(model.copies.of(chore)) <= copy {
                passed += u128::from(model.copies.of(chore));
                chore += 1;
            }
        }
        match copies.last_mut().filter(|_| chores.last() == Some(&(chore as u32))) {
            Some(count) => *count += 1,
            None => {
                chores.push(chore as u32);
                copies.push(1);
            }
        }
    }

    let weight_of =
        |agents: &[u32]| agents.iter().map(|&agent| model.weights.doubles()[agent as usize]).sum();
    let types = &model.costs.agents_by_type;
    let weights =
        memory::collect((0..model.types()).map(|kind| f64::min(weight_of(types.members(kind)), f64::MAX)))?;
    Ok(Model {
        costs: Arc::new(Costs::of_distinct_types(model.costs.select(&chores)?, model.types())?),
        weights: Arc::new(Values::from_doubles(&weights)?),
        copies: Copies::new(copies),
    })
}

/// Each type's scale: the sum of its costs, with every chore counted about alike.
fn rates_by_scale<N: Scalar>(model: &Model, meter: &mut Meter) -> Result<Vec<N>> {
    let (costs, chores) = (&model.costs, model.chores());
    let runs = |kind: usize| {
        let run = move |start| {
            N::read_run(&costs.table.values, costs.of_type(kind).index(start), N::RUN.min(chores - start))
        };
        (0..chores).step_by(N::RUN).map(run)
    };
    let mut counts = memory::filled(chores, N::ONE)?;
    let mut rates = memory::filled(model.types(), N::ONE)?;
    for last in [false, true] {
        for (kind, rate) in rates.iter_mut().enumerate() {
            meter.work(chores)?;
            let sums = runs(kind)
                .zip(counts.chunks(N::RUN))
                .map(|(run, counts)| lanes::sum_of_products(&run, counts));
            // A guess needs no more digits than a double has.
            *rate = N::from_estimate(sums.fold(Estimate::ZERO, |total, sum| total + sum.estimate()));
        }
        if last {
            break;
        }
        counts.fill(N::ZERO);
        for (kind, rate) in rates.iter().enumerate() {
            meter.work(chores)?;
            let factor = N::from_estimate(Estimate::ONE / rate.estimate());
            runs(kind)
                .zip(counts.chunks_mut(N::RUN))
                .for_each(|(run, sums)| lanes::add_finite(sums, &run, &factor));
        }
        counts.iter_mut().for_each(|count| *count = N::from_estimate(Estimate::ONE / count.estimate()));
    }
    let unit = rates[0].estimate();
    rates.iter_mut().for_each(|rate| *rate = N::from_estimate(rate.estimate() / unit));
    Ok(rates)
}
