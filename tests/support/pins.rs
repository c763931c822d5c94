//! Pins, put in terms of problems that have none.

use super::problem::{Allocation, Problem, held};

impl Problem {
    pub fn has_pins(&self) -> bool {
        self.pins.iter().any(|pin| pin.copies > 0)
    }

    /// The pinned copies alone.
    pub fn pinned(&self) -> Allocation {
        self.allocation_of(&self.pins)
    }

    /// The problem of giving out the other copies.
    pub fn unpinned(&self) -> Self {
        let mut rest = self.clone();
        rest.pins.drain(..).for_each(|pin| rest.copies[pin.chore as usize] -= pin.copies);
        rest
    }
}

pub fn are_kept(problem: &Problem, allocation: &Allocation) -> bool {
    problem.pinned().iter().flatten().zip(allocation.iter().flatten()).all(|(pinned, given)| pinned <= given)
}

/// What is left of `allocation` without the pinned copies.
pub fn taken_from(problem: &Problem, allocation: &Allocation) -> Allocation {
    let mut rest = allocation.clone();
    problem.pins.iter().for_each(|pin| rest[pin.agent as usize][pin.chore as usize] -= pin.copies);
    rest
}

pub struct Split {
    pub problem: Problem,
    pub allocation: Allocation,
}

/// Makes each agent's pinned copies of a chore a chore of their own, which is forbidden to everybody else.
pub fn as_chores(whole: &Problem, allocation: &Allocation) -> Split {
    let (mut problem, mut allocation) = (whole.unpinned().unshared(), taken_from(whole, allocation));
    for (holder, pinned) in whole.pinned().iter().enumerate() {
        for chore in held(pinned) {
            problem.copies.push(pinned[chore]);
            for (agent, (row, bundle)) in problem.rows.iter_mut().zip(&mut allocation).enumerate() {
                row.push(row[chore].clone().filter(|_| agent == holder));
                bundle.push(if agent == holder { pinned[chore] } else { 0 });
            }
        }
    }
    Split { problem, allocation }
}
