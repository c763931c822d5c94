/* Under a 1 GB cap on address space: a size past a limit is refused before anything is read or reserved, and
 * a size within the limits that does not fit gives a status. */
#define _XOPEN_SOURCE 700
#include "expect.h"

#include <sys/resource.h>

#define EXPECT_TOO_LARGE(call, words) EXPECT_ERROR(call, TOO_LARGE, NONE, NONE, words)

static size_t power_of_two(unsigned exponent) {
    return exponent < 8 * sizeof(size_t) ? (size_t)1 << exponent : SIZE_MAX;
}

static void dimensions(void) {
    fairchore_instance *instance;
    const size_t sizes[] = {power_of_two(31), power_of_two(32), power_of_two(40), power_of_two(62), SIZE_MAX};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        EXPECT_TOO_LARGE(fairchore_instance_new(sizes[i], 1, &instance, &err), "agents");
        EXPECT_TOO_LARGE(fairchore_instance_new(1, sizes[i], &instance, &err), "chores");
        EXPECT_TOO_LARGE(fairchore_instance_new(power_of_two(40), sizes[i], &instance, &err), "limit");
    }
    EXPECT_TOO_LARGE(fairchore_instance_new(FAIRCHORE_MAX_AGENTS + 1, 1, &instance, &err), "agents");
    EXPECT_TOO_LARGE(fairchore_instance_new(1, FAIRCHORE_MAX_CHORES + 1, &instance, &err), "chores");

    /* The arrays hold one entry, so reading them as described would crash. */
    uint64_t *one = block(sizeof *one);
    const uint32_t first_row = 0;
    instance = instance_of(FAIRCHORE_MAX_AGENTS, FAIRCHORE_MAX_CHORES, NULL);
    EXPECT_TOO_LARGE(fairchore_instance_set_costs_u64(instance, one, FAIRCHORE_MAX_AGENTS, NULL, &err),
                     "entries");
    fairchore_instance_free(instance);
    instance = instance_of(1, 4, NULL); /* Four times some of the sizes wraps round to 0. */
    for (size_t i = 0; i < COUNT(sizes); i++) {
        EXPECT_TOO_LARGE(fairchore_instance_set_costs_ratio(instance, one, one, sizes[i], &first_row, &err),
                         "entries");
    }
    fairchore_report *report;
    const fairchore_share share = {0, 0, 1};
    EXPECT_TOO_LARGE(fairchore_check(instance, &share, power_of_two(62), &report, &err), "address space");
    EXPECT_TOO_LARGE(fairchore_instance_set_pins(instance, &share, power_of_two(62), &err), "address space");
    fairchore_options *options = options_from(&share, 1);
    EXPECT_TOO_LARGE(fairchore_options_set_previous(options, &share, power_of_two(62), &err), "address space");
    fairchore_options_free(options);
    fairchore_instance_free(instance);
    free(one);
}

static void copies(void) {
    const uint64_t three_types[] = {1, 2, 3, 3, 2, 1}, two_types[] = {1, 1, 3, 3, 3, 1};
    const uint64_t just_past[] = {FAIRCHORE_MAX_TOTAL_COPIES - 1, 1, 1},
                   wrapping[] = {UINT64_MAX, UINT64_MAX, 2};
    fairchore_result *result;
    for (int which = 0; which < SOLVERS; which++) {
        fairchore_instance *instance = instance_of(2, 3, three_types);
        for (int wrap = 0; wrap < 2 && which != TWO_CHORE_TYPES; wrap++) {
            EXPECT_OK(fairchore_instance_set_copies(instance, wrap ? wrapping : just_past, NULL));
            EXPECT_TOO_LARGE(solver(which)(instance, NULL, &result, &err), "copies");
        }
        EXPECT_OK(fairchore_instance_set_copies(instance, wrapping, NULL));
        EXPECT_OK(fairchore_instance_set_costs_u64(instance, two_types, 2, NULL, NULL));
        EXPECT_OK(solver(which)(instance, NULL, &result, NULL));
        EXPECT(fairchore_result_solver(result) ==
               (which == EVEN_LOADS ? FAIRCHORE_SOLVER_EVEN_LOADS
                : which == MAKESPAN ? FAIRCHORE_SOLVER_MAKESPAN
                                    : FAIRCHORE_SOLVER_TWO_CHORE_TYPES));
        fairchore_result_free(result);
        fairchore_instance_free(instance);
    }
}

/* The caller's table takes 800 MB of the address space, so a copy of it cannot fit. */
static void real_exhaustion(void) {
    enum { ROWS = 25000000, CHORES = 4 };
    uint64_t *table = calloc((size_t)ROWS * CHORES, sizeof *table);
    EXPECT(table != NULL);
    const uint64_t small[CHORES] = {1, 2, 3, 4};
    const uint32_t last_row = ROWS - 1;
    fairchore_instance *instance = instance_of(1, CHORES, small);
    EXPECT_ERROR(fairchore_instance_set_costs_u64(instance, table, ROWS, &last_row, &err), OUT_OF_MEMORY,
                 NONE, NONE, "out of memory");
    fairchore_result *result = solved(instance);
    double cost;
    EXPECT_OK(fairchore_result_costs(result, &cost, 1, NULL));
    EXPECT(cost == 10);
    fairchore_result_free(result);
    fairchore_instance_free(instance);
    free(table);
}

int main(void) {
    const struct rlimit cap = {1 << 30, 1 << 30};
    EXPECT(setrlimit(RLIMIT_AS, &cap) == 0);
    dimensions();
    copies();
    real_exhaustion();
    return 0;
}
