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

/* The allocation alone fails; or all from it on; or the heap ends there, and has room again for what is freed. */
static enum way { ALONE, ONWARDS, CAPPED, WAYS } way;
static size_t in_use, in_use_before, allocations, failing, cap;
static unsigned long refusals;
static int is_starving;

void *__wrap_malloc(size_t size) {
    if (failing && ++allocations >= failing) {
        if (allocations == failing) cap = in_use + size - 1;
        if (allocations == failing || way == ONWARDS || (way == CAPPED && in_use + size > cap)) return NULL;
    }
    void *block = __real_malloc(size);
    if (block) in_use += malloc_usable_size(block);
    return block;
}

void __wrap_free(void *block) {
    if (block) in_use -= malloc_usable_size(block);
    __real_free(block);
}

static void start(void) { failing = is_starving, way = ALONE, allocations = 0, in_use_before = in_use; }

/* Whether to call again, with the next failure. */
static int is_refused(fairchore_status status, const char *call) {
    if (status != FAIRCHORE_ERROR_OUT_OF_MEMORY || allocations < failing || !failing) return failing = 0;
    if (in_use != in_use_before) {
        printf("%s leaks when allocation %lu fails in way %d\n", call, (unsigned long)failing, way);
        exit(1);
    }
    refusals++, allocations = 0, way = (way + 1) % WAYS;
    if (way == ALONE) failing += 1 + failing / EVERY;
    return 1;
}

#define CALL(status, call) \
    for (start(); is_refused(status = (call), #call);) continue

#include "../platforms/answers.h"

int main(void) {
    static struct problem problem;
    for (unsigned number = FIRST; number < PROBLEMS; number++) {
        uint64_t answers[2][ANSWERS];
        generate(&problem, number);
        if (problem.chores > CHORES) continue;
        problem.effort = 0x1p-10;
        for (is_starving = 0; is_starving < 2; is_starving++) answer(&problem, NULL, answers[is_starving]);
        if (memcmp(answers[0], answers[1], sizeof *answers) != 0) {
            printf("problem %u has other answers after a failure\n", number);
            return 1;
        }
    }
    printf("%lu calls were refused for lack of memory\n", refusals);
    return refusals == 0;
}
