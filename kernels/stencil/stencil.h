/* A Cole-Hopf step and its adjoint on a uniform grid, for the paper's method. */
#ifndef SG_KERNELS_STENCIL_STENCIL_H
#define SG_KERNELS_STENCIL_STENCIL_H

#include "kernels/isa.h"

#include <stddef.h>

/* The weight of the points k strides to either side is weights[k], for k up to `taps`. */
typedef struct sg_stencil {
    const double *weights;
    size_t taps, stride;
} sg_stencil;

/* No output may overlap an input. */
typedef struct sg_stencil_kernels {
    /* out = expm1(rate (in - offset)), for exponents in [-700, 700]. */
    void (*exponentiate)(size_t count, const double *in, double rate, double offset, double *out);
    /* Reads taps * stride entries of `in` past each end. */
    void (*average)(size_t count, const double *in, const sg_stencil *stencil, double *out);
    /* out = offset + log1p(in) / rate, for in > -1/2. */
    void (*logarithm)(size_t count, const double *in, double rate, double offset, double *out);
    /* out = in / (1 + excess). */
    void (*divide)(size_t count, const double *in, const double *excess, double *out);
    /* Multiplies `mass` by 1 + excess, and returns its product with `values`. */
    double (*tilt)(size_t count, const double *excess, const double *values, double *mass);
} sg_stencil_kernels;

extern const sg_stencil_kernels sg_stencil_reference, sg_stencil_avx2, sg_stencil_avx512;

static inline sg_stencil_kernels sg_stencil_kernels_for(sg_isa isa) {
    return SG_FOR_ISA(isa, sg_stencil_reference, sg_stencil_avx2, sg_stencil_avx512);
}

#endif
