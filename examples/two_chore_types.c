/* Copies of chores: shares many heavy and light jobs among machines that all differ. */
#include "example.h"

enum { MACHINES = 5, KINDS = 2 };

static const char *const machines[MACHINES] = {"laptop", "desktop", "big-memory", "many-cores", "gpu-box"};
static const char *const kinds[KINDS] = {"heavy", "light"};

/* Identical jobs are one chore with copies. A trillion of each would solve as quickly. */
static const uint64_t copies[KINDS] = {400, 25000};

/* The seconds that one job takes. Each double is taken exactly as it is, with no tolerance. */
static const double seconds[MACHINES * KINDS] = {
    900.0, 4.5,  /* laptop */
    480.0, 3.0,  /* desktop */
    210.0, 2.5,  /* big-memory */
    260.0, 0.75, /* many-cores */
    45.0,  2.0,  /* gpu-box */
};
static const uint64_t weights[MACHINES] = {1, 2, 4, 6, 16};

int main(void) {
    fairchore_error err;
    fairchore_instance *instance;
    require(fairchore_instance_new(MACHINES, KINDS, &instance, &err), &err);
    /* NULL: no rows are shared, so row i belongs to machine i. */
    require(fairchore_instance_set_costs_f64(instance, seconds, MACHINES, NULL, &err), &err);
    require(fairchore_instance_set_weights_u64(instance, weights, &err), &err);
    require(fairchore_instance_set_copies(instance, copies, &err), &err);

    fairchore_result *result;
    require(fairchore_solve_two_chore_types(instance, NULL, &result, &err), &err);

    puts("400 heavy and 25,000 light jobs on five machines (costs in seconds)\n");
    print_result(result, machines, weights, kinds);

    fairchore_result_free(result);
    fairchore_instance_free(instance);
    return 0;
}
