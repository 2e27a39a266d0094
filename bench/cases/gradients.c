/* Making instances, and their gradients. The baselines are in blis_products.c. */
#include "bench/case.h"
#include "model/hamiltonians/dense.h"
#include "model/instances/instance.h"
#include "support/memory.h"
#include "verify/harness/check.h"
#include "verify/harness/inputs/points.h"

#include <stdlib.h>

typedef struct shape {
    const char *model;
    size_t points;
    bool coarse;
} shape;

typedef struct state {
    const shape *shape;
    size_t n;
    sg_instance *instance;
    sg_evaluator *evaluator;
    float *points, *gradients;
} state;

static void *set_up_points(const bench_case *self) {
    const shape *of = self->parameter;
    state *made = check_allocate(1, sizeof *made);
    *made = (state){.shape = of,
                    .n = self->size,
                    .points = random_points(self->size, of->points, 1, false),
                    .gradients = check_allocate(of->points * sg_padded(self->size), sizeof(float))};
    return made;
}

static void generate(void *opaque) {
    state *self = opaque;
    sg_instance_free(self->instance);
    self->instance = random_instance(self->shape->model, self->n, 1);
}

static void create_evaluator(state *self) {
    REQUIRE_OK(sg_evaluator_create(self->instance->hamiltonian, self->shape->points,
                                   &self->evaluator, &error));
}

static void *set_up(const bench_case *self) {
    state *made = set_up_points(self);
    generate(made);
    create_evaluator(made);
    return made;
}

static void differentiate(void *opaque) {
    const state *self = opaque;
    const sg_evaluation evaluation = {.count = self->shape->points,
                                      .points = self->points,
                                      .gradients = self->gradients,
                                      .coarse = self->shape->coarse};
    REQUIRE_OK(sg_evaluate(self->evaluator, &evaluation, &error));
}

static const char *check_gradient(void *opaque, bench_work *work) {
    const state *self = opaque;
    const sg_hamiltonian *hamiltonian = self->instance->hamiltonian;
    double couplings = 1;
    for (size_t k = 1; k <= hamiltonian->degree; k++) {
        couplings *= (double)(self->n + k - 1) / (double)k;
    }
    work->bytes = sg_model_bytes(&hamiltonian->mixture, self->n);
    work->flops = 4 * couplings * (double)self->shape->points;
    work->arithmetic = self->shape->coarse ? BENCH_INT16 : BENCH_FLOAT;

    const size_t last = (self->shape->points - 1) * sg_padded(self->n);
    double *expected = check_allocate(self->n, sizeof *expected);
    (void)plain_energy(hamiltonian, self->points + last, expected);
    const double error = relative_distance(self->gradients + last, expected, self->n);
    free(expected);
    return error < (self->shape->coarse ? 5e-4 : 1e-5) ? NULL
                                                       : "the gradient is not the sum of its terms";
}

/* Normal couplings of the right size give a gradient of mean square xi'(1), for |x|^2 = N. */
static const char *check_instance(void *opaque, bench_work *work) {
    state *self = opaque;
    const sg_hamiltonian *hamiltonian = self->instance->hamiltonian;
    work->bytes = sg_model_bytes(&hamiltonian->mixture, self->n);
    free(self->points);
    self->points = random_points(self->n, 1, 1, true);
    create_evaluator(self);
    differentiate(self);
    sg_evaluator_free(self->evaluator);
    self->evaluator = NULL;
    double ratio = 0;
    for (size_t i = 0; i < self->n; i++) {
        ratio += self->gradients[i] * self->gradients[i];
    }
    ratio /= (double)self->n * sg_mixture_value(&hamiltonian->mixture, 1, 1);
    return (ratio - 1) * (ratio - 1) < 16 * 2.2 / (double)self->n
               ? NULL
               : "the fields have the wrong size";
}

static void tear_down(void *opaque) {
    state *self = opaque;
    sg_evaluator_free(self->evaluator);
    sg_instance_free(self->instance);
    free(self->points);
    free(self->gradients);
    free(self);
}

static const bench_functions gradient = {set_up, differentiate, check_gradient, tear_down};
static const bench_functions generation = {set_up_points, generate, check_instance, tear_down};

