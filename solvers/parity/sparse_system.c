/* Sparse linear equations over GF(2). Most variables become pivots of a triangular system, which
 * gives each from those before it. Where that is stuck, a variable is made inactive: it stays an
 * unknown. The equations that are left over are a small dense system in those. */
#include "solvers/parity/dense_system.h"
#include "solvers/parity/equations.h"
#include "support/memory.h"

#include <string.h>

enum {
    LEVELS = 16 /* equations with more open variables count as having LEVELS - 1 */
};

typedef struct pivot {
    uint32_t variable, equation;
} pivot;

typedef struct stacked {
    uint32_t equation, below;
} stacked;

typedef struct triangulation {
    const sg_equations *all;
    uint32_t *open;    /* of an equation: its open variables if it can still give a pivot, or 0 */
    uint32_t *degrees; /* of a variable: such equations if it is open, or 0 */
    bool *has_pivot;   /* of an equation */
    bool *is_settled;  /* of a variable: it is a pivot, or inactive */
    /* Leaves fill these from the end, and other pivots from the start. */
    pivot *pivots;
    size_t early, first_leaf;
    uint32_t *inactive;
    size_t inactive_count;
    /* A stack of equations for each number of open variables. Stale entries are skipped. */
    stacked *entries;
    uint32_t tops[LEVELS], used;
} triangulation;

static void push(triangulation *t, uint32_t e) {
    uint32_t *top = &t->tops[t->open[e] < LEVELS ? t->open[e] : LEVELS - 1];
    t->entries[++t->used] = (stacked){e, *top};
    *top = t->used;
}

/* A variable that is in one equation can always satisfy it, last of all. */
static void peel_leaves(triangulation *t) {
    const sg_equations *all = t->all;
    uint32_t *leaves = t->inactive;
    size_t count = 0;
    for (uint32_t i = 0; i < all->n; i++) {
        if (t->degrees[i] == 1) {
            leaves[count++] = i;
        }
    }
    while (count > 0) {
        const uint32_t leaf = leaves[--count], *use = all->uses + all->offsets[leaf];
        if (t->degrees[leaf] == 0) {
            continue;
        }
        while (!t->open[*use]) {
            use++;
        }
        t->pivots[--t->first_leaf] = (pivot){leaf, *use};
        t->has_pivot[*use] = t->is_settled[leaf] = true;
        t->open[*use] = 0;
        for (size_t k = all->starts[*use]; k < all->starts[*use + 1]; k++) {
            if (--t->degrees[all->members[k]] == 1) {
                leaves[count++] = all->members[k];
            }
        }
    }
}

/* Settles the open variable of e that is in most equations. */
static void settle_one(triangulation *t, uint32_t e) {
    const sg_equations *all = t->all;
    uint32_t i = all->members[all->starts[e]];
    for (size_t k = all->starts[e]; k < all->starts[e + 1]; k++) {
        i = t->degrees[all->members[k]] > t->degrees[i] ? all->members[k] : i;
    }
    if (t->open[e] == 1) {
        t->pivots[t->early++] = (pivot){i, e};
        t->has_pivot[e] = true;
    } else {
        t->inactive[t->inactive_count++] = i;
    }
    t->is_settled[i] = true;
    t->degrees[i] = 0;
    for (size_t k = all->offsets[i]; k < all->offsets[i + 1]; k++) {
        if (t->open[all->uses[k]] && --t->open[all->uses[k]]) {
            push(t, all->uses[k]);
        }
    }
}

static void triangulate(triangulation *t, sg_equation_list list) {
    const sg_equations *all = t->all;
    for (size_t r = 0; r < list.leading; r++) {
        const uint32_t e = list.equations[r];
        for (size_t k = all->starts[e]; k < all->starts[e + 1]; k++) {
            t->open[e]++;
            t->degrees[all->members[k]]++;
        }
    }
    peel_leaves(t);
    for (size_t r = 0; r < list.leading; r++) {
        push(t, list.equations[r]);
    }
    for (size_t level = 1; level < LEVELS; level++) {
        if (t->tops[level]) {
            const stacked top = t->entries[t->tops[level]];
            t->tops[level] = top.below;
            if (t->open[top.equation]) {
                settle_one(t, top.equation);
            }
            level = 0;
        }
    }
    /* The leading equations leave these free, and the others may need them. */
    for (uint32_t i = 0; list.count > list.leading && i < all->n; i++) {
        if (!t->is_settled[i] && all->offsets[i + 1] > all->offsets[i]) {
            t->inactive[t->inactive_count++] = i;
        }
    }
    memmove(t->pivots + t->early, t->pivots + t->first_leaf,
            (all->n - t->first_leaf) * sizeof *t->pivots);
    t->early += all->n - t->first_leaf;
}

