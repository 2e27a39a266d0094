/* With an exact Onsager term x is a Markov chain, followed here on a grid. H(m) / N is the sum over
 * the steps of E[m w], with w the step's unit noise, times the part of grad H(m) along w. Those
 * parts are m's row of the Cholesky factor of xi'(E m_i m_j). */
#include "spinglass/state_evolution.h"

#include "solvers/iamp/schedule.h"
#include "support/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = 20000
};

/* In deviations of a step's noise: how far it reaches, and the spacing that resolves it. */
static const double reach = 7.5, resolution = 0.5;
static const double negligible_mass = 1e-14;

static const sg_state_evolution_options defaults = {.struct_size = sizeof defaults, .steps = 100};

/* The law of |x|. Row a of `odd` holds the mean of f sign(x) on the paths to node a, times their
 * mass. Column 2 i has the noise of step i for f, and column 2 i + 1 has the m after it. */
typedef struct chain {
    size_t nodes, columns;
    double *x, *law, *m, *odd;
} chain;

typedef struct evolution {
    sg_mixture xi; /* without the field */
    const sg_iamp_schedule *schedule;
    double field, field_variance;
    chain now;
    double *times, *energies, *overlaps, *factor;
    double *means; /* of each column's f times the newest m */
} evolution;

static double dot(size_t count, const double *x, const double *y) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

static void add_multiple(size_t count, double *restrict sum, double factor,
                         const double *restrict x) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        sum[i] += factor * x[i];
    }
}

static double normal_density(double x) {
    return exp(-x * x / 2) / sqrt(2 * M_PI);
}

static double phi_x_at(const sg_phi_level *level, double x) {
    const double place = x / level->spacing;
    if (place + 1 >= (double)level->count) {
        return 1;
    }
    const size_t j = (size_t)place;
    return level->phi_x[j] + (place - (double)j) * (level->phi_x[j + 1] - level->phi_x[j]);
}

static sg_status make_chain(size_t nodes, size_t columns, chain *made, sg_error *error) {
    double *block = calloc(nodes * (3 + columns), sizeof *block);
    if (!block) {
        *made = (chain){0};
        return sg_out_of_memory(error);
    }
    *made = (chain){nodes, columns, block, block + nodes, block + 2 * nodes, block + 3 * nodes};
    return SG_OK;
}

static double noise_until(const evolution *self, size_t position) {
    return sg_mixture_value(&self->xi, 1, self->schedule->positions[position].time);
}

/* Moves every node by its drift, and returns the deviation of the step's noise. */
static double drift(const evolution *self, size_t step) {
    if (step == 0 && self->schedule->field_square > 0) {
        self->now.x[0] = fabs(self->field);
        return sqrt(self->field_variance);
    }
    const double variance = noise_until(self, step + 1) - noise_until(self, step);
    add_multiple(self->now.nodes, self->now.x,
                 variance * sg_iamp_level(self->schedule, step)->gamma, self->now.m);
    return sqrt(variance);
}

static sg_status diffuse(const chain *from, double deviation, double spacing, chain *to,
                         sg_error *error) {
    size_t last = from->nodes - 1;
    while (last > 0 && from->law[last] < negligible_mass) {
        last--;
    }
    size_t first = 0;
    while (first < last && from->law[first] < negligible_mass) {
        first++;
    }
    const double skipped = fmax(0, floor((from->x[first] - reach * deviation) / spacing));
    const double nodes =
        deviation > 0 ? ceil((from->x[last] + reach * deviation) / spacing) - skipped : 1;
    if (!(nodes <= MOST_NODES)) {
        return sg_fail(error, SG_TOO_LARGE,
                       "the noise of a step is too small beside the range of x for a grid of %d "
                       "nodes; take fewer steps",
                       MOST_NODES);
    }
    SG_TRY(make_chain((size_t)nodes, from->columns + 2, to, error));
    if (deviation == 0) { /* a uniform field */
        to->x[0] = from->x[0];
        to->law[0] = 1;
        return SG_OK;
    }
    for (size_t b = 0; b < to->nodes; b++) {
        const double x = to->x[b] = (skipped + (double)b + 0.5) * spacing;
        double *row = to->odd + b * to->columns;
        while (first <= last && from->x[first] < x - reach * deviation) {
            first++;
        }
        for (size_t a = first; a <= last && from->x[a] < x + reach * deviation; a++) {
            const double near = (x - from->x[a]) / deviation, far = (x + from->x[a]) / deviation;
            const double stays = spacing / deviation * normal_density(near);
            const double crosses = spacing / deviation * normal_density(far);
            to->law[b] += from->law[a] * (stays + crosses);
            row[from->columns] += from->law[a] * (stays * near + crosses * far);
            add_multiple(from->columns, row, stays - crosses, from->odd + a * from->columns);
        }
    }
    return SG_OK;
}

static sg_status take_step(evolution *self, size_t step, sg_error *error) {
    const sg_iamp_schedule *schedule = self->schedule;
    const double deviation = drift(self, step);
    /* Phi_x is smooth on the scale of the noise that is left. */
    const double left = sqrt(noise_until(self, schedule->steps) - noise_until(self, step + 1));
    chain to = {0};
    SG_TRY(diffuse(&self->now, deviation, resolution * fmin(deviation, left), &to, error));
    free(self->now.x);
    self->now = to;
    double square = 0;
    for (size_t b = 0; b < to.nodes; b++) {
        to.m[b] = phi_x_at(sg_iamp_level(schedule, step + 1), to.x[b]);
        square += to.law[b] * to.m[b] * to.m[b];
    }
    self->times[step + 1] = schedule->positions[step + 1].overlap;
    for (size_t b = 0; b < to.nodes; b++) {
        double *row = to.odd + b * to.columns;
        to.m[b] *= sqrt(self->times[step + 1] / square);
        row[2 * step + 1] = to.law[b] * to.m[b];
        if (step == 0 && schedule->field_square > 0) {
            row[0] = to.law[b] * to.x[b];
        }
        add_multiple(to.columns, self->means, to.m[b], row);
    }
    return SG_OK;
}

