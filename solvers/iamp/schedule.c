#include "solvers/iamp/schedule.h"

#include <math.h>
#include <string.h>

enum {
    SHAPE_TERMS = 4,
    MOST_SHAPED_STEPS = 400, /* a longer run takes the shape that suits this many */
    BISECTIONS = 24,
    MOST_SEARCH_ROUNDS = 200
};

/* Of an equal step. Shorter ones gain nothing, and drown in the errors of a finite N. */
static const double shortest_share = 1e-3;

/* The steps in time, after the one that takes the field. */
typedef struct layout {
    const sg_iamp_theory *theory;
    size_t steps;
    double *lengths, *times;
} layout;

static void set_lengths(const layout *plan, const double shape[SHAPE_TERMS]) {
    double sum = 0;
    for (size_t k = 0; k < plan->steps; k++) {
        const double u = (double)(k + 1) / (double)(plan->steps + 1);
        plan->lengths[k] = exp(shape[0] * log(u / (u + 0.1)) + shape[1] * log(u) +
                               shape[2] * log1p(-u) + shape[3] * u);
        sum += plan->lengths[k];
    }
    for (size_t k = 0; k < plan->steps; k++) {
        plan->lengths[k] = fmax(plan->lengths[k] / sum, shortest_share / (double)plan->steps);
    }
}

/* The gradient at m holds noise up to the time |m|^2 / N, and a step goes its length past that.
 * Returns the steps that reach the end, or one more than there are. */
static size_t follow(const layout *plan, double scale) {
    const sg_iamp_theory *theory = plan->theory;
    plan->times[0] = 0;
    for (size_t k = 0; k < plan->steps; k++) {
        plan->times[k + 1] = sg_theory_overlap(theory, plan->times[k]) + scale * plan->lengths[k];
        if (plan->times[k + 1] >= theory->near_end) {
            plan->times[k + 1] = theory->end;
            return k + 1;
        }
    }
    plan->times[plan->steps] = theory->end;
    return plan->steps + 1;
}

/* Scales the lengths so that the last step ends the run, and returns the steps that it takes. */
static size_t place_times(const layout *plan) {
    const double end = plan->theory->end;
    double sum = 0;
    for (size_t k = 0; k < plan->steps; k++) {
        sum += plan->lengths[k];
    }
    double low = shortest_share * end, high = end / sum;
    if (follow(plan, low) <= plan->steps) { /* there is little or nothing past the fixed point */
        return follow(plan, low);
    }
    for (size_t round = 0; plan->theory->least_overlap > 0 && round < BISECTIONS; round++) {
        const double middle = sqrt(low * high);
        *(follow(plan, middle) > plan->steps ? &low : &high) = middle;
    }
    const size_t steps = follow(plan, high);
    return steps < plan->steps ? steps : plan->steps;
}

/* A step gains what the limit does over its time, times the root of the variance that the gradient
 * brought over the variance that x takes. */
static double predicted_gain(const layout *plan, const double shape[SHAPE_TERMS]) {
    const sg_iamp_theory *theory = plan->theory;
    set_lengths(plan, shape);
    const size_t steps = place_times(plan);
    double sum = 0, brought = sg_mixture_value(theory->xi, 1, 0), taken = brought, gained = 0;
    for (size_t k = 0; k < steps; k++) {
        const double brings =
            sg_mixture_value(theory->xi, 1, sg_theory_overlap(theory, plan->times[k]));
        const double takes = sg_mixture_value(theory->xi, 1, plan->times[k + 1]);
        const double gains = sg_theory_gain(theory, plan->times[k + 1]);
        sum += takes > taken ? (gains - gained) * sqrt((brings - brought) / (takes - taken)) : 0;
        brought = brings, taken = takes, gained = gains;
    }
    return sum;
}

/* A compass search from equal steps. It also moves the terms in pairs, since they resemble each
 * other. */
static void find_shape(layout plan, double shape[SHAPE_TERMS]) {
    static const signed char moves[][SHAPE_TERMS] = {{1, 0, 0, 0}, {0, 1, 0, 0},  {0, 0, 1, 0},
                                                     {0, 0, 0, 2}, {2, -1, 0, 0}, {0, 1, 0, -2},
                                                     {0, 0, 1, 2}, {3, -2, 0, 2}};
    plan.steps = plan.steps < MOST_SHAPED_STEPS ? plan.steps : MOST_SHAPED_STEPS;
    double best = predicted_gain(&plan, shape), reach = 0.5;
    for (size_t round = 0; round < MOST_SEARCH_ROUNDS && reach > 0.02; round++) {
        bool moved = false;
        for (size_t move = 0; move < 2 * (sizeof moves / sizeof *moves); move++) {
            const signed char *direction = moves[move / 2];
            double tried[SHAPE_TERMS];
            for (size_t j = 0; j < SHAPE_TERMS; j++) {
                tried[j] = shape[j] + (move % 2 ? -reach : reach) * direction[j];
            }
            const double gain = predicted_gain(&plan, tried);
            if (gain > best + 1e-7 * plan.theory->gains[SG_THEORY_CELLS]) {
                memcpy(shape, tried, sizeof tried);
                best = gain;
                moved = true;
            }
        }
        reach /= moved ? 1 : 2;
    }
}

