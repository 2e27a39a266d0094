#include "theory/certify/certify.h"

#include "spinglass/spherical.h"
#include "theory/certify/cuts.h"

/* The law of X is known to about 1e-12 times the first height, and joining the steps above a height
 * costs about its inverse. This balances the two. */
static const double highest_control = 2e6;

/* The integral of t xi'' up to t. */
static double moment_up_to(const sg_proposer *from, double t) {
    return t * sg_mixture_value(&from->xi, 1, t) - sg_mixture_value(&from->xi, 0, t);
}

/* The checker needs positive heights, and a steep fall would cost it a fine grid. Equal heights are
 * joined. So are first steps that have next to no variance, until their mean is below `highest`. */
static sg_status add_minimiser(const sg_proposer *from, sg_step_function gamma, double highest,
                               sg_witness **witness, sg_error *error) {
    SG_TRY(sg_add_witness(from->proof, gamma.steps + 2, witness, error));
    size_t first = 0;
    double mean = gamma.heights[0];
    while (first + 1 < gamma.steps &&
           ((mean * from->scale > highest && gamma.heights[first + 1] <= mean) ||
            sg_share_at(from, gamma.breaks[first + 1]) < 1e-28)) {
        first++;
        const double earlier =
            moment_up_to(from, gamma.breaks[first]) / moment_up_to(from, gamma.breaks[first + 1]);
        mean = gamma.heights[first] + (mean - gamma.heights[first]) * fmax(earlier, 0);
    }
    /* The checker lets the first height act on a Gaussian field, so that gets a step of its own. */
    const double field_share = from->proof->coefficients[1] / sg_mixture_value(&from->xi, 1, 1);
    double previous = 0, start = 0;
    if (field_share > sqrt(from->tolerance) / 30) {
        previous = SG_LEAST_HEIGHT / from->scale;
        start = fmin(sg_time_of_share(from, from->tolerance / 100), gamma.breaks[first + 1] / 2);
        sg_append_step(*witness, 0, previous, false);
    }
    for (size_t i = first; i < gamma.steps; i++) {
        const double height = fmax(i == first ? mean : gamma.heights[i],
                                   fmax(SG_LEAST_HEIGHT / from->scale, previous / 1000));
        if (height != previous) {
            sg_append_step(*witness, i == first ? start : gamma.breaks[i], height, false);
        }
        previous = height;
    }
    /* The last step's formula divides by its height. This changes P by less than 1e-12. */
    if (previous * from->scale < 1e-4) {
        sg_append_step(*witness, sg_time_of_share(from, 1 - 1e-4), 1e-4 / from->scale, false);
    }
    return SG_OK;
}

static bool same_steps(sg_step_function a, sg_step_function b) {
    bool same = a.steps == b.steps;
    for (size_t i = 0; same && i < a.steps; i++) {
        same = a.breaks[i] == b.breaks[i] && a.heights[i] == b.heights[i];
    }
    return same;
}

static sg_status add_ising(const sg_proposer *from, const sg_threshold_result *result,
                           sg_error *error) {
    sg_witness *witness = NULL;
    SG_TRY(add_minimiser(from, result->gamma_opt, INFINITY, &witness, error));
    SG_TRY(sg_add_control(from, witness, result->gap_count, result->gaps, error));
    if (same_steps(result->gamma_alg, result->gamma_opt)) {
        return SG_OK;
    }
    SG_TRY(add_minimiser(from, result->gamma_alg, INFINITY, &witness, error));
    if (witness->steps->height * from->scale > highest_control) {
        SG_TRY(add_minimiser(from, result->gamma_alg, highest_control, &witness, error));
    }
    return sg_add_control(from, witness, 0, NULL, error);
}

static sg_status propose_ising(const sg_mixture *mixture, const sg_proposer *from,
                               sg_error *error) {
    sg_threshold_options options;
    sg_threshold_options_init(&options, sizeof options);
    options.field = from->proof->field;
    options.tolerance = fmax(from->tolerance * 0.25, 3e-13) * fmax(1, from->scale);
    options.progress = from->watcher.progress;
    options.progress_user = from->watcher.user;
    sg_threshold_result *result = NULL;
    SG_TRY(sg_threshold(mixture, &options, &result, error));
    const sg_status status = add_ising(from, result, error);
    sg_threshold_result_free(result);
    return status;
}

/* The mean over [a, b] of the gamma of the arc Gamma = xi''^(-1/2), by Simpson's rule. */
static double arc_height(const sg_proposer *from, double a, double b) {
    double sum = 0;
    for (int k = 0; k <= 2; k++) {
        const double t = a + (b - a) * k / 2;
        sum += (k == 1 ? 4 : 1) * sg_mixture_value(&from->xi, 3, t) /
               pow(sg_mixture_value(&from->xi, 2, t), 1.5);
    }
    return sum / 12;
}

/* The lower bound is of first order in the distance from the arc, so its steps are cut finer. */
static sg_status add_spherical(const sg_proposer *from, const sg_spherical_result *result,
                               sg_error *error) {
    const sg_step_function gamma = result->gamma_opt;
    const size_t arc_pieces = 1 + (size_t)fmin(0.2 / sqrt(from->tolerance), 3e4) / gamma.steps;
    sg_witness *witness = NULL;
    SG_TRY(sg_add_witness(from->proof, gamma.steps * arc_pieces, &witness, error));
    double height = 0;
    witness->end_value = result->l_opt;
    for (size_t i = 0; i < gamma.steps; i++) {
        const double start = gamma.breaks[i], length = gamma.breaks[i + 1] - start;
        const bool on_arc =
            !sg_is_in_gap(start + length / 2, result->gap_count, result->gaps) &&
            fabs(arc_height(from, start, start + length) / gamma.heights[i] - 1) < 1e-4;
        const size_t pieces = on_arc ? arc_pieces : 1;
        for (size_t k = 0; k < pieces; k++) {
            const double piece = length / (double)pieces, t = start + piece * (double)k;
            height = fmax(height, on_arc ? arc_height(from, t, t + piece) : gamma.heights[i]);
            witness->end_value -= height * piece;
            sg_append_step(witness, t, height, false);
        }
    }
    return SG_OK;
}

static sg_status propose_spherical(const sg_mixture *mixture, const sg_proposer *from,
                                   sg_error *error) {
    sg_spherical_options options;
    sg_spherical_options_init(&options, sizeof options);
    options.field = from->proof->field;
    options.tolerance = 1e-12 * fmax(1, from->scale);
    sg_spherical_result *result = NULL;
    SG_TRY(sg_spherical(mixture, &options, &result, error));
    const sg_status status = add_spherical(from, result, error);
    sg_spherical_result_free(result);
    return status;
}

sg_status sg_propose_witnesses(const sg_mixture *mixture, const sg_certify_options *options,
                               sg_proof *proof, sg_error *error) {
    const sg_mixture interactions = sg_mixture_interactions(mixture);
    const double scale = sqrt(2 * sg_mixture_value(&interactions, 0, 1));
    const double tolerance = fmin(fmax(options->tolerance, 1e-12), 1e-4);
    const sg_proposer from = {
        proof, interactions, scale, tolerance, {options->progress, options->progress_user}};
    return options->spherical ? propose_spherical(mixture, &from, error)
                              : propose_ising(mixture, &from, error);
}
