#include "verify/harness/inputs/heat_problem.h"

#include "support/numerics/random.h"
#include "theory/parisi/pde/pde.h"
#include "verify/harness/check.h"

#include <math.h>
#include <stdlib.h>

enum {
    NODE_ARRAYS = 8
};

static size_t padded(size_t count) {
    return sg_heat_tiles(count) * SG_HEAT_TILE;
}

static sg_heat_nodes nodes_in(double *memory, size_t count) {
    const size_t n = padded(count);
    return (sg_heat_nodes){count,          memory,         memory + n,
                           memory + 2 * n, memory + 3 * n, memory + 4 * n,
                           memory + 5 * n, memory + 6 * n, memory + 7 * n};
}

heat_problem heat_problem_create(size_t targets, double tilt, double steepness) {
    const double spacing = fmin(0.1, 4 / (double)targets), sigma = spacing / 0.72;
    const size_t sources = (size_t)((4 + (tilt + 9) * sigma) / spacing) + 1;
    heat_problem problem = {.step = {.r = tilt / sigma, .variance = sigma * sigma}};
    sg_heat_step *step = &problem.step;
    problem.memory =
        check_allocate(NODE_ARRAYS * (padded(sources) + padded(targets)), sizeof(double));
    step->source = nodes_in(problem.memory, sources);
    step->target = nodes_in(problem.memory + NODE_ARRAYS * padded(sources), targets);
    for (size_t j = 0; j < sources; j++) {
        step->source.x[j] = spacing * (double)j;
        step->source.width[j] = j > 0 ? spacing : spacing / 2;
    }
    sg_log_cosh(steepness, &step->source);
    for (size_t j = 0; j < padded(targets); j++) {
        step->target.x[j] = 4 * (fmin((double)j, (double)targets - 1) + 0.3) / (double)targets;
    }
    step->bands = check_allocate(sg_heat_tiles(targets), sizeof *step->bands);
    problem.weight_count = sg_heat_plan(step);
    step->weights = check_allocate(problem.weight_count, sizeof(double));
    return problem;
}

void heat_problem_free(heat_problem *problem) {
    free(problem->memory);
    free(problem->step.bands);
    free(problem->step.weights);
}

/* NaN wins. */
static double worst_of(double worst, size_t count, const double *a, const double *b, double size) {
    for (size_t i = 0; i < count; i++) {
        const double difference = fabs(a[i] - b[i]) / size;
        worst = difference > worst || isnan(difference) ? difference : worst;
    }
    return worst;
}

/* Runs the five linear kernels one after another on seeded numbers, and returns all of them. */
static double *run_linear_kernels(const sg_heat_kernels *kernels, const sg_heat_step *step,
                                  size_t *length) {
    const size_t sources = step->source.count, targets = padded(step->target.count);
    *length = (sources + targets) * (SG_HEAT_COLUMNS + 1) + SG_HEAT_COLUMNS;
    double *source_vector = check_allocate(*length, sizeof(double));
    double *target_vector = source_vector + sources, *source_block = target_vector + targets;
    double *target_block = source_block + sources * SG_HEAT_COLUMNS;
    double *sums = target_block + targets * SG_HEAT_COLUMNS;
    sg_random random = sg_random_stream(1, 0, 0);
    for (size_t i = 0; i < *length; i++) {
        source_vector[i] = sg_random_uniform(&random) - 0.5;
    }
    kernels->push(step, target_vector, source_vector);
    kernels->push_block(step, target_block, source_block);
    kernels->add_block(step->target.count, 0.7, target_vector, target_block, source_block);
    kernels->average_block(step, source_block, target_block);
    kernels->dot_block(step->target.count, target_vector, target_block, sums);
    return source_vector;
}

double heat_kernel_difference(sg_isa isa, size_t targets, double tilt) {
    const sg_heat_kernels kernels[] = {sg_heat_kernels_for(SG_ISA_REFERENCE),
                                       sg_heat_kernels_for(isa)};
    heat_problem problems[2];
    double *linear[2];
    size_t length = 0;
    for (size_t i = 0; i < 2; i++) {
        problems[i] = heat_problem_create(targets, tilt, 1.5);
        sg_heat_apply(&kernels[i], &problems[i].step);
        linear[i] = run_linear_kernels(&kernels[i], &problems[i].step, &length);
    }
    const sg_heat_step *a = &problems[0].step, *b = &problems[1].step;
    /* Each derivative by r divides the rounding of Phi by r once more. */
    const double unit = sqrt(a->variance) / fmin(1, fmax(tilt, SG_HEAT_WEAK_TILT));
    double worst = worst_of(0, targets, a->target.phi, b->target.phi, 1);
    worst = worst_of(worst, targets, a->target.mean, b->target.mean, 1);
    worst = worst_of(worst, targets, a->target.phi_x, b->target.phi_x, 1);
    worst = worst_of(worst, targets, a->target.phi_xx, b->target.phi_xx, 1 + a->r);
    worst = worst_of(worst, targets, a->target.phi_r, b->target.phi_r, unit * unit);
    worst = worst_of(worst, targets, a->target.phi_rr, b->target.phi_rr, unit * unit * unit);
    worst = worst_of(worst, problems[0].weight_count, a->weights, b->weights, 1);
    worst = worst_of(worst, length, linear[0], linear[1], sqrt((double)targets));
    for (size_t i = 0; i < 2; i++) {
        free(linear[i]);
        heat_problem_free(&problems[i]);
    }
    return worst;
}
