//! The tests' problems in the arrays that C takes, and owners for the handles that it gives back.

#![allow(dead_code, reason = "each program that includes this module uses a part of it")]

use crate::support::problem::{Allocation, Problem, whole};
use crate::support::quick::Quick;
use fairchore::Share;
use fairchore::ffi::*;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::ffi::c_char;
use std::ptr::{null, null_mut};

pub type Solver = unsafe extern "C" fn(
    *const fairchore_instance,
    *const fairchore_options,
    *mut *mut fairchore_result,
    *mut fairchore_error,
) -> fairchore_status;

pub struct Owned<T> {
    pub handle: *mut T,
    free: unsafe extern "C" fn(*mut T),
}

impl<T> Owned<T> {
    pub fn make(
        free: unsafe extern "C" fn(*mut T),
        call: impl FnOnce(*mut *mut T) -> fairchore_status,
    ) -> Result<Self, fairchore_status> {
        let mut handle = std::ptr::dangling_mut();
        let status = call(&mut handle);
        assert_eq!(handle.is_null(), status != FAIRCHORE_OK);
        outcome(status).map(|()| Self { handle, free })
    }
}

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { (self.free)(self.handle) }
    }
}

pub fn outcome(status: fairchore_status) -> Result<(), fairchore_status> {
    if status == FAIRCHORE_OK { Ok(()) } else { Err(status) }
}

pub fn in_c(shares: &[Share]) -> Vec<fairchore_share> {
    shares.iter().map(|&Share { agent, chore, copies }| fairchore_share { agent, chore, copies }).collect()
}

/// Costs or weights, in the form of one of the three setters.
pub enum Numbers {
    Whole(Vec<u64>),
    Doubles(Vec<f64>),
    Ratios(Vec<u64>, Vec<u64>),
}

impl Numbers {
    /// The first form that holds every value exactly. `None` is a forbidden pair.
    pub fn exactly<'a>(values: impl Iterator<Item = Option<&'a BigRational>> + Clone) -> Self {
        let whole = |value: &BigRational| value.is_integer().then(|| value.to_u64())?;
        let double = |value: &BigRational| {
            value.to_f64().filter(|&near| *value == crate::support::problem::double(near))
        };
        let ratio = |value: &BigRational| (value.numer().to_u64().unwrap(), value.denom().to_u64().unwrap());
        if let Some(all) =
            values.clone().map(|value| value.map_or(Some(FAIRCHORE_FORBIDDEN), whole)).collect()
        {
            return Self::Whole(all);
        }
        if let Some(all) = values.clone().map(|value| value.map_or(Some(f64::INFINITY), double)).collect() {
            return Self::Doubles(all);
        }
        let (numerators, denominators) = values.map(|value| value.map_or((1, 0), ratio)).unzip();
        Self::Ratios(numerators, denominators)
    }

    pub fn costs_of(problem: &Problem) -> Self {
        Self::exactly(problem.rows.iter().flatten().map(Option::as_ref))
    }

    pub fn weights_of(problem: &Problem) -> Self {
        Self::exactly(problem.weights.iter().map(Some))
    }
}

pub type Instance = Owned<fairchore_instance>;

impl Instance {
    pub fn new(agents: usize, chores: usize) -> Result<Self, fairchore_status> {
        Self::make(fairchore_instance_free, |out| unsafe {
            fairchore_instance_new(agents, chores, out, null_mut())
        })
    }

    pub fn of(problem: &Problem) -> Self {
        let instance = Self::new(problem.agents(), problem.chores()).unwrap();
        instance.set_costs(&Numbers::costs_of(problem), problem.rows.len(), &problem.row_of_agent).unwrap();
        instance.set_weights(&Numbers::weights_of(problem)).unwrap();
        instance.set_copies(&problem.copies).unwrap();
        instance.set_pins(&in_c(&problem.pins)).unwrap();
        instance.set_history(&in_c(&problem.history)).unwrap();
        instance
    }

