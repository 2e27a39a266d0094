/* The finished trials of a comparison in a file: a table with a row for each run. */
#include "compare/comparison.h"
#include "model/instances/instance.h"
#include "model/instances/target.h"
#include "support/error.h"
#include "support/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char version_key[] = "comparison-runs", version[] = "1";
/* Older files lack the other columns. */
#define REQUIRED_COLUMNS                                                                           \
    "problem,trial,run,method,budget,objective,energy,seconds,"                                    \
    "search_seconds,unsearched,target,maximize,gradient_seconds,reason"

/* FNV-1a, over text so that it is the same on every machine. */
static void mix_part(uint64_t *hash, const char *text) {
    for (; *text; text++) {
        *hash = (*hash ^ (unsigned char)*text) * 0x100000001b3;
    }
}

static void mix_text(uint64_t *hash, const char *text) {
    mix_part(hash, text);
    *hash *= 0x100000001b3; /* its closing zero */
}

static void mix_whole(uint64_t *hash, uint64_t value) {
    char text[24];
    (void)snprintf(text, sizeof text, "%" PRIu64, value);
    mix_text(hash, text);
}

static void mix_real(uint64_t *hash, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    mix_whole(hash, isnan(value) ? UINT64_MAX : bits);
}

static void mix_parts(uint64_t *hash, const char *const *parts) {
    for (; *parts; parts++) {
        mix_part(hash, *parts);
    }
}

uint64_t sg_comparison_fingerprint(const sg_comparison *comparison, const char *detail) {
    const sg_compare_options *options = &comparison->options;
    uint64_t hash = 0xcbf29ce484222325;
    for (size_t c = 0; c < comparison->competitor_count; c++) {
        const sg_competitor *each = &comparison->competitors[c];
        if (each->command) {
            mix_parts(&hash,
                      (const char *[]){"external ", each->name, "=", each->command, "\n", NULL});
        }
    }
    if (options->external_format) {
        mix_parts(&hash,
                  (const char *[]){"external-format ", options->external_format, "\n", NULL});
    }
    mix_text(&hash, detail ? detail : "");
    if (!isnan(options->target_tolerance)) {
        mix_real(&hash, options->target_tolerance);
    }
    if (options->epsilon > 0) {
        mix_real(&hash, -options->epsilon);
    }
    mix_whole(&hash, options->in_gradients + 2U * options->in_steps + 4U * options->cpu_time);
    mix_whole(&hash, options->trials);
    mix_whole(&hash, options->seed);
    mix_real(&hash, options->reference);
    for (size_t b = 0; b < options->budget_count; b++) {
        mix_real(&hash, options->budgets[b]);
    }
    for (size_t c = 0; c < comparison->competitor_count; c++) {
        mix_text(&hash, comparison->competitors[c].name);
        mix_real(&hash, comparison->competitors[c].factor);
    }
    for (size_t p = 0; p < comparison->problem_count; p++) {
        const sg_compared_problem *problem = &comparison->problems[p];
        mix_text(&hash, problem->name);
        mix_whole(&hash, problem->size);
        mix_whole(&hash, problem->repeats);
        mix_real(&hash, problem->target);
        if (problem->instance) {
            mix_whole(&hash, problem->instance->kind->checksum(problem->instance));
            mix_real(&hash, sg_instance_to_objective(problem->instance, 1));
        }
    }
    return hash;
}

static const char *write_fingerprint(const sg_comparison *comparison, const char *detail,
                                     char text[SG_NUMBER_LENGTH]) {
    (void)snprintf(text, SG_NUMBER_LENGTH, "%016" PRIx64,
                   sg_comparison_fingerprint(comparison, detail));
    return text;
}

