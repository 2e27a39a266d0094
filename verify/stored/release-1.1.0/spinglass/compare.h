/* Solvers side by side at equal times: ours, the caller's, and samples recorded elsewhere.
 * docs/reference/compare.md defines the measures.
 *
 * Create a comparison, add competitors and then problems, and call sg_comparison_run. Or run trials
 * while any remain, and summarise. Runs take turns, and each has all the threads. Names are copied.
 */
#ifndef SPINGLASS_COMPARE_H
#define SPINGLASS_COMPARE_H

#include "spinglass/files.h"
#include "spinglass/solve.h"

#include <stdio.h>

/* The largest comparison. */
#define SG_COMPARE_MAX_COMPETITORS 64
#define SG_COMPARE_MAX_BUDGETS 16
#define SG_COMPARE_MAX_TRIALS 10000

/* The `runs` that suit a study over sizes, whose medians need each instance's own success. */
#define SG_COMPARE_SCALING_RUNS 10

/* The competitors, the problems, and the runs made so far. */
typedef struct sg_comparison sg_comparison;

/* The options of sg_comparison_create. */
typedef struct sg_compare_options {
    size_t struct_size;
    size_t budget_count;
    const double *budgets; /* rising, in seconds; default 0.01, 0.03 and 0.1 */
    bool in_gradients;     /* the budgets count the time of one gradient of the problem instead */
    size_t trials;         /* of each problem; default 5 */
    uint64_t seed;         /* trial t, from 0, has seed + t; default 1 */
    /* Each trial also gives auto this many of the longest budgets, only to raise the best known.
     * Default 2. */
    double reference;
    sg_progress_fn progress;
    void *progress_user;
    size_t runs;             /* on each instance of an ensemble; default 1 */
    bool target_is_best;     /* an instance without a target takes the best objective of any run */
    size_t shard, shards;    /* run only share `shard`, from 0, of the trials; default 0 of 1 */
    double target_tolerance; /* as in sg_solve_options */

    /* The text of the remaining fields must outlive the comparison. */
    const char *external_format; /* NULL, the format to give outside programs, or "unchanged" */
    double grace; /* seconds past twice its budget at which a program is stopped; default 2 */
    const char *output, *plot; /* NULL, or the files for the table and the figure */
    bool saves_shard, merge;   /* only save this shard's runs; or join the saved shards */
    const char *detail;        /* for sg_comparison_fingerprint */
    const char *command;       /* what the saved table says that it was made by */
    FILE *notes;               /* NULL, or where to tell of converted files and of resuming */

    bool in_steps;   /* the budgets count the steps of our methods instead */
    bool cpu_time;   /* all times are CPU time; our methods must then have one thread */
    double epsilon;  /* a success may miss the target by this share of it; default 0 */
    double quantile; /* of tts99 over the instances of a size; default 0.5 */
    size_t searches; /* the most longer runs that seek to confirm a found target; default 6 */
    const char *title, *axis; /* of the plot; the axis of sizes is "n", "sqrt" or "log" */
} sg_compare_options;

/* Fills the options with their defaults. */
SG_API void sg_compare_options_init(sg_compare_options *options, size_t struct_size);

/* Makes a comparison without competitors or problems. `options` may be NULL. */
SG_API sg_status sg_comparison_create(const sg_compare_options *options, sg_comparison **comparison,
                                      sg_error *error);

/* Frees a comparison. */
SG_API void sg_comparison_free(sg_comparison *comparison);

/* One run of a caller's solver. */
typedef struct sg_solver_call {
    const sg_instance *instance;
    double budget; /* in seconds */
    uint64_t seed;
    int8_t *solution; /* to fill: a value for each variable. The library scores it. */
    /* Both are NaN, and may be set: the wall time, if the call does more than run the solver, and
     * the part of it that was spent searching. */
    double seconds, search_seconds;
} sg_solver_call;

/* A caller's solver, which fills `call->solution` within the budget. SG_CANCELLED ends the trial.
 * Any other failure counts against this run alone, with the message in `error` as its reason.
 * Called on the caller's own thread. */
typedef sg_status (*sg_solver_fn)(sg_solver_call *call, void *user, sg_error *error);

/* Adds one of our methods, which gets `factor` times each budget. The other competitors are set
 * against the first that is added. */
SG_API sg_status sg_comparison_add_method(sg_comparison *comparison, sg_method method,
                                          double factor, sg_error *error);

/* Adds a caller's solver under this name. */
SG_API sg_status sg_comparison_add_solver(sg_comparison *comparison, const char *name,
                                          sg_solver_fn solver, void *user, sg_error *error);

