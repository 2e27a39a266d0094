/* The instance that a command works on: a file, standard input or a generated model. */
#ifndef SG_CLI_INSTANCE_SOURCE_H
#define SG_CLI_INSTANCE_SOURCE_H

#include "cli/parsing/arguments.h"
#include "spinglass/family.h"
#include "spinglass/files.h"
#include "support/label.h"

/* How to read a file: --format, --problem and the like. */
extern const cli_option cli_file_options[];

/* A command that generates lists these, and has a --seed of its own. The first has --model and
 * --xi, the second --n, and the third --family, --graph, --field, --distinct and --lazy. */
extern const cli_option cli_mixture_options[];
extern const cli_option cli_size_options[];

/* That --seed, for a command that draws nothing but the problem. */
extern const cli_option cli_seed_options[];
extern const cli_option cli_model_options[];

typedef struct cli_instance {
    sg_instance *instance;
    const char *path;          /* NULL for a generated one */
    double seconds;            /* to read or generate it */
    sg_prediction *prediction; /* if it is set, the descriptions include it */

    bool converts;      /* set it if --format and --penalty are for a file that is written */
    bool keeps_content; /* set it to keep the file's bytes, since a pipe cannot be read again */
    sg_file_content *content;

    /* The model that the flags name: a mixture in a field, or a family with its settings. */
    sg_mixture *mixture;
    double field;
    bool distinct;
    const char *family;
    sg_instance *graph; /* for the family to draw on, or NULL */
    size_t setting_count;
    sg_setting settings[CLI_MAX_LIST];
    size_t n; /* taken from --n, unless it is set already */
    uint64_t seed;

    sg_solve_options *lazy_run; /* set it to allow --lazy: the run that the instance must hold */
    double lazy_bytes;          /* 0 if it is stored */
} cli_instance;

/* Reads `path` ("-" is standard input); or, if that is NULL, generates the model. Refuses the flags
 * of the other case. `loaded` starts as zeros, and is to be freed after a failure too. */
sg_status cli_instance_load(const cli_arguments *arguments, const char *path, cli_instance *loaded,
                            sg_error *error);
void cli_instance_free(cli_instance *loaded);

/* Of a file: its path, or "standard input". */
const char *cli_instance_name(const cli_instance *loaded);

/* The two halves of generating. A family's instance comes with its prediction, if there is one. */
sg_status cli_model_read(const cli_arguments *arguments, cli_instance *loaded, sg_error *error);
sg_status cli_model_make(cli_instance *loaded, sg_error *error);

/* Makes the lazy instance with room for `lazy_run`, in place of any earlier one. */
sg_status cli_model_make_lazy(cli_instance *loaded, sg_error *error);

/* An sg_generator_fn for other instances of the model, whose `user` is `loaded`. */
sg_status cli_model_generate(size_t n, uint64_t seed, void *user, sg_instance **instance,
                             sg_error *error);

/* The format that a flag names, or else SG_FORMAT_AUTO. */
sg_status cli_format(const cli_arguments *arguments, const char *name, sg_format *format,
                     sg_error *error);

/* --bit-order, and the solutions of a file as it says. */
extern const cli_option cli_bit_order_options[];
sg_status cli_samples_read(const cli_arguments *arguments, const sg_instance *instance,
                           const char *path, bool best_only, sg_samples **samples, sg_error *error);

/* Whether the flags name a model. */
bool cli_has_model(const cli_arguments *arguments);

/* The model without its size and seed, such as "wishart, alpha = 0.5". */
void cli_model_name(const cli_instance *loaded, char name[SG_LABEL_LENGTH]);

#endif
