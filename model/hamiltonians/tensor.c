#include "model/hamiltonians/tensor.h"

#include <math.h>

double sg_tuple_count(size_t length, size_t n) {
    double count = 1;
    for (size_t k = 1; k <= length; k++) {
        count = count * ((double)n - 1 + (double)k) / (double)k;
    }
    return round(count);
}

double sg_tensor_bytes(size_t degree, size_t n) {
    const double packed = sizeof(int16_t) * sg_tuple_count(degree, n);
    if (degree > SG_MAX_PANELLED_DEGREE || packed > 1e16) {
        return packed;
    }
    double levels = degree == 2 ? (double)sg_panelled_size(n) : 0;
    for (size_t rows = 1; degree > 2 && rows <= n; rows++) {
        levels += sg_tuple_count(degree - 3, n - rows + 1) * (double)sg_panelled_size(rows);
    }
    return sizeof(int16_t) * levels;
}

/* Each part costs a vector to clear and to add, and a turn at the scheduler. */
static size_t count_parts(size_t levels, size_t n) {
    const double most = fmin((double)levels / (192 * (double)n), sqrt((double)levels / 32768));
    size_t parts = 1;
    while (2 * (double)parts <= most) {
        parts *= 2;
    }
    return parts;
}

/* To the first panel at or after `offset`. */
static void seek(const sg_tensor *tensor, sg_tensor_cursor *at, size_t offset) {
    while (at->offset < offset) {
        const size_t rows = sg_tensor_triangle_rows(tensor, at);
        const size_t rest =
            sg_tensor_rows_size(tensor, rows) - sg_tensor_rows_size(tensor, at->row);
        const bool whole = at->offset + rest <= offset || rows - at->row <= SG_PANEL_ROWS;
        sg_tensor_advance(tensor, at, whole ? rows : at->row + SG_PANEL_ROWS);
    }
}

sg_status sg_tensor_init(sg_tensor *tensor, size_t degree, size_t n, size_t share, size_t shares,
                         sg_pool *pool, sg_error *error) {
    const size_t levels = (size_t)sg_tensor_bytes(degree, n) / sizeof(int16_t);
    const size_t parts = count_parts(levels, n);
    const size_t first = parts * share / shares;
    const size_t end = parts * (share + 1) / shares;
    *tensor =
        (sg_tensor){.degree = degree, .n = n, .isa = sg_isa_selected(), .part_count = end - first};
    tensor->parts = sg_pool_take(pool, tensor->part_count + 1, sizeof *tensor->parts);
    SG_TRY(sg_pool_status(pool, error));
    sg_tensor_cursor at = {0};
    for (size_t part = first; part <= end; part++) {
        seek(tensor, &at, part == parts ? levels : levels / parts * part);
        tensor->parts[part - first] = at;
    }
    tensor->levels = sg_pool_take_raw(pool, at.offset - tensor->parts[0].offset, sizeof(int16_t));
    return sg_pool_status(pool, error);
}

sg_band sg_tensor_band(const sg_tensor *tensor, const sg_tensor_cursor *at,
                       const sg_tensor_cursor *end) {
    const size_t rows =
        at->triangle_rank == end->triangle_rank ? end->row : sg_tensor_triangle_rows(tensor, at);
    const size_t boundary = (at->row / SG_BAND_ROWS + 1) * SG_BAND_ROWS;
    return (sg_band){tensor->levels + (at->offset - tensor->parts[0].offset), at->row,
                     rows < boundary ? rows : boundary};
}

void sg_tensor_advance(const sg_tensor *tensor, sg_tensor_cursor *at, size_t row) {
    at->offset += sg_tensor_rows_size(tensor, row) - sg_tensor_rows_size(tensor, at->row);
    at->row = row;
    if (row < sg_tensor_triangle_rows(tensor, at)) {
        return;
    }
    at->row = 0;
    at->triangle_rank += sg_packed_size(row);
    size_t k = 0;
    for (; k + 3 < tensor->degree && at->prefix[k] == at->prefix[k + 1]; k++) {
        at->prefix[k] = 0;
    }
    at->prefix[k]++;
}

/* The sum of floor((p + 1)^2 / 4) blocks over the triangles of p = 1 to `panels` panels. */
static size_t stacked_size(size_t panels) {
    return (panels + 1) * (panels + 3) * (2 * panels + 1) / 24 * SG_BLOCK_LEVELS;
}

size_t sg_tensor_position(const sg_tensor *tensor, const uint32_t *indices) {
    const size_t row = indices[1];
    const size_t triangles = tensor->degree == 3 ? indices[2] : 0;
    return SG_PANEL_ROWS * stacked_size(triangles / SG_PANEL_ROWS) +
           triangles % SG_PANEL_ROWS * sg_panelled_size(triangles) +
           sg_panelled_size(row - row % SG_PANEL_ROWS) + sg_panel_position(row, indices[0]);
}

double sg_tensor_unit(const sg_tensor *tensor, const sg_tensor_cursor *at) {
    double lost_orderings = 1;
    size_t run = 1;
    for (size_t k = 1; tensor->random && k + 2 < tensor->degree; k++) {
        run = at->prefix[k] == at->prefix[k - 1] ? run + 1 : 1;
        lost_orderings *= (double)run;
    }
    return lost_orderings == 1 ? tensor->unit : tensor->unit / sqrt(lost_orderings);
}
