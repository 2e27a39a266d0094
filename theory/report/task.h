/* The parts of a threshold task: its points, and what is written of them. */
#ifndef SG_THEORY_REPORT_TASK_H
#define SG_THEORY_REPORT_TASK_H

#include "spinglass/threshold_task.h"
#include "support/tables/table.h"

enum {
    SG_SWEEP_MAX_POINTS = 10000,
    SG_SWEEP_MAX_AXES = 2,
    SG_AXIS_NAME_LENGTH = 32
};

typedef struct sg_sweep_axis {
    char name[SG_AXIS_NAME_LENGTH];
    bool geometric;
    size_t count;
    double values[SG_SWEEP_MAX_POINTS];

    /* If both are 0, the name stands in the text of xi. */
    size_t parameter; /* the offset of beta, field, mu or degree in the options */
    size_t degree;    /* whose coefficient varies */
} sg_sweep_axis;

/* Without axes it has one point. */
typedef struct sg_sweep {
    const char *text; /* of the mixture */
    bool is_formula;  /* it was given as xi, and not as a model's name */
    bool has_degree;  /* given or swept */
    sg_report_options options;
    size_t axis_count, count;
    sg_sweep_axis axes[SG_SWEEP_MAX_AXES];
} sg_sweep;

typedef struct sg_sweep_point {
    double values[SG_SWEEP_MAX_AXES];
    sg_mixture *mixture; /* its own */
    sg_report_options options;
    sg_report *report; /* NULL unless it was finished */
    sg_error error;
} sg_sweep_point;

sg_cavity_options sg_report_cavity_options(const sg_report_options *options);

/* Turns the report's atoms into a smooth density and the true atoms beside it. With
 * `discrete`, as for k steps, every atom is a true one. */
sg_status sg_separate_overlaps(sg_report *report, bool discrete, sg_error *error);

sg_status sg_sweep_add_axis(sg_sweep *sweep, const char *text, sg_error *error);
sg_status sg_sweep_make_point(const sg_sweep *sweep, size_t index, sg_sweep_point *point,
                              sg_error *error);

typedef struct sg_heading {
    char text[320];
} sg_heading;

/* The problem in a line. Parameters that are NaN are left out. */
sg_heading sg_report_heading(const sg_report_options *options, const char *xi);

/* The same at finite degree. */
sg_heading sg_cavity_heading(const sg_report_options *options, const char *model);

/* What stays fixed. */
sg_heading sg_sweep_heading(const sg_sweep *sweep);

/* These pass over points that were not finished. The first is NULL if out of memory. The table
 * stays NULL without a row; free it whatever the status. */
char *sg_sweep_json(const sg_sweep *sweep, const sg_sweep_point *points);
sg_status sg_sweep_table(const sg_sweep *sweep, const sg_sweep_point *points, sg_table **table,
                         sg_error *error);

sg_status sg_sweep_plot(const sg_sweep *sweep, const sg_table *table, const char *path,
                        sg_error *error);

/* The files `gamma` and `plot` of a task that has no sweep. */
sg_status sg_write_minimisers(const sg_threshold_task *task, const sg_sweep *sweep,
                              const sg_report *report, sg_error *error);

#endif
