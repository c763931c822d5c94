/* Finishing early among the plans that are fPO, with a proof of how near the best that is. makespan.c does without
 * fPO, and finishes sooner. */
#include "example.h"

enum { OLD_CPU, NEW_CPU, GPU, TYPES };
enum { MACHINES = 5, JOBS = 5 };

static const char *const machines[MACHINES] = {"old-cpu-0", "old-cpu-1", "new-cpu", "gpu-0", "gpu-1"};
static const uint32_t type_of_machine[MACHINES] = {OLD_CPU, OLD_CPU, NEW_CPU, GPU, GPU};

/* A load is cost / weight. The costs below already say how fast a machine is, so the weights keep their default
 * of 1, and a load is the time at which a machine is done. A weight of 2 suits one that runs two jobs at once. */
static const uint64_t weights[MACHINES] = {1, 1, 1, 1, 1};

static const char *const jobs[JOBS] = {"build", "test", "encode", "infer", "train"};
static const uint64_t copies[JOBS] = {14, 40, 12, 25, 4};

static const uint64_t minutes[TYPES * JOBS] = {
    20, 8, 60, 50, FAIRCHORE_FORBIDDEN, /* OLD_CPU */
    10, 4, 30, 25, FAIRCHORE_FORBIDDEN, /* NEW_CPU: twice as fast, which only even loads take into account */
    13, 6, 5,  3,  45,                  /* GPU */
};

static double largest_load(const fairchore_result *result) {
    double loads[MACHINES], largest = 0;
    fairchore_error err;
    require(fairchore_result_loads(result, loads, MACHINES, &err), &err);
    for (size_t machine = 0; machine < MACHINES; machine++) {
        largest = loads[machine] > largest ? loads[machine] : largest;
    }
    return largest;
}

int main(void) {
    fairchore_error err;
    fairchore_instance *instance;
    require(fairchore_instance_new(MACHINES, JOBS, &instance, &err), &err);
    require(fairchore_instance_set_costs_u64(instance, minutes, TYPES, type_of_machine, &err), &err);
    require(fairchore_instance_set_copies(instance, copies, &err), &err);

    /* The plan is always fPO. It is wEF1 only by chance: a fast machine gets more jobs, and may envy a slow one. */
    fairchore_result *even;
    require(fairchore_solve_even_loads(instance, NULL, &even, &err), &err);
    puts("95 jobs on five machines, to be done as early as possible (costs in minutes)\n");
    print_result(even, machines, weights, jobs);

    /* The best plan is NP-hard to find, but it lies between the bound and the plan in hand. */
    double bound;
    require(fairchore_result_load_bound(even, &bound, &err), &err);
    const double finish = largest_load(even);
    printf("\nThe last machine is done after %.0f minutes, and no plan can take less than %.2f.\n", finish, bound);
    printf("So this one is within %.1f%% of the best possible.\n", 100 * (finish / bound - 1));

    /* fairchore_solve shares the work by weight, however slow a machine is. */
    fairchore_result *fair;
    require(fairchore_solve(instance, NULL, &fair, &err), &err);
    printf("A fair plan takes %.0f minutes.\n", largest_load(fair));

    fairchore_result_free(fair);
    fairchore_result_free(even);
    fairchore_instance_free(instance);
    return 0;
}
