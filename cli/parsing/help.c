#include "cli/parsing/arguments.h"
#include "cli/parsing/lists.h"
#include "support/error.h"

#include <string.h>

enum {
    LINE_WIDTH = 100,
    TEXT_COLUMN = 26
};

/* Goes on from `column`, and begins further lines at `indent`. */
static void print_wrapped(const char *text, int column, int indent) {
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (!first) {
            column = column + 1 + length > LINE_WIDTH ? printf("\n%*s", indent, "") - 1
                                                      : column + printf(" ");
        }
        column += printf("%.*s", length, text);
        text += length + (text[length] != '\0');
    }
    printf("\n");
}

static void print_row(const char *name, const char *text) {
    print_wrapped(text, printf("  %-*s  ", TEXT_COLUMN - 4, name), TEXT_COLUMN);
}

/* Prints up to `most` lines. */
static void print_examples(FILE *stream, const char *lines, size_t most) {
    for (; *lines && most > 0; most--) {
        const int length = (int)strcspn(lines, "\n");
        (void)fprintf(stream, "  %.*s\n", length, lines);
        lines += length + (lines[length] != '\0');
    }
}

void cli_print_overview(FILE *stream) {
    (void)fputs("spinglass: algorithmic thresholds and solvers for mean-field spin glasses\n\n"
                "Usage: spinglass COMMAND [options]\n"
                "       spinglass COMMAND --help\n"
                "       spinglass help formats|models|families|methods|experiments\n"
                "       spinglass --version\n\nCommands:\n",
                stream);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        (void)fprintf(stream, "  %-12s%s\n", (*command)->name, (*command)->summary);
    }
    (void)fputs("\nExamples:\n", stream);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        print_examples(stream, (*command)->examples, 1);
    }
    (void)fputs("\nEvery command takes --json and --threads T.\n"
                "Exit status: 0 done, 1 failed, 2 bad input, 3 not converged, 130 interrupted.\n",
                stream);
}

bool cli_print_list(const char *name) {
    const cli_list *list = cli_lists;
    while (list->name && strcmp(list->name, name) != 0) {
        list++;
    }
    if (list->name) {
        printf("%s:\n", list->title);
        cli_entry entry;
        for (size_t k = 0; list->entry(k, &entry); k++) {
            print_row(entry.name, entry.text);
        }
        printf("\nFor one of them: spinglass %s --help\n", list->words_for_one);
    }
    return list->name != NULL;
}

static sg_status describe(const cli_list *list, const char *name, sg_error *error) {
    size_t position = 0;
    const sg_status status = cli_list_find(list, name, &position, error);
    if (status != SG_OK) {
        /* Some flags take these words in place of a name. */
        static const char *const words[] = {"", "all", "auto", "none", "unchanged", NULL};
        for (const char *const *word = words; *word; word++) {
            if (strcmp(name, *word) == 0 && cli_print_list(list->name)) {
                return SG_OK;
            }
        }
        return status;
    }
    cli_entry entry;
    list->entry(position, &entry);
    print_wrapped(entry.text, printf("%s: ", name), 2);
    size_t count = 0;
    for (; list->detail(name, position, count, &entry); count++) {
        if (count == 0) {
            printf("\n%s:\n", list->details_title);
        }
        print_row(entry.name, entry.text);
    }
    printf("%s", count ? "" : "\nIt has no parameters.\n");
    return SG_OK;
}

/* `names` is one, or for METHOD,... several between commas, each perhaps with a factor after ":".
 */
static sg_status describe_each(const char *value, const char *names, size_t *described,
                               sg_error *error) {
    const cli_list *list = cli_list_for(value);
    const bool several = list && strchr(value, ',');
    for (const char *next = list ? names : NULL; next;) {
        char name[1024];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(next, several ? ",:" : ""), next);
        printf("%s", (*described)++ ? "\n" : "");
        SG_TRY(describe(list, name, error));
        next = several && strchr(next, ',') ? strchr(next, ',') + 1 : NULL;
    }
    return SG_OK;
}

/* Adds the lists that the options refer to, as bits in the order of cli_lists. */
static void print_options(const cli_option *option, unsigned *lists) {
    for (; option->name; option++) {
        char flag[64];
        (void)snprintf(flag, sizeof flag, "--%s%s%s", option->name, option->value ? " " : "",
                       option->value ? option->value : "");
        print_row(flag, option->help);
        const cli_list *list = cli_list_for(option->value);
        *lists |= list ? 1U << (list - cli_lists) : 0;
    }
}

static void print_command(const cli_command *command) {
    printf("Usage: spinglass %s%s%s [options]\n\n", command->name, *command->operands ? " " : "",
           command->operands);
    print_wrapped(command->description, 0, 0);
    const cli_list *operands = cli_list_for(command->operands);
    unsigned lists = operands ? 1U << (operands - cli_lists) : 0;
    for (const cli_group *group = command->groups; group->options; group++) {
        if (group->title) {
            printf("\n%s:\n", group->title);
        }
        print_options(group->options, &lists);
    }
    printf("\nEvery command:\n");
    print_options(cli_common_options, &lists);
    const cli_list *last = NULL;
    for (const cli_list *list = cli_lists; list->name; list++) {
        if (lists >> (list - cli_lists) & 1) {
            printf("%s%s", last ? "|" : "\nTo list the choices:  spinglass help ", list->name);
            last = list;
        }
    }
    if (last) {
        printf("\nTo describe one:      spinglass %s --help%s\n", last->words_for_one,
               lists & (lists - 1) ? ", and likewise for the others" : "");
    }
    printf("\nExamples:\n");
    print_examples(stdout, command->examples, SIZE_MAX);
}

sg_status cli_print_help(const cli_arguments *arguments, sg_error *error) {
    const cli_command *command = arguments->command;
    size_t described = 0;
    for (size_t k = 0; k < arguments->operand_count; k++) {
        SG_TRY(describe_each(command->operands, arguments->operands[k], &described, error));
    }
    const cli_option *option = NULL;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        const char *names = cli_text(arguments, option->name);
        SG_TRY(cli_in_flag(option->name, describe_each(option->value, names, &described, error),
                           error));
    }
    if (described == 0) {
        print_command(command);
    }
    return SG_OK;
}