    pub fn set_costs(
        &self,
        costs: &Numbers,
        rows: usize,
        row_of_agent: &[u32],
    ) -> Result<(), fairchore_status> {
        let (it, map, err) = (self.handle, row_of_agent.as_ptr(), null_mut());
        outcome(unsafe {
            match costs {
                Numbers::Whole(costs) => fairchore_instance_set_costs_u64(it, costs.as_ptr(), rows, map, err),
                Numbers::Doubles(costs) => {
                    fairchore_instance_set_costs_f64(it, costs.as_ptr(), rows, map, err)
                }
                Numbers::Ratios(above, below) => {
                    fairchore_instance_set_costs_ratio(it, above.as_ptr(), below.as_ptr(), rows, map, err)
                }
            }
        })
    }

    pub fn set_weights(&self, weights: &Numbers) -> Result<(), fairchore_status> {
        let (it, err) = (self.handle, null_mut());
        outcome(unsafe {
            match weights {
                Numbers::Whole(weights) => fairchore_instance_set_weights_u64(it, weights.as_ptr(), err),
                Numbers::Doubles(weights) => fairchore_instance_set_weights_f64(it, weights.as_ptr(), err),
                Numbers::Ratios(above, below) => {
                    fairchore_instance_set_weights_ratio(it, above.as_ptr(), below.as_ptr(), err)
                }
            }
        })
    }

    pub fn set_copies(&self, copies: &[u64]) -> Result<(), fairchore_status> {
        outcome(unsafe { fairchore_instance_set_copies(self.handle, copies.as_ptr(), null_mut()) })
    }

    pub fn set_pins(&self, pins: &[fairchore_share]) -> Result<(), fairchore_status> {
        outcome(unsafe { fairchore_instance_set_pins(self.handle, pins.as_ptr(), pins.len(), null_mut()) })
    }

    pub fn set_history(&self, shares: &[fairchore_share]) -> Result<(), fairchore_status> {
        outcome(unsafe {
            fairchore_instance_set_history(self.handle, shares.as_ptr(), shares.len(), null_mut())
        })
    }

    pub fn solve(&self, solver: Solver, options: Option<&Options>) -> Result<Solved, fairchore_status> {
        let options = options.map_or(null(), |options| options.handle.cast_const());
        Owned::make(fairchore_result_free, |out| unsafe { solver(self.handle, options, out, null_mut()) })
    }

    pub fn check(&self, shares: &[fairchore_share]) -> Result<Report, fairchore_status> {
        Owned::make(fairchore_report_free, |out| unsafe {
            fairchore_check(self.handle, shares.as_ptr(), shares.len(), out, null_mut())
        })
    }
}

pub type Options = Owned<fairchore_options>;

impl Options {
    pub fn new() -> Result<Self, fairchore_status> {
        Self::make(fairchore_options_free, |out| unsafe { fairchore_options_new(out, null_mut()) })
    }

    pub fn set_previous(&self, plan: &[fairchore_share]) -> Result<(), fairchore_status> {
        outcome(unsafe { fairchore_options_set_previous(self.handle, plan.as_ptr(), plan.len(), null_mut()) })
    }

    pub fn with<T>(
        self,
        setter: unsafe extern "C" fn(*mut fairchore_options, T, *mut fairchore_error) -> fairchore_status,
        value: T,
    ) -> Self {
        outcome(unsafe { setter(self.handle, value, null_mut()) }).unwrap();
        self
    }
}

pub type Report = Owned<fairchore_report>;

impl Report {
    pub fn properties(&self) -> u32 {
        unsafe { fairchore_report_properties(self.handle) }
    }
}

/// Reads a number through a function that writes its exact text.
pub fn exact(read: impl Fn(*mut c_char, usize, *mut usize) -> fairchore_status) -> BigRational {
    let mut length = 0;
    outcome(read(null_mut(), 0, &raw mut length)).unwrap();
    let mut text = vec![0_u8; length + 1];
    outcome(read(text.as_mut_ptr().cast(), text.len(), null_mut())).unwrap();
    str::from_utf8(&text[..length]).unwrap().parse().unwrap()
}

