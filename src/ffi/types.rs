//! The constants and plain structs of the C interface.

use crate::{Handover, Properties, Share, Term};
use core::ffi::c_char;
use core::mem::offset_of;

/// As a cost: this agent must never get this chore. In doubles write +INFINITY, and in ratios x/0.
pub const FAIRCHORE_FORBIDDEN: u64 = u64::MAX;
/// No agent, chore, group or rule: in `fairchore_error` none is at fault, and as a chore's group it is in none.
pub const FAIRCHORE_NONE: u32 = u32::MAX;
/// As the most of a quota, or as a cap: there is none.
pub const FAIRCHORE_NO_LIMIT: u64 = u64::MAX;

const _: () = assert!(FAIRCHORE_NONE == crate::NO_GROUP && FAIRCHORE_NO_LIMIT == crate::NO_LIMIT);

/// Property bit: weighted envy-freeness up to one chore. By its own costs, each agent's bundle less its
/// costliest chore is no heavier, per unit of weight, than any other agent's bundle. With a history, this and the
/// other kinds of wEF1 concern the totals.
pub const FAIRCHORE_WEF1: u32 = 1;
/// Property bit: fractional Pareto optimality. No other allocation, even one that splits chores, lowers one
/// agent's cost without raising another's. With pins or rules, only allocations that keep them count. Under
/// constraints the bit may be clear only for want of a proof.
pub const FAIRCHORE_FPO: u32 = 2;
/// Property bit: wEF1, except that envy is excused where the envied agent is barred from every chore that the
/// envious one holds at a positive cost. A pinned copy counts as forbidden to everybody else. It also excuses
/// envy of a bundle whose number of copies is outside the envious agent's quota, or that would break its constraints.
/// FAIRCHORE_WEF1 implies it; without forbidden pairs, pins or rules they are the same.
pub const FAIRCHORE_FEASIBLE_WEF1: u32 = 4;
/// Property bit: nobody has justified envy. An agent has that if it envies another beyond one chore, and could pass work to it: by a
/// chain of transfers, or by a swap that lowers its cost. A forbidden pair or a pin does not hide such envy, and envy that the rules
/// leave no way to lessen does not count. For an fPO allocation without forbidden pairs, pins, history or rules it is the same as
/// FAIRCHORE_WEF1; elsewhere neither implies the other. docs/concepts.md has the definition.
pub const FAIRCHORE_JUSTIFIED_WEF1: u32 = 8;

/// Solver: the algorithm of Garg, Murhekar and Qin for at most three agent types.
pub const FAIRCHORE_SOLVER_THREE_AGENT_TYPES: u32 = 1;
/// Solver: the algorithm of Garg, Murhekar and Qin for at most two chore types.
pub const FAIRCHORE_SOLVER_TWO_CHORE_TYPES: u32 = 2;
/// Solver: the reversed weighted picking sequence.
pub const FAIRCHORE_SOLVER_PICKING_SEQUENCE: u32 = 3;
/// Solver: the market search, which takes any instance without rules.
pub const FAIRCHORE_SOLVER_MARKET_SEARCH: u32 = 4;
/// Solver: the search for the least largest load among fPO allocations.
pub const FAIRCHORE_SOLVER_EVEN_LOADS: u32 = 5;
/// Solver: the search for the least largest load among all allocations.
pub const FAIRCHORE_SOLVER_MAKESPAN: u32 = 6;
/// Solver: the search for a fair allocation under rules.
pub const FAIRCHORE_SOLVER_FLOW_SEARCH: u32 = 7;
/// Solver: the search for a fair allocation under constraints.
pub const FAIRCHORE_SOLVER_ANNEALING: u32 = 8;
/// Solver: the market for goods.
pub const FAIRCHORE_SOLVER_GOODS: u32 = 9;
/// Solver: the algorithm of Wu, Zhang and Zhou for bivalued chores.
pub const FAIRCHORE_SOLVER_BIVALUED: u32 = 10;

