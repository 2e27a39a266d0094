/* The kind of instance that has constraints or integers. Its Hamiltonian is empty: searches read
 * its integer program. */
#include "model/constraints/statement.h"
#include "model/instances/gradient/term_hamiltonian.h"
#include "model/instances/instance.h"
#include "model/instances/terms/sum.h"
#include "support/error.h"
#include "support/label.h"
#include "support/options.h"

#include <math.h>
#include <stdio.h>
#include <zlib.h>

static inline int64_t value_of(const sg_integer *integer, const int8_t *solution) {
    const int64_t value = sg_integer_decode(integer, solution);
    return integer->spin ? 2 * value - 1 : value;
}

static sg_status objective(const sg_instance *instance, const int8_t *solution, double *value,
                           sg_error *error) {
    (void)error;
    sg_sum sum = {instance->given_terms.constant, 0};
    SG_FOR_TERMS (term, &instance->given_terms) {
        double product = 1;
        for (size_t k = 0; k < term.degree && product != 0; k++) {
            product *= (double)value_of(&instance->program->integers[term.indices[k]], solution);
        }
        sg_sum_add(&sum, term.weight * product);
    }
    *value = sg_sum_value(sum);
    return SG_OK;
}

size_t sg_instance_violations(const sg_instance *instance, const int8_t *solution,
                              double *amounts) {
    return sg_program_violations(instance->program, solution, amounts, &(double){0});
}

static sg_status visit(const sg_instance *instance, sg_term_form form, sg_term_fn take, void *user,
                       sg_error *error) {
    return form == SG_AS_GIVEN
               ? sg_polynomial_visit(&instance->given_terms, take, user, error)
               : sg_instance_require(instance, SG_FEATURE_COUPLINGS, "a list in spins", error);
}

static double size(const sg_instance *instance) {
    return (double)(1 + sg_polynomial_terms(&instance->given_terms));
}

static uint64_t checksum(const sg_instance *instance) {
    const sg_integers *integers = &instance->statement->integers;
    const sg_constraints *rows = &instance->statement->constraints;
    const size_t entries = rows->starts[rows->count];
    uLong sum = crc32_z(0, (const Bytef *)integers->lower, 2 * integers->count * sizeof(double));
    sum = crc32_z(sum, (const Bytef *)rows->lower, 2 * rows->count * sizeof(double));
    sum = crc32_z(sum, (const Bytef *)rows->starts, rows->count * sizeof(size_t));
    sum = crc32_z(sum, (const Bytef *)rows->indices, entries * sizeof(size_t));
    sum = crc32_z(sum, (const Bytef *)rows->coefficients, entries * sizeof(double));
    return (uint64_t)sum << 32 | sg_polynomial_checksum(&instance->program->objective);
}

static const sg_instance_kind constrained = {.objective = objective,
                                             .visit = visit,
                                             .size = size,
                                             .checksum = checksum,
                                             .lacks[SG_FEATURE_COUPLINGS] =
                                                 "the instance has constraints or integers"};

static sg_status build(sg_instance *instance, const sg_integers *integers,
                       const sg_constraints *constraints, const sg_polynomial *given,
                       sg_error *error) {
    SG_TRY(sg_statement_create(integers, constraints, given, sg_instance_sign(instance),
                               &instance->given_terms, &instance->statement, error));
    const sg_integer_program *program = instance->program = &instance->statement->program;
    instance->hard_weight = 1 + fabs(instance->given_terms.constant);
    SG_FOR_TERMS (term, &instance->given_terms) {
        instance->hard_weight += fabs(term.weight) * sg_largest_product(program, term);
    }
    if (!(instance->hard_weight < 1e250)) {
        return sg_fail(error, SG_TOO_LARGE, "the objective can pass the limit of 1e250");
    }
    instance->in_spins.variables = program->digits;
    return sg_term_hamiltonian_create(&instance->in_spins, &instance->hamiltonian, error);
}

