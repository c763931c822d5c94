/*
 * fairchore: fair and efficient allocation of indivisible chores to agents with unequal weights.
 *
 * Describe an instance, solve it, and read the result:
 *
 *     fairchore_instance_new, fairchore_instance_set_costs_u64, fairchore_solve, fairchore_result_shares
 *
 * Or have fairchore_check judge an allocation from anywhere. Every verdict is exact, and every result is
 * verified before it is returned. These conventions hold for all functions:
 *
 * Errors     A function that can fail returns a status. Its last parameter, `err`, may be NULL; otherwise
 *            it is filled in on success too. A failed call changes no handle and fills no array.
 * Ownership  You own each handle that you receive through `out`, and pass it once to its `_free` function.
 *            On failure `*out` is NULL. No handle depends on another, so free them in any order.
 *            Freeing NULL does nothing. Arrays stay yours: setters copy them, and the library keeps no
 *            pointer to them.
 * Pointers   An array must be aligned for its type and as long as its description says. An output may be
 *            uninitialised, and must not overlap another argument. NULL is an empty array. Where an array
 *            or a handle is needed, NULL gives FAIRCHORE_ERROR_NULL_POINTER, or 0 from a function that
 *            returns no status. Solvers take NULL options as the defaults.
 * Indices    Agents, chores, groups and cost rows count from 0.
 * Doubles    A double that you pass means exactly the binary number that it holds. One that you receive is
 *            the nearest to the exact figure, and so may be 0 or infinite at the extremes. Your
 *            floating-point state (rounding, flushing, traps) changes no answer and raises no signal. You
 *            find it again, flags included, in your callback and after the call; but on unusual processors
 *            see FAIRCHORE_ERROR_FLOAT_STATE.
 * Text       A `_text` function writes an exact figure in lowest terms, as "7" or "7/2", and a terminator.
 *            `length` may be NULL; otherwise it receives the length without the terminator, on
 *            FAIRCHORE_ERROR_BUFFER_TOO_SMALL too. To ask for the length alone, pass `out` NULL and
 *            `capacity` 0: that succeeds.
 * Threads    Any thread may use any handle. Calls that take it as `const` may run at the same time; any
 *            other call, `_free` included, needs it to itself. The library has no global or thread-local
 *            state, starts no thread and installs no signal handler. On a processor without atomic
 *            instructions, such as the Cortex-M0, no two calls may overlap on an instance or on the
 *            results and reports that came from it, even as `const`.
 *            The build for firmware alone has state: a reserve of 4 KB for when `malloc` fails. All calls
 *            that are running then return FAIRCHORE_ERROR_OUT_OF_MEMORY. Without atomic instructions, none
 *            may overlap if that can happen.
 * Releases   A program written against this header works with every later release. Expect new statuses,
 *            solvers and property bits: treat an unknown status as a failure, and test bits with `&`.
 *
 * SPDX-License-Identifier: MIT OR Apache-2.0
 * Generated from src/ffi by `make header`; do not edit.
 */

#ifndef FAIRCHORE_H
#define FAIRCHORE_H

#include <stddef.h>
#include <stdint.h>

/**
 * The version of this header. `fairchore_version` gives that of the library.
 */
#define FAIRCHORE_VERSION_MAJOR 0
#define FAIRCHORE_VERSION_MINOR 1
#define FAIRCHORE_VERSION_PATCH 0
#define FAIRCHORE_VERSION_STRING "0.1.0"

/**
 * As a cost: this agent must never get this chore. In doubles write +INFINITY, and in ratios x/0.
 */
#define FAIRCHORE_FORBIDDEN UINT64_MAX

/**
 * No agent, chore, group or rule: in `fairchore_error` none is at fault, and as a chore's group it is in none.
 */
#define FAIRCHORE_NONE UINT32_MAX

/**
 * As the most of a quota, or as a cap: there is none.
 */
#define FAIRCHORE_NO_LIMIT UINT64_MAX

/**
 * Property bit: weighted envy-freeness up to one chore. By its own costs, each agent's bundle less its
 * costliest chore is no heavier, per unit of weight, than any other agent's bundle. With a history, this and the
 * other kinds of wEF1 concern the totals.
 */
#define FAIRCHORE_WEF1 1

/**
 * Property bit: fractional Pareto optimality. No other allocation, even one that splits chores, lowers one
 * agent's cost without raising another's. With pins or rules, only allocations that keep them count. Under
 * constraints the bit may be clear only for want of a proof.
 */
#define FAIRCHORE_FPO 2

/**
 * Property bit: wEF1, except that envy is excused where the envied agent is barred from every chore that the
 * envious one holds at a positive cost. A pinned copy counts as forbidden to everybody else. It also excuses
 * envy of a bundle whose number of copies is outside the envious agent's quota, or that would break its constraints.
 * FAIRCHORE_WEF1 implies it; without forbidden pairs, pins or rules they are the same.
 */
#define FAIRCHORE_FEASIBLE_WEF1 4

/**
 * Property bit: nobody has justified envy. An agent has that if it envies another beyond one chore, and could pass work to it: by a
 * chain of transfers, or by a swap that lowers its cost. A forbidden pair or a pin does not hide such envy, and envy that the rules
 * leave no way to lessen does not count. For an fPO allocation without forbidden pairs, pins, history or rules it is the same as
 * FAIRCHORE_WEF1; elsewhere neither implies the other. docs/concepts.md has the definition.
 */
#define FAIRCHORE_JUSTIFIED_WEF1 8

/**
 * Solver: the algorithm of Garg, Murhekar and Qin for at most three agent types.
 */
#define FAIRCHORE_SOLVER_THREE_AGENT_TYPES 1

/**
 * Solver: the algorithm of Garg, Murhekar and Qin for at most two chore types.
 */
#define FAIRCHORE_SOLVER_TWO_CHORE_TYPES 2

/**
 * Solver: the reversed weighted picking sequence.
 */
#define FAIRCHORE_SOLVER_PICKING_SEQUENCE 3

/**
 * Solver: the market search, which takes any instance without rules.
 */
#define FAIRCHORE_SOLVER_MARKET_SEARCH 4

/**
 * Solver: the search for the least largest load among fPO allocations.
 */
#define FAIRCHORE_SOLVER_EVEN_LOADS 5

/**
 * Solver: the search for the least largest load among all allocations.
 */
#define FAIRCHORE_SOLVER_MAKESPAN 6

/**
 * Solver: the search for a fair allocation under rules.
 */
#define FAIRCHORE_SOLVER_FLOW_SEARCH 7

/**
 * Solver: the search for a fair allocation under constraints.
 */
#define FAIRCHORE_SOLVER_ANNEALING 8

/**
 * Solver: the market for goods.
 */
#define FAIRCHORE_SOLVER_GOODS 9

/**
 * Solver: the algorithm of Wu, Zhang and Zhou for bivalued chores.
 */
#define FAIRCHORE_SOLVER_BIVALUED 10

/**
 * Rule: the least copies that an agent holds in all.
 */
#define FAIRCHORE_RULE_LEAST 1

/**
 * Rule: the most copies that an agent holds in all.
 */
#define FAIRCHORE_RULE_MOST 2

/**
 * Rule: the most copies that an agent holds of one chore.
 */
#define FAIRCHORE_RULE_COPY_CAP 3

/**
 * Rule: the most copies that an agent holds from one group.
 */
#define FAIRCHORE_RULE_GROUP_CAP 4

/**
 * Rule: a constraint other than one on runs. This and the later rules are constraints.
 */
#define FAIRCHORE_RULE_CONSTRAINT 5

/**
 * Rule: the longest run of days with a chore.
 */
#define FAIRCHORE_RULE_LONGEST_RUN 6

/**
 * Rule: the shortest such run.
 */
#define FAIRCHORE_RULE_SHORTEST_RUN 7

/**
 * Rule: the shortest rest between two runs.
 */
#define FAIRCHORE_RULE_SHORTEST_REST 8

/**
 * Conflict: there is none, for some allocation keeps the rules.
 */
#define FAIRCHORE_CONFLICT_NONE 0

/**
 * Conflict: too few takers. The chores have `needed` unpinned copies, and all agents together may take only
 * `possible` of them. The agents are those that may take any.
 */
#define FAIRCHORE_CONFLICT_TAKERS 1

/**
 * Conflict: too few copies. Besides their pins, the agents need `needed` copies to reach their least counts, and
 * can get only `possible`: all unpinned copies of the chores, and as many of the others as the caps and forbidden
 * pairs allow.
 */
#define FAIRCHORE_CONFLICT_COPIES 2

/**
 * Conflict: too many pins. One agent is pinned to `needed` copies of the chores, and `rule` allows only `possible`.
 */
