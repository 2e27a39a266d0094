/* The TAP variant of IAMP: the recursion summed into one iteration, with the Onsager coefficient
 * that it has in the limit. With v = xi'(t_{i+1}) - xi'(t_i), and Gamma(t) the integral of gamma
 * from t to 1, step i is
 *
 *     x += v gamma(t_i) m_i
 *     dz = grad H(m_i) - xi''(m_i . m_{i-1} / N) Gamma(t_i) m_{i-1} - x, scaled to |dz|^2 = N v
 *     x += dz
 *     m_{i+1} = Phi_x(t_{i+1}, x), scaled to |m|^2 = N t_{i+1} */
#include "solvers/iamp/vectors.h"
#include "solvers/running/search.h"
#include "support/clock.h"

enum {
    MAX_LEVELS = 20000
};

/* About what solving the Parisi problem takes, and then each level of its table. */
static const double table_seconds = 3e-3, level_seconds = 3e-5;

typedef struct tap_state {
    sg_search *search;
    const sg_mixture *xi;
    sg_vector_space space;
    sg_evaluator *evaluator;
    float *x, *m, *previous, *increment;
    int8_t *spins;
} tap_state;

static const sg_parameter parameters[] = {
    {"length", {0.25, 0.5}, 0, 100, "a timed run restarts after 50 + this times N steps"}, {0}};

/* A sparse instance counts as a smaller one, or its table would take longer than its gradients. */
static double enough_levels(const sg_run *run) {
    const double n = (double)run->n;
    const sg_polynomial *terms = sg_instance_couplings(run->instance).terms;
    const double size = terms ? fmin(n, 32 * (double)sg_polynomial_terms(terms) / n) : n;
    return fmin(sg_run_parameter(run, parameters, "length") * size + 50, MAX_LEVELS);
}

static sg_status prepare(sg_run *run, sg_error *error) {
    if (run->options.steps > MAX_LEVELS) {
        return sg_fail(error, SG_TOO_LARGE, "tap takes at most %d steps; more starts do more good",
                       MAX_LEVELS);
    }
    const double waves = ceil((double)run->options.starts / (double)sg_run_workers(run));
    const double seconds = run->deadline - sg_clock() - table_seconds;
    const double affordable = seconds / (waves * run->scoring_seconds + level_seconds);
    const size_t steps = run->options.steps
                             ? run->options.steps
                             : (size_t)fmin(enough_levels(run), fmax(affordable, 20));
    sg_phi_table **table = &run->solver->table;
    if (*table && (*table)->steps == steps) {
        return SG_OK;
    }
    sg_phi_table_free(*table);
    *table = NULL;
    return sg_phi_table_create(&run->instance->hamiltonian->mixture, INFINITY, steps, table, error);
}

/* Leaves the direction of dz in `increment`; x already has its drift. */
static void follow_gradient(const tap_state *tap, const sg_phi_level *from) {
    const sg_evaluation evaluation = {.count = 1, .points = tap->m, .gradients = tap->increment};
    sg_search_check(tap->search, sg_evaluate(tap->evaluator, &evaluation, &tap->search->error));
    const double overlap =
        tap->space.kernels->dot(tap->space.stride, tap->m, tap->previous) / (double)tap->space.n;
    sg_add_multiple(&tap->space, tap->increment,
                    -sg_mixture_value(tap->xi, 2, overlap) * from->gamma_integral, tap->previous);
    sg_add_multiple(&tap->space, tap->increment, -1, tap->x);
}

static void step(const tap_state *tap, const sg_phi_level *from, const sg_phi_level *to) {
    const double variance =
        sg_mixture_value(tap->xi, 1, to->t) - sg_mixture_value(tap->xi, 1, from->t);
    if (from->t > 0) {
        const double gamma = (from->gamma_integral - to->gamma_integral) / (to->t - from->t);
        sg_add_multiple(&tap->space, tap->x, variance * gamma, tap->m);
        follow_gradient(tap, from);
    } else {
        sg_draw_normals(&tap->space, &tap->search->random, tap->increment);
    }
    sg_set_norm(&tap->space, tap->increment, sqrt((double)tap->space.n * variance));
    sg_add_multiple(&tap->space, tap->x, 1, tap->increment);
    if (to->count) {
        memcpy(tap->previous, tap->m, tap->space.stride * sizeof *tap->m);
        sg_apply_phi_x(&tap->space, to, tap->x, tap->m, tap->increment);
        sg_set_norm(&tap->space, tap->m, sqrt((double)tap->space.n * to->t));
    }
    tap->search->work += SG_GRADIENT_WORK;
}

/* A schedule that is short of time skips levels of the table. */
static void follow_table(const tap_state *tap, const sg_phi_table *table) {
    memset(tap->x, 0, tap->space.stride * sizeof *tap->x);
    memset(tap->m, 0, tap->space.stride * sizeof *tap->m);
    size_t level = 0;
    sg_schedule schedule = sg_schedule_begin(tap->search, (double)table->steps, 1);
    while (sg_schedule_next(&schedule) && level < table->steps) {
        const size_t due = (size_t)(schedule.progress * (double)table->steps + 1e-6) + 1;
        const size_t next = due <= level || due > table->steps ? level + 1 : due;
        step(tap, &table->levels[level], &table->levels[next]);
        level = next;
    }
    for (size_t i = 0; i < tap->space.n; i++) {
        tap->spins[i] = tap->x[i] < 0 ? -1 : 1;
    }
    sg_search_offer(tap->search, tap->spins);
}

static void iterate(sg_search *search) {
    const sg_hamiltonian *hamiltonian = search->run->instance->hamiltonian;
    tap_state tap = {
        .search = search, .xi = &hamiltonian->mixture, .space = sg_vector_space_of(hamiltonian->n)};
    tap.x = sg_search_allocate(search, 4 * tap.space.stride, sizeof *tap.x);
    tap.spins = sg_search_allocate(search, tap.space.n, sizeof *tap.spins);
    if (search->status != SG_OK ||
        !sg_search_check(search,
                         sg_evaluator_create(hamiltonian, 1, &tap.evaluator, &search->error))) {
        return;
    }
    tap.m = tap.x + tap.space.stride;
    tap.previous = tap.m + tap.space.stride;
    tap.increment = tap.previous + tap.space.stride;
    do {
        follow_table(&tap, search->run->solver->table);
    } while (sg_search_continues(search));
    sg_evaluator_free(tap.evaluator);
}

const sg_method_descriptor sg_method_tap = {{"tap",
                                             "the variant of iamp that iterates the TAP equations",
                                             "a gradient", 500, .compared = true},
                                            .parameters = {parameters},
                                            .prepare = prepare,
                                            .search = iterate};
