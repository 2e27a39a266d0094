#include "model/instances/gradient/parts.h"

#include "model/hamiltonians/dense.h"
#include "model/instances/terms/quantise.h"

#include <float.h>
#include <stdlib.h>

enum {
    FEWEST_DENSE_SPINS = 64,
    LOOKAHEAD = 16
};

static const double least_density = 0.2;

/* Below this share of the variance a degree would only make the Parisi problem harder. */
static const double negligible_share = 1e-9;

sg_status sg_mixture_of_variances(const double *variances, size_t count, double total,
                                  sg_mixture *mixture, sg_error *error) {
    double coefficients[SG_MAX_DEGREE + 1] = {0};
    bool coupled = false;
    for (size_t p = 2; p < count; p++) {
        if (variances[p] >= negligible_share * total) {
            coefficients[p] = variances[p] / total / 2;
            coupled = true;
        }
    }
    if (!coupled) {
        coefficients[2] = negligible_share / 2;
    }
    return sg_mixture_set(mixture, coefficients, SG_MAX_DEGREE + 1, error);
}

sg_status sg_polynomial_scaling(const sg_polynomial *terms, double *scale, sg_mixture *mixture,
                                sg_error *error) {
    const double largest = sg_polynomial_range(terms).largest;
    double total = 0, variances[SG_MAX_DEGREE + 1] = {0};
    if (largest == 0) {
        *scale = 1;
        *mixture = sg_mixture_pure(2);
        return SG_OK;
    }
    for (size_t b = 0; b < terms->block_count; b++) {
        const sg_term_block *block = &terms->blocks[b];
        double squares = 0;
        for (size_t t = 0; t < block->count; t++) {
            const double relative = block->weights[t] / largest;
            squares += relative * relative;
        }
        variances[block->degree < SG_MAX_DEGREE ? block->degree : SG_MAX_DEGREE] += squares;
        total += squares;
    }
    *scale = fmax(largest * sqrt(2 * total / (double)terms->variables), DBL_TRUE_MIN);
    return sg_mixture_of_variances(variances, SG_MAX_DEGREE + 1, total, mixture, error);
}

sg_status sg_dense_try(const sg_term_block *block, size_t n, double scale, sg_hamiltonian **dense,
                       sg_error *error) {
    *dense = NULL;
    if (!block || n < FEWEST_DENSE_SPINS || sg_block_density(block, n) < least_density) {
        return SG_OK;
    }
    const double largest = sg_block_range(block).largest, finest = largest / INT16_MAX;
    const bool visible = isnormal(finest) && sg_scaled_weight(finest, scale) != 0;
    const double unit = visible ? sg_block_unit(block, largest, finest) : 0;
    if (unit == 0) {
        return SG_OK;
    }
    SG_TRY(sg_dense_create(block->degree, n, unit / scale, dense, error));
    for (size_t t = 0; t < block->count; t++) {
        /* Adding and taking away 1.5 * 2^52 rounds halves to even, without a call. */
        const double multiple = (block->weights[t] / unit + 0x1.8p52) - 0x1.8p52;
        sg_dense_set(*dense, block->indices + t * block->degree, (int16_t)multiple);
    }
    return SG_OK;
}

/* Shortest first, and otherwise in their own order, which keeps a lattice's neighbours close. */
static sg_status order_rows(const size_t *sizes, size_t length, uint32_t *rows, sg_error *error) {
    size_t longest = 0;
    for (size_t i = 0; i < length; i++) {
        longest = sizes[i] > longest ? sizes[i] : longest;
    }
    uint32_t *places = sg_allocate(longest + 2, sizeof *places);
    if (!places) {
        return sg_out_of_memory(error);
    }
    for (size_t i = 0; i < length; i++) {
        places[sizes[i] + 1]++;
    }
    for (size_t size = 1; size <= longest; size++) {
        places[size] += places[size - 1];
    }
    for (size_t i = 0; i < length; i++) {
        rows[places[sizes[i]]++] = (uint32_t)i;
    }
    free(places);
    return SG_OK;
}

/* Turns each row's size into its first slot, counted over the rows of all steps. */
static void place_rows(sg_sliced_matrix *matrix, size_t *slots) {
    for (size_t slice = 0; slice < matrix->slice_count; slice++) {
        const uint32_t *rows = matrix->rows + slice * SG_SLICE_ROWS;
        matrix->starts[slice + 1] = matrix->starts[slice] + slots[rows[SG_SLICE_ROWS - 1]];
        for (size_t r = 0; r < SG_SLICE_ROWS; r++) {
            slots[rows[r]] = matrix->starts[slice] * SG_SLICE_ROWS + r;
        }
    }
}

static inline void put(sg_slice_step *steps, size_t *slot, uint32_t column, float weight) {
    sg_slice_step *step = &steps[*slot / SG_SLICE_ROWS];
    step->columns[*slot % SG_SLICE_ROWS] = column;
    step->weights[*slot % SG_SLICE_ROWS] = weight;
    *slot += SG_SLICE_ROWS;
}

static sg_status fill(const sg_term_block *pairs, size_t length, double scale, size_t *slots,
                      sg_pool *pool, sg_sliced_matrix *matrix, sg_error *error) {
    *matrix = (sg_sliced_matrix){.slice_count = length / SG_SLICE_ROWS};
    matrix->rows = sg_pool_take(pool, length, sizeof *matrix->rows);
    matrix->starts = sg_pool_take(pool, matrix->slice_count + 1, sizeof *matrix->starts);
    SG_TRY(sg_pool_status(pool, error));
    for (size_t k = 0; k < 2 * pairs->count; k++) {
        slots[pairs->indices[k]]++;
    }
    SG_TRY(order_rows(slots, length, matrix->rows, error));
    place_rows(matrix, slots);
    matrix->steps = sg_pool_take(pool, matrix->starts[matrix->slice_count], sizeof *matrix->steps);
    SG_TRY(sg_pool_status(pool, error));
    for (size_t t = 0; t < pairs->count; t++) {
        if (t + 2 * LOOKAHEAD < pairs->count) { /* the second spins come in no order */
            const uint32_t *soon = pairs->indices + 2 * (t + LOOKAHEAD) + 1;
            __builtin_prefetch(&slots[soon[2 * LOOKAHEAD]]);
            __builtin_prefetch(&matrix->steps[slots[*soon] / SG_SLICE_ROWS], 1);
            __builtin_prefetch(&matrix->steps[slots[soon[-1]] / SG_SLICE_ROWS], 1);
        }
        const uint32_t i = pairs->indices[2 * t], j = pairs->indices[2 * t + 1];
        const float weight = sg_scaled_weight(pairs->weights[t], scale);
        put(matrix->steps, &slots[i], j, weight);
        put(matrix->steps, &slots[j], i, weight);
    }
    return SG_OK;
}

sg_status sg_slices_build(const sg_term_block *pairs, size_t length, double scale, sg_pool *pool,
                          sg_sliced_matrix *matrix, sg_error *error) {
    size_t *slots = sg_allocate(length, sizeof *slots);
    const sg_status status =
        slots ? fill(pairs, length, scale, slots, pool, matrix, error) : sg_out_of_memory(error);
    free(slots);
    return status;
}
