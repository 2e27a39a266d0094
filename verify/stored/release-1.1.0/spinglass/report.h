/* Everything that `spinglass threshold` gives, as one list of named entries. The options are its
 * flags, the keys are those of its JSON, and a refusal names the flags. Options that differ only in
 * real numbers give the same list of keys. */
#ifndef SPINGLASS_REPORT_H
#define SPINGLASS_REPORT_H

#include "spinglass/cavity.h"
#include "spinglass/spherical.h"
#include "spinglass/transitions.h"

/* The options of sg_report_create. */
typedef struct sg_report_options {
    size_t struct_size;
    /* Spins on the sphere; transition temperatures in place of energies; and the method of
     * paper.h. */
    bool spherical, transitions, paper;
    double beta, field; /* the inverse temperature and the field; defaults INFINITY and 0 */
    double mu; /* also describe the spherical states with this gamma(0); default NaN, for none */
    /* The largest error, and the stopping rule of `paper`. The default, NaN, takes the solver's
     * own. */
    double tolerance, gradient_tolerance;
    size_t steps;            /* of a uniform grid; default 0, for the solver's own grid */
    sg_progress_fn progress; /* may be NULL */
    void *progress_user;
    int rsb;       /* the steps of replica symmetry breaking; default -1, for as many as it takes */
    bool certify;  /* also prove bounds on e_alg and e_opt */
    double degree; /* for a cavity bound in place of the thresholds; default NaN, for none */
    bool erdos_renyi; /* `degree` is the mean of Poisson degrees */
} sg_report_options;

/* Fills the options with their defaults. */
SG_API void sg_report_options_init(sg_report_options *options, size_t struct_size);

/* Refuses values out of range, and options that do not go together. */
SG_API sg_status sg_report_check(const sg_report_options *options, sg_error *error);

/* Which fields of an entry hold, and so which JSON keys it gives. */
typedef enum sg_entry_kind {
    SG_ENTRY_ESTIMATE = 0,   /* KEY and KEY_error */
    SG_ENTRY_BRACKETED = 1,  /* those, KEY_lower and KEY_upper */
    SG_ENTRY_ON_GRID = 2,    /* as an estimate, but the value is exact for its steps */
    SG_ENTRY_TRANSITION = 3, /* as an estimate; `verdict` is KEY_exists and `meaning` KEY_note */
    SG_ENTRY_NUMBER = 4,     /* the estimate's value alone */
    SG_ENTRY_TEXT = 5,       /* which may be NULL */
    SG_ENTRY_VERDICT = 6,
    SG_ENTRY_GAPS = 7,     /* the report's gaps */
    SG_ENTRY_OVERLAPS = 8, /* the report's atoms */
    SG_ENTRY_CERTIFIED = 9 /* KEY_lower and KEY_upper alone, which are proved */
} sg_entry_kind;

/* One named value of a report. */
typedef struct sg_entry {
    sg_entry_kind kind;
    const char *key, *meaning; /* the meaning is a few words for a reader */
    sg_estimate estimate;
    double lower, upper;
    sg_verdict verdict;
    const char *text;
} sg_entry;

/* The weight or the density of the overlap distribution at the overlap q. */
typedef struct sg_overlap_point {
    double q;
    sg_estimate value;
} sg_overlap_point;

/* What was found about one model. It owns all that it points to. */
typedef struct sg_report {
    bool converged;        /* the tolerance or the stopping rule was met */
    const char *shortfall; /* what it means if not, and what to try */
    size_t entry_count;
    const sg_entry *const *entries;
    size_t gap_count;
    const sg_gap *gaps;

    /* What the solvers returned, with the minimisers; NULL for those that did not run.
     * With `rsb`, it is `result` for either kind of spin. */
    sg_threshold_result *result;
    sg_spherical_result *spherical;
    sg_landscape *landscape;
    sg_transitions_result *transitions;

    /* The overlap distribution at finite temperature, for either kind of spin. */
    size_t atom_count;
    const double *atom_overlaps, *atom_weights;

    sg_certificate *certificate; /* NULL unless it was asked for */
    sg_cavity_result *cavity;    /* with `degree` */

    /* The overlap distribution again: the weights of its true atoms, and the smooth density of the
     * rest, at equal distances within each continuous part. */
    size_t true_atom_count, density_count;
    const sg_overlap_point *true_atoms, *density;
} sg_report;

/* Runs the solvers that the options call for. `options` may be NULL. Missing the tolerance is not a
 * failure: see `converged`. */
SG_API sg_status sg_report_create(const sg_mixture *mixture, const sg_report_options *options,
                                  sg_report **report, sg_error *error);

/* Frees a report. */
SG_API void sg_report_free(sg_report *report);

#endif
