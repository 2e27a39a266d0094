#include "model/hamiltonians/dense.h"
#include "kernels/isa.h"
#include "model/instances/instance.h"
#include "spinglass/gradient.h"
#include "support/memory.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/points.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct outcome {
    float *gradients;
    double *energies; /* of the points, and then of their signs */
} outcome;

static outcome evaluate(const sg_hamiltonian *hamiltonian, size_t count, bool coarse,
                        size_t threads) {
    const size_t n = hamiltonian->n;
    float *points = random_points(n, count, 5, false);
    float *spins = random_points(n, count, 5, true);
    const outcome made = {check_allocate(count * sg_padded(n), sizeof(float)),
                          check_allocate(2 * count, sizeof(double))};
    const sg_evaluation evaluation = {count,  points, made.gradients, made.energies,
                                      coarse, count,  spins,          made.energies + count};
    sg_evaluator *evaluator = NULL;
    sg_set_threads(threads);
    REQUIRE_OK(sg_evaluator_create(hamiltonian, count, &evaluator, &error));
    REQUIRE_OK(sg_evaluate(evaluator, &evaluation, &error));
    sg_set_threads(1);
    sg_evaluator_free(evaluator);
    free(points);
    free(spins);
    return made;
}

static void release(outcome made) {
    free(made.gradients);
    free(made.energies);
}

static void check_batch(const sg_hamiltonian *hamiltonian, size_t count, bool coarse) {
    const size_t n = hamiltonian->n;
    const size_t stride = sg_padded(n);
    const outcome one = evaluate(hamiltonian, count, coarse, 1);
    const outcome three = evaluate(hamiltonian, count, coarse, 3);
    CHECK(memcmp((void *)one.gradients, (void *)three.gradients, count * stride * sizeof(float)) ==
          0);
    CHECK(memcmp((void *)one.energies, (void *)three.energies, 2 * count * sizeof(double)) == 0);

    float *points = random_points(n, count, 5, false);
    float *spins = random_points(n, count, 5, true);
    double *gradient = check_allocate(n, sizeof *gradient);
    const double tolerance = coarse ? 1e-3 : 2e-5;
    for (size_t v = count - 1; v < count; v -= 11) {
        const double energy = plain_energy(hamiltonian, points + v * stride, gradient);
        CHECK_NEAR(one.energies[v], energy, tolerance * (fabs(energy) + sqrt((double)n)));
        CHECK_NEAR(relative_distance(one.gradients + v * stride, gradient, n), 0, tolerance);
        CHECK_NEAR(one.energies[count + v], plain_energy(hamiltonian, spins + v * stride, gradient),
                   1e-10);
        CHECK(n == stride || one.gradients[v * stride + n] == 0);
    }
    free(gradient);
    free(points);
    free(spins);
    release(one);
    release(three);
}

static void test_every_path(const char *mixture, size_t n) {
    const sg_isa best = sg_isa_selected();
    for (sg_isa isa = SG_ISA_REFERENCE; isa <= best; isa++) {
        CHECK(setenv("SPINGLASS_ISA", sg_isa_name(isa), 1) == 0);
        sg_instance *instance = random_instance(mixture, n, 3);
        check_batch(instance->hamiltonian, 1, false);
        check_batch(instance->hamiltonian, 3, true);
        check_batch(instance->hamiltonian, 35, false);
        check_batch(instance->hamiltonian, 35, true);
        sg_instance_free(instance);
    }
}

typedef struct digest {
    uint32_t below; /* terms with a higher index are left out */
    uint64_t hash;
} digest;

static sg_status digest_row(const sg_dense_row *row, void *user, sg_error *error) {
    (void)error;
    digest *sum = user;
    for (size_t k = 0; row->upper[row->degree - 2] < sum->below && k < row->count; k++) {
        sum->hash = (sum->hash ^ (uint16_t)row->levels[k]) * 0x100000001B3U;
    }
    return SG_OK;
}

static uint64_t digest_of(const char *mixture, size_t n, uint64_t seed, uint32_t below) {
    sg_instance *instance = random_instance(mixture, n, seed);
    digest sum = {below, 0};
    REQUIRE_OK(sg_dense_visit(instance->hamiltonian, digest_row, &sum, &error));
    sg_instance_free(instance);
    return sum.hash;
}

/* A seed names its instance for ever: these digests must not change. */
static void test_seeds_keep_their_instances(void) {
    CHECK(digest_of("sk", 999, 1, 999) == 0xC85AFB60A480A901U);
    CHECK(digest_of("3-spin", 99, 2, 99) == 0xB64BD63E4E9CF962U);
    CHECK(digest_of("x^4 + x^7", 11, INT64_MAX, 11) == 0xB0E80DCAB79F4B9BU);
    CHECK(digest_of("sk", 1300, 1, 999) == digest_of("sk", 999, 1, 999));
    CHECK(digest_of("3*x^3", 150, 2, 99) == digest_of("3-spin", 99, 2, 99));
    CHECK(digest_of("sk", 50, 1, 50) != digest_of("sk", 50, 1 + (1ULL << 32), 50));
}

static sg_status copy_row(const sg_dense_row *row, void *copy, sg_error *error) {
    (void)error;
    for (uint32_t k = 0; k < row->count; k++) {
        const uint32_t indices[] = {k, row->upper[0], row->upper[row->degree - 2]};
        sg_dense_set(copy, indices, row->levels[k]);
    }
    return SG_OK;
}

