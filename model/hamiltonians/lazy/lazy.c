#include "model/hamiltonians/lazy/lazy.h"

#include "kernels/vectors/vectors.h"
#include "model/hamiltonians/lazy/answers.h"
#include "model/hamiltonians/tensor.h"

#include <math.h>
#include <string.h>

/* Far from those of the stored couplings. */
enum {
    NOISE_STREAM = 0x1A2F0000,
    CORE_STREAM
};

/* A gradient with more variance, or a point with a larger square, overflows single precision. */
static const double most_variance = 1e68;

/* Past this, sizes are not counted exactly, since they could overflow. */
static const double countless_bytes = 1e16;

typedef struct lazy_hamiltonian {
    sg_hamiltonian base;
    const sg_vector_kernels *vectors;
    sg_lazy_options options;
    sg_lazy_span span;
    sg_core core;
    sg_answers answers;
    double *coordinates, *inside;
} lazy_hamiltonian;

/* Points that share their passes. Of each, the gradient or the energy may be unwanted. */
typedef struct batch {
    size_t count;
    sg_lazy_point points[SG_LAZY_BATCH];
    float *gradients[SG_LAZY_BATCH];
    double *energies[SG_LAZY_BATCH];
} batch;

static sg_status no_room(const lazy_hamiltonian *lazy, sg_error *error) {
    return sg_fail(error, SG_TOO_LARGE,
                   "this lazy instance was made for %zu gradients and %zu further energies, and "
                   "has no room for another point; make a new one, with room for more",
                   lazy->options.gradients, lazy->options.energies);
}

/* Returns false if the gradient needs an answer for which there is no room. */
static bool plan_answer(lazy_hamiltonian *lazy, const batch *asked, size_t k, size_t index) {
    const size_t n = lazy->base.n;
    const sg_lazy_point *point = &asked->points[k];
    double *inside = asked->gradients[k] ? lazy->inside : NULL;
    const double value = sg_core_evaluate(&lazy->core, point->coordinates, inside);
    if (asked->energies[k]) {
        const double field = lazy->options.field;
        *asked->energies[k] =
            sqrt((double)n) * value +
            (field != 0 ? field * lazy->vectors->sum(sg_padded(n), point->entries) : 0);
    }
    if (inside && lazy->span.dimension == n) { /* nothing is outside */
        sg_lazy_span_plan(&lazy->span, index, inside, NULL, 0);
    } else if (inside) {
        const double *weights = sg_answers_add(&lazy->answers, &lazy->core, point->coordinates);
        if (!weights) {
            return false;
        }
        sg_lazy_span_plan(&lazy->span, index, inside, weights, lazy->answers.count);
    }
    return true;
}

/* Answers as many of the batch's first points as can share two passes, and gives their number. */
static sg_status answer_some(lazy_hamiltonian *lazy, const batch *asked, size_t threads,
                             size_t *taken, sg_error *error) {
    size_t noise = lazy->answers.count;
    for (size_t k = 0; k < asked->count; k++) {
        noise += asked->gradients[k] && noise < lazy->answers.most;
    }
    noise = noise > lazy->span.noise_count ? noise : lazy->span.noise_count;
    *taken = sg_lazy_span_extend(&lazy->span, asked->points, asked->count, noise, threads);
    while (lazy->core.variables < lazy->span.dimension) {
        sg_answers_grow_core(&lazy->answers, &lazy->span, &lazy->core);
    }
    float *results[SG_LAZY_BATCH];
    size_t result_count = 0;
    bool room = *taken > 0;
    for (size_t k = 0; room && k < *taken; k++) {
        room = plan_answer(lazy, asked, k, result_count);
        if (room && asked->gradients[k]) {
            results[result_count++] = asked->gradients[k];
        }
    }
    sg_lazy_span_finish(&lazy->span, result_count, results, (float)lazy->options.field, threads);
    return room ? SG_OK : no_room(lazy, error);
}

