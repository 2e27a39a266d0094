/* A state has a set bit for each spin that is -1. For each state of its scope, a table holds the
 * mean, the entropy and the heat capacity of the eliminated terms, one column after another. All
 * three add up over independent parts, so a bucket is the sum of its factors. At an infinite beta
 * the first is the optimum, and the last the most that choices among ties can lose of it. */
#include "solvers/buckets/buckets.h"

#include "model/instances/terms/sum.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    COLUMNS = 3,
    BLOCK = 256,
    STATES_BETWEEN_CHECKS = 1 << 16
};

typedef struct eliminator {
    const sg_bucket_tree *tree;
    sg_bucket_request request;
    size_t columns;
    double **tables;    /* of each step, until its bucket is summed */
    double *sum, *term; /* a bucket's columns, and the table of a term */
    sg_sum totals[COLUMNS];
} eliminator;

/* The bits of `state` that are in the mask, side by side. */
static size_t extract(size_t state, size_t mask) {
    size_t bits = 0;
    for (size_t k = 0; mask; mask &= mask - 1, k++) {
        bits |= (size_t)((state & mask & -mask) != 0) << k;
    }
    return bits;
}

static void add_table(double *restrict sum, size_t states, const double *restrict table,
                      size_t mask) {
    const size_t block = states < BLOCK ? states : BLOCK;
    uint32_t places[BLOCK];
    places[0] = 0;
    for (size_t half = 1, bit = 1; half < block; bit <<= (mask & half) != 0, half *= 2) {
        for (size_t k = 0; k < half; k++) {
            places[half + k] = places[k] + (uint32_t)(mask & half ? bit : 0);
        }
    }
    for (size_t first = 0; first < states; first += block) {
        const double *part = table + extract(first, mask);
        for (size_t k = 0; k < block; k++) {
            sum[first + k] += part[places[k]];
        }
    }
}

static const double *tabulate(const eliminator *self, const sg_factor *term) {
    const size_t holds = extract(term->zeros, term->mask);
    for (size_t state = 0; state >> term->count == 0; state++) {
        self->term[state] = self->tree->shift           ? (state == holds ? term->weight : 0)
                            : __builtin_parityll(state) ? -term->weight
                                                        : term->weight;
    }
    return self->term;
}

/* The sum doubles with each variable, and takes a factor as soon as it has all of that one's. */
static void sum_bucket(eliminator *self, size_t step, size_t column, double *sum, size_t states) {
    const sg_bucket_tree *tree = self->tree;
    sum[0] = 0;
    for (size_t half = 1; half < states; half *= 2) {
        memcpy(sum + half, sum, half * sizeof *sum);
        for (uint32_t f = tree->buckets[step]; f != SG_NO_FACTOR; f = tree->factors[f].next) {
            const sg_factor *factor = &tree->factors[f];
            if (factor->mask >= half && factor->mask < 2 * half &&
                (f >= tree->terms || column == 0)) {
                add_table(sum, 2 * half,
                          f < tree->terms
                              ? tabulate(self, factor)
                              : self->tables[f - tree->terms] + (column << factor->count),
                          factor->mask);
            }
        }
    }
}

/* Sums out bit 0: each state of the scope is a mixture of the two values of the variable. */
static void mix(const eliminator *self, double *table, size_t states, float *chances) {
    const double beta = self->request.beta;
    for (size_t k = 0; k < states; k++) {
        const double *mean = self->sum + 2 * k, *entropy = mean + 2 * states,
                     *capacity = entropy + 2 * states;
        const double gain = mean[1] - mean[0];
        const double heat = isinf(beta) && fabs(gain) <= self->request.tie ? 0 : beta * gain;
        const double odds = heat + entropy[1] - entropy[0];
        const size_t a = odds > 0, b = 1 - a; /* the likelier value, and the other */
        const double size = fmin(fabs(odds), 1e3), ratio = size < 700 ? exp(-size) : 0;
        const double rare = ratio / (1 + ratio);
        table[k] = mean[a] + rare * (mean[b] - mean[a]);
        table[states + k] = entropy[a] + rare * (entropy[b] - entropy[a] + size) + log1p(ratio);
        table[2 * states + k] = capacity[a] + rare * (capacity[b] - capacity[a]) +
                                (rare > 0 ? rare * (1 - rare) * heat * heat : 0);
        if (isinf(beta)) {
            table[k] = fmax(mean[0], mean[1]);
            const double other = heat == 0 ? capacity[b] + (table[k] - mean[b]) : -INFINITY;
            table[2 * states + k] = fmax(capacity[a] + (table[k] - mean[a]), other);
        }
        chances[k] = (float)(a ? 1 - rare : rare);
    }
}

static void choose(const eliminator *self, double *table, size_t states, uint8_t *choices,
                   size_t first) {
    const double *sum = self->sum;
    for (size_t k = 0, bits = 0; k < states; k++) {
        const size_t down = sum[2 * k + 1] > sum[2 * k], place = first + k;
        table[k] = sum[2 * k + down];
        bits |= down << place % 8;
        if (place % 8 == 7 || k + 1 == states) {
            choices[place / 8] |= (uint8_t)bits;
            bits = 0;
        }
    }
}

