/* The Parisi PDE for a step function, solved level by level, with the law of its process X_t.
 *
 * Level i is at break i and has its own nodes. It stores Phi less a constant, so that the fine
 * structure at early times, where gamma can pass 1e8, keeps its digits. */
#ifndef SG_THEORY_PARISI_PDE_PDE_H
#define SG_THEORY_PARISI_PDE_PDE_H

#include "kernels/heat/heat.h"
#include "theory/parisi/buffer.h"
#include "theory/parisi/model.h"
#include "theory/parisi/pde/grid.h"

/* A Gaussian leaves 2e-16 beyond this many deviations. */
#define SG_GAUSSIAN_TAIL 8.2

typedef struct sg_pde_level {
    /* The step from this level to the next. */
    double r, variance, moment;

    /* The process stays below drift + window * deviation. */
    double drift, deviation;
    double noise; /* the deviation without the field's */
    /* Past `linear_from`, Phi = x + growth. At the nodes, Phi = phi + offset + growth. */
    double linear_from, growth, offset;
    double strip; /* Phi is analytic within about this distance of x = 0 */

    /* The first `solved` nodes come from the next level; Phi is linear on the others. */
    sg_heat_nodes nodes;
    size_t solved;
    sg_heat_step step;

    /* From the forward pass. Mass that reaches the linear part never returns, and is `absorbed`. */
    double *law, *solved_law; /* on all nodes; and on the solved ones, padded with zeros */
    double absorbed;
    double overlap, susceptibility, curvature_squared; /* E Phi_x^2, E Phi_xx, E Phi_xx^2 */
    double gradient;                                   /* of P by r */

    sg_buffer node_memory, weight_memory;
} sg_pde_level;

typedef struct sg_pde {
    const sg_model *model;
    sg_heat_kernels kernels;
    double window;     /* in deviations of the noise */
    double refinement; /* 1; a test divides every spacing by more */
    bool keep_weights; /* as the forward pass needs */
    bool shortcuts;    /* whether a strong drift or field may shorten the windows and the levels */

    /* Whether to try narrow windows, which suit a gamma near the optimum: there Phi_x is about
     * sqrt(t), not 1. If the law reaches their edges, the PDE is solved again on the safe ones. */
    bool optimistic;

    /* If not 0, only the heights before this level have changed since it was solved, and the passes
     * and the Hessian stop there. Its window may no longer suffice, so the results are a guide. */
    size_t head;

    /* Before level `first` the noise is too small to change P. Level `last` has a formula, and no
     * later one is reached. */
    size_t steps, first, last;
    sg_pde_level *levels;
    size_t capacity, node_count;
    size_t narrowed; /* the levels before this one have optimistic windows */
    /* The levels after `first` and before `clustered` have nodes only around those of `first`. */
    size_t clustered;
    sg_grid field_grid; /* of those */
    bool propagated;
    double value; /* P */
    size_t evaluations;
} sg_pde;

static inline size_t sg_pde_free_steps(const sg_pde *pde) {
    return pde->head > 0 ? pde->head : pde->steps;
}

/* The last level that a pass visits. */
static inline size_t sg_pde_top(const sg_pde *pde) {
    return pde->head > 0 && pde->head <= pde->last ? pde->head - 1 : pde->last;
}

void sg_pde_init(sg_pde *pde, const sg_model *model);
void sg_pde_release(sg_pde *pde);

/* The backward pass, which gives the value. SG_TOO_LARGE if gamma needs too many nodes. */
sg_status sg_pde_solve(sg_pde *pde, const sg_step_function *gamma, sg_error *error);

/* The forward pass, which gives the gradient and the means at every level. */
void sg_pde_propagate(sg_pde *pde);

/* The exact second derivatives of P by the heights, as a full steps x steps matrix. Follows the
 * forward pass. */
sg_status sg_pde_hessian(const sg_pde *pde, sg_buffer *scratch, double *hessian, sg_error *error);

/* After the forward pass, at finite temperature: the mean entropy of a spin in its field at the
 * last level. */
double sg_pde_spin_entropy(const sg_pde *pde);

/* The backward pass in parts, for a caller that keeps only two levels: prepare, then solve each
 * level from `last` down to the one after `first`. */
sg_status sg_pde_prepare(sg_pde *pde, const sg_step_function *gamma, sg_error *error);
sg_status sg_pde_solve_level(sg_pde *pde, size_t index, sg_error *error);
void sg_pde_release_level(sg_pde *pde, size_t index);

/* Room for `count` nodes and their bands, with x[0 .. count) left for the caller to fill. */
sg_status sg_pde_reserve_nodes(sg_pde_level *level, size_t count, sg_error *error);

/* Phi of a level at the nodes of `samples`, from the level after it. Sets the samples' offset. */
void sg_pde_sample(const sg_pde *pde, size_t index, sg_pde_level *samples);

/* One step back from |x|, less its growth r variance / 2 at large x. */
void sg_step_from_kink(double r, double variance, const sg_heat_nodes *target);

/* log(2 cosh(beta x)) / beta, less its value at 0. */
void sg_log_cosh(double beta, const sg_heat_nodes *target);

#endif
