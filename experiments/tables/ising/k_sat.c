#include "experiments/experiment.h"
#include "experiments/ising/solve.h"
#include "support/error.h"

#include <stdio.h>

static size_t count_units(const sg_experiment_settings *settings) {
    return settings->quick ? 2 : 4;
}

static sg_status run_unit(const sg_experiment_settings *settings, size_t unit, sg_table *rows,
                          sg_error *error) {
    const size_t k = 2 + unit;
    char name[32];
    (void)snprintf(name, sizeof name, "%zu-sat", k);
    sg_mixture *mixture = NULL;
    SG_TRY(sg_mixture_parse(name, &mixture, error));
    const sg_cell model[] = {sg_cell_integer(k), sg_cell_text(name)};
    const sg_status status =
        sg_add_ground_state(rows, model, mixture, false, settings->quick ? 1e-4 : 1e-8, error);
    sg_mixture_free(mixture);
    return status;
}

const sg_experiment sg_experiment_k_sat = {
    .name = "k-sat",
    .summary = "e_alg and e_opt of Max-k-SAT with many clauses, for k = 2 to 5",
    .columns = "k,model," SG_GROUND_STATE_COLUMNS,
    .tolerance = 2e-8,
    .count_units = count_units,
    .run_unit = run_unit};
