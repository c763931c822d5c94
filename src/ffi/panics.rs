//! Injects a panic into every export. This module, and the hook in `contain`, exist only in unit tests.

use super::*;
use core::cell::Cell;
use core::ffi::CStr;
use core::mem::MaybeUninit;
use core::ptr;
use std::borrow::ToOwned;
use std::boxed::Box;
use std::collections::BTreeSet;
use std::string::String;

std::thread_local! {
    static PENDING: Cell<Option<String>> = const { Cell::new(None) };
}

pub(super) fn inject() {
    if let Some(message) = PENDING.take() {
        std::panic::resume_unwind(Box::new(message));
    }
}

/// A panic that left an `extern "C"` function would abort the test program.
fn panicking<T>(message: &str, call: impl FnOnce() -> T) -> T {
    PENDING.set(Some(message.to_owned()));
    let returned = call();
    assert_eq!(PENDING.take(), None, "the export is not guarded");
    returned
}

/// Requires the status of an internal error, and returns the message.
fn reported(message: &str, call: impl FnOnce(*mut fairchore_error) -> fairchore_status) -> String {
    let mut err = MaybeUninit::uninit();
    assert_eq!(panicking(message, || call(err.as_mut_ptr())), FAIRCHORE_ERROR_INTERNAL);
    let err = unsafe { err.assume_init() };
    assert_eq!(
        (err.status, err.agent, err.chore),
        (FAIRCHORE_ERROR_INTERNAL, FAIRCHORE_NONE, FAIRCHORE_NONE)
    );
    let bytes = err.message.map(|byte| byte.to_ne_bytes()[0]);
    CStr::from_bytes_until_nul(&bytes).unwrap().to_str().unwrap().to_owned()
}

#[test]
fn no_panic_leaves_any_export() {
    let mut tried = BTreeSet::new();
    // The panic comes before any argument is used, so each `_` is zero or NULL.
    macro_rules! zero {
        (_) => {
            Default::default()
        };
    }
    macro_rules! give_a_status {
        ($($name:ident($($argument:tt),*)),* $(,)?) => {$(
            let message = reported("injected", |err| unsafe { $name($(zero!($argument),)* err) });
            assert_eq!(message, "internal error: panic: injected");
            tried.insert(stringify!($name));
        )*};
    }
    macro_rules! give {
        ($value:expr; $($name:ident),* $(,)?) => {$(
            assert_eq!(panicking("injected", || unsafe { $name(zero!(_)) }), $value);
            tried.insert(stringify!($name));
        )*};
    }
    give_a_status! {
        fairchore_instance_new(_, _, _),
        fairchore_instance_set_costs_u64(_, _, _, _),
        fairchore_instance_set_costs_f64(_, _, _, _),
        fairchore_instance_set_costs_ratio(_, _, _, _, _),
        fairchore_instance_set_sparse_costs_u64(_, _, _, _, _),
        fairchore_instance_set_sparse_costs_f64(_, _, _, _, _),
        fairchore_instance_set_sparse_costs_ratio(_, _, _, _, _, _),
        fairchore_instance_set_weights_u64(_, _),
        fairchore_instance_set_weights_f64(_, _),
        fairchore_instance_set_weights_ratio(_, _, _),
        fairchore_instance_set_copies(_, _),
        fairchore_instance_set_pins(_, _, _),
        fairchore_instance_set_history(_, _, _),
        fairchore_instance_set_quotas(_, _, _),
        fairchore_instance_set_copy_caps(_, _),
        fairchore_instance_set_groups(_, _, _, _),
        fairchore_instance_add_constraint(_, _, _, _, _),
        fairchore_instance_add_total(_, _, _, _, _),
        fairchore_instance_add_together(_, _, _),
        fairchore_instance_add_apart(_, _, _),
        fairchore_instance_add_even_share(_, _, _),
        fairchore_instance_add_succession_ban(_, _, _, _, _),
        fairchore_instance_add_runs(_, _, _, _),
        fairchore_instance_add_weekend_cap(_, _, _),
        fairchore_instance_clear_constraints(_),
        fairchore_instance_set_cover(_, _, _),
        fairchore_instance_conflict(_, _, _, _, _, _),
        fairchore_instance_breaches(_, _, _, _, _, _),
        fairchore_options_new(_),
        fairchore_options_set_previous(_, _, _),
        fairchore_options_set_step_limit(_, _),
        fairchore_options_set_progress(_, _, _),
        fairchore_options_set_warm_start(_, _),
        fairchore_options_set_seed(_, _),
        fairchore_options_set_search_budget(_, _),
        fairchore_options_set_max_restarts(_, _),
        fairchore_options_set_effort(_, _),
        fairchore_options_set_tolerance(_, _),
        fairchore_options_set_max_moves(_, _),
        fairchore_options_set_move_costs(_, _, _),
        fairchore_options_set_balance_all(_, _),
        fairchore_solve(_, _, _),
        fairchore_solve_makespan(_, _, _),
        fairchore_solve_even_loads(_, _, _),
        fairchore_solve_three_agent_types(_, _, _),
        fairchore_solve_two_chore_types(_, _, _),
        fairchore_solve_picking_sequence(_, _, _),
        fairchore_solve_bivalued(_, _, _),
        fairchore_solve_goods(_, _, _),
        fairchore_check_goods(_, _, _, _),
        fairchore_check_goods_with_options(_, _, _, _, _),
        fairchore_result_shares(_, _, _),
        fairchore_result_owners(_, _, _),
        fairchore_result_costs(_, _, _),
        fairchore_result_cost_text(_, _, _, _, _),
        fairchore_result_total_costs(_, _, _),
        fairchore_result_total_cost_text(_, _, _, _, _),
        fairchore_result_loads(_, _, _),
        fairchore_result_load_text(_, _, _, _, _),
        fairchore_result_load_bound(_, _),
        fairchore_result_load_bound_text(_, _, _, _),
        fairchore_result_bound_rates(_, _, _),
        fairchore_result_bound_rate_text(_, _, _, _, _),
        fairchore_result_rates(_, _, _),
        fairchore_result_rate_text(_, _, _, _, _),
        fairchore_result_payments(_, _, _),
        fairchore_result_payment_text(_, _, _, _, _),
        fairchore_result_efficiency_gap(_, _),
        fairchore_result_unfilled(_, _, _),
        fairchore_result_extra(_, _, _),
        fairchore_check(_, _, _, _),
        fairchore_check_with_options(_, _, _, _, _),
        fairchore_report_efficiency_gap(_, _),
        fairchore_report_unfilled(_, _, _),
        fairchore_report_extra(_, _, _),
        fairchore_report_envy(_, _),
        fairchore_report_envy_own_text(_, _, _, _),
        fairchore_report_envy_other_text(_, _, _, _),
        fairchore_report_handovers(_, _, _),
        fairchore_report_handover_amount_text(_, _, _, _, _),
        fairchore_report_costs(_, _, _),
        fairchore_report_cost_text(_, _, _, _, _),
        fairchore_report_total_costs(_, _, _),
        fairchore_report_total_cost_text(_, _, _, _, _),
        fairchore_report_loads(_, _, _),
        fairchore_report_load_text(_, _, _, _, _),
        fairchore_report_rates(_, _, _),
        fairchore_report_rate_text(_, _, _, _, _),
        fairchore_report_payments(_, _, _),
        fairchore_report_payment_text(_, _, _, _, _),
        fairchore_report_justified_envy(_, _),
        fairchore_report_justified_transfers(_, _, _),
        fairchore_report_justified_own_text(_, _, _, _),
        fairchore_report_justified_other_text(_, _, _, _),
        fairchore_result_justified_envy(_, _),
        fairchore_result_justified_transfers(_, _, _),
        fairchore_result_justified_own_text(_, _, _, _),
        fairchore_result_justified_other_text(_, _, _, _),
    }
    give! { 0;
        fairchore_instance_agent_count, fairchore_instance_chore_count, fairchore_result_properties,
        fairchore_result_agent_count, fairchore_result_chore_count, fairchore_result_share_count,
        fairchore_result_solver, fairchore_result_steps, fairchore_result_transfers,
        fairchore_result_payment_drops, fairchore_result_restarts, fairchore_report_properties,
        fairchore_report_agent_count, fairchore_report_chore_count, fairchore_report_handover_count,
        fairchore_result_moved, fairchore_result_move_cost, fairchore_result_stopped,
    }
    give! { ();
        fairchore_instance_free, fairchore_options_free, fairchore_result_free, fairchore_report_free,
    }
    for text in
        [panicking("injected", || fairchore_version()), panicking("injected", || fairchore_status_name(0))]
    {
        assert_eq!(unsafe { CStr::from_ptr(text) }, c"");
    }
    tried.extend(["fairchore_version", "fairchore_status_name"]);

    let declared = include_str!("../../include/fairchore.h")
        .lines()
        .filter(|line| line.starts_with(char::is_lowercase) && !line.starts_with("typedef"))
        .filter_map(|line| line.split_once('(')?.0.rsplit([' ', '*']).next());
    assert_eq!(tried, declared.collect());
}

