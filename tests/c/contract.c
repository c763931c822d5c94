/* What the header promises for good input, on instances small enough to work out on paper. */
#include "expect.h"

#include <math.h>

static void version_and_names(void) {
    char version[32];
    sprintf(version, "%d.%d.%d", FAIRCHORE_VERSION_MAJOR, FAIRCHORE_VERSION_MINOR, FAIRCHORE_VERSION_PATCH);
    EXPECT(strncmp(version, FAIRCHORE_VERSION_STRING, strlen(version)) == 0);
    EXPECT(strcmp(fairchore_version(), FAIRCHORE_VERSION_STRING) == 0);
    EXPECT(strcmp(fairchore_status_name(FAIRCHORE_OK), "FAIRCHORE_OK") == 0);
    EXPECT(strcmp(fairchore_status_name(FAIRCHORE_ERROR_STEP_LIMIT), "FAIRCHORE_ERROR_STEP_LIMIT") == 0);
    EXPECT(strcmp(fairchore_status_name(FAIRCHORE_ERROR_INVALID_PIN), "FAIRCHORE_ERROR_INVALID_PIN") == 0);
    EXPECT(strcmp(fairchore_status_name(-1), "unknown status") == 0);
}

static void null_is_an_empty_array(void) {
    fairchore_instance *instance = instance_of(2, 0, NULL);
    EXPECT_OK(fairchore_instance_set_costs_u64(instance, NULL, 2, NULL, NULL));
    EXPECT_OK(fairchore_instance_set_costs_ratio(instance, NULL, NULL, 0, NULL, NULL));
    EXPECT_OK(fairchore_instance_set_copies(instance, NULL, NULL));
    EXPECT_OK(fairchore_instance_set_pins(instance, NULL, 0, NULL));
    for (int which = 0; which < SOLVERS; which++) {
        fairchore_result *result;
        fairchore_error err;
        memset(&err, 0x55, sizeof err);
        EXPECT_OK(solver(which)(instance, NULL, &result, &err));
        EXPECT(err.status == FAIRCHORE_OK && err.agent == NONE && err.chore == NONE && err.message[0] == 0);
        EXPECT(fairchore_result_properties(result) == ALL_PROPERTIES &&
               fairchore_result_share_count(result) == 0);
        EXPECT_OK(fairchore_result_shares(result, NULL, 0, NULL));
        EXPECT_OK(fairchore_result_owners(result, NULL, 0, NULL));
        fairchore_result_free(result);
    }
    fairchore_report *report;
    EXPECT_OK(fairchore_check(instance, NULL, 0, &report, NULL));
    EXPECT(fairchore_report_properties(report) == ALL_PROPERTIES);
    fairchore_report_free(report);
    fairchore_instance_free(instance);
}

/* Each agent can do only its own chore, so the allocation is known, however the pair is barred. */
static void numbers_are_taken_exactly(void) {
    fairchore_instance *instance = instance_of(2, 2, NULL);
    double doubles[] = {0.1, INFINITY, INFINITY, -0.0};
    EXPECT_OK(fairchore_instance_set_costs_f64(instance, doubles, 2, NULL, NULL));
    doubles[0] = 7; /* The setter has made its own copy. */
    fairchore_result *binary = solved(instance);

    const uint64_t numerators[] = {2, 5, 1, UINT64_MAX}, denominators[] = {20, 0, 0, 1};
    const uint64_t three_and_one[] = {3, 1}, twos[] = {2, 2};
    EXPECT_OK(fairchore_instance_set_weights_ratio(instance, three_and_one, twos, NULL));
    EXPECT_OK(fairchore_instance_set_costs_ratio(instance, numerators, denominators, 2, NULL, NULL));
    fairchore_result *decimal = solved(instance);
    fairchore_instance_free(instance); /* Results outlive their instance, and ignore its changes. */

    EXPECT_TEXT(fairchore_result_cost_text(binary, 0, INTO_TEXT), "3602879701896397/36028797018963968");
    EXPECT_TEXT(fairchore_result_load_text(binary, 1, INTO_TEXT), "0");
    EXPECT_TEXT(fairchore_result_cost_text(decimal, 0, INTO_TEXT), "1/10");
    EXPECT_TEXT(fairchore_result_load_text(decimal, 0, INTO_TEXT), "1/15");
    EXPECT_TEXT(fairchore_result_load_text(decimal, 1, INTO_TEXT), "36893488147419103230");
    EXPECT_TEXT(fairchore_result_rate_text(decimal, 0, INTO_TEXT), "1");
    EXPECT_TEXT(fairchore_result_payment_text(decimal, 0, INTO_TEXT), "1/10");
    double costs[2], loads[2];
    uint32_t owners[] = {7, 7, 7};
    EXPECT_OK(fairchore_result_costs(decimal, costs, 2, NULL));
    EXPECT_OK(fairchore_result_loads(decimal, loads, 2, NULL));
    EXPECT(costs[0] == 0.1 && loads[0] == 1.0 / 15);

    EXPECT_ERROR(fairchore_result_owners(decimal, owners, 1, &err), BUFFER_TOO_SMALL, NONE, NONE,
                 "capacity of 2");
    EXPECT(owners[0] == 7);
    EXPECT_OK(fairchore_result_owners(decimal, owners, SIZE_MAX, NULL));
    EXPECT(owners[0] == 0 && owners[1] == 1 && owners[2] == 7);
    fairchore_result_free(binary);
    fairchore_result_free(decimal);
}

