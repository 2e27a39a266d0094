#include "theory/parisi/minimise/quadratic.h"
#include "theory/parisi/minimise/solver.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ITERATIONS = 200,
    MOST_BACKTRACKS = 40,
    HEAD_DIVISOR = 3, /* the head, which is the first steps of gamma, has 1/3 of them */
    LEAST_HEAD = 8,
    MOST_HEAD_ITERATIONS = 20,
    LEAST_REUSE = 100 /* steps, from which a Hessian is dear enough to use twice */
};

/* A first height from which the head is worth settling on its own. */
static const double steep_height = 1e4;

sg_status sg_parisi_create(const sg_model *model, sg_parisi **solver, sg_error *error) {
    /* Not zeroed: a small problem touches only a few of its pages. */
    sg_parisi *made = *solver = malloc(sizeof *made);
    if (!made) {
        return sg_out_of_memory(error);
    }
    made->model = *model;
    made->monotone = made->economises = false;
    made->progress = NULL;
    made->user = NULL;
    made->stage = "";
    made->iterations = 0;
    made->hessian = made->head_hessian = made->hessian_scratch = (sg_buffer){0};
    made->quadratic_scratch = made->profile_scratch = made->atoms = made->gaps = (sg_buffer){0};
    sg_pde_init(&made->pde, &made->model);
    made->pde.optimistic = true;
    return SG_OK;
}

void sg_parisi_free(sg_parisi *solver) {
    if (solver) {
        sg_pde_release(&solver->pde);
        sg_buffer_release(&solver->hessian);
        sg_buffer_release(&solver->head_hessian);
        sg_buffer_release(&solver->hessian_scratch);
        sg_buffer_release(&solver->quadratic_scratch);
        sg_buffer_release(&solver->profile_scratch);
        sg_buffer_release(&solver->atoms);
        sg_buffer_release(&solver->gaps);
        free(solver);
    }
}

static void accept_pde(sg_parisi *solver) {
    sg_pde_propagate(&solver->pde);
    solver->value = solver->pde.value;
    for (size_t i = 0; i < sg_pde_free_steps(&solver->pde); i++) {
        solver->gradient[i] = solver->pde.levels[i].gradient;
    }
}

sg_status sg_parisi_evaluate(sg_parisi *solver, sg_error *error) {
    const sg_step_function view = sg_gamma_view(&solver->gamma);
    SG_TRY(sg_pde_solve(&solver->pde, &view, error));
    accept_pde(solver);
    return SG_OK;
}

static sg_buffer *hessian_of(sg_parisi *solver) {
    return solver->pde.head > 0 ? &solver->head_hessian : &solver->hessian;
}

/* The matrix is followed by a copy of its own diagonal. */
static sg_status update_hessian(sg_parisi *solver, sg_error *error) {
    const size_t steps = sg_pde_free_steps(&solver->pde);
    SG_TRY(sg_buffer_reserve(hessian_of(solver), (steps + 1) * steps * sizeof(double), error));
    double *hessian = hessian_of(solver)->data;
    SG_TRY(sg_pde_hessian(&solver->pde, &solver->hessian_scratch, hessian, error));
    for (size_t i = 0; i < steps; i++) {
        hessian[steps * steps + i] = hessian[i * steps + i];
    }
    return SG_OK;
}

/* A height is its own scale. In a field gamma jumps from 0, and the heights near that jump must be
 * free to cross it. */
static void set_scales(sg_parisi *solver) {
    const sg_gamma *gamma = &solver->gamma;
    double later = 0;
    for (size_t i = gamma->steps; i-- > 0;) {
        solver->scales[i] = fmax(gamma->heights[i], later);
        later = solver->model.field > 0 && gamma->breaks[i] < 0.9 ? solver->scales[i] : 0;
    }
}

/* P is linear in a height that the process feels only where Phi is linear, hence the floor. It is
 * nearly so in a large height that has overshot; the damping keeps the relative change of those
 * moderate, and vanishes with the gradient. */
static void damp_hessian(sg_parisi *solver) {
    const size_t steps = sg_pde_free_steps(&solver->pde);
    double *hessian = hessian_of(solver)->data;
    for (size_t i = 0; i < steps; i++) {
        const double variance = solver->pde.levels[i].variance, scale = solver->scales[i];
        hessian[i * steps + i] = fmax(hessian[steps * steps + i], 1e-14 * variance * variance);
        if (!solver->monotone && scale > 1) {
            hessian[i * steps + i] += 2 * fabs(solver->gradient[i]) * (scale - 1) / (scale * scale);
        }
    }
}

