/* Bucket elimination as a part of the methods exact and auto. */
#ifndef SG_SOLVERS_BUCKETS_OPTIMA_H
#define SG_SOLVERS_BUCKETS_OPTIMA_H

#include "solvers/buckets/buckets.h"
#include "solvers/running/search.h"

extern const sg_parameter sg_bucket_parameters[];

/* If exact cannot enumerate the instance, this gives the solver its tree. SG_TOO_LARGE, in the
 * words of exact, unless an order of elimination is within its limits. */
sg_status sg_plan_exact_buckets(sg_solver *solver, sg_error *error);

/* The one start of exact, on the solver's tree. */
void sg_search_by_buckets(sg_search *search);

/* If a part of auto's budget covers it, each start gets an optimum, and the run the outcome
 * SG_OUTCOME_OPTIMAL. Several starts get independent, uniform samples of the optima. */
sg_status sg_try_buckets(sg_run *run, sg_error *error);

/* All optima, as a distribution with its gains, in the search's pool. False if time or memory is
 * short, or the work is past a part of the run's budget. If they are `needed`, the limits are those
 * of exact, and where enumeration cannot stand in, the search gets the error. */
bool sg_find_optima(sg_search *search, bool needed, sg_buckets *optima);

#endif
