/* IAMP within a budget: one batch of starts, or as many as fill the time. */
#include "solvers/iamp/run.h"
#include "solvers/running/run.h"
#include "support/clock.h"
#include "support/memory.h"
#include "support/options.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct batches {
    sg_run *run;
    sg_solve_result *result;
    sg_iamp_options options;
    double set_up_seconds, step_seconds; /* of the last batch */
} batches;

static double score_of(const sg_run *run, double energy) {
    return sg_instance_offset(run->instance) + energy * (double)run->n;
}

/* Calls back after every step, so that all processes of a split instance stop at the same step. */
static bool is_over(const batches *all, const sg_iamp *iamp, double steps) {
    sg_run *run = all->run;
    for (size_t start = 0; start < all->options.starts; start++) {
        run->best_score = fmax(run->best_score, score_of(run, sg_iamp_energy(iamp, start)));
    }
    const double now = sg_clock();
    const double fraction = run->options.seconds > 0 ? 0 : steps / (double)all->options.steps;
    run->next_report = now;
    return !sg_run_report(run, fraction, now) || run->best_score >= run->target ||
           now + all->step_seconds > run->deadline;
}

/* Saving at once finds a bad path before the work and not after it. */
static sg_status resume(const batches *all, sg_iamp *iamp, sg_error *error) {
    const char *checkpoint = all->run->options.checkpoint;
    if (access(checkpoint, F_OK) == 0) {
        SG_TRY(sg_iamp_restore(iamp, checkpoint, error));
        all->result->resumed_steps = iamp->clock.increments;
    }
    return sg_iamp_save(iamp, checkpoint, error);
}

static sg_status advance(batches *all, sg_iamp *iamp, sg_error *error) {
    const sg_solve_options *options = &all->run->options;
    if (options->checkpoint) {
        SG_TRY(resume(all, iamp, error));
    }
    const double began = sg_clock();
    double saved = began;
    bool over = sg_iamp_finished(iamp);
    for (size_t steps = 1; !over; steps++) {
        SG_TRY(sg_iamp_step(iamp, error));
        all->step_seconds = (sg_clock() - began) / (double)steps;
        over = sg_iamp_finished(iamp) || is_over(all, iamp, (double)iamp->clock.position);
        if (options->checkpoint && (over || sg_clock() - saved >= options->checkpoint_seconds)) {
            SG_TRY(sg_iamp_save(iamp, options->checkpoint, error));
            saved = sg_clock();
        }
    }
    return sg_iamp_finished(iamp) ? SG_OK : sg_iamp_round(iamp, error);
}

/* Start k of the result is the best of the starts k of all batches. */
static sg_status collect(batches *all, const sg_iamp *iamp, sg_error *error) {
    sg_run *run = all->run;
    sg_solve_result *result = all->result;
    const size_t filled = run->searched ? result->starts : 0;
    /* A generated Hamiltonian is the objective; any other is only near it. */
    const bool rescore = !sg_instance_mixture(run->instance) || result->solutions;
    const sg_moment now = {sg_clock(), (double)iamp->clock.increments};
    for (size_t start = 0; start < all->options.starts; start++) {
        sg_finding finding = {sg_iamp_spins(iamp, start),
                              score_of(run, sg_iamp_energy(iamp, start)), now};
        if (finding.spins && rescore) {
            SG_TRY(sg_instance_score(run->instance, finding.spins, &finding.score, error));
        }
        if (start >= filled || finding.score > result->objectives[start]) {
            const bool leads = !run->searched || finding.score > result->objective;
            sg_run_keep(run, start, &finding, leads);
            result->steps = leads ? now.steps : result->steps;
            run->searched = true;
        }
    }
    result->q = sg_iamp_time(iamp);
    if (!rescore && all->options.form != SG_IAMP_SPHERICAL) {
        SG_TRY(sg_instance_score(run->instance, result->solution, &result->objective, error));
        result->objectives[result->best_start] = result->objective;
        result->energies[result->best_start] = result->objective;
    }
    return SG_OK;
}

static sg_status measure_best(const batches *all, sg_iamp *iamp, sg_iamp_quantity quantity,
                              double *value, sg_error *error) {
    double *values = sg_allocate(all->options.starts, sizeof *values);
    const sg_status status =
        values ? sg_iamp_measure(iamp, quantity, values, error) : sg_out_of_memory(error);
    *value = status == SG_OK ? values[all->result->best_start] : NAN;
    free(values);
    return status;
}

static sg_status keep_magnetisation(const batches *all, sg_iamp *iamp, sg_error *error) {
    sg_solve_result *result = all->result;
    result->magnetisation = sg_allocate(result->variables, sizeof *result->magnetisation);
    if (!result->magnetisation) {
        return sg_out_of_memory(error);
    }
    const float *m = sg_iamp_magnetisation(iamp, result->best_start);
    const bool spherical = all->options.form == SG_IAMP_SPHERICAL;
    /* A run that was stopped early has its energy at m stretched to the sphere. */
    const double stretch = spherical ? 1 / sqrt(result->q) : 1;
    for (size_t i = 0; i < result->variables; i++) {
        result->magnetisation[i] = stretch * m[i];
    }
    if (spherical) {
        free(result->solution);
        free(result->solutions);
        result->solution = result->solutions = NULL;
        return SG_OK;
    }
    SG_TRY(measure_best(all, iamp, SG_IAMP_TAP_FREE_ENERGY, &result->tap_free_energy, error));
    return measure_best(all, iamp, SG_IAMP_TAP_RESIDUAL, &result->tap_residual, error);
}

