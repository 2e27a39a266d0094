/* Random problems in integers under linear constraints, against an enumeration in whole numbers
 * that shares no code with the library. */
#include "solvers/constrained/rounds.h"
#include "spinglass/spinglass.h"
#include "support/numerics/random.h"
#include "verify/harness/check.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PROBLEMS = 1500,
    MOST = 6, /* variables, terms, and constraints beside those that bound a variable */
    ROWS = 2 * MOST,
    NO_LIMIT = 1000000
};

typedef struct problem {
    size_t n, terms, rows;
    sg_sense sense;
    int lower[MOST], upper[MOST];
    bool spins[MOST], implied[MOST]; /* bounds are given as a constraint */
    size_t degrees[MOST], factors[MOST][3];
    int weights[MOST];
    int matrix[ROWS][MOST], least[ROWS], most[ROWS];
    double unit; /* of the last three */
} problem;

static int draw(sg_random *random, int least, int most) {
    return least + (int)(sg_random_bits(random) % (uint64_t)(most - least + 1));
}

static problem draw_problem(uint64_t seed) {
    sg_random random = sg_random_stream(seed, 23, 0);
    problem p = {(size_t)draw(&random, 1, MOST), (size_t)draw(&random, 0, MOST),
                 (size_t)draw(&random, 1, 3), seed % 2 ? SG_MAXIMIZE : SG_MINIMIZE,
                 .unit = seed % 5 ? 1 : 0.1};
    for (size_t k = 0; k < p.rows; k++) {
        const int kind = draw(&random, 0, 4), limit = draw(&random, -4, 6);
        p.least[k] = kind < 2 ? -NO_LIMIT : limit;
        p.most[k] = kind == 2 ? NO_LIMIT : limit + (kind == 4 ? 0 : draw(&random, 0, 3));
        for (size_t i = 0; i < p.n; i++) {
            p.matrix[k][i] = draw(&random, -3, 4);
        }
    }
    for (size_t i = 0; i < p.n; i++) {
        const int kind = seed % 3 ? draw(&random, 0, 5) : 0;
        p.spins[i] = kind == 2 && seed % 3 == 2;
        p.lower[i] = p.spins[i] ? -1 : kind < 3 ? 0 : draw(&random, -3, 2);
        p.upper[i] = kind < 3 ? 1 : p.lower[i] + draw(&random, 0, 5);
        if ((p.implied[i] = kind == 5)) {
            p.matrix[p.rows][i] = -3;
            p.least[p.rows] = -3 * p.upper[i] - 2;
            p.most[p.rows++] = -3 * p.lower[i] + 1;
        }
    }
    for (size_t t = 0; t < p.terms; t++) {
        p.degrees[t] = (size_t)draw(&random, t > 0, 3);
        p.weights[t] = draw(&random, -9, 9);
        for (size_t k = 0; k < 3; k++) {
            p.factors[t][k] = (size_t)draw(&random, 0, (int)p.n - 1);
        }
    }
    return p;
}

static double objective_of(const problem *p, const int64_t *x) {
    int64_t sum = 0;
    for (size_t t = 0; t < p->terms; t++) {
        int64_t product = p->weights[t];
        for (size_t k = 0; k < p->degrees[t]; k++) {
            product *= x[p->factors[t][k]];
        }
        sum += product;
    }
    return (double)sum;
}

static size_t violations_of(const problem *p, const int64_t *x) {
    size_t count = 0;
    for (size_t k = 0; k < p->rows; k++) {
        int64_t sum = 0;
        for (size_t i = 0; i < p->n; i++) {
            sum += p->matrix[k][i] * x[i];
        }
        count += sum < p->least[k] || sum > p->most[k];
    }
    return count;
}

/* NaN if no solution is feasible. */
static double optimum_of(const problem *p) {
    int64_t x[MOST] = {0};
    double best = NAN;
    for (size_t i = 0; i < p->n; i++) {
        x[i] = p->lower[i];
    }
    for (size_t i = 0; i < p->n;) {
        if (violations_of(p, x) == 0) {
            best = (p->sense == SG_MAXIMIZE ? fmax : fmin)(best, objective_of(p, x));
        }
        for (i = 0; i < p->n && (x[i] += 1 + p->spins[i]) > p->upper[i]; i++) {
            x[i] = p->lower[i];
        }
    }
    return best;
}

