/* Bucket elimination against sums over every solution, and on lattices with known answers. */
#include "solvers/buckets/optima.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/problems.h"
#include "verify/harness/thermal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const sg_bucket_limits roomy = {1e11, 1e10};

static void check_sums(const sg_instance *instance, double beta, uint64_t seed) {
    sg_score_terms list;
    sg_pool pool = {0};
    sg_bucket_tree tree = {0};
    sg_buckets buckets;
    REQUIRE_OK(sg_list_score_terms(instance, &list, &error));
    REQUIRE_OK(sg_bucket_tree_plan(&list, roomy, &pool, &tree, &error));
    const sg_bucket_request request = {.one_optimum = isnan(beta), .beta = beta};
    REQUIRE_OK(sg_buckets_eliminate(&tree, request, &pool, &buckets, &error));
    thermal_sums sums = thermal_enumerate(instance, isnan(beta) ? INFINITY : beta);
    CHECK_NEAR(buckets.mean, sums.mean_score, 1e-9);
    const size_t count = isnan(beta) ? 1 : 4000;
    int8_t *spins = check_allocate(count, tree.n);
    sg_random random = sg_random_stream(seed, 0, 0);
    for (size_t k = 0; k < count; k++) {
        sg_buckets_draw(&buckets, &random, spins + k * tree.n);
    }
    if (isnan(beta)) {
        double score = 0;
        REQUIRE_OK(sg_instance_score(instance, spins, &score, &error));
        CHECK_NEAR(score, sums.mean_score, 1e-9);
    } else {
        CHECK_NEAR(buckets.entropy, sums.entropy, 1e-9);
        CHECK_NEAR(buckets.heat_capacity, sums.heat_capacity, 1e-9);
        CHECK(thermal_chi_squared(&sums, spins, count) < 4);
    }
    free(spins);
    free(sums.chances);
    sg_pool_release(&pool);
    sg_polynomial_release(&list.copy);
}

static void test_small_instances(void) {
    for (uint64_t seed = 0; seed < 6 * THERMAL_KINDS; seed++) {
        sg_instance *instance = thermal_instance(seed % THERMAL_KINDS, 5 + seed % 7, seed);
        check_sums(instance, NAN, seed);
        check_sums(instance, 0.2 * (double)(seed % 11), seed);
        if (!sg_instance_mixture(instance)) { /* whose ties are not exact */
            check_sums(instance, INFINITY, seed);
        }
        sg_instance_free(instance);
    }
}

/* A strip in a shuffled order, with terms on pairs and on triples of neighbours. Its signs hide a
 * solution that satisfies every term but those of weight 0.01, which cannot outweigh another. */
static sg_instance *strip(size_t width, size_t length, double *optimum) {
    const size_t n = width * length;
    size_t *degrees = check_allocate(4 * n, sizeof *degrees), count = 0, used = 0;
    size_t *indices = check_allocate(12 * n, sizeof *indices);
    double *weights = check_allocate(4 * n, sizeof *weights);
    *optimum = 0;
    for (size_t i = 0; i + width < n; i++) {
        const size_t sites[4][3] = {{i}, {i, i + width}, {i, i + 1}, {i, i + 1, i + width}};
        for (size_t t = 0; t < (i % width + 1 < width ? 4 : 2); t++, count++) {
            degrees[count] = t < 2 ? t + 1 : t;
            *optimum += weights[count] = t ? -1 - (double)(i % 2) : i % 3 ? -0.01 : 0.01;
            for (size_t k = 0; k < degrees[count]; k++) {
                indices[used++] = sites[t][k] * 7919 % n;
                weights[count] *= sites[t][k] % 5 ? 1 : -1;
            }
        }
    }
    sg_instance *instance = NULL;
    REQUIRE_OK(sg_instance_from_terms(SG_MINIMIZE, n, count, degrees, indices, weights, &instance,
                                      &error));
    free(degrees);
    free(indices);
    free(weights);
    return instance;
}

