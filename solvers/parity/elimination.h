/* Searches that begin with Gaussian elimination; docs/methods/optimisers.md explains them. */
#ifndef SG_SOLVERS_PARITY_ELIMINATION_H
#define SG_SOLVERS_PARITY_ELIMINATION_H

#include "solvers/moves/local_search.h"
#include "solvers/parity/equations.h"

extern const sg_parameter sg_elimination_parameters[];

/* Chooses the variables that are left to annealing: many, that touch few equations, and just enough
 * that the untouched equations are as many as the other variables. Gives them the side -1 and the
 * others +1, and lists the untouched equations, in the search's memory. */
sg_equation_list sg_choose_annealed(sg_local_search *local, const sg_equations *equations,
                                    sg_schedule schedule, int8_t *sides);

/* One search from scratch, which leaves finishing to the caller. It only anneals if the dense part
 * would take more than `most_work`. */
void sg_eliminate_and_anneal(sg_local_search *local, const sg_equations *equations, double steps,
                             double most_work);

#endif