static double limit_of(const problem *p, int limit) {
    return abs(limit) == NO_LIMIT ? limit * (double)INFINITY : limit * p->unit;
}

static sg_instance *from_arrays(const problem *p) {
    double lower[MOST], upper[MOST], weights[MOST], coefficients[ROWS * MOST], least[ROWS],
        most[ROWS];
    size_t factors[3 * MOST], starts[ROWS + 1] = {0}, indices[ROWS * MOST], entries = 0;
    for (size_t i = 0; i < p->n; i++) {
        lower[i] = p->implied[i] ? -INFINITY : (double)p->lower[i];
        upper[i] = p->implied[i] ? INFINITY : (double)p->upper[i];
    }
    for (size_t t = 0, used = 0; t < p->terms; used += p->degrees[t++]) {
        memcpy(factors + used, p->factors[t], p->degrees[t] * sizeof *factors);
        weights[t] = p->weights[t];
    }
    for (size_t k = 0; k < p->rows; starts[++k] = entries) {
        least[k] = limit_of(p, p->least[k]);
        most[k] = limit_of(p, p->most[k]);
        for (size_t i = p->n; i-- > 0; entries++) {
            indices[entries] = i;
            coefficients[entries] = p->matrix[k][i] * p->unit;
        }
    }
    const sg_integers integers = {sizeof integers, p->n, lower, upper, p->spins, NULL};
    const sg_constraints rows = {sizeof rows,  p->rows, starts, indices,
                                 coefficients, least,   most,   NULL};
    sg_instance *instance = NULL;
    REQUIRE_OK(sg_instance_from_program(p->sense, &integers, p->terms, p->degrees, factors, weights,
                                        &rows, &instance, &error));
    return instance;
}

static void write_rows(const problem *p, bool opb, FILE *file) {
    for (size_t side = 0; side < 2 * p->rows; side++) {
        const size_t k = side / 2;
        const double limit = limit_of(p, (side % 2 ? p->most : p->least)[k]);
        double shift = 0;
        for (size_t i = 0; i < p->n && isfinite(limit); i++) {
            const double coefficient = p->matrix[k][i] * p->unit;
            const bool negated = opb && (i + side) % 3 == 0;
            fprintf(file, "%+g %sx%zu ", negated ? -coefficient : coefficient, negated ? "~" : "",
                    i + 1);
            shift += negated ? coefficient : 0;
        }
        if (isfinite(limit)) {
            fprintf(file, "%s %.6f%s\n", side % 2 ? "<=" : ">=", limit - shift, opb ? ";" : "");
        }
    }
}

static sg_instance *from_text(const problem *p, bool opb) {
    char *text = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&text, &length);
    fprintf(file, "%s%s", p->sense == SG_MAXIMIZE ? "max" : "min", opb ? ":" : "\n");
    for (size_t t = 0; t < p->terms; t++) {
        const bool bracket = !opb && p->degrees[t] > 1;
        fprintf(file, bracket ? " + [ %+d" : " %+d", p->weights[t] * (1 + bracket));
        for (size_t k = 0; k < p->degrees[t]; k++) {
            fprintf(file, " %sx%zu", k && !opb ? "* " : "", p->factors[t][k] + 1);
        }
        fputs(bracket ? " ] / 2" : "", file);
    }
    fputs(opb ? ";\n" : "\nst\n", file);
    write_rows(p, opb, file);
    for (size_t i = 0; !opb && i < p->n; i++) {
        fprintf(file, "general\nx%zu\nbounds\n%g <= x%zu <= %g\n", i + 1,
                p->implied[i] ? -1e30 : p->lower[i], i + 1, p->implied[i] ? 1e30 : p->upper[i]);
    }
    fputs(opb ? "" : "end\n", file);
    CHECK(fclose(file) == 0);
    sg_instance *instance = NULL;
    REQUIRE_OK(
        sg_instance_read_memory(text, length, opb ? "a.opb" : "a.lp", NULL, &instance, &error));
    free(text);
    return instance;
}

