/* What the writers of all formats share. */
#ifndef SG_FORMATS_WRITING_WRITER_H
#define SG_FORMATS_WRITING_WRITER_H

#include "formats/format.h"
#include "formats/text/output.h"
#include "model/instances/instance.h"
#include "model/instances/terms/sum.h"
#include "support/pool.h"

/* A writer completes the report, itself or through sg_gather_pairs, and fills the output. */
typedef struct sg_writer {
    sg_output *output;
    sg_error *error;
    const sg_instance *instance;
    const sg_format_info *format;
    sg_export_report report;
    bool whole; /* the file must keep the constant */
    size_t n;
    /* The file's weights. Row i has the pairs from starts[i] to starts[i + 1], with i < j. */
    size_t *starts;
    uint32_t *columns;
    double *weights;
    sg_sum *diagonal;
    sg_pool pool;
    double unit;       /* for the format's own use, such as a top weight */
    bool ends_at_last; /* the last variable needs an entry, or the file would lose it */
} sg_writer;

/* What a format makes of its pairs, as a sum of these. */
enum {
    SG_KEEPS_CONSTANT = 1, /* in the comments of sg_write_comments */
    SG_SYMMETRIC = 2,      /* in a QUBO, a pair stands for its mirror image too */
    SG_OPEN_LIST = 4       /* the largest index gives the number of variables */
};

/* Converts an instance of degree 2 to the problem and sense of the file. SG_PROBLEM_UNKNOWN keeps a
 * QUBO or a cut, and takes anything else as an Ising problem. */
sg_status sg_gather_pairs(sg_writer *writer, sg_problem problem, sg_sense sense, unsigned traits);

/* The gathered weights as lines "i j w": the diagonal first, then one triangle. */
sg_status sg_write_entries(const sg_writer *writer, bool lower);

/* Or as all the cells of a symmetric matrix, by rows. */
sg_status sg_write_cells(sg_writer *writer, void (*write)(sg_output *, double, bool ends_row));

/* Comment lines, each after `prefix`, that say what the file holds and where it came from. They
 * take over the report's offset, unless it is that of a generated Hamiltonian. */
void sg_write_comments(sg_writer *writer, const char *prefix);

/* Whether some clause is hard, or has a weight that a few repeats would not give. */
bool sg_clauses_need_weights(const sg_instance *instance);

sg_status sg_write_clauses(sg_writer *writer);

#endif
