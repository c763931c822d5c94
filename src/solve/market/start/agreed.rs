//! Where all types agree on the costs, but for a scale and their forbidden pairs: the rates that undo the scales.
//!
//! At those, every chore is MPB for every type that can do it. So levels compare plain loads, and no payment ever falls.

use crate::halt::Result;
use crate::meter::Meter;
use crate::number::Scalar;
use crate::solve::state::Problem;
use crate::util::memory;
use alloc::vec::Vec;

/// `None` if the types disagree, or no pair is forbidden: those that agree are then one type.
pub fn agreed_rates<N: Scalar>(problem: Problem<N>, meter: &mut Meter) -> Result<Option<Vec<N>>> {
    let (types, chores) = (problem.model.types(), problem.model.chores());
    if !problem.model.costs.table.values.has_infinite() {
        return Ok(None);
    }
    let (mut rates, mut payments) = (memory::filled(types, problem.one())?, memory::filled(chores, N::ZERO)?);
    let (mut is_rated, mut unrated) = (memory::filled(types, false)?, types);
    // The types whose rows have yet to be read, and the chores whose payment has yet to give a rate to those that can do them.
    let (mut unread, mut pending) = (memory::with_capacity(types)?, Vec::new());
    for root in 0..types {
        if !core::mem::replace(&mut is_rated[root], true) {
            unrated -= 1;
            unread.push(root);
        }
        while let Some(ty) = unread.pop() {
            for (chore, cost) in problem.row(ty) {
                meter.poll(1)?;
                let (ask, payment) = (cost.over(&rates[ty]), &mut payments[chore]);
                if ask < N::INFINITY && *payment <= N::ZERO {
                    *payment = ask.tidied();
                    memory::push(&mut pending, chore)?;
                } else if !rates[ty].in_range()
                    || (ask < N::INFINITY && (ask.exceeds(payment) || payment.exceeds(&ask)))
                {
                    return Ok(None);
                }
            }
            while let Some(chore) = pending.pop_if(|_| unread.is_empty() && unrated > 0) {
                meter.poll(problem.column(chore).len())?;
                for (ty, cost) in problem.column(chore).filter(|it| it.1 < N::INFINITY) {
                    if !core::mem::replace(&mut is_rated[ty], true) {
                        (rates[ty], unrated) = (cost.over(&payments[chore]).tidied(), unrated - 1);
                        unread.push(ty);
                    }
                }
            }
        }
    }
    Ok(Some(rates))
}