/* Agent 0 has both copies of the chore that it is bad at, and agent 1 has the one that it is bad at. */
static void a_report_explains_a_failure(void) {
    const uint64_t costs[] = {9, 2, 3, 8}, copies[] = {2, 1}, weights[] = {2, 3};
    fairchore_instance *instance = instance_of(2, 2, costs);
    EXPECT_OK(fairchore_instance_set_copies(instance, copies, NULL));
    EXPECT_OK(fairchore_instance_set_weights_u64(instance, weights, NULL));
    const fairchore_share shares[] = {{0, 0, 1}, {1, 1, 1}, {1, 0, 0}, {0, 0, 1}};
    fairchore_report *report;
    EXPECT_OK(fairchore_check(instance, shares, COUNT(shares), &report, NULL));
    fairchore_instance_free(instance);
    /* Agent 1's cost of 8 converts at 9 / 3, the ratio of the chore that could pass, and 24 / 3 is above 9 / 2. */
    EXPECT(fairchore_report_properties(report) == FAIRCHORE_JUSTIFIED_WEF1);
    EXPECT_TEXT(fairchore_report_cost_text(report, 0, INTO_TEXT), "18");
    EXPECT_TEXT(fairchore_report_load_text(report, 1, INTO_TEXT), "8/3");

    fairchore_envy envy;
    EXPECT_OK(fairchore_report_envy(report, &envy, NULL));
    EXPECT(envy.agent == 0 && envy.envied == 1 && envy.own == 4.5 && envy.other == 2.0 / 3);
    EXPECT_TEXT(fairchore_report_envy_own_text(report, INTO_TEXT), "9/2");
    EXPECT_TEXT(fairchore_report_envy_other_text(report, INTO_TEXT), "2/3");

    fairchore_handover trade[2];
    double change[2] = {0, 0};
    EXPECT(fairchore_report_handover_count(report) == 2);
    EXPECT_OK(fairchore_report_handovers(report, trade, 2, NULL));
    for (size_t i = 0; i < 2; i++) {
        const fairchore_handover step = trade[i];
        EXPECT(step.from < 2 && step.to == 1 - step.from && step.chore == step.from && step.reserved == 0);
        change[step.from] -= step.amount * (double)costs[2 * step.from + step.chore];
        change[step.to] += step.amount * (double)costs[2 * step.to + step.chore];
    }
    EXPECT(change[trade[0].from] < -0.1 && change[trade[0].to] < 1e-12);
    EXPECT_ERROR(fairchore_report_rates(report, change, 2, &err), NOT_AVAILABLE, NONE, NONE, "not fPO");
    fairchore_report_free(report);
}

