//! Exact, proven fair and efficient allocation of indivisible chores to agents with unequal weights.

#![no_std]
#![deny(unsafe_code)]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod error;
pub mod limits;

pub use error::{Error, Flaw, Result};
