/* The score laid out for thermal sweeps. Unlike the layouts of the optimisers it takes any terms,
 * cuts down no weight, and keeps 29 bits of the heaviest spin's total. */
#ifndef SG_SOLVERS_SAMPLING_THERMAL_LAYOUT_H
#define SG_SOLVERS_SAMPLING_THERMAL_LAYOUT_H

#include "kernels/replicas/replicas.h"
#include "solvers/layouts/score_terms.h"
#include "support/pool.h"

/* No flip changes a value by more than about this. */
#define SG_LARGEST_FLIP 0x1p30

typedef struct sg_thermal_layout {
    sg_flip_terms terms;
    /* The score is constant + unit * value, where the value is 0 with every spin up. */
    double constant, unit;
    double rounding; /* about what the errors of the weights add up to in a score */
    double sweep_work;
} sg_thermal_layout;

sg_status sg_thermal_layout_create(const sg_score_terms *list, sg_pool *pool,
                                   sg_thermal_layout *layout, sg_error *error);

#endif
