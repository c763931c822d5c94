/*
 * Firmware that shares work among the nodes of a sensor network, once with each solver.
 * docs/guides/firmware.md has the commands. Without start.c it builds on the host too, and prints the same.
 */

#include <fairchore.h>

#include <math.h>
#include <stdio.h>

#define NODES 4
#define MAX_TASKS 6

typedef fairchore_status solver_fn(const fairchore_instance *, const fairchore_options *, fairchore_result **,
                                   fairchore_error *);

struct plan {
    const char *title;
    solver_fn *solve;
    size_t tasks, rows;
    uint32_t row_of_node[NODES];
    double millijoules[NODES * MAX_TASKS]; /* rows x tasks */
    uint64_t runs[MAX_TASKS];
};

static const uint64_t battery[NODES] = {2, 3, 3, 5};

static const struct plan plans[] = {
    {"three kinds of node", fairchore_solve_three_agent_types, 6, 3, {0, 0, 1, 2},
     {3, 8, 5, 12, 7, 4, /**/ 6, 2, 9, 10, 3, 8, /**/ 5, 7, 2, 4, 11, 6}, {1, 1, 2, 1, 3, 1}},
    {"two kinds of task", fairchore_solve_two_chore_types, 2, 4, {0, 1, 2, 3},
     {1.5, 9, /**/ 2, 7.25, /**/ 4, 6, /**/ 3, 2.5}, {86400, 1440}},
    {"all different, and some tasks barred", fairchore_solve, 5, 4, {0, 1, 2, 3},
     {0.3, 1.1, INFINITY, 2.4, 0.9, /**/ 0.7, 0.2, 1.9, INFINITY, 1.3, /**/ 1.2, 0.8, 0.4, 1.7, 2.2, /**/
      0.6, 1.4, 1.0, 0.5, INFINITY},
     {2, 3, 1, 2, 2}},
    {"the least drain on any battery", fairchore_solve_even_loads, 3, 3, {0, 0, 1, 2},
     {3, 8, 5, /**/ 6, 2, 9, /**/ 5, 7, 2}, {20, 12, 30}},
    {"the same aim, without the promise of fPO", fairchore_solve_makespan, 3, 3, {0, 0, 1, 2},
     {3, 8, 5, /**/ 6, 2, 9, /**/ 5, 7, 2}, {20, 12, 30}},
};

static fairchore_status run(const struct plan *plan) {
    fairchore_instance *instance = NULL;
    fairchore_result *result = NULL;
    fairchore_share shares[NODES * MAX_TASKS];
    fairchore_error err;

    printf("%s\n", plan->title);
    if (fairchore_instance_new(NODES, plan->tasks, &instance, &err) ||
        fairchore_instance_set_costs_f64(instance, plan->millijoules, plan->rows, plan->row_of_node, &err) ||
        fairchore_instance_set_weights_u64(instance, battery, &err) ||
        fairchore_instance_set_copies(instance, plan->runs, &err) ||
        plan->solve(instance, NULL, &result, &err) ||
        fairchore_result_shares(result, shares, NODES * MAX_TASKS, &err)) {
        printf("  failed: %s\n", err.message);
    } else {
        const uint32_t proven = fairchore_result_properties(result);
        for (size_t i = 0; i < fairchore_result_share_count(result); i++) {
            /* newlib-nano prints no 64-bit integers. */
            printf("  node %u: task %u x %lu\n", (unsigned)shares[i].agent, (unsigned)shares[i].chore,
                   (unsigned long)shares[i].copies);
        }
        const char *not_plainly = proven & FAIRCHORE_FEASIBLE_WEF1 ? " feasible wEF1," : "";
        printf("  proven:%s%s\n", proven & FAIRCHORE_WEF1 ? " wEF1," : not_plainly,
               proven & FAIRCHORE_FPO ? " fPO" : "");
        /* Only the last two come with a bound. It is read as text, for newlib-nano prints no doubles either. */
        char bound[256];
        if (fairchore_result_load_bound_text(result, bound, sizeof bound, NULL, NULL) == FAIRCHORE_OK) {
            printf("  every plan drains some battery by %s or more for each unit of its size\n", bound);
        }
    }
    fairchore_result_free(result);
    fairchore_instance_free(instance);
    return err.status;
}

int main(void) {
    for (size_t i = 0; i < sizeof plans / sizeof *plans; i++) {
        if (run(&plans[i]) != FAIRCHORE_OK) return 1;
    }
    return 0;
}
