/* The contract of the functions for constraints and cover, and what they refuse. Expected figures are worked out by hand. */
#include "expect.h"

#include <math.h>

#define SIGNED(...) ((const int64_t[]){__VA_ARGS__})
#define COUNTS(...) ((const uint64_t[]){__VA_ARGS__})
#define INDICES(...) ((const uint32_t[]){__VA_ARGS__})
#define TERMS(...) ((const fairchore_term[]){__VA_ARGS__})

/* Without constraints, agent 0 takes the first job and agent 1 the others. */
static fairchore_instance *jobs(void) { return instance_of(2, 3, COUNTS(1, 4, 5, /**/ 9, 1, 1)); }

/* One agent, and a chore on each day of a week that may stay unfilled. */
static fairchore_instance *week(void) {
    const uint64_t ones[] = {1, 1, 1, 1, 1, 1, 1}, zeros[7] = {0};
    fairchore_instance *instance = instance_of(1, 7, ones);
    EXPECT_OK(fairchore_instance_set_cover(instance, zeros, NULL, NULL));
    EXPECT_OK(fairchore_instance_set_groups(instance, INDICES(0, 1, 2, 3, 4, 5, 6), ones, 7, NULL));
    return instance;
}

/* `owners` has a digit for each job, in the plan that finishes first. The fair plan must keep the constraints too. Clears them. */
static int gives(fairchore_instance *instance, const char *owners) {
    fairchore_result *early, *fair = solved(instance);
    fairchore_share *shares = shares_of(fair);
    uint32_t found[3];
    size_t broken;
    EXPECT_OK(fairchore_instance_breaches(instance, shares, fairchore_result_share_count(fair), NULL, 0, &broken, NULL));
    EXPECT_OK(fairchore_solve_makespan(instance, NULL, &early, NULL));
    EXPECT_OK(fairchore_result_owners(early, found, 3, NULL));
    EXPECT_OK(fairchore_instance_clear_constraints(instance, NULL));
    int same = broken == 0;
    for (size_t chore = 0; chore < 3; chore++) same &= found[chore] == (uint32_t)(owners[chore] - '0');
    free(shares);
    fairchore_result_free(fair);
    fairchore_result_free(early);
    return same;
}

static void each_constraint_is_copied_kept_and_cleared(void) {
    fairchore_instance *instance = jobs();
    int64_t amounts[] = {6, 5, 3}, most[] = {8, 6};
    EXPECT_OK(fairchore_instance_add_total(instance, amounts, 0, NULL, most, NULL));
    amounts[0] = most[0] = 0;
    EXPECT(gives(instance, "100"));
    EXPECT(gives(instance, "011"));
    EXPECT_OK(fairchore_instance_add_constraint(instance, TERMS({1, NONE, 1}, {1, NONE, -2}), 2, SIGNED(INT64_MIN, 0),
                                                SIGNED(INT64_MAX, INT64_MAX), NULL));
    EXPECT(gives(instance, "001"));
    /* The last two jobs count 1 together, so agent 1 needs the first as well. */
    EXPECT_OK(fairchore_instance_add_constraint(instance, TERMS({0, NONE, 1}, {1, 7, 1}, {2, 7, 1}), 3, SIGNED(1, 2), NULL, NULL));
    EXPECT_OK(fairchore_instance_add_constraint(instance, TERMS({1, NONE, 1}), 1, NULL, SIGNED(1, 0), NULL));
    EXPECT(gives(instance, "101"));
    EXPECT_OK(fairchore_instance_add_together(instance, INDICES(2, 0, 2), 3, NULL));
    EXPECT(gives(instance, "010"));
    EXPECT_OK(fairchore_instance_add_apart(instance, INDICES(1, 2), 2, NULL));
    EXPECT(gives(instance, "001"));
    EXPECT_OK(fairchore_instance_add_even_share(instance, INDICES(1, 2), 2, NULL));
    EXPECT(gives(instance, "001"));

    /* The constraint comes before its days. */
    EXPECT_OK(fairchore_instance_add_succession_ban(instance, INDICES(1), 1, INDICES(2), 1, NULL));
    EXPECT_OK(fairchore_instance_set_groups(instance, INDICES(0, 1, 2), COUNTS(1, 1, 1), 3, NULL));
    EXPECT(gives(instance, "001"));
    EXPECT_OK(fairchore_instance_add_runs(instance, INDICES(0, 1), NULL, NULL, NULL));
    EXPECT(gives(instance, "001"));
    EXPECT_OK(fairchore_instance_add_weekend_cap(instance, 2, SIGNED(INT64_MAX, 0), NULL));
    EXPECT(gives(instance, "010"));
    fairchore_instance_free(instance);
}