#define FAIRCHORE_CONFLICT_PINS 3

/**
 * Conflict: no bundle of one agent keeps the constraint whose number is in `group`. Its bound is `needed`, and the nearest sum is
 * `possible`. Cast both to int64_t.
 */
#define FAIRCHORE_CONFLICT_BUNDLE 4

/**
 * Conflict: the same for the bounds and the sums of all agents, added up.
 */
#define FAIRCHORE_CONFLICT_TOTAL 5

/**
 * The most agents in an instance.
 */
#define FAIRCHORE_MAX_AGENTS 100000000

/**
 * The most chores in an instance.
 */
#define FAIRCHORE_MAX_CHORES 100000000

/**
 * The most entries (rows x chores) in a cost table, and the most rows.
 */
#define FAIRCHORE_MAX_COST_ENTRIES 1000000000

/**
 * The most copies, over all chores, that a solver takes when there are more than two chore types.
 */
#define FAIRCHORE_MAX_TOTAL_COPIES 100000000

/**
 * The most bits in the numerator or the denominator of one cost or weight.
 */
#define FAIRCHORE_MAX_NUMBER_BITS 4096

/**
 * The most bits in the least common multiple of the denominators, as given, in one row of costs.
 */
#define FAIRCHORE_MAX_DENOMINATOR_BITS 32768

/**
 * The most pairs (agents x chores) under rules, whether or not agents share rows.
 */
#define FAIRCHORE_MAX_RULED_PAIRS 1000000000

/**
 * The most copies, over all chores, under rules.
 */
#define FAIRCHORE_MAX_RULED_COPIES 10000000000

/**
 * The most terms in all constraints together, with their patterns written out.
 */
#define FAIRCHORE_MAX_CONSTRAINT_TERMS 10000000

/**
 * The most agents x (agents + chores + constraints) under constraints, with their patterns written out.
 */
#define FAIRCHORE_MAX_CONSTRAINED_ENTRIES 100000000

/**
 * The most wanted copies, over all chores, under constraints. A chore's most cover counts as no more than this, or than its copies.
 */
#define FAIRCHORE_MAX_CONSTRAINED_COPIES 1000000000

/**
 * The most that moving every copy may cost, where move costs are set.
 */
#define FAIRCHORE_MAX_MOVE_COST 1000000000000000000

/**
 * Agents with weights, chores with copies, and what each chore costs each agent. Its setters may be called
 * in any order, and again.
 */
typedef struct fairchore_instance fairchore_instance;

/**
 * How to run a solver: when to stop, and how to search. Where options are taken, NULL means the defaults.
 */
typedef struct fairchore_options fairchore_options;

/**
 * The verdict on an allocation, with the reasons. It never changes, whatever happens to its instance.
 */
typedef struct fairchore_report fairchore_report;

/**
 * A verified allocation with its figures and its certificate. It never changes, whatever happens to its
 * instance.
 */
typedef struct fairchore_result fairchore_result;

/**
 * FAIRCHORE_OK or one of the FAIRCHORE_ERROR_ values.
 */
typedef int32_t fairchore_status;

/**
 * Why a call failed. The storage is yours, and there is nothing to free.
 */
typedef struct fairchore_error {
    /**
     * The status that the call returned.
     */
    fairchore_status status;
    /**
     * The agent at fault, or FAIRCHORE_NONE.
     */
    uint32_t agent;
    /**
     * The chore at fault, or FAIRCHORE_NONE.
     */
    uint32_t chore;
    /**
     * For people: UTF-8, always terminated, empty on success. One that is too long ends in "...". The wording may
     * change between releases.
     */
    char message[244];
} fairchore_error;

/**
 * A part of an allocation: one agent's copies of one chore.
 */
typedef struct fairchore_share {
    /**
     * Who does the chore.
     */
    uint32_t agent;
    /**
     * Which chore.
     */
    uint32_t chore;
    /**
     * How many copies of it.
     */
    uint64_t copies;
} fairchore_share;

/**
 * Whether the rules can hold. If not, this is a proof: `needed` exceeds `possible`, and the judge has counted both.
 */
typedef struct fairchore_conflict {
    /**
     * One of the FAIRCHORE_CONFLICT_ values, which says what the rest means. Later releases may add more.
     */
    uint32_t kind;
    /**
     * For pins or a constraint, the FAIRCHORE_RULE_ that cannot hold. Otherwise FAIRCHORE_NONE.
     */
    uint32_t rule;
    /**
     * The group whose cap the pins break, or whose chores with unpinned copies are just those listed. Otherwise
     * FAIRCHORE_NONE.
     */
    uint32_t group;
    /**
     * The length of the list of agents.
     */
    uint32_t agent_count;
    /**
     * The length of the list of chores.
     */
    uint32_t chore_count;
    /**
     * Always 0.
     */
    uint32_t reserved;
    /**
     * The copies that are called for, up to UINT64_MAX.
     */
    uint64_t needed;
    /**
     * The most that the rules allow.
     */
    uint64_t possible;
} fairchore_conflict;

/**
 * A rule that one agent's bundle breaks.
 */
typedef struct fairchore_breach {
    /**
     * Whose bundle it is.
     */
    uint32_t agent;
    /**
     * One of the FAIRCHORE_RULE_ values. Later releases may add more.
     */
    uint32_t rule;
    /**
     * For FAIRCHORE_RULE_COPY_CAP, the chore; for a constraint that goes by days, the day on which the breach begins.
     * Otherwise FAIRCHORE_NONE.
     */
    uint32_t chore;
    /**
     * For FAIRCHORE_RULE_GROUP_CAP, the group; for a constraint, its number. Otherwise FAIRCHORE_NONE.
     */
    uint32_t group;
    /**
     * The copies that the rule counts, up to UINT64_MAX. A constraint's sum and bound have a sign, so cast both to int64_t.
     */
    uint64_t held;
    /**
     * How many it asks for, or allows.
     */
    uint64_t limit;
} fairchore_breach;

/**
 * Told how many steps a solver has taken so far. Return 0 to go on, and anything else to stop it with
 * FAIRCHORE_ERROR_CANCELLED, or to have `fairchore_solve_makespan` return its best plan so far. No call follows that.
 *
 * It runs on the thread that called the solver. It must return: no C++ exception and no `longjmp` may leave
 * it. It may call the library, but must not change or free the instance or the options that are in use.
 */
typedef int32_t (*fairchore_progress_fn)(void *user_data, uint64_t steps);

/**
 * Why an allocation is not wEF1: `own` exceeds `other`. The two may round to the same double.
 */
typedef struct fairchore_envy {
    /**
     * The envious agent. Both figures are in its costs.
     */
    uint32_t agent;
    /**
     * The agent whose bundle it would rather have.
     */
    uint32_t envied;
    /**
     * The cost of `agent`'s bundle without one copy of its costliest chore, divided by `agent`'s weight.
     */
    double own;
    /**
     * The cost of `envied`'s bundle, divided by `envied`'s weight.
     */
    double other;
} fairchore_envy;

/**
 * One step of a trade that shows an allocation not to be fPO, or envy to be justified.
 */
typedef struct fairchore_handover {
    /**
     * The agent that gives.
     */
    uint32_t from;
    /**
     * The agent that receives.
     */
    uint32_t to;
    /**
     * The chore that moves.
     */
    uint32_t chore;
    /**
     * Always 0.
     */
    uint32_t reserved;
    /**
     * How much of one copy moves. The exact figure is above 0 and at most 1.
     */
    double amount;
} fairchore_handover;

/**
 * Why an allocation lacks FAIRCHORE_JUSTIFIED_WEF1: `own` exceeds `other`, and `agent` could pass work to `envied`.
 */
typedef struct fairchore_justified_envy {
    /**
     * The envious agent. Both figures are in its costs.
     */
    uint32_t agent;
    /**
     * The agent that it envies.
     */
    uint32_t envied;
    /**
     * The number of hand-overs by which work could pass.
     */
    uint32_t transfer_count;
    /**
     * 1 if they are a swap, and 0 if they are a chain from `agent` to `envied`.
     */
    uint32_t is_swap;
    /**
     * The cost of `agent`'s bundle without one copy of its costliest chore, divided by `agent`'s weight.
     */
    double own;
    /**
     * What `envied`'s bundle counts as, divided by `envied`'s weight. A chore that is forbidden to `agent` counts at its
     * holder's cost, converted by the ratios of the two agents' costs.
     */
    double other;
} fairchore_justified_envy;

/**
 * What a chore adds to the sum of a constraint.
 */
