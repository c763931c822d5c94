//! `solve`: the market, with the paper's algorithms in front of it or behind it where they apply.
//!
//! With forbidden pairs, pins or a history, an answer should also have no justified envy. The search for that is a heuristic, and one that
//! fails must not make the solver change its own answer when that is given back. So an answer counts at a *leniency*, a factor
//! of envy that is tolerated, only once it has come back unchanged as a previous plan, or is so clear of envy that it must; and
//! unless that leniency is the least, only if all the stricter ones have failed on that very answer.

use super::fair_sparse::Rescaled;
use super::market::{Fair, KeepClose};
use super::paper::{bivalued, three_types};
use super::polish;
use super::precision;
use crate::allocation::Allocation;
use crate::halt::Halt;
use crate::instance::{Model, two_chore_types};
use crate::limits::Limit;
use crate::meter::Meter;
use crate::number::IS_FIRMWARE;
use crate::solve::presolve::task::Task;
use crate::solve::tuning::fair::{CONFIRMATIONS, LENIENCIES};
use crate::{Error, Report, Result, Share, Solution, Solver, check};
use alloc::vec::Vec;

pub(super) fn solve(model: Model, previous: &[Share], meter: &mut Meter) -> Result<Solution> {
    let task = Task::plan(model, previous, &[], meter)?;
    if !IS_FIRMWARE && let Some(rescaled) = Rescaled::new(&task, meter)? {
        let mut answer = evened(&task, &rescaled, previous, meter)?;
        if answer.is_none() {
            // The market's answer must stand when it is given back.
            let by_levels = fixed_point(&task, meter)?.report;
            answer = evened(&task, &rescaled, by_levels.allocation.shares(), meter)?.or(Some(by_levels));
        }
        let solution = Solution::new(answer.ok_or(Halt::Rejected)?, Solver::MarketSearch, meter.statistics);
        return Ok(task.concluded(solution, meter)?);
    }
    let is_restricted = !task.pinned().is_empty() || task.original().costs.table.values.has_infinite();
    let mut solution = match is_restricted && task.reduced().chores() > 0 {
        true => fixed_point(&task, meter)?,
        false => by_properties(&task, meter)?,
    };
    if is_restricted
        && solution.shares() != task.tidy_previous()
        && let Some(report) = previous_if_good(&task, meter)?
    {
        solution.report = report;
    }
    solution.statistics = meter.statistics;
    Ok(task.concluded(solution, meter)?)
}

/// A feasibly wEF1 answer near [even loads](super::fair_sparse) that comes back unchanged, if one follows from a plan.
fn evened(task: &Task, rescaled: &Rescaled, plan: &[Share], meter: &mut Meter) -> Result<Option<Report>> {
    task.admit_copies(meter)?;
    let mut answer: Option<Report> = None;
    for _ in 0..=CONFIRMATIONS {
        let plan = answer.as_ref().map_or(plan, |it| it.allocation.shares());
        let Some(even) = rescaled.solve(task.original(), plan, meter)? else { break };
        if task.is_fair_enough(&even) {
            return Ok(Some(even));
        }
        let mended = by_properties(
            &Task::plan(task.original().clone(), even.allocation.shares(), &[], meter)?,
            meter,
        )?;
        if mended.shares() == plan {
            return Ok(Some(mended.report));
        }
        answer = Some(mended.report);
    }
    Ok(None)
}

/// The report on the previous plan, if that is fPO and has no justified envy thanks to the chores that the market does
/// not see: they too give ratios at which forbidden chores count.
fn previous_if_good(task: &Task, meter: &mut Meter) -> Result<Option<Report>> {
    let model = task.original();
    if task.previous().is_none() || task.reduced().chores() == model.chores() {
        return Ok(None);
    }
    let plan = Allocation::new(model.agents(), task.tidy_previous().iter().copied(), meter)?;
    let mut report = match check::judge(model, plan, meter) {
        Err(Halt::Malformed) => return Ok(None),
        outcome => outcome?,
    };
    if !report.properties().fpo || !task.is_fair_enough(&report) {
        return Ok(None);
    }
    task.justify(&mut report, meter)?;
    Ok(Some(report).filter(|it| it.properties().justified_wef1))
}