/* The unknowns are whether to flip each spin, so the right side is whether e is broken. `side` is
 * its column within this strip, if it has it. */
static sg_strip_row sum_of(const sg_equations *all, uint32_t e, const sg_strip_row *flips,
                           const int8_t *spins, size_t side) {
    sg_strip_row sum = {0};
    if (side < SG_STRIP_BITS) {
        sum.words[side / 64] = (uint64_t)sg_equation_is_broken(all, e, spins) << side % 64;
    }
    for (size_t k = all->starts[e]; k < all->starts[e + 1]; k++) {
        sg_strip_add(&sum, &flips[all->members[k]]);
    }
    return sum;
}

static void fill_strip(const triangulation *t, sg_equation_list list, const int8_t *spins,
                       size_t strip, sg_strip_row *flips, sg_strip_row *rows) {
    const size_t first = strip * SG_STRIP_BITS, side = t->inactive_count - first;
    memset(flips, 0, t->all->n * sizeof *flips);
    for (size_t c = 0; c < side && c < SG_STRIP_BITS; c++) {
        flips[t->inactive[first + c]].words[c / 64] = 1ULL << c % 64;
    }
    for (const pivot *p = t->pivots; p < t->pivots + t->early; p++) {
        flips[p->variable] = sum_of(t->all, p->equation, flips, spins, side);
    }
    for (size_t r = 0; r < list.count; r++) {
        if (!t->has_pivot[list.equations[r]]) {
            *rows++ = sum_of(t->all, list.equations[r], flips, spins, side);
        }
    }
}

static bool solve_inactive(sg_search *search, const triangulation *t, sg_equation_list list,
                           double most_work, int8_t *spins) {
    sg_dense_system dense = {.rows = list.count - t->early, .unknowns = t->inactive_count};
    const size_t strips = sg_dense_strips(&dense), n = t->all->n;
    const double work =
        sg_dense_system_work(&dense) + 3 * (double)strips * (double)t->all->offsets[n];
    const double bytes = (double)(sg_run_workers(search->run) * sizeof(sg_strip_row)) *
                         (double)(strips * dense.rows + n);
    const sg_status room =
        bytes < 1e7 ? SG_OK : sg_require_memory(bytes, "Gaussian elimination", &search->error);
    if (work > most_work || (room != SG_OK && isfinite(most_work)) ||
        !sg_search_check(search, room)) {
        return false;
    }
    search->work += work;
    dense.bits = sg_search_allocate(search, strips * dense.rows, sizeof *dense.bits);
    sg_strip_row *flips = sg_search_allocate(search, n, sizeof *flips);
    for (size_t s = 0; s < strips && sg_search_may_go_on(search); s++) {
        fill_strip(t, list, spins, s, flips, dense.bits + s * dense.rows);
    }
    const uint64_t *solution = sg_dense_system_solve(search, &dense);
    for (size_t c = 0; solution && c < dense.unknowns; c++) {
        int8_t *spin = &spins[t->inactive[c]];
        *spin = (int8_t)(solution[c / 64] >> c % 64 & 1 ? -*spin : *spin);
    }
    return solution;
}

bool sg_equations_solve(sg_search *search, const sg_equations *equations, sg_equation_list list,
                        double most_work, int8_t *spins) {
    const sg_pool mark = search->pool;
    const size_t n = equations->n, count = equations->count, entries = equations->offsets[n];
    triangulation t = {.all = equations,
                       .open = sg_search_allocate(search, count, sizeof *t.open),
                       .degrees = sg_search_allocate(search, n, sizeof *t.degrees),
                       .has_pivot = sg_search_allocate(search, count, sizeof *t.has_pivot),
                       .is_settled = sg_search_allocate(search, n, sizeof *t.is_settled),
                       .pivots = sg_search_allocate(search, n, sizeof *t.pivots),
                       .first_leaf = n,
                       .inactive = sg_search_allocate(search, n, sizeof *t.inactive),
                       .entries = sg_search_allocate(search, entries + 1, sizeof *t.entries)};
    bool solved = search->status == SG_OK;
    if (solved) {
        triangulate(&t, list);
        search->work += 10 * (double)entries;
        solved = t.early == list.count || solve_inactive(search, &t, list, most_work, spins);
    }
    for (const pivot *p = t.pivots; solved && p < t.pivots + t.early; p++) {
        if (sg_equation_is_broken(equations, p->equation, spins)) {
            spins[p->variable] = (int8_t)-spins[p->variable];
        }
    }
    sg_pool_rewind(&search->pool, mark);
    return solved;
}
