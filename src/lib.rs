//! Gives indivisible chores to agents with unequal weights, so that nobody envies anybody beyond one chore
//! (wEF1) and no reshuffle, even a fractional one, helps someone for free (fPO).
//!
//! Every number is taken exactly, and every allocation is verified in exact arithmetic before it is returned.
//!
//! ```
//! use fairchore::{Instance, Options, Rows};
//!
//! // Two machines and four jobs. The second machine should carry twice as much.
//! let mut instance = Instance::new(2, 4)?;
//! instance.set_costs_u64(&[4, 6, 9, 3, 5, 2, 3, 4], Rows::PerAgent)?;
//! instance.set_weights_u64(&[1, 2])?;
//!
//! let solution = instance.solve(&Options::new())?;
//! assert!(solution.properties().wef1 && solution.properties().fpo);
//! for (job, machine) in solution.owners()?.iter().enumerate() {
//!     println!("job {job} runs on machine {machine}");
//! }
//!
//! // The judge takes an allocation from anywhere.
//! assert_eq!(instance.check(solution.shares())?.properties(), solution.properties());
//! # Ok::<(), fairchore::Error>(())
//! ```
//!
//! "The paper" is Garg, Murhekar and Qin, *Weighted EF1 and PO Allocations with Few Types of Agents or
//! Chores*.

#![no_std]
#![deny(unsafe_code)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod allocation;
mod check;
mod constraints;
mod error;
// Public only so that tests and benchmarks can call the exports: no part of the Rust API.
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod ffi;
mod halt;
mod instance;
pub mod limits;
mod meter;
mod newcomers;
mod number;
mod options;
mod result;
mod rules;
mod solve;
mod util;

pub use allocation::Share;
pub use check::Explanation;
pub use error::{Error, Flaw, Result};
pub use instance::{FORBIDDEN, Instance, NO_GROUP, NO_LIMIT, NO_SET, Rows, Term};
pub use newcomers::Period;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use number::Number;
pub use options::Options;
pub use result::{Breach, Clause, Conflict, Names, Rule, RuleError, RuleFault, Shortage};
pub use result::{
    Certificate, Comparison, Envy, Handover, JustifiedEnvy, Properties, Report, Solution, Solver, Statistics,
    Stop, Verdict,
};
