/* The summary of a comparison, for people to read. */
#include "compare/comparison.h"
#include "support/error.h"
#include "support/label.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *sg_row_setting(const sg_comparison_row *row, char text[SG_LABEL_LENGTH]) {
    *text = '\0';
    if (*row->setting) {
        sg_extend(text, SG_LABEL_LENGTH, "setting %s", row->setting);
    } else {
        sg_extend(text, SG_LABEL_LENGTH, isnan(row->steps) ? "%.4g s" : "%.0f steps",
                  isnan(row->steps) ? row->budget : row->steps);
    }
    return text;
}

static void print_name(const char *method, double factor, FILE *stream) {
    char name[SG_LABEL_LENGTH + 64];
    (void)snprintf(name, sizeof name, factor == 1 ? "%s" : "%s:%g", method, factor);
    fprintf(stream, "  %-14s", name);
}

static void print_heading(const sg_comparison_row *row, bool several, FILE *stream) {
    fprintf(stream, "\n");
    if (several) {
        fprintf(stream, "%s, N = %zu: ", row->problem, row->n);
    }
    char setting[SG_LABEL_LENGTH];
    fprintf(stream, "%s", sg_row_setting(row, setting));
    if (isnan(row->steps)) {
        fprintf(stream, *row->setting ? ", %.4g s" : ", or %.0f gradients",
                *row->setting ? row->budget : row->gradients);
    }
    fprintf(stream, "; means of %zu trials", row->trials);
    if (row->runs > row->trials) {
        fprintf(stream, " of %zu runs each", row->runs / row->trials);
    }
    if (!isnan(row->success)) {
        fprintf(stream,
                isnan(row->target) ? "; each instance has its own target, and the least certain"
                                   : "; target %.10g",
                row->target);
        fprintf(stream,
                strcmp(row->target_source, "found") == 0 ? " was %s in %zu of %zu longer runs"
                                                         : " is %s",
                row->target_source, row->target_found, row->target_searches);
    }
    fprintf(stream, "\n  %-14s %14s %24s %8s %9s", "method", "objective", "shortfall per spin",
            "got best", "seconds");
    fprintf(stream, "%s\n", isnan(row->success) ? "" : "  success  tts99 in seconds (95% bounds)");
}

static void print_tts(const sg_comparison_row *row, FILE *stream) {
    if (!isnan(row->tts99)) {
        fprintf(stream, "  %.3g (%.3g ", row->tts99, row->tts99_lower);
        fprintf(stream, isnan(row->tts99_upper) ? "or more)" : "to %.3g)", row->tts99_upper);
    } else if (!isnan(row->tts99_lower)) {
        fprintf(stream, "  more than %.3g", row->tts99_lower);
    }
    fprintf(stream, "%s", row->unconfirmed ? "  [target unconfirmed]" : "");
}

static void print_row(const sg_comparison_row *row, FILE *stream) {
    print_name(row->method, row->factor, stream);
    if (row->failures == row->runs) {
        fprintf(stream, " %s: %s\n", row->unsearched == row->runs ? "no search" : "failed",
                row->reason);
        return;
    }
    fprintf(stream, " %14.8g %12.3g", row->objective, row->shortfall);
    if (isnan(row->shortfall_error)) { /* one instance has no spread */
        fprintf(stream, "%12s", "");
    } else {
        fprintf(stream, " +- %-8.2g", row->shortfall_error);
    }
    fprintf(stream, " %7.0f%% %9.3g", 100 * row->at_best, row->seconds);
    if (!isnan(row->success)) {
        fprintf(stream, " %7.3g%%", 100 * row->success);
        print_tts(row, stream);
    }
    if (row->search_seconds < row->seconds) {
        fprintf(stream, "  [searched for %.3g s", row->search_seconds);
        fprintf(stream, isnan(row->tts99_wall) ? "]" : "; tts99 in wall time %.3g]",
                row->tts99_wall);
    }
    if (row->failures > 0) {
        fprintf(stream, "  [%zu of %zu failed]", row->failures, row->runs);
    }
    fprintf(stream, "\n");
}

static void print_rows(const sg_comparison *comparison, FILE *stream) {
    const sg_comparison_row *row = NULL, *last = NULL;
    for (size_t k = 0; (row = sg_comparison_row_at(comparison, k)); k++, last = row) {
        char setting[SG_LABEL_LENGTH], before[SG_LABEL_LENGTH];
        if (!last || strcmp(sg_row_setting(row, setting), sg_row_setting(last, before)) != 0 ||
            row->problem != last->problem || row->n != last->n || row->trials != last->trials) {
            print_heading(row, comparison->problem_count > 1, stream);
        }
        print_row(row, stream);
    }
}

static void print_conclusions(const sg_comparison *comparison, FILE *stream) {
    const sg_comparison_row *row = NULL, *last = NULL;
    const char *warning = NULL;
    char setting[SG_LABEL_LENGTH];
    for (size_t k = 0; (row = sg_comparison_row_at(comparison, k)); k++) {
        if (row->best_budget && (!last || row->problem != last->problem || row->n != last->n)) {
            fprintf(stream, "\nBest budgets, and their tts99, on %s, N = %zu\n", row->problem,
                    row->n);
            last = row;
        }
        if (row->best_budget) {
            print_name(row->method, row->factor, stream);
            fprintf(stream, " %12s", sg_row_setting(row, setting));
            print_tts(row, stream);
            fprintf(stream, "\n");
        }
    }
    const sg_comparison_fit *fit = NULL;
    for (size_t k = 0; (fit = sg_comparison_fit_at(comparison, k)); k++) {
        fprintf(stream, "%s",
                k ? ""
                  : "\nThree fits of the growth of tts99: as 10^(exponent N), 10^(root sqrt N) and "
                    "N^power\n");
        print_name(fit->method, fit->factor, stream);
        fprintf(stream,
                isnan(fit->exponent)
                    ? " no fit\n"
                    : " exponent %.3g +- %.2g, root %.3g +- %.2g, power %.3g +- %.2g\n",
                fit->exponent, fit->exponent_error, fit->root_exponent, fit->root_exponent_error,
                fit->power, fit->power_error);
    }
    for (size_t k = 0; (warning = sg_comparison_warning_at(comparison, k)); k++) {
        fprintf(stream, "%sWarning: %s\n", k ? "" : "\n", warning);
    }
}

sg_status sg_comparison_write_text(sg_comparison *comparison, sg_error *error) {
    free(comparison->text);
    comparison->text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&comparison->text, &length);
    if (stream) {
        const sg_compare_options *options = &comparison->options;
        if (options->epsilon > 0 || options->quantile != 0.5 || options->cpu_time) {
            fprintf(stream,
                    "\ntts99 is in %s time, to within %g%% of the target, at the quantile %g\n",
                    options->cpu_time ? "CPU" : "wall", 100 * options->epsilon, options->quantile);
        }
        print_rows(comparison, stream);
        print_conclusions(comparison, stream);
    }
    return stream && fclose(stream) == 0 && comparison->text ? SG_OK : sg_out_of_memory(error);
}

const char *sg_comparison_text(const sg_comparison *comparison) {
    return comparison->text;
}
