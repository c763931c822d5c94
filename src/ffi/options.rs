//! Options

use super::arrays::input;
use super::boundary::{Changeable, change, create, release};
use super::float_state::Switch;
use super::types::{fairchore_error, fairchore_share, fairchore_status};
use crate::limits::Limit;
use crate::util::memory;
use crate::{Error, Options, Share};
use alloc::vec::Vec;
use core::ffi::c_void;
use core::ops::ControlFlow;

/// Told how many steps a solver has taken so far. Return 0 to go on, and anything else to stop it with
/// FAIRCHORE_ERROR_CANCELLED, or to have `fairchore_solve_makespan` return its best plan so far. No call follows that.
///
/// It runs on the thread that called the solver. It must return: no C++ exception and no `longjmp` may leave
/// it. It may call the library, but must not change or free the instance or the options that are in use.
pub type fairchore_progress_fn = Option<unsafe extern "C" fn(user_data: *mut c_void, steps: u64) -> i32>;

/// How to run a solver: when to stop, and how to search. Where options are taken, NULL means the defaults.
#[derive(Default)]
pub struct fairchore_options {
    settings: Options<'static>,
    previous: Vec<Share>,
    move_costs: Vec<u64>,
    progress: fairchore_progress_fn,
    user_data: *mut c_void,
}

impl Changeable for fairchore_options {
    fn backup(&self) -> Option<Self> {
        None
    }
}

// SAFETY: `user_data` is only handed to the callback, and the header tells callers that threads which share
// options call it at the same time.
unsafe impl Sync for fairchore_options {}

impl fairchore_options {
    /// Lends the core's form of these options, which borrows a closure around the callback.
    pub(super) fn lend<T>(&self, switch: &Switch, solve: impl FnOnce(&Options<'_>) -> T) -> T {
        let settings = self.settings.previous(&self.previous).move_costs(&self.move_costs);
        let Some(progress) = self.progress else { return solve(&settings) };
        // SAFETY: the caller vouched for the pair in `fairchore_options_set_progress`.
        let relay = move |steps| match switch.run(|| unsafe { progress(self.user_data, steps) }) {
            0 => ControlFlow::Continue(()),
            _ => ControlFlow::Break(()),
        };
        solve(&settings.progress(&relay))
    }
}

/// Makes options with every default. They serve any number of calls.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_new(
    out: *mut *mut fairchore_options,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { create(out, err, |_| Ok(fairchore_options::default())) }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_free(options: *mut fairchore_options) {
    unsafe { release(options) }
}

/// Stops a solver with FAIRCHORE_ERROR_STEP_LIMIT if it needs more steps than this. Steps count work, not
/// time, so a limit acts alike on every machine; `fairchore_result_steps` shows how many a solve took. The
/// default, 0, is no limit. `fairchore_solve_makespan` returns its best plan so far instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_step_limit(
    options: *mut fairchore_options,
    steps: u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.step_limit(steps)) }
}

/// Sets a callback that every solver and `fairchore_check_with_options` call at least once, and regularly during a
/// long run. The default, NULL, is none.
///
/// `user_data` is passed on untouched. It stays yours, and must be valid whenever these options are used. If
/// threads share the options, they call the callback at the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_progress(
    options: *mut fairchore_options,
    progress: fairchore_progress_fn,
    user_data: *mut c_void,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(options, err, |it| {
            (it.progress, it.user_data) = (progress, user_data);
            Ok(())
        })
    }
}

/// With 0, solvers start as the published algorithms do and skip no steps, which is slower and proves the
/// same. Any other value is the default: start near the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_warm_start(
    options: *mut fairchore_options,
    enabled: u32,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.warm_start(enabled != 0)) }
}

/// Decides between agents that tie, and seeds the restarts of the market search. One seed always gives one
/// answer, and the default is 0. The published algorithms ignore it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_seed(
    options: *mut fairchore_options,
    seed: u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.seed(seed)) }
}

