//! The rates from which a fresh run starts.
//!
//! A sample of the copies is solved first, with one agent for each type, and so on down to a sample of a
//! few dozen chores. Rates that suit a sample leave only about √(chores × types) chores to move.
//! Where many types share the copies of a few chores, the types are sampled instead.
//!
//! A sample with few chores for each type is biased, since everybody's share is rounded up. That matters where the
//! types form a *chain*, along which each misplaced chore must travel far. There, each sampled copy counts as
//! often as it stands for, which takes more steps but rounds as the whole instance will.

use super::assign::open;
use super::scaling::even_rates;
use super::{agreed_rates, sample};
use crate::halt::{Halt, Result};
use crate::limits::MAX_TOTAL_COPIES;
use crate::meter::Meter;
use crate::number::{Estimate, IS_FIRMWARE, Scalar};
use crate::solve::market::graph::lanes;
use crate::solve::market::search::{Market, Pull, settle, settle_by};
use crate::solve::state::{Objective, Problem, tamed};
use crate::solve::tuning::start::{AMPLE_CHORES, LEAST_SAMPLE, LONG_PATH, OCTAVES, THINNING};
use crate::util::{Random, memory};
use alloc::vec::Vec;

/// One for each type. They may be out of range.
pub fn rates<N: Scalar>(problem: Problem<N>, restart: u32, meter: &mut Meter) -> Result<Vec<N>> {
    let mut rates = match meter.options.warm_start {
        true => warm_rates(problem, 1, meter)?.rates,
        false => memory::filled(problem.model.types(), problem.one())?,
    };
    if restart > 0 {
        let mut random = Random(meter.options.seed ^ Random(restart.into()).word());
        let octaves = (OCTAVES[0] * u64::from(restart)).min(OCTAVES[1]);
        for rate in &mut rates {
            let factor = Estimate::scaled(1.0 + random.unit(), (random.word() % octaves) as i64);
            *rate = rate.times(&problem.guess(factor));
        }
    }
    Ok(rates)
}

/// Those at which a fresh run would end, or near enough.
pub fn fresh_rates<N: Scalar>(problem: Problem<N>, restart: u32, meter: &mut Meter) -> Result<Vec<N>> {
    let rates = rates(problem, restart, meter)?;
    if restart > 0 || problem.model.chores() / problem.model.types() >= AMPLE_CHORES {
        return Ok(rates);
    }
    let mut market = open(problem, rates, meter)?;
    settle(&mut market, 0, meter)?;
    market.rates(meter)
}

struct Warm<N> {
    rates: Vec<N>,
    is_chain: bool,
}

/// Each copy here stands for `weight` of the whole instance. Each level is at most a quarter of the one before, so
/// the limits keep this below 16 levels deep.
fn warm_rates<N: Scalar>(problem: Problem<N>, weight: u64, meter: &mut Meter) -> Result<Warm<N>> {
    let (model, types, chores) = (problem.model, problem.model.types(), problem.model.chores());
    let copies = model.total_copies();
    let plain = |rates| Warm { rates, is_chain: false };
    if types == 1 {
        return memory::filled(1, problem.one()).map(plain);
    }
    if !IS_FIRMWARE && model.costs.is_very_sparse() {
        return rates_of_sparse(problem, meter).map(plain);
    }
    // A thinner sample saves on passes and costs steps, which weigh more where types hold few chores.
    let thinning = if chores / types >= AMPLE_CHORES { THINNING * THINNING } else { THINNING };
    if chores / thinning >= LEAST_SAMPLE && copies <= MAX_TOTAL_COPIES.into() {
        let (sample, weight) =
            (sample::of_chores(model, problem.pinned, chores / thinning, meter)?, weight * thinning as u64);
        let mut warm = warm_rates(sample.problem(problem), weight, meter)?;
        let mut factor = if warm.is_chain { weight } else { 1 };
        while factor == 1 || (warm.is_chain && factor <= weight) {
            let weighty = (factor > 1).then(|| sample.times(factor)).transpose()?;
            let (mut market, hops) =
                solved(weighty.as_ref().unwrap_or(&sample).problem(problem), warm.rates, meter)?;
            warm.rates = market.rates(meter)?;
            warm.is_chain |= model.copies.are_single() && hops >= LONG_PATH;
            factor *= THINNING as u64;
        }
        return Ok(warm);
    }
    // Each chore needs two of the sampled types, and two copies for them.
    let enough = 2 * THINNING * chores;
    if types >= enough.max(LEAST_SAMPLE) && copies > enough as u128 {
        let sample = sample::of_types(model, problem.pinned, THINNING, meter)?;
        if !sample.chores.is_empty() {
            let (market, _) =
                solved(sample.problem(problem), warm_rates(sample.problem(problem), 1, meter)?.rates, meter)?;
            return rates_at_payments(problem, &sample.chores, &market, meter).map(plain);
        }
    }
    if const { N::IS_FOR_GOODS } {
        return rates_by_value(problem, meter).map(plain);
    }
    let is_thin = problem.objective != Objective::Fairness && copies < 2 * model.agents() as u128;
    if is_thin { rates_by_speed(problem) } else { rates_by_scale(problem, meter) }.map(plain)
}

