//! Rules: quotas, caps on copies and groups

use super::arrays::{input, optional, output, require_room};
use super::boundary::{change, inspect};
use super::failure::Failure;
use super::fairchore_instance;
use super::types::*;
use crate::{Breach, Clause, Conflict, Rule, Shortage};

/// Sets the least and the most copies that each agent holds in all: each array has one entry for each agent. NULL
/// clears that side of the quotas, and a `most` may be FAIRCHORE_NO_LIMIT. A least above its most gives
/// FAIRCHORE_ERROR_INVALID_ARGUMENT.
///
/// This holds for all three kinds of rule:
/// - Pinned copies count, and so do those that cost nothing.
/// - `fairchore_solve`, `fairchore_solve_makespan` and `fairchore_check` honour them. The other solvers give
///   FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE, unless every least is 0 and everything else is FAIRCHORE_NO_LIMIT.
/// - Rules that no allocation keeps give FAIRCHORE_ERROR_INFEASIBLE when you solve, since setters come in any order.
/// - Solving or checking under rules takes at most FAIRCHORE_MAX_RULED_PAIRS and FAIRCHORE_MAX_RULED_COPIES.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_quotas(
    instance: *mut fairchore_instance,
    least: *const u64,
    most: *const u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let least = optional("`least`", least, it.agents())?;
            Ok(it.set_quotas(least, optional("`most`", most, it.agents())?)?)
        })
    }
}

/// Sets the most copies of each chore that one agent holds: one entry for each chore, which may be FAIRCHORE_NO_LIMIT.
/// With caps of 1, the copies of a chore go to different agents. NULL clears the caps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_copy_caps(
    instance: *mut fairchore_instance,
    most: *const u64,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            Ok(it.set_copy_caps(optional("`most`", most, it.chores())?)?)
        })
    }
}

/// Puts chores in groups, and sets the most copies from each group that one agent holds, such as one shift a day.
///
/// `group_of_chore` has one entry for each chore: a group below `groups`, or FAIRCHORE_NONE. Any other gives
/// FAIRCHORE_ERROR_INVALID_ARGUMENT. `most` has `groups` entries, which may be FAIRCHORE_NO_LIMIT. A NULL
/// `group_of_chore` clears the groups, and `most` is then not read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_set_groups(
    instance: *mut fairchore_instance,
    group_of_chore: *const u32,
    most: *const u64,
    groups: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        change(instance, err, |fairchore_instance(it)| {
            let group_of_chore = optional("`group_of_chore`", group_of_chore, it.chores())?;
            let most = input("`most`", most, group_of_chore.map_or(0, |_| groups))?;
            Ok(it.set_groups(group_of_chore, most)?)
        })
    }
}

/// Finds out whether any allocation keeps the rules. If one does, `out->kind` is FAIRCHORE_CONFLICT_NONE. Otherwise
/// `*out` is the proof behind a solver's FAIRCHORE_ERROR_INFEASIBLE. Either way the call returns FAIRCHORE_OK. It
/// needs the costs, for their forbidden pairs, and may take as long as a solve. Under constraints, FAIRCHORE_CONFLICT_NONE says only
/// that no proof was found.
///
/// The proof's agents and chores are written into your two arrays, in ascending order. Room for all of the
/// instance's is always enough. To do without a list, pass NULL and a capacity of 0; `*out` still has its length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_conflict(
    instance: *const fairchore_instance,
    out: *mut fairchore_conflict,
    agents: *mut u32,
    agent_capacity: usize,
    chores: *mut u32,
    chore_capacity: usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(instance, err, |it| {
            require_room("`out`", out, 1, 1)?;
            let conflict = it.0.conflict()?;
            let (who, what) = conflict.as_ref().map_or((&[][..], &[][..]), |it| (&it.agents, &it.chores));
            let lists =
                [("`agents`", agents, agent_capacity, who), ("`chores`", chores, chore_capacity, what)];
            let wanted = lists.into_iter().filter(|&(_, array, room, _)| !array.is_null() || room > 0);
            // A failed call fills no array, so both are admitted first.
            for (name, array, room, list) in wanted.clone() {
                require_room(name, array, room, list.len())?;
            }
            for (_, array, room, list) in wanted {
                output(array, room, list.len(), |at| Ok(list[at]))?;
            }
            output(out, 1, 1, |_| Ok(conflict.as_ref().map_or(NO_CONFLICT, summary)))
        })
    }
}

