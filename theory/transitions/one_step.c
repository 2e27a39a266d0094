#include "theory/transitions/one_step.h"

#include <math.h>

typedef struct solution {
    const sg_transition_search *search;
    double beta, m;
    sg_overlap_range span;
    sg_rsb_level first;
} solution;

static solution expand(const sg_transition_search *search, const sg_one_step_state *state) {
    const double beta = exp(state->unknowns[SG_LOG_BETA]);
    const sg_overlap least = sg_overlap_from_logit(state->unknowns[SG_Q0_LOGIT]);
    return (solution){search, beta, state->unknowns[SG_MU] / beta,
                      sg_overlap_range_above(search, beta, least, state->jump_logit),
                      sg_first_level(search, beta, least)};
}

/* The equations are ill-conditioned near a continuous transition: never on the coarse rule. */
static void average(const solution *self, sg_rsb_means means[2]) {
    const sg_transition_search *search = self->search;
    const sg_rsb_level levels[] = {self->first, {self->span.variance, self->m}};
    sg_average_levels(&search->rules[search->accuracy == SG_FINE ? SG_FINE : SG_WORKING],
                      self->beta * search->field, levels, 2, means);
}

/* E Phi_y^2 = t at q1, on average between the overlaps, and at q0. */
static void residuals(const sg_transition_search *search, const sg_one_step_state *state,
                      double values[3]) {
    const solution self = expand(search, state);
    const sg_overlap least = self.span.start;
    sg_rsb_means means[2];
    average(&self, means);
    values[0] = log(means[1].complement / self.span.end.complement);
    values[1] = log(means[1].deficit / self.span.deficit);
    values[2] = least.q < 0.5 ? log1p((least.q - means[0].overlap) / least.complement)
                              : log(means[0].complement / least.complement);
}

static double triple_product(const double a[3], const double b[3], const double c[3]) {
    return a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
           a[2] * (b[0] * c[1] - b[1] * c[0]);
}

/* Newton's step in log beta, relative mu and the logit of q0, by Cramer's rule. */
static void newton_direction(const sg_transition_search *search, const sg_one_step_state *state,
                             double step[3]) {
    /* m matters little while the overlaps are close, and needs a larger nudge. */
    const double mu_shift = 1e-5 * (1 + 1 / expand(search, state).span.variance);
    double values[3];
    double columns[3][3] = {[SG_Q0_LOGIT] = {0, 0, 1}};
    residuals(search, state, values);
    for (size_t k = 0; k < (search->in_field ? 3U : 2U); k++) {
        sg_one_step_state moved = *state;
        const double shift = k == SG_MU ? mu_shift : 1e-5;
        moved.unknowns[k] += k == SG_MU ? shift * moved.unknowns[k] : shift;
        residuals(search, &moved, columns[k]);
        for (size_t i = 0; i < 3; i++) {
            columns[k][i] = (values[i] - columns[k][i]) / -shift;
        }
    }
    const double volume = triple_product(columns[0], columns[1], columns[2]);
    for (size_t k = 0; k < 3; k++) {
        step[k] = -triple_product(values, columns[(k + 1) % 3], columns[(k + 2) % 3]) / volume;
    }
}

bool sg_one_step_solve(const sg_transition_search *search, sg_one_step_state *state) {
    static const double largest[] = {[SG_LOG_BETA] = 0.3, [SG_MU] = 0.6, [SG_Q0_LOGIT] = 1};
    double earlier_size = INFINITY;
    for (int pass = 0; pass < 50; pass++) {
        double step[3];
        newton_direction(search, state, step);
        if (!isfinite(step[0] + step[1] + step[2])) {
            return false;
        }
        double size = 0;
        for (size_t k = 0; k < 3; k++) {
            size = fmax(size, fabs(step[k]) / largest[k]);
        }
        for (size_t k = 0; k < 3; k++) {
            state->unknowns[k] += step[k] / fmax(1, size) * (k == SG_MU ? state->unknowns[k] : 1);
        }
        const bool only_noise_is_left = size < 1e-3 && size > earlier_size / 2;
        if (size < 1e-8 || only_noise_is_left) {
            return true;
        }
        earlier_size = size;
    }
    return false;
}

void sg_one_step_replicons(const sg_transition_search *search, const sg_one_step_state *state,
                           double margins[2]) {
    const solution self = expand(search, state);
    sg_rsb_means means[2];
    average(&self, means);
    margins[0] = sg_replicon_margin(search, self.beta, self.span.start, means[0].replicon);
    margins[1] = sg_replicon_margin(search, self.beta, self.span.end, means[1].replicon);
}

static void average_three(const solution *self, sg_rsb_level second, sg_rsb_level third,
                          sg_rsb_means means[3]) {
    const sg_transition_search *search = self->search;
    const sg_rsb_level levels[] = {self->first, second, third};
    sg_average_levels(&search->rules[search->accuracy], self->beta * search->field, levels, 3,
                      means);
}

/* The integral of xi''(s) (E Phi_y^2 - s) from q0 is minus the one up to q1. The smaller side has
 * the better relative accuracy. */
static double gain_between(double logit, const void *context) {
    const solution *self = context;
    sg_overlap_range parts[2];
    sg_overlap_range_cut(self->search, self->beta, &self->span, logit, parts);
    if (parts[0].variance * self->m * self->m < 1e-7) {
        return -1;
    }
    sg_rsb_means means[3];
    average_three(self, (sg_rsb_level){parts[0].variance, self->m},
                  (sg_rsb_level){parts[1].variance, self->m}, means);
    return parts[0].deficit < parts[1].deficit ? 1 - means[1].deficit / parts[0].deficit
                                               : means[2].deficit / parts[1].deficit - 1;
}

static double gain_above(double logit, const void *context) {
    const solution *self = context;
    const sg_overlap_range span =
        sg_overlap_range_above(self->search, self->beta, self->span.end, logit);
    if (span.variance < 1e-6) {
        return -1;
    }
    sg_rsb_means means[3];
    average_three(self, (sg_rsb_level){self->span.variance, self->m},
                  (sg_rsb_level){span.variance, 1}, means);
    return 1 - means[2].deficit / span.deficit;
}

double sg_one_step_third_overlap(const sg_transition_search *search, const sg_one_step_state *state,
                                 bool between, double *focus) {
    const solution self = expand(search, state);
    const sg_function gain = {between ? gain_between : gain_above, &self};
    return sg_peak(search, gain, -3, between ? 3 + log1p(self.span.variance) : 12, focus);
}
