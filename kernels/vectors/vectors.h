/* Operations on vectors of floats whose length `n` is a multiple of SG_PADDING. Sums are taken in
 * one fixed order, so every instruction set gives the same bits. */
#ifndef SG_KERNELS_VECTORS_VECTORS_H
#define SG_KERNELS_VECTORS_VECTORS_H

#include "kernels/isa.h"

#include <stddef.h>

/* An odd function by its values at 0, spacing, 2 spacing, ...; constant past the last. */
typedef struct sg_odd_table {
    const float *values;
    size_t count; /* at least 2 */
    float spacing;
} sg_odd_table;

typedef struct sg_vector_kernels {
    double (*dot)(size_t n, const float *x, const float *y);
    double (*sum)(size_t n, const float *x);
    /* result = a x + b y, where result may be x or y. */
    void (*combine)(size_t n, float a, const float *x, float b, const float *y, float *result);
    /* total += x */
    void (*accumulate)(size_t n, const float *x, double *total);
    /* The linear interpolant at each x, and its slope. */
    void (*interpolate)(size_t n, const sg_odd_table *table, const float *x, float *values,
                        float *slopes);
} sg_vector_kernels;

extern const sg_vector_kernels sg_vectors_reference, sg_vectors_avx2, sg_vectors_avx512;

static inline const sg_vector_kernels *sg_vector_kernels_for(sg_isa isa) {
    return SG_FOR_ISA(isa, &sg_vectors_reference, &sg_vectors_avx2, &sg_vectors_avx512);
}

#endif
