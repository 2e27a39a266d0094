#include "kernels/stencil/stencil.h"

#include <math.h>

static void exponentiate(size_t count, const double *in, double rate, double offset, double *out) {
    for (size_t j = 0; j < count; j++) {
        out[j] = expm1(rate * (in[j] - offset));
    }
}

static void average(size_t count, const double *in, const sg_stencil *stencil, double *out) {
    for (size_t j = 0; j < count; j++) {
        out[j] = stencil->weights[0] * in[j];
    }
    for (size_t k = 1; k <= stencil->taps; k++) {
        const double *left = in - k * stencil->stride, *right = in + k * stencil->stride;
        for (size_t j = 0; j < count; j++) {
            out[j] += stencil->weights[k] * (left[j] + right[j]);
        }
    }
}

static void logarithm(size_t count, const double *in, double rate, double offset, double *out) {
    for (size_t j = 0; j < count; j++) {
        out[j] = offset + log1p(in[j]) / rate;
    }
}

static void divide(size_t count, const double *in, const double *excess, double *out) {
    for (size_t j = 0; j < count; j++) {
        out[j] = in[j] / (1 + excess[j]);
    }
}

static double tilt(size_t count, const double *excess, const double *values, double *mass) {
    double sum = 0;
    for (size_t j = 0; j < count; j++) {
        mass[j] *= 1 + excess[j];
        sum += mass[j] * values[j];
    }
    return sum;
}

const sg_stencil_kernels sg_stencil_reference = {exponentiate, average, logarithm, divide, tilt};
