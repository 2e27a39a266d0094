/* The one place that calls BLIS. Matrices are row-major, and each call runs on one thread. */
#ifndef SG_KERNELS_BLIS_H
#define SG_KERNELS_BLIS_H

#include <stdbool.h>
#include <stddef.h>

/* C = op(A) B, or C += op(A) B, where C has `rows` x `columns` entries and B has `depth` rows. */
typedef struct sg_matrix_product {
    size_t rows, columns, depth;
    bool transpose_a, accumulate;
    const float *a, *b;
    float *c;
    size_t a_stride, b_stride, c_stride;
} sg_matrix_product;

void sg_blis_multiply(const sg_matrix_product *product);

#endif
