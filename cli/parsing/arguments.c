#include "cli/parsing/arguments.h"

#include "cli/parsing/lists.h"
#include "support/error.h"
#include "support/number.h"
#include "support/texts.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_common_options[] = {
    {"json", NULL, "print the result as JSON"},
    {"threads", "T", "use T threads (default: one for each core, or OMP_NUM_THREADS)"},
    {"help", NULL, "show this help"},
    {0}};

/* Counts `position` down past the table, unless it lies within. */
static const cli_option *option_in(const cli_option *table, size_t *position) {
    for (; table->name; table++) {
        if ((*position)-- == 0) {
            return table;
        }
    }
    return NULL;
}

const cli_option *cli_option_at(const cli_command *command, size_t position) {
    const cli_option *option = NULL;
    bool has_family = false;
    for (const cli_group *group = command->groups; !option && group->options; group++) {
        for (const cli_option *each = group->options; each->name; each++) {
            has_family |= strcmp(each->name, "family") == 0;
        }
        option = option_in(group->options, &position);
    }
    option = option || !has_family ? option : option_in(cli_family_parameters(), &position);
    return option ? option : option_in(cli_common_options, &position);
}

static const cli_option *find_option(const cli_command *command, const char *name, size_t length) {
    const cli_option *option = NULL;
    for (size_t i = 0; (option = cli_option_at(command, i)); i++) {
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0) {
            break;
        }
    }
    return option;
}

/* Takes the flag at words[*position], and its value. */
static sg_status take_flag(cli_arguments *arguments, size_t count, const char **words,
                           size_t *position, sg_error *error) {
    const char *word = strcmp(words[*position], "-h") == 0 ? "--help" : words[*position];
    const size_t length = strcspn(word, "=");
    const cli_option *option =
        word[1] == '-' ? find_option(arguments->command, word + 2, length - 2) : NULL;
    if (!option) {
        return sg_fail(error, SG_INVALID, "unknown flag %.*s; see spinglass %s --help", (int)length,
                       word, arguments->command->name);
    }
    const char *value = word[length] ? word + length + 1 : NULL;
    if (value && !option->value) {
        return sg_fail(error, SG_INVALID, "--%s takes no value", option->name);
    }
    /* As in "--family --help", which lists the families. */
    const bool asks_for_list =
        *position + 1 < count && cli_list_for(option->value) &&
        (strcmp(words[*position + 1], "--help") == 0 || strcmp(words[*position + 1], "-h") == 0);
    if (!value && option->value && !asks_for_list) {
        if (*position + 1 == count || strncmp(words[*position + 1], "--", 2) == 0) {
            return sg_fail(error, SG_INVALID, "--%s needs a value (%s)", option->name,
                           option->value);
        }
        value = words[++*position];
    }
    const bool repeats = option->value && strchr(option->value, '=');
    if (arguments->flag_count == CLI_MAX_FLAGS || (cli_has(arguments, option->name) && !repeats)) {
        return sg_fail(error, SG_INVALID, "--%s is given %s", option->name,
                       repeats ? "too often" : "twice");
    }
    arguments->flags[arguments->flag_count].name = option->name;
    arguments->flags[arguments->flag_count++].value = value ? value : "";
    return SG_OK;
}

sg_status cli_parse(const cli_command *command, size_t count, const char **words,
                    cli_arguments *arguments, sg_error *error) {
    *arguments = (cli_arguments){.command = command, .operands = words};
    bool flags_ended = false;
    for (size_t i = 0; i < count; i++) {
        if (flags_ended || words[i][0] != '-' || words[i][1] == '\0') {
            words[arguments->operand_count++] = words[i];
        } else if (strcmp(words[i], "--") == 0) {
            flags_ended = true;
        } else {
            SG_TRY(take_flag(arguments, count, words, &i, error));
        }
    }
    if (cli_has(arguments, "help")) {
        return SG_OK;
    }
    if (arguments->operand_count > command->max_operands) {
        return sg_fail(error, SG_INVALID, "unexpected argument \"%s\"; see spinglass %s --help",
                       words[command->max_operands], command->name);
    }
    if (arguments->operand_count < command->min_operands) {
        return sg_fail(error, SG_INVALID, "%s needs %s; see spinglass %s --help", command->name,
                       command->operands, command->name);
    }
    return SG_OK;
}

const char *cli_text_at(const cli_arguments *arguments, const char *name, size_t position) {
    for (size_t i = 0; i < arguments->flag_count; i++) {
        if (strcmp(arguments->flags[i].name, name) == 0 && position-- == 0) {
            return arguments->flags[i].value;
        }
    }
    return NULL;
}

const char *cli_text(const cli_arguments *arguments, const char *name) {
    return cli_text_at(arguments, name, 0);
}

bool cli_has(const cli_arguments *arguments, const char *name) {
    return cli_text(arguments, name) != NULL;
}

bool cli_says(const cli_arguments *arguments, const char *name, const char *word) {
    const char *text = cli_text(arguments, name);
    return text && strcmp(text, word) == 0;
}

