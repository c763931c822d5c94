//! What the stages of all aims share: their way to the judge, and the rates for a plan that is not fPO.

use crate::instance::{Model, PinnedCost};
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::market::books::Terms;
use crate::solve::market::exact_rates::exact_rates;
use crate::solve::market::search::{Market, settle};
use crate::solve::market::start;
use crate::solve::task::Task;
use crate::{Report, Result};
use alloc::vec::Vec;

/// With this many chores for each type, the rates of a sample misplace about one in a hundred.
const AMPLE_CHORES: usize = 1 << 15;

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
    let allocation = task.restore(market.close().shares(), meter)?;
    task.judge(allocation, rates, meter)
}

/// Rates near those of a fresh plan.
pub(super) fn fresh_rates<N: Scalar>(terms: Terms<N>, restart: u32, meter: &mut Meter) -> Result<Vec<N>> {
    let rates = start::rates(terms, restart, meter)?;
    if restart > 0 || terms.model.chores() / terms.model.types() >= AMPLE_CHORES {
        return Ok(rates);
    }
    let mut market = start::open(terms, rates, meter)?;
    settle(&mut market, 0, meter)?;
    market.rates(meter)
}

/// The cost entries, which budgets are in proportion to.
pub(super) fn entries(model: &Model) -> u64 {
    model.types() as u64 * model.chores() as u64
}
