/* A solver's life: it is created, runs from options to a result, and is freed. */
#include "model/instances/target.h"
#include "solvers/running/stages.h"
#include "solvers/variety/variety.h"
#include "support/clock.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* Set-up and tidying up may overrun by this share. However small the budget, they get the least
 * seconds, which is better than answering with no search at all. */
static const double overtime = 0.03, least_seconds = 0.1;

/* The share of the time that the search gets if a list of solutions is to follow it. */
static const double share_before_keeping = 0.7;

static sg_status create_result(sg_run *run, sg_error *error) {
    const sg_solve_options *options = &run->options;
    const size_t starts =
        options->starts ? options->starts : options->initial_count + sg_threads() + SG_IAMP_BATCH;
    const size_t kept = options->keep_solutions || options->keep ? starts : 0;
    SG_TRY(sg_require_memory((double)kept * (double)run->n, "keeping every solution", error));
    sg_solve_result *result = run->result = sg_allocate(1, sizeof *result);
    if (!result || !(result->solution = sg_allocate(run->n, 1)) ||
        !(result->energies = sg_allocate(4 * starts, sizeof(double))) ||
        (kept && !(result->solutions = sg_allocate(kept, run->n)))) {
        return sg_out_of_memory(error);
    }
    result->variables = run->n;
    result->q = result->tap_free_energy = result->tap_residual = NAN;
    result->ground_states = result->log_ground_states = NAN;
    result->objectives = result->energies + starts;
    result->start_seconds_to_best = result->energies + 2 * starts;
    result->start_steps_to_best = result->energies + 3 * starts;
    return SG_OK;
}

/* Until a search has run, the answer is the best starting solution, or else every spin up. Scoring
 * them also checks them, and tells what time the last scoring will need. */
static sg_status fall_back(sg_run *run, int8_t *spins, sg_error *error) {
    const sg_solve_options *options = &run->options;
    memset(spins, 1, run->n);
    for (size_t k = 0; k == 0 || k < options->initial_count; k++) {
        const int8_t *given = options->initial_count ? options->initial + k * run->n : spins;
        sg_finding finding = {.spins = spins, .found.clock = sg_clock()};
        SG_TRY(sg_instance_score(run->instance, given, &finding.score, error));
        run->scoring_seconds = sg_clock() - finding.found.clock;
        if (k == 0 || finding.score > run->result->objective) {
            sg_copy_as_spins(spins, given, run->n);
            sg_run_keep(run, 0, &finding, true);
        }
    }
    return SG_OK;
}

static sg_status begin(sg_run *run, sg_solver *solver, const sg_solve_options *options,
                       sg_error *error) {
    *run = (sg_run){.solver = solver,
                    .instance = solver->instance,
                    .n = sg_instance_variables(solver->instance),
                    .began = sg_clock(),
                    .winner = SIZE_MAX,
                    .bound = INFINITY,
                    .best_score = -INFINITY};
    SG_TRY(sg_run_adopt_options(run, options, error));
    solver->pool.failed = false; /* memory may have been short only in an earlier run */
    SG_TRY(sg_solver_accepts(solver, run->requested, error));
    run->options.seconds *= run->options.keep ? share_before_keeping : 1;
    if ((run->options.keep || run->options.beta_schedule) && !run->instance->program) {
        const char *who = run->options.keep ? "--keep" : "a schedule of betas";
        SG_TRY(sg_instance_require(run->instance, SG_FEATURE_COUPLINGS, who, error));
        SG_TRY(sg_gains_make(run->instance, &solver->pool, &solver->gains, error));
    } else if (run->options.keep == SG_KEEP_GROUND_STATES && run->instance->statement->cut_short) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "--keep all needs bounds for the integers that no constraint bounds");
    }
    const double target = sg_instance_sign(run->instance) * run->options.target;
    run->target = isnan(target)
                      ? INFINITY
                      : target - sg_target_tolerance(run->instance, run->options.target_tolerance);
    run->target = fmax(run->target, sg_least_feasible_score(run->instance));
    run->has_budget = run->options.seconds > 0 || run->options.steps;
    run->deadline = run->options.seconds > 0 ? run->began + run->options.seconds : INFINITY;
    run->cut_off = run->began + fmax((1 + overtime) * (run->deadline - run->began), least_seconds);
    SG_TRY(create_result(run, error));
    int8_t *spins = sg_allocate_raw(run->n, 1);
    const sg_status status = spins ? fall_back(run, spins, error) : sg_out_of_memory(error);
    free(spins);
    return status;
}

