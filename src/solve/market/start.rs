//! The rates from which a run starts.
//!
//! A sample of the copies is solved first, with one agent for each type, and so on down to a sample with
//! fewer chores than types. Rates that suit a sample leave only about √(chores × types) chores to move.
//! Where many types share the copies of a few chores, the types are sampled instead.

use super::search::End;
use super::state::Market;
use super::{lanes, sample};
use crate::Result;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::util::{Random, memory};
use alloc::vec::Vec;

/// One for each type. They may be out of range.
pub(super) fn rates<N: Scalar>(model: &Model, restart: u32, meter: &mut Meter) -> Result<Vec<N>> {
    let mut rates = match meter.options.warm_start {
        true => warm_rates(model, meter)?,
        false => memory::filled(model.types(), N::ONE)?,
    };
    if restart > 0 {
        let mut random = Random(meter.options.seed ^ Random(restart.into()).word());
        // A cycle draws in nearly all starts close to its own, so the rates move by up to 2^12.
        let octaves = 4 * u64::from(restart.min(3));
        for rate in &mut rates {
            let factor = Estimate::scaled(1.0 + random.unit(), (random.word() % octaves) as i64);
            *rate = rate.times(&N::from_estimate(factor));
        }
    }
    Ok(rates)
}

/// Each level is at most a quarter of the one before, so the limits keep this below 16 levels deep.
fn warm_rates<N: Scalar>(model: &Model, meter: &mut Meter) -> Result<Vec<N>> {
    let (types, chores) = (model.types(), model.chores());
    // A thinner sample saves on passes and costs steps, which weigh more where types hold few chores.
    let thinning = ((chores / types).isqrt() / 8).clamp(4, 16);
    if types > 1 && chores / thinning >= (types / 2).max(8) {
        if let Some(market) = solved::<N>(&sample::of_chores(model, chores / thinning)?, meter)? {
            return Ok(market.rates);
        }
    } else if types >= (2 * thinning * chores).max(64) && model.total_copies() > 8 * chores as u128 {
        let (sample, chores) = sample::of_types(model, thinning)?;
        if let Some(market) = solved::<N>(&sample, meter)? {
            return rates_at_payments(model, &chores, &market, meter);
        }
    }
    rates_by_scale(model, meter)
}

/// The market of a sample, as far as its budget went; `None` if its rates left their range.
fn solved<'a, N: Scalar>(sample: &'a Model, meter: &mut Meter) -> Result<Option<Market<'a, N>>> {
    if sample.chores() == 0 {
        return Ok(None);
    }
    let rates = warm_rates::<N>(sample, meter)?;
    if !rates.iter().all(N::in_range) {
        return Ok(None);
    }
    let mut market = Market::open(sample, rates, meter)?;
    Ok((market.search(0, meter)? != End::Overflow).then_some(market))
}

/// Each type's least cost ÷ payment, at the payments that a sample's market has for some `chores`.
fn rates_at_payments<N: Scalar>(
    model: &Model,
    chores: &[u32],
    market: &Market<N>,
    meter: &mut Meter,
) -> Result<Vec<N>> {
    let mut per_payment = memory::filled(chores.len(), N::ONE)?;
    for (chore, holder) in market.bundles.holders() {
        per_payment[chore] = market.rates[holder].over(&market.model.costs.of_type(holder).read(chore));
    }
    let mut rates = memory::with_capacity(model.types())?;
    for row in (0..model.types()).map(|kind| model.costs.of_type(kind)) {
        meter.work(chores.len())?;
        let bounds =
            chores.iter().zip(&per_payment).map(|(&chore, per)| row.read::<N>(chore as usize).times(per));
        let least = bounds.fold(N::INFINITY, lanes::min);
        rates.push(if least < N::INFINITY { least.tidied() } else { N::ONE });
    }
    Ok(rates)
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
