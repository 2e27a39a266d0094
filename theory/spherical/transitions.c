/* The transitions of a spherical model on cooling. Above the replica-symmetric overlap q lies the
 * tail of Gamma. The state shatters when g gains an extremum there, and stops being the minimiser
 * when g turns negative. Temperatures are in the model's unit until the end. */
#include "theory/spherical/optimum/optimum.h"
#include "theory/transitions/notes.h"

#include <math.h>
#include <stdlib.h>

/* As shares of its onset: how far below it the one-step phase is sought, and where cooling ends. */
static const double first_cooling = 1e-3, coldest = 1e-8;

/* What the one-step solution may miss its conditions by. Its end is found for both, whose
 * difference measures the error. */
static const double strict_margin = 1e-13, loose_margin = 1e-12;

typedef struct cooling {
    sg_spherical_model model;
    double onset; /* the overlap at the de Almeida-Thouless line */
} cooling;

typedef struct at_temperature {
    const sg_spherical_model *model;
    double temperature;
} at_temperature;

static double symmetric_residual(double q, const void *context) {
    const at_temperature *at = context;
    return (1 - q) * (1 - q) * sg_sphere_slope(at->model, q) -
           at->temperature * at->temperature * q;
}

/* Down to that line it rises steadily. */
static double symmetric_overlap(const cooling *self, double temperature) {
    const at_temperature at = {&self->model, temperature};
    const sg_function residual = {symmetric_residual, &at};
    const sg_sample cold = sg_sample_at(residual, self->onset);
    return cold.value >= 0 ? cold.x : sg_find_root(residual, sg_sample_at(residual, 0), cold, 0).x;
}

static double shattering_margin(double temperature, const void *context) {
    const cooling *self = context;
    const double q = symmetric_overlap(self, temperature);
    return (1 - q) * sg_shattering_peak(&self->model, q) / (temperature * temperature) - 1;
}

/* The largest -g at an extremum, relative to one of its two terms. */
static double condensation_margin(double temperature, const void *context) {
    const cooling *self = context;
    const double q = symmetric_overlap(self, temperature), squared = temperature * temperature;
    sg_univariate slope = sg_shattering_polynomial(&self->model, q);
    slope.terms[0] -= squared / (1 - q);
    const sg_partition extrema = sg_univariate_roots(&slope);
    double margin = -1;
    for (size_t i = 1; i + 1 < extrema.count; i++) {
        const double t = fmax(q, extrema.points[i]);
        const double gain = sg_univariate_differences(&self->model.xi[0], q, t).left;
        const double cost = squared * sg_integrate_line(1 - q, 1 - t).left;
        margin = t > q ? fmax(margin, gain / cost - 1) : margin;
    }
    return margin;
}

/* The root of a margin that rises on cooling, if it has one between `hot` and the instability. */
static sg_transition cool(const cooling *self, double (*at)(double, const void *), double hot,
                          double instability) {
    const sg_function margin = {at, self};
    sg_sample warm = sg_sample_at(margin, hot), cold = warm;
    while (!(cold.value > SG_SPHERICAL_ROUNDING) && cold.x > fmax(instability, coldest * hot)) {
        warm = cold.value < 0 ? cold : warm;
        cold = sg_sample_at(margin, fmax(cold.x / 2, instability));
    }
    if (!(cold.value > SG_SPHERICAL_ROUNDING / (1 - self->onset))) {
        return (sg_transition){.exists = SG_VERDICT_NO};
    }
    const double root = warm.value < 0 ? sg_find_root(margin, cold, warm, 0).x : hot;
    const sg_sample near = sg_sample_at(margin, fmax(root * (1 - 1e-6), cold.x));
    const double spread = SG_SPHERICAL_ROUNDING / (1 - self->onset) * (root - near.x) / near.value;
    return (sg_transition){
        SG_VERDICT_YES,
        {root, fmin(2 * fabs(spread), root - cold.x) + SG_SPHERICAL_ROUNDING * root},
        NULL};
}

typedef struct one_step {
    double temperature;
    sg_contacts atoms;
} one_step;

/* Moves the solution to a new temperature. Returns by how much it fails to be the minimiser there,
 * and in which way; NaN if it is lost. */
static double move_one_step(sg_spherical_model *model, one_step *state, double temperature,
                            sg_ending *ending) {
    sg_contact *upper = &state->atoms.items[1];
    if (upper->start.value > 0.9) {
        upper->start.value = upper->end.value =
            1 - (1 - upper->end.value) * temperature / state->temperature;
    }
    state->temperature = temperature;
    model->beta = 1 / temperature;
    size_t iterations = 0;
    *ending = SG_ENDING_UNKNOWN;
    if (!sg_contacts_solve(model, &state->atoms, &iterations) ||
        sg_contacts_side(model, &state->atoms, 1).gamma > model->beta) {
        return NAN;
    }
    sg_curve curve;
    sg_sample violations[3];
    sg_contacts_curve(model, &state->atoms, &curve);
    sg_curve_violations(model, &curve, violations);
    /* The tail's part is relative to its short length, whose rounding it would magnify. */
    const double margins[] = {sg_contacts_offset(model, &state->atoms, 0).value,
                              sg_contacts_offset(model, &state->atoms, 1).value,
                              violations[curve.least].value,
                              violations[curve.least + 1].value * (1 - upper->end.value)};
    size_t worst = 0;
    for (size_t i = 1; i < sizeof margins / sizeof *margins; i++) {
        worst = margins[i] > margins[worst] ? i : worst;
    }
    *ending = (sg_ending)(SG_ENDING_SPLIT_Q0 + worst);
    return margins[worst];
}

