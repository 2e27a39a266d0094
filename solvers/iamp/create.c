#include "solvers/iamp/run.h"

#include "model/instances/instance.h"
#include "support/options.h"

#include <math.h>
#include <stdlib.h>

static const sg_iamp_options defaults = {
    .steps = 500, .starts = 1, .seed = 1, .orthogonalize = 5, .random_steps = 1, .beta = INFINITY};

void sg_iamp_options_init(sg_iamp_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

static sg_status check_count(const char *name, size_t value, size_t most, sg_error *error) {
    if (value < 1 || value > most) {
        const sg_status status = value ? SG_TOO_LARGE : SG_INVALID;
        return sg_fail(error, status, "%s must be from 1 to %zu, not %zu", name, most, value);
    }
    return SG_OK;
}

static sg_status check_options(const sg_iamp_options *options, size_t n, sg_error *error) {
    SG_TRY(check_count("steps", options->steps, SG_IAMP_MAX_STEPS, error));
    SG_TRY(check_count("starts", options->starts, SG_IAMP_MAX_STARTS, error));
    SG_TRY(check_count("random_steps", options->random_steps, options->steps, error));
    if (n == 0) {
        return sg_fail(error, SG_INVALID, "IAMP needs at least one variable");
    }
    if ((unsigned)options->form > SG_IAMP_SPHERICAL ||
        (unsigned)options->rounding > SG_ROUND_BEST) {
        return sg_fail(error, SG_INVALID, "form or rounding is not one of its constants");
    }
    if (!(options->beta > 0)) {
        return sg_fail(error, SG_INVALID, "beta must be positive, not %g", options->beta);
    }
    const bool spherical = options->form == SG_IAMP_SPHERICAL;
    if (isfinite(options->beta) && (spherical || options->controls)) {
        return sg_fail(error, SG_UNSUPPORTED, "a finite beta cannot be combined with %s",
                       spherical ? "the spherical form" : "the caller's controls");
    }
    if (spherical && options->controls) {
        return sg_fail(error, SG_UNSUPPORTED, "the spherical form takes no controls");
    }
    if (options->uneven_steps && options->controls) {
        return sg_fail(error, SG_UNSUPPORTED, "uneven steps need the optimal controls");
    }
    if (options->form != SG_IAMP_MEMORY && options->steps > n) {
        return sg_fail(error, SG_INVALID,
                       "this form takes a new direction at every step, so steps (%zu) cannot "
                       "exceed N (%zu); about N/5 or fewer do best",
                       options->steps, n);
    }
    return SG_OK;
}

/* The nearest from which a step is left; in a field, one after the step that takes it. */
static size_t position_near(const sg_iamp *iamp, double time) {
    const size_t steps = iamp->options.steps;
    if (iamp->schedule.equal) {
        const size_t position = (size_t)lround(time / iamp->end_time * (double)steps);
        return position < steps ? position : steps - 1;
    }
    size_t position = iamp->schedule.field_square > 0;
    while (position + 1 < steps &&
           sg_iamp_time_at(iamp, position) + sg_iamp_time_at(iamp, position + 1) < 2 * time) {
        position++;
    }
    return position;
}

static sg_status place_branches(sg_iamp *iamp, sg_error *error) {
    sg_iamp_options *options = &iamp->options;
    if (options->branch_count > SG_IAMP_MAX_BRANCHES) {
        return sg_fail(error, SG_TOO_LARGE, "%zu branch times are past the limit of %d",
                       options->branch_count, SG_IAMP_MAX_BRANCHES);
    }
    if (options->branch_count > 0 && iamp->end_time == 0) {
        return sg_fail(error, SG_INVALID,
                       "beta = %g is in the replica-symmetric phase, where m stays 0 and cannot "
                       "branch",
                       options->beta);
    }
    const double least = iamp->schedule.least_overlap;
    if (options->branch_count > 0 && least >= iamp->end_time) {
        return sg_fail(error, SG_INVALID, "this field leaves a single state, so m cannot branch");
    }
    size_t earliest = 0;
    for (size_t k = 0; k < options->branch_count; k++) {
        const double time = options->branch_times ? options->branch_times[k] : NAN;
        if (!(time >= least && time < iamp->end_time)) {
            return sg_fail(error, SG_INVALID, "a branch time must lie in [%g, %g), not at %g",
                           least, iamp->end_time, time);
        }
        const size_t position = position_near(iamp, time);
        if (position < earliest || (position > 0 && position < options->random_steps)) {
            const size_t last = k > 0 ? iamp->branch_positions[k - 1] : 0;
            const size_t next = last + options->random_steps;
            const double span =
                sg_iamp_time_at(iamp, next < options->steps ? next : options->steps) -
                sg_iamp_time_at(iamp, last);
            return sg_fail(error, SG_INVALID,
                           "branch times must rise by at least %g, the span of a random step; %g "
                           "does not",
                           span, time);
        }
        iamp->branch_positions[k] = position;
        earliest = position + options->random_steps;
    }
    options->branch_times = NULL; /* the caller's array need not outlive this call */
    return SG_OK;
}

size_t sg_iamp_ring_length(const sg_iamp_options *options, size_t n) {
    const size_t most = options->steps < n / 2 ? options->steps : n / 2;
    const size_t kept = options->orthogonalize < most ? options->orthogonalize : most;
    return options->form == SG_IAMP_SPHERICAL ? 0 : kept + 1;
}

static sg_status allocate_state(sg_iamp *iamp, sg_error *error) {
    const sg_iamp_options *options = &iamp->options;
    iamp->ring_length = sg_iamp_ring_length(options, iamp->n);
    iamp->basis_length = options->form == SG_IAMP_MEMORY ? 0 : options->steps;

    /* In floating point first, since the exact count could overflow. */
    const double vectors = (double)options->starts *
                           (double)(iamp->ring_length + iamp->basis_length + SG_IAMP_START_VECTORS);
    SG_TRY(sg_require_memory(vectors * (double)iamp->stride * sizeof(float),
                             "IAMP with these steps and starts", error));
    const size_t starts = options->starts, entries = starts * iamp->stride;
    sg_pool *pool = &iamp->pool;
    iamp->starts = sg_pool_take(pool, starts, sizeof *iamp->starts);
    iamp->m = sg_pool_take(pool, entries, sizeof(float));
    iamp->x = sg_pool_take(pool, entries, sizeof(float));
    iamp->prediction = sg_pool_take(pool, entries, sizeof(float));
    iamp->previous = sg_pool_take(pool, entries, sizeof(float));
    iamp->ring = sg_pool_take(pool, entries * iamp->ring_length, sizeof(float));
    iamp->basis = sg_pool_take(pool, entries * iamp->basis_length, sizeof(float));
    iamp->spins = sg_pool_take(pool, entries, sizeof(int8_t));
    iamp->gradients = sg_pool_take(pool, entries, sizeof(float));
    iamp->signs = sg_pool_take(pool, entries, sizeof(float));
    iamp->energies = sg_pool_take(pool, starts, sizeof(double));
    iamp->sign_energies = sg_pool_take(pool, starts, sizeof(double));
    iamp->control_u = sg_pool_take(pool, iamp->stride, sizeof(float));
    iamp->control_v = sg_pool_take(pool, iamp->stride, sizeof(float));
    SG_TRY(sg_pool_status(pool, error));
    for (size_t start = 0; start < options->starts; start++) {
        iamp->starts[start] = (sg_iamp_start){.stretch = 1, .best_energy = NAN};
    }
    return SG_OK;
}

/* The caller's controls take the sphere's schedule without a field: equal steps, and no table. */
static sg_status lay_steps(sg_iamp *iamp, sg_error *error) {
    const sg_hamiltonian *hamiltonian = iamp->hamiltonian;
    sg_iamp_options *options = &iamp->options;
    const sg_mixture interactions = sg_mixture_interactions(&hamiltonian->mixture);
    const sg_iamp_problem problem = {
        .xi = options->controls ? &interactions : &hamiltonian->mixture,
        .field = options->controls ? 0 : hamiltonian->field,
        .beta = options->beta * hamiltonian->scale, /* for H, not the objective */
        .spherical = options->form == SG_IAMP_SPHERICAL || options->controls};
    SG_TRY(sg_iamp_schedule_init(&iamp->schedule, &problem, options->steps, options->uneven_steps,
                                 error));
    options->steps = iamp->schedule.steps;
    iamp->end_time = sg_iamp_time_at(iamp, options->steps);
    return SG_OK;
}

static sg_status prepare(sg_iamp *iamp, sg_error *error) {
    const sg_hamiltonian *hamiltonian = iamp->hamiltonian;
    sg_iamp_options *options = &iamp->options;
    if (options->rounding == SG_ROUND_AUTO) {
        options->rounding = hamiltonian->degree > 2 ? SG_ROUND_BEST : SG_ROUND_FINAL;
    }
    SG_TRY(lay_steps(iamp, error));
    SG_TRY(allocate_state(iamp, error));
    SG_TRY(place_branches(iamp, error));
    return sg_evaluator_create(hamiltonian, options->starts, &iamp->evaluator, error);
}

sg_status sg_iamp_create(const sg_instance *instance, const sg_iamp_options *options,
                         sg_iamp **iamp, sg_error *error) {
    if (!instance || !iamp) {
        return sg_fail(error, SG_INVALID, "the instance and the result must not be NULL");
    }
    *iamp = NULL;
    sg_iamp_options chosen = defaults;
    SG_TRY(sg_options_overlay(&chosen, sizeof chosen, options, error));
    const size_t n = sg_instance_variables(instance);
    SG_TRY(check_options(&chosen, n, error));
    sg_iamp *made = malloc(sizeof *made);
    if (!made) {
        return sg_out_of_memory(error);
    }
    *made = (sg_iamp){.instance = instance,
                      .hamiltonian = instance->hamiltonian,
                      .space = sg_vector_space_of(n),
                      .options = chosen,
                      .n = n,
                      .stride = sg_padded(n)};
    const sg_status status = prepare(made, error);
    *iamp = status == SG_OK ? made : NULL;
    if (status != SG_OK) {
        sg_iamp_free(made);
    }
    return status;
}

void sg_iamp_free(sg_iamp *iamp) {
    if (iamp) {
        sg_evaluator_free(iamp->evaluator);
        sg_iamp_schedule_release(&iamp->schedule);
        sg_pool_release(&iamp->pool);
        free(iamp);
    }
}
