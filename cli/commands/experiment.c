#include "cli/experiment/job.h"
#include "cli/json.h"
#include "cli/mpi/ranks.h"
#include "cli/parsing/arguments.h"
#include "support/clock.h"
#include "support/error.h"

#include <string.h>

static sg_status list_experiments(bool as_json, sg_error *error) {
    json_t *list = json_array();
    for (const sg_experiment *const *each = sg_experiments; *each; each++) {
        if (as_json) {
            json_array_append_new(list,
                                  json_pack("{s:s, s:s, s:s}", "name", (*each)->name, "summary",
                                            (*each)->summary, "columns", (*each)->columns));
        } else {
            printf("%-28s %s\n", (*each)->name, (*each)->summary);
        }
    }
    if (as_json) {
        return cli_json_print(json_pack("{s:o}", "experiments", list), error);
    }
    json_decref(list);
    return SG_OK;
}

static sg_status check_names(const cli_arguments *arguments, sg_error *error) {
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *name = arguments->operands[i];
        const sg_experiment *experiment = sg_experiment_find(name);
        if (!experiment && strcmp(name, "all") != 0) {
            return sg_fail(error, SG_INVALID,
                           "there is no experiment \"%s\"; spinglass experiment lists them", name);
        }
        if (experiment && experiment->inputs[0] && cli_has(arguments, "shard")) {
            return sg_fail(error, SG_INVALID, "%s has no shards: --merge computes it from %s", name,
                           experiment->inputs[0]);
        }
    }
    return SG_OK;
}

static sg_status read_job(const cli_arguments *arguments, cli_job *job, sg_error *error) {
    *job = (cli_job){
        .action = cli_has(arguments, "check")   ? CLI_JOB_CHECK
                  : cli_has(arguments, "merge") ? CLI_JOB_MERGE
                                                : CLI_JOB_RUN,
        .folder = cli_has(arguments, "output") ? cli_text(arguments, "output") : "results",
        .settings = {.quick = cli_has(arguments, "quick"), .seed = 1},
        .seed_given = cli_has(arguments, "seed"),
    };
    if (!*job->folder) {
        return sg_fail(error, SG_INVALID, "--output needs the name of a folder");
    }
    SG_TRY(cli_exclusive(arguments, "shard", "merge", error));
    SG_TRY(cli_exclusive(arguments, "shard", "check", error));
    SG_TRY(cli_exclusive(arguments, "merge", "check", error));
    if (cli_rank_count() > 1 && job->action != CLI_JOB_RUN) {
        return sg_fail(error, SG_UNSUPPORTED, "--merge and --check run on one rank");
    }
    SG_TRY(cli_seed(arguments, &job->settings.seed, error));
    SG_TRY(cli_shard(arguments, &job->shard.index, &job->shard.count, error));
    return check_names(arguments, error);
}

static bool is_chosen(const cli_arguments *arguments, const sg_experiment *experiment) {
    const bool among_all = cli_has(arguments, "check")
                               ? experiment->tolerance > 0
                               : !(cli_has(arguments, "shard") && experiment->inputs[0]);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        const char *name = arguments->operands[i];
        if (strcmp(name, experiment->name) == 0 || (among_all && strcmp(name, "all") == 0)) {
            return true;
        }
    }
    return false;
}

static sg_status run_and_report(const cli_arguments *arguments, const cli_job *job, json_t *reports,
                                sg_error *error) {
    const double started = sg_clock();
    const clock_t cpu_started = clock();
    cli_job_outcome outcome;
    SG_TRY(cli_job_run(job, &outcome, error));
    const double seconds = sg_clock() - started;
    double cpu_seconds = (double)(clock() - cpu_started) / CLOCKS_PER_SEC;
    cli_ranks_sum(&cpu_seconds, 1);
    json_array_append_new(
        reports,
        json_pack("{s:s, s:o, s:I, s:I, s:I, s:f, s:f}", "name", job->experiment->name, "file",
                  cli_json_text(outcome.path), "rows", (json_int_t)outcome.rows, "units",
                  (json_int_t)outcome.units, "computed", (json_int_t)outcome.computed, "seconds",
                  seconds, "cpu_seconds", cpu_seconds));
    if (cli_rank() == 0 && !cli_has(arguments, "json")) {
        printf("%s %s: %zu rows; computed %zu of %zu units in %.1f s (%.1f s of CPU)\n",
               job->action == CLI_JOB_CHECK ? "confirmed" : "wrote", outcome.path, outcome.rows,
               outcome.computed, outcome.units, seconds, cpu_seconds);
        (void)fflush(stdout);
    }
    return SG_OK;
}