typedef struct fairchore_term {
    /**
     * The chore's index.
     */
    uint32_t chore;
    /**
     * Terms with the same set, unless that is FAIRCHORE_NONE, have the same amount. They count it once together, if the agent holds any of them.
     */
    uint32_t set;
    /**
     * For each copy that the agent holds.
     */
    int64_t amount;
} fairchore_term;

/**
 * The call succeeded.
 */
#define FAIRCHORE_OK 0

/**
 * A handle, an `out` parameter or an array that is not empty was NULL.
 */
#define FAIRCHORE_ERROR_NULL_POINTER 1

/**
 * No agents, a wrong number of rows, an index or an option out of range, a least above its most, or a
 * misaligned array.
 */
#define FAIRCHORE_ERROR_INVALID_ARGUMENT 2

/**
 * A cost is NaN, negative or 0/0.
 */
#define FAIRCHORE_ERROR_INVALID_COST 3

/**
 * A weight is NaN, negative, zero or infinite, or has a zero denominator.
 */
#define FAIRCHORE_ERROR_INVALID_WEIGHT 4

/**
 * The instance has chores, but its costs were never set.
 */
#define FAIRCHORE_ERROR_COSTS_NOT_SET 5

/**
 * `capacity` is too small. The message says how much is needed.
 */
#define FAIRCHORE_ERROR_BUFFER_TOO_SMALL 6

/**
 * The input is past one of the FAIRCHORE_MAX_ limits, or past the address space.
 */
#define FAIRCHORE_ERROR_TOO_LARGE 7

/**
 * Memory ran out. The same call may succeed later.
 */
#define FAIRCHORE_ERROR_OUT_OF_MEMORY 8

/**
 * The instance has too many types, a forbidden pair, pins, a history or rules for this solver, or the options have a
 * previous plan. `fairchore_solve` takes them all.
 */
#define FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE 9

/**
 * A chore with copies is forbidden to every agent.
 */
#define FAIRCHORE_ERROR_IMPOSSIBLE_CHORE 10

/**
 * The shares miss a copy, give one out twice, use a forbidden pair, ignore a pin, break a rule, or name no
 * agent or chore of the instance.
 */
#define FAIRCHORE_ERROR_INVALID_ALLOCATION 11

/**
 * There is no such thing to read: no certificate, no envious pair, no single owner, or no load bound.
 */
#define FAIRCHORE_ERROR_NOT_AVAILABLE 12

/**
 * The progress callback stopped the solver.
 */
#define FAIRCHORE_ERROR_CANCELLED 13

/**
 * The step limit stopped the solver.
 */
#define FAIRCHORE_ERROR_STEP_LIMIT 14

/**
 * The market search used up its budget on every start. Another seed or a larger budget may succeed.
 */
#define FAIRCHORE_ERROR_UNSOLVED 15

/**
 * A fault in the library: an answer failed verification, or a Rust panic was caught.
 */
#define FAIRCHORE_ERROR_INTERNAL 16

/**
 * The thread rounds otherwise than to nearest, or flushes subnormal numbers, and on this processor the
 * library cannot change that. It always can on x86-64 and 64-bit Arm, and in a hard-float build (`eabihf`)
 * for Cortex-M or other 32-bit Arm. Other Cortex-M builds leave the state alone, which matters only if they
 * were told to use an FPU for doubles.
 */
#define FAIRCHORE_ERROR_FLOAT_STATE 17

/**
 * More copies of a chore are pinned than there are, or a pin is on a forbidden pair.
 */
#define FAIRCHORE_ERROR_INVALID_PIN 18

/**
 * No allocation keeps the rules. The message names the chores or the agents that prove it, and
 * `fairchore_instance_conflict` lists them all.
 */
#define FAIRCHORE_ERROR_INFEASIBLE 19

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/* ==== The library itself ================================================================================ */

/**
 * Returns the version of the library that is running, such as "1.2.3".
 * The string is static: never free it.
 */
const char *fairchore_version(void);

/**
 * Returns the name of a status, such as "FAIRCHORE_ERROR_INVALID_COST", or "unknown status".
 * The string is static: never free it.
 */
const char *fairchore_status_name(fairchore_status status);

/* ==== Instances ========================================================================================= */

/**
 * Makes an instance in which every weight is 1 and every chore has one copy. It needs at least one agent,
 * and may have no chores. If it has any, set their costs before solving.
 */
fairchore_status fairchore_instance_new(size_t agents,
                                        size_t chores,
                                        struct fairchore_instance **out,
                                        struct fairchore_error *err);

/**
 * Frees an instance. Its results and reports stay valid.
 */
void fairchore_instance_free(struct fairchore_instance *instance);

/**
 * Returns the number of agents.
 */
size_t fairchore_instance_agent_count(const struct fairchore_instance *instance);

/**
 * Returns the number of chores, not counting copies.
 */
size_t fairchore_instance_chore_count(const struct fairchore_instance *instance);

/**
 * Sets what one copy of each chore costs each agent. A cost may be 0 or FAIRCHORE_FORBIDDEN. For fairness,
 * only the proportions within a row matter: to make an agent carry more, give it a larger weight. For the makespan and
 * even loads, an agent with twice the costs is half as fast.
 *
 * `costs` has `rows` x chores entries, row after row. `row_of_agent` has one entry for each agent, so that
 * agents can share a row. If it is NULL, agent i has row i, and `rows` must be the number of agents.
 */
fairchore_status fairchore_instance_set_costs_u64(struct fairchore_instance *instance,
                                                  const uint64_t *costs,
                                                  size_t rows,
                                                  const uint32_t *row_of_agent,
                                                  struct fairchore_error *err);

/**
 * As `fairchore_instance_set_costs_u64`, with doubles. +INFINITY is a forbidden pair, and -0.0 is zero. NaN
 * and negative costs are refused.
 */
fairchore_status fairchore_instance_set_costs_f64(struct fairchore_instance *instance,
                                                  const double *costs,
                                                  size_t rows,
                                                  const uint32_t *row_of_agent,
                                                  struct fairchore_error *err);

/**
 * As `fairchore_instance_set_costs_u64`, with exact fractions: both arrays have `rows` x chores entries. Use
 * it for decimals, which no double holds exactly. x/0 is a forbidden pair, and 0/0 is refused. A numerator
 * of UINT64_MAX is an ordinary number here.
 */
fairchore_status fairchore_instance_set_costs_ratio(struct fairchore_instance *instance,
                                                    const uint64_t *numerators,
                                                    const uint64_t *denominators,
                                                    size_t rows,
                                                    const uint32_t *row_of_agent,
                                                    struct fairchore_error *err);

/**
 * Sets the costs of the allowed pairs only: `agents`, `chores` and `costs` have `count` entries each, in any order. All
 * other pairs are forbidden. Time and memory then follow the number of pairs, except for goods and under constraints. Under
 * quotas or caps that bind, the fair solver's time grows faster. On bare metal the table is stored in full.
 *
 * An index out of range, or a pair that is listed twice, gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
 */
fairchore_status fairchore_instance_set_sparse_costs_u64(struct fairchore_instance *instance,
                                                         const uint32_t *agents,
                                                         const uint32_t *chores,
                                                         const uint64_t *costs,
                                                         size_t count,
                                                         struct fairchore_error *err);

/**
 * As `fairchore_instance_set_sparse_costs_u64`, with doubles as `fairchore_instance_set_costs_f64` takes them.
 */
fairchore_status fairchore_instance_set_sparse_costs_f64(struct fairchore_instance *instance,
                                                         const uint32_t *agents,
                                                         const uint32_t *chores,
                                                         const double *costs,
                                                         size_t count,
                                                         struct fairchore_error *err);

/**
 * As `fairchore_instance_set_sparse_costs_u64`, with fractions as `fairchore_instance_set_costs_ratio` takes them.
 */
fairchore_status fairchore_instance_set_sparse_costs_ratio(struct fairchore_instance *instance,
                                                           const uint32_t *agents,
                                                           const uint32_t *chores,
                                                           const uint64_t *numerators,
                                                           const uint64_t *denominators,
                                                           size_t count,
                                                           struct fairchore_error *err);

/**
 * Sets the weights, one for each agent and none of them zero. An agent with twice the weight is expected to
 * carry twice the cost.
 */
fairchore_status fairchore_instance_set_weights_u64(struct fairchore_instance *instance,
                                                    const uint64_t *weights,
                                                    struct fairchore_error *err);

/**
 * As `fairchore_instance_set_weights_u64`, with doubles that are positive and finite.
 */
fairchore_status fairchore_instance_set_weights_f64(struct fairchore_instance *instance,
                                                    const double *weights,
                                                    struct fairchore_error *err);

/**
 * As `fairchore_instance_set_weights_u64`, with exact fractions. Neither array may hold a zero.
 */
