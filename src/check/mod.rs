//! The judge. It imports nothing from the solvers, and every verdict is exact.
//!
//! An agent's *rate* is what a unit of payment costs it. A chore's *payment* is the least cost ÷ rate over
//! all agents. An allocation is fPO exactly when there are rates at which every holder attains its chores'
//! payments. Pinned copies are left out of that.

mod bound;
pub(crate) mod constraints;
mod coverage;
mod cycle;
mod enviable;
mod envy;
mod explain;
pub(crate) mod goods;
mod justified;
mod limits;
mod loads;
mod moves;
mod rates;
pub(crate) mod rules;
mod support;
#[cfg(test)]
mod tests;

use crate::allocation::Allocation;
use crate::halt::{Halt, Result};
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Exact;
use crate::result::Justified;
use crate::{Certificate, Error, Instance, Options, Report, Share};
use alloc::vec::Vec;
pub(crate) use bound::{load_bound, makespan_bound};
pub(crate) use coverage::admitted;
pub use explain::Explanation;
use limits::NoLimits;
pub(crate) use moves::{move_cost, moved, moved_by_choice};
use rates::Efficiency;

impl Instance {
    /// Judges any allocation, and says why it fails or how it passes.
    ///
    /// The shares may come in any order, and repeated pairs add up. It is an error, rather than a failed
    /// property, if they do not give out exactly each chore's copies, use a forbidden pair,
    /// ignore a pin, or [break a rule](crate::RuleFault::Broken).
    pub fn check(&self, shares: &[Share]) -> crate::Result<Report> {
        self.check_with(shares, &Options::new())
    }

    /// The same with the options' [progress callback](Options::progress), which can cancel it. No other option applies.
    pub fn check_with(&self, shares: &[Share], options: &Options<'_>) -> crate::Result<Report> {
        let meter = &mut Meter::new(&options.step_limit(0));
        match &self.ruled {
            Some(ruled) => ruled.check(self, shares, meter),
            None => check(self.model()?, shares, meter),
        }
    }
}

/// Judges shares from anywhere, without rules.
fn check(model: Model, shares: &[Share], meter: &mut Meter) -> crate::Result<Report> {
    let allocation = admitted(&model, shares, meter)?;
    let mut report = judge_complete(model, allocation, u64::MAX, meter)?;
    justify(&mut report, u64::MAX, meter)?;
    Ok(report)
}

/// Decides justified wEF1 for a report without rules, unless that takes more than so much `work`.
pub(crate) fn justify(report: &mut Report, work: u64, meter: &mut Meter) -> Result<()> {
    if matches!(report.justified, Justified::Undecided) {
        report.justified = justified::decide(report, &NoLimits, work, meter)?;
    }
    Ok(())
}

/// Judges an allocation that comes without rates.
pub(crate) fn judge(model: &Model, allocation: Allocation, meter: &mut Meter) -> Result<Report> {
    judge_unless_stopped(model, allocation, u64::MAX, meter)
}

/// The same for a patient meter. The report leaves fPO open if deciding that takes more than so much work past a stop.
pub(crate) fn judge_unless_stopped(
    model: &Model,
    allocation: Allocation,
    grace: u64,
    meter: &mut Meter,
) -> Result<Report> {
    require_complete(model, &allocation, meter)?;
    judge_complete(model.clone(), allocation, grace, meter)
}

/// Judges an allocation that comes with a rate for each type. `None` if the rates do not prove fPO.
pub(crate) fn verify(
    model: &Model,
    allocation: Allocation,
    rates: Vec<Exact>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    require_complete(model, &allocation, meter)?;
    let unpinned = unpinned(model, &allocation, meter)?;
    let movable = unpinned.as_ref().unwrap_or(&allocation);
    let Some(certificate) = certify(model, movable, rates, meter)? else { return Ok(None) };
    let envy = envy::find(model, &allocation, movable, Some(certificate.rates()), &NoLimits, meter)?;
    Ok(Some(Report::new(model.clone(), allocation, Ok(certificate), envy)))
}

fn require_complete(model: &Model, allocation: &Allocation, meter: &mut Meter) -> Result<()> {
    let outcome = coverage::require_complete(model, allocation.shares(), meter);
    outcome.and_then(|()| coverage::require_pins(model, allocation)).map_err(|error| match error {
        Error::OutOfMemory => Halt::OutOfMemory,
        Error::Cancelled => Halt::Cancelled,
        _ => Halt::Malformed,
    })
}

/// The copies that could move, unless that is all of them.
fn unpinned(model: &Model, allocation: &Allocation, meter: &mut Meter) -> Result<Option<Allocation>> {
    model.pins.as_ref().map(|pins| allocation.without(pins, meter)).transpose()
}

fn certify(
    model: &Model,
    allocation: &Allocation,
    rates: Vec<Exact>,
    meter: &mut Meter,
) -> Result<Option<Certificate>> {
    let holders = support::holders_if_supported(&model.costs, allocation, &rates, meter)?;
    Ok(holders.map(|holders| Certificate::new(model.clone(), rates, Some(holders))))
}

fn judge_complete(model: Model, allocation: Allocation, grace: u64, meter: &mut Meter) -> Result<Report> {
    let unpinned = unpinned(&model, &allocation, meter)?;
    let movable = unpinned.as_ref().unwrap_or(&allocation);
    let efficiency =
        meter.unless_stopped(grace, |meter| match rates::find(&model.costs, movable, meter)? {
            Efficiency::Rates(rates) => {
                Ok(Ok(certify(&model, movable, rates, meter)?.ok_or(Halt::Rejected)?))
            }
            Efficiency::Improvement(handovers) => Ok(Err(handovers)),
        })?;
    let efficiency = efficiency.unwrap_or(Err(Vec::new()));
    let envy = envy::find(
        &model,
        &allocation,
        movable,
        efficiency.as_ref().ok().map(Certificate::rates),
        &NoLimits,
        meter,
    )?;
    Ok(Report::new(model, allocation, efficiency, envy))
}
