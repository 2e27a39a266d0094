#include "support/options.h"
#include "theory/parisi/minimise/mesh.h"
#include "theory/parisi/result.h"
#include "theory/parisi/support.h"
#include "theory/parisi/thermal.h"

#include <math.h>

static const sg_threshold_options defaults = {.struct_size = sizeof defaults,
                                              .tolerance = 1e-8,
                                              .beta = INFINITY,
                                              .want_e_alg = true,
                                              .want_e_opt = true};

void sg_threshold_options_init(sg_threshold_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

static sg_status check_options(const sg_threshold_options *options, sg_error *error) {
    if (!(options->tolerance > 0 && isfinite(options->tolerance))) {
        return sg_fail(error, SG_INVALID, "the tolerance must be positive and finite, not %g",
                       options->tolerance);
    }
    if (isinf(options->beta) && !options->want_e_alg && !options->want_e_opt) {
        return sg_fail(error, SG_INVALID, "neither e_alg nor e_opt is wanted");
    }
    if (options->grid == SG_GRID_ADAPTIVE) {
        return options->steps == 0
                   ? SG_OK
                   : sg_fail(error, SG_INVALID, "steps needs a uniform or graded grid");
    }
    if (options->grid != SG_GRID_UNIFORM && options->grid != SG_GRID_GRADED) {
        return sg_fail(error, SG_INVALID, "unknown grid %d", (int)options->grid);
    }
    if (options->steps < 1 || options->steps > SG_MAX_GAMMA_STEPS) {
        return sg_fail(error, SG_INVALID, "steps must be between 1 and %d, not %zu",
                       SG_MAX_GAMMA_STEPS, options->steps);
    }
    if (isfinite(options->beta)) {
        return sg_fail(error, SG_UNSUPPORTED, "a fixed number of steps needs zero temperature");
    }
    return SG_OK;
}

/* A level is spaced for the step before it and must span the step after it. */
static sg_status check_uniform_steps(const sg_model *model, size_t steps, sg_error *error) {
    const double last_break = (double)(steps - 1) / (double)steps;
    const double share = sg_model_xi(model, 1, last_break) / model->total_variance;
    if (steps > 1 && share < 1e-12 && !sg_model_is_silent(model, last_break)) {
        return sg_fail(error, SG_TOO_LARGE,
                       "%zu uniform steps are too few for so high a degree: all but %.0e of xi'(1) "
                       "falls in the last one. Use more steps",
                       steps, share);
    }
    return SG_OK;
}

typedef struct job {
    sg_threshold_options options;
    double tolerance; /* in the model's units */
    sg_parisi *solver;
    sg_gamma alg, opt; /* the minimisers, in the caller's units and on the breaks asked for */
    sg_threshold_result *result;
} job;

static bool is_adaptive(const job *work) {
    return work->options.grid == SG_GRID_ADAPTIVE;
}

/* Rounding forbids the tightest tolerances, so no long time is spent on missing them. The
 * loosest are tightened, since error estimates need steps that resolve gamma. */
static double goal(const job *work) {
    return work->tolerance < 2e-13 ? 1e-11 : fmin(work->tolerance, 1e-4);
}

static void lay_grid(const job *work, sg_gamma *grid) {
    const size_t steps = work->options.steps;
    sg_gamma_clear(grid);
    if (work->options.grid == SG_GRID_GRADED) {
        sg_mesh_append(&work->solver->model, work->solver->monotone, 1, steps, 0, grid);
        return;
    }
    for (size_t i = 1; i <= steps; i++) {
        sg_gamma_append(grid, (double)i / (double)steps, 0);
    }
}

/* Notes whether the solver has converged, and puts its gamma in `grid`. */
static sg_step_function take_minimiser(const job *work, sg_gamma *grid) {
    const sg_parisi *solver = work->solver;
    if (is_adaptive(work)) {
        work->result->converged &= solver->error <= work->tolerance;
        sg_gamma_copy(grid, &solver->gamma);
    } else {
        work->result->converged &= solver->decrement <= SG_SETTLED_DECREMENT;
        sg_gamma_average(&solver->model, &solver->gamma, grid->steps, grid->breaks, grid->heights);
    }
    for (size_t i = 0; i < grid->steps; i++) {
        grid->heights[i] /= solver->model.scale;
    }
    return sg_gamma_view(grid);
}

static sg_status minimise(job *work, bool monotone, sg_estimate *estimate, sg_step_function *gamma,
                          sg_error *error) {
    sg_parisi *solver = work->solver;
    sg_gamma *grid = monotone ? &work->opt : &work->alg;
    solver->monotone = monotone;
    solver->stage = monotone ? "e_opt" : "e_alg";
    if (is_adaptive(work)) {
        SG_TRY(sg_parisi_minimise(solver, goal(work), error));
    } else {
        lay_grid(work, grid);
        SG_TRY(sg_parisi_minimise_on(solver, grid, error));
    }
    *estimate =
        (sg_estimate){solver->model.scale * solver->value, solver->model.scale * solver->error};
    *gamma = take_minimiser(work, grid);
    return SG_OK;
}

static bool never_falls(const sg_step_function *gamma) {
    for (size_t i = 1; i < gamma->steps; i++) {
        if (gamma->heights[i] < gamma->heights[i - 1]) {
            return false;
        }
    }
    return true;
}

static sg_status find_e_opt(job *work, sg_error *error) {
    sg_threshold_result *result = work->result;
    if (work->options.want_e_alg && never_falls(&result->gamma_alg)) {
        /* Then e_alg <= e_opt <= P(gamma), and one bracket holds both. */
        result->e_opt = result->e_alg;
        result->gamma_opt = result->gamma_alg;
    } else {
        SG_TRY(minimise(work, true, &result->e_opt, &result->gamma_opt, error));
    }
    return sg_find_gaps(work->solver, result, error);
}

static void compare_thresholds(const job *work) {
    sg_threshold_result *result = work->result;
    sg_estimate *alg = &result->e_alg;
    const sg_estimate opt = result->e_opt;
    if (opt.value < alg->value && is_adaptive(work)) {
        /* A gamma that rises is a candidate for e_alg too, and this one happens to be better. */
        *alg = (sg_estimate){opt.value,
                             fmax(alg->error - (alg->value - opt.value), 1e-14 * opt.value)};
        result->gamma_alg = result->gamma_opt;
    }
    const double ratio = alg->value / opt.value;
    /* On a few fixed steps the errors can exceed the values, but the ratio is between 0 and 1. */
    const double spread = fmax(alg->error, ratio * opt.error), least_opt = opt.value - opt.error;
    result->ratio = (sg_estimate){ratio, spread < least_opt ? spread / least_opt : 1};
    if (opt.value - opt.error > alg->value) {
        result->overlap_gap = SG_VERDICT_YES;
    }
}

static sg_status solve_at_zero_temperature(job *work, sg_error *error) {
    const sg_threshold_options *options = &work->options;
    sg_threshold_result *result = work->result;
    if (options->want_e_alg) {
        SG_TRY(minimise(work, false, &result->e_alg, &result->gamma_alg, error));
    }
    if (options->want_e_opt) {
        SG_TRY(find_e_opt(work, error));
    }
    if (options->want_e_alg && options->want_e_opt) {
        compare_thresholds(work);
    }
    /* The upper end allows for the rounding of P, out of the margin in the error. */
    const double rounding = fmin(1e-14 * result->e_alg.value, result->e_alg.error / 2);
    result->e_alg_upper = result->e_alg.value + rounding;
    result->e_alg_lower = result->e_alg_upper - result->e_alg.error;
    return SG_OK;
}

static sg_status solve_at_finite_temperature(job *work, sg_error *error) {
    work->solver->monotone = true;
    work->solver->stage = "free energy";
    SG_TRY(sg_solve_thermal(work->solver, goal(work), work->result, error));
    work->result->gamma_opt = take_minimiser(work, &work->opt);
    return sg_find_gaps(work->solver, work->result, error);
}

static sg_status run(job *work, sg_threshold_result **result, sg_error *error) {
    work->result->converged = true;
    work->solver->progress = work->options.progress;
    work->solver->user = work->options.progress_user;
    SG_TRY(isinf(work->options.beta) ? solve_at_zero_temperature(work, error)
                                     : solve_at_finite_temperature(work, error));
    work->result->iterations = work->solver->iterations;
    work->result->evaluations = work->solver->pde.evaluations;
    return sg_threshold_result_copy(work->result, result, error);
}

sg_status sg_threshold(const sg_mixture *mixture, const sg_threshold_options *options,
                       sg_threshold_result **result, sg_error *error) {
    SG_TRY(SG_BEGIN_RESULT(mixture, result, error));
    job work;
    sg_model model;
    sg_threshold_result draft = sg_threshold_draft();
    work.result = &draft;
    work.options = defaults;
    SG_TRY(sg_options_overlay(&work.options, sizeof work.options, options, error));
    SG_TRY(sg_model_init(&model, mixture, work.options.beta, work.options.field, error));
    SG_TRY(check_options(&work.options, error));
    if (work.options.grid == SG_GRID_UNIFORM) {
        SG_TRY(check_uniform_steps(&model, work.options.steps, error));
    }
    work.tolerance = work.options.tolerance / fmax(1, model.scale);
    SG_TRY(sg_parisi_create(&model, &work.solver, error));
    const sg_status status = run(&work, result, error);
    sg_parisi_free(work.solver);
    return status;
}