/* Adds a list of methods such as "auto,anneal:4", or "none". NULL takes those that are compared by
 * default, of which sg_comparison_add_problem drops any that cannot serve its problem. */
SG_API sg_status sg_comparison_add_methods(sg_comparison *comparison, const char *list,
                                           sg_error *error);

/* Adds an outside program. Its command line may hold {instance}, {seconds} and {seed}, and is run
 * without a shell. The program prints a solution. */
SG_API sg_status sg_comparison_add_program(sg_comparison *comparison, const char *name,
                                           const char *command, sg_error *error);

/* Makes the instance of one trial, which the comparison frees. */
typedef sg_status (*sg_generator_fn)(size_t size, uint64_t seed, void *user, sg_instance **instance,
                                     sg_error *error);

/* Adds a problem with one instance for all trials, which must outlive the comparison. `target` is
 * an objective; NaN stands for the instance's planted optimum, if it has one. */
SG_API sg_status sg_comparison_add_instance(sg_comparison *comparison, const char *name,
                                            const sg_instance *instance, double target,
                                            sg_error *error);

/* Likewise adds an ensemble: a problem with a new instance for each trial. */
SG_API sg_status sg_comparison_add_ensemble(sg_comparison *comparison, const char *name,
                                            size_t size, sg_generator_fn generator, void *user,
                                            double target, sg_error *error);

/* An instance or an ensemble, for sg_comparison_add_problem. */
typedef struct sg_compare_problem {
    size_t struct_size; /* set by the caller */
    const char *name;   /* by default that of the file, or a number */
    /* Of an ensemble it is that of the first trial, and is needed only during the call. */
    const sg_instance *instance;
    const char *file; /* that it was read from, or NULL */
    /* NULL, or the bytes of that file, since a pipe is spent. The comparison frees them. */
    sg_file_content *content;
    size_t size; /* this and the next two make it an ensemble */
    sg_generator_fn generator;
    void *user;
    double target; /* as sg_instance_target takes it */
} sg_compare_problem;

/* Adds an instance or an ensemble, with the checks that come before long work: that each method can
 * serve it, and that outside programs can be given a file that means the same. */
SG_API sg_status sg_comparison_add_problem(sg_comparison *comparison,
                                           const sg_compare_problem *problem, sg_error *error);

/* Adds solutions found elsewhere for the instance that was added last, one after the other, each of
 * which took `seconds`. They make one row. */
SG_API sg_status sg_comparison_add_samples(sg_comparison *comparison, const char *name,
                                           size_t count, const int8_t *solutions, double seconds,
                                           sg_error *error);

/* As sg_comparison_add_samples, where each solution occurred so many times. */
SG_API sg_status sg_comparison_add_counted_samples(sg_comparison *comparison, const char *name,
                                                   size_t count, const int8_t *solutions,
                                                   const size_t *occurrences, double seconds,
                                                   sg_error *error);

/* A row of a study, with the instance that it names, which must outlive the comparison, and its
 * samples, if it has any. `occurrences` may be NULL. Of the row's paths, `instance` is NULL or
 * the file that was read, and `samples` is not used. A study has no other problems. Each of its
 * instances gets one trial of `runs` runs, and the best found as its target if it has no other. */
SG_API sg_status sg_comparison_add_study_row(sg_comparison *comparison, const sg_study_row *row,
                                             const sg_instance *instance, size_t count,
                                             const int8_t *solutions, const size_t *occurrences,
                                             sg_error *error);

/* Does all that the options ask: resumes or merges, runs the trials, and saves the shard; or else
 * summarises, saves and draws. If it is cancelled after two trials or more, it still does those
 * three. After any failure, sg_comparison_csv tells whether there is a summary. */
SG_API sg_status sg_comparison_run(sg_comparison *comparison, sg_error *error);

/* The file that this saved as a shard, or "". */
SG_API const char *sg_comparison_shard_file(const sg_comparison *comparison);

/* The trials that are still to run, over all problems. */
SG_API size_t sg_comparison_remaining(const sg_comparison *comparison);

/* Runs every competitor at every budget in the next trial. One that is cancelled is not counted. */
SG_API sg_status sg_comparison_run_trial(sg_comparison *comparison, sg_error *error);

/* A number that differs between comparisons whose runs cannot be joined. `detail` is NULL, or any
 * text that the names leave out, such as the settings of the caller's solvers. */
SG_API uint64_t sg_comparison_fingerprint(const sg_comparison *comparison, const char *detail);

/* Saves the finished trials as a table of runs. `detail` is as for sg_comparison_fingerprint. */
SG_API sg_status sg_comparison_save(const sg_comparison *comparison, const char *detail,
                                    const char *path, sg_error *error);