static sg_status take_steps(eliminator *self, sg_buckets *buckets, sg_error *error) {
    const sg_bucket_tree *tree = self->tree;
    for (size_t step = 0, done = 0, next_check = 0; step < tree->n; step++) {
        if (done >= next_check && self->request.go_on &&
            !self->request.go_on(self->request.user, (double)done / tree->states)) {
            return sg_fail(error, SG_CANCELLED, "stopped during bucket elimination");
        }
        next_check = done >= next_check ? done + STATES_BETWEEN_CHECKS : next_check;
        const size_t states = (size_t)1 << tree->factors[tree->terms + step].count;
        for (size_t c = 0; c < self->columns; c++) {
            sum_bucket(self, step, c, self->sum + 2 * states * c, 2 * states);
        }
        /* A table that is used up often has the right size, and spares getting fresh pages. */
        double *table = NULL;
        for (uint32_t f = tree->buckets[step]; f != SG_NO_FACTOR; f = tree->factors[f].next) {
            if (f >= tree->terms) {
                free(table);
                table = self->tables[f - tree->terms];
                self->tables[f - tree->terms] = NULL;
            }
        }
        if (!(self->tables[step] = realloc(table, self->columns * states * sizeof *table))) {
            free(table);
            return sg_out_of_memory(error);
        }
        table = self->tables[step];
        if (self->request.one_optimum) {
            choose(self, table, states, buckets->choices, done);
        } else {
            mix(self, table, states, buckets->chances + done);
        }
        for (size_t k = 0; buckets->gains && k < states; k++) {
            buckets->gains[done + k] = self->sum[2 * k + 1] - self->sum[2 * k];
        }
        /* Entries are kept relative to the first, so that they lose no digits to a long sum. */
        for (size_t c = 0; c < self->columns; c++, table += states) {
            const double first = table[0];
            sg_sum_add(&self->totals[c], first);
            for (size_t k = 0; k < states; k++) {
                table[k] -= first;
            }
        }
        done += states;
    }
    return SG_OK;
}

static sg_status fill_tables(const sg_bucket_tree *tree, sg_bucket_request request, sg_pool *pool,
                             sg_buckets *buckets, sg_error *error) {
    eliminator self = {tree, request, request.one_optimum ? 1 : COLUMNS,
                       .totals = {{tree->polynomial->constant, 0}}};
    const size_t largest = (size_t)2 << tree->width;
    const size_t term_states = (size_t)1 << sg_polynomial_degree(tree->polynomial);
    const double kept = request.one_optimum ? tree->states / 8 + 1 : 4 * tree->states;
    *buckets = (sg_buckets){.tree = *tree};
    SG_TRY(sg_require_memory(kept + request.with_gains * 8 * tree->states +
                                 8 * (double)term_states +
                                 8 * (double)self.columns * (tree->live_states + (double)largest),
                             "bucket elimination", error));
    const sg_pool without_result = *pool;
    void *memory = sg_pool_take(pool, (size_t)kept, 1);
    buckets->choices = request.one_optimum ? memory : NULL;
    buckets->chances = request.one_optimum ? NULL : memory;
    buckets->gains =
        request.with_gains ? sg_pool_take(pool, (size_t)tree->states, sizeof(double)) : NULL;
    const sg_pool with_result = *pool;
    self.tables = (double **)sg_pool_take(pool, tree->n, sizeof *self.tables);
    self.sum = sg_pool_take_raw(pool, self.columns * largest, sizeof *self.sum);
    self.term = sg_pool_take_raw(pool, term_states, sizeof *self.term);
    const sg_status status =
        pool->failed ? sg_out_of_memory(error) : take_steps(&self, buckets, error);
    buckets->mean = sg_sum_value(self.totals[0]);
    buckets->entropy = fmax(0, sg_sum_value(self.totals[1]));
    buckets->heat_capacity = fmax(0, sg_sum_value(self.totals[2]));
    for (size_t step = 0; self.tables && step < tree->n; step++) {
        free(self.tables[step]);
    }
    sg_pool_rewind(pool, status == SG_OK ? with_result : without_result);
    return status;
}

sg_status sg_buckets_eliminate(const sg_bucket_tree *tree, sg_bucket_request request, sg_pool *pool,
                               sg_buckets *buckets, sg_error *error) {
    const sg_pool mark = *pool;
    SG_TRY(fill_tables(tree, request, pool, buckets, error));
    if (!isinf(request.beta) || buckets->heat_capacity <= request.tie) {
        return SG_OK;
    }
    /* Small gains that each passed for a tie have added up, so each step gets only its share. */
    sg_pool_rewind(pool, mark);
    request.tie /= (double)tree->n;
    return fill_tables(tree, request, pool, buckets, error);
}

/* Where a step's table has the state of the spins. `first` goes from its end to its beginning. */
static size_t place_of(const sg_bucket_tree *tree, size_t step, const int8_t *spins,
                       size_t *first) {
    const sg_factor *table = &tree->factors[tree->terms + step];
    size_t place = *first -= (size_t)1 << table->count;
    for (size_t k = 0; k < table->count; k++) {
        place += (size_t)(spins[tree->members[table->first + k]] < 0) << k;
    }
    return place;
}

void sg_buckets_complete(const sg_buckets *buckets, size_t steps, int8_t *spins, double *losses) {
    const sg_bucket_tree *tree = &buckets->tree;
    for (size_t step = tree->n, first = (size_t)tree->states; step-- > 0;) {
        const double gain = buckets->gains[place_of(tree, step, spins, &first)];
        int8_t *spin = &spins[tree->order[step]];
        *spin = (int8_t)(step >= steps ? *spin : gain > 0 ? -1 : 1);
        if (losses) {
            losses[step] = (gain > 0) == (*spin < 0) ? fabs(gain) : -1;
        }
    }
}

void sg_buckets_draw(const sg_buckets *buckets, sg_random *random, int8_t *spins) {
    const sg_bucket_tree *tree = &buckets->tree;
    for (size_t step = tree->n, first = (size_t)tree->states; step-- > 0;) {
        const size_t place = place_of(tree, step, spins, &first);
        const bool down = buckets->chances ? sg_random_uniform(random) < buckets->chances[place]
                                           : buckets->choices[place / 8] >> place % 8 & 1;
        spins[tree->order[step]] = down ? -1 : 1;
    }
}