/* Both agents hold copies of chore 0, which fixes the rates. */
static void a_report_proves_a_success(void) {
    const uint64_t costs[] = {4, 2, 6, 9}, copies[] = {2, 1};
    fairchore_instance *instance = instance_of(2, 2, costs);
    EXPECT_OK(fairchore_instance_set_copies(instance, copies, NULL));
    const fairchore_share shares[] = {{1, 0, 1}, {0, 1, 1}, {0, 0, 1}};
    fairchore_report *report;
    EXPECT_OK(fairchore_check(instance, shares, COUNT(shares), &report, NULL));
    EXPECT(fairchore_report_properties(report) == ALL_PROPERTIES &&
           fairchore_report_handover_count(report) == 0);
    double rates[2], payments[2];
    EXPECT_OK(fairchore_report_rates(report, rates, 2, NULL));
    EXPECT_OK(fairchore_report_payments(report, payments, 2, NULL));
    EXPECT(rates[0] == 1 && rates[1] == 1.5 && payments[0] == 4 && payments[1] == 2);
    EXPECT_TEXT(fairchore_report_rate_text(report, 1, INTO_TEXT), "3/2");
    EXPECT_TEXT(fairchore_report_payment_text(report, 1, INTO_TEXT), "2");
    fairchore_report_free(report);
    fairchore_instance_free(instance);
}

/* One chore, of which each copy takes agent 0 one hour and agent 1 two. Each part of the bound decides once. */
static void even_loads_come_with_a_bound(void) {
    const uint64_t hours[] = {1, 2};
    const struct {
        uint64_t copies, pinned_to_slow;
        double loads[2], bound;
        const char *text;
    } cases[] = {{10, 0, {7, 6}, 20.0 / 3, "20/3"}, {1, 0, {1, 0}, 1, "1"}, {10, 6, {4, 12}, 12, "12"}};
    fairchore_instance *instance = instance_of(2, 1, hours);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const fairchore_share pin = {1, 0, cases[i].pinned_to_slow};
        EXPECT_OK(fairchore_instance_set_pins(instance, &pin, 1, NULL));
        EXPECT_OK(fairchore_instance_set_copies(instance, &cases[i].copies, NULL));
        fairchore_result *result;
        double loads[2], bound;
        EXPECT_OK(fairchore_solve_even_loads(instance, NULL, &result, NULL));
        EXPECT_OK(fairchore_result_loads(result, loads, 2, NULL));
        EXPECT_OK(fairchore_result_load_bound(result, &bound, NULL));
        EXPECT(loads[0] == cases[i].loads[0] && loads[1] == cases[i].loads[1] && bound == cases[i].bound);
        EXPECT_TEXT(fairchore_result_load_bound_text(result, INTO_TEXT), cases[i].text);
        fairchore_result_free(result);
    }
    fairchore_instance_free(instance);
}

/* Copies of one chore again. Each part of the bound decides once, and proves the plan the best. */
static void the_makespan_comes_with_a_bound(void) {
    const struct {
        size_t agents;
        uint64_t hours[6], copies, pinned_to_first;
        const char *finish;
    } cases[] = {
        {2, {1, 2}, 9, 0, "6"},               /* the average */
        {2, {1, 2}, 10, 0, "7"},              /* 20/3, rounded up to a whole hour */
        {2, {5, 7}, 1, 0, "5"},               /* the chore's least load */
        {2, {2, 1}, 10, 6, "12"},             /* the pins */
        {6, {5, 5, 5, 5, 5, 5}, 13, 0, "15"}, /* somebody has three */
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        fairchore_instance *instance = instance_of(cases[i].agents, 1, cases[i].hours);
        const fairchore_share pin = {0, 0, cases[i].pinned_to_first};
        EXPECT_OK(fairchore_instance_set_pins(instance, &pin, 1, NULL));
        EXPECT_OK(fairchore_instance_set_copies(instance, &cases[i].copies, NULL));
        fairchore_result *result;
        double bound;
        EXPECT_OK(fairchore_solve_makespan(instance, NULL, &result, NULL));
        fairchore_instance_free(instance);
        EXPECT_OK(fairchore_result_load_bound(result, &bound, NULL));
        EXPECT_TEXT(fairchore_result_load_bound_text(result, INTO_TEXT), cases[i].finish);
        EXPECT_TEXT(fairchore_result_bound_rate_text(result, 0, INTO_TEXT), "1");
        EXPECT(finish_of(result) == bound && fairchore_result_stopped(result) == FAIRCHORE_OK);
        fairchore_result_free(result);
    }
}