/* Adds saved trials, and so resumes a comparison or joins its shards. It refuses a file with
 * another fingerprint. */
SG_API sg_status sg_comparison_load(sg_comparison *comparison, const char *detail, const char *path,
                                    sg_error *error);

/* One competitor at one budget on one problem. The fields are the columns of the command's table.
 * NaN stands for no value, and each error is a standard error. */
typedef struct sg_comparison_row {
    const char *problem, *method;
    size_t n; /* variables, or the size of an ensemble */
    /* The multiple of the budget that it had; the budget in seconds and in gradients; and the time
     * of one gradient. */
    double factor, budget, gradients, gradient_seconds;
    size_t trials;
    size_t runs, failures; /* failed runs are left out of the means, except those of time */
    const char *reason;    /* of the first failure, or "" */
    double seconds, search_seconds; /* of a run: its wall time, and what the solver reported */
    double objective, energy, energy_error; /* means over the runs; the energy is per spin */
    /* The best known energy less this one; the first competitor's less this one, paired by trial;
     * and the share of runs that reached the best known. */
    double shortfall, shortfall_error, behind, behind_error, at_best;
    size_t unsearched; /* of the failures, those in which set-up took all the time */
    double target;     /* NaN too if it differs between instances */
    double success;    /* the share of runs that reached the target */
    /* The search time in which repeated runs reach the target with probability 0.99, and its 95%
     * bounds. */
    double tts99, tts99_lower, tts99_upper;
    double tts99_wall; /* the same in wall time */
    bool best_budget;  /* no other budget gave this competitor a smaller tts99 on this problem */
    double prefactor, exponent, exponent_error; /* of this competitor's fit */
    const char *setting;                        /* of recorded samples, or "" */
    double steps;              /* the budget, if it is in steps; `budget` is then NaN */
    double cut_off;            /* the length of run for which tts99 of one of our methods holds */
    double ratio, ratio_error; /* of the objective to the target */
    /* Of the least certain target, as in sg_comparison_target. */
    const char *target_source;
    size_t target_found, target_searches;
    size_t unconfirmed; /* instances; a row with any is left out of the fit */
} sg_comparison_row;

/* The target of one instance. */
typedef struct sg_comparison_target {
    const char *problem;
    size_t n, trial; /* the trial tells apart the instances of an ensemble */
    double target;
    const char *source;     /* "given", "planted", "proved" or "found"; "" if there is no target */
    size_t found, searches; /* if it is "found": in so many of so many longer runs */
    bool confirmed;         /* false if it was found too seldom to be trusted */
} sg_comparison_target;

/* How one competitor's tts99, at its best budgets, grows over ensembles of several sizes. */
typedef struct sg_comparison_fit {
    const char *method;
    double factor;
    size_t sizes;                               /* those with a tts99 and confirmed targets */
    double prefactor, exponent, exponent_error; /* tts99 = prefactor 10^(exponent n) */
    double power, power_error;                  /* or tts99 grows as n^power */
    double root_exponent, root_exponent_error;  /* or as 10^(root_exponent sqrt n) */
} sg_comparison_fit;

/* Computes the measures of the finished trials. The rows, targets, fits, warnings and texts hold
 * until the comparison is next changed. */
SG_API sg_status sg_comparison_summarise(sg_comparison *comparison, sg_error *error);

/* The row of this index in the summary, from 0; NULL past the last. */
SG_API const sg_comparison_row *sg_comparison_row_at(const sg_comparison *comparison, size_t index);

/* The rows as the text of a CSV file; NULL before the first summary. */
SG_API const char *sg_comparison_csv(const sg_comparison *comparison);

/* The rows, the fits and the warnings as the command prints them; NULL before the first summary. */
SG_API const char *sg_comparison_text(const sg_comparison *comparison);

/* Draws a table that a comparison saved, through gnuplot. */
SG_API sg_status sg_comparison_draw_saved(const char *table, const char *plot, sg_error *error);

/* As sg_comparison_draw_saved, with another title or axis than the table's own. Either may be
 * NULL. */
SG_API sg_status sg_comparison_draw_saved_with(const char *table, const char *plot,
                                               const char *title, const char *axis,
                                               sg_error *error);

/* The target, the fit or the warning of this index in the summary, from 0; NULL past the last. */
SG_API const sg_comparison_target *sg_comparison_target_at(const sg_comparison *comparison,
                                                           size_t index);
SG_API const sg_comparison_fit *sg_comparison_fit_at(const sg_comparison *comparison, size_t index);
SG_API const char *sg_comparison_warning_at(const sg_comparison *comparison, size_t index);

#endif
