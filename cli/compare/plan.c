#include "cli/compare/plan.h"

#include "cli/parsing/command_line.h"
#include "support/error.h"
#include "support/memory.h"
#include "support/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    BYTES_OF_A_TERM = 40
};

/* Entry `position` of a list that has one number for all `count` things, or one for each. */
static sg_status listed_number(const cli_arguments *arguments, const char *flag, size_t position,
                               size_t count, double *value, sg_error *error) {
    const char *text = cli_text(arguments, flag), *end = NULL;
    size_t found = 0;
    for (; text && (!end || *end); found++) {
        const char *at = end ? end + 1 : text;
        const double number = sg_read_number(at, &end);
        if (end == at || (*end && *end != ',') || !isfinite(number)) {
            return sg_fail(error, SG_INVALID, "--%s takes numbers between commas, not \"%s\"", flag,
                           text);
        }
        *value = found <= position ? number : *value;
    }
    return found <= 1 || found == count
               ? SG_OK
               : sg_fail(error, SG_INVALID, "--%s has %zu numbers, where %s%zu would fit", flag,
                         found, count > 1 ? "1 or " : "", count);
}

static sg_status read_sizes(const cli_arguments *arguments, cli_plan *plan, sg_error *error) {
    double sizes[CLI_MAX_LIST] = {0};
    plan->count = arguments->operand_count ? arguments->operand_count : 1;
    if (cli_has(arguments, "study")) {
        SG_TRY(cli_protect(arguments, "study", cli_text(arguments, "study"), error));
        SG_TRY(sg_study_read(cli_text(arguments, "study"), &plan->study, error));
        plan->count = plan->study->count;
    } else if (!arguments->operand_count) {
        SG_TRY(cli_rising_list(arguments, "n", 1, SG_MAX_VARIABLES, &plan->count, sizes, error));
    }
    plan->problems = sg_allocate(plan->count, sizeof *plan->problems);
    plan->instances = json_array();
    for (size_t k = 0;
         plan->problems && !plan->study && !arguments->operand_count && k < plan->count; k++) {
        plan->problems[k].n = (size_t)sizes[k];
        if (sizes[k] != floor(sizes[k])) {
            return sg_fail(error, SG_INVALID, "--n must be whole numbers, unlike %g", sizes[k]);
        }
    }
    return plan->problems && plan->instances ? SG_OK : sg_out_of_memory(error);
}

static sg_status check_flags(const cli_arguments *arguments, sg_error *error) {
    SG_TRY(cli_needs(arguments, "recorded", "sample-time", error));
    SG_TRY(cli_needs(arguments, "sample-time", "recorded", error));
    SG_TRY(cli_needs(arguments, "external-format", "external", error));
    if (cli_has(arguments, "study")) {
        static const cli_option others[] = {
            {.name = "recorded"}, {.name = "target"}, {.name = "trials"}, {0}};
        SG_TRY(cli_refuse(arguments, others,
                          "cannot go with --study, whose table has the samples and targets, and "
                          "whose instances each get --runs runs",
                          error));
        if (arguments->operand_count) {
            return sg_fail(error, SG_UNSUPPORTED, "--study takes no other files");
        }
    } else {
        SG_TRY(cli_needs(arguments, "bit-order", "recorded", error));
    }
    SG_TRY(cli_needs(arguments, "grace", "external", error));
    if (cli_has(arguments, "recorded") && arguments->operand_count != 1) {
        return sg_fail(error, SG_UNSUPPORTED, "--recorded needs one file: that which was sampled");
    }
    if (cli_has(arguments, "runs") && arguments->operand_count) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "--runs is for a model; a file's runs are its --trials");
    }
    SG_TRY(cli_exclusive(arguments, "time", "gradients", error));
    SG_TRY(cli_exclusive(arguments, "time", "steps", error));
    SG_TRY(cli_exclusive(arguments, "gradients", "steps", error));
    SG_TRY(cli_probe_output(arguments, "output", error));
    return cli_probe_output(arguments, "plot", error);
}

