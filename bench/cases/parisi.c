/* P with its derivatives, whole Ising solves, and the tables that IAMP steps on. */
#include "bench/case.h"
#include "support/clock.h"
#include "theory/parisi/minimise/solver.h"
#include "theory/parisi/pde/pde.h"
#include "theory/parisi/phi_table.h"
#include "verify/harness/inputs/random_mixture.h"
#include "verify/harness/ising.h"

#include <math.h>

static const double sk_energy = 0.763166726; /* Schmidt 2008 */

/* SK at its optimum on `size` graded steps. */
static void *setup_functional(const bench_case *self) {
    const sg_mixture sk = sg_mixture_pure(2);
    sg_model model;
    sg_parisi *solver = NULL;
    sg_gamma grid;
    sg_gamma_clear(&grid);
    for (size_t i = self->size; i-- > 0;) {
        sg_gamma_append(&grid, 1 - pow((double)i / (double)self->size, 2), 0);
    }
    if (sg_model_init(&model, &sk, INFINITY, 0, NULL) != SG_OK ||
        sg_parisi_create(&model, &solver, NULL) != SG_OK ||
        sg_parisi_minimise_on(solver, &grid, NULL) != SG_OK) {
        sg_parisi_free(solver);
        return NULL;
    }
    return solver;
}

static void run_gradient(void *opaque) {
    sg_parisi *solver = opaque;
    if (sg_parisi_evaluate(solver, NULL) != SG_OK) {
        solver->value = NAN;
    }
}

static void run_hessian(void *opaque) {
    sg_parisi *solver = opaque;
    run_gradient(solver);
    if (sg_pde_hessian(&solver->pde, &solver->hessian_scratch, solver->hessian.data, NULL) !=
        SG_OK) {
        solver->value = NAN;
    }
}

static const char *check_functional(void *opaque, bench_work *work) {
    const sg_parisi *solver = opaque;
    const double *hessian = solver->hessian.data;
    (void)work;
    for (size_t i = 0; i < solver->gamma.steps; i++) {
        if (!(fabs(solver->gradient[i]) < 1e-12 && hessian[i * solver->gamma.steps + i] > 0)) {
            return "the derivatives are not those of a minimum";
        }
    }
    return fabs(solver->value - sk_energy) < 1e-6 ? NULL : "P is not the SK energy";
}

static void free_functional(void *opaque) {
    sg_parisi_free(opaque);
}

typedef struct problem {
    const char *xi; /* NULL for the slowest of the random mixtures */
    double tolerance, beta;
    double known; /* e_alg or the free energy; 0 if there is no such value */
} problem;

typedef struct solve_state {
    const problem *asked;
    sg_mixture mixture;
    sg_threshold_result *result;
} solve_state;

static void run_solve(void *opaque) {
    solve_state *self = opaque;
    sg_threshold_result_free(self->result);
    self->result =
        ising_solve(self->mixture, ising_options(self->asked->tolerance, self->asked->beta, 0));
}

/* A mixture's time is its best of three, so that a disturbance does not choose it. */
static sg_mixture slowest_mixture(solve_state *self) {
    sg_mixture slowest = random_mixture(0);
    double longest = 0;
    for (uint64_t index = 0; index < RANDOM_MIXTURES; index++) {
        double seconds = INFINITY;
        self->mixture = random_mixture(index);
        for (size_t attempt = 0; attempt < 3 && seconds > longest; attempt++) {
            const double start = sg_clock();
            run_solve(self);
            seconds = fmin(seconds, sg_clock() - start);
        }
        if (seconds > longest) {
            longest = seconds;
            slowest = self->mixture;
        }
    }
    return slowest;
}

static void *setup_solve(const bench_case *self) {
    solve_state *made = calloc(1, sizeof *made);
    if (made) {
        made->asked = self->parameter;
        made->mixture = made->asked->xi ? ising_mixture(made->asked->xi) : slowest_mixture(made);
    }
    return made;
}

