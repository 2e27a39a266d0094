/* Frustrated loops: each has one bond that all spins up leaves unsatisfied, as every state must. */
#include "model/generation/draft.h"

#include <math.h>

enum {
    ALPHA,
    SHORTEST,
    RANGE,
    MOST_FAILURES = 10000
};

/* Edge e has the halves 2 e and 2 e + 1, each of which leaves one of its ends. */
typedef struct graph {
    size_t halves;
    size_t *end;           /* that a half leaves */
    size_t *first, *ahead; /* the halves that leave site i are ahead[first[i]] and on */
    size_t *path, *place;  /* of a walk: its halves, and for each site 1 + where it was left */
    double *weights;
} graph;

/* The pairs of the given graph, or else a periodic square lattice. */
static sg_status lay_out(sg_draft *draft, graph *g) {
    const size_t n = draft->n, most = draft->graph ? draft->graph->entries : 4 * n;
    size_t side = 0;
    SG_TRY(draft->graph ? SG_OK : sg_draft_side(draft, 2, 3, 1, &side));
    SG_TRY(sg_draft_reserve(draft, (double)most / 2, 2,
                            (double)((3 * most + 3 * n + 2) * sizeof(double))));
    g->weights = draft->scratch;
    g->end = (size_t *)(g->weights + most);
    g->first = g->end + most;
    g->ahead = g->first + n + 2;
    g->path = g->ahead + most;
    g->place = g->path + n;
    for (size_t t = 0, at = 0; draft->graph && t < draft->graph->count;
         at += draft->graph->degrees[t++]) {
        const size_t *pair = draft->graph->indices + at;
        if (draft->graph->degrees[t] == 2 && pair[0] != pair[1]) {
            g->end[g->halves++] = pair[0];
            g->end[g->halves++] = pair[1];
        }
    }
    for (size_t e = 0; side && e < 2 * n; e++) {
        const size_t i = e / 2;
        g->end[g->halves++] = i;
        g->end[g->halves++] = e % 2 ? (i + side) % n : i - i % side + (i + 1) % side;
    }
    for (size_t h = 0; h < g->halves; h++) {
        g->first[g->end[h] + 2]++;
    }
    for (size_t i = 0; i < n; i++) {
        g->first[i + 2] += g->first[i + 1];
        draft->order[i] = (uint32_t)i; /* the graph keeps its numbering */
    }
    for (size_t h = 0; h < g->halves; h++) {
        g->ahead[g->first[g->end[h] + 1]++] = h;
    }
    return SG_OK;
}

/* Walks, never straight back, until it meets itself. Returns where in the path the loop begins,
 * which is its `length` after a dead end. */
static size_t walk(sg_draft *draft, const graph *g, size_t *length) {
    size_t half = sg_draw_below(draft, g->halves), site = 0;
    for (*length = 0;;) {
        g->path[*length] = half;
        g->place[g->end[half]] = ++*length;
        site = g->end[half ^ 1];
        const size_t others = g->first[site + 1] - g->first[site] - 1;
        if (g->place[site] || others == 0) {
            break;
        }
        const size_t *ways = g->ahead + g->first[site], way = ways[sg_draw_below(draft, others)];
        half = way == (half ^ 1) ? ways[others] : way;
    }
    const size_t start = g->place[site] ? g->place[site] - 1 : *length;
    for (size_t k = 0; k < *length; k++) {
        g->place[g->end[g->path[k]]] = 0;
    }
    return start;
}

static bool add_loop(sg_draft *draft, const graph *g) {
    size_t length = 0;
    const size_t start = walk(draft, g, &length);
    bool fits = (double)(length - start) >= draft->values[SHORTEST];
    const size_t frustrated = fits ? start + sg_draw_below(draft, length - start) : 0;
    for (size_t k = start; k < length; k++) {
        fits &=
            fabs(g->weights[g->path[k] / 2] + (k == frustrated ? 1 : -1)) <= draft->values[RANGE];
    }
    for (size_t k = start; fits && k < length; k++) {
        g->weights[g->path[k] / 2] += k == frustrated ? 1 : -1;
    }
    return fits;
}

static sg_status draw(sg_draft *draft) {
    graph g = {0};
    size_t coupled = 0;
    SG_TRY(lay_out(draft, &g));
    for (size_t i = 0; i < draft->n; i++) {
        coupled += g.first[i + 1] > g.first[i];
    }
    const size_t loops = (size_t)round(draft->values[ALPHA] * (double)coupled);
    if (loops == 0) {
        return sg_fail(draft->error, SG_INVALID,
                       "alpha = %g gives no loop on %zu coupled variables", draft->values[ALPHA],
                       coupled);
    }
    for (size_t made = 0, failures = 0; made < loops;) {
        failures = add_loop(draft, &g) ? 0 : failures + 1;
        made += failures == 0;
        if (failures == MOST_FAILURES) {
            return sg_fail(draft->error, SG_INVALID,
                           "the graph has room for only %zu of %zu loops; lower --alpha or "
                           "--shortest, or raise --range",
                           made, loops);
        }
    }
    for (size_t h = 0; h < g.halves; h += 2) {
        SG_TRY(g.weights[h / 2] != 0
                   ? sg_draft_add_pair(draft, g.end[h], g.end[h + 1], g.weights[h / 2])
                   : SG_OK);
    }
    return SG_OK;
}

const sg_family sg_family_loops = {
    .info = {"loops", "planted frustrated loops on a square lattice, or on any graph", true},
    .problem = SG_PROBLEM_ISING,
    .parameters = {[ALPHA] = {"alpha", 0.25, 0, 100, false, "the loops for each coupled variable"},
                   [SHORTEST] = {"shortest", 4, 3, 1e6, true, "the least length of a loop"},
                   [RANGE] = {"range", 3, 1, 1e6, true, "the largest size of a weight"}},
    .draw = draw,
    .takes_graph = true,
};
