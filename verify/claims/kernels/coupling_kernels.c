/* Every tuned kernel behind the gradients and IAMP against its reference, at sizes that are no
 * multiple of a vector, a panel or a band. */
#include "kernels/couplings/triangle.h"
#include "kernels/normals/normals.h"
#include "kernels/vectors/vectors.h"
#include "model/hamiltonians/tensor.h"
#include "support/memory.h"
#include "verify/harness/claim.h"
#include "verify/harness/inputs/points.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    POINTS = 13
};
static const size_t sizes[] = {1, 7, 9, 23, 131, 277, 1003};
static const char origin[] = "reference kernel";

typedef struct problem {
    sg_tensor tensor;
    size_t stride;
    float *points, *spins, weights[POINTS];
} problem;

/* Fills y with the weighted gradients, laid out like the points, and then their forms. */
typedef void (*product_fn)(const problem *of, const sg_band *band,
                           const sg_triangle_kernels *kernels, float *y, float *forms);

static void one_by_one(const problem *of, const sg_band *band, const sg_triangle_kernels *kernels,
                       float *y, float *forms) {
    for (size_t v = 0; v < POINTS; v++) {
        forms[v] = kernels->multiply(band, of->points + v * of->stride, of->weights[v],
                                     y + v * of->stride);
    }
}

static void by_blis(const problem *of, const sg_band *band, const sg_triangle_kernels *kernels,
                    float *y, float *forms) {
    const size_t entries = SG_BLIS_POINTS * of->stride;
    float *memory = check_allocate(2 * entries + SG_BLIS_SCRATCH, sizeof(float));
    const sg_point_batch batch = {kernels, memory, POINTS, memory + 2 * entries};
    sg_batch_fill(memory, of->points, POINTS, of->stride);
    sg_triangle_multiply_batch(band, &batch, of->weights, memory + entries, forms);
    for (size_t i = 0; i < POINTS * of->stride; i++) {
        y[i] += memory[entries + i % of->stride * SG_BLIS_POINTS + i / of->stride];
    }
    free(memory);
}

static void by_groups(const problem *of, const sg_band *band, const sg_triangle_kernels *kernels,
                      float *y, float *forms) {
    const size_t width = kernels->group_width;
    const size_t entries = width * of->stride;
    float *memory = check_allocate(4 * entries, sizeof(float));
    const sg_point_group group = {memory, (int16_t *)(memory + entries), memory + 2 * entries};
    for (size_t first = 0; first < POINTS; first += width) {
        const size_t count = POINTS - first < width ? POINTS - first : width;
        float weights[SG_MAX_GROUP] = {0};
        float group_forms[SG_MAX_GROUP];
        float *result = memset(memory + 3 * entries, 0, entries * sizeof *result);
        memcpy(weights, of->weights + first, count * sizeof *weights);
        sg_group_fill(&group, width, of->points + first * of->stride, count, of->stride,
                      of->tensor.level_bound);
        kernels->multiply_group(band, &group, weights, result, group_forms);
        memcpy(forms + first, group_forms, count * sizeof *forms);
        for (size_t i = 0; i < count * of->stride; i++) {
            y[first * of->stride + i] +=
                result[sg_group_position(width, i / of->stride, i % of->stride)];
        }
    }
    free(memory);
}

static void by_spins(const problem *of, const sg_band *band, const sg_triangle_kernels *kernels,
                     float *y, float *forms) {
    int16_t *spins = check_allocate(of->stride, sizeof *spins);
    for (size_t v = 0; v < POINTS; v++) {
        for (size_t i = 0; i < of->stride; i++) {
            spins[i] = (int16_t)of->spins[v * of->stride + i];
        }
        const int64_t form = kernels->spin_form(band, spins);
        forms[v] = (float)form;
        y[v] += (float)(form % 1024); /* the low bits, which a float would lose */
    }
    free(spins);
}

static float *whole_product(const problem *of, product_fn product,
                            const sg_triangle_kernels *kernels) {
    float *y = check_allocate(POINTS * (of->stride + 1), sizeof *y);
    const sg_tensor_cursor *end = &of->tensor.parts[of->tensor.part_count];
    for (sg_tensor_cursor at = of->tensor.parts[0]; at.offset < end->offset;) {
        const sg_band band = sg_tensor_band(&of->tensor, &at, end);
        float forms[POINTS];
        product(of, &band, kernels, y, forms);
        for (size_t v = 0; v < POINTS; v++) {
            y[POINTS * of->stride + v] += forms[v];
        }
        sg_tensor_advance(&of->tensor, &at, band.end_row);
    }
    return y;
}

static double largest_relative_error(const float *values, const float *expected, size_t n) {
    double error = 0;
    double size = 0;
    for (size_t i = 0; i < n; i++) {
        const double difference = fabsf(values[i] - expected[i]);
        error = fmax(error, isnan(difference) ? INFINITY : difference);
        size = fmax(size, fabsf(expected[i]));
    }
    return error > 0 ? error / size : 0;
}

