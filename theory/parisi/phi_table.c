/* Committed results depend on every bit of the tables for SK and 3-spin at zero temperature. So
 * their gamma is found on a fixed grid, and it, the spacings and the entries are rounded far above
 * the solver's errors: tuning the solver, or another instruction set, leaves them as they are. */
#include "theory/parisi/phi_table.h"

#include "theory/parisi/minimise/solver.h"
#include "theory/parisi/support.h"
#include "theory/parisi/thermal.h"

#include <math.h>

enum {
    GAMMA_BITS = 14,
    PROBES = 24,
    MOST_ENTRIES = 4096,
    UNCHECKED_STEPS = 10000 /* whose tables are too small to ask the system about */
};

/* In deviations of the noise so far: the entries, and the nodes that they are computed from. */
static const double entry_window = 20, node_window = 24;

/* Entries and bookkeeping, on average over the levels. */
static const double level_bytes = 7000;

static double round_to_bits(double x, int bits) {
    int exponent = 0;
    const double mantissa = frexp(x, &exponent);
    return ldexp(round(ldexp(mantissa, bits)), exponent - bits);
}

/* For |x| < 2^31. */
static double round_to_millionths(double x) {
    const double shifter = 0x1.8p32;
    return (x + shifter) - shifter;
}

/* Steps shrink as a cube towards t = 1, and for 3-spin towards t = 0 too. */
static void lay_coarse_grid(const sg_model *model, sg_gamma *grid) {
    const bool sk = model->degrees[0] == 2;
    const size_t steps = sk ? 32 : 48;
    sg_gamma_clear(grid);
    for (size_t i = 1; i <= steps; i++) {
        const double u = (double)i / (double)steps, cube = (1 - u) * (1 - u) * (1 - u);
        sg_gamma_append(grid, 1 - cube * (sk ? 1 + 2 * u : 1 + 3 * u + 6 * u * u), 0);
    }
}

static double round_overlap(double q) {
    return q < 0.5 ? round_to_bits(q, 24) : 1 - round_to_bits(fmax(1 - q, 1e-15), 24);
}

/* A field can be so strong that gamma is 0 as far as P can tell. Its last step then stands in. */
static double least_overlap(const sg_parisi *solver) {
    size_t at = 0;
    while (at + (isinf(solver->model.beta) ? 1 : 0) < solver->gamma.steps &&
           sg_parisi_mass(solver, at) == 0) {
        at++;
    }
    return solver->model.field > 0 ? round_overlap(sg_atom_overlap(solver, at)) : 0;
}

/* Leaves gamma in the solver, and gives the time at which the table ends. */
static sg_status find_gamma(sg_parisi *solver, double *end, sg_error *error) {
    sg_gamma *gamma = &solver->gamma;
    *end = 1;
    if (isfinite(solver->model.beta)) {
        SG_TRY(sg_find_thermal_gamma(solver, 1e-8, end, error));
        /* A strong field leaves too short a step after q_* for its wide range of x. */
        *end = round_overlap(solver->model.field > 0 ? fmin(*end, 1 - 1e-6) : *end);
    } else if (solver->model.field > 0) {
        /* The least overlap is known only to a step. */
        SG_TRY(sg_parisi_minimise(solver, 1e-9, error));
    } else if (solver->model.terms > 1 || solver->model.degrees[0] > 3) {
        SG_TRY(sg_parisi_minimise(solver, 1e-6, error));
    } else {
        sg_gamma grid;
        lay_coarse_grid(&solver->model, &grid);
        SG_TRY(sg_parisi_minimise_on(solver, &grid, error));
    }
    if (!(solver->decrement < 1e-6)) {
        return sg_fail(error, SG_NOT_CONVERGED, "the optimal gamma of this mixture was not found");
    }
    for (size_t i = 0; i < gamma->steps; i++) {
        gamma->heights[i] = fmin(round_to_bits(gamma->heights[i], GAMMA_BITS), solver->model.beta);
    }
    return SG_OK;
}

typedef struct builder {
    sg_parisi *solver;
    sg_phi_table *table;
    sg_step_function gamma; /* up to the table's first time, on its times, and then to t = 1 */
    size_t lead;            /* the steps of gamma before the first time: 0 or 1 */
    sg_pde_level samples;
} builder;

