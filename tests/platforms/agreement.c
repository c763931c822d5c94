/* Prints digests of the answers to seeded problems. Every platform must print what the host does. */

#include "answers.h"

#ifndef PROBLEMS
#define PROBLEMS 550
#endif

/* 2^15 x 2^14 is within the limits, but its 2^32 bytes are one too many for a 32-bit size. */
static int refuses_a_table_past_the_address_space(void) {
    const uint64_t cost = 1;
    fairchore_instance *instance;
    MUST(fairchore_instance_new(1 << 15, 1 << 14, &instance, NULL));
    const fairchore_status status = fairchore_instance_set_costs_u64(instance, &cost, 1 << 15, NULL, NULL);
    fairchore_instance_free(instance);
    return status == FAIRCHORE_ERROR_TOO_LARGE;
}

int main(void) {
    static struct problem problem;
    for (unsigned number = 0; number < PROBLEMS; number++) {
        uint64_t answers[ANSWERS];
        generate(&problem, number);
        answer(&problem, NULL, answers);
        printf("%u:", number);
        for (size_t i = 0; i < ANSWERS; i++) printf(" %08lx", (unsigned long)(answers[i] >> 32));
        printf("\n");
    }
    printf("%lu answers were stopped by the step limit\n", stopped_answers);
    printf("%lu problems were solved under rules, and %lu could not be\n", ruled_answers, conflicts);
    printf("%lu verdicts named justified envy\n", justified_envies);
    printf("%lu were solved under constraints too\n", constrained_answers);
    return stopped_answers == 0 || ruled_answers == 0 || constrained_answers == 0 || conflicts == 0 || justified_envies == 0 ||
           (sizeof(size_t) == 4 && !refuses_a_table_past_the_address_space());
}
