//! A fair allocation: even out the levels, and then tighten.

use super::finish::{Run, Stages, entries, fresh_rates, judged};
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Exact, Scalar};
use crate::solve::market::books::{Aim, Terms};
use crate::solve::market::exact_rates::exact_rates;
use crate::solve::market::search::{Market, Promise, hand_back, settle, tighten};
use crate::solve::market::start::{self, Plan};
use crate::solve::task::Task;
use crate::{Report, Result, Share};
use alloc::vec::Vec;

/// Work for tightening: a part of a pass over the table, and enough to finish with a small one.
fn tightening(model: &Model) -> u64 {
    entries(model) / 8 + 16 * model.agents() as u64 + 6000
}

/// Each copy that goes back is worth more than time, so this is a backstop.
fn handing_back(model: &Model) -> u64 {
    4 * entries(model) + (1 << 22)
}

fn fair(report: Option<Report>) -> Run {
    report.filter(|report| report.properties().feasible_wef1).map_or(Run::Refused, Run::Verified)
}

/// One start of the search. Every start after the first has other rates.
pub struct Fair<'a> {
    pub task: &'a Task,
    pub restart: u32,
}

impl Stages for Fair<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.task.reduced(), self.task.pinned())
    }

    fn is_restart(&self) -> bool {
        self.restart > 0
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Run> {
        let (&Self { task, restart }, (model, pinned)) = (self, self.instance());
        let terms = Terms::<N> { model, pinned, aim: Aim::Fairness, precision };
        let mut market = match task.previous().map(|shares| Plan { shares, is_previous: true }) {
            None => start::open(terms, start::rates(terms, restart, meter)?, meter)?,
            Some(plan) => {
                let resumed = if restart == 0 { plan.resume(terms, meter)? } else { None };
                match resumed {
                    Some(market) => market,
                    None => plan.adapt(terms, fresh_rates(terms, restart, meter)?, meter)?,
                }
            }
        };
        let mut is_fair = false;
        if task.previous().is_some() {
            is_fair = !has_over_earner(&market);
            if !is_fair && let Some(report) = fair_without_levels(task, &market, meter)? {
                return Ok(Run::Verified(report));
            }
        }
        if !is_fair && !settle(&mut market, restart, meter)? {
            return Ok(Run::OutOfBudget);
        }
        if market.books().bundles().has_loose_lots() {
            let mut promise = Promise::of_fairness(market.books(), meter)?;
            if task.previous().is_some() {
                hand_back(&mut market, &mut promise, handing_back(model), meter)?;
            }
            tighten(&mut market, &mut promise, tightening(model), meter)?;
        }
        Ok(fair(judged(task, market, meter)?))
    }
}

fn has_over_earner<N: Scalar>(market: &Market<N>) -> bool {
    let (least, most) = market.books().extremes();
    most.exceeds(least)
}

/// The report on a plan that is fair although its levels do not prove it. With pins, being feasibly wEF1 says too
/// little for that.
fn fair_without_levels<N: Scalar>(
    task: &Task,
    market: &Market<N>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    let books = market.books();
    let has_envy_within = |kind| books.type_standings(kind).1.exceeds(books.type_standings(kind).0);
    if (0..task.reduced().types()).any(has_envy_within) {
        return Ok(None);
    }
    let allocation = task.restore(books.bundles().shares(), meter)?;
    let report = task.verify(allocation, exact_rates(market, meter)?, meter)?;
    Ok(report.filter(|report| report.properties().wef1 || task.pinned().is_empty()))
}

/// Tightens the answer of another solver, on an instance that may stand for the task's.
pub struct Retouch<'a> {
    pub task: &'a Task,
    pub model: &'a Model,
    /// Sorted by chore, and wEF1 by their levels at these rates.
    pub shares: &'a [Share],
    pub rates: &'a [Exact],
    /// Turns shares of `model` into those of the task.
    pub widen: &'a dyn Fn(Vec<Share>) -> Result<Vec<Share>>,
}

impl Stages for Retouch<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.model, &[])
    }

    /// Runs out of budget if it changes nothing.
    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Run> {
        let terms = Terms::<N> { model: self.model, pinned: &[], aim: Aim::Fairness, precision };
        let rates =
            crate::util::memory::collect(self.rates.iter().map(|rate| N::from_exact(precision, rate)))?;
        let mut market = Plan { shares: self.shares, is_previous: false }.adapt(terms, rates, meter)?;
        let (mut promise, steps) = (Promise::of_fairness(market.books(), meter)?, meter.statistics.steps);
        tighten(
            &mut market,
            &mut promise,
            tightening(self.model) + 256 * self.model.agents().min(1 << 10) as u64,
            meter,
        )?;
        if meter.statistics.steps == steps {
            return Ok(Run::OutOfBudget);
        }
        let rates = exact_rates(&market, meter)?;
        let shares = (self.widen)(crate::util::memory::gather(market.close().shares())?)?;
        let allocation = self.task.restore(shares.iter().copied(), meter)?;
        Ok(self.task.verify(allocation, rates, meter)?.map_or(Run::OutOfBudget, Run::Verified))
    }
}
