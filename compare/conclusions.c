/* What the rows of a comparison say together: best budgets, growth with size, and warnings. */
#include "compare/comparison.h"
#include "compare/growth.h"
#include "support/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A run may exceed its budget by this factor, and by the jitter of a clock, without remark. */
static const double tolerated_factor = 1.5, tolerated_seconds = 0.005;

/* Adds where else an earlier warning holds, as far as a reader would follow. */
static sg_status extend_warning(char **warning, const char *place, sg_error *error) {
    char text[4 * sizeof(sg_error)] = "";
    const char *places = strstr(*warning, "; likewise");
    const char *more = places && strlen(places) > 300 ? " and more" : place;
    const char *named = places ? strstr(places, more) : NULL;
    if (named && !named[strlen(more)]) {
        return SG_OK;
    }
    SG_EXTEND(text, "%s%s%s", *warning, places ? "," : "; likewise", more);
    char *longer = strdup(text);
    free(longer ? *warning : NULL);
    *warning = longer ? longer : *warning;
    return longer ? SG_OK : sg_out_of_memory(error);
}

/* Warnings of one `kind` about one solver are merged: the first names the places of the others. */
__attribute__((format(printf, 5, 6))) static sg_status warn(sg_comparison *comparison,
                                                            const sg_comparison_row *row,
                                                            const char *kind, sg_error *error,
                                                            const char *format, ...) {
    char place[SG_LABEL_LENGTH] = "", text[4 * sizeof(sg_error)] = "", key[sizeof text] = "";
    SG_EXTEND(text, row->factor == 1 ? "%.200s" : "%.200s:%g", row->method, row->factor);
    SG_EXTEND(key, "%s\n%s", text, kind);
    if (comparison->problem_count > 1 && row->problem) {
        const bool named =
            comparison->problems->instance && !(comparison->is_study && row->setting);
        named ? SG_EXTEND(place, " on %.200s", row->problem)
              : SG_EXTEND(place, " at N = %zu", row->n);
    } else if (row->setting) {
        SG_EXTEND(place, " at %s", sg_row_setting(row, (char[SG_LABEL_LENGTH]){0}));
    }
    for (size_t k = 0; k < comparison->warnings.count; k++) {
        if (strcmp(comparison->warning_kinds.items[k], key) == 0) {
            return extend_warning(&comparison->warnings.items[k], place, error);
        }
    }
    SG_EXTEND(text, "%s: ", comparison->problem_count > 1 ? place : "");
    va_list values;
    va_start(values, format);
    (void)vsnprintf(text + strlen(text), sizeof text - strlen(text), format, values);
    va_end(values);
    SG_TRY(sg_texts_append(&comparison->warning_kinds, key, strlen(key), error));
    return sg_texts_append(&comparison->warnings, text, strlen(text), error);
}

static bool is_outside_solver(const sg_comparison *comparison, const sg_comparison_row *row) {
    bool found = false;
    for (size_t c = 0; c < comparison->competitor_count; c++) {
        const sg_competitor *each = &comparison->competitors[c];
        found |= each->name == row->method && (each->command || each->solver);
    }
    return found;
}

static sg_status check_row(sg_comparison *comparison, const sg_comparison_row *row,
                           sg_error *error) {
    char setting[SG_LABEL_LENGTH];
    sg_row_setting(row, setting);
    if (row->unconfirmed &&
        (row == comparison->rows || row[-1].problem != row->problem || row[-1].n != row->n)) {
        sg_comparison_row about = *row;
        about.method = "the target";
        about.factor = 1;
        SG_TRY(warn(comparison, &about, "unconfirmed", error,
                    "it is unconfirmed, so tts99 may be far too small, and is in no fit (give "
                    "the target, or raise --searches or --reference)"));
    }
    size_t instances = 0;
    for (size_t k = 0; comparison->is_study && k < comparison->instance_count; k++) {
        instances += comparison->instances[k].stated.n == row->n;
    }
    if (row->trials < instances) {
        SG_TRY(warn(comparison, row, "part", error,
                    "at %s it has samples of only %zu of %zu instances", setting, row->trials,
                    instances));
    }
    if (row->failures > 0) {
        return warn(
            comparison, row, row->reason, error,
            "%zu of %zu runs at %s failed, and are left out of the means; the first: %.600s",
            row->failures, row->runs, setting, row->reason);
    }
    /* Random solutions have energy 0, and the best known has energy + shortfall. */
    if (row->energy + row->shortfall > 0 &&
        row->energy + 2 * fmax(row->energy_error, 0) < -(row->energy + row->shortfall) / 2) {
        SG_TRY(warn(comparison, row, "sense", error,
                    "its solutions at %s are far worse than random ones; does it take the "
                    "problem in the other sense, or its variables with the other sign?",
                    setting));
    }
    if (is_outside_solver(comparison, row) && row->search_seconds < row->budget / 2) {
        return warn(
            comparison, row, "idle", error,
            "it searched for only %.3g s of a budget of %s, so its shortfall is not at equal time",
            row->search_seconds, setting);
    }
    if (row->search_seconds > tolerated_factor * row->budget * row->factor + tolerated_seconds) {
        return warn(comparison, row, "late", error,
                    "runs took %.3g s of a budget of %.4g s, so its shortfall is not at equal time",
                    row->search_seconds, row->budget * row->factor);
    }
    return SG_OK;
}

