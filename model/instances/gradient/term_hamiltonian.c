#include "model/instances/gradient/term_hamiltonian.h"

#include "model/instances/gradient/parts.h"

#include <omp.h>
#include <string.h>

enum {
    FEWEST_IN_LANES = 3, /* fewer vectors go faster one by one */
    SLICES_PER_TASK = 64,
    PARALLEL_WORK = 100000 /* scattered loads that repay waking the threads */
};

/* The sum of its parts, any of which may be absent. Its inner Hamiltonian is the dense part. */
typedef struct term_hamiltonian {
    sg_hamiltonian base;
    float *fields;
    sg_sliced_matrix pairs;
    size_t length;  /* of a stored vector */
    bool scattered; /* then fields and pairs are lists too, and nothing is stored for each spin */
    size_t work;    /* scattered loads in one gradient */
    sg_sparse_kernels kernels;
    size_t higher_count;
    sg_sparse_terms higher[];
} term_hamiltonian;

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t group_width(size_t count) {
    return count < FEWEST_IN_LANES ? 1 : SG_LANES;
}

static size_t group_count(size_t count) {
    return (count + group_width(count) - 1) / group_width(count);
}

/* For one thread: the points, the gradients and the terms' scratch. */
static size_t scratch_floats(const term_hamiltonian *self, size_t lanes) {
    return lanes * (2 * self->length + sg_padded(self->base.degree));
}

/* The dense part has finished with the workspace when the rest begins. */
static size_t workspace_bytes(const sg_hamiltonian *hamiltonian, size_t batch, size_t threads) {
    const term_hamiltonian *self = (const term_hamiltonian *)hamiltonian;
    const size_t own = smaller(threads, group_count(batch)) *
                       scratch_floats(self, group_width(batch)) * sizeof(float);
    const sg_hamiltonian *inner = hamiltonian->inner;
    const size_t dense = inner ? inner->kind->workspace_bytes(inner, batch, threads) : 0;
    return own > dense ? own : dense;
}

static void multiply_pairs(const term_hamiltonian *self, size_t lanes, const float *x,
                           float *product, size_t threads) {
    const sg_sliced_matrix *pairs = &self->pairs;
    const sg_sliced_product_fn multiply =
        lanes == 1 ? self->kernels.product : self->kernels.product_in_lanes;
    if (!pairs->steps) {
        memset(product, 0, lanes * self->length * sizeof *product);
    } else if (threads == 1) {
        multiply(pairs, 0, pairs->slice_count, x, product);
    } else {
#pragma omp parallel for schedule(static, 1) num_threads((int)threads)
        for (size_t first = 0; first < pairs->slice_count; first += SLICES_PER_TASK) {
            multiply(pairs, first, smaller(first + SLICES_PER_TASK, pairs->slice_count), x,
                     product);
        }
    }
}

/* x.(h + Jx/2), from the product Jx. */
static inline void quadratic_energy(const term_hamiltonian *self, size_t lanes,
                                    const float *restrict x, const float *restrict product,
                                    double *restrict energies) {
    for (size_t i = 0; i < self->base.n; i++) {
        const double field = self->fields ? self->fields[i] : 0;
        for (size_t lane = 0; lane < lanes; lane++) {
            energies[lane] += x[i * lanes + lane] * (field + 0.5 * product[i * lanes + lane]);
        }
    }
}

static void add_vector(size_t length, const float *restrict addend, float *restrict sum) {
    for (size_t i = 0; i < length; i++) {
        sum[i] += addend[i];
    }
}

/* Adds the sparse parts for the vectors of one group. */
static void add_group(const term_hamiltonian *self, const sg_evaluation *group, float *scratch,
                      size_t threads) {
    const sg_sparse_kernels *kernels = &self->kernels;
    const size_t length = self->length, lanes = group->count == 1 ? 1 : SG_LANES;
    const float *x = lanes == 1 ? group->points : scratch;
    float *gradient = scratch + lanes * length;
    double energies[SG_LANES] = {0};
    if (lanes > 1) {
        kernels->to_lanes(length, group->count, group->points, scratch);
    }
    multiply_pairs(self, lanes, x, gradient, threads);
    if (group->energies && lanes == 1) {
        quadratic_energy(self, 1, x, gradient, energies);
    } else if (group->energies) {
        quadratic_energy(self, SG_LANES, x, gradient, energies);
    }
    for (size_t b = 0; b < self->higher_count; b++) {
        (lanes == 1 ? kernels->add_terms : kernels->add_terms_in_lanes)(
            &self->higher[b], x, gradient, energies, gradient + lanes * length);
    }
    if (group->gradients && lanes == 1) {
        add_vector(length, gradient, group->gradients);
    } else if (group->gradients) {
        kernels->add_from_lanes(length, group->count, gradient, group->gradients);
    }
    for (size_t k = 0; k < group->count; k++) {
        if (group->gradients && self->fields) {
            add_vector(length, self->fields, group->gradients + k * length);
        }
        if (group->energies) {
            group->energies[k] += energies[k];
        }
    }
}