/* The longest job takes 28 at best, and no fPO plan fits the others beside it. The bound has rates all the same. */
static void the_makespan_need_not_be_efficient(void) {
    const uint64_t costs[] = {9, 28, 12, 8, 16, 9, 29, 13, 8, 17, 10, 31, 13, 9, 18};
    fairchore_instance *instance = instance_of(3, 5, costs);
    fairchore_result *result;
    double rates[3];
    EXPECT_OK(fairchore_solve_makespan(instance, NULL, &result, NULL));
    EXPECT(finish_of(result) == 28 && !(fairchore_result_properties(result) & FAIRCHORE_FPO));
    EXPECT_ERROR(fairchore_result_rates(result, rates, 3, &err), NOT_AVAILABLE, NONE, NONE, "not fPO");
    EXPECT_OK(fairchore_result_bound_rates(result, rates, 3, NULL));
    EXPECT(rates[0] == 1 && rates[1] > 0 && rates[2] > 0);
    fairchore_result_free(result);
    fairchore_instance_free(instance);
}

/* Twins share ten copies, and seven are pinned to one of them. That rules out wEF1. */
static void pins_count_in_the_load(int which) {
    const uint64_t costs[] = {1, 1}, ten = 10;
    fairchore_instance *instance = instance_of(2, 1, NULL);
    const fairchore_share replaced = {0, 0, 9};
    fairchore_share pins[] = {{1, 0, 3}, {0, 0, 0}, {1, 0, 4}};
    EXPECT_OK(fairchore_instance_set_pins(instance, &replaced, 1, NULL));
    EXPECT_OK(fairchore_instance_set_pins(instance, pins, COUNT(pins), NULL));
    pins[0].copies = 6; /* The setter has made its own copy. */
    EXPECT_OK(fairchore_instance_set_copies(instance, &ten, NULL));
    EXPECT_OK(fairchore_instance_set_costs_u64(instance, costs, 2, NULL, NULL));
    fairchore_result *pinned, *cleared;
    EXPECT_OK(solver(which)(instance, NULL, &pinned, NULL));
    EXPECT_OK(fairchore_instance_set_pins(instance, pins, 0, NULL));
    EXPECT_OK(solver(which)(instance, NULL, &cleared, NULL));
    fairchore_instance_free(instance);

    EXPECT_TEXT(fairchore_result_load_text(pinned, 1, INTO_TEXT), "7");
    EXPECT(fairchore_result_properties(pinned) == (FAIRCHORE_FPO | FAIRCHORE_FEASIBLE_WEF1 | FAIRCHORE_JUSTIFIED_WEF1));
    EXPECT_TEXT(fairchore_result_load_text(cleared, 1, INTO_TEXT), "5");
    EXPECT(fairchore_result_properties(cleared) == ALL_PROPERTIES);
    fairchore_result_free(cleared);
    fairchore_result_free(pinned);
}

/* Each agent has the chore that it is bad at. A swap would help both, until one of the chores is pinned. */
static void the_judge_knows_the_pins(void) {
    const uint64_t costs[] = {9, 2, 3, 8};
    const fairchore_share shares[] = {{0, 0, 1}, {1, 1, 1}}, swapped[] = {{1, 0, 1}, {0, 1, 1}};
    fairchore_instance *instance = instance_of(2, 2, costs);
    fairchore_report *report;
    for (size_t pins = 0; pins <= 2; pins++) {
        EXPECT_OK(fairchore_instance_set_pins(instance, shares, pins, NULL));
        EXPECT_OK(fairchore_check(instance, shares, 2, &report, NULL));
        EXPECT(((fairchore_report_properties(report) & FAIRCHORE_FPO) != 0) == (pins > 0));
        fairchore_report_free(report);
    }
    EXPECT_ERROR(fairchore_check(instance, swapped, 2, &report, &err), INVALID_ALLOCATION, 0, 0, "pinned");
    fairchore_instance_free(instance);
}

