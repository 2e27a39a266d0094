#include "cli/instance_source.h"

#include "cli/parsing/command_line.h"
#include "cli/parsing/lists.h"
#include "spinglass/lazy.h"
#include "support/clock.h"
#include "support/error.h"
#include "support/number.h"
#include "support/texts.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_file_options[] = {
    {"format", "FORMAT", "the file's format (default: detect it)"},
    {"problem", "ising|qubo|maxcut", "what the numbers mean, if the file does not say"},
    {"maximize", NULL, "maximise the file's objective, whatever its format says"},
    {"minimize", NULL, "minimise the file's objective, whatever its format says"},
    {"index", "K", "read the Kth problem of an orlib file (default: 1)"},
    {"columns", "LIST", "the columns with an edge's ends and weight, such as 2,3,1 or w,i,j"},
    {"header", "LINE", "the number of the line of column names, or none (default: detect it)"},
    {"offset", "C", "add C to the objective, in place of an offset in the file's comments"},
    {"scale", "S", "multiply the objective by S, after the offset is added"},
    {0}};

const cli_option cli_mixture_options[] = {
    {"model", "MODEL", "a mean-field model, such as sk, 3-spin or 3-sat"},
    {"xi", "POLYNOMIAL", "a mixed p-spin model, given by its mixture, such as \"x^3/2 + 0.5*x^4\""},
    {0}};

const cli_option cli_size_options[] = {{"n", "N", "the number of variables"}, {0}};

const cli_option cli_seed_options[] = {
    {"seed", "SEED", "the seed of the random problem (default: 1)"}, {0}};

const cli_option cli_model_options[] = {
    {"family", "FAMILY", "a standard problem, such as ea or max-sat, whose parameters are flags"},
    {"graph", "FILE", "with --family loops: use the graph in this file, in place of --n"},
    {"field", "H", "with --model or --xi: add H times the sum of the spins"},
    {"distinct", NULL, "with --model or --xi: leave out the terms that repeat an index"},
    {"lazy", NULL, "for solve only: never store the couplings, so that a million spins fit"},
    {0}};

sg_status cli_format(const cli_arguments *arguments, const char *name, sg_format *format,
                     sg_error *error) {
    const char *text = cli_text(arguments, name);
    return cli_in_flag(name, sg_format_find(text ? text : "auto", format, error), error);
}

const char *cli_instance_name(const cli_instance *loaded) {
    return strcmp(loaded->path, "-") == 0 ? "standard input" : loaded->path;
}

static sg_status read_file(const cli_arguments *arguments, cli_instance *loaded, sg_error *error) {
    static const char *const reason = "is for a generated model, and cannot go with a file";
    SG_TRY(cli_protect(arguments, "instance", loaded->path, error));
    SG_TRY(cli_refuse(arguments, cli_mixture_options, reason, error));
    SG_TRY(cli_refuse(arguments, cli_size_options, reason, error));
    SG_TRY(cli_refuse(arguments, cli_model_options, reason, error));
    for (const cli_option *option = cli_family_parameters(); option->name; option++) {
        const bool taken = loaded->converts && strcmp(option->name, "penalty") == 0;
        SG_TRY(taken ? SG_OK : cli_refuse(arguments, (cli_option[]){*option, {0}}, reason, error));
    }
    SG_TRY(cli_exclusive(arguments, "maximize", "minimize", error));
    sg_read_options options;
    sg_read_options_init(&options, sizeof options);
    size_t problem = 0;
    SG_TRY(loaded->converts ? SG_OK : cli_format(arguments, "format", &options.format, error));
    SG_TRY(cli_choice(arguments, "problem", &problem, error));
    SG_TRY(cli_size(arguments, "index", 1, SG_MAX_TERMS, &options.index, error));
    SG_TRY(cli_real(arguments, "offset", -DBL_MAX, DBL_MAX, &options.offset, error));
    SG_TRY(cli_real(arguments, "scale", -DBL_MAX, DBL_MAX, &options.scale, error));
    options.columns = cli_text(arguments, "columns");
    if (cli_says(arguments, "header", "none")) {
        options.header = SG_NO_HEADER;
    } else {
        SG_TRY(cli_size(arguments, "header", 1, SG_MAX_TERMS, &options.header, error));
    }
    options.has_offset = cli_has(arguments, "offset");
    if (cli_has(arguments, "scale") && options.scale == 0) {
        return sg_fail(error, SG_INVALID, "--scale 0 leaves no objective");
    }
    if (cli_has(arguments, "problem")) {
        options.problem = (sg_problem)(SG_PROBLEM_ISING + problem);
    }
    if (cli_has(arguments, "maximize") || cli_has(arguments, "minimize")) {
        options.sense = cli_has(arguments, "maximize") ? SG_MAXIMIZE : SG_MINIMIZE;
    }
    if (!loaded->keeps_content) {
        return sg_instance_read(loaded->path, &options, &loaded->instance, error);
    }
    SG_TRY(sg_file_unpack(loaded->path, &loaded->content, error));
    return sg_instance_read_memory(loaded->content->bytes, loaded->content->length,
                                   cli_instance_name(loaded), &options, &loaded->instance, error);
}

