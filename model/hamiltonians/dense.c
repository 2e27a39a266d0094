#include "model/hamiltonians/dense.h"

#include "kernels/normals/normals.h"
#include "model/hamiltonians/tensor.h"
#include "spinglass/instance.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The most spins for which a panel's sum fits 32 bits: with normal levels, and with any. */
enum {
    MAX_RANDOM_SPINS = 1000000,
    MAX_SET_SPINS = 131056
};

typedef struct dense {
    sg_hamiltonian base;
    sg_split split;
    double *fields; /* the couplings of degree 1, or NULL */
    size_t tensor_count;
    sg_tensor tensors[];
} dense;

static size_t total_count(size_t stride, size_t points, size_t spins) {
    return points * (stride + 1) + spins;
}

static size_t dense_workspace_bytes(const sg_hamiltonian *hamiltonian, size_t batch,
                                    size_t threads) {
    const dense *self = (const dense *)hamiltonian;
    size_t most = 0;
    for (size_t k = 0; k < self->tensor_count; k++) {
        const size_t bytes = sg_tensor_pass_bytes(&self->tensors[k], batch, threads);
        most = bytes > most ? bytes : most;
    }
    return most + sizeof(double) * sg_padded(total_count(sg_padded(hamiltonian->n), batch, batch));
}

static void add_fields(const dense *self, const sg_evaluation *evaluation,
                       const sg_pass_totals *totals) {
    const size_t n = self->base.n, stride = sg_padded(n);
    for (size_t k = 0; k < evaluation->count; k++) {
        for (size_t i = 0; i < n; i++) {
            totals->gradients[k * stride + i] += self->fields[i];
            totals->energies[k] += self->fields[i] * evaluation->points[k * stride + i];
        }
    }
    for (size_t k = 0; k < evaluation->spin_count; k++) {
        for (size_t i = 0; i < n; i++) {
            totals->spin_energies[k] += self->fields[i] * evaluation->spins[k * stride + i];
        }
    }
}

static sg_status dense_evaluate(const sg_hamiltonian *hamiltonian, const sg_evaluation *evaluation,
                                void *workspace, size_t threads, sg_error *error) {
    const dense *self = (const dense *)hamiltonian;
    const size_t stride = sg_padded(hamiltonian->n);
    const size_t entries = evaluation->count * stride;
    const size_t count = total_count(stride, evaluation->count, evaluation->spin_count);
    double *sums = memset(workspace, 0, count * sizeof *sums);
    const sg_pass_totals totals = {sums, sums + entries, sums + entries + evaluation->count};
    for (size_t k = 0; k < self->tensor_count; k++) {
        sg_tensor_pass(&self->tensors[k], evaluation, &totals, sums + sg_padded(count), threads);
    }
    if (self->fields && self->split.share == 0) {
        add_fields(self, evaluation, &totals);
    }
    if (self->split.shares > 1 && !self->split.sum(sums, count, self->split.user)) {
        return sg_fail(error, SG_IO_ERROR, "the sum over the shares of the Hamiltonian failed");
    }
    if (evaluation->gradients) {
        for (size_t i = 0; i < entries; i++) {
            evaluation->gradients[i] = (float)sums[i];
        }
    }
    if (evaluation->energies) {
        memcpy(evaluation->energies, totals.energies, evaluation->count * sizeof *sums);
    }
    if (evaluation->spin_energies) {
        memcpy(evaluation->spin_energies, totals.spin_energies,
               evaluation->spin_count * sizeof *sums);
    }
    return SG_OK;
}

static const sg_hamiltonian_kind dense_kind = {dense_workspace_bytes, dense_evaluate};

double sg_model_bytes(const sg_mixture *mixture, size_t n) {
    double bytes = 0;
    for (size_t p = 2; p <= mixture->degree; p++) {
        bytes += mixture->coefficients[p] > 0 ? sg_tensor_bytes(p, n) : 0;
    }
    return bytes;
}

static const sg_split whole = {.shares = 1};

/* With levels that are not yet set. */
static sg_status allocate(const sg_mixture *mixture, size_t n, size_t most, const sg_split *split,
                          sg_hamiltonian **made, sg_error *error) {
    *made = NULL;
    if (n == 0) {
        return sg_fail(error, SG_INVALID, "a model needs at least one spin");
    }
    char what[128];
    (void)snprintf(what, sizeof what, "%sa model of degree %zu with N = %zu",
                   split->shares > 1 ? "each share of " : "", mixture->degree, n);
    SG_TRY(sg_require_memory(sg_model_bytes(mixture, n) / (double)split->shares, what, error));
    if (n > most) {
        return sg_fail(error, SG_TOO_LARGE, "N = %zu is past the limit of %zu", n, most);
    }
    const sg_hamiltonian base = {.kind = &dense_kind,
                                 .n = n,
                                 .degree = mixture->degree,
                                 .mixture = *mixture,
                                 .scale = 1,
                                 .share = split->share};
    SG_TRY(
        sg_hamiltonian_create(base, sizeof(dense) + base.degree * sizeof(sg_tensor), made, error));
    dense *self = (dense *)*made;
    self->split = *split;
    for (size_t p = 2; p <= mixture->degree; p++) {
        if (mixture->coefficients[p] > 0) {
            SG_TRY(sg_tensor_init(&self->tensors[self->tensor_count++], p, n, split->share,
                                  split->shares, &self->base.pool, error));
        }
    }
    return SG_OK;
}

