/* The one reader of tables, be they edges, a matrix, solutions or a study. It looks at the first
 * lines for the separator and the header, and then gives the rows. */
#ifndef SG_FORMATS_TABLES_TABLE_H
#define SG_FORMATS_TABLES_TABLE_H

#include "formats/tables/columns.h"

enum {
    SG_HEAD_LINES = 32
};

typedef enum sg_table_kind {
    SG_LIST_TABLE,
    SG_MATRIX_TABLE, /* in this and the next, lines such as "c 1 0" and "#2,1,0" are rows */
    SG_SOLUTION_TABLE,
    SG_STUDY_TABLE /* its cells are free text, so only the header shows the separator */
} sg_table_kind;

typedef struct sg_line {
    sg_text text; /* valid until the input's next line is read */
    size_t number;
} sg_line;

typedef struct sg_text_table {
    sg_table_kind kind;
    sg_line lines[SG_HEAD_LINES], comments[SG_HEAD_LINES]; /* the head of the file */
    size_t count, comment_count;
    bool whole;                      /* no line follows */
    char separator, voted_separator; /* the second is that of most lines, whatever the header has */
    sg_line header;                  /* its number is 0 if there is none */
    size_t first_row;                /* among `lines`; those before it are titles or the header */
    size_t width;
    sg_columns columns;
} sg_text_table;

/* Reads the head, finds the separator, and rewinds. `header` is as in sg_read_options; if it is a
 * line's number, the head begins below that line. */
sg_status sg_table_look(sg_input *input, sg_table_kind kind, size_t header, sg_text_table *table);

/* Each makes a line the header for a test, and keeps it if that accepts it: line k of the head, or
 * the comments just above that line, from the last. */
typedef bool (*sg_header_fn)(void *user);
bool sg_try_line(sg_text_table *table, size_t k, sg_header_fn accepts, void *user);
bool sg_try_comments(sg_text_table *table, size_t k, sg_header_fn accepts, void *user);

/* Tries the first few lines in turn. */
bool sg_find_header(sg_text_table *table, bool in_comments, sg_header_fn accepts, void *user);

/* One of the head's rows, from 0; empty beyond them. */
static inline sg_text sg_row_at(const sg_text_table *table, size_t row) {
    row += table->first_row;
    return row < table->count ? table->lines[row].text : sg_text_of("");
}

/* The header may have another separator than the rows. */
sg_fields sg_header_fields(const sg_text_table *table);

/* A # within a name is no comment; one with a blank on each side is. */
sg_text sg_without_comment(sg_text line);

/* Whether a name shows that the separator was mistaken: a bracket is open, or another separator
 * stands outside brackets. */
bool sg_is_cut_wrongly(sg_text name);

/* Whether the input's last line stands below the titles and the header. */
static inline bool sg_is_among_rows(const sg_text_table *table, const sg_input *input) {
    return input->line > table->header.number &&
           (table->first_row == 0 || input->line > table->lines[table->first_row - 1].number);
}

/* Whether the line has more than separators. */
static inline bool sg_has_cells(sg_text line) {
    return line.begin + strspn(line.begin, " \t,;|") < line.end;
}

/* The next line that is a row or may be a comment, which the caller tells apart. */
static inline bool sg_next_row(const sg_text_table *table, sg_input *input, sg_text *line) {
    while (sg_input_line(input, line)) {
        if (sg_is_among_rows(table, input) ? sg_is_digit(*line->begin) || sg_has_cells(*line)
                                           : sg_is_comment(*line)) {
            return true;
        }
    }
    return false;
}

#endif
