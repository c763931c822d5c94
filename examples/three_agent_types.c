/* Start here: shares twelve jobs among five machines of three types. */
#include "example.h"

enum { CPU, GPU, TPU, TYPES };
enum { MACHINES = 5, JOBS = 12 };

static const char *const machines[MACHINES] = {"cpu-0", "cpu-1", "gpu-0", "gpu-1", "tpu-0"};
static const char *const jobs[JOBS] = {"etl",    "compile", "index", "report", "render", "transcode",
                                       "resnet", "detect",  "embed", "bert",   "speech", "translate"};

/* The minutes that each job takes: one row for each type of machine. */
static const uint64_t minutes[TYPES * JOBS] = {
    20, 35, 25, 15, 120, 80, 300, 240, 150, 600, 420, 480, /* CPU */
    25, 40, 20, 20, 15,  12, 30,  25,  18,  60,  45,  50,  /* GPU */
    45, 70, 40, 35, 60,  50, 20,  22,  10,  25,  24,  20,  /* TPU */
};
static const uint32_t type_of_machine[MACHINES] = {CPU, CPU, GPU, GPU, TPU};

/* How much each machine should carry. Scaling a row changes nothing, so a fast machine needs a large weight. */
static const uint64_t weights[MACHINES] = {1, 1, 8, 8, 16};

int main(void) {
    fairchore_error err;

    /* 1. Describe the instance. Machines are the agents, and jobs are the chores. */
    fairchore_instance *instance;
    require(fairchore_instance_new(MACHINES, JOBS, &instance, &err), &err);
    require(fairchore_instance_set_costs_u64(instance, minutes, TYPES, type_of_machine, &err), &err);
    require(fairchore_instance_set_weights_u64(instance, weights, &err), &err);

    /* 2. Solve it, with the default options. fairchore_solve would do too, and takes any number of types. */
    fairchore_result *result;
    require(fairchore_solve_three_agent_types(instance, NULL, &result, &err), &err);
    fairchore_instance_free(instance); /* The result stands on its own. */

    /* 3. Read the result. print_result, in example.h, shows how. */
    puts("Twelve jobs on CPU, GPU and TPU machines (costs in minutes)\n");
    print_result(result, machines, weights, jobs);

    /* A dispatcher wants it the other way round: the machine for each job. */
    uint32_t owners[JOBS];
    require(fairchore_result_owners(result, owners, JOBS, &err), &err);
    printf("\nThe first job, %s, goes to %s.\n", jobs[0], machines[owners[0]]);

    fairchore_result_free(result);
    return 0;
}