/* Names are the comparison's own copies, so their addresses tell competitors and problems apart. */
static bool same_series(const sg_comparison_row *row, const sg_comparison_row *other) {
    return row->method == other->method && row->problem == other->problem && row->n == other->n;
}

static sg_status mark_best_budget(sg_comparison *comparison, sg_comparison_row *row,
                                  sg_error *error) {
    size_t shorter = 0, longer = 0;
    row->best_budget = !isnan(row->tts99);
    for (size_t k = 0; row->best_budget && k < comparison->row_count; k++) {
        const sg_comparison_row *other = &comparison->rows[k];
        if (other != row && same_series(row, other)) {
            shorter += other->budget < row->budget || other->steps < row->steps;
            longer += other->budget > row->budget || other->steps > row->steps;
            row->best_budget =
                !(other < row ? other->tts99 <= row->tts99 : other->tts99 < row->tts99);
        }
    }
    /* Runs that hit so early do not feel their budget. */
    if (!row->best_budget || (shorter > 0) == (longer > 0) || row->cut_off < row->budget / 10) {
        return SG_OK;
    }
    char setting[SG_LABEL_LENGTH];
    const char *end = longer ? "shortest" : "longest";
    return warn(comparison, row, end, error,
                "its best budget, %s, is the %s tried, so a %s one may give a smaller tts99",
                sg_row_setting(row, setting), end, longer ? "shorter" : "longer");
}

/* A target that was copied with too few digits may lie just past the optimum. */
static sg_status check_problem(sg_comparison *comparison, const sg_compared_problem *problem,
                               sg_error *error) {
    double miss = INFINITY;
    bool eliminated = false;
    for (size_t t = 0; t < comparison->options.trials; t++) {
        const sg_trial *trial = &problem->trials[t];
        for (size_t k = 0; trial->runs && k < sg_record_count(comparison, problem); k++) {
            miss = fmin(miss, sg_target_miss(problem->sense, trial->runs[k].objective,
                                             problem->target, trial->tolerance));
            eliminated |= trial->runs[k].eliminated;
        }
    }
    sg_comparison_row about = {
        .method = "the target", .factor = 1, .problem = problem->name, .n = problem->size};
    if (miss > 0 && miss < 1e-6 * fabs(problem->target) &&
        problem->target != floor(problem->target)) {
        SG_TRY(
            warn(comparison, &about, "digits", error,
                 "the best run misses it by only %.2g; give it with all its digits, or a tolerance",
                 miss));
    }
    /* In a study a target stands for the optimum, and one of the wrong sign makes all succeed. */
    for (size_t k = 0; comparison->is_study && k < comparison->instance_count; k++) {
        const sg_known *known = &comparison->instances[k];
        if (known->problem == problem && !isnan(problem->target + known->best->objective) &&
            !sg_reaches(known, problem->target, known->best->objective)) {
            SG_TRY(warn(comparison, &about, "bettered", error,
                        "%.10g was given, but %.10g was reached, so tts99 is not to the optimum",
                        problem->target, known->best->objective));
        }
    }
    about.method = "auto";
    return eliminated ? warn(comparison, &about, "elimination", error,
                             "it satisfied every term by Gaussian elimination, so this problem is "
                             "no test of its search")
                      : SG_OK;
}

