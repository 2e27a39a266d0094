#include "experiments/experiment.h"
#include "model/mixtures/mixture.h"
#include "spinglass/rsb.h"
#include "support/error.h"

static const size_t steps[] = {0, 1, 2, 3, 5, 10, 20};

static size_t count_units(const sg_experiment_settings *settings) {
    return settings->quick ? 3 : sizeof steps / sizeof *steps;
}

static sg_status run_unit(const sg_experiment_settings *settings, size_t unit, sg_table *rows,
                          sg_error *error) {
    (void)settings;
    sg_rsb_options options;
    sg_rsb_options_init(&options, sizeof options);
    options.steps = steps[unit];
    const sg_mixture sk = sg_mixture_pure(2);
    sg_threshold_result *result = NULL;
    SG_TRY(sg_rsb(&sk, &options, &result, error));
    const double energy = result->e_opt.value;
    sg_threshold_result_free(result);
    return SG_TABLE_ADD(rows, error, sg_cell_integer(options.steps), sg_cell_rounded(energy, 10));
}

const sg_experiment sg_experiment_sk_rsb = {
    .name = "sk-rsb",
    .summary = "the ground state of SK with a given number of steps of replica symmetry breaking",
    .columns = "steps,energy",
    .tolerance = 2e-10,
    .count_units = count_units,
    .run_unit = run_unit};
