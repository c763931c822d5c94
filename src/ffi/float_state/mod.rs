//! Gives the library the standard floating-point state, and the host its own.
//!
//! Compiled Rust, and every error bound in `number`, assumes rounding to nearest, subnormal numbers and no
//! traps. Each `unit` below has the same three items: a `State`, the `standard` one, and `call_in`, which
//! exchanges a `State` with the processor's, calls a function, and exchanges them again.
//!
//! A compiler takes arithmetic to be independent of that state, and would move it across a lone write to a
//! control register. So `call_in` makes the call itself, through a pointer that the compiler cannot follow.

use core::cell::Cell;
use core::ptr;

/// Names the file of the first condition that holds.
macro_rules! first_unit {
    (else $file:literal) => {
        #[path = $file]
        mod unit;
    };
    (if $condition:meta => $file:literal, $($rest:tt)*) => {
        #[cfg($condition)]
        first_unit!(else $file);
        #[cfg(not($condition))]
        first_unit!($($rest)*);
    };
}

first_unit! {
    if all(target_arch = "x86_64", target_feature = "sse2") => "x86_64.rs",
    if all(target_arch = "aarch64", target_feature = "neon") => "aarch64.rs",
    if all(target_arch = "arm", target_abi = "eabihf") => "arm.rs",
    if all(unix, feature = "std") => "fenv.rs",
    else "fixed.rs"
}

/// What a unit's assembly calls.
#[allow(dead_code, reason = "only the Arm units use it")]
extern "C" fn enter(body: &mut &mut dyn FnMut()) {
    body();
}

/// Holds whichever state is not in force: at first the standard one, and inside `run` the host's.
pub(super) struct Switch(Cell<unit::State>);

// SAFETY: only a progress callback needs this, and solvers call that on the thread that called them.
unsafe impl Sync for Switch {}

impl Switch {
    pub fn new() -> Self {
        Self(Cell::new(unit::standard()))
    }

    /// Runs `body` in the other state, so a `run` within a `run` is back in the host's. Each side finds its
    /// state as it left it, exception flags included. A panic that leaves `body` aborts.
    pub fn run<T>(&self, body: impl FnOnce() -> T) -> T {
        let (mut body, mut returned) = (Some(body), None);
        // SAFETY: the cell holds a state that came from `unit`, and is never borrowed.
        unsafe { unit::call_in(self.0.as_ptr(), &mut || returned = body.take().map(|body| body())) };
        returned.expect("`call_in` makes its call")
    }
}

/// Whether sums come out as in the standard state, which `fenv` and `fixed` cannot always bring about.
#[inline(never)]
pub(super) fn is_standard() -> bool {
    const LEAST: f64 = f64::from_bits(1);
    // Two ties, of which any other rounding gets one wrong, and a sum that flushing makes zero.
    static SUMS: [[f64; 3]; 3] =
        [[1.0, f64::EPSILON / 2.0, 1.0], [1.0, -f64::EPSILON / 4.0, 1.0], [LEAST, LEAST, 2.0 * LEAST]];
    SUMS.iter().all(|[left, right, sum]| {
        // SAFETY: both are references. Volatile reads keep the compiler from doing the sum itself.
        unsafe { ptr::read_volatile(left) + ptr::read_volatile(right) }.to_bits() == sum.to_bits()
    })
}
