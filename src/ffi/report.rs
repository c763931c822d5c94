//! Judging any allocation

use super::arrays::{certified, doubles, input, output, text};
use super::boundary::{borrow, create, get, inspect, release};
use super::failure::Failure;
use super::types::*;
use super::{fairchore_instance, fairchore_options};
use crate::{Envy, Instance, Options, Report, Share};
use core::ffi::c_char;

/// The verdict on an allocation, with the reasons. It never changes, whatever happens to its instance.
pub struct fairchore_report(pub(super) Report);

impl fairchore_report {
    fn envy(&self) -> Result<&Envy, Failure> {
        self.0.envy().ok_or(Failure::NoEnvy)
    }
}

/// Judges an allocation from anywhere. Its `count` shares may come in any order; shares of the same pair add
/// up, and those of zero copies are ignored. An unfair or wasteful allocation is no error: the report says
/// what fails and why. Shares that do not give out every copy exactly once, to an agent that may do it, or
/// that ignore a pin or break a rule, give FAIRCHORE_ERROR_INVALID_ALLOCATION. The message names the first few broken
/// rules, and `fairchore_instance_breaches` lists them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_check(
    instance: *const fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    out: *mut *mut fairchore_report,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { fairchore_check_with_options(instance, shares, count, core::ptr::null(), out, err) }
}

/// `fairchore_check` with the progress callback of `options`, which may be NULL. If the callback asks to stop, it gives
/// FAIRCHORE_ERROR_CANCELLED. No other option applies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_check_with_options(
    instance: *const fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    options: *const fairchore_options,
    out: *mut *mut fairchore_report,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { judge(Instance::check_with, instance, shares, count, options, out, err) }
}

/// `fairchore_check` for goods: it reads the table as `fairchore_solve_goods` does, and refuses pins, history and rules likewise.
///
/// In the report, FAIRCHORE_FEASIBLE_WEF1 and FAIRCHORE_JUSTIFIED_WEF1 hold exactly when FAIRCHORE_WEF1 does, and
/// `fairchore_report_envy` is the one witness. There `own` is the agent's value / its weight, and is less than `other`: what the
/// envied bundle is worth to it without its best good / the envied agent's weight. A good that is worth nothing to its giver makes a
/// trade on its own, which helps the receiver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_check_goods(
    instance: *const fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    out: *mut *mut fairchore_report,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { fairchore_check_goods_with_options(instance, shares, count, core::ptr::null(), out, err) }
}

/// `fairchore_check_goods` with the progress callback of `options`, as in `fairchore_check_with_options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_check_goods_with_options(
    instance: *const fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    options: *const fairchore_options,
    out: *mut *mut fairchore_report,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { judge(Instance::check_goods_with, instance, shares, count, options, out, err) }
}

unsafe fn judge(
    check: fn(&Instance, &[Share], &Options<'_>) -> crate::Result<Report>,
    instance: *const fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    options: *const fairchore_options,
    out: *mut *mut fairchore_report,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        create(out, err, |switch| {
            let (instance, defaults) = (&borrow(instance)?.0, fairchore_options::default());
            let shares = input("`shares`", shares.cast::<Share>(), count)?;
            let report =
                borrow(options).unwrap_or(&defaults).lend(switch, |options| check(instance, shares, options));
            report.map(fairchore_report).map_err(Failure::of_shares)
        })
    }
}

/// Frees a report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_free(report: *mut fairchore_report) {
    unsafe { release(report) }
}

/// Returns what holds: FAIRCHORE_WEF1, FAIRCHORE_FPO, FAIRCHORE_FEASIBLE_WEF1 and FAIRCHORE_JUSTIFIED_WEF1, as bits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_properties(report: *const fairchore_report) -> u32 {
    unsafe { get(report, |it| property_bits(it.0.properties())) }
}

/// Returns the number of agents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_agent_count(report: *const fairchore_report) -> usize {
    unsafe { get(report, |it| it.0.agents()) }
}

/// Returns the number of chores, not counting copies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_chore_count(report: *const fairchore_report) -> usize {
    unsafe { get(report, |it| it.0.chores()) }
}

