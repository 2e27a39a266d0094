#include "cli/instance_report.h"
#include "cli/json.h"
#include "cli/parsing/command_line.h"
#include "spinglass/constraints.h"
#include "support/error.h"
#include "support/files/atomic_file.h"
#include "support/number.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static sg_status report(const cli_arguments *arguments, const cli_instance *loaded,
                        const char *notes, const char *path, const sg_export_report *file,
                        sg_error *error) {
    const char *format = sg_format_describe(file->format)->name,
               *problem = sg_problem_name(file->problem);
    const bool maximised = file->sense == SG_MAXIMIZE;
    const double optimum = (sg_instance_optimum(loaded->instance) - file->offset) / file->factor;
    if (cli_has(arguments, "json")) {
        return cli_json_print(
            json_pack("{s:o, s:s, s:s, s:s, s:I, s:f, s:f, s:o*, s:o*, s:o}", "file",
                      cli_json_text(path), "format", format, "problem", problem, "sense",
                      maximised ? "maximize" : "minimize", "entries", (json_int_t)file->entries,
                      "offset", file->offset, "factor", file->factor, "optimum",
                      isnan(optimum) ? NULL : json_real(optimum), "notes",
                      *notes ? cli_notes_json(notes) : NULL, "instance", cli_instance_json(loaded)),
            error);
    }
    const bool piped = strcmp(path, "-") == 0;
    FILE *stream = piped ? stderr : stdout;
    char number[SG_NUMBER_LENGTH];
    cli_instance_print(loaded, stream);
    cli_notes_print(notes, stream);
    fprintf(stream, "Wrote %s as %s: %zu entries\n", piped ? "standard output" : path, format,
            file->entries);
    fprintf(stream, "The file's problem: %s, to be %s; the original %s = %s %s ", problem,
            maximised ? "maximised" : "minimised",
            loaded->mixture ? "H" : cli_objective_name(loaded),
            sg_write_number(file->offset, number), file->factor > 0 ? "+" : "-");
    fprintf(stream,
            fabs(file->factor) == 1 ? "the file's objective\n" : "%g * the file's objective\n",
            fabs(file->factor));
    if (!isnan(optimum)) {
        fprintf(stream, "Optimum of the file's objective: %s\n", sg_write_number(optimum, number));
    }
    return SG_OK;
}

static sg_status check_destination(const cli_arguments *arguments, const char *path,
                                   const sg_format_info *format, sg_error *error) {
    if (strcmp(path, "-") != 0) {
        return sg_atomic_probe(path, error);
    }
    if (cli_has(arguments, "json")) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "--json needs --output FILE, since the model takes standard output");
    }
    if (format && format->binary && isatty(STDOUT_FILENO)) {
        return sg_fail(error, SG_INVALID, "%s is binary; give --output FILE", format->name);
    }
    return SG_OK;
}

/* `form` is NULL, or stands in for the instance. */
static sg_status write_file(const cli_arguments *arguments, const cli_instance *loaded,
                            const sg_instance *form, const char *path, sg_format format,
                            sg_error *error) {
    sg_export_report file = {.struct_size = sizeof file};
    SG_TRY(sg_instance_export(form ? form : loaded->instance, format, path, &file, error));
    return report(arguments, loaded, form ? sg_instance_notes(form) : "", path, &file, error);
}

static sg_status convert(const cli_arguments *arguments, cli_instance *loaded, const char *path,
                         sg_format format, sg_error *error) {
    double penalty = 1;
    SG_TRY(cli_real(arguments, "penalty", 1e-15, 1e15, &penalty, error));
    SG_TRY(cli_refuse(arguments, (cli_option[]){{.name = "seed"}, {0}}, "cannot go with a file",
                      error));
    SG_TRY(check_destination(arguments, path, sg_format_describe(format), error));
    loaded->converts = true;
    SG_TRY(cli_instance_load(arguments, arguments->operands[0], loaded, error));
    sg_instance *form = NULL;
    if (cli_has(arguments, "penalty") || sg_instance_constraints(loaded->instance)) {
        SG_TRY(sg_instance_penalty_form(loaded->instance, penalty, &form, error));
    }
    const sg_status status = write_file(arguments, loaded, form, path, format, error);
    sg_instance_free(form);
    return status;
}

/* The checks come before the model is made, which may take long. */
static sg_status generate(const cli_arguments *arguments, cli_instance *loaded, sg_error *error) {
    const char *path = cli_has(arguments, "output") ? cli_text(arguments, "output") : "-";
    sg_format format = SG_FORMAT_AUTO;
    SG_TRY(cli_format(arguments, "format", &format, error));
    if (arguments->operand_count) {
        return convert(arguments, loaded, path, format, error);
    }
    SG_TRY(cli_model_read(arguments, loaded, error));
    if (loaded->mixture) {
        SG_TRY(sg_format_choose(format, path, sg_mixture_degree(loaded->mixture), &format, error));
    }
    SG_TRY(check_destination(arguments, path, sg_format_describe(format), error));
    SG_TRY(cli_model_make(loaded, error));
    return write_file(arguments, loaded, NULL, path, format, error);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    cli_instance loaded = {0};
    const sg_status status = generate(arguments, &loaded, error);
    cli_instance_free(&loaded);
    return status;
}

static const cli_option penalty_options[] = {
    {"penalty", "X", "multiply the penalties for broken constraints by X (default: 1)"}, {0}};

static const cli_option output_options[] = {{"output", "FILE",
                                             "write this file, compressed if its name ends in .gz, "
                                             ".xz, .bz2 or .zst (default: standard output)"},
                                            {"format", "FORMAT",
                                             "write this format (default: that of the file's "
                                             "extension, or else one that suits the problem)"},
                                            {0}};

const cli_command cli_command_generate = {
    .name = "generate",
    .summary = "write a random problem, or turn a file's constraints into penalties",
    .operands = "[FILE]",
    .max_operands = 1,
    .description =
        "Writes a random problem for other tools, with every digit. It is the one that solve uses "
        "for the same model, size and seed. The weights are signed to suit the format's own sense "
        "of optimisation, and the command says how to turn the file's objective into the model's. "
        "Given a FILE with constraints, such as an LP file, it writes the problem with penalties "
        "in their place; evaluate scores solutions of that on FILE.",
    .groups = {{"A random problem", cli_mixture_options},
               {NULL, cli_model_options},
               {NULL, cli_size_options},
               {NULL, cli_seed_options},
               {"A problem from a file", penalty_options},
               {"Output", output_options}},
    .examples = "spinglass generate --model sk --n 1000 --seed 1 --output sk.coo\n"
                "spinglass generate --model sk --n 200 --format rudy > sk.txt\n"
                "spinglass generate --family wishart --n 64 --alpha 0.5 --output w.coo --json\n"
                "spinglass generate --model 3-spin --n 100 --output three.terms.gz\n"
                "spinglass generate knapsack.lp --output knapsack.coo\n",
    .run = run};
