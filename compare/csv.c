/* The rows of a comparison as CSV; docs/reference/compare.md has the columns. */
#include "compare/comparison.h"
#include "support/error.h"

#include <stdlib.h>

enum {
    DIGITS = 4,
    ENERGY_DIGITS = 10
};

static const char columns[] =
    "method,factor,budget,gradients,trials,seconds,objective,energy,energy_error,shortfall,"
    "shortfall_error,behind,behind_error,at_best"
    ",target,success,tts99,tts99_lower,tts99_upper,tts99_wall,best_budget,search_seconds,runs,"
    "failures,unsearched,n,prefactor,exponent,exponent_error,problem,reason,"
    "setting,steps,cut_off,ratio,ratio_error,target_source,target_found,target_searches,"
    "unconfirmed";

static sg_cell brief(double number) {
    return sg_cell_rounded(number, DIGITS);
}

static sg_status add_row(sg_table *table, const sg_comparison_row *row, sg_error *error) {
    const sg_cell cells[] = {sg_cell_text(row->method),
                             sg_cell_number(row->factor),
                             brief(row->budget),
                             sg_cell_rounded(row->gradients, DIGITS + 2),
                             sg_cell_integer(row->trials),
                             brief(row->seconds),
                             sg_cell_rounded(row->objective, ENERGY_DIGITS),
                             sg_cell_rounded(row->energy, ENERGY_DIGITS),
                             brief(row->energy_error),
                             brief(row->shortfall),
                             brief(row->shortfall_error),
                             brief(row->behind),
                             brief(row->behind_error),
                             brief(row->at_best),
                             sg_cell_number(row->target),
                             brief(row->success),
                             brief(row->tts99),
                             brief(row->tts99_lower),
                             brief(row->tts99_upper),
                             brief(row->tts99_wall),
                             sg_cell_integer(row->best_budget),
                             brief(row->search_seconds),
                             sg_cell_integer(row->runs),
                             sg_cell_integer(row->failures),
                             sg_cell_integer(row->unsearched),
                             sg_cell_integer(row->n),
                             brief(row->prefactor),
                             brief(row->exponent),
                             brief(row->exponent_error),
                             sg_cell_text(row->problem),
                             sg_cell_text(row->reason),
                             sg_cell_text(row->setting),
                             sg_cell_number(row->steps),
                             brief(row->cut_off),
                             sg_cell_rounded(row->ratio, ENERGY_DIGITS),
                             brief(row->ratio_error),
                             sg_cell_text(row->target_source),
                             sg_cell_integer(row->target_found),
                             sg_cell_integer(row->target_searches),
                             sg_cell_integer(row->unconfirmed)};
    return sg_table_add_row(table, cells, sizeof cells / sizeof *cells, error);
}

sg_status sg_comparison_tabulate(sg_comparison *comparison, sg_error *error) {
    free(comparison->csv);
    comparison->csv = NULL;
    sg_table_free(comparison->table);
    comparison->table = NULL;
    SG_TRY(sg_table_create(columns, &comparison->table, error));
    for (size_t k = 0; k < comparison->row_count; k++) {
        SG_TRY(add_row(comparison->table, &comparison->rows[k], error));
    }
    return sg_table_to_text(comparison->table, &comparison->csv, error);
}

const char *sg_comparison_csv(const sg_comparison *comparison) {
    return comparison->csv;
}
