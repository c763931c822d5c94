/* Every option reaches the solvers, and a solver that is stopped leaves the instance fit to solve. */
#include "expect.h"

typedef struct {
    uint64_t calls, stop_at, steps;
} watcher;

static int32_t watch(void *user_data, uint64_t steps) {
    watcher *seen = user_data;
    EXPECT(steps >= seen->steps);
    seen->steps = steps;
    return ++seen->calls == seen->stop_at ? -7 : 0;
}

static void stopping(int which, fairchore_options *options) {
    fairchore_instance *instance = instance_for(which, 6000);
    fairchore_result *whole, *result;
    watcher all = {0, 0, 0};
    EXPECT_OK(fairchore_options_set_progress(options, watch, &all, NULL));
    EXPECT_OK(solver(which)(instance, options, &whole, NULL));
    const uint64_t steps = fairchore_result_steps(whole), stops[] = {1, (all.calls + 1) / 2, all.calls};
    EXPECT(all.calls > 0 && steps >= all.steps && steps > 1);
    EXPECT(which == ANY || fairchore_result_solver(whole) == (uint32_t)which);

    for (size_t i = 0; i < COUNT(stops); i++) {
        watcher some = {0, stops[i], 0};
        EXPECT_OK(fairchore_options_set_progress(options, watch, &some, NULL));
        EXPECT_ERROR(solver(which)(instance, options, &result, &err), CANCELLED, NONE, NONE, "callback");
        EXPECT(result == NULL && some.calls == stops[i]);
    }
    EXPECT_OK(fairchore_options_set_progress(options, NULL, NULL, NULL));

    EXPECT_OK(fairchore_options_set_step_limit(options, steps - 1, NULL));
    EXPECT_ERROR(solver(which)(instance, options, &result, &err), STEP_LIMIT, NONE, NONE, "limit");
    EXPECT_OK(fairchore_options_set_step_limit(options, steps, NULL));
    EXPECT_OK(solver(which)(instance, options, &result, NULL));
    EXPECT(same_allocation(whole, result));
    EXPECT_OK(fairchore_options_set_step_limit(options, 0, NULL));
    fairchore_result_free(result);
    fairchore_result_free(whole);
    fairchore_instance_free(instance);
}

static void searching(fairchore_options *options) {
    fairchore_instance *instance = random_instance(8, 12, 100);
    fairchore_result *warm = solved(instance), *cold, *none;
    EXPECT_OK(fairchore_options_set_warm_start(options, 0, NULL));
    EXPECT_OK(fairchore_solve(instance, options, &cold, NULL));
    EXPECT(fairchore_result_solver(cold) == FAIRCHORE_SOLVER_MARKET_SEARCH);
    EXPECT(fairchore_result_steps(cold) != fairchore_result_steps(warm));
    EXPECT(fairchore_result_transfers(cold) > 0 && fairchore_result_payment_drops(cold) > 0);
    EXPECT(fairchore_result_restarts(cold) == 0);

    EXPECT_OK(fairchore_options_set_search_budget(options, 1, NULL));
    EXPECT_OK(fairchore_options_set_max_restarts(options, 3, NULL));
    EXPECT_OK(fairchore_options_set_seed(options, 99, NULL));
    EXPECT_ERROR(fairchore_solve(instance, options, &none, &err), UNSOLVED, NONE, NONE, "3 restarts");
    fairchore_result_free(cold);
    fairchore_result_free(warm);
    fairchore_instance_free(instance);
}

int main(void) {
    fairchore_options *options;
    EXPECT_OK(fairchore_options_new(&options, NULL));
    for (int which = 0; which < SOLVERS; which++) {
        stopping(which, options);
    }
    searching(options);
    fairchore_options_free(options);
    return 0;
}