static double overlap(const sg_iamp *iamp, size_t a, size_t b, size_t n) {
    const int8_t *spins[2] = {sg_iamp_spins(iamp, a), sg_iamp_spins(iamp, b)};
    const float *m[2] = {sg_iamp_magnetisation(iamp, a), sg_iamp_magnetisation(iamp, b)};
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += spins[0] ? spins[0][i] * spins[1][i] : (double)m[0][i] * m[1][i];
    }
    return sum / (double)n;
}

static sg_status keep_overlaps(const batches *all, const sg_iamp *iamp, sg_error *error) {
    sg_solve_result *result = all->result;
    const size_t starts = result->starts;
    result->overlaps = sg_allocate(starts * starts, sizeof *result->overlaps);
    if (!result->overlaps) {
        return sg_out_of_memory(error);
    }
    for (size_t a = 0; a < starts; a++) {
        for (size_t b = 0; b <= a; b++) {
            result->overlaps[a * starts + b] = result->overlaps[b * starts + a] =
                overlap(iamp, a, b, result->variables);
        }
    }
    return SG_OK;
}

static bool returns_magnetisation(const sg_iamp_options *options) {
    return options->form == SG_IAMP_SPHERICAL || isfinite(options->beta);
}

static sg_status finish_batch(batches *all, sg_iamp *iamp, sg_error *error) {
    SG_TRY(advance(all, iamp, error));
    SG_TRY(collect(all, iamp, error));
    all->result->outcome = sg_iamp_finished(iamp) ? SG_OUTCOME_FINISHED : SG_OUTCOME_TIMED_OUT;
    if (all->options.branch_count) {
        SG_TRY(keep_overlaps(all, iamp, error));
    }
    return returns_magnetisation(&all->options) ? keep_magnetisation(all, iamp, error) : SG_OK;
}

static sg_status run_batch(batches *all, sg_error *error) {
    const double began = sg_clock();
    sg_iamp *iamp = NULL;
    SG_TRY(sg_iamp_create(all->run->instance, &all->options, &iamp, error));
    all->set_up_seconds = sg_clock() - began;
    const sg_status status = finish_batch(all, iamp, error);
    sg_iamp_free(iamp);
    all->options.first_start += all->options.starts;
    return status;
}

/* The time of a step of so many starts, over that of one gradient. */
static double batch_cost(size_t starts) {
    return starts < 2 ? 1 : 1 + 0.4 * (double)starts;
}

/* Each batch is planned at the speed of the last. The first is short, and measures that speed. */
static sg_status fill_time(batches *all, sg_error *error) {
    sg_run *run = all->run;
    const double enough = fmin(fmax(100, (double)all->result->variables / 2), SG_IAMP_MAX_STEPS);
    double gradient_seconds = 1.5 * run->scoring_seconds + 1e-6;
    while (!run->cancelled && !(run->searched && all->result->objective >= run->target)) {
        const double seconds = 0.97 * (run->deadline - sg_clock()) - 1.2 * all->set_up_seconds;
        double gradients = seconds / gradient_seconds - 2;
        gradients = run->searched || gradients < 200 ? gradients : fmax(100, gradients / 16);
        const size_t wide = gradients > enough * batch_cost(SG_IAMP_BATCH) / 2 ? SG_IAMP_BATCH : 1;
        all->options.starts = run->options.starts ? run->options.starts : wide;
        const double steps = fmin(enough, gradients / batch_cost(all->options.starts));
        if (run->searched && steps < 10) {
            break;
        }
        all->options.steps = (size_t)fmax(steps, 2);
        SG_TRY(run_batch(all, error));
        gradient_seconds = all->step_seconds / batch_cost(all->options.starts);
    }
    all->result->outcome = SG_OUTCOME_FINISHED;
    return SG_OK;
}

static sg_status run_batches(sg_run *run, sg_error *error) {
    const sg_solve_options *given = &run->options;
    batches all = {.run = run, .result = run->result};
    sg_iamp_options *options = &all.options;
    sg_iamp_options_init(options, sizeof *options);
    const size_t usual_steps = options->steps;
    SG_TRY(sg_options_overlay(options, sizeof *options, given->iamp, error));
    options->seed = given->seed;
    options->beta = given->beta > 0 ? given->beta : INFINITY;
    const bool plain = options->form == SG_IAMP_MEMORY && !options->branch_count &&
                       !returns_magnetisation(options);
    if (plain && given->seconds > 0 && !given->steps) {
        return fill_time(&all, error);
    }
    /* The other forms use up a direction at every step. */
    const size_t fifth = (run->n + 4) / 5;
    const bool capped = options->form != SG_IAMP_MEMORY && fifth < usual_steps;
    options->steps = given->steps ? given->steps : capped ? fifth : usual_steps;
    options->starts = given->starts ? given->starts : 1;
    const double overlaps = options->branch_count ? (double)options->starts : 0;
    SG_TRY(sg_require_memory(8 * overlaps * overlaps, "the matrix of overlaps", error));
    return run_batch(&all, error);
}

const sg_method_descriptor sg_method_iamp = {{"iamp", "incremental approximate message passing",
                                              "a gradient", .compared = true, .takes_beta = true},
                                             .batch = run_batches};
