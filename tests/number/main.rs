//! The number layer is private, so it is included by path, and held to its laws on seeded bytes.

extern crate alloc;

mod laws;
#[path = "../../src/number/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the library uses more of it")]
mod number;
#[path = "../../src/util/shortage.rs"]
#[allow(dead_code, reason = "the library uses more of it")]
mod shortage;
mod util {
    pub(crate) mod shortage {
        pub(crate) use crate::shortage::*;
    }
}

mod cases;
