/* Pairs and fields as lists of 64-bit integers. They hold every digit of the weights as given, so
 * an objective stays visible under penalties that are 10^10 times as large. */
#ifndef SG_SOLVERS_LAYOUTS_WIDE_H
#define SG_SOLVERS_LAYOUTS_WIDE_H

#include "model/instances/instance.h"
#include "support/pool.h"

/* No spin's weights add up to more. */
#define SG_WIDE_FIELD ((int64_t)1 << 59)

/* To be maximised. The entries of spin i are those from offsets[i] to offsets[i + 1]. */
typedef struct sg_wide_graph {
    size_t n;
    size_t *offsets;
    uint32_t *neighbours;
    int64_t *weights, *bias;
} sg_wide_graph;

/* For an instance with terms of at most degree 2. */
sg_status sg_wide_graph_create(const sg_instance *instance, sg_pool *pool, sg_wide_graph *graph,
                               sg_error *error);

#endif
