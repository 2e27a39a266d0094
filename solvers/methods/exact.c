/* Branch and bound, in double precision and for any degree. Spins are fixed from the last to the
 * first. With k still free, the objective is the terms that lie within those k, plus what the fixed
 * spins leave of the other terms. The optimum of the former is known, because the problems on the
 * first 1, 2, ..., N spins are solved in turn; the latter is at most the sum of its coefficients'
 * sizes. Of equal optima it gives the first, reading -1 as a binary digit 1. More
 * variables than it takes go to bucket elimination. */
#include "solvers/methods/exact.h"

#include "solvers/buckets/optima.h"
#include "solvers/constrained/branch.h"
#include "support/order.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    STEP_SPINS = 12, /* a step accounts for all values of this many */
    LEAF_SPINS = 4,  /* so few are quicker to enumerate than to branch on */
    LEAF_STATES = 1 << LEAF_SPINS,
    WORK_BETWEEN_CHECKS = 10000
};

/* A set bit names a spin of a term; in an assignment, a spin that is -1. */
typedef struct monomial {
    uint64_t spins; /* first, as monomials are sorted by it */
    double weight;
    size_t rest; /* the number of the product that is left once its last spin is fixed */
} monomial;

/* Such products, or the terms, in rising order. Those within the first k spins end at ends[k]. */
typedef struct monomials {
    monomial *items;
    size_t count, ends[SG_EXACT_MAX_VARIABLES + 1];
} monomials;

typedef struct enumeration {
    sg_search *search;
    sg_schedule schedule;
    monomials terms, products;
    double *coefficients[SG_EXACT_MAX_VARIABLES + 1]; /* of the products, with k spins free */
    double optima[SG_EXACT_MAX_VARIABLES + 1];        /* of the terms within the first k spins */
    size_t size;                                      /* of the problem that is being solved */
    uint64_t best;
    size_t work, product_limit;
    double total; /* of the sizes of the weights */
    bool even;    /* then flipping every spin changes nothing */
    bool stopped;
    sg_take_solution *take; /* set once the optimum is known, which these then go with */
    void *user;
    double optimum, reach, rounding;
} enumeration;

static sg_status add_term(const uint32_t *indices, size_t degree, double weight, void *user,
                          sg_error *error) {
    (void)error;
    enumeration *problem = user;
    uint64_t spins = 0;
    for (size_t k = 0; k < degree; k++) {
        spins ^= (uint64_t)1 << indices[k];
    }
    if (spins) {
        problem->terms.items[problem->terms.count++] = (monomial){spins, weight, 0};
        problem->even &= !__builtin_parityll(spins);
        problem->product_limit += (size_t)__builtin_popcountll(spins) - 1;
        problem->total += fabs(weight);
    }
    return SG_OK;
}

static uint64_t without_last(uint64_t spins) {
    return spins ? spins ^ (uint64_t)1 << (63 - __builtin_clzll(spins)) : 0;
}

/* Sorts the list, adds up its repeats, and looks up each rest in `products`. */
static void arrange(monomials *list, const monomials *products, size_t n) {
    qsort(list->items, list->count, sizeof *list->items, sg_order_words);
    size_t kept = 0;
    for (size_t t = 0; t < list->count; t++) {
        if (kept && list->items[kept - 1].spins == list->items[t].spins) {
            list->items[kept - 1].weight += list->items[t].weight;
        } else {
            list->items[kept++] = list->items[t];
        }
    }
    list->count = kept;
    for (size_t k = 0, t = 0; k <= n; list->ends[k++] = t) {
        for (; t < kept && !(list->items[t].spins >> k); t++) {
            const monomial rest = {.spins = without_last(list->items[t].spins)};
            const monomial *found =
                bsearch(&rest, products->items, products->count, sizeof rest, sg_order_words);
            list->items[t].rest = (size_t)(found - products->items);
        }
    }
}

static bool set_up(enumeration *problem) {
    sg_search *search = problem->search;
    const sg_instance *instance = search->run->instance;
    const size_t n = search->run->n;
    monomials *terms = &problem->terms, *products = &problem->products;
    terms->items =
        sg_search_allocate(search, (size_t)instance->kind->size(instance), sizeof(monomial));
    if (search->status != SG_OK ||
        !sg_search_check(
            search, sg_instance_visit(instance, SG_IN_SPINS, add_term, problem, &search->error))) {
        return false;
    }
    products->items = sg_search_allocate(search, 1 + problem->product_limit, sizeof(monomial));
    if (!products->items) {
        return false;
    }
    products->count = 1; /* the constant */
    for (size_t t = 0; t < terms->count; t++) {
        /* What a term shares with the one before it is listed already. */
        const uint64_t shared = t ? without_last(terms->items[t - 1].spins) : 0;
        for (uint64_t rest = without_last(terms->items[t].spins); rest && rest != shared;
             rest = without_last(rest)) {
            products->items[products->count++].spins = rest;
        }
    }
    arrange(products, products, n);
    arrange(terms, products, n);
    for (size_t k = 0; k <= n; k++) {
        problem->coefficients[k] = sg_search_allocate(search, products->ends[k], sizeof(double));
    }
    return search->status == SG_OK;
}

