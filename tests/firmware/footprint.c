/*
 * Firmware that calls one solver, SOLVE, on AGENTS agents in ROWS rows with CHORES chores of COPIES copies each.
 * It prints its peak heap and stack in bytes. Link it with --wrap=malloc,--wrap=free.
 *
 * With RULES defined, it first sets a rule of each kind; and with CONSTRAINTS, a total that binds.
 */

#include <fairchore.h>

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#define PAINT 0xA5C3F00Du
#define PAINTED_WORDS 32768

void *__real_malloc(size_t size);
void __real_free(void *block);

static size_t in_use, peak;

/* newlib-nano keeps a word before each block. */
static size_t taken(void *block) { return block ? malloc_usable_size(block) + sizeof(size_t) : 0; }

void *__wrap_malloc(size_t size) {
    void *block = __real_malloc(size);
    in_use += taken(block);
    if (in_use > peak) peak = in_use;
    return block;
}

void __wrap_free(void *block) {
    in_use -= taken(block);
    __real_free(block);
}

static uint64_t costs[ROWS * CHORES], weights[AGENTS], copies[CHORES];
static uint32_t row_of_agent[AGENTS];
static fairchore_share shares[AGENTS * CHORES];

static void fill(void) {
    uint32_t random = 1;
    for (int i = 0; i < ROWS * CHORES; i++) {
        random = random * 1664525u + 1013904223u;
        costs[i] = 1 + (random >> 16) % 1000;
    }
    for (int i = 0; i < AGENTS; i++) weights[i] = 1 + i % 3, row_of_agent[i] = i % ROWS;
    for (int i = 0; i < CHORES; i++) copies[i] = COPIES;
}

#ifdef RULES
/* Nobody takes a chore twice, or more than two copies from a group of four chores. */
static int set_rules(fairchore_instance *instance, fairchore_error *err) {
    static uint64_t least[AGENTS], ones[CHORES], twos[CHORES];
    static uint32_t group_of_chore[CHORES];
    for (int i = 0; i < AGENTS; i++) least[i] = 1;
    for (int i = 0; i < CHORES; i++) ones[i] = 1, twos[i] = 2, group_of_chore[i] = i / 4;
    return fairchore_instance_set_quotas(instance, least, NULL, err) ||
           fairchore_instance_set_copy_caps(instance, ones, err) ||
           fairchore_instance_set_groups(instance, group_of_chore, twos, (CHORES + 3) / 4, err);
}
#elif defined(CONSTRAINTS)
/* Each agent takes its part of the chores' numbers, give or take a few. */
static int set_rules(fairchore_instance *instance, fairchore_error *err) {
    static int64_t amounts[CHORES], most[AGENTS];
    for (int i = 0; i < CHORES; i++) amounts[i] = i;
    for (int i = 0; i < AGENTS; i++) most[i] = COPIES * CHORES * CHORES / 2 / AGENTS + 4;
    return fairchore_instance_add_total(instance, amounts, 0, NULL, most, err);
}
#else
#define set_rules(instance, err) FAIRCHORE_OK
#endif

__attribute__((noinline)) static fairchore_status solve(void) {
    fairchore_instance *instance = NULL;
    fairchore_result *result = NULL;
    fairchore_error err;
    (void)(fairchore_instance_new(AGENTS, CHORES, &instance, &err) ||
           fairchore_instance_set_costs_u64(instance, costs, ROWS, row_of_agent, &err) ||
           fairchore_instance_set_weights_u64(instance, weights, &err) ||
           fairchore_instance_set_copies(instance, copies, &err) || set_rules(instance, &err) ||
           SOLVE(instance, NULL, &result, &err) ||
           fairchore_result_shares(result, shares, AGENTS * CHORES, &err));
    fairchore_result_free(result);
    fairchore_instance_free(instance);
    return err.status;
}

int main(void) {
    volatile uint32_t *top, *deepest;
    fill();
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (deepest = top; deepest > top - PAINTED_WORDS;) *--deepest = PAINT;
    if (solve() != FAIRCHORE_OK || in_use != 0 || *deepest != PAINT) return 1;
    while (*deepest == PAINT) deepest++;
    printf("%u %u\n", (unsigned)peak, (unsigned)((top - deepest) * sizeof *top));
    return 0;
}
