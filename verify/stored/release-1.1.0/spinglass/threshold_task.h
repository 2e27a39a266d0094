/* The whole of `spinglass threshold`: one report or a sweep of them, and the files that it writes.
 */
#ifndef SPINGLASS_THRESHOLD_TASK_H
#define SPINGLASS_THRESHOLD_TASK_H

#include "spinglass/report.h"

/* What to solve and to write. Fields have the names of the command's flags, and are NULL where a
 * flag is not given. */
typedef struct sg_threshold_task {
    size_t struct_size;     /* set by the caller */
    const char *model, *xi; /* one of the two, as sg_mixture_parse takes it */
    const sg_report_options *options;
    /* Such as "beta=1:3:9". Two make a grid, in which the second varies fastest. */
    const char *sweep, *second_sweep;
    /* Files for the minimisers, a sweep's table, a figure, and the proof. */
    const char *gamma, *output, *plot, *certificate;
    const char *command; /* what the tables name as their source */
} sg_threshold_task;

/* The results of a task. */
typedef struct sg_threshold_output {
    size_t count;        /* of the points that were finished */
    sg_report **reports; /* one for each of those points */
    char *heading;       /* the problem, in a line */
    char *json;          /* NULL if no point was finished */
    char *csv;           /* a sweep's table, or NULL */
    /* Unless its status is SG_OK: a file could not be written, a point failed, the progress
     * function stopped the sweep, or a tolerance was missed. What was finished still holds. */
    sg_error shortfall;
    bool only_unconverged; /* every point is here and every file written, but some fell short */
} sg_threshold_output;

/* Solves the points in parallel, and writes the files. It checks every point and file before it
 * solves any. */
SG_API sg_status sg_threshold_task_run(const sg_threshold_task *task, sg_threshold_output **output,
                                       sg_error *error);

/* Frees an output. */
SG_API void sg_threshold_output_free(sg_threshold_output *output);

#endif
