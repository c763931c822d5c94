//! The number layer is private, so it is included by path, and held to its laws on seeded bytes.

extern crate alloc;

mod laws;
#[path = "../../src/number/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the library uses more of it")]
mod number;

mod cases;