static sg_status sample(builder *work, size_t index, const double *x, double spacing, size_t count,
                        sg_error *error) {
    SG_TRY(sg_pde_reserve_nodes(&work->samples, count, error));
    for (size_t j = 0; j < count; j++) {
        work->samples.nodes.x[j] = x ? x[j] : spacing * (double)j;
    }
    sg_pde_sample(&work->solver->pde, index, &work->samples);
    return SG_OK;
}

/* Linear interpolation of Phi_x is off by spacing^2 |Phi_xxx| / 8. */
static sg_status choose_spacing(builder *work, size_t index, double width, double widest,
                                double *spacing, sg_error *error) {
    double x[PROBES] = {0}, steepest = 0;
    for (int j = 1; j < PROBES; j++) {
        x[j] = ldexp(j % 2 ? 1 : 0.75, (j - PROBES + 1) / 2) * width;
    }
    SG_TRY(sample(work, index, x, 0, PROBES, error));
    const double *curvature = work->samples.nodes.phi_xx;
    for (size_t j = 1; j < PROBES; j++) {
        steepest = fmax(steepest, (curvature[j - 1] - curvature[j]) / (x[j] - x[j - 1]));
    }
    const double wanted = fmin(sqrt(6e-4 / steepest), widest);
    *spacing = round_to_bits(fmax(wanted, width / MOST_ENTRIES), 3);
    return SG_OK;
}

/* Samples level `index` of the PDE, which has solved the level after it. */
static sg_status fill_entries(builder *work, size_t index, sg_phi_level *entry, sg_error *error) {
    const sg_model *model = &work->solver->model;
    const sg_pde_level *level = &work->solver->pde.levels[index];
    /* Where gamma = beta, Phi is a log cosh whatever noise remains. */
    const double remaining = level->r == model->beta
                                 ? 0
                                 : sg_model_integrals(model, work->gamma.breaks[index], 1).variance;
    const double linear_from = 4.6 * sqrt(remaining) + 6.5 / model->beta;
    const double reach =
        level->drift + entry_window * sqrt(level->deviation * level->deviation + level->variance);
    const double width = round_to_bits(fmin(linear_from, reach), 8);
    double spacing = 0;
    /* The last entry lies up to two spacings past the width, and must stay among the nodes. */
    const double spread = model->field_mean > 0 ? fmin(width, reach - model->field_mean) : width;
    SG_TRY(choose_spacing(work, index, width, spread / 16, &spacing, error));
    const size_t count = (size_t)(width / spacing) + 2;
    SG_TRY(sample(work, index, NULL, spacing, count, error));
    float *values = malloc(3 * count * sizeof *values);
    if (!values) {
        return sg_out_of_memory(error);
    }
    const sg_heat_nodes *nodes = &work->samples.nodes;
    const double constant = work->samples.offset + level->growth;
    for (size_t j = 0; j < count; j++) {
        values[j] = (float)(round_to_millionths(nodes->phi[j] + constant) * model->scale);
        values[count + j] = (float)round_to_millionths(nodes->phi_x[j]);
        values[2 * count + j] =
            (float)(64 * round_to_millionths(nodes->phi_xx[j] / 64) / model->scale);
    }
    entry->spacing = spacing * model->scale;
    entry->count = count;
    entry->phi = values;
    entry->phi_x = values + count;
    entry->phi_xx = values + 2 * count;
    return SG_OK;
}

/* Only two levels of the PDE are in memory at a time. The levels before `first`, which have next to
 * no noise, repeat that one; and if the table ends where it starts, all of them do. */
static sg_status fill_levels(builder *work, sg_error *error) {
    sg_pde *pde = &work->solver->pde;
    sg_phi_level *levels = work->table->levels;
    const size_t steps = work->table->steps, lead = work->lead;
    const bool frozen = levels[steps].t == levels[0].t;
    pde->keep_weights = false;
    pde->window = node_window;
    pde->shortcuts = false;
    SG_TRY(sg_pde_prepare(pde, &work->gamma, error));
    const size_t first = pde->first > lead ? pde->first : lead;
    for (size_t i = pde->last + 1; i-- > first + 1;) {
        SG_TRY(sg_pde_solve_level(pde, i, error));
        if (!frozen && i < pde->steps) {
            SG_TRY(fill_entries(work, i, &levels[i - lead], error));
        }
        if (i < pde->last) {
            sg_pde_release_level(pde, i + 1);
        }
    }
    for (size_t i = 0; i <= (frozen ? steps : first - lead); i++) {
        SG_TRY(fill_entries(work, first, &levels[i], error));
    }
    return SG_OK;
}

