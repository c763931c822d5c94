//! The solvers under constraints and cover.
//!
//! Quotas, caps and groups decide exactly how many copies can be assigned, and their solvers go first. If that answer keeps the constraints too, it stands with
//! all its claims. Otherwise simulated annealing seeks an allocation, and a relaxation proves how good that is.
//!
//! | part | what it does |
//! | --- | --- |
//! | [`feasibility`] | the copies to assign without the constraints, or a proof that the rules cannot hold |
//! | [`driver`] | what each of the two solvers does in turn |
//! | [`costs`], [`graph`] | the table and the constraints, laid out for the search |
//! | [`state`], [`envy`], [`weights`] | an allocation that may break constraints, and its penalised objective |
//! | [`moves`], [`search`], [`incumbent`], [`exhaustive`] | the annealing, and a full search for tiny tables |
//! | [`candidates`], [`descent`] | among many agents: whom a chore suits; and for the makespan, chains that keep the constraints |
//! | [`rounds`], [`level`] | the effort, a previous plan, and the loads below the largest |
//! | [`duals`] | what the judge needs for the efficiency gap and the makespan's bound |

mod candidates;
mod costs;
mod descent;
mod driver;
mod duals;
mod envy;
mod exhaustive;
mod feasibility;
mod graph;
mod incumbent;
mod level;
mod moves;
mod rounds;
mod search;
mod state;
mod weights;

use super::rules;
use crate::allocation::Allocation;
use crate::halt::{self, Halt};
use crate::instance::{Constrained, Model};
use crate::meter::Meter;
use crate::{Conflict, Error, Options, Report, Result, RuleFault, Share, Solution, check};
use driver::Driver;
use feasibility::copies_to_assign;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Objective {
    Fair,
    Makespan,
}

pub(crate) fn conflict(problem: &Constrained) -> Result<Option<Conflict>> {
    Ok(copies_to_assign(problem, &[], &mut Meter::idle())?.err())
}

pub(crate) fn solve(problem: &Constrained, objective: Objective, options: &Options) -> Result<Solution> {
    let is_patient = objective == Objective::Makespan || !problem.constraints.is_empty();
    let meter = &mut if is_patient { Meter::patient(options) } else { Meter::new(options) };
    if objective == Objective::Makespan {
        problem.model.admit_move_costs(options.move_costs)?;
    }
    let previous = Allocation::new(problem.model.agents(), options.previous.iter().copied(), meter)?;
    let mut solution = solve_near(problem, objective, previous.shares(), meter)?;
    // A second search can end a little of the envy that the first has left. That is no reason to upset a plan that is the fresh answer.
    let is_upset = !previous.shares().is_empty() && solution.shares() != previous.shares();
    if is_upset
        && is_patient
        && objective == Objective::Fair
        && options.effort.is_finite()
        && meter.stop().is_none()
    {
        meter.options.previous = &[];
        match fresh_if_legal(problem, previous.shares(), meter) {
            Ok(Some(fresh)) if fresh.shares() == previous.shares() => solution = fresh,
            Err(Error::OutOfMemory) => return Err(Error::OutOfMemory),
            _ => (solution.statistics, solution.stop) = (meter.statistics, meter.stop()),
        }
    }
    Ok(solution)
}

/// The fresh fair answer, if a plan keeps the rules and so could be that.
fn fresh_if_legal(problem: &Constrained, plan: &[Share], meter: &mut Meter) -> Result<Option<Solution>> {
    let plan = check::constraints::admitted(problem, plan, meter)?;
    let is_legal = check::constraints::breaches(problem, &plan, meter)?.is_empty();
    is_legal.then(|| solve_near(problem, Objective::Fair, &[], meter)).transpose()
}

/// The previous plan is tidy.
fn solve_near(
    problem: &Constrained,
    objective: Objective,
    previous: &[Share],
    meter: &mut Meter,
) -> Result<Solution> {
    let copies = copies_to_assign(problem, previous, meter)?.map_err(RuleFault::Infeasible)?;
    let model = Model { copies, ..problem.model.clone() };
    let mut solution = if problem.constraints.is_empty() {
        let solve = if objective == Objective::Fair { rules::fair } else { rules::makespan };
        let solution = solve(model, &problem.rules, meter)?;
        check::constraints::admitted(problem, solution.shares(), meter).map_err(|_| Halt::Malformed)?;
        solution
    } else {
        let driver = Driver::new(problem, model, objective, previous, meter)?;
        if objective == Objective::Fair { driver.fair(meter) } else { driver.makespan(meter) }?
    };
    solution.report.wanted = Some(problem.wanted.clone());
    Ok(solution)
}

/// Gives a report of the judge its efficiency gap.
pub(crate) fn narrow_gap(problem: &Constrained, report: &mut Report, meter: &mut Meter) -> halt::Result<()> {
    if !problem.constraints.is_empty() && !report.properties().fpo {
        let driver = Driver::new(problem, report.model.clone(), Objective::Fair, &[], meter)?;
        let duals = driver.relaxation(&report.allocation, None, 1.0, meter)?.duals;
        report.gap = check::constraints::efficiency_gap(problem, report, &duals, meter)?;
    }
    Ok(())
}
