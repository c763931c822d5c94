//! The judge under constraints and cover. Every claim concerns the copies that were assigned.
//!
//! fPO is claimed if it holds even without the constraints, and denied if whole copies can change hands to somebody's gain. Otherwise it is
//! undecided, and the [efficiency gap](relaxation) says how far off it can be.

mod counts;
mod relaxation;
mod sums;

pub(crate) use counts::conflict;
pub(crate) use relaxation::{Cap, Duals, Multiplier, efficiency_gap, makespan_bound};

use super::rules::{self, Verdict};
use super::{coverage, envy, justified, unpinned};
use crate::allocation::Allocation;
use crate::halt::{Halt, Result};
use crate::instance::{Constrained, Copies, Model, Network, require_in_range};
use crate::meter::Meter;
use crate::number::Exact;
use crate::util::memory;
use crate::{Breach, Certificate, Error, Handover, Report, RuleFault, Share};
use alloc::vec::Vec;
pub(super) use sums::Sums;

/// The work for a proof of fPO, and for one against it.
const ON_EFFICIENCY: u64 = 1 << 24;

/// The shares as an allocation, if they are within the cover and keep the pins and the forbidden pairs.
pub(crate) fn admitted(
    problem: &Constrained,
    shares: &[Share],
    meter: &mut Meter,
) -> crate::Result<Allocation> {
    let most = &problem.model;
    require_in_range(shares, most.agents(), most.chores())?;
    let assigned = problem.as_assigned(shares)?.copies;
    let within = (0..most.chores()).map(|it| assigned.of(it).clamp(problem.least.of(it), most.copies.of(it)));
    coverage::admitted(
        &Model { copies: Copies::new(memory::collect(within)?), ..most.clone() },
        shares,
        meter,
    )
}

/// By agent. The allocation gives out no more than the most copies.
pub(crate) fn breaches(
    problem: &Constrained,
    allocation: &Allocation,
    meter: &mut Meter,
) -> Result<Vec<Breach>> {
    let (sums, mut all) = (Sums::new(problem, allocation, meter)?, Vec::new());
    let mut of_rules = rules::breaches(&problem.model, &problem.rules, allocation)?.into_iter().peekable();
    for agent in 0..problem.model.agents() {
        let own = core::iter::from_fn(|| of_rules.next_if(|it| it.agent as usize == agent));
        own.chain(sums.breaches(agent)).try_for_each(|breach| memory::push(&mut all, breach))?;
    }
    Ok(all)
}

/// Judges shares from anywhere.
pub(crate) fn check(problem: &Constrained, shares: &[Share], meter: &mut Meter) -> crate::Result<Report> {
    let allocation = admitted(problem, shares, meter)?;
    let broken = breaches(problem, &allocation, meter)?;
    if !broken.is_empty() {
        return Err(RuleFault::Broken(broken).into());
    }
    let mut report = match problem.constraints.is_empty() {
        true => rules::check(problem.as_assigned(shares)?, &problem.rules, shares, meter)?,
        false => report_on(problem, allocation, None, u64::MAX, meter)?,
    };
    report.wanted = Some(problem.wanted.clone());
    Ok(report)
}

/// The report on a solver's allocation. `guess` has factors that may prove it fPO. Justified wEF1 may be left open after so much `work`.
pub(crate) fn judge(
    problem: &Constrained,
    shares: &[Share],
    guess: Option<&[Exact]>,
    work: u64,
    meter: &mut Meter,
) -> Result<Report> {
    let allocation = admitted(problem, shares, meter).map_err(|error| match error {
        Error::OutOfMemory => Halt::OutOfMemory,
        Error::Cancelled => Halt::Cancelled,
        _ => Halt::Malformed,
    })?;
    if !breaches(problem, &allocation, meter)?.is_empty() {
        return Err(Halt::Malformed);
    }
    let mut report = report_on(problem, allocation, guess, work, meter)?;
    report.wanted = Some(problem.wanted.clone());
    Ok(report)
}

/// An envious and an envied agent, if so much work finds justified envy in an allocation that keeps the rules and is not known to be fPO.
pub(crate) fn justified_envy(
    problem: &Constrained,
    allocation: &Allocation,
    work: u64,
    meter: &mut Meter,
) -> Result<Option<[usize; 2]>> {
    let (model, sums) = (problem.as_assigned(allocation.shares())?, Sums::new(problem, allocation, meter)?);
    let report = fairness(&model, allocation.copy(meter)?, Err(Vec::new()), &sums, work, meter)?;
    Ok(report.justified_envy().map(|it| [it.envy.agent as usize, it.envy.envied as usize]))
}

fn fairness(
    model: &Model,
    allocation: Allocation,
    efficiency: core::result::Result<Certificate, Vec<Handover>>,
    sums: &Sums,
    work: u64,
    meter: &mut Meter,
) -> Result<Report> {
    let unpinned = unpinned(model, &allocation, meter)?;
    let envy = envy::find(model, &allocation, unpinned.as_ref().unwrap_or(&allocation), None, sums, meter)?;
    let mut report = Report::new(model.clone(), allocation, efficiency, envy);
    report.justified = justified::decide(&report, sums, work, meter)?;
    Ok(report)
}

fn report_on(
    problem: &Constrained,
    allocation: Allocation,
    guess: Option<&[Exact]>,
    work: u64,
    meter: &mut Meter,
) -> Result<Report> {
    let network = Network::within_limits(&problem.as_assigned(allocation.shares())?, &problem.rules)?;
    let (model, held) = (&network.typed, allocation.copy(meter)?);
    let (sums, unpinned) = (Sums::new(problem, &held, meter)?, unpinned(model, &held, meter)?);
    let movable = unpinned.as_ref().unwrap_or(&held);
    let verdict = meter.unless_stopped(0, |meter| {
        rules::find_factors(&network, &held, movable, guess, Some(meter.budget(ON_EFFICIENCY)), meter)
    })?;
    let efficiency = match verdict {
        Some(Verdict::Factors(factors)) => {
            Ok(Certificate::new(network.model.clone(), rules::rates_of(&factors)?, None))
        }
        _ if work == u64::MAX => Err(sums.improvement(ON_EFFICIENCY, meter)?),
        _ => Err(Vec::new()),
    };
    let mut report = fairness(model, allocation, efficiency, &sums, work, meter)?;
    // Rates are by agent.
    report.model = network.model.clone();
    Ok(report)
}
