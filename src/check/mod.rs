//! The judge. It imports nothing from the solvers, and every verdict is exact.
//!
//! An agent's *rate* is what a unit of payment costs it. A chore's *payment* is the least cost ÷ rate over
//! all agents. An allocation is fPO exactly when there are rates at which every holder attains its chores'
//! payments.

mod coverage;
mod cycle;
mod envy;
mod rates;
mod support;
#[cfg(test)]
mod tests;

use crate::allocation::Allocation;
use crate::instance::Model;
use crate::meter::Meter;
use crate::number::Exact;
use crate::{Certificate, Error, Instance, Report, Result, Share};
use alloc::vec::Vec;
pub(crate) use envy::Finding;
use rates::Efficiency;

impl Instance {
    /// Judges any allocation, and says why it fails or how it passes.
    ///
    /// The shares may come in any order, and repeated pairs add up. It is an error, rather than a failed
    /// property, if they do not give out exactly each chore's copies, or use a forbidden pair.
    pub fn check(&self, shares: &[Share]) -> Result<Report> {
        let (model, mut meter) = (self.model()?, Meter::idle());
        coverage::require_complete(&model, shares)?;
        let allocation = Allocation::new(model.agents(), shares.iter().copied(), &mut meter)?;
        judge_complete(model, allocation, &mut meter)
    }
}

/// Judges an allocation that comes without rates.
pub(crate) fn judge(model: &Model, allocation: Allocation, meter: &mut Meter) -> Result<Report> {
    require_complete(model, &allocation)?;
    judge_complete(model.clone(), allocation, meter)
}

/// Judges an allocation that comes with a rate for each type. `None` if the rates do not prove fPO.
pub(crate) fn verify(
    model: &Model,
    allocation: Allocation,
    rates: Vec<Exact>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    require_complete(model, &allocation)?;
    let Some(certificate) = certify(model, &allocation, rates, meter)? else { return Ok(None) };
    let envy = envy::find(model, &allocation, Some(certificate.rates()), meter)?;
    Ok(Some(Report::new(model.clone(), allocation, Ok(certificate), envy)))
}

fn require_complete(model: &Model, allocation: &Allocation) -> Result<()> {
    coverage::require_complete(model, allocation.shares()).map_err(|error| match error {
        Error::OutOfMemory => error,
        _ => Error::Internal("a solver lost a chore, repeated one or used a forbidden pair"),
    })
}

fn certify(
    model: &Model,
    allocation: &Allocation,
    rates: Vec<Exact>,
    meter: &mut Meter,
) -> Result<Option<Certificate>> {
    let holders = support::holders_if_supported(&model.costs, allocation, &rates, meter)?;
    Ok(holders.map(|holders| Certificate::new(model.clone(), rates, holders)))
}

fn judge_complete(model: Model, allocation: Allocation, meter: &mut Meter) -> Result<Report> {
    let efficiency = match rates::find(&model.costs, &allocation, meter)? {
        Efficiency::Rates(rates) => Ok(certify(&model, &allocation, rates, meter)?
            .ok_or(Error::Internal("the rates that were found do not prove fPO"))?),
        Efficiency::Improvement(handovers) => Err(handovers),
    };
    let envy = envy::find(&model, &allocation, efficiency.as_ref().ok().map(Certificate::rates), meter)?;
    Ok(Report::new(model, allocation, efficiency, envy))
}
