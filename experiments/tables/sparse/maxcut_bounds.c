#include "experiments/experiment.h"
#include "spinglass/cavity.h"
#include "support/error.h"

enum {
    MOST_STEPS = 3
};

static const size_t degrees[] = {3, 4, 5, 6, 8, 10};

static size_t count_units(const sg_experiment_settings *settings) {
    return settings->quick ? 1 : MOST_STEPS * (sizeof degrees / sizeof *degrees);
}

static sg_status run_unit(const sg_experiment_settings *settings, size_t unit, sg_table *rows,
                          sg_error *error) {
    (void)settings;
    const size_t degree = degrees[unit / MOST_STEPS];
    sg_cavity_options options;
    sg_cavity_options_init(&options, sizeof options);
    options.rsb = 1 + unit % MOST_STEPS;
    sg_mixture *maxcut = NULL;
    SG_TRY(sg_mixture_parse("maxcut", &maxcut, error));
    sg_cavity_result *result = NULL;
    const sg_status status = sg_cavity_bound(maxcut, (double)degree, &options, &result, error);
    sg_mixture_free(maxcut);
    SG_TRY(status);
    const double bound = result->share_bound.value;
    sg_cavity_result_free(result);
    return SG_TABLE_ADD(rows, error, sg_cell_integer(degree), sg_cell_integer(options.rsb),
                        sg_cell_rounded(bound, 7));
}

const sg_experiment sg_experiment_maxcut_bounds = {
    .name = "maxcut-bounds",
    .summary = "cavity bounds on the cut of a random regular graph, with one to three steps",
    .columns = "degree,steps,share_bound",
    .count_units = count_units,
    .run_unit = run_unit};
