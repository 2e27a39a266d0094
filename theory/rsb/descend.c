/* Newton's method on the residuals. P is not convex in the overlaps, so the Jacobian is damped
 * until P falls: heavy damping gives a step against the residuals, and so against the gradient. */
#include "theory/rsb/problem.h"

#include <float.h>

enum {
    MOST_ITERATIONS = 200,
    CORRECTIONS = 4 /* steps with one matrix, which follow a curved valley */
};

static const double least_damping = 1e-9, most_damping = 1e4;

/* A step that must be cut to less than this share would pass a neighbouring parameter, and needs
 * more damping. */
static const double least_share = 0.2;

/* The rounding errors of an overlap's residual and of a height's gradient. */
static const double residual_noise = 4e-15, gradient_noise = 1e-15;

/* A least overlap that converges to 0 is put there. */
static const double negligible_overlap = 1e-14;

typedef double matrix[SG_RSB_PARAMETERS][SG_RSB_PARAMETERS];

typedef struct descent {
    sg_rsb_problem *problem;
    size_t size;
    matrix jacobian, inverse;
    double rooms[SG_RSB_PARAMETERS], entropy_slopes[SG_RSB_PARAMETERS];
    double damping;
    double share; /* of the last step that the neighbours allowed */
} descent;

/* The distance to the nearer neighbour. 0 is no obstacle to q_0. */
static double room_of(const sg_rsb_problem *problem, const sg_rsb_point *point, size_t j) {
    const double up = sg_rsb_above(problem, point, j) - point->x[j];
    return j == 0 ? up : fmin(up, point->x[j] - sg_rsb_below(point, j));
}

/* `found` is false if a neighbouring point cannot be solved. */
static sg_status differentiate(descent *self, const sg_rsb_point *point, bool *found,
                               sg_error *error) {
    *found = true;
    for (size_t j = 0; j < self->size && *found; j++) {
        self->rooms[j] = room_of(self->problem, point, j);
        const double reach = fmax(1e-4 * self->rooms[j], 64 * DBL_EPSILON * point->x[j]);
        sg_rsb_point low = *point, high = *point;
        low.x[j] = fmax(0, point->x[j] - reach);
        high.x[j] += reach < self->rooms[j] ? reach : 0;
        SG_TRY(self->problem->evaluate(self->problem, &low, error));
        SG_TRY(self->problem->evaluate(self->problem, &high, error));
        *found = isfinite(low.value) && isfinite(high.value);
        const double span = high.x[j] - low.x[j];
        for (size_t i = 0; i < self->size; i++) {
            self->jacobian[i][j] = (high.residual[i] - low.residual[i]) / span;
        }
        self->entropy_slopes[j] = (high.entropy - low.entropy) / span;
    }
    return SG_OK;
}

static void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

/* Gauss-Jordan elimination with partial pivoting. A singular matrix leaves NaN. */
static void invert(size_t size, matrix a, matrix inverse) {
    for (size_t column = 0; column < size; column++) {
        size_t pivot = column;
        for (size_t i = column; i < size; i++) {
            pivot = fabs(a[i][column]) > fabs(a[pivot][column]) ? i : pivot;
        }
        const double divisor = a[pivot][column];
        for (size_t j = 0; j < size; j++) {
            a[pivot][j] /= divisor;
            inverse[pivot][j] /= divisor;
            swap(&a[pivot][j], &a[column][j]);
            swap(&inverse[pivot][j], &inverse[column][j]);
        }
        for (size_t i = 0; i < size; i++) {
            const double factor = i == column ? 0 : a[i][column];
            for (size_t j = 0; j < size; j++) {
                a[i][j] -= factor * a[column][j];
                inverse[i][j] -= factor * inverse[column][j];
            }
        }
    }
}

/* Each row is measured against what moves of the parameters by their rooms would do to it. */
static void invert_damped(descent *self, double damping) {
    matrix damped;
    for (size_t i = 0; i < self->size; i++) {
        double weight = 0;
        for (size_t j = 0; j < self->size; j++) {
            weight += fabs(self->jacobian[i][j]) * self->rooms[j];
        }
        for (size_t j = 0; j < self->size; j++) {
            damped[i][j] = self->jacobian[i][j] / weight + (i == j ? damping / self->rooms[i] : 0);
            self->inverse[i][j] = i == j ? 1 / weight : 0;
        }
    }
    invert(self->size, damped, self->inverse);
}

static void find_step(const descent *self, const sg_rsb_point *point, double *step) {
    for (size_t i = 0; i < self->size; i++) {
        step[i] = 0;
        for (size_t j = 0; j < self->size; j++) {
            step[i] -= self->inverse[i][j] * point->residual[j];
        }
    }
}