fairchore_status fairchore_instance_set_weights_ratio(struct fairchore_instance *instance,
                                                      const uint64_t *numerators,
                                                      const uint64_t *denominators,
                                                      struct fairchore_error *err);

/**
 * Sets how many identical copies there are of each chore: one entry for each, and 0 is allowed. Any counts
 * solve with at most two chore types; otherwise solvers refuse more than FAIRCHORE_MAX_TOTAL_COPIES in all. Under
 * rules that some allocation breaks, the limit is FAIRCHORE_MAX_RULED_COPIES whatever the types, and the makespan
 * solver has both limits.
 */
fairchore_status fairchore_instance_set_copies(struct fairchore_instance *instance,
                                               const uint64_t *copies,
                                               struct fairchore_error *err);

/**
 * Pins copies to agents. A pinned copy stays with its agent and counts in that agent's load; the chore's other
 * copies are free. The shares come in any order, and repeated pairs add up. They replace any earlier pins, and a
 * `count` of 0 clears them.
 *
 * An index out of range gives FAIRCHORE_ERROR_INVALID_ARGUMENT at once. Pinning more copies than there are, or on
 * a forbidden pair, gives FAIRCHORE_ERROR_INVALID_PIN when you solve or check, since setters come in any order.
 */
fairchore_status fairchore_instance_set_pins(struct fairchore_instance *instance,
                                             const struct fairchore_share *shares,
                                             size_t count,
                                             struct fairchore_error *err);

/**
 * Sets the copies that were done before, so that plans are fair across periods. They count in each agent's bundle for
 * envy and for loads, at today's costs, and the properties are claimed for these totals. They do not count for rules,
 * cannot move, excuse no envy, and are not part of a result's shares. They may exceed a chore's copies; work of another
 * kind is a chore with no copies. Where the totals are too far apart for wEF1, `fairchore_solve` still gives an fPO plan.
 *
 * The shares come in any order, and repeated pairs add up. They replace any earlier history, and a `count` of 0 clears
 * it. An index out of range gives FAIRCHORE_ERROR_INVALID_ARGUMENT, and 2^64 copies of a pair FAIRCHORE_ERROR_TOO_LARGE.
 * The published algorithms and the calls for goods give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 *
 * A pair that is forbidden today costs its agent what it costs the first agent with a positive cost for that chore, times
 * the ratio of their sums over the chores that cost both something. If no agent has such a cost, the share does not count.
 */
fairchore_status fairchore_instance_set_history(struct fairchore_instance *instance,
                                                const struct fairchore_share *shares,
                                                size_t count,
                                                struct fairchore_error *err);

/* ==== Rules: quotas, caps on copies and groups ========================================================== */

/**
 * Sets the least and the most copies that each agent holds in all: each array has one entry for each agent. NULL
 * clears that side of the quotas, and a `most` may be FAIRCHORE_NO_LIMIT. A least above its most gives
 * FAIRCHORE_ERROR_INVALID_ARGUMENT.
 *
 * This holds for all three kinds of rule:
 * - Pinned copies count, and so do those that cost nothing.
 * - `fairchore_solve`, `fairchore_solve_makespan` and `fairchore_check` honour them. The other solvers give
 *   FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE, unless every least is 0 and everything else is FAIRCHORE_NO_LIMIT.
 * - Rules that no allocation keeps give FAIRCHORE_ERROR_INFEASIBLE when you solve, since setters come in any order.
 * - Solving or checking under rules takes at most FAIRCHORE_MAX_RULED_PAIRS and FAIRCHORE_MAX_RULED_COPIES.
 */
fairchore_status fairchore_instance_set_quotas(struct fairchore_instance *instance,
                                               const uint64_t *least,
                                               const uint64_t *most,
                                               struct fairchore_error *err);

/**
 * Sets the most copies of each chore that one agent holds: one entry for each chore, which may be FAIRCHORE_NO_LIMIT.
 * With caps of 1, the copies of a chore go to different agents. NULL clears the caps.
 */
fairchore_status fairchore_instance_set_copy_caps(struct fairchore_instance *instance,
                                                  const uint64_t *most,
                                                  struct fairchore_error *err);

/**
 * Puts chores in groups, and sets the most copies from each group that one agent holds, such as one shift a day.
 *
 * `group_of_chore` has one entry for each chore: a group below `groups`, or FAIRCHORE_NONE. Any other gives
 * FAIRCHORE_ERROR_INVALID_ARGUMENT. `most` has `groups` entries, which may be FAIRCHORE_NO_LIMIT. A NULL
 * `group_of_chore` clears the groups, and `most` is then not read.
 */
fairchore_status fairchore_instance_set_groups(struct fairchore_instance *instance,
                                               const uint32_t *group_of_chore,
                                               const uint64_t *most,
                                               size_t groups,
                                               struct fairchore_error *err);

/**
 * Finds out whether any allocation keeps the rules. If one does, `out->kind` is FAIRCHORE_CONFLICT_NONE. Otherwise
 * `*out` is the proof behind a solver's FAIRCHORE_ERROR_INFEASIBLE. Either way the call returns FAIRCHORE_OK. It
 * needs the costs, for their forbidden pairs, and may take as long as a solve. Under constraints, FAIRCHORE_CONFLICT_NONE says only
 * that no proof was found.
 *
 * The proof's agents and chores are written into your two arrays, in ascending order. Room for all of the
 * instance's is always enough. To do without a list, pass NULL and a capacity of 0; `*out` still has its length.
 */
fairchore_status fairchore_instance_conflict(const struct fairchore_instance *instance,
                                             struct fairchore_conflict *out,
                                             uint32_t *agents,
                                             size_t agent_capacity,
                                             uint32_t *chores,
                                             size_t chore_capacity,
                                             struct fairchore_error *err);

/**
 * Writes every rule that an allocation breaks into your array, sorted by agent, and their number into `*found`. An
 * allocation that keeps the rules has none. Its `count` shares are as for `fairchore_check`, and any other fault
 * in them gives the same error as there.
 *
 * `*found` is written on FAIRCHORE_ERROR_BUFFER_TOO_SMALL too. To ask for the number alone, pass `out` NULL and
 * `capacity` 0: that succeeds.
 */
fairchore_status fairchore_instance_breaches(const struct fairchore_instance *instance,
                                             const struct fairchore_share *shares,
                                             size_t count,
                                             struct fairchore_breach *out,
                                             size_t capacity,
                                             size_t *found,
                                             struct fairchore_error *err);

/* ==== Options =========================================================================================== */

/**
 * Makes options with every default. They serve any number of calls.
 */
fairchore_status fairchore_options_new(struct fairchore_options **out, struct fairchore_error *err);

/**
 * Frees options.
 */
void fairchore_options_free(struct fairchore_options *options);

/**
 * Stops a solver with FAIRCHORE_ERROR_STEP_LIMIT if it needs more steps than this. Steps count work, not
 * time, so a limit acts alike on every machine; `fairchore_result_steps` shows how many a solve took. The
 * default, 0, is no limit. `fairchore_solve_makespan` returns its best plan so far instead.
 */
fairchore_status fairchore_options_set_step_limit(struct fairchore_options *options,
                                                  uint64_t steps,
                                                  struct fairchore_error *err);

/**
 * Sets a callback that every solver and `fairchore_check_with_options` call at least once, and regularly during a
 * long run. The default, NULL, is none.
 *
 * `user_data` is passed on untouched. It stays yours, and must be valid whenever these options are used. If
 * threads share the options, they call the callback at the same time.
 */
fairchore_status fairchore_options_set_progress(struct fairchore_options *options,
                                                fairchore_progress_fn progress,
                                                void *user_data,
                                                struct fairchore_error *err);

/**
 * With 0, solvers start as the published algorithms do and skip no steps, which is slower and proves the
 * same. Any other value is the default: start near the answer.
 */
fairchore_status fairchore_options_set_warm_start(struct fairchore_options *options,
                                                  uint32_t enabled,
                                                  struct fairchore_error *err);

/**
 * Decides between agents that tie, and seeds the restarts of the market search. One seed always gives one
 * answer, and the default is 0. The published algorithms ignore it.
 */
fairchore_status fairchore_options_set_seed(struct fairchore_options *options,
                                            uint64_t seed,
                                            struct fairchore_error *err);

/**
 * Sets the steps that each start of the market search may take, and the rounds of the warm run for three
 * agent types. The default, 0, chooses them from the size of the instance.
 */
fairchore_status fairchore_options_set_search_budget(struct fairchore_options *options,
                                                     uint64_t steps,
                                                     struct fairchore_error *err);

/**
 * Sets how often the market search starts afresh before it gives up with FAIRCHORE_ERROR_UNSOLVED, or
 * the search under rules before it settles for an allocation that is not wEF1. The default is 16.
 */
