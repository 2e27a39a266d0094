/* From k steps to k + 1. P is convex in gamma, so unless a gamma is the true minimiser, a light
 * atom lowers P somewhere. The best place for one in each step starts a descent, and the lowest
 * wins. That order of adding steps need not be the best, so one more is added, and each is dropped
 * in turn. */
#include "theory/rsb/problem.h"

#include <stdlib.h>
#include <string.h>

enum {
    PLACES = 8,         /* tried from each end of a step, at distances that halve */
    THOROUGH_STEPS = 6, /* up to which every start is followed */
    LATER_STARTS = 3,
    EXCHANGE_STEPS = 10 /* up to which an overlap may be exchanged for another */
};

static sg_status start_symmetric(sg_rsb_problem *problem, sg_rsb_point *best, sg_error *error) {
    *best = (sg_rsb_point){.x = {isinf(problem->beta) ? 1 : 0}};
    SG_TRY(problem->evaluate(problem, best, error));
    for (int i = 1; i < 180 && isfinite(problem->beta); i++) {
        sg_rsb_point trial = {.x = {1 - exp2(-0.25 * i)}};
        SG_TRY(problem->evaluate(problem, &trial, error));
        *best = trial.value < best->value - sg_rsb_rounding(&trial) ? trial : *best;
    }
    return SG_OK;
}

/* The same gamma, with a break at t as its overlap x[j]. j is at most one past the last. */
static sg_rsb_point with_break(const sg_rsb_problem *problem, const sg_rsb_point *point, size_t j,
                               double t) {
    const size_t last = 2 * point->steps;
    sg_rsb_point cut = *point;
    cut.steps++;
    if (j <= last) {
        memcpy(cut.x + j + 2, point->x + j, (last + 1 - j) * sizeof(double));
        cut.x[j + 1] = sg_rsb_height_before(point, j);
    } else {
        cut.x[j - 1] = problem->beta;
    }
    cut.x[j] = t;
    return cut;
}

typedef struct start {
    size_t overlap; /* the index in x of the new one */
    double t, dip;  /* where, and the fall of P for each unit of mass */
    double expected_gain;
} start;

static sg_status find_dip(sg_rsb_problem *problem, const sg_rsb_point *point, start *best,
                          sg_error *error) {
    const size_t j = best->overlap, last = 2 * point->steps;
    const double from = sg_rsb_below(point, j), to = j <= last ? point->x[j] : 1;
    /* Near t = 1 the solution has structure on the scale of 1 - t. */
    const int deeper = j <= last ? ilogb(fmax(1, (to - from) / fmax(1 - to, 1e-10))) : 0;
    for (int place = 1 - PLACES; place < PLACES + deeper; place++) {
        const double distance = ldexp(to - from, -1 - abs(place));
        const double t = place < 0 ? from + distance : to - distance;
        if (!(from < t && t < to)) {
            continue;
        }
        sg_rsb_point cut = with_break(problem, point, j, t);
        SG_TRY(problem->evaluate(problem, &cut, error));
        const double dip = j <= last ? -cut.gradient[j + 1] : cut.gradient[j - 1];
        if (isfinite(cut.value) && dip > best->dip) {
            best->t = t;
            best->dip = dip;
        }
    }
    return SG_OK;
}

/* Lowers gamma before the break x[j] and raises it after, by at most `share` of the room. */
static void open_jump(const sg_rsb_problem *problem, sg_rsb_point *cut, size_t j, double share) {
    double *x = cut->x;
    const double height = sg_rsb_height_before(cut, j);
    if (j == 2 * cut->steps) {
        x[j - 1] -= share * (height - sg_rsb_below(cut, j - 1));
        return;
    }
    const double ceiling = fmin(sg_rsb_above(problem, cut, j + 1), 2 * height + 1 / sqrt(1 - x[j]));
    double area = share * (ceiling - height) * (x[j + 2] - x[j]);
    if (j > 0) {
        area = fmin(area, share * (height - sg_rsb_below(cut, j - 1)) * (x[j] - x[j - 2]));
        x[j - 1] -= area / (x[j] - x[j - 2]);
    }
    x[j + 1] += area / (x[j + 2] - x[j]);
}

/* Descends from the trial's point, and keeps the result if it is better. */
static sg_status compete(sg_rsb_problem *problem, sg_rsb_minimum *trial, sg_rsb_minimum *best,
                         sg_error *error) {
    trial->iterations = best->iterations;
    SG_TRY(sg_rsb_descend(problem, trial, error));
    best->iterations = trial->iterations;
    const bool same_steps = trial->point.steps == best->point.steps;
    const double margin = sg_rsb_rounding(&best->point) *
                          (same_steps && trial->converged && !best->converged ? -1 : 8);
    if (trial->point.value < best->point.value - margin) {
        *best = *trial;
    }
    return SG_OK;
}