static void fill_schedule(builder *work, const sg_phi_request *request, double end, double *breaks,
                          double *heights) {
    const sg_model *model = &work->solver->model;
    const double start = request->from_least_overlap ? work->table->least_overlap : 0;
    const size_t steps = work->table->steps, lead = work->lead = start > 0;
    const size_t before_end = lead + (end > start ? steps : 0);
    breaks[0] = 0;
    for (size_t i = 0; i <= steps; i++) {
        const double share = request->times ? request->times[i] : (double)i / (double)steps;
        breaks[lead + i] = work->table->levels[i].t =
            i < steps ? start + share * (end - start) : end;
    }
    work->gamma = (sg_step_function){before_end + (end < 1), breaks, heights};
    breaks[work->gamma.steps] = 1;
    sg_gamma_average(model, &work->solver->gamma, before_end, breaks, heights);
    heights[before_end] = end < 1 ? model->beta : 0;

    double integral = 0, penalty = 0;
    for (size_t i = steps + 1; i-- > 0;) {
        const size_t step = lead + (end > start ? i : 0);
        if (step < work->gamma.steps && (end > start || i == steps)) {
            integral += heights[step] * (breaks[step + 1] - breaks[step]);
            penalty += heights[step] *
                       sg_model_integrals(model, breaks[step], breaks[step + 1]).moment / 2;
        }
        sg_phi_level *level = &work->table->levels[i];
        level->gamma = heights[step] / model->scale;
        level->gamma_integral = integral / model->scale;
        level->penalty = penalty * model->scale;
    }
}

static sg_status build(builder *work, const sg_phi_request *request, sg_error *error) {
    const size_t steps = request->steps;
    double end = 1;
    SG_TRY(find_gamma(work->solver, &end, error));
    work->table = calloc(1, sizeof *work->table + (steps + 1) * sizeof(sg_phi_level));
    double *schedule = work->table ? malloc(2 * (steps + 3) * sizeof *schedule) : NULL;
    if (!schedule) {
        return sg_out_of_memory(error);
    }
    work->table->steps = steps;
    work->table->least_overlap = fmin(least_overlap(work->solver), end);
    fill_schedule(work, request, end, schedule, schedule + steps + 3);
    const sg_status status = fill_levels(work, error);
    free(schedule);
    return status;
}

sg_status sg_phi_table_create(const sg_mixture *mixture, double beta, size_t steps,
                              sg_phi_table **table, sg_error *error) {
    return sg_phi_table_build(&(sg_phi_request){.mixture = mixture, .beta = beta, .steps = steps},
                              table, error);
}

sg_status sg_phi_table_build(const sg_phi_request *request, sg_phi_table **table, sg_error *error) {
    const size_t steps = request->steps;
    *table = NULL;
    if (steps < 1 || steps > SG_PHI_TABLE_MAX_STEPS) {
        return sg_fail(error, SG_INVALID, "steps must be between 1 and %d, not %zu",
                       SG_PHI_TABLE_MAX_STEPS, steps);
    }
    if (steps > UNCHECKED_STEPS) {
        SG_TRY(sg_require_memory((double)steps * level_bytes, "the tables of IAMP", error));
    }
    sg_model model;
    builder work = {0};
    SG_TRY(sg_model_init(&model, request->mixture, request->beta, request->field, error));
    SG_TRY(sg_parisi_create(&model, &work.solver, error));
    const sg_status status = build(&work, request, error);
    sg_buffer_release(&work.samples.node_memory);
    sg_parisi_free(work.solver);
    if (status == SG_OK) {
        *table = work.table;
    } else {
        sg_phi_table_free(work.table);
    }
    return status;
}

void sg_phi_table_free(sg_phi_table *table) {
    if (table) {
        for (size_t i = 0; i <= table->steps; i++) {
            free((void *)table->levels[i].phi);
        }
        free(table);
    }
}
