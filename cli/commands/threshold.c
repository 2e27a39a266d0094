#include "cli/instance_source.h"
#include "cli/parsing/command_line.h"
#include "cli/progress.h"
#include "cli/threshold_text.h"
#include "spinglass/paper.h"
#include "spinglass/rsb.h"
#include "spinglass/threshold_task.h"
#include "support/error.h"
#include "support/number.h"

#include <math.h>
#include <stdlib.h>

static const cli_option model_options[] = {
    {"spherical", NULL, "put the spins on a sphere, in place of -1 and +1"},
    {"field", "H", "add a uniform field (default: 0)"},
    {"degree", "D",
     "with --model maxcut or K-xor: put each variable in D equations, and bound the share of them "
     "that can hold"},
    {"erdos-renyi", NULL,
     "with --degree: draw the degrees from a Poisson distribution with mean D"},
    {0}};

static const cli_option quantity_options[] = {
    {"beta", "BETA",
     "the free energy, energy, entropy and overlaps at this inverse temperature (default: inf, "
     "which gives e_alg and e_opt)"},
    {"transitions", NULL, "the de Almeida-Thouless, dynamic, static and Gardner temperatures"},
    {"mu", "MU",
     "with --spherical: also the functional Psi and the complexity of the states with gamma(0) = "
     "MU"},
    {"sweep", "NAME=VALUES",
     "a CSV table with a row for each value of NAME, which is beta, field (or h), mu, degree, a "
     "power such as x^3 for its coefficient, or a name used in --xi. VALUES is A,B,C or "
     "FROM:TO:COUNT, with :log "
     "added for geometric spacing. Two sweeps make a grid"},
    {0}};

static const cli_option accuracy_options[] = {
    {"tol", "TOL", "the largest error of e_alg, e_opt or the free energy (default: 1e-8)"},
    {"rsb", "K", "allow only K steps of replica symmetry breaking, at the best overlaps"},
    {"steps", "NQ", "allow only a gamma of NQ equal steps (default with --method paper: 50)"},
    {"method", "default|paper",
     "Newton's method on ever finer grids, or the projected gradient descent of El Alaoui and "
     "Montanari's paper"},
    {"gradient-tol", "NORM",
     "with --method paper: stop at this norm of the gradient (default: 3e-5)"},
    {"certify", NULL,
     "also prove upper and lower bounds on e_alg and e_opt, about --tol apart (default: 1e-9 "
     "apart)"},
    {0}};

static const cli_option output_options[] = {
    {"gamma", "FILE.csv", "save the functions gamma that minimise the Parisi functional"},
    {"output", "FILE.csv", "save the table of a sweep (default: standard output)"},
    {"plot", "FILE", "draw gamma, or the sweep, in an .svg, .png or .pdf file"},
    {"certificate", "FILE", "do as --certify, and save the proof for spinglass check"},
    {0}};

/* Any number, since sg_report_check knows its range. */
static sg_status read_parameter(const cli_arguments *arguments, const char *flag, double *value,
                                sg_error *error) {
    const char *text = cli_text(arguments, flag), *end = NULL;
    *value = text ? sg_read_number(text, &end) : *value;
    if (text && (end == text || *end || isnan(*value))) {
        return sg_fail(error, SG_INVALID, "--%s must be %s, not \"%s\"", flag,
                       isnan(*value) ? "finite" : "a number", text);
    }
    return SG_OK;
}

static sg_status read_options(const cli_arguments *arguments, sg_report_options *options,
                              sg_error *error) {
    size_t method = 0;
    SG_TRY(cli_choice(arguments, "method", &method, error));
    sg_report_options_init(options, sizeof *options);
    options->spherical = cli_has(arguments, "spherical");
    options->transitions = cli_has(arguments, "transitions");
    options->certify = cli_has(arguments, "certify");
    options->erdos_renyi = cli_has(arguments, "erdos-renyi");
    options->paper = method == 1;
    SG_TRY(read_parameter(arguments, "beta", &options->beta, error));
    SG_TRY(read_parameter(arguments, "field", &options->field, error));
    SG_TRY(read_parameter(arguments, "mu", &options->mu, error));
    SG_TRY(read_parameter(arguments, "degree", &options->degree, error));
    SG_TRY(cli_real(arguments, "tol", 1e-15, 1e15, &options->tolerance, error));
    SG_TRY(cli_real(arguments, "gradient-tol", 1e-9, 1, &options->gradient_tolerance, error));
    const size_t most_steps = options->paper ? SG_PAPER_MAX_STEPS : SG_MAX_GAMMA_STEPS;
    SG_TRY(cli_size(arguments, "steps", 1, most_steps, &options->steps, error));
    size_t rsb = 0;
    SG_TRY(cli_size(arguments, "rsb", 0, SG_MAX_RSB_STEPS, &rsb, error));
    options->rsb = cli_has(arguments, "rsb") ? (int)rsb : options->rsb;
    return SG_OK;
}