static void unlisted_pairs_are_forbidden(int which) {
    const uint32_t agents[] = {1, 1, 0, 1}, chores[] = {1, 0, 1, 0};
    const uint64_t costs[] = {6, 4, 5, 4};
    uint32_t owners[2];
    fairchore_instance *instance;
    fairchore_result *result;
    EXPECT_OK(fairchore_instance_new(2, 2, &instance, NULL));
    EXPECT_OK(fairchore_instance_set_sparse_costs_u64(instance, agents, chores, costs, 3, NULL));
    EXPECT_ERROR(fairchore_instance_set_sparse_costs_u64(instance, agents, chores, costs, 4, &err), INVALID_ARGUMENT, 1, 0,
                 "twice");
    EXPECT(fairchore_instance_set_sparse_costs_u64(instance, agents, NULL, costs, 3, NULL) == FAIRCHORE_ERROR_NULL_POINTER);
    EXPECT_OK(solver(which)(instance, NULL, &result, NULL));
    EXPECT_OK(fairchore_result_owners(result, owners, 2, NULL));
    EXPECT(owners[0] == 1 && owners[1] == 0);
    fairchore_result_free(result);
    fairchore_instance_free(instance);
}

/* Twins share ten copies, and one of them has done four before. */
static void history_counts_in_the_totals(int which) {
    const uint64_t costs[] = {1, 1}, ten = 10;
    const fairchore_share history[] = {{1, 0, 3}, {1, 0, 1}, {1, 0, UINT64_MAX}}, halves[] = {{0, 0, 5}, {1, 0, 5}};
    fairchore_instance *instance = instance_of(2, 1, costs);
    EXPECT_OK(fairchore_instance_set_copies(instance, &ten, NULL));
    EXPECT_OK(fairchore_instance_set_history(instance, history, 2, NULL));
    EXPECT_ERROR(fairchore_instance_set_history(instance, history, 3, &err), TOO_LARGE, 1, 0, "history");
    EXPECT(fairchore_instance_set_history(instance, NULL, 1, NULL) == FAIRCHORE_ERROR_NULL_POINTER);

    fairchore_result *result;
    double totals[2];
    EXPECT_OK(solver(which)(instance, NULL, &result, NULL));
    EXPECT_TEXT(fairchore_result_cost_text(result, 1, INTO_TEXT), "3");
    EXPECT_TEXT(fairchore_result_total_cost_text(result, 1, INTO_TEXT), "7");
    EXPECT_OK(fairchore_result_total_costs(result, totals, 2, NULL));
    EXPECT(totals[0] == 7 && totals[1] == 7 && fairchore_result_properties(result) == ALL_PROPERTIES);
    fairchore_result_free(result);

    fairchore_report *report;
    EXPECT_OK(fairchore_check(instance, halves, 2, &report, NULL));
    EXPECT_TEXT(fairchore_report_total_cost_text(report, 1, INTO_TEXT), "9");
    EXPECT_OK(fairchore_report_total_costs(report, totals, 2, NULL));
    EXPECT(totals[0] == 5 && totals[1] == 9 && fairchore_report_properties(report) == FAIRCHORE_FPO);
    fairchore_report_free(report);

    EXPECT(fairchore_solve_two_chore_types(instance, NULL, &result, NULL) == FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE);
    fairchore_instance_free(instance);
}

int main(void) {
    version_and_names();
    null_is_an_empty_array();
    numbers_are_taken_exactly();
    a_report_explains_a_failure();
    a_report_proves_a_success();
    even_loads_come_with_a_bound();
    the_makespan_comes_with_a_bound();
    the_makespan_need_not_be_efficient();
    pins_count_in_the_load(ANY);
    pins_count_in_the_load(EVEN_LOADS);
    pins_count_in_the_load(MAKESPAN);
    the_judge_knows_the_pins();
    unlisted_pairs_are_forbidden(ANY);
    unlisted_pairs_are_forbidden(MAKESPAN);
    history_counts_in_the_totals(ANY);
    history_counts_in_the_totals(EVEN_LOADS);
    history_counts_in_the_totals(MAKESPAN);
    return 0;
}
