/* gamma as a table and as a figure. */
#include "theory/report/task.h"

#include "plots/plot.h"
#include "support/error.h"
#include "support/number.h"
#include "support/texts.h"

#include <math.h>
#include <string.h>

enum {
    LANDSCAPE_STEPS = 500
};

/* gamma diverges at the ends, so the plot is scaled to its height here. */
static const double scaling_time = 0.99;

static sg_status add_steps(sg_table *table, const char *name, const sg_step_function *gamma,
                           sg_error *error) {
    for (size_t i = 0; i < gamma->steps; i++) {
        const sg_cell cells[] = {sg_cell_text(name), sg_cell_number(gamma->breaks[i]),
                                 sg_cell_number(gamma->breaks[i + 1]),
                                 sg_cell_number(gamma->heights[i]), sg_cell_number(NAN)};
        SG_TRY(sg_table_add_row(table, cells, sg_table_columns(table), error));
    }
    return SG_OK;
}

/* The local minimiser with gamma(0) = mu and its stability g, at the middles of short steps. */
static sg_status add_states(sg_table *table, const sg_report *report, double mu, sg_error *error) {
    for (size_t i = 0; i < LANDSCAPE_STEPS; i++) {
        const double start = (double)i / LANDSCAPE_STEPS, end = (double)(i + 1) / LANDSCAPE_STEPS;
        double gamma = NAN, g = NAN;
        SG_TRY(sg_landscape_value(report->landscape, SG_LANDSCAPE_GAMMA, mu, (start + end) / 2,
                                  &gamma, error));
        SG_TRY(sg_landscape_value(report->landscape, SG_LANDSCAPE_STABILITY, mu, (start + end) / 2,
                                  &g, error));
        SG_TRY(SG_TABLE_ADD(table, error, sg_cell_text("psi"), sg_cell_number(start),
                            sg_cell_number(end), sg_cell_number(gamma), sg_cell_number(g)));
    }
    return SG_OK;
}

/* Free the table whatever the status. */
static sg_status tabulate(const sg_report *report, double mu, sg_table **table, sg_error *error) {
    const bool with_states = !isnan(mu);
    SG_TRY(sg_table_create(with_states ? "minimises,t_start,t_end,gamma,g"
                                       : "minimises,t_start,t_end,gamma",
                           table, error));
    const char *least = report->atom_count > 0 ? "free_energy" : "e_opt";
    if (report->result) {
        SG_TRY(add_steps(*table, "e_alg", &report->result->gamma_alg, error));
        return add_steps(*table, least, &report->result->gamma_opt, error);
    }
    char text[SG_NUMBER_LENGTH];
    SG_TRY(
        sg_table_add_note(*table, "l_opt", sg_write_number(report->spherical->l_opt, text), error));
    SG_TRY(add_steps(*table, "e_alg", &report->spherical->gamma_alg, error));
    SG_TRY(add_steps(*table, least, &report->spherical->gamma_opt, error));
    return with_states ? add_states(*table, report, mu, error) : SG_OK;
}

static sg_status save(const sg_threshold_task *task, const sg_report *report, sg_table *table,
                      sg_error *error) {
    SG_TRY(sg_table_describe(table, task->command, NULL, error));
    SG_TRY(sg_table_add_note(table, "converged", report->converged ? "yes" : "no", error));
    return sg_table_save(table, task->gamma, error);
}

/* The script draws the corners of the steps. Free their table whatever the status. */
static sg_status draw(const sg_threshold_task *task, const sg_sweep *sweep, const sg_table *steps,
                      sg_table **corners, sg_error *error) {
    SG_TRY(sg_table_create("minimises,t,gamma", corners, error));
    char curves[64] = ""; /* their names, with spaces between */
    double highest = 0, typical = 0;
    for (size_t row = 0; row < sg_table_rows(steps); row++) {
        const char *name = sg_table_text(steps, row, "minimises");
        const double start = sg_table_number(steps, row, "t_start");
        const double end = sg_table_number(steps, row, "t_end");
        const double gamma = sg_table_number(steps, row, "gamma");
        if (!strstr(curves, name)) {
            SG_EXTEND(curves, "%s ", name);
        }
        highest = fmax(highest, gamma);
        typical = start <= scaling_time && scaling_time < end ? fmax(typical, gamma) : typical;
        for (size_t side = 0; side < 2; side++) {
            SG_TRY(SG_TABLE_ADD(*corners, error, sg_cell_text(name),
                                sg_cell_number(side ? end : start), sg_cell_number(gamma)));
        }
    }
    const double top = typical > 0 ? fmin(1.05 * highest, 3 * typical) : highest > 0 ? highest : 1;
    const sg_heading heading = sg_sweep_heading(sweep);
    const sg_plot plot = {
        .script = "threshold-gamma",
        .tables = {{"corners", *corners}},
        .variables = {{"curves", curves, 0}, {"top", NULL, top}, {"heading", heading.text, 0}}};
    return sg_plot_draw(&plot, task->plot, error);
}

sg_status sg_write_minimisers(const sg_threshold_task *task, const sg_sweep *sweep,
                              const sg_report *report, sg_error *error) {
    const bool saved = task->gamma, drawn = task->plot;
    sg_table *steps = NULL, *corners = NULL;
    sg_status status = saved || drawn ? tabulate(report, sweep->options.mu, &steps, error) : SG_OK;
    if (status == SG_OK && saved) {
        status = save(task, report, steps, error);
    }
    if (status == SG_OK && drawn) {
        status = draw(task, sweep, steps, &corners, error);
    }
    sg_table_free(steps);
    sg_table_free(corners);
    return status;
}
