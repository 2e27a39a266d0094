/* The terms of a polynomial numbered through all degrees, and the terms that each index is in. */
#ifndef SG_SOLVERS_LAYOUTS_TERM_LISTS_H
#define SG_SOLVERS_LAYOUTS_TERM_LISTS_H

#include "model/instances/terms/polynomial.h"
#include "support/pool.h"

typedef struct sg_term_lists {
    size_t count;
    size_t *starts; /* term t has members[starts[t]], ..., members[starts[t + 1] - 1] */
    uint32_t *members;
    size_t *offsets; /* and in the same way index i stands in some of `uses` */
    uint32_t *uses;
} sg_term_lists;

/* For fewer than 2^32 terms, whose indices are below `n`. */
sg_status sg_term_lists_create(const sg_polynomial *terms, size_t n, sg_pool *pool,
                               sg_term_lists *lists, sg_error *error);

/* Takes the length of list i from offsets[i + 2], and leaves in offsets[i + 1] where it begins:
 * appending to the lists then moves every offset into place. Returns the total. */
size_t sg_plan_lists(size_t *offsets, size_t lists);

#endif
