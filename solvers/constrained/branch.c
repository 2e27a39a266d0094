/* Depth first, halving one range at each level. The rows narrow the ranges, and interval arithmetic
 * bounds the objective. There is no relaxation, so it suits only small or tight problems. */
#include "solvers/constrained/branch.h"

#include "model/constraints/bounds.h"

#include <string.h>

enum {
    MOST_PASSES = 4
};

typedef struct tree {
    sg_search *search;
    const sg_integer_program *program;
    sg_schedule schedule;
    double *slopes; /* of the objective along each variable, in the middle of the ranges */
    int64_t *values;
    int8_t *spins;
    double node_work, last_work;
    bool stopped;
    sg_take_digits *take; /* NULL if only the best is wanted */
    void *user;
    double bar; /* what a solution must beat */
} tree;

static sg_range times(sg_range a, sg_range b) {
    const double p = a.lower * b.lower, q = a.lower * b.upper, r = a.upper * b.lower,
                 s = a.upper * b.upper;
    return (sg_range){fmin(fmin(p, q), fmin(r, s)), fmax(fmax(p, q), fmax(r, s))};
}

static double bound(tree *self, const sg_range *ranges) {
    double most = self->program->objective.constant;
    memset(self->slopes, 0, self->program->variables * sizeof *self->slopes);
    SG_FOR_TERMS (term, &self->program->objective) {
        sg_range product = {term.weight, term.weight};
        double middle = term.weight;
        for (size_t k = 0; k < term.degree; k++) {
            const sg_range range = ranges[term.indices[k]];
            product = times(product, range);
            middle *= (range.lower + range.upper) / 2;
        }
        for (size_t k = 0; k < term.degree; k++) {
            const sg_range range = ranges[term.indices[k]];
            const double at = (range.lower + range.upper) / 2;
            self->slopes[term.indices[k]] += at != 0 ? middle / at : 0;
        }
        most += product.upper;
    }
    return most;
}

/* The value nearest to 0 of each range. */
static void offer(tree *self, const sg_range *ranges) {
    for (size_t i = 0; i < self->program->variables; i++) {
        self->values[i] = (int64_t)fmin(fmax(0, ranges[i].lower), ranges[i].upper);
    }
    sg_program_encode(self->program, self->values, self->spins);
    if (!self->take) {
        sg_search_offer(self->search, self->spins);
    }
    self->bar = self->take ? self->take(self->user, self->spins) : self->search->best.score;
}

/* The ranges of the next level follow these. */
static void explore(tree *self, sg_range *ranges) { // NOLINT(misc-no-recursion)
    const size_t n = self->program->variables;
    for (size_t pass = 0, changes = 1; pass < MOST_PASSES && changes > 0; pass++) {
        changes = 0;
        self->search->work += self->node_work;
        if (!sg_narrow_ranges(self->program, ranges, &changes)) {
            return;
        }
    }
    if (bound(self, ranges) <= self->bar) {
        return;
    }
    size_t chosen = n;
    double steepest = -1;
    for (size_t i = 0; i < n; i++) {
        const double width = ranges[i].upper - ranges[i].lower;
        if (width > 0 && width * fabs(self->slopes[i]) > steepest) {
            steepest = width * fabs(self->slopes[i]);
            chosen = i;
        }
    }
    if (chosen == n) {
        offer(self, ranges);
        return;
    }
    const sg_range whole = ranges[chosen];
    const double split = whole.lower + floor((whole.upper - whole.lower) / 2);
    const sg_range halves[] = {{whole.lower, split}, {split + 1, whole.upper}};
    const bool rising = self->slopes[chosen] > 0;
    for (size_t k = 0; k < 2 && !self->stopped; k++) {
        self->stopped = self->search->work > self->last_work || !sg_schedule_next(&self->schedule);
        memcpy(ranges + n, ranges, n * sizeof *ranges);
        ranges[n + chosen] = halves[k != rising];
        explore(self, ranges + n);
    }
}

bool sg_branch_for(sg_search *search, double most_work, sg_take_digits *take, void *user) {
    const sg_instance *instance = search->run->instance;
    const sg_integer_program *program = instance->program;
    const size_t n = program->variables;
    const sg_pool mark = search->pool;
    tree self = {search,
                 program,
                 sg_schedule_begin(search, INFINITY, 1),
                 sg_search_allocate(search, n, sizeof *self.slopes),
                 sg_search_allocate(search, n, sizeof *self.values),
                 sg_search_allocate(search, program->digits, 1),
                 (double)(10 + 2 * n + 10 * sg_polynomial_entries(&program->objective)),
                 .last_work = search->work + most_work,
                 .take = take,
                 .user = user};
    sg_range *ranges = sg_search_allocate(search, (program->digits + 2) * n, sizeof *ranges);
    if (search->status != SG_OK) {
        return false;
    }
    for (size_t k = 0; k < program->row_count; k++) {
        self.node_work += (double)(10 + 10 * program->rows[k].count);
    }
    for (size_t i = 0; i < n; i++) {
        ranges[i] =
            (sg_range){(double)program->integers[i].lower, (double)program->integers[i].upper};
    }
    offer(&self, ranges);
    explore(&self, ranges);
    sg_pool_rewind(&search->pool, mark);
    /* Larger sums lose their units. */
    return !self.stopped && (instance->hard_weight < 0x1p52 ||
                             (!take && self.bar < sg_least_feasible_score(instance)));
}
