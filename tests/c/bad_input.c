/* Bad input gets a status, a culprit and a message, and leaves the handle as it was. */
#include "expect.h"

#include <math.h>

#define X FAIRCHORE_FORBIDDEN

static const uint64_t good[2 * 3] = {1, 5, 3, 4, 2, 6};

static void bad_costs(fairchore_instance *instance) {
    const struct {
        double cost;
        const char *words;
    } flaws[] = {
        {NAN, "NaN"}, {-NAN, "NaN"}, {-1, "negative"}, {-5e-324, "negative"}, {-INFINITY, "negative"}};
    for (size_t i = 0; i < COUNT(flaws); i++) {
        const double costs[] = {9, 1, 9, 1, 9, flaws[i].cost};
        EXPECT_ERROR(fairchore_instance_set_costs_f64(instance, costs, 2, NULL, &err), INVALID_COST, 1, 2,
                     flaws[i].words);
    }
    /* With shared rows the culprit is an agent who uses the row, if there is one. */
    const double costs[] = {9, 1, 9, 1, NAN, 1};
    const uint32_t swapped[] = {1, 0}, first_only[] = {0, 0}, past_the_end[] = {0, 2};
    EXPECT_ERROR(fairchore_instance_set_costs_f64(instance, costs, 2, swapped, &err), INVALID_COST, 0, 1,
                 "chore 1 for agent 0");
    EXPECT_ERROR(fairchore_instance_set_costs_f64(instance, costs, 2, first_only, &err), INVALID_COST, NONE,
                 1, "row 1");

    const uint64_t numerators[] = {9, 1, 9, 0, 9, 1}, denominators[] = {1, 1, 1, 0, 1, 1};
    EXPECT_ERROR(fairchore_instance_set_costs_ratio(instance, numerators, denominators, 2, NULL, &err),
                 INVALID_COST, 1, 0, "zero denominator");
    EXPECT_ERROR(fairchore_instance_set_costs_u64(instance, numerators, 2, past_the_end, &err),
                 INVALID_ARGUMENT, 1, NONE, "row 2");
    EXPECT_ERROR(fairchore_instance_set_costs_u64(instance, NULL, 0, first_only, &err), INVALID_ARGUMENT, 0,
                 NONE, "0 rows");
    EXPECT_ERROR(fairchore_instance_set_costs_u64(instance, numerators, 1, NULL, &err), INVALID_ARGUMENT,
                 NONE, NONE, "expected 2 rows");
}

static void bad_weights(fairchore_instance *instance) {
    const struct {
        double weight;
        const char *words;
    } flaws[] = {
        {NAN, "agent 1 is NaN"}, {-2, "negative"}, {0, "zero"}, {-0.0, "zero"}, {INFINITY, "infinite"}};
    for (size_t i = 0; i < COUNT(flaws); i++) {
        const double weights[] = {100, flaws[i].weight};
        EXPECT_ERROR(fairchore_instance_set_weights_f64(instance, weights, &err), INVALID_WEIGHT, 1, NONE,
                     flaws[i].words);
    }
    const uint64_t zero[] = {100, 0}, ones[] = {1, 1};
    EXPECT_ERROR(fairchore_instance_set_weights_u64(instance, zero, &err), INVALID_WEIGHT, 1, NONE,
                 "is zero");
    EXPECT_ERROR(fairchore_instance_set_weights_ratio(instance, zero, ones, &err), INVALID_WEIGHT, 1, NONE,
                 "is zero");
    EXPECT_ERROR(fairchore_instance_set_weights_ratio(instance, ones, zero, &err), INVALID_WEIGHT, 1, NONE,
                 "zero denominator");
}

#define EXPECT_NULL(call, name) EXPECT_ERROR(call, NULL_POINTER, NONE, NONE, name)

static void bad_pointers(fairchore_instance *instance) {
    EXPECT_NULL(fairchore_instance_new(1, 1, NULL, &err), "`out`");
    EXPECT_NULL(fairchore_options_new(NULL, &err), "`out`");
    EXPECT_NULL(fairchore_solve(instance, NULL, NULL, &err), "`out`");
    EXPECT_NULL(fairchore_instance_set_copies(NULL, good, &err), "handle");
    EXPECT_NULL(fairchore_instance_set_copies(instance, NULL, &err), "`copies`");
    EXPECT_NULL(fairchore_instance_set_costs_u64(instance, NULL, 2, NULL, &err), "`costs`");
    EXPECT_NULL(fairchore_instance_set_costs_ratio(instance, good, NULL, 2, NULL, &err), "`denominators`");
    EXPECT_NULL(fairchore_instance_set_weights_ratio(instance, NULL, good, &err), "`numerators`");
    EXPECT_NULL(fairchore_instance_set_weights_f64(instance, NULL, &err), "`weights`");
    const void *misaligned = (const char *)good + 1;
    EXPECT_ERROR(fairchore_instance_set_copies(instance, misaligned, &err), INVALID_ARGUMENT, NONE, NONE,
                 "aligned");
}

