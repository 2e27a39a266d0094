/* A comparison is its plan and a record of every run. All measures are computed from the records.
 */
#ifndef SG_COMPARE_COMPARISON_H
#define SG_COMPARE_COMPARISON_H

#include "spinglass/compare.h"
#include "support/files/folder.h"
#include "support/label.h"
#include "support/pool.h"
#include "support/tables/table.h"
#include "support/texts.h"

#include <math.h>

typedef struct sg_competitor {
    const char *name;
    double factor;
    const char *command; /* an outside program; or else */
    sg_solver_fn solver; /* the caller's function; or else */
    void *user;
    sg_method method;
    bool by_default; /* nobody named this method */
} sg_competitor;

typedef struct sg_record {
    double objective, energy; /* NaN if it failed */
    double seconds, search_seconds;
    double hit_seconds; /* when one of our methods first had its solution */
    size_t repeats;     /* further samples that were the same */
    const char *reason; /* why it failed, or NULL */
    bool unsearched;
    bool eliminated; /* auto satisfied every term by Gaussian elimination */
    bool proved;     /* its solution is optimal */
    bool stopped;    /* at what was then the target */
} sg_record;

typedef struct sg_trial {
    sg_record *runs; /* by repeat, budget and competitor, then the reference; NULL until run */
    double target, tolerance;
    size_t searches, found; /* the reference is the best of so many runs, and so many found it */
} sg_trial;

typedef struct sg_recording {
    const char *name, *setting; /* among the comparison's `names` */
    size_t count;
    sg_record *runs;
} sg_recording;

typedef struct sg_compared_problem {
    const char *name;
    size_t size, repeats;
    bool sized;                  /* by a row of a study */
    const sg_instance *instance; /* or NULL for an ensemble */
    sg_generator_fn generator;
    void *user;
    const char *file;         /* that the instance was read from, or NULL */
    sg_file_content *content; /* its bytes, where outside programs need a copy */
    bool converted;           /* or they get a file that we write */
    double target;
    double gradient_seconds; /* 0 until a trial has begun */
    sg_sense sense;
    sg_trial *trials;
    size_t recording_count;
    sg_recording recordings[SG_COMPARE_MAX_COMPETITORS];
} sg_compared_problem;

struct sg_comparison {
    sg_pool pool;         /* owns the trials, the records and their texts */
    sg_pool summary_pool; /* owns the arrays of the latest summary */
    sg_compare_options options;
    double budgets[SG_COMPARE_MAX_BUDGETS];
    size_t competitor_count, problem_count, row_count;
    sg_competitor competitors[SG_COMPARE_MAX_COMPETITORS];
    sg_compared_problem *problems;
    bool is_study;  /* the problems of one size share their rows */
    sg_texts names; /* of recordings and settings, once each, so that addresses tell them apart */
    bool begun;     /* there may be records, whose order fixes the competitors */
    sg_comparison_row *rows;
    sg_table *table;
    char *csv, *text;
    char shard_file[SG_PATH_LENGTH];
    size_t fit_count, instance_count;
    sg_comparison_fit *fits;
    struct sg_known *instances; /* of the summary */
    sg_texts warnings, warning_kinds;
};

static inline size_t sg_record_index(const sg_comparison *comparison, size_t repeat, size_t budget,
                                     size_t competitor) {
    return (repeat * comparison->options.budget_count + budget) * comparison->competitor_count +
           competitor;
}

/* Of one trial, with the reference run, which is the last. */
static inline size_t sg_record_count(const sg_comparison *comparison,
                                     const sg_compared_problem *problem) {
    return sg_record_index(comparison, problem->repeats, 0, 0) + 1;
}

/* In seconds, or in steps. */
static inline double sg_budget(const sg_comparison *comparison, const sg_compared_problem *problem,
                               size_t budget) {
    return comparison->budgets[budget] *
           (comparison->options.in_gradients ? problem->gradient_seconds : 1);
}

/* A copy that the comparison owns. Without memory it is "", and the pool's status says so. */
const char *sg_comparison_copy(sg_comparison *comparison, const char *text);

/* By how much an objective is worse than a target, beyond the tolerance. NaN if either is. */
static inline double sg_target_miss(sg_sense sense, double objective, double target,
                                    double tolerance) {
    return (sense == SG_MAXIMIZE ? target - objective : objective - target) - tolerance;
}

/* What the runs so far say of one instance. */
typedef struct sg_known {
    sg_comparison_target stated;
    const sg_compared_problem *problem;
    size_t first_trial, end_trial; /* those that have this instance */
    const sg_record *best;
    double tolerance;
    double goal; /* the target, less epsilon */
} sg_known;

/* The trial must have its records, though not all need to have run. */
sg_known sg_find_known(const sg_comparison *comparison, const sg_compared_problem *problem,
                       size_t trial);

static inline bool sg_reaches(const sg_known *known, double objective, double target) {
    return sg_target_miss(known->problem->sense, objective, target, known->tolerance) <= 0;
}

/* Of `samples` it takes the solver, the setting and the times. */
sg_status sg_add_recording(sg_comparison *comparison, sg_compared_problem *problem,
                           const sg_study_row *samples, size_t count, const int8_t *solutions,
                           const size_t *occurrences, sg_error *error);

/* Its budget or its setting, in words. Returns `text`. */
const char *sg_row_setting(const sg_comparison_row *row, char text[SG_LABEL_LENGTH]);

sg_status sg_add_competitor(sg_comparison *comparison, const char *name, sg_competitor competitor,
                            sg_error *error);
bool sg_has_programs(const sg_comparison *comparison);

/* The instance of a trial. `made` is it too if the caller must free it, and else NULL. */
sg_status sg_trial_instance(const sg_comparison *comparison, const sg_compared_problem *problem,
                            size_t trial, const sg_instance **instance, sg_instance **made,
                            sg_error *error);

/* From the rows, the first sets `table` and `csv`, and the second `text`. */
sg_status sg_comparison_tabulate(sg_comparison *comparison, sg_error *error);
sg_status sg_comparison_write_text(sg_comparison *comparison, sg_error *error);

/* Draws tts99 if every row has a target, and else the shortfall; against the budget, the size or
 * the problem, whichever is the last to vary. Without a title or an axis, the table's notes give
 * them. */
sg_status sg_comparison_draw(const sg_table *table, const char *path, const char *title,
                             const char *axis, sg_error *error);

/* Fills in the objective and the energy, or the reason why the solution does not count. */
sg_status sg_record_score(const sg_instance *instance, const int8_t *solution, sg_record *run,
                          sg_error *error);

/* From the rows: the best budgets, the fits over sizes, and the warnings. */
sg_status sg_comparison_conclude(sg_comparison *comparison, sg_error *error);

#endif
