/* Bucket elimination: exact sums over all solutions, with the weight exp(beta score), in a time
 * that is exponential only in the width of a tree. At an infinite beta the optima share the weight.
 */
#ifndef SG_SOLVERS_BUCKETS_BUCKETS_H
#define SG_SOLVERS_BUCKETS_BUCKETS_H

#include "solvers/buckets/tree.h"
#include "support/numerics/random.h"

/* A distribution takes about this many times the work of an optimum. */
#define SG_DISTRIBUTION_WORK 8

typedef struct sg_bucket_request {
    bool one_optimum; /* and no distribution, so the next two do not matter */
    double beta;
    double tie; /* at an infinite beta, scores this close are equal */
    bool (*go_on)(void *user, double fraction); /* NULL, or asked now and then */
    void *user;
    bool with_gains; /* at an infinite beta, for sg_buckets_complete */
} sg_bucket_request;

typedef struct sg_buckets {
    sg_bucket_tree tree;
    /* Of the score. log Z is beta mean + entropy. At an infinite beta the mean is the optimum, and
     * the entropy the logarithm of the number of solutions that have it. */
    double mean, entropy;
    double heat_capacity; /* the variance of beta score, or at an infinite beta the most that a draw
                             loses */
    /* For each state of each scope in turn: the chance that the step's variable is -1, or for one
     * optimum a bit that says whether it is. */
    float *chances;
    uint8_t *choices;
    double *gains; /* likewise: what the best completion gains if the variable is -1 */
} sg_buckets;

/* SG_CANCELLED if `go_on` says no, and SG_TOO_LARGE if memory is short. A failure leaves the pool
 * as it was. The tree's arrays must outlive the result. */
sg_status sg_buckets_eliminate(const sg_bucket_tree *tree, sg_bucket_request request, sg_pool *pool,
                               sg_buckets *buckets, sg_error *error);

/* An independent sample of the distribution, or the one optimum. */
void sg_buckets_draw(const sg_buckets *buckets, sg_random *random, int8_t *spins);

/* Gives the variables of the first `steps` their best values beside the others. `losses` is NULL,
 * or gets what each step would lose by its other value, or -1 if it has not the best one. */
void sg_buckets_complete(const sg_buckets *buckets, size_t steps, int8_t *spins, double *losses);

#endif
