#include "formats/text/input.h"

#include "formats/text/reserve.h"
#include "formats/text/unicode.h"
#include "support/texts.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    CHUNK = 1 << 16,
    ROOM = 3 * CHUNK, /* for a chunk in UTF-16, and then in UTF-8 */
    LONGEST_LINE_MB = 256
};

void sg_input_describe(sg_input *input, sg_status status, const char *format, ...) {
    if (input->status != SG_OK) {
        return;
    }
    input->status = status;
    char cause[sizeof input->error->message], place[24] = "";
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (input->line > 0) {
        (void)snprintf(place, sizeof place, ":%zu", input->line);
    }
    const size_t length = strlen(input->name), hidden = length > 500 ? length - 500 : 0;
    sg_describe_error(input->error, status, "%s%s%s: %s", hidden ? "..." : "", input->name + hidden,
                      place, cause);
}

void sg_input_note(sg_input *input, const char *format, ...) {
    char note[sizeof input->notes / 6];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note, sizeof note, format, arguments);
    va_end(arguments);
    SG_EXTEND(input->notes, "%s\n", note);
}

sg_excerpt sg_excerpt_of(sg_text span) {
    sg_excerpt excerpt = {{0}};
    char spelt[6 * sizeof excerpt.text + 1];
    const size_t most = 2 * sizeof excerpt.text,
                 taken = sg_text_length(span) < most ? sg_text_length(span) : most;
    spelt[sg_spell_name(span.begin, taken, spelt)] = '\0';
    const char *c = spelt;
    for (size_t length = 0; *c && length + sizeof "\\xff..." <= sizeof excerpt.text;) {
        const size_t size = sg_visible_length(c);
        char *out = excerpt.text + length;
        length += (size_t)(size || *c == '\t'
                               ? snprintf(out, sizeof "\\xff", "%.*s", size ? (int)size : 1,
                                          size ? c : " ")
                               : snprintf(out, sizeof "\\xff", "\\x%02x", (unsigned char)*c));
        c += size ? size : 1;
    }
    if (*c) {
        memcpy(excerpt.text + strlen(excerpt.text), "...", sizeof "...");
    }
    return excerpt;
}

static sg_status refuse_archives(sg_input *input) {
    SG_EXPECT(input, !sg_bytes_start_with(&input->bytes, "PK\3\4"),
              "the file is a zip archive; unpack it, or export a spreadsheet as CSV. NumPy's .npz "
              "is read by the Python package, with spinglass.read");
    SG_EXPECT(input, !sg_bytes_start_with(&input->bytes, "DIMOD"),
              "dimod's binary files (.bqm) are read by the Python package, with spinglass.read; or "
              "save to_serializable() as JSON");
    SG_EXPECT(input, !sg_bytes_packing(&input->bytes),
              "the file is compressed twice; unpack it first");
    return SG_OK;
}

sg_status sg_input_open(sg_input *input, const char *path, const void *bytes, size_t length) {
    const bool standard = !bytes && path && strcmp(path, "-") == 0;
    *input = (sg_input){.name = standard ? "standard input" : path, .error = &input->cause};
    input->utf16_low_byte = -1;
    if (!path || !*path) {
        return sg_fail(input->error, SG_INVALID, "the name of the file to read is empty");
    }
    if (!standard) {
        struct stat facts;
        SG_EXPECT(input, bytes || stat(path, &facts) != 0 || !S_ISDIR(facts.st_mode),
                  "this is a folder, not a file");
        input->owned_file =
            bytes ? fmemopen((void *)(uintptr_t)bytes, length, "r") : fopen(path, "rbe");
        if (!input->owned_file) {
            return sg_input_fail(input, errno == ENOMEM ? SG_NO_MEMORY : SG_INVALID,
                                 "cannot open it: %s", strerror(errno));
        }
    }
    const bool opened = sg_bytes_open(&input->bytes, standard ? stdin : input->owned_file);
    input->capacity = 4 * (size_t)CHUNK;
    input->buffer = malloc(input->capacity);
    return opened && input->buffer ? refuse_archives(input)
                                   : sg_input_fail(input, SG_NO_MEMORY, "out of memory");
}

void sg_input_close(sg_input *input, sg_status status, sg_error *error) {
    if (status != SG_OK && input->bytes.file) { /* the cause may come from outside the input */
        sg_input_describe(input, status, "%s", input->cause.message);
    }
    if (status != SG_OK) {
        sg_describe_error(error, status, "%s", input->cause.message);
    }
    sg_bytes_close(&input->bytes);
    free(input->label);
    free(input->buffer);
    if (input->owned_file) {
        (void)fclose(input->owned_file);
    }
}

static void skip_byte_order_mark(sg_input *input) {
    char mark[3];
    const bool little = sg_bytes_start_with(&input->bytes, "\xff\xfe");
    if (little || sg_bytes_start_with(&input->bytes, "\xfe\xff")) {
        input->utf16_low_byte = little ? 0 : 1;
        (void)sg_bytes_read(&input->bytes, mark, 2);
    } else if (sg_bytes_start_with(&input->bytes, "\xef\xbb\xbf")) {
        (void)sg_bytes_read(&input->bytes, mark, 3);
    }
}

