//! A fair allocation: even out the levels, and then tighten.

use super::finish::{Run, Stages, entries, judged, previewed};
use crate::halt::Result;
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Exact, Scalar};
use crate::solve::ledger::{Aim, Terms};
use crate::solve::market::exact_rates::exact_rates;
use crate::solve::market::refine::{Promise, hand_back, tighten};
use crate::solve::market::search::{Market, is_even, settle, settle_with_pins};
use crate::solve::market::start::{self, Plan, fresh_rates};
use crate::solve::previous::Holders;
use crate::solve::task::Task;
use crate::util::memory;
use crate::{Report, Share};
use alloc::vec::Vec;

/// A plan that stands while it is wEF1 grows loose. So when it must change anyway, a few more exchanges are allowed.
const UPSETS: usize = 2;

/// Work for tightening: a part of a pass over the table, and enough to finish with a small one.
fn tightening(model: &Model) -> u64 {
    entries(model) / 16 + 4 * model.agents() as u64 + 5000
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
    pub task: &'a Task<'a>,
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
        let mut market = match task.previous().map(|holders| Plan { holders, is_previous: true }) {
            None => start::open(terms, start::rates(terms, restart, meter)?, meter)?,
            Some(plan) => {
                let resumed = if restart == 0 { plan.resume(terms, meter)? } else { None };
                match resumed {
                    Some(market) => market,
                    None => plan.adapt(terms, fresh_rates(terms, restart, meter)?, meter)?,
                }
            }
        };
        if task.previous().is_some() {
            if !pinned.is_empty() {
                market.raise_idle(meter)?;
            }
            refine(&mut market, 0, meter)?;
            if !market.books().has_over_earner() {
                return Ok(fair(judged(task, market, meter)?));
            }
            if let Some(report) = fair_without_levels(task, &market, meter)? {
                return Ok(Run::Verified(report));
            }
        }
        if !settle_with_pins(&mut market, restart, meter)? {
            return Ok(Run::OutOfBudget);
        }
        refine(&mut market, UPSETS, meter)?;
        Ok(fair(judged(task, market, meter)?))
    }
}

/// Finds better places for the lots that have moved or are new.
fn refine<N: Scalar>(market: &mut Market<N>, upsets: usize, meter: &mut Meter) -> Result<()> {
    let (model, bundles) = (market.books().terms().model, market.books().bundles());
    if bundles.has_loose_lots() {
        let (has_origins, promise) =
            (bundles.has_origins(), &mut Promise::of_fairness(market.books(), meter)?);
        if has_origins {
            hand_back(market, promise, handing_back(model), meter)?;
        }
        tighten(market, promise, tightening(model), upsets, meter)?;
    }
    Ok(())
}

/// The report on a plan that keeps the promise, although its levels do not show that at these rates.
fn fair_without_levels<N: Scalar>(
    task: &Task,
    market: &Market<N>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    let books = market.books();
    let has_envy_within = |kind| *books.type_standings(kind).1 > books.type_standings(kind).0.loosened();
    if task.is_whole() && (0..task.reduced().types()).any(has_envy_within) {
        return Ok(None);
    }
    let Some(report) = previewed(task, market, meter)?.filter(|it| it.properties().feasible_wef1) else {
        return Ok(None);
    };
    Ok((report.properties().wef1 || task.pinned().is_empty() || is_even(market, meter)?).then_some(report))
}

/// Up to so many agents, and copies for each, agents of one type get a new deal. Exchanges alone would be slow to
/// make it, and in larger bundles they need not.
const REDEAL: (usize, u128) = (1 << 12, 1 << 7);

/// Tightens the answer of another solver, on an instance that may stand for the task's.
pub struct Retouch<'a> {
    pub task: &'a Task<'a>,
    pub model: &'a Model,
    /// They are wEF1 by their levels at these rates.
    pub holders: &'a Holders,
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
        let rates = memory::collect(self.rates.iter().map(|rate| N::from_exact(precision, rate)))?;
        let agents = self.model.agents();
        let is_dealt = agents > self.model.types()
            && agents <= REDEAL.0
            && self.model.total_copies() <= REDEAL.1 * agents as u128;
        let mut market = match is_dealt {
            true => start::open(terms, rates, meter)?,
            false => Plan { holders: self.holders, is_previous: false }.adapt(terms, rates, meter)?,
        };
        if is_dealt && !settle(&mut market, 0, meter)? {
            return Ok(Run::OutOfBudget);
        }
        let (mut promise, steps) = (Promise::of_fairness(market.books(), meter)?, meter.statistics.steps);
        tighten(
            &mut market,
            &mut promise,
            tightening(self.model) + 256 * agents.min(1 << 10) as u64,
            0,
            meter,
        )?;
        if !is_dealt && meter.statistics.steps == steps {
            return Ok(Run::OutOfBudget);
        }
        let rates = exact_rates(&market, meter)?;
        let shares = (self.widen)(memory::gather(market.close().shares())?)?;
        let allocation = self.task.restore(shares.iter().copied(), 0, meter)?;
        Ok(self.task.verify(allocation, rates, meter)?.map_or(Run::OutOfBudget, Run::Verified))
    }
}