/* The problem that it is without its program, or SG_PROBLEM_CONSTRAINED. */
static sg_problem plain_problem(const sg_instance *instance) {
    const sg_integer_program *program = instance->program;
    size_t bits = 0, spins = 0;
    for (size_t i = 0; i < program->variables; i++) {
        const sg_integer *integer = &program->integers[i];
        *(integer->spin ? &spins : &bits) += integer->lower == 0 && integer->upper == 1;
    }
    return program->row_count > 0                             ? SG_PROBLEM_CONSTRAINED
           : bits == program->variables                       ? SG_PROBLEM_QUBO
           : spins < program->variables                       ? SG_PROBLEM_CONSTRAINED
           : sg_polynomial_degree(&instance->given_terms) > 2 ? SG_PROBLEM_POLYNOMIAL
                                                              : SG_PROBLEM_ISING;
}

sg_status sg_instance_state(sg_sense sense, const sg_integers *integers,
                            const sg_constraints *constraints, const sg_polynomial *terms,
                            sg_instance **instance, sg_error *error) {
    sg_constraints rows = {.struct_size = sizeof rows};
    *instance = NULL;
    SG_TRY(sg_options_overlay(&rows, sizeof rows, constraints, error));
    if (rows.count > SG_MAX_VARIABLES) {
        return sg_fail(error, SG_TOO_LARGE, "the limit is %d constraints", SG_MAX_VARIABLES);
    }
    SG_TRY(sg_instance_create(&constrained, SG_PROBLEM_CONSTRAINED, sense, instance, error));
    sg_instance *stated = *instance;
    sg_status status = build(stated, integers, &rows, terms, error);
    if (status == SG_OK && plain_problem(stated) != SG_PROBLEM_CONSTRAINED) {
        *instance = NULL;
        status =
            sg_instance_adopt(plain_problem(stated), sense, &stated->given_terms, instance, error);
        sg_instance_free(stated);
    }
    if (status == SG_OK && integers->names) {
        status = sg_instance_set_names(*instance, integers->names, error);
    }
    return sg_instance_finish(status, instance);
}

const sg_constraints *sg_instance_constraints(const sg_instance *instance) {
    return instance->statement ? &instance->statement->constraints : NULL;
}

const sg_integers *sg_instance_integers(const sg_instance *instance) {
    return instance->statement ? &instance->statement->integers : NULL;
}

size_t sg_instance_value_count(const sg_instance *instance) {
    return instance->program ? instance->program->variables : sg_instance_variables(instance);
}

void sg_solution_values(const sg_instance *instance, const int8_t *solution, size_t first,
                        size_t count, int64_t *values) {
    for (size_t i = first; i < first + count; i++) {
        *values++ = instance->program ? value_of(&instance->program->integers[i], solution)
                                      : sg_instance_value(instance, solution[i] > 0 ? 1 : -1);
    }
}

sg_status sg_solution_set(const sg_instance *instance, size_t variable, double value,
                          int8_t *solution, sg_error *error) {
    const sg_integer plain = {0, 1, variable, !sg_instance_has_bits(instance), 1};
    const sg_integer *integer = instance->program ? &instance->program->integers[variable] : &plain;
    const double whole = integer->spin && rint(value) == -1 ? 0 : rint(value);
    if (fabs(value - rint(value)) <= 1.000001e-6 && whole >= (double)integer->lower &&
        whole <= (double)integer->upper) {
        sg_integer_encode(integer, (int64_t)whole, solution);
        return SG_OK;
    }
    char label[SG_LABEL_LENGTH];
    const char *name = sg_instance_variable_name(instance, variable);
    (void)snprintf(label, sizeof label, "variable %zu", variable);
    return sg_fail(
        error, SG_INVALID,
        "%s is %.16g, and not a whole number from %lld to %lld, its stated or implied bounds",
        name ? sg_label(name, 60, label) : label, value, (long long)integer->lower - integer->spin,
        (long long)integer->upper);
}

sg_status sg_solution_from_values(const sg_instance *instance, const double *values,
                                  int8_t *solution, sg_error *error) {
    for (size_t i = 0; i < sg_instance_value_count(instance); i++) {
        SG_TRY(sg_solution_set(instance, i, values[i], solution, error));
    }
    return SG_OK;
}
