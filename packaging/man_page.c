/* Prints the manual page, from the commands' own tables. */
#include "cli/parsing/arguments.h"
#include "cli/parsing/lists.h"

#include <stdio.h>
#include <stdlib.h>

/* Prints lines of plain text so that roff takes nothing in them for markup. */
static void print_text(const char *text) {
    bool line_start = true;
    for (; *text; text++) {
        if (line_start && *text == '.') {
            printf("\\&");
        }
        if (*text == '-') {
            printf("\\-");
        } else if (*text == '\\' || *text == '\'' || *text == '^') {
            printf("\\(%s", *text == '\\' ? "rs" : *text == '^' ? "ha" : "aq");
        } else if (*text != '\n' || !line_start) {
            putchar(*text);
        }
        line_start = *text == '\n';
    }
    if (!line_start) {
        putchar('\n');
    }
}

static void print_entry(const char *name, const char *text) {
    printf(".TP\n.B ");
    print_text(name);
    print_text(text);
}

static void print_options(const cli_option *option) {
    for (; option->name; option++) {
        char flag[128];
        (void)snprintf(flag, sizeof flag, "--%s%s%s", option->name, option->value ? " " : "",
                       option->value ? option->value : "");
        print_entry(flag, option->help);
    }
}

static void print_list(const cli_list *list) {
    printf(".SS %s (%s)\n", list->title, list->value);
    cli_entry entry, detail;
    for (size_t position = 0; list->entry(position, &entry); position++) {
        print_entry(entry.name, entry.text);
        for (size_t k = 0; list->detail(entry.name, position, k, &detail); k++) {
            printf(".RS\n");
            print_entry(detail.name, detail.text);
            printf(".RE\n");
        }
    }
}

static void print_command(const cli_command *command) {
    printf(".SS spinglass %s%s%s [options]\n", command->name, *command->operands ? " " : "",
           command->operands);
    print_text(command->description);
    for (const cli_group *group = command->groups; group->options; group++) {
        if (group->title) {
            printf(".PP\n.I ");
            print_text(group->title);
        }
        print_options(group->options);
    }
    printf(".PP\nExamples:\n.RS 4\n.EX\n");
    print_text(command->examples);
    printf(".EE\n.RE\n");
}

static const char opening[] =
    ".TH SPINGLASS 1 " RELEASE_DATE " \"spinglass " SG_VERSION "\"\n"
    ".SH NAME\nspinglass \\- algorithmic thresholds and solvers for mean-field spin glasses\n"
    ".SH SYNOPSIS\n.B spinglass\n.I COMMAND\n[options]\n.br\n.B spinglass \\-\\-version\n"
    ".SH DESCRIPTION\n";

static const char closing[] =
    ".SH ENVIRONMENT\n"
    ".TP\n.B OMP_NUM_THREADS\nThe default number of threads.\n"
    ".TP\n.B SPINGLASS_ISA\nreference, avx2, avx512 or neon: the highest instruction set to use.\n"
    ".TP\n.B SPINGLASS_ALONE\n1: work alone, even when started by srun or mpiexec.\n"
    ".TP\n.B BLIS_ARCH_TYPE\nThe name or number of the BLIS configuration to use.\n"
    ".SH EXIT STATUS\n"
    "0 done, 1 failed, 2 bad usage or input, 3 not converged, 130 interrupted.\n"
    ".SH SEE ALSO\n"
    "A. El Alaoui and A. Montanari,\n.IR \"Algorithmic Thresholds in Mean Field Spin Glasses\" ,\n"
    "arXiv:2009.11481.\n";

int main(void) {
    printf("%s", opening);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        printf(".TP 12\n.B %s\n", (*command)->name);
        print_text((*command)->summary);
    }
    printf(".SH OPTIONS\nEvery command takes these.\n");
    print_options(cli_common_options);
    printf(".SH COMMANDS\n");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        print_command(*command);
    }
    printf(".SH CHOICES\n");
    for (const cli_list *list = cli_lists; list->name; list++) {
        print_list(list);
    }
    printf("%s", closing);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