/* The library refuses a parameter that the family lacks, or a value out of its range. */
static sg_status read_family(const cli_arguments *arguments, cli_instance *loaded,
                             sg_error *error) {
    static const cli_option others[] = {{.name = "model"},    {.name = "xi"},   {.name = "field"},
                                        {.name = "distinct"}, {.name = "lazy"}, {0}};
    SG_TRY(cli_refuse(arguments, others, "cannot be combined with --family", error));
    size_t family = 0;
    SG_TRY(cli_in_flag("family", sg_family_find(loaded->family, &family, error), error));
    for (const cli_option *option = cli_family_parameters(); option->name; option++) {
        if (cli_has(arguments, option->name) && loaded->setting_count < CLI_MAX_LIST) {
            sg_setting *setting = &loaded->settings[loaded->setting_count++];
            setting->name = option->name;
            SG_TRY(cli_real(arguments, option->name, -DBL_MAX, DBL_MAX, &setting->value, error));
        }
    }
    const char *graph = cli_text(arguments, "graph");
    SG_TRY(cli_exclusive(arguments, "graph", "n", error));
    SG_TRY(cli_protect(arguments, "graph", graph, error));
    SG_TRY(graph ? sg_graph_read(graph, &loaded->graph, error) : SG_OK);
    loaded->n = graph ? sg_instance_variables(loaded->graph) : loaded->n;
    return SG_OK;
}

static sg_status read_mixture(const cli_arguments *arguments, cli_instance *loaded,
                              sg_error *error) {
    SG_TRY(cli_refuse(arguments, cli_family_parameters(), "needs --family", error));
    SG_TRY(cli_needs(arguments, "graph", "family", error));
    if (cli_has(arguments, "lazy") && !loaded->lazy_run) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "%s cannot take --lazy: a lazy instance has no couplings, and exists only "
                       "within the one run of solve that draws it",
                       arguments->command->name);
    }
    SG_TRY(cli_exclusive(arguments, "distinct", "lazy", error));
    loaded->distinct = cli_has(arguments, "distinct");
    SG_TRY(cli_real(arguments, "field", -1e6, 1e6, &loaded->field, error));
    SG_TRY(cli_exclusive(arguments, "model", "xi", error));
    return sg_mixture_parse(cli_text(arguments, cli_has(arguments, "model") ? "model" : "xi"),
                            &loaded->mixture, error);
}

const cli_option cli_bit_order_options[] = {
    {"bit-order", "left|qiskit|qiskit-z",
     "whether variable 0 is the first (left) or the last bit of a string; with qiskit-z the bit 1 "
     "is also the spin -1, as for Pauli's Z"},
    {0}};

sg_status cli_samples_read(const cli_arguments *arguments, const sg_instance *instance,
                           const char *path, bool best_only, sg_samples **samples,
                           sg_error *error) {
    SG_TRY(cli_protect(arguments, "samples", path, error));
    size_t order = 0;
    SG_TRY(cli_choice(arguments, "bit-order", &order, error));
    const sg_samples_options options = {sizeof options,
                                        (sg_bit_order)(order + cli_has(arguments, "bit-order")),
                                        .best_only = best_only, .beyond_bounds = true};
    return sg_samples_read_with(instance, path, &options, samples, error);
}

bool cli_has_model(const cli_arguments *arguments) {
    return cli_has(arguments, "model") || cli_has(arguments, "xi") || cli_has(arguments, "family");
}

