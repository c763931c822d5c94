//! Cortex-M and other 32-bit Arm with a floating-point unit, which keeps modes and flags in FPSCR.

use super::enter;
use core::arch::asm;

pub type State = u32;

/// Clears all but the vector length, which the calling convention fixes at 4 on Armv8.1-M and at 0 elsewhere.
pub fn standard() -> State {
    let current: State;
    // SAFETY: this only reads a register, which every target with this calling convention has.
    unsafe { asm!("vmrs {}, fpscr", out(reg) current, options(nomem, nostack, preserves_flags)) };
    current & (0b111 << 16)
}

#[inline(never)]
pub unsafe fn call_in(state: *mut State, mut body: &mut dyn FnMut()) {
    macro_rules! exchange {
        () => {
            "ldr r2, [r4]
             vmrs r3, fpscr
             str r3, [r4]
             vmsr fpscr, r2"
        };
    }
    // SAFETY: `state` is valid, and is in a register that the call preserves. `clobber_abi` would also name
    // d16 to d31, with a warning where they do not exist; this function, never inlined, keeps nothing there.
    unsafe {
        asm!(
            exchange!(), "blx r1", exchange!(),
            inout("r1") enter as *const () => _, inout("r0") &raw mut body => _, in("r4") state,
            out("r2") _, out("r3") _, out("r12") _, out("lr") _,
            out("d0") _, out("d1") _, out("d2") _, out("d3") _,
            out("d4") _, out("d5") _, out("d6") _, out("d7") _,
        );
    }
}