static void empty_arrays_may_be_null(void) {
    fairchore_instance *instance = jobs();
    EXPECT_OK(fairchore_instance_set_groups(instance, INDICES(0, 1, 2), COUNTS(1, 1, 1), 3, NULL));
    EXPECT_OK(fairchore_instance_add_constraint(instance, NULL, 0, NULL, NULL, NULL));
    EXPECT_OK(fairchore_instance_add_together(instance, NULL, 0, NULL));
    EXPECT_OK(fairchore_instance_add_apart(instance, NULL, 0, NULL));
    EXPECT_OK(fairchore_instance_add_even_share(instance, NULL, 0, NULL));
    EXPECT_OK(fairchore_instance_add_succession_ban(instance, NULL, 0, NULL, 0, NULL));
    EXPECT_OK(fairchore_instance_add_runs(instance, NULL, NULL, NULL, NULL));
    EXPECT_OK(fairchore_instance_set_cover(instance, NULL, NULL, NULL));
    EXPECT(gives(instance, "011"));
    fairchore_instance_free(instance);

    instance = instance_of(2, 0, NULL);
    EXPECT_OK(fairchore_instance_add_total(instance, NULL, 7, NULL, SIGNED(0, 0), NULL));
    fairchore_result *result = solved(instance);
    EXPECT_OK(fairchore_result_unfilled(result, NULL, 0, NULL));
    EXPECT_OK(fairchore_result_extra(result, NULL, 0, NULL));
    fairchore_result_free(result);
    fairchore_instance_free(instance);
}

static void a_refused_call_changes_nothing(void) {
    fairchore_instance *it = jobs();
    const int64_t ones[] = {1, 1, 1}, *askew = (const void *)((const char *)ones + 1);
    EXPECT_OK(fairchore_instance_add_apart(it, INDICES(1, 2), 2, NULL));

    EXPECT_ERROR(fairchore_instance_add_constraint(it, NULL, 1, NULL, NULL, &err), NULL_POINTER, NONE, NONE, "`terms`");
    EXPECT_ERROR(fairchore_instance_add_total(it, NULL, 0, NULL, NULL, &err), NULL_POINTER, NONE, NONE, "`amounts`");
    EXPECT_ERROR(fairchore_instance_add_together(it, NULL, 1, &err), NULL_POINTER, NONE, NONE, "`chores`");
    EXPECT_ERROR(fairchore_instance_add_succession_ban(it, INDICES(0), 1, NULL, 1, &err), NULL_POINTER, NONE, NONE, "`next`");
    EXPECT_ERROR(fairchore_instance_add_weekend_cap(it, 5, NULL, &err), NULL_POINTER, NONE, NONE, "`most`");
    EXPECT_ERROR(fairchore_instance_add_total(it, ones, 0, askew, NULL, &err), INVALID_ARGUMENT, NONE, NONE, "`least`");
    EXPECT_ERROR(fairchore_instance_add_apart(it, INDICES(0), SIZE_MAX, &err), TOO_LARGE, NONE, NONE, "`chores`");

    EXPECT_ERROR(fairchore_instance_add_constraint(it, TERMS({3, NONE, 1}), 1, NULL, NULL, &err),
                 INVALID_ARGUMENT, NONE, 3, "no chore 3");
    EXPECT_ERROR(fairchore_instance_add_even_share(it, INDICES(0, 4), 2, &err), INVALID_ARGUMENT, NONE, 4, "no chore 4");
    EXPECT_ERROR(fairchore_instance_add_constraint(it, TERMS({0, 5, 1}, {2, 5, 2}), 2, NULL, NULL, &err),
                 INVALID_ARGUMENT, NONE, 2, "different amounts");
    EXPECT_ERROR(fairchore_instance_add_total(it, SIGNED(INT64_MAX, 1, 0), 0, NULL, NULL, &err), TOO_LARGE, NONE, NONE, "64 bits");
    EXPECT_ERROR(fairchore_instance_set_cover(it, COUNTS(0, 2, 0), COUNTS(0, 1, 0), &err), INVALID_ARGUMENT, NONE, 1, "at least 2");
    /* No refused call has used up a number. */
    EXPECT_ERROR(fairchore_instance_add_total(it, ones, 0, SIGNED(0, -1), SIGNED(0, -2), &err),
                 INVALID_ARGUMENT, 1, NONE, "at least -1 for constraint 1,");
    EXPECT(gives(it, "001"));
    fairchore_instance_free(it);
}