/* The method and the budget are for a person who reads the file; `run` says the same. */
static sg_status add_trial(const sg_comparison *comparison, size_t p, size_t t, sg_table *table,
                           sg_error *error) {
    const sg_compared_problem *problem = &comparison->problems[p];
    const size_t count = sg_record_count(comparison, problem);
    const size_t competitors = comparison->competitor_count;
    for (size_t k = 0; problem->trials[t].runs && k < count; k++) {
        const sg_record *run = &problem->trials[t].runs[k];
        const bool reference = k + 1 == count;
        const size_t budget = reference ? 0 : k / competitors % comparison->options.budget_count;
        SG_TRY(SG_TABLE_ADD(
            table, error, sg_cell_integer(p), sg_cell_integer(t), sg_cell_integer(k),
            sg_cell_text(reference ? "reference" : comparison->competitors[k % competitors].name),
            sg_cell_number(reference ? NAN : sg_budget(comparison, problem, budget)),
            sg_cell_number(run->objective), sg_cell_number(run->energy),
            sg_cell_number(run->seconds), sg_cell_number(run->search_seconds),
            sg_cell_integer(run->unsearched), sg_cell_number(problem->trials[t].target),
            sg_cell_integer(problem->sense == SG_MAXIMIZE),
            sg_cell_number(problem->gradient_seconds), sg_cell_text(run->reason ? run->reason : ""),
            sg_cell_number(problem->trials[t].tolerance), sg_cell_integer(run->eliminated),
            sg_cell_number(run->hit_seconds), sg_cell_integer(run->proved),
            sg_cell_integer(run->stopped), sg_cell_integer(problem->trials[t].searches),
            sg_cell_integer(problem->trials[t].found)));
    }
    return SG_OK;
}

static sg_status fill(const sg_comparison *comparison, const char *detail, sg_table *table,
                      sg_error *error) {
    char digits[SG_NUMBER_LENGTH];
    SG_TRY(sg_table_add_note(table, version_key, version, error));
    SG_TRY(sg_table_add_note(table, "fingerprint", write_fingerprint(comparison, detail, digits),
                             error));
    for (size_t p = 0; p < comparison->problem_count; p++) {
        for (size_t t = 0; t < comparison->options.trials; t++) {
            SG_TRY(add_trial(comparison, p, t, table, error));
        }
    }
    return SG_OK;
}

sg_status sg_comparison_save(const sg_comparison *comparison, const char *detail, const char *path,
                             sg_error *error) {
    sg_table *table = NULL;
    SG_TRY(sg_table_create(REQUIRED_COLUMNS
                           ",tolerance,eliminated,hit_seconds,proved,stopped,searches,found",
                           &table, error));
    sg_status status = fill(comparison, detail, table, error);
    if (status == SG_OK) {
        status = sg_table_save(table, path, error);
    }
    sg_table_free(table);
    return status;
}

static sg_record read_run(sg_comparison *comparison, const sg_table *table, size_t row) {
    const char *reason = sg_table_text(table, row, "reason");
    return (sg_record){.objective = sg_table_number(table, row, "objective"),
                       .energy = sg_table_number(table, row, "energy"),
                       .seconds = sg_table_number(table, row, "seconds"),
                       .search_seconds = sg_table_number(table, row, "search_seconds"),
                       .hit_seconds = fmin(sg_table_number(table, row, "hit_seconds"),
                                           sg_table_number(table, row, "search_seconds")),
                       .proved = sg_table_number(table, row, "proved") == 1,
                       .stopped = sg_table_number(table, row, "stopped") == 1,
                       .unsearched = sg_table_number(table, row, "unsearched") == 1,
                       .eliminated = sg_table_number(table, row, "eliminated") == 1,
                       .reason = *reason ? sg_comparison_copy(comparison, reason) : NULL};
}

static sg_status find_tolerance(const sg_comparison *comparison, const sg_compared_problem *problem,
                                size_t t, double *tolerance, sg_error *error) {
    const sg_instance *instance = NULL;
    sg_instance *made = NULL;
    SG_TRY(sg_trial_instance(comparison, problem, t, &instance, &made, error));
    *tolerance = sg_target_tolerance(instance, comparison->options.target_tolerance);
    sg_instance_free(made);
    return SG_OK;
}