static const char *check_solve(void *opaque, bench_work *work) {
    const solve_state *self = opaque;
    const sg_threshold_result *result = self->result;
    const double value = isinf(self->asked->beta) ? result->e_alg.value : result->free_energy.value;
    work->iterations = (double)result->evaluations;
    if (self->asked->known > 0 &&
        !(fabs(value - self->asked->known) <= self->asked->tolerance + 2e-8)) {
        return "not the known value";
    }
    return result->converged ? NULL : "not converged";
}

static void free_solve(void *opaque) {
    solve_state *self = opaque;
    sg_threshold_result_free(self->result);
    free(self);
}

typedef struct table_state {
    size_t steps;
    double value;
} table_state;

static void *setup_table(const bench_case *self) {
    table_state *made = malloc(sizeof *made);
    if (made) {
        *made = (table_state){self->size, NAN};
    }
    return made;
}

static void run_table(void *opaque) {
    table_state *self = opaque;
    const sg_mixture sk = sg_mixture_pure(2);
    sg_phi_table *table = NULL;
    if (sg_phi_table_create(&sk, INFINITY, self->steps, &table, NULL) == SG_OK) {
        self->value = table->levels[0].phi[0] - table->levels[0].penalty;
    }
    sg_phi_table_free(table);
}

static const char *check_table(void *opaque, bench_work *work) {
    const table_state *self = opaque;
    (void)work;
    return fabs(self->value - sk_energy) < 1e-5 ? NULL : "P of the table is not the SK energy";
}

static const bench_functions gradient = {setup_functional, run_gradient, check_functional,
                                         free_functional};
static const bench_functions hessian = {setup_functional, run_hessian, check_functional,
                                        free_functional};
static const bench_functions solve = {setup_solve, run_solve, check_solve, free_solve};
static const bench_functions table = {setup_table, run_table, check_table, free};

static const problem sk_rough = {"sk", 1e-6, INFINITY, 0.763166726},
                     sk_default = {"sk", 1e-8, INFINITY, 0.763166726},
                     three_rough = {"3-spin", 1e-6, INFINITY, 0.79996879},
                     three_default = {"3-spin", 1e-8, INFINITY, 0.79996879},
                     twenty = {"20-spin", 1e-8, INFINITY, 0}, warm = {"sk", 1e-6, 2, 0.7911777},
                     slowest = {NULL, 1e-6, INFINITY, 0},
                     slowest_default = {NULL, 1e-8, INFINITY, 0};

static const bench_case cases[] = {
    {.name = "parisi/gradient/64", .functions = &gradient, .size = 64},
    {.name = "parisi/hessian/64", .functions = &hessian, .size = 64, .gated = true},
    {.name = "parisi/solve/sk/1e-6", .functions = &solve, .parameter = &sk_rough},
    {.name = "parisi/solve/sk/1e-8", .functions = &solve, .parameter = &sk_default},
    {.name = "parisi/solve/3-spin/1e-6",
     .functions = &solve,
     .parameter = &three_rough,
     .gated = true},
    {.name = "parisi/solve/3-spin/1e-8", .functions = &solve, .parameter = &three_default},
    {.name = "parisi/solve/20-spin/1e-8", .functions = &solve, .parameter = &twenty},
    {.name = "parisi/solve/sk-beta=2/1e-6", .functions = &solve, .parameter = &warm, .gated = true},
    {.name = "parisi/solve/slowest-mixture/1e-6",
     .functions = &solve,
     .parameter = &slowest,
     .baseline = "parisi/solve/sk/1e-6",
     .max_slowdown = 20},
    {.name = "parisi/solve/slowest-mixture/1e-8",
     .functions = &solve,
     .parameter = &slowest_default,
     .baseline = "parisi/solve/sk/1e-8",
     .max_slowdown = 20},
    {.name = "parisi/table/500", .functions = &table, .size = 500},
    {.name = "parisi/table/10000", .functions = &table, .size = 10000},
};
BENCH_REGISTER(cases)
