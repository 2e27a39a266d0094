/* Presolve: an instance with fewer variables and the same best score, and the way back. It takes
 * time linear in the terms. docs/methods/auto.md gives the rules. A reduction never changes, so
 * threads may share one. */
#ifndef SG_SOLVERS_PRESOLVE_REDUCTION_H
#define SG_SOLVERS_PRESOLVE_REDUCTION_H

#include "model/instances/instance.h"
#include "solvers/presolve/rules.h"
#include "support/numerics/random.h"

/* Below this, the parts of a weight that are taken in spins may lose digits to underflow. */
#define SG_TINY_WEIGHT 0x1p-900

typedef struct sg_reduction {
    /* NULL if no variable is left. Its objective is `factor` times the score of the lifted
     * solution. Whole weights become at worst halves. */
    sg_instance *instance;
    double factor;    /* 1, unless it only scales up tiny weights */
    size_t variables; /* of the original */
    size_t kept_count;
    uint32_t *kept; /* the original variable of each that is left, rising */

    sg_pool pool;
    sg_trail trail;
    sg_polynomial renumbered; /* what the trail points into, unless that is the original */
} sg_reduction;

/* Whether the instance has tiny weights, and room to scale them up. Then that is all that its
 * reduction does. */
bool sg_needs_scaling(const sg_instance *instance);

typedef enum sg_presolve_rules {
    SG_PRESOLVE_UNUSED, /* only variables that stand in no term go */
    SG_PRESOLVE_ALL,
    SG_PRESOLVE_KEEPING_TIES /* all but where they would lose an optimum */
} sg_presolve_rules;

/* Gives NULL if fewer than one variable in fifty would go, or if the instance is not given by
 * terms. The instance must outlive the reduction. */
sg_status sg_reduction_create(const sg_instance *instance, sg_presolve_rules rules,
                              sg_reduction **reduction, sg_error *error);
void sg_reduction_free(sg_reduction *reduction);

/* The original's spins, from those that are left. An optimum gives an optimum. A spin that may
 * have either value is drawn from `ties`, or is up if that is NULL. */
void sg_reduction_lift(const sg_reduction *reduction, const int8_t *reduced, sg_random *ties,
                       int8_t *spins);

/* The spins that are left, from a solution of the original. Lifted again, they score no less. */
void sg_reduction_project(const sg_reduction *reduction, const int8_t *solution, int8_t *reduced);

#endif
