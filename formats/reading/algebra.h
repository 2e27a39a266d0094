/* What the formats share that write a problem as sums of named variables. */
#ifndef SG_FORMATS_READING_ALGEBRA_H
#define SG_FORMATS_READING_ALGEBRA_H

#include "formats/reading/reader.h"

#define SG_USE_MIP_SOLVER "; a MIP solver such as HiGHS or SCIP takes them"

/* The variables and constraints so far. The objective goes into the reader's terms. */
typedef struct sg_algebra {
    sg_reader *reader;
    const char *at;   /* in the whole text, and never at a blank or a comment */
    char comment;     /* begins one; '*' only at the start of a line */
    size_t last_line; /* of what was last taken */
    sg_names variables, labels;
    struct sg_stated_variable {
        double lower, upper;
        bool whole, binary;
    } * stated;
    struct sg_stated_row {
        size_t end, label; /* in the entries; its number among the labels, or SG_NO_NAME */
        double lower, upper;
    } * rows;
    size_t *indices;
    double *coefficients;
    size_t row_count, entries, capacities[4];
    uint64_t declared; /* see sg_instance */
} sg_algebra;

/* Starts at the first word. The reader frees `*algebra`. */
sg_status sg_algebra_begin(sg_reader *reader, char comment, sg_algebra **algebra);
void sg_algebra_free(sg_algebra *algebra);

/* Goes to the next word from `end`. */
void sg_advance(sg_algebra *algebra, const char *end);

static inline bool sg_begins_line(const sg_algebra *algebra) {
    return algebra->reader->input.line > algebra->last_line;
}

/* Each of the next four takes its item only if that is next. */
bool sg_take(sg_algebra *algebra, const char *symbol);
bool sg_take_signs(sg_algebra *algebra, double *sign);
bool sg_take_number(sg_algebra *algebra, double *value);

/* '<', '>' or '=', and else 0. */
char sg_take_relation(sg_algebra *algebra);

/* Unless it was `found`, refuses the next word in favour of what was expected. */
sg_status sg_expect(sg_algebra *algebra, bool found, const char *expected);

/* Takes the name that ends here. A new variable is continuous and not negative. */
sg_status sg_take_variable(sg_algebra *algebra, const char *end, uint32_t *variable);

/* A term of the constraint that the next call of sg_end_row ends. */
sg_status sg_add_entry(sg_algebra *algebra, uint32_t variable, double coefficient);
sg_status sg_end_row(sg_algebra *algebra, sg_text label, double lower, double upper);

/* With the reader's terms. */
sg_status sg_algebra_instance(sg_algebra *algebra, sg_sense sense, sg_instance **instance);

#endif
