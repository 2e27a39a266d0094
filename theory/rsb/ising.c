#include "theory/rsb/problem.h"

static void read_slopes(const sg_rsb_problem *problem, size_t skipped, sg_rsb_point *point) {
    for (size_t j = 0; j < sg_rsb_unknowns(problem, point); j++) {
        const sg_pde_level *level = &problem->pde.levels[j / 2 + 1 - skipped];
        if (j % 2) {
            sg_rsb_set_height_slope(point, j, level->gradient);
        } else {
            sg_rsb_set_overlap_slope(problem, point, j,
                                     sg_model_xi(&problem->ising, 2, point->x[j]) / 2,
                                     point->x[j] - level->overlap);
        }
    }
}

/* Where gamma = beta, Phi stays a log cosh and only gains a constant. So the PDE stops at q_k, and
 * spares a step that may be very short, unless that would leave it nothing to do. */
static sg_status evaluate(sg_rsb_problem *problem, sg_rsb_point *point, sg_error *error) {
    const double beta = problem->beta, top = point->x[2 * point->steps];
    double breaks[SG_MAX_RSB_STEPS + 3] = {0}, heights[SG_MAX_RSB_STEPS + 2];
    const size_t skipped = point->x[0] == 0;
    size_t steps = 0;
    for (size_t j = 2 * skipped; j <= 2 * point->steps; j += 2) {
        heights[steps++] = sg_rsb_height_before(point, j);
        breaks[steps] = point->x[j];
    }
    const bool whole = sg_model_is_silent(&problem->ising, top);
    if (whole) {
        heights[steps++] = beta;
        breaks[steps] = 1;
    }
    const sg_status status =
        sg_pde_solve(&problem->pde, &(sg_step_function){steps, breaks, heights}, error);
    point->value = status == SG_OK ? problem->pde.value : INFINITY;
    if (status != SG_OK) {
        return status == SG_TOO_LARGE ? SG_OK : status;
    }
    sg_pde_propagate(&problem->pde);
    read_slopes(problem, skipped, point);
    if (isfinite(beta)) {
        const sg_step_integrals tail = sg_model_integrals(&problem->ising, top, 1);
        const double slope =
            whole ? problem->pde.levels[steps - 1].gradient : (tail.variance - tail.moment) / 2;
        point->value += whole ? 0 : beta * slope;
        point->entropy = sg_pde_spin_entropy(&problem->pde) - beta * beta * slope;
    }
    return SG_OK;
}

sg_status sg_rsb_ising(const sg_mixture *mixture, double beta, double field,
                       sg_rsb_problem *problem, sg_error *error) {
    SG_TRY(sg_model_init(&problem->ising, mixture, beta, field, error));
    sg_pde_init(&problem->pde, &problem->ising);
    problem->unit = problem->ising.scale;
    problem->beta = problem->ising.beta;
    problem->variance = problem->ising.total_variance;
    problem->evaluate = evaluate;
    return SG_OK;
}
