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

/* The pins, and every other copy with an agent whose cost / rate is least. */
static allocation cheapest(const model *m, const double *rates) {
    allocation held = m->pinned;
    for (size_t chore = 0; chore < m->chores; chore++) {
        size_t taker = 0;
        double least = INFINITY;
        for (size_t agent = 0; agent < m->agents; agent++) {
            if (m->cost[agent][chore] != BARRED && (double)m->cost[agent][chore] / rates[agent] < least) {
                least = (double)m->cost[agent][chore] / rates[agent];
                taker = agent;
            }
        }
        held.copies[taker][chore] += m->copies[chore] - pins_on(m, chore);
    }
    return held;
}

/* By the formula in the header, in doubles, less the parts that only the makespan has. */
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

/* The other part of the bound of even loads: the average of some agents, over the chores that only they can do. */
static int is_average_of_some(const model *m, const allocation *held, const double *rates, double bound) {
    for (unsigned set = 1; set < 1u << m->agents; set++) {
        double paid = 0, capacity = 0;
        for (size_t agent = 0; agent < m->agents; agent++) {
            capacity += set >> agent & 1 ? (double)m->weight[agent] / rates[agent] : 0;
        }
        for (size_t chore = 0; chore < m->chores; chore++) {
            double pay = 0;
            int is_theirs = 1;
            for (size_t agent = 0; agent < m->agents; agent++) {
                is_theirs &= (set >> agent & 1) || m->cost[agent][chore] == BARRED;
                pay += (double)(held->copies[agent][chore] * m->cost[agent][chore]) / rates[agent];
            }
            paid += is_theirs ? pay : 0;
        }
        if (fabs(paid / capacity - bound) <= 1e-12 * bound) {
            return 1;
        }
    }
    return 0;
}

#endif
