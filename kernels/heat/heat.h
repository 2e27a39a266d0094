/* One Cole-Hopf step of the Parisi PDE for an even, convex function, by the trapezoid rule:
 *
 *     Phi(x) = (1/r) log E exp(r Phi'(x + sigma Z))
 *
 * Source and target have their own nodes, which rise from x >= 0. The terms of the average are the
 * step's weights: the transition matrix of the process X_t, folded onto x >= 0. */
#ifndef SG_KERNELS_HEAT_HEAT_H
#define SG_KERNELS_HEAT_HEAT_H

#include "kernels/isa.h"

#include <stddef.h>

enum {
    SG_HEAT_TILE = 8,    /* targets that share a band of sources */
    SG_HEAT_COLUMNS = 16 /* functions in a block, which stores them node by node */
};

/* Terms smaller than the largest by this much in the exponent are left out. */
#define SG_HEAT_CUTOFF 35.0

/* Below this r sigma, dividing by r would lose digits, and series in r take over. */
#define SG_HEAT_WEAK_TILT 0.02

static inline size_t sg_heat_tiles(size_t count) {
    return (count + SG_HEAT_TILE - 1) / SG_HEAT_TILE;
}

/* The sources of one tile. Those in [first, mirror_end) also count at -x, and each target's largest
 * term is in [first_peak, last_peak]. The weights start at `offset`, source by source. */
typedef struct sg_heat_band {
    size_t first, mirror_end, end;
    size_t first_peak, last_peak;
    size_t offset;
} sg_heat_band;

/* A function on nodes. A source needs the first five arrays; a target needs x and receives the rest
 * but `width`. A target's arrays have room for whole tiles, and x is finite throughout. */
typedef struct sg_heat_nodes {
    size_t count;
    double *x;
    double *width; /* the quadrature weight, halved at x = 0 */
    double *phi, *phi_x, *phi_xx;
    double *phi_r, *phi_rr; /* derivatives by the step's r */
    double *mean;           /* of the source's phi under the weights */
} sg_heat_nodes;

typedef struct sg_heat_step {
    double r, variance;
    sg_heat_nodes source, target;
    sg_heat_band *bands; /* one for each tile */
    double *weights;     /* NULL if they are not wanted */
} sg_heat_step;

enum {
    SG_HEAT_MOMENTS = 6
};

/* Weighted means over one band. The moments are of phi - peak_phi: all of them under a weak tilt,
 * else the first two. The terms add up to mass * exp(r peak_phi - peak_cost). */
typedef struct sg_heat_sums {
    double peak_phi[SG_HEAT_TILE], peak_cost[SG_HEAT_TILE], mass[SG_HEAT_TILE];
    double slope[SG_HEAT_TILE], slope_squared[SG_HEAT_TILE], curvature[SG_HEAT_TILE];
    double moments[SG_HEAT_MOMENTS][SG_HEAT_TILE];
} sg_heat_sums;

/* With W the weights, from targets (rows) to sources. Target vectors and blocks fill whole tiles.
 */
typedef struct sg_heat_kernels {
    void (*sum_tile)(const sg_heat_step *step, size_t tile, bool weak, sg_heat_sums *sums);
    /* sources += W^T targets */
    void (*push)(const sg_heat_step *step, const double *targets, double *sources);
    void (*push_block)(const sg_heat_step *step, const double *targets, double *sources);
    /* targets = W sources */
    void (*average_block)(const sg_heat_step *step, const double *sources, double *targets);
    /* sums[c] = the sum over i of vector[i] block[i][c] */
    void (*dot_block)(size_t count, const double *vector, const double *block, double *sums);
    /* sum[i][c] += factor vector[i] block[i][c] */
    void (*add_block)(size_t count, double factor, const double *vector, const double *block,
                      double *sum);
} sg_heat_kernels;

extern const sg_heat_kernels sg_heat_reference, sg_heat_avx2, sg_heat_avx512;

static inline sg_heat_kernels sg_heat_kernels_for(sg_isa isa) {
    return SG_FOR_ISA(isa, sg_heat_reference, sg_heat_avx2, sg_heat_avx512);
}

/* Fills in the bands, and returns the number of weights. */
size_t sg_heat_plan(const sg_heat_step *step);

/* Computes the targets and the weights of a planned step; a large one on all threads. */
void sg_heat_apply(const sg_heat_kernels *kernels, const sg_heat_step *step);

#endif
