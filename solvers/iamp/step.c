/* One step of every start. docs/methods/iamp.md has the recursion. */
#include "solvers/iamp/run.h"

#include "support/error.h"

#include <math.h>
#include <string.h>

enum {
    RANDOM_PURPOSE = 0x1A300000,
    PARALLEL_ENTRIES = 8192,
    NOISY_SPINS_TO_A_STEP = 8
};

/* A gradient whose new part has a smaller share of its variance shows only rounding errors. */
static const double least_innovation = 1e-12;

typedef struct step {
    size_t from, to;
    bool random;
    bool parting;      /* random for all starts but the first */
    size_t branches;   /* passed, counting one at this step */
    double time, span; /* t, and the step in t */
    double variance;   /* of dz: the step in xi' */
    double innovation; /* the variance that the gradient gained in the last step */
    double curvature, previous_curvature; /* xi'' now, and before the last step */
} step;

/* One start's vectors. */
typedef struct path {
    size_t start;
    float *m, *x, *prediction, *previous, *gradient, *onsager, *ring, *basis;
} path;

/* In a field no step need be random, but then all starts would be the same. */
static bool is_parting(const sg_iamp *iamp, size_t position) {
    const sg_iamp_position *at = &iamp->schedule.positions[position];
    const double least = iamp->schedule.least_overlap;
    return iamp->options.branch_count == 0 && position > 0 && at->time >= least &&
           at[-1].time < least;
}

static step plan_step(const sg_iamp *iamp) {
    const sg_iamp_clock *clock = &iamp->clock;
    const sg_iamp_options *options = &iamp->options;
    const sg_mixture *xi = &iamp->hamiltonian->mixture;
    const bool branching = clock->branches < options->branch_count &&
                           iamp->branch_positions[clock->branches] == clock->position;
    const double field_square = iamp->schedule.field_square;
    step next = {.from = clock->position,
                 .random = branching || (clock->position == 0 && field_square == 0),
                 .parting = is_parting(iamp, clock->position),
                 .branches = clock->branches + branching};
    next.to = next.from + (next.random ? options->random_steps : 1);
    next.to = next.to < options->steps ? next.to : options->steps;
    next.time = sg_iamp_time_at(iamp, next.from);
    const double before = sg_iamp_time_at(iamp, clock->previous);
    const double after = sg_iamp_time_at(iamp, next.to);
    next.span = after - next.time;
    next.variance = sg_mixture_value(xi, 1, iamp->schedule.positions[next.to].time) -
                    sg_mixture_value(xi, 1, iamp->schedule.positions[next.from].time);
    next.innovation = sg_mixture_value(xi, 1, next.time) - sg_mixture_value(xi, 1, before);
    next.curvature = sg_mixture_value(xi, 2, next.time);
    next.previous_curvature = sg_mixture_value(xi, 2, before);
    if (field_square > 0 && next.from == 0) {
        next.variance = next.innovation = field_square;
    }
    next.random |= field_square > 0 && next.innovation < least_innovation * field_square;
    return next;
}

static path path_of(const sg_iamp *iamp, size_t start) {
    const size_t offset = start * iamp->stride;
    return (path){start,
                  iamp->m + offset,
                  iamp->x + offset,
                  iamp->prediction + offset,
                  iamp->previous + offset,
                  iamp->gradients + offset,
                  iamp->signs + offset,
                  iamp->ring + offset * iamp->ring_length,
                  iamp->basis + offset * iamp->basis_length};
}

/* Projects x off `count` orthonormal vectors, of which it may itself be one to skip. */
static void project_off(const sg_iamp *iamp, float *x, const float *units, size_t count) {
    for (const float *unit = units; count > 0; count--, unit += iamp->stride) {
        if (unit != x) {
            sg_add_multiple(&iamp->space, x, -iamp->space.kernels->dot(iamp->stride, x, unit),
                            unit);
        }
    }
}