/* Reads the trial that begins at `*row`, and moves past it. One that is known already stays. */
static sg_status read_trial(sg_comparison *comparison, const sg_table *table, const char *path,
                            size_t *row, sg_error *error) {
    const size_t first = *row;
    const double p = sg_table_number(table, first, "problem");
    const double t = sg_table_number(table, first, "trial");
    bool whole = p >= 0 && p < (double)comparison->problem_count && t >= 0 &&
                 t < (double)comparison->options.trials &&
                 sg_table_number(table, first, "gradient_seconds") > 0;
    sg_compared_problem *problem = &comparison->problems[whole ? (size_t)p : 0];
    const size_t count = whole ? sg_record_count(comparison, problem) : 0;
    for (size_t k = 0; whole && k < count; k++) {
        whole = sg_table_number(table, first + k, "problem") == p &&
                sg_table_number(table, first + k, "trial") == t &&
                sg_table_number(table, first + k, "run") == (double)k &&
                sg_table_number(table, first + k, "search_seconds") >= 0;
    }
    if (!whole) {
        return sg_fail(error, SG_INVALID, "%s: the trial at row %zu is damaged", path, first + 1);
    }
    *row += count;
    sg_trial *trial = &problem->trials[(size_t)t];
    if (trial->runs) {
        return SG_OK;
    }
    double tolerance = sg_table_number(table, first, "tolerance");
    SG_TRY(isnan(tolerance) ? find_tolerance(comparison, problem, (size_t)t, &tolerance, error)
                            : SG_OK);
    comparison->begun = true;
    sg_record *runs = sg_pool_take(&comparison->pool, count, sizeof *runs);
    SG_TRY(sg_pool_status(&comparison->pool, error));
    for (size_t k = 0; k < count; k++) {
        runs[k] = read_run(comparison, table, first + k);
    }
    SG_TRY(sg_pool_status(&comparison->pool, error)); /* the reasons were copied too */
    /* An older file does not count the longer runs, and has at most one. */
    const double searched = !isnan(runs[count - 1].objective);
    *trial =
        (sg_trial){runs, sg_table_number(table, first, "target"), tolerance,
                   (size_t)fmin(fmax(sg_table_number(table, first, "searches"), searched), 1e6),
                   (size_t)fmin(fmax(sg_table_number(table, first, "found"), searched), 1e6)};
    problem->sense = sg_table_number(table, first, "maximize") == 1 ? SG_MAXIMIZE : SG_MINIMIZE;
    problem->gradient_seconds = sg_table_number(table, first, "gradient_seconds");
    return SG_OK;
}

static sg_status absorb(sg_comparison *comparison, const char *detail, const sg_table *table,
                        const char *path, sg_error *error) {
    char own[SG_NUMBER_LENGTH];
    const char *found = sg_table_note(table, version_key);
    const char *fingerprint = sg_table_note(table, "fingerprint");
    if (!found || strcmp(found, version) != 0) {
        return sg_fail(error, SG_INVALID, "%s is no table of a comparison's runs in version %s",
                       path, version);
    }
    if (!fingerprint || strcmp(fingerprint, write_fingerprint(comparison, detail, own)) != 0) {
        return sg_fail(error, SG_INVALID,
                       "%s holds the runs of a comparison with other problems, competitors or "
                       "settings",
                       path);
    }
    SG_TRY(sg_table_require(table, REQUIRED_COLUMNS, error));
    for (size_t row = 0; row < sg_table_rows(table);) {
        SG_TRY(read_trial(comparison, table, path, &row, error));
    }
    return SG_OK;
}

sg_status sg_comparison_load(sg_comparison *comparison, const char *detail, const char *path,
                             sg_error *error) {
    sg_table *table = NULL;
    SG_TRY(sg_table_load(path, &table, error));
    const sg_status status = absorb(comparison, detail, table, path, error);
    sg_table_free(table);
    return status;
}
