//! A package needs a target, and that of ../Cargo.toml may not be a binary.
