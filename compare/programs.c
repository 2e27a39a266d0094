#include "compare/programs.h"

#include "support/error.h"
#include "support/label.h"
#include "support/number.h"
#include "support/system/program.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_WORDS = 256,
    OUTPUT_BYTES = 16 << 20, /* that a solver may print, and for each variable: */
    OUTPUT_BYTES_EACH = 1024
};

/* Quotes and backslashes group words as in a shell. Nothing else is special. Gives the words one
 * after the other, each with its zero, for the caller to free after a failure too. */
static sg_status split_words(const char *command, char **words, size_t *count, sg_error *error) {
    char *out = *words = malloc(strlen(command) + 1);
    if (!out) {
        return sg_out_of_memory(error);
    }
    static const char spaces[] = " \t\r\n";
    for (const char *at = command + strspn(command, spaces); *at; at += strspn(at, spaces)) {
        char quote = 0;
        for (; *at && (quote || !strchr(spaces, *at)); at++) {
            if (quote ? *at == quote : *at == '\'' || *at == '"') {
                quote = (char)(quote ? 0 : *at);
                continue;
            }
            at += *at == '\\' && at[1] && (!quote || (quote == '"' && strchr("\"\\", at[1])));
            *out++ = *at;
        }
        *out++ = '\0';
        if (quote) {
            return sg_fail(error, SG_INVALID, "a quote is left open in \"%s\"", command);
        }
        ++*count;
    }
    return *count > 0 && *count <= MAX_WORDS
               ? SG_OK
               : sg_fail(error, SG_INVALID, "a command has 1 to %d words", MAX_WORDS);
}

sg_status sg_comparison_add_program(sg_comparison *comparison, const char *name,
                                    const char *command, sg_error *error) {
    if (!name || !*name || !command) {
        return sg_fail(error, SG_INVALID, "a program needs a name and a command");
    }
    char *words = NULL;
    const sg_status status = split_words(command, &words, &(size_t){0}, error);
    free(words);
    const sg_competitor program = {.factor = 1, .command = command};
    return status == SG_OK ? sg_add_competitor(comparison, name, program, error) : status;
}

/* One pass, so that a file name that holds a placeholder stays as it is. NULL without memory. */
static char *fill_in(const char *word, const char *const values[3]) {
    static const char *const placeholders[] = {"{instance}", "{seconds}", "{seed}"};
    char *filled = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&filled, &length);
    while (stream && *word) {
        size_t k = 0;
        while (k < 3 && strncmp(word, placeholders[k], strlen(placeholders[k])) != 0) {
            k++;
        }
        (void)(k < 3 ? fputs(values[k], stream) : fputc(*word, stream));
        word += k < 3 ? strlen(placeholders[k]) : 1;
    }
    return stream && fclose(stream) == 0 ? filled : NULL;
}

/* A comment, a line or a JSON key; the last counts. A line of its own is blanked, so that the rest
 * is a solution. */
static double take_search_seconds(char *output) {
    static const char key[] = "search_seconds";
    double seconds = NAN;
    for (char *found = output; (found = strstr(found, key)); found++) {
        const char *number = found + strlen(key), *end = NULL, *line = found;
        seconds = sg_read_number(number + strspn(number, "\"':= \t"), &end);
        while (line > output && (line[-1] == ' ' || line[-1] == '\t')) {
            line--;
        }
        if (line == output || line[-1] == '\n') {
            memset(found, ' ', strcspn(found, "\n"));
        }
    }
    return seconds;
}

static sg_status read_answer(const sg_instance *written, char *output, size_t length,
                             sg_solver_call *call, sg_error *error) {
    if (length == 0) {
        return sg_fail(error, SG_INVALID, "it printed nothing");
    }
    const double search_seconds = take_search_seconds(output);
    sg_samples *samples = NULL;
    SG_TRY(sg_samples_read_memory(written ? written : call->instance, output, length, "its output",
                                  &samples, error));
    memcpy(call->solution, samples->solutions + samples->best * samples->variables,
           samples->variables);
    for (size_t i = 0; i < samples->variables; i++) {
        call->solution[i] = call->solution[i] > 0 ? 1 : -1;
    }
    call->search_seconds = search_seconds;
    sg_samples_free(samples);
    return SG_OK;
}

static sg_status run_words(const sg_program_call *how, char *const *words, bool takes_path,
                           sg_solver_call *call, sg_error *error) {
    char threads[64], *output = NULL;
    size_t length = 0;
    (void)snprintf(threads, sizeof threads, "OMP_NUM_THREADS=%zu", sg_threads());
    sg_program program = {.words = (const char *const *)words,
                          .setting = threads,
                          .input = takes_path ? NULL : how->file->path,
                          .output = open_memstream(&output, &length),
                          .most_seconds = 2 * call->budget + how->grace,
                          .most_bytes = OUTPUT_BYTES +
                                        OUTPUT_BYTES_EACH * sg_instance_variables(call->instance),
                          .progress = how->progress,
                          .progress_user = how->progress_user};
    sg_status status = program.output ? sg_program_run(&program, error) : SG_OK;
    call->seconds = program.seconds;
    if (!program.output || fclose(program.output) != 0 || length != program.printed) {
        status = sg_out_of_memory(error);
    }
    status =
        status == SG_OK ? read_answer(how->file->written, output, length, call, error) : status;
    free(output);
    return status;
}

sg_status sg_run_outside_solver(sg_solver_call *call, void *user, sg_error *error) {
    const sg_program_call *how = user;
    char seconds[SG_NUMBER_LENGTH], seed[SG_NUMBER_LENGTH], *words[MAX_WORDS + 1] = {0};
    /* Many solvers take a seed as a C int. */
    (void)snprintf(seed, sizeof seed, "%d", (int)(call->seed & INT32_MAX));
    const char *const values[] = {how->file->path, sg_write_number(call->budget, seconds), seed};
    char *split = NULL;
    size_t count = 0;
    bool takes_path = false;
    sg_error cause = {0};
    sg_status status = split_words(how->command, &split, &count, &cause);
    const char *word = split;
    for (size_t k = 0; status == SG_OK && k < count; k++, word += strlen(word) + 1) {
        takes_path |= strstr(word, "{instance}") != NULL;
        words[k] = fill_in(word, values);
        status = words[k] ? SG_OK : sg_out_of_memory(&cause);
    }
    status = status == SG_OK ? run_words(how, words, takes_path, call, &cause) : status;
    for (size_t k = 0; words[k]; k++) {
        free(words[k]);
    }
    free(split);
    /* The reason may quote anything that the program printed, and goes into tables. */
    char reason[SG_LABEL_LENGTH];
    return status == SG_OK
               ? SG_OK
               : sg_fail(error, status, "%s", sg_label(cause.message, SIZE_MAX, reason));
}
