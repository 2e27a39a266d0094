/* Where Newton's method starts from on new breaks. */
#include "theory/parisi/minimise/mesh.h"
#include "theory/parisi/minimise/solver.h"

#include <math.h>

/* At early times Phi is a parabola if the lowest degree is small, as in the spherical model. Its
 * inverse curvature b then falls by r variance over each step, to nearly 0, and should follow
 * sqrt(xi''). Newton's method is slow to get there from afar, so this sets it directly. Returns
 * whether it changed gamma. */
static bool align_early_steps(sg_parisi *solver) {
    static const double first_margins[] = {0.5, 0.6, 0.25};
    const sg_pde_level *levels = solver->pde.levels;
    sg_gamma *gamma = &solver->gamma;
    size_t count = 0;
    while (gamma->breaks[count + 1] < 0.2 &&
           levels[count].curvature_squared <
               1.1 * levels[count].susceptibility * levels[count].susceptibility) {
        count++;
    }
    const double start = sqrt(sg_model_xi(&solver->model, 2, 0));
    const double first_rise = sqrt(sg_model_xi(&solver->model, 2, gamma->breaks[1])) - start;
    if (count < 4 || levels[0].susceptibility * (start + first_rise) > 1) {
        return false;
    }
    double later_excess = 0;
    for (size_t i = count; i-- > 0;) {
        const double wanted = sqrt(sg_model_xi(&solver->model, 2, gamma->breaks[i])) +
                              first_margins[i < 2 ? i : 2] * first_rise;
        const double excess = 1 / sqrt(levels[i].curvature_squared) - wanted;
        const double change =
            fmax((excess - later_excess) / levels[i].variance, -gamma->heights[i] / 2);
        gamma->heights[i] += change;
        later_excess += change * levels[i].variance;
    }
    return true;
}

/* Too much gamma at early times turns the parabola into a kink, so that is first undone. */
static sg_status evaluate_start(sg_parisi *solver, double coarse_value, sg_error *error) {
    sg_gamma *gamma = &solver->gamma;
    SG_TRY(sg_parisi_evaluate(solver, error));
    const double t = gamma->breaks[1];
    const bool low_degree =
        t * sg_model_xi(&solver->model, 2, t) < 3.5 * sg_model_xi(&solver->model, 1, t);
    if (solver->monotone || solver->model.field > 0 || !low_degree) {
        return SG_OK;
    }
    if (solver->value > coarse_value && solver->pde.levels[1].overlap > 5 * t) {
        for (size_t i = 0; i < gamma->steps && gamma->breaks[i] < 0.3; i++) {
            gamma->heights[i] *= 0.9;
        }
        SG_TRY(sg_parisi_evaluate(solver, error));
    }
    return align_early_steps(solver) ? sg_parisi_evaluate(solver, error) : SG_OK;
}

sg_status sg_parisi_descend(sg_parisi *solver, double allowance, double goal, sg_error *error) {
    sg_gamma *coarse = &solver->pieces, *fine = &solver->gamma;
    const double coarse_value = solver->value;
    sg_gamma_copy(coarse, fine);
    sg_gamma_copy(fine, &solver->trial);
    sg_mesh_interpolate(&solver->model, solver->monotone, coarse, fine);
    const sg_status status = evaluate_start(solver, coarse_value, error);
    SG_TRY(status == SG_TOO_LARGE ? SG_OK : status);
    if (status != SG_OK || !(solver->value <= coarse_value + allowance)) {
        sg_gamma_average(&solver->model, coarse, fine->steps, fine->breaks, fine->heights);
        SG_TRY(sg_parisi_evaluate(solver, error));
    }
    return sg_parisi_newton(solver, goal, error);
}

sg_status sg_parisi_start(sg_parisi *solver, double goal, sg_error *error) {
    sg_mesh_guess_heights(&solver->model, solver->monotone, &solver->gamma);
    SG_TRY(sg_parisi_evaluate(solver, error));
    return sg_parisi_newton(solver, goal, error);
}
