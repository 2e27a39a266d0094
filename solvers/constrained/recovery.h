/* Finds the constraints in a quadratic objective with penalties, from its numbers alone. */
#ifndef SG_SOLVERS_CONSTRAINED_RECOVERY_H
#define SG_SOLVERS_CONSTRAINED_RECOVERY_H

#include "solvers/constrained/weighted.h"

/* A program in bits whose objective, less the prices of its rows' excesses, is the instance's score
 * but for a constant. So a row that was no constraint can cost time, but does not change the
 * problem. Where the spin -1 is the bit 1, the variables are minus the bits. The terms are not
 * sorted. */
struct sg_recovery {
    sg_integer_program program;
    sg_price *prices;
    bool has_structure; /* its rows offer moves that chains of flips would not find as well */
};

/* For a list of terms of at most degree 2. The run's solver keeps the recovery; it has none if time
 * was short. */
sg_status sg_recover_constraints(sg_run *run, sg_error *error);

#endif
