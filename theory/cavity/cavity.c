#include "theory/cavity/cavity.h"

#include "model/mixtures/mixture.h"
#include "support/options.h"
#include "theory/cavity/one_step.h"
#include "theory/certify/certify.h"

#include <stdlib.h>

typedef struct result_storage {
    sg_cavity_result result;
    sg_cavity_witness tree;
} result_storage;

static const sg_cavity_options defaults = {.struct_size = sizeof defaults, .rsb = 1};

void sg_cavity_options_init(sg_cavity_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

sg_status sg_cavity_check(const sg_mixture *model, double degree, const sg_cavity_options *options,
                          sg_error *error) {
    if (model && !model->parity) {
        return sg_fail(error, SG_UNSUPPORTED, "--degree needs --model maxcut or K-xor");
    }
    if (options->rsb < 1 || options->rsb > SG_MAX_CAVITY_STEPS) {
        return sg_fail(error, SG_INVALID, "with --degree, --rsb must be between 1 and %d",
                       SG_MAX_CAVITY_STEPS);
    }
    if (!options->erdos_renyi) {
        return degree >= 1 && degree <= SG_MAX_REGULAR_DEGREE && degree == floor(degree)
                   ? SG_OK
                   : sg_fail(error, SG_INVALID,
                             "--degree must be a whole number from 1 to %d, not %g; a mean degree "
                             "needs --erdos-renyi",
                             SG_MAX_REGULAR_DEGREE, degree);
    }
    if (options->rsb > 1 || options->certify) {
        return sg_fail(error, SG_UNSUPPORTED, "--erdos-renyi cannot be combined with %s",
                       options->certify ? "--certify" : "--rsb above 1");
    }
    return degree > 0 && degree <= SG_MAX_POISSON_DEGREE
               ? SG_OK
               : sg_fail(error, SG_INVALID,
                         "with --erdos-renyi, --degree must be above 0 and at most %d, not %g",
                         SG_MAX_POISSON_DEGREE, degree);
}

static sg_status compute(const sg_mixture *model, double degree, const sg_cavity_options *options,
                         result_storage *made, sg_error *error) {
    sg_cavity_result *result = &made->result;
    sg_cavity_witness *tree = &made->tree;
    sg_one_step first;
    SG_TRY(sg_one_step_bound(model->degree, degree, options->erdos_renyi, 1, &first, error));
    const bool trivial = isnan(first.y);
    *tree = (sg_cavity_witness){.cut = model->cut,
                                .arity = model->degree,
                                .degree = (size_t)degree,
                                .steps = 1,
                                .y = {trivial ? 1 : first.y},
                                .nodes = {{1, first.frozen, 0}}};
    result->share_bound = first.share;
    if (options->rsb > 1 && !trivial) {
        const sg_watcher watcher = {options->progress, options->progress_user};
        SG_TRY(sg_cavity_add_steps(options->rsb, watcher, tree, &result->share_bound.value, error));
    }
    SG_TRY(options->certify ? sg_certify_cavity(tree, &result->certificate, error) : SG_OK);
    result->source = sg_cavity_source(trivial, tree->cut && !options->erdos_renyi, tree->steps,
                                      &result->theorem);
    result->steps_used = tree->steps;
    tree->y[0] = trivial ? NAN : tree->y[0];
    result->y = tree->y;
    return SG_OK;
}

sg_status sg_cavity_bound(const sg_mixture *model, double degree, const sg_cavity_options *options,
                          sg_cavity_result **result, sg_error *error) {
    sg_cavity_options request = defaults;
    SG_TRY(SG_BEGIN_RESULT(model, result, error));
    SG_TRY(sg_options_overlay(&request, sizeof request, options, error));
    SG_TRY(sg_cavity_check(model, degree, &request, error));
    result_storage *made = calloc(1, sizeof *made);
    const sg_status status =
        made ? compute(model, degree, &request, made, error) : sg_out_of_memory(error);
    *result = status == SG_OK ? &made->result : NULL;
    free(*result ? NULL : made);
    return status;
}

void sg_cavity_result_free(sg_cavity_result *result) {
    if (result) {
        sg_certificate_free(result->certificate);
        free(result);
    }
}