/* After a point near the span the rest go one by one, since more such points are likely. */
static sg_status answer_all(lazy_hamiltonian *lazy, batch *asked, size_t threads, sg_error *error) {
    size_t taken = 0;
    if (asked->count > 0) {
        SG_TRY(answer_some(lazy, asked, threads, &taken, error));
    }
    for (size_t k = taken; k < asked->count; k++) {
        const batch single = {1, {asked->points[k]}, {asked->gradients[k]}, {asked->energies[k]}};
        SG_TRY(answer_some(lazy, &single, threads, &taken, error));
    }
    asked->count = 0;
    return SG_OK;
}

static sg_status find_norm(const lazy_hamiltonian *lazy, sg_lazy_point *point, sg_error *error) {
    const size_t n = lazy->base.n;
    double square = lazy->vectors->dot(sg_padded(n), point->entries, point->entries);
    if (!(square > 1e-20 && square < 1e30)) {
        square = 0;
        for (size_t i = 0; i < n; i++) {
            square += (double)point->entries[i] * point->entries[i];
        }
    }
    const double overlap = square / (double)n;
    if (!(overlap + sg_mixture_value(&lazy->base.mixture, 1, overlap) < most_variance)) {
        return sg_fail(error, SG_INVALID, "a point is so large that single precision overflows");
    }
    point->norm = sqrt(square);
    return SG_OK;
}

/* Starts that have not yet parted ask about the same point. */
static bool repeats_last(const sg_evaluation *list, size_t k, size_t stride) {
    const void *point = list->points + k * stride;
    return k > 0 && memcmp(point, list->points + (k - 1) * stride, stride * sizeof(float)) == 0;
}

static sg_status ask(lazy_hamiltonian *lazy, const sg_evaluation *list, batch *asked,
                     size_t threads, sg_error *error) {
    const size_t n = lazy->base.n, stride = sg_padded(n);
    for (size_t k = 0; k < list->count; k++) {
        if (repeats_last(list, k, stride)) {
            continue;
        }
        const size_t place = asked->count++;
        asked->points[place] =
            (sg_lazy_point){.entries = list->points + k * stride,
                            .coordinates = lazy->coordinates + place * lazy->span.store.slots};
        SG_TRY(find_norm(lazy, &asked->points[place], error));
        asked->gradients[place] = list->gradients ? list->gradients + k * stride : NULL;
        asked->energies[place] = list->energies ? list->energies + k : NULL;
        if (list->gradients) {
            memset(asked->gradients[place] + n, 0, (stride - n) * sizeof(float));
        }
        if (asked->count == SG_LAZY_BATCH) {
            SG_TRY(answer_all(lazy, asked, threads, error));
        }
    }
    return SG_OK;
}

static void copy_repeats(const sg_evaluation *list, size_t stride) {
    for (size_t k = 1; k < list->count; k++) {
        if (!repeats_last(list, k, stride)) {
            continue;
        }
        if (list->gradients) {
            float *gradient = list->gradients + k * stride;
            memcpy(gradient, gradient - stride, stride * sizeof *gradient);
        }
        if (list->energies) {
            list->energies[k] = list->energies[k - 1];
        }
    }
}

static sg_status evaluate(const sg_hamiltonian *hamiltonian, const sg_evaluation *evaluation,
                          void *workspace, size_t threads, sg_error *error) {
    (void)workspace;
    lazy_hamiltonian *lazy = (lazy_hamiltonian *)hamiltonian; /* this kind alone changes */
    const sg_evaluation spins = sg_spins_as_points(evaluation);
    batch asked = {0};
    SG_TRY(ask(lazy, evaluation, &asked, threads, error));
    SG_TRY(ask(lazy, &spins, &asked, threads, error));
    SG_TRY(answer_all(lazy, &asked, threads, error));
    copy_repeats(evaluation, sg_padded(hamiltonian->n));
    copy_repeats(&spins, sg_padded(hamiltonian->n));
    return SG_OK;
}

