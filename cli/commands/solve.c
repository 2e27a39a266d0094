#include "cli/json.h"
#include "cli/mpi/ranks.h"
#include "cli/parsing/command_line.h"
#include "cli/progress.h"
#include "cli/solve/report.h"
#include "cli/solve/split.h"
#include "support/error.h"
#include "support/number.h"

#include <float.h>
#include <string.h>

typedef struct request {
    sg_solve_options options;
    sg_iamp_options iamp;
    double branch_times[CLI_MAX_LIST];
    sg_setting settings[CLI_MAX_FLAGS];
    char setting_names[CLI_MAX_FLAGS][64];
    sg_samples *initial;
    const char *output, *samples;
    FILE *text; /* standard error if a file takes standard output */
} request;

static const cli_option method_options[] = {
    {"method", "METHOD", "how to search (default: auto, or iamp with --lazy)"},
    {"set", "NAME=VALUE", "change a parameter of the method; may repeat"},
    {"start", "FILE", "begin at the solution in this file, or at each of its solutions"},
    {"beta", "BETA", "the inverse temperature of the method glauber or iamp"},
    {"seed", "SEED", "the seed of the search, and of a random problem (default: 1)"},
    {0}};

static const cli_option budget_options[] = {
    {"time", "SECONDS", "search for this long, not counting the time to read the problem"},
    {"steps", "K", "take K steps, such as sweeps, in each start; the result is reproducible"},
    {"starts", "S", "make S independent searches (default: 1, or one a thread with --time)"},
    {"target", "VALUE",
     "stop at an objective this good, which for --model or --xi is an energy per spin (default: "
     "the planted optimum, if there is one; none turns that off)"},
    {"target-tolerance", "MISS",
     "accept a result this far short of the target (default: rounding error)"},
    {0}};

static const cli_option output_options[] = {
    {"output", "FILE", "save the best solution"},
    {"keep", "K", "list the K best solutions; all lists every optimum, with --method exact"},
    {"samples", "FILE", "save the solutions that --keep lists, or else that of every start"},
    {0}};

static const cli_option iamp_options[] = {
    {"form", "memory|projection",
     "correct the gradient by the Onsager term (default), or by projection"},
    {"rounding", "auto|final|best",
     "round the last point (default at degree 2), or keep the best of all"},
    {"uneven-steps", NULL, "vary the lengths of the steps, as theory expects to end highest"},
    {"spherical", NULL, "maximise over the sphere, in place of spins -1 and +1"},
    {"branch-at", "T,...",
     "let the starts share one path, which splits in two at each of these times"},
    {"checkpoint", "FILE", "save the run in this file, and resume from it if it exists"},
    {"checkpoint-every", "SECONDS", "the time between saves (default: 60, or 2 under Open MPI)"},
    {0}};

static sg_status read_method(const cli_arguments *arguments, sg_method *method, sg_error *error) {
    const char *name = cli_text(arguments, "method");
    const char *usual = cli_has(arguments, "lazy") ? "iamp" : "auto";
    SG_TRY(cli_in_flag("method", sg_method_find(name ? name : usual, method, error), error));
    const sg_method_info *info = sg_method_describe(*method);
    if (!info->step && (cli_has(arguments, "steps") || cli_has(arguments, "starts"))) {
        return sg_fail(error, SG_UNSUPPORTED, "--method %s takes neither --steps nor --starts",
                       info->name);
    }
    return SG_OK;
}

static sg_status read_settings(const cli_arguments *arguments, request *asked, sg_error *error) {
    asked->options.settings = asked->settings;
    const char *text = NULL, *end = NULL;
    for (size_t k = 0; (text = cli_text_at(arguments, "set", k)); k++) {
        const char *equals = strchr(text, '=');
        const double value = equals ? sg_read_number(equals + 1, &end) : 0;
        if (!equals || end == equals + 1 || *end) {
            return sg_fail(error, SG_INVALID, "--set takes NAME=NUMBER, not \"%s\"", text);
        }
        char *name = asked->setting_names[k];
        (void)snprintf(name, sizeof *asked->setting_names, "%.*s", (int)(equals - text), text);
        asked->settings[asked->options.setting_count++] = (sg_setting){name, value};
    }
    return SG_OK;
}

