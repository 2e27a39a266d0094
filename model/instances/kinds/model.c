/* The kinds of instance that store a generated Hamiltonian: whole, or one process's share. */
#include "model/instances/kinds/model.h"

#include "model/hamiltonians/dense.h"
#include "model/hamiltonians/tensor.h"
#include "spinglass/split.h"
#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    MAX_SHARES = 1 << 20
};

sg_status sg_model_objective(const sg_instance *instance, const int8_t *spins, double *value,
                             sg_error *error) {
    const size_t n = instance->hamiltonian->n;
    sg_evaluator *evaluator = NULL;
    SG_TRY(sg_evaluator_create(instance->hamiltonian, 1, &evaluator, error));
    float *point = sg_allocate(sg_padded(n), sizeof *point);
    for (size_t i = 0; point && i < n; i++) {
        point[i] = spins[i];
    }
    const sg_evaluation evaluation = {.spin_count = 1, .spins = point, .spin_energies = value};
    const sg_status status =
        point ? sg_evaluate(evaluator, &evaluation, error) : sg_out_of_memory(error);
    free(point);
    sg_evaluator_free(evaluator);
    return status;
}

double sg_model_size(const sg_instance *instance) {
    const sg_mixture *xi = &instance->hamiltonian->mixture;
    const bool fields = xi->coefficients[1] > 0 || instance->hamiltonian->field != 0;
    double terms = fields ? (double)instance->hamiltonian->n : 0;
    for (size_t p = 2; p <= xi->degree; p++) {
        terms += xi->coefficients[p] > 0
                     ? sg_tuple_count(p, instance->hamiltonian->n -
                                             (instance->hamiltonian->distinct ? p - 1 : 0))
                     : 0;
    }
    return terms;
}

uint64_t sg_model_checksum(const sg_instance *instance) {
    const sg_mixture *xi = &instance->hamiltonian->mixture;
    const double *field = &instance->hamiltonian->field;
    uLong sum = crc32_z(0, (const Bytef *)&instance->seed, sizeof instance->seed);
    sum = crc32_z(sum, (const Bytef *)xi->coefficients, (xi->degree + 1) * sizeof(double));
    sum += instance->hamiltonian->distinct;
    return *field != 0 ? crc32_z(sum, (const Bytef *)field, sizeof *field) : sum;
}

static sg_couplings couplings(const sg_instance *instance) {
    return (sg_couplings){.dense = instance->hamiltonian};
}

typedef struct visitor {
    sg_term_fn take;
    void *user;
    bool distinct;
} visitor;

static sg_status visit_row(const sg_dense_row *row, void *user, sg_error *error) {
    const visitor *to = user;
    uint32_t indices[SG_MAX_DEGREE];
    memcpy(indices + 1, row->upper, (row->degree - 1) * sizeof *indices);
    size_t count = row->count - to->distinct;
    for (size_t k = 2; to->distinct && k < row->degree; k++) {
        count = indices[k] == indices[k - 1] ? 0 : count;
    }
    for (indices[0] = 0; indices[0] < count; indices[0]++) {
        SG_TRY(
            to->take(indices, row->degree, row->unit * row->levels[indices[0]], to->user, error));
    }
    return SG_OK;
}

static sg_status visit(const sg_instance *instance, sg_term_form form, sg_term_fn take, void *user,
                       sg_error *error) {
    (void)form;
    const double *fields = sg_dense_fields(instance->hamiltonian);
    for (uint32_t i = 0; fields && i < instance->hamiltonian->n; i++) {
        SG_TRY(take(&i, 1, fields[i], user, error));
    }
    return sg_dense_visit(instance->hamiltonian, visit_row,
                          &(visitor){take, user, instance->hamiltonian->distinct}, error);
}

static const sg_instance_kind whole_model = {.objective = sg_model_objective,
                                             .couplings = couplings,
                                             .visit = visit,
                                             .size = sg_model_size,
                                             .checksum = sg_model_checksum};

static const char is_split[] = "the instance is only a share of one that is split over processes";
static const sg_instance_kind model_share = {.objective = sg_model_objective,
                                             .size = sg_model_size,
                                             .checksum = sg_model_checksum,
                                             .lacks = {[SG_FEATURE_COUPLINGS] = is_split,
                                                       [SG_FEATURE_THREADS] = is_split,
                                                       [SG_FEATURE_LOCAL] = is_split}};

static sg_status generate(const sg_mixture *mixture, double field, bool distinct, size_t n,
                          uint64_t seed, const sg_split *split, sg_instance **instance,
                          sg_error *error) {
    *instance = NULL;
    if (!(fabs(field) <= 1e15)) {
        return sg_fail(error, SG_INVALID, "the field must be at most 1e15 in size, not %g", field);
    }
    const sg_instance_kind *kind = split && split->shares > 1 ? &model_share : &whole_model;
    SG_TRY(sg_instance_create(kind, SG_PROBLEM_MODEL, SG_MAXIMIZE, instance, error));
    (*instance)->seed = seed;
    sg_error cause = {0};
    const sg_status status =
        sg_instance_finish(sg_dense_generate(mixture, field, distinct, n, seed, split,
                                             &(*instance)->hamiltonian, &cause),
                           instance);
    const char *advice =
        status == SG_TOO_LARGE
            ? "; solve --lazy runs iamp and the other gradient methods without storing it"
            : "";
    return status == SG_OK ? SG_OK : sg_fail(error, status, "%s%s", cause.message, advice);
}

sg_status sg_instance_generate(const sg_mixture *mixture, size_t n, uint64_t seed,
                               sg_instance **instance, sg_error *error) {
    return generate(mixture, 0, false, n, seed, NULL, instance, error);
}

sg_status sg_instance_generate_in_field(const sg_mixture *mixture, double field, size_t n,
                                        uint64_t seed, sg_instance **instance, sg_error *error) {
    return generate(mixture, field, false, n, seed, NULL, instance, error);
}

sg_status sg_instance_generate_distinct(const sg_mixture *mixture, double field, size_t n,
                                        uint64_t seed, sg_instance **instance, sg_error *error) {
    if (n > 0 && n < mixture->degree) {
        *instance = NULL;
        return sg_fail(error, SG_INVALID, "%zu spins have no %zu distinct indices", n,
                       mixture->degree);
    }
    return generate(mixture, field, true, n, seed, NULL, instance, error);
}

bool sg_instance_distinct(const sg_instance *instance) {
    return sg_instance_mixture(instance) && instance->hamiltonian->distinct;
}

sg_status sg_instance_generate_share(const sg_mixture *mixture, size_t n, uint64_t seed,
                                     size_t share, size_t shares, sg_sum_fn sum, void *user,
                                     sg_instance **instance, sg_error *error) {
    if (!mixture || !sum || !instance) {
        return sg_fail(error, SG_INVALID, "the mixture, the sum and the result must not be NULL");
    }
    *instance = NULL;
    if (share >= shares || shares > MAX_SHARES) {
        return sg_fail(error, SG_INVALID, "there is no share %zu of %zu; the limit is %d shares",
                       share, shares, MAX_SHARES);
    }
    return generate(mixture, 0, false, n, seed, &(sg_split){share, shares, sum, user}, instance,
                    error);
}
