/* Path-integral Monte Carlo against the exact sum over all paths of a tiny instance, and against
 * the diagonalisation of one spin. */
#include "solvers/moves/path_integral.h"
#include "verify/harness/check.h"
#include "verify/harness/thermal.h"

#include <stdlib.h>

enum {
    MOST_SLICES = 32,
    BINS = 64,
    SWEEPS_IN_BIN = 400
};

/* For each slice: the score, and the overlap with the next slice. */
typedef struct averages {
    double values[2], errors[2];
} averages;

static averages simulate(const sg_instance *instance, size_t count, double beta, double field) {
    const size_t n = sg_instance_variables(instance);
    const sg_layout_request request = {instance, .isa = sg_isa_selected(), .passes = INFINITY,
                                       .work = INFINITY};
    sg_layout *layout = NULL;
    REQUIRE_OK(sg_layout_make(&request, &layout, &error));
    sg_run run = {
        .instance = instance, .layout = layout, .n = n, .target = INFINITY, .cut_off = INFINITY};
    sg_search search = {.run = &run, .random = sg_random_stream(1, 0, 0)};
    sg_local_search local;
    sg_walker slices[MOST_SLICES];
    CHECK(sg_local_search_create(&search, &local));
    for (size_t k = 0; k < count; k++) {
        CHECK(sg_walker_create(&search, &local.walker));
        sg_local_search_place(&local, NULL);
        slices[k] = local.walker;
    }
    averages found = {0};
    for (size_t bin = 0; bin <= BINS; bin++) {
        double sums[2] = {0};
        for (size_t sweep = 0; sweep < SWEEPS_IN_BIN; sweep++) {
            sg_path_integral_sweep(&local, slices, count, (double)count / beta / layout->unit,
                                   field / layout->unit);
            for (size_t k = 0; k < count; k++) {
                double score = 0;
                REQUIRE_OK(sg_instance_score(instance, slices[k].spins, &score, &error));
                sums[0] += score;
                for (size_t i = 0; i < n; i++) {
                    sums[1] += slices[k].spins[i] * slices[(k + 1) % count].spins[i];
                }
            }
        }
        for (size_t m = 0; bin > 0 && m < 2; m++) {
            const double mean = sums[m] / SWEEPS_IN_BIN / (double)count;
            found.values[m] += mean / BINS;
            found.errors[m] += mean * mean / BINS;
        }
    }
    for (size_t m = 0; m < 2; m++) {
        found.errors[m] = sqrt((found.errors[m] - found.values[m] * found.values[m]) / (BINS - 1));
    }
    sg_pool_release(&search.pool);
    sg_layout_free(layout);
    return found;
}

/* Each link of a path is a matrix element of exp(beta field sigma^x / P). */
static void test_trotter_sum(size_t kind, size_t count) {
    enum {
        N = 4
    };
    const double beta = 1.3, field = 0.9, step = beta / (double)count;
    sg_instance *instance = thermal_instance(kind, N, kind);
    double scores[1 << N], total = 0, sums[2] = {0};
    for (size_t state = 0; state < 1 << N; state++) {
        int8_t spins[N];
        for (size_t i = 0; i < N; i++) {
            spins[i] = state >> i & 1 ? 1 : -1;
        }
        REQUIRE_OK(sg_instance_score(instance, spins, &scores[state], &error));
    }
    for (size_t path = 0; path >> N * count == 0; path++) {
        double score = 0, kinks = 0;
        for (size_t k = 0; k < count; k++) {
            const size_t state = path >> N * k & 15, next = path >> N * ((k + 1) % count) & 15;
            score += scores[state];
            kinks += __builtin_popcountll(state ^ next);
        }
        const double weight = exp(step * score) * pow(tanh(step * field), kinks);
        total += weight;
        sums[0] += weight * score / (double)count;
        sums[1] += weight * (N - 2 * kinks / (double)count);
    }
    const averages found = simulate(instance, count, beta, field);
    for (size_t m = 0; m < 2; m++) {
        CHECK_NEAR(found.values[m], sums[m] / total, 4 * found.errors[m]);
        CHECK(found.errors[m] < 0.05);
    }
    sg_instance_free(instance);
}

/* -h sigma^z - field sigma^x has the levels -r and r, where r^2 = h^2 + field^2. The error of
 * Trotter's formula is below 3e-4 here. */
static void test_one_spin(void) {
    const double h = 0.6, field = 0.8, beta = 1.5;
    sg_instance *instance = NULL;
    sg_polynomial terms = {.variables = 1};
    REQUIRE_OK(sg_polynomial_append(&terms, &(uint32_t){0}, 1, h, &error));
    REQUIRE_OK(sg_instance_adopt(SG_PROBLEM_POLYNOMIAL, SG_MAXIMIZE, &terms, &instance, &error));
    const averages found = simulate(instance, MOST_SLICES, beta, field);
    CHECK_NEAR(found.values[0], h * h * tanh(beta), 4 * found.errors[0] + 3e-4);
    CHECK(found.errors[0] < 0.01);
    sg_instance_free(instance);
}

int main(void) {
    for (size_t kind = 0; kind + 1 < THERMAL_KINDS; kind++) {
        test_trotter_sum(kind, 2 + kind % 3);
    }
    test_one_spin();
    return check_summary();
}
