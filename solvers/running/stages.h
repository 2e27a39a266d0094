/* The stages of a run, in the order in which solve.c takes them. */
#ifndef SG_SOLVERS_RUNNING_STAGES_H
#define SG_SOLVERS_RUNNING_STAGES_H

#include "solvers/running/run.h"

/* Completes the caller's options with the defaults, checks them, and finds their method. */
sg_status sg_run_adopt_options(sg_run *run, const sg_solve_options *given, sg_error *error);

/* As sg_method_accepts, but the solver keeps the set-up that the answer took. */
sg_status sg_solver_accepts(sg_solver *solver, const sg_method_descriptor *method, sg_error *error);

/* Makes the solver's reduction if this run wants one, and gives it to the run if there is any. */
sg_status sg_run_presolve(sg_run *run, sg_error *error);

/* Runs a solver, or with no place for a result does only its set-up. */
typedef sg_status (*sg_perform_fn)(sg_solver *solver, const sg_solve_options *options,
                                   sg_solve_result **result, sg_error *error);

/* A run with a reduction ends with this, which solves what is left and lifts it back. */
sg_status sg_run_presolved(sg_run *run, sg_perform_fn perform, bool searches, sg_error *error);

/* Any other runs a search for each start, on the run's workers. */
sg_status sg_run_starts(sg_run *run, sg_error *error);

#endif
