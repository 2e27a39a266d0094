/* From a problem as the user states it to its integer program. */
#ifndef SG_MODEL_CONSTRAINTS_STATEMENT_H
#define SG_MODEL_CONSTRAINTS_STATEMENT_H

#include "model/constraints/bounds.h"
#include "spinglass/constraints.h"
#include "support/pool.h"

/* The program, and beside it the user's own variables and constraints, in which spins are spins. */
typedef struct sg_statement {
    sg_integer_program program;
    sg_integers integers;
    sg_constraints constraints;
    sg_range *stated; /* the bounds before any was implied */
    bool cut_short;   /* the objective implied some, which feasible solutions may pass */
    sg_pool pool;     /* owns all the arrays */
} sg_statement;

/* Fills the empty `terms` with the canonical form of `given`, whose indices rise and may repeat.
 * `sign` times that is to be maximised. */
sg_status sg_statement_create(const sg_integers *integers, const sg_constraints *constraints,
                              const sg_polynomial *given, double sign, sg_polynomial *terms,
                              sg_statement **statement, sg_error *error);
void sg_statement_free(sg_statement *statement);

#endif