static sg_status read_iamp(const cli_arguments *arguments, request *asked, sg_error *error) {
    SG_TRY(cli_exclusive(arguments, "spherical", "family", error));
    SG_TRY(cli_exclusive(arguments, "spherical", "form", error));
    SG_TRY(cli_exclusive(arguments, "spherical", "beta", error));
    SG_TRY(cli_exclusive(arguments, "spherical", "output", error));
    SG_TRY(cli_exclusive(arguments, "spherical", "samples", error));
    if (cli_has(arguments, "spherical") && arguments->operand_count) {
        return sg_fail(error, SG_UNSUPPORTED, "--spherical is for a generated model, not a file");
    }
    SG_TRY(cli_needs(arguments, "checkpoint-every", "checkpoint", error));
    size_t form = cli_has(arguments, "spherical") ? SG_IAMP_SPHERICAL : SG_IAMP_MEMORY;
    SG_TRY(cli_choice(arguments, "form", &form, error));
    sg_iamp_options_init(&asked->iamp, sizeof asked->iamp);
    asked->iamp.form = (sg_iamp_form)form;
    size_t rounding = 0;
    SG_TRY(cli_choice(arguments, "rounding", &rounding, error));
    asked->iamp.rounding = (sg_iamp_rounding)rounding;
    asked->iamp.uneven_steps = cli_has(arguments, "uneven-steps");
    asked->iamp.branch_times = asked->branch_times;
    SG_TRY(cli_rising_list(arguments, "branch-at", 0, 1, &asked->iamp.branch_count,
                           asked->branch_times, error));

    sg_solve_options *options = &asked->options;
    options->iamp = &asked->iamp;
    if (asked->iamp.branch_count && !options->starts) {
        options->starts = (size_t)1 << asked->iamp.branch_count;
    }
    options->checkpoint = cli_text(arguments, "checkpoint");
    options->checkpoint_seconds = cli_split_checkpoint_seconds(options->checkpoint_seconds);
    return cli_real(arguments, "checkpoint-every", 0, 1e9, &options->checkpoint_seconds, error);
}

static sg_status read_request(const cli_arguments *arguments, request *asked, sg_error *error) {
    sg_solve_options *options = &asked->options;
    sg_solve_options_init(options, sizeof *options);
    SG_TRY(read_method(arguments, &options->method, error));
    SG_TRY(cli_real(arguments, "time", 1e-6, 1e9, &options->seconds, error));
    SG_TRY(cli_size(arguments, "steps", 1, SG_SOLVE_MAX_STEPS, &options->steps, error));
    SG_TRY(cli_size(arguments, "starts", 1, SG_SOLVE_MAX_STARTS, &options->starts, error));
    if (cli_says(arguments, "keep", "all")) {
        options->keep = SG_KEEP_GROUND_STATES;
    } else {
        SG_TRY(cli_size(arguments, "keep", 1, SG_SOLVE_MAX_KEPT, &options->keep, error));
    }
    SG_TRY(cli_seed(arguments, &options->seed, error));
    if (!cli_says(arguments, "target", "none")) {
        SG_TRY(cli_real(arguments, "target", -DBL_MAX, DBL_MAX, &options->target, error));
    }
    SG_TRY(cli_real(arguments, "target-tolerance", 0, DBL_MAX, &options->target_tolerance, error));
    SG_TRY(cli_exclusive(arguments, "lazy", "checkpoint", error));
    SG_TRY(cli_real(arguments, "beta", 1e-300, 1e300, &options->beta, error));
    SG_TRY(read_settings(arguments, asked, error));
    SG_TRY(options->method == SG_METHOD_IAMP
               ? read_iamp(arguments, asked, error)
               : cli_refuse(arguments, iamp_options, "needs --method iamp", error));
    if (cli_rank() == 0) {
        SG_TRY(cli_probe_piped_output(arguments, "output", error));
        SG_TRY(cli_probe_piped_output(arguments, "samples", error));
    }
    asked->output = cli_text(arguments, "output");
    asked->samples = cli_text(arguments, "samples");
    const bool piped = cli_says(arguments, "output", "-") || cli_says(arguments, "samples", "-");
    asked->text = piped ? stderr : stdout;
    options->keep_solutions = asked->samples != NULL;
    return sg_solve_options_check(options, error);
}

static sg_status load(const cli_arguments *arguments, request *asked, cli_instance *loaded,
                      sg_error *error) {
    const char *path = arguments->operand_count ? arguments->operands[0] : NULL;
    const size_t starts_asked = asked->options.starts;
    loaded->lazy_run = &asked->options;
    SG_TRY(cli_split_active() ? cli_split_generate(arguments, &asked->options, loaded, error)
                              : cli_instance_load(arguments, path, loaded, error));
    if (!cli_says(arguments, "target", "none")) {
        asked->options.target = sg_instance_target(loaded->instance, asked->options.target);
    }
    if (cli_has(arguments, "start")) {
        SG_TRY(
            sg_starts_read(loaded->instance, cli_text(arguments, "start"), &asked->initial, error));
        asked->options.initial = asked->initial->solutions;
        asked->options.initial_count = asked->initial->count;
    }
    if (asked->initial && loaded->lazy_bytes > 0) { /* only now is the room for them known */
        asked->options.starts = starts_asked;
        SG_TRY(cli_model_make_lazy(loaded, error));
    }
    /* The prediction is for spins at zero temperature. */
    return loaded->prediction || cli_split_active() || cli_has(arguments, "spherical") ||
                   cli_has(arguments, "beta")
               ? SG_OK
               : sg_instance_predict(loaded->instance, &loaded->prediction, error);
}

static sg_status save(const request *asked, const sg_instance *instance,
                      const sg_solve_result *result, sg_error *error) {
    if (asked->output) {
        SG_TRY(sg_solution_write(instance, result->solution, asked->output, error));
    }
    const bool kept = asked->options.keep;
    if (asked->samples && kept && !result->kept) {
        return sg_fail(error, SG_NOT_CONVERGED, "no feasible solution was found, so none was kept");
    }
    return asked->samples ? sg_samples_write(instance, kept ? result->kept : result->starts,
                                             kept ? result->kept_solutions : result->solutions,
                                             asked->samples, error)
                          : SG_OK;
}

