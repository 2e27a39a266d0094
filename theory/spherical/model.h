/* A mixture prepared for the spherical problem. Throughout, the arc is xi''^(-1/2): the Gamma that
 * attains e_alg, and that the Gamma of e_opt follows wherever gamma rises. */
#ifndef SG_THEORY_SPHERICAL_MODEL_H
#define SG_THEORY_SPHERICAL_MODEL_H

#include "model/mixtures/mixture.h"
#include "spinglass/threshold.h"
#include "support/numerics/gauss_legendre.h"
#include "theory/spherical/univariate.h"

#include <float.h>

/* A bound on the relative rounding error of an energy. */
#define SG_SPHERICAL_ROUNDING (32 * DBL_EPSILON)

typedef struct sg_convex_part {
    double start, end;
} sg_convex_part;

typedef struct sg_spherical_model {
    double unit;         /* of energy: the power of 2 that brings xi(1) near 1 */
    sg_univariate xi[4]; /* xi / unit^2 and its derivatives */
    /* The mixture's term in x is left out of xi: it acts exactly as a uniform field does. */
    double field_squared, beta;
    sg_gauss_rule rule;

    /* [0, 1], cut at the inflections of the arc. */
    sg_partition inflections;
    double inflection_error; /* the largest */
    /* Where the arc is convex beyond rounding. At zero temperature and field there is an overlap
     * gap if and only if it is convex somewhere. */
    size_t convex_count;
    sg_convex_part convex[SG_MAX_DEGREE + 4];
    sg_verdict overlap_gap;
} sg_spherical_model;

/* beta and the field are in the caller's units, and are refused if out of range. */
sg_status sg_spherical_model_at(sg_spherical_model *model, const sg_mixture *mixture, double beta,
                                double field, sg_error *error);

static inline double sg_sphere_xi(const sg_spherical_model *model, size_t order, double t) {
    return sg_univariate_value(&model->xi[order], t);
}

/* The slope of the whole covariance, xi' + h^2. */
static inline double sg_sphere_slope(const sg_spherical_model *model, double t) {
    return sg_sphere_xi(model, 1, t) + model->field_squared;
}

/* t xi'' - xi', as a sum of positive terms. */
double sg_sphere_excess(const sg_spherical_model *model, double t);

/* Where the excess reaches h^2, or 1. Gamma for e_alg is flat before, and follows the arc after. */
double sg_sphere_onset(const sg_spherical_model *model);

double sg_arc_height(const sg_spherical_model *model, double t);

/* Minus the slope of the arc; infinite where xi'' vanishes. */
double sg_arc_gamma(const sg_spherical_model *model, double t);

/* The integral of sqrt(xi'') over [u, v]: what an arc adds to P. */
double sg_arc_energy(const sg_spherical_model *model, double u, double v);

/* The integrals of xi'' against the hat functions of [u, v]. */
sg_hat_moments sg_sphere_moments(const sg_spherical_model *model, double u, double v);

/* (1 - t) (xi'(t) - xi'(q)) / (t - q). Where it reaches T^2 / (1 - q), t is a second solution
 * beside the replica-symmetric overlap q. */
sg_univariate sg_shattering_polynomial(const sg_spherical_model *model, double q);

/* Its largest value on [q, 1]. */
double sg_shattering_peak(const sg_spherical_model *model, double q);

#endif
