//! The way in and out of an efficient solver: the reduced instance, and verification on the original.

use super::free_chores;
use crate::allocation::Allocation;
use crate::instance::{Model, Reduction};
use crate::meter::Meter;
use crate::number::Exact;
use crate::{Error, Options, Report, Result, Share, Solution, Solver, check};
use alloc::vec::Vec;

pub(super) struct Task {
    original: Model,
    reduction: Reduction,
    free_shares: Vec<Share>,
}

impl Task {
    pub fn start<'a>(original: Model, options: &Options<'a>) -> Result<(Self, Meter<'a>)> {
        let (reduction, mut meter) = (Reduction::new(&original)?, Meter::new(options));
        meter.work(1)?;
        let free_shares = free_chores::share_out(&original, &reduction.free, &mut meter)?;
        Ok((Self { original, reduction, free_shares }, meter))
    }

    /// What a solver works on: every cost is positive, and every chore has a copy.
    pub fn reduced(&self) -> &Model {
        &self.reduction.model
    }

    /// An allocation of the original instance, from shares of the reduced one.
    pub fn restore(
        &self,
        shares: impl Iterator<Item = Share> + Clone,
        meter: &mut Meter,
    ) -> Result<Allocation> {
        let shares = shares.map(|share| Share { chore: self.reduction.original_chore(share.chore), ..share });
        Allocation::new(self.original.agents(), shares.chain(self.free_shares.iter().copied()), meter)
    }

    /// The report, if the rates of the reduced types prove fPO and the allocation is feasibly wEF1.
    pub fn verify(
        &self,
        allocation: Allocation,
        rates: Vec<Exact>,
        meter: &mut Meter,
    ) -> Result<Option<Report>> {
        let rates = self.reduction.original_rates(&self.original, rates)?;
        let report = check::verify(&self.original, allocation, rates, meter)?;
        Ok(report.filter(|report| report.properties().feasible_wef1))
    }
}

/// What an exact algorithm returns for an answer that should have passed verification.
pub(super) const REJECTED: Error = Error::Internal("an allocation failed verification and was withheld");

pub(super) fn solution(report: Option<Report>, solver: Solver, meter: &Meter) -> Result<Solution> {
    Ok(Solution::new(report.ok_or(REJECTED)?, solver, meter.statistics))
}