static sg_status build_table(sg_iamp_schedule *schedule, const sg_iamp_problem *problem,
                             size_t steps, const double *shares, sg_error *error) {
    const sg_phi_request request = {.mixture = problem->xi,
                                    .beta = problem->beta,
                                    .field = problem->field,
                                    .steps = steps,
                                    .times = shares};
    return problem->spherical ? SG_OK : sg_phi_table_build(&request, &schedule->table, error);
}

static sg_status lay_equal_steps(sg_iamp_schedule *schedule, const sg_iamp_problem *problem,
                                 sg_error *error) {
    const size_t steps = schedule->steps;
    SG_TRY(build_table(schedule, problem, steps, problem->times, error));
    const double end = schedule->table ? schedule->table->levels[steps].t : 1;
    for (size_t k = 0; k <= steps; k++) {
        const double time = end * (problem->times ? problem->times[k] : (double)k / (double)steps);
        schedule->positions[k] = (sg_iamp_position){time, time};
    }
    schedule->equal = !problem->times;
    return SG_OK;
}

static sg_status lay_steps(sg_iamp_schedule *schedule, const sg_iamp_problem *problem, bool uneven,
                           sg_error *error) {
    sg_iamp_theory theory;
    SG_TRY(sg_iamp_theory_init(&theory, problem, error));
    if (theory.end == 0) { /* the replica-symmetric phase, where m stays 0 */
        schedule->field_square = 0;
        return lay_equal_steps(schedule, problem, error);
    }
    const size_t lead = schedule->field_square > 0, most = schedule->steps - lead;
    const layout plan = {&theory, most, sg_pool_take(&schedule->pool, most, sizeof *plan.lengths),
                         sg_pool_take(&schedule->pool, most + 1, sizeof *plan.times)};
    SG_TRY(sg_pool_status(&schedule->pool, error));
    double shape[SHAPE_TERMS] = {0};
    if (uneven) {
        find_shape(plan, shape);
    }
    set_lengths(&plan, shape);
    const size_t steps = place_times(&plan);
    for (size_t k = 0; k <= steps; k++) {
        schedule->positions[lead + k] =
            (sg_iamp_position){sg_theory_overlap(&theory, plan.times[k]), plan.times[k]};
        plan.times[k] /= theory.end;
    }
    schedule->steps = lead + steps;
    schedule->least_overlap = theory.least_overlap;
    return build_table(schedule, problem, steps, plan.times, error);
}

/* A field that is too weak for the tables is left to the gradients. On the cube, one that is strong
 * enough to make every m 1 in single precision stands for all stronger ones. */
static sg_iamp_problem within_range(sg_iamp_problem problem, const sg_mixture *interactions) {
    const double variance = sg_mixture_value(problem.xi, 1, 1);
    if (sg_field_square(&problem) < 1e-10 * variance) {
        problem.xi = interactions;
        problem.field = 0;
    } else if (!problem.spherical) {
        problem.field = fmin(fabs(problem.field), 8 * sqrt(variance) + 10 / problem.beta);
    }
    return problem;
}

sg_status sg_iamp_schedule_init(sg_iamp_schedule *schedule, const sg_iamp_problem *problem,
                                size_t steps, bool uneven, sg_error *error) {
    const sg_mixture interactions = sg_mixture_interactions(problem->xi);
    const sg_iamp_problem taken = within_range(*problem, &interactions);
    const double field_square = sg_field_square(&taken) > 0 ? sg_field_square(problem) : 0;
    steps += field_square > 0 && steps == 1;
    *schedule = (sg_iamp_schedule){.steps = steps, .field_square = field_square};
    schedule->positions = sg_pool_take(&schedule->pool, steps + 1, sizeof *schedule->positions);
    SG_TRY(sg_pool_status(&schedule->pool, error));
    return uneven || field_square > 0 ? lay_steps(schedule, &taken, uneven, error)
                                      : lay_equal_steps(schedule, &taken, error);
}

void sg_iamp_schedule_release(sg_iamp_schedule *schedule) {
    sg_phi_table_free(schedule->table);
    sg_pool_release(&schedule->pool);
}
