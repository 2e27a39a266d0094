/* Finite degree: the cavity method's upper bound on the share of random parity equations that hold
 * at once, as N grows. For Max-Cut that is the share of the edges that are cut. */
#ifndef SPINGLASS_CAVITY_H
#define SPINGLASS_CAVITY_H

#include "spinglass/certify.h"
#include "spinglass/threshold.h"

/* The largest `rsb` of a cavity bound. */
#define SG_MAX_CAVITY_STEPS 5

/* The options of sg_cavity_bound. */
typedef struct sg_cavity_options {
    size_t struct_size;
    size_t rsb;              /* the steps of replica symmetry breaking; default 1 */
    bool erdos_renyi;        /* Poisson degrees with the given mean, in place of equal ones */
    bool certify;            /* also enclose the bound in interval arithmetic */
    sg_progress_fn progress; /* may be NULL */
    void *progress_user;
} sg_cavity_options;

/* Fills the options with their defaults. */
SG_API void sg_cavity_options_init(sg_cavity_options *options, size_t struct_size);

/* A cavity bound. */
typedef struct sg_cavity_result {
    /* The share of the equations. Its error is that of rounding, or for Erdos-Renyi a standard
     * error. It is not the distance to the optimum, which is not known. */
    sg_estimate share_bound;
    bool theorem;       /* whether the formula is known to be a bound; else it is a prediction */
    const char *source; /* whose theorem, or why it is none */
    size_t steps_used;  /* fewer than `rsb` if a further step did not lower the bound */
    const double *y;    /* Parisi's parameter of each of those steps; NaN if the bound is 1 */
    sg_certificate *certificate; /* the result's own; NULL unless it was asked for */
} sg_cavity_result;

/* Computes the bound where each variable is in `degree` equations. The model is "maxcut" or
 * "K-xor", from sg_mixture_parse. `options` may be NULL. */
SG_API sg_status sg_cavity_bound(const sg_mixture *model, double degree,
                                 const sg_cavity_options *options, sg_cavity_result **result,
                                 sg_error *error);

/* Frees a result. */
SG_API void sg_cavity_result_free(sg_cavity_result *result);

#endif