static void offer(const enumeration *problem) {
    int8_t spins[SG_EXACT_MAX_VARIABLES];
    sg_unpack_spins(problem->best, problem->search->run->n, spins);
    sg_search_offer(problem->search, spins);
}

/* Gives spin k the value +1, or changes that to -1. Bounds the objective over the k before it. */
static inline double fix_spin(enumeration *problem, size_t k, bool down) {
    const monomials *terms = &problem->terms, *products = &problem->products;
    const size_t count = products->ends[k];
    const double *restrict before = problem->coefficients[k + 1];
    double *restrict after = problem->coefficients[k];
    if (down) {
        for (size_t p = 0; p < count; p++) {
            after[p] = 2 * before[p] - after[p];
        }
    } else {
        memcpy(after, before, count * sizeof *after);
        for (size_t t = terms->ends[k]; t < terms->ends[k + 1]; t++) {
            after[terms->items[t].rest] += terms->items[t].weight;
        }
        for (size_t p = count; p < products->ends[k + 1]; p++) {
            after[products->items[p].rest] += before[p];
        }
    }
    double bound = problem->optima[k] + after[0];
    for (size_t p = 1; p < count; p++) {
        bound += fabs(after[p]);
    }
    problem->work += 10 + products->ends[k + 1];
    return bound;
}

static void check_budget(enumeration *problem, uint64_t down) {
    sg_search *search = problem->search;
    search->work += (double)problem->work;
    problem->work = 0;
    search->steps = problem->size == search->run->n ? (double)(down >> STEP_SPINS) : 0;
    problem->stopped = !sg_schedule_next(&problem->schedule);
}

/* Transforms the lowest bit of the index, and makes it the highest. */
static inline void transform_pass(const double *from, double *to) {
    for (size_t i = 0; i < LEAF_STATES / 2; i++) {
        to[i] = from[2 * i] + from[2 * i + 1];
        to[i + LEAF_STATES / 2] = from[2 * i] - from[2 * i + 1];
    }
}

/* Lowers the bar of the branching from the optimum to what is still wanted. */
static void give(enumeration *problem, uint64_t down, double value) {
    const size_t n = problem->size;
    for (size_t mirror = 0; mirror <= problem->even; mirror++, down ^= ((uint64_t)1 << n) - 1) {
        if (problem->optimum - value <= problem->reach) {
            problem->reach = problem->take(problem->user, down, problem->optimum - value);
            problem->optima[n] = problem->optimum - problem->reach - problem->rounding;
            problem->work += 50;
        }
    }
}

/* Tries all values of the k free spins, by a Walsh-Hadamard transform of the coefficients. */
static void solve_leaf(enumeration *problem, size_t k, uint64_t down) {
    double values[LEAF_STATES] = {0}, next[LEAF_STATES];
    for (size_t t = 0; t < problem->terms.ends[k]; t++) {
        values[problem->terms.items[t].spins] = problem->terms.items[t].weight;
    }
    for (size_t p = 0; p < problem->products.ends[k]; p++) {
        values[problem->products.items[p].spins] += problem->coefficients[k][p];
    }
    for (size_t pass = 0; pass < LEAF_SPINS / 2; pass++) {
        transform_pass(values, next);
        transform_pass(next, values);
    }
    problem->work += (size_t)LEAF_SPINS * LEAF_STATES;
    for (size_t state = 0; problem->take && state >> k == 0; state++) {
        give(problem, down | state, values[state]);
    }
    bool improved = false;
    for (size_t state = 0; !problem->take && state < LEAF_STATES; state++) {
        if (values[state] > problem->optima[problem->size]) {
            problem->optima[problem->size] = values[state];
            problem->best = down | state;
            improved = true;
        }
    }
    if (improved && problem->size == problem->search->run->n) {
        offer(problem);
    }
}