/// Rule: the least copies that an agent holds in all.
pub const FAIRCHORE_RULE_LEAST: u32 = 1;
/// Rule: the most copies that an agent holds in all.
pub const FAIRCHORE_RULE_MOST: u32 = 2;
/// Rule: the most copies that an agent holds of one chore.
pub const FAIRCHORE_RULE_COPY_CAP: u32 = 3;
/// Rule: the most copies that an agent holds from one group.
pub const FAIRCHORE_RULE_GROUP_CAP: u32 = 4;
/// Rule: a constraint other than one on runs. This and the later rules are constraints.
pub const FAIRCHORE_RULE_CONSTRAINT: u32 = 5;
/// Rule: the longest run of days with a chore.
pub const FAIRCHORE_RULE_LONGEST_RUN: u32 = 6;
/// Rule: the shortest such run.
pub const FAIRCHORE_RULE_SHORTEST_RUN: u32 = 7;
/// Rule: the shortest rest between two runs.
pub const FAIRCHORE_RULE_SHORTEST_REST: u32 = 8;

/// Conflict: there is none, for some allocation keeps the rules.
pub const FAIRCHORE_CONFLICT_NONE: u32 = 0;
/// Conflict: too few takers. The chores have `needed` unpinned copies, and all agents together may take only
/// `possible` of them. The agents are those that may take any.
pub const FAIRCHORE_CONFLICT_TAKERS: u32 = 1;
/// Conflict: too few copies. Besides their pins, the agents need `needed` copies to reach their least counts, and
/// can get only `possible`: all unpinned copies of the chores, and as many of the others as the caps and forbidden
/// pairs allow.
pub const FAIRCHORE_CONFLICT_COPIES: u32 = 2;
/// Conflict: too many pins. One agent is pinned to `needed` copies of the chores, and `rule` allows only `possible`.
pub const FAIRCHORE_CONFLICT_PINS: u32 = 3;
/// Conflict: no bundle of one agent keeps the constraint whose number is in `group`. Its bound is `needed`, and the nearest sum is
/// `possible`. Cast both to int64_t.
pub const FAIRCHORE_CONFLICT_BUNDLE: u32 = 4;
/// Conflict: the same for the bounds and the sums of all agents, added up.
pub const FAIRCHORE_CONFLICT_TOTAL: u32 = 5;

/// FAIRCHORE_OK or one of the FAIRCHORE_ERROR_ values.
pub type fairchore_status = i32;

