/* In any floating-point state: the same answers, no signal, and that state again in callbacks and afterwards. */

#include "../platforms/answers.h"
#include "expect.h"
#include "float_state/registers.h"

/* On 32-bit x86 the library has only <fenv.h>, which cannot turn flushing off. */
#ifdef __i386__
#define REFUSED FLUSH
#else
#define REFUSED 0
#endif

#ifndef PROBLEMS
#define PROBLEMS (11 * FAMILIES)
#endif

static uint32_t host_state;
static unsigned long callbacks;

/* Reads the state back, as a processor may ignore some of it. */
static void enter(uint32_t departure) {
    set_state(STANDARD ^ departure);
    host_state = get_state();
}

static void leave(void) {
    const uint32_t found = get_state();
    set_state(STANDARD);
    EXPECT(found == host_state);
}

static int32_t watch(void *user_data, uint64_t steps) {
    (void)user_data, (void)steps;
    EXPECT(get_state() == host_state);
    callbacks++;
    return 0;
}

static int32_t meddle(void *user_data, uint64_t steps) {
    watch(user_data, steps);
    enter(departures[callbacks % COUNT(departures)] & ~(uint32_t)REFUSED);
    return 0;
}

static void expect_answers(const struct problem *problem, uint32_t departure, fairchore_progress_fn progress,
                           const uint64_t expected[ANSWERS]) {
    uint64_t found[ANSWERS];
    const unsigned long before = callbacks;
    enter(departure);
    answer(problem, progress, found);
    leave();
    EXPECT(callbacks > before);
    EXPECT(memcmp(found, expected, sizeof found) == 0);
}

static void seeded_problems_get_the_same_answers(void) {
    static struct problem problem;
    for (unsigned number = 0; number < PROBLEMS; number++) {
        uint64_t expected[ANSWERS];
        generate(&problem, number);
        answer(&problem, NULL, expected);
        for (size_t i = 0; i < COUNT(departures); i++) {
            if (!(departures[i] & REFUSED)) expect_answers(&problem, departures[i], watch, expected);
        }
        expect_answers(&problem, 0, meddle, expected);
    }
}

static void subnormal_costs_count(fairchore_instance *instance) {
    static const double costs[] = {4e-310, 5e-310, 7e-310, 8e-310, 9e-310, 8e-310, 6e-310, 5e-310};
    const fairchore_share all_to_one[] = {{0, 0, 1}, {0, 1, 1}, {0, 2, 1}, {0, 3, 1}};
    fairchore_report *report;
    EXPECT_OK(fairchore_instance_set_costs_f64(instance, costs, 2, NULL, NULL));
    EXPECT_OK(fairchore_check(instance, all_to_one, 4, &report, NULL));
    EXPECT(fairchore_report_properties(report) == FAIRCHORE_FPO);
    fairchore_report_free(report);
}

static void bad_doubles_are_refused(fairchore_instance *instance) {
    static const double negative[8] = {1, -4e-310};
    const uint64_t signalling = UINT64_C(0x7ff0000000000001);
    static double not_a_number[8];
    memcpy(not_a_number, &signalling, sizeof signalling);
    EXPECT_ERROR(fairchore_instance_set_costs_f64(instance, negative, 2, NULL, &err), INVALID_COST, 0, 1,
                 "negative");
    EXPECT_ERROR(fairchore_instance_set_weights_f64(instance, negative, &err), INVALID_WEIGHT, 1, NONE,
                 "negative");
    EXPECT_ERROR(fairchore_instance_set_costs_f64(instance, not_a_number, 2, NULL, &err), INVALID_COST, 0, 0,
                 "NaN");
    fairchore_options *options = options_from(NULL, 0);
    EXPECT_ERROR(fairchore_options_set_effort(options, negative[1], &err), INVALID_ARGUMENT, NONE, NONE, "negative");
    EXPECT_ERROR(fairchore_options_set_tolerance(options, negative[1], &err), INVALID_ARGUMENT, NONE, NONE,
                 "negative");
    fairchore_options_free(options);
}

static void calls_with_a_status_are_refused(fairchore_instance *instance) {
    static const double weights[] = {1, 2};
    fairchore_result *result;
    EXPECT_ERROR(fairchore_instance_set_weights_f64(instance, weights, &err), FLOAT_STATE, NONE, NONE,
                 "subnormal");
    EXPECT_ERROR(fairchore_solve(instance, NULL, &result, &err), FLOAT_STATE, NONE, NONE, "subnormal");
    EXPECT(result == NULL && fairchore_instance_agent_count(instance) == 2);
}

int main(void) {
    for (size_t i = 0; i < COUNT(departures); i++) {
        fairchore_instance *instance = instance_of(2, 4, NULL);
        enter(departures[i]);
        if (departures[i] & REFUSED) {
            calls_with_a_status_are_refused(instance);
        } else {
            subnormal_costs_count(instance);
            bad_doubles_are_refused(instance);
        }
        fairchore_instance_free(instance);
        leave();
    }
    seeded_problems_get_the_same_answers();
    return 0;
}
