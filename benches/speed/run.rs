//! One instance of a case, and everything that a caller pays for it.

use crate::cases::{Case, Method};
use crate::families;
use fairchore::ffi::*;
use fastrand::Rng;
use std::ptr::{null, null_mut};

pub struct Input {
    case: Case,
    doubles: Vec<f64>,
    /// Empty where the case is about doubles.
    integers: Vec<u64>,
    row_of_agent: Vec<u32>,
    weights: Vec<u64>,
    copies: Vec<u64>,
}

impl Input {
    pub fn new(case: Case, rng: &mut Rng) -> Self {
        let doubles = families::table(case.family, case.arrival, case.rows, case.chores, rng);
        // The cast saturates, so infinity becomes FAIRCHORE_FORBIDDEN.
        let integers = doubles.iter().filter(|_| !case.doubles).map(|cost| cost.round() as u64).collect();
        let some_copies = |_| rng.u64(case.copies - case.copies / 10..=case.copies + case.copies / 10);
        let copies = (0..case.chores).filter(|_| case.copies > 1).map(some_copies).collect();
        let row_of_agent = (0..case.agents).map(|agent| (agent % case.rows) as u32).collect();
        let weights = (0..case.agents).map(|_| rng.u64(1..=10)).collect();
        Self { case, doubles, integers, row_of_agent, weights, copies }
    }

    /// Returns the steps taken.
    pub fn run(&self) -> u64 {
        let solver = match self.case.method {
            Method::Solve => fairchore_solve,
            Method::ThreeAgentTypes => fairchore_solve_three_agent_types,
            Method::TwoChoreTypes => fairchore_solve_two_chore_types,
            Method::PickingSequence => fairchore_solve_picking_sequence,
            Method::Greedy => return std::hint::black_box(self.greedy()).len() as u64,
        };
        let (Case { agents, chores, rows, .. }, row_of_agent) = (self.case, self.row_of_agent.as_ptr());
        let ok = |status: fairchore_status| assert_eq!(status, FAIRCHORE_OK, "{}", self.case);
        let (mut instance, mut result) = (null_mut(), null_mut());
        // SAFETY: each array has the length that the instance implies, and each handle is freed once.
        unsafe {
            ok(fairchore_instance_new(agents, chores, &mut instance, null_mut()));
            ok(if self.case.doubles {
                fairchore_instance_set_costs_f64(
                    instance,
                    self.doubles.as_ptr(),
                    rows,
                    row_of_agent,
                    null_mut(),
                )
            } else {
                fairchore_instance_set_costs_u64(
                    instance,
                    self.integers.as_ptr(),
                    rows,
                    row_of_agent,
                    null_mut(),
                )
            });
            ok(fairchore_instance_set_weights_u64(instance, self.weights.as_ptr(), null_mut()));
            if !self.copies.is_empty() {
                ok(fairchore_instance_set_copies(instance, self.copies.as_ptr(), null_mut()));
            }
            ok(solver(instance, null(), &mut result, null_mut()));
            let steps = fairchore_result_steps(result);
            fairchore_result_free(result);
            fairchore_instance_free(instance);
            steps
        }
    }

    /// Largest job first, to the machine that finishes it earliest; a machine's weight is its speed.
    fn greedy(&self) -> Vec<u32> {
        let Case { agents, chores, rows, .. } = self.case;
        let cost = |row: usize, chore: usize| self.doubles[row * chores + chore];
        let size = |chore| (0..rows).map(|row| cost(row, chore)).sum::<f64>();
        let mut jobs: Vec<(f64, usize)> = (0..chores).map(|chore| (size(chore), chore)).collect();
        jobs.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let slowness: Vec<f64> = self.weights.iter().map(|&weight| 1.0 / weight as f64).collect();
        let (mut busy_until, mut owners) = (vec![0.0; agents], vec![0; chores]);
        for (_, chore) in jobs {
            let mut earliest = (f64::INFINITY, 0);
            for (agent, &row) in self.row_of_agent.iter().enumerate() {
                let finish = busy_until[agent] + cost(row as usize, chore) * slowness[agent];
                if finish < earliest.0 {
                    earliest = (finish, agent);
                }
            }
            (busy_until[earliest.1], owners[chore]) = (earliest.0, earliest.1 as u32);
        }
        owners
    }
}
