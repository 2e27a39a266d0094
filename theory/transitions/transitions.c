#include "spinglass/transitions.h"

#include "theory/transitions/onsets.h"

#include <math.h>
#include <stdlib.h>

/* In units of sqrt(xi(1)). The square of a weaker field would underflow on the way. */
static const double weakest_field = 1e-60;

static sg_transition transition_at(sg_verdict exists, sg_estimate log_beta, double unit) {
    const double temperature = unit * exp(-log_beta.value);
    return (sg_transition){exists, {temperature, temperature * log_beta.error}, NULL};
}

static void find_transitions(sg_transition_search *search, double unit,
                             sg_transitions_result *result) {
    const sg_onset instability = sg_find_instability(search);
    if (instability.exists == SG_VERDICT_UNDECIDED) {
        result->almeida_thouless = result->dynamic = result->static_transition = result->gardner =
            (sg_transition){
                SG_VERDICT_UNDECIDED,
                {NAN, NAN},
                "the field is too strong: nothing happens above about 1e-30 sqrt(xi(1))"};
        return;
    }
    const sg_onset shattering = sg_find_shattering(search, &instability);
    const sg_onset condensation = sg_find_condensation(search, &instability, &shattering);
    const bool discontinuous = condensation.exists == SG_VERDICT_YES && !condensation.merges;
    sg_estimate gardner = {NAN, NAN};
    const sg_ending ending =
        condensation.exists == SG_VERDICT_UNDECIDED
            ? SG_ENDING_UNKNOWN
            : sg_find_gardner(search, discontinuous ? &condensation : &instability, discontinuous,
                              &gardner);
    result->almeida_thouless = transition_at(instability.exists, instability.log_beta, unit);
    result->dynamic = transition_at(shattering.exists, shattering.log_beta, unit);
    result->static_transition = transition_at(condensation.exists, condensation.log_beta, unit);
    result->gardner = transition_at(SG_VERDICT_UNDECIDED, gardner, unit);
    sg_annotate_transitions(result, ending, search->in_field);
}

sg_status sg_transitions(const sg_mixture *mixture, double field, sg_transitions_result **result,
                         sg_error *error) {
    SG_TRY(SG_BEGIN_RESULT(mixture, result, error));
    if (!isfinite(field)) {
        return sg_fail(error, SG_INVALID, "the field must be finite, not %g", field);
    }
    const double total = sg_mixture_value(mixture, 0, 1);
    const double unit = sqrt(total);
    const double strength = hypot(field, sqrt(mixture->coefficients[1]));
    if (strength != 0 && strength < weakest_field * unit) {
        return sg_fail(error, SG_INVALID, "the field must be 0 or at least %g in size, not %g",
                       weakest_field * unit, strength);
    }
    *result = calloc(1, sizeof **result);
    if (!*result) {
        return sg_out_of_memory(error);
    }
    sg_transition_search search = {
        .mixture = sg_mixture_scaled(mixture, 1 / total),
        .field = fmin(fabs(field) / unit, 1 / weakest_field),
        .in_field = strength > 0,
        .rules = {sg_gauss_legendre(8), sg_gauss_legendre(13), sg_gauss_legendre(18)},
        .accuracy = SG_WORKING};
    find_transitions(&search, unit, *result);
    return SG_OK;
}

void sg_transitions_result_free(sg_transitions_result *result) {
    free(result);
}
