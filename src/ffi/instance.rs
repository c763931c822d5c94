//! Instances

use super::arrays::{input, optional};
use super::boundary::{Changeable, change, create, get, release};
use super::failure::Outcome;
use super::types::{fairchore_error, fairchore_share, fairchore_status};
use crate::limits::Limit;
use crate::{Error, Instance, Rows};

/// Agents with weights, chores with copies, and what each chore costs each agent. Its setters may be called
/// in any order, and again.
pub struct fairchore_instance(pub(super) Instance);

impl Changeable for fairchore_instance {
    fn backup(&self) -> Option<Self> {
        Some(Self(self.0.clone()))
    }
}

/// Makes an instance in which every weight is 1 and every chore has one copy. It needs at least one agent,
/// and may have no chores. If it has any, set their costs before solving.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_new(
    agents: usize,
    chores: usize,
    out: *mut *mut fairchore_instance,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { create(out, err, |_| Ok(fairchore_instance(Instance::new(agents, chores)?))) }
}

/// Frees an instance. Its results and reports stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_free(instance: *mut fairchore_instance) {
    unsafe { release(instance) }
}

/// Returns the number of agents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_agent_count(instance: *const fairchore_instance) -> usize {
    unsafe { get(instance, |it| it.0.agents()) }
}

/// Returns the number of chores, not counting copies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_chore_count(instance: *const fairchore_instance) -> usize {
    unsafe { get(instance, |it| it.0.chores()) }
}

/// Sets what one copy of each chore costs each agent. A cost may be 0 or FAIRCHORE_FORBIDDEN. For fairness,
/// only the proportions within a row matter: to make an agent carry more, give it a larger weight. For the makespan and
/// even loads, an agent with twice the costs is half as fast.
///
/// `costs` has `rows` x chores entries, row after row. `row_of_agent` has one entry for each agent, so that
/// agents can share a row. If it is NULL, agent i has row i, and `rows` must be the number of agents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_costs_u64(
    instance: *mut fairchore_instance,
    costs: *const u64,
    rows: usize,
    row_of_agent: *const u32,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let (entries, rows) = table_shape(it, rows, row_of_agent)?;
            Ok(it.set_costs_u64(input("`costs`", costs, entries)?, rows)?)
        })
    }
}

/// As `fairchore_instance_set_costs_u64`, with doubles. +INFINITY is a forbidden pair, and -0.0 is zero. NaN
/// and negative costs are refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_costs_f64(
    instance: *mut fairchore_instance,
    costs: *const f64,
    rows: usize,
    row_of_agent: *const u32,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let (entries, rows) = table_shape(it, rows, row_of_agent)?;
            Ok(it.set_costs_f64(input("`costs`", costs, entries)?, rows)?)
        })
    }
}

/// As `fairchore_instance_set_costs_u64`, with exact fractions: both arrays have `rows` x chores entries. Use
/// it for decimals, which no double holds exactly. x/0 is a forbidden pair, and 0/0 is refused. A numerator
/// of UINT64_MAX is an ordinary number here.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_costs_ratio(
    instance: *mut fairchore_instance,
    numerators: *const u64,
    denominators: *const u64,
    rows: usize,
    row_of_agent: *const u32,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let (entries, rows) = table_shape(it, rows, row_of_agent)?;
            let numerators = input("`numerators`", numerators, entries)?;
            let denominators = input("`denominators`", denominators, entries)?;
            Ok(it.set_costs_ratio(numerators, denominators, rows)?)
        })
    }
}

/// Sets the costs of the allowed pairs only: `agents`, `chores` and `costs` have `count` entries each, in any order. All
/// other pairs are forbidden. Time and memory then follow the number of pairs, except for goods and under constraints. Under
/// quotas or caps that bind, the fair solver's time grows faster. On bare metal the table is stored in full.
///
/// An index out of range, or a pair that is listed twice, gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_sparse_costs_u64(
    instance: *mut fairchore_instance,
    agents: *const u32,
    chores: *const u32,
    costs: *const u64,
    count: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let [agents, chores] = pairs(agents, chores, count)?;
            Ok(it.set_sparse_costs_u64(agents, chores, input("`costs`", costs, count)?)?)
        })
    }
}

/// As `fairchore_instance_set_sparse_costs_u64`, with doubles as `fairchore_instance_set_costs_f64` takes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_sparse_costs_f64(
    instance: *mut fairchore_instance,
    agents: *const u32,
    chores: *const u32,
    costs: *const f64,
    count: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let [agents, chores] = pairs(agents, chores, count)?;
            Ok(it.set_sparse_costs_f64(agents, chores, input("`costs`", costs, count)?)?)
        })
    }
}

