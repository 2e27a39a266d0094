/* Clauses and terms in bits, against their definition: objectives, gradients, flips and optima. */
#include "solvers/layouts/layout.h"
#include "spinglass/family.h"
#include "spinglass/gradient.h"
#include "support/numerics/random.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/problems.h"

#include <stdlib.h>
#include <string.h>

enum {
    N = 9,
    COUNT = 30,
    MOST_LENGTH = 7
};

/* With repeats, tautologies and empty clauses. As terms in bits, signs move to the weights. */
typedef struct formula {
    bool clauses;
    size_t lengths[COUNT], indices[COUNT * MOST_LENGTH];
    int64_t literals[COUNT * MOST_LENGTH];
    double weights[COUNT];
} formula;

static sg_instance *draw(formula *f, uint64_t seed) {
    sg_random random = sg_random_stream(seed, 1, 0);
    const size_t longest = seed % 3 ? MOST_LENGTH : 2;
    f->clauses = seed % 2;
    for (size_t c = 0, next = 0; c < COUNT; c++) {
        f->lengths[c] = c == 0 ? 0 : 1 + sg_random_bits(&random) % longest;
        const double weight = (double)(sg_random_bits(&random) % 20);
        f->weights[c] = !f->clauses ? weight - 10 : weight < (double)(seed % 7) ? INFINITY : weight;
        for (size_t k = 0; k < f->lengths[c]; k++, next++) {
            f->indices[next] = sg_random_bits(&random) % N;
            f->literals[next] =
                (int64_t)(f->indices[next] + 1) * (sg_random_bits(&random) % 2 ? 1 : -1);
        }
    }
    sg_instance *instance = NULL;
    REQUIRE_OK(f->clauses ? sg_instance_from_clauses(N, COUNT, f->lengths, f->literals, f->weights,
                                                     &instance, &error)
                          : sg_instance_from_bit_terms(seed % 4 ? SG_MINIMIZE : SG_MAXIMIZE, N,
                                                       COUNT, f->lengths, f->indices, f->weights,
                                                       &instance, &error));
    REQUIRE_OK(sg_instance_add_constant(instance, 0.25, &error));
    return instance;
}

static double plain_objective(const formula *f, const int8_t *spins, size_t *broken) {
    double sum = 0.25;
    *broken = 0;
    for (size_t c = 0, next = 0; c < COUNT; c++) {
        bool counts = true;
        for (size_t k = 0; k < f->lengths[c]; k++, next++) {
            counts &= (spins[f->indices[next]] > 0) == (!f->clauses || f->literals[next] < 0);
        }
        *broken += counts && isinf(f->weights[c]);
        sum += counts && !isinf(f->weights[c]) ? f->weights[c] : 0;
    }
    return sum;
}

static void set_state(int8_t *spins, size_t state) {
    for (size_t i = 0; i < N; i++) {
        spins[i] = state >> i & 1 ? 1 : -1;
    }
}

static double score_of(const sg_instance *instance, const int8_t *spins) {
    double score = NAN;
    REQUIRE_OK(sg_instance_score(instance, spins, &score, &error));
    return score;
}

/* H at a real point is the mean score of independent spins with those means, less that at zero. */
static void check_gradient(const sg_instance *instance) {
    double x[N], energy = 0, gradient[N], expected = 0, slopes[N] = {0};
    for (size_t i = 0; i < N; i++) {
        x[i] = 0.9 * cos((double)i);
    }
    for (size_t state = 0; state < 1 << N; state++) {
        int8_t spins[N];
        set_state(spins, state);
        double chance = 1;
        for (size_t i = 0; i < N; i++) {
            chance *= (1 + spins[i] * x[i]) / 2;
        }
        const double score = score_of(instance, spins);
        expected += (chance - 1.0 / (1 << N)) * score;
        for (size_t i = 0; i < N; i++) {
            slopes[i] += chance * score * spins[i] / (1 + spins[i] * x[i]);
        }
    }
    REQUIRE_OK(sg_instance_gradient(instance, 1, x, &energy, gradient, &error));
    const double tolerance = 1e-5 * (20 + instance->hard_weight);
    CHECK_NEAR(energy, expected, tolerance);
    for (size_t i = 0; i < N; i++) {
        CHECK_NEAR(gradient[i], slopes[i], tolerance);
    }
}

/* Through a run of flips, the value is the score and each field gives its flip's gain. */
static void check_flips(const sg_instance *instance) {
    const sg_layout_request request = {.instance = instance, .passes = INFINITY, .work = INFINITY};
    sg_layout *layout = NULL;
    REQUIRE_OK(sg_layout_make(&request, &layout, &error));
    double work = 0;
    sg_walker walker = {.layout = layout,
                        .spins = check_allocate(layout->length, 1),
                        .fields = check_allocate(layout->length, sizeof(int32_t)),
                        .changes.rows = check_allocate(layout->length + 16, sizeof(uint32_t)),
                        .changes.weights = check_allocate(layout->length + 16, sizeof(int32_t)),
                        .state = check_allocate(layout->state_bytes, 1),
                        .work = &work};
    sg_random random = sg_random_stream(1, 2, 0);
    for (size_t i = 0; i < layout->n; i++) {
        walker.spins[i] = sg_random_bits(&random) % 2 ? 1 : -1;
    }
    layout->kind->reset(&walker);
    for (size_t flip = 0; flip < 100; flip++) {
        sg_walker_flip(&walker, sg_random_bits(&random) % layout->n);
        CHECK_NEAR(layout->constant + layout->unit * (double)walker.value,
                   score_of(instance, walker.spins), 0);
    }
    free(walker.spins);
    free(walker.fields);
    free(walker.changes.rows);
    free(walker.changes.weights);
    free(walker.state);
    sg_layout_free(layout);
}