static void a_null_handle_is_refused(void) {
    double gap;
    uint64_t count;
    const fairchore_status statuses[] = {
        fairchore_instance_add_constraint(NULL, NULL, 0, NULL, NULL, NULL),
        fairchore_instance_add_total(NULL, NULL, 0, NULL, NULL, NULL),
        fairchore_instance_add_together(NULL, NULL, 0, NULL),
        fairchore_instance_add_apart(NULL, NULL, 0, NULL),
        fairchore_instance_add_even_share(NULL, NULL, 0, NULL),
        fairchore_instance_add_succession_ban(NULL, NULL, 0, NULL, 0, NULL),
        fairchore_instance_add_runs(NULL, NULL, NULL, NULL, NULL),
        fairchore_instance_add_weekend_cap(NULL, 0, NULL, NULL),
        fairchore_instance_clear_constraints(NULL, NULL),
        fairchore_instance_set_cover(NULL, NULL, NULL, NULL),
        fairchore_result_efficiency_gap(NULL, &gap, NULL),
        fairchore_result_unfilled(NULL, &count, 1, NULL),
        fairchore_result_extra(NULL, &count, 1, NULL),
        fairchore_report_efficiency_gap(NULL, &gap, NULL),
        fairchore_report_unfilled(NULL, &count, 1, NULL),
        fairchore_report_extra(NULL, &count, 1, NULL),
    };
    for (size_t i = 0; i < COUNT(statuses); i++) EXPECT_STATUS(statuses[i], FAIRCHORE_ERROR_NULL_POINTER);
}

static void some_faults_wait_for_the_solve(void) {
    fairchore_instance *it = jobs();
    fairchore_result *result;
    EXPECT_OK(fairchore_instance_add_runs(it, INDICES(2, 2), NULL, NULL, NULL));
    EXPECT_ERROR(fairchore_solve(it, NULL, &result, &err), INVALID_ARGUMENT, NONE, NONE, "constraint 0 goes by days");
    EXPECT_OK(fairchore_instance_clear_constraints(it, NULL));

    EXPECT_OK(fairchore_instance_add_total(it, SIGNED(INT64_MAX, 0, 0), 0, NULL, NULL, NULL));
    EXPECT_OK(fairchore_instance_set_copies(it, COUNTS(2, 1, 1), NULL));
    EXPECT_ERROR(fairchore_solve_makespan(it, NULL, &result, &err), TOO_LARGE, NONE, NONE, "64 bits");

    /* Clearing the constraints leaves the cover. */
    EXPECT_OK(fairchore_instance_set_cover(it, NULL, COUNTS(1, 1, 1), NULL));
    EXPECT_OK(fairchore_instance_clear_constraints(it, NULL));
    EXPECT_ERROR(fairchore_solve(it, NULL, &result, &err), INVALID_ARGUMENT, NONE, 0, "outside its cover");
    EXPECT(result == NULL);
    fairchore_instance_free(it);
}

