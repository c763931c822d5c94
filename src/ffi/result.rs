//! Results

use super::arrays::{certified, doubles, output, text};
use super::boundary::{get, inspect, release};
use super::failure::{Failure, Outcome};
use super::types::*;
use crate::{Number, Share, Solution, Solver, Stop};
use core::ffi::c_char;

/// A verified allocation with its figures and its certificate. It never changes, whatever happens to its
/// instance.
pub struct fairchore_result(pub(super) Solution);

/// Frees a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_free(result: *mut fairchore_result) {
    unsafe { release(result) }
}

/// Returns what was proven, in the bits of `fairchore_report_properties`. Two may be left out though they hold, and
/// `fairchore_check` decides them: FAIRCHORE_JUSTIFIED_WEF1 in a large table, and FAIRCHORE_FPO by the makespan solver under rules.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_properties(result: *const fairchore_result) -> u32 {
    unsafe { get(result, |it| property_bits(it.0.properties())) }
}

/// Returns the number of agents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_agent_count(result: *const fairchore_result) -> usize {
    unsafe { get(result, |it| it.0.agents()) }
}

/// Returns the number of chores, not counting copies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_chore_count(result: *const fairchore_result) -> usize {
    unsafe { get(result, |it| it.0.chores()) }
}

/// Returns the number of shares.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_share_count(result: *const fairchore_result) -> usize {
    unsafe { get(result, |it| it.0.shares().len()) }
}

/// Writes the allocation into your array, which needs room for `fairchore_result_share_count` shares. They
/// are sorted by agent and then by chore; no pair occurs twice, and none has zero copies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_shares(
    result: *const fairchore_result,
    out: *mut fairchore_share,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            let shares = it.0.shares();
            output(out, capacity, shares.len(), |index| {
                let Share { agent, chore, copies } = shares[index];
                Ok(fairchore_share { agent, chore, copies })
            })
        })
    }
}

/// Writes the agent that does each chore into your array, one entry for each chore. Gives
/// FAIRCHORE_ERROR_NOT_AVAILABLE unless every chore has exactly one copy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_owners(
    result: *const fairchore_result,
    out: *mut u32,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            let owners = it.0.owners()?;
            output(out, capacity, owners.len(), |chore| Ok(owners[chore]))
        })
    }
}

/// Writes what each agent's bundle costs that agent into your array, one entry for each agent. The history does not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_costs(
    result: *const fairchore_result,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(result, err, |it| doubles(out, capacity, it.0.agents(), |agent| it.0.cost(agent))) }
}

/// Writes one entry of `fairchore_result_costs` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_cost_text(
    result: *const fairchore_result,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(result, err, |it| text(out, capacity, length, &it.0.cost(agent)?)) }
}

/// Writes what each agent's bundle and its history cost it together into your array, one entry for each agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_total_costs(
    result: *const fairchore_result,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| doubles(out, capacity, it.0.agents(), |agent| it.0.total_cost(agent)))
    }
}

/// Writes one entry of `fairchore_result_total_costs` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_total_cost_text(
    result: *const fairchore_result,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(result, err, |it| text(out, capacity, length, &it.0.total_cost(agent)?)) }
}

/// Writes each agent's total cost divided by its weight into your array, one entry for each agent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_loads(
    result: *const fairchore_result,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(result, err, |it| doubles(out, capacity, it.0.agents(), |agent| it.0.load(agent))) }
}

/// Writes one entry of `fairchore_result_loads` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_load_text(
    result: *const fairchore_result,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(result, err, |it| text(out, capacity, length, &it.0.load(agent)?)) }
}

/// Writes a bound to `*out`: no allocation that keeps the pins and the rules has a smaller largest load. Gives
/// FAIRCHORE_ERROR_NOT_AVAILABLE unless the result is from `fairchore_solve_makespan` or
/// `fairchore_solve_even_loads`.
///
/// It is the largest of these, where a chore's least load is its least cost / weight:
/// - the average: what all copies are paid over the sum of weight / rate, at `fairchore_result_bound_rates`. A pinned
///   copy is paid its holder's cost / rate, and any other the least cost / rate. Where that would take more than 32,768
///   bits to write down, as with hundreds of types, it is rounded down by less than one part in a million. Under rules,
///   the copies may be paid more, up to the least sum of cost / rate of any allocation that keeps the rules;
/// - any agent's pinned load, and any unpinned chore's least load;
/// - for even loads with forbidden pairs: the average of some of the most loaded agents, over the chores that only
///   they can do;
/// - for the makespan, and each k up to 64: of the k x agents + 1 unpinned copies with the largest least loads, the sum
///   of the k + 1 smallest.
///
/// A history counts like pins. If it has a pair that is forbidden today, the bound is not rounded up.
///
/// For the makespan it is then rounded up to the nearest multiple of any agent's unit, the greatest common divisor of
/// its costs divided by its weight, unless a unit is finer than 2^-32 of the bound.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_load_bound(
    result: *const fairchore_result,
    out: *mut f64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            let bound = it.0.load_bound().ok_or(Failure::NoBound)?;
            output(out, 1, 1, |_| Ok(bound.to_f64()))
        })
    }
}

/// Writes `fairchore_result_load_bound` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_load_bound_text(
    result: *const fairchore_result,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| text(out, capacity, length, it.0.load_bound().ok_or(Failure::NoBound)?))
    }
}

/// Writes the rates of `fairchore_result_load_bound` into your array, one for each agent, so that you can work the bound
/// out again. Each is positive, and agent 0's is 1. Without a bound this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_bound_rates(
    result: *const fairchore_result,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            it.0.load_bound().ok_or(Failure::NoBound)?;
            output(out, capacity, it.0.agents(), |agent| Ok(bound_rate(it, agent as u32)?.to_f64()))
        })
    }
}

