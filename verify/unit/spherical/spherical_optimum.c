#include "model/mixtures/mixture.h"
#include "spinglass/spherical.h"
#include "support/numerics/random.h"
#include "theory/spherical/optimum/polygon.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/random_mixture.h"

#include <math.h>
#include <string.h>

static sg_spherical_result *solve(const sg_mixture *mixture, double tolerance) {
    sg_spherical_options options;
    sg_spherical_options_init(&options, sizeof options);
    options.tolerance = tolerance;
    sg_spherical_result *result = NULL;
    REQUIRE_OK(sg_spherical(mixture, &options, &result, &error));
    return result;
}

static sg_spherical_result *solve_text(const char *text) {
    sg_mixture *mixture = NULL;
    REQUIRE_OK(sg_mixture_parse(text, &mixture, &error));
    sg_spherical_result *result = solve(mixture, 1e-12);
    sg_mixture_free(mixture);
    return result;
}

/* P and g of the reported gamma, from the textbook closed forms and none of the solver's. */
static void check_reported_gamma(const sg_mixture *mixture, const sg_spherical_result *result) {
    const sg_step_function gamma = result->gamma_opt;
    CHECK(gamma.breaks[0] == 0 && gamma.breaks[gamma.steps] == 1 && gamma.heights[0] >= 0);
    double height = result->l_opt;
    double twice_p = 0;
    double eta_slope = 0;
    for (size_t i = 0; i < gamma.steps; i++) {
        const double u = gamma.breaks[i];
        const double v = gamma.breaks[i + 1];
        const double mu = gamma.heights[i];
        CHECK(u < v && (i == 0 || mu >= gamma.heights[i - 1]));
        const double next = height - mu * (v - u);
        twice_p += mu * (sg_mixture_value(mixture, 0, v) - sg_mixture_value(mixture, 0, u));
        twice_p += mu > 0 ? log1p(mu * (v - u) / next) / mu : (v - u) / next;
        eta_slope += (v - u) / (height * next);
        height = next;
    }
    const double slope = sg_mixture_value(mixture, 1, 1);
    const double p = (twice_p + height * slope) / 2;
    CHECK(p >= result->e_opt_lower * (1 - 1e-12));
    CHECK_NEAR(p, result->e_opt.value, 1e-8 * p);
    CHECK_NEAR(eta_slope, slope, 1e-4 * slope);
}

static void check_scaling(const sg_mixture *mixture, const sg_spherical_result *result,
                          double factor) {
    const sg_mixture scaled = sg_mixture_scaled(mixture, factor);
    sg_spherical_result *other = solve(&scaled, 1e-6);
    const double root = sqrt(factor);
    CHECK(other->converged && strcmp(other->pattern, result->pattern) == 0);
    CHECK_NEAR(other->e_alg.value / root, result->e_alg.value, result->e_alg.error);
    CHECK_NEAR(other->e_opt.value / root, result->e_opt.value, result->e_opt.error);
    for (size_t i = 0; i < result->gap_count && i < other->gap_count; i++) {
        const sg_gap gap = result->gaps[i];
        CHECK_NEAR(other->gaps[i].start.value, gap.start.value, 2 * gap.start.error);
        CHECK_NEAR(other->gaps[i].end.value, gap.end.value, 2 * gap.end.error);
    }
    sg_spherical_result_free(other);
}

static void check_properties(const sg_mixture *mixture) {
    sg_spherical_result *loose = solve(mixture, 1e-6);
    sg_spherical_result *tight = solve(mixture, 1e-9);
    CHECK(loose->converged && tight->converged && strcmp(tight->pattern, "undecided") != 0);
    CHECK(loose->e_opt_lower <= tight->e_opt.value && tight->e_opt.value <= loose->e_opt_upper);
    CHECK(tight->e_alg.value <= tight->e_opt.value);
    CHECK((tight->overlap_gap == SG_VERDICT_YES) == (tight->gap_count > 0));
    CHECK(tight->gap_count > 0 || tight->e_alg.value >= tight->e_opt_lower);
    check_reported_gamma(mixture, tight);
    check_scaling(mixture, tight, 1e-6);
    check_scaling(mixture, tight, 1e6);
    sg_spherical_result_free(tight);
    sg_spherical_result_free(loose);
}

/* Terms that differ by up to twelve orders of magnitude, which make minute gaps. */
static sg_mixture lopsided_mixture(uint64_t index) {
    sg_random random = sg_random_stream(1, 0, index);
    double coefficients[SG_MAX_DEGREE + 1] = {[2] = (double)(index % 2)};
    for (uint64_t term = 0; term <= index % 5; term++) {
        const size_t degree = (size_t)(2 * pow(50.4, sg_random_uniform(&random)));
        coefficients[degree] = pow(1e-12, pow(sg_random_uniform(&random), 2));
    }
    sg_mixture mixture;
    REQUIRE_OK(sg_mixture_set(&mixture, coefficients, SG_MAX_DEGREE + 1, &error));
    return mixture;
}

/* Every polygon on the way brackets the exact value, and the brackets close without the contacts.
 */