static void no_solver_ignores_a_constraint_or_cover(void) {
    fairchore_instance *apart = jobs(), *covered = jobs();
    fairchore_result *result;
    EXPECT_OK(fairchore_instance_add_apart(apart, INDICES(1, 2), 2, NULL));
    EXPECT_OK(fairchore_instance_set_cover(covered, COUNTS(0, 0, 0), NULL, NULL));
    for (int which = 0; which < SOLVERS; which++) {
        if (takes_rules(which)) continue;
        EXPECT_ERROR(solver(which)(apart, NULL, &result, &err), UNSUPPORTED_INSTANCE, NONE, NONE, "constraints");
        EXPECT_ERROR(solver(which)(covered, NULL, &result, &err), UNSUPPORTED_INSTANCE, NONE, NONE, "cover");
    }
    fairchore_instance_free(covered);
    fairchore_instance_free(apart);
}

static void cover_is_reported(void) {
    const uint64_t weekend[] = {0, 0, 0, 0, 0, 1, 1}, zeros[7] = {0};
    uint64_t found[7];
    double gap;
    fairchore_report *report;
    fairchore_instance *instance = week();
    EXPECT_OK(fairchore_instance_add_weekend_cap(instance, 12, SIGNED(0), NULL));
    fairchore_result *result = solved(instance);
    fairchore_share *shares = shares_of(result);
    EXPECT_OK(fairchore_check(instance, shares, fairchore_result_share_count(result), &report, NULL));
    fairchore_instance_free(instance);

    EXPECT(fairchore_result_solver(result) == FAIRCHORE_SOLVER_ANNEALING);
    EXPECT(!fairchore_result_unfilled(result, found, 7, NULL) && memcmp(found, weekend, sizeof found) == 0);
    EXPECT(!fairchore_result_extra(result, found, 7, NULL) && memcmp(found, zeros, sizeof found) == 0);
    EXPECT(!fairchore_report_unfilled(report, found, 7, NULL) && memcmp(found, weekend, sizeof found) == 0);
    EXPECT(!fairchore_report_extra(report, found, 7, NULL) && memcmp(found, zeros, sizeof found) == 0);
    EXPECT(!fairchore_result_efficiency_gap(result, &gap, NULL) && gap == 0);
    EXPECT(!fairchore_report_efficiency_gap(report, &gap, NULL) && gap == 0);
    EXPECT_STATUS(fairchore_result_unfilled(result, found, 6, NULL), FAIRCHORE_ERROR_BUFFER_TOO_SMALL);
    EXPECT_STATUS(fairchore_report_extra(report, NULL, 7, NULL), FAIRCHORE_ERROR_NULL_POINTER);
    EXPECT_STATUS(fairchore_result_efficiency_gap(result, NULL, NULL), FAIRCHORE_ERROR_NULL_POINTER);
    free(shares);
    fairchore_report_free(report);
    fairchore_result_free(result);

    /* The agent needs four copies, and only the second chore can have more than one. */
    instance = instance_of(1, 2, COUNTS(1, 1));
    EXPECT_OK(fairchore_instance_set_quotas(instance, COUNTS(4), NULL, NULL));
    EXPECT_OK(fairchore_instance_set_cover(instance, NULL, COUNTS(1, FAIRCHORE_NO_LIMIT), NULL));
    result = solved(instance);
    EXPECT(!fairchore_result_extra(result, found, 2, NULL) && found[0] == 0 && found[1] == 2);
    fairchore_result_free(result);
    fairchore_instance_free(instance);
}

