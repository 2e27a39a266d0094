/* Let F(t) be E Phi_y^2 at an overlap t above the symmetric one, q, where m = 1. The state shatters
 * when F(t) = t gains a second root. It stops being the Parisi minimiser when the integral of
 * xi''(s) (F(s) - s) from q to t turns positive for some t. */
#include "theory/transitions/onsets.h"

#include <float.h>
#include <math.h>

/* 1 - q is about T^2 on the de Almeida-Thouless line, so this is T = 1e-30 or so. */
static const double coldest_logit = 140;
static const double least_jump_logit = -7;

typedef struct symmetric_point {
    const sg_transition_search *search;
    double beta, q_logit;
} symmetric_point;

static sg_rsb_means symmetric_means(const symmetric_point *point) {
    const sg_transition_search *search = point->search;
    const sg_rsb_level level =
        sg_first_level(search, point->beta, sg_overlap_from_logit(point->q_logit));
    const sg_gauss_rule *rule = &search->rules[search->accuracy == SG_FINE ? SG_FINE : SG_WORKING];
    sg_rsb_means means;
    sg_average_levels(rule, point->beta * search->field, &level, 1, &means);
    return means;
}

/* Of q = E tanh^2. It rises with beta. */
static double residual(symmetric_point point) {
    const sg_rsb_means means = symmetric_means(&point);
    return log(means.overlap) - log(means.complement) - point.q_logit;
}

static double residual_by_beta(double log_beta, const void *context) {
    const symmetric_point *point = context;
    return residual((symmetric_point){point->search, exp(log_beta), point->q_logit});
}

static double residual_by_overlap(double q_logit, const void *context) {
    const symmetric_point *point = context;
    return residual((symmetric_point){point->search, point->beta, q_logit});
}

/* The root of a rising function, from a point on either side. NaN if there is none in reach. */
static double root_near(sg_function f, double guess) {
    sg_sample near = sg_sample_at(f, guess);
    for (int doubling = 0; doubling < 10; doubling++) {
        const sg_sample far = sg_sample_at(f, near.x - copysign(ldexp(0.5, doubling), near.value));
        if (far.value == 0 || near.value == 0 || sg_opposite_signs(near.value, far.value)) {
            return sg_find_root(f, near, far, DBL_EPSILON).x;
        }
        near = far;
    }
    return NAN;
}

/* In a field each overlap solves the equation at one temperature, which makes the overlap the
 * parameter that follows the solution even where it turns back. */
static symmetric_point point_with_overlap(const sg_transition_search *search, double q_logit) {
    const double q = sg_overlap_from_logit(q_logit).q;
    const double spread = hypot(search->field, sqrt(sg_mixture_value(&search->mixture, 1, q)));
    symmetric_point point = {search, 0, q_logit};
    point.beta = exp(root_near((sg_function){residual_by_beta, &point}, log(sqrt(q) / spread)));
    return point;
}

static double instability_margin(double q_logit, const void *search) {
    const symmetric_point point = point_with_overlap(search, q_logit);
    return sg_replicon_margin(search, point.beta, sg_overlap_from_logit(q_logit),
                              symmetric_means(&point).replicon);
}

/* Above this temperature F' < 1 everywhere, and nothing happens. */
static double hottest_log_beta(const sg_transition_search *search) {
    return -log(sg_mixture_value(&search->mixture, 2, 1)) / 2 - 0.01;
}

/* Below the symmetric overlap at every temperature of interest. */
static double hottest_logit(const sg_transition_search *search) {
    const double field = hypot(search->field, sqrt(search->mixture.coefficients[1]));
    return 2 * log(tanh(exp(hottest_log_beta(search)) * field)) - 1;
}

static sg_onset instability_in_field(sg_transition_search *search) {
    const sg_function margin = {instability_margin, search};
    sg_sample stable = sg_sample_at(margin, hottest_logit(search));
    while (stable.x < coldest_logit && stable.value < 0) {
        const sg_sample next = sg_sample_at(margin, stable.x + fmax(0.25, fabs(stable.x) / 16));
        if (next.value >= 0) {
            const double rough = sg_find_root(margin, stable, next, 1e-14).x;
            const double working = log(point_with_overlap(search, rough).beta);
            search->accuracy = SG_FINE;
            const sg_sample ends[] = {sg_sample_at(margin, stable.x), sg_sample_at(margin, next.x)};
            const bool crosses = sg_opposite_signs(ends[0].value, ends[1].value);
            const double root = crosses ? sg_find_root(margin, ends[0], ends[1], 1e-14).x : rough;
            const double fine = log(point_with_overlap(search, root).beta);
            search->accuracy = SG_WORKING;
            return (sg_onset){.exists = SG_VERDICT_YES,
                              .log_beta = {fine, 2 * fabs(fine - working) + 1e-12},
                              .q_logit = root};
        }
        stable = next;
    }
    return (sg_onset){.exists = SG_VERDICT_UNDECIDED};
}

sg_onset sg_find_instability(sg_transition_search *search) {
    if (search->in_field) {
        return instability_in_field(search);
    }
    const double curvature = sg_mixture_value(&search->mixture, 2, 0);
    const double log_beta = -log(curvature) / 2;
    return (sg_onset){.exists = curvature > 0 ? SG_VERDICT_YES : SG_VERDICT_NO,
                      .log_beta = {log_beta, 4 * DBL_EPSILON * (1 + fabs(log_beta))},
                      .q_logit = -INFINITY};
}

