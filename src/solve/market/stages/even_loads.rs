//! Even loads: pull until they are within a chore of each other, push the peak down, and sharpen the bound.

use super::finish::{Run, Stages, entries, fresh_rates, judged};
use crate::Result;
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Scalar};
use crate::solve::market::books::{Aim, Terms};
use crate::solve::market::search::{Market, Promise, even_load, hand_back, push, settle, sharpen, tighten};
use crate::solve::market::start::{self, Plan};
use crate::solve::task::Task;

/// A peak within this factor of the bound is not worth more work.
const NEAR_ENOUGH: f64 = 1.001;
/// A previous plan stands while its peak is within this factor of a fresh plan's.
const TOLERATED: f64 = 1.04;
/// How many kicks in a row may fail to find a better plan.
const KICKS: usize = 64;

/// Work for pushing: a few passes over the table, and enough for a small one to get near its bound.
fn pushing(model: &Model) -> u64 {
    2 * entries(model) + 256 * model.agents() as u64 + 300_000
}

pub struct EvenLoads<'a> {
    pub task: &'a Task,
    /// The task's reduced instance, with weights that allow for the scale of each row.
    pub model: &'a Model,
}

impl Stages for EvenLoads<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.model, self.task.pinned())
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Run> {
        let terms =
            Terms::<N> { model: self.model, pinned: self.task.pinned(), aim: Aim::EvenLoads, precision };
        let mut market = match self.task.previous() {
            None => fresh(terms, meter)?,
            Some(shares) => replanned(terms, Plan { shares, is_previous: true }, meter)?,
        };
        sharpen(&mut market, meter)?;
        Ok(judged(self.task, market, meter)?.map_or(Run::Refused, Run::Verified))
    }
}

fn fresh<'a, N: Scalar>(terms: Terms<'a, N>, meter: &mut Meter) -> Result<Market<'a, N>> {
    let mut market = start::open(terms, start::rates(terms, 0, meter)?, meter)?;
    settle(&mut market, 0, meter)?;
    let goal = terms.guess(even_load(&market, meter)? * Estimate::new(NEAR_ENOUGH));
    lower_peak(&mut market, &goal, meter)?;
    tighten(&mut market, &mut Promise::Cap(N::INFINITY), pushing(terms.model) / 16, meter)?;
    Ok(market)
}

fn lower_peak<N: Scalar>(market: &mut Market<N>, goal: &N, meter: &mut Meter) -> Result<bool> {
    market.rank_for_pushing(meter)?;
    Ok(push(market, goal, pushing(market.books().terms().model), KICKS, meter)? <= *goal)
}

/// The largest load, pinned ones too.
fn peak<N: Scalar>(market: &Market<N>) -> N {
    let seats = 0..market.books().terms().model.agents();
    seats.map(|seat| market.books().account(seat).load()).fold(N::ZERO, N::greater)
}

fn replanned<'a, N: Scalar>(terms: Terms<'a, N>, plan: Plan, meter: &mut Meter) -> Result<Market<'a, N>> {
    let mut market = match plan.resume(terms, meter)? {
        Some(market) => market,
        None => plan.adapt(terms, fresh_rates(terms, 0, meter)?, meter)?,
    };
    // No plan is below the bound, so one that is near it needs no fresh one to compare with.
    let mut cap = terms.guess(even_load(&market, meter)? * Estimate::new(TOLERATED));
    market.rank_for_pushing(meter)?;
    if peak(&market) > cap {
        let fresh = fresh(terms, meter)?;
        cap = peak(&fresh).times(&terms.guess(Estimate::new(TOLERATED)));
        // Ever more upheaval: pushes alone, a pull first, the fresh plan's types, and the fresh plan itself.
        if !lower_peak(&mut market, &cap, meter)? {
            market.refit_homeless(meter)?;
            settle(&mut market, 0, meter)?;
            if !lower_peak(&mut market, &cap, meter)? {
                market = plan.adapt(terms, fresh.rates(meter)?, meter)?;
                if !lower_peak(&mut market, &cap, meter)? {
                    return Ok(fresh);
                }
            }
        }
    }
    if market.books().bundles().has_loose_lots() {
        hand_back(&mut market, &mut Promise::Cap(cap), pushing(terms.model), meter)?;
        tighten(&mut market, &mut Promise::Cap(N::INFINITY), pushing(terms.model) / 16, meter)?;
    }
    Ok(market)
}