static sg_status create(const cli_arguments *arguments, cli_plan *plan, sg_error *error) {
    sg_compare_options options;
    sg_compare_options_init(&options, sizeof options);
    const bool scaling = plan->study || (!arguments->operand_count && plan->count > 1);
    double budgets[CLI_MAX_LIST];
    options.in_gradients = cli_has(arguments, "gradients");
    options.in_steps = cli_has(arguments, "steps");
    options.cpu_time = cli_has(arguments, "cpu-time");
    options.title = cli_text(arguments, "title");
    options.axis = cli_text(arguments, "axis");
    options.budgets = options.in_gradients || options.in_steps || cli_has(arguments, "time")
                          ? budgets
                          : options.budgets;
    options.runs = scaling ? SG_COMPARE_SCALING_RUNS : 1;
    options.target_is_best = scaling || cli_says(arguments, "target", "best");
    options.progress = cli_progress_update;
    options.progress_user = &plan->bar;
    SG_TRY(cli_rising_list(arguments, "time", 1e-6, 1e6, &options.budget_count, budgets, error));
    SG_TRY(cli_rising_list(arguments, "gradients", 1, 1e9, &options.budget_count, budgets, error));
    SG_TRY(cli_rising_list(arguments, "steps", 1, 1e9, &options.budget_count, budgets, error));
    SG_TRY(cli_real(arguments, "epsilon", 0, 1e3, &options.epsilon, error));
    SG_TRY(cli_real(arguments, "quantile", 0.001, 0.999, &options.quantile, error));
    SG_TRY(cli_size(arguments, "searches", 0, 30, &options.searches, error));
    SG_TRY(cli_size(arguments, "trials", 2, SG_COMPARE_MAX_TRIALS, &options.trials, error));
    SG_TRY(cli_size(arguments, "runs", 1, SG_COMPARE_MAX_TRIALS, &options.runs, error));
    SG_TRY(cli_real(arguments, "reference", 0, 1e3, &options.reference, error));
    SG_TRY(cli_seed(arguments, &options.seed, error));
    size_t shard = 1;
    SG_TRY(cli_shard(arguments, &shard, &options.shards, error));
    options.shard = shard - 1;
    options.saves_shard = cli_has(arguments, "shard");
    options.merge = cli_has(arguments, "merge");
    options.output = cli_text(arguments, "output");
    options.plot = cli_text(arguments, "plot");
    options.external_format = cli_text(arguments, "external-format");
    options.notes = cli_has(arguments, "json") ? stderr : stdout;
    SG_TRY(cli_real(arguments, "target-tolerance", 0, DBL_MAX, &options.target_tolerance, error));
    SG_TRY(cli_real(arguments, "grace", 0, 1e6, &options.grace, error));
    if (cli_has(arguments, "grace")) {
        (void)snprintf(plan->detail, sizeof plan->detail, "grace %s\n",
                       cli_text(arguments, "grace"));
    }
    SG_TRY(cli_command_line(arguments, &plan->command_line, error));
    options.detail = plan->detail;
    options.command = plan->command_line;
    return sg_comparison_create(&options, &plan->comparison, error);
}

/* A program's name holds no "=", though the folders before it may. */
static bool begins_command(const char *text) {
    return text[strcspn(text, "=/ \t'\"")] != '=';
}

static bool is_file(const char *text) {
    return access(text, F_OK) == 0;
}

/* Parts NAME=VALUE, where both may hold "=": at the first that a fitting value follows, or else at
 * the very first. */
static sg_status named_value(const char *flag, const char *text, bool (*fits)(const char *),
                             char name[SG_LABEL_LENGTH], const char **value, sg_error *error) {
    const char *equals = strchr(text, '=');
    while (equals && !fits(equals + 1)) {
        equals = strchr(equals + 1, '=');
    }
    equals = equals ? equals : strchr(text, '=');
    if (!equals || equals == text || !equals[1]) {
        return sg_fail(error, SG_INVALID, "--%s takes a name, = and then a value, unlike \"%s\"",
                       flag, text);
    }
    sg_label(text, (size_t)(equals - text), name);
    *value = equals + 1;
    return SG_OK;
}

static sg_status add_competitors(const cli_arguments *arguments, sg_comparison *comparison,
                                 sg_error *error) {
    SG_TRY(cli_in_flag("methods",
                       sg_comparison_add_methods(comparison, cli_text(arguments, "methods"), error),
                       error));
    const char *text = NULL, *command = NULL;
    for (size_t k = 0; (text = cli_text_at(arguments, "external", k)); k++) {
        char name[SG_LABEL_LENGTH];
        SG_TRY(named_value("external", text, begins_command, name, &command, error));
        SG_TRY(cli_in_flag("external", sg_comparison_add_program(comparison, name, command, error),
                           error));
    }
    return SG_OK;
}

static sg_status add_problem(const cli_arguments *arguments, cli_plan *plan, size_t position,
                             sg_error *error) {
    cli_instance *loaded = &plan->problems[position];
    char name[SG_LABEL_LENGTH];
    sg_compare_problem problem = {sizeof problem, .instance = loaded->instance,
                                  .file = loaded->path, .content = loaded->content, .target = NAN};
    if (!cli_says(arguments, "target", "best")) {
        SG_TRY(listed_number(arguments, "target", position, plan->count, &problem.target, error));
    }
    if (!loaded->path) {
        cli_model_name(loaded, name);
        problem.name = name;
        problem.size = loaded->n;
        problem.generator = cli_model_generate;
        problem.user = loaded;
    }
    loaded->content = NULL;
    return sg_comparison_add_problem(plan->comparison, &problem, error);
}

