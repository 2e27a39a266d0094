/* The stencil kernels without calls or branches in their loops, so that the compiler vectorises
 * them for the instruction set of the file that includes this one. */
#include "kernels/stencil/stencil.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum {
    BLOCK = 32, /* independent sums, which stay in registers */
    MANTISSA_BITS = 52,
    EXPONENT_BIAS = 1023
};
static const double ln2_high = 0x1.62e42fefa39efp-1, ln2_low = 0x1.abc9e3b39803fp-56;
/* Adding this leaves the nearest whole number in the lowest bits. */
static const double rounder = 0x1.8p52;

static inline uint64_t to_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double from_bits(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* With x = k log 2 + f, this is 2^k expm1(f) + 2^k - 1. */
static inline double vector_expm1(double x) {
    static const double inverse_factorials[] = {
        1. / 2,     1. / 6,      1. / 24,      1. / 120,      1. / 720,       1. / 5040,
        1. / 40320, 1. / 362880, 1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800};
    const double rounded = fma(x, M_LOG2E, rounder), k = rounded - rounder;
    const double f = fma(-k, ln2_low, fma(-k, ln2_high, x));
    const double power = from_bits((to_bits(rounded) + EXPONENT_BIAS) << MANTISSA_BITS);
    double series = inverse_factorials[11];
#pragma GCC unroll 11
    for (int n = 10; n >= 0; n--) {
        series = fma(series, f, inverse_factorials[n]);
    }
    return fma(power, fma(series * f, f, f), power - 1);
}

/* With 1 + x = 2^k (1 + f), this is k log 2 + 2 atanh(f / (2 + f)). */
static inline double vector_log1p(double x) {
    const uint64_t biased = to_bits((1 + x) * M_SQRT2) >> MANTISSA_BITS;
    const double k = from_bits(to_bits(rounder) + biased) - (rounder + EXPONENT_BIAS);
    const double inverse_power = from_bits((2 * EXPONENT_BIAS - biased) << MANTISSA_BITS);
    const double f = fma(x, inverse_power, inverse_power - 1), s = f / (2 + f);
    double series = 2. / 19;
#pragma GCC unroll 9
    for (int n = 17; n >= 1; n -= 2) {
        series = fma(series, s * s, 2. / n);
    }
    return fma(k, ln2_high, series * s);
}

static void exponentiate(size_t count, const double *in, double rate, double offset, double *out) {
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        out[j] = vector_expm1(rate * (in[j] - offset));
    }
}

static inline void average_block(size_t width, const double *in, const sg_stencil *stencil,
                                 double *out) {
    double sums[BLOCK];
    for (size_t j = 0; j < width; j++) {
        sums[j] = stencil->weights[0] * in[j];
    }
    for (size_t k = 1; k <= stencil->taps; k++) {
        const double *left = in - k * stencil->stride, *right = in + k * stencil->stride;
#pragma omp simd
        for (size_t j = 0; j < width; j++) {
            sums[j] = fma(stencil->weights[k], left[j] + right[j], sums[j]);
        }
    }
    memcpy(out, sums, width * sizeof *out);
}

static void average(size_t count, const double *in, const sg_stencil *stencil, double *out) {
    size_t start = 0;
    for (; start + BLOCK <= count; start += BLOCK) {
        average_block(BLOCK, in + start, stencil, out + start);
    }
    average_block(count - start, in + start, stencil, out + start);
}

static void logarithm(size_t count, const double *in, double rate, double offset, double *out) {
    const double inverse_rate = 1 / rate;
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        out[j] = fma(vector_log1p(in[j]), inverse_rate, offset);
    }
}

static void divide(size_t count, const double *in, const double *excess, double *out) {
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        out[j] = in[j] / (1 + excess[j]);
    }
}

static double tilt(size_t count, const double *excess, const double *values, double *mass) {
    double sums[BLOCK] = {0}, total = 0;
    for (size_t start = 0; start < count; start += BLOCK) {
        const size_t width = count - start < BLOCK ? count - start : BLOCK;
#pragma omp simd
        for (size_t lane = 0; lane < width; lane++) {
            const size_t j = start + lane;
            mass[j] = fma(mass[j], excess[j], mass[j]);
            sums[lane] = fma(mass[j], values[j], sums[lane]);
        }
    }
    for (size_t lane = 0; lane < BLOCK; lane++) {
        total += sums[lane];
    }
    return total;
}