static sg_status fit_solver(sg_comparison *comparison, const sg_comparison_row *first,
                            sg_growth_point *points, sg_error *error) {
    sg_comparison_row *rows = comparison->rows, *end = rows + comparison->row_count;
    size_t count = 0, sizes = 0, last_size = 0;
    for (const sg_comparison_row *row = rows; row < end; row++) {
        if (row->method == first->method) {
            sizes += row->n != last_size;
            last_size = row->n;
            points[count] =
                (sg_growth_point){(double)row->n, row->tts99, row->tts99_lower, row->tts99_upper};
            count += row->best_budget && !row->unconfirmed;
        }
    }
    const sg_growth plain = sg_fit_growth(points, count, SG_GROWTH_N),
                    root = sg_fit_growth(points, count, SG_GROWTH_SQRT),
                    power = sg_fit_growth(points, count, SG_GROWTH_LOG);
    comparison->fits[comparison->fit_count++] =
        (sg_comparison_fit){first->method, first->factor, count,       pow(10, plain.intercept),
                            plain.slope,   plain.error,   power.slope, power.error,
                            root.slope,    root.error};
    for (sg_comparison_row *row = rows; row < end; row++) {
        if (row->method == first->method) {
            row->prefactor = pow(10, plain.intercept);
            row->exponent = plain.slope;
            row->exponent_error = plain.error;
        }
    }
    if (count == sizes && !isnan(plain.slope)) {
        return SG_OK;
    }
    return warn(comparison, &(sg_comparison_row){.method = first->method, .factor = first->factor},
                "fit", error, "it has a tts99 with confirmed targets at %zu of %zu sizes, so %s",
                count, sizes,
                isnan(plain.slope) ? "there is no fit, which needs three"
                                   : "its exponent may be too small");
}

/* A study, or ensembles of one name, with targets and several sizes. */
static bool is_scaling_study(const sg_comparison *comparison) {
    const sg_comparison_row *rows = comparison->rows;
    bool fits = comparison->row_count > 0 && !isnan(rows->success) &&
                rows->n != rows[comparison->row_count - 1].n;
    for (size_t p = 0; fits && !comparison->is_study && p < comparison->problem_count; p++) {
        const sg_compared_problem *problem = &comparison->problems[p];
        fits = !problem->instance && strcmp(problem->name, comparison->problems->name) == 0 &&
               (p == 0 || problem->size != comparison->problems->size);
    }
    return fits;
}

sg_status sg_comparison_conclude(sg_comparison *comparison, sg_error *error) {
    sg_texts_shorten(&comparison->warnings, 0);
    sg_texts_shorten(&comparison->warning_kinds, 0);
    for (size_t k = 0; k < comparison->row_count; k++) {
        SG_TRY(check_row(comparison, &comparison->rows[k], error));
        SG_TRY(mark_best_budget(comparison, &comparison->rows[k], error));
    }
    for (size_t p = 0; p < comparison->problem_count; p++) {
        SG_TRY(check_problem(comparison, &comparison->problems[p], error));
    }
    if (!is_scaling_study(comparison)) {
        return SG_OK;
    }
    sg_pool *pool = &comparison->summary_pool;
    comparison->fits = sg_pool_take(pool, comparison->row_count, sizeof *comparison->fits);
    sg_growth_point *points = sg_pool_take(pool, comparison->row_count, sizeof *points);
    SG_TRY(sg_pool_status(pool, error));
    for (size_t k = 0; k < comparison->row_count; k++) {
        bool fitted = false;
        for (size_t f = 0; f < comparison->fit_count; f++) {
            fitted |= comparison->fits[f].method == comparison->rows[k].method;
        }
        SG_TRY(fitted ? SG_OK : fit_solver(comparison, &comparison->rows[k], points, error));
    }
    return SG_OK;
}

const sg_comparison_fit *sg_comparison_fit_at(const sg_comparison *comparison, size_t index) {
    return index < comparison->fit_count ? &comparison->fits[index] : NULL;
}

const char *sg_comparison_warning_at(const sg_comparison *comparison, size_t index) {
    return index < comparison->warnings.count ? comparison->warnings.items[index] : NULL;
}
