/* Minimising on a sequence of nested breaks, each started from the one before. */
#include "theory/parisi/minimise/mesh.h"
#include "theory/parisi/minimise/solver.h"

#include <math.h>

enum {
    COARSEST_STEPS = 8,
    MOST_PIECES = 4, /* that one round cuts a step into */
    MOST_STALLS = 6  /* rounds that fail to cut the error by a third */
};

/* Cutting a step in m divides its error by m^4. This is the m for which a further cut gains less
 * than `price`. */
static size_t pieces_at(double indicator, double price) {
    static const double gains[MOST_PIECES - 1] = {1 - 1.0 / 16, 1.0 / 16 - 1.0 / 81,
                                                  1.0 / 81 - 1.0 / 256};
    size_t pieces = 1;
    while (pieces < MOST_PIECES && indicator * gains[pieces - 1] > price) {
        pieces++;
    }
    return pieces;
}

/* The highest price at which the cuts bring the indicators down to `share` of their sum, or else
 * the lowest at which the steps still fit. */
static double find_price(const sg_parisi *solver, double share) {
    const size_t steps = solver->gamma.steps;
    double sum = 0;
    for (size_t i = 0; i < steps; i++) {
        sum += solver->indicators[i];
    }
    double low = 1e-3 * share * sum / (double)steps, high = sum;
    for (size_t round = 0; round < 12; round++) {
        const double price = sqrt(low * high);
        double left = 0;
        size_t count = 0;
        for (size_t i = 0; i < steps; i++) {
            const size_t pieces = pieces_at(solver->indicators[i], price);
            left += solver->indicators[i] / (double)(pieces * pieces * pieces * pieces);
            count += pieces;
        }
        *(left <= share * sum || count > SG_MAX_GAMMA_STEPS ? &low : &high) = price;
    }
    return low;
}

/* A break inside a flat part is dropped, unless it is next to an atom, which may yet move there. */
static bool is_idle(const sg_parisi *solver, size_t at, double price) {
    const sg_gamma *gamma = &solver->gamma;
    if (at == gamma->steps ||
        fmax(solver->indicators[at - 1], solver->indicators[at]) > price / 4) {
        return false;
    }
    return sg_parisi_mass(solver, at) == 0 && (at == 1 || sg_parisi_mass(solver, at - 1) == 0) &&
           sg_parisi_mass(solver, at + 1) == 0;
}

static void cut_step(const sg_parisi *solver, size_t step, size_t pieces, sg_gamma *fine) {
    const sg_model *model = &solver->model;
    const double from = solver->gamma.breaks[step], to = solver->gamma.breaks[step + 1];
    const double dip_at = solver->profile.steps[step].dip_at, height = solver->gamma.heights[step];
    const bool aimed = pieces > 1 && solver->monotone && sg_parisi_is_open(solver, step);
    if (aimed && solver->profile.steps[step].dip > 0 && solver->indicators[step] > 1e-15 &&
        sg_mesh_may_cut(model, from, dip_at, to)) {
        sg_mesh_append(model, true, dip_at, 2, height, fine);
        pieces = 2;
    }
    sg_mesh_append(model, solver->monotone, to, pieces, height, fine);
}

/* Returns whether any break is new. */
static bool cut_steps(const sg_parisi *solver, double price, sg_gamma *fine) {
    const sg_gamma *gamma = &solver->gamma;
    bool changed = false;
    sg_gamma_clear(fine);
    for (size_t i = 0; i < gamma->steps; i++) {
        const size_t before = fine->steps;
        const bool fits = before + gamma->steps - i + MOST_PIECES <= SG_MAX_GAMMA_STEPS;
        if (!is_idle(solver, i + 1, price)) {
            cut_step(solver, i, fits ? pieces_at(solver->indicators[i], price) : 1, fine);
            changed = changed || fine->steps > before + 1;
        }
    }
    return changed;
}

/* Cuts steps so that `share` of the reducible error is left. If that fails, Newton's method runs
 * on with a stricter goal: the bracket can be wide for a height that P hardly feels. */
static sg_status refine_once(sg_parisi *solver, double tolerance, double share, size_t *stalls,
                             sg_error *error) {
    const double rounding = sg_parisi_rounding(solver), reducible = solver->error - rounding;
    const double aim = share * reducible, goal = 0.03 * aim * pow(0.01, (double)*stalls);
    if (cut_steps(solver, find_price(solver, share), &solver->trial)) {
        SG_TRY(
            sg_parisi_descend(solver, (solver->monotone ? 10 : 1e4) * solver->error, goal, error));
        SG_TRY(sg_parisi_assess(solver, fmax(tolerance, aim / 10), error));
    }
    if (solver->error <= tolerance || solver->error - rounding < reducible / 1.5) {
        return SG_OK;
    }
    ++*stalls;
    SG_TRY(sg_parisi_evaluate(solver, error));
    SG_TRY(sg_parisi_newton(solver, goal / 100, error));
    return sg_parisi_assess(solver, tolerance, error);
}