/// The call succeeded.
pub const FAIRCHORE_OK: fairchore_status = 0;
/// A handle, an `out` parameter or an array that is not empty was NULL.
pub const FAIRCHORE_ERROR_NULL_POINTER: fairchore_status = 1;
/// No agents, a wrong number of rows, an index or an option out of range, a least above its most, or a
/// misaligned array.
pub const FAIRCHORE_ERROR_INVALID_ARGUMENT: fairchore_status = 2;
/// A cost is NaN, negative or 0/0.
pub const FAIRCHORE_ERROR_INVALID_COST: fairchore_status = 3;
/// A weight is NaN, negative, zero or infinite, or has a zero denominator.
pub const FAIRCHORE_ERROR_INVALID_WEIGHT: fairchore_status = 4;
/// The instance has chores, but its costs were never set.
pub const FAIRCHORE_ERROR_COSTS_NOT_SET: fairchore_status = 5;
/// `capacity` is too small. The message says how much is needed.
pub const FAIRCHORE_ERROR_BUFFER_TOO_SMALL: fairchore_status = 6;
/// The input is past one of the FAIRCHORE_MAX_ limits, or past the address space.
pub const FAIRCHORE_ERROR_TOO_LARGE: fairchore_status = 7;
/// Memory ran out. The same call may succeed later.
pub const FAIRCHORE_ERROR_OUT_OF_MEMORY: fairchore_status = 8;
/// The instance has too many types, a forbidden pair, pins, a history or rules for this solver, or the options have a
/// previous plan. `fairchore_solve` takes them all.
pub const FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE: fairchore_status = 9;
/// A chore with copies is forbidden to every agent.
pub const FAIRCHORE_ERROR_IMPOSSIBLE_CHORE: fairchore_status = 10;
/// The shares miss a copy, give one out twice, use a forbidden pair, ignore a pin, break a rule, or name no
/// agent or chore of the instance.
pub const FAIRCHORE_ERROR_INVALID_ALLOCATION: fairchore_status = 11;
/// There is no such thing to read: no certificate, no envious pair, no single owner, or no load bound.
pub const FAIRCHORE_ERROR_NOT_AVAILABLE: fairchore_status = 12;
/// The progress callback stopped the solver.
pub const FAIRCHORE_ERROR_CANCELLED: fairchore_status = 13;
/// The step limit stopped the solver.
pub const FAIRCHORE_ERROR_STEP_LIMIT: fairchore_status = 14;
/// The market search used up its budget on every start. Another seed or a larger budget may succeed.
pub const FAIRCHORE_ERROR_UNSOLVED: fairchore_status = 15;
/// A fault in the library: an answer failed verification, or a Rust panic was caught.
pub const FAIRCHORE_ERROR_INTERNAL: fairchore_status = 16;
/// The thread rounds otherwise than to nearest, or flushes subnormal numbers, and on this processor the
/// library cannot change that. It always can on x86-64 and 64-bit Arm, and in a hard-float build (`eabihf`)
/// for Cortex-M or other 32-bit Arm. Other Cortex-M builds leave the state alone, which matters only if they
/// were told to use an FPU for doubles.
pub const FAIRCHORE_ERROR_FLOAT_STATE: fairchore_status = 17;
/// More copies of a chore are pinned than there are, or a pin is on a forbidden pair.
pub const FAIRCHORE_ERROR_INVALID_PIN: fairchore_status = 18;
/// No allocation keeps the rules. The message names the chores or the agents that prove it, and
/// `fairchore_instance_conflict` lists them all.
pub const FAIRCHORE_ERROR_INFEASIBLE: fairchore_status = 19;

/// Why a call failed. The storage is yours, and there is nothing to free.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_error {
    /// The status that the call returned.
    pub status: fairchore_status,
    /// The agent at fault, or FAIRCHORE_NONE.
    pub agent: u32,
    /// The chore at fault, or FAIRCHORE_NONE.
    pub chore: u32,
    /// For people: UTF-8, always terminated, empty on success. One that is too long ends in "...". The wording may
    /// change between releases.
    pub message: [c_char; 244],
}

/// A part of an allocation: one agent's copies of one chore.
#[repr(C)]
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct fairchore_share {
    /// Who does the chore.
    pub agent: u32,
    /// Which chore.
    pub chore: u32,
    /// How many copies of it.
    pub copies: u64,
}

// A caller's array is read as the core's shares.
const _: () = assert!(
    size_of::<fairchore_share>() == size_of::<Share>()
        && align_of::<fairchore_share>() == align_of::<Share>()
        && offset_of!(fairchore_share, agent) == offset_of!(Share, agent)
        && offset_of!(fairchore_share, chore) == offset_of!(Share, chore)
        && offset_of!(fairchore_share, copies) == offset_of!(Share, copies)
);

/// Why an allocation is not wEF1: `own` exceeds `other`. The two may round to the same double.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_envy {
    /// The envious agent. Both figures are in its costs.
    pub agent: u32,
    /// The agent whose bundle it would rather have.
    pub envied: u32,
    /// The cost of `agent`'s bundle without one copy of its costliest chore, divided by `agent`'s weight.
    pub own: f64,
    /// The cost of `envied`'s bundle, divided by `envied`'s weight.
    pub other: f64,
}