/// As `fairchore_instance_set_sparse_costs_u64`, with fractions as `fairchore_instance_set_costs_ratio` takes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_sparse_costs_ratio(
    instance: *mut fairchore_instance,
    agents: *const u32,
    chores: *const u32,
    numerators: *const u64,
    denominators: *const u64,
    count: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let [agents, chores] = pairs(agents, chores, count)?;
            let numerators = input("`numerators`", numerators, count)?;
            let denominators = input("`denominators`", denominators, count)?;
            Ok(it.set_sparse_costs_ratio(agents, chores, numerators, denominators)?)
        })
    }
}

/// Sets the weights, one for each agent and none of them zero. An agent with twice the weight is expected to
/// carry twice the cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_weights_u64(
    instance: *mut fairchore_instance,
    weights: *const u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            Ok(it.set_weights_u64(input("`weights`", weights, it.agents())?)?)
        })
    }
}

/// As `fairchore_instance_set_weights_u64`, with doubles that are positive and finite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_weights_f64(
    instance: *mut fairchore_instance,
    weights: *const f64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            Ok(it.set_weights_f64(input("`weights`", weights, it.agents())?)?)
        })
    }
}

/// As `fairchore_instance_set_weights_u64`, with exact fractions. Neither array may hold a zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_weights_ratio(
    instance: *mut fairchore_instance,
    numerators: *const u64,
    denominators: *const u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let numerators = input("`numerators`", numerators, it.agents())?;
            let denominators = input("`denominators`", denominators, it.agents())?;
            Ok(it.set_weights_ratio(numerators, denominators)?)
        })
    }
}

/// Sets how many identical copies there are of each chore: one entry for each, and 0 is allowed. Any counts
/// solve with at most two chore types; otherwise solvers refuse more than FAIRCHORE_MAX_TOTAL_COPIES in all. Under
/// rules that some allocation breaks, the limit is FAIRCHORE_MAX_RULED_COPIES whatever the types, and the makespan
/// solver has both limits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_copies(
    instance: *mut fairchore_instance,
    copies: *const u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            Ok(it.set_copies(input("`copies`", copies, it.chores())?)?)
        })
    }
}

/// Pins copies to agents. A pinned copy stays with its agent and counts in that agent's load; the chore's other
/// copies are free. The shares come in any order, and repeated pairs add up. They replace any earlier pins, and a
/// `count` of 0 clears them.
///
/// An index out of range gives FAIRCHORE_ERROR_INVALID_ARGUMENT at once. Pinning more copies than there are, or on
/// a forbidden pair, gives FAIRCHORE_ERROR_INVALID_PIN when you solve or check, since setters come in any order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_pins(
    instance: *mut fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { change(instance, err, |it| Ok(it.0.set_pins(input("`shares`", shares.cast(), count)?)?)) }
}

/// Sets the copies that were done before, so that plans are fair across periods. They count in each agent's bundle for
/// envy and for loads, at today's costs, and the properties are claimed for these totals. They do not count for rules,
/// cannot move, excuse no envy, and are not part of a result's shares. They may exceed a chore's copies; work of another
/// kind is a chore with no copies. Where the totals are too far apart for wEF1, `fairchore_solve` still gives an fPO plan.
///
/// The shares come in any order, and repeated pairs add up. They replace any earlier history, and a `count` of 0 clears
/// it. An index out of range gives FAIRCHORE_ERROR_INVALID_ARGUMENT, and 2^64 copies of a pair FAIRCHORE_ERROR_TOO_LARGE.
/// The published algorithms and the calls for goods give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
///
/// A pair that is forbidden today costs its agent what it costs the first agent with a positive cost for that chore, times
/// the ratio of their sums over the chores that cost both something. If no agent has such a cost, the share does not count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_history(
    instance: *mut fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { change(instance, err, |it| Ok(it.0.set_history(input("`shares`", shares.cast(), count)?)?)) }
}

/// The length of the caller's cost table, checked before any of it is read, and who uses which row.
unsafe fn table_shape<'a>(
    it: &Instance,
    rows: usize,
    row_of_agent: *const u32,
) -> Outcome<(usize, Rows<'a>)> {
    let entries = it.cost_entries(rows)?;
    if let Some(row_of_agent) = unsafe { optional("`row_of_agent`", row_of_agent, it.agents())? } {
        return Ok((entries, Rows::Shared { rows, row_of_agent }));
    }
    // A caller that counts rows from an empty table finds none.
    let empty = rows == 0 && it.chores() == 0;
    if rows != it.agents() && !empty {
        let what = "rows (one for each agent, as `row_of_agent` is NULL)";
        return Err(Error::WrongLength { what, expected: it.agents(), found: rows }.into());
    }
    Ok((entries, Rows::PerAgent))
}

/// The indices of a sparse table. Their number is checked before any is read.
unsafe fn pairs<'a>(agents: *const u32, chores: *const u32, count: usize) -> Outcome<[&'a [u32]; 2]> {
    Limit::CostEntries.admit(count as u128)?;
    unsafe { Ok([input("`agents`", agents, count)?, input("`chores`", chores, count)?]) }
}