static void test_strip(sg_method method) {
    double optimum = 0;
    sg_instance *instance = strip(7, 600, &optimum);
    const sg_solve_options options = solve_options(method, 0, 0);
    REQUIRE_OK(sg_method_accepts(method, instance, &error));
    sg_solve_result *result = solved(instance, &options);
    CHECK(result->outcome == SG_OUTCOME_OPTIMAL && result->searched);
    CHECK_NEAR(result->objective, optimum, 1e-9);
    CHECK(result->bound == result->objective && result->gap == 0);
    sg_solve_result_free(result);
    sg_instance_free(instance);
}

/* An odd antiferromagnetic ring has 2 n optima. */
static void test_count(void) {
    sg_instance *instance = uniform_ring(100001, 0.1, SG_MINIMIZE);
    sg_score_terms list;
    sg_pool pool = {0};
    sg_bucket_tree tree = {0};
    sg_buckets buckets;
    REQUIRE_OK(sg_list_score_terms(instance, &list, &error));
    REQUIRE_OK(sg_bucket_tree_plan(&list, roomy, &pool, &tree, &error));
    REQUIRE_OK(sg_buckets_eliminate(&tree, (sg_bucket_request){.beta = INFINITY, .tie = 1e-10},
                                    &pool, &buckets, &error));
    CHECK(tree.width == 2);
    CHECK_NEAR(exp(buckets.entropy), 200002, 1e-3);
    sg_pool_release(&pool);
    sg_instance_free(instance);
}

/* Beside couplings of 1e12 each light one is within the rounding, but not all of them together. */
static void test_ties_that_add_up(void) {
    enum {
        SPINS = 600,
        TERMS = 3 * SPINS
    };
    size_t rows[TERMS], columns[TERMS];
    double weights[TERMS], optimum = 0;
    for (size_t k = 0; k < TERMS; k++) {
        rows[k] = k / 3;
        columns[k] = (k / 3 + k % 3 + 1) % SPINS;
        weights[k] = k < 12 ? -1e12 : -0.001 * (double)(1 + k % 2);
    }
    for (size_t k = TERMS; k-- > 0;) {
        optimum += weights[k];
    }
    sg_instance *instance = NULL;
    REQUIRE_OK(sg_instance_from_entries(SG_PROBLEM_ISING, SG_MINIMIZE, SPINS, TERMS, rows, columns,
                                        weights, &instance, &error));
    sg_score_terms list;
    sg_pool pool = {0};
    sg_bucket_tree tree = {0};
    sg_buckets buckets;
    const sg_bucket_request request = {.beta = INFINITY, .tie = 0.03};
    REQUIRE_OK(sg_list_score_terms(instance, &list, &error));
    REQUIRE_OK(sg_bucket_tree_plan(&list, roomy, &pool, &tree, &error));
    REQUIRE_OK(sg_buckets_eliminate(&tree, request, &pool, &buckets, &error));
    int8_t spins[SPINS];
    double objective = 0;
    sg_random random = sg_random_stream(1, 0, 0);
    sg_buckets_draw(&buckets, &random, spins);
    REQUIRE_OK(sg_instance_objective(instance, spins, &objective, &error));
    CHECK_NEAR(objective, optimum, request.tie);
    CHECK_NEAR(exp(buckets.entropy), 2, 1e-9);
    sg_pool_release(&pool);
    sg_instance_free(instance);
}

/* Chimera with cells of 4 + 4 spins has a treewidth of 4 times its shorter side. */
static void test_chimera(size_t rows, size_t columns) {
    const size_t n = 8 * rows * columns;
    size_t *ends = check_allocate(6 * n, sizeof *ends), *others = ends + 3 * n, count = 0;
    double *weights = check_allocate(3 * n, sizeof *weights);
    for (size_t i = 0; i < n; i++) {
        const bool upright = i % 8 < 4;
        const size_t next = i + (upright ? 8 * columns : 8);
        for (size_t k = upright ? 0 : 4; k < 5; k++) {
            if (k < 4 || (upright ? next < n : next / 8 % columns != 0)) {
                ends[count] = i * 7919 % n;
                others[count] = (k < 4 ? i / 8 * 8 + 4 + k : next) * 7919 % n;
                weights[count++] = 1;
            }
        }
    }
    sg_instance *instance = NULL;
    sg_score_terms list;
    sg_pool pool = {0};
    sg_bucket_tree tree = {0};
    REQUIRE_OK(sg_instance_from_entries(SG_PROBLEM_ISING, SG_MINIMIZE, n, count, ends, others,
                                        weights, &instance, &error));
    REQUIRE_OK(sg_list_score_terms(instance, &list, &error));
    REQUIRE_OK(sg_bucket_tree_plan(&list, roomy, &pool, &tree, &error));
    CHECK(tree.width == 4 * (rows < columns ? rows : columns));
    if (tree.width <= 16) {
        sg_buckets buckets;
        REQUIRE_OK(sg_buckets_eliminate(&tree, (sg_bucket_request){.one_optimum = true}, &pool,
                                        &buckets, &error));
        CHECK(buckets.mean == (double)count); /* it is bipartite */
    }
    sg_pool_release(&pool);
    sg_instance_free(instance);
    free(ends);
    free(weights);
}