static sg_instance *copy_through_arrays(const sg_instance *instance) {
    sg_term_arrays *a = NULL;
    sg_instance *copy = NULL;
    REQUIRE_OK(sg_instance_term_arrays(instance, &a, &error));
    REQUIRE_OK(a->literals ? sg_instance_from_clauses(N, a->count, a->degrees, a->literals,
                                                      a->weights, &copy, &error)
                           : sg_instance_from_bit_terms(instance->sense, N, a->count, a->degrees,
                                                        a->indices, a->weights, &copy, &error));
    REQUIRE_OK(sg_instance_add_constant(copy, a->constant, &error));
    sg_term_arrays_free(a);
    return copy;
}

static void test_formula(uint64_t seed) {
    formula f;
    sg_instance *instance = draw(&f, seed), *copy = copy_through_arrays(instance);
    const double sign = sg_instance_sign(instance);
    double best = NAN;
    size_t fewest = SIZE_MAX, wrong = 0;
    for (size_t state = 0; state < 1 << N; state++) {
        int8_t spins[N];
        set_state(spins, state);
        size_t broken = 0;
        const double expected = plain_objective(&f, spins, &broken);
        double objective = 0;
        REQUIRE_OK(sg_instance_objective(instance, spins, &objective, &error));
        wrong += objective != expected || sg_instance_broken_clauses(instance, spins) != broken ||
                 score_of(copy, spins) != score_of(instance, spins);
        if (broken < fewest || (broken == fewest && sign * expected > sign * best)) {
            fewest = broken;
            best = expected;
        }
    }
    CHECK(wrong == 0);
    check_gradient(instance);
    check_flips(instance);
    const sg_method methods[] = {SG_METHOD_EXACT, SG_METHOD_TABU};
    for (size_t k = 0; k < 2; k++) {
        const sg_solve_options options = solve_options(methods[k], k ? 2000 : 0, k ? 4 : 0);
        sg_solve_result *result = solved(instance, &options);
        CHECK_NEAR(result->objective, best, 0);
        CHECK(sg_instance_broken_clauses(instance, result->solution) == fewest);
        sg_solve_result_free(result);
    }
    sg_instance_free(copy);
    sg_instance_free(instance);
}

/* One clause of all the variables, and a unit clause against each. */
static void test_long_clause(size_t n) {
    size_t *lengths = check_allocate(n + 1, sizeof *lengths);
    int64_t *literals = check_allocate(2 * n, sizeof *literals);
    double *weights = check_allocate(n + 1, sizeof *weights);
    for (size_t i = 0; i < n; i++) {
        lengths[i] = 1;
        literals[i] = -(int64_t)(i + 1);
        literals[n + i] = (int64_t)(i + 1);
        weights[i] = i == 7 ? 2 : 3;
    }
    lengths[n] = n;
    weights[n] = INFINITY;
    sg_instance *instance = NULL;
    REQUIRE_OK(sg_instance_from_clauses(n, n + 1, lengths, literals, weights, &instance, &error));
    CHECK(sg_instance_degree(instance) == n && sg_instance_hard_clauses(instance) == 1);
    const sg_solve_options options = solve_options(SG_METHOD_AUTO, 3000, 1);
    sg_solve_result *result = solved(instance, &options);
    CHECK_NEAR(result->objective, 2, 0);
    sg_solve_result_free(result);
    literals[0] = 0;
    sg_instance_free(instance);
    CHECK_FAILS(sg_instance_from_clauses(n, 1, lengths, literals, NULL, &instance, &error),
                SG_INVALID, "literal 0");
    CHECK_FAILS(sg_instance_from_clauses(n, 1, lengths, literals + 1, &(double){-INFINITY},
                                         &instance, &error),
                SG_INVALID, "negative and infinite");
    free(lengths);
    free(literals);
    free(weights);
}

int main(void) {
    for (uint64_t seed = 0; seed < 42; seed++) {
        test_formula(seed);
    }
    test_long_clause(20);
    test_long_clause(200);
    for (size_t n = 3; n < 70; n += 13) {
        sg_instance *sequence = NULL;
        REQUIRE_OK(sg_family_generate("labs", n, 1, 0, NULL, &sequence, &error));
        REQUIRE_OK(sg_instance_add_constant(sequence, 3, &error));
        check_flips(sequence);
        sg_instance_free(sequence);
    }
    return check_summary();
}