fairchore_status fairchore_options_set_max_restarts(struct fairchore_options *options,
                                                    uint32_t restarts,
                                                    struct fairchore_error *err);

/**
 * Sets a plan for `fairchore_solve`, `fairchore_solve_makespan` and `fairchore_solve_even_loads` to stay close to. Every
 * guarantee stays, and `fairchore_result_moved` says how many copies changed hands. The shares come in any order and in
 * the indices of the instance that you will solve. A `count` of 0 clears them.
 *
 * The plan may be partial, over-full, unfair, inefficient, on forbidden pairs or against the rules. An index out of
 * range gives FAIRCHORE_ERROR_INVALID_ARGUMENT when you solve.
 */
fairchore_status fairchore_options_set_previous(struct fairchore_options *options,
                                                const struct fairchore_share *shares,
                                                size_t count,
                                                struct fairchore_error *err);

/**
 * Sets the work of the search in `fairchore_solve_makespan`, as a multiple of the default, which is 1. With 0 it only
 * takes the best of its starts. With INFINITY it goes on until it is stopped, or knows that no plan is better. Under
 * constraints `fairchore_solve` takes it too. The other solvers ignore it.
 *
 * A negative or NaN effort gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
 */
fairchore_status fairchore_options_set_effort(struct fairchore_options *options,
                                              double effort,
                                              struct fairchore_error *err);

/**
 * Sets how far above a fresh plan's largest load `fairchore_solve_makespan` lets a previous plan stay, as a part of
 * that load. The default is 0.04. The other solvers ignore it.
 *
 * A negative or NaN tolerance gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
 */
fairchore_status fairchore_options_set_tolerance(struct fairchore_options *options,
                                                 double tolerance,
                                                 struct fairchore_error *err);

/**
 * Sets the most copies that `fairchore_solve_makespan` moves by choice. Those that cannot stay where the previous plan
 * has them do not count here, though they do in `fairchore_result_moved`. The default, UINT64_MAX, is no limit. The other
 * solvers ignore it.
 */
fairchore_status fairchore_options_set_max_moves(struct fairchore_options *options,
                                                 uint64_t moves,
                                                 struct fairchore_error *err);

/**
 * Sets what moving one copy of each chore costs, such as a shard's size. `fairchore_solve_makespan` then seeks the least total in place of
 * the fewest moves, and the limit on moves is in these units. With 0 `chores` it is the default, 1 for each. The other solvers ignore them.
 *
 * When you solve, another number of chores gives FAIRCHORE_ERROR_INVALID_ARGUMENT, and a total for all copies past
 * FAIRCHORE_MAX_MOVE_COST gives FAIRCHORE_ERROR_TOO_LARGE.
 */
fairchore_status fairchore_options_set_move_costs(struct fairchore_options *options,
                                                  const uint64_t *costs,
                                                  size_t chores,
                                                  struct fairchore_error *err);

/**
 * If not 0, `fairchore_solve_makespan` applies the tolerance to the loads below the largest too. So one long job does not excuse uneven
 * loads elsewhere. The default is 0, and the other solvers ignore it.
 */
fairchore_status fairchore_options_set_balance_all(struct fairchore_options *options,
                                                   int32_t on,
                                                   struct fairchore_error *err);

/* ==== Solving =========================================================================================== */

/**
 * Finds a wEF1 and fPO allocation of any instance, and among those tries for one with little envy and even loads.
 * With forbidden pairs or pins it is fPO and feasibly wEF1, and claims plain wEF1 only when that holds. It then
 * also tries to leave nobody much above an agent that could take some of its work, directly or through others. With a history it
 * tries the same for the totals, which may be too far apart for any kind of wEF1; the answer is still fPO.
 *
 * Without pins or a history it always finishes with two chore types; and without forbidden pairs too, with three agent types or
 * bivalued chores. Elsewhere no proof says so, and a search that uses up its budget gives FAIRCHORE_ERROR_UNSOLVED. The same input and
 * options give the same allocation on every platform, though a later release may give another.
 *
 * Under rules the allocation keeps them, and is always fPO among those that do. But wEF1 may be impossible there. The search
 * seeks an allocation without justified envy, and among those one that is feasibly wEF1. If it uses up its budget, it returns
 * FAIRCHORE_OK with the fairest that it found, never FAIRCHORE_ERROR_UNSOLVED. So test `fairchore_result_properties` for
 * FAIRCHORE_JUSTIFIED_WEF1. Rules that no allocation keeps give FAIRCHORE_ERROR_INFEASIBLE. Rules too loose to matter, such as a
 * most above all the copies, count as none. Under constraints, see `fairchore_instance_add_constraint`.
 */
fairchore_status fairchore_solve(const struct fairchore_instance *instance,
                                 const struct fairchore_options *options,
                                 struct fairchore_result **out,
                                 struct fairchore_error *err);

/**
 * Finds an allocation of any instance whose largest load (cost / weight) is as small as the search can make it: with
 * weights of 1, the earliest finish. `fairchore_result_load_bound` proves how near the least possible that is. It claims
 * fPO or wEF1 only when they happen to hold. The scale of a row matters: an agent with twice the costs is half as fast.
 *
 * Without constraints it always has an answer. If the progress callback or the step limit stops it, it returns FAIRCHORE_OK
 * with the best legal plan so far, and `fairchore_result_stopped` says so. It may then leave unclaimed what holds.
 *
 * A previous plan stays if it is within the tolerance, except that an idle agent gets a chore. The answer never has a
 * larger load than a previous plan that is still complete and allowed.
 *
 * It keeps the rules, and its bound is for the allocations that do. If none does, it gives
 * FAIRCHORE_ERROR_INFEASIBLE.
 */
fairchore_status fairchore_solve_makespan(const struct fairchore_instance *instance,
                                          const struct fairchore_options *options,
                                          struct fairchore_result **out,
                                          struct fairchore_error *err);

/**
 * Finds an fPO allocation of any instance without rules whose largest load (cost / weight) is as small as the
 * search can make it. `fairchore_result_load_bound` proves how near the least possible that is. It claims wEF1
 * only when that happens to hold.
 *
 * Here the scale of a row matters: an agent with twice the costs is half as fast. The search always ends, with the
 * best plan that it found. fPO can cost much time where machines differ mainly in speed; if you do not need it, call
 * `fairchore_solve_makespan`. Rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 */
fairchore_status fairchore_solve_even_loads(const struct fairchore_instance *instance,
                                            const struct fairchore_options *options,
                                            struct fairchore_result **out,
                                            struct fairchore_error *err);

/**
 * Finds a wEF1 and fPO allocation, in polynomial time, where the agents are of at most three types. Agents
 * whose costs are multiples of each other are one type, whatever their weights. More types, a forbidden
 * pair or rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 */
fairchore_status fairchore_solve_three_agent_types(const struct fairchore_instance *instance,
                                                   const struct fairchore_options *options,
                                                   struct fairchore_result **out,
                                                   struct fairchore_error *err);

/**
 * Finds a wEF1 and fPO allocation where the chores are of at most two types, in a time that does not depend
 * on their copies. Chores that no agent tells apart by cost are one type. More types, a forbidden pair or rules
 * give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 */
fairchore_status fairchore_solve_two_chore_types(const struct fairchore_instance *instance,
                                                 const struct fairchore_options *options,
                                                 struct fairchore_result **out,
                                                 struct fairchore_error *err);

/**
 * Finds a wEF1 allocation by letting agents pick in turn, for any number of types. It is often not fPO, and
 * claims that only when it holds. A forbidden pair or rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 */
fairchore_status fairchore_solve_picking_sequence(const struct fairchore_instance *instance,
                                                  const struct fairchore_options *options,
                                                  struct fairchore_result **out,
                                                  struct fairchore_error *err);

/**
 * Finds a wEF1 and fPO allocation of bivalued chores: each row has at most two costs, and their ratio is the same in all
 * rows that have two. Chores that are free for somebody or have no copies do not count. Time and memory grow with the
 * copies. A cost that does not fit gives FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE with its agent and chore, and so does a
 * forbidden pair. Pins, a history, a previous plan and rules give that status too.
 */
fairchore_status fairchore_solve_bivalued(const struct fairchore_instance *instance,
                                          const struct fairchore_options *options,
                                          struct fairchore_result **out,
                                          struct fairchore_error *err);

/**
 * Reads the instance's table as the values of goods, and finds a wEF1 and fPO allocation; among those it tries for one with
 * little envy. It always finishes. A weight is the share that an agent is entitled to. wEF1 now means that nobody would
 * rather have another's bundle, per unit of weight, once its best good is left out. A forbidden good is worth nothing to
 * that agent, and is never given to it. Pins, a history, a previous plan and rules give FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 *
 * In the result, a cost is a bundle's value. A payment is a good's price: the greatest value / rate, which its holders attain.
 */