/* A large height may fall only so far at once, since climbing back takes many steps. */
static double least_height(const sg_parisi *solver, size_t step) {
    return solver->monotone
               ? 0
               : fmax(0, solver->gamma.heights[step] - 2 * solver->scales[step] / 3 - 2);
}

static sg_status find_newton_point(sg_parisi *solver, sg_error *error) {
    set_scales(solver);
    damp_hessian(solver);
    double *start = solver->trial.heights;
    for (size_t i = 0; i < sg_pde_free_steps(&solver->pde); i++) {
        start[i] = solver->gamma.heights[i] - least_height(solver, i);
    }
    const sg_quadratic problem = {sg_pde_free_steps(&solver->pde),
                                  hessian_of(solver)->data,
                                  solver->gradient,
                                  start,
                                  solver->monotone,
                                  solver->model.beta};
    SG_TRY(sg_quadratic_minimise(&problem, &solver->quadratic_scratch, solver->newton_point,
                                 &solver->decrement, error));
    for (size_t i = 0; i < sg_pde_free_steps(&solver->pde); i++) {
        solver->newton_point[i] += least_height(solver, i);
    }
    return SG_OK;
}

static void place_trial(sg_parisi *solver, double share) {
    double below = 0;
    for (size_t i = 0; i < sg_pde_free_steps(&solver->pde); i++) {
        const double from = solver->gamma.heights[i], to = solver->newton_point[i];
        const double height = fmax(below, share == 1 ? to : from + share * (to - from));
        solver->trial.heights[i] = fmin(height, solver->model.beta);
        below = solver->monotone ? height : 0;
    }
}

/* No height may grow manifold at once: the grids of such a trial could be enormous. */
static double first_share(const sg_parisi *solver) {
    double share = 1;
    for (size_t i = 0; i < sg_pde_free_steps(&solver->pde); i++) {
        const double growth = solver->newton_point[i] - solver->gamma.heights[i];
        if (growth > 2 * solver->scales[i]) {
            const double natural = 1 / sg_model_smoothing(&solver->model, solver->gamma.breaks[i]);
            share = fmin(share, (2 * solver->scales[i] + 2 + 4 * natural) / growth);
        }
    }
    return share;
}

/* Backtracks until P falls. A step whose gain is below the rounding error of P is accepted. */
static sg_status search_line(sg_parisi *solver, double *share, sg_error *error) {
    const size_t steps = sg_pde_free_steps(&solver->pde);
    const sg_step_function trial = {solver->gamma.steps, solver->gamma.breaks,
                                    solver->trial.heights};
    const double noise = 1e-14 * fmax(1, solver->value);
    *share = first_share(solver);
    for (size_t attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
        place_trial(solver, *share);
        const sg_status status = sg_pde_solve(&solver->pde, &trial, error);
        SG_TRY(status == SG_TOO_LARGE ? SG_OK : status);
        const double gain = status == SG_OK ? solver->value - solver->pde.value : -INFINITY;
        if (gain >= 0.1 * *share * solver->decrement - noise) {
            memcpy(solver->gamma.heights, trial.heights, steps * sizeof(double));
            accept_pde(solver);
            return SG_OK;
        }
        /* The least of the parabola with the model's slope, kept within reason. */
        const double slope_gain = 2 * *share * solver->decrement;
        *share *= fmax(0.1, fmin(0.5, slope_gain / (2 * (slope_gain - gain))));
    }
    *share = 0;
    return sg_parisi_evaluate(solver, error);
}

/* The bracket is wide wherever E Phi_x^2 misses t by a large share of t, even at times so early
 * that P hardly notices. This is about how much such steps add to it. */
static double imbalance(const sg_parisi *solver) {
    double sum = 0;
    for (size_t i = 0; !solver->monotone && i < sg_pde_free_steps(&solver->pde); i++) {
        const double excess = fabs(solver->gradient[i]) - 0.02 * solver->pde.levels[i].moment;
        sum += solver->gamma.heights[i] * fmax(0, excess);
    }
    return sum;
}