/// Why an allocation lacks FAIRCHORE_JUSTIFIED_WEF1: `own` exceeds `other`, and `agent` could pass work to `envied`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_justified_envy {
    /// The envious agent. Both figures are in its costs.
    pub agent: u32,
    /// The agent that it envies.
    pub envied: u32,
    /// The number of hand-overs by which work could pass.
    pub transfer_count: u32,
    /// 1 if they are a swap, and 0 if they are a chain from `agent` to `envied`.
    pub is_swap: u32,
    /// The cost of `agent`'s bundle without one copy of its costliest chore, divided by `agent`'s weight.
    pub own: f64,
    /// What `envied`'s bundle counts as, divided by `envied`'s weight. A chore that is forbidden to `agent` counts at its
    /// holder's cost, converted by the ratios of the two agents' costs.
    pub other: f64,
}

/// One step of a trade that shows an allocation not to be fPO, or envy to be justified.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_handover {
    /// The agent that gives.
    pub from: u32,
    /// The agent that receives.
    pub to: u32,
    /// The chore that moves.
    pub chore: u32,
    /// Always 0.
    pub reserved: u32,
    /// How much of one copy moves. The exact figure is above 0 and at most 1.
    pub amount: f64,
}

/// Whether the rules can hold. If not, this is a proof: `needed` exceeds `possible`, and the judge has counted both.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_conflict {
    /// One of the FAIRCHORE_CONFLICT_ values, which says what the rest means. Later releases may add more.
    pub kind: u32,
    /// For pins or a constraint, the FAIRCHORE_RULE_ that cannot hold. Otherwise FAIRCHORE_NONE.
    pub rule: u32,
    /// The group whose cap the pins break, or whose chores with unpinned copies are just those listed. Otherwise
    /// FAIRCHORE_NONE.
    pub group: u32,
    /// The length of the list of agents.
    pub agent_count: u32,
    /// The length of the list of chores.
    pub chore_count: u32,
    /// Always 0.
    pub reserved: u32,
    /// The copies that are called for, up to UINT64_MAX.
    pub needed: u64,
    /// The most that the rules allow.
    pub possible: u64,
}

/// What a chore adds to the sum of a constraint.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_term {
    /// The chore's index.
    pub chore: u32,
    /// Terms with the same set, unless that is FAIRCHORE_NONE, have the same amount. They count it once together, if the agent holds any of them.
    pub set: u32,
    /// For each copy that the agent holds.
    pub amount: i64,
}

const _: () = assert!(
    size_of::<fairchore_term>() == size_of::<Term>()
        && offset_of!(fairchore_term, set) == offset_of!(Term, set)
        && offset_of!(fairchore_term, amount) == offset_of!(Term, amount)
);

/// A rule that one agent's bundle breaks.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct fairchore_breach {
    /// Whose bundle it is.
    pub agent: u32,
    /// One of the FAIRCHORE_RULE_ values. Later releases may add more.
    pub rule: u32,
    /// For FAIRCHORE_RULE_COPY_CAP, the chore; for a constraint that goes by days, the day on which the breach begins.
    /// Otherwise FAIRCHORE_NONE.
    pub chore: u32,
    /// For FAIRCHORE_RULE_GROUP_CAP, the group; for a constraint, its number. Otherwise FAIRCHORE_NONE.
    pub group: u32,
    /// The copies that the rule counts, up to UINT64_MAX. A constraint's sum and bound have a sign, so cast both to int64_t.
    pub held: u64,
    /// How many it asks for, or allows.
    pub limit: u64,
}

pub(super) fn property_bits(properties: Properties) -> u32 {
    u32::from(properties.wef1) * FAIRCHORE_WEF1
        + u32::from(properties.fpo) * FAIRCHORE_FPO
        + u32::from(properties.feasible_wef1) * FAIRCHORE_FEASIBLE_WEF1
        + u32::from(properties.justified_wef1) * FAIRCHORE_JUSTIFIED_WEF1
}

pub(super) fn handover(step: &Handover) -> fairchore_handover {
    fairchore_handover {
        from: step.from,
        to: step.to,
        chore: step.chore,
        reserved: 0,
        amount: step.amount.to_f64(),
    }
}