/* Starting below the value of `point` keeps the descent from merging the new atom again. */
static sg_status follow(sg_rsb_problem *problem, const sg_rsb_point *point, const start *chosen,
                        sg_rsb_minimum *best, sg_error *error) {
    sg_rsb_minimum trial = {0};
    for (int i = 1; i <= 10; i++) {
        trial.point = with_break(problem, point, chosen->overlap, chosen->t);
        open_jump(problem, &trial.point, chosen->overlap, ldexp(1, -2 * i));
        SG_TRY(problem->evaluate(problem, &trial.point, error));
        if (trial.point.value < point->value + sg_rsb_rounding(point)) {
            return compete(problem, &trial, best, error);
        }
    }
    return SG_OK;
}

/* Without a field, q_0 = 0 is stationary even where it is no minimum. */
static sg_status lift_least_overlap(sg_rsb_problem *problem, sg_rsb_minimum *best,
                                    sg_error *error) {
    for (int i = 1; i <= 10 && best->point.x[0] == 0; i++) {
        sg_rsb_minimum trial = {.point = best->point};
        trial.point.x[0] = ldexp(sg_rsb_above(problem, &trial.point, 0), -2 * i);
        SG_TRY(problem->evaluate(problem, &trial.point, error));
        if (trial.point.value < best->point.value - sg_rsb_rounding(&best->point)) {
            return compete(problem, &trial, best, error);
        }
    }
    return SG_OK;
}

static sg_status add_step(sg_rsb_problem *problem, sg_rsb_minimum *minimum, sg_error *error) {
    const sg_rsb_point point = minimum->point;
    const size_t count = point.steps + (isfinite(problem->beta) ? 2 : 1);
    start starts[SG_MAX_RSB_STEPS + 1] = {{0}};
    for (size_t i = 0; i < count; i++) {
        starts[i].overlap = 2 * i;
        SG_TRY(find_dip(problem, &point, &starts[i], error));
        const bool inner = i > 0 && i <= point.steps;
        starts[i].expected_gain =
            starts[i].dip * (inner ? point.x[2 * i - 1] - sg_rsb_below(&point, 2 * i - 1) : 1);
    }
    for (size_t rank = 0; rank < (point.steps < THOROUGH_STEPS ? count : LATER_STARTS); rank++) {
        start *chosen = starts;
        for (size_t i = 1; i < count; i++) {
            chosen = starts[i].expected_gain > chosen->expected_gain ? &starts[i] : chosen;
        }
        if (chosen->dip > 1e-16) {
            SG_TRY(follow(problem, &point, chosen, minimum, error));
        }
        chosen->expected_gain = chosen->dip = 0;
    }
    return lift_least_overlap(problem, minimum, error);
}

/* Without the overlap x[j], which is not the last. Two steps that join keep their area. */
static sg_rsb_point without_break(const sg_rsb_point *point, size_t j) {
    const double *x = point->x;
    sg_rsb_point joined = *point;
    memcpy(joined.x + j, x + j + 2, (2 * point->steps - 1 - j) * sizeof(double));
    joined.steps--;
    if (j > 0) {
        joined.x[j - 1] += (x[j + 1] - x[j - 1]) * (x[j + 2] - x[j]) / (x[j + 2] - x[j - 2]);
    }
    return joined;
}

static sg_status exchange_overlap(sg_rsb_problem *problem, sg_rsb_minimum *minimum,
                                  sg_error *error) {
    sg_rsb_minimum finer = *minimum;
    SG_TRY(add_step(problem, &finer, error));
    minimum->iterations = finer.iterations;
    for (size_t i = 0; finer.point.steps > minimum->point.steps && i < finer.point.steps; i++) {
        sg_rsb_minimum trial = {.point = without_break(&finer.point, 2 * i)};
        SG_TRY(problem->evaluate(problem, &trial.point, error));
        if (isfinite(trial.point.value)) {
            SG_TRY(compete(problem, &trial, minimum, error));
        }
    }
    return SG_OK;
}

sg_status sg_rsb_minimise(sg_rsb_problem *problem, const sg_rsb_options *options,
                          sg_rsb_minimum *minimum, sg_error *error) {
    *minimum = (sg_rsb_minimum){0};
    SG_TRY(start_symmetric(problem, &minimum->point, error));
    SG_TRY(sg_rsb_descend(problem, minimum, error));
    SG_TRY(lift_least_overlap(problem, minimum, error));
    for (size_t steps = 0; steps < options->steps && minimum->point.steps == steps; steps++) {
        const sg_progress progress = {"steps", (double)steps / (double)options->steps,
                                      problem->unit * minimum->point.value};
        SG_TRY(sg_tell_progress(options->progress, options->progress_user, progress, error));
        SG_TRY(add_step(problem, minimum, error));
    }
    const size_t steps = minimum->point.steps;
    const bool open = steps == options->steps && steps > 0 && steps <= EXCHANGE_STEPS;
    return open ? exchange_overlap(problem, minimum, error) : SG_OK;
}