/* It serves one caller at a time, and so keeps its own scratch. */
static size_t workspace_bytes(const sg_hamiltonian *hamiltonian, size_t points, size_t threads) {
    (void)hamiltonian, (void)points, (void)threads;
    return 0;
}

static const sg_hamiltonian_kind lazy_kind = {workspace_bytes, evaluate};

static size_t most_dimensions(size_t n, const sg_lazy_options *options) {
    const size_t points = options->gradients + options->energies;
    return points < n ? points : n;
}

/* With no memory, only counts the bytes. */
static size_t lay_out(lazy_hamiltonian *lazy, const sg_mixture *mixture, size_t n,
                      const sg_lazy_options *options, void *memory) {
    const size_t dimensions = most_dimensions(n, options);
    sg_arena arena = {.base = memory};
    sg_lazy_span_lay_out(&lazy->span, n, dimensions, options->gradients, &arena);
    sg_core_lay_out(&lazy->core, mixture, dimensions, &arena);
    sg_answers_lay_out(&lazy->answers, options->gradients, dimensions, &arena);
    const size_t slots = lazy->span.store.slots;
    lazy->coordinates = sg_arena_take(&arena, SG_LAZY_BATCH * slots, sizeof(double));
    lazy->inside = sg_arena_take(&arena, slots, sizeof(double));
    return arena.used;
}

double sg_lazy_hamiltonian_bytes(const sg_mixture *mixture, size_t n,
                                 const sg_lazy_options *options) {
    const double top = 8 * sg_tuple_count(mixture->degree, most_dimensions(n, options));
    return top > countless_bytes
               ? top
               : (double)lay_out(&(lazy_hamiltonian){0}, mixture, n, options, NULL);
}

sg_status sg_lazy_hamiltonian_create(const sg_mixture *mixture, size_t n, uint64_t seed,
                                     const sg_lazy_options *options, sg_hamiltonian **hamiltonian,
                                     sg_error *error) {
    const sg_hamiltonian base = {.kind = &lazy_kind,
                                 .n = n,
                                 .degree = mixture->degree,
                                 .mixture = *mixture,
                                 .scale = 1,
                                 .field = options->field};
    SG_TRY(sg_hamiltonian_create(base, sizeof(lazy_hamiltonian), hamiltonian, error));
    lazy_hamiltonian *lazy = (lazy_hamiltonian *)*hamiltonian;
    const size_t bytes = (size_t)sg_lazy_hamiltonian_bytes(mixture, n, options);
    void *memory = sg_pool_take_raw(&lazy->base.pool, bytes, 1);
    SG_TRY(sg_pool_status(&lazy->base.pool, error));
    (void)lay_out(lazy, &lazy->base.mixture, n, options, memory);
    const sg_isa isa = sg_isa_selected();
    lazy->options = *options;
    lazy->vectors = sg_vector_kernels_for(isa);
    lazy->span.store.kernels = lazy->core.kernels = sg_tile_kernels_for(isa);
    lazy->span.store.normals = lazy->core.normals = sg_normal_kernels_for(isa);
    lazy->span.store.stream = (sg_normal_stream){seed, NOISE_STREAM};
    lazy->core.stream = (sg_normal_stream){seed, CORE_STREAM};
    sg_store_claim_pages(&lazy->span.store, sg_threads());
    sg_core_begin(&lazy->core);
    return SG_OK;
}

bool sg_lazy_hamiltonian_remaining(const sg_hamiltonian *hamiltonian, size_t *gradients,
                                   size_t *points) {
    if (hamiltonian->kind != &lazy_kind) {
        return false;
    }
    const lazy_hamiltonian *lazy = (const lazy_hamiltonian *)hamiltonian;
    const sg_lazy_span *span = &lazy->span;
    const size_t answers = lazy->answers.most - lazy->answers.count;
    *points = span->most_dimensions == hamiltonian->n ? SIZE_MAX
                                                      : span->most_dimensions - span->dimension;
    *gradients = span->dimension == hamiltonian->n ? SIZE_MAX
                 : answers < *points               ? answers
                                                   : *points;
    return true;
}
