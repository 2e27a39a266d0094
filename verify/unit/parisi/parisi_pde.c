/* The PDE against closed forms and finer grids, and its derivatives against finite differences. */
#include "support/numerics/random.h"
#include "theory/parisi/pde/pde.h"
#include "verify/harness/check.h"
#include "verify/harness/ising.h"

#include <math.h>

enum {
    MOST_STEPS = 24
};

static sg_model model_of(const char *text, double beta, double field) {
    const sg_mixture mixture = ising_mixture(text);
    sg_model model;
    REQUIRE_OK(sg_model_init(&model, &mixture, beta, field, &error));
    return model;
}

static double solve(sg_pde *pde, const sg_gamma *gamma) {
    const sg_step_function view = sg_gamma_view(gamma);
    REQUIRE_OK(sg_pde_solve(pde, &view, &error));
    sg_pde_propagate(pde);
    return pde->value;
}

/* Uneven steps, with heights spread over the given powers of ten. */
static void draw_gamma(sg_random *random, size_t steps, double lowest, double highest,
                       sg_gamma *gamma) {
    sg_gamma_clear(gamma);
    for (size_t i = 1; i <= steps; i++) {
        const double shift = i < steps ? 0.9 * sg_random_uniform(random) : 0;
        sg_gamma_append(gamma, ((double)i - shift) / (double)steps,
                        pow(10, lowest + (highest - lowest) * sg_random_uniform(random)));
    }
}

static const struct {
    const char *xi;
    double beta, field;
} problems[] = {{"sk", INFINITY, 0},        {"3-spin", INFINITY, 0}, {"sk", 3, 0},
                {"x^2/9+x^5", 40, 0.3},     {"8-spin", INFINITY, 0}, {"20-spin", INFINITY, 1},
                {"sk", INFINITY, 12},       {"x^3+x^100", 0.1, 0},   {"100-spin", INFINITY, 0},
                {"3-sat", INFINITY, 0},     {"x/9+x^3", 5, 0.4},     {"1e-9*x+x^2", INFINITY, 2},
                {"1e4*x+x^2", INFINITY, 50}};
static const size_t problem_count = sizeof problems / sizeof *problems;

/* Cutting a constant gamma into steps changes nothing, and one step has a formula. */
static void test_constant_gamma(void) {
    static const double heights[] = {0, 1e-9, 0.01, 0.05, 1, 7, 40, 1e4, 1e8, 1e12};
    sg_random random = sg_random_stream(1, 0, 0);
    sg_gamma whole, cut;
    for (size_t p = 0; p < problem_count; p++) {
        const sg_model model = model_of(problems[p].xi, problems[p].beta, problems[p].field);
        sg_pde pde;
        sg_pde_init(&pde, &model);
        for (size_t h = 0; h < sizeof heights / sizeof *heights; h++) {
            sg_gamma_clear(&whole);
            sg_gamma_append(&whole, 1, heights[h]);
            draw_gamma(&random, 9, 0, 0, &cut);
            sg_gamma_average(&model, &whole, cut.steps, cut.breaks, cut.heights);
            const double expected = solve(&pde, &whole);
            CHECK_NEAR(solve(&pde, &cut), expected, 1e-13 * fmax(1, expected));
        }
        sg_pde_release(&pde);
    }
}

static void test_finer_grid_and_wider_window(void) {
    sg_random random = sg_random_stream(2, 0, 0);
    sg_gamma gamma;
    for (size_t trial = 0; trial < 20 * problem_count; trial++) {
        const size_t p = trial % problem_count;
        const sg_model model = model_of(problems[p].xi, problems[p].beta, problems[p].field);
        draw_gamma(&random, 2 + trial % 13, -3, (double)(trial % 5), &gamma);
        sg_pde usual, careful;
        sg_pde_init(&usual, &model);
        sg_pde_init(&careful, &model);
        careful.refinement = 2;
        careful.window = 14;
        const double expected = solve(&careful, &gamma);
        CHECK_NEAR(solve(&usual, &gamma), expected, 1e-13 * fmax(1, expected));
        sg_pde_release(&usual);
        sg_pde_release(&careful);
    }
}

static void check_derivatives(sg_pde *pde, sg_gamma *gamma) {
    const size_t steps = gamma->steps;
    double hessian[MOST_STEPS * MOST_STEPS], gradient[MOST_STEPS], above[MOST_STEPS];
    sg_buffer scratch = {0};
    solve(pde, gamma);
    REQUIRE_OK(sg_pde_hessian(pde, &scratch, hessian, &error));
    sg_buffer_release(&scratch);
    for (size_t i = 0; i < steps; i++) {
        gradient[i] = pde->levels[i].gradient;
    }
    for (size_t j = 0; j < steps; j++) {
        const double height = gamma->heights[j], shift = 1e-4 * fmax(1, height);
        gamma->heights[j] = height + shift;
        const double value_above = solve(pde, gamma);
        for (size_t i = 0; i < steps; i++) {
            above[i] = pde->levels[i].gradient;
        }
        gamma->heights[j] = height - shift;
        CHECK_NEAR(gradient[j], (value_above - solve(pde, gamma)) / (2 * shift),
                   2e-9 + 1e-7 * fabs(gradient[j]));
        for (size_t i = 0; i < steps; i++) {
            CHECK_NEAR(hessian[i * steps + j], (above[i] - pde->levels[i].gradient) / (2 * shift),
                       1e-9 + 1e-5 * fabs(hessian[i * steps + j]));
        }
        gamma->heights[j] = height;
    }
}

