/* The plan of a comparison: its budgets, competitors and problems. */
#include "compare/comparison.h"

#include "compare/growth.h"
#include "model/instances/target.h"
#include "plots/plot.h"
#include "support/error.h"
#include "support/memory.h"
#include "support/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double default_budgets[] = {0.01, 0.03, 0.1};
static const sg_compare_options defaults = {.budget_count = 3,
                                            .budgets = default_budgets,
                                            .trials = 5,
                                            .seed = 1,
                                            .reference = 2,
                                            .shards = 1,
                                            .runs = 1,
                                            .target_tolerance = NAN,
                                            .grace = 2,
                                            .quantile = 0.5,
                                            .searches = 6};

void sg_compare_options_init(sg_compare_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &defaults, sizeof defaults);
}

static sg_status check_options(const sg_compare_options *options, sg_error *error) {
    const double *budgets = options->budgets;
    bool rising = !(options->in_steps && options->in_gradients) && budgets &&
                  options->budget_count > 0 && options->budget_count <= SG_COMPARE_MAX_BUDGETS;
    for (size_t b = 0; rising && b < options->budget_count; b++) {
        rising = isfinite(budgets[b]) && budgets[b] > (b ? budgets[b - 1] : 0) &&
                 (!options->in_steps || (budgets[b] == floor(budgets[b]) && budgets[b] <= 1e9));
    }
    if (!rising) {
        return sg_fail(
            error, SG_INVALID,
            "the budgets must be 1 to %d rising positive numbers, and steps whole ones up to 1e9",
            SG_COMPARE_MAX_BUDGETS);
    }
    if (options->trials < 1 || options->trials > SG_COMPARE_MAX_TRIALS || options->runs < 1 ||
        options->runs > SG_COMPARE_MAX_TRIALS) {
        return sg_fail(error, SG_INVALID, "trials and runs must be from 1 to %d",
                       SG_COMPARE_MAX_TRIALS);
    }
    if (options->shard >= options->shards) {
        return sg_fail(error, SG_INVALID, "shard must be less than shards");
    }
    if (!(options->grace >= 0 && options->grace <= 1e6)) {
        return sg_fail(error, SG_INVALID, "--grace must be from 0 to 1e6 seconds");
    }
    if (!(options->epsilon >= 0 && options->epsilon < 1e6) ||
        !(options->quantile > 0 && options->quantile < 1) || options->searches > 30) {
        return sg_fail(error, SG_INVALID,
                       "--epsilon must not be negative, --quantile must lie "
                       "between 0 and 1, and --searches can be at most 30");
    }
    if (options->cpu_time && sg_threads() > 1) {
        return sg_fail(error, SG_UNSUPPORTED, "--cpu-time needs --threads 1");
    }
    SG_TRY(sg_find_growth_law(options->axis, &(sg_growth_law){0}, error));
    SG_TRY(sg_check_target_tolerance(options->target_tolerance, error));
    return options->reference >= 0 && options->reference <= 1e3
               ? SG_OK
               : sg_fail(error, SG_INVALID, "reference must be from 0 to 1000");
}

static sg_status check_files(const sg_compare_options *options, sg_error *error) {
    if (options->saves_shard && options->merge) {
        return sg_fail(error, SG_UNSUPPORTED, "--shard cannot be combined with --merge");
    }
    if ((options->saves_shard || options->merge) && !options->output) {
        return sg_fail(error, SG_INVALID, "--%s needs --output",
                       options->merge ? "merge" : "shard");
    }
    SG_TRY(options->output ? sg_atomic_probe(options->output, error) : SG_OK);
    return options->plot && !options->saves_shard ? sg_plot_probe(options->plot, error) : SG_OK;
}

sg_status sg_comparison_create(const sg_compare_options *options, sg_comparison **comparison,
                               sg_error *error) {
    *comparison = NULL;
    sg_compare_options chosen = defaults;
    SG_TRY(sg_options_overlay(&chosen, sizeof chosen, options, error));
    SG_TRY(check_options(&chosen, error));
    SG_TRY(check_files(&chosen, error));
    sg_comparison *made = *comparison = sg_allocate(1, sizeof *made);
    if (!made) {
        return sg_out_of_memory(error);
    }
    made->options = chosen;
    made->options.budgets =
        memcpy(made->budgets, chosen.budgets, chosen.budget_count * sizeof *chosen.budgets);
    return SG_OK;
}