/* Twice, since most of x lies in their span and one pass leaves its rounding there. */
static void project_off_basis(const sg_iamp *iamp, float *x, const float *basis, size_t count) {
    project_off(iamp, x, basis, count);
    project_off(iamp, x, basis, count);
}

/* Starts that have not yet parted draw the same numbers. */
static void draw_direction(const sg_iamp *iamp, const step *next, size_t start, float *direction) {
    const size_t unparted = iamp->options.branch_count - next->branches;
    const bool trunk = next->branches == 0 && unparted > 0;
    const uint64_t node = trunk ? 0 : (iamp->options.first_start + start) >> unparted;
    sg_random random = sg_random_stream(iamp->options.seed, RANDOM_PURPOSE + next->from, node);
    sg_draw_normals(&iamp->space, &random, direction);
}

/* Makes `direction` a unit vector that is orthogonal to the given ones. A random one takes its
 * place where that is due, or where nothing is left of it, as for a Hamiltonian that is zero. */
static void finish_direction(const sg_iamp *iamp, const step *next, size_t start, float *direction,
                             const float *units, size_t count) {
    project_off(iamp, direction, units, count);
    if (next->random || !(sg_set_norm(&iamp->space, direction, 1) > 0)) {
        draw_direction(iamp, next, start, direction);
        project_off(iamp, direction, units, count);
        (void)sg_set_norm(&iamp->space, direction, 1);
    }
}

static void step_on_sphere(const sg_iamp *iamp, const step *next, const path *on) {
    const size_t taken = iamp->clock.increments;
    float *direction = on->basis + taken * iamp->stride;
    memcpy(direction, on->gradient, iamp->stride * sizeof *direction);
    project_off(iamp, direction, on->basis, taken);
    finish_direction(iamp, next, on->start, direction, on->basis, taken);
    sg_add_multiple(&iamp->space, on->m, sqrt((double)iamp->n * next->span), direction);
}

/* The difference of gradients, off the span of the magnetisations before this one. */
static void projected_increment(const sg_iamp *iamp, const path *on, float *direction) {
    const size_t taken = iamp->clock.increments;
    sg_combine(&iamp->space, 1, on->gradient, -1, on->previous, direction);
    project_off_basis(iamp, direction, on->basis, taken);
    memcpy(on->previous, on->gradient, iamp->stride * sizeof *direction);

    float *newest = on->basis + taken * iamp->stride;
    memcpy(newest, on->m, iamp->stride * sizeof *newest);
    project_off_basis(iamp, newest, on->basis, taken);
    (void)sg_set_norm(&iamp->space, newest, 1);
}

/* Adds this step's z to the prediction. The Onsager term waits for its coefficient, which needs the
 * step's u. */
static void extend_prediction(const sg_iamp *iamp, const step *next, const path *on,
                              const float *direction) {
    if (next->random) {
        /* Neither z nor m depends on this gradient, but later ones repeat what was new in it. */
        memcpy(on->prediction, on->gradient, iamp->stride * sizeof *on->prediction);
    } else {
        /* The increment enters at its own size, which is not the one given to dz. */
        sg_add_multiple(&iamp->space, on->prediction, sqrt((double)iamp->n * next->innovation),
                        direction);
        const double response = next->innovation > 0 ? sqrt(next->span / next->innovation) : 0;
        sg_combine(&iamp->space, response * next->curvature, on->m,
                   -response * next->previous_curvature, on->previous, on->onsager);
    }
    memcpy(on->previous, on->m, iamp->stride * sizeof *on->m);
}

/* What this step's dm will put in later gradients. */
static void add_onsager_term(const sg_iamp *iamp, const step *next, const path *on,
                             double slope_ratio) {
    if (iamp->options.form == SG_IAMP_MEMORY && !next->random) {
        sg_add_multiple(&iamp->space, on->prediction, slope_ratio, on->onsager);
    }
}

