//! The C interface. It converts pointers and errors, and holds no algorithm.
//!
//! The documentation of each export becomes the manual in include/fairchore.h, whose opening conventions (kept in
//! cbindgen.toml) are the safety contract of every `unsafe` function here. Each export hands its pointers
//! straight to `boundary` and `arrays`, which are the only code that dereferences them.

#![allow(non_camel_case_types, reason = "types carry their C names")]

mod arrays;
mod boundary;
mod failure;
/// cbindgen:ignore
mod float_state;
/// cbindgen:ignore
#[cfg(test)]
mod panics;
/// cbindgen:ignore
#[cfg(all(feature = "c-runtime", not(feature = "std"), not(test)))]
mod reserve;
/// cbindgen:ignore
#[cfg(all(feature = "c-runtime", not(feature = "std"), not(test)))]
mod runtime;

// cbindgen writes the header in this order; the blank lines keep rustfmt from sorting it.
mod types;

mod library;

mod instance;

mod rules;

mod options;

mod solve;

mod result;

mod report;

mod justified;

mod constraints;

pub use {
    constraints::*, instance::*, justified::*, library::*, options::*, report::*, result::*, rules::*,
    solve::*, types::*,
};
