/* Whole rows of 8-bit or 16-bit couplings, for degrees 2 and 3.
 *
 * At degree 3 the row of the pair j < k holds J_ijk for every i. A flip of k changes the fields by
 * the vector M_k = sum over j of s_j J_.jk. A walker keeps each M_k with the spins that it was
 * made from, and adds only the rows of those that differ when k next flips. At a low temperature
 * they are few, and a flip costs far less than its N^2 / 2 couplings. */
#include "model/hamiltonians/dense.h"
#include "solvers/layouts/layout.h"
#include "support/clock.h"

#include <string.h>

/* Row 0 is zeros, and stands for every pair (k, k). */
static inline size_t pair_row(size_t j, size_t k) {
    return j < k ? 1 + k * (k - 1) / 2 + j : j > k ? 1 + j * (j - 1) / 2 + k : 0;
}

static unsigned char *row_at(const sg_layout *layout, size_t row) {
    return layout->rows + row * layout->length * layout->width;
}

/* A copy of pairs that takes milliseconds is worth waking the threads for. */
static size_t copying_threads(const sg_layout *layout) {
    return layout->degree == 2 && layout->n >= 2048 ? sg_threads() : 1;
}

static void add_listed_rows(sg_walker *walker, int32_t *to) {
    const sg_layout *layout = walker->layout;
    if (layout->width == 1) {
        layout->kernels.add_rows8(to, layout->length, layout->rows, &walker->changes);
    } else {
        layout->kernels.add_rows16(to, layout->length, (const int16_t *)layout->rows,
                                   &walker->changes);
    }
    const double lines = (double)(layout->length * layout->width) / 64;
    *walker->work += 10 + (double)layout->length / 48 + (double)walker->changes.count * (4 + lines);
}

static void add_pair_rows(sg_walker *walker) {
    add_listed_rows(walker, walker->fields);
}

static void pair_flipped(sg_walker *walker, size_t i) {
    walker->changes.count = 1;
    walker->changes.rows[0] = (uint32_t)i;
    walker->changes.weights[0] = 2 * walker->spins[i];
    add_pair_rows(walker);
}

/* A walker's state is the n vectors M_k, and then the n vectors of spins. */
static int8_t *spins_seen(const sg_walker *walker, size_t k) {
    const sg_layout *layout = walker->layout;
    return (int8_t *)walker->state + (sizeof(int32_t) * layout->n + k) * layout->length;
}

static void list_differences(sg_walker *walker, size_t k) {
    const size_t length = walker->layout->length;
    const int8_t *spins = walker->spins;
    int8_t *seen = spins_seen(walker, k);
    size_t count = 0;
    seen[k] = spins[k];
    for (size_t block = 0; block < length; block += 64) {
        uint64_t differ = 0;
        for (size_t word = 0; word < 8; word++) {
            uint64_t now = 0;
            uint64_t before = 0;
            memcpy(&now, spins + block + 8 * word, sizeof now);
            memcpy(&before, seen + block + 8 * word, sizeof before);
            /* -1, 0 and 1 differ in their two low bits. The product gathers a bit of each byte. */
            const uint64_t bits = ((now ^ before) | (now ^ before) >> 1) & 0x0101010101010101U;
            differ |= (bits * 0x0102040810204080U) >> 56 << 8 * word;
        }
        for (; differ; differ &= differ - 1) {
            const size_t bit = (size_t)__builtin_ctzll(differ);
            const size_t j = block + (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? bit : bit ^ 7);
            walker->changes.rows[count] = (uint32_t)pair_row(j, k);
            walker->changes.weights[count++] = spins[j] - seen[j];
        }
    }
    walker->changes.count = count;
    memcpy(seen, spins, length);
}

/* Updates the fields after spin k has moved by `size` times its new value. */
static inline void triple_moved(sg_walker *walker, size_t k, int32_t size) {
    const size_t length = walker->layout->length;
    int32_t *restrict response = (int32_t *)walker->state + k * length;
    list_differences(walker, k);
    add_listed_rows(walker, response);
    int32_t *restrict fields = walker->fields;
    const int32_t negate = walker->spins[k] < 0 ? -1 : 0;
#pragma omp simd
    for (size_t i = 0; i < length; i++) {
        fields[i] += size * ((response[i] ^ negate) - negate);
    }
    *walker->work += (double)length / 4 + 4 * (double)walker->changes.count;
}

static void triple_flipped(sg_walker *walker, size_t k) {
    triple_moved(walker, k, 2);
}

/* Brings the spins in one at a time, from zero. */
static void reset_triples(sg_walker *walker) {
    const sg_layout *layout = walker->layout;
    memset(walker->state, 0, layout->state_bytes);
    if (layout->pairs) {
        memcpy(walker->state, layout->pairs, layout->n * layout->length * sizeof(int32_t));
    }
    int8_t *wanted = spins_seen(walker, layout->n);
    memcpy(wanted, walker->spins, layout->n);
    memset(walker->spins, 0, layout->n);
    memcpy(walker->fields, layout->bias, layout->length * sizeof *walker->fields);
    walker->value = 0;
    for (size_t k = 0; k < layout->n; k++) {
        walker->spins[k] = wanted[k];
        walker->value += wanted[k] * walker->fields[k];
        triple_moved(walker, k, 1);
    }
}

