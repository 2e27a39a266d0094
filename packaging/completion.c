/* Prints the bash completion script, from the commands' own tables. */
#include "cli/parsing/arguments.h"
#include "cli/parsing/lists.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Where nothing is offered, `complete -o default` makes bash offer file names. */
static const char opening[] =
    "# Bash completion for spinglass.\n"
    "_spinglass() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local flags='' with_value='' words=''\n"
    "    case ${COMP_WORDS[1]} in\n";

static const char closing[] =
    "    if [[ $word == -* && \" $with_value \" != *\" $previous \"* ]]; then\n"
    "        words=$flags\n"
    "    fi\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
    "}\n"
    "complete -o default -F _spinglass spinglass\n";

static void print_flags(const cli_command *command, const char *variable, bool only_with_value) {
    printf("        %s='", variable);
    const cli_option *option = NULL;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        if (option->value || !only_with_value) {
            printf(" --%s", option->name);
        }
    }
    printf("'\n");
}

/* What may follow the word `previous`, whose value has this name. */
static void print_choices(const char *prefix, const char *previous, const char *value) {
    const cli_list *list = cli_list_for(value);
    const bool is_flag = *prefix != '\0', is_setting = strcmp(previous, "set") == 0;
    if (!list && !is_setting && !(is_flag && value && strchr(value, '|'))) {
        return;
    }
    printf("        %s%s) words='%s", prefix, previous, is_flag ? "" : "all");
    cli_entry entry, parameter;
    const cli_list *methods = cli_list_for("METHOD");
    for (size_t m = 0; is_setting && methods->entry(m, &entry); m++) {
        for (size_t k = 0; methods->detail(entry.name, m, k, &parameter); k++) {
            printf(" %s", parameter.name);
        }
    }
    for (size_t k = 0; list && list->entry(k, &entry); k++) {
        printf(" %s", entry.name);
    }
    for (; !list && !is_setting && *value; value++) {
        putchar(*value == '|' ? ' ' : *value);
    }
    printf("' ;;\n");
}

static void print_values(const cli_command *command) {
    printf("        case $previous in\n");
    const cli_option *option = NULL;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        print_choices("--", option->name, option->value);
    }
    print_choices("", command->name, command->operands);
    printf("        esac\n");
}

int main(void) {
    printf("%s", opening);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        printf("    %s)\n", (*command)->name);
        print_flags(*command, "flags", false);
        print_flags(*command, "with_value", true);
        print_values(*command);
        printf("        ;;\n");
    }
    printf("    help)\n        words='");
    for (const cli_list *list = cli_lists; list->name; list++) {
        printf(" %s", list->name);
    }
    printf("'\n        ;;\n    esac\n    if ((COMP_CWORD == 1)); then\n        flags='--help "
           "--version' words='");
    for (const cli_command *const *command = cli_commands; *command; command++) {
        printf(" %s", (*command)->name);
    }
    printf("'\n    fi\n%s", closing);
    return fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
