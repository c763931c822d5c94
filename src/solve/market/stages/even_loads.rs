//! Even loads: pull until they are within a chore of each other, push the peak down, and sharpen the bound.

use super::finish::{Run, Stages, entries, judged, previewed};
use crate::Report;
use crate::halt::{Halt, Result};
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::ledger::{Aim, Terms};
use crate::solve::market::refine::{Promise, even_load, hand_back, push, sharpen, tighten};
use crate::solve::market::search::{Market, settle};
use crate::solve::market::start::{self, Plan, fresh_rates};
use crate::solve::task::Task;
use core::cell::RefCell;

/// A peak within this factor of the bound is not worth more work.
const NEAR_ENOUGH: f64 = 1.001;
/// A peak above this factor of the bound is worth a second deal.
const WORTH_A_DEAL: f64 = 1.25;
/// A pull that has run out of budget above this factor of the bound is worth a few more starts.
const WORTH_A_RESTART: f64 = 1.01;
const RESTARTS: u32 = 3;
/// A previous plan stands while its peak is within this factor of a fresh plan's.
const TOLERATED: f64 = 1.04;
/// One that does not is brought within this factor, so that the next small change does not upset it again.
const REPAIRED: f64 = 1.035;

/// Work for pushing: a few passes over the table, and enough for a small one to get near its bound.
fn pushing(model: &Model) -> u64 {
    entries(model) / 2 + 32 * model.agents() as u64 + 100_000
}

pub struct EvenLoads<'a> {
    pub task: &'a Task<'a>,
    /// The task's reduced instance, with weights that allow for the scale of each row.
    pub model: &'a Model,
    /// A fresh plan and its peak, once one has been verified. A run with more precision must not judge by another.
    pub fresh: RefCell<Option<(Report, Estimate)>>,
}

impl Stages for EvenLoads<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.model, self.task.pinned())
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Run> {
        let terms =
            Terms::<N> { model: self.model, pinned: self.task.pinned(), aim: Aim::EvenLoads, precision };
        let market = match self.task.previous() {
            None => fresh(terms, meter)?,
            Some(holders) => match replanned(self, terms, Plan { holders, is_previous: true }, meter)? {
                Some(market) => market,
                None => {
                    return self.fresh.take().map(|(report, _)| Run::Verified(report)).ok_or(Halt::Rejected);
                }
            },
        };
        Ok(judged(self.task, market, meter)?.map_or(Run::Refused, Run::Verified))
    }
}

fn fresh<'a, N: Scalar>(terms: Terms<'a, N>, meter: &mut Meter) -> Result<Market<'a, N>> {
    let mut market = start::open(terms, start::rates(terms, 0, meter)?, meter)?;
    let mut is_settled = settle(&mut market, 0, meter)?;
    // Copies can be stuck behind a light agent, through which little passes at a time.
    for restart in 1..=RESTARTS.min(meter.options.max_restarts) {
        if is_settled
            || market.books().peak().estimate() < even_load(&market, meter)? * Estimate::new(WORTH_A_RESTART)
        {
            break;
        }
        meter.statistics.restarts += 1;
        let mut other = start::open(terms, start::rates(terms, restart, meter)?, meter)?;
        is_settled = settle(&mut other, restart, meter)?;
        if other.books().peak() < market.books().peak() {
            market = other;
        }
    }
    let goal = terms.guess(even_load(&market, meter)? * Estimate::new(NEAR_ENOUGH));
    // A pull hands chores to whoever stands lowest, which is no way to place large ones within a type.
    if terms.model.agents() > terms.model.types()
        && market.books().peak() > goal.times(&terms.guess(Estimate::new(WORTH_A_DEAL)))
    {
        let mut dealt = start::open(terms, market.rates(meter)?, meter)?;
        dealt.recount(meter)?;
        if dealt.books().peak() < market.books().peak() {
            market = dealt;
        }
    }
    lower_peak(&mut market, &goal, meter)?;
    tighten(&mut market, &mut Promise::Cap(N::INFINITY), pushing(terms.model) / 16, 0, meter)?;
    sharpen(&mut market, meter)?;
    Ok(market)
}

fn lower_peak<N: Scalar>(market: &mut Market<N>, goal: &N, meter: &mut Meter) -> Result<bool> {
    market.rank_for_pushing(meter)?;
    Ok(push(market, goal, pushing(market.books().terms().model), meter)? <= *goal)
}

/// `None` if only the fresh plan will do.
fn replanned<'a, N: Scalar>(
    stages: &EvenLoads,
    terms: Terms<'a, N>,
    plan: Plan,
    meter: &mut Meter,
) -> Result<Option<Market<'a, N>>> {
    let mut market = match plan.resume(terms, meter)? {
        Some(market) => market,
        None => plan.adapt(terms, fresh_rates(terms, 0, meter)?, meter)?,
    };
    // No plan is below the bound, so one that is near it needs no fresh one to compare with.
    let times = |load: &N, factor: f64| load.times(&terms.guess(Estimate::new(factor)));
    let mut yardstick = terms.guess(even_load(&market, meter)?);
    market.rank_for_pushing(meter)?;
    if market.books().peak() > times(&yardstick, TOLERATED) {
        let mut fresh = fresh(terms, meter)?;
        let (report, fresh_peak) = match stages.fresh.take() {
            Some(known) => known,
            None => (
                previewed(stages.task, &fresh, meter)?.ok_or(Halt::Imprecise)?,
                fresh.books().peak().estimate(),
            ),
        };
        stages.fresh.replace(Some((report, fresh_peak)));
        yardstick = terms.guess(fresh_peak);
        if market.books().peak() > times(&yardstick, TOLERATED) {
            // Ever more upheaval: pushes alone, a pull first, the fresh plan's rates, and the fresh plan itself.
            let goal = times(&yardstick, REPAIRED);
            if !lower_peak(&mut market, &goal, meter)? {
                market.raise_idle(meter)?;
                settle(&mut market, 0, meter)?;
                if !lower_peak(&mut market, &goal, meter)? {
                    market = plan.adapt(terms, fresh.rates(meter)?, meter)?;
                    if !lower_peak(&mut market, &goal, meter)? {
                        return Ok(None);
                    }
                }
            }
        }
    }
    let cap = times(&yardstick, REPAIRED);
    if market.books().bundles().has_loose_lots() {
        hand_back(&mut market, &mut Promise::Cap(cap), pushing(terms.model), meter)?;
        tighten(&mut market, &mut Promise::Cap(N::INFINITY), pushing(terms.model) / 16, 0, meter)?;
    }
    sharpen(&mut market, meter)?;
    Ok(Some(market))
}
