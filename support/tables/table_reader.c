#include "support/tables/table.h"
#include "support/tables/table_storage.h"

#include "support/error.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_FIELD = 1 << 26
};

typedef struct table_reader {
    FILE *stream;
    const char *name;
    size_t line;
    char *field; /* the last that was read */
    size_t length, capacity;
    bool line_ended; /* with that field */
    sg_error *error;
} table_reader;

static sg_status refuse(const table_reader *reader, const char *cause) {
    if (ferror(reader->stream)) {
        return sg_fail(reader->error, SG_IO_ERROR, "cannot read %s: %s", reader->name,
                       strerror(errno));
    }
    return sg_fail(reader->error, SG_INVALID, "%s, line %zu: %s", reader->name, reader->line,
                   cause);
}

static bool take(const table_reader *reader, int wanted) {
    const int byte = getc(reader->stream);
    if (byte != wanted) {
        (void)ungetc(byte, reader->stream);
    }
    return byte == wanted;
}

static sg_status keep(table_reader *reader, int byte) {
    if (reader->length == reader->capacity) {
        reader->capacity *= 2;
        char *field = realloc(reader->field, reader->capacity);
        if (!field) {
            return sg_out_of_memory(reader->error);
        }
        reader->field = field;
    }
    reader->field[reader->length++] = (char)byte;
    return SG_OK;
}

/* Reads a cell, which may begin with a quoted part, or else the rest of the line. */
static sg_status read_field(table_reader *reader, bool cell) {
    reader->length = 0;
    for (bool quoted = cell && take(reader, '"');;) {
        const int byte = getc(reader->stream);
        if (byte == EOF) {
            return refuse(reader, "the table is cut off");
        }
        if (byte == 0 || reader->length > MAX_FIELD) {
            return refuse(reader, "this is not the text of a table");
        }
        reader->line_ended = !quoted && (byte == '\n' || (byte == '\r' && take(reader, '\n')));
        if (reader->line_ended || (cell && !quoted && byte == ',')) {
            return keep(reader, '\0');
        }
        if (quoted && byte == '"' && !take(reader, '"')) {
            quoted = false;
        } else {
            reader->line += byte == '\n';
            SG_TRY(keep(reader, byte));
        }
    }
}

static sg_status read_row(table_reader *reader, sg_texts *cells) {
    do {
        SG_TRY(read_field(reader, true));
        SG_TRY(sg_texts_append(cells, reader->field, reader->length, reader->error));
    } while (!reader->line_ended);
    return SG_OK;
}

static void unescape(char *text) {
    char *out = text;
    for (; *text; text++) {
        if (*text == '%' && isxdigit((unsigned char)text[1]) && isxdigit((unsigned char)text[2])) {
            const char digits[] = {text[1], text[2], '\0'};
            *out++ = (char)strtol(digits, NULL, 16);
            text += 2;
        } else {
            *out++ = *text;
        }
    }
    *out = '\0';
}

/* Reads the rest of a comment line. A comment without a key gets an empty one. */
static sg_status read_note(table_reader *reader, const char **key, const char **value) {
    (void)take(reader, ' ');
    SG_TRY(read_field(reader, false));
    char *colon = strstr(reader->field, ": ");
    char *text = colon ? colon + 2 : reader->field;
    if (colon) {
        *colon = '\0';
    }
    unescape(text);
    *key = colon ? reader->field : "";
    *value = text;
    return SG_OK;
}

static sg_status read_notes(table_reader *reader, sg_table *table) {
    const char *key = "";
    const char *value = "";
    if (take(reader, '#')) {
        SG_TRY(read_note(reader, &key, &value));
    }
    if (strcmp(key, SG_TABLE_VERSION_KEY) != 0) {
        return refuse(reader, "a table begins with \"# " SG_TABLE_VERSION_KEY ": \"");
    }
    if (strcmp(value, SG_TABLE_VERSION) != 0) {
        return refuse(reader, "this release reads only version " SG_TABLE_VERSION " of tables");
    }
    for (reader->line++; take(reader, '#'); reader->line++) {
        SG_TRY(read_note(reader, &key, &value));
        SG_TRY(sg_table_add_note(table, key, value, reader->error));
    }
    return SG_OK;
}

static sg_status read_table(table_reader *reader, sg_table *table) {
    SG_TRY(read_notes(reader, table));
    SG_TRY(read_row(reader, &table->names));
    for (reader->line++; !take(reader, EOF); reader->line++) {
        const size_t before = table->cells.count;
        SG_TRY(read_row(reader, &table->cells));
        if (table->cells.count - before != table->names.count) {
            return refuse(reader, "the row has not one cell for each column");
        }
    }
    return ferror(reader->stream) ? refuse(reader, "") : SG_OK;
}

/* Closes the stream, which is NULL if it could not be opened. */
static sg_status read_stream(FILE *stream, const char *name, sg_table **table, sg_error *error) {
    *table = NULL;
    if (!stream) {
        return sg_fail(error, SG_INVALID, "cannot read %s: %s", name, strerror(errno));
    }
    table_reader reader = {
        .stream = stream, .name = name, .line = 1, .capacity = 256, .error = error};
    reader.field = malloc(reader.capacity);
    *table = calloc(1, sizeof **table);
    const sg_status status =
        reader.field && *table ? read_table(&reader, *table) : sg_out_of_memory(error);
    free(reader.field);
    (void)fclose(stream);
    if (status != SG_OK) {
        sg_table_free(*table);
        *table = NULL;
    }
    return status;
}

sg_status sg_table_load(const char *path, sg_table **table, sg_error *error) {
    return read_stream(fopen(path, "re"), path, table, error);
}

sg_status sg_table_parse(const char *text, const char *name, sg_table **table, sg_error *error) {
    return read_stream(fmemopen((char *)text, strlen(text), "r"), name, table, error);
}