/* Degree 1 has a stream of its own, like every other, so it changes no other coupling. */
static sg_status draw_fields(dense *self, uint64_t seed, sg_error *error) {
    const size_t n = self->base.n;
    self->fields = sg_pool_take(&self->base.pool, n, sizeof *self->fields);
    SG_TRY(sg_pool_status(&self->base.pool, error));
    const sg_normal_kernels *kernels = sg_normal_kernels_for(sg_isa_selected());
    const double unit = sqrt(self->base.mixture.coefficients[1]) / SG_LEVELS_PER_SIGMA;
    int16_t levels[SG_NORMAL_GROUP];
    for (size_t i = 0; i < n; i++) {
        if (i % SG_NORMAL_GROUP == 0) {
            kernels->levels((sg_normal_stream){seed, 1}, i / SG_NORMAL_GROUP, 1, levels);
        }
        self->fields[i] = self->base.field + unit * levels[i % SG_NORMAL_GROUP];
    }
    return SG_OK;
}

const double *sg_dense_fields(const sg_hamiltonian *hamiltonian) {
    return ((const dense *)hamiltonian)->fields;
}

sg_status sg_dense_generate(const sg_mixture *mixture, double field, bool distinct, size_t n,
                            uint64_t seed, const sg_split *split, sg_hamiltonian **hamiltonian,
                            sg_error *error) {
    SG_TRY(allocate(mixture, n, MAX_RANDOM_SPINS, split ? split : &whole, hamiltonian, error));
    dense *self = (dense *)*hamiltonian;
    self->base.distinct = distinct;
    for (sg_tensor *tensor = self->tensors; tensor < self->tensors + self->tensor_count; tensor++) {
        tensor->distinct = distinct;
        SG_TRY(sg_tensor_draw(tensor, mixture->coefficients[tensor->degree], seed, error));
    }
    self->base.field = field;
    return field != 0 || mixture->coefficients[1] > 0 ? draw_fields(self, seed, error) : SG_OK;
}

sg_status sg_dense_create(size_t degree, size_t n, double unit, sg_hamiltonian **hamiltonian,
                          sg_error *error) {
    const sg_mixture mixture = sg_mixture_pure(degree);
    SG_TRY(allocate(&mixture, n, MAX_SET_SPINS, &whole, hamiltonian, error));
    sg_tensor *tensor = ((dense *)*hamiltonian)->tensors;
    tensor->unit = unit;
    tensor->level_bound = 1;
    memset(tensor->levels, 0, (size_t)sg_tensor_bytes(degree, n));
    return SG_OK;
}

void sg_dense_set(sg_hamiltonian *hamiltonian, const uint32_t *indices, int16_t level) {
    sg_tensor *tensor = &((dense *)hamiltonian)->tensors[0];
    tensor->levels[sg_tensor_position(tensor, indices)] = level;
    const float size = fabsf((float)level);
    tensor->level_bound = size > tensor->level_bound ? size : tensor->level_bound;
}

static sg_status visit_band(const sg_tensor *tensor, const sg_tensor_cursor *at,
                            const sg_band *band, int16_t *buffer, sg_dense_row_fn visit, void *user,
                            sg_error *error) {
    uint32_t upper[SG_MAX_DEGREE];
    memcpy(upper + 1, at->prefix, (tensor->degree - 2) * sizeof *upper);
    sg_dense_row terms = {tensor->degree, upper, 0, buffer, sg_tensor_unit(tensor, at)};
    for (size_t row = band->first_row; row < band->end_row; row++) {
        upper[0] = (uint32_t)row;
        terms.count = row + 1;
        if (sg_tensor_panelled(tensor)) {
            const int16_t *panel = sg_band_panel(band, row);
            for (size_t column = 0; column <= row; column += SG_BLOCK_COLUMNS) {
                const int16_t *pair = panel + sg_panel_position(row - row % 2, column);
#pragma omp simd
                for (size_t k = 0; k < SG_BLOCK_COLUMNS; k++) {
                    const int16_t even = pair[2 * k];
                    const int16_t odd = pair[2 * k + 1];
                    buffer[column + k] = (int16_t)(row % 2 ? odd : even);
                }
            }
        } else {
            terms.levels = band->levels + sg_packed_size(row) - sg_packed_size(band->first_row);
        }
        SG_TRY(visit(&terms, user, error));
    }
    return SG_OK;
}

sg_status sg_dense_visit_share(const sg_hamiltonian *hamiltonian, size_t share, size_t shares,
                               sg_dense_row_fn visit, void *user, sg_error *error) {
    const dense *self = (const dense *)hamiltonian;
    if (self->split.shares > 1) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "this needs the whole Hamiltonian, and the instance is only a share of one");
    }
    int16_t *buffer = sg_allocate(sg_padded(hamiltonian->n), sizeof *buffer);
    sg_status status = buffer ? SG_OK : sg_out_of_memory(error);
    for (size_t k = 0; k < self->tensor_count; k++) {
        const sg_tensor *tensor = &self->tensors[k];
        const sg_tensor_cursor *end = &tensor->parts[tensor->part_count * (share + 1) / shares];
        for (sg_tensor_cursor at = tensor->parts[tensor->part_count * share / shares];
             status == SG_OK && at.offset < end->offset;) {
            const sg_band band = sg_tensor_band(tensor, &at, end);
            status = visit_band(tensor, &at, &band, buffer, visit, user, error);
            sg_tensor_advance(tensor, &at, band.end_row);
        }
    }
    free(buffer);
    return status;
}