static sg_solve_result *solve(const sg_instance *instance, sg_method method, double target) {
    sg_solve_options options;
    sg_solve_options_init(&options, sizeof options);
    options.method = method;
    options.target = target;
    sg_solve_result *result = NULL;
    REQUIRE_OK(sg_solve(instance, &options, &result, &error));
    return result;
}

static void check_solution(const problem *p, const sg_instance *instance, const int8_t *solution,
                           double objective, double optimum) {
    int64_t x[MOST] = {0};
    double values[MOST] = {0}, again = 0;
    int8_t digits[8 * MOST];
    sg_solution_values(instance, solution, 0, p->n, x);
    CHECK((violations_of(p, x) == 0) == !isnan(optimum));
    CHECK((sg_instance_violations(instance, solution, NULL) == 0) == !isnan(optimum));
    CHECK(isnan(optimum) || (objective == optimum && objective_of(p, x) == optimum));
    for (size_t i = 0; i < p->n; i++) {
        values[i] = (double)x[i];
    }
    REQUIRE_OK(sg_solution_from_values(instance, values, digits, &error));
    REQUIRE_OK(sg_instance_objective(instance, digits, &again, &error));
    CHECK(again == objective_of(p, x));
}

/* The local search, which auto keeps for larger problems. It stops at what it takes for a proof, so
 * a false one would show too. */
static void check_search(const problem *p, const sg_instance *instance, double optimum) {
    sg_run run = {.instance = instance,
                  .n = sg_instance_variables(instance),
                  .target = INFINITY,
                  .deadline = INFINITY,
                  .cut_off = INFINITY,
                  .winner = SIZE_MAX,
                  .options.starts = 1};
    sg_search search = {.run = &run,
                        .random = sg_random_stream(1, 0, 0),
                        .step_limit = 1000,
                        .deadline = INFINITY,
                        .step_work = 1000};
    sg_rounds *rounds = instance->program && sg_search_begin(&search)
                            ? sg_rounds_create(&search, instance->program, NULL)
                            : NULL;
    if (CHECK(rounds || !instance->program) && rounds) {
        double objective = 0;
        const int8_t *solution = sg_rounds_run(rounds, INFINITY);
        REQUIRE_OK(sg_instance_objective(instance, solution, &objective, &error));
        check_solution(p, instance, solution, objective, optimum);
    }
    sg_pool_release(&search.pool);
}

static void check_instance(const problem *p, sg_instance *instance, double optimum) {
    const sg_method methods[] = {SG_METHOD_EXACT, SG_METHOD_AUTO};
    for (size_t k = 0; k < 2; k++) {
        sg_solve_result *result = solve(instance, methods[k], NAN);
        CHECK(result->outcome == (isnan(optimum) ? SG_OUTCOME_INFEASIBLE : SG_OUTCOME_OPTIMAL));
        CHECK(result->feasible == !isnan(optimum));
        check_solution(p, instance, result->solution, result->objective, optimum);
        sg_solve_result_free(result);
    }
    check_search(p, instance, optimum);
    /* Every objective is this good, so only feasibility decides. */
    sg_solve_result *result =
        solve(instance, SG_METHOD_AUTO, p->sense == SG_MAXIMIZE ? -1e30 : 1e30);
    CHECK(result->target_reached == !isnan(optimum));
    sg_solve_result_free(result);
    sg_instance *form = NULL;
    REQUIRE_OK(sg_instance_penalty_form(instance, 1, &form, &error));
    if (sg_instance_variables(form) <= 16) {
        result = solve(form, SG_METHOD_EXACT, NAN);
        check_solution(p, instance, result->solution, result->objective, optimum);
        sg_solve_result_free(result);
    }
    sg_instance_free(form);
    sg_instance_free(instance);
}