/// Writes every rule that an allocation breaks into your array, sorted by agent, and their number into `*found`. An
/// allocation that keeps the rules has none. Its `count` shares are as for `fairchore_check`, and any other fault
/// in them gives the same error as there.
///
/// `*found` is written on FAIRCHORE_ERROR_BUFFER_TOO_SMALL too. To ask for the number alone, pass `out` NULL and
/// `capacity` 0: that succeeds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn fairchore_instance_breaches(
    instance: *const fairchore_instance,
    shares: *const fairchore_share,
    count: usize,
    out: *mut fairchore_breach,
    capacity: usize,
    found: *mut usize,
    err: *mut fairchore_error,
) -> fairchore_status {
    unsafe {
        inspect(instance, err, |it| {
            require_room("`found`", found, 1, 1)?;
            let breaches =
                it.0.breaches(input("`shares`", shares.cast(), count)?).map_err(Failure::of_shares)?;
            output(found, 1, 1, |_| Ok(breaches.len()))?;
            if out.is_null() && capacity == 0 {
                return Ok(());
            }
            output(out, capacity, breaches.len(), |index| {
                let Breach { agent, rule, held, limit } = breaches[index];
                let (rule, chore, group) = parts(rule);
                Ok(fairchore_breach { agent, rule, chore, group, held, limit })
            })
        })
    }
}

const NO_CONFLICT: fairchore_conflict = fairchore_conflict {
    kind: FAIRCHORE_CONFLICT_NONE,
    rule: FAIRCHORE_NONE,
    group: FAIRCHORE_NONE,
    agent_count: 0,
    chore_count: 0,
    reserved: 0,
    needed: 0,
    possible: 0,
};

fn summary(conflict: &Conflict) -> fairchore_conflict {
    let of_chores = (FAIRCHORE_NONE, FAIRCHORE_NONE, conflict.group.unwrap_or(FAIRCHORE_NONE));
    let (kind, (rule, _, group)) = match conflict.shortage {
        Shortage::Takers => (FAIRCHORE_CONFLICT_TAKERS, of_chores),
        Shortage::Copies => (FAIRCHORE_CONFLICT_COPIES, of_chores),
        Shortage::Pins(rule) => (FAIRCHORE_CONFLICT_PINS, parts(rule)),
        Shortage::Bundle(rule) => (FAIRCHORE_CONFLICT_BUNDLE, parts(rule)),
        Shortage::Total(rule) => (FAIRCHORE_CONFLICT_TOTAL, parts(rule)),
    };
    // The limits keep both counts within `u32`.
    let (agent_count, chore_count) = (conflict.agents.len() as u32, conflict.chores.len() as u32);
    let Conflict { needed, possible, .. } = *conflict;
    fairchore_conflict { kind, rule, group, agent_count, chore_count, reserved: 0, needed, possible }
}

/// A rule's constant, its chore and its group.
fn parts(rule: Rule) -> (u32, u32, u32) {
    let kind = match rule {
        Rule::Least => FAIRCHORE_RULE_LEAST,
        Rule::Most => FAIRCHORE_RULE_MOST,
        Rule::CopyCap(_) => FAIRCHORE_RULE_COPY_CAP,
        Rule::GroupCap(_) => FAIRCHORE_RULE_GROUP_CAP,
        Rule::Constraint(_, Clause::LongRun { .. }) => FAIRCHORE_RULE_LONGEST_RUN,
        Rule::Constraint(_, Clause::ShortRun { .. }) => FAIRCHORE_RULE_SHORTEST_RUN,
        Rule::Constraint(_, Clause::ShortRest { .. }) => FAIRCHORE_RULE_SHORTEST_REST,
        Rule::Constraint(..) => FAIRCHORE_RULE_CONSTRAINT,
    };
    // A constraint has its day in place of a chore, and its number in place of a group.
    let [chore, group] = match rule.constraint() {
        None => [rule.chore(), rule.group()],
        number => [rule.group(), number],
    };
    (kind, chore.unwrap_or(FAIRCHORE_NONE), group.unwrap_or(FAIRCHORE_NONE))
}