static void put(const sg_layout *layout, unsigned char *row, size_t i, int32_t level) {
    if (layout->width == 1) {
        row[i] = (uint8_t)(level + SG_BYTE_ZERO);
    } else {
        const int32_t capped = level > INT16_MAX ? INT16_MAX : level;
        ((int16_t *)row)[i] = (int16_t)(capped < -INT16_MAX ? -INT16_MAX : capped);
    }
}

static void put_pair(sg_layout *layout, size_t i, size_t j, int32_t level) {
    layout->pairs[i * layout->length + j] = level;
    layout->pairs[j * layout->length + i] = level;
}

/* Puts each coupling in the row of its upper indices. */
static sg_status put_terms(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    const sg_term_block *pairs = sg_polynomial_find(request->terms, 2);
    for (size_t t = 0; layout->pairs && t < pairs->count; t++) {
        put_pair(layout, pairs->indices[2 * t], pairs->indices[2 * t + 1],
                 sg_quantise(pairs->weights[t] / layout->unit));
    }
    const sg_term_block *top = sg_polynomial_find(request->terms, layout->degree);
    for (size_t t = 0; t < top->count; t++) {
        const uint32_t *indices = top->indices + t * top->degree;
        const size_t row = top->degree == 2 ? indices[1] : pair_row(indices[1], indices[2]);
        put(layout, row_at(layout, row), indices[0], sg_quantise(top->weights[t] / layout->unit));
        SG_TRY(sg_layout_poll(request, t, 65536, error));
    }
    return SG_OK;
}

typedef struct model_copy {
    sg_layout *layout;
    const sg_layout_request *request;
    double *bias;     /* from the terms in which an index repeats */
    double *diagonal; /* of degree 2, which is added up in order afterwards */
    size_t rows;
    bool polls;
} model_copy;

static void put_levels(const sg_layout *layout, size_t row, const int16_t *levels, size_t count,
                       double factor) {
    unsigned char *to = row_at(layout, row);
    if (layout->width == 1) {
        layout->kernels.narrow(to, levels, count, (float)factor);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        put(layout, to, i, sg_quantise(levels[i] * factor));
    }
}

static sg_status put_model_row(const sg_dense_row *row, void *user, sg_error *error) {
    model_copy *copy = user;
    sg_layout *layout = copy->layout;
    const double factor = row->unit / layout->unit;
    const size_t j = row->upper[0];
    const size_t k = row->upper[row->degree - 2];
    const size_t distinct = row->count < j ? row->count : j;
    const double repeated = row->count > j ? row->levels[j] : 0;
    if (row->degree == 2) {
        copy->diagonal[j] = row->unit * repeated;
        for (size_t i = 0; layout->pairs && i < distinct; i++) {
            put_pair(layout, i, j, sg_quantise(row->levels[i] * factor));
        }
    } else {
        copy->bias[k] += repeated * factor;
        for (size_t i = 0; j == k && i < distinct; i++) {
            copy->bias[i] += row->levels[i] * factor;
        }
    }
    if (row->degree == layout->degree && (row->degree == 2 || j < k)) {
        put_levels(layout, row->degree == 2 ? j : pair_row(j, k), row->levels, distinct, factor);
    }
    return copy->polls ? sg_layout_poll(copy->request, copy->rows++, 256, error) : SG_OK;
}

/* Only the caller's thread may poll. The others end their shares, which take no longer than its. */
static sg_status put_model_rows(const model_copy *copy, sg_error *error) {
    const size_t shares = copying_threads(copy->layout);
    sg_status status = SG_OK;
#pragma omp parallel for num_threads((int)shares) if (shares > 1) schedule(static, 1)
    for (size_t share = 0; share < shares; share++) {
        model_copy own = *copy;
        own.polls = share == 0;
        sg_error cause = {0};
        const sg_status met = sg_dense_visit_share(copy->request->instance->hamiltonian, share,
                                                   shares, put_model_row, &own, &cause);
        if (met != SG_OK) {
#pragma omp critical(sg_model_rows)
            status = sg_fail(error, met, "%s", cause.message);
        }
    }
    return status;
}

static sg_status put_model(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    double *sums = sg_pool_take(&layout->pool, 2 * layout->n, sizeof *sums);
    SG_TRY(sg_pool_status(&layout->pool, error));
    const model_copy copy = {layout, request, .bias = sums, .diagonal = sums + layout->n};
    SG_TRY(put_model_rows(&copy, error));
    const double *fields = sg_dense_fields(request->instance->hamiltonian);
    for (size_t i = 0; i < layout->n; i++) {
        layout->constant += copy.diagonal[i];
        layout->bias[i] = sg_quantise(copy.bias[i] + (fields ? fields[i] / layout->unit : 0));
    }
    return SG_OK;
}

