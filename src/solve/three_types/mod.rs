//! The paper's algorithm for three agent types.
//!
//! Each type, or *group*, deals its chores to its agents by the weighted picking sequence, so envy arises
//! only between groups. A *step* moves one chore towards the group of the least earner, or lowers payments
//! until one can move. Every chore stays with a group that attains its payment, so fPO holds throughout.
//!
//! From the paper's start, where the first group holds everything, the steps end in polynomial time; but
//! they are about as many as the chores, and each is a pass over them. So a warm run goes first, on a budget:
//! bulk moves ([`balance`]), and then the same steps, each repeated as far as it helps ([`leap`]). If the
//! budget runs out, the paper's start follows.
//!
//! Departures from the paper: missing groups take no part, and once a later group holds the big earner,
//! wEF1 ends the run as wpEF1 does, for the proof's last case promises no more.

mod balance;
mod group;
mod groups;
mod leap;

use super::task::{REJECTED, Task, solution};
use crate::meter::Meter;
use crate::{Report, Result, Solution, Solver};
use groups::Groups;

pub(super) const GROUPS: usize = 3;

/// The first rounds of the warm run, which all have bulk moves and no leaps.
const BULK_ROUNDS: u64 = 4;

/// The reduced instance has at most three types, no forbidden pair, and copies within the limit.
pub(super) fn solve(task: &Task, meter: &mut Meter) -> Result<Solution> {
    let mut groups = Groups::new(task.reduced(), meter)?;
    if meter.options.warm_start {
        if run_warm(&mut groups, meter)? {
            return solution(verify(task, &groups, meter)?, Solver::ThreeAgentTypes, meter);
        }
        meter.statistics.restarts += 1;
        groups.reset();
    }

    // The first group loses a chore at least once in every `copies` steps or so.
    let copies = task.reduced().total_copies() as u64;
    for _ in 0..4 * (copies + 2) * (copies + 2) {
        let Some(envy) = groups.envy(meter)? else {
            return solution(verify(task, &groups, meter)?, Solver::ThreeAgentTypes, meter);
        };
        if envy.big != 0
            && let Some(report) = verify(task, &groups, meter)?
        {
            return solution(Some(report), Solver::ThreeAgentTypes, meter);
        }
        groups.step(&envy, meter)?;
    }
    Err(REJECTED)
}

/// Whether the groups got to wpEF1 within the budget.
fn run_warm(groups: &mut Groups, meter: &mut Meter) -> Result<bool> {
    let budget = match meter.options.search_budget {
        0 => 2 * groups.model.total_copies() as u64 + 64,
        budget => budget,
    };
    for round in 0..budget {
        // Near the end, bulk moves undo single steps; so the steps get ever longer stretches to themselves.
        if round < BULK_ROUNDS || round.isqrt().pow(2) == round {
            groups.balance(meter)?;
        }
        let Some(envy) = groups.envy(meter)? else { return Ok(true) };
        if let Some(transfer) = groups.step(&envy, meter)?
            && round >= BULK_ROUNDS
        {
            groups.leap(&transfer, meter)?;
        }
    }
    Ok(false)
}

fn verify(task: &Task, groups: &Groups, meter: &mut Meter) -> Result<Option<Report>> {
    let allocation = task.restore(groups.deal(meter)?.shares.iter().copied(), meter)?;
    task.verify(allocation, groups.rates.clone(), meter)
}