/* The result is printed even if it cannot be saved. Where nothing was searched, files that may hold
 * an earlier result stay as they are. */
static sg_status report(const cli_arguments *arguments, const request *asked,
                        const cli_instance *loaded, const sg_solve_result *result,
                        sg_error *error) {
    const sg_status saved = result->searched ? save(asked, loaded->instance, result, error) : SG_OK;
    if (cli_has(arguments, "json")) {
        SG_TRY(cli_json_print(cli_solve_json(loaded, &asked->options, result), error));
    } else {
        cli_solve_print(loaded, &asked->options, result, asked->text);
    }
    SG_TRY(saved);
    if (result->outcome == SG_OUTCOME_CANCELLED) {
        return sg_fail(error, SG_CANCELLED, "interrupted%s",
                       result->searched ? "; the result is the best so far"
                                        : " during set-up, so nothing was searched or saved");
    }
    const sg_method_info *method = sg_method_describe(asked->options.method);
    if (!result->searched) {
        return sg_fail(
            error, SG_NOT_CONVERGED,
            "the time ran out during set-up, so nothing was searched or saved; raise --time");
    }
    if (result->outcome == SG_OUTCOME_TIMED_OUT && !method->step) {
        return sg_fail(error, SG_NOT_CONVERGED,
                       "%s ran out of time; the result is the best so far, and not proved",
                       method->name);
    }
    if (!result->feasible && sg_instance_problem(loaded->instance) == SG_PROBLEM_CONSTRAINED) {
        return sg_fail(
            error, SG_NOT_CONVERGED, "%s",
            result->outcome == SG_OUTCOME_INFEASIBLE
                ? "the problem has no feasible solution"
                : "no feasible solution was found, though there may be one; raise --time");
    }
    return SG_OK;
}

static sg_status solve(const cli_arguments *arguments, request *asked, cli_instance *loaded,
                       sg_error *error) {
    SG_TRY(cli_split_begin(arguments, error));
    SG_TRY(cli_ranks_agree(read_request(arguments, asked, error), error));
    SG_TRY(load(arguments, asked, loaded, error));
    cli_catch_interrupt();
    if (!cli_has(arguments, "json") && cli_rank() == 0) {
        cli_instance_print(loaded, asked->text);
        (void)fflush(stdout);
    }
    if (loaded->lazy_bytes > 0 && cli_has(arguments, "json")) {
        (void)fprintf(stderr, "The lazy run takes %.3g GB of memory\n", loaded->lazy_bytes / 1e9);
    }
    if (loaded->lazy_bytes > 0 && (asked->output || asked->samples)) {
        (void)fputs("Note: a lazy instance ends with this run, so nothing can score the saved "
                    "solution later\n",
                    stderr);
    }
    cli_progress bar = cli_progress_start();
    bar.lines = loaded->lazy_bytes > 0;
    bar.quadratic = bar.lines && !(asked->options.seconds > 0);
    asked->options.progress = cli_split_active() ? cli_split_progress : cli_progress_update;
    asked->options.progress_user = &bar;
    sg_solve_result *result = NULL;
    sg_solver *solver = NULL;
    sg_status status = sg_solver_create(loaded->instance, NULL, &solver, error);
    if (status == SG_OK) {
        status = sg_solver_run(solver, &asked->options, &result, error);
    }
    sg_solver_free(solver);
    cli_progress_end(&bar);
    asked->options.progress_user = NULL;
    if (status == SG_OK && cli_rank() == 0) {
        cli_split_keep_report();
        status = report(arguments, asked, loaded, result, error);
    }
    sg_solve_result_free(result);
    return status;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    request asked = {0};
    cli_instance loaded = {0};
    const sg_status status = solve(arguments, &asked, &loaded, error);
    sg_samples_free(asked.initial);
    cli_instance_free(&loaded);
    return cli_split_end(status, error);
}

const cli_command cli_command_solve = {
    .name = "solve",
    .summary = "search a file or a random model for its best solution",
    .operands = "[FILE]",
    .max_operands = 1,
    .description = "Solves the Max-Cut, Ising, QUBO, polynomial or constrained problem in FILE (- "
                   "is standard input), or a random one. Without a budget the search is short. "
                   "Ctrl-C gives the best solution so far.",
    .groups = {{"A problem from a file", cli_file_options},
               {"A random problem", cli_mixture_options},
               {NULL, cli_model_options},
               {NULL, cli_size_options},
               {"Method", method_options},
               {"Budget", budget_options},
               {"Output", output_options},
               {"With --method iamp", iamp_options}},
    .examples = "spinglass solve G22.txt --time 5 --output cut.txt\n"
                "spinglass solve matrix.csv --problem qubo --method anneal --steps 10000\n"
                "spinglass solve --family wishart --n 64 --alpha 0.75 --time 1\n"
                "spinglass solve --model 3-spin --n 1000000 --lazy --steps 300",
    .run = run,
};