static void test_setting_terms(const char *model, size_t degree, uint32_t n) {
    sg_instance *instance = random_instance(model, n, 4);
    sg_hamiltonian *copy = NULL;
    REQUIRE_OK(sg_dense_create(degree, n, 1e-5, &copy, &error));
    REQUIRE_OK(sg_dense_visit(instance->hamiltonian, copy_row, copy, &error));
    digest sum = {n, 0};
    REQUIRE_OK(sg_dense_visit(copy, digest_row, &sum, &error));
    CHECK(sum.hash == digest_of(model, n, 4, n));
    sg_hamiltonian_free(copy);
    sg_instance_free(instance);
}

/* The worst case for 32-bit sums: the largest levels, all aligned with the points. */
static void test_no_overflow(void) {
    enum {
        N = 400,
        COUNT = 8
    };
    sg_hamiltonian *ferromagnet = NULL;
    REQUIRE_OK(sg_dense_create(2, N, 1, &ferromagnet, &error));
    for (uint32_t row = 0; row < N; row++) {
        for (uint32_t column = 0; column < row; column++) {
            sg_dense_set(ferromagnet, (const uint32_t[]){column, row}, INT16_MIN);
        }
    }
    const size_t entries = COUNT * sg_padded(N);
    float *points = check_allocate(2 * entries, sizeof *points);
    for (size_t i = 0; i < entries; i++) {
        points[i] = i % sg_padded(N) < N;
    }
    double energy = 0;
    const sg_evaluation evaluation = {COUNT, points, points + entries, NULL,
                                      true,  1,      points,           &energy};
    sg_evaluator *evaluator = NULL;
    REQUIRE_OK(sg_evaluator_create(ferromagnet, COUNT, &evaluator, &error));
    REQUIRE_OK(sg_evaluate(evaluator, &evaluation, &error));
    for (size_t i = 0; i < N; i++) {
        CHECK_NEAR(points[entries + i] / INT16_MIN, N - 1, 1e-3);
    }
    CHECK_NEAR(energy / INT16_MIN, N * (N - 1) / 2.0, 0);
    sg_evaluator_free(evaluator);
    sg_hamiltonian_free(ferromagnet);
    free(points);
}

static bool leave_unsummed(double *values, size_t count, void *calls) {
    (void)values, (void)count;
    ++*(size_t *)calls;
    return true;
}

static void test_shares_add_up(size_t shares) {
    enum {
        N = 170
    };
    sg_instance *instance = random_instance("x^2 + x^3", N, 6);
    const outcome whole = evaluate(instance->hamiltonian, 1, false, 1);
    double gradient[N] = {0};
    double spin_energy = 0;
    size_t calls = 0;
    for (size_t share = 0; share < shares; share++) {
        const sg_split split = {share, shares, leave_unsummed, &calls};
        sg_hamiltonian *part = NULL;
        REQUIRE_OK(sg_dense_generate(&instance->hamiltonian->mixture, 0, false, N, 6, &split, &part,
                                     &error));
        const outcome own = evaluate(part, 1, false, 1);
        for (size_t i = 0; i < N; i++) {
            gradient[i] += own.gradients[i];
        }
        spin_energy += own.energies[1];
        release(own);
        sg_hamiltonian_free(part);
    }
    CHECK(calls == shares);
    CHECK_NEAR(relative_distance(whole.gradients, gradient, N), 0, 2e-7);
    CHECK_NEAR(spin_energy, whole.energies[1], 1e-11);
    release(whole);
    sg_instance_free(instance);
}

static void test_sizes(void) {
    const sg_mixture sk = sg_mixture_pure(2);
    const sg_mixture cubic = sg_mixture_pure(3);
    const sg_mixture highest = sg_mixture_pure(SG_MAX_DEGREE);
    CHECK_NEAR(sg_model_bytes(&sk, 30000), 0.9e9, 0.001e9);
    CHECK_NEAR(sg_model_bytes(&cubic, 1500), 1.125e9, 0.04e9);
    sg_hamiltonian *made = NULL;
    CHECK_FAILS(sg_dense_generate(&cubic, 0, false, 100000, 1, NULL, &made, &error), SG_TOO_LARGE,
                "needs 3.335e+05 GB");
    CHECK_FAILS(sg_dense_generate(&sk, 0, false, SIZE_MAX, 1, NULL, &made, &error), SG_TOO_LARGE,
                "GB of memory");
    CHECK_FAILS(sg_dense_generate(&highest, 0, false, 1000000, 1, NULL, &made, &error),
                SG_TOO_LARGE, "GB of memory");
    CHECK_FAILS(sg_dense_generate(&sk, 0, false, 0, 1, NULL, &made, &error), SG_INVALID,
                "at least one spin");
}

static void test_huge_point(void) {
    sg_instance *instance = random_instance("3-spin", 2, 1);
    double energy = 0;
    CHECK_FAILS(
        sg_instance_gradient(instance, 1, (const double[]){1e25, 1e25}, &energy, NULL, &error),
        SG_INVALID, "overflows");
    sg_instance_free(instance);
}

int main(void) {
    test_huge_point();
    sg_set_threads(1);
    test_every_path("sk", 1);
    test_every_path("sk", 1237);
    test_every_path("3-spin", 139);
    test_every_path("4-spin", 35);
    test_every_path("x^2/3 + x^3/9 + x^5/99", 17);
    test_seeds_keep_their_instances();
    test_setting_terms("sk", 2, 203);
    test_setting_terms("3-spin", 3, 75);
    test_no_overflow();
    test_shares_add_up(3);
    test_shares_add_up(9);
    test_sizes();
    return check_summary();
}
