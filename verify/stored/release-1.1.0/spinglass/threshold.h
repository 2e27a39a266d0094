/* The Parisi problem of an Ising model: the algorithmic threshold, the ground state and the free
 * energy. All values are per spin, and H is maximised.
 *
 *     P(gamma) = Phi(0, field) - (1/2) integral of t xi''(t) gamma(t) over [0, 1]
 *
 * where Phi solves the Parisi PDE from Phi(1, x) = log(2 cosh(beta x)) / beta, which is |x| at zero
 * temperature. Bounds and errors are numerical: they are not proofs in interval arithmetic. */
#ifndef SPINGLASS_THRESHOLD_H
#define SPINGLASS_THRESHOLD_H

#include "spinglass/mixture.h"

/* The most steps that a gamma may have. */
#define SG_MAX_GAMMA_STEPS 2048

/* A step function gamma, which is heights[i] on [breaks[i], breaks[i + 1]). The steps + 1 breaks
 * rise from 0 to 1. */
typedef struct sg_step_function {
    size_t steps;
    const double *breaks;
    const double *heights;
} sg_step_function;

/* A number and its absolute error. Both are NaN for a quantity that was not asked for or does not
 * apply. */
typedef struct sg_estimate {
    double value, error;
} sg_estimate;

/* An interval of overlaps that the Parisi measure leaves out. */
typedef struct sg_gap {
    sg_estimate start, end;
} sg_gap;

/* The answer to a question that is decided numerically. */
typedef enum sg_verdict {
    SG_VERDICT_UNDECIDED = 0, /* the accuracy reached cannot tell */
    SG_VERDICT_NO = 1,
    SG_VERDICT_YES = 2
} sg_verdict;

/* Where the steps of gamma lie. */
typedef enum sg_threshold_grid {
    SG_GRID_ADAPTIVE = 0, /* refined until the tolerance is met */
    SG_GRID_UNIFORM = 1,  /* `steps` equal steps */
    SG_GRID_GRADED = 2    /* `steps` steps that shrink towards the ends where gamma diverges */
} sg_threshold_grid;

/* The options of sg_threshold. */
typedef struct sg_threshold_options {
    size_t struct_size;
    /* The largest absolute error of e_alg, e_opt and the free energy; default 1e-8. Where xi(1) <
     * 1/2 it is tightened in proportion to sqrt(xi(1)), so that a small model loses no digits. */
    double tolerance;
    double beta;  /* the inverse temperature; default INFINITY */
    double field; /* h, which adds h times the sum of the spins to H; default 0 */
    /* Which thresholds to compute at zero temperature; default both. `overlap_gap` needs e_opt. */
    bool want_e_alg, want_e_opt;
    /* On a fixed grid the values are the minima of P over its step functions, found to rounding
     * error whatever the tolerance. Their errors still measure the distance to the true values. */
    sg_threshold_grid grid;
    size_t steps;            /* of a fixed grid */
    sg_progress_fn progress; /* may be NULL */
    void *progress_user;
} sg_threshold_options;

/* Fills the options with their defaults. */
SG_API void sg_threshold_options_init(sg_threshold_options *options, size_t struct_size);

/* The solution of a Parisi problem. */
typedef struct sg_threshold_result {
    /* False if the tolerance was not met. The values and their larger errors still hold. */
    bool converged;

    /* At zero temperature: the algorithmic threshold, which message passing reaches, and the ground
     * state energy. Each value is P of its gamma below, and so lies above the truth. */
    sg_estimate e_alg, e_opt;
    double e_alg_lower, e_alg_upper; /* a bracket on e_alg */
    sg_estimate ratio;               /* e_alg / e_opt */

    /* At finite temperature. The free energy is log Z / (beta N), the energy includes that of the
     * field, and q_ea is the largest overlap. */
    sg_estimate free_energy, energy, entropy, q_ea;

    /* The overlap distribution at finite temperature: rising overlaps, with weights that add up to
     * 1. A continuous part appears as many light atoms. */
    size_t atom_count;
    const double *atom_overlaps, *atom_weights;

    /* Whether some overlaps do not occur, and which. Gaps lie between the least and the largest
     * overlap, which is 1 at zero temperature. */
    sg_verdict overlap_gap;
    size_t gap_count;
    const sg_gap *gaps;

    /* The minimisers: over gamma >= 0 for e_alg, and over non-decreasing gamma for e_opt or the
     * free energy. One that was not computed has no steps. */
    sg_step_function gamma_alg, gamma_opt;

    size_t iterations;  /* steps of the minimiser, on all grids */
    size_t evaluations; /* solutions of the PDE */

    /* From sg_rsb: q_i and gamma_i for i <= rsb_steps, where gamma_0 = 0. There are fewer steps
     * than were asked for if a further one does not lower P. */
    size_t rsb_steps;
    const sg_estimate *rsb_overlaps, *rsb_heights;
} sg_threshold_result;

/* Minimises P over gamma. `options` may be NULL. Missing the tolerance is not a failure: see
 * `converged`. If the progress function stops it, the status is SG_CANCELLED. */
SG_API sg_status sg_threshold(const sg_mixture *mixture, const sg_threshold_options *options,
                              sg_threshold_result **result, sg_error *error);

/* Frees a result. */
SG_API void sg_threshold_result_free(sg_threshold_result *result);

/* P(gamma) for any gamma >= 0, with beta = INFINITY at zero temperature. Unless it is NULL,
 * `gradient` receives the derivative by each height. */
SG_API sg_status sg_parisi_functional(const sg_mixture *mixture, double beta, double field,
                                      const sg_step_function *gamma, double *value,
                                      double *gradient, sg_error *error);

/* The solution of the Parisi PDE for that gamma at `count` points (t[i], x[i]), with t from 0 to 1.
 * `values` receives Phi at every point, then Phi_x, then Phi_xx. x is the whole field on a spin, so
 * the mixture's term in x plays no part. Each distinct t takes one solution of the PDE, or each
 * point where gamma has very short steps. */
SG_API sg_status sg_parisi_phi(const sg_mixture *mixture, double beta,
                               const sg_step_function *gamma, size_t count, const double *t,
                               const double *x, double *values, sg_error *error);

#endif
