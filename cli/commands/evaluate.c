#include "cli/instance_report.h"
#include "cli/json.h"
#include "spinglass/constraints.h"
#include "spinglass/sampling.h"
#include "support/digits.h"
#include "support/error.h"
#include "support/number.h"

#include <math.h>
#include <string.h>

static void add_fit(const sg_beta_fit *fit, json_t *object) {
    cli_json_estimate(object, "beta", fit->beta);
    cli_json_estimate(object, "mean_objective", fit->mean_objective);
    cli_json_estimate(object, "thermal_mean_objective", fit->thermal_mean_objective);
    json_object_set_new(object, "thermal",
                        fit->thermal == SG_VERDICT_UNDECIDED
                            ? json_null()
                            : json_boolean(fit->thermal == SG_VERDICT_YES));
    json_object_set_new(object, "thermal_reason", json_string(fit->reason));
    cli_json_set(object, "p_shape", fit->p_shape);
    cli_json_set(object, "p_bias", fit->p_bias);
    cli_json_set(object, "p_mean", fit->p_mean);
}

static sg_status report(const cli_arguments *arguments, const cli_instance *loaded,
                        const sg_samples *samples, const sg_beta_fit *fit, sg_error *error) {
    const sg_instance *scored = samples->widened ? samples->widened : loaded->instance;
    const double objective = samples->objectives[samples->best];
    const double energy = sg_instance_to_energy(loaded->instance, objective);
    const int8_t *best = samples->solutions + samples->best * samples->variables;
    if (cli_has(arguments, "json")) {
        json_t *object = json_pack(
            "{s:o, s:o, s:s, s:s, s:o*}", "objective", cli_json_number(objective), "instance",
            cli_instance_json(loaded), "solution_layout", samples->layout, "solution_values",
            samples->values, "energy", loaded->path ? NULL : cli_json_number(energy));
        if (samples->count > 1) {
            json_object_set_new(object, "objectives",
                                cli_json_numbers(samples->objectives, samples->count));
            cli_json_count(object, "best_sample", samples->best);
        }
        if (samples->count > 1 && sg_instance_constraints(loaded->instance)) {
            json_t *counts = json_array();
            for (size_t k = 0; k < samples->count; k++) {
                const int8_t *row = samples->solutions + k * samples->variables;
                json_array_append_new(
                    counts, json_integer((json_int_t)sg_instance_violations(scored, row, NULL)));
            }
            json_object_set_new(object, "violations", counts);
        }
        json_object_set_new(object, "solution_notes", cli_notes_json(samples->notes));
        cli_feasibility_json(scored, best, object);
        if (fit) {
            add_fit(fit, object);
        }
        const bool named = sg_instance_variable_name(loaded->instance, 0) != NULL;
        return cli_json_print(named ? cli_with_solution(object, scored, best) : object, error);
    }
    char text[SG_NUMBER_LENGTH];
    cli_instance_print(loaded, stdout);
    printf("Read the solution as: %s; %s\n", samples->layout, samples->values);
    cli_notes_print(samples->notes, stdout);
    if (samples->count > 1) {
        printf("Of %zu solutions, number %zu is the best (--json scores each)\n", samples->count,
               samples->best + 1);
    }
    printf("Objective (%s): %s\n", cli_objective_name(loaded), sg_write_number(objective, text));
    if (loaded->mixture) {
        printf("Energy per spin: %s\n", sg_write_number(energy, text));
    }
    cli_feasibility_print(scored, best, stdout);
    if (fit) {
        printf("Beta: %s\nThermal: %s; %s\n",
               isnan(fit->beta.value) ? "none" : sg_digits_with_standard_error(fit->beta).text,
               sg_verdict_name(fit->thermal), fit->reason);
    }
    return SG_OK;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    const char *file = arguments->operand_count == 2 ? arguments->operands[0] : NULL;
    const char *solution = arguments->operands[arguments->operand_count - 1];
    if (!file && !cli_has_model(arguments)) {
        return sg_fail(
            error, SG_INVALID,
            "evaluate needs FILE SOLUTION, or a SOLUTION with --model, --xi or --family");
    }
    if (file && strcmp(file, "-") == 0 && strcmp(solution, "-") == 0) {
        return sg_fail(error, SG_INVALID, "FILE and SOLUTION cannot both be standard input");
    }
    if (file && cli_has(arguments, "seed")) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "--seed is for a generated model, and cannot go with a file");
    }
    const bool fits = cli_has(arguments, "fit-beta");
    sg_sampling_options sampling;
    sg_sampling_options_init(&sampling, sizeof sampling);
    SG_TRY(cli_needs(arguments, "time", "fit-beta", error));
    SG_TRY(cli_real(arguments, "time", 1e-6, 1e9, &sampling.seconds, error));
    sg_beta_fit *fit = NULL;
    cli_instance loaded = {0};
    sg_samples *samples = NULL;
    sg_status status = cli_instance_load(arguments, file, &loaded, error);
    if (status == SG_OK) {
        status = cli_samples_read(arguments, loaded.instance, solution, !fits, &samples, error);
    }
    if (status == SG_OK && fits) {
        status = sg_fit_beta(loaded.instance, samples->count, samples->solutions,
                             samples->occurrences, &sampling, &fit, error);
    }
    if (status == SG_OK) {
        status = report(arguments, &loaded, samples, fit, error);
    }
    sg_beta_fit_free(fit);
    sg_samples_free(samples);
    cli_instance_free(&loaded);
    return status;
}

static const cli_option fit_options[] = {
    {"fit-beta", NULL,
     "estimate the inverse temperature of the solutions, and test whether they follow the "
     "Boltzmann distribution"},
    {"time", "SECONDS",
     "with --fit-beta: how long to draw the samples that they are compared with"},
    {0}};

const cli_command cli_command_evaluate = {
    .name = "evaluate",
    .summary = "score a solution, ours or another tool's",
    .operands = "[FILE] SOLUTION",
    .min_operands = 1,
    .max_operands = 2,
    .description = "Computes the objective of SOLUTION for the problem in FILE, or for a random "
                   "one. SOLUTION may hold a list of spins or bits, strings such as 0110 with or "
                   "without their counts, pairs of a variable and its value, the nodes on one side "
                   "of a cut, a SAT solver's output, a NumPy array, a sample set of dimod, or the "
                   "JSON of solve. If it holds several solutions, the best is reported. Either "
                   "file may be compressed, or be - for standard input.",
    .groups = {{"A problem from a file", cli_file_options},
               {"A random problem", cli_mixture_options},
               {NULL, cli_model_options},
               {NULL, cli_size_options},
               {NULL, cli_seed_options},
               {"The solutions", cli_bit_order_options},
               {NULL, fit_options}},
    .examples = "spinglass evaluate G1.txt best.txt\n"
                "echo 0110 | spinglass evaluate matrix.csv - --problem qubo --json\n"
                "spinglass evaluate --model sk --n 2000 --seed 1 best.txt\n",
    .run = run};