/* Copies a block of 64 by 64 entries across the diagonal, for columns below `columns`. */
static void mirror_block(const sg_layout *layout, unsigned char *const *rows, size_t first_a,
                         size_t first_b, size_t columns) {
    const size_t width = layout->width;
    const size_t side = SG_TILE_BYTES / width;
    for (size_t a = first_a; a < first_a + 64 && a < columns; a += side) {
        for (size_t b = first_b > a ? first_b : a; b < first_b + 64 && b < layout->n; b += side) {
            if (b > a && a + side <= columns) {
                layout->kernels.mirror_tile(rows, a, b, width);
                continue;
            }
            for (size_t j = a; j < a + side && j < columns; j++) {
                for (size_t i = b > j ? b : j + 1; i < b + side; i++) {
                    rows[j][i * width] = rows[i][j * width];
                    rows[j][i * width + width - 1] = rows[i][j * width + width - 1];
                }
            }
        }
    }
}

/* Threads take the strips of a large matrix together, with a poll after each turn. */
static sg_status mirror_matrix(const sg_layout *layout, const sg_layout_request *request,
                               unsigned char *const *rows, size_t columns, sg_error *error) {
    const size_t n = layout->n, threads = copying_threads(layout), turn = 64 * threads;
    for (size_t first = 0; first < columns; first += turn) {
        const size_t end = first + turn < columns ? first + turn : columns;
#pragma omp parallel for num_threads((int)threads) if (threads > 1)
        for (size_t a = first; a < end; a += 64) {
            for (size_t b = a; b < n; b += 64) {
                mirror_block(layout, rows, a, b, columns);
            }
        }
        SG_TRY(sg_layout_poll(request, 0, 1, error));
    }
    return SG_OK;
}

/* Completes the rows. At degree 3, the couplings of each spin k make a symmetric matrix. */
static sg_status mirror(const sg_layout *layout, const sg_layout_request *request,
                        unsigned char **rows, sg_error *error) {
    const size_t n = layout->n;
    const bool pairs = layout->degree == 2;
    for (size_t k = pairs ? n : 1; k < n + pairs; k++) {
        for (size_t j = 0; j < layout->length; j++) {
            rows[j] = row_at(layout, pairs ? j : j < n ? pair_row(j, k) : 0);
        }
        SG_TRY(mirror_matrix(layout, request, rows, k, error));
    }
    return SG_OK;
}

/* Fresh pages can cost several times as much as the copying, above all on a virtual machine. */
static sg_status clear_rows(const sg_layout *layout, const sg_layout_request *request, size_t bytes,
                            sg_error *error) {
    const size_t threads = copying_threads(layout), piece = (size_t)1 << 22;
    const double began = sg_clock();
    for (size_t first = 0; first < bytes; first += threads * piece) {
        const size_t end = first + threads * piece < bytes ? first + threads * piece : bytes;
#pragma omp parallel for num_threads((int)threads) if (threads > 1)
        for (size_t at = first; at < end; at += piece) {
            memset(layout->rows + at, layout->width == 1 ? SG_BYTE_ZERO : 0,
                   end - at < piece ? end - at : piece);
        }
        const double share = (double)end / (double)bytes;
        if (!request->terms && request->paging_seconds > 0 &&
            (1 - share) * (sg_clock() - began) > fmax(share, 0.2) * request->paging_seconds) {
            return sg_fail(error, SG_TOO_LARGE, "there is no time to copy the couplings");
        }
        SG_TRY(sg_layout_poll(request, 0, 1, error));
    }
    return SG_OK;
}

static sg_status build(sg_layout *layout, const sg_layout_request *request, sg_error *error) {
    const size_t n = layout->n;
    const size_t length = layout->length;
    const bool triples = layout->degree == 3;
    const size_t count = triples ? 1 + n * (n - 1) / 2 : length;
    const size_t row_bytes = length * layout->width;
    layout->pass_work = sg_dense_pass_work(layout->degree, n);
    layout->state_bytes = triples ? ((sizeof(int32_t) + 1) * n + 1) * length : 0;
    SG_TRY(sg_layout_require(layout, request, (double)count * (double)row_bytes, error));

    const bool mixed =
        triples && (request->terms ? sg_polynomial_find(request->terms, 2) != NULL
                                   : request->instance->hamiltonian->mixture.coefficients[2] > 0);
    layout->pairs = mixed ? sg_pool_take(&layout->pool, n * length, sizeof *layout->pairs) : NULL;
    layout->rows = sg_pool_take_raw(&layout->pool, count, row_bytes);
    const sg_pool without_scratch = layout->pool;
    unsigned char **rows = sg_pool_take(&layout->pool, length, sizeof *rows);
    SG_TRY(sg_pool_status(&layout->pool, error));
    SG_TRY(clear_rows(layout, request, count * row_bytes, error));
    SG_TRY(request->terms ? put_terms(layout, request, error) : put_model(layout, request, error));
    SG_TRY(mirror(layout, request, rows, error));
    sg_pool_rewind(&layout->pool, without_scratch);
    return SG_OK;
}

const sg_layout_kind sg_layout_pairs = {build, sg_walker_reset_pairs, pair_flipped,
                                        .add_rows = add_pair_rows};
const sg_layout_kind sg_layout_triples = {build, reset_triples, .flipped = triple_flipped};