const char *sg_comparison_copy(sg_comparison *comparison, const char *text) {
    char *copy = sg_pool_take(&comparison->pool, strlen(text) + 1, 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : "";
}

void sg_comparison_free(sg_comparison *comparison) {
    if (!comparison) {
        return;
    }
    for (size_t p = 0; p < comparison->problem_count; p++) {
        sg_file_content_free(comparison->problems[p].content);
    }
    sg_pool_release(&comparison->pool);
    sg_pool_release(&comparison->summary_pool);
    sg_texts_release(&comparison->warnings);
    sg_texts_release(&comparison->warning_kinds);
    sg_texts_release(&comparison->names);
    free(comparison->problems);
    free(comparison->rows);
    sg_table_free(comparison->table);
    free(comparison->csv);
    free(comparison->text);
    free(comparison);
}

/* Rows are told apart by their names. */
static sg_status check_name(const sg_comparison *comparison, const char *name, sg_error *error) {
    bool taken = false;
    for (size_t c = 0; c < comparison->competitor_count; c++) {
        taken |= strcmp(name, comparison->competitors[c].name) == 0;
    }
    if (comparison->problem_count > 0 && !comparison->is_study) {
        const sg_compared_problem *problem = &comparison->problems[comparison->problem_count - 1];
        for (size_t r = 0; r < problem->recording_count; r++) {
            taken |= strcmp(name, problem->recordings[r].name) == 0;
        }
    }
    return taken ? sg_fail(error, SG_INVALID, "two competitors have the name \"%s\"", name) : SG_OK;
}

sg_status sg_add_competitor(sg_comparison *comparison, const char *name, sg_competitor competitor,
                            sg_error *error) {
    const char *command = competitor.command;
    SG_TRY(command || competitor.solver ? check_name(comparison, name, error) : SG_OK);
    if (comparison->problem_count > 0 ||
        comparison->competitor_count == SG_COMPARE_MAX_COMPETITORS) {
        return sg_fail(error, SG_INVALID, "a comparison takes up to %d competitors, added first",
                       SG_COMPARE_MAX_COMPETITORS);
    }
    if (comparison->options.in_steps && (command || competitor.solver)) {
        return sg_fail(error, SG_UNSUPPORTED, "--steps is for our methods; %s takes seconds", name);
    }
    competitor.name = sg_comparison_copy(comparison, name);
    competitor.command = command ? sg_comparison_copy(comparison, command) : NULL;
    SG_TRY(sg_pool_status(&comparison->pool, error));
    comparison->competitors[comparison->competitor_count++] = competitor;
    return SG_OK;
}

sg_status sg_comparison_add_method(sg_comparison *comparison, sg_method method, double factor,
                                   sg_error *error) {
    if (!sg_method_name(method) || !(factor >= 1e-3 && factor <= 1e3)) {
        return sg_fail(error, SG_INVALID, "give a known method, and a factor from 0.001 to 1000");
    }
    return sg_add_competitor(comparison, sg_method_name(method),
                             (sg_competitor){.factor = factor, .method = method}, error);
}

sg_status sg_comparison_add_solver(sg_comparison *comparison, const char *name, sg_solver_fn solver,
                                   void *user, sg_error *error) {
    if (!name || !*name || !solver) {
        return sg_fail(error, SG_INVALID, "a solver needs a name and a function");
    }
    return sg_add_competitor(comparison, name,
                             (sg_competitor){.factor = 1, .solver = solver, .user = user}, error);
}

bool sg_has_programs(const sg_comparison *comparison) {
    bool found = false;
    for (size_t c = 0; c < comparison->competitor_count; c++) {
        found |= comparison->competitors[c].command != NULL;
    }
    return found;
}

static sg_status add_problem(sg_comparison *comparison, const char *name,
                             sg_compared_problem problem, sg_error *error) {
    if (!name || !(problem.instance || problem.generator) || isinf(problem.target)) {
        return sg_fail(
            error, SG_INVALID,
            "a problem needs a name, an instance or a generator, and no infinite target");
    }
    if (comparison->is_study) {
        return sg_fail(error, SG_UNSUPPORTED, "a study cannot be combined with other problems");
    }
    const size_t trials = comparison->options.trials;
    SG_TRY(sg_require_memory((double)(trials * sg_record_count(comparison, &problem)) *
                                 sizeof(sg_record),
                             "the record of the runs", error));
    sg_compared_problem *grown =
        realloc(comparison->problems, (comparison->problem_count + 1) * sizeof *grown);
    comparison->problems = grown ? grown : comparison->problems;
    problem.name = sg_comparison_copy(comparison, name);
    problem.trials = sg_pool_take(&comparison->pool, trials, sizeof *problem.trials);
    SG_TRY(grown ? sg_pool_status(&comparison->pool, error) : sg_out_of_memory(error));
    grown[comparison->problem_count++] = problem;
    return SG_OK;
}

sg_status sg_comparison_add_instance(sg_comparison *comparison, const char *name,
                                     const sg_instance *instance, double target, sg_error *error) {
    const sg_compared_problem problem = {.size = instance ? sg_instance_variables(instance) : 0,
                                         .repeats = 1,
                                         .instance = instance,
                                         .target = target};
    return add_problem(comparison, name, problem, error);
}

sg_status sg_comparison_add_ensemble(sg_comparison *comparison, const char *name, size_t size,
                                     sg_generator_fn generator, void *user, double target,
                                     sg_error *error) {
    const sg_compared_problem problem = {.size = size,
                                         .repeats = comparison->options.runs,
                                         .generator = generator,
                                         .user = user,
                                         .target = target};
    return add_problem(comparison, name, problem, error);
}

static sg_status keep_name(sg_texts *names, const char *text, const char **kept, sg_error *error) {
    char label[SG_LABEL_LENGTH];
    sg_label(text ? text : "", SIZE_MAX, label);
    size_t k = 0;
    while (k < names->count && strcmp(names->items[k], label) != 0) {
        k++;
    }
    SG_TRY(k < names->count ? SG_OK : sg_texts_append(names, label, strlen(label), error));
    *kept = names->items[k];
    return SG_OK;
}

sg_status sg_add_recording(sg_comparison *comparison, sg_compared_problem *problem,
                           const sg_study_row *samples, size_t count, const int8_t *solutions,
                           const size_t *occurrences, sg_error *error) {
    double total = 0;
    for (size_t row = 0; row < count; row++) {
        total += occurrences ? (double)occurrences[row] : 1;
    }
    if (!problem || !problem->instance || problem->recording_count == SG_COMPARE_MAX_COMPETITORS) {
        return sg_fail(error, SG_INVALID, "up to %d sets of samples may follow one instance",
                       SG_COMPARE_MAX_COMPETITORS);
    }
    if (!samples->solver || !*samples->solver || total == 0 || total > 1e15 || !solutions ||
        !(samples->sample_seconds > 0 && isfinite(samples->sample_seconds))) {
        return sg_fail(error, SG_INVALID, "samples need a name, solutions and a positive time");
    }
    SG_TRY(check_name(comparison, samples->solver, error));
    SG_TRY(sg_require_memory(2 * (double)count * sizeof(sg_record), "the samples", error));
    sg_recording made = {0};
    SG_TRY(keep_name(&comparison->names, samples->solver, &made.name, error));
    SG_TRY(keep_name(&comparison->names, samples->setting, &made.setting, error));
    made.runs = sg_pool_take(&comparison->pool, count, sizeof *made.runs);
    SG_TRY(sg_pool_status(&comparison->pool, error));
    const size_t n = sg_instance_variables(problem->instance);
    for (size_t row = 0; row < count; row++) {
        const size_t times = occurrences ? occurrences[row] : 1;
        if (times > 0) {
            sg_record *run = &made.runs[made.count++];
            *run = (sg_record){.seconds = samples->sample_seconds +
                                          fmax(samples->overhead_seconds, 0) / total,
                               .search_seconds = samples->sample_seconds,
                               .repeats = times - 1};
            SG_TRY(sg_record_score(problem->instance, solutions + row * n, run, error));
        }
    }
    problem->recordings[problem->recording_count++] = made;
    return SG_OK;
}

sg_status sg_comparison_add_counted_samples(sg_comparison *comparison, const char *name,
                                            size_t count, const int8_t *solutions,
                                            const size_t *occurrences, double seconds,
                                            sg_error *error) {
    const size_t problems = comparison->problem_count;
    const sg_study_row row = {.solver = name, .sample_seconds = seconds};
    return sg_add_recording(comparison, problems ? &comparison->problems[problems - 1] : NULL, &row,
                            count, solutions, occurrences, error);
}

sg_status sg_comparison_add_samples(sg_comparison *comparison, const char *name, size_t count,
                                    const int8_t *solutions, double seconds, sg_error *error) {
    return sg_comparison_add_counted_samples(comparison, name, count, solutions, NULL, seconds,
                                             error);
}