static double product_error(product_fn product, const sg_triangle_kernels *kernels,
                            product_fn reference) {
    double worst = 0;
    for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
        problem of = {.stride = sg_padded(sizes[k]),
                      .points = random_points(sizes[k], POINTS, k, false),
                      .spins = random_points(sizes[k], POINTS, k, true)};
        for (size_t v = 0; v < POINTS; v++) {
            of.weights[v] = 1.3F - 0.2F * (float)v;
        }
        sg_pool pool = {0};
        REQUIRE_OK(sg_tensor_init(&of.tensor, 2, sizes[k], 0, 1, &pool, &error));
        REQUIRE_OK(sg_tensor_draw(&of.tensor, 0.5, k, &error));
        float *values = whole_product(&of, product, kernels);
        float *expected = whole_product(&of, reference, &sg_triangle_reference);
        const size_t entries = POINTS * of.stride;
        worst = fmax(worst, largest_relative_error(values, expected, entries));
        worst = fmax(worst, largest_relative_error(values + entries, expected + entries, POINTS));
        free(values);
        free(expected);
        free(of.points);
        free(of.spins);
        sg_pool_release(&pool);
    }
    return worst;
}

static void claim_triangle(const char *name, const sg_triangle_kernels *kernels) {
    claim_near(claim_name("%s kernel: gradient, error", name),
               product_error(one_by_one, kernels, one_by_one), 0, 1e-5, origin);
    claim_near(claim_name("%s kernel: integer batch, error", name),
               product_error(by_groups, kernels, by_groups), 0, 1e-5, origin);
    claim_near(claim_name("%s kernel: BLIS batch, error", name),
               product_error(by_blis, kernels, one_by_one), 0, 1e-5, origin);
    claim_near(claim_name("%s kernel: spin energy, error", name),
               product_error(by_spins, kernels, by_spins), 0, 0, origin);
}

static double differing_normals(sg_isa isa) {
    enum {
        GROUPS = 1001,
        COUNT = GROUPS * SG_NORMAL_GROUP
    };
    const sg_normal_stream stream = {0xFEDCBA9876543210U, 3};
    const uint64_t first = UINT32_MAX - GROUPS / 2;
    int16_t *levels = check_allocate((size_t)2 * COUNT, sizeof *levels);
    sg_normal_kernels_for(isa)->levels(stream, first, GROUPS, levels);
    sg_normals_reference.levels(stream, first, GROUPS, levels + COUNT);
    double differing = 0;
    for (size_t i = 0; i < COUNT; i++) {
        differing += levels[i] != levels[COUNT + i];
    }
    free(levels);
    return differing;
}

/* Runs every vector kernel, so that all their results reach the last array. */
static double *vector_results(const sg_vector_kernels *kernels, size_t n) {
    const size_t stride = sg_padded(n);
    float *x = random_points(n, 4, 1, false);
    float *y = x + stride;
    const sg_odd_table table = {(const float[]){0, 0.5F, 0.8F, 0.9F, 1}, 5, 0.4F};
    double *results = check_allocate(stride + 2, sizeof *results);
    kernels->combine(stride, 0.3F, x, -1.7F, y, y);
    kernels->interpolate(stride, &table, y, y + stride, y + 2 * stride);
    kernels->accumulate(stride, y + stride, results);
    kernels->accumulate(stride, y + 2 * stride, results);
    results[n] = kernels->dot(stride, x, y);
    results[n + 1] = kernels->sum(stride, y);
    free(x);
    return results;
}

static double differing_vector_results(sg_isa isa) {
    enum {
        N = 9001
    };
    double *values = vector_results(sg_vector_kernels_for(isa), N);
    double *expected = vector_results(&sg_vectors_reference, N);
    double differing = 0;
    for (size_t i = 0; i < N + 2; i++) {
        differing += values[i] != expected[i];
    }
    free(values);
    free(expected);
    return differing;
}

int main(void) {
    claim_near("BLIS batch: gradient, error",
               product_error(by_blis, &sg_triangle_reference, one_by_one), 0, 1e-5, origin);
    claim_near("integer batch against full precision, error",
               product_error(by_groups, &sg_triangle_reference, one_by_one), 0, 1e-3, origin);
    for (sg_isa isa = SG_ISA_AVX2; isa <= sg_isa_selected(); isa++) {
        const char *name = sg_isa_name(isa);
        claim_triangle(name, sg_triangle_kernels_for(isa));
        claim_near(claim_name("%s kernel: normal numbers that differ", name),
                   differing_normals(isa), 0, 0, origin);
        claim_near(claim_name("%s kernel: vector results that differ", name),
                   differing_vector_results(isa), 0, 0, origin);
    }
#ifdef SG_HAVE_X86_KERNELS
    if (sg_triangle_kernels_for(sg_isa_selected()) == &sg_triangle_vnni) {
        claim_triangle("avx512 without VNNI", &sg_triangle_avx512);
    }
#endif
    return claim_summary();
}