/// Writes one entry of `fairchore_result_bound_rates` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_bound_rate_text(
    result: *const fairchore_result,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { inspect(result, err, |it| text(out, capacity, length, &bound_rate(it, agent)?)) }
}

fn bound_rate(result: &fairchore_result, agent: u32) -> Outcome<Number> {
    result.0.bound_rate(agent)?.ok_or(Failure::NoBound)
}

/// Returns what stopped `fairchore_solve_makespan`, or `fairchore_solve` under constraints: FAIRCHORE_ERROR_CANCELLED
/// for the progress callback, or
/// FAIRCHORE_ERROR_STEP_LIMIT. The allocation is then the best so far, and is verified like any other. Returns
/// FAIRCHORE_OK, which is 0, if the solver ran to its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_stopped(result: *const fairchore_result) -> fairchore_status {
    unsafe {
        get(result, |it| match it.0.stopped() {
            None => FAIRCHORE_OK,
            Some(Stop::Cancelled) => FAIRCHORE_ERROR_CANCELLED,
            Some(Stop::StepLimit) => FAIRCHORE_ERROR_STEP_LIMIT,
        })
    }
}

/// Returns how many copies that had a holder in the previous plan have another now, up to UINT64_MAX. Copies that
/// are new or gone do not count, and without a previous plan it is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_moved(result: *const fairchore_result) -> u64 {
    unsafe { get(result, |it| it.0.moved()) }
}

/// Returns what those moves cost, in the units of `fairchore_options_set_move_costs`. Without those, and from any solver but
/// `fairchore_solve_makespan`, it is their number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_move_cost(result: *const fairchore_result) -> u64 {
    unsafe { get(result, |it| it.0.move_cost()) }
}

/// Writes the rates into your array, one for each agent. They are the proof of fPO: each is positive, and
/// every unpinned copy is held only by agents for whom cost / rate is least. Agent 0 has rate 1. Check the proof with
/// the exact text, as doubles round. Without FAIRCHORE_FPO this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
///
/// Under rules a copy may be with an agent for whom cost / rate is not least. The rates alone are then the proof: no
/// allocation that keeps the rules has a smaller sum of cost / rate, as one least-cost flow confirms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_rates(
    result: *const fairchore_result,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            let certificate = certified(it.0.certificate())?;
            doubles(out, capacity, it.0.agents(), |agent| certificate.rate(agent))
        })
    }
}

/// Writes one entry of `fairchore_result_rates` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_rate_text(
    result: *const fairchore_result,
    agent: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| text(out, capacity, length, &certified(it.0.certificate())?.rate(agent)?))
    }
}

/// Writes the payments into your array, one for each chore: its least cost / rate over all agents, or 0 if no
/// agent can do it. Under rules a holder need not attain it, and the payments are no part of the proof. Without
/// FAIRCHORE_FPO this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_payments(
    result: *const fairchore_result,
    out: *mut f64,
    capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            let certificate = certified(it.0.certificate())?;
            doubles(out, capacity, it.0.chores(), |chore| certificate.payment(chore))
        })
    }
}

/// Writes one entry of `fairchore_result_payments` as exact text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_payment_text(
    result: *const fairchore_result,
    chore: u32,
    out: *mut c_char,
    capacity: usize,
    length: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(result, err, |it| {
            text(out, capacity, length, &certified(it.0.certificate())?.payment(chore)?)
        })
    }
}

/// Returns the FAIRCHORE_SOLVER_ that found the allocation. Past FAIRCHORE_MAX_TOTAL_COPIES the published
/// algorithms all hand over to the one for two chore types.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_solver(result: *const fairchore_result) -> u32 {
    unsafe {
        get(result, |it| match it.0.solver() {
            Solver::ThreeAgentTypes => FAIRCHORE_SOLVER_THREE_AGENT_TYPES,
            Solver::TwoChoreTypes => FAIRCHORE_SOLVER_TWO_CHORE_TYPES,
            Solver::PickingSequence => FAIRCHORE_SOLVER_PICKING_SEQUENCE,
            Solver::MarketSearch => FAIRCHORE_SOLVER_MARKET_SEARCH,
            Solver::EvenLoads => FAIRCHORE_SOLVER_EVEN_LOADS,
            Solver::Makespan => FAIRCHORE_SOLVER_MAKESPAN,
            Solver::FlowSearch => FAIRCHORE_SOLVER_FLOW_SEARCH,
            Solver::Annealing => FAIRCHORE_SOLVER_ANNEALING,
            Solver::Goods => FAIRCHORE_SOLVER_GOODS,
            Solver::Bivalued => FAIRCHORE_SOLVER_BIVALUED,
        })
    }
}

/// Returns the steps that the solver took: the picks, transfers, payment drops and jumps that a step limit
/// counts. This count and the next three include warm starts and abandoned attempts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_steps(result: *const fairchore_result) -> u64 {
    unsafe { get(result, |it| it.0.statistics().steps) }
}

/// Returns how many copies the solver moved from one agent to another, up to UINT64_MAX.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_transfers(result: *const fairchore_result) -> u64 {
    unsafe { get(result, |it| it.0.statistics().transfers) }
}

/// Returns how often the solver lowered payments.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_payment_drops(result: *const fairchore_result) -> u64 {
    unsafe { get(result, |it| it.0.statistics().payment_drops) }
}

/// Returns how often the solver gave up a start and began again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_result_restarts(result: *const fairchore_result) -> u64 {
    unsafe { get(result, |it| it.0.statistics().restarts) }
}
