/* A field is a coupling to one more spin that is always up, so two rules cover fields and pairs:
 *
 * - If one coupling of a spin is as large as all its others together, the spin follows that
 *   neighbour, which takes over its couplings.
 * - Otherwise, with three couplings of sizes a, b and c, the spin's best is (a + b + c)/2 plus
 *   couplings such as (a + b - c)/2 between its neighbours: the star becomes a triangle.
 *
 * A spin in a term of higher degree goes only if that is its one term, which it can always satisfy.
 */
#include "solvers/presolve/rules.h"

#include "model/instances/terms/canonical.h"
#include "model/instances/terms/sum.h"
#include "solvers/presolve/pair_graph.h"

#include <math.h>

enum {
    FEW_NEIGHBOURS = 3,
    SPARE_EDGES = 4, /* for each spin; with SCANS it keeps the time and memory linear */
    SCANS = 8,       /* of all couplings, at spins with many neighbours */
    MANY_TERMS = 1000000,
    DENSE_DEGREE = 64
};

static const uint32_t always_up = UINT32_MAX;

typedef struct spin_state {
    double field;
    double largest, others; /* the sizes of its given couplings */
    size_t term_sum;        /* of the numbers of its terms above degree 2, so that of a last one */
    uint32_t terms, pairs;  /* how many of those are left, and how many pairs were given */
    bool in_stack, in_queue, removed;
} spin_state;

typedef struct elimination {
    const sg_polynomial *terms;
    size_t n;
    spin_state *spins;
    bool *satisfied; /* each term, numbered through all blocks */
    sg_pair_graph graph;
    sg_sum constant;
    sg_trail *trail;
    /* Spins to look at: first a stack of those with few neighbours, then a ring of the others. */
    uint32_t *stack, *queue;
    size_t stacked, queue_start, queued, scans_left;
} elimination;

static void take_size(spin_state *spin, double size) {
    spin->others += size < spin->largest ? size : spin->largest;
    spin->largest = size < spin->largest ? spin->largest : size;
}

static void survey(elimination *self) {
    size_t number = 0;
    SG_FOR_TERMS (term, self->terms) {
        for (size_t k = 0; k < term.degree; k++) {
            spin_state *spin = &self->spins[term.indices[k]];
            take_size(spin, fabs(term.weight));
            if (term.degree == 2) {
                spin->pairs++;
            } else if (term.degree == 1) {
                spin->field = term.weight;
            } else {
                spin->terms++;
                spin->term_sum += number;
            }
        }
        number++;
    }
}

static bool is_star(const spin_state *spin, size_t neighbours) {
    return neighbours <= (spin->field != 0 ? 2 : FEW_NEIGHBOURS);
}

static bool goes_at_first(const spin_state *spin) {
    if (spin->terms > 0) {
        return spin->terms == 1 && spin->pairs == 0 && spin->field == 0;
    }
    return spin->largest > 0 && (spin->largest >= spin->others || is_star(spin, spin->pairs));
}

static void schedule(elimination *self, uint32_t i) {
    spin_state *spin = &self->spins[i];
    if (self->graph.degrees[i] <= FEW_NEIGHBOURS && !spin->in_stack) {
        spin->in_stack = true;
        self->stack[self->stacked++] = i;
    } else if (self->graph.degrees[i] > FEW_NEIGHBOURS && !spin->in_queue) {
        spin->in_queue = true;
        self->queue[(self->queue_start + self->queued++) % self->n] = i;
    }
}

static void add_coupling(elimination *self, uint32_t i, uint32_t j, double weight) {
    if (i == j || weight == 0) {
        sg_sum_add(&self->constant, weight);
    } else if (i == always_up || j == always_up) {
        self->spins[i == always_up ? j : i].field += weight;
    } else {
        sg_pair_graph_add(&self->graph, i, j, weight);
    }
}

static sg_removal *record(elimination *self, uint32_t i) {
    sg_removal *removal = &self->trail->removals[self->trail->count++];
    *removal = (sg_removal){.variable = i};
    self->spins[i].removed = true;
    return removal;
}

