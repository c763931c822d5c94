//! The Rust API, judged by the oracles in `tests/support`.

#[path = "../support/mod.rs"]
mod support;

mod lemmas;
mod oracles;
