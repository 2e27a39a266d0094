/* Local search under linear constraints: those of the instance, or those that its penalties give.
 */
#include "solvers/constrained/branch.h"
#include "solvers/constrained/recovery.h"
#include "solvers/constrained/rounds.h"

/* On a small program, branch and bound gets this share of the budget after a short search. */
static const double branching_share = 0.1;

static sg_status accepts(sg_solver *solver, sg_error *error) {
    const sg_instance *instance = solver->instance;
    const sg_polynomial *terms = sg_instance_lacks(instance, SG_FEATURE_COUPLINGS)
                                     ? NULL
                                     : sg_instance_couplings(instance).terms;
    return terms && sg_polynomial_degree(terms) <= 2
               ? SG_OK
               : sg_fail(error, SG_UNSUPPORTED,
                         "constrained needs a list of terms of at most degree 2, or else "
                         "constraints or integers");
}

static sg_status prepare(sg_run *run, sg_error *error) {
    return run->instance->program ? SG_OK : sg_recover_constraints(run, error);
}

static void search_program(sg_search *search) {
    const sg_integer_program *stated = search->run->instance->program;
    const sg_recovery *recovery = search->run->solver->recovery;
    search->step_work = 1000;
    if (!stated && !recovery) {
        /* Set-up was cut short, and the start still owes a solution. */
        int8_t *spins = sg_search_allocate(search, search->run->n, 1);
        if (spins) {
            sg_search_random_spins(search, spins);
            sg_search_offer(search, spins);
        }
        return;
    }
    sg_rounds *rounds = sg_rounds_create(search, stated ? stated : &recovery->program,
                                         stated ? NULL : recovery->prices);
    if (!rounds) {
        return;
    }
    if (stated && stated->digits <= SG_BRANCH_UNTIMED_DIGITS) {
        const double steps = sg_search_steps_left(search);
        sg_rounds_run(rounds, fmin(steps / 20, 2000));
        if (!sg_rounds_proved(rounds) && sg_search_continues(search)) {
            sg_branch_and_bound(search, branching_share * steps * search->step_work);
        }
    }
    if (!search->optimal) {
        sg_rounds_run(rounds, INFINITY);
        search->optimal = stated && sg_rounds_proved(rounds);
        search->bound = stated ? sg_rounds_bound(rounds) : INFINITY;
    }
}

const sg_method_descriptor sg_method_constrained = {
    {"constrained", "ejection chains and tabu search under linear constraints",
     "about a microsecond of work", 500000, .takes_initial = true},
    .parameters = {sg_constrained_parameters},
    .takes_constraints = true,
    .restarts = true,
    .accepts = accepts,
    .prepare = prepare,
    .search = search_program};
