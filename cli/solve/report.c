#include "cli/solve/report.h"

#include "cli/json.h"
#include "spinglass/constraints.h"
#include "support/number.h"

#include <math.h>

enum {
    SHOWN_VARIABLES = 200,
    SHOWN_STARTS = 16
};

/* In JSON a time-out is "finished", as scripts expect, and has the key timed_out besides. */
static const struct {
    const char *key, *remark;
} outcomes[] = {[SG_OUTCOME_FINISHED] = {"finished", ""},
                [SG_OUTCOME_TARGET] = {"target", ""},
                [SG_OUTCOME_OPTIMAL] = {"optimal", "; the solution is optimal"},
                [SG_OUTCOME_CANCELLED] = {"interrupted", "; interrupted"},
                [SG_OUTCOME_TIMED_OUT] = {"finished", "; the time ran out first"},
                [SG_OUTCOME_INFEASIBLE] = {"infeasible", "; no solution is feasible"}};

static void print_effort(const sg_solve_options *options, const sg_solve_result *result,
                         FILE *stream) {
    fprintf(stream, "Method: %s, ", sg_method_name(options->method));
    if (result->outcome != SG_OUTCOME_OPTIMAL && result->outcome != SG_OUTCOME_INFEASIBLE &&
        sg_method_describe(options->method)->step) {
        fprintf(stream, "%zu start%s of %.0f steps, ", result->starts,
                result->starts == 1 ? "" : "s", result->steps);
    }
    fprintf(stream, "%.3f s%s", result->seconds, outcomes[result->outcome].remark);
    if (result->resumed_steps) {
        fprintf(stream, "; resumed at step %zu", result->resumed_steps);
    }
    if (!isnan(options->target)) {
        fprintf(stream, "; the target was %sreached", result->target_reached ? "" : "not ");
    }
    fputc('\n', stream);
    if (result->choice[0]) {
        fprintf(stream, "Choice: %s\n", result->choice);
    }
}

static void print_starts(const sg_solve_result *result, FILE *stream) {
    fputs("Energy per spin of each start:", stream);
    for (size_t start = 0; start < result->starts && start < SHOWN_STARTS; start++) {
        fprintf(stream, " %.6g", result->energies[start]);
    }
    fputs(result->starts > SHOWN_STARTS ? " ... (--json has all)\n" : "\n", stream);
}

static void print_overlaps(const sg_solve_result *result, FILE *stream) {
    if (result->starts > SHOWN_STARTS) {
        fputs("Final overlaps: --json has the matrix\n", stream);
        return;
    }
    fputs("Final overlaps:\n", stream);
    for (size_t a = 0; a < result->starts; a++) {
        for (size_t b = 0; b < result->starts; b++) {
            fprintf(stream, " %6.3f", result->overlaps[a * result->starts + b]);
        }
        fputc('\n', stream);
    }
}

static void print_kept(const sg_solve_result *result, FILE *stream) {
    char number[SG_NUMBER_LENGTH];
    if (isinf(result->ground_states)) {
        fprintf(stream, "Ground states: 10^%.6f\n", result->log_ground_states / log(10));
    } else if (!isnan(result->ground_states)) {
        fprintf(stream, "Ground states: %.12g\n", result->ground_states);
    }
    fprintf(stream,
            "Kept: %zu, %s; --json prints them and --samples FILE saves them\nTheir objectives:",
            result->kept, result->kept_optimal ? "the best there are" : "the best that were found");
    for (size_t k = 0; k < result->kept && k < SHOWN_STARTS; k++) {
        fprintf(stream, " %s", sg_write_number(result->kept_objectives[k], number));
    }
    fputs(result->kept > SHOWN_STARTS ? " ...\n" : "\n", stream);
}

static void print_solution(const cli_instance *loaded, const sg_solve_result *result,
                           FILE *stream) {
    const size_t n = sg_instance_value_count(loaded->instance);
    if (!result->solution || n > SHOWN_VARIABLES) {
        fprintf(stream, "Solution: %zu values, which --json prints%s\n", n,
                result->solution ? " and --output FILE saves" : "");
        return;
    }
    int64_t values[SHOWN_VARIABLES];
    sg_solution_values(loaded->instance, result->solution, 0, n, values);
    fputs("Solution:", stream);
    for (size_t i = 0; i < n; i++) {
        char label[SG_LABEL_LENGTH];
        const char *name = sg_instance_variable_name(loaded->instance, i);
        fprintf(stream, " %s%s%lld", name ? sg_label(name, SIZE_MAX, label) : "", name ? "=" : "",
                (long long)values[i]);
    }
    fputc('\n', stream);
}