/// Out of line, like [`fallback`], so that other solves need no stack for it.
#[inline(never)]
fn fixed_point(task: &Task, meter: &mut Meter) -> Result<Solution> {
    task.admit_copies(meter)?;
    let is_fresh = task.previous().is_none();
    let is_for_paper =
        is_fresh && task.pinned().is_empty() && two_chore_types(&task.reduced().costs, meter)?.is_some();
    if !is_for_paper && let Some(answer) = confirmed(task, None, LENIENCIES[0], meter)? {
        return Ok(answer);
    }
    let mut answer = is_fresh.then(|| by_properties(task, meter)).transpose()?;
    let mut strictest = LENIENCIES.len();
    loop {
        let (plan, mut found) = (answer.as_ref().map(Solution::shares), None);
        for (place, &leniency) in LENIENCIES[..strictest].iter().enumerate() {
            if found.is_none() && (place > 0 || plan.is_some()) {
                found = confirmed(task, plan, leniency, meter)?.map(|solution| (place, solution));
            }
        }
        let (place, next) = match (found, answer.take()) {
            (None, Some(answer)) => return Ok(answer),
            (Some((_, next)), Some(answer)) if next.shares() == answer.shares() => return Ok(answer),
            (None, None) => (strictest, by_properties(task, meter)?),
            (Some(found), _) => found,
        };
        if next.shares() == task.tidy_previous() {
            return Ok(next);
        }
        (strictest, answer) = (place, Some(next));
    }
}

/// An answer without justified envy, at a leniency, that comes back unchanged, if one follows from a plan or else
/// from the task as it is.
fn confirmed(
    task: &Task,
    plan: Option<&[Share]>,
    leniency: f64,
    meter: &mut Meter,
) -> Result<Option<Solution>> {
    let mut answer: Option<Solution> = None;
    for _ in 0..=CONFIRMATIONS {
        let plan = answer.as_ref().map(Solution::shares).or(plan);
        let again = plan.map(|plan| Task::plan(task.original().clone(), plan, &[], meter)).transpose()?;
        let fair = Fair::new(again.as_ref().unwrap_or(task), 0, Some(leniency));
        let Ok(report) = precision::run(&fair, meter)? else { break };
        let solution = Solution::new(report, Solver::MarketSearch, meter.statistics);
        if fair.is_clear() || solution.shares() == fair.task.tidy_previous() {
            return Ok(Some(solution));
        }
        drop(again);
        answer = Some(solution);
    }
    Ok(None)
}

/// Any fPO answer that is [fair enough](Task::is_fair_enough). A previous plan that is one stays.
fn by_properties(task: &Task, meter: &mut Meter) -> Result<Solution> {
    let (model, max_restarts) = (task.reduced(), meter.options.max_restarts);
    let (two_types, has_pins) = (two_chore_types(&model.costs, meter)?, !task.pinned().is_empty());
    match &two_types {
        Some(types) if model.chores() == 0 || !(has_pins || task.previous().is_some()) => {
            return Ok(polish::solve(task, types, meter)?);
        }
        Some(_) => {}
        None => Limit::TotalCopies.admit(model.total_copies())?,
    }
    let mut are_all_refused = true;
    for restart in 0..=max_restarts {
        match precision::run(&Fair::new(task, restart, None), meter)? {
            Ok(report) => return Ok(Solution::new(report, Solver::MarketSearch, meter.statistics)),
            Err(failure) => are_all_refused &= failure == precision::Failure::Refused,
        }
        if !has_pins && let Some(solution) = fallback(task, two_types.as_ref(), meter)? {
            return Ok(solution);
        }
        meter.statistics.restarts += u64::from(restart < max_restarts);
    }
    Err(if are_all_refused {
        Halt::Rejected.into()
    } else {
        Error::Unsolved { restarts: max_restarts.into() }
    })
}

/// The algorithm for two chore types, for three agent types or for bivalued chores, if one applies.
#[inline(never)]
fn fallback(task: &Task, two_types: Option<&[Vec<u32>; 2]>, meter: &mut Meter) -> Result<Option<Solution>> {
    let model = task.reduced();
    let mut solution = match two_types {
        Some(types) => polish::solve(task, types, meter),
        None if model.costs.forbidden_pair().is_some() => return Ok(None),
        None if model.types() <= three_types::GROUPS => three_types::rescue(task, meter),
        None => match bivalued::scales(&model.costs, meter)? {
            Ok(scales) => bivalued::solve(task, &scales, meter),
            Err(_) => return Ok(None),
        },
    }?;
    meter.statistics.restarts += 1;
    if task.previous().is_some() {
        let fair = &task.holders_of(solution.shares(), meter)?;
        solution.report = precision::run(&KeepClose { task, fair }, meter)?.unwrap_or(solution.report);
    }
    Ok(Some(solution))
}