/* Raises optima[size] to the optimum, going through the assignments in rising order. */
static void solve_part(enumeration *problem) {
    const size_t size = problem->size;
    const uint64_t end = (uint64_t)1 << (size - problem->even);
    size_t k = size - 1;
    for (uint64_t down = 0; !problem->stopped;) {
        const double bound = fix_spin(problem, k, down >> k & 1);
        if (bound > problem->optima[size]) {
            if (k > LEAF_SPINS) {
                k--;
                continue;
            }
            solve_leaf(problem, k, down);
        }
        down += (uint64_t)1 << k;
        if (down >= end) {
            return;
        }
        k = (size_t)__builtin_ctzll(down);
        if (problem->work > WORK_BETWEEN_CHECKS) {
            check_budget(problem, down);
        }
    }
}

/* Gives the new spin k its better value beside the best solution so far. Returns the gain. */
static double extend(enumeration *problem, size_t k) {
    double field = 0;
    for (size_t t = problem->terms.ends[k]; t < problem->terms.ends[k + 1]; t++) {
        const monomial *term = &problem->terms.items[t];
        field += __builtin_parityll(term->spins & problem->best) ? -term->weight : term->weight;
    }
    problem->best |= (uint64_t)(field < 0) << k;
    return fabs(field);
}

bool sg_enumerate_best(sg_search *search, double reach, sg_take_solution *take, void *user) {
    enumeration problem = {.search = search, .even = true, .user = user, .reach = reach};
    if ((take && !sg_search_begin(search)) || !set_up(&problem)) {
        return false;
    }
    const size_t n = search->run->n;
    const double steps = n > STEP_SPINS ? ldexp(1, (int)(n - STEP_SPINS - problem.even)) : 1;
    search->step_limit = steps + 1;
    problem.schedule = sg_schedule_begin(search, INFINITY, 1);
    (void)sg_schedule_next(&problem.schedule);
    /* Each search starts just below a known solution, so that it finds the first of equals. */
    const double rounding = problem.rounding = 1e-12 * problem.total + DBL_MIN;
    for (size_t k = 0; k < n; k++) {
        problem.size = k + 1;
        problem.optima[k + 1] = problem.optima[k] + extend(&problem, k) - rounding;
        memset(problem.coefficients[k + 1], 0, problem.products.ends[k + 1] * sizeof(double));
        solve_part(&problem);
    }
    offer(&problem);
    if (take && !problem.stopped) {
        problem.take = take;
        problem.optimum = problem.optima[n];
        problem.optima[n] -= reach + rounding;
        solve_part(&problem);
    }
    search->optimal = !problem.stopped && sg_run_sums_keep_units(search->run);
    if (!problem.stopped) {
        search->steps = search->step_limit = steps;
        search->stepping = false;
    }
    return !problem.stopped;
}

static void find_optimum(sg_search *search) {
    if (search->run->instance->program) {
        sg_branch_and_bound(search, INFINITY);
    } else if (search->run->n > SG_EXACT_MAX_VARIABLES) {
        sg_search_by_buckets(search);
    } else {
        sg_enumerate_best(search, 0, NULL, NULL);
    }
}

static sg_status prepare(sg_run *run, sg_error *error) {
    run->options.starts = run->least_starts = 1;
    if (run->instance->program) {
        return run->n <=
                       (run->options.seconds > 0 ? SG_BRANCH_MAX_DIGITS : SG_BRANCH_UNTIMED_DIGITS)
                   ? SG_OK
                   : sg_fail(error, SG_TOO_LARGE,
                             "exact takes at most %d binary digits, or %d with --time, and this "
                             "has %zu",
                             SG_BRANCH_UNTIMED_DIGITS, SG_BRANCH_MAX_DIGITS, run->n);
    }
    const double seconds = run->n > SG_EXACT_MAX_VARIABLES ? 0 : sg_run_expansion_seconds(run);
    if (run->began + seconds > run->cut_off) {
        return sg_fail(error, SG_TOO_LARGE,
                       "exact would take about %.2g s to expand the long products in spins, which "
                       "is past the time limit; auto searches them as they are",
                       seconds);
    }
    if (!sg_run_sums_keep_units(run)) {
        (void)snprintf(run->result->choice, sizeof run->result->choice,
                       "enumeration without a proof, as sums of such large weights are rounded");
    }
    return SG_OK;
}

const sg_method_descriptor sg_method_exact = {
    {"exact", "enumeration or bucket elimination, which prove the optimum", .step = NULL},
    .needs_couplings = true,
    .accepts = sg_plan_exact_buckets,
    .takes_constraints = true,
    .prepare = prepare,
    .search = find_optimum};
