//! The market search, for any instance.
//!
//! Each type has a *rate*, and a chore is *paid* its holder's cost ÷ rate. The invariant is that no type
//! would do a chore for less, which makes the allocation fPO. An agent's *level* is its earning ÷ its weight,
//! and its *trimmed level* leaves out its best-paid chore. A step ([`search`]) lowers payments around the
//! least earner until a path of tight chores leads to an *over-earner*, whose trimmed level exceeds the least
//! level, and passes chores back along it. With no over-earner left, the allocation is wEF1.
//!
//! The search can cycle, so every run has a budget.
//!
//! The search is written once, over [`Scalar`]. It runs in floating point first, as a guess: the rates are
//! then made exact ([`exact_rates`]) and the answer goes to the judge. If the judge refuses it, the search
//! runs again with more precision, and in the end in exact arithmetic.

mod bundles;
mod deal;
mod edges;
mod exact_rates;
mod lanes;
mod moves;
mod pairs;
mod paths;
mod rounds;
mod sample;
mod search;
mod shortlist;
mod standings;
mod start;
mod state;

use super::task::{REJECTED, Task};
use crate::meter::Meter;
use crate::number::{Estimate, Extended, Scalar, Twofold};
use crate::{Report, Result};
use search::End;
use state::Market;

/// How one run of the search turned out.
#[expect(clippy::large_enum_variant, reason = "only one exists at a time")]
enum Run {
    Verified(Report),
    /// Rounding misled it.
    Refused,
    OutOfBudget,
    /// Its rates left the range of its numbers.
    Overflow,
}

/// One start of the search; `None` if it ran out of budget. Every start after the first has other rates.
/// The copies are within the limit.
pub(super) fn search(task: &Task, restart: u32, meter: &mut Meter) -> Result<Option<Report>> {
    let model = task.reduced();
    let mut last = Run::Overflow;
    if model.costs.table.values.are_tame() && model.weights.are_tame() {
        last = run::<f64>(task, restart, meter)?;
    }
    // Rounding might itself be what keeps a guess going, so later starts take a second look.
    if matches!((&last, restart), (Run::Refused, _) | (Run::OutOfBudget, 1..)) {
        last = run::<Twofold>(task, restart, meter)?;
    }
    if matches!(last, Run::Overflow) {
        last = run::<Estimate>(task, restart, meter)?;
    }
    // Only after a guess has finished: in a cycle, exact rates would grow longer with every step.
    if matches!(last, Run::Refused) {
        last = run::<Extended>(task, restart, meter)?;
    }
    match last {
        Run::Verified(report) => Ok(Some(report)),
        Run::OutOfBudget => Ok(None),
        Run::Refused | Run::Overflow => Err(REJECTED),
    }
}

fn run<N: Scalar>(task: &Task, restart: u32, meter: &mut Meter) -> Result<Run> {
    let rates = start::rates::<N>(task.reduced(), restart, meter)?;
    if !rates.iter().all(N::in_range) {
        return Ok(Run::Overflow);
    }
    let mut market = Market::open(task.reduced(), rates, meter)?;
    match market.search(restart, meter)? {
        End::Fair => {}
        End::OutOfBudget => return Ok(Run::OutOfBudget),
        End::Overflow => return Ok(Run::Overflow),
    }
    let rates = market.exact_rates(meter)?;
    let allocation = task.restore(market.close().shares(), meter)?;
    Ok(task.verify(allocation, rates, meter)?.map_or(Run::Refused, Run::Verified))
}
