/* How much a run asks of a lazy instance. */
#include "model/mixtures/mixture.h"
#include "solvers/iamp/run.h"
#include "solvers/running/stages.h"
#include "spinglass/lazy.h"
#include "support/error.h"
#include "support/options.h"

/* The work grows as the square of the steps, so the methods' own defaults are too many. */
enum {
    USUAL_STEPS = 100,
    SHORTEST_RESTART = 100
};

static size_t usual_steps(const sg_iamp_options *iamp, size_t n) {
    const size_t fifth = (n + 4) / 5;
    return iamp->form != SG_IAMP_MEMORY && fifth < USUAL_STEPS ? fifth : USUAL_STEPS;
}

/* The solutions that one start has scored. */
static size_t roundings(const sg_mixture *mixture, const sg_run *run, const sg_iamp_options *iamp) {
    const sg_solve_options *solve = &run->options;
    if (solve->method != SG_METHOD_IAMP) {
        return 1 + (run->method->restarts ? solve->steps / SHORTEST_RESTART : 0);
    }
    const bool every_step =
        iamp->rounding == SG_ROUND_BEST || (iamp->rounding == SG_ROUND_AUTO && mixture->degree > 2);
    return every_step && iamp->form != SG_IAMP_SPHERICAL ? solve->steps : 1;
}

/* The smallest instance gives the answer before any memory is claimed or found wanting. */
static sg_status check_method(const sg_mixture *mixture, sg_method method, sg_error *error) {
    const sg_lazy_options least = {.struct_size = sizeof least, .gradients = 1};
    sg_instance *instance = NULL;
    SG_TRY(sg_instance_lazy(mixture, 1, 0, &least, &instance, error));
    const sg_status status = sg_method_accepts(method, instance, error);
    sg_instance_free(instance);
    return status;
}

sg_status sg_lazy_options_for_solve(const sg_mixture *mixture, size_t n, sg_solve_options *solve,
                                    sg_lazy_options *lazy, sg_error *error) {
    if (!mixture || !solve || !lazy) {
        return sg_fail(error, SG_INVALID, "the mixture and the options must not be NULL");
    }
    sg_run run = {0};
    sg_solve_options *whole = &run.options;
    sg_iamp_options iamp;
    sg_iamp_options_init(&iamp, sizeof iamp);
    SG_TRY(sg_run_adopt_options(&run, solve, error));
    SG_TRY(sg_options_overlay(&iamp, sizeof iamp, whole->iamp, error));
    SG_TRY(check_method(mixture, whole->method, error));
    solve->steps = whole->steps = whole->steps ? whole->steps : usual_steps(&iamp, n);
    solve->starts = whole->starts ? whole->starts : whole->initial_count + !whole->initial_count;
    /* A run in a field begins with the gradient at 0, and any run by scoring what it has. */
    lazy->gradients = solve->starts * solve->steps + 1;
    lazy->energies = solve->starts * roundings(mixture, &run, &iamp) + whole->initial_count + 1;
    const bool is_iamp = whole->method == SG_METHOD_IAMP;
    iamp.steps = whole->steps;
    lazy->solver_vectors =
        is_iamp ? solve->starts * (sg_iamp_ring_length(&iamp, n) + SG_IAMP_START_VECTORS) : 0;
    lazy->solver_vectors_per_gradient = is_iamp && iamp.form != SG_IAMP_MEMORY;
    return SG_OK;
}
