//! The judge under rules.
//!
//! The allocations that keep the rules are the flows through a [`Network`]. So one is fPO among them exactly when, at
//! some positive rates, no flow has a lower sum of cost ÷ rate.
//!
//! In other words, at some *factors* (1 ÷ rate) the [`residual`] network has no *gain*, which is a cycle of negative cost.
//! `docs/glossary.md` defines the terms.

mod breaches;
mod cone;
mod conflict;
mod factors;
mod gains;
mod labels;
mod lbfgs;
mod merging;
mod penalty;
mod residual;
mod room;
mod rough;

pub(crate) use breaches::breaches;
pub(crate) use conflict::{Cut, pins_in_conflict, recount};
pub(crate) use factors::{Refutation, Verdict};
pub(crate) use residual::{Exchange, Step};

use super::{bound, coverage, envy, justified, unpinned};
use crate::allocation::Allocation;
use crate::halt::{Halt, Result};
use crate::instance::{Model, Network, Rules};
use crate::meter::{Budget, Meter};
use crate::number::Exact;
use crate::result::Justified;
use crate::util::memory;
use crate::{Certificate, Handover, Report, RuleFault, Share};
use alloc::vec::Vec;
use gains::Gains;
use residual::Residual;
pub(super) use room::Room;

/// Judges shares from anywhere.
pub(crate) fn check(
    model: Model,
    rules: &Rules,
    shares: &[Share],
    meter: &mut Meter,
) -> crate::Result<Report> {
    let Some(network) = &Network::if_binding(&model, rules)? else {
        return super::check(model, shares, meter);
    };
    let allocation = coverage::admitted(&network.model, shares, meter)?;
    match breaches(&network.model, &network.rules, &allocation)? {
        broken if broken.is_empty() => Ok(decide(network, allocation, meter)?),
        broken => Err(RuleFault::Broken(broken).into()),
    }
}

/// The full report on an allocation that keeps the rules.
pub(crate) fn decide(network: &Network, allocation: Allocation, meter: &mut Meter) -> Result<Report> {
    // Without rules the question is one of shortest paths. In a sparse table that is so much quicker that it is worth a try.
    if network.model.costs.is_sparse() {
        let plain = super::judge(&network.typed, allocation.copy(meter)?, meter)?;
        if let Some(factors) = plain.certificate().map(Certificate::factors).transpose()? {
            require_kept(network, &allocation, meter)?;
            return report_on(network, allocation, Ok(rates_of(&factors)?), u64::MAX, meter);
        }
    }
    Ok(judge(network, allocation, None, None, meter)?.0)
}

/// The report under the rules on an allocation that keeps them, from one without rules in which it is fPO or that is
/// left open. Justified wEF1 may be left open after so much `work`.
pub(crate) fn under_rules(
    network: &Network,
    mut report: Report,
    work: u64,
    meter: &mut Meter,
) -> Result<Report> {
    if !breaches(&network.model, &network.rules, &report.allocation)?.is_empty() {
        return Err(Halt::Malformed);
    }
    if report.is_plainly_fair() {
        return Ok(report);
    }
    let (model, allocation) = (&report.model, &report.allocation);
    let room = Room::new(model, &network.rules, allocation, meter)?;
    if !report.properties().feasible_wef1 {
        let (unpinned, rates) =
            (unpinned(model, allocation, meter)?, report.certificate().map(Certificate::rates));
        report.envy =
            envy::find(model, allocation, unpinned.as_ref().unwrap_or(allocation), rates, &room, meter)?;
    }
    // The length of chains depends on fPO.
    if report.properties().fpo {
        report.justified = justified::decide(&report, &room, work, meter)?;
    }
    Ok(report)
}