/// Writes a pair of agents that breaks wEF1 into `*out`. If feasible wEF1 fails too, the pair breaks that as
/// well. With FAIRCHORE_WEF1 this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_envy(
    report: *const fairchore_report,
    out: *mut fairchore_envy,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| {
            let Envy { agent, envied, own, other, .. } = it.envy()?;
            let (own, other) = (own.to_f64(), other.to_f64());
            output(out, 1, 1, |_| Ok(fairchore_envy { agent: *agent, envied: *envied, own, other }))
        })
    }
}

/// Writes the figure `own` of `fairchore_report_envy` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_envy_own_text(
    report: *const fairchore_report,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| text(out, capacity, length, &it.envy()?.own)) }
}

/// Writes the figure `other` of `fairchore_report_envy` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_envy_other_text(
    report: *const fairchore_report,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| text(out, capacity, length, &it.envy()?.other)) }
}

/// Returns the number of hand-overs, which is 0 if the allocation is fPO. Otherwise it is 0 only under constraints, where that
/// leaves fPO undecided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_handover_count(report: *const fairchore_report) -> usize {
    unsafe { get(report, |it| it.0.improvement().len()) }
}

/// Writes a trade that breaks fPO into your array, which needs room for `fairchore_report_handover_count`
/// hand-overs. Made together, they help the first giver and hurt nobody. Each receiver is the next giver, and
/// the last is the first; but a chore that costs its receiver nothing makes a trade on its own.
///
/// Under rules the hand-overs need not form one cycle. Made together they also keep the rules, though a single one
/// may not.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_handovers(
    report: *const fairchore_report,
    out: *mut fairchore_handover,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| {
            let trade = it.0.improvement();
            output(out, capacity, trade.len(), |index| Ok(handover(&trade[index])))
        })
    }
}

/// Writes the `amount` of one entry of `fairchore_report_handovers` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_handover_amount_text(
    report: *const fairchore_report,
    index: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| {
            let trade = it.0.improvement();
            let step = trade.get(index as usize).ok_or(Failure::NoHandover { index, count: trade.len() })?;
            text(out, capacity, length, &step.amount)
        })
    }
}

/// As `fairchore_result_costs`, for the allocation that was judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_costs(
    report: *const fairchore_report,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| doubles(out, capacity, it.0.agents(), |agent| it.0.cost(agent))) }
}

/// Writes one entry of `fairchore_report_costs` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_cost_text(
    report: *const fairchore_report,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| text(out, capacity, length, &it.0.cost(agent)?)) }
}

/// As `fairchore_result_total_costs`, for the allocation that was judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_total_costs(
    report: *const fairchore_report,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| doubles(out, capacity, it.0.agents(), |agent| it.0.total_cost(agent)))
    }
}

/// Writes one entry of `fairchore_report_total_costs` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_total_cost_text(
    report: *const fairchore_report,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| text(out, capacity, length, &it.0.total_cost(agent)?)) }
}

/// As `fairchore_result_loads`, for the allocation that was judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_loads(
    report: *const fairchore_report,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| doubles(out, capacity, it.0.agents(), |agent| it.0.load(agent))) }
}

/// Writes one entry of `fairchore_report_loads` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_load_text(
    report: *const fairchore_report,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(report, err, |it| text(out, capacity, length, &it.0.load(agent)?)) }
}

/// As `fairchore_result_rates`, for the allocation that was judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_rates(
    report: *const fairchore_report,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| {
            let certificate = certified(it.0.certificate())?;
            doubles(out, capacity, it.0.agents(), |agent| certificate.rate(agent))
        })
    }
}

/// Writes one entry of `fairchore_report_rates` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_rate_text(
    report: *const fairchore_report,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| text(out, capacity, length, &certified(it.0.certificate())?.rate(agent)?))
    }
}

/// As `fairchore_result_payments`, for the allocation that was judged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_payments(
    report: *const fairchore_report,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| {
            let certificate = certified(it.0.certificate())?;
            doubles(out, capacity, it.0.chores(), |chore| certificate.payment(chore))
        })
    }
}

/// Writes one entry of `fairchore_report_payments` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_report_payment_text(
    report: *const fairchore_report,
    chore: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(report, err, |it| {
            text(out, capacity, length, &certified(it.0.certificate())?.payment(chore)?)
        })
    }
}