/* A swap would halve both costs, and nothing does better. Without constraints no gap is proven. */
static void the_gap_stands_in_for_fpo(void) {
    const fairchore_share wasteful[] = {{0, 1, 1}, {1, 0, 1}};
    fairchore_instance *instance = instance_of(2, 2, COUNTS(1, 2, /**/ 2, 1));
    fairchore_report *report;
    double gap;
    EXPECT_OK(fairchore_check(instance, wasteful, 2, &report, NULL));
    EXPECT(!fairchore_report_efficiency_gap(report, &gap, NULL) && gap == 1);
    fairchore_report_free(report);

    EXPECT_OK(fairchore_instance_add_apart(instance, INDICES(0, 1), 2, NULL));
    EXPECT_OK(fairchore_check(instance, wasteful, 2, &report, NULL));
    EXPECT(!fairchore_report_efficiency_gap(report, &gap, NULL) && gap >= 0.5 && gap < 0.51);
    fairchore_report_free(report);
    fairchore_instance_free(instance);
}

static void breaches_name_constraints_and_days(void) {
    const fairchore_share shares[] = {{0, 0, 1}, {0, 1, 1}, {0, 2, 1}, {0, 4, 1}};
    const fairchore_breach wanted[] = {
        {0, FAIRCHORE_RULE_CONSTRAINT, 0, 0, (uint64_t)-3, (uint64_t)-2},
        {0, FAIRCHORE_RULE_CONSTRAINT, 1, 1, 2, 1},
        {0, FAIRCHORE_RULE_LONGEST_RUN, 0, 2, 3, 2},
        {0, FAIRCHORE_RULE_SHORTEST_RUN, 4, 2, 1, 0},
        {0, FAIRCHORE_RULE_SHORTEST_REST, 3, 2, 2, 1},
        {0, FAIRCHORE_RULE_CONSTRAINT, NONE, 3, 2, 1},
    };
    fairchore_breach found[COUNT(wanted)];
    fairchore_report *report;
    size_t count;
    fairchore_instance *it = week();
    EXPECT_OK(fairchore_instance_add_total(it, SIGNED(-1, -1, -1, -1, -1, -1, -1), 4, SIGNED(-2), NULL, NULL));
    EXPECT_OK(fairchore_instance_add_succession_ban(it, INDICES(1), 1, INDICES(2), 1, NULL));
    EXPECT_OK(fairchore_instance_add_runs(it, INDICES(2), INDICES(2), INDICES(2), NULL));
    EXPECT_OK(fairchore_instance_add_apart(it, INDICES(0, 4), 2, NULL));
    EXPECT_OK(fairchore_instance_breaches(it, shares, COUNT(shares), found, COUNT(found), &count, NULL));
    EXPECT(count == COUNT(wanted) && memcmp(found, wanted, sizeof found) == 0);
    EXPECT_ERROR(fairchore_check(it, shares, COUNT(shares), &report, &err), INVALID_ALLOCATION, 0, NONE, "6 rules are broken");
    fairchore_instance_free(it);
}