/* Each list opens with a good share, which a setter that stopped halfway would keep. */
static void bad_shares(fairchore_instance *instance, fairchore_options *options) {
    const fairchore_share no_agent[] = {{0, 1, 1}, {2, 0, 1}}, no_chore[] = {{0, 1, 1}, {0, 3, 0}};
    const void *misaligned = (const char *)no_agent + 1;
    EXPECT_ERROR(fairchore_instance_set_pins(instance, no_agent, 2, &err), INVALID_ARGUMENT, 2, NONE,
                 "no agent 2");
    EXPECT_ERROR(fairchore_instance_set_pins(instance, no_chore, 2, &err), INVALID_ARGUMENT, NONE, 3,
                 "no chore 3");
    EXPECT_NULL(fairchore_instance_set_pins(NULL, no_agent, 1, &err), "handle");
    EXPECT_NULL(fairchore_instance_set_pins(instance, NULL, 1, &err), "`shares`");
    EXPECT_ERROR(fairchore_instance_set_pins(instance, misaligned, 1, &err), INVALID_ARGUMENT, NONE, NONE,
                 "aligned");
    EXPECT_NULL(fairchore_options_set_previous(NULL, no_agent, 1, &err), "handle");
    EXPECT_NULL(fairchore_options_set_previous(options, NULL, 1, &err), "`shares`");
    EXPECT_ERROR(fairchore_options_set_previous(options, misaligned, 1, &err), INVALID_ARGUMENT, NONE, NONE,
                 "aligned");
}

/* No solver would choose the pin, and it forces a move: so it shows if the pin or the plan is lost. */
static void failed_setters_keep_pins_and_plan(void) {
    const fairchore_share pin = {1, 0, 1}, previous = {0, 0, 1};
    fairchore_instance *instance = instance_of(2, 3, good);
    fairchore_options *options = options_from(&previous, 1);
    fairchore_result *before, *after;
    EXPECT_OK(fairchore_instance_set_pins(instance, &pin, 1, NULL));
    EXPECT_OK(fairchore_solve(instance, options, &before, NULL));
    bad_shares(instance, options);
    EXPECT_OK(fairchore_solve(instance, options, &after, NULL));
    EXPECT(same_allocation(before, after) && fairchore_result_moved(after) == 1);
    fairchore_result_free(after);
    fairchore_result_free(before);
    fairchore_options_free(options);
    fairchore_instance_free(instance);
}

/* Under the options that were set first, two of the ten surplus jobs move. Under the default tolerance none would. */
static void bad_options(void) {
    const struct {
        double value;
        const char *effort, *tolerance;
    } flaws[] = {
        {NAN, "effort is NaN", "tolerance is NaN"},
        {-NAN, "effort is NaN", "tolerance is NaN"},
        {-1, "effort is negative", "tolerance is negative"},
        {-5e-324, "effort is negative", "tolerance is negative"},
        {-INFINITY, "effort is negative", "tolerance is negative"},
    };
    const uint64_t costs[] = {1, 1}, copies = 1000;
    const fairchore_share previous[] = {{0, 0, 510}, {1, 0, 490}};
    fairchore_instance *instance = instance_of(2, 1, costs);
    fairchore_options *options = options_from(previous, 2);
    EXPECT_OK(fairchore_instance_set_copies(instance, &copies, NULL));
    EXPECT_OK(fairchore_options_set_tolerance(options, 0, NULL));
    EXPECT_OK(fairchore_options_set_max_moves(options, 2, NULL));
    for (size_t i = 0; i < COUNT(flaws); i++) {
        EXPECT_ERROR(fairchore_options_set_effort(options, flaws[i].value, &err), INVALID_ARGUMENT, NONE, NONE,
                     flaws[i].effort);
        EXPECT_ERROR(fairchore_options_set_tolerance(options, flaws[i].value, &err), INVALID_ARGUMENT, NONE, NONE,
                     flaws[i].tolerance);
    }
    EXPECT_NULL(fairchore_options_set_effort(NULL, 1, &err), "handle");
    EXPECT_NULL(fairchore_options_set_tolerance(NULL, 1, &err), "handle");
    EXPECT_NULL(fairchore_options_set_max_moves(NULL, 1, &err), "handle");
    fairchore_result *result;
    EXPECT_NULL(fairchore_solve_makespan(NULL, options, &result, &err), "handle");
    EXPECT_NULL(fairchore_solve_makespan(instance, options, NULL, &err), "`out`");
    EXPECT_OK(fairchore_solve_makespan(instance, options, &result, NULL));
    EXPECT(fairchore_result_moved(result) == 2);
    fairchore_result_free(result);
    fairchore_options_free(options);
    fairchore_instance_free(instance);
}