/* The list is feasible and distinct, and no solution that it leaves out beats its last. */
static void check_kept(const problem *p, size_t keep, double optimum) {
    sg_instance *instance = from_arrays(p);
    sg_solve_options options;
    sg_solve_options_init(&options, sizeof options);
    options.method = SG_METHOD_EXACT;
    options.keep = keep;
    sg_solve_result *result = NULL;
    REQUIRE_OK(sg_solve(instance, &options, &result, &error));
    const double sign = p->sense == SG_MAXIMIZE ? 1 : -1;
    int64_t x[MOST] = {0}, y[MOST] = {0};
    size_t feasible = 0, optima = 0, listed = 0;
    for (size_t i = 0; i < p->n; i++) {
        x[i] = p->lower[i];
    }
    for (size_t i = 0; i < p->n;) {
        size_t places = 0;
        for (size_t k = 0; k < result->kept; k++) {
            sg_solution_values(instance, result->kept_solutions + k * result->variables, 0, p->n,
                               y);
            places +=
                memcmp(x, y, sizeof x) == 0 && result->kept_objectives[k] == objective_of(p, x);
        }
        if (violations_of(p, x) == 0) {
            feasible++;
            optima += objective_of(p, x) == optimum;
            listed += places == 1;
            CHECK(places || !result->kept_optimal ||
                  (result->kept &&
                   sign * objective_of(p, x) <= sign * result->kept_objectives[result->kept - 1]));
        }
        for (i = 0; i < p->n && (x[i] += 1 + p->spins[i]) > p->upper[i]; i++) {
            x[i] = p->lower[i];
        }
    }
    const size_t wanted = keep == SG_KEEP_GROUND_STATES ? optima
                          : keep < feasible             ? keep
                                                        : feasible;
    CHECK(result->kept_optimal && listed == result->kept && listed == wanted);
    CHECK(optima > keep ? isnan(result->ground_states) : result->ground_states == (double)optima);
    sg_solve_result_free(result);
    sg_instance_free(instance);
}

static void test_refusals(void) {
    const problem p = draw_problem(1);
    sg_instance *instance = from_arrays(&p);
    for (sg_method method = SG_METHOD_IAMP; method < SG_METHOD_EXACT; method++) {
        CHECK_FAILS(sg_method_accepts(method, instance, &error), SG_UNSUPPORTED,
                    sg_method_name(method));
    }
    CHECK_FAILS(sg_instance_gradient(instance, 0, NULL, NULL, NULL, &error), SG_UNSUPPORTED,
                "no gradient");
    CHECK_FAILS(
        sg_solution_from_values(instance, (double[MOST]){99}, (int8_t[8 * MOST]){0}, &error),
        SG_INVALID, "variable 0 is 99");
    sg_instance_free(instance);
    const sg_integers one = {sizeof one, .count = 1};
    sg_constraints rows = {
        sizeof rows,   1,   (size_t[]){0, 1}, (size_t[]){1}, (double[]){1}, (double[]){0},
        (double[]){1}, NULL};
    CHECK_FAILS(
        sg_instance_from_program(SG_MINIMIZE, &one, 0, NULL, NULL, NULL, &rows, &instance, &error),
        SG_INVALID, "index out of range");
    rows.lower = (double[]){NAN};
    CHECK_FAILS(
        sg_instance_from_program(SG_MINIMIZE, &one, 0, NULL, NULL, NULL, &rows, &instance, &error),
        SG_INVALID, "a limit that no number meets");
}

int main(void) {
    size_t infeasible = 0;
    sg_set_threads(1);
    for (uint64_t seed = 0; seed < PROBLEMS; seed++) {
        const problem p = draw_problem(seed);
        const double optimum = optimum_of(&p);
        infeasible += isnan(optimum) != 0;
        check_instance(&p, from_arrays(&p), optimum);
        check_kept(&p, seed % 7 ? seed % 7 : SG_KEEP_GROUND_STATES, optimum);
        if (seed % 3 < 2) { /* neither format has spins, and OPB has only bits */
            check_instance(&p, from_text(&p, seed % 3 == 0), optimum);
        }
    }
    CHECK(infeasible > PROBLEMS / 10 && infeasible < PROBLEMS / 2);
    test_refusals();
    return check_summary();
}
