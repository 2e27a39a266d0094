/* What a schedule needs to know of a run with infinitely many spins and steps, on a coarse grid of
 * times. docs/methods/iamp.md has the formulas for uneven steps.
 *
 * In a field the time s of Phi lags behind the overlap t = E Phi_x(s, x)^2, which exceeds s until
 * the least overlap. Each step goes to s = t + its length. With the length 0 that is Sellke's
 * iteration to the fixed point of the TAP equations, and past the least overlap it is IAMP. */
#ifndef SG_SOLVERS_IAMP_THEORY_H
#define SG_SOLVERS_IAMP_THEORY_H

#include "model/mixtures/mixture.h"

enum {
    SG_THEORY_CELLS = 128
};

typedef struct sg_iamp_problem {
    const sg_mixture *xi;
    double field, beta;
    bool spherical;
    const double *times; /* NULL, or shares of the run that stand in for equal steps */
} sg_iamp_problem;

typedef struct sg_iamp_theory {
    const sg_mixture *xi;
    double least_overlap, end;
    double near_end; /* the noise after this time is negligible beside the field */
    double times[SG_THEORY_CELLS + 1];
    double overlaps[SG_THEORY_CELLS + 1]; /* E Phi_x^2: the time, from the least overlap on */
    double gains[SG_THEORY_CELLS + 1];    /* the integral of xi'' E Phi_xx up to the time */
} sg_iamp_theory;

/* The mean square of the field on a spin: h^2 and the mixture's term in x. */
static inline double sg_field_square(const sg_iamp_problem *problem) {
    return problem->field * problem->field + problem->xi->coefficients[1];
}

sg_status sg_iamp_theory_init(sg_iamp_theory *theory, const sg_iamp_problem *problem,
                              sg_error *error);

/* These interpolate. */
double sg_theory_overlap(const sg_iamp_theory *theory, double time);
double sg_theory_gain(const sg_iamp_theory *theory, double time);

#endif