/* CR becomes the line end, and an LF that follows it a leading space. */
static void unify_line_ends(sg_input *input, char *text, size_t length) {
    char *const end = text + length;
    if (length > 0 && input->after_carriage_return && *text == '\n') {
        *text = ' ';
    }
    input->after_carriage_return = length > 0 && end[-1] == '\r';
    for (char *c = text; (c = memchr(c, '\r', (size_t)(end - c))); c++) {
        *c = '\n';
        if (c + 1 < end && c[1] == '\n') {
            c[1] = ' ';
        }
    }
}

static sg_status make_room(sg_input *input) {
    if (!input->holding && input->next > 0) {
        input->filled -= input->next;
        memmove(input->buffer, input->buffer + input->next, input->filled);
        input->next = 0;
    }
    if (input->filled + ROOM + 1 < input->capacity) {
        return SG_OK;
    }
    if (input->capacity >= (size_t)LONGEST_LINE_MB << 20) {
        input->line++;
        return sg_input_fail(input, SG_TOO_LARGE, "one stretch of text is past the limit of %d MB",
                             LONGEST_LINE_MB);
    }
    char *buffer = realloc(input->buffer, 2 * input->capacity);
    if (!buffer) {
        return sg_input_fail(input, SG_NO_MEMORY, "out of memory");
    }
    input->buffer = buffer;
    input->capacity *= 2;
    return SG_OK;
}

static sg_status refuse_at(sg_input *input, const char *place, const char *cause) {
    input->line++;
    sg_count_lines(input, input->buffer + input->next, place);
    return sg_refuse(input, "%s", cause);
}

/* The text always ends in a line end, which stops every scan. */
static sg_status fill(sg_input *input) {
    SG_TRY(make_room(input));
    if (!input->started) {
        skip_byte_order_mark(input);
        input->started = true;
    }
    char *text = input->buffer + input->filled;
    char *raw = input->utf16_low_byte < 0 ? text : text + ROOM - CHUNK;
    size_t length = sg_bytes_read(&input->bytes, raw, CHUNK);
    input->ended = length < CHUNK;
    if (raw != text) {
        length = sg_from_utf16((const unsigned char *)raw, length, input->utf16_low_byte,
                               &input->half_character, text);
    }
    unify_line_ends(input, text, length);
    if (*input->bytes.fault) {
        return refuse_at(input, text + length, input->bytes.fault);
    }
    const char *zero = memchr(text, '\0', length);
    if (zero) {
        return refuse_at(input, zero, "a zero byte: the file is binary, damaged or a tar archive");
    }
    input->filled += length;
    if (input->ended) {
        input->buffer[input->filled++] = '\n';
    }
    return SG_OK;
}

static const char *find_line_end(sg_input *input) {
    for (size_t searched = 0; input->status == SG_OK;) {
        const size_t unread = input->filled - input->next;
        const char *end = memchr(input->buffer + input->next + searched, '\n', unread - searched);
        if (end || input->ended || fill(input) != SG_OK) {
            return end;
        }
        searched = unread;
    }
    return NULL;
}

bool sg_input_line(sg_input *input, sg_text *line) {
    const size_t last_with_text = input->line;
    for (const char *end; (end = find_line_end(input));) {
        const char *begin = input->buffer + input->next;
        input->next = (size_t)(end + 1 - input->buffer);
        input->line++;
        while (end > begin && (end[-1] == ' ' || end[-1] == '\t' || end[-1] == '\x1a')) {
            end--;
        }
        if (begin < end) {
            while (*begin == ' ') {
                begin++;
            }
            *line = (sg_text){begin, end};
            return true;
        }
    }
    input->line = last_with_text;
    return false;
}

sg_status sg_input_whole(sg_input *input, const char **text) {
    while (!input->ended) {
        SG_TRY(fill(input));
    }
    input->buffer[input->filled] = '\0';
    *text = input->buffer;
    return SG_OK;
}

sg_text sg_input_piece(sg_input *input, size_t most) {
    while (input->next == input->filled && !input->ended && input->status == SG_OK) {
        (void)fill(input);
    }
    const char *begin = input->buffer + input->next;
    input->next += input->filled - input->next < most ? input->filled - input->next : most;
    return (sg_text){begin, input->buffer + input->next};
}

sg_status sg_input_load(sg_input *input, size_t most) {
    for (size_t got = CHUNK; got == CHUNK; input->filled += got) {
        const size_t count = most - input->filled < CHUNK ? most - input->filled : CHUNK;
        SG_TRY(SG_RESERVE(input->buffer, input->capacity, input->filled + count, input->error));
        got = sg_bytes_read(&input->bytes, input->buffer + input->filled, count);
    }
    return SG_OK;
}

void sg_input_rewind(sg_input *input) {
    input->next = input->line = 0;
    input->holding = false;
}