static const shape sk = {"sk", 1, false}, cubic = {"3-spin", 1, false},
                   quartic = {"4-spin", 1, false};
static const shape sextic = {"6-spin", 1, false};
static const shape sk_float = {"sk", 32, false}, sk_integer = {"sk", 32, true};
static const shape cubic_integer = {"3-spin", 8, true}, quartic_integer = {"4-spin", 8, true};

static const char cached[] = "SK gradient in cache", uncached[] = "SK gradient in main memory";

// clang-format off
static const bench_case cases[] = {
    {"gradient/sk/300", &gradient, 300, &sk, .series = cached},
    {"gradient/sk/500", &gradient, 500, &sk, .series = cached, .gated = true},
    {"gradient/sk/1000", &gradient, 1000, &sk, .series = cached},
    {"gradient/sk/2000", &gradient, 2000, &sk, .series = cached,
     .baseline = "blis/ssymv/2000", .min_speedup = 1.8},
    {"gradient/sk/3000", &gradient, 3000, &sk, .series = cached},
    {"gradient/sk/4000", &gradient, 4000, &sk, .threads = 1},
    {"gradient/sk/8000", &gradient, 8000, &sk, .baseline = "blis/ssymv/8000", .min_speedup = 1.8},
    {"gradient/sk/12000", &gradient, 12000, &sk, .series = uncached},
    {"gradient/sk/20000", &gradient, 20000, &sk, .series = uncached, .min_bandwidth_share = 0.8},
    {"gradient/sk/30000", &gradient, 30000, &sk, .series = uncached, .min_bandwidth_share = 0.8},
    {"gradient/3-spin/150", &gradient, 150, &cubic, .gated = true},
    {"gradient/3-spin/750", &gradient, 750, &cubic, .baseline = "blis/sgemv/750", .min_speedup = 8},
    {"gradient/3-spin/1000", &gradient, 1000, &cubic, .min_bandwidth_share = 0.8},
    {"gradient/4-spin/50", &gradient, 50, &quartic, .gated = true},
    {"gradient/4-spin/250", &gradient, 250, &quartic, .min_bandwidth_share = 0.8},
    {"gradient/6-spin/16", &gradient, 16, &sextic, .gated = true},

    {"batch/sk-float/300", &gradient, 300, &sk_float, .gated = true},
    {"batch/sk-float/4000", &gradient, 4000, &sk_float, .baseline = "blis/sgemm/4000", .min_speedup = 0.95},
    {"batch/sk-integer/500", &gradient, 500, &sk_integer, .gated = true},
    {"batch/sk-integer/4000", &gradient, 4000, &sk_integer,
     .baseline = "blis/sgemm/4000", .min_speedup = 1.5},
    {"batch/3-spin-integer/150", &gradient, 150, &cubic_integer, .gated = true},
    {"batch/3-spin-integer/750", &gradient, 750, &cubic_integer, .threads = 1},
    {"batch/4-spin-integer/50", &gradient, 50, &quartic_integer, .threads = 1},
    {"batch/4-spin-integer/200", &gradient, 200, &quartic_integer, .threads = 1},

    {"two-threads/sk-float/4000", &gradient, 4000, &sk_float, .threads = 2,
     .baseline = "batch/sk-float/4000", .min_speedup = 1.6},
    {"two-threads/sk-integer/4000", &gradient, 4000, &sk_integer, .threads = 2,
     .baseline = "batch/sk-integer/4000", .min_speedup = 1.6},
    {"two-threads/3-spin-integer/750", &gradient, 750, &cubic_integer, .threads = 2,
     .baseline = "batch/3-spin-integer/750", .min_speedup = 1.6},

    {"generate/sk/500", &generation, 500, &sk, .gated = true},
    {"generate/sk/4000", &generation, 4000, &sk, .baseline = "gradient/sk/4000", .max_slowdown = 60},
    {"generate/3-spin/100", &generation, 100, &cubic, .gated = true},
    {"generate/3-spin/750", &generation, 750, &cubic,
     .baseline = "gradient/3-spin/750", .max_slowdown = 60},
};
// clang-format on
BENCH_REGISTER(cases)
