/* The parsed command line. A getter leaves its target alone when the flag is absent, and names the
 * flag when its value is bad. */
#ifndef SG_CLI_PARSING_ARGUMENTS_H
#define SG_CLI_PARSING_ARGUMENTS_H

#include "cli/command.h"

enum {
    CLI_MAX_FLAGS = 256,
    CLI_MAX_LIST = 16
};

struct cli_arguments {
    const cli_command *command;
    size_t flag_count;
    struct {
        const char *name, *value;
    } flags[CLI_MAX_FLAGS];
    size_t operand_count;
    const char **operands;
};

/* Every command has these: --json, --threads and --help. */
extern const cli_option cli_common_options[];

/* The command's options, the parameters of families if it has --family, and then the common ones;
 * NULL past the last. */
const cli_option *cli_option_at(const cli_command *command, size_t position);

/* Parses the words after the command's name, and gathers the operands at the front of `words`. */
sg_status cli_parse(const cli_command *command, size_t count, const char **words,
                    cli_arguments *arguments, sg_error *error);

bool cli_has(const cli_arguments *arguments, const char *name);
bool cli_says(const cli_arguments *arguments, const char *name, const char *word);

/* NULL if absent. The second gives each value of a flag that may repeat. */
const char *cli_text(const cli_arguments *arguments, const char *name);
const char *cli_text_at(const cli_arguments *arguments, const char *name, size_t position);

sg_status cli_size(const cli_arguments *arguments, const char *name, size_t least, size_t most,
                   size_t *value, sg_error *error);
sg_status cli_real(const cli_arguments *arguments, const char *name, double least, double most,
                   double *value, sg_error *error);

/* Rising numbers between commas. */
sg_status cli_rising_list(const cli_arguments *arguments, const char *name, double least,
                          double most, size_t *count, double values[CLI_MAX_LIST], sg_error *error);

/* --seed, from 0 to 2^63 - 1. */
sg_status cli_seed(const cli_arguments *arguments, uint64_t *seed, sg_error *error);

/* --shard I/N, where I runs from 1. */
sg_status cli_shard(const cli_arguments *arguments, size_t *index, size_t *count, sg_error *error);

/* The position of the value among the words "a|b|c" that the flag's table gives. */
sg_status cli_choice(const cli_arguments *arguments, const char *name, size_t *position,
                     sg_error *error);

/* Refuses two flags given together. */
sg_status cli_exclusive(const cli_arguments *arguments, const char *name, const char *other,
                        sg_error *error);

/* Refuses the first flag without the other. */
sg_status cli_needs(const cli_arguments *arguments, const char *name, const char *other,
                    sg_error *error);

/* Refuses any of the options, as "--NAME `reason`". */
sg_status cli_refuse(const cli_arguments *arguments, const cli_option *options, const char *reason,
                     sg_error *error);

/* Passes on the status, and puts the flag before the message of a failure. */
sg_status cli_in_flag(const char *name, sg_status status, sg_error *error);

#endif
