/* A polynomial's terms in the units and layouts that the gradient's kernels read. */
#ifndef SG_MODEL_INSTANCES_GRADIENT_PARTS_H
#define SG_MODEL_INSTANCES_GRADIENT_PARTS_H

#include "kernels/sparse/sparse.h"
#include "model/hamiltonians/hamiltonian.h"
#include "model/instances/terms/polynomial.h"

#include <math.h>

/* The mixture whose degrees from 2 up have these shares of a `total` that becomes 1/2. */
sg_status sg_mixture_of_variances(const double *variances, size_t count, double total,
                                  sg_mixture *mixture, sg_error *error);

/* Finds the scale at which the squared weights add up to N/2, as those of x^p/2 do, and the
 * mixture with the same variance in each degree. Weights times a power of two give the scale times
 * that power, and the same mixture. */
sg_status sg_polynomial_scaling(const sg_polynomial *terms, double *scale, sg_mixture *mixture,
                                sg_error *error);

/* A weight too small to move any sum becomes zero: subnormal floats are slow. */
static inline float sg_scaled_weight(double weight, double scale) {
    const double scaled = weight / scale;
    return fabs(scaled) < 1e-20 ? 0 : (float)scaled;
}

/* The block over `scale` as a dense Hamiltonian; or NULL if the sparse kernels would be faster, or
 * if the weights span more than 16 bits can tell apart. */
sg_status sg_dense_try(const sg_term_block *block, size_t n, double scale, sg_hamiltonian **dense,
                       sg_error *error);

/* The symmetric matrix of the pairs over `scale`, with `length` rows, a multiple of SG_SLICE_ROWS.
 * Its arrays come from the pool. */
sg_status sg_slices_build(const sg_term_block *pairs, size_t length, double scale, sg_pool *pool,
                          sg_sliced_matrix *matrix, sg_error *error);

#endif