/// A guess in doubles, whatever the precision. Where costs agree to as many digits, that is where a finer search must start too.
fn rates_of_sparse<N: Scalar>(problem: Problem<N>, meter: &mut Meter) -> Result<Vec<N>> {
    let Problem { model, pinned, objective, .. } = problem;
    if !model.is_tame_with(pinned) {
        return rates_by_scale(problem, meter);
    }
    let rough = Problem::<f64> { model, pinned, objective, precision: () };
    match agreed_rates(rough, meter)? {
        Some(rates) if objective == Objective::Fairness && N::is_double(problem.precision) => {
            memory::collect(rates.into_iter().map(|rate| problem.guess(Estimate::new(rate))))
        }
        agreed => {
            let mut first = agreed.map_or_else(|| rates_by_scale(rough, meter), Ok)?;
            first.iter_mut().for_each(|rate| *rate = tamed(*rate));
            even_rates(problem, &first, meter)
        }
    }
}

/// The market of a sample, as far as its budget went, and the length of its average route.
fn solved<'a, N: Scalar>(
    problem: Problem<'a, N>,
    rates: Vec<N>,
    meter: &mut Meter,
) -> Result<(Market<'a, N>, u64)> {
    let mut market = open(problem, rates, meter)?;
    let mut pull = Pull::new(&market)?;
    settle_by(&mut pull, &mut market, 0, meter)?;
    if problem.objective != Objective::Makespan
        && N::is_double(problem.precision)
        && market.has_false_ties(meter)?
    {
        return Err(Halt::Imprecise);
    }
    Ok((market, pull.mean_hops()))
}

/// Each type's least cost ÷ payment, at the payments that a sample's market has for some `chores`.
fn rates_at_payments<N: Scalar>(
    problem: Problem<N>,
    chores: &[u32],
    market: &Market<N>,
    meter: &mut Meter,
) -> Result<Vec<N>> {
    let (priced, mut per_payment) = (market.priced(), memory::filled(chores.len(), N::ZERO)?);
    for (chore, holder) in priced.bundles().holders() {
        per_payment[chore] = priced.rate(holder).over(&priced.problem().cost(holder, chore));
    }
    let mut rates = memory::with_capacity(problem.model.types())?;
    for ty in 0..problem.model.types() {
        meter.poll(chores.len())?;
        let bounds =
            chores.iter().zip(&per_payment).map(|(&chore, per)| problem.cost(ty, chore as usize).times(per));
        let least = bounds.fold(N::INFINITY, N::lesser);
        rates.push(if least < N::INFINITY { least.tidied() } else { problem.one() });
    }
    Ok(rates)
}

/// Each type's largest weight: a chore then goes where it makes the least load. With fewer than two for each agent, heavy tails
/// otherwise end up to half as late again.
fn rates_by_speed<N: Scalar>(problem: Problem<N>) -> Result<Vec<N>> {
    let least = |ty| problem.agents(ty).map(|agent| problem.per_weight(agent)).fold(N::INFINITY, N::lesser);
    memory::collect((0..problem.model.types()).map(|ty| least(ty).inverse()))
}

/// For goods: the rates at which everything together is worth the same to every type.
fn rates_by_value<N: Scalar>(problem: Problem<N>, meter: &mut Meter) -> Result<Vec<N>> {
    let (model, mut rates) = (problem.model, memory::with_capacity(problem.model.types())?);
    for ty in 0..model.types() {
        meter.poll(model.chores())?;
        let stocks =
            (0..model.chores()).map(|good| problem.amount(ty, good).times_count(model.copies.of(good)));
        let total = stocks.fold(N::ZERO, |sum, it| sum.plus(&it));
        rates.push(if total > N::ZERO {
            problem.guess(Estimate::ONE / total.estimate())
        } else {
            problem.one()
        });
    }
    Ok(rates)
}

/// Each type's scale: the sum of its costs, with every chore counted about alike.
pub fn rates_by_scale<N: Scalar>(problem: Problem<N>, meter: &mut Meter) -> Result<Vec<N>> {
    let (chores, one) = (problem.model.chores(), problem.one());
    let mut counts = memory::filled(chores, one.clone())?;
    let mut rates = memory::filled(problem.model.types(), Estimate::ONE)?;
    for last in [false, true] {
        for (ty, rate) in rates.iter_mut().enumerate() {
            let (len, runs) =
                (problem.row(ty).len(), problem.stretches(ty).map(|(first, run)| (run, &counts[first..])));
            meter.poll(len)?;
            // A guess needs no more digits than a double has.
            if len > 0 {
                *rate =
                    lanes::sum_of_products(runs, &one).estimate() * Estimate::new(chores as f64 / len as f64);
            }
        }
        if last {
            break;
        }
        counts.fill(N::ZERO);
        for (ty, &rate) in rates.iter().enumerate() {
            meter.poll(problem.row(ty).len())?;
            let factor = problem.guess(Estimate::ONE / rate);
            problem
                .stretches(ty)
                .for_each(|(first, run)| lanes::add_finite(&mut counts[first..], &run, &factor));
        }
        counts.iter_mut().for_each(|count| *count = problem.guess(Estimate::ONE / count.estimate()));
    }
    memory::collect(rates.iter().map(|&rate| problem.guess(rate / rates[0])))
}