pub type Solved = Owned<fairchore_result>;

impl Solved {
    pub fn properties(&self) -> u32 {
        unsafe { fairchore_result_properties(self.handle) }
    }

    pub fn shares(&self) -> Vec<fairchore_share> {
        let count = unsafe { fairchore_result_share_count(self.handle) };
        let mut shares = vec![fairchore_share { agent: 0, chore: 0, copies: 0 }; count];
        outcome(unsafe { fairchore_result_shares(self.handle, shares.as_mut_ptr(), count, null_mut()) })
            .unwrap();
        shares
    }

    pub fn stopped(&self) -> fairchore_status {
        unsafe { fairchore_result_stopped(self.handle) }
    }

    fn rate(&self, agent: usize) -> BigRational {
        exact(|out, capacity, length| unsafe {
            fairchore_result_rate_text(self.handle, agent as u32, out, capacity, length, null_mut())
        })
    }

    fn bound_rate(&self, agent: usize) -> BigRational {
        exact(|out, capacity, length| unsafe {
            fairchore_result_bound_rate_text(self.handle, agent as u32, out, capacity, length, null_mut())
        })
    }

    fn allocation(&self, problem: &Problem) -> Allocation {
        let mut allocation = problem.nothing_allocated();
        for share in self.shares() {
            allocation[share.agent as usize][share.chore as usize] += share.copies;
        }
        allocation
    }

    /// The largest load and the bound, which must lie between that load and the average at the bound's rates.
    /// The problem has no pins.
    pub fn finish_and_bound(&self, problem: &Problem) -> (BigRational, BigRational) {
        let bound = exact(|out, capacity, length| unsafe {
            fairchore_result_load_bound_text(self.handle, out, capacity, length, null_mut())
        });
        let rates: Vec<_> = (0..problem.agents()).map(|agent| self.bound_rate(agent)).collect();
        let mut costs = vec![whole(0); rates.len()];
        for chore in (0..problem.chores()).filter(|&chore| problem.copies[chore] > 0) {
            let cost = |agent| problem.cost(agent, chore).unwrap();
            let asks = problem.able(chore).into_iter().map(|agent| (cost(agent) / &rates[agent], agent));
            let (_, taker) = asks.min().unwrap();
            costs[taker] += cost(taker) * whole(problem.copies[chore]);
        }
        let per_rate = |amounts: &[BigRational]| -> BigRational {
            amounts.iter().zip(&rates).map(|(amount, rate)| amount / rate).sum()
        };
        let finish =
            crate::support::loads::loads(problem, &self.allocation(problem)).into_iter().max().unwrap();
        assert!(per_rate(&costs) / per_rate(&problem.weights) <= bound && bound <= finish);
        (finish, bound)
    }

    /// Has the test oracle confirm every property that is claimed, and returns them.
    pub fn confirmed(&self, problem: &Problem) -> u32 {
        let allocation = self.allocation(problem);
        assert!(crate::support::definitions::is_complete(problem, &allocation));
        let (oracle, claims) = (Quick::new(problem), |property| self.properties() & property != 0);
        assert_eq!(oracle.fairness(&allocation), (claims(FAIRCHORE_WEF1), claims(FAIRCHORE_FEASIBLE_WEF1)));
        if claims(FAIRCHORE_FPO) {
            let rates: Vec<_> = (0..problem.agents()).map(|agent| self.rate(agent)).collect();
            assert!(oracle.rates_prove_fpo(&allocation, &rates));
        }
        self.properties()
    }
}

pub const PROVEN: u32 = FAIRCHORE_WEF1 | FAIRCHORE_FPO | FAIRCHORE_FEASIBLE_WEF1 | FAIRCHORE_JUSTIFIED_WEF1;
