/* The couplings of degree 2 as a graph in which they can be changed, added and removed. */
#ifndef SG_SOLVERS_PRESOLVE_PAIR_GRAPH_H
#define SG_SOLVERS_PRESOLVE_PAIR_GRAPH_H

#include "model/instances/terms/polynomial.h"
#include "support/pool.h"

/* Edge e, from 1, has the ends 2e and 2e + 1, each in the list of its own vertex. The edges of the
 * given block come first, and a removed edge weighs zero. */
typedef struct sg_pair_graph {
    size_t edges, capacity;
    uint32_t *vertices, *next; /* of each end; a list closes with 0 */
    double *weights;
    uint32_t *first, *degrees; /* of each vertex */
    uint32_t *rows;            /* where a vertex's given edges to higher ones begin */
    uint32_t *added;           /* a hash table of the other edges */
    size_t slots;
} sg_pair_graph;

/* With room for `spare` new edges, and fewer than 2^31 in all. */
sg_status sg_pair_graph_init(sg_pair_graph *graph, const sg_term_block *pairs, size_t n,
                             size_t spare, sg_pool *pool, sg_error *error);

/* The end that `link` leads to, or 0. Removed edges on the way leave the list. */
static inline uint32_t sg_pair_graph_follow(const sg_pair_graph *graph, uint32_t *link) {
    while (*link && graph->weights[*link / 2] == 0) {
        *link = graph->next[*link];
    }
    return *link;
}

/* Adds to the coupling of two different vertices. There must be room for an edge. */
void sg_pair_graph_add(sg_pair_graph *graph, uint32_t i, uint32_t j, double weight);

void sg_pair_graph_remove(sg_pair_graph *graph, size_t edge);

#endif
