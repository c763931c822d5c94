//! What the stages of all aims share: their way to the judge.

use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::Scalar;

use crate::solve::market::exact_rates::exact_rates;
use crate::solve::market::search::Market;

use crate::Report;
use crate::halt::Result;
use crate::solve::ledger::Aim;
use crate::solve::task::Task;

/// How one run turned out.
#[expect(clippy::large_enum_variant, reason = "only one exists at a time")]
pub enum Run {
    Verified(Report),
    /// Rounding misled it.
    Refused,
    OutOfBudget,
}

pub trait Stages {
    fn instance(&self) -> (&Model, &[PinnedCost]);

    fn is_restart(&self) -> bool {
        false
    }

    fn run<N: Scalar>(&self, precision: N::Precision, meter: &mut Meter) -> Result<Run>;
}

/// The judge's report, if the market's allocation is fPO.
pub(super) fn judged<N: Scalar>(task: &Task, market: Market<N>, meter: &mut Meter) -> Result<Option<Report>> {
    let rates = exact_rates(&market, meter)?;
    let spare_moves = spare_moves(&market);
    let allocation = task.restore(market.close().shares(), spare_moves, meter)?;
    task.judge(allocation, rates, meter)
}

/// The same, for a market that is still needed.
pub(super) fn previewed<N: Scalar>(
    task: &Task,
    market: &Market<N>,
    meter: &mut Meter,
) -> Result<Option<Report>> {
    let allocation = task.restore(market.books().bundles().shares(), spare_moves(market), meter)?;
    task.judge(allocation, exact_rates(market, meter)?, meter)
}

/// A fair plan stands as it is, but for even loads no agent stays idle while another has several free chores.
fn spare_moves<N: Scalar>(market: &Market<N>) -> u64 {
    if market.books().terms().aim == Aim::Fairness { 0 } else { u64::MAX }
}

/// The cost entries, which budgets are in proportion to.
pub(super) fn entries(model: &Model) -> u64 {
    model.types() as u64 * model.chores() as u64
}
