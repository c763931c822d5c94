//! The least largest load, among all allocations.
//!
//! On rows that are nearly multiples of each other, fPO lets the noise in the costs decide who gets what, and the market's
//! plan ends late. But its rates are still good: they give the bound, and say which pairs are worth trying. So the market
//! only *outlines* a plan, and the [search for exchanges](super::exchange) improves on the best of three starts.
//!
//! All that is a guess in doubles, on a [`Sheet`]. The judge works out the bound from the rates, and whatever is promised
//! about a previous plan is decided exactly. A stop ends each stage early, and the next ones start from what there is.

mod deal;
mod draft;
mod fresh;
mod repair;
mod replan;
mod sheet;

use super::admit_copies;
use super::previous::held_at_a_cost;
use super::task::Task;
use crate::halt::Halt;
use crate::instance::Model;
use crate::meter::Meter;
use crate::solve::tuning::GROWTH;
use crate::{Number, Options, Report, Result, Solution, Solver, check};
use fresh::{Outline, Proof};
use sheet::Sheet;

/// The meter is patient, and the previous plan's indices are in range.
pub(super) fn solve(model: Model, meter: &mut Meter) -> Result<Solution> {
    let Options { previous, effort, max_moves, .. } = meter.options;
    let fresh = Task::plan(model.clone(), &[], &[], meter)?;
    admit_copies(fresh.reduced(), meter)?;
    let outlined = Sheet::new(&fresh, meter)?;
    if previous.is_empty() {
        let (outline, proof) = Outline::new(&outlined, meter)?;
        let allocation = outline.finish(&proof, effort, meter)?.allocation;
        return Ok(solution(check::judge(&model, allocation, meter)?, proof, 0, meter));
    }

    let task = Task::plan(model.clone(), previous, &held_at_a_cost(previous, &model)?, meter)?;
    let sheet = Sheet::new(&task, meter)?;
    let attempt = |effort: f64, meter: &mut Meter| {
        let (outline, proof) = Outline::new(&outlined, meter)?;
        Ok::<_, Halt>((replan::solve(&sheet, outline, &proof, effort, meter)?, proof))
    };
    // A stop must not find the first of the searches still running. So all run at an effort of 1, and then at ever more.
    let mut tried = effort.min(1.0);
    let (mut answer, proof) = attempt(tried, meter)?;
    while tried < effort && !answer.is_final && meter.stop().is_none() {
        tried = effort.min(tried * GROWTH as f64);
        let (next, _) = attempt(tried, meter)?;
        if meter.stop().is_none() {
            answer = next;
        }
    }
    let (report, previous) = (check::judge(&model, answer.allocation, meter)?, task.tidy_previous());
    if max_moves < u64::MAX && check::moved_by_choice(previous, &report, meter)? > max_moves.into() {
        return Err(Halt::Rejected.into());
    }
    let moved = check::moved(previous, &report, meter)?;
    Ok(solution(report, proof, moved, meter))
}

fn solution(report: Report, proof: Proof, moved: u64, meter: &Meter) -> Solution {
    let mut solution = Solution::new(report, Solver::Makespan, meter.statistics);
    (solution.load_bound, solution.bound_rates) = (Some(Number(proof.bound)), Some(proof.rates));
    (solution.moved, solution.stop) = (moved, meter.stop());
    solution
}