/// Sets the steps that each start of the market search may take, and the rounds of the warm run for three
/// agent types. The default, 0, chooses them from the size of the instance.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_search_budget(
    options: *mut fairchore_options,
    steps: u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.search_budget(steps)) }
}

/// Sets how often the market search starts afresh before it gives up with FAIRCHORE_ERROR_UNSOLVED, or
/// the search under rules before it settles for an allocation that is not wEF1. The default is 16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_max_restarts(
    options: *mut fairchore_options,
    restarts: u32,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.max_restarts(restarts)) }
}

/// Sets a plan for `fairchore_solve`, `fairchore_solve_makespan` and `fairchore_solve_even_loads` to stay close to. Every
/// guarantee stays, and `fairchore_result_moved` says how many copies changed hands. The shares come in any order and in
/// the indices of the instance that you will solve. A `count` of 0 clears them.
///
/// The plan may be partial, over-full, unfair, inefficient, on forbidden pairs or against the rules. An index out of
/// range gives FAIRCHORE_ERROR_INVALID_ARGUMENT when you solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_previous(
    options: *mut fairchore_options,
    shares: *const fairchore_share,
    count: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(options, err, |it| {
            let shares = input("`shares`", shares.cast::<Share>(), count)?;
            it.previous = memory::collect(shares.iter().copied()).map_err(Error::from)?;
            Ok(())
        })
    }
}

/// Sets the work of the search in `fairchore_solve_makespan`, as a multiple of the default, which is 1. With 0 it only
/// takes the best of its starts. With INFINITY it goes on until it is stopped, or knows that no plan is better. Under
/// constraints `fairchore_solve` takes it too. The other solvers ignore it.
///
/// A negative or NaN effort gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_effort(
    options: *mut fairchore_options,
    effort: f64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.effort(effort)) }
}

/// Sets how far above a fresh plan's largest load `fairchore_solve_makespan` lets a previous plan stay, as a part of
/// that load. The default is 0.04. The other solvers ignore it.
///
/// A negative or NaN tolerance gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_tolerance(
    options: *mut fairchore_options,
    tolerance: f64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.tolerance(tolerance)) }
}

/// Sets the most copies that `fairchore_solve_makespan` moves by choice. Those that cannot stay where the previous plan
/// has them do not count here, though they do in `fairchore_result_moved`. The default, UINT64_MAX, is no limit. The other
/// solvers ignore it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_max_moves(
    options: *mut fairchore_options,
    moves: u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.max_moves(moves)) }
}

/// Sets what moving one copy of each chore costs, such as a shard's size. `fairchore_solve_makespan` then seeks the least total in place of
/// the fewest moves, and the limit on moves is in these units. With 0 `chores` it is the default, 1 for each. The other solvers ignore them.
///
/// When you solve, another number of chores gives FAIRCHORE_ERROR_INVALID_ARGUMENT, and a total for all copies past
/// FAIRCHORE_MAX_MOVE_COST gives FAIRCHORE_ERROR_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_move_costs(
    options: *mut fairchore_options,
    costs: *const u64,
    chores: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(options, err, |it| {
            Limit::Chores.admit(chores as u128)?;
            it.move_costs =
                memory::collect(input("`costs`", costs, chores)?.iter().copied()).map_err(Error::from)?;
            Ok(())
        })
    }
}

/// If not 0, `fairchore_solve_makespan` applies the tolerance to the loads below the largest too. So one long job does not excuse uneven
/// loads elsewhere. The default is 0, and the other solvers ignore it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_options_set_balance_all(
    options: *mut fairchore_options,
    on: i32,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { adjust(options, err, |it| it.balance_all(on != 0)) }
}

unsafe fn adjust(
    options: *mut fairchore_options,
    err: *mut fairchore_error,
    setting: impl FnOnce(Options<'static>) -> Options<'static>,
) -> fairchore_status {
    unsafe {
        change(options, err, |it| {
            it.settings = setting(it.settings).admitted()?;
            Ok(())
        })
    }
}
