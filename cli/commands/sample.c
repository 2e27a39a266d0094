#include "cli/instance_report.h"
#include "cli/json.h"
#include "cli/parsing/command_line.h"
#include "cli/progress.h"
#include "spinglass/sampling.h"
#include "support/digits.h"
#include "support/error.h"

#include <float.h>
#include <string.h>

static const cli_option sampling_options[] = {
    {"beta", "BETA", "the inverse temperature, in the units of the objective (required)"},
    {"reads", "K", "draw K samples (default: 1000)"},
    {"method", "auto|exact|population",
     "sample exactly, or by population annealing (default: auto, which is exact where that is "
     "cheap)"},
    {"seed", "SEED", "the seed of the samples, and of a random problem (default: 1)"},
    {0}};

static const cli_option budget_options[] = {
    {"time", "SECONDS", "spend this long, for smaller errors (default: stop once equilibrated)"},
    {"population", "R", "use R replicas in each run of population annealing"},
    {"sweeps", "K",
     "sweep each replica K times at each temperature (default: the replicas and the sweeps grow as "
     "needed, unless either is given)"},
    {0}};

static const cli_option output_options[] = {{"output", "FILE", "save the samples"}, {0}};

static sg_status read_options(const cli_arguments *arguments, sg_sampling_options *options,
                              sg_error *error) {
    size_t method = SG_SAMPLING_AUTO;
    sg_sampling_options_init(options, sizeof *options);
    if (!cli_has(arguments, "beta")) {
        return sg_fail(error, SG_INVALID, "sample needs --beta, the inverse temperature");
    }
    SG_TRY(cli_real(arguments, "beta", 0, DBL_MAX, &options->beta, error));
    SG_TRY(cli_size(arguments, "reads", cli_has(arguments, "output"), SG_SAMPLING_MAX_READS,
                    &options->reads, error));
    SG_TRY(cli_choice(arguments, "method", &method, error));
    options->method = (sg_sampling_method)method;
    SG_TRY(cli_real(arguments, "time", 1e-6, 1e9, &options->seconds, error));
    SG_TRY(
        cli_size(arguments, "population", 1, SG_SAMPLING_MAX_READS, &options->population, error));
    SG_TRY(cli_size(arguments, "sweeps", 1, SG_SAMPLING_MAX_SWEEPS, &options->sweeps, error));
    SG_TRY(cli_seed(arguments, &options->seed, error));
    return cli_probe_piped_output(arguments, "output", error);
}

static json_t *values_json(const sg_thermal_values *values) {
    json_t *object = json_object();
    cli_json_set(object, "beta", values->beta);
    cli_json_estimate(object, "log_z", values->log_z);
    cli_json_estimate(object, "mean_objective", values->mean_objective);
    cli_json_estimate(object, "heat_capacity", values->heat_capacity);
    cli_json_estimate(object, "entropy", values->entropy);
    return object;
}

static json_t *result_json(const cli_instance *loaded, const sg_sampling_options *options,
                           const sg_sampling_result *result, bool with_samples) {
    const size_t n = result->variables;
    json_t *object = values_json(&result->values), *temperatures = json_array();
    json_t *overlaps = json_array(), *errors = json_array();
    cli_json_estimate(object, "mean_overlap", result->mean_overlap);
    cli_json_estimate(object, "mean_squared_overlap", result->mean_squared_overlap);
    for (size_t k = 0; k < result->temperature_count; k++) {
        json_array_append_new(temperatures, values_json(&result->temperatures[k]));
    }
    for (size_t k = 0; k <= n; k++) {
        const sg_estimate chance = result->overlap_distribution[k];
        const double pair[] = {(2 * (double)k - (double)n) / (double)n, chance.value};
        if (chance.value > 0) {
            json_array_append_new(overlaps, cli_json_numbers(pair, 2));
            json_array_append_new(errors, cli_json_number(chance.error));
        }
    }
    json_t *rest = json_pack(
        "{s:s, s:b, s:s*, s:I, s:I, s:I, s:I, s:o, s:f, s:o, s:o, s:o, s:o, s:o}", "method",
        sg_sampling_method_name(result->method), "equilibrated", result->equilibrated, "shortfall",
        result->equilibrated ? NULL : result->shortfall, "seed", (json_int_t)options->seed, "reads",
        (json_int_t)result->reads, "population", (json_int_t)result->population, "sweeps",
        (json_int_t)result->sweeps, "log_z_variance", cli_json_number(result->log_z_variance),
        "seconds", result->seconds, "instance", cli_instance_json(loaded), "temperatures",
        temperatures, "overlap_distribution", overlaps, "overlap_distribution_error", errors,
        "objectives", cli_json_numbers(result->objectives, result->reads));
    if (json_object_update_new(object, rest) != 0) {
        json_decref(object);
        return NULL;
    }
    return with_samples ? cli_with_solutions(object, "samples", loaded->instance, result->reads,
                                             result->samples)
                        : object;
}

