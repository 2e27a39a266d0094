/* The named things that a flag or an operand can choose, such as the methods, for help, completion
 * and the manual page. All but the models come from the library's descriptors. */
#ifndef SG_CLI_PARSING_LISTS_H
#define SG_CLI_PARSING_LISTS_H

#include "cli/command.h"

typedef struct cli_entry {
    char name[64], text[1024];
} cli_entry;

typedef struct cli_list {
    const char *name;  /* as in "spinglass help families"; NULL ends cli_lists */
    const char *value; /* a flag or an operand takes these things if its value has this name */
    const char *title;
    const char *words_for_one; /* "spinglass WORDS --help" describes one of them */
    const char *details_title;

    /* These give false past the last. The details of a thing are its parameters or properties. */
    bool (*entry)(size_t position, cli_entry *entry);
    bool (*detail)(const char *name, size_t position, size_t k, cli_entry *detail);
    /* NULL, or for things that have many names, the position of the entry that describes one. */
    sg_status (*find)(const char *name, size_t *position, sg_error *error);
} cli_list;

extern const cli_list cli_lists[];

/* Always true, so that it can end a chain of conditions. */
bool cli_set_entry(cli_entry *entry, const char *name, const char *text);

/* In experiment/list.c, since only that command goes past the public API. */
bool cli_experiment_entry(size_t position, cli_entry *entry);
bool cli_experiment_property(const char *name, size_t position, size_t k, cli_entry *detail);

/* The list for the name of a flag's value, or for a command's operands; NULL if there is none. */
const cli_list *cli_list_for(const char *value);

/* The position of the entry that describes this name. The refusal lists the known ones. */
sg_status cli_list_find(const cli_list *list, const char *name, size_t *position, sg_error *error);

/* An option for each name among the families' parameters. A command with --family takes them. */
const cli_option *cli_family_parameters(void);

#endif
