#include "spinglass/paper.h"

#include "support/options.h"
#include "theory/paper/descent.h"
#include "theory/parisi/result.h"

#include <math.h>

static const sg_paper_options defaults = {.struct_size = sizeof defaults,
                                          .steps = 50,
                                          .gradient_tolerance = 3e-5,
                                          .max_iterations = 20000};

/* Cutting the grid at 10 moves P by about exp(-400 xi(1) / xi'(1)). */
static const double max_mean_degree = 20;

/* Of the values that the errors are measured against, for xi(1) = 1/2. */
static const double reference_tolerance = 1e-7;

void sg_paper_options_init(sg_paper_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

static sg_status validate(const sg_mixture *mixture, const sg_paper_options *options,
                          sg_error *error) {
    if (options->steps < 1 || options->steps > SG_PAPER_MAX_STEPS) {
        return sg_fail(error, SG_INVALID, "the paper's method takes 1 to %d steps, not %zu",
                       SG_PAPER_MAX_STEPS, options->steps);
    }
    if (!(options->gradient_tolerance > 0)) {
        return sg_fail(error, SG_INVALID, "gradient_tolerance must be positive, not %g",
                       options->gradient_tolerance);
    }
    if (mixture->lowest == 1) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "the paper's method takes no field, and so no term in x");
    }
    const double mean_degree = sg_mixture_value(mixture, 1, 1) / sg_mixture_value(mixture, 0, 1);
    if (mean_degree > max_mean_degree * (1 + 1e-12)) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "the paper's grid in x is too narrow for this mixture: xi'(1)/xi(1) is %g, "
                       "and the limit is %g",
                       mean_degree, max_mean_degree);
    }
    return SG_OK;
}

/* One run of the method, on the mixture scaled to xi(1) = 1/2. */
typedef struct run {
    const sg_paper_options *options;
    double scale; /* of the caller's energies */
    sg_fixed_grid *grid;
    sg_threshold_result *draft;
} run;

static bool meets_rule(const sg_descent *descent, const sg_paper_options *options) {
    return descent->gradient_norm < options->gradient_tolerance && !descent->gap_grew;
}

static sg_status descend(const run *self, sg_descent_goal goal, const double *start,
                         sg_descent *descent, sg_error *error) {
    const sg_paper_options *options = self->options;
    const char *stage = goal == SG_DESCENT_E_ALG ? "descent to e_alg" : "descent to e_opt";
    sg_descent_start(descent, self->grid, goal, options->steps, start);
    while (!meets_rule(descent, options) && descent->iterations < options->max_iterations &&
           sg_descent_iterate(descent)) {
        const sg_progress progress = {stage, NAN, self->scale * descent->value};
        SG_TRY(sg_tell_progress(options->progress, options->progress_user, progress, error));
    }
    self->draft->iterations += descent->iterations;
    self->draft->evaluations += descent->evaluations;
    return SG_OK;
}

/* Puts the heights in the caller's units, which ends the descent. */
static void record(const run *self, sg_descent *descent, sg_estimate *energy,
                   sg_step_function *gamma) {
    self->draft->converged &= descent->gradient_norm < self->options->gradient_tolerance;
    energy->value = self->scale * descent->value;
    for (size_t i = 0; i < descent->steps; i++) {
        descent->heights[i] /= self->scale;
    }
    *gamma = sg_descent_gamma(descent);
}

static void measure_error(sg_estimate *estimate, sg_estimate truth) {
    estimate->error = fabs(estimate->value - truth.value) + truth.error;
}

static sg_status measure_errors(const run *self, const sg_mixture *mixture, sg_error *error) {
    sg_threshold_options options;
    sg_threshold_options_init(&options, sizeof options);
    options.tolerance = reference_tolerance * fmax(1, self->scale);
    options.progress = self->options->progress;
    options.progress_user = self->options->progress_user;
    sg_threshold_result *truth = NULL, *result = self->draft;
    SG_TRY(sg_threshold(mixture, &options, &truth, error));
    result->ratio.value = result->e_alg.value / result->e_opt.value;
    measure_error(&result->e_alg, truth->e_alg);
    measure_error(&result->e_opt, truth->e_opt);
    measure_error(&result->ratio, truth->ratio);
    sg_threshold_result_free(truth);
    return SG_OK;
}

/* The paper names no start for its ansatz, and the gap can only grow. From a rising gamma the gap
 * tends to stay too short, and from the minimiser for e_alg it may overshoot: both are tried. A
 * minimiser for e_alg that already rises stops the second descent at once. */
static sg_status find_thresholds(const run *self, const sg_mixture *mixture,
                                 sg_threshold_result **result, sg_error *error) {
    sg_descent unordered, from_rising, from_unordered;
    SG_TRY(descend(self, SG_DESCENT_E_ALG, NULL, &unordered, error));
    SG_TRY(descend(self, SG_DESCENT_E_OPT, NULL, &from_rising, error));
    SG_TRY(descend(self, SG_DESCENT_E_OPT, unordered.heights, &from_unordered, error));
    sg_descent *ordered = from_rising.value < from_unordered.value ? &from_rising : &from_unordered;
    if (ordered->value < unordered.value) {
        unordered = *ordered;
    }
    sg_threshold_result *draft = self->draft;
    draft->converged = true;
    record(self, &unordered, &draft->e_alg, &draft->gamma_alg);
    record(self, ordered, &draft->e_opt, &draft->gamma_opt);
    SG_TRY(measure_errors(self, mixture, error));
    return sg_threshold_result_copy(draft, result, error);
}

sg_status sg_paper_threshold(const sg_mixture *mixture, const sg_paper_options *options,
                             sg_threshold_result **result, sg_error *error) {
    SG_TRY(SG_BEGIN_RESULT(mixture, result, error));
    sg_paper_options settings = defaults;
    SG_TRY(sg_options_overlay(&settings, sizeof settings, options, error));
    SG_TRY(validate(mixture, &settings, error));

    const double size = 2 * sg_mixture_value(mixture, 0, 1);
    const sg_mixture standard = sg_mixture_scaled(mixture, 1 / size);
    sg_threshold_result draft = sg_threshold_draft();
    run self = {.options = &settings, .scale = sqrt(size), .draft = &draft};
    SG_TRY(sg_fixed_grid_create(&standard, settings.steps, &self.grid, error));
    const sg_status status = find_thresholds(&self, mixture, result, error);
    sg_fixed_grid_free(self.grid);
    return status;
}
