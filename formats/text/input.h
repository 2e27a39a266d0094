/* A named input, line by line, whatever its compression, encoding and line ends. */
#ifndef SG_FORMATS_TEXT_INPUT_H
#define SG_FORMATS_TEXT_INPUT_H

#include "formats/text/bytes.h"
#include "support/error.h"

#include <string.h>

/* Text in the input's buffer, valid until the next line is read. `*end` may be read. */
typedef struct sg_text {
    const char *begin, *end;
} sg_text;

static inline size_t sg_text_length(sg_text span) {
    return (size_t)(span.end - span.begin);
}

static inline sg_text sg_text_of(const char *string) {
    return (sg_text){string, string + strlen(string)};
}

/* What the numbers so far say about the decimal mark. */
typedef struct sg_marks {
    char mark;         /* 0 before the first */
    bool certain;      /* some number showed that it does not group thousands */
    size_t first_line; /* where it first stood */
    size_t doubt_line; /* of the first number that could be read either way, or 0 */
    char doubtful[12];
    bool underflow; /* has been noted */
} sg_marks;

typedef struct sg_input {
    const char *name;
    size_t line;            /* the number of the last one read */
    sg_status status;       /* the first failure, after which there are no more lines */
    sg_error cause, *error; /* the second points to the first */
    sg_bytes bytes;
    sg_marks marks;
    bool holding;     /* set this before the first line to be able to rewind */
    char notes[2048]; /* for the user, a line each */

    FILE *owned_file;
    char *buffer, *label; /* the second is the last that sg_json_label gave */
    size_t capacity, next, filled;
    int utf16_low_byte;      /* 0 or 1, or -1 for 8-bit text */
    uint32_t half_character; /* the first of a surrogate pair */
    bool started, ended, after_carriage_return;
} sg_input;

/* The file at `path`, where "-" is standard input; or, unless NULL, `bytes` under that name. Close
 * the input after a failure too. */
sg_status sg_input_open(sg_input *input, const char *path, const void *bytes, size_t length);

/* If the reading's `status` is a failure, `error` gets its cause, with the file's name. */
void sg_input_close(sg_input *input, sg_status status, sg_error *error);

static inline void sg_count_lines(sg_input *input, const char *from, const char *to) {
    for (; from < to; from++) {
        input->line += *from == '\n';
    }
}

/* The next line that is not blank, without leading spaces and trailing blanks. False at the end,
 * and on a failure: see `status`. */
bool sg_input_line(sg_input *input, sg_text *line);

/* All the text as one string, in place of any lines. It ends in a line end. */
sg_status sg_input_whole(sg_input *input, const char **text);

/* The next piece of the text, of up to `most` bytes, in place of any lines. Empty at the end. */
sg_text sg_input_piece(sg_input *input, size_t most);

/* For a file that is no text: reads on until `buffer` is `filled` with `most` bytes, or to the end.
 */
sg_status sg_input_load(sg_input *input, size_t most);

/* For the refusal of a short line: a hint if the file ends within it, and else "". */
static inline const char *sg_cut_off_hint(const sg_input *input) {
    return input->ended && input->next == input->filled ? "; is the file cut off?" : "";
}

/* Goes back to the first line, and stops holding. */
void sg_input_rewind(sg_input *input);

/* Records "name:line: cause" unless an earlier failure stands. Line 0 is left out. */
void sg_input_describe(sg_input *input, sg_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void sg_input_note(sg_input *input, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For any struct with the member `input`. */
#define sg_note(reader, ...) sg_input_note(&(reader)->input, __VA_ARGS__)

static inline sg_status sg_input_failure(const sg_input *input) {
    return input->status == SG_OK ? SG_INVALID : input->status;
}

#define sg_input_fail(input, status, ...)                                                          \
    (sg_input_describe(input, status, __VA_ARGS__), sg_input_failure(input))
#define sg_refuse(input, ...) sg_input_fail(input, SG_INVALID, __VA_ARGS__)

/* Returns a refusal unless the input meets the condition. As SG_TRY, it releases nothing. */
#define SG_EXPECT(input, condition, ...)                                                           \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            return sg_refuse(input, __VA_ARGS__);                                                  \
        }                                                                                          \
    } while (0)

/* The same, with the words: expected `what`, found `text`. */
#define SG_EXPECT_TEXT(input, condition, what, found)                                              \
    SG_EXPECT(input, condition, "expected %s, found \"%s\"", what, sg_excerpt_of(found).text)

/* Users' text made short and printable, for a message. */
typedef struct sg_excerpt {
    char text[44];
} sg_excerpt;

sg_excerpt sg_excerpt_of(sg_text span);

#endif
