/* A command is the file commands/NAME.c, which defines `const cli_command cli_command_NAME`. Its
 * tables of options drive parsing, help, completion and the manual. */
#ifndef SG_CLI_COMMAND_H
#define SG_CLI_COMMAND_H

#include "spinglass/core.h"

#include <stdio.h>

typedef struct cli_option {
    const char *name; /* without the dashes; NULL ends a table */
    /* Its name in the help, or NULL for a switch. A name such as METHOD stands for one of
     * cli_lists, "a|b" gives the only words allowed, and a flag whose value has = may repeat. */
    const char *value;
    const char *help;
} cli_option;

/* Flags that the help shows together. They may be in several tables, so that commands can share. */
typedef struct cli_group {
    const char *title; /* NULL goes on with the group before */
    const cli_option *options;
} cli_group;

typedef struct cli_arguments cli_arguments;

enum {
    CLI_MAX_GROUPS = 12
};

typedef struct cli_command {
    const char *name;
    const char *summary;  /* one line */
    const char *operands; /* such as "FILE SOLUTION", or "" */
    size_t min_operands, max_operands;
    const char *description; /* a paragraph */
    cli_group
        groups[CLI_MAX_GROUPS]; /* in the order of the help; the first without options ends them */
    const char *examples;       /* one command a line */
    /* A failure is printed by main, and sets the exit status: 2 for SG_INVALID, SG_UNSUPPORTED and
     * SG_TOO_LARGE, 3 for SG_NOT_CONVERGED, 130 for SG_CANCELLED, and otherwise 1. */
    sg_status (*run)(const cli_arguments *arguments, sg_error *error);
    bool unbound; /* it runs teams or programs side by side; see cli_restart_unbound */
} cli_command;

/* Ends with a NULL. */
extern const cli_command *const cli_commands[];

void cli_print_overview(FILE *stream);

/* Describes the methods, families and so on that the arguments name, or else the command. */
sg_status cli_print_help(const cli_arguments *arguments, sg_error *error);

/* Prints the one of cli_lists that has this name, or gives false. */
bool cli_print_list(const char *name);

#endif
