//! Every other target. Most have no state to change; on the rest, `is_standard` tells when to refuse.

pub struct State;

pub fn standard() -> State {
    State
}

pub unsafe fn call_in(_: *mut State, body: &mut dyn FnMut()) {
    body();
}
