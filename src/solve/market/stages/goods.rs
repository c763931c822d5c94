//! A fair allocation of goods: even out the levels, and then tighten.

use crate::check;
use crate::halt::{Halt, Result};
use crate::instance::{Goods, Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Estimate, Exact, ForGoods, Scalar};
use crate::solve::market::exact_rates::exact_rates;
use crate::solve::market::refine::{Invariant, tighten};
use crate::solve::market::search::{Market, Pull, settle};
use crate::solve::market::start;
use crate::solve::precision::{Failure, Outcome, Stages};
use crate::solve::presolve::task::Task;
use crate::solve::state::{Objective, Problem};
use crate::solve::tuning::fair::{MOST_NOISE, TIGHTENING};
use crate::util::memory;
use alloc::vec::Vec;

/// The task is that of the reciprocals.
pub struct FairGoods<'a> {
    pub goods: &'a Goods,
    pub task: &'a Task<'a>,
}

impl Stages for FairGoods<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.task.reduced(), &[])
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Outcome> {
        let (task, model) = (self.task, self.task.reduced());
        let problem =
            Problem::<ForGoods<N>> { model, pinned: &[], objective: Objective::Fairness, precision };
        let (shares, rates) = match model.chores() {
            0 => (Vec::new(), memory::filled(model.types(), Exact::ONE)?),
            _ => {
                let market = tightened(problem, meter)?;
                let rates = exact_rates(&market, meter)?;
                (memory::gather(market.close().shares())?, rates)
            }
        };
        let allocation = task.spread(task.restore(shares.iter().copied(), 0, meter)?, meter)?;
        drop(shares);
        let rates = task.reduction().original_rates(task.original(), rates)?;
        let report = check::goods::verify(self.goods, allocation, rates, meter)?;
        Ok(report.filter(|it| it.properties().wef1).ok_or(Failure::Refused))
    }
}

/// Only exact steps with single copies are proven to end. So a guess that uses up its budget makes way for more precision, and an exact
/// run then goes on without one.
fn tightened<'a, N: Scalar>(problem: Problem<'a, N>, meter: &mut Meter) -> Result<Market<'a, N>> {
    // Where rounding hides a single copy, the search would pass copies to and fro until its budget is used.
    let noise = problem.one().with_noise().minus(&problem.one()).estimate();
    if noise * Estimate::from_count(problem.model.total_copies()) > Estimate::new(MOST_NOISE) {
        return Err(Halt::Imprecise);
    }
    let mut market = start::open(problem, start::rates(problem, 0, meter)?, meter)?;
    if !settle(&mut market, 0, meter)? {
        if noise > Estimate::ZERO {
            return Err(Halt::Imprecise);
        }
        Pull::finish_singly(&mut market, meter)?;
    }
    let mut invariant = Invariant::of_fairness(market.priced(), None, meter)?;
    tighten(&mut market, &mut invariant, TIGHTENING.of(problem.model), 0, meter)?;
    Ok(market)
}
