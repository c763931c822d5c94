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
    const uint32_t named = which == EVEN_LOADS ? FAIRCHORE_SOLVER_EVEN_LOADS : (uint32_t)which;
    EXPECT(which == ANY || fairchore_result_solver(whole) == named);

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

/* Twins must end with five copies each, so what moves follows from the previous plan alone. */
static void counting_moves(int which) {
    const uint64_t costs[] = {1, 1}, ten = 10;
    const struct {
        fairchore_share previous[3];
        uint64_t moved;
    } cases[] = {
        {{{1, 0, 5}, {0, 0, 5}}, 0},
        {{{1, 0, 4}, {0, 0, 2}, {1, 0, 4}}, 3}, /* repeated pairs add up */
        {{{0, 0, 7}}, 2},                       /* three copies are new */
        {{{0, 0, 20}, {1, 0, 4}}, 1},           /* fourteen are gone */
        {{{0, 0, UINT64_MAX}, {0, 0, UINT64_MAX}}, 5},
    };
    fairchore_instance *instance = instance_of(2, 1, costs);
    EXPECT_OK(fairchore_instance_set_copies(instance, &ten, NULL));
    for (size_t i = 0; i < COUNT(cases); i++) {
        fairchore_options *options = options_from(cases[i].previous, 3);
        fairchore_result *result;
        EXPECT_OK(solver(which)(instance, options, &result, NULL));
        EXPECT(fairchore_result_moved(result) == cases[i].moved);
        EXPECT(fairchore_result_properties(result) == ALL_PROPERTIES);
        fairchore_result_free(result);
        fairchore_options_free(options);
    }
    fairchore_instance_free(instance);
}

/* Four identical agents tie for three chores. The seed decides who stays idle, unless a previous plan does. */
static void seeding_and_staying(int which) {
    const uint64_t costs[] = {7, 6, 5, 7, 6, 5, 7, 6, 5, 7, 6, 5};
    fairchore_instance *instance = instance_of(4, 3, costs);
    fairchore_share previous[] = {{2, 0, 1}, {0, 1, 1}, {3, 2, 1}};
    fairchore_options *fresh = options_from(NULL, 0), *staying = options_from(previous, 3);
    previous[0].agent = 1; /* The setter has made its own copy. */
    unsigned chosen = 0;
    for (uint64_t seed = 0; seed < 64; seed++) {
        fairchore_options *const both[] = {fresh, staying};
        uint32_t idle[2], owners[3];
        for (size_t i = 0; i < 2; i++) {
            fairchore_result *result;
            EXPECT_OK(fairchore_options_set_seed(both[i], seed, NULL));
            EXPECT_OK(solver(which)(instance, both[i], &result, NULL));
            EXPECT_OK(fairchore_result_owners(result, owners, 3, NULL));
            idle[i] = (0 + 1 + 2 + 3) - (owners[0] + owners[1] + owners[2]);
            EXPECT(idle[i] < 4);
            EXPECT(fairchore_result_moved(result) == 0);
            fairchore_result_free(result);
        }
        EXPECT(idle[1] == 1);
        chosen |= 1u << idle[0];
    }
    EXPECT(chosen == 0xF);
    fairchore_options_free(staying);
    fairchore_options_free(fresh);
    fairchore_instance_free(instance);
}

int main(void) {
    fairchore_options *options;
    EXPECT_OK(fairchore_options_new(&options, NULL));
    for (int which = 0; which < SOLVERS; which++) {
        stopping(which, options);
        if (!is_published(which)) {
            counting_moves(which);
            seeding_and_staying(which);
        }
    }
    searching(options);
    fairchore_options_free(options);
    return 0;
}