fairchore_status fairchore_solve_goods(const struct fairchore_instance *instance,
                                       const struct fairchore_options *options,
                                       struct fairchore_result **out,
                                       struct fairchore_error *err);

/* ==== Results =========================================================================================== */

/**
 * Frees a result.
 */
void fairchore_result_free(struct fairchore_result *result);

/**
 * Returns what was proven, in the bits of `fairchore_report_properties`. Two may be left out though they hold, and
 * `fairchore_check` decides them: FAIRCHORE_JUSTIFIED_WEF1 in a large table, and FAIRCHORE_FPO by the makespan solver under rules.
 */
uint32_t fairchore_result_properties(const struct fairchore_result *result);

/**
 * Returns the number of agents.
 */
size_t fairchore_result_agent_count(const struct fairchore_result *result);

/**
 * Returns the number of chores, not counting copies.
 */
size_t fairchore_result_chore_count(const struct fairchore_result *result);

/**
 * Returns the number of shares.
 */
size_t fairchore_result_share_count(const struct fairchore_result *result);

/**
 * Writes the allocation into your array, which needs room for `fairchore_result_share_count` shares. They
 * are sorted by agent and then by chore; no pair occurs twice, and none has zero copies.
 */
fairchore_status fairchore_result_shares(const struct fairchore_result *result,
                                         struct fairchore_share *out,
                                         size_t capacity,
                                         struct fairchore_error *err);

/**
 * Writes the agent that does each chore into your array, one entry for each chore. Gives
 * FAIRCHORE_ERROR_NOT_AVAILABLE unless every chore has exactly one copy.
 */
fairchore_status fairchore_result_owners(const struct fairchore_result *result,
                                         uint32_t *out,
                                         size_t capacity,
                                         struct fairchore_error *err);

/**
 * Writes what each agent's bundle costs that agent into your array, one entry for each agent. The history does not count.
 */