static void failed_calls_change_nothing(void) {
    fairchore_instance *instance = instance_of(2, 3, good);
    fairchore_result *before = solved(instance);
    bad_costs(instance);
    bad_weights(instance);
    bad_pointers(instance);
    fairchore_result *after = solved(instance);
    double loads_before[2], loads_after[2];
    EXPECT_OK(fairchore_result_loads(before, loads_before, 2, NULL));
    EXPECT_OK(fairchore_result_loads(after, loads_after, 2, NULL));
    EXPECT(same_allocation(before, after) && memcmp(loads_before, loads_after, sizeof loads_after) == 0);
    fairchore_result_free(after);
    fairchore_result_free(before);
    fairchore_instance_free(instance);
}

static void unsolvable_instances(void) {
    fairchore_instance *instance = instance_of(4, 3, NULL), *none = instance;
    EXPECT_ERROR(fairchore_instance_new(0, 3, &none, &err), INVALID_ARGUMENT, NONE, NONE,
                 "at least one agent");
    EXPECT(none == NULL);

    fairchore_result *result;
    for (int which = 0; which < SOLVERS; which++) {
        EXPECT_ERROR(solver(which)(instance, NULL, &result, &err), COSTS_NOT_SET, NONE, NONE, "never set");
    }
    const uint64_t many_types[] = {1, 2, 3, 3, 2, 1, 2, 1, 3, 1, 1, 7};
    EXPECT_OK(fairchore_instance_set_costs_u64(instance, many_types, 4, NULL, NULL));
    EXPECT_ERROR(fairchore_solve_three_agent_types(instance, NULL, &result, &err), UNSUPPORTED_INSTANCE, NONE,
                 NONE, "found 4 agent types, but this solver takes at most 3; call fairchore_solve");
    EXPECT_ERROR(fairchore_solve_two_chore_types(instance, NULL, &result, &err), UNSUPPORTED_INSTANCE, NONE,
                 NONE, "found 3 chore types, but this solver takes at most 2; call fairchore_solve");

    const uint64_t one_barred[] = {1, 1, 3, 1, 1, 3, 1, 1, 3, 1, 1, X};
    EXPECT_OK(fairchore_instance_set_costs_u64(instance, one_barred, 4, NULL, NULL));
    for (int which = THREE_AGENT_TYPES; is_published(which); which++) {
        EXPECT_ERROR(solver(which)(instance, NULL, &result, &err), UNSUPPORTED_INSTANCE, 3, 2,
                     "fairchore_solve");
    }
    const uint64_t all_barred[] = {1, X, 3, 1, X, 3, 1, X, 3, 1, X, 3}, without_it[] = {1, 0, 1};
    EXPECT_OK(fairchore_instance_set_costs_u64(instance, all_barred, 4, NULL, NULL));
    EXPECT_ERROR(fairchore_solve(instance, NULL, &result, &err), IMPOSSIBLE_CHORE, NONE, 1, "chore 1");
    EXPECT_ERROR(fairchore_solve_even_loads(instance, NULL, &result, &err), IMPOSSIBLE_CHORE, NONE, 1, "chore 1");
    EXPECT_ERROR(fairchore_solve_makespan(instance, NULL, &result, &err), IMPOSSIBLE_CHORE, NONE, 1, "chore 1");
    EXPECT(result == NULL);

    EXPECT_OK(fairchore_instance_set_copies(instance, without_it, NULL));
    result = solved(instance);
    uint32_t owners[3];
    EXPECT_ERROR(fairchore_result_owners(result, owners, 3, &err), NOT_AVAILABLE, NONE, 1, "0 copies");
    fairchore_result_free(result);
    fairchore_instance_free(instance);
}