/* The direction of dz. */
static const float *take_increment(const sg_iamp *iamp, const step *next, const path *on) {
    const size_t taken = iamp->clock.increments;
    float *direction = on->ring + taken % iamp->ring_length * iamp->stride;
    if (iamp->options.form == SG_IAMP_PROJECTION) {
        projected_increment(iamp, on, direction);
    } else {
        sg_combine(&iamp->space, 1, on->gradient, -1, on->prediction, direction);
    }
    finish_direction(iamp, next, on->start, direction, on->ring,
                     taken < iamp->ring_length ? taken : iamp->ring_length);
    if (iamp->options.form == SG_IAMP_MEMORY) {
        extend_prediction(iamp, next, on, direction);
    }
    return direction;
}

/* Records mean(u) / rms(u), and returns rms(u). */
static double note_slopes(const sg_iamp *iamp, size_t start, const float *u) {
    const double rms = sqrt(sg_squared_norm(&iamp->space, u) / (double)iamp->n);
    const double mean = iamp->space.kernels->sum(iamp->stride, u) / (double)iamp->n;
    iamp->starts[start].slope_ratio = rms > 0 ? mean / rms : 0;
    return rms;
}

/* The drift is along m, which is Phi_x stretched to its norm. But where a step has few spins to it
 * the stretch is mostly noise, and a drift that follows it fixes the spins too early. Never
 * following it costs 6-spin 0.05 at 24 steps; always doing so costs 3-spin with N = 50 0.007 at 500
 * steps. */
static double drift_over_m(const sg_iamp *iamp, double stretch) {
    const double noise = NOISY_SPINS_TO_A_STEP * (double)iamp->options.steps / (double)iamp->n;
    return pow(stretch, -noise * noise / (1 + noise * noise));
}

/* m is Phi_x itself, which at finite N ends higher than the paper's sum of u dz. */
static void step_optimally(const sg_iamp *iamp, const step *next, const path *on) {
    sg_iamp_start *state = &iamp->starts[on->start];
    const sg_phi_level *to = sg_iamp_level(&iamp->schedule, next->to);
    const double gamma = sg_iamp_level(&iamp->schedule, next->from)->gamma;
    const float *direction = take_increment(iamp, next, on);
    sg_add_multiple(&iamp->space, on->x,
                    next->variance * gamma * drift_over_m(iamp, state->stretch), on->m);
    sg_add_multiple(&iamp->space, on->x, sqrt((double)iamp->n * next->variance), direction);

    /* At t = 1, Phi_x is the sign itself; the last smooth one keeps m unrounded. */
    float *u = on->gradient;
    sg_apply_phi_x(&iamp->space, to - (to->count == 0), on->x, on->m, u);
    const double ratio_before = state->slope_ratio;
    (void)note_slopes(iamp, on->start, u);
    const double norm = sqrt((double)iamp->n * sg_iamp_time_at(iamp, next->to));
    const double had = sg_set_norm(&iamp->space, on->m, norm);
    state->stretch = had > 0 ? norm / had : 1;
    add_onsager_term(iamp, next, on, (ratio_before + state->slope_ratio) / 2);
}

static sg_status step_with_controls(const sg_iamp *iamp, const step *next, const path *on,
                                    sg_error *error) {
    float *u = iamp->control_u;
    float *v = iamp->control_v;
    iamp->options.controls(next->time, iamp->n, on->x, u, v, iamp->options.controls_user);
    const double rms = note_slopes(iamp, on->start, u);
    if (!(rms > 0) || !isfinite(rms + sg_squared_norm(&iamp->space, v))) {
        return sg_fail(error, SG_INVALID,
                       "at t = %g the controls are not finite, or u is zero everywhere",
                       next->time);
    }
    const float *direction = take_increment(iamp, next, on);
    add_onsager_term(iamp, next, on, iamp->starts[on->start].slope_ratio);
    sg_add_multiple(&iamp->space, on->x, next->span, v);
    sg_add_multiple(&iamp->space, on->x, sqrt((double)iamp->n * next->variance), direction);
    const float factor = (float)(sqrt((double)iamp->n * next->span) / rms);
    for (size_t i = 0; i < iamp->n; i++) {
        on->m[i] += factor * u[i] * direction[i];
    }
    (void)sg_set_norm(&iamp->space, on->m, sqrt((double)iamp->n * (next->time + next->span)));
    return SG_OK;
}

