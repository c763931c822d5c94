/*
 * Prints a digest of every solver's answer to seeded instances. A 32-bit Cortex-M4, whose doubles are done in
 * software, must print what the host does.
 */

#include <fairchore.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_AGENTS 9
#define MAX_CHORES 160

static uint64_t state = 1;

static uint64_t below(uint64_t bound) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (state ^ state >> 32) % bound;
}

static void must(fairchore_status status) {
    if (status != FAIRCHORE_OK) exit(1);
}

enum family { TIES, WIDE, HUGE_INTEGERS, NEAR_TIES, RATIOS, BARRED, FAMILIES };

static void set_costs(fairchore_instance *instance, enum family family, size_t rows, const uint32_t *row_of_agent) {
    static uint64_t integers[MAX_AGENTS * MAX_CHORES], denominators[MAX_AGENTS * MAX_CHORES];
    static double doubles[MAX_AGENTS * MAX_CHORES];
    const size_t chores = fairchore_instance_chore_count(instance);
    for (size_t i = 0; i < rows * chores; i++) {
        integers[i] = below(family == TIES ? 4 : family == HUGE_INTEGERS ? UINT64_MAX : 1000000);
        denominators[i] = 1 + below(12);
        if (family == NEAR_TIES) {
            doubles[i] = (double)(1 + integers[i % chores]) / (double)(3 + 4 * (i / chores));
        } else {
            doubles[i] = i >= chores && denominators[i] <= 4 ? INFINITY : (double)integers[i] / 7;
        }
    }
    if (family == RATIOS) {
        must(fairchore_instance_set_costs_ratio(instance, integers, denominators, rows, row_of_agent, NULL));
    } else if (family == NEAR_TIES || family == BARRED) {
        must(fairchore_instance_set_costs_f64(instance, doubles, rows, row_of_agent, NULL));
    } else {
        must(fairchore_instance_set_costs_u64(instance, integers, rows, row_of_agent, NULL));
    }
}

static fairchore_instance *generate(unsigned number) {
    static uint64_t weights[MAX_AGENTS], copies[MAX_CHORES];
    static uint32_t row_of_agent[MAX_AGENTS];
    const size_t agents = 1 + below(MAX_AGENTS), rows = 1 + below(agents);
    const size_t chores = number % 5 == 0 ? 2 : 1 + below(number % 5 == 1 ? MAX_CHORES : 12);
    for (size_t i = 0; i < agents; i++) weights[i] = 1 + below(10), row_of_agent[i] = i % rows;
    for (size_t i = 0; i < chores; i++) copies[i] = below(chores == 2 ? (uint64_t)1 << 40 : 4);

    fairchore_instance *instance;
    must(fairchore_instance_new(agents, chores, &instance, NULL));
    set_costs(instance, (enum family)(number % FAMILIES), rows, row_of_agent);
    must(fairchore_instance_set_weights_u64(instance, weights, NULL));
    must(fairchore_instance_set_copies(instance, copies, NULL));
    return instance;
}

static uint64_t mix(uint64_t digest, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) digest = (digest ^ ((const unsigned char *)bytes)[i]) * 1099511628211u;
    return digest;
}

static void print_digest(const fairchore_result *result) {
    static fairchore_share shares[MAX_AGENTS * MAX_CHORES];
    double loads[MAX_AGENTS];
    must(fairchore_result_shares(result, shares, MAX_AGENTS * MAX_CHORES, NULL));
    must(fairchore_result_loads(result, loads, MAX_AGENTS, NULL));
    uint64_t digest = mix(1, shares, fairchore_result_share_count(result) * sizeof *shares);
    digest = mix(digest, loads, fairchore_result_agent_count(result) * sizeof *loads);
    printf(" %08lx/%lu", (unsigned long)(digest >> 32), (unsigned long)(uint32_t)fairchore_result_steps(result));
}

/* 2^15 x 2^14 is within the limits, but its 2^32 bytes are one too many for a 32-bit size. */
static int refuses_a_table_past_the_address_space(void) {
    const uint64_t cost = 1;
    fairchore_instance *instance;
    must(fairchore_instance_new(1 << 15, 1 << 14, &instance, NULL));
    const fairchore_status status = fairchore_instance_set_costs_u64(instance, &cost, 1 << 15, NULL, NULL);
    fairchore_instance_free(instance);
    return status == FAIRCHORE_ERROR_TOO_LARGE;
}

int main(void) {
    fairchore_status (*const solvers[])(const fairchore_instance *, const fairchore_options *, fairchore_result **,
                                        fairchore_error *) = {
        fairchore_solve, fairchore_solve_three_agent_types, fairchore_solve_two_chore_types,
        fairchore_solve_picking_sequence};
    for (unsigned number = 0; number < 300; number++) {
        fairchore_instance *instance = generate(number);
        printf("%u:", number);
        for (size_t i = 0; i < sizeof solvers / sizeof *solvers; i++) {
            fairchore_result *result;
            const fairchore_status status = solvers[i](instance, NULL, &result, NULL);
            if (i > 0 && status == FAIRCHORE_ERROR_UNSUPPORTED_INSTANCE) {
                printf(" unsupported");
                continue;
            }
            must(status);
            print_digest(result);
            fairchore_result_free(result);
        }
        printf("\n");
        fairchore_instance_free(instance);
    }
    return sizeof(size_t) == 4 && !refuses_a_table_past_the_address_space();
}