static void bad_allocations(void) {
    const uint64_t costs[] = {1, 2, 3, X};
    fairchore_instance *instance = instance_of(2, 2, costs);
    const struct {
        fairchore_share last;
        uint32_t agent, chore;
        const char *words;
    } flaws[] = {
        {{0, 1, 0}, NONE, 1, "chore 1 is missing"}, {{0, 1, 2}, 0, 1, "too often"},
        {{0, 1, UINT64_MAX}, 0, 1, "too often"},    {{1, 1, 1}, 1, 1, "forbidden"},
        {{2, 1, 1}, 2, NONE, "no agent 2"},         {{0, 2, 1}, NONE, 2, "no chore 2"},
    };
    fairchore_report *report;
    for (size_t i = 0; i < COUNT(flaws); i++) {
        const fairchore_share shares[] = {{1, 0, 1}, flaws[i].last};
        EXPECT_ERROR(fairchore_check(instance, shares, 2, &report, &err), INVALID_ALLOCATION, flaws[i].agent,
                     flaws[i].chore, flaws[i].words);
        EXPECT(report == NULL);
    }
    EXPECT_NULL(fairchore_check(instance, NULL, 2, &report, &err), "`shares`");
    fairchore_instance_free(instance);
}

/* In each of the six orders of the three setters, all of them succeed and the next use names the pin. */
static void bad_pins(void) {
    const uint64_t costs[] = {1, 2, X, 4}, copies[] = {2, 3};
    const fairchore_share allocation[] = {{0, 0, 2}, {1, 1, 3}};
    const struct {
        fairchore_share pins[2];
        const char *words;
    } flaws[] = {
        {{{0, 0, 1}, {1, 1, 4}}, "chore 1 is pinned too often: the pin to agent 1"},
        {{{1, 1, 2}, {0, 1, 2}}, "chore 1 is pinned too often: the pin to agent 0"},
        {{{0, 0, 1}, {0, 0, UINT64_MAX}}, "chore 0 is pinned too often: the pin to agent 0"},
        {{{0, 0, 1}, {1, 0, 1}}, "chore 0 is pinned to agent 1, to whom it is forbidden"},
    };
    const char *const orders[] = {"pcn", "pnc", "cpn", "cnp", "npc", "ncp"};
    for (size_t i = 0; i < COUNT(flaws) * COUNT(orders); i++) {
        const fairchore_share *pins = flaws[i / COUNT(orders)].pins;
        const char *words = flaws[i / COUNT(orders)].words;
        fairchore_instance *instance = instance_of(2, 2, NULL);
        for (const char *setter = orders[i % COUNT(orders)]; *setter; setter++) {
            EXPECT_OK(*setter == 'p'   ? fairchore_instance_set_pins(instance, pins, 2, NULL)
                      : *setter == 'c' ? fairchore_instance_set_costs_u64(instance, costs, 2, NULL, NULL)
                                       : fairchore_instance_set_copies(instance, copies, NULL));
        }
        const uint32_t agent = pins[1].agent, chore = pins[1].chore;
        fairchore_result *result;
        fairchore_report *report;
        EXPECT_ERROR(fairchore_solve(instance, NULL, &result, &err), INVALID_PIN, agent, chore, words);
        EXPECT_ERROR(fairchore_solve_even_loads(instance, NULL, &result, &err), INVALID_PIN, agent, chore, words);
        EXPECT_ERROR(fairchore_solve_makespan(instance, NULL, &result, &err), INVALID_PIN, agent, chore, words);
        EXPECT_ERROR(fairchore_check(instance, allocation, 2, &report, &err), INVALID_PIN, agent, chore, words);
        EXPECT(result == NULL && report == NULL);
        fairchore_instance_free(instance);
    }
}