static sg_status run_chosen(const cli_arguments *arguments, cli_job job, bool with_inputs,
                            json_t *reports, sg_error *error) {
    for (const sg_experiment *const *each = sg_experiments; *each; each++) {
        if (is_chosen(arguments, *each) && ((*each)->inputs[0] != NULL) == with_inputs) {
            job.experiment = *each;
            SG_TRY(run_and_report(arguments, &job, reports, error));
        }
    }
    return SG_OK;
}

/* Only once all are done, so that a killed run of several does not redo the finished ones. */
static void remove_journals(const cli_arguments *arguments, const cli_job *job) {
    for (const sg_experiment *const *each = sg_experiments; *each; each++) {
        char path[SG_PATH_LENGTH];
        if (is_chosen(arguments, *each) &&
            sg_experiment_path(path, job->folder, (*each)->name, job->shard, "unfinished", NULL) ==
                SG_OK) {
            sg_remove_folder(path);
        }
    }
}

static sg_status run_on_rank(const cli_arguments *arguments, json_t *reports, sg_error *error) {
    cli_job job;
    SG_TRY(cli_ranks_agree(read_job(arguments, &job, error), error));
    SG_TRY(run_chosen(arguments, job, false, reports, error));
    SG_TRY(run_chosen(arguments, job, true, reports, error));
    if (job.action == CLI_JOB_RUN) {
        remove_journals(arguments, &job);
    }
    if (cli_rank() == 0 && cli_has(arguments, "json")) {
        return cli_json_print(json_pack("{s:O}", "experiments", reports), error);
    }
    return SG_OK;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    if (arguments->operand_count == 0) {
        if (arguments->flag_count > (size_t)cli_has(arguments, "json")) {
            return sg_fail(error, SG_INVALID, "name an experiment, or all");
        }
        return list_experiments(cli_has(arguments, "json"), error);
    }
    SG_TRY(cli_ranks_start(!cli_has(arguments, "shard"), cli_has(arguments, "threads"), error));
    json_t *reports = json_array();
    const sg_status status = run_on_rank(arguments, reports, error);
    json_decref(reports);
    return status;
}

static const cli_option work_options[] = {
    {"quick", NULL, "use small sizes, to try an experiment out"},
    {"seed", "SEED", "the seed of the random instances and starts (default: 1)"},
    {"check", NULL, "compute the table again, and fail if it differs from the one in the folder"},
    {0}};

static const cli_option output_options[] = {
    {"output", "FOLDER", "the folder for the tables (default: results)"},
    {"shard", "I/N", "compute only part I of N, for a job array; I counts from 1"},
    {"merge", NULL, "make the table from the parts that --shard left in the folder"},
    {0}};

const cli_command cli_command_experiment = {
    .name = "experiment",
    .summary = "compute the tables behind the figures",
    .operands = "[EXPERIMENT... | all]",
    .max_operands = SIZE_MAX,
    .description =
        "Runs each named experiment and writes its table, FOLDER/EXPERIMENT.csv. Without a name, "
        "it lists the experiments. A run that was stopped goes on from where it was when you give "
        "the same command again. Under mpiexec the ranks share the work.",
    .groups = {{"What to compute", work_options}, {"Output", output_options}},
    .examples = "spinglass experiment\n"
                "spinglass experiment iamp-energy iamp-energy-fit --quick --output trial\n"
                "spinglass experiment iamp-energy --shard 2/8\n"
                "spinglass experiment iamp-energy --merge\n"
                "mpiexec -n 16 spinglass experiment all",
    .run = run,
    .unbound = true,
};