static void print_result(const cli_instance *loaded, const sg_sampling_result *result, bool saved,
                         FILE *stream) {
    const sg_thermal_values *values = &result->values;
    const struct {
        const char *key;
        sg_estimate estimate;
    } rows[] = {{"log_z", values->log_z},
                {"mean_objective", values->mean_objective},
                {"heat_capacity", values->heat_capacity},
                {"entropy", values->entropy},
                {"mean_overlap", result->mean_overlap},
                {"mean_squared_overlap", result->mean_squared_overlap}};
    cli_instance_print(loaded, stream);
    fprintf(stream, "Weight: exp(%.10g x %s)\nMethod: %s",
            sg_instance_sense(loaded->instance) == SG_MAXIMIZE ? values->beta : 0 - values->beta,
            cli_objective_name(loaded), sg_sampling_method_name(result->method));
    if (result->population) {
        fprintf(stream, ", %d runs of %zu replicas, %zu sweeps at each of %zu temperatures; %s",
                SG_SAMPLING_RUNS, result->population, result->sweeps, result->temperature_count,
                result->equilibrated ? "equilibrated" : "NOT equilibrated");
    }
    fprintf(stream, ", %.3f s\n", result->seconds);
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++) {
        fprintf(stream, "%-21s %s\n", rows[k].key,
                sg_digits_with_standard_error(rows[k].estimate).text);
    }
    fprintf(stream, "Samples: %zu%s\n", result->reads,
            saved ? "" : ", which --json prints or --output FILE saves");
}

/* The result is printed even if it cannot be saved, or is not equilibrated. */
static sg_status report(const cli_arguments *arguments, const cli_instance *loaded,
                        const sg_sampling_options *options, const sg_sampling_result *result,
                        sg_error *error) {
    const char *output = cli_text(arguments, "output");
    const sg_status saved =
        output ? sg_samples_export(loaded->instance, result->reads, result->samples, output, error)
               : SG_OK;
    if (cli_has(arguments, "json")) {
        SG_TRY(
            cli_json_print(result_json(loaded, options, result, !output || saved != SG_OK), error));
    } else {
        print_result(loaded, result, output, cli_says(arguments, "output", "-") ? stderr : stdout);
    }
    SG_TRY(saved);
    return result->equilibrated ? SG_OK
                                : sg_fail(error, SG_NOT_CONVERGED,
                                          "the runs have not equilibrated: %s; give them more "
                                          "--time, or lower --beta",
                                          result->shortfall);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    sg_sampling_options options;
    SG_TRY(read_options(arguments, &options, error));
    cli_instance loaded = {0};
    sg_sampling_result *result = NULL;
    sg_status status = cli_instance_load(
        arguments, arguments->operand_count ? arguments->operands[0] : NULL, &loaded, error);
    if (status == SG_OK) {
        cli_progress bar = cli_progress_start();
        options.progress = cli_progress_update;
        options.progress_user = &bar;
        status = sg_instance_sample(loaded.instance, &options, &result, error);
        cli_progress_end(&bar);
        status = status == SG_OK ? report(arguments, &loaded, &options, result, error) : status;
    }
    sg_sampling_result_free(result);
    cli_instance_free(&loaded);
    return status;
}

const cli_command cli_command_sample = {
    .name = "sample",
    .summary = "draw solutions at a temperature, and give the free energy",
    .operands = "[FILE]",
    .max_operands = 1,
    .description =
        "Draws samples of the problem in FILE, or of a random one. A solution has the weight "
        "exp(-beta objective) if the objective is minimised, and exp(beta objective) if it is "
        "maximised. It also gives log Z, the mean objective, the heat capacity, the entropy and "
        "overlaps, with their errors. The exit status is 3 if the runs have not equilibrated.",
    .groups = {{"A problem from a file", cli_file_options},
               {"A random problem", cli_mixture_options},
               {NULL, cli_model_options},
               {NULL, cli_size_options},
               {"Sampling", sampling_options},
               {"Budget", budget_options},
               {"Output", output_options}},
    .examples = "spinglass sample model.coo --beta 0.9 --reads 20000 --output samples.csv --json\n"
                "spinglass sample --model sk --n 100 --beta 1.5\n",
    .run = run};