static void only_a_proof_makes_it_infeasible(void) {
    fairchore_instance *it = jobs();
    fairchore_result *result;
    fairchore_conflict proof;
    uint32_t who[2];
    EXPECT_OK(fairchore_instance_add_apart(it, NULL, 0, NULL));
    EXPECT_OK(fairchore_instance_add_total(it, SIGNED(-1, -1, -1), 0, SIGNED(-1, -1), NULL, NULL));
    EXPECT_ERROR(fairchore_solve(it, NULL, &result, &err), INFEASIBLE, NONE, NONE, "all agents together");
    EXPECT_OK(fairchore_instance_conflict(it, &proof, who, 2, NULL, 0, NULL));
    EXPECT(proof.kind == FAIRCHORE_CONFLICT_TOTAL && proof.rule == FAIRCHORE_RULE_CONSTRAINT && proof.group == 1);
    EXPECT((int64_t)proof.needed == -2 && (int64_t)proof.possible == -3);

    EXPECT_OK(fairchore_instance_clear_constraints(it, NULL));
    EXPECT_OK(fairchore_instance_add_total(it, SIGNED(1, 1, 1), 0, SIGNED(0, 4), NULL, NULL));
    EXPECT_ERROR(fairchore_solve_makespan(it, NULL, &result, &err), INFEASIBLE, 1, NONE, "at least 4 for constraint 0");
    EXPECT_OK(fairchore_instance_conflict(it, &proof, who, 2, NULL, 0, NULL));
    EXPECT(proof.kind == FAIRCHORE_CONFLICT_BUNDLE && proof.group == 0 && proof.agent_count == 1 && who[0] == 1);
    EXPECT(proof.needed == 4 && proof.possible == 3);

    /* Two agents cannot keep three chores apart in pairs, but no count shows it. */
    EXPECT_OK(fairchore_instance_clear_constraints(it, NULL));
    for (uint32_t chore = 0; chore < 3; chore++) {
        EXPECT_OK(fairchore_instance_add_apart(it, INDICES(chore, (chore + 1) % 3), 2, NULL));
    }
    EXPECT_OK(fairchore_instance_conflict(it, &proof, NULL, 0, NULL, 0, NULL));
    EXPECT(proof.kind == FAIRCHORE_CONFLICT_NONE);
    fairchore_error err;
    EXPECT_STATUS(fairchore_solve(it, NULL, &result, &err), FAIRCHORE_ERROR_UNSOLVED);
    EXPECT(result == NULL && strstr(err.message, "in the nearest"));
    fairchore_instance_free(it);
}

static void a_stopped_solver_returns_a_plan_that_keeps_the_rules(void) {
    const uint64_t zeros[40] = {0};
    fairchore_instance *instance = random_instance(6, 6, 40);
    fairchore_options *options = options_from(NULL, 0);
    EXPECT_OK(fairchore_instance_set_cover(instance, zeros, NULL, NULL));
    for (uint32_t chore = 0; chore < 40; chore += 2) {
        EXPECT_OK(fairchore_instance_add_together(instance, INDICES(chore, chore + 1), 2, NULL));
    }
    /* Two chores must stay unfilled, but the search has no proof of that, and so goes on until it is stopped. */
    EXPECT_OK(fairchore_instance_add_apart(instance, INDICES(0, 1), 2, NULL));
    EXPECT_OK(fairchore_options_set_effort(options, INFINITY, NULL));
    EXPECT_OK(fairchore_options_set_step_limit(options, 200, NULL));
    for (int which = 0; which < SOLVERS; which++) {
        if (!takes_rules(which)) continue;
        fairchore_result *result;
        size_t broken;
        EXPECT_OK(solver(which)(instance, options, &result, NULL));
        fairchore_share *shares = shares_of(result);
        EXPECT_OK(fairchore_instance_breaches(instance, shares, fairchore_result_share_count(result), NULL, 0, &broken, NULL));
        EXPECT(fairchore_result_stopped(result) == FAIRCHORE_ERROR_STEP_LIMIT && broken == 0);
        free(shares);
        fairchore_result_free(result);
    }
    fairchore_options_free(options);
    fairchore_instance_free(instance);
}

int main(void) {
    each_constraint_is_copied_kept_and_cleared();
    empty_arrays_may_be_null();
    a_refused_call_changes_nothing();
    a_null_handle_is_refused();
    some_faults_wait_for_the_solve();
    no_solver_ignores_a_constraint_or_cover();
    cover_is_reported();
    the_gap_stands_in_for_fpo();
    breaches_name_constraints_and_days();
    only_a_proof_makes_it_infeasible();
    a_stopped_solver_returns_a_plan_that_keeps_the_rules();
    return 0;
}
