//! The market improves a fair answer that one of the paper's solvers has found.

use super::finish::judged;
use crate::Share;
use crate::halt::{Halt, Result};
use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::{Exact, Scalar};
use crate::solve::market::exact_rates::exact_rates;
use crate::solve::market::refine::{Invariant, fewest_moves, revert, tighten};
use crate::solve::market::search::settle;
use crate::solve::market::start::{self, Plan};
use crate::solve::precision::{Failure, Outcome, Stages};
use crate::solve::presolve::previous::Holders;
use crate::solve::presolve::task::Task;
use crate::solve::state::{Objective, Problem, overlay};
use crate::solve::tuning::fair::{FEW_COPIES, MENDING, TIGHTENING};
use crate::util::memory;
use alloc::vec::Vec;

/// Tightens the answer of another solver, on an instance that may stand for the task's.
pub struct Polish<'a> {
    pub task: &'a Task<'a>,
    pub model: &'a Model,
    /// They are wEF1 by their levels at these rates.
    pub holders: &'a Holders,
    pub rates: &'a [Exact],
    /// Turns shares of `model` into those of the task.
    pub widen: &'a dyn Fn(Vec<Share>) -> Result<Vec<Share>>,
}

impl Stages for Polish<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.model, &[])
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Outcome> {
        let problem =
            Problem::<N> { model: self.model, pinned: &[], objective: Objective::Fairness, precision };
        let rates = memory::collect(self.rates.iter().map(|rate| N::from_exact(precision, rate)))?;
        let agents = self.model.agents();
        // The chores are assigned anew within each type. Exchanges alone would be slow to do that, and large
        // bundles do not need it.
        let is_reassigned =
            agents > self.model.types() && self.model.total_copies() <= FEW_COPIES * agents as u128;
        let mut market = match is_reassigned {
            true => start::open(problem, rates, meter)?,
            false => Plan { holders: self.holders, is_previous: false }.adapt(problem, rates, meter)?,
        };
        if is_reassigned && !settle(&mut market, 0, meter)? {
            return Ok(Err(Failure::OutOfBudget));
        }
        let mut invariant = Invariant::of_fairness(market.priced(), None, meter)?;
        if !tighten(&mut market, &mut invariant, TIGHTENING.of(self.model), 0, meter)? && !is_reassigned {
            return Ok(Err(Failure::NoGain));
        }
        let rates = exact_rates(&market, meter)?;
        let shares = (self.widen)(memory::gather(market.close().shares())?)?;
        let allocation = self.task.restore(shares.iter().copied(), 0, meter)?;
        Ok(self.task.verify(self.task.spread(allocation, meter)?, rates, meter)?.ok_or(Failure::Refused))
    }
}

/// Brings a fair answer back towards the task's previous plan. The task has no pins.
pub struct KeepClose<'a> {
    pub task: &'a Task<'a>,
    pub fair: &'a Holders,
}

impl Stages for KeepClose<'_> {
    fn instance(&self) -> (&Model, &[PinnedCost]) {
        (self.task.reduced(), &[])
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Outcome> {
        let problem = Problem::<N> {
            model: self.task.reduced(),
            pinned: &[],
            objective: Objective::Fairness,
            precision,
        };
        let bundles = overlay(
            problem,
            self.fair,
            self.task.previous().ok_or(Halt::Rejected)?,
            true,
            self.task.move_costs(),
            meter,
        )?;
        let mut market = start::resume(problem, bundles, meter)?.ok_or(Halt::Imprecise)?;
        let mut invariant = Invariant::of_fairness(market.priced(), None, meter)?;
        // Levels that do not prove the answer fair cannot guarantee that it stays so.
        let is_try = matches!(invariant, Invariant::Levels) && market.priced().has_big_earner();
        revert(&mut market, &mut invariant, MENDING.of(problem.model), meter)?;
        fewest_moves(&mut market, meter)?;
        Ok(judged(self.task, market, meter)?.filter(|it| it.properties().feasible_wef1).ok_or(if is_try {
            Failure::NoGain
        } else {
            Failure::Refused
        }))
    }
}
