/* The couplings of one degree p, stored once each. The p - 2 highest indices of a term are its
 * prefix, and the terms of one prefix form a triangle in the two lowest. Triangles follow each
 * other in colexicographic order, so a term's rank in that order does not depend on N.
 *
 * The tensor is cut into equal parts by its shape alone. Threads and processes take whole parts,
 * and sums over parts are taken in order, so results do not depend on their number. */
#ifndef SG_MODEL_HAMILTONIANS_TENSOR_H
#define SG_MODEL_HAMILTONIANS_TENSOR_H

#include "kernels/couplings/layout.h"
#include "kernels/isa.h"
#include "model/hamiltonians/hamiltonian.h"

enum {
    SG_MAX_PANELLED_DEGREE = 4
};

/* The start of a panel. */
typedef struct sg_tensor_cursor {
    size_t offset;          /* among the levels of the whole tensor */
    uint64_t triangle_rank; /* of the triangle's first term */
    size_t row;
    uint32_t prefix[SG_MAX_DEGREE - 2]; /* rising */
} sg_tensor_cursor;

typedef struct sg_tensor {
    size_t degree, n;
    sg_isa isa;
    double unit;       /* of a level, where the prefix repeats no index */
    bool random;       /* a prefix that repeats indices has fewer orderings and a smaller unit */
    bool distinct;     /* set before drawing: terms that repeat an index are 0 */
    float level_bound; /* see sg_group_fill */
    size_t part_count; /* held here */
    sg_tensor_cursor *parts; /* their starts, and the end of the last */
    int16_t *levels;         /* from parts[0].offset on */
} sg_tensor;

/* The sorted tuples of this length over n indices. */
double sg_tuple_count(size_t length, size_t n);

/* The bytes of the whole tensor. */
double sg_tensor_bytes(size_t degree, size_t n);

/* Takes the levels of one share of the parts from the pool, without setting them. */
sg_status sg_tensor_init(sg_tensor *tensor, size_t degree, size_t n, size_t share, size_t shares,
                         sg_pool *pool, sg_error *error);

/* Draws the levels of the paper's Hamiltonian, whose xi has this coefficient. */
sg_status sg_tensor_draw(sg_tensor *tensor, double coefficient, uint64_t seed, sg_error *error);

static inline bool sg_tensor_panelled(const sg_tensor *tensor) {
    return tensor->degree <= SG_MAX_PANELLED_DEGREE;
}

/* The entries that the first `rows` rows of a triangle take. */
static inline size_t sg_tensor_rows_size(const sg_tensor *tensor, size_t rows) {
    return sg_tensor_panelled(tensor) ? sg_panelled_size(rows) : sg_packed_size(rows);
}

static inline size_t sg_tensor_triangle_rows(const sg_tensor *tensor, const sg_tensor_cursor *at) {
    return tensor->degree == 2 ? tensor->n : (size_t)at->prefix[0] + 1;
}

/* The band that begins at the cursor, and ends no later than `end`. */
sg_band sg_tensor_band(const sg_tensor *tensor, const sg_tensor_cursor *at,
                       const sg_tensor_cursor *end);

/* Moves the cursor to this row of its triangle, or to the next triangle if that is its end. */
void sg_tensor_advance(const sg_tensor *tensor, sg_tensor_cursor *at, size_t row);

/* Where a term of degree 2 or 3 lies in a whole tensor. Its indices rise. */
size_t sg_tensor_position(const sg_tensor *tensor, const uint32_t *indices);

/* The unit of a level in the cursor's triangle. */
double sg_tensor_unit(const sg_tensor *tensor, const sg_tensor_cursor *at);

/* What a pass adds to. Gradients are laid out like the points. */
typedef struct sg_pass_totals {
    double *gradients, *energies, *spin_energies;
} sg_pass_totals;

size_t sg_tensor_pass_bytes(const sg_tensor *tensor, size_t batch, size_t threads);
void sg_tensor_pass(const sg_tensor *tensor, const sg_evaluation *evaluation,
                    const sg_pass_totals *totals, void *workspace, size_t threads)
    __attribute__((nonnull));

#endif