/// The report on a solver's allocation, and what refutes fPO if anything does. `guess` has factors near which to look.
/// With so much `work` for each question, the report may leave fPO and justified wEF1 open.
pub(crate) fn judge(
    network: &Network,
    allocation: Allocation,
    guess: Option<&[Exact]>,
    work: Option<u64>,
    meter: &mut Meter,
) -> Result<(Report, Option<Refutation>)> {
    require_kept(network, &allocation, meter)?;
    let (model, budget) = (&network.typed, work.map(|work| meter.budget(work)));
    if budget.is_none()
        && let Some(rates) = merging::rates(network, &allocation, guess, meter)?
    {
        return Ok((report_on(network, allocation, Ok(rates), u64::MAX, meter)?, None));
    }
    let unpinned = unpinned(model, &allocation, meter)?;
    let movable = unpinned.as_ref().unwrap_or(&allocation);
    let (efficiency, refutation) = match find_factors(network, &allocation, movable, guess, budget, meter)? {
        Verdict::Factors(factors) => (Ok(rates_of(&factors)?), None),
        Verdict::Refuted(refutation) => (Err(refutation.handovers(model)?), Some(refutation)),
        Verdict::Open(_) => (Err(Vec::new()), None),
    };
    drop(unpinned);
    Ok((report_on(network, allocation, efficiency, work.unwrap_or(u64::MAX), meter)?, refutation))
}

/// With a rate for each agent that proves fPO, or transfers that refute it, or none if it is open.
fn report_on(
    network: &Network,
    allocation: Allocation,
    efficiency: core::result::Result<Vec<Exact>, Vec<Handover>>,
    work: u64,
    meter: &mut Meter,
) -> Result<Report> {
    // The length of chains depends on fPO.
    let (model, is_open) = (&network.typed, efficiency.as_ref().is_err_and(Vec::is_empty));
    let efficiency = efficiency.map(|rates| Certificate::new(network.model.clone(), rates, None));
    let mut report = Report::new(model.clone(), allocation, efficiency, None);
    let (allocation, unpinned) = (&report.allocation, unpinned(model, &report.allocation, meter)?);
    let room = Room::new(model, &network.rules, allocation, meter)?;
    report.envy = envy::find(model, allocation, unpinned.as_ref().unwrap_or(allocation), None, &room, meter)?;
    report.justified = match is_open && !report.is_plainly_fair() {
        true => Justified::Undecided,
        false => justified::decide(&report, &room, work, meter)?,
    };
    // Rates under rules are by agent.
    report.model = network.model.clone();
    Ok(report)
}

/// Factors at which no exchange of the `movable` copies is a gain. What is `held` need not be complete, nor keep the rules.
pub(crate) fn find_factors(
    network: &Network,
    held: &Allocation,
    movable: &Allocation,
    guess: Option<&[Exact]>,
    budget: Option<Budget>,
    meter: &mut Meter,
) -> Result<Verdict> {
    factors::find(&Residual::new(network, held, movable, meter)?, guess, budget, meter)
}

/// A gain at these factors, if there is one.
pub(super) fn find_gain(
    network: &Network,
    allocation: &Allocation,
    factors: &[Exact],
    meter: &mut Meter,
) -> Result<Option<Exchange>> {
    require_kept(network, allocation, meter)?;
    let unpinned = unpinned(&network.model, allocation, meter)?;
    let residual = Residual::new(network, allocation, unpinned.as_ref().unwrap_or(allocation), meter)?;
    Gains::new(&residual)?.find(factors, meter)
}

/// The bound of the makespan solver and its rates, from an allocation that has no gain at these factors.
pub(crate) fn makespan_bound(
    network: &Network,
    cheapest: &Allocation,
    factors: &[Exact],
    meter: &mut Meter,
) -> Result<(Exact, Vec<Exact>)> {
    let rates = rates_of(factors)?;
    if find_gain(network, cheapest, factors, meter)?.is_some() {
        return Err(Halt::Rejected);
    }
    Ok((bound::from_cheapest(&network.model, cheapest, &rates, meter)?, rates))
}

pub(super) fn rates_of(factors: &[Exact]) -> Result<Vec<Exact>> {
    if factors.iter().any(Exact::is_zero) {
        return Err(Halt::Rejected);
    }
    memory::collect(factors.iter().map(|factor| &Exact::ONE / factor))
}

/// Whether an allocation is complete, and keeps the pins, the forbidden pairs and the rules.
pub(crate) fn is_lawful(network: &Network, allocation: &Allocation, meter: &mut Meter) -> Result<bool> {
    match super::require_complete(&network.model, allocation, meter) {
        Err(Halt::Malformed) => Ok(false),
        outcome => {
            outcome.and_then(|()| Ok(breaches(&network.model, &network.rules, allocation)?.is_empty()))
        }
    }
}

fn require_kept(network: &Network, allocation: &Allocation, meter: &mut Meter) -> Result<()> {
    if is_lawful(network, allocation, meter)? { Ok(()) } else { Err(Halt::Malformed) }
}
