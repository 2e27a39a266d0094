/* k-step solutions: their slopes, that no other start does better, and their errors. */
#include "support/numerics/random.h"
#include "theory/rsb/problem.h"
#include "verify/harness/check.h"
#include "verify/harness/ising.h"

static const struct {
    const char *xi;
    bool spherical;
    double beta, field;
} cases[] = {{"sk", false, INFINITY, 0},
             {"x/9+x^2/2+x^4/9", false, 6, 0.2},
             {"x^2/20+x^3/6+x^32/992", true, INFINITY, 0},
             {"5*x^3+2*x^16", true, 3, 0.4}};

/* A point with two steps. */
static sg_rsb_point draw_point(sg_rsb_problem *problem, sg_random *random) {
    sg_rsb_point point = {.steps = 2, .x = {[4] = 1}};
    for (size_t j = 0; j < sg_rsb_unknowns(problem, &point); j++) {
        const double below = sg_rsb_below(&point, j), top = j % 2 ? 3 : 1;
        point.x[j] = below + (top - below) * (0.1 + 0.8 * sg_random_uniform(random));
    }
    REQUIRE_OK(problem->evaluate(problem, &point, &error));
    return point;
}

static void check_gradient(sg_rsb_problem *problem, sg_rsb_point point) {
    const double shift = 1e-6;
    for (size_t j = 0; j < sg_rsb_unknowns(problem, &point); j++) {
        sg_rsb_point low = point, high = point;
        low.x[j] -= shift;
        high.x[j] += shift;
        REQUIRE_OK(problem->evaluate(problem, &low, &error));
        REQUIRE_OK(problem->evaluate(problem, &high, &error));
        CHECK_NEAR(point.gradient[j], (high.value - low.value) / (2 * shift),
                   1e-8 + 1e-7 * fabs(point.gradient[j]));
    }
}

static void test_random_starts(void) {
    sg_random random = sg_random_stream(5, 0, 0);
    size_t ties = 0;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const sg_mixture mixture = ising_mixture(cases[i].xi);
        sg_rsb_problem storage = {0}, *problem = &storage;
        REQUIRE_OK((cases[i].spherical ? sg_rsb_sphere : sg_rsb_ising)(
            &mixture, cases[i].beta, cases[i].field, problem, &error));
        sg_rsb_minimum best;
        REQUIRE_OK(sg_rsb_minimise(problem, &(sg_rsb_options){.steps = 2}, &best, &error));
        CHECK(best.converged && best.point.steps == 2);
        check_gradient(problem, draw_point(problem, &random));
        for (int start = 0; start < 3; start++) {
            sg_rsb_minimum other = {.point = draw_point(problem, &random)};
            REQUIRE_OK(sg_rsb_descend(problem, &other, &error));
            CHECK(other.point.value > best.point.value - 1e-13);
            if (other.converged && other.point.value < best.point.value + 1e-13) {
                ties++;
                CHECK_NEAR(other.point.x[1], best.point.x[1], other.errors[1] + best.errors[1]);
                CHECK_NEAR(other.point.x[2], best.point.x[2], other.errors[2] + best.errors[2]);
            }
        }
        sg_pde_release(&problem->pde);
    }
    CHECK(ties >= 6); /* the others end in higher local minima */
}

/* Mixtures whose best k steps lie far from their best k - 1. */
static void test_distant_minima(void) {
    static const struct {
        const char *xi;
        double beta, most_excess;
        size_t steps;
    } hard[] = {{"0.3927*x^2+0.1926*x^6+0.1466*x^10+0.0991*x^31", 14, 8e-5, 2},
                {"0.105*x^6+0.1059*x^9+0.244*x^43+0.0419*x^80", 7.231, 1e-12, 1}};
    for (size_t i = 0; i < sizeof hard / sizeof *hard; i++) {
        const sg_mixture mixture = ising_mixture(hard[i].xi);
        const sg_rsb_options options = {.struct_size = sizeof options,
                                        .steps = hard[i].steps,
                                        .spherical = true,
                                        .beta = hard[i].beta};
        sg_threshold_result *result = NULL;
        REQUIRE_OK(sg_rsb(&mixture, &options, &result, &error));
        CHECK(result->converged && result->free_energy.error < hard[i].most_excess);
        sg_threshold_result_free(result);
    }
}

/* In a one-step phase more steps add nothing, and the full solver finds the same equilibrium. */
static void test_exact_solution(void) {
    const sg_mixture mixture = ising_mixture("2*x^3");
    sg_rsb_options options;
    sg_rsb_options_init(&options, sizeof options);
    options.steps = 3;
    options.beta = 1;
    sg_threshold_result *steps = NULL, *full = ising_solve(mixture, ising_options(1e-8, 1, 0));
    REQUIRE_OK(sg_rsb(&mixture, &options, &steps, &error));
    CHECK(steps->converged && steps->rsb_steps == 1 && steps->gamma_opt.steps == 2);
    CHECK_NEAR(steps->energy.value, full->energy.value, full->energy.error);
    CHECK_NEAR(steps->entropy.value, full->entropy.value, full->entropy.error);
    CHECK_NEAR(steps->q_ea.value, full->q_ea.value, full->q_ea.error);
    CHECK_NEAR(steps->atom_weights[0], full->atom_weights[0], 1e-8);
    sg_threshold_result_free(full);
    sg_threshold_result_free(steps);
    options.steps = SG_MAX_RSB_STEPS + 1;
    CHECK_FAILS(sg_rsb(&mixture, &options, &steps, &error), SG_INVALID, "between 0 and 20");
}

int main(void) {
    test_random_starts();
    test_distant_minima();
    test_exact_solution();
    return check_summary();
}
