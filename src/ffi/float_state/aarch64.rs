//! 64-bit Arm, which keeps the modes in FPCR and the exception flags in FPSR.

use super::enter;
use core::arch::asm;

pub type State = [u64; 2];

pub fn standard() -> State {
    [0, 0]
}

#[inline(never)]
pub unsafe fn call_in(state: *mut State, mut body: &mut dyn FnMut()) {
    macro_rules! exchange {
        () => {
            "ldp x9, x10, [x20]
             mrs x11, fpcr
             mrs x12, fpsr
             stp x11, x12, [x20]
             msr fpcr, x9
             msr fpsr, x10"
        };
    }
    // SAFETY: `state` is valid, and is in a register that the call preserves.
    unsafe {
        asm!(
            exchange!(), "blr x1", exchange!(),
            in("x1") enter as *const (), in("x0") &raw mut body, in("x20") state,
            clobber_abi("C"),
        );
    }
}
