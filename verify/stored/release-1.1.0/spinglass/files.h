/* Instances and solutions in files; docs/reference/formats.md defines the formats. The path "-" is
 * standard input or output. Compressed input is recognised by its content. An error names the file
 * and the line, and names an option by its flag, such as --problem. */
#ifndef SPINGLASS_FILES_H
#define SPINGLASS_FILES_H

#include "spinglass/instance.h"

/* The format of an instance file. */
typedef enum sg_format {
    SG_FORMAT_AUTO = 0, /* detect it where that is safe, and else fail */
    SG_FORMAT_RUDY = 1,
    SG_FORMAT_BIQMAC = 2,
    SG_FORMAT_ORLIB = 3,
    SG_FORMAT_QBSOLV = 4,
    SG_FORMAT_COO = 5,
    SG_FORMAT_MTX = 6,
    SG_FORMAT_MATRIX = 7,
    SG_FORMAT_NPY = 8,
    SG_FORMAT_TERMS = 9,
    SG_FORMAT_EDGES = 10,
    SG_FORMAT_DIMACS = 11,
    SG_FORMAT_CNF = 12,
    SG_FORMAT_WCNF = 13,
    SG_FORMAT_QUBIST = 14,
    SG_FORMAT_QPLIB = 15,
    SG_FORMAT_DIMOD = 16,
    SG_FORMAT_BQPJSON = 17,
    SG_FORMAT_CHOOK = 18,
    SG_FORMAT_LP = 19,
    SG_FORMAT_OPB = 20
} sg_format;

/* What a format is called, and what it can hold. */
typedef struct sg_format_info {
    sg_format format;
    const char *name;       /* as --format takes it */
    const char *extensions; /* such as ".rudy .mc" */
    const char *summary;
    size_t first_index; /* the number that it gives its first variable */
    size_t max_degree;  /* of the terms that can be written in it; 0 if it is only read */
    bool binary;        /* it is not text */
} sg_format_info;

/* The formats in the order of their numbers, from k = 0; NULL after the last. */
SG_API const sg_format_info *sg_format_at(size_t k);

/* The format of this number. NULL for SG_FORMAT_AUTO, and for a number that is no format. */
SG_API const sg_format_info *sg_format_describe(sg_format format);

/* The format of this name; "auto" gives SG_FORMAT_AUTO. The refusal of an unknown name lists the
 * formats. */
SG_API sg_status sg_format_find(const char *name, sg_format *format, sg_error *error);

/* As the `header` of sg_read_options: no line of the table names its columns. */
#define SG_NO_HEADER SIZE_MAX

/* How to read an instance. The defaults take everything from the file. */
typedef struct sg_read_options {
    size_t struct_size;
    sg_format format;
    sg_problem problem; /* Ising, QUBO or max-cut, for files that do not say */
    sg_sense sense;     /* by default the format's */
    size_t index;       /* which problem of the file, from 1; 0 takes the first */
    /* The objective is scale * (offset + that of the entries). Each replaces what a comment in the
     * file states: the offset if `has_offset` is set, and the scale unless it is 0. */
    bool has_offset;
    double offset, scale;
    /* For a table of edges: the two variables and perhaps the weight, by their numbers from 1 or
     * their names in the header, as in "2,3,1"; or names for all columns, as in "w,i,j". */
    const char *columns;
    size_t header; /* the line that names a table's columns, or SG_NO_HEADER; 0 detects it */
} sg_read_options;

/* Fills the options with their defaults. */
SG_API void sg_read_options_init(sg_read_options *options, size_t struct_size);

/* Reads an instance from a file. `options` may be NULL. Show the user sg_instance_notes
 * afterwards. */
SG_API sg_status sg_instance_read(const char *path, const sg_read_options *options,
                                  sg_instance **instance, sg_error *error);

/* As sg_instance_read, from the bytes of a file. `name` serves detection and messages, and may be
 * NULL. */
SG_API sg_status sg_instance_read_memory(const void *bytes, size_t length, const char *name,
                                         const sg_read_options *options, sg_instance **instance,
                                         sg_error *error);

/* Reads a graph for sg_family_generate_on: any problem, or edges that need not say what they mean.
 * If all names are whole numbers below 10^7, as a processor's qubits are, they become the indices.
 */
SG_API sg_status sg_graph_read(const char *path, sg_instance **graph, sg_error *error);

/* All the bytes of a file or a pipe, for a caller that needs them beside the instance. */
typedef struct sg_file_content {
    void *bytes; /* decompressed */
    size_t length;
    const char *compression; /* its usual extension, such as ".gz"; "" if there was none */
} sg_file_content;

/* Reads a whole file or pipe into memory, and decompresses it. */
SG_API sg_status sg_file_unpack(const char *path, sg_file_content **content, sg_error *error);

/* Frees the content. */
SG_API void sg_file_content_free(sg_file_content *content);

/* The format that the instance was read in; SG_FORMAT_AUTO if it was not read. */
SG_API sg_format sg_instance_format(const sg_instance *instance);

/* What the reader passed over or chose, a line each, to be shown to the user. Often "". */
SG_API const char *sg_instance_notes(const sg_instance *instance);

/* The format in which terms of up to `degree` variables would be written to `path`, or why there is
 * none: ask before long work. SG_FORMAT_AUTO goes by the name, and then by the degree. */
SG_API sg_status sg_format_choose(sg_format asked, const char *path, size_t degree,
                                  sg_format *format, sg_error *error);

/* What a written file holds. The instance's objective is offset + factor * the file's objective. */
typedef struct sg_export_report {
    size_t struct_size; /* set by the caller */
    sg_format format;
    sg_problem problem;
    sg_sense sense;
    size_t entries; /* the terms that were written */
    double offset, factor;
} sg_export_report;