static void merge(elimination *self, uint32_t i, uint32_t leader, double sign) {
    sg_pair_graph *graph = &self->graph;
    sg_removal *removal = record(self, i);
    if (leader == always_up) {
        removal->field = sign;
    } else {
        removal->neighbours[0] = leader;
        removal->couplings[removal->count++] = sign;
    }
    add_coupling(self, leader, always_up, sign * self->spins[i].field);
    for (uint32_t end = 0; (end = sg_pair_graph_follow(graph, &graph->first[i]));) {
        const double weight = graph->weights[end / 2];
        sg_pair_graph_remove(graph, end / 2);
        add_coupling(self, leader, graph->vertices[end ^ 1], sign * weight);
        schedule(self, graph->vertices[end ^ 1]);
    }
    if (leader != always_up) {
        schedule(self, leader);
    }
}

static void replace_star(elimination *self, uint32_t i) {
    sg_pair_graph *graph = &self->graph;
    sg_removal *star = record(self, i);
    star->neighbours[2] = always_up;
    star->field = star->couplings[2] = self->spins[i].field;
    for (uint32_t end = 0; (end = sg_pair_graph_follow(graph, &graph->first[i]));) {
        star->neighbours[star->count] = graph->vertices[end ^ 1];
        star->couplings[star->count++] = graph->weights[end / 2];
        sg_pair_graph_remove(graph, end / 2);
    }
    for (size_t k = 0; k < 3; k++) {
        const size_t next = (k + 1) % 3;
        const double a = star->couplings[k], b = star->couplings[next],
                     c = star->couplings[(k + 2) % 3];
        const double size = (fabs(a) + fabs(b) - fabs(c)) / 2;
        add_coupling(self, star->neighbours[k], star->neighbours[next],
                     (a > 0) == (b > 0) ? size : -size);
        sg_sum_add(&self->constant, fabs(a) / 2);
    }
    for (size_t k = 0; k < star->count; k++) {
        schedule(self, star->neighbours[k]);
    }
}

static void satisfy_last_term(elimination *self, uint32_t i) {
    const size_t number = self->spins[i].term_sum;
    const sg_term_block *block = self->terms->blocks;
    size_t t = number;
    while (t >= block->count) {
        t -= block++->count;
    }
    sg_removal *removal = record(self, i);
    removal->term = block->indices + t * block->degree;
    removal->degree = (uint32_t)block->degree;
    removal->field = block->weights[t];
    self->satisfied[number] = true;
    sg_sum_add(&self->constant, fabs(removal->field));
    for (size_t k = 0; k < block->degree; k++) {
        self->spins[removal->term[k]].terms--;
        self->spins[removal->term[k]].term_sum -= number;
        schedule(self, removal->term[k]);
    }
}

static void examine(elimination *self, uint32_t i) {
    sg_pair_graph *graph = &self->graph;
    const spin_state *spin = &self->spins[i];
    const size_t degree = graph->degrees[i], scan = degree > FEW_NEIGHBOURS ? degree : 0;
    if (!spin->removed && spin->terms == 1 && degree == 0 && spin->field == 0) {
        satisfy_last_term(self, i);
    }
    if (spin->removed || spin->terms > 0 || scan > self->scans_left) {
        return;
    }
    self->scans_left -= scan;
    spin_state sizes = {.largest = fabs(spin->field)};
    uint32_t leader = always_up;
    double strongest = spin->field;
    for (uint32_t end = sg_pair_graph_follow(graph, &graph->first[i]); end;
         end = sg_pair_graph_follow(graph, &graph->next[end])) {
        const double weight = graph->weights[end / 2];
        if (fabs(weight) > sizes.largest) {
            leader = graph->vertices[end ^ 1];
            strongest = weight;
        }
        take_size(&sizes, fabs(weight));
    }
    const bool room = graph->edges + degree + 1 <= graph->capacity;
    const bool follows =
        self->trail->keeps_ties ? sizes.largest > sizes.others : sizes.largest >= sizes.others;
    if (follows && (room || leader == always_up)) {
        merge(self, i, leader, strongest < 0 ? -1 : 1);
    } else if (room && is_star(spin, degree)) {
        replace_star(self, i);
    }
}

