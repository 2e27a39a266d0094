#include "theory/paper/fixed_grid.h"

#include "kernels/stencil/stencil.h"
#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    POINTS_PER_UNIT = 500,
    EDGE = 10 * POINTS_PER_UNIT, /* Phi is even, so only x >= 0 is stored */
    POINTS = EDGE + 1,
    MAX_REACH = 15360, /* of a stencil, in points */
    VECTOR_POINTS = 8
};
static const double spacing = 1.0 / POINTS_PER_UNIT;
static const double tail_sigmas = 8.3; /* the Gaussian's mass beyond is 1e-16 */
static const double max_exponent = 690;

typedef struct level {
    double variance;
    size_t stride;
    _Alignas(SG_ALIGNMENT) double phi[POINTS];
    /* E exp(r (Phi' - Phi'(0))) - 1, with Phi' the next level's. The last level has no next, and
     * keeps the tilted mean of |x + sigma Z| here. */
    _Alignas(SG_ALIGNMENT) double excess[POINTS];
} level;

struct sg_fixed_grid {
    sg_mixture mixture;
    sg_stencil_kernels kernels;
    double weights[MAX_REACH + 1];
    /* The two that a stencil reads have x = 0 at MAX_REACH. */
    _Alignas(SG_ALIGNMENT) double exponentials[POINTS + 2 * MAX_REACH];
    _Alignas(SG_ALIGNMENT) double sources[POINTS + 3 * MAX_REACH];
    _Alignas(SG_ALIGNMENT) double law[POINTS + MAX_REACH];
    _Alignas(SG_ALIGNMENT) double outside[MAX_REACH]; /* Phi' past the edge */
    level levels[];
};

sg_status sg_fixed_grid_create(const sg_mixture *mixture, size_t max_steps, sg_fixed_grid **grid,
                               sg_error *error) {
    *grid = NULL;
    SG_TRY(sg_require_memory((double)max_steps * sizeof(level), "the paper's grid", error));
    sg_fixed_grid *made = *grid = sg_allocate_raw(1, sizeof *made + max_steps * sizeof(level));
    if (!made) {
        return sg_out_of_memory(error);
    }
    memset(made, 0, sizeof *made);
    made->mixture = *mixture;
    made->kernels = sg_stencil_kernels_for(sg_isa_selected());
    return SG_OK;
}

void sg_fixed_grid_free(sg_fixed_grid *grid) {
    free(grid);
}

/* Half the integral of t xi''(t) over the step. */
static double penalty(const sg_mixture *mixture, const sg_step_function *gamma, size_t step) {
    const double from = gamma->breaks[step], to = gamma->breaks[step + 1];
    return (to * sg_mixture_value(mixture, 1, to) - sg_mixture_value(mixture, 0, to) -
            from * sg_mixture_value(mixture, 1, from) + sg_mixture_value(mixture, 0, from)) /
           2;
}

/* The step that ends at |x| has a closed form, which keeps the kink off the grid. */
static void solve_last_level(level *last, double r) {
    const double sigma = sqrt(last->variance), shift = r * last->variance;
    for (size_t j = 0; j < POINTS; j++) {
        const double x = (double)j * spacing;
        last->phi[j] = x + shift / 2;
        last->excess[j] = x + shift;
        if (x < tail_sigmas * sigma + shift) {
            const double up = (x + shift) / sigma, down = (x - shift) / sigma;
            const double lost = erfc(up * M_SQRT1_2) / 2;
            const double mirrored = exp(-2 * r * x) * erfc(down * M_SQRT1_2) / 2;
            const double at_kink = sigma * M_2_SQRTPI * M_SQRT1_2 * exp(-up * up / 2);
            last->phi[j] += log1p(mirrored - lost) / r;
            last->excess[j] += (at_kink - 2 * x * mirrored) / (1 + mirrored - lost);
        }
    }
}

/* The trapezoid rule gives a Gaussian average to rounding error once its nodes resolve the
 * Gaussian and Phi'. So nodes this many points apart give the sum over all points, much sooner. */
static size_t choose_stride(const level *current, const level *next, double steepest) {
    const double sigma = sqrt(fmin(current->variance, next->variance));
    const size_t stride = (size_t)fmax(1, fmin(sigma / 2, 0.3 / steepest) / spacing);
    return stride < VECTOR_POINTS ? stride : stride - stride % VECTOR_POINTS;
}

/* The tilt by exp(r Phi') moves the Gaussian by up to r sigma^2. */
static double reach_of(const level *current, double r) {
    return tail_sigmas * sqrt(current->variance) + r * current->variance +
           (double)current->stride * spacing;
}

static sg_stencil make_stencil(sg_fixed_grid *grid, const level *current, double r) {
    double *weights = grid->weights;
    const double gap = (double)current->stride * spacing;
    const double variance = current->variance / (gap * gap);
    /* Samples of a Gaussian narrower than the grid have the wrong variance. */
    if (variance < 1) {
        weights[2] = variance * (3 * variance - 1) / 24;
        weights[1] = variance / 2 - 4 * weights[2];
        weights[0] = 1 - 2 * (weights[1] + weights[2]);
        return (sg_stencil){weights, 2, current->stride};
    }
    const size_t taps = (size_t)(reach_of(current, r) / gap);
    double total = -1;
    for (size_t k = 0; k <= taps; k++) {
        weights[k] = exp(-(double)(k * k) / (2 * variance));
        total += 2 * weights[k];
    }
    for (size_t k = 0; k <= taps; k++) {
        weights[k] /= total;
    }
    return (sg_stencil){weights, taps, current->stride};
}

