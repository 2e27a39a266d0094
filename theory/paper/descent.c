#include "theory/paper/descent.h"

#include <math.h>
#include <string.h>

enum {
    MAX_HALVINGS = 60
};
/* Textbook backtracking only ever shortens its step. Starting long, and lengthening the step a
 * little each time, needs fewer evaluations. */
static const double first_step_per_height = 64, step_growth = 1.1;
/* So short that a step meets only the constraints that are active. */
static const double probe_step = 1e-2;

/* The nearest non-decreasing sequence, by pooling adjacent violators. */
static void make_rising(size_t count, double *values) {
    size_t sizes[SG_PAPER_MAX_STEPS], pools = 0;
    for (size_t i = 0; i < count; i++) {
        double mean = values[i];
        size_t size = 1;
        for (; pools > 0 && values[pools - 1] > mean; pools--) {
            size += sizes[pools - 1];
            mean += (values[pools - 1] - mean) * (double)sizes[pools - 1] / (double)size;
        }
        values[pools] = mean;
        sizes[pools++] = size;
    }
    while (pools-- > 0) {
        for (size_t i = 0; i < sizes[pools]; i++) {
            values[--count] = values[pools];
        }
    }
}

static void projected_step(const sg_descent *descent, double step_size, double *heights) {
    const size_t steps = descent->steps;
    for (size_t i = 0; i < steps; i++) {
        heights[i] = descent->heights[i] - step_size * descent->gradient[i];
    }
    if (descent->goal == SG_DESCENT_E_OPT) {
        make_rising(steps, heights);
    }
    for (size_t i = 0; i < steps; i++) {
        heights[i] = fmax(heights[i], SG_FIXED_GRID_LEAST_HEIGHT);
    }
}

static double evaluate(sg_descent *descent, const double *heights) {
    descent->evaluations++;
    const sg_step_function gamma = {descent->steps, descent->breaks, heights};
    return sg_fixed_grid_value(descent->grid, &gamma);
}

static void update_gradient(sg_descent *descent) {
    const sg_step_function gamma = sg_descent_gamma(descent);
    sg_fixed_grid_gradient(descent->grid, &gamma, descent->gradient);
    double probe[SG_PAPER_MAX_STEPS] = {0}, squares = 0;
    projected_step(descent, probe_step, probe);
    for (size_t i = 0; i < gamma.steps; i++) {
        squares += (probe[i] - gamma.heights[i]) * (probe[i] - gamma.heights[i]);
    }
    descent->gradient_norm = sqrt(squares) / probe_step;
}

/* The rule of Parikh and Boyd: P must end under its quadratic model of curvature 1 / step_size. */
static bool search_line(sg_descent *descent) {
    double trial[SG_PAPER_MAX_STEPS];
    descent->step_size *= step_growth;
    for (size_t halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        projected_step(descent, descent->step_size, trial);
        double model = descent->value;
        for (size_t i = 0; i < descent->steps; i++) {
            const double move = trial[i] - descent->heights[i];
            model += move * (descent->gradient[i] + move / (2 * descent->step_size));
        }
        const double value = evaluate(descent, trial);
        if (value <= model && value < descent->value) {
            descent->value = value;
            memcpy(descent->heights, trial, descent->steps * sizeof *trial);
            return true;
        }
        descent->step_size /= 2;
    }
    return false;
}

/* The gap ansatz: a step that has come level with the first one joins it for good. */
static bool grow_gap(sg_descent *descent) {
    size_t joined = 0;
    while (joined + 1 < descent->steps && descent->heights[joined + 1] == descent->heights[0]) {
        joined++;
    }
    descent->steps -= joined;
    memmove(descent->heights, descent->heights + joined, descent->steps * sizeof(double));
    memmove(descent->breaks + 1, descent->breaks + 1 + joined, descent->steps * sizeof(double));
    return joined > 0;
}

/* Brings the gap and the gradient up to date with new heights. An unknown value is NaN. */
static void settle(sg_descent *descent) {
    descent->gap_grew = descent->goal == SG_DESCENT_E_OPT && grow_gap(descent);
    if (descent->gap_grew || isnan(descent->value)) {
        descent->value = evaluate(descent, descent->heights);
    }
    descent->gradient_norm = INFINITY;
    if (isfinite(descent->value)) {
        update_gradient(descent);
    }
}

void sg_descent_start(sg_descent *descent, sg_fixed_grid *grid, sg_descent_goal goal, size_t steps,
                      const double *heights) {
    *descent = (sg_descent){.grid = grid,
                            .goal = goal,
                            .steps = steps,
                            .value = NAN,
                            .step_size = first_step_per_height * (double)steps};
    const double slope = goal == SG_DESCENT_E_OPT ? 1 : 0;
    for (size_t i = 0; i < steps; i++) {
        descent->breaks[i + 1] = (double)(i + 1) / (double)steps;
        descent->heights[i] = heights ? heights[i] : 1 + slope * descent->breaks[i];
    }
    projected_step(descent, 0, descent->heights);
    settle(descent);
}

bool sg_descent_iterate(sg_descent *descent) {
    if (!isfinite(descent->value) || !search_line(descent)) {
        return false;
    }
    descent->iterations++;
    settle(descent);
    return true;
}
