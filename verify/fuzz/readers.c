/* A libFuzzer target for the instance and solution readers; verify/fuzz/run builds and runs it.
 * The first two bytes of an input pick the options, and the rest is the file. */
#include "model/instances/instance.h"
#include "support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FORMATS = SG_FORMAT_OPB + 1,
    PROBLEMS = SG_PROBLEM_MAXCUT + 1,
    SOLUTION_SPINS = 4,
    MOST_CHECKED = 100000 /* variables; one index can make a solution of 10^8 values */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Linked in place of the real check: a machine with 4 MB. A few bytes can name 10^8 variables,
 * which is legal, but would leave the fuzzer no time for anything else. */
sg_status __wrap_sg_require_memory(double bytes, const char *what, sg_error *error);
sg_status __wrap_sg_require_memory(double bytes, const char *what, sg_error *error) {
    if (bytes < 4e6) {
        return SG_OK;
    }
    if (error) {
        (void)snprintf(error->message, sizeof error->message, "no room for %s", what);
    }
    return SG_TOO_LARGE;
}

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

static void require_plain_text(const char *text) {
    for (; *text; text++) {
        require(((unsigned char)*text >= ' ' && *text != 0x7f) || *text == '\n');
    }
}

/* The Hamiltonian must be the objective, to within the rounding of its weights. */
static void check_instance(const sg_instance *instance) {
    const size_t n = sg_instance_variables(instance);
    int8_t *spins = sg_allocate(n, sizeof *spins);
    float *point = sg_allocate(sg_padded(n), sizeof *point);
    for (size_t i = 0; i < n; i++) {
        point[i] = spins[i] = (int8_t)(i % 3 ? 1 : -1);
    }
    double objective = 0, energy = 0;
    require(sg_instance_objective(instance, spins, &objective, NULL) == SG_OK);
    for (size_t i = 0; i < sg_instance_value_count(instance) && instance->names; i++) {
        require(*sg_instance_variable_name(instance, i));
    }
    require(isfinite(objective));
    require_plain_text(sg_instance_notes(instance));
    sg_evaluator *evaluator = NULL;
    sg_instance *form = NULL;
    double penalised = 0;
    if (instance->program && instance->hard_weight < 1e9 && sg_instance_degree(instance) < 3 &&
        sg_instance_penalty_form(instance, 1, &form, NULL) == SG_OK &&
        sg_instance_variables(form) == n && sg_instance_violations(instance, spins, NULL) == 0 &&
        sg_polynomial_size(&form->given_terms) < 1e12) {
        require(sg_instance_objective(form, spins, &penalised, NULL) == SG_OK);
        require(fabs(penalised - objective) < 1e-2);
    }
    sg_instance_free(form);
    if (!instance->program && sg_instance_hard_clauses(instance) == 0 &&
        sg_evaluator_create(instance->hamiltonian, 1, &evaluator, NULL) == SG_OK) {
        const sg_evaluation at = {.count = 1, .points = point, .energies = &energy};
        require(sg_evaluate(evaluator, &at, NULL) == SG_OK);
        const double tolerance = 1e-3 * instance->hamiltonian->scale * (double)n + 1e-300;
        require(fabs(sg_instance_objective_at(instance, energy) - objective) <=
                tolerance + 1e-12 * fabs(objective));
    }
    sg_evaluator_free(evaluator);
    free(point);
    free(spins);
}

static sg_status read_instance(const uint8_t *bytes, size_t length, size_t format, size_t choice,
                               sg_error *error) {
    sg_read_options options;
    sg_read_options_init(&options, sizeof options);
    options.format = (sg_format)(format % FORMATS);
    options.problem = (sg_problem)(choice % PROBLEMS);
    static const char *const columns[] = {NULL, "2,3,1", "w,i,j", "a,b"};
    static const size_t headers[] = {0, 1, 2, SG_NO_HEADER};
    options.index = choice / PROBLEMS % 4;
    options.columns = columns[choice / 16 % 4];
    options.header = headers[choice / 64];
    sg_instance *instance = NULL;
    const sg_status status =
        sg_instance_read_memory(bytes, length, "input", &options, &instance, error);
    require((status == SG_OK) == (instance != NULL));
    if (instance && sg_instance_variables(instance) <= MOST_CHECKED) {
        check_instance(instance);
    }
    sg_instance_free(instance);
    return status;
}

static sg_status read_solution(const uint8_t *bytes, size_t length, size_t choice,
                               sg_error *error) {
    static const char *const names[][SOLUTION_SPINS] = {{"a", "b c", "(0, 1)", "=x"},
                                                        {"1", "2", "4", "7"}};
    const size_t rows[] = {0, 1}, columns[] = {1, 2}, kind = choice % 4, naming = choice / 4 % 3;
    const double weights[] = {1, -2};
    sg_instance *instance = NULL;
    require((kind == 3 ? sg_instance_from_clauses(SOLUTION_SPINS, 2, columns, (int64_t[]){1, -2, 3},
                                                  (double[]){INFINITY, 2}, &instance, NULL)
                       : sg_instance_from_entries((sg_problem)(SG_PROBLEM_ISING + kind),
                                                  SG_SENSE_DEFAULT, SOLUTION_SPINS, 2, rows,
                                                  columns, weights, &instance, NULL)) == SG_OK);
    if (choice >= 128) { /* the same terms in integers, under a constraint */
        const sg_integers integers = {sizeof integers, SOLUTION_SPINS,
                                      .upper = (double[]){1, 1, 1, kind ? 12 : 1}};
        const sg_constraints sum = {
            sizeof sum, 1, (size_t[]){0, 2}, columns, weights, (double[]){-2}, (double[]){0}, NULL};
        sg_instance_free(instance);
        require(sg_instance_from_program(SG_MINIMIZE, &integers, 2, (size_t[]){1, 1}, rows, weights,
                                         &sum, &instance, NULL) == SG_OK);
    }
    require(naming == 0 || sg_instance_set_names(instance, names[naming - 1], NULL) == SG_OK);
    sg_samples *samples = NULL;
    const sg_samples_options options = {sizeof options, (sg_bit_order)(choice / 12 % 4),
                                        .best_only = choice / 48 % 2, .bytes = bytes,
                                        .length = length};
    const sg_status status = sg_samples_read_with(instance, "input", &options, &samples, error);
    require(status != SG_OK || isfinite(samples->objectives[samples->best]));
    require_plain_text(samples ? samples->notes : "");
    sg_samples_free(samples);
    sg_instance_free(instance);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 2) {
        return 0;
    }
    sg_error error = {0};
    const sg_status status = data[0] < 128
                                 ? read_instance(data + 2, size - 2, data[0], data[1], &error)
                                 : read_solution(data + 2, size - 2, data[1], &error);
    require(status == SG_OK || strncmp(error.message, "input:", strlen("input:")) == 0);
    require_plain_text(error.message);
    return 0;
}
