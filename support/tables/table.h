/* Tables of results as CSV: comment lines "# key: value", the first giving the format version,
 * then a line of column names, then rows. docs/reference/stored-files.md describes the format. */
#ifndef SG_SUPPORT_TABLES_TABLE_H
#define SG_SUPPORT_TABLES_TABLE_H

#include "spinglass/core.h"

#include <stdio.h>

#define SG_TABLE_VERSION "1"
#define SG_TABLE_VERSION_KEY "spinglass-table"

typedef struct sg_table sg_table;

typedef struct sg_cell {
    enum {
        SG_CELL_TEXT,
        SG_CELL_INTEGER,
        SG_CELL_NUMBER
    } kind;
    const char *text;
    uint64_t integer;
    double number;
    int digits; /* significant ones, or 0 for all */
} sg_cell;

/* Any text is safe: it is quoted for CSV, and kept from being a spreadsheet's formula. */
static inline sg_cell sg_cell_text(const char *text) {
    return (sg_cell){.kind = SG_CELL_TEXT, .text = text};
}

static inline sg_cell sg_cell_integer(uint64_t integer) {
    return (sg_cell){.kind = SG_CELL_INTEGER, .integer = integer};
}

/* Reads back exactly. NaN stands for no value. */
static inline sg_cell sg_cell_number(double number) {
    return (sg_cell){.kind = SG_CELL_NUMBER, .number = number};
}

static inline sg_cell sg_cell_rounded(double number, int digits) {
    return (sg_cell){.kind = SG_CELL_NUMBER, .number = number, .digits = digits};
}

/* `columns` is the line of names, such as "model,n,energy". */
sg_status sg_table_create(const char *columns, sg_table **table, sg_error *error);
void sg_table_free(sg_table *table);

/* SG_TABLE_ADD(table, error, sg_cell_text("sk"), sg_cell_integer(n), sg_cell_number(energy)) */
#define SG_TABLE_ADD(table, error, ...)                                                            \
    sg_table_add_row(table, (const sg_cell[]){__VA_ARGS__},                                        \
                     sizeof((const sg_cell[]){__VA_ARGS__}) / sizeof(sg_cell), error)
sg_status sg_table_add_row(sg_table *table, const sg_cell *cells, size_t count, sg_error *error);

/* Appends `count` rows of `source` from `first` on. The columns must be the same. */
sg_status sg_table_copy_rows(sg_table *table, const sg_table *source, size_t first, size_t count,
                             sg_error *error);

/* Adds a comment line. The value may be any text. */
sg_status sg_table_add_note(sg_table *table, const char *key, const char *value, sg_error *error);

/* Adds the comment lines that say how a table was made: command, seeds (NULL for none), build and
 * instruction-set. */
sg_status sg_table_describe(sg_table *table, const char *command, const char *seeds,
                            sg_error *error);

/* As text, which the caller frees. */
sg_status sg_table_to_text(const sg_table *table, char **text, sg_error *error);

/* Replaces the file whole or not at all. */
sg_status sg_table_save(const sg_table *table, const char *path, sg_error *error);

/* Both refuse another format version, a row of the wrong length and a cut-off end. `name` is for
 * messages. */
sg_status sg_table_load(const char *path, sg_table **table, sg_error *error);
sg_status sg_table_parse(const char *text, const char *name, sg_table **table, sg_error *error);

size_t sg_table_rows(const sg_table *table);
size_t sg_table_columns(const sg_table *table);
const char *sg_table_column_name(const sg_table *table, size_t column);

/* Fails, naming it, on the first of the `columns` ("n,energy") that the table lacks. */
sg_status sg_table_require(const sg_table *table, const char *columns, sg_error *error);

/* "" and NaN where there is no such row or column; NaN too where the cell is no number. Text is
 * valid until the table changes. */
const char *sg_table_text(const sg_table *table, size_t row, const char *column);
double sg_table_number(const sg_table *table, size_t row, const char *column);

/* The value of the first note with this key, or NULL. */
const char *sg_table_note(const sg_table *table, const char *key);

/* The key of the note at this position, or NULL past the last. The version is not among them. */
const char *sg_table_note_key(const sg_table *table, size_t position);

#endif
