/* The marginal gamma is the height that would keep xi'' E Phi_xx^2 constant. gamma equals it
 * wherever it rises, and across a gap it must fall. So it shows a gap that costs P too little to be
 * resolved.
 *
 * With c = xi'' E Phi_xx^2, Ito's formula gives c' = 2 xi''^2 E Phi_xx^3 (marginal gamma - gamma).
 * So the change of c over a step corrects that step's height. */
#include "theory/parisi/support.h"

#include <math.h>

/* A slope must keep this share of its size when it is extrapolated to an edge, and of its larger
 * neighbour's where it is least. */
static const double kept_share = 1.0 / 3;

static double stiffness(const sg_parisi *solver, size_t index) {
    const sg_pde_level *level = &solver->pde.levels[index];
    if (index < solver->pde.first || index > solver->pde.last) {
        return NAN;
    }
    const double curvature = sg_model_xi(&solver->model, 2, solver->pieces.breaks[index]);
    double cubed = 0;
    for (size_t j = 0; j < level->solved; j++) {
        const double phi_xx = level->nodes.phi_xx[j];
        cubed += level->law[j] * phi_xx * phi_xx * phi_xx;
    }
    return 2 * curvature * curvature * cubed;
}

/* The mean over a step. The PDE holds the pieces; `piece` is at or before the first of these. */
static double marginal_height(const sg_parisi *solver, size_t step, size_t *piece) {
    const double *breaks = solver->pieces.breaks;
    while (breaks[*piece] < solver->gamma.breaks[step]) {
        ++*piece;
    }
    double integral = 0;
    for (size_t i = *piece; breaks[i] < solver->gamma.breaks[step + 1]; i++) {
        integral +=
            sqrt(stiffness(solver, i) * stiffness(solver, i + 1)) * (breaks[i + 1] - breaks[i]);
    }
    const sg_step_profile *profile = &solver->profile.steps[step];
    return solver->gamma.heights[step] + (profile[1].instability - profile->instability) / integral;
}

static bool stays_positive(const double *times, const double *slopes, size_t near, size_t far,
                           double edge) {
    const double trend = (slopes[far] - slopes[near]) / (times[far] - times[near]);
    return slopes[near] + trend * (edge - times[near]) > kept_share * slopes[near];
}

sg_status sg_marginal_gamma_rises(sg_parisi *solver, size_t lowest, size_t highest, bool *rises,
                                  sg_error *error) {
    SG_TRY(sg_parisi_profile(solver, solver->error / 100, error));
    const double *breaks = solver->gamma.breaks;
    double *times = solver->trial.breaks, *slopes = solver->trial.heights;
    size_t count = 0, piece = 0;
    /* The steps at the edges share an atom, so their heights are far from marginal. */
    const size_t first = lowest + (solver->model.field > 0), last = highest - 3;
    double before = marginal_height(solver, first, &piece);
    for (size_t step = first + 1; step <= last; step++) {
        const double height = marginal_height(solver, step, &piece);
        times[count] = (breaks[step - 1] + breaks[step] + breaks[step + 1]) / 3;
        slopes[count++] = 2 * (height - before) / (breaks[step + 1] - breaks[step - 1]);
        before = height;
    }
    *rises = stays_positive(times, slopes, 0, 1, breaks[lowest]) &&
             stays_positive(times, slopes, count - 1, count - 2, breaks[highest]);
    for (size_t i = 0; i < count; i++) {
        const bool least =
            i > 0 && i + 1 < count && slopes[i] <= fmin(slopes[i - 1], slopes[i + 1]);
        *rises =
            *rises && slopes[i] > (least ? kept_share * fmax(slopes[i - 1], slopes[i + 1]) : 0);
    }
    return SG_OK;
}
