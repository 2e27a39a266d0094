/* The rules by which presolve removes variables. With `shift` 0 the terms are in spins; with 1 they
 * are products, as in sg_couplings. The caller may release `scratch` after each. */
#ifndef SG_SOLVERS_PRESOLVE_RULES_H
#define SG_SOLVERS_PRESOLVE_RULES_H

#include "model/instances/terms/polynomial.h"
#include "support/pool.h"

/* The spin takes the sign of `field` plus its couplings times their spins. If it had one term of
 * higher degree, that sign is multiplied by the term's other spins. */
typedef struct sg_removal {
    uint32_t variable;
    uint32_t count, neighbours[3];
    uint32_t degree;
    const uint32_t *term;
    double field, couplings[3];
} sg_removal;

/* The variables that were removed, in order, each with the rule that gives its best value from
 * those that were still there. */
typedef struct sg_trail {
    bool keeps_ties; /* no rule may choose between optima */
    size_t count;
    sg_removal *removals; /* with room for every variable */
    /* NULL, or the original of each variable that removals name. */
    uint32_t *originals;
} sg_trail;

/* Removes the spins whose best value follows from a few others, to the empty trail. If there are
 * any, it fills the empty `rest` with the largest value of the canonical `terms` over them, in
 * canonical form. */
sg_status sg_eliminate(const sg_polynomial *terms, sg_trail *trail, sg_polynomial *rest,
                       sg_pool *scratch, sg_error *error);

/* The label of a variable that stands in no term, or whose component is solved. */
#define SG_NO_COMPONENT UINT32_MAX

/* Labels each variable by the lowest one that a chain of terms connects it with. */
void sg_label_components(const sg_polynomial *terms, unsigned shift, uint32_t *labels);

/* Moves the variables of small components to the trail, at their best, and adds what their terms
 * are then worth to `constant`. */
sg_status sg_solve_small_components(const sg_polynomial *terms, unsigned shift, uint32_t *labels,
                                    sg_trail *trail, double *constant, sg_pool *scratch,
                                    sg_error *error);

#endif
