/*
 * Lets each allocation of each call fail in turn, in three ways. Every such call must return OUT_OF_MEMORY and hold no more memory
 * than before, or else succeed; and the answers must be those that it gives with memory to spare.
 *
 * Link it with --wrap=malloc,--wrap=free. It takes the problems from FIRST below PROBLEMS that have at most CHORES chores. Past the
 * first EVERY allocations of a call, it skips ever more.
 */

#include <fairchore.h>

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

void *__real_malloc(size_t size);
void __real_free(void *block);

/*
 * The allocation alone fails; or the heap also ends at its peak so far, which tries heaps of every size; or all fail from there on,
 * as if another task had taken the rest. Only the reserve is then left, which is too small for long numbers.
 */
static enum way { ALONE, CAPPED, ONWARDS } way, last_way = ONWARDS;
static size_t in_use, in_use_before, allocations, failing, cap;
static unsigned long refusals;
static int is_starving;

void *__wrap_malloc(size_t size) {
    if (failing && ++allocations >= failing) {
        if (allocations == failing && in_use + size > cap) cap = in_use + size - 1;
        if (allocations == failing || way == ONWARDS || (way == CAPPED && in_use + size > cap)) return NULL;
    }
    void *block = __real_malloc(size);
    if (allocations < failing && in_use + size > cap) cap = in_use + size;
    if (block) in_use += malloc_usable_size(block);
    return block;
}

void __wrap_free(void *block) {
    if (block) in_use -= malloc_usable_size(block);
    __real_free(block);
}

/* The host's ready-made `core` can unwind, and so refers to this. Nothing calls it. */
void rust_eh_personality(void) { abort(); }

static void start(void) { failing = is_starving, way = ALONE, allocations = cap = 0, in_use_before = in_use; }

/* Whether to call again, with the next failure. */
static int is_refused(fairchore_status status, const char *call) {
    if (status != FAIRCHORE_ERROR_OUT_OF_MEMORY || allocations < failing || !failing) return failing = 0;
    if (in_use != in_use_before) {
        printf("%s leaks when allocation %lu fails in way %d\n", call, (unsigned long)failing, way);
        exit(1);
    }
    refusals++, allocations = cap = 0, way = way == last_way ? ALONE : way + 1;
    if (way == ALONE) failing += 1 + failing / EVERY;
    return 1;
}

#define CALL(status, call) \
    for (start(); is_refused(status = (call), #call);) continue

#include "../platforms/answers.h"

#define EXPECT(expected, call)                                                \
    do {                                                                      \
        fairchore_status found;                                               \
        CALL(found, call);                                                    \
        if (found != FAIRCHORE_ERROR_##expected) must(found ? found : -1, #call); \
    } while (0)

/* What the problems leave out: pairs, a history, text, each kind of constraint, and the messages of refusals. */
static void a_ward(void) {
    enum { NURSES = 2, SHIFTS = 7, PAIRS = NURSES * SHIFTS };
    const uint32_t days[] = {0, 1, 2, 3, 4, 5, 6}, twos[] = {2, 2};
    const uint64_t ones[] = {1, 1, 1, 1, 1, 1, 1};
    const int64_t one_each[] = {1, 1};
    const fairchore_term term = {.chore = 0, .set = FAIRCHORE_NONE, .amount = 1};
    uint32_t nurses[PAIRS], shifts[PAIRS];
    uint64_t above[PAIRS], below[PAIRS];
    fairchore_share all[SHIFTS];
    for (uint32_t i = 0; i < PAIRS; i++) nurses[i] = i % NURSES, shifts[i] = i / NURSES, above[i] = 5 + i % 3, below[i] = 1000003 + i;
    for (uint32_t i = 0; i < SHIFTS; i++) all[i] = (fairchore_share){0, i, 1};
    fairchore_instance *ward;
    fairchore_options *options;
    fairchore_result *result;
    fairchore_report *report;
    fairchore_error err;
    char text[256];
    MUST(fairchore_options_new(&options, &err));
    MUST(fairchore_options_set_effort(options, 0, &err));
    MUST(fairchore_options_set_move_costs(options, ones, SHIFTS, &err));
    MUST(fairchore_instance_new(NURSES, SHIFTS, &ward, &err));
    MUST(fairchore_instance_set_sparse_costs_ratio(ward, nurses, shifts, above, below, PAIRS, &err));
    MUST(fairchore_instance_set_history(ward, all, 3, &err));
    MUST(fairchore_solve(ward, options, &result, &err));
    MUST(fairchore_result_load_text(result, 0, text, sizeof text, NULL, &err));
    fairchore_result_free(result);
    MUST(fairchore_instance_set_quotas(ward, NULL, ones, &err));
    EXPECT(INFEASIBLE, fairchore_solve(ward, options, &result, &err));
    MUST(fairchore_instance_set_quotas(ward, NULL, NULL, &err));
    MUST(fairchore_instance_set_groups(ward, days, ones, SHIFTS, &err));
    MUST(fairchore_instance_add_constraint(ward, &term, 1, NULL, one_each, &err));
    MUST(fairchore_instance_add_together(ward, days + 5, 2, &err));
    MUST(fairchore_instance_add_apart(ward, days, 2, &err));
    MUST(fairchore_instance_add_even_share(ward, days, 4, &err));
    MUST(fairchore_instance_add_succession_ban(ward, days + 1, 1, days + 2, 1, &err));
    MUST(fairchore_instance_add_runs(ward, twos, NULL, NULL, &err));
    MUST(fairchore_instance_add_weekend_cap(ward, 5, one_each, &err));
    EXPECT(INVALID_ALLOCATION, fairchore_check(ward, all, SHIFTS, &report, &err));
    solution(FAIR_SOLVER, ward, options);
    fairchore_instance_free(ward);
    fairchore_options_free(options);
}

int main(void) {
    static struct problem problem;
    is_starving = 1;
    a_ward();
    for (unsigned number = FIRST; number < PROBLEMS; number++) {
        uint64_t answers[2][ANSWERS];
        generate(&problem, number);
        if (problem.chores > CHORES) continue;
        problem.effort = 0x1p-10;
        last_way = problem.family < RATIOS ? ONWARDS : CAPPED;
        for (is_starving = 0; is_starving < 2; is_starving++) answer(&problem, NULL, answers[is_starving]);
        if (memcmp(answers[0], answers[1], sizeof *answers) != 0) {
            printf("problem %u has other answers after a failure\n", number);
            return 1;
        }
    }
    printf("%lu calls were refused for lack of memory\n", refusals);
    return refusals == 0;
}