#[test]
fn a_panic_inside_a_solver_leaves_no_result_and_a_usable_instance() {
    let mut instance = crate::Instance::new(2, 3).unwrap();
    instance.set_costs_u64(&[1, 2, 3, 3, 2, 1], crate::Rows::PerAgent).unwrap();
    let (instance, mut result) = (fairchore_instance(instance), ptr::dangling_mut());
    let trap = |_| panic!("from within");
    let solve = |_: &_| Ok(fairchore_result(instance.0.solve(&crate::Options::new().progress(&trap))?));
    unsafe {
        assert_eq!(boundary::create(&mut result, ptr::null_mut(), solve), FAIRCHORE_ERROR_INTERNAL);
        assert!(result.is_null());
        assert_eq!(fairchore_solve(&instance, ptr::null(), &mut result, ptr::null_mut()), FAIRCHORE_OK);
        fairchore_result_free(result);
    }
}

#[test]
fn a_long_message_is_cut_between_characters() {
    let long = "\u{20ac}".repeat(100);
    for padding in ["", "a", "ab"] {
        let whole = std::format!("{padding}{long}");
        let message = reported(&whole, |err| unsafe { fairchore_options_new(ptr::null_mut(), err) });
        assert!((241..=243).contains(&message.len()));
        let kept = message.strip_prefix("internal error: panic: ").unwrap().strip_suffix("...").unwrap();
        assert!(whole.starts_with(kept));
    }
}

#[test]
fn a_long_message_is_never_cut_within_a_number() {
    // With the 23 bytes before it and the 20 after, a padding of 200 just fills the room of 243.
    for padding in 200..=222 {
        let words = "a".repeat(padding);
        let whole = std::format!("{words} 1234567890 and more");
        let message = reported(&whole, |err| unsafe { fairchore_options_new(ptr::null_mut(), err) });
        let text = message.strip_prefix("internal error: panic: ").unwrap();
        assert_eq!(text == whole, padding == 200, "{message}");
        assert!(text == whole || whole.starts_with(text.strip_suffix("...").unwrap()), "{message}");
        assert_eq!(text.contains('1'), text.contains("1234567890"), "{message}");
    }
}