static void test_starts_differ(void) {
    sg_instance *instance = random_torus(6, 1);
    sg_solve_options options = solve_options(SG_METHOD_EXACT, 0, 0);
    sg_solve_result *enumerated = solved(instance, &options);
    options = solve_options(SG_METHOD_AUTO, 0, 20);
    options.keep_solutions = true;
    sg_solve_result *result = solved(instance, &options);
    CHECK_CONTAINS(result->choice, "bucket elimination");
    size_t others = 0;
    for (size_t start = 0; start < 20; start++) {
        CHECK(result->objectives[start] == enumerated->objective);
        others += memcmp(result->solutions, result->solutions + 36 * start, 36) != 0;
    }
    CHECK(others > 0);
    sg_solve_result_free(enumerated);
    sg_solve_result_free(result);
    sg_instance_free(instance);
}

/* The order that shows the treewidth to be low serves every later run. */
static void test_one_plan(void) {
    sg_instance *instance = random_torus(7, 1);
    sg_solve_options options = solve_options(SG_METHOD_EXACT, 0, 0);
    sg_solver *solver = NULL;
    REQUIRE_OK(sg_solver_create(instance, &options, &solver, &error));
    const sg_pool planned = solver->pool;
    CHECK(solver->tree.n == 49);
    for (options.keep = 0; options.keep < 3; options.keep++) {
        sg_solve_result *result = NULL;
        REQUIRE_OK(sg_solver_run(solver, &options, &result, &error));
        CHECK(result->outcome == SG_OUTCOME_OPTIMAL && result->kept == options.keep);
        CHECK(options.keep || solver->pool.last == planned.last);
        sg_solve_result_free(result);
    }
    sg_solver_free(solver);
    sg_instance_free(instance);
}

static bool stop(const sg_progress *progress, void *user) {
    (void)progress;
    (void)user;
    return false;
}

static void test_no_bound(void) {
    sg_instance *wide = random_torus(30, 1), *narrow = random_torus(7, 1);
    sg_solve_options options = solve_options(SG_METHOD_AUTO, 100, 1);
    sg_solve_result *result = solved(wide, &options);
    CHECK(result->outcome == SG_OUTCOME_FINISHED && isnan(result->bound) && isnan(result->gap));
    sg_solve_result_free(result);
    options = solve_options(SG_METHOD_EXACT, 0, 0);
    CHECK_FAILS(sg_method_accepts(SG_METHOD_EXACT, wide, &error), SG_TOO_LARGE, "treewidth");
    CHECK_FAILS(sg_solve(wide, &options, &result, &error), SG_TOO_LARGE, "treewidth");
    options.progress = stop;
    result = solved(narrow, &options);
    CHECK(result->outcome == SG_OUTCOME_CANCELLED && !result->searched && isnan(result->bound));
    sg_solve_result_free(result);
    sg_instance_free(wide);
    sg_instance_free(narrow);
}

int main(void) {
    test_small_instances();
    test_strip(SG_METHOD_EXACT);
    test_strip(SG_METHOD_AUTO);
    test_count();
    test_ties_that_add_up();
    test_chimera(4, 4);
    test_chimera(6, 6);
    test_chimera(3, 9);
    test_chimera(9, 3);
    test_starts_differ();
    test_one_plan();
    test_no_bound();
    return check_summary();
}
