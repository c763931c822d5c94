//! Solving

use super::boundary::{borrow, create};
use super::types::{fairchore_error, fairchore_status};
use super::{fairchore_instance, fairchore_options, fairchore_result};
use crate::{Instance, Options, Solution};

/// Finds a wEF1 and fPO allocation of any instance, and among those tries for one with little envy and even loads.
/// With forbidden pairs or pins it is fPO and feasibly wEF1, and claims plain wEF1 only when that holds. It then
/// also tries to leave nobody much above an agent that could take some of its work, directly or through others. With a history it
/// tries the same for the totals, which may be too far apart for any kind of wEF1; the answer is still fPO.
///
/// Without pins or a history it always finishes with two chore types; and without forbidden pairs too, with three agent types or
/// bivalued chores. Elsewhere no proof says so, and a search that uses up its budget gives FAIRCHORE_ERROR_UNSOLVED. The same input and
/// options give the same allocation on every platform, though a later release may give another.
///
/// Under rules the allocation keeps them, and is always fPO among those that do. But wEF1 may be impossible there. The search
/// seeks an allocation without justified envy, and among those one that is feasibly wEF1. If it uses up its budget, it returns
/// FAIRCHORE_OK with the fairest that it found, never FAIRCHORE_ERROR_UNSOLVED. So test `fairchore_result_properties` for
/// FAIRCHORE_JUSTIFIED_WEF1. Rules that no allocation keeps give FAIRCHORE_ERROR_INFEASIBLE. Rules too loose to matter, such as a
/// most above all the copies, count as none. Under constraints, see `fairchore_instance_add_constraint`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve, instance, options, out, err) }
}

/// Finds an allocation of any instance whose largest load (cost / weight) is as small as the search can make it: with
/// weights of 1, the earliest finish. `fairchore_result_load_bound` proves how near the least possible that is. It claims
/// fPO or wEF1 only when they happen to hold. The scale of a row matters: an agent with twice the costs is half as fast.
///
/// Without constraints it always has an answer. If the progress callback or the step limit stops it, it returns FAIRCHORE_OK
/// with the best legal plan so far, and `fairchore_result_stopped` says so. It may then leave unclaimed what holds.
///
/// A previous plan stays if it is within the tolerance, except that an idle agent gets a chore. The answer never has a
/// larger load than a previous plan that is still complete and allowed.
///
/// It keeps the rules, and its bound is for the allocations that do. If none does, it gives
/// FAIRCHORE_ERROR_INFEASIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_makespan(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_makespan, instance, options, out, err) }
}

/// Finds an fPO allocation of any instance without rules whose largest load (cost / weight) is as small as the
/// search can make it. `fairchore_result_load_bound` proves how near the least possible that is. It claims wEF1
/// only when that happens to hold.
///
/// Here the scale of a row matters: an agent with twice the costs is half as fast. The search always ends, with the
/// best plan that it found. fPO can cost much time where machines differ mainly in speed; if you do not need it, call
/// `fairchore_solve_makespan`. Rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_even_loads(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_even_loads, instance, options, out, err) }
}

/// Finds a wEF1 and fPO allocation, in polynomial time, where the agents are of at most three types. Agents
/// whose costs are multiples of each other are one type, whatever their weights. More types, a forbidden
/// pair or rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_three_agent_types(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_three_agent_types, instance, options, out, err) }
}

/// Finds a wEF1 and fPO allocation where the chores are of at most two types, in a time that does not depend
/// on their copies. Chores that no agent tells apart by cost are one type. More types, a forbidden pair or rules
/// give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_two_chore_types(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_two_chore_types, instance, options, out, err) }
}

/// Finds a wEF1 allocation by letting agents pick in turn, for any number of types. It is often not fPO, and
/// claims that only when it holds. A forbidden pair or rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_picking_sequence(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_picking_sequence, instance, options, out, err) }
}

/// Finds a wEF1 and fPO allocation of bivalued chores: each row has at most two costs, and their ratio is the same in all
/// rows that have two. Chores that are free for somebody or have no copies do not count. Time and memory grow with the
/// copies. A cost that does not fit gives FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE with its agent and chore, and so does a
/// forbidden pair. Pins, a history, a previous plan and rules give that status too.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_bivalued(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_bivalued, instance, options, out, err) }
}

/// Reads the instance's table as the values of goods, and finds a wEF1 and fPO allocation; among those it tries for one with
/// little envy. It always finishes. A weight is the share that an agent is entitled to. wEF1 now means that nobody would
/// rather have another's bundle, per unit of weight, once its best good is left out. A forbidden good is worth nothing to
/// that agent, and is never given to it. Pins, a history, a previous plan and rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
///
/// In the result, a cost is a bundle's value. A payment is a good's price: the greatest value / rate, which its holders attain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_solve_goods(
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe { run(Instance::solve_goods, instance, options, out, err) }
}

/// Each export names its own solver, so that a linker can drop the ones that a program never calls.
unsafe fn run(
    solver: fn(&Instance, &Options<'_>) -> crate::Result<Solution>,
    instance: *const fairchore_instance,
    options: *const fairchore_options,
    out: *mut *mut fairchore_result,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        create(out, err, |switch| {
            let instance = &borrow(instance)?.0;
            let defaults = fairchore_options::default();
            let options = borrow(options).unwrap_or(&defaults);
            Ok(fairchore_result(options.lend(switch, |options| solver(instance, options))?))
        })
    }
}
