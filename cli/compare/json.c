/* The summary of a comparison as JSON. */
#include "cli/json.h"
#include "cli/compare/plan.h"
#include "support/error.h"
#include "support/label.h"
#include "support/tables/table.h"

#include <string.h>

static bool is_among(const char *word, const char *words) {
    char spaced[SG_LABEL_LENGTH];
    (void)snprintf(spaced, sizeof spaced, " %s ", word);
    return strstr(words, spaced) != NULL;
}

static json_t *row_json(const sg_table *table, size_t row) {
    json_t *object = json_object();
    for (size_t column = 0; column < sg_table_columns(table); column++) {
        const char *name = sg_table_column_name(table, column);
        const double number = sg_table_number(table, row, name);
        json_object_set_new(
            object, name,
            is_among(name, " method problem reason setting target_source ")
                ? cli_json_text(sg_table_text(table, row, name))
            : is_among(name,
                       " n runs failures unsearched target_found target_searches unconfirmed ")
                ? json_integer((json_int_t)number)
            : is_among(name, " best_budget ") ? json_boolean(number != 0)
                                              : cli_json_number(number));
    }
    return object;
}

static json_t *fit_json(const sg_comparison_fit *fit) {
    json_t *object = json_pack("{s:o, s:f, s:I}", "method", cli_json_text(fit->method), "factor",
                               fit->factor, "sizes", (json_int_t)fit->sizes);
    cli_json_set(object, "prefactor", fit->prefactor);
    cli_json_estimate(object, "exponent", (sg_estimate){fit->exponent, fit->exponent_error});
    cli_json_estimate(object, "power", (sg_estimate){fit->power, fit->power_error});
    cli_json_estimate(object, "root_exponent",
                      (sg_estimate){fit->root_exponent, fit->root_exponent_error});
    return object;
}

static json_t *target_json(const sg_comparison_target *each) {
    return json_pack("{s:o, s:I, s:I, s:o, s:s, s:I, s:I, s:b}", "problem",
                     cli_json_text(each->problem), "n", (json_int_t)each->n, "trial",
                     (json_int_t)each->trial, "target", cli_json_number(each->target), "source",
                     each->source, "found", (json_int_t)each->found, "searches",
                     (json_int_t)each->searches, "confirmed", each->confirmed);
}

static json_t *comparison_json(const sg_comparison *comparison, json_t *instances,
                               const sg_table *table) {
    json_t *rows = json_array(), *best = json_array(), *fits = json_array();
    json_t *warnings = json_array(), *targets = json_array();
    for (size_t k = 0; sg_comparison_target_at(comparison, k); k++) {
        json_array_append_new(targets, target_json(sg_comparison_target_at(comparison, k)));
    }
    for (size_t k = 0; k < sg_table_rows(table); k++) {
        json_array_append_new(rows, row_json(table, k));
        if (sg_comparison_row_at(comparison, k)->best_budget) {
            json_array_append(best, json_array_get(rows, k));
        }
    }
    for (size_t k = 0; sg_comparison_fit_at(comparison, k); k++) {
        json_array_append_new(fits, fit_json(sg_comparison_fit_at(comparison, k)));
    }
    for (size_t k = 0; sg_comparison_warning_at(comparison, k); k++) {
        json_array_append_new(warnings, cli_json_text(sg_comparison_warning_at(comparison, k)));
    }
    return json_pack("{s:O, s:O, s:f, s:o, s:o, s:o, s:o, s:o}", "instance",
                     json_array_get(instances, 0), "instances", instances, "gradient_seconds",
                     sg_comparison_row_at(comparison, 0)->gradient_seconds, "rows", rows,
                     "best_budgets", best, "fits", fits, "warnings", warnings, "targets", targets);
}

sg_status cli_plan_print_json(const cli_plan *plan, sg_error *error) {
    sg_table *table = NULL;
    SG_TRY(sg_table_parse(sg_comparison_csv(plan->comparison), "the comparison", &table, error));
    json_t *object = comparison_json(plan->comparison, plan->instances, table);
    sg_table_free(table);
    return cli_json_print(object, error);
}