/* Under a Gaussian field, early levels with nodes in clusters against those with nodes throughout.
 */
static void test_clusters(void) {
    sg_gamma gamma = {4, {0, 0.2, 0.3, 0.8, 1}, {3, 0.5, 2, 4}};
    for (int i = 0; i < 3; i++) {
        const sg_model model = model_of("x/4+x^10", i == 1 ? 5 : INFINITY, 6.0 * i * i);
        sg_pde clustered, dense;
        sg_pde_init(&clustered, &model);
        sg_pde_init(&dense, &model);
        dense.shortcuts = false;
        const double expected = solve(&dense, &gamma);
        CHECK_NEAR(solve(&clustered, &gamma), expected, 1e-14 * expected);
        CHECK_NEAR(clustered.levels[1].overlap, dense.levels[1].overlap, 1e-13);
        CHECK(i > 0 || 2 * clustered.node_count < dense.node_count);
        check_derivatives(&clustered, &gamma);
        sg_pde_release(&clustered);
        sg_pde_release(&dense);
    }
}

static void test_derivatives(void) {
    sg_random random = sg_random_stream(3, 0, 0);
    sg_gamma gamma;
    for (size_t trial = 0; trial < 3 * problem_count; trial++) {
        const size_t p = trial % problem_count;
        const sg_model model = model_of(problems[p].xi, problems[p].beta, problems[p].field);
        sg_pde pde;
        sg_pde_init(&pde, &model);
        draw_gamma(&random, 1 + trial % MOST_STEPS, -3, trial % 4 == 3 ? 3 : 1, &gamma);
        check_derivatives(&pde, &gamma);
        sg_pde_release(&pde);
    }
}

/* Lower heights need no wider windows, so the head alone must agree with a whole solve. */
static void check_head(sg_pde *pde, sg_gamma *gamma, size_t head) {
    double part[MOST_STEPS * MOST_STEPS], whole[MOST_STEPS * MOST_STEPS], gradient[MOST_STEPS];
    sg_buffer scratch = {0};
    solve(pde, gamma);
    for (size_t i = 0; i < head; i++) {
        gamma->heights[i] /= 2;
    }
    pde->head = head;
    const double value = solve(pde, gamma);
    REQUIRE_OK(sg_pde_hessian(pde, &scratch, part, &error));
    for (size_t i = 0; i < head; i++) {
        gradient[i] = pde->levels[i].gradient;
    }
    pde->head = 0;
    CHECK_NEAR(value, solve(pde, gamma), 1e-13);
    REQUIRE_OK(sg_pde_hessian(pde, &scratch, whole, &error));
    sg_buffer_release(&scratch);
    for (size_t i = 0; i < head; i++) {
        CHECK_NEAR(gradient[i], pde->levels[i].gradient, 1e-12);
        for (size_t j = 0; j < head; j++) {
            CHECK_NEAR(part[i * head + j], whole[i * gamma->steps + j], 1e-12);
        }
    }
}

static void test_head(void) {
    const sg_model model = model_of("3-spin", INFINITY, 0);
    sg_random random = sg_random_stream(4, 0, 0);
    sg_gamma gamma;
    for (size_t head = 1; head + 1 < MOST_STEPS; head++) {
        sg_pde pde;
        sg_pde_init(&pde, &model);
        draw_gamma(&random, MOST_STEPS, -1, 1, &gamma);
        check_head(&pde, &gamma, head);
        sg_pde_release(&pde);
    }
}

static void test_refusals(void) {
    const sg_mixture sk = sg_mixture_pure(2);
    double breaks[] = {0, 0.5, 0.5 + 1e-14, 1}, heights[] = {1, 1, 1}, value = 0;
    const sg_step_function gamma = {3, breaks, heights};
    CHECK_FAILS(sg_parisi_functional(&sk, INFINITY, 0, &gamma, &value, NULL, &error), SG_TOO_LARGE,
                "too short");
    breaks[2] = 0.4;
    CHECK_FAILS(sg_parisi_functional(&sk, INFINITY, 0, &gamma, &value, NULL, &error), SG_INVALID,
                "must rise");
    breaks[2] = 0.6;
    heights[1] = NAN;
    CHECK_FAILS(sg_parisi_functional(&sk, INFINITY, 0, &gamma, &value, NULL, &error), SG_INVALID,
                "height 1");
}

int main(void) {
    test_constant_gamma();
    test_finer_grid_and_wider_window();
    test_clusters();
    test_derivatives();
    test_head();
    test_refusals();
    return check_summary();
}