/* Writes an instance without losing digits: as the problem that it is if the format holds that, and
 * else converted. It is signed so that the best solutions in the format's own sense are those of
 * the instance. A format that cannot hold it is refused by name. SG_FORMAT_AUTO goes by the name,
 * and then by the problem. The endings .gz, .xz, .bz2 and .zst compress. The file is replaced whole
 * or not at all. A problem with constraints or integers is written in its penalty form. */
SG_API sg_status sg_instance_export(const sg_instance *instance, sg_format format, const char *path,
                                    sg_export_report *report, sg_error *error);

/* As sg_instance_export without a report, so a format with no place for the constant is refused
 * too, unless the instance is a generated Hamiltonian. */
SG_API sg_status sg_instance_write(const sg_instance *instance, sg_format format, const char *path,
                                   sg_error *error);

/* Saves a solution in the problem's own variables, with their names if they have any. The file is
 * replaced whole or not at all. */
SG_API sg_status sg_solution_write(const sg_instance *instance, const int8_t *solution,
                                   const char *path, sg_error *error);

/* Reads a solution, ours or another tool's, into one value for each variable. Of several, it takes
 * the best. One that we saved for another problem is refused. */
SG_API sg_status sg_solution_read(const sg_instance *instance, const char *path, int8_t *solution,
                                  sg_error *error);

/* The solutions of one file, in its order. */
typedef struct sg_samples {
    size_t count, variables;
    int8_t *solutions;  /* `count` rows of `variables`, in the problem's own variables */
    double *objectives; /* computed from the instance, not taken from the file */
    size_t best;        /* the first best row, of those that violate the fewest constraints */
    const char *layout, *values; /* how the file was understood, in words */
    size_t *occurrences; /* of each row, as dimod counts them; 1 where the file does not say */
    const char *notes;   /* what the user should know, a line each; often "" */
    /* Usually NULL. Else the rows are solutions of this instance, which is freed with them: see
     * `beyond_bounds`. */
    sg_instance *widened;
} sg_samples;

/* Reads one solution or several, in any form that sg_solution_read takes. For a problem with
 * constraints or integers, they may be its own values or samples of its penalty form. */
SG_API sg_status sg_samples_read(const sg_instance *instance, const char *path,
                                 sg_samples **samples, sg_error *error);

/* As sg_samples_read, from the bytes of a file. `name` serves messages, and may be NULL. */
SG_API sg_status sg_samples_read_memory(const sg_instance *instance, const void *bytes,
                                        size_t length, const char *name, sg_samples **samples,
                                        sg_error *error);

/* The order of values without names or indices, such as the string 0110. */
typedef enum sg_bit_order {
    SG_BIT_ORDER_UNKNOWN = 0, /* as LEFT, but counts or shots are refused where it matters */
    SG_BIT_ORDER_LEFT = 1,    /* variable 0 comes first */
    SG_BIT_ORDER_QISKIT = 2,  /* it comes last */
    SG_BIT_ORDER_QISKIT_Z = 3 /* it comes last, and the bit 1 is the spin -1, as for Pauli's Z */
} sg_bit_order;

/* The options of sg_samples_read_with. */
typedef struct sg_samples_options {
    size_t struct_size; /* set by the caller; the rest may be zeros */
    sg_bit_order bit_order;
    bool best_only;    /* only the best counts, so the others' order may be open, and counts may be
                          probabilities */
    const void *bytes; /* if set, they are the file, and the path only names it */
    size_t length;
    /* Also takes integers beyond bounds that were only implied. With `best_only` the samples then
     * come with a `widened` instance. Without it, such a row keeps its objective but gets another
     * solution within the bounds, which is infeasible too or has the same objective. */
    bool beyond_bounds;
} sg_samples_options;

/* As sg_samples_read, with options. */
SG_API sg_status sg_samples_read_with(const sg_instance *instance, const char *path,
                                      const sg_samples_options *options, sg_samples **samples,
                                      sg_error *error);

/* As sg_samples_read, for solutions to start from, which may have been saved for another
 * problem. */
SG_API sg_status sg_starts_read(const sg_instance *instance, const char *path, sg_samples **samples,
                                sg_error *error);

/* Frees the samples. */
SG_API void sg_samples_free(sg_samples *samples);

/* Saves `count` rows of one value a variable. The file is replaced whole or not at all. */
SG_API sg_status sg_samples_write(const sg_instance *instance, size_t count,
                                  const int8_t *solutions, const char *path, sg_error *error);

/* As sg_samples_write, but where the file's name has ".csv", variables without names get a plain
 * table with the columns x0, x1, ... and objective. */
SG_API sg_status sg_samples_export(const sg_instance *instance, size_t count,
                                   const int8_t *solutions, const char *path, sg_error *error);

/* One row of a study: an instance, and perhaps a solver's samples of it. An empty cell is NULL or
 * NaN. */
typedef struct sg_study_row {
    /* The problem's file, the solver's name, its file of samples, and a name for its anneal time,
     * depth or the like. */
    const char *instance, *solver, *samples, *setting;
    /* The time of one sample; the rest of the whole job's time; the objective that counts as
     * success; and the size to group by. */
    double sample_seconds, overhead_seconds, target, size;
} sg_study_row;

/* A table that sets a device's samples beside their instances. */
typedef struct sg_study {
    size_t count;
    sg_study_row *rows; /* with paths that can be opened, and one spelling for each instance */
    const char *notes;  /* what the user should know, a line each; often "" */
} sg_study;

/* Reads the table of a study. Paths in it are relative to the table. */
SG_API sg_status sg_study_read(const char *path, sg_study **study, sg_error *error);

/* Frees a study. */
SG_API void sg_study_free(sg_study *study);

#endif
