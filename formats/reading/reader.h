/* What the readers of all formats share. */
#ifndef SG_FORMATS_READING_READER_H
#define SG_FORMATS_READING_READER_H

#include "formats/format.h"
#include "formats/text/fields.h"
#include "formats/text/names.h"
#include "formats/text/reserve.h"
#include "model/instances/instance.h"
#include "model/instances/terms/entries.h"
#include "support/pool.h"

/* A number that a comment gave, and its line: 0 if none did, and SIZE_MAX for a key or a flag. */
typedef struct sg_stated_number {
    double value;
    size_t line;
} sg_stated_number;

/* What comments and titles say. */
typedef struct sg_statements {
    size_t comments;
    sg_stated_number offset, scale; /* the objective is scale * (offset + the entries') */
    size_t unused;                  /* comments that look like settings */
    size_t maximise_line;
    sg_problem vartype;
    size_t entries; /* of a list without a header */
    bool konect;    /* the last comment was the first line of such a file */
    /* These are given by a file that we wrote. */
    size_t our_line;
    sg_problem problem;
    sg_stated_number optimum;
} sg_statements;

/* The variables of a list without a header. */
typedef struct sg_variables {
    sg_names names;
    bool has_index_0, padded; /* as 007 is */
    bool words;               /* some are no numbers */
    size_t word_count;
    sg_excerpt first_word;
    size_t mistyped_line;    /* of the first word that begins with a digit */
    size_t doubtful_comment; /* a line that is an entry if there are words */
} sg_variables;

/* A reader sets the problem and the number of variables, and fills `entries` or `terms`. */
typedef struct sg_reader {
    sg_input input;
    sg_read_options options;
    const sg_format_descriptor *format;
    bool guessed; /* from the name or the shape of the lines, not from a signature or a flag */
    struct json_t *json; /* the whole file, for a format in JSON */
    sg_problem problem;
    sg_sense sense;
    sg_entries entries;
    sg_polynomial terms, hard_clauses;
    struct sg_algebra *algebra; /* the variables and constraints of a format that has them */
    bool has_terms;             /* and no entries */
    bool unweighted;            /* a graph, whose edges count once however often they are listed */
    bool amended; /* rows or columns were told apart by their labels, as 1.0.0 did not */
    sg_statements stated;
    sg_variables variables;
    struct sg_edge_layout *edges; /* once sg_find_edge_layout has looked */
    uint32_t *term;               /* the variables or literals of the one that is being read */
    size_t term_capacity;
    sg_pool pool; /* released after parsing, and again after making the instance */
} sg_reader;

/* Sets the format, and rewinds. */
sg_status sg_detect_format(sg_reader *reader);

typedef struct sg_edge {
    size_t row, column;
    double weight;
} sg_edge;

/* The blocks of its entries and terms, from k = 0; NULL after the last. */
sg_term_block *sg_block_at(sg_reader *reader, size_t k);

/* For edges without weights, which are those of a cut unless a problem was named. */
void sg_take_as_unweighted(sg_reader *reader);

/* For a file that states its problem: refuses a --problem that contradicts it. */
sg_status sg_state_problem(sg_reader *reader, sg_problem problem);

/* For a matrix, which does not. */
sg_status sg_require_problem(sg_reader *reader);

/* For a matrix whose header gives its sizes and the number of cells that follow. */
sg_status sg_require_square(sg_reader *reader, size_t rows, size_t columns, double cells);

/* Of a dense matrix, whose zeros are not kept. */
static inline sg_status sg_add_cell(sg_reader *reader, size_t row, size_t column, double weight) {
    return weight == 0 ? SG_OK
                       : sg_entries_add(&reader->entries, row, column, weight, reader->input.error);
}

static inline sg_status sg_reserve_term(sg_reader *reader, size_t degree) {
    return SG_RESERVE(reader->term, reader->term_capacity, degree, reader->input.error);
}

/* Adds the reader's `term` as a product of bits or of spins, as the problem has them. */
static inline sg_status sg_add_term(sg_reader *reader, size_t degree, double weight) {
    return (reader->problem == SG_PROBLEM_QUBO ? sg_polynomial_add_bits : sg_polynomial_add)(
        &reader->terms, reader->term, degree, weight, reader->input.error);
}

/* Reads a count from a header; `what` is a plural. */
sg_status sg_read_count(sg_reader *reader, sg_fields *fields, const char *what, size_t limit,
                        size_t *count);

/* Reads an index from the format's origin, and gives it from 0. `n` is the number of variables. */
sg_status sg_read_any_index(sg_reader *reader, sg_fields *fields, size_t n, size_t *index);

/* The same, but faster for plain digits. */
static inline sg_status sg_read_index(sg_reader *reader, sg_fields *fields, size_t n,
                                      size_t *index) {
    uint64_t value = 0;
    const char *end = sg_scan_count(fields->next, &value);
    *index = (size_t)(value - reader->entries.origin);
    return *index < n && sg_end_field(fields, end) ? SG_OK
                                                   : sg_read_any_index(reader, fields, n, index);
}

#endif