/* The sign has no scale for a grid to resolve, but its means have closed forms. */
static void take_last_step(const evolution *self, size_t step) {
    const chain *now = &self->now;
    const double deviation = drift(self, step);
    for (size_t a = 0; a < now->nodes; a++) {
        const double centre = now->x[a] / deviation;
        add_multiple(now->columns, self->means, erf(centre / M_SQRT2), now->odd + a * now->columns);
        self->means[2 * step] += 2 * now->law[a] * normal_density(centre);
    }
    self->times[step + 1] = self->means[2 * step + 1] = 1;
}

static void record(const evolution *self, size_t step) {
    const size_t width = self->schedule->steps + 1;
    double *row = self->factor + step * width;
    double energy = self->schedule->field_square > 0 ? self->means[0] : 0;
    for (size_t j = 0; j <= step; j++) {
        const double overlap = self->means[2 * j + 1], *other = self->factor + j * width;
        self->overlaps[(step + 1) * width + j + 1] = overlap;
        self->overlaps[(j + 1) * width + step + 1] = overlap;
        const double covariance = sg_mixture_value(&self->xi, 1, overlap);
        const double rest = covariance - dot(j, row, other);
        if (j < step) {
            row[j] = other[j] > 0 ? rest / other[j] : 0;
            energy += row[j] * self->means[2 * j + 2];
        } else { /* at a fixed point the gradient brings only rounding errors */
            row[j] = rest > 1e-12 * covariance ? sqrt(rest) : 0;
        }
    }
    self->energies[step + 1] = energy;
}

static sg_status evolve(evolution *self, sg_state_evolution_result **result, sg_error *error) {
    const size_t steps = self->schedule->steps, width = steps + 1;
    sg_state_evolution_result *made =
        calloc(1, sizeof *made + width * (width + 2) * sizeof(double));
    self->factor = calloc(width * (width + 2), sizeof(double));
    sg_status status =
        made && self->factor ? make_chain(1, 0, &self->now, error) : sg_out_of_memory(error);
    if (status == SG_OK) {
        self->means = self->factor + width * width;
        self->times = (double *)(made + 1);
        self->energies = self->times + width;
        self->overlaps = self->energies + width;
        *made = (sg_state_evolution_result){steps, self->times, self->energies, self->overlaps};
        self->now.law[0] = 1;
    }
    for (size_t step = 0; status == SG_OK && step < steps; step++) {
        memset(self->means, 0, 2 * width * sizeof *self->means);
        if (step + 1 < steps) {
            status = take_step(self, step, error);
        } else {
            take_last_step(self, step);
        }
        record(self, step);
    }
    free(self->now.x);
    free(self->factor);
    if (status == SG_OK) {
        *result = made;
    } else {
        free(made);
    }
    return status;
}

static sg_status check_options(const sg_state_evolution_options *options, bool in_field,
                               sg_error *error) {
    if (options->steps < 1 || options->steps > SG_MAX_EVOLUTION_STEPS) {
        return sg_fail(error, options->steps ? SG_TOO_LARGE : SG_INVALID,
                       "steps must be from 1 to %d, not %zu", SG_MAX_EVOLUTION_STEPS,
                       options->steps);
    }
    if (!isfinite(options->field)) {
        return sg_fail(error, SG_INVALID, "the field must be finite, not %g", options->field);
    }
    const double *times = options->times;
    if (times && (in_field || options->uneven_steps)) {
        return sg_fail(error, SG_UNSUPPORTED, "given times go with no field and no uneven steps");
    }
    bool rising = !times || (times[0] == 0 && times[options->steps] == 1);
    for (size_t k = 0; times && k < options->steps; k++) {
        rising &= times[k] < times[k + 1];
    }
    return rising ? SG_OK : sg_fail(error, SG_INVALID, "the times must rise from 0 to 1");
}

void sg_state_evolution_options_init(sg_state_evolution_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

sg_status sg_state_evolution(const sg_mixture *mixture, const sg_state_evolution_options *options,
                             sg_state_evolution_result **result, sg_error *error) {
    SG_TRY(SG_BEGIN_RESULT(mixture, result, error));
    sg_state_evolution_options given = defaults;
    SG_TRY(sg_options_overlay(&given, sizeof given, options, error));
    const sg_iamp_problem problem = {
        .xi = mixture, .field = given.field, .beta = INFINITY, .times = given.times};
    SG_TRY(check_options(&given, sg_field_square(&problem) > 0, error));
    sg_iamp_schedule schedule;
    evolution self = {.xi = sg_mixture_interactions(mixture),
                      .schedule = &schedule,
                      .field = given.field,
                      .field_variance = mixture->coefficients[1]};
    sg_status status =
        sg_iamp_schedule_init(&schedule, &problem, given.steps, given.uneven_steps, error);
    status = status == SG_OK ? evolve(&self, result, error) : status;
    sg_iamp_schedule_release(&schedule);
    return status;
}

void sg_state_evolution_result_free(sg_state_evolution_result *result) {
    free(result);
}