/* Digits, or a form such as 1e6 while that is exact. */
static bool read_whole(const char *text, unsigned long long *value) {
    char *end = NULL;
    errno = 0;
    *value = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || errno) {
        return false;
    }
    if (!*end) {
        return true;
    }
    const char *real_end = NULL;
    const double real = sg_read_number(text, &real_end);
    if (*real_end || !strpbrk(text, "eE") || real != floor(real) || real > 0x1p53) {
        return false;
    }
    *value = (unsigned long long)real;
    return true;
}

sg_status cli_size(const cli_arguments *arguments, const char *name, size_t least, size_t most,
                   size_t *value, sg_error *error) {
    const char *text = cli_text(arguments, name);
    unsigned long long whole = 0;
    if (!text) {
        return SG_OK;
    }
    if (!read_whole(text, &whole) || whole < least || whole > most) {
        return sg_fail(error, SG_INVALID, "--%s must be a whole number from %zu to %zu, not \"%s\"",
                       name, least, most, text);
    }
    *value = (size_t)whole;
    return SG_OK;
}

sg_status cli_real(const cli_arguments *arguments, const char *name, double least, double most,
                   double *value, sg_error *error) {
    const char *text = cli_text(arguments, name);
    if (!text) {
        return SG_OK;
    }
    const char *end = NULL;
    const double real = sg_read_number(text, &end);
    if (end == text || *end || !(real >= least && real <= most)) {
        return sg_fail(error, SG_INVALID, "--%s must be a number from %g to %g, not \"%s\"", name,
                       least, most, text);
    }
    *value = real;
    return SG_OK;
}

sg_status cli_rising_list(const cli_arguments *arguments, const char *name, double least,
                          double most, size_t *count, double values[CLI_MAX_LIST],
                          sg_error *error) {
    const char *text = cli_text(arguments, name), *end = NULL;
    for (size_t k = 0; text && (!end || *end); *count = ++k) {
        const char *at = end ? end + 1 : text;
        const double value = sg_read_number(at, &end);
        if (end == at || (*end && *end != ',') || !(value >= least && value <= most) ||
            k == CLI_MAX_LIST || (k && value <= values[k - 1])) {
            return sg_fail(error, SG_INVALID,
                           "--%s must be up to %d rising numbers from %g to %g, between commas, "
                           "not \"%s\"",
                           name, CLI_MAX_LIST, least, most, text);
        }
        values[k] = value;
    }
    return SG_OK;
}

sg_status cli_seed(const cli_arguments *arguments, uint64_t *seed, sg_error *error) {
    size_t value = *seed;
    SG_TRY(cli_size(arguments, "seed", 0, INT64_MAX, &value, error));
    *seed = value;
    return SG_OK;
}

sg_status cli_shard(const cli_arguments *arguments, size_t *index, size_t *count, sg_error *error) {
    enum {
        MAX_SHARDS = 1000000
    };
    const char *text = cli_text(arguments, "shard");
    if (!text) {
        return SG_OK;
    }
    char *end = NULL;
    *index = strtoull(text, &end, 10);
    const bool parted =
        isdigit((unsigned char)*text) && *end == '/' && isdigit((unsigned char)end[1]);
    *count = parted ? strtoull(end + 1, &end, 10) : 0;
    if (*end || *index < 1 || *index > *count || *count > MAX_SHARDS) {
        return sg_fail(error, SG_INVALID, "--shard must be I/N with 1 <= I <= N <= %d, not \"%s\"",
                       MAX_SHARDS, text);
    }
    return SG_OK;
}

sg_status cli_choice(const cli_arguments *arguments, const char *name, size_t *position,
                     sg_error *error) {
    const char *text = cli_text(arguments, name);
    if (!text) {
        return SG_OK;
    }
    char list[128] = "";
    const char *word = find_option(arguments->command, name, strlen(name))->value;
    for (size_t i = 0; *word; i++) {
        const size_t length = strcspn(word, "|");
        if (strlen(text) == length && strncmp(text, word, length) == 0) {
            *position = i;
            return SG_OK;
        }
        SG_EXTEND(list, "%s%.*s", i ? ", " : "", (int)length, word);
        word += length + (word[length] == '|');
    }
    return sg_fail(error, SG_INVALID, "--%s must be one of %s, not \"%s\"", name, list, text);
}

sg_status cli_exclusive(const cli_arguments *arguments, const char *name, const char *other,
                        sg_error *error) {
    if (cli_has(arguments, name) && cli_has(arguments, other)) {
        return sg_fail(error, SG_UNSUPPORTED, "--%s cannot be combined with --%s", name, other);
    }
    return SG_OK;
}

sg_status cli_needs(const cli_arguments *arguments, const char *name, const char *other,
                    sg_error *error) {
    if (cli_has(arguments, name) && !cli_has(arguments, other)) {
        return sg_fail(error, SG_INVALID, "--%s needs --%s", name, other);
    }
    return SG_OK;
}

sg_status cli_refuse(const cli_arguments *arguments, const cli_option *options, const char *reason,
                     sg_error *error) {
    for (; options->name; options++) {
        if (cli_has(arguments, options->name)) {
            return sg_fail(error, SG_UNSUPPORTED, "--%s %s", options->name, reason);
        }
    }
    return SG_OK;
}

sg_status cli_in_flag(const char *name, sg_status status, sg_error *error) {
    const sg_error cause = *error;
    return status == SG_OK ? SG_OK : sg_fail(error, status, "--%s: %s", name, cause.message);
}
