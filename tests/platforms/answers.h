/*
 * Digests of all that the library says about a problem. There is no arithmetic on doubles here, so this runs in
 * any floating-point state.
 */
#ifndef ANSWERS_H
#define ANSWERS_H

#include "problems.h"

#include <fairchore.h>

#include <stdio.h>
#include <stdlib.h>

/* A program may make each call in a way of its own. */
#ifndef CALL
#define CALL(status, call) status = (call)
#endif

#define MUST(call)                \
    do {                          \
        fairchore_status outcome; \
        CALL(outcome, call);      \
        must(outcome, #call);     \
    } while (0)

static const struct solver {
    fairchore_status (*solve)(const fairchore_instance *, const fairchore_options *, fairchore_result **,
                              fairchore_error *);
    int takes_any_instance;
} solvers[] = {
    {fairchore_solve_makespan, 1},
    {fairchore_solve, 1},
    {fairchore_solve_even_loads, 1},
    {fairchore_solve_three_agent_types, 0},
    {fairchore_solve_two_chore_types, 0},
    {fairchore_solve_picking_sequence, 0},
    {fairchore_solve_bivalued, 0},
    {fairchore_solve_goods, 0},
};

/* One answer for each solver, the judge's verdict on a poor plan, the makespan under each of its limits, and all that
 * is said under rules. */
#define SOLVER_COUNT (sizeof solvers / sizeof *solvers)
#define ANSWERS (SOLVER_COUNT + 4)
#define MAKESPAN_SOLVER (&solvers[0])
#define FAIR_SOLVER (&solvers[1])
#define UNSUPPORTED 0
#define NOT_ASKED 0

static unsigned long stopped_answers, ruled_answers, constrained_answers, conflicts, justified_envies;

static void must(fairchore_status status, const char *call) {
    if (status != FAIRCHORE_OK) {
        fprintf(stderr, "%s: %s\n", call, fairchore_status_name(status));
        exit(1);
    }
}

static void mix(uint64_t *digest, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) *digest = (*digest ^ ((const unsigned char *)bytes)[i]) * 1099511628211u;
}

/* Mixes in the `count` items that a function such as `fairchore_result_loads` writes. */
#define MIX_ARRAY(digest, type, read, handle, count)    \
    do {                                                \
        static type items[MAX_ENTRIES];                 \
        MUST(read(handle, items, MAX_ENTRIES, NULL));   \
        mix(digest, items, (count) * sizeof *items);    \
    } while (0)

