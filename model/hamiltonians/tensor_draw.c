/* The paper's Hamiltonian has an independent normal for every ordering of a term's indices. Their
 * sum is one normal times the square root of the number of orderings. */
#include "kernels/normals/normals.h"
#include "model/hamiltonians/tensor.h"
#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

/* A term that repeats an index has fewer orderings. The twice rounded number is the instance. */
static int16_t shrink(int16_t level, size_t lost_orderings) {
    return (int16_t)lround(level / sqrt((double)lost_orderings));
}

/* The unit accounts for repeats within the prefix, and the levels for those of the row and column.
 */
static void shrink_repeats(const sg_tensor *tensor, const sg_tensor_cursor *at, size_t row,
                           int16_t *levels) {
    size_t repeats = 0;
    while (repeats + 2 < tensor->degree && at->prefix[repeats] == row) {
        repeats++;
    }
    for (size_t column = 0; repeats > 0 && column < row; column++) {
        levels[column] = shrink(levels[column], repeats + 1);
    }
    levels[row] = shrink(levels[row], (repeats + 1) * (repeats + 2));
}

static void drop_repeats(const sg_tensor *tensor, const sg_tensor_cursor *at, size_t row,
                         int16_t *levels) {
    bool repeats = false;
    for (size_t k = 0; k + 2 < tensor->degree; k++) {
        repeats |= at->prefix[k] == (k > 0 ? at->prefix[k - 1] : row);
    }
    const size_t first = repeats ? 0 : row;
    memset(levels + first, 0, (row + 1 - first) * sizeof *levels);
}

/* From rows that follow each other to a panel. */
static void interleave(const int16_t *restrict packed, size_t first_row, size_t end_row,
                       int16_t *restrict panel) {
    const size_t full_columns = first_row / SG_BLOCK_COLUMNS * SG_BLOCK_COLUMNS;
    const bool whole = end_row - first_row == SG_PANEL_ROWS;
    const size_t cleared = whole ? full_columns * SG_PANEL_ROWS : 0;
    memset(panel + cleared, 0,
           (sg_panel_blocks(first_row) * SG_BLOCK_LEVELS - cleared) * sizeof *panel);
    for (size_t row = first_row; row < end_row; packed += ++row) {
        const bool paired = (row | 1) < end_row;
        for (size_t column = 0; paired && row % 2 == 0 && column < full_columns;
             column += SG_BLOCK_COLUMNS) {
            int16_t *pair = panel + sg_panel_position(row, column);
#pragma omp simd
            for (size_t k = 0; k < SG_BLOCK_COLUMNS; k++) {
                pair[2 * k] = packed[column + k];
                pair[2 * k + 1] = packed[row + 1 + column + k];
            }
        }
        for (size_t column = paired ? full_columns : 0; column <= row; column++) {
            panel[sg_panel_position(row, column)] = packed[column];
        }
    }
}

static void draw_part(const sg_tensor *tensor, size_t part, uint64_t seed, int16_t *buffer) {
    const sg_normal_kernels *kernels = sg_normal_kernels_for(tensor->isa);
    const sg_normal_stream stream = {seed, (uint32_t)tensor->degree};
    for (sg_tensor_cursor at = tensor->parts[part]; at.offset < tensor->parts[part + 1].offset;) {
        const size_t rows = sg_tensor_triangle_rows(tensor, &at);
        const size_t end_row = rows - at.row < SG_PANEL_ROWS ? rows : at.row + SG_PANEL_ROWS;
        const uint64_t rank = at.triangle_rank + sg_packed_size(at.row);
        const size_t skipped = rank % SG_NORMAL_GROUP;
        const size_t count = sg_packed_size(end_row) - sg_packed_size(at.row);
        kernels->levels(stream, rank / SG_NORMAL_GROUP,
                        (skipped + count + SG_NORMAL_GROUP - 1) / SG_NORMAL_GROUP, buffer);

        int16_t *levels = buffer + skipped;
        for (size_t row = at.row; row < end_row; levels += ++row) {
            (tensor->distinct ? drop_repeats : shrink_repeats)(tensor, &at, row, levels);
        }
        int16_t *panel = tensor->levels + (at.offset - tensor->parts[0].offset);
        if (sg_tensor_panelled(tensor)) {
            interleave(buffer + skipped, at.row, end_row, panel);
        } else {
            memcpy(panel, buffer + skipped, count * sizeof *panel);
        }
        sg_tensor_advance(tensor, &at, end_row);
    }
}

sg_status sg_tensor_draw(sg_tensor *tensor, double coefficient, uint64_t seed, sg_error *error) {
    double variance = coefficient; /* times p! / N^(p-1) */
    for (size_t k = 2; k <= tensor->degree; k++) {
        variance *= (double)k / (double)tensor->n;
    }
    tensor->unit = sqrt(variance) / SG_LEVELS_PER_SIGMA;
    tensor->random = true;
    /* 128 normals exceed this root mean square with a probability below 1e-44. */
    tensor->level_bound = 2 * SG_LEVELS_PER_SIGMA;

    const size_t threads = tensor->part_count > 1 ? sg_threads() : 1;
    const size_t length = sg_padded(SG_PANEL_ROWS * tensor->n + (size_t)2 * SG_NORMAL_GROUP);
    int16_t *buffers = sg_allocate(threads * length, sizeof *buffers);
    if (!buffers) {
        return sg_out_of_memory(error);
    }
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
    for (size_t part = 0; part < tensor->part_count; part++) {
        draw_part(tensor, part, seed, buffers + (size_t)omp_get_thread_num() * length);
    }
    free(buffers);
    return SG_OK;
}
