#include "cli/parsing/command_line.h"

#include "support/error.h"
#include "support/label.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void write_word(const char *word, FILE *stream) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+,-./:=_";
    if (*word && !word[strspn(word, plain)]) {
        (void)fprintf(stream, " %s", word);
        return;
    }
    (void)fputs(" '", stream);
    while (*word) {
        const size_t printable = sg_printable_length(word);
        if (*word == '\'') {
            (void)fputs("'\\''", stream);
        } else if (printable > 0) {
            (void)fwrite(word, 1, printable, stream);
        } else { /* spelled out, so that the table stays UTF-8 */
            (void)fprintf(stream, "'$'\\%03o''", (unsigned char)*word);
        }
        word += printable > 0 ? printable : 1;
    }
    (void)fputc('\'', stream);
}

sg_status cli_command_line(const cli_arguments *arguments, char **line, sg_error *error) {
    size_t length = 0;
    FILE *stream = open_memstream(line, &length);
    if (!stream) {
        return sg_out_of_memory(error);
    }
    (void)fprintf(stream, "spinglass %s", arguments->command->name);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        write_word(arguments->operands[i], stream);
    }
    const cli_option *option = NULL;
    for (size_t i = 0; (option = cli_option_at(arguments->command, i)); i++) {
        const char *value = NULL;
        for (size_t k = 0; (value = cli_text_at(arguments, option->name, k)) &&
                           strcmp(option->name, "threads") != 0;
             k++) {
            (void)fprintf(stream, " --%s", option->name);
            if (option->value) {
                write_word(value, stream);
            }
        }
    }
    return fclose(stream) == 0 ? SG_OK : sg_out_of_memory(error);
}

/* The flags that name files to be written. */
static const char *const outputs[] = {"plot", "samples", "output", "checkpoint", NULL};

/* `other` may be NULL. "-" is a stream, and no file. */
static bool same_file(const char *path, const char *other) {
    struct stat a, b;
    if (!other || strcmp(path, "-") == 0) {
        return false;
    }
    if (stat(path, &a) != 0 || stat(other, &b) != 0) {
        return strcmp(path, other) == 0;
    }
    return S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

sg_status cli_protect(const cli_arguments *arguments, const char *what, const char *path,
                      sg_error *error) {
    for (const char *const *flag = outputs; path && *flag; flag++) {
        const char *written = cli_text(arguments, *flag);
        if (written != path && same_file(path, written)) { /* a flag's own text is no clash */
            return sg_fail(error, SG_INVALID, "--%s would overwrite the %s %s", *flag, what,
                           written);
        }
    }
    return SG_OK;
}

sg_status cli_probe_output(const cli_arguments *arguments, const char *flag, sg_error *error) {
    SG_TRY(cli_protect(arguments, "checkpoint", cli_text(arguments, "checkpoint"), error));
    SG_TRY(cli_protect(arguments, "output", cli_text(arguments, "output"), error));
    return cli_has(arguments, flag) ? sg_atomic_probe(cli_text(arguments, flag), error) : SG_OK;
}

sg_status cli_probe_piped_output(const cli_arguments *arguments, const char *flag,
                                 sg_error *error) {
    if (!cli_says(arguments, flag, "-")) {
        return cli_probe_output(arguments, flag, error);
    }
    const bool second = strcmp(flag, "output") != 0 && cli_says(arguments, "output", "-");
    return second || cli_has(arguments, "json")
               ? sg_fail(error, SG_INVALID, "--%s - and --%s both want standard output", flag,
                         second ? "output -" : "json")
               : SG_OK;
}