static void plans_and_pins_that_a_solver_cannot_take(void) {
    const fairchore_share share = {1, 0, 1}, no_agent = {2, 0, 1}, no_chore = {0, 2, 1};
    fairchore_instance *instance = instance_of(2, 2, good);
    fairchore_options *options = options_from(NULL, 0);
    fairchore_result *result;
    for (int which = 0; which < SOLVERS; which++) {
        if (is_published(which)) {
            EXPECT_OK(fairchore_instance_set_pins(instance, &share, 1, NULL));
            EXPECT_ERROR(solver(which)(instance, NULL, &result, &err), UNSUPPORTED_INSTANCE, NONE, NONE,
                         "no pins; call fairchore_solve or fairchore_solve_even_loads");
            EXPECT_OK(fairchore_options_set_previous(options, &share, 1, NULL));
            EXPECT_OK(fairchore_instance_set_pins(instance, NULL, 0, NULL));
            EXPECT_ERROR(solver(which)(instance, options, &result, &err), UNSUPPORTED_INSTANCE, NONE, NONE,
                         "no previous plan; call fairchore_solve or fairchore_solve_even_loads");
        } else {
            EXPECT_OK(fairchore_options_set_previous(options, &no_agent, 1, NULL));
            EXPECT_ERROR(solver(which)(instance, options, &result, &err), INVALID_ARGUMENT, 2, NONE, "no agent 2");
            EXPECT_OK(fairchore_options_set_previous(options, &no_chore, 1, NULL));
            EXPECT_ERROR(solver(which)(instance, options, &result, &err), INVALID_ARGUMENT, NONE, 2, "no chore 2");
        }
        /* A count of 0 clears, whatever the pointer. */
        EXPECT_OK(fairchore_options_set_previous(options, which % 2 ? &share : NULL, 0, NULL));
        EXPECT_OK(solver(which)(instance, options, &result, NULL));
        fairchore_result_free(result);
    }
    fairchore_options_free(options);
    fairchore_instance_free(instance);
}

static void bounds_that_cannot_be_read(void) {
    fairchore_instance *instance = instance_of(2, 2, good);
    double bound = -1;
    char text[] = "?";
    EXPECT_NULL(fairchore_result_load_bound(NULL, &bound, &err), "handle");
    EXPECT_NULL(fairchore_result_load_bound_text(NULL, text, sizeof text, NULL, &err), "handle");
    EXPECT_NULL(fairchore_result_bound_rates(NULL, &bound, 1, &err), "handle");
    EXPECT_NULL(fairchore_result_bound_rate_text(NULL, 0, text, sizeof text, NULL, &err), "handle");
    EXPECT(fairchore_result_moved(NULL) == 0 && fairchore_result_stopped(NULL) == FAIRCHORE_OK);
    for (int which = 0; which < SOLVERS; which++) {
        fairchore_result *result;
        EXPECT_OK(solver(which)(instance, NULL, &result, NULL));
        if (has_bound(which)) {
            double two[2];
            void *misaligned = (char *)two + 1;
            EXPECT_NULL(fairchore_result_load_bound(result, NULL, &err), "`out`");
            EXPECT_ERROR(fairchore_result_load_bound(result, misaligned, &err), INVALID_ARGUMENT, NONE, NONE,
                         "aligned");
            EXPECT_ERROR(fairchore_result_load_bound_text(result, text, 1, NULL, &err), BUFFER_TOO_SMALL, NONE,
                         NONE, "capacity");
            EXPECT_NULL(fairchore_result_bound_rates(result, NULL, 2, &err), "`out`");
            EXPECT_ERROR(fairchore_result_bound_rates(result, &bound, 1, &err), BUFFER_TOO_SMALL, NONE, NONE,
                         "capacity of 2");
            EXPECT_ERROR(fairchore_result_bound_rate_text(result, 2, text, sizeof text, NULL, &err),
                         INVALID_ARGUMENT, 2, NONE, "no agent 2");
        } else {
            double rates[2];
            EXPECT_ERROR(fairchore_result_bound_rates(result, rates, 2, &err), NOT_AVAILABLE, NONE, NONE,
                         "fairchore_solve_makespan");
            EXPECT_ERROR(fairchore_result_bound_rate_text(result, 0, text, sizeof text, NULL, &err), NOT_AVAILABLE,
                         NONE, NONE, "fairchore_solve_makespan");
            EXPECT_ERROR(fairchore_result_load_bound(result, &bound, &err), NOT_AVAILABLE, NONE, NONE,
                         "fairchore_solve_even_loads");
            EXPECT_ERROR(fairchore_result_load_bound_text(result, text, sizeof text, NULL, &err), NOT_AVAILABLE,
                         NONE, NONE, "fairchore_solve_even_loads");
        }
        EXPECT(bound == -1 && text[0] == '?');
        fairchore_result_free(result);
    }
    fairchore_instance_free(instance);
}

int main(void) {
    failed_calls_change_nothing();
    bad_options();
    unsolvable_instances();
    bad_allocations();
    failed_setters_keep_pins_and_plan();
    bad_pins();
    plans_and_pins_that_a_solver_cannot_take();
    bounds_that_cannot_be_read();
    return 0;
}
