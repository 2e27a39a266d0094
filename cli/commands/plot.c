#include "plots/plot.h"
#include "cli/json.h"
#include "cli/parsing/arguments.h"
#include "cli/parsing/command_line.h"
#include "plots/embedded.h"
#include "spinglass/compare.h"
#include "support/error.h"

#include <string.h>

static const cli_option figure_options[] = {
    {"tables", "FOLDER", "the folder that holds the tables (default: results)"}, {0}};

static const cli_option comparison_options[] = {
    {"title", "TEXT", "the title, in place of the one in the table"},
    {"axis", "n|sqrt|log", "plot against the size, its square root or its logarithm"},
    {0}};

static const cli_option output_options[] = {
    {"output", "FILE", "write this .svg, .png or .pdf file (default: FIGURE.svg or TABLE.svg)"},
    {0}};

/* The other built-in files are the style, the published values and the scripts of other commands.
 */
static bool is_figure(const sg_embedded_file *file) {
    return strcmp(file->folder, "common") != 0 && strcmp(file->folder, "commands") != 0 &&
           strcmp(file->folder, "verify") != 0;
}

/* A script's first line is a comment that says what it draws. */
static sg_status list_figures(bool as_json, sg_error *error) {
    json_t *list = json_array();
    for (const sg_embedded_file *file = sg_embedded_files; file->name; file++) {
        const char *summary = (const char *)file->text + strspn((const char *)file->text, "# ");
        const int length = (int)strcspn(summary, "\n");
        if (is_figure(file) && as_json) {
            json_array_append_new(
                list, json_pack("{s:s, s:s#}", "name", file->name, "summary", summary, length));
        } else if (is_figure(file)) {
            printf("%-28s %.*s\n", file->name, length, summary);
        }
    }
    if (as_json) {
        return cli_json_print(json_pack("{s:o}", "figures", list), error);
    }
    json_decref(list);
    return SG_OK;
}

static sg_status draw_figure(const cli_arguments *arguments, const char *name, const char *output,
                             sg_error *error) {
    SG_TRY(cli_refuse(arguments, comparison_options, "is for a table of compare", error));
    const sg_embedded_file *file = sg_embedded_files;
    while (file->name && !(is_figure(file) && strcmp(file->name, name) == 0)) {
        file++;
    }
    if (!file->name) {
        return sg_fail(error, SG_INVALID, "there is no figure \"%s\"; spinglass plot lists them",
                       name);
    }
    const char *folder = cli_has(arguments, "tables") ? cli_text(arguments, "tables") : "results";
    return sg_plot_draw(&(sg_plot){.script = name, .folder = folder}, output, error);
}

static sg_status draw_comparison(const cli_arguments *arguments, const char *path,
                                 const char *output, sg_error *error) {
    if (cli_has(arguments, "tables")) {
        return sg_fail(error, SG_INVALID, "--tables is for a figure's name, not for a table");
    }
    SG_TRY(cli_protect(arguments, "table", path, error));
    SG_TRY(cli_probe_output(arguments, "output", error));
    return sg_comparison_draw_saved_with(path, output, cli_text(arguments, "title"),
                                         cli_text(arguments, "axis"), error);
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    if (arguments->operand_count == 0) {
        return list_figures(cli_has(arguments, "json"), error);
    }
    const char *name = arguments->operands[0], *dot = strrchr(name, '.');
    const bool is_csv = dot && strcmp(dot, ".csv") == 0;
    char usual[FILENAME_MAX];
    (void)snprintf(usual, sizeof usual, "%.*s.svg", is_csv ? (int)(dot - name) : (int)strlen(name),
                   name);
    const char *output = cli_has(arguments, "output") ? cli_text(arguments, "output") : usual;
    SG_TRY((strpbrk(name, "./") ? draw_comparison : draw_figure)(arguments, name, output, error));
    if (cli_has(arguments, "json")) {
        return cli_json_print(json_pack("{s:o}", "file", cli_json_text(output)), error);
    }
    printf("drew %s\n", output);
    return SG_OK;
}

const cli_command cli_command_plot = {
    .name = "plot",
    .summary = "draw a figure from the tables of experiments, or of compare",
    .operands = "[FIGURE | TABLE.csv]",
    .max_operands = 1,
    .description = "Draws one of the project's figures from the tables that spinglass experiment "
                   "wrote, or draws a table that spinglass compare saved. It needs gnuplot. "
                   "Without a name, it lists the figures.",
    .groups = {{"For a FIGURE", figure_options},
               {"For a TABLE of compare", comparison_options},
               {"Output", output_options}},
    .examples = "spinglass plot\n"
                "spinglass plot iamp-energy --tables results --output energy.png",
    .run = run,
};
