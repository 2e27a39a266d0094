#include "spinglass/rsb.h"

#include "spinglass/spherical.h"
#include "support/options.h"
#include "theory/parisi/result.h"
#include "theory/rsb/problem.h"

/* Of the true value that the error is measured against, in the problem's unit. */
static const double reference_tolerance = 1e-9;

static const sg_rsb_options defaults = {
    .struct_size = sizeof defaults, .steps = 1, .beta = INFINITY};

void sg_rsb_options_init(sg_rsb_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

static sg_status find_spherical_truth(const sg_mixture *mixture, const sg_rsb_options *request,
                                      sg_estimate *truth, sg_error *error) {
    sg_spherical_options options;
    sg_spherical_options_init(&options, sizeof options);
    options.beta = request->beta;
    options.field = request->field;
    sg_spherical_result *result = NULL;
    SG_TRY(sg_spherical(mixture, &options, &result, error));
    *truth = isinf(request->beta) ? result->e_opt : result->free_energy;
    sg_spherical_result_free(result);
    return SG_OK;
}

static sg_status find_ising_truth(const sg_mixture *mixture, const sg_rsb_options *request,
                                  double unit, sg_estimate *truth, sg_error *error) {
    sg_threshold_options options;
    sg_threshold_options_init(&options, sizeof options);
    options.tolerance = reference_tolerance * fmax(1, unit);
    options.beta = request->beta;
    options.field = request->field;
    options.want_e_alg = false;
    options.progress = request->progress;
    options.progress_user = request->progress_user;
    sg_threshold_result *result = NULL;
    SG_TRY(sg_threshold(mixture, &options, &result, error));
    *truth = isinf(request->beta) ? result->e_opt : result->free_energy;
    sg_threshold_result_free(result);
    return SG_OK;
}

/* What a draft result points to. */
typedef struct result_lists {
    sg_estimate overlaps[SG_MAX_RSB_STEPS + 1], heights[SG_MAX_RSB_STEPS + 1];
    double breaks[SG_MAX_RSB_STEPS + 3], gamma[SG_MAX_RSB_STEPS + 2];
    double atom_overlaps[SG_MAX_RSB_STEPS + 1], atom_weights[SG_MAX_RSB_STEPS + 1];
} result_lists;

static void export_parameters(const sg_rsb_problem *problem, const sg_rsb_minimum *minimum,
                              result_lists *lists, sg_threshold_result *draft) {
    const sg_rsb_point *point = &minimum->point;
    sg_estimate *overlaps = lists->overlaps, *heights = lists->heights;
    size_t count = 0;
    for (size_t i = 0; i <= point->steps; i++) {
        overlaps[i] = (sg_estimate){point->x[2 * i], fmin(1, minimum->errors[2 * i])};
        heights[i] = (sg_estimate){sg_rsb_height_before(point, 2 * i) / problem->unit,
                                   i > 0 ? minimum->errors[2 * i - 1] / problem->unit : 0};
        if (overlaps[i].value > 0) {
            lists->gamma[count++] = heights[i].value;
            lists->breaks[count] = overlaps[i].value;
        }
    }
    if (lists->breaks[count] < 1) {
        lists->gamma[count++] = problem->beta / problem->unit;
        lists->breaks[count] = 1;
    }
    draft->rsb_steps = point->steps;
    draft->rsb_overlaps = overlaps;
    draft->rsb_heights = heights;
    draft->gamma_opt = (sg_step_function){count, lists->breaks, lists->gamma};
}

static void export_equilibrium(const sg_rsb_problem *problem, const sg_rsb_minimum *minimum,
                               result_lists *lists, sg_threshold_result *draft) {
    const sg_rsb_point *point = &minimum->point;
    const double beta = problem->beta, unit = problem->unit;
    draft->entropy = (sg_estimate){point->entropy, minimum->entropy_error};
    draft->energy = (sg_estimate){unit * (point->value - point->entropy / beta),
                                  unit * (sg_rsb_rounding(point) + minimum->entropy_error / beta)};
    draft->q_ea = draft->rsb_overlaps[point->steps];
    draft->atom_count = point->steps + 1;
    draft->atom_overlaps = lists->atom_overlaps;
    draft->atom_weights = lists->atom_weights;
    for (size_t i = 0; i <= point->steps; i++) {
        lists->atom_overlaps[i] = point->x[2 * i];
        lists->atom_weights[i] = sg_rsb_jump(problem, point, 2 * i) / beta;
    }
}

static sg_status solve(const sg_mixture *mixture, const sg_rsb_options *options,
                       sg_rsb_problem *problem, sg_threshold_result **result, sg_error *error) {
    sg_threshold_result draft = sg_threshold_draft();
    result_lists lists = {0};
    sg_rsb_minimum minimum;
    sg_estimate truth;
    SG_TRY(sg_rsb_minimise(problem, options, &minimum, error));
    SG_TRY(options->spherical ? find_spherical_truth(mixture, options, &truth, error)
                              : find_ising_truth(mixture, options, problem->unit, &truth, error));
    const double value = problem->unit * minimum.point.value;
    const double rounding = problem->unit * sg_rsb_rounding(&minimum.point);
    const double excess = value - truth.value;
    *(isinf(options->beta) ? &draft.e_opt : &draft.free_energy) =
        (sg_estimate){value, fmax(0, excess + truth.error) + rounding};
    /* Fewer steps than were asked for are the answer only if they are the true minimiser. */
    const bool complete = minimum.point.steps == options->steps || excess <= 1e3 * rounding;
    draft.converged = minimum.converged && complete;
    draft.iterations = minimum.iterations;
    export_parameters(problem, &minimum, &lists, &draft);
    if (isfinite(options->beta)) {
        export_equilibrium(problem, &minimum, &lists, &draft);
    }
    return sg_threshold_result_copy(&draft, result, error);
}

sg_status sg_rsb(const sg_mixture *mixture, const sg_rsb_options *options,
                 sg_threshold_result **result, sg_error *error) {
    SG_TRY(SG_BEGIN_RESULT(mixture, result, error));
    sg_rsb_options settings = defaults;
    SG_TRY(sg_options_overlay(&settings, sizeof settings, options, error));
    if (settings.steps > SG_MAX_RSB_STEPS) {
        return sg_fail(error, SG_INVALID, "steps must be between 0 and %d, not %zu",
                       SG_MAX_RSB_STEPS, settings.steps);
    }
    sg_rsb_problem problem = {0};
    SG_TRY((settings.spherical ? sg_rsb_sphere : sg_rsb_ising)(mixture, settings.beta,
                                                               settings.field, &problem, error));
    const sg_status status = solve(mixture, &settings, &problem, result, error);
    sg_pde_release(&problem.pde);
    return status;
}
