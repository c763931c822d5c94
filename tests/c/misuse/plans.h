/* What the model of misuse.c predicts of the figures that come with a plan. */
#ifndef PLANS_H
#define PLANS_H

#include "model.h"

#include <math.h>

static allocation added_up(const fairchore_share *shares, size_t count) {
    allocation sum = {{{0}}};
    for (size_t i = 0; i < count; i++) {
        sum.copies[shares[i].agent][shares[i].chore] += shares[i].copies;
    }
    return sum;
}

/* The copies that are in both plans, less those that have kept their holder. */
static uint64_t copies_moved(const allocation *before, const allocation *held) {
    uint64_t moved = 0;
    for (size_t chore = 0; chore < MOST; chore++) {
        uint64_t had = 0, have = 0, kept = 0;
        for (size_t agent = 0; agent < MOST; agent++) {
            const uint64_t then = before->copies[agent][chore], now = held->copies[agent][chore];
            had += then;
            have += now;
            kept += then < now ? then : now;
        }
        moved += (had < have ? had : have) - kept;
    }
    return moved;
}

static double largest_load(const model *m, const allocation *held) {
    double largest = 0;
    for (size_t agent = 0; agent < m->agents; agent++) {
        largest = fmax(largest, (double)bundle_cost(m, agent, held->copies[agent]) / (double)m->weight[agent]);
    }
    return largest;
}

/* By the formula in the header, in doubles. */
static double load_bound(const model *m, const allocation *held, const double *rates) {
    double paid = 0, capacity = 0;
    for (size_t agent = 0; agent < m->agents; agent++) {
        paid += (double)bundle_cost(m, agent, held->copies[agent]) / rates[agent];
        capacity += (double)m->weight[agent] / rates[agent];
    }
    double bound = fmax(paid / capacity, largest_load(m, &m->pinned));
    for (size_t chore = 0; chore < m->chores; chore++) {
        double least = INFINITY;
        for (size_t agent = 0; agent < m->agents; agent++) {
            if (m->cost[agent][chore] != BARRED) {
                least = fmin(least, (double)m->cost[agent][chore] / (double)m->weight[agent]);
            }
        }
        bound = pins_on(m, chore) < m->copies[chore] ? fmax(bound, least) : bound;
    }
    return bound;
}

#endif