static sg_status collect(const elimination *self, sg_polynomial *rest, sg_error *error) {
    const sg_pair_graph *graph = &self->graph;
    *rest = (sg_polynomial){.variables = self->n, .constant = sg_sum_value(self->constant)};
    for (uint32_t i = 0; i < self->n; i++) {
        if (!self->spins[i].removed && self->spins[i].field != 0) {
            SG_TRY(sg_polynomial_append(rest, &i, 1, self->spins[i].field, error));
        }
    }
    for (size_t e = 1; e <= graph->edges; e++) {
        if (graph->weights[e] != 0) {
            SG_TRY(
                sg_polynomial_append(rest, graph->vertices + 2 * e, 2, graph->weights[e], error));
        }
    }
    const bool *satisfied = self->satisfied;
    SG_FOR_TERMS (term, self->terms) {
        if (!*satisfied++ && term.degree > 2) {
            SG_TRY(sg_polynomial_append(rest, term.indices, term.degree, term.weight, error));
        }
    }
    return sg_polynomial_canonicalise(rest, &(size_t){0}, error);
}

static sg_status run(elimination *self, sg_polynomial *rest, sg_pool *scratch, sg_error *error) {
    const size_t n = self->n, terms = sg_polynomial_terms(self->terms),
                 spare = SPARE_EDGES * n + 64;
    survey(self);
    size_t candidates = 0;
    for (size_t i = 0; i < n; i++) {
        candidates += goes_at_first(&self->spins[i]);
    }
    /* The graph of a dense or huge instance costs more than a few spins are worth. */
    const bool costly = terms > DENSE_DEGREE * n || terms > MANY_TERMS;
    const bool worthwhile = costly ? 50 * candidates >= n : candidates > 0;
    const double bytes = 80 * (double)n + 40 * (double)(terms + spare);
    if (!worthwhile || terms + spare > INT32_MAX - 1 ||
        sg_require_memory(bytes, "", NULL) != SG_OK) {
        return SG_OK;
    }
    self->satisfied = sg_pool_take(scratch, terms, sizeof *self->satisfied);
    self->stack = sg_pool_take_raw(scratch, n, sizeof *self->stack);
    self->queue = sg_pool_take_raw(scratch, n, sizeof *self->queue);
    SG_TRY(sg_pool_status(scratch, error));
    SG_TRY(sg_pair_graph_init(&self->graph, sg_polynomial_find(self->terms, 2), n, spare, scratch,
                              error));
    self->scans_left = 2 * terms * SCANS;
    for (uint32_t i = 0; i < n; i++) {
        if (goes_at_first(&self->spins[i])) {
            schedule(self, i);
        }
    }
    while (self->stacked > 0 || self->queued > 0) {
        const bool stacked = self->stacked > 0;
        const uint32_t i =
            stacked ? self->stack[--self->stacked] : self->queue[self->queue_start++];
        self->queue_start = self->queue_start < n ? self->queue_start : 0;
        self->queued -= !stacked;
        *(stacked ? &self->spins[i].in_stack : &self->spins[i].in_queue) = false;
        examine(self, i);
    }
    return self->trail->count > 0 ? collect(self, rest, error) : SG_OK;
}

sg_status sg_eliminate(const sg_polynomial *terms, sg_trail *trail, sg_polynomial *rest,
                       sg_pool *scratch, sg_error *error) {
    elimination self = {terms, terms->variables, .constant = {terms->constant, 0}, .trail = trail};
    self.spins = sg_pool_take(scratch, self.n, sizeof *self.spins);
    return self.spins ? run(&self, rest, scratch, error) : sg_out_of_memory(error);
}
