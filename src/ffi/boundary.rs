//! The five shapes of an export: each converts its handle, sets the floating-point state, catches panics and
//! reports the outcome.
//!
//! Safety, for every function here: each pointer is NULL or valid as the header's conventions demand.

use super::failure::{Failure, Outcome, describe};
use super::float_state::{Switch, is_standard};
use super::types::{FAIRCHORE_OK, fairchore_error, fairchore_status};
use crate::Error;
use crate::util::shortage::{IS_WATCHED, Watch};
use alloc::alloc::{Layout, alloc};
use alloc::boxed::Box;
use core::ptr;

/// Runs `body` in the standard floating-point state, and turns a panic into a failure. Every export comes
/// through here. `body` gets the switch that leads back to the host's state, for callbacks.
pub(super) fn contain<T>(body: impl FnOnce(&Switch) -> Outcome<T>) -> Outcome<T> {
    let switch = Switch::new();
    switch.run(|| catch(|| body(&switch)))
}

/// As `contain`, for an export with a status: it is refused where the standard state could not be had.
fn attempt(body: impl FnOnce(&Switch) -> Outcome) -> Outcome {
    contain(|switch| if is_standard() { body(switch) } else { Err(Failure::FloatState) })
}

/// What `body` returns, unless memory was short meanwhile. Nothing of it is then left.
fn watched<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    let watch = Watch::new();
    let outcome = body();
    if watch.was_short() { Err(Error::OutOfMemory.into()) } else { outcome }
}

#[cfg(any(feature = "std", test))]
fn catch<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    // A handle is whole after a panic: setters assign only once nothing can fail, and all else only reads.
    let body = std::panic::AssertUnwindSafe(|| {
        #[cfg(test)]
        super::panics::inject();
        body()
    });
    std::panic::catch_unwind(body).unwrap_or_else(|payload| Err(Failure::Panic(payload)))
}

/// Without `std` a panic does not unwind, so there is nothing to catch.
#[cfg(not(any(feature = "std", test)))]
fn catch<T>(body: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    body()
}

#[inline(never)]
unsafe fn conclude(outcome: Outcome, err: *mut fairchore_error) -> fairchore_status {
    if !err.is_null() {
        // SAFETY: `err` is writable. It may be uninitialised, so it is never read or borrowed.
        unsafe { err.write_unaligned(describe(&outcome)) };
    }
    outcome.map_or_else(|failure| failure.status(), |()| FAIRCHORE_OK)
}

/// Borrows a `const` handle.
pub(super) unsafe fn borrow<'a, H>(handle: *const H) -> Outcome<&'a H> {
    // SAFETY: a handle that is not NULL came from `create`, and nobody changes it during the call.
    unsafe { handle.as_ref() }.ok_or(Failure::Null("the handle"))
}

/// An export that makes a handle. `*out` is NULL unless it succeeds.
pub(super) unsafe fn create<H>(
    out: *mut *mut H,
    err: *mut fairchore_error,
    make: impl FnOnce(&Switch) -> Outcome<H>,
) -> fairchore_status {
    let mut handle = ptr::null_mut();
    let outcome = attempt(|switch| {
        if out.is_null() {
            return Err(Failure::Null("`out`"));
        }
        handle = Box::into_raw(watched(|| try_box(make(switch)?))?);
        Ok(())
    });
    // SAFETY: `out` and `err` are NULL or writable.
    unsafe {
        if !out.is_null() {
            out.write_unaligned(handle);
        }
        conclude(outcome, err)
    }
}

/// `Box::new` would abort when memory runs out.
fn try_box<H>(value: H) -> Outcome<Box<H>> {
    const { assert!(size_of::<H>() > 0) };
    // SAFETY: the layout is not empty.
    let place = unsafe { alloc(Layout::new::<H>()) }.cast::<H>();
    if place.is_null() {
        return Err(Error::OutOfMemory.into());
    }
    // SAFETY: `place` is fresh memory with the layout of `H`, as `Box` allocates it.
    unsafe {
        place.write(value);
        Ok(Box::from_raw(place))
    }
}

/// An export that frees a handle.
pub(super) unsafe fn release<H>(handle: *mut H) {
    // There is no status to carry a panic.
    let _ = contain(|_| {
        if !handle.is_null() {
            // SAFETY: it came from a `Box`, and the caller gives it up.
            drop(unsafe { Box::from_raw(handle) });
        }
        Ok(())
    });
}

/// A handle with setters.
pub(super) trait Changeable: Sized {
    /// What to go back to after a shortage of memory. `None` if its setters need only vectors, which report one themselves.
    fn backup(&self) -> Option<Self>;
}

/// An export that changes a handle.
pub(super) unsafe fn change<H: Changeable>(
    handle: *mut H,
    err: *mut fairchore_error,
    body: impl FnOnce(&mut H) -> Outcome,
) -> fairchore_status {
    let outcome = attempt(|_| {
        // SAFETY: the call has the handle to itself.
        let handle = unsafe { handle.as_mut() }.ok_or(Failure::Null("the handle"))?;
        let (watch, backup) = (Watch::new(), IS_WATCHED.then(|| handle.backup()).flatten());
        let outcome = body(handle);
        match (watch.was_short(), backup) {
            (true, Some(backup)) => {
                *handle = backup;
                Err(Error::OutOfMemory.into())
            }
            _ => outcome,
        }
    });
    // SAFETY: `err` is NULL or writable.
    unsafe { conclude(outcome, err) }
}

/// An export that reads a handle and can fail.
pub(super) unsafe fn inspect<H>(
    handle: *const H,
    err: *mut fairchore_error,
    body: impl FnOnce(&H) -> Outcome,
) -> fairchore_status {
    // SAFETY: the handle is NULL or live, and `err` is NULL or writable.
    unsafe { conclude(attempt(|_| watched(|| body(borrow(handle)?))), err) }
}

/// An export that returns a plain integer, and 0 when it cannot. It has no way to refuse, so no double may
/// go this way.
pub(super) unsafe fn get<H, T: Default + Eq>(handle: *const H, body: impl FnOnce(&H) -> T) -> T {
    // SAFETY: the handle is NULL or live.
    contain(|_| unsafe { borrow(handle) }.map(body)).unwrap_or_default()
}
