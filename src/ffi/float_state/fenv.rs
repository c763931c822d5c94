//! Other processors under Unix, through C's <fenv.h>. That sets rounding and traps, but knows no flushing.

use core::ffi::c_int;
use core::hint::black_box;

/// Room for any system's `fenv_t`.
#[repr(C, align(16))]
pub struct State([u8; 128]);

/// Were it another number on some system, `is_standard` would notice.
const FE_TONEAREST: c_int = 0;

#[link(name = "m")]
unsafe extern "C" {
    safe fn fegetenv(state: &mut State) -> c_int;
    safe fn feholdexcept(state: &mut State) -> c_int;
    fn fesetenv(state: *const State) -> c_int;
    fn fesetround(direction: c_int) -> c_int;
}

pub fn standard() -> State {
    let (mut host, mut standard) = (State([0; 128]), State([0; 128]));
    feholdexcept(&mut host);
    // SAFETY: no arithmetic is done before the host's state is back.
    unsafe {
        fesetround(FE_TONEAREST);
        fegetenv(&mut standard);
        fesetenv(&host);
    }
    standard
}

#[inline(never)]
pub unsafe fn call_in(state: *mut State, body: &mut dyn FnMut()) {
    let exchange = || {
        let mut current = State([0; 128]);
        fegetenv(&mut current);
        // SAFETY: `state` is valid, and `fegetenv` filled it.
        unsafe {
            fesetenv(state);
            state.write(current);
        }
    };
    exchange();
    black_box(body)();
    exchange();
}