sg_status cli_model_read(const cli_arguments *arguments, cli_instance *loaded, sg_error *error) {
    if (!cli_has_model(arguments)) {
        return sg_fail(error, SG_INVALID,
                       "give %sa model with --model, --xi or --family; see spinglass %s --help",
                       arguments->command->max_operands ? "a file, - for standard input, or " : "",
                       arguments->command->name);
    }
    loaded->seed = 1;
    loaded->family = cli_text(arguments, "family");
    SG_TRY((loaded->family ? read_family : read_mixture)(arguments, loaded, error));
    if (loaded->n == 0) {
        SG_TRY(cli_size(arguments, "n", 1, SG_MAX_VARIABLES, &loaded->n, error));
    }
    SG_TRY(cli_seed(arguments, &loaded->seed, error));
    return loaded->n ? SG_OK : sg_fail(error, SG_INVALID, "give the number of spins with --n");
}

sg_status cli_model_make_lazy(cli_instance *loaded, sg_error *error) {
    sg_instance_free(loaded->instance);
    loaded->instance = NULL;
    sg_lazy_options options;
    sg_lazy_options_init(&options, sizeof options);
    options.field = loaded->field;
    SG_TRY(
        sg_lazy_options_for_solve(loaded->mixture, loaded->n, loaded->lazy_run, &options, error));
    loaded->lazy_bytes = sg_lazy_bytes(loaded->mixture, loaded->n, &options);
    const double start = sg_clock();
    SG_TRY(sg_instance_lazy(loaded->mixture, loaded->n, loaded->seed, &options, &loaded->instance,
                            error));
    loaded->seconds = sg_clock() - start;
    return SG_OK;
}

sg_status cli_model_generate(size_t n, uint64_t seed, void *user, sg_instance **instance,
                             sg_error *error) {
    cli_instance *loaded = user;
    const double start = sg_clock();
    const sg_status status =
        loaded->graph
            ? sg_family_generate_on(loaded->family, loaded->graph, seed, loaded->setting_count,
                                    loaded->settings, instance, error)
        : loaded->family
            ? sg_family_generate(loaded->family, n, seed, loaded->setting_count, loaded->settings,
                                 instance, error)
            : (loaded->distinct ? sg_instance_generate_distinct : sg_instance_generate_in_field)(
                  loaded->mixture, loaded->field, n, seed, instance, error);
    loaded->seconds = sg_clock() - start;
    return status;
}

sg_status cli_model_make(cli_instance *loaded, sg_error *error) {
    SG_TRY(cli_model_generate(loaded->n, loaded->seed, loaded, &loaded->instance, error));
    if (loaded->family) {
        SG_TRY(sg_instance_predict(loaded->instance, &loaded->prediction, error));
    }
    if (loaded->prediction && loaded->prediction->obstacle) {
        sg_prediction_free(loaded->prediction);
        loaded->prediction = NULL;
    }
    return SG_OK;
}

void cli_model_name(const cli_instance *loaded, char name[SG_LABEL_LENGTH]) {
    char xi[SG_LABEL_LENGTH / 2] = "";
    if (loaded->mixture) {
        (void)sg_mixture_format(loaded->mixture, xi, sizeof xi);
    }
    (void)snprintf(name, SG_LABEL_LENGTH, "%s%s%s", loaded->family ? loaded->family : "xi = ", xi,
                   loaded->distinct ? ", distinct" : "");
    const sg_setting field = {"field", loaded->field};
    for (size_t k = 0; k < loaded->setting_count + (loaded->field != 0); k++) {
        const sg_setting *setting = loaded->family ? &loaded->settings[k] : &field;
        char value[SG_NUMBER_LENGTH];
        sg_extend(name, SG_LABEL_LENGTH, ", %s = %s", setting->name,
                  sg_write_number(setting->value, value));
    }
}

sg_status cli_instance_load(const cli_arguments *arguments, const char *path, cli_instance *loaded,
                            sg_error *error) {
    loaded->path = path;
    if (path) {
        const double start = sg_clock();
        SG_TRY(read_file(arguments, loaded, error));
        loaded->seconds = sg_clock() - start;
        return SG_OK;
    }
    SG_TRY(cli_model_read(arguments, loaded, error));
    SG_TRY(cli_refuse(arguments, cli_file_options,
                      "is for a file, and cannot go with a generated model", error));
    return cli_has(arguments, "lazy") ? cli_model_make_lazy(loaded, error)
                                      : cli_model_make(loaded, error);
}

void cli_instance_free(cli_instance *loaded) {
    sg_instance_free(loaded->instance);
    sg_instance_free(loaded->graph);
    sg_file_content_free(loaded->content);
    sg_prediction_free(loaded->prediction);
    sg_mixture_free(loaded->mixture);
}