sg_status sg_parisi_refine(sg_parisi *solver, double tolerance, sg_error *error) {
    for (size_t stalls = 0; stalls < MOST_STALLS;) {
        const double rounding = sg_parisi_rounding(solver), reducible = solver->error - rounding;
        if (solver->error <= tolerance || !(reducible > rounding)) {
            break;
        }
        /* Equal gains in each of the rounds that are left. */
        const double needed = fmin(0.4, 0.6 * fmax(tolerance - rounding, rounding) / reducible);
        const double share = pow(needed, 1 / ceil(log(needed) / log(0.008)));
        sg_gamma_copy(&solver->kept, &solver->gamma);
        const sg_status status = refine_once(solver, tolerance, share, &stalls, error);
        if (status == SG_TOO_LARGE) {
            sg_gamma_copy(&solver->gamma, &solver->kept);
            SG_TRY(sg_parisi_evaluate(solver, error));
            return sg_parisi_assess(solver, reducible, error);
        }
        SG_TRY(status);
    }
    return SG_OK;
}

sg_status sg_parisi_halve(sg_parisi *solver, double tolerance, sg_error *error) {
    if (4 * solver->gamma.steps > SG_MAX_GAMMA_STEPS) {
        return SG_OK;
    }
    sg_gamma_clear(&solver->trial);
    for (size_t i = 0; i < solver->gamma.steps; i++) {
        cut_step(solver, i, 2, &solver->trial);
    }
    SG_TRY(sg_parisi_descend(solver, solver->error, tolerance / 100, error));
    return sg_parisi_assess(solver, tolerance, error);
}

/* The energy that can be gained before time t is at most sqrt(t xi'(t)). */
static void drop_faint_breaks(const sg_model *model, double energy, sg_gamma *gamma) {
    const size_t steps = gamma->steps;
    gamma->steps = 0;
    for (size_t i = 1; i <= steps; i++) {
        const double t = gamma->breaks[i];
        if (i + COARSEST_STEPS > steps || t * sg_model_xi(model, 1, t) > energy * energy) {
            sg_gamma_append(gamma, t, 0);
        }
    }
}

sg_status sg_parisi_minimise(sg_parisi *solver, double tolerance, sg_error *error) {
    solver->economises = !solver->monotone && solver->model.field == 0;
    sg_gamma_clear(&solver->gamma);
    sg_mesh_append(&solver->model, solver->monotone, 1,
                   sg_mesh_first_steps(&solver->model, solver->monotone), 0, &solver->gamma);
    if (!solver->monotone) {
        drop_faint_breaks(&solver->model, fmax(tolerance, 1e-6), &solver->gamma);
    }
    SG_TRY(sg_parisi_start(solver, solver->monotone ? fmin(1e-7, tolerance / 10) : 5e-7, error));
    SG_TRY(sg_parisi_assess(solver, tolerance, error));
    return sg_parisi_refine(solver, tolerance, error);
}

/* Every stride-th break, counted from t = 1. */
static void thin_out(const sg_model *model, const sg_gamma *grid, size_t stride, sg_gamma *thin) {
    sg_gamma_clear(thin);
    for (size_t i = 1; i <= grid->steps; i++) {
        if ((grid->steps - i) % stride == 0 && !sg_model_is_silent(model, grid->breaks[i])) {
            sg_gamma_append(thin, grid->breaks[i], 0);
        }
    }
}

sg_status sg_parisi_minimise_on(sg_parisi *solver, const sg_gamma *grid, sg_error *error) {
    /* Iterations on many steps are dear, and the last would change only far digits of gamma. */
    const double exact = grid->steps > 256 ? 1e-17 : 1e-26;
    size_t stride = 1;
    solver->economises = false;
    while (grid->steps > stride * COARSEST_STEPS) {
        stride *= 2;
    }
    thin_out(&solver->model, grid, stride, &solver->gamma);
    SG_TRY(sg_parisi_start(solver, stride > 1 ? 1e-9 : exact, error));
    while (stride > 1) {
        stride /= 2;
        thin_out(&solver->model, grid, stride, &solver->trial);
        SG_TRY(sg_parisi_descend(solver, 1e-3, stride > 1 ? 1e-11 : exact, error));
    }
    return sg_parisi_assess(solver, 1e-10, error);
}
