/* The reference versions, which also define the order of every sum. */
#include "kernels/tiles/tiles.h"

enum {
    FLOAT_PARTIALS = 16,
    DOUBLE_PARTIALS = 16,
    ROWS_AT_ONCE = 8
};

static float entry(const sg_tile *tile, size_t row, size_t i) {
    const size_t at = row * tile->width + i;
    return tile->levels ? (float)((const int16_t *)tile->rows)[at]
                        : ((const float *)tile->rows)[at];
}

static float row_dot(const sg_tile *tile, size_t row, const float *vector) {
    float partial[FLOAT_PARTIALS] = {0};
    for (size_t i = 0; i < tile->width; i += FLOAT_PARTIALS) {
        for (size_t k = 0; k < FLOAT_PARTIALS; k++) {
            partial[k] += entry(tile, row, i + k) * vector[i + k];
        }
    }
    for (size_t half = FLOAT_PARTIALS / 2; half > 0; half /= 2) {
        for (size_t k = 0; k < half; k++) {
            partial[k] += partial[k + half];
        }
    }
    return partial[0];
}

static void dots(const sg_tile *tile, size_t count, const float *const *vectors, double *sums,
                 size_t stride) {
    for (size_t row = 0; row < tile->count; row++) {
        for (size_t v = 0; v < count; v++) {
            sums[v * stride + row] += row_dot(tile, row, vectors[v]);
        }
    }
}

/* Adds the weighted sum of `rows` rows, which begin at `first` and are `gap` apart. */
static void add_rows(const sg_tile *tile, size_t first, size_t rows, size_t gap,
                     const float *weights, float *result) {
    for (size_t i = 0; i < tile->width; i++) {
        float sum = weights[first] * entry(tile, first, i);
        for (size_t r = 1; r < rows; r++) {
            sum += weights[first + r * gap] * entry(tile, first + r * gap, i);
        }
        result[i] += sum;
    }
}

static void combine(const sg_tile *tile, size_t count, const float *weights, size_t stride,
                    float *results) {
    const size_t gap = tile->count / ROWS_AT_ONCE;
    for (size_t v = 0; v < count; v++) {
        for (size_t row = 0; row < gap; row++) {
            add_rows(tile, row, ROWS_AT_ONCE, gap, weights + v * stride, results + v * tile->width);
        }
        for (size_t row = gap * ROWS_AT_ONCE; row < tile->count; row++) {
            add_rows(tile, row, 1, 0, weights + v * stride, results + v * tile->width);
        }
    }
}

static double dot(size_t n, const double *x, const double *y) {
    double partial[DOUBLE_PARTIALS] = {0};
    const size_t whole = n - n % DOUBLE_PARTIALS;
    for (size_t i = 0; i < whole; i += DOUBLE_PARTIALS) {
        for (size_t k = 0; k < DOUBLE_PARTIALS; k++) {
            partial[k] += x[i + k] * y[i + k];
        }
    }
    for (size_t half = DOUBLE_PARTIALS / 2; half > 0; half /= 2) {
        for (size_t k = 0; k < half; k++) {
            partial[k] += partial[k + half];
        }
    }
    double rest = 0;
    for (size_t i = whole; i < n; i++) {
        rest += x[i] * y[i];
    }
    return partial[0] + rest;
}

static void add(size_t n, double factor, const double *x, double *y) {
    for (size_t i = 0; i < n; i++) {
        y[i] += factor * x[i];
    }
}

const sg_tile_kernels sg_tiles_reference = {dots, combine, dot, add};

const sg_tile_kernels *sg_tile_kernels_for(sg_isa isa) {
#ifdef SG_HAVE_NEON_KERNELS
    return isa == SG_ISA_NEON ? &sg_tiles_neon : &sg_tiles_reference;
#else
    return SG_FOR_ISA(isa, &sg_tiles_reference, &sg_tiles_avx2, &sg_tiles_avx512);
#endif
}
