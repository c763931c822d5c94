//! The market, for any instance.
//!
//! Each type has a *rate*, and a chore is *paid* its holder's cost ÷ rate. The invariant is that no type would do
//! a chore for less, which makes the allocation fPO. A type that would do it for just as much *attains* the payment.
//!
//! These words add to those of the [ledger](super::ledger):
//!
//! | word | meaning |
//! | --- | --- |
//! | level | a seat's load ÷ its rate |
//! | standing | what is evened out: the level for fairness, the load for even loads. It is *whole*, or *trimmed* by a lump |
//! | over-earner | a seat whose trimmed standing exceeds the least whole one. With none, levels prove wEF1 |
//! | node | a type or a chore, whichever are fewer; the *target* of an edge is the node that would give |
//! | scale | a node's rate, or 1 ÷ its payment |
//! | home | the node at which a type is ranked: itself, or a chore that it holds |
//! | reach | in a path search, a node's distance ÷ its scale |
//!
//! Each room imports only those before it: [`books`], [`graph`], [`search`], [`refine`], [`start`]. [`stages`] puts them in
//! order for each aim.
//!
//! All of it is written once, over [`Scalar`]. It runs in floating point first, as a guess: the rates are then
//! made exact ([`exact_rates`]) and the answer goes to the judge. If the judge refuses it, it runs again with more
//! precision, and in the end in exact arithmetic.

mod books;
mod exact_rates;
mod graph;
mod refine;
mod search;
mod stages;
mod start;

pub(super) use stages::{EvenLoads, Fair, Retouch, outline};
pub(super) use start::rates_by_scale;

use crate::Report;
use crate::halt::{Halt, Result};
use crate::meter::Meter;
use crate::number::{IS_FIRMWARE, Precision, Twofold, Varied};

use stages::{Run, Stages};

/// The verified answer of some stages, in the first precision that gives one; `None` if they ran out of budget.
pub(super) fn run(stages: &impl Stages, meter: &mut Meter) -> Result<Option<Report>> {
    let mut run = |precision| match run_in(precision, stages, meter) {
        Err(Halt::Overflow) => Ok(None),
        Err(Halt::Imprecise) => Ok(Some(Run::Refused)),
        other => other.map(Some),
    };
    let (model, pinned) = stages.instance();
    let mut last = None;
    if model.is_tame_with(pinned) {
        last = run(Precision::Double)?;
    }
    // Rounding might itself be what keeps a guess going, so later starts take a second look.
    if matches!((&last, stages.is_restart()), (Some(Run::Refused), _) | (Some(Run::OutOfBudget), true)) {
        last = run(Precision::Twofold)?;
    }
    if last.is_none() {
        last = run(Precision::Wide)?;
    }
    // Only after a guess has finished: in a cycle, exact rates would grow longer with every step.
    if matches!(last, Some(Run::Refused)) {
        last = run(Precision::Exact)?;
    }
    match last {
        Some(Run::Verified(report)) => Ok(Some(report)),
        Some(Run::OutOfBudget) => Ok(None),
        Some(Run::Refused) | None => Err(Halt::Rejected),
    }
}

/// Firmware trades speed for flash: one copy of the market serves it for every precision.
fn run_in(precision: Precision, stages: &impl Stages, meter: &mut Meter) -> Result<Run> {
    match precision {
        Precision::Double if const { !IS_FIRMWARE } => stages.run::<f64>((), meter),
        Precision::Twofold if const { !IS_FIRMWARE } => stages.run::<Twofold>((), meter),
        _ => stages.run::<Varied>(precision, meter),
    }
}
