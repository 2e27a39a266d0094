/* The core: H / sqrt(N) on the span, as a polynomial f in the coordinates, with
 * E f(y) f(y') = xi(y . y'). In any orthonormal basis its coefficients are independent, and that of
 * a monomial of degree p has the variance c_p times the number of orders of its factors.
 *
 * Monomials are sorted by their last variable, then by the one before, and so on. Those in the
 * first k variables therefore come first, and a new variable only appends. */
#ifndef SG_MODEL_HAMILTONIANS_LAZY_CORE_H
#define SG_MODEL_HAMILTONIANS_LAZY_CORE_H

#include "kernels/normals/normals.h"
#include "kernels/tiles/tiles.h"
#include "model/mixtures/mixture.h"
#include "support/memory.h"

typedef struct sg_core {
    const sg_tile_kernels *kernels;
    const sg_normal_kernels *normals;
    const sg_mixture *xi;
    sg_normal_stream stream;
    uint64_t drawn;
    float group[SG_NORMAL_GROUP];
    size_t variables, most_variables;
    size_t *sizes; /* the number of monomials, by degree and number of variables */
    /* By degree: the coefficients where xi has it, and the other two below the highest. */
    double *coefficients[SG_MAX_DEGREE + 1];
    double *roots[SG_MAX_DEGREE];     /* of the number of orders */
    double *monomials[SG_MAX_DEGREE]; /* their values at one point */
    double *work[2];
} sg_core;

void sg_core_lay_out(sg_core *core, const sg_mixture *xi, size_t most_variables, sg_arena *arena);

/* Fills the tables, once the arrays are real. */
void sg_core_begin(sg_core *core);

/* The next number of the core's stream. */
double sg_core_normal(sg_core *core);

/* Adds a variable, and draws the coefficients that hold it as if nothing were known of them. */
void sg_core_grow(sg_core *core);

/* f(y), and its gradient unless that is NULL. */
double sg_core_evaluate(sg_core *core, const double *y, double *gradient);

/* The slab is the derivative of f along the newest variable, where that variable is 0. Its
 * covariance is xi'(y . y'). Of these points only the first `length` coordinates are not 0. */
typedef struct sg_core_point {
    const double *y;
    size_t length;
} sg_core_point;

double sg_core_slab(sg_core *core, sg_core_point point);

/* Adds the sum of weights[j] xi'(y . points[j]) to the slab. */
void sg_core_correct_slab(sg_core *core, const sg_core_point *points, const double *weights,
                          size_t count);

#endif
