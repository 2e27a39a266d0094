#include "kernels/spins/spin_loops.h"

#include <immintrin.h>

#define SIMD(name) _mm512_##name
typedef __m512i vector;

static inline vector load(const void *from) {
    return _mm512_load_si512(from);
}

static inline void add_to(int32_t *fields, __m512i sum) {
    _mm512_store_si512(fields, _mm512_add_epi32(load(fields), sum));
}

static inline vector widen_bytes(const uint8_t *from) {
    return _mm512_cvtepu8_epi32(_mm_load_si128((const __m128i *)from));
}

static inline vector widen_words(const int16_t *from) {
    return _mm512_cvtepi16_epi32(_mm256_load_si256((const __m256i *)from));
}

/* Adds 16-bit sums that are in the order in which unpacking leaves them. */
static inline void add_unpacked(int32_t *fields, vector low, vector high) {
    const vector halves[2] = {
        _mm512_permutex2var_epi64(low, _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11), high),
        _mm512_permutex2var_epi64(low, _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15), high)};
    for (size_t k = 0; k < 2; k++) {
        add_to(fields + 32 * k, _mm512_cvtepi16_epi32(_mm512_castsi512_si256(halves[k])));
        add_to(fields + 32 * k + 16,
               _mm512_cvtepi16_epi32(_mm512_extracti64x4_epi64(halves[k], 1)));
    }
}

#include "kernels/spins/spin_rows.h"

static inline __m512i costs_at(const int8_t *spins, const int32_t *fields, size_t i) {
    const __m512i signs = _mm512_cvtepi8_epi32(_mm_load_si128((const __m128i *)(spins + i)));
    return _mm512_mullo_epi32(signs, load(fields + i));
}

static size_t next_flip(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                        size_t from, size_t length) {
    uint32_t open = UINT32_MAX << from % 32;
    for (size_t i = from - from % 32; i < length; i += 32, open = UINT32_MAX) {
        const uint32_t low = _mm512_cmplt_epi32_mask(costs_at(spins, fields, i), load(limits + i));
        const uint32_t high =
            _mm512_cmplt_epi32_mask(costs_at(spins, fields, i + 16), load(limits + i + 16));
        const uint32_t flips = (low | high << 16) & open;
        if (flips) {
            return i + (size_t)__builtin_ctz(flips);
        }
    }
    return length;
}

static inline __m512i count_from(int32_t first) {
    return _mm512_add_epi32(_mm512_set1_epi32(first), _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8,
                                                                        9, 10, 11, 12, 13, 14, 15));
}

static size_t list_flips(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                         size_t length, uint32_t first, uint32_t *list) {
    size_t count = 0;
    for (size_t i = 0; i < length; i += 16) {
        const __mmask16 flips =
            _mm512_cmplt_epi32_mask(costs_at(spins, fields, i), load(limits + i));
        _mm512_storeu_si512(list + count,
                            _mm512_maskz_compress_epi32(flips, count_from((int32_t)(first + i))));
        count += (size_t)__builtin_popcount(flips);
    }
    return count;
}

static size_t best_flip(const int8_t *spins, const int32_t *fields, const int32_t *free_at,
                        int32_t now, int32_t aspiration, size_t from, size_t length) {
    __m512i least = _mm512_set1_epi32(INT32_MAX);
    __m512i turn = least; /* at which each lane met its least */
    __m512i turns = count_from(0);
    for (size_t k = 0; k < length; k += 16) {
        const size_t i = from + k < length ? from + k : from + k - length;
        const __m512i costs = costs_at(spins, fields, i);
        const __mmask16 allowed =
            _mm512_cmple_epi32_mask(load(free_at + i), _mm512_set1_epi32(now)) |
            _mm512_cmplt_epi32_mask(costs, _mm512_set1_epi32(aspiration));
        turn =
            _mm512_mask_mov_epi32(turn, _mm512_mask_cmplt_epi32_mask(allowed, costs, least), turns);
        least = _mm512_mask_min_epi32(least, allowed, least, costs);
        turns = _mm512_add_epi32(turns, _mm512_set1_epi32(16));
    }
    const int32_t cost = _mm512_reduce_min_epi32(least);
    const __mmask16 tied = _mm512_cmpeq_epi32_mask(least, _mm512_set1_epi32(cost));
    const size_t i = from + (size_t)_mm512_mask_reduce_min_epi32(tied, turn);
    return cost == INT32_MAX ? length : i < length ? i : i - length;
}

static void update_levels(const float *positions, int32_t *levels, size_t length, float gain,
                          float slack, sg_row_changes *changes) {
    const __m512 full = _mm512_set1_ps(SG_FULL_LEVEL);
    uint32_t *rows = changes->rows;
    int32_t *weights = changes->weights;
    size_t count = 0;
    for (size_t i = 0; i < length; i += 16) {
        const __m512 wanted = _mm512_mul_ps(_mm512_set1_ps(gain), _mm512_load_ps(positions + i));
        const __m512i level = _mm512_cvtps_epi32(
            _mm512_max_ps(_mm512_min_ps(wanted, full), _mm512_set1_ps(-SG_FULL_LEVEL)));
        const __m512i old = load(levels + i);
        const __m512 distance = _mm512_abs_ps(_mm512_sub_ps(wanted, _mm512_cvtepi32_ps(old)));
        const __mmask16 due = _mm512_cmp_ps_mask(_mm512_abs_ps(wanted), full, _CMP_GE_OQ) |
                              _mm512_cmp_ps_mask(distance, _mm512_set1_ps(slack), _CMP_GT_OQ);
        const __mmask16 moved = _mm512_mask_cmpneq_epi32_mask(due, level, old);
        _mm512_storeu_si512(rows + count,
                            _mm512_maskz_compress_epi32(moved, count_from((int32_t)i)));
        _mm512_storeu_si512(weights + count,
                            _mm512_maskz_compress_epi32(moved, _mm512_sub_epi32(level, old)));
        _mm512_store_si512(levels + i, _mm512_mask_mov_epi32(old, moved, level));
        count += (size_t)__builtin_popcount(moved);
    }
    changes->count = count;
}

const sg_spin_kernels sg_spins_avx512 = {add_rows8,  add_rows16,         draw_limits, next_flip,
                                         list_flips, best_flip,          oscillate,   update_levels,
                                         narrow,     sg_mirror_tile_avx2};
