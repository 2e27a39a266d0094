/* Search by populations on a sparse graph. Replicas anneal together, and are then merged: where
 * solutions differ in separate clusters of spins, each cluster can be taken from whichever has it
 * best. */
#ifndef SG_SOLVERS_AUTO_POPULATION_H
#define SG_SOLVERS_AUTO_POPULATION_H

#include "solvers/moves/replicas.h"

typedef enum sg_graph_shape {
    SG_GRAPH_EVEN,
    SG_GRAPH_HUBS,
    SG_GRAPH_LATTICE
} sg_graph_shape;

typedef struct sg_population {
    sg_search *search;
    const sg_layout *layout; /* with the graph layout */
    const sg_replica_graph *graph;
    const float *variates; /* from sg_replica_variates */
    sg_graph_shape shape;  /* chooses the parameters of a cooling */
    int8_t *best;          /* improved in place */
    double steps;          /* the budget, as for a schedule */
    bool diverse;          /* with less selection, and more merging */
    const int8_t *avoided; /* NULL, or a solution whose valley is known */
} sg_population;

/* The last three are for the cooling of each shape. */
extern const sg_parameter sg_population_parameters[], sg_even_parameters[], sg_hub_parameters[],
    sg_lattice_parameters[];

/* Gives the run a graph for replicas, as yet without its edges, unless that does not fit. */
sg_status sg_population_prepare(sg_run *run, sg_error *error);

/* Of the run's graph for replicas. */
sg_graph_shape sg_population_shape(const sg_run *run);

/* Anneals a population from random points, on a layout that freezes over `range`, and merges it
 * into the best. */
void sg_population_anneal(const sg_population *population, sg_temperatures range);

/* Solves balls of the graph afresh, one after another, with the rest of the best held. */
void sg_population_balls(const sg_population *population);

#endif