static sg_evaluation group_at(const sg_evaluation *all, size_t group, size_t length) {
    const size_t width = group_width(all->count), first = group * width;
    return (sg_evaluation){.count = smaller(width, all->count - first),
                           .points = all->points + first * length,
                           .gradients = all->gradients ? all->gradients + first * length : NULL,
                           .energies = all->energies ? all->energies + first : NULL};
}

/* Threads take whole groups if there are several, and else share the rows of the one. */
static void add_sparse_parts(const term_hamiltonian *self, const sg_evaluation *all, float *scratch,
                             size_t threads) {
    const size_t groups = all->gradients || all->energies ? group_count(all->count) : 0;
    const size_t team = groups * self->work < PARALLEL_WORK ? 1 : threads;
    if (!self->base.inner && all->gradients) {
        memset(all->gradients, 0, all->count * self->length * sizeof *all->gradients);
    }
    if (!self->base.inner && all->energies) {
        memset(all->energies, 0, all->count * sizeof *all->energies);
    }
    if (groups == 1 || team == 1) {
        for (size_t g = 0; g < groups; g++) {
            const sg_evaluation group = group_at(all, g, self->length);
            add_group(self, &group, scratch, team);
        }
        return;
    }
    const size_t stride = scratch_floats(self, group_width(all->count));
#pragma omp parallel for schedule(static) num_threads((int)smaller(team, groups))
    for (size_t g = 0; g < groups; g++) {
        const sg_evaluation group = group_at(all, g, self->length);
        add_group(self, &group, scratch + (size_t)omp_get_thread_num() * stride, 1);
    }
}

static sg_status evaluate(const sg_hamiltonian *hamiltonian, const sg_evaluation *evaluation,
                          void *workspace, size_t threads, sg_error *error) {
    const term_hamiltonian *self = (const term_hamiltonian *)hamiltonian;
    const sg_hamiltonian *dense = hamiltonian->inner;
    SG_TRY(dense ? dense->kind->evaluate(dense, evaluation, workspace, threads, error) : SG_OK);
    const sg_evaluation spins = sg_spins_as_points(evaluation);
    add_sparse_parts(self, evaluation, workspace, threads);
    add_sparse_parts(self, &spins, workspace, threads);
    return SG_OK;
}

static const sg_hamiltonian_kind term_kind = {workspace_bytes, evaluate};

static sg_status take_sparse_block(term_hamiltonian *self, const sg_term_block *block,
                                   sg_error *error) {
    const double scale = self->base.scale;
    self->work += block->degree > 1 ? block->degree * block->count : 0;
    if (block->degree == 2 && !self->scattered) {
        return sg_slices_build(block, self->length, scale, &self->base.pool, &self->pairs, error);
    }
    const bool linear = block->degree == 1 && !self->scattered;
    float *weights =
        sg_pool_take(&self->base.pool, linear ? self->length : block->count, sizeof *weights);
    SG_TRY(sg_pool_status(&self->base.pool, error));
    for (size_t t = 0; t < block->count; t++) {
        weights[linear ? block->indices[t] : t] = sg_scaled_weight(block->weights[t], scale);
    }
    if (linear) {
        self->fields = weights;
    } else {
        self->higher[self->higher_count++] =
            (sg_sparse_terms){block->degree, block->count, block->indices, weights};
    }
    return SG_OK;
}

sg_status sg_term_hamiltonian_create(const sg_polynomial *terms, sg_hamiltonian **hamiltonian,
                                     sg_error *error) {
    const size_t bytes = sizeof(term_hamiltonian) + terms->block_count * sizeof(sg_sparse_terms);
    SG_TRY(sg_hamiltonian_create((sg_hamiltonian){.kind = &term_kind, .n = terms->variables}, bytes,
                                 hamiltonian, error));
    sg_hamiltonian *base = *hamiltonian;
    term_hamiltonian *self = (term_hamiltonian *)base;
    self->length = sg_padded(terms->variables);
    self->scattered = sg_polynomial_is_scattered(terms);
    self->kernels = sg_sparse_kernels_for(sg_isa_selected());
    SG_TRY(sg_polynomial_scaling(terms, &base->scale, &base->mixture, error));
    /* One dense degree is enough: beside dense triples, sparse pairs cost nothing. */
    for (size_t degree = 3; degree >= 2 && !base->inner; degree--) {
        SG_TRY(sg_dense_try(sg_polynomial_find(terms, degree), base->n, base->scale, &base->inner,
                            error));
    }
    for (size_t b = 0; b < terms->block_count; b++) {
        const sg_term_block *block = &terms->blocks[b];
        base->degree = block->degree;
        if (!base->inner || base->inner->degree != block->degree) {
            SG_TRY(take_sparse_block(self, block, error));
        }
    }
    if (base->inner && terms->block_count == 1) { /* nothing to add to it */
        *hamiltonian = base->inner;
        base->inner->scale = base->scale;
        base->inner->mixture = base->mixture;
        base->inner = NULL;
        sg_hamiltonian_free(base);
    }
    return SG_OK;
}