fairchore_status fairchore_result_costs(const struct fairchore_result *result,
                                        double *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_result_costs` as exact text.
 */
fairchore_status fairchore_result_cost_text(const struct fairchore_result *result,
                                            uint32_t agent,
                                            char *out,
                                            size_t capacity,
                                            size_t *length,
                                            struct fairchore_error *err);

/**
 * Writes what each agent's bundle and its history cost it together into your array, one entry for each agent.
 */
fairchore_status fairchore_result_total_costs(const struct fairchore_result *result,
                                              double *out,
                                              size_t capacity,
                                              struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_result_total_costs` as exact text.
 */
fairchore_status fairchore_result_total_cost_text(const struct fairchore_result *result,
                                                  uint32_t agent,
                                                  char *out,
                                                  size_t capacity,
                                                  size_t *length,
                                                  struct fairchore_error *err);

/**
 * Writes each agent's total cost divided by its weight into your array, one entry for each agent.
 */
fairchore_status fairchore_result_loads(const struct fairchore_result *result,
                                        double *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_result_loads` as exact text.
 */
fairchore_status fairchore_result_load_text(const struct fairchore_result *result,
                                            uint32_t agent,
                                            char *out,
                                            size_t capacity,
                                            size_t *length,
                                            struct fairchore_error *err);

/**
 * Writes a bound to `*out`: no allocation that keeps the pins and the rules has a smaller largest load. Gives
 * FAIRCHORE_ERROR_NOT_AVAILABLE unless the result is from `fairchore_solve_makespan` or
 * `fairchore_solve_even_loads`.
 *
 * It is the largest of these, where a chore's least load is its least cost / weight:
 * - the average: what all copies are paid over the sum of weight / rate, at `fairchore_result_bound_rates`. A pinned
 *   copy is paid its holder's cost / rate, and any other the least cost / rate. Where that would take more than 32,768
 *   bits to write down, as with hundreds of types, it is rounded down by less than one part in a million. Under rules,
 *   the copies may be paid more, up to the least sum of cost / rate of any allocation that keeps the rules;
 * - any agent's pinned load, and any unpinned chore's least load;
 * - for even loads with forbidden pairs: the average of some of the most loaded agents, over the chores that only
 *   they can do;
 * - for the makespan, and each k up to 64: of the k x agents + 1 unpinned copies with the largest least loads, the sum
 *   of the k + 1 smallest.
 *
 * A history counts like pins. If it has a pair that is forbidden today, the bound is not rounded up.
 *
 * For the makespan it is then rounded up to the nearest multiple of any agent's unit, the greatest common divisor of
 * its costs divided by its weight, unless a unit is finer than 2^-32 of the bound.
 */
fairchore_status fairchore_result_load_bound(const struct fairchore_result *result,
                                             double *out,
                                             struct fairchore_error *err);

/**
 * Writes `fairchore_result_load_bound` as exact text.
 */
fairchore_status fairchore_result_load_bound_text(const struct fairchore_result *result,
                                                  char *out,
                                                  size_t capacity,
                                                  size_t *length,
                                                  struct fairchore_error *err);

/**
 * Writes the rates of `fairchore_result_load_bound` into your array, one for each agent, so that you can work the bound
 * out again. Each is positive, and agent 0's is 1. Without a bound this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
 */
fairchore_status fairchore_result_bound_rates(const struct fairchore_result *result,
                                              double *out,
                                              size_t capacity,
                                              struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_result_bound_rates` as exact text.
 */
fairchore_status fairchore_result_bound_rate_text(const struct fairchore_result *result,
                                                  uint32_t agent,
                                                  char *out,
                                                  size_t capacity,
                                                  size_t *length,
                                                  struct fairchore_error *err);

/**
 * Returns what stopped `fairchore_solve_makespan`, or `fairchore_solve` under constraints: FAIRCHORE_ERROR_CANCELLED
 * for the progress callback, or
 * FAIRCHORE_ERROR_STEP_LIMIT. The allocation is then the best so far, and is verified like any other. Returns
 * FAIRCHORE_OK, which is 0, if the solver ran to its end.
 */
fairchore_status fairchore_result_stopped(const struct fairchore_result *result);

/**
 * Returns how many copies that had a holder in the previous plan have another now, up to UINT64_MAX. Copies that
 * are new or gone do not count, and without a previous plan it is 0.
 */
uint64_t fairchore_result_moved(const struct fairchore_result *result);

/**
 * Returns what those moves cost, in the units of `fairchore_options_set_move_costs`. Without those, and from any solver but
 * `fairchore_solve_makespan`, it is their number.
 */
uint64_t fairchore_result_move_cost(const struct fairchore_result *result);

/**
 * Writes the rates into your array, one for each agent. They are the proof of fPO: each is positive, and
 * every unpinned copy is held only by agents for whom cost / rate is least. Agent 0 has rate 1. Check the proof with
 * the exact text, as doubles round. Without FAIRCHORE_FPO this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
 *
 * Under rules a copy may be with an agent for whom cost / rate is not least. The rates alone are then the proof: no
 * allocation that keeps the rules has a smaller sum of cost / rate, as one least-cost flow confirms.
 */
fairchore_status fairchore_result_rates(const struct fairchore_result *result,
                                        double *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_result_rates` as exact text.
 */
fairchore_status fairchore_result_rate_text(const struct fairchore_result *result,
                                            uint32_t agent,
                                            char *out,
                                            size_t capacity,
                                            size_t *length,
                                            struct fairchore_error *err);

/**
 * Writes the payments into your array, one for each chore: its least cost / rate over all agents, or 0 if no
 * agent can do it. Under rules a holder need not attain it, and the payments are no part of the proof. Without
 * FAIRCHORE_FPO this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
 */
fairchore_status fairchore_result_payments(const struct fairchore_result *result,
                                           double *out,
                                           size_t capacity,
                                           struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_result_payments` as exact text.
 */
fairchore_status fairchore_result_payment_text(const struct fairchore_result *result,
                                               uint32_t chore,
                                               char *out,
                                               size_t capacity,
                                               size_t *length,
                                               struct fairchore_error *err);

/**
 * Returns the FAIRCHORE_SOLVER_ that found the allocation. Past FAIRCHORE_MAX_TOTAL_COPIES the published
 * algorithms all hand over to the one for two chore types.
 */
uint32_t fairchore_result_solver(const struct fairchore_result *result);

/**
 * Returns the steps that the solver took: the picks, transfers, payment drops and jumps that a step limit
 * counts. This count and the next three include warm starts and abandoned attempts.
 */
uint64_t fairchore_result_steps(const struct fairchore_result *result);

/**
 * Returns how many copies the solver moved from one agent to another, up to UINT64_MAX.
 */
uint64_t fairchore_result_transfers(const struct fairchore_result *result);

/**
 * Returns how often the solver lowered payments.
 */
uint64_t fairchore_result_payment_drops(const struct fairchore_result *result);

/**
 * Returns how often the solver gave up a start and began again.
 */
uint64_t fairchore_result_restarts(const struct fairchore_result *result);

/* ==== Judging any allocation ============================================================================ */

/**
 * Judges an allocation from anywhere. Its `count` shares may come in any order; shares of the same pair add
 * up, and those of zero copies are ignored. An unfair or wasteful allocation is no error: the report says
 * what fails and why. Shares that do not give out every copy exactly once, to an agent that may do it, or
 * that ignore a pin or break a rule, give FAIRCHORE_ERROR_INVALID_ALLOCATION. The message names the first few broken
 * rules, and `fairchore_instance_breaches` lists them all.
 */
fairchore_status fairchore_check(const struct fairchore_instance *instance,
                                 const struct fairchore_share *shares,
                                 size_t count,
                                 struct fairchore_report **out,
                                 struct fairchore_error *err);

/**
 * `fairchore_check` with the progress callback of `options`, which may be NULL. If the callback asks to stop, it gives
 * FAIRCHORE_ERROR_CANCELLED. No other option applies.
 */
fairchore_status fairchore_check_with_options(const struct fairchore_instance *instance,
                                              const struct fairchore_share *shares,
                                              size_t count,
                                              const struct fairchore_options *options,
                                              struct fairchore_report **out,
                                              struct fairchore_error *err);

/**
 * `fairchore_check` for goods: it reads the table as `fairchore_solve_goods` does, and refuses pins, history and rules likewise.
 *
 * In the report, FAIRCHORE_FEASIBLE_WEF1 and FAIRCHORE_JUSTIFIED_WEF1 hold exactly when FAIRCHORE_WEF1 does, and
 * `fairchore_report_envy` is the one witness. There `own` is the agent's value / its weight, and is less than `other`: what the
 * envied bundle is worth to it without its best good / the envied agent's weight. A good that is worth nothing to its giver makes a
 * trade on its own, which helps the receiver.
 */
fairchore_status fairchore_check_goods(const struct fairchore_instance *instance,
                                       const struct fairchore_share *shares,
                                       size_t count,
                                       struct fairchore_report **out,
                                       struct fairchore_error *err);

/**
 * `fairchore_check_goods` with the progress callback of `options`, as in `fairchore_check_with_options`.
 */
fairchore_status fairchore_check_goods_with_options(const struct fairchore_instance *instance,
                                                    const struct fairchore_share *shares,
                                                    size_t count,
                                                    const struct fairchore_options *options,
                                                    struct fairchore_report **out,
                                                    struct fairchore_error *err);

/**
 * Frees a report.
 */
void fairchore_report_free(struct fairchore_report *report);

/**
 * Returns what holds: FAIRCHORE_WEF1, FAIRCHORE_FPO, FAIRCHORE_FEASIBLE_WEF1 and FAIRCHORE_JUSTIFIED_WEF1, as bits.
 */
uint32_t fairchore_report_properties(const struct fairchore_report *report);

/**
 * Returns the number of agents.
 */
size_t fairchore_report_agent_count(const struct fairchore_report *report);

/**
 * Returns the number of chores, not counting copies.
 */
size_t fairchore_report_chore_count(const struct fairchore_report *report);

/**
 * Writes a pair of agents that breaks wEF1 into `*out`. If feasible wEF1 fails too, the pair breaks that as
 * well. With FAIRCHORE_WEF1 this gives FAIRCHORE_ERROR_NOT_AVAILABLE.
 */
fairchore_status fairchore_report_envy(const struct fairchore_report *report,
                                       struct fairchore_envy *out,
                                       struct fairchore_error *err);

/**
 * Writes the figure `own` of `fairchore_report_envy` as exact text.
 */
fairchore_status fairchore_report_envy_own_text(const struct fairchore_report *report,
                                                char *out,
                                                size_t capacity,
                                                size_t *length,
                                                struct fairchore_error *err);

/**
 * Writes the figure `other` of `fairchore_report_envy` as exact text.
 */
fairchore_status fairchore_report_envy_other_text(const struct fairchore_report *report,
                                                  char *out,
                                                  size_t capacity,
                                                  size_t *length,
                                                  struct fairchore_error *err);

/**
 * Returns the number of hand-overs, which is 0 if the allocation is fPO. Otherwise it is 0 only under constraints, where that
 * leaves fPO undecided.
 */
size_t fairchore_report_handover_count(const struct fairchore_report *report);

/**
 * Writes a trade that breaks fPO into your array, which needs room for `fairchore_report_handover_count`
 * hand-overs. Made together, they help the first giver and hurt nobody. Each receiver is the next giver, and
 * the last is the first; but a chore that costs its receiver nothing makes a trade on its own.
 *
 * Under rules the hand-overs need not form one cycle. Made together they also keep the rules, though a single one
 * may not.
 */
fairchore_status fairchore_report_handovers(const struct fairchore_report *report,
                                            struct fairchore_handover *out,
                                            size_t capacity,
                                            struct fairchore_error *err);

/**
 * Writes the `amount` of one entry of `fairchore_report_handovers` as exact text.
 */
fairchore_status fairchore_report_handover_amount_text(const struct fairchore_report *report,
                                                       uint32_t index,
                                                       char *out,
                                                       size_t capacity,
                                                       size_t *length,
                                                       struct fairchore_error *err);

/**
 * As `fairchore_result_costs`, for the allocation that was judged.
 */
fairchore_status fairchore_report_costs(const struct fairchore_report *report,
                                        double *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_report_costs` as exact text.
 */
fairchore_status fairchore_report_cost_text(const struct fairchore_report *report,
                                            uint32_t agent,
                                            char *out,
                                            size_t capacity,
                                            size_t *length,
                                            struct fairchore_error *err);

/**
 * As `fairchore_result_total_costs`, for the allocation that was judged.
 */
fairchore_status fairchore_report_total_costs(const struct fairchore_report *report,
                                              double *out,
                                              size_t capacity,
                                              struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_report_total_costs` as exact text.
 */
fairchore_status fairchore_report_total_cost_text(const struct fairchore_report *report,
                                                  uint32_t agent,
                                                  char *out,
                                                  size_t capacity,
                                                  size_t *length,
                                                  struct fairchore_error *err);

/**
 * As `fairchore_result_loads`, for the allocation that was judged.
 */
fairchore_status fairchore_report_loads(const struct fairchore_report *report,
                                        double *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_report_loads` as exact text.
 */
fairchore_status fairchore_report_load_text(const struct fairchore_report *report,
                                            uint32_t agent,
                                            char *out,
                                            size_t capacity,
                                            size_t *length,
                                            struct fairchore_error *err);

/**
 * As `fairchore_result_rates`, for the allocation that was judged.
 */
fairchore_status fairchore_report_rates(const struct fairchore_report *report,
                                        double *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_report_rates` as exact text.
 */
fairchore_status fairchore_report_rate_text(const struct fairchore_report *report,
                                            uint32_t agent,
                                            char *out,
                                            size_t capacity,
                                            size_t *length,
                                            struct fairchore_error *err);

/**
 * As `fairchore_result_payments`, for the allocation that was judged.
 */
fairchore_status fairchore_report_payments(const struct fairchore_report *report,
                                           double *out,
                                           size_t capacity,
                                           struct fairchore_error *err);

/**
 * Writes one entry of `fairchore_report_payments` as exact text.
 */
fairchore_status fairchore_report_payment_text(const struct fairchore_report *report,
                                               uint32_t chore,
                                               char *out,
                                               size_t capacity,
                                               size_t *length,
                                               struct fairchore_error *err);

/**
 * Writes who has justified envy of whom into `*out`. With FAIRCHORE_JUSTIFIED_WEF1 this and the next three functions give
 * FAIRCHORE_ERROR_NOT_AVAILABLE.
 */
fairchore_status fairchore_report_justified_envy(const struct fairchore_report *report,
                                                 struct fairchore_justified_envy *out,
                                                 struct fairchore_error *err);

/**
 * Writes how the envious agent could pass work to the envied one into your array, which needs room for `transfer_count`
 * hand-overs. Each is of one whole unpinned copy. In a chain, each receiver is the next giver, and each hand-over keeps the
 * rules by itself. A swap has two, which keep the rules together and lower the cost of the first giver.
 */
fairchore_status fairchore_report_justified_transfers(const struct fairchore_report *report,
                                                      struct fairchore_handover *out,
                                                      size_t capacity,
                                                      struct fairchore_error *err);

/**
 * Writes the figure `own` of `fairchore_report_justified_envy` as exact text.
 */
fairchore_status fairchore_report_justified_own_text(const struct fairchore_report *report,
                                                     char *out,
                                                     size_t capacity,
                                                     size_t *length,
                                                     struct fairchore_error *err);

/**
 * Writes the figure `other` of `fairchore_report_justified_envy` as exact text.
 */
fairchore_status fairchore_report_justified_other_text(const struct fairchore_report *report,
                                                       char *out,
                                                       size_t capacity,
                                                       size_t *length,
                                                       struct fairchore_error *err);

/**
 * As `fairchore_report_justified_envy`, for a solver's answer. It also gives FAIRCHORE_ERROR_NOT_AVAILABLE where the judge has
 * left the question open, as it may in a large table; `fairchore_check` always decides it.
 */
fairchore_status fairchore_result_justified_envy(const struct fairchore_result *result,
                                                 struct fairchore_justified_envy *out,
                                                 struct fairchore_error *err);

/**
 * As `fairchore_report_justified_transfers`.
 */
fairchore_status fairchore_result_justified_transfers(const struct fairchore_result *result,
                                                      struct fairchore_handover *out,
                                                      size_t capacity,
                                                      struct fairchore_error *err);

/**
 * As `fairchore_report_justified_own_text`.
 */
fairchore_status fairchore_result_justified_own_text(const struct fairchore_result *result,
                                                     char *out,
                                                     size_t capacity,
                                                     size_t *length,
                                                     struct fairchore_error *err);

/**
 * As `fairchore_report_justified_other_text`.
 */
fairchore_status fairchore_result_justified_other_text(const struct fairchore_result *result,
                                                       char *out,
                                                       size_t capacity,
                                                       size_t *length,
                                                       struct fairchore_error *err);

/**
 * Bounds a sum over each agent's bundle. `least` and `most` have an entry for each agent; NULL, INT64_MIN and INT64_MAX are no bound.
 * Constraints may overlap, amounts may be negative, and terms of one chore that are in no set add up.
 *
 * This holds for every `fairchore_instance_add_` function:
 * - Each call that succeeds adds one constraint. They are numbered from 0, and errors and breaches name them so.
 * - Pinned copies count, and so do those that cost nothing.
 * - `fairchore_solve`, `fairchore_solve_makespan` and `fairchore_check` honour them. The other solvers give
 *   FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE.
 * - A solver's allocation keeps every rule. FAIRCHORE_ERROR_INFEASIBLE comes only with a proof that none does. Where the search finds
 *   neither, it gives FAIRCHORE_ERROR_UNSOLVED, and the message names what its nearest allocation breaks.
 * - Both solvers take an effort. When they are stopped they return their best allocation, if they have one that keeps the rules.
 * - A least above its most, an unknown chore or a set with two amounts gives FAIRCHORE_ERROR_INVALID_ARGUMENT.
 * - The positive amounts of all copies must add up within 64 bits, and so must the negative ones. Otherwise this call or the one that
 *   solves gives FAIRCHORE_ERROR_TOO_LARGE, as they do past FAIRCHORE_MAX_CONSTRAINT_TERMS and the FAIRCHORE_MAX_CONSTRAINED_ limits.
 * - The *days* are the groups of `fairchore_instance_set_groups`, in their order, as they are when you solve.
 */
fairchore_status fairchore_instance_add_constraint(struct fairchore_instance *instance,
                                                   const struct fairchore_term *terms,
                                                   size_t count,
                                                   const int64_t *least,
                                                   const int64_t *most,
                                                   struct fairchore_error *err);

/**
 * Bounds each agent's total of `amounts`, which has an entry for each chore: its minutes, say, or its memory. `least` and `most` are as for
 * `fairchore_instance_add_constraint`. With `days` above 0 they hold for each period of so many days, such as 7 for each week. A last period that
 * is cut short has no least.
 */
fairchore_status fairchore_instance_add_total(struct fairchore_instance *instance,
                                              const int64_t *amounts,
                                              uint32_t days,
                                              const int64_t *least,
                                              const int64_t *most,
                                              struct fairchore_error *err);

/**
 * Has each agent hold equally many copies of all these chores. So single jobs run on one machine.
 */
fairchore_status fairchore_instance_add_together(struct fairchore_instance *instance,
                                                 const uint32_t *chores,
                                                 size_t count,
                                                 struct fairchore_error *err);

/**
 * Lets no agent hold more than one copy from among these chores.
 */
fairchore_status fairchore_instance_add_apart(struct fairchore_instance *instance,
                                              const uint32_t *chores,
                                              size_t count,
                                              struct fairchore_error *err);

/**
 * Has each agent hold its part of these chores' copies, such as the nights, whatever they cost. The parts go by weight among the agents that can
 * do any of them, and are rounded down or up.
 */
fairchore_status fairchore_instance_add_even_share(struct fairchore_instance *instance,
                                                   const uint32_t *chores,
                                                   size_t count,
                                                   struct fairchore_error *err);

/**
 * Lets nobody who holds one of the `first` chores on one day hold one of the `next` on the day after. Each list has its chores of all days, such
 * as every night and every early shift.
 */
fairchore_status fairchore_instance_add_succession_ban(struct fairchore_instance *instance,
                                                       const uint32_t *first,
                                                       size_t first_count,
                                                       const uint32_t *next,
                                                       size_t next_count,
                                                       struct fairchore_error *err);

/**
 * Limits runs of days with a chore, and the rests between them. Each array has a number of days for each agent; NULL and 0 are no limit. A run or a
 * rest that touches the first or the last day may be shorter.
 */
fairchore_status fairchore_instance_add_runs(struct fairchore_instance *instance,
                                             const uint32_t *longest_run,
                                             const uint32_t *shortest_run,
                                             const uint32_t *shortest_rest,
                                             struct fairchore_error *err);

/**
 * Sets the most weekends on which an agent holds any chore: `most` has an entry for each agent, which may be INT64_MAX. `saturday` is any day that
 * is one, such as 5 if day 0 is a Monday.
 */
fairchore_status fairchore_instance_add_weekend_cap(struct fairchore_instance *instance,
                                                    uint32_t saturday,
                                                    const int64_t *most,
                                                    struct fairchore_error *err);

/**
 * Removes all that the `fairchore_instance_add_` functions have added.
 */
fairchore_status fairchore_instance_clear_constraints(struct fairchore_instance *instance,
                                                      struct fairchore_error *err);

/**
 * Sets the least and the most copies to assign, with an entry for each chore. Its copies are the number wanted, and NULL means that number.
 * A least above its most gives FAIRCHORE_ERROR_INVALID_ARGUMENT, and so do copies outside the two when you solve.
 *
 * The solvers that honour constraints leave as few wanted copies unfilled as they can, and then give as few extra ones. Without constraints both
 * numbers are the least possible. Every other claim concerns the copies that were assigned.
 */
fairchore_status fairchore_instance_set_cover(struct fairchore_instance *instance,
                                              const uint64_t *least,
                                              const uint64_t *most,
                                              struct fairchore_error *err);

/**
 * Writes the efficiency gap: no allocation that keeps the rules, even a fractional one, lowers everybody's cost by more than this part. It is 0 where
 * the answer is fPO. `fairchore_solve` proves one under constraints, and rounds it up. Elsewhere it is 1, which claims nothing.
 */
fairchore_status fairchore_result_efficiency_gap(const struct fairchore_result *result,
                                                 double *out,
                                                 struct fairchore_error *err);

/**
 * Writes into your array, for each chore, the wanted copies that nobody holds.
 */
fairchore_status fairchore_result_unfilled(const struct fairchore_result *result,
                                           uint64_t *out,
                                           size_t capacity,
                                           struct fairchore_error *err);

/**
 * Writes into your array, for each chore, the copies that are held beyond the wanted ones.
 */
fairchore_status fairchore_result_extra(const struct fairchore_result *result,
                                        uint64_t *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

/**
 * Like `fairchore_result_efficiency_gap`. `fairchore_check` proves one under constraints.
 */
fairchore_status fairchore_report_efficiency_gap(const struct fairchore_report *report,
                                                 double *out,
                                                 struct fairchore_error *err);

/**
 * Like `fairchore_result_unfilled`.
 */
fairchore_status fairchore_report_unfilled(const struct fairchore_report *report,
                                           uint64_t *out,
                                           size_t capacity,
                                           struct fairchore_error *err);

/**
 * Like `fairchore_result_extra`.
 */
fairchore_status fairchore_report_extra(const struct fairchore_report *report,
                                        uint64_t *out,
                                        size_t capacity,
                                        struct fairchore_error *err);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* FAIRCHORE_H */
