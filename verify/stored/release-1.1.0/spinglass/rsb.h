/* Solutions with K steps of replica symmetry breaking: the least P over the non-decreasing gamma
 * that jump at K + 1 free overlaps q_0 < ... < q_K. gamma is 0 before q_0, gamma_i between q_(i-1)
 * and q_i, and beta after q_K, which is 1 at zero temperature. K = 0 is replica symmetry. */
#ifndef SPINGLASS_RSB_H
#define SPINGLASS_RSB_H

#include "spinglass/threshold.h"

/* The largest K. */
#define SG_MAX_RSB_STEPS 20

/* The options of sg_rsb. */
typedef struct sg_rsb_options {
    size_t struct_size;
    size_t steps;            /* K; default 1 */
    bool spherical;          /* spins on the sphere, in place of Ising spins */
    double beta, field;      /* the inverse temperature and the field; defaults INFINITY and 0 */
    sg_progress_fn progress; /* may be NULL */
    void *progress_user;
} sg_rsb_options;

/* Fills the options with their defaults. */
SG_API void sg_rsb_options_init(sg_rsb_options *options, size_t struct_size);

/* Finds the best gamma with K steps. `options` may be NULL. The result has gamma_opt and the rsb_
 * fields, and e_opt or else the values and the atoms of finite temperature. e_opt and the free
 * energy are upper bounds, and their errors bound their distance from the true values. All other
 * errors are those of the K-step solution itself. There is no e_alg, and the verdict is
 * undecided. */
SG_API sg_status sg_rsb(const sg_mixture *mixture, const sg_rsb_options *options,
                        sg_threshold_result **result, sg_error *error);

#endif