static sg_status add_recordings(const cli_arguments *arguments, const cli_plan *plan,
                                sg_error *error) {
    size_t count = 0;
    while (cli_text_at(arguments, "recorded", count)) {
        count++;
    }
    for (size_t k = 0; k < count; k++) {
        char name[SG_LABEL_LENGTH];
        const char *path = NULL;
        double seconds = 0;
        SG_TRY(named_value("recorded", cli_text_at(arguments, "recorded", k), is_file, name, &path,
                           error));
        SG_TRY(listed_number(arguments, "sample-time", k, count, &seconds, error));
        sg_samples *samples = NULL;
        SG_TRY(cli_samples_read(arguments, plan->problems->instance, path, false, &samples, error));
        const sg_status status = sg_comparison_add_counted_samples(
            plan->comparison, name, samples->count, samples->solutions, samples->occurrences,
            seconds, error);
        cli_notes_print(samples->notes, cli_has(arguments, "json") ? stderr : stdout);
        sg_samples_free(samples);
        SG_TRY(cli_in_flag("recorded", status, error));
    }
    return SG_OK;
}

static double instance_bytes(const cli_instance *loaded) {
    const size_t n = sg_instance_variables(loaded->instance);
    return loaded->mixture ? sg_model_bytes(loaded->mixture, n)
                           : BYTES_OF_A_TERM * (double)(n + sg_instance_terms(loaded->instance));
}

/* Of a study's many instances, only the first is described; JSON has all. */
static sg_status load(const cli_arguments *arguments, cli_plan *plan, const char *path,
                      cli_instance *loaded, sg_error *error) {
    loaded->keeps_content = cli_has(arguments, "external");
    SG_TRY(cli_instance_load(arguments, path, loaded, error));
    plan->largest_bytes = fmax(plan->largest_bytes, instance_bytes(loaded));
    json_array_append_new(plan->instances, cli_instance_json(loaded));
    if (!cli_has(arguments, "json") && (!plan->study || loaded == plan->problems)) {
        cli_instance_print(loaded, stdout);
    }
    return SG_OK;
}

/* An instance is read for the first row that names it. */
static sg_status add_study_row(const cli_arguments *arguments, cli_plan *plan,
                               const sg_study_row *row, FILE *notes, sg_error *error) {
    cli_instance *loaded = plan->problems;
    while (loaded->path && loaded->path != row->instance) {
        loaded++;
    }
    if (!loaded->path) {
        SG_TRY(load(arguments, plan, row->instance, loaded, error));
    }
    sg_samples none = {.notes = ""}, *samples = &none;
    SG_TRY(row->samples
               ? cli_samples_read(arguments, loaded->instance, row->samples, false, &samples, error)
               : SG_OK);
    const sg_status status =
        sg_comparison_add_study_row(plan->comparison, row, loaded->instance, samples->count,
                                    samples->solutions, samples->occurrences, error);
    if (*samples->notes) {
        (void)fprintf(notes, "%s: ", sg_label(row->samples, SIZE_MAX, (char[SG_LABEL_LENGTH]){0}));
        cli_notes_print(samples->notes, notes);
    }
    sg_samples_free(row->samples ? samples : NULL);
    return status;
}

sg_status cli_plan_read(const cli_arguments *arguments, cli_plan *plan, sg_error *error) {
    SG_TRY(check_flags(arguments, error));
    SG_TRY(read_sizes(arguments, plan, error));
    SG_TRY(create(arguments, plan, error));
    SG_TRY(add_competitors(arguments, plan->comparison, error));
    FILE *notes = cli_has(arguments, "json") ? stderr : stdout;
    cli_notes_print(plan->study ? plan->study->notes : "", notes);
    for (size_t k = 0; plan->study && k < plan->count; k++) {
        SG_TRY(add_study_row(arguments, plan, &plan->study->rows[k], notes, error));
    }
    for (size_t k = 0; !plan->study && k < plan->count; k++) {
        cli_instance *loaded = &plan->problems[k];
        SG_TRY(load(arguments, plan, arguments->operand_count ? arguments->operands[k] : NULL,
                    loaded, error));
        SG_TRY(add_problem(arguments, plan, k, error));
        if (!loaded->path) {
            sg_instance_free(loaded->instance);
            loaded->instance = NULL;
        }
    }
    (void)fflush(stdout);
    return add_recordings(arguments, plan, error);
}

void cli_plan_free(cli_plan *plan) {
    sg_comparison_free(plan->comparison);
    sg_study_free(plan->study);
    free(plan->command_line);
    for (size_t k = 0; plan->problems && k < plan->count; k++) {
        cli_instance_free(&plan->problems[k]);
    }
    free(plan->problems);
    json_decref(plan->instances);
}
