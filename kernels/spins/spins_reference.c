#include "kernels/spins/spin_loops.h"

static void add_rows8(int32_t *fields, size_t length, const uint8_t *rows,
                      const sg_row_changes *changes) {
    for (size_t k = 0; k < changes->count; k++) {
        const uint8_t *row = rows + changes->rows[k] * length;
        const int16_t weight = (int16_t)changes->weights[k];
#pragma omp simd
        for (size_t i = 0; i < length; i++) {
            fields[i] += weight * (int16_t)(row[i] - SG_BYTE_ZERO);
        }
    }
}

static void add_rows16(int32_t *fields, size_t length, const int16_t *rows,
                       const sg_row_changes *changes) {
    for (size_t k = 0; k < changes->count; k++) {
        const int16_t *row = rows + changes->rows[k] * length;
        const int16_t weight = (int16_t)changes->weights[k];
#pragma omp simd
        for (size_t i = 0; i < length; i++) {
            fields[i] += weight * row[i];
        }
    }
}

static size_t next_flip(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                        size_t from, size_t length) {
    while (from < length && spins[from] * fields[from] >= limits[from]) {
        from++;
    }
    return from;
}

static size_t list_flips(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                         size_t length, uint32_t first, uint32_t *list) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        list[count] = first + (uint32_t)i;
        count += spins[i] * fields[i] < limits[i];
    }
    return count;
}

static size_t best_flip(const int8_t *spins, const int32_t *fields, const int32_t *free_at,
                        int32_t now, int32_t aspiration, size_t from, size_t length) {
    size_t best = length;
    int32_t least = INT32_MAX;
    for (size_t k = 0; k < length; k++) {
        const size_t i = from + k < length ? from + k : from + k - length;
        const int32_t cost = spins[i] * fields[i];
        if ((free_at[i] <= now || cost < aspiration) && cost < least) {
            least = cost;
            best = i;
        }
    }
    return best;
}

static void update_levels(const float *positions, int32_t *levels, size_t length, float gain,
                          float slack, sg_row_changes *changes) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) {
        const float wanted = gain * positions[i];
        const bool clipped = fabsf(wanted) >= SG_FULL_LEVEL;
        const int32_t level = (int32_t)rintf(clipped ? copysignf(SG_FULL_LEVEL, wanted) : wanted);
        if (level != levels[i] && (clipped || fabsf(wanted - (float)levels[i]) > slack)) {
            changes->rows[count] = (uint32_t)i;
            changes->weights[count++] = level - levels[i];
            levels[i] = level;
        }
    }
    changes->count = count;
}

static void mirror_tile(unsigned char *const *rows, size_t a, size_t b, size_t width) {
    const size_t side = SG_TILE_BYTES / width;
    for (size_t j = a; j < a + side; j++) {
        for (size_t i = b; i < b + side; i++) {
            for (size_t byte = 0; byte < width; byte++) {
                rows[j][i * width + byte] = rows[i][j * width + byte];
            }
        }
    }
}

const sg_spin_kernels sg_spins_reference = {add_rows8,  add_rows16, draw_limits, next_flip,
                                            list_flips, best_flip,  oscillate,   update_levels,
                                            narrow,     mirror_tile};