/* Mixes in the witness of justified envy, if the result or the report has one. */
#define MIX_JUSTIFIED_ENVY(digest, kind, handle)                                                       \
    do {                                                                                               \
        fairchore_justified_envy witness;                                                              \
        fairchore_status found;                                                                        \
        CALL(found, fairchore_##kind##_justified_envy(handle, &witness, NULL));                        \
        if (found == FAIRCHORE_ERROR_NOT_AVAILABLE) break;                                             \
        MUST(found);                                                                                   \
        mix(digest, &witness, sizeof witness);                                                         \
        MIX_ARRAY(digest, fairchore_handover, fairchore_##kind##_justified_transfers, handle,          \
                  witness.transfer_count);                                                             \
        justified_envies++;                                                                            \
    } while (0)

static fairchore_instance *instance_from(const struct problem *it) {
    fairchore_instance *instance;
    MUST(fairchore_instance_new(it->agents, it->chores, &instance, NULL));
    MUST(fairchore_instance_set_copies(instance, it->copies, NULL));
    if (it->family < RATIOS) {
        MUST(fairchore_instance_set_costs_u64(instance, it->integers, it->rows, it->row_of_agent, NULL));
        MUST(fairchore_instance_set_weights_u64(instance, it->weights, NULL));
    } else if (it->family == RATIOS) {
        const uint64_t primes[MAX_AGENTS] = {2, 3, 5, 7, 11, 13, 17, 19, 23};
        MUST(fairchore_instance_set_costs_ratio(instance, it->integers, it->denominators, it->rows,
                                                it->row_of_agent, NULL));
        MUST(fairchore_instance_set_weights_ratio(instance, it->weights, primes, NULL));
    } else {
        MUST(fairchore_instance_set_costs_f64(instance, it->doubles, it->rows, it->row_of_agent, NULL));
        MUST(fairchore_instance_set_weights_f64(instance, it->double_weights, NULL));
    }
    return instance;
}

static uint64_t verdict(const fairchore_instance *instance, const fairchore_share *shares, size_t count) {
    fairchore_report *report;
    MUST(fairchore_check(instance, shares, count, &report, NULL));
    const size_t agents = fairchore_report_agent_count(report);
    const uint32_t properties = fairchore_report_properties(report);
    uint64_t digest = 1 + properties;
    MIX_ARRAY(&digest, double, fairchore_report_costs, report, agents);
    MIX_ARRAY(&digest, double, fairchore_report_loads, report, agents);
    MIX_ARRAY(&digest, fairchore_handover, fairchore_report_handovers, report,
              fairchore_report_handover_count(report));
    if (properties & FAIRCHORE_FPO) {
        MIX_ARRAY(&digest, double, fairchore_report_rates, report, agents);
        MIX_ARRAY(&digest, double, fairchore_report_payments, report, fairchore_report_chore_count(report));
    }
    if (!(properties & FAIRCHORE_WEF1)) {
        fairchore_envy envy;
        MUST(fairchore_report_envy(report, &envy, NULL));
        mix(&digest, &envy, sizeof envy);
    }
    MIX_JUSTIFIED_ENVY(&digest, report, report);
    fairchore_report_free(report);
    return digest;
}

static uint64_t solution(const struct solver *solver, const fairchore_instance *instance,
                         const fairchore_options *options) {
    static fairchore_share shares[MAX_ENTRIES];
    fairchore_result *result;
    fairchore_status status;
    CALL(status, solver->solve(instance, options, &result, NULL));
    if (status == FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE && !solver->takes_any_instance) return UNSUPPORTED;
    must(status, "solve");

    const size_t agents = fairchore_result_agent_count(result), count = fairchore_result_share_count(result);
    MUST(fairchore_result_shares(result, shares, MAX_ENTRIES, NULL));
    uint64_t digest = verdict(instance, shares, count) + fairchore_result_steps(result);
    mix(&digest, shares, count * sizeof *shares);
    MIX_ARRAY(&digest, double, fairchore_result_costs, result, agents);
    MIX_ARRAY(&digest, double, fairchore_result_loads, result, agents);
    const uint32_t properties = fairchore_result_properties(result);
    mix(&digest, &properties, sizeof properties);
    MIX_JUSTIFIED_ENVY(&digest, result, result);
    if (properties & FAIRCHORE_FPO) {
        MIX_ARRAY(&digest, double, fairchore_result_rates, result, agents);
        MIX_ARRAY(&digest, double, fairchore_result_payments, result, fairchore_result_chore_count(result));
    }
    if (solver->solve == fairchore_solve_even_loads || solver == MAKESPAN_SOLVER) {
        double bound;
        MUST(fairchore_result_load_bound(result, &bound, NULL));
        mix(&digest, &bound, sizeof bound);
        MIX_ARRAY(&digest, double, fairchore_result_bound_rates, result, agents);
    }
    const fairchore_status stop = fairchore_result_stopped(result);
    mix(&digest, &stop, sizeof stop);
    stopped_answers += stop != FAIRCHORE_OK;
    const uint64_t moved = fairchore_result_moved(result);
    mix(&digest, &moved, sizeof moved);
    fairchore_result_free(result);
    return digest;
}

/* Adds a total that leaves some copies unfilled. The least effort keeps the board quick. */
static uint64_t under_constraints(const struct problem *it, fairchore_instance *instance) {
    static int64_t amounts[MAX_CHORES], most[MAX_AGENTS];
    static const uint64_t none[MAX_CHORES];
    fairchore_options *options;
    for (size_t chore = 0; chore < it->chores; chore++) amounts[chore] = (int64_t)(2 + chore % 5);
    for (size_t agent = 0; agent < it->agents; agent++) most[agent] = (int64_t)(12 + agent % 3);
    MUST(fairchore_instance_add_total(instance, amounts, 0, NULL, most, NULL));
    MUST(fairchore_instance_set_cover(instance, none, NULL, NULL));
    MUST(fairchore_options_new(&options, NULL));
    MUST(fairchore_options_set_effort(options, 0, NULL));
    constrained_answers++;
    uint64_t digest = solution(FAIR_SOLVER, instance, options);
    digest = 3 * digest + solution(MAKESPAN_SOLVER, instance, options);
    fairchore_options_free(options);
    return digest;
}

/* Sets a rule of each kind. The answer is that of both solvers, or the proof that there is none. */
static uint64_t under_rules(const struct problem *it, fairchore_instance *instance, const fairchore_options *options) {
    static uint64_t least[MAX_AGENTS], most[MAX_AGENTS], copy_caps[MAX_CHORES];
    static uint32_t group_of_chore[MAX_CHORES], agents[MAX_AGENTS], chores[MAX_CHORES];
    const uint64_t group_caps[] = {2, 3, 4};
    for (size_t agent = 0; agent < it->agents; agent++) {
        least[agent] = agent % 2;
        most[agent] = agent == 0 ? FAIRCHORE_NO_LIMIT : 2 + agent % 3;
    }
    for (uint32_t chore = 0; chore < it->chores; chore++) {
        copy_caps[chore] = 2 + chore % 2;
        group_of_chore[chore] = chore % 4 == 3 ? FAIRCHORE_NONE : chore % 4;
    }
    MUST(fairchore_instance_set_quotas(instance, least, most, NULL));
    MUST(fairchore_instance_set_copy_caps(instance, copy_caps, NULL));
    MUST(fairchore_instance_set_groups(instance, group_of_chore, group_caps, 3, NULL));

    fairchore_conflict conflict;
    MUST(fairchore_instance_conflict(instance, &conflict, agents, MAX_AGENTS, chores, MAX_CHORES, NULL));
    uint64_t digest = 1;
    if (conflict.kind == FAIRCHORE_CONFLICT_NONE) {
        ruled_answers++;
        digest = solution(FAIR_SOLVER, instance, options);
        digest = 3 * digest + solution(MAKESPAN_SOLVER, instance, options);
        return it->chores < 10 ? digest : 3 * digest + under_constraints(it, instance);
    }
    conflicts++;
    mix(&digest, &conflict, sizeof conflict);
    mix(&digest, agents, conflict.agent_count * sizeof *agents);
    mix(&digest, chores, conflict.chore_count * sizeof *chores);
    return digest;
}

/* `progress` may be NULL. */
static void answer(const struct problem *it, fairchore_progress_fn progress, uint64_t answers[ANSWERS]) {
    static fairchore_share poor_plan[MAX_CHORES], pins[MAX_CHORES];
    size_t pin_count = 0;
    for (uint32_t chore = 0; chore < it->chores; chore++) {
        /* Agent 0 may do every chore. */
        const uint32_t agent = it->family == RATIOS || it->family == BARRED ? 0 : chore % it->agents;
        poor_plan[chore] = (fairchore_share){agent, chore, it->copies[chore]};
        if (chore % 4 == 1) pins[pin_count++] = (fairchore_share){agent, chore, (it->copies[chore] + 1) / 2};
    }

    fairchore_instance *instance = instance_from(it);
    fairchore_options *options;
    MUST(fairchore_options_new(&options, NULL));
    MUST(fairchore_options_set_progress(options, progress, NULL, NULL));
    MUST(fairchore_options_set_seed(options, it->seed, NULL));
    MUST(fairchore_options_set_effort(options, it->effort, NULL));
    if (it->has_previous) MUST(fairchore_options_set_previous(options, poor_plan, it->chores, NULL));
    if (it->has_pins) MUST(fairchore_instance_set_pins(instance, pins, pin_count, NULL));

    for (size_t i = 0; i < SOLVER_COUNT; i++) answers[i] = solution(&solvers[i], instance, options);
    answers[SOLVER_COUNT] = verdict(instance, poor_plan, it->chores);

    MUST(fairchore_options_set_step_limit(options, it->step_limit, NULL));
    answers[SOLVER_COUNT + 1] = it->step_limit ? solution(MAKESPAN_SOLVER, instance, options) : NOT_ASKED;
    MUST(fairchore_options_set_step_limit(options, 0, NULL));
    MUST(fairchore_options_set_max_moves(options, it->seed, NULL));
    MUST(fairchore_options_set_tolerance(options, 0.01, NULL));
    answers[SOLVER_COUNT + 2] = it->has_previous ? solution(MAKESPAN_SOLVER, instance, options) : NOT_ASKED;
    answers[SOLVER_COUNT + 3] = it->has_rules ? under_rules(it, instance, options) : NOT_ASKED;
    fairchore_options_free(options);
    fairchore_instance_free(instance);
}

#endif
