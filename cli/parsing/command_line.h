#ifndef SG_CLI_PARSING_COMMAND_LINE_H
#define SG_CLI_PARSING_COMMAND_LINE_H

#include "cli/parsing/arguments.h"

/* The command that is running, quoted so that a shell would run it again.
 * --threads is left out, since no result depends on it. Free the line. */
sg_status cli_command_line(const cli_arguments *arguments, char **line, sg_error *error);

/* Call on each file that is read. Refuses a flag that "would overwrite the `what`". `path` may be
 * NULL. */
sg_status cli_protect(const cli_arguments *arguments, const char *what, const char *path,
                      sg_error *error);

/* Ask before long work: the file that this flag names, if it is given, can be written, and no two
 * flags write the same file. The second also allows "-", if nothing else takes standard output. */
sg_status cli_probe_output(const cli_arguments *arguments, const char *flag, sg_error *error);
sg_status cli_probe_piped_output(const cli_arguments *arguments, const char *flag, sg_error *error);

#endif
