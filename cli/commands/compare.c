#include "cli/compare/plan.h"
#include "cli/json.h"
#include "support/error.h"
#include "support/memory.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

static const cli_option size_options[] = {
    {"n", "N,...", "the number of variables; with several, the growth of tts99 is fitted"}, {0}};

static const cli_option solver_options[] = {
    {"methods", "METHOD,...",
     "our methods to run. The others are measured against the first. NAME:4 gets four times the "
     "budget, and none runs only your solvers (default: every method that suits the problem, "
     "except exact)"},
    {"external", "NAME=COMMAND",
     "run your own program, which must print a solution. {instance}, {seconds} and {seed} are "
     "replaced in COMMAND, and no shell is used; may repeat"},
    {"external-format", "FORMAT",
     "convert the problem to this format for your programs. The word unchanged gives them the file "
     "as it is, even if our flags change its meaning"},
    {"grace", "SECONDS", "stop a program after twice its budget plus this time (default: 2)"},
    {0}};

static const cli_option recorded_options[] = {
    {"recorded", "NAME=FILE",
     "count each solution in FILE as a run of the solver NAME; may repeat"},
    {"sample-time", "SECONDS,...",
     "the time that one such solution took, for all the files or for each"},
    {"study", "FILE",
     "a table of many problems and their samples, with the columns instance, solver, samples and "
     "sample_seconds"},
    {0}};

static const cli_option budget_options[] = {
    {"time", "SECONDS,...", "the budgets of a run, in rising order (default: 0.01,0.03,0.1)"},
    {"gradients", "K,...", "give the budgets as the time that K gradients take on this machine"},
    {"steps", "K,...", "give the budgets as steps of our methods; their results are reproducible"},
    {"cpu-time", NULL, "measure CPU time, as suits a shared machine; needs --threads 1"},
    {"trials", "T", "use T instances of a random problem, or T seeds for a file (default: 5)"},
    {"runs", "R",
     "run R times on each instance of a random problem or a study (default: 1, or 10 in a study or "
     "with several sizes)"},
    {"seed", "SEED", "the seed of the first trial (default: 1)"},
    {0}};

static const cli_option target_options[] = {
    {"target", "VALUE,...",
     "the objective that counts as success, for all the files or sizes or for each. For --model or "
     "--xi it is an energy per spin. The word best takes the best that is found (default: the "
     "planted optimum, if there is one)"},
    {"target-tolerance", "MISS",
     "accept a result this far short of the target (default: rounding error)"},
    {"epsilon", "SHARE",
     "accept a result that falls short by this share of the target, such as 0.01"},
    {"reference", "FACTOR",
     "in each trial, also run auto for FACTOR times the longest budget, to improve the best known "
     "solution (default: 2)"},
    {"searches", "M",
     "make up to M such runs, each twice as long as the last, to confirm a target that is only the "
     "best found (default: 6)"},
    {"quantile", "Q",
     "report this quantile of tts99 over the instances (default: 0.5, the median)"},
    {0}};

static const cli_option output_options[] = {
    {"output", "FILE", "save the table as CSV; this also lets a stopped comparison resume"},
    {"plot", "FILE", "draw the table in an .svg, .png or .pdf file"},
    {"title", "TEXT", "the title of the plot"},
    {"axis", "n|sqrt|log",
     "plot and fit against the size, its square root or its logarithm (default: n)"},
    {"shard", "I/N", "run only part I of N, for a job array; I counts from 1"},
    {"merge", NULL, "make the table from the parts that the same command ran with --shard"},
    {0}};

/* Fresh memory can stall for longer than a budget on a virtual machine, so runs reuse the old. The
 * heap then grows to several times the problem, so this needs room to spare. */
static void keep_freed_memory(const cli_plan *plan) {
#ifdef __GLIBC__
    if (32 * plan->largest_bytes < sg_available_memory()) {
        (void)mallopt(M_MMAP_MAX, 0);
        (void)mallopt(M_TRIM_THRESHOLD, -1);
    }
#else
    (void)plan;
#endif
}

static sg_status report_shard(const cli_arguments *arguments, const char *file, size_t trials,
                              sg_error *error) {
    if (cli_has(arguments, "json")) {
        return cli_json_print(
            json_pack("{s:o, s:I}", "file", cli_json_text(file), "trials", (json_int_t)trials),
            error);
    }
    printf("Wrote %zu trials to %s; --merge joins the shards\n", trials, file);
    return SG_OK;
}

static sg_status compare(const cli_arguments *arguments, cli_plan *plan, sg_error *error) {
    SG_TRY(cli_plan_read(arguments, plan, error));
    keep_freed_memory(plan);
    cli_catch_interrupt();
    plan->bar = cli_progress_start();
    plan->bar.lines = true;
    const size_t trials = sg_comparison_remaining(plan->comparison);
    const sg_status status = sg_comparison_run(plan->comparison, error);
    cli_progress_end(&plan->bar);
    if (status == SG_OK && cli_has(arguments, "shard")) {
        return report_shard(arguments, sg_comparison_shard_file(plan->comparison), trials, error);
    }
    /* A summary is printed even after an interrupt, or if it could not be saved. */
    if (sg_comparison_csv(plan->comparison) && cli_has(arguments, "json")) {
        SG_TRY(cli_plan_print_json(plan, error));
    } else if (sg_comparison_csv(plan->comparison)) {
        (void)fputs(sg_comparison_text(plan->comparison), stdout);
    }
    return status;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    cli_plan plan = {0};
    const sg_status status = compare(arguments, &plan, error);
    cli_plan_free(&plan);
    return status;
}

const cli_command cli_command_compare = {
    .name = "compare",
    .summary = "run solvers, ours and yours, side by side at equal times",
    .operands = "[FILE...]",
    .max_operands = 10000,
    .description = "Gives each solver the same time, set-up included, on files or on instances of "
                   "a random problem. It tells how far each falls short of the best solution "
                   "found. With a target, it also tells how often each succeeds, and its time to "
                   "solution, tts99: how long it needs to succeed with probability 0.99.",
    .groups = {{"Problems from files", cli_file_options},
               {"A random problem", cli_mixture_options},
               {NULL, cli_model_options},
               {NULL, size_options},
               {"Solvers", solver_options},
               {"Samples taken elsewhere, as on a device", recorded_options},
               {NULL, cli_bit_order_options},
               {"Budget", budget_options},
               {"What counts as success", target_options},
               {"Output", output_options}},
    .examples =
        "spinglass compare G22.txt --time 0.1,1 --output table.csv --plot table.svg\n"
        "spinglass compare G22.txt --external 'mine=./mine {instance} {seconds}' --target 13359\n"
        "spinglass compare --family wishart --alpha 0.75 --n 32,48,64 --methods auto,anneal\n"
        "spinglass compare --study study.csv --methods auto,anneal --bit-order qiskit --plot "
        "tts.svg\n"
        "spinglass compare --model sk --n 2000 --gradients 100,1000 --methods auto,anneal:4",
    .run = run,
    .unbound = true,
};