/* Before the instability the overlap rises with beta, and so lies below the one there. */
static symmetric_point point_with_beta(const sg_transition_search *search,
                                       const sg_onset *instability, double log_beta) {
    symmetric_point point = {search, exp(log_beta), instability->q_logit};
    if (search->in_field) {
        const sg_function f = {residual_by_overlap, &point};
        const sg_sample cold = sg_sample_at(f, instability->q_logit);
        if (cold.value < 0) {
            point.q_logit = sg_find_root(f, sg_sample_at(f, hottest_logit(search)), cold, 1e-15).x;
        }
    }
    return point;
}

/* The means at a second overlap, `span` above the symmetric one. */
static sg_rsb_means probe_above(const symmetric_point *point, double logit,
                                sg_overlap_range *span) {
    const sg_transition_search *search = point->search;
    *span =
        sg_overlap_range_above(search, point->beta, sg_overlap_from_logit(point->q_logit), logit);
    const sg_rsb_level levels[] = {sg_first_level(search, point->beta, span->start),
                                   {span->variance, 1}};
    sg_rsb_means means[2];
    sg_average_levels(&search->rules[search->accuracy], point->beta * search->field, levels, 2,
                      means);
    return means[1];
}

/* F(t) - t, scaled so that it vanishes at neither end. */
static double shattering_profile(double logit, const void *point) {
    sg_overlap_range span;
    const double complement = probe_above(point, logit, &span).complement;
    return (span.end.complement - complement) / span.width;
}

static double condensation_profile(double logit, const void *point) {
    sg_overlap_range span;
    const double deficit = probe_above(point, logit, &span).deficit;
    /* With a high degree the variance can vanish in rounding; then F stays at q. */
    return span.variance < 1e-6 ? -1
                                : (1 - deficit / span.deficit) * span.start.complement / span.width;
}

/* log of (1 - t) / (1 - F(t)), with the sign that rises through the stable root. */
static double fixed_point_residual(double logit, const void *point) {
    sg_overlap_range span;
    const double complement = probe_above(point, logit, &span).complement;
    return log(complement / span.end.complement);
}

typedef struct cooling {
    const sg_transition_search *search;
    const sg_onset *instability;
    double (*profile)(double logit, const void *point);
    double *focus;
} cooling;

static double cooling_margin(double log_beta, const void *context) {
    const cooling *self = context;
    const symmetric_point point = point_with_beta(self->search, self->instability, log_beta);
    const double peak = sg_peak(self->search, (sg_function){self->profile, &point},
                                least_jump_logit, 36, self->focus);
    return self->search->accuracy == SG_COARSE ? peak - SG_COARSE_NOISE : peak;
}

/* At the instability a profile starts from 0 at q. If it starts upwards, it had a root before. */
static bool starts_upwards(const cooling *self) {
    const symmetric_point point =
        point_with_beta(self->search, self->instability, self->instability->log_beta.value);
    const double far = self->profile(least_jump_logit, &point);
    const double near = self->profile(least_jump_logit - M_LN2, &point);
    return fabs(far) < 1e-3 && 4 * near - far > 1e-8;
}

static sg_onset cool(sg_transition_search *search, const sg_onset *instability, double hottest,
                     double (*profile)(double, const void *)) {
    sg_onset onset = {.exists = SG_VERDICT_NO};
    const cooling self = {search, instability, profile, &onset.jump_logit};
    const sg_function margin = {cooling_margin, &self};
    const double coldest = instability->log_beta.value;
    search->accuracy = SG_COARSE;
    sg_sample stable = sg_sample_at(margin, fmin(hottest, coldest));
    while (stable.x < coldest && onset.exists == SG_VERDICT_NO) {
        const double step = fmax(0.4, (stable.x - hottest) / 4);
        const sg_sample next = sg_sample_at(margin, fmin(stable.x + step, coldest));
        if (!(next.value <= 0)) {
            onset.log_beta = sg_locate(search, margin, stable, next);
            onset.exists = isnan(onset.log_beta.value) ? SG_VERDICT_UNDECIDED : SG_VERDICT_YES;
        }
        stable = next;
    }
    search->accuracy = SG_WORKING;
    if (onset.exists == SG_VERDICT_NO && starts_upwards(&self)) {
        onset = (sg_onset){
            .exists = SG_VERDICT_YES, .log_beta = {coldest, 10 * SG_COARSE_NOISE}, .merges = true};
    }
    return onset;
}

sg_onset sg_find_shattering(sg_transition_search *search, const sg_onset *instability) {
    return cool(search, instability, hottest_log_beta(search), shattering_profile);
}

sg_onset sg_find_condensation(sg_transition_search *search, const sg_onset *instability,
                              const sg_onset *shattering) {
    if (shattering->exists != SG_VERDICT_YES) {
        return *shattering;
    }
    sg_onset onset = cool(search, instability, shattering->log_beta.value, condensation_profile);
    if (onset.exists == SG_VERDICT_YES && !onset.merges) {
        /* For a high degree the peak is too flat to place the overlap; its own equation can. */
        const symmetric_point point = point_with_beta(search, instability, onset.log_beta.value);
        onset.q_logit = point.q_logit;
        onset.jump_logit = root_near((sg_function){fixed_point_residual, &point}, onset.jump_logit);
    }
    return onset;
}
