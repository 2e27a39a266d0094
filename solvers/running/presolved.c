/* A run on what presolve leaves of the instance, lifted back. */
#include "solvers/running/stages.h"

#include "support/clock.h"
#include "support/memory.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    TIES_PURPOSE = 0x501F0001
};

/* Presolve cannot be interrupted, so it needs a budget of a few times what it takes. */
static const double seconds_for_variable = 2e-6, seconds_for_term = 5e-8;

sg_status sg_run_presolve(sg_run *run, sg_error *error) {
    sg_solver *solver = run->solver;
    const sg_polynomial *terms = sg_listed_couplings(run->instance);
    if (!terms || solver->is_reduced || run->method->batch || run->options.beta_schedule) {
        return SG_OK;
    }
    const bool automatic = run->method->presolves && sg_run_sums_keep_units(run);
    const double needed = seconds_for_variable * (double)run->n +
                          seconds_for_term * (double)sg_polynomial_terms(terms);
    const bool affordable = run->options.seconds == 0 || run->options.seconds > needed;
    if (!sg_polynomial_is_scattered(terms) && !sg_needs_scaling(run->instance) &&
        !(automatic && affordable && run->n > SG_FEW_VARIABLES)) {
        return SG_OK;
    }
    const sg_presolve_rules rules = !automatic           ? SG_PRESOLVE_UNUSED
                                    : run->varied_starts ? SG_PRESOLVE_KEEPING_TIES
                                                         : SG_PRESOLVE_ALL;
    if (!solver->presolved || solver->rules != rules) {
        sg_solver_free(solver->inner);
        sg_reduction_free(solver->reduction);
        solver->inner = NULL;
        solver->presolved = false;
        SG_TRY(sg_reduction_create(run->instance, rules, &solver->reduction, error));
        solver->presolved = true;
        solver->rules = rules;
    }
    run->reduction = solver->reduction;
    return SG_OK;
}

static bool relay_progress(const sg_progress *progress, void *user) {
    const sg_run *run = user;
    sg_progress signed_progress = *progress;
    signed_progress.value *= sg_instance_sign(run->instance) / run->reduction->factor;
    return run->options.progress(&signed_progress, run->options.progress_user);
}

static sg_status keep_lifted(sg_run *run, size_t start, const int8_t *reduced, sg_moment found,
                             int8_t *spins, sg_error *error) {
    sg_random ties = sg_random_stream(run->options.seed, TIES_PURPOSE, start);
    sg_reduction_lift(run->reduction, reduced, run->varied_starts ? &ties : NULL, spins);
    return sg_run_keep_spins(run, start, spins, found, error);
}

/* `spins` has room for a solution, and then for the reduced starting solutions. */
static sg_status search_rest(sg_run *run, sg_perform_fn perform, bool searches, int8_t *spins,
                             sg_error *error) {
    const size_t kept = run->reduction->kept_count;
    const double now = sg_clock();
    sg_solve_options options = run->options;
    options.seconds = options.seconds > 0 ? fmax(run->deadline - now, 1e-9) : 0;
    options.target = isinf(run->target) ? NAN : run->reduction->factor * run->target;
    options.target_tolerance = 0; /* the run's target has it in it */
    options.keep_solutions = true;
    options.keep = 0;
    options.progress = options.progress ? relay_progress : NULL;
    options.progress_user = run;
    options.initial = spins + run->n;
    for (size_t k = 0; k < options.initial_count; k++) {
        sg_reduction_project(run->reduction, run->options.initial + k * run->n,
                             spins + run->n + k * kept);
    }
    sg_solve_result *found = NULL, *result = run->result;
    sg_status status = perform(run->solver->inner, &options, searches ? &found : NULL, error);
    for (size_t start = 0; found && status == SG_OK && start < found->starts; start++) {
        const sg_moment moment = {now + found->start_seconds_to_best[start],
                                  found->start_steps_to_best[start]};
        status = keep_lifted(run, start, found->solutions + start * kept, moment, spins, error);
    }
    if (found) {
        /* The lifted solution is scored anew, and decides whether the target was reached. */
        result->outcome = found->outcome == SG_OUTCOME_TARGET       ? SG_OUTCOME_FINISHED
                          : found->outcome == SG_OUTCOME_INFEASIBLE ? SG_OUTCOME_OPTIMAL
                                                                    : found->outcome;
        result->steps = found->steps;
        char done[70] = "the tiny weights were scaled up";
        if (kept < run->n) {
            (void)snprintf(done, sizeof done, "presolve left %zu of %zu variables", kept, run->n);
        }
        (void)snprintf(result->choice, sizeof result->choice, "%s%s%.180s", done,
                       found->choice[0] ? "; " : "", found->choice);
    }
    sg_solve_result_free(found);
    return status;
}

sg_status sg_run_presolved(sg_run *run, sg_perform_fn perform, bool searches, sg_error *error) {
    const sg_reduction *reduction = run->reduction;
    sg_solver *solver = run->solver;
    if (reduction->instance && !solver->inner && (solver->inner = malloc(sizeof *solver))) {
        *solver->inner = (sg_solver){.instance = reduction->instance,
                                     .isa = solver->isa,
                                     .is_reduced = reduction->factor == 1};
    }
    int8_t *spins = sg_allocate_raw(run->n + run->options.initial_count * reduction->kept_count, 1);
    sg_status status = SG_OK;
    if (!spins || (reduction->instance && !solver->inner)) {
        status = sg_out_of_memory(error);
    } else if (reduction->instance) {
        status = search_rest(run, perform, searches, spins, error);
    } else {
        for (size_t start = 0; status == SG_OK && (!start || start < run->varied_starts); start++) {
            status = keep_lifted(run, start, NULL, (sg_moment){sg_clock(), 0}, spins, error);
        }
        run->result->outcome = SG_OUTCOME_OPTIMAL;
        (void)snprintf(run->result->choice, sizeof run->result->choice,
                       "presolve left no variable");
    }
    free(spins);
    return status;
}