typedef struct descent {
    double goal, previous; /* decrements */
    double share;          /* of the last step */
    bool provisional;      /* whether the later levels have windows for an earlier head */
    bool aimed;            /* whether the next step is known from the old Hessian */
    bool done;
} descent;

static sg_status take_step(sg_parisi *solver, descent *run, sg_error *error) {
    const sg_progress progress = {solver->stage, NAN, solver->value * solver->model.scale};
    SG_TRY(sg_tell_progress(solver->progress, solver->user, progress, error));
    if (!run->aimed) {
        SG_TRY(update_hessian(solver, error));
        SG_TRY(find_newton_point(solver, error));
    }
    run->aimed = false;
    const bool at_rounding = solver->decrement < 1e-16 && solver->decrement > run->previous / 2;
    const bool balanced = imbalance(solver) <= fmax(3 * run->goal, 1e-15);
    run->share = 0;
    if (!(balanced && !(solver->decrement > run->goal)) && !at_rounding) {
        run->previous = solver->decrement;
        solver->iterations++;
        SG_TRY(search_line(solver, &run->share, error));
        run->provisional = false;
    }
    run->done = run->share == 0;
    return SG_OK;
}

/* After a full step the old Hessian can tell that the work is done, or nearly so. */
static sg_status look_ahead(sg_parisi *solver, descent *run, sg_error *error) {
    if (run->share == 1 && imbalance(solver) <= 3 * run->goal) {
        SG_TRY(find_newton_point(solver, error));
        run->done = solver->decrement <= fmin(run->goal, run->previous / 30);
        run->aimed = solver->economises && sg_pde_free_steps(&solver->pde) >= LEAST_REUSE &&
                     solver->decrement <= fmin(100 * run->goal, run->previous / 30);
    }
    return SG_OK;
}

/* Before the first Newton step, the head need only come near enough for a full step of its own. */
static sg_status descend_on_head(sg_parisi *solver, const descent *whole, sg_error *error) {
    const bool roughly = isinf(whole->previous);
    descent run = {.goal = fmax(whole->goal, roughly ? 0 : 1e-4 * whole->previous),
                   .previous = INFINITY};
    for (size_t iteration = 0; iteration < MOST_HEAD_ITERATIONS && !run.done; iteration++) {
        SG_TRY(take_step(solver, &run, error));
        if (roughly && run.share == 1) {
            break;
        }
        SG_TRY(look_ahead(solver, &run, error));
    }
    return SG_OK;
}

/* Where gamma starts very high, only its first heights need many iterations. They get them with the
 * later levels held fixed, at a fraction of the cost. */
static sg_status settle_head(sg_parisi *solver, descent *run, sg_error *error) {
    const sg_gamma *gamma = &solver->gamma;
    const size_t head = gamma->steps / HEAD_DIVISOR;
    if (!solver->economises || head < LEAST_HEAD || head >= solver->pde.last ||
        gamma->heights[0] < steep_height || imbalance(solver) <= 3 * run->goal ||
        sg_model_is_silent(&solver->model, gamma->breaks[head])) {
        return SG_OK;
    }
    const double decrement = solver->decrement;
    memcpy(solver->trial.heights, gamma->heights, gamma->steps * sizeof(double));
    solver->pde.head = head;
    const sg_status status = descend_on_head(solver, run, error);
    solver->pde.head = 0;
    solver->decrement = decrement;
    SG_TRY(status);
    solver->pde.propagated = false;
    accept_pde(solver);
    run->provisional = true;
    return SG_OK;
}

sg_status sg_parisi_newton(sg_parisi *solver, double goal, sg_error *error) {
    /* What is left undone tilts G, and could hide a dip worth the decrement to the power 3/4. */
    goal = solver->monotone ? fmax(fmin(goal, 1e-24), goal * sqrt(goal)) : goal;
    descent run = {.goal = goal, .previous = INFINITY};
    SG_TRY(settle_head(solver, &run, error));
    for (size_t iteration = 0; iteration < MOST_ITERATIONS && !run.done; iteration++) {
        SG_TRY(take_step(solver, &run, error));
        if (!run.done) {
            SG_TRY(settle_head(solver, &run, error));
            SG_TRY(look_ahead(solver, &run, error));
        }
    }
    solver->decrement = fmax(0, solver->decrement);
    return run.provisional ? sg_parisi_evaluate(solver, error) : SG_OK;
}