static void check_polygons(const sg_mixture *mixture) {
    sg_spherical_result *exact = solve(mixture, 1e-9);
    sg_spherical_model model;
    sg_curve polygon;
    REQUIRE_OK(sg_spherical_model_at(&model, mixture, INFINITY, 0, &error));
    sg_polygon_start(&model, &polygon);
    const double value = exact->e_opt.value / model.unit;
    sg_bracket bracket;
    int rounds = 0;
    do {
        bracket = sg_curve_bracket(&model, &polygon);
        CHECK(bracket.lower <= value * (1 + 1e-14) && value <= bracket.upper * (1 + 1e-14));
    } while (bracket.upper - bracket.lower > 1e-7 && rounds++ < 40 &&
             sg_polygon_refine(&model, &polygon) > 0);
    CHECK_NEAR(bracket.lower, bracket.upper, 1e-7);
    sg_spherical_result_free(exact);
}

static void check_pattern(const char *xi, const char *pattern, sg_verdict verdict, size_t gaps) {
    sg_spherical_result *result = solve_text(xi);
    CHECK_CONTAINS(result->pattern, pattern);
    CHECK(result->converged && result->overlap_gap == verdict && result->gap_count == gaps);
    sg_spherical_result_free(result);
}

static void test_patterns(void) {
    check_pattern("100-spin", "1RSB", SG_VERDICT_YES, 1);
    check_pattern("1e-6x^2 + x^3", "1RSB", SG_VERDICT_YES, 1);
    check_pattern("x^2 + 1e-12x^3", "1RSB", SG_VERDICT_YES, 1);
    check_pattern("x^2 + 1e-12x^4", "FRSB", SG_VERDICT_NO, 0);
    check_pattern("x^2 + 1e-200x^3", "undecided", SG_VERDICT_UNDECIDED, 0);
    check_pattern("x^2 + 1e-200x^4", "FRSB", SG_VERDICT_NO, 0);
    check_pattern("x^2 + x^100", "mixed", SG_VERDICT_YES, 1);
    check_pattern("0.159x^2 + 0.728x^3 + 0.622x^12 + 0.211x^36 + 0.124x^96", "3RSB", SG_VERDICT_YES,
                  3);
    check_pattern("x^2 + 3.7e-7x^3 + 7.2e-12x^36 + 1.8e-5x^95", "mixed", SG_VERDICT_YES, 1);
    /* x^2/2 + c x^4 has a gap exactly when c > 1/24. */
    check_pattern("x^2/2 + 0.04166666666x^4", "FRSB", SG_VERDICT_NO, 0);
    check_pattern("x^2/2 + x^4/24", "undecided", SG_VERDICT_UNDECIDED, 0);
    check_pattern("x^2/2 + 0.04166666667x^4", "mixed", SG_VERDICT_YES, 1);
}

/* With x^2 + c x^3 + x^5 the arc is convex up to 9 c^2 / 40, and the gap is 5/3 of that. */
static void test_minute_gap(void) {
    sg_spherical_result *result = solve_text("x^2 + 1e-6x^3 + x^5");
    CHECK(result->gap_count == 2);
    CHECK_NEAR(result->gaps[0].end.value, 0.375e-12, 1e-22);
    sg_spherical_result_free(result);
}

/* For x^p / 2, e_alg = sqrt(2 (p - 1) / p) and gamma is a power of t. */
static void test_pure_models(void) {
    for (size_t degree = 2; degree <= SG_MAX_DEGREE; degree++) {
        const double p = (double)degree;
        const sg_mixture mixture = sg_mixture_pure(degree);
        sg_spherical_result *result = solve(&mixture, 1e-12);
        CHECK_NEAR(result->e_alg.value, sqrt(2 * (p - 1) / p), result->e_alg.error);
        const double beta_d = sqrt(2 / p * (p - 1) * pow((p - 1) / fmax(p - 2, 1), p - 2));
        CHECK_NEAR(result->beta_d.value, beta_d, 1e-13);
        const sg_step_function gamma = result->gamma_alg;
        const double t = (gamma.breaks[100] + gamma.breaks[101]) / 2;
        const double expected = (p - 2) / sqrt(2 * p * (p - 1)) * pow(t, -p / 2);
        CHECK_NEAR(gamma.heights[100], expected, 1e-13 * expected);
        sg_spherical_result_free(result);
    }
}

static void test_refusals(void) {
    const sg_mixture mixture = sg_mixture_pure(3);
    sg_spherical_result *result = NULL;
    sg_spherical_options options;
    sg_spherical_options_init(&options, sizeof options);
    options.tolerance = NAN;
    CHECK_FAILS(sg_spherical(&mixture, &options, &result, &error), SG_INVALID, "tolerance");
    CHECK_FAILS(sg_spherical(NULL, NULL, &result, &error), SG_INVALID, "NULL");
    result = solve(&mixture, 1e-17);
    CHECK(!result->converged);
    sg_spherical_result_free(result);
}

int main(void) {
    for (uint64_t index = 0; index < 200; index++) {
        const sg_mixture ordinary = random_mixture(index);
        const sg_mixture lopsided = lopsided_mixture(index);
        check_properties(&ordinary);
        check_properties(&lopsided);
        if (index < 40) {
            check_polygons(&ordinary);
        }
    }
    test_patterns();
    test_minute_gap();
    test_pure_models();
    test_refusals();
    return check_summary();
}
