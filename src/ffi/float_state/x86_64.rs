//! x86-64, where MXCSR governs all arithmetic on doubles. The library never uses the x87 unit.

use core::arch::asm;

pub type State = u32;

/// Every exception is masked, and all other bits are clear.
pub fn standard() -> State {
    0x1f80
}

#[inline(never)]
pub unsafe fn call_in(state: *mut State, mut body: &mut dyn FnMut()) {
    // One convention for every system: that of Windows would need room on the stack.
    extern "sysv64" fn enter(body: &mut &mut dyn FnMut()) {
        body();
    }
    macro_rules! exchange {
        () => {
            "stmxcsr [r13]
             ldmxcsr [r12]
             mov ecx, [r13]
             mov [r12], ecx"
        };
    }
    let mut scratch: State = 0;
    // SAFETY: both pointers are valid, and are in registers that the call preserves.
    unsafe {
        asm!(
            exchange!(), "call rax", exchange!(),
            in("rax") enter as *const (), in("rdi") &raw mut body,
            in("r12") state, in("r13") &raw mut scratch,
            clobber_abi("sysv64"),
        );
    }
}