static void mirror(double *origin, size_t reach) {
    for (size_t j = 1; j <= reach; j++) {
        *(origin - j) = origin[j];
    }
}

/* exp(r (Phi' - Phi'(0))) - 1 from x = 0 to `reach` points past the edge. */
static double *exponentiate(sg_fixed_grid *grid, const level *next, double r, size_t reach) {
    double *origin = grid->exponentials + MAX_REACH;
    for (int j = 0; j < (int)reach; j++) {
        grid->outside[j] = next->phi[EDGE] + (j + 1) * spacing;
    }
    grid->kernels.exponentiate(POINTS, next->phi, r, next->phi[0], origin);
    grid->kernels.exponentiate(reach, grid->outside, r, next->phi[0], origin + POINTS);
    return origin;
}

static void solve_level(sg_fixed_grid *grid, level *current, const level *next, double r) {
    const sg_stencil stencil = make_stencil(grid, current, r);
    const size_t reach = stencil.taps * stencil.stride;
    double *exponentials = exponentiate(grid, next, r, reach);
    mirror(exponentials, reach);
    grid->kernels.average(POINTS, exponentials, &stencil, current->excess);
    grid->kernels.logarithm(POINTS, current->excess, r, next->phi[0], current->phi);
}

double sg_fixed_grid_value(sg_fixed_grid *grid, const sg_step_function *gamma) {
    level *levels = grid->levels;
    double penalties = 0;
    for (size_t i = 0; i < gamma->steps; i++) {
        levels[i].variance = sg_mixture_value(&grid->mixture, 1, gamma->breaks[i + 1]) -
                             sg_mixture_value(&grid->mixture, 1, gamma->breaks[i]);
        penalties += gamma->heights[i] * penalty(&grid->mixture, gamma, i);
    }
    const size_t last = gamma->steps - 1;
    double steepest = gamma->heights[last];
    solve_last_level(&levels[last], steepest);
    for (size_t i = last; i-- > 0;) {
        const double r = gamma->heights[i];
        steepest = fmax(steepest, r);
        levels[i].stride = choose_stride(&levels[i], &levels[i + 1], steepest);
        const double reach = reach_of(&levels[i], r);
        if (reach > MAX_REACH * spacing || r * (EDGE * spacing + reach) > max_exponent) {
            return INFINITY;
        }
        solve_level(grid, &levels[i], &levels[i + 1], r);
    }
    return levels[0].phi[0] - penalties;
}

/* Carries the law of X over one step. Returns the mean of Phi' under it; `mean_on_grid` receives
 * the same after the mass that left the grid is put on its edge, which is the adjoint of
 * continuing Phi' linearly. */
static double advance_law(sg_fixed_grid *grid, const level *current, const level *next, double r,
                          double *mean_on_grid) {
    const sg_stencil stencil = make_stencil(grid, current, r);
    const size_t reach = stencil.taps * stencil.stride;
    double *law = grid->law, *sources = grid->sources + MAX_REACH;
    grid->kernels.divide(POINTS, law, current->excess, sources);
    memset(sources + POINTS, 0, 2 * reach * sizeof *sources);
    mirror(sources, reach);
    grid->kernels.average(POINTS + reach, sources, &stencil, law);

    const double *exponentials = exponentiate(grid, next, r, reach);
    const double half_line = grid->kernels.tilt(POINTS, exponentials, next->phi, law);
    const double inside = 2 * half_line - law[0] * next->phi[0];
    const double outside =
        grid->kernels.tilt(reach, exponentials + POINTS, grid->outside, law + POINTS);
    double escaped = 0;
    for (size_t j = 0; j < reach; j++) {
        escaped += law[POINTS + j];
    }
    law[EDGE] += escaped;
    *mean_on_grid = inside + 2 * escaped * next->phi[EDGE];
    return inside + 2 * outside;
}

/* The recursion of the paper's Appendix A, summed from the other end so that one pass serves every
 * height: the derivative of Phi(0, 0) by r_i is E[Phi(q_i+1, X) - Phi(q_i, X)] / r_i. */
void sg_fixed_grid_gradient(sg_fixed_grid *grid, const sg_step_function *gamma, double *gradient) {
    const level *levels = grid->levels;
    memset(grid->law, 0, POINTS * sizeof *grid->law);
    grid->law[0] = 1;
    double mean = levels[0].phi[0];
    for (size_t i = 0; i < gamma->steps; i++) {
        const double r = gamma->heights[i], before = mean;
        double after = 0;
        if (i + 1 < gamma->steps) {
            after = advance_law(grid, &levels[i], &levels[i + 1], r, &mean);
        } else {
            for (size_t j = 0; j < POINTS; j++) {
                after += (j ? 2 : 1) * grid->law[j] * levels[i].excess[j];
            }
        }
        gradient[i] = (after - before) / r - penalty(&grid->mixture, gamma, i);
    }
}