static sg_status prepare(sg_run *run, sg_error *error) {
    sg_solve_options *options = &run->options;
    if (run->instance->kind->size(run->instance) == 0 && !options->beta_schedule) {
        run->result->outcome = SG_OUTCOME_OPTIMAL;
        return SG_OK;
    }
    run->least_starts = options->starts ? options->starts : options->initial_count;
    if (!options->starts && !run->method->batch) {
        const size_t usual = options->seconds > 0 && !options->steps ? sg_threads() : 1;
        options->starts = usual > options->initial_count ? usual : options->initial_count;
    }
    return sg_run_begin_method(run, run->method, error);
}

static sg_status search(sg_run *run, sg_error *error) {
    if (run->result->outcome == SG_OUTCOME_OPTIMAL) {
        return SG_OK;
    }
    if (run->method->batch) {
        return run->method->batch(run, error);
    }
    const bool in_time = run->layout || (!run->cancelled && sg_clock() < run->cut_off);
    run->result->outcome = in_time ? SG_OUTCOME_FINISHED : SG_OUTCOME_TIMED_OUT;
    return in_time ? sg_run_starts(run, error) : SG_OK;
}

static sg_status vary(sg_run *run, sg_error *error) {
    sg_solve_result *result = run->result;
    const double more = run->options.keep ? 1 / share_before_keeping : 1;
    run->deadline = run->began + more * (run->deadline - run->began);
    run->cut_off = run->began + more * (run->cut_off - run->began);
    const double target = run->target;
    run->target = INFINITY; /* it ends the search, and not what follows */
    run->winner = SIZE_MAX;
    run->options.starts += !run->options.starts;
    sg_search after = {.run = run,
                       .reporting_workers = 1,
                       .random = sg_random_stream(run->options.seed, 0, 1),
                       .step_limit = INFINITY,
                       .deadline = run->cut_off};
    /* Presolve breaks the ties of what it removes, and its inner run those of the rest. */
    if (run->varied_starts && !run->reduction && !run->instance->program && result->solution) {
        sg_break_ties(&after);
    }
    const bool stopped = result->outcome == SG_OUTCOME_TIMED_OUT || run->cancelled;
    if (run->options.keep && after.status == SG_OK && (!stopped || result->steps > 0)) {
        sg_keep_best(&after);
    }
    if (!run->options.keep_solutions) {
        free(result->solutions);
        result->solutions = NULL;
    }
    run->target = target;
    sg_pool_release(&after.pool);
    return after.status == SG_OK ? SG_OK : sg_fail(error, after.status, "%s", after.error.message);
}

