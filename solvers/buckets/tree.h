/* The plan of bucket elimination: an order of the variables, and what each step adds up. A factor
 * is a term, or the table that an earlier step left. A variable's bucket holds the factors that it
 * is the first of, and their other variables are the scope of the table that it leaves. */
#ifndef SG_SOLVERS_BUCKETS_TREE_H
#define SG_SOLVERS_BUCKETS_TREE_H

#include "solvers/layouts/score_terms.h"
#include "spinglass/solve.h"
#include "support/pool.h"

#define SG_NO_FACTOR UINT32_MAX

typedef struct sg_factor {
    uint32_t first, count; /* in `members` */
    uint32_t next;         /* in its bucket */
    /* Among the bucket's own variable, bit 0, and its scope: the factor's variables, and those
     * that a product needs at 0. */
    uint32_t mask, zeros;
    double weight;
} sg_factor;

typedef struct sg_bucket_tree {
    const sg_polynomial *polynomial;
    unsigned shift; /* as in sg_score_terms */
    size_t n, terms;
    size_t width;       /* of the largest scope, which is at least the treewidth */
    double states;      /* of all scopes together */
    double live_states; /* the most that tables hold at one time */
    uint32_t *order;    /* the variable of each step */
    uint32_t *buckets;  /* the first factor of each step */
    sg_factor *factors; /* the terms, and then the table of each step */
    uint32_t *members;  /* variables, and those of a table in their order */
} sg_bucket_tree;

/* Work is in the units of sg_walker. */
typedef struct sg_bucket_limits {
    double work;
    double ordering_work; /* that may go on orders which then fail */
} sg_bucket_limits;

/* Tries several orders and takes the cheapest. SG_TOO_LARGE if none is within the limits
 * and SG_EXACT_MAX_WIDTH. A failure leaves the pool and the tree as they were. */
sg_status sg_bucket_tree_plan(const sg_score_terms *list, sg_bucket_limits limits, sg_pool *pool,
                              sg_bucket_tree *tree, sg_error *error);

#endif