/* No distance between neighbours may fall below a fifth, and no height may grow manifold. */
static sg_status take_step(descent *self, sg_rsb_point *point, sg_error *error) {
    double step[SG_RSB_PARAMETERS + 2] = {0}, share = 1;
    find_step(self, point, step);
    for (size_t j = 0; j < self->size; j++) {
        const double above = sg_rsb_above(self->problem, point, j);
        const double closing = step[j] - step[j + 2], room = above - point->x[j];
        share = closing > 0 ? fmin(share, 0.8 * room / closing) : share;
        share = j % 2 && step[j] > 0 ? fmin(share, (2 * point->x[j] + 1) / step[j]) : share;
    }
    share = step[1] < 0 ? fmin(share, 0.8 * point->x[1] / -step[1]) : share;
    self->share = share;
    for (size_t j = 0; j < self->size; j++) {
        point->x[j] += share * step[j];
    }
    point->x[0] = point->x[0] < negligible_overlap ? 0 : point->x[0];
    for (size_t j = 0; j < self->size; j++) {
        if (!(room_of(self->problem, point, j) > 0)) {
            point->value = INFINITY;
            return SG_OK;
        }
    }
    return self->problem->evaluate(self->problem, point, error);
}

/* A step whose gain is below the rounding error of P is accepted. */
static sg_status lower_value(descent *self, sg_rsb_point *point, bool *moved, sg_error *error) {
    const double noise = sg_rsb_rounding(point);
    *moved = false;
    while (!*moved && self->damping <= most_damping) {
        invert_damped(self, self->damping);
        sg_rsb_point trial = *point;
        bool blocked = false;
        for (size_t i = 0; i < CORRECTIONS && isfinite(trial.value) && !blocked; i++) {
            SG_TRY(take_step(self, &trial, error));
            blocked = self->share < least_share;
            if (trial.value <= point->value + noise) {
                *point = trial;
                *moved = true;
            } else if (*moved) {
                break;
            }
        }
        self->damping = blocked
                            ? fmin(fmax(1e-3, 8 * self->damping), *moved ? most_damping : INFINITY)
                        : *moved ? self->damping / 16
                                 : fmax(least_damping, 4 * self->damping);
        self->damping = self->damping < least_damping ? 0 : self->damping;
    }
    return SG_OK;
}

/* The error of a parameter is Newton's step, and what rounding could add to it. */
static void measure_errors(descent *self, sg_rsb_minimum *minimum) {
    const sg_rsb_point *point = &minimum->point;
    double step[SG_RSB_PARAMETERS], noise[SG_RSB_PARAMETERS], gain = 0;
    invert_damped(self, 0);
    find_step(self, point, step);
    for (size_t i = 0; i < self->size; i++) {
        noise[i] = i % 2 ? gradient_noise / (point->x[i + 1] - point->x[i - 1]) : residual_noise;
        noise[i] *= fmax(1, self->problem->variance);
        for (size_t j = 0; j < self->size; j++) {
            noise[i] += fabs(self->jacobian[i][j]) * DBL_EPSILON * point->x[j];
        }
        gain -= fabs(step[i]) > DBL_EPSILON * point->x[i] ? point->gradient[i] * step[i] / 2 : 0;
    }
    minimum->converged = fabs(gain) <= sg_rsb_rounding(point);
    minimum->entropy_error = 1e-14 * (1 + fabs(point->entropy));
    for (size_t i = 0; i < self->size; i++) {
        double uncertainty = i == 0 ? negligible_overlap : 0;
        for (size_t j = 0; j < self->size; j++) {
            uncertainty += fabs(self->inverse[i][j]) * noise[j];
        }
        minimum->converged = minimum->converged && fabs(step[i]) <= uncertainty;
        minimum->errors[i] = uncertainty + 2 * fabs(step[i]);
        minimum->entropy_error += fabs(self->entropy_slopes[i]) * minimum->errors[i];
    }
}

/* Whether a step is about to vanish, or to merge with a neighbour. So short a one cannot lower P by
 * more than rounding, and is dear to solve. */
static bool degenerates(const sg_rsb_problem *problem, const sg_rsb_point *point) {
    const double *x = point->x;
    for (size_t j = 1; j < 2 * point->steps; j += 2) {
        if (x[j + 1] - x[j - 1] < 1e-4 * (1 - x[j - 1]) || room_of(problem, point, j) < 1e-12) {
            return true;
        }
    }
    return false;
}

sg_status sg_rsb_descend(sg_rsb_problem *problem, sg_rsb_minimum *minimum, sg_error *error) {
    descent self = {.problem = problem, .size = sg_rsb_unknowns(problem, &minimum->point)};
    for (size_t iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        bool going = false;
        minimum->converged = false;
        SG_TRY(differentiate(&self, &minimum->point, &going, error));
        if (going) {
            measure_errors(&self, minimum);
            going = !minimum->converged && !degenerates(problem, &minimum->point);
        }
        if (going) {
            minimum->iterations++;
            SG_TRY(lower_value(&self, &minimum->point, &going, error));
        }
        if (!going) {
            break;
        }
    }
    return SG_OK;
}
