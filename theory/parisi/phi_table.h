/* The solution of the Parisi PDE for the optimal gamma, sampled where IAMP steps. */
#ifndef SG_THEORY_PARISI_PHI_TABLE_H
#define SG_THEORY_PARISI_PHI_TABLE_H

#include "spinglass/mixture.h"

/* One time. Entry j is at x = j * spacing; Phi is even, and linear past the last entry, where
 * phi_x = 1 and phi_xx = 0. Linear interpolation of phi_x is good to about 1e-4. At early times the
 * entries end before that, but 20 standard deviations beyond any x that the process reaches. */
typedef struct sg_phi_level {
    double t;
    double gamma;          /* on the step from this level to the next */
    double gamma_integral; /* of gamma from t to 1 */
    double penalty;        /* half the integral of s xi''(s) gamma(s) from t to 1 */
    double spacing;
    size_t count; /* 0 at t = 1, where Phi = |x|; otherwise at least 2 */
    const float *phi, *phi_x, *phi_xx;
} sg_phi_level;

enum {
    SG_PHI_TABLE_MAX_STEPS = 1000000
};

typedef struct sg_phi_table {
    size_t steps;
    double least_overlap;  /* below which gamma = 0; it is 0 without a field */
    sg_phi_level levels[]; /* steps + 1 of them, from t = 0 or the least overlap to 1 or q_* */
} sg_phi_table;

/* With beta = INFINITY, gamma is the minimiser for e_alg. At finite beta it is the Parisi
 * minimiser, and the table ends at q_*, which is the least overlap in the replica-symmetric phase.
 * x is the whole field on a spin, and so includes `field` and the mixture's Gaussian field. */
typedef struct sg_phi_request {
    const sg_mixture *mixture;
    double beta, field;
    size_t steps;
    /* steps + 1 shares of the table's span, rising from 0 to 1; NULL for equal steps. */
    const double *times;
    /* Whether to leave out the times before the least overlap. Short steps are dear there, since
     * the field is wide beside their noise. */
    bool from_least_overlap;
} sg_phi_request;

sg_status sg_phi_table_build(const sg_phi_request *request, sg_phi_table **table, sg_error *error);

/* On equal steps, with no uniform field. */
sg_status sg_phi_table_create(const sg_mixture *mixture, double beta, size_t steps,
                              sg_phi_table **table, sg_error *error);
void sg_phi_table_free(sg_phi_table *table);

#endif