static sg_status present(const cli_arguments *arguments, const sg_threshold_output *output,
                         sg_error *error) {
    if (cli_has(arguments, "json") && output->json) {
        puts(output->json);
    } else if (!cli_has(arguments, "sweep")) {
        threshold_print(output->heading, output->reports[0]);
    } else if (output->csv && !cli_has(arguments, "output")) {
        fputs(output->csv, stdout);
    }
    *error = output->shortfall;
    return error->status;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    sg_report_options options;
    SG_TRY(read_options(arguments, &options, error));
    if (cli_text_at(arguments, "sweep", 2)) {
        return sg_fail(error, SG_UNSUPPORTED, "--sweep can be given twice, and no more");
    }
    char *command = NULL;
    SG_TRY(cli_command_line(arguments, &command, error));
    const sg_threshold_task task = {.struct_size = sizeof task,
                                    .model = cli_text(arguments, "model"),
                                    .xi = cli_text(arguments, "xi"),
                                    .options = &options,
                                    .sweep = cli_text(arguments, "sweep"),
                                    .second_sweep = cli_text_at(arguments, "sweep", 1),
                                    .gamma = cli_text(arguments, "gamma"),
                                    .output = cli_text(arguments, "output"),
                                    .plot = cli_text(arguments, "plot"),
                                    .certificate = cli_text(arguments, "certificate"),
                                    .command = command};
    if (task.sweep) { /* so that the finished rows are written */
        cli_catch_interrupt();
    }
    cli_progress bar = cli_progress_start();
    options.progress = cli_progress_update;
    options.progress_user = &bar;
    sg_threshold_output *output = NULL;
    sg_status status = sg_threshold_task_run(&task, &output, error);
    cli_progress_end(&bar);
    status = status == SG_OK ? present(arguments, output, error) : status;
    sg_threshold_output_free(output);
    free(command);
    return status;
}

const cli_command cli_command_threshold = {
    .name = "threshold",
    .summary = "the algorithmic threshold, ground state and free energy of a model",
    .operands = "",
    .description = "Solves the Parisi problem for the order parameter gamma of a mixed p-spin "
                   "model, whose mixture xi gives E[H(s) H(s')] = N xi(s.s'/N). H is maximised, "
                   "and values are per spin. e_opt is the ground state energy, and e_alg is the "
                   "energy that message passing reaches. Only the digits that are known are "
                   "printed; --json gives every digit, and the error of each value.",
    .groups = {{"The model", cli_mixture_options},
               {NULL, model_options},
               {"What to compute", quantity_options},
               {"Method and accuracy", accuracy_options},
               {"Output", output_options}},
    .examples = "spinglass threshold --model sk\n"
                "spinglass threshold --xi \"x^3/2 + 0.5*x^4\" --spherical --json\n"
                "spinglass threshold --model 3-spin --gamma gamma.csv --plot gamma.svg\n"
                "spinglass threshold --model sk --beta 2 --field 0.1\n"
                "spinglass threshold --model 3-spin --transitions\n"
                "spinglass threshold --model 3-sat\n"
                "spinglass threshold --model sk --certify\n"
                "spinglass threshold --model sk --rsb 2\n"
                "spinglass threshold --model maxcut --degree 3 --rsb 2\n"
                "spinglass threshold --xi \"(1-a)*x^2 + a*x^3\" --sweep a=0:1:11 --output 2+3.csv\n"
                "spinglass threshold --model 3-spin --method paper --steps 50",
    .run = run};
