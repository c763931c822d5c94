//! `solve_even_loads`: the market, with loads for its priorities.

use super::market;
use super::precision;
use super::presolve::task::{Task, solution};
use crate::instance::Model;
use crate::meter::Meter;
use crate::{Number, Report, Result, Solution, Solver, check};
use core::cell::Cell;

pub(super) fn solve(model: Model, meter: &mut Meter) -> Result<Solution> {
    let task = Task::plan(model, meter.options.previous, &[], meter)?;
    task.admit_copies(meter)?;
    let report = match task.reduced().chores() {
        0 => task.judge_without_chores(meter)?,
        _ => Runs { needs_bound: true, reference: None.into() }.fixed_point(&task, meter)?,
    };
    let mut solution = solution(report, Solver::EvenLoads, meter)?;
    solution.load_bound = Some(Number(check::load_bound(&solution.report, meter)?));
    Ok(task.concluded(solution, meter)?)
}

/// What the runs on one instance share, whatever their previous plans. See [`market::EvenLoads`].
pub(super) struct Runs {
    pub needs_bound: bool,
    pub reference: Cell<Option<market::Reference>>,
}

impl Runs {
    /// Which idle agents a transfer can employ depends on the rates that fit the plan. So an answer is given back until
    /// that employs no more of them, and then comes back unchanged.
    pub fn fixed_point(&self, task: &Task, meter: &mut Meter) -> Result<Option<Report>> {
        let (mut answer, mut idle) = self.once(task, meter)?;
        while let Some(report) =
            answer.as_ref().filter(|it| idle > 0 && it.allocation.shares() != task.tidy_previous())
        {
            let again = Task::plan(task.original().clone(), report.allocation.shares(), &[], meter)?;
            let (next, still_idle) = self.once(&again, meter)?;
            let Some(next) = next.filter(|_| still_idle < idle) else { break };
            drop(again);
            (answer, idle) = (Some(next), still_idle);
        }
        Ok(answer)
    }

    /// The first start that the judge accepts, and its [`market::EvenLoads::employable`].
    fn once(&self, task: &Task, meter: &mut Meter) -> Result<(Option<Report>, usize)> {
        let model = &task.by_speed(meter)?;
        for restart in 0..=meter.options.max_restarts {
            meter.statistics.restarts += u64::from(restart > 0);
            let reference = if restart == 0 { &self.reference } else { &None.into() };
            let stages = market::EvenLoads {
                task,
                model,
                restart,
                needs_bound: self.needs_bound,
                reference,
                fresh: None.into(),
                employable: 0.into(),
            };
            if let Ok(report) = precision::run(&stages, meter)? {
                return Ok((Some(report), stages.employable.get()));
            }
        }
        Ok((None, 0))
    }
}
