/* P as a function of the overlaps and heights of a k-step gamma, for either kind of spin, and its
 * minima. */
#ifndef SG_THEORY_RSB_PROBLEM_H
#define SG_THEORY_RSB_PROBLEM_H

#include "spinglass/rsb.h"
#include "theory/parisi/pde/pde.h"
#include "theory/spherical/model.h"

#include <math.h>

enum {
    SG_RSB_PARAMETERS = 2 * SG_MAX_RSB_STEPS + 1
};

typedef struct sg_rsb_point {
    size_t steps;
    double x[SG_RSB_PARAMETERS]; /* q_0, gamma_1, q_1, ..., gamma_k, q_k */

    double value;   /* P; infinite if a step is too short to be solved */
    double entropy; /* at finite temperature, if P is stationary */
    double gradient[SG_RSB_PARAMETERS];
    /* The gradient over a positive weight. It places an overlap even where P hardly feels it. */
    double residual[SG_RSB_PARAMETERS];
} sg_rsb_point;

typedef struct sg_rsb_problem {
    double unit; /* the caller's P is this many times ours */
    double beta;
    double variance; /* xi'(1), with which rounding errors grow */
    /* Fills in the rest of a point from its steps and x. */
    sg_status (*evaluate)(struct sg_rsb_problem *problem, sg_rsb_point *point, sg_error *error);

    sg_model ising;
    sg_pde pde; /* of that model; the caller releases it, for either kind of spin */
    sg_spherical_model sphere;
} sg_rsb_problem;

/* Each fills a problem that starts as zeros. */
sg_status sg_rsb_ising(const sg_mixture *mixture, double beta, double field,
                       sg_rsb_problem *problem, sg_error *error);
sg_status sg_rsb_sphere(const sg_mixture *mixture, double beta, double field,
                        sg_rsb_problem *problem, sg_error *error);

/* At zero temperature q_k stays at 1. */
static inline size_t sg_rsb_unknowns(const sg_rsb_problem *problem, const sg_rsb_point *point) {
    return 2 * point->steps + (isfinite(problem->beta) ? 1 : 0);
}

/* The neighbours of parameter j, which are overlaps for an overlap and heights for a height. */
static inline double sg_rsb_below(const sg_rsb_point *point, size_t j) {
    return j >= 2 ? point->x[j - 2] : 0;
}

static inline double sg_rsb_above(const sg_rsb_problem *problem, const sg_rsb_point *point,
                                  size_t j) {
    return j + 2 <= 2 * point->steps ? point->x[j + 2] : j % 2 ? problem->beta : 1;
}

/* gamma just before the overlap x[j], and its jump there. */
static inline double sg_rsb_height_before(const sg_rsb_point *point, size_t j) {
    return j > 0 ? point->x[j - 1] : 0;
}

static inline double sg_rsb_jump(const sg_rsb_problem *problem, const sg_rsb_point *point,
                                 size_t j) {
    const double after = j < 2 * point->steps ? point->x[j + 1] : problem->beta;
    return after - sg_rsb_height_before(point, j);
}

static inline void sg_rsb_set_height_slope(sg_rsb_point *point, size_t j, double gradient) {
    point->gradient[j] = gradient;
    point->residual[j] = gradient / (point->x[j + 1] - point->x[j - 1]);
}

/* weight * residual is minus the derivative of P by gamma(t) at the overlap x[j]. */
static inline void sg_rsb_set_overlap_slope(const sg_rsb_problem *problem, sg_rsb_point *point,
                                            size_t j, double weight, double residual) {
    point->gradient[j] = sg_rsb_jump(problem, point, j) * weight * residual;
    point->residual[j] = residual;
}

/* A local minimum over the gamma with a given number of steps. */
typedef struct sg_rsb_minimum {
    sg_rsb_point point;
    bool converged;
    double errors[SG_RSB_PARAMETERS], entropy_error;
    size_t iterations;
} sg_rsb_minimum;

/* The error of P from rounding. */
static inline double sg_rsb_rounding(const sg_rsb_point *point) {
    return 2e-15 * (2 + point->value);
}

/* Descends from the minimum's point, which has been evaluated, to a local minimum. */
sg_status sg_rsb_descend(sg_rsb_problem *problem, sg_rsb_minimum *minimum, sg_error *error);

/* Adds one step after another, up to the options' number or until a further one gains nothing. */
sg_status sg_rsb_minimise(sg_rsb_problem *problem, const sg_rsb_options *options,
                          sg_rsb_minimum *minimum, sg_error *error);

#endif