void cli_solve_print(const cli_instance *loaded, const sg_solve_options *options,
                     const sg_solve_result *result, FILE *stream) {
    print_effort(options, result, stream);
    if (result->magnetisation && result->q == 0) {
        fprintf(stream,
                "The phase is replica symmetric: q_* = 0, every magnetisation is 0, and the TAP "
                "free energy per spin is %.6g\n",
                result->tap_free_energy);
        return;
    }
    char objective[SG_NUMBER_LENGTH];
    fprintf(stream, "Best %s: %s\n", cli_objective_name(loaded),
            sg_write_number(result->objective, objective));
    cli_feasibility_print(loaded->instance, result->solution, stream);
    if (result->gap > 0) {
        fprintf(stream, "Bound: %s, which leaves a gap of %.3g\n",
                sg_write_number(result->bound, objective), result->gap);
    } else if (result->outcome != SG_OUTCOME_OPTIMAL && result->outcome != SG_OUTCOME_INFEASIBLE) {
        const double planted = sg_instance_optimum(loaded->instance);
        fputs(fabs(result->objective - planted) <= 1e-14 * fabs(planted)
                  ? "This equals the planted optimum\n"
                  : "Bound: none, so a better solution is not ruled out\n",
              stream);
    }
    if (!loaded->path) {
        fprintf(stream, "Energy per spin: %.6f\n", result->energy);
        if (result->starts > 1) {
            print_starts(result, stream);
        }
    }
    if (result->magnetisation && result->solution) {
        fprintf(stream,
                "Magnetisations at q = %.6g (--json prints them): TAP free energy per spin %.6g, "
                "residual %.3g\n",
                result->q, result->tap_free_energy, result->tap_residual);
    }
    if (result->overlaps) {
        print_overlaps(result, stream);
    }
    if (options->keep) {
        print_kept(result, stream);
    }
    print_solution(loaded, result, stream);
}

static json_t *overlaps_json(const sg_solve_result *result) {
    json_t *rows = json_array();
    for (size_t a = 0; a < result->starts; a++) {
        json_array_append_new(
            rows, cli_json_numbers(result->overlaps + a * result->starts, result->starts));
    }
    return rows;
}

static json_t *with_kept(json_t *object, const sg_instance *instance,
                         const sg_solve_result *result) {
    json_object_set_new(object, "kept_objectives",
                        cli_json_numbers(result->kept_objectives, result->kept));
    cli_json_flag(object, "kept_optimal", result->kept_optimal);
    json_object_set_new(object, "ground_states",
                        result->ground_states < 1e12
                            ? json_integer((json_int_t)result->ground_states)
                            : cli_json_number(result->ground_states));
    cli_json_set(object, "log_ground_states", result->log_ground_states);
    return cli_with_solutions(object, "kept_solutions", instance, result->kept,
                              result->kept_solutions);
}

json_t *cli_solve_json(const cli_instance *loaded, const sg_solve_options *options,
                       const sg_solve_result *result) {
    json_t *object = json_pack(
        "{s:o, s:s, s:I, s:s, s:b, s:o, s:o, s:o, s:I, s:I, s:f}", "instance",
        cli_instance_json(loaded), "method", sg_method_name(options->method), "seed",
        (json_int_t)options->seed, "outcome", outcomes[result->outcome].key, "timed_out",
        result->outcome == SG_OUTCOME_TIMED_OUT, "objective", cli_json_number(result->objective),
        "energy", cli_json_number(result->energy), "energies",
        cli_json_numbers(result->energies, result->starts), "starts", (json_int_t)result->starts,
        "steps", (json_int_t)llround(result->steps), "seconds", result->seconds);
    cli_json_set(object, "bound", result->bound);
    cli_json_set(object, "gap", result->gap);
    cli_json_flag(object, "optimal", result->gap == 0);
    cli_json_set(object, "seconds_to_best", result->seconds_to_best);
    json_object_set_new(object, "objectives", cli_json_numbers(result->objectives, result->starts));
    if (result->choice[0]) {
        json_object_set_new(object, "choice", cli_json_text(result->choice));
    }
    cli_feasibility_json(loaded->instance, result->solution, object);
    if (!isnan(options->target)) {
        cli_json_flag(object, "target_reached", result->target_reached);
    }
    if (options->keep) {
        object = with_kept(object, loaded->instance, result);
    }
    if (options->checkpoint) {
        cli_json_count(object, "resumed_steps", result->resumed_steps);
    }
    if (result->overlaps) {
        json_object_set_new(object, "overlaps", overlaps_json(result));
    }
    if (result->magnetisation && result->solution) {
        cli_json_set(object, "q", result->q);
        cli_json_set(object, "tap_free_energy", result->tap_free_energy);
        cli_json_set(object, "tap_residual", result->tap_residual);
        json_object_set_new(object, "magnetisations",
                            cli_json_numbers(result->magnetisation, result->variables));
    }
    if (!result->solution) {
        json_object_set_new(object, "solution",
                            cli_json_numbers(result->magnetisation, result->variables));
        return object;
    }
    return cli_with_solution(object, loaded->instance, result->solution);
}