/* Cools in steps that are halved at every failure, to the last temperature within the margin. */
static sg_ending follow(sg_spherical_model *model, one_step *state, double allowed) {
    const double start = state->temperature;
    sg_ending ending = SG_ENDING_NEVER;
    for (double step = 0.03; step > DBL_EPSILON && state->temperature > coldest * start;) {
        one_step next = *state;
        sg_ending cause = SG_ENDING_UNKNOWN;
        if (move_one_step(model, &next, state->temperature * (1 - step), &cause) <= allowed) {
            *state = next;
            const bool steady = ending <= SG_ENDING_NEVER && step > 1e-6;
            step = steady ? fmin(2 * step, state->temperature < 0.01 * start ? 0.5 : 0.03) : step;
        } else {
            ending = cause;
            step /= 2;
        }
    }
    return state->temperature > coldest * start ? ending : SG_ENDING_NEVER;
}

static sg_ending find_gardner(sg_spherical_model *model, double onset, bool discontinuous,
                              sg_estimate *temperature) {
    sg_spherical_optimum optimum;
    const sg_contact *contacts = optimum.contacts.items;
    bool found = false;
    for (int attempt = 0; attempt < (discontinuous ? 3 : 1) && !found; attempt++) {
        model->beta = 1 / (onset * (1 - first_cooling * pow(0.01, attempt)));
        sg_spherical_optimise(model, &optimum);
        found = optimum.exact && optimum.contacts.count == 2 && !contacts[0].is_arc &&
                !contacts[1].is_arc;
    }
    if (!found) {
        return optimum.exact && !discontinuous ? SG_ENDING_NO_PHASE : SG_ENDING_UNKNOWN;
    }
    one_step state = {1 / model->beta, optimum.contacts};
    const sg_ending ending = follow(model, &state, strict_margin);
    if (ending > SG_ENDING_NEVER) {
        const double strict = state.temperature;
        (void)follow(model, &state, loose_margin);
        *temperature =
            (sg_estimate){strict, strict - state.temperature + SG_SPHERICAL_ROUNDING * strict};
    }
    return ending;
}

static void find_transitions(cooling *self, sg_transitions_result *result) {
    sg_spherical_model *model = &self->model;
    const double q = self->onset = sg_sphere_onset(model);
    const double instability = (1 - q) * sqrt(sg_sphere_xi(model, 2, q));
    result->almeida_thouless =
        (sg_transition){instability > 0 ? SG_VERDICT_YES : SG_VERDICT_NO,
                        {instability, SG_SPHERICAL_ROUNDING * instability / (1 - q)},
                        NULL};
    result->dynamic.exists = result->static_transition.exists = SG_VERDICT_NO;
    if (q < 1) {
        result->dynamic =
            cool(self, shattering_margin, sqrt(sg_sphere_xi(model, 2, 1)), instability);
    }
    if (result->dynamic.exists == SG_VERDICT_YES) {
        result->static_transition =
            cool(self, condensation_margin, result->dynamic.temperature.value, instability);
    }
    const bool jumps = result->static_transition.exists == SG_VERDICT_YES;
    const double onset = jumps ? result->static_transition.temperature.value : instability;
    const sg_ending ending = q < 1 ? find_gardner(model, onset, jumps, &result->gardner.temperature)
                                   : SG_ENDING_NO_PHASE;
    sg_annotate_transitions(result, ending, model->field_squared > 0);
    if (model->xi[3].length == 0 && q == 0) {
        result->almeida_thouless.note =
            "the overlap leaves 0, and stays replica-symmetric with marginal stability";
    }
}

sg_status sg_spherical_transitions(const sg_mixture *mixture, double field,
                                   sg_transitions_result **result, sg_error *error) {
    cooling self;
    SG_TRY(SG_BEGIN_RESULT(mixture, result, error));
    SG_TRY(sg_spherical_model_at(&self.model, mixture, INFINITY, field, error));
    sg_transitions_result *made = *result = calloc(1, sizeof *made);
    if (!made) {
        return sg_out_of_memory(error);
    }
    find_transitions(&self, made);
    sg_transition *all[] = {&made->almeida_thouless, &made->dynamic, &made->static_transition,
                            &made->gardner, NULL};
    for (size_t i = 0; all[i]; i++) {
        all[i]->temperature.value *= self.model.unit;
        all[i]->temperature.error *= self.model.unit;
    }
    return SG_OK;
}
