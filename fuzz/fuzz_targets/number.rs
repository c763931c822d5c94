//! The number layer against big rationals, by the laws that `tests/number` runs on seeded bytes.

#![no_main]

extern crate alloc;

#[path = "../../tests/number/laws/mod.rs"]
mod laws;
#[path = "../../src/util/shortage.rs"]
#[allow(dead_code, unexpected_cfgs, reason = "the library uses more of it, and has features")]
mod shortage;
mod util {
    pub(crate) mod shortage {
        pub(crate) use crate::shortage::*;
    }
}
#[path = "../../src/number/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the library uses more of it")]
mod number;

use laws::{Draw, estimate, exact, scalar, signed, values};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut draw = Draw(bytes);
    let laws = [
        exact::arithmetic,
        exact::public,
        signed::exact,
        signed::doubles,
        estimate::arithmetic,
        estimate::quotient_keys,
        values::array,
        scalar::all,
    ];
    draw.pick(&laws)(&mut draw);
});
