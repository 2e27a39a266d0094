/* What the readers of all forms of solutions share. Each gathers the values of one solution, and
 * then ends it. */
#ifndef SG_FORMATS_SOLUTIONS_SAMPLE_READER_H
#define SG_FORMATS_SOLUTIONS_SAMPLE_READER_H

#include "formats/solutions/keys.h"
#include "formats/text/fields.h"
#include "spinglass/files.h"

#include <math.h>

typedef enum sg_value_layout {
    SG_ANY_LAYOUT, /* the values themselves must show it */
    SG_IN_ORDER,
    SG_IN_PAIRS,
    SG_AS_LITERALS
} sg_value_layout;

/* Tools differ in which end of a string of bits is variable 0. */
typedef enum sg_string_form {
    SG_NO_STRINGS,
    SG_BARE_STRINGS, /* without counts, brackets or quotes */
    SG_COUNTED_STRINGS
} sg_string_form;

typedef struct sg_sample_reader {
    const sg_instance *instance; /* whose variables the file has: */
    const sg_instance *scored;   /* this one, or its penalty form */
    sg_input input;
    size_t n;       /* the values of a solution in the file, */
    size_t digits;  /* and in the samples */
    bool thousands; /* some variable may be 1000 or more in size */
    bool integers;  /* values may be other than spins and bits */
    double *seen;   /* if set, the lower and then the upper bounds, which grow to hold the values */
    sg_samples_options options;
    sg_string_form strings;
    bool needs_order; /* of bare strings too, where each one counts */
    bool starts;      /* they may be for another problem, or in either order */
    sg_keys keys;
    bool ours;          /* the file begins with our comment */
    bool reversed;      /* its values had no names, and were taken in Qiskit's order */
    bool in_columns;    /* it is a table with a column for each variable */
    bool by_mip_solver; /* it begins as their reports do */
    sg_token *tokens;   /* of the solution that is being read */
    size_t count, capacity;
    sg_token *columns; /* the variable of each, in a table or a sample set */
    size_t column_count, column_capacity;
    double other;       /* the value beside 1: -1, 0 or 2; or 1 until one is seen */
    sg_samples samples; /* in spins, and without objectives */
    double *energies;   /* that the file gives its rows, or NaN */
    size_t solution_capacity, occurrence_capacity, energy_capacity;
} sg_sample_reader;

sg_status sg_add_token(sg_sample_reader *reader, sg_token token);

/* One that names no variable. */
static inline sg_status sg_add_value(sg_sample_reader *reader, double value) {
    return sg_add_token(reader, (sg_token){value, (uint32_t)reader->input.line, SG_NO_VARIABLE});
}

/* The same for the value that was read from this text. */
sg_status sg_add_written_value(sg_sample_reader *reader, sg_text text, double value);

/* The key, and the value that the text gives it. */
sg_status sg_add_keyed_value(sg_sample_reader *reader, sg_token key, sg_text value);

/* Makes one solution of some of the tokens. */
sg_status sg_add_sample(sg_sample_reader *reader, size_t first, size_t count,
                        sg_value_layout layout);

/* Turns the tokens into a solution, or into several if each line has a value for each variable. */
sg_status sg_end_sample(sg_sample_reader *reader, sg_value_layout layout);

/* How often a solution was seen. A probability counts as once, where only the best matters. */
sg_status sg_read_occurrences(sg_sample_reader *reader, sg_text cell, double *count);

/* Of the last solution. Either may be NaN, for one that is not given. */
sg_status sg_describe_sample(sg_sample_reader *reader, double energy, double occurrences);

/* A number, True or False. */
bool sg_value_of(sg_text word, double *value);

/* Within 10^-6 of a spin, a bit or a side. */
bool sg_is_spin_or_bit(double value);

/* The forms of text, in the order that they are tried. `text` is the whole file, and still the
 * input's next piece. All but the last add no solution if it is not of their form. */
sg_status sg_read_sample_set(sg_sample_reader *reader, const char *text);
sg_status sg_read_mip_solution(sg_sample_reader *reader, const char *text);
sg_status sg_read_counts(sg_sample_reader *reader, const char *text);
sg_status sg_read_solution_table(sg_sample_reader *reader);
sg_status sg_scan_solutions(sg_sample_reader *reader, const char *text);

/* What a file of ours says that it was saved for. */
typedef struct sg_provenance {
    sg_excerpt problem; /* empty if it is not ours */
    uint64_t variables, samples;
    double objective;
} sg_provenance;

/* Each refuses a file that was saved for another problem: before the values are read, and after
 * they are scored. */
sg_status sg_read_provenance(sg_sample_reader *reader, const char *text, sg_provenance *saved);
sg_status sg_check_objective(sg_sample_reader *reader, const sg_provenance *saved);

sg_status sg_check_bit_order(sg_sample_reader *reader);
sg_status sg_check_bit_sign(sg_sample_reader *reader);

bool sg_reads_spins(const sg_sample_reader *reader);
sg_status sg_score_samples(sg_sample_reader *reader);

static inline bool sg_is_near(double a, double b, double tolerance) {
    return fabs(a - b) <= tolerance * fmax(fabs(a), fabs(b));
}

/* The line that begins here, in a text that ends in a line end. */
static inline sg_text sg_line_at(const char *text) {
    return (sg_text){text, text + strcspn(text, "\n")};
}

#endif
