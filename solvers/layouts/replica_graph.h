/* A sparse graph arranged for sweeps of many replicas. Its weights are as small as they can be, and
 * its spins are in order of the width of their fields and then of their degree, so that the
 * processor can predict the loops. */
#ifndef SG_SOLVERS_LAYOUTS_REPLICA_GRAPH_H
#define SG_SOLVERS_LAYOUTS_REPLICA_GRAPH_H

#include "kernels/replicas/replicas.h"
#include "solvers/layouts/layout.h"

enum {
    SG_REPLICA_WIDTHS = 3
};

typedef struct sg_replica_graph {
    size_t n;
    uint32_t *originals; /* the number of each spin in the layout */
    uint32_t *places;    /* and the reverse */
    size_t *offsets;
    sg_replica_edge *edges;
    uint32_t *totals;
    /* A spin polarises its neighbours, and they hold it in place: Onsager's reaction. This is how
     * far it exceeds that of the median spin. */
    float *reactions;
    double mean_reaction; /* over that of the median spin */
    double surface;       /* the share of the edges of a large ball that lead out of it */
    sg_replica_range ranges[SG_REPLICA_WIDTHS];
    double unit;       /* in those of the layout */
    double sweep_work; /* 0 until it has its edges */
} sg_replica_graph;

/* From a layout of the kind sg_layout_graph, all but the edges and the surface. That is cheap, and
 * enough to tell whether replicas suit the graph. */
sg_status sg_replica_graph_plan(const sg_layout *layout, sg_pool *pool, sg_replica_graph *graph,
                                sg_error *error);

/* Does nothing if it has them already. */
void sg_replica_graph_copy_edges(const sg_layout *layout, sg_replica_graph *graph);

#endif
