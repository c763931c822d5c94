/*
 * Finishing as early as possible, with a proof of how near the best that is, and a recheck of the proof.
 *
 *     make target/make/makespan
 *     target/make/makespan                          plans the cluster below
 *     target/make/makespan examples/teaching.csv    plans a table in the same form
 */
#include "table.h"

#include <math.h>

/* Measured minutes on machines of the speeds 1, 1, 2 and 3, give or take a little. A load is cost / weight. These costs
 * already say how fast a machine is, so the weights are 1, and a load is the time at which a machine is done. */
static char cluster[] = "agent,weight,build,test,lint,package,train\n"
                        "copies,,6,17,9,4,2\n"
                        "slow-0,1,30.5,12.2,3.1,18.4,x\n"
                        "slow-1,1,29.6,11.9,3.0,18.1,x\n"
                        "medium,1,15.2,5.9,1.6,9.2,45.5\n"
                        "fast,1,9.9,4.1,1.1,6.0,30.2\n";

static double value(struct fractions numbers, size_t index) {
    const uint64_t denominator = numbers.denominators[index];
    return denominator == 0 ? INFINITY : (double)numbers.numerators[index] / (double)denominator;
}

static fairchore_result *plan(const struct table *table) {
    const struct fractions costs = table->costs, weights = table->weights;
    fairchore_error err;
    fairchore_instance *instance;
    require(fairchore_instance_new(table->agents, table->chores, &instance, &err), &err);
    require(fairchore_instance_set_costs_ratio(instance, costs.numerators, costs.denominators, table->agents, NULL, &err),
            &err);
    require(fairchore_instance_set_weights_ratio(instance, weights.numerators, weights.denominators, &err), &err);
    require(fairchore_instance_set_copies(instance, table->copies, &err), &err);

    /* NULL would do for the options. More effort buys a better plan, and a limit never costs you the answer: a search
     * that is stopped returns its best plan so far. For a limit in seconds, use fairchore_options_set_progress. */
    fairchore_options *options;
    require(fairchore_options_new(&options, &err), &err);
    require(fairchore_options_set_effort(options, 2, &err), &err);
    require(fairchore_options_set_step_limit(options, 100000000, &err), &err);

    fairchore_result *result;
    require(fairchore_solve_makespan(instance, options, &result, &err), &err);
    fairchore_options_free(options);
    fairchore_instance_free(instance);
    return result;
}

/* Returns the largest. */
static double print_loads(const struct table *table, const fairchore_result *result) {
    double *loads = allocate(table->agents, sizeof *loads), largest = 0;
    fairchore_error err;
    require(fairchore_result_loads(result, loads, table->agents, &err), &err);
    printf("  %-14s %14s\n", "machine", "done after");
    for (size_t agent = 0; agent < table->agents; agent++) {
        printf("  %-14s %14.2f\n", table->agent_names[agent], loads[agent]);
        largest = loads[agent] > largest ? loads[agent] : largest;
    }
    free(loads);
    return largest;
}

/* Pay each machine cost / rate for its jobs. No plan is paid less than the least such pay of every job, and one that is
 * done after T is paid at most T x weight / rate for each machine. So T is at least this quotient, whatever the rates:
 * they need no trust. fairchore_result_bound_rate_text gives them exactly, for a recheck without rounding. */
static double average_load(const struct table *table, const fairchore_result *result) {
    double *rates = allocate(table->agents, sizeof *rates), paid = 0, capacity = 0;
    fairchore_error err;
    require(fairchore_result_bound_rates(result, rates, table->agents, &err), &err);
    for (size_t chore = 0; chore < table->chores; chore++) {
        double least = INFINITY;
        for (size_t agent = 0; agent < table->agents; agent++) {
            const double pay = value(table->costs, agent * table->chores + chore) / rates[agent];
            least = pay < least ? pay : least;
        }
        if (table->copies[chore] > 0) paid += (double)table->copies[chore] * least;
    }
    for (size_t agent = 0; agent < table->agents; agent++) capacity += value(table->weights, agent) / rates[agent];
    free(rates);
    return paid / capacity;
}

int main(int argc, char **argv) {
    if (argc > 2) refuse("usage", "makespan [TABLE]");
    char *file = argc == 2 ? read_file(argv[1]) : NULL;
    struct table table = file ? parse_table(file, argv[1]) : parse_table(cluster, "the cluster");
    fairchore_result *result = plan(&table);

    printf("%lu machines, %lu kinds of job\n\n", (unsigned long)table.agents, (unsigned long)table.chores);
    const double finish = print_loads(&table, result); /* fairchore_result_shares says who does what. */
    if (fairchore_result_stopped(result)) puts("\nThe search was stopped, and this is its best plan so far.");

    /* The best plan is NP-hard to find, but it lies between the bound and the plan in hand. */
    double bound;
    fairchore_error err;
    require(fairchore_result_load_bound(result, &bound, &err), &err);
    printf("\nThe last machine is done after %.8g, and no plan can take less than %.8g.\n", finish, bound);
    printf("So this one is within %.2f%% of the best possible.\n", finish > bound ? 100 * (finish / bound - 1) : 0);

    /* The bound can be above the average, since it also knows that jobs cannot be split. */
    const double average = average_load(&table, result);
    printf("Rechecked: at the bound's rates the average load is %.8g, and no plan ends before that.\n", average);

    fairchore_result_free(result);
    free_table(&table);
    free(file);
    return average <= bound * (1 + 1e-9) ? EXIT_SUCCESS : EXIT_FAILURE;
}