/* From scores to objectives and energies. */
static void conclude(const sg_run *run, sg_solve_result *result) {
    result->feasible =
        !result->solution || sg_instance_faults(run->instance, result->solution) == 0;
    result->target_reached = result->objective >= run->target && result->feasible;
    const double gap = result->feasible ? run->bound - result->objective : INFINITY;
    result->outcome = gap == 0 ? SG_OUTCOME_OPTIMAL : result->outcome;
    /* Constraints are checked apart from the objective, whose rounding does not matter to them. */
    if (result->outcome == SG_OUTCOME_OPTIMAL && (result->feasible || !run->instance->program) &&
        !sg_run_proof_holds(run)) {
        result->outcome = SG_OUTCOME_FINISHED;
    }
    if (result->outcome != SG_OUTCOME_OPTIMAL) {
        result->outcome = result->target_reached ? SG_OUTCOME_TARGET
                          : run->cancelled       ? SG_OUTCOME_CANCELLED
                                                 : result->outcome;
    }
    if (result->outcome == SG_OUTCOME_OPTIMAL && !result->feasible) {
        result->outcome = SG_OUTCOME_INFEASIBLE;
    }
    const bool stopped =
        result->outcome == SG_OUTCOME_TIMED_OUT || result->outcome == SG_OUTCOME_CANCELLED;
    result->searched = !stopped || result->steps > 0 || result->magnetisation;
    for (size_t start = 0; start < result->starts; start++) {
        /* Adding zero turns -0 into 0. */
        const double objective = result->energies[start];
        result->objectives[start] = objective + 0.0;
        result->energies[start] = sg_instance_to_energy(run->instance, objective);
    }
    result->objective = result->objectives[result->best_start];
    result->energy = result->energies[result->best_start];
    const bool proved = result->outcome == SG_OUTCOME_OPTIMAL;
    const bool bounded = gap > 0 && isfinite(gap);
    result->bound = proved    ? result->objective
                    : bounded ? sg_instance_sign(run->instance) * run->bound + 0.0
                              : NAN;
    result->gap = proved ? 0 : bounded ? gap : NAN;
    result->seconds_to_best = result->start_seconds_to_best[result->best_start];
    result->steps_to_best = result->start_steps_to_best[result->best_start];
    result->seconds = sg_clock() - run->began;
}

/* With no place for a result, it does only the set-up. */
static sg_status perform(sg_solver *solver, const sg_solve_options *options,
                         sg_solve_result **result, sg_error *error) {
    sg_run run;
    sg_status status = begin(&run, solver, options, error);
    status = status == SG_OK ? sg_run_presolve(&run, error) : status;
    if (status == SG_OK && run.reduction) {
        status = sg_run_presolved(&run, perform, result != NULL, error);
    } else if (status == SG_OK && (status = prepare(&run, error)) == SG_OK && result) {
        status = search(&run, error);
    }
    status = status == SG_OK && result ? vary(&run, error) : status;
    if (solver->unknown_parameter) {
        status = sg_fail(error, SG_INVALID, "%s reads the parameter %s, which its table lacks",
                         run.requested->info.name, solver->unknown_parameter);
    }
    if (status == SG_OK && result) {
        conclude(&run, run.result);
        *result = run.result;
    } else {
        sg_solve_result_free(run.result);
    }
    return status;
}

sg_status sg_solver_run(sg_solver *solver, const sg_solve_options *options,
                        sg_solve_result **result, sg_error *error) {
    if (!solver || !result) {
        return sg_fail(error, SG_INVALID, "the solver and the result must not be NULL");
    }
    *result = NULL;
    return perform(solver, options, result, error);
}

sg_status sg_solver_create(const sg_instance *instance, const sg_solve_options *options,
                           sg_solver **solver, sg_error *error) {
    if (!instance || !solver) {
        return sg_fail(error, SG_INVALID, "the instance and the solver must not be NULL");
    }
    if (!(*solver = malloc(sizeof **solver))) {
        return sg_out_of_memory(error);
    }
    **solver = (sg_solver){.instance = instance, .isa = sg_isa_selected()};
    const sg_status status = options ? perform(*solver, options, NULL, error) : SG_OK;
    if (status != SG_OK) {
        sg_solver_free(*solver);
        *solver = NULL;
    }
    return status;
}

sg_status sg_solve(const sg_instance *instance, const sg_solve_options *options,
                   sg_solve_result **result, sg_error *error) {
    if (!instance || !result) {
        return sg_fail(error, SG_INVALID, "the instance and the result must not be NULL");
    }
    *result = NULL;
    sg_solver *solver = NULL;
    SG_TRY(sg_solver_create(instance, NULL, &solver, error));
    const sg_status status = perform(solver, options, result, error);
    sg_solver_free(solver);
    if (status == SG_OK && (*result)->outcome >= SG_OUTCOME_TIMED_OUT &&
        ((*result)->outcome == SG_OUTCOME_TIMED_OUT || !instance->program)) {
        (*result)->outcome = SG_OUTCOME_FINISHED;
    }
    return status;
}