static sg_status step_all(const sg_iamp *iamp, const step *next, sg_error *error) {
    const size_t starts = iamp->options.starts;
    if (iamp->options.controls) {
        for (size_t start = 0; start < starts; start++) {
            const path on = path_of(iamp, start);
            SG_TRY(step_with_controls(iamp, next, &on, error));
        }
        return SG_OK;
    }
#pragma omp parallel for if (starts > 1 && starts * iamp->n >= PARALLEL_ENTRIES)
    for (size_t start = 0; start < starts; start++) {
        const path on = path_of(iamp, start);
        step own = *next;
        own.random |= next->parting && iamp->options.first_start + start > 0;
        if (iamp->options.form == SG_IAMP_SPHERICAL) {
            step_on_sphere(iamp, &own, &on);
        } else {
            step_optimally(iamp, &own, &on);
        }
    }
    return SG_OK;
}

/* Setting the norm can push an entry past 1, which no magnetisation of a pure state has. Clips
 * those, and stretches the others to keep the norm, until none is past 1. */
static void fit_into_cube(const sg_iamp *iamp, float *m) {
    for (bool outside = true; outside;) {
        double wanted = (double)iamp->n * iamp->end_time;
        double inside = 0;
        for (size_t i = 0; i < iamp->n; i++) {
            m[i] = fmaxf(-1, fminf(1, m[i]));
            wanted -= fabsf(m[i]) == 1;
            inside += fabsf(m[i]) == 1 ? 0 : (double)m[i] * m[i];
        }
        const double stretch = inside > 0 && wanted > inside ? sqrt(wanted / inside) : 1;
        outside = false;
        for (size_t i = 0; i < iamp->n; i++) {
            m[i] = fabsf(m[i]) == 1 ? m[i] : (float)(stretch * m[i]);
            outside |= fabsf(m[i]) > 1;
        }
    }
}

sg_status sg_iamp_require_whole(const sg_iamp *iamp, sg_error *error) {
    if (iamp->half_stepped) {
        return sg_fail(error, SG_INVALID, "the controls failed in an earlier step of this run");
    }
    return SG_OK;
}

sg_status sg_iamp_step(sg_iamp *iamp, sg_error *error) {
    if (sg_iamp_finished(iamp)) {
        return sg_fail(error, SG_INVALID, "the run has finished");
    }
    SG_TRY(sg_iamp_require_whole(iamp, error));
    if (iamp->end_time == 0) { /* the replica-symmetric phase, where m stays 0 */
        iamp->clock.position = iamp->options.steps;
        return sg_iamp_round(iamp, error);
    }
    const step next = plan_step(iamp);
    if (next.from > 0 || iamp->schedule.field_square > 0) {
        SG_TRY(sg_iamp_evaluate(iamp, error));
    } else { /* a file's linear terms belong to the first true increment */
        memset(iamp->gradients, 0, iamp->options.starts * iamp->stride * sizeof *iamp->gradients);
    }
    iamp->gradient_ready = false;
    iamp->half_stepped = true;
    SG_TRY(step_all(iamp, &next, error));
    iamp->half_stepped = false;
    iamp->clock = (sg_iamp_clock){.position = next.to,
                                  .previous = next.from,
                                  .increments = iamp->clock.increments + 1,
                                  .branches = next.branches};
    const bool pure_state = sg_iamp_finished(iamp) && isfinite(iamp->options.beta);
    for (size_t start = 0; pure_state && start < iamp->options.starts; start++) {
        fit_into_cube(iamp, path_of(iamp, start).m);
    }
    return sg_iamp_finished(iamp) ? sg_iamp_round(iamp, error) : SG_OK;
}
