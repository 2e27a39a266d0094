#include "kernels/spins/spin_loops.h"

#include <immintrin.h>

#define SIMD(name) _mm256_##name
typedef __m256i vector;

static inline __m256i load(const void *from) {
    return _mm256_load_si256((const __m256i *)from);
}

static inline void add_to(int32_t *fields, __m256i sum) {
    _mm256_store_si256((__m256i *)fields, _mm256_add_epi32(load(fields), sum));
}

static inline uint32_t bits_of(__m256i mask) {
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(mask));
}

static inline vector widen_bytes(const uint8_t *from) {
    return _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)from));
}

static inline vector widen_words(const int16_t *from) {
    return _mm256_cvtepi16_epi32(_mm_load_si128((const __m128i *)from));
}

/* Adds 16-bit sums that are in the order in which unpacking leaves them. */
static inline void add_unpacked(int32_t *fields, vector low, vector high) {
    add_to(fields, _mm256_cvtepi16_epi32(_mm256_castsi256_si128(low)));
    add_to(fields + 8, _mm256_cvtepi16_epi32(_mm256_castsi256_si128(high)));
    add_to(fields + 16, _mm256_cvtepi16_epi32(_mm256_extracti128_si256(low, 1)));
    add_to(fields + 24, _mm256_cvtepi16_epi32(_mm256_extracti128_si256(high, 1)));
}

#include "kernels/spins/spin_rows.h"

static inline __m256i costs_at(const int8_t *spins, const int32_t *fields, size_t i) {
    return _mm256_sign_epi32(load(fields + i),
                             _mm256_cvtepi8_epi32(_mm_loadl_epi64((const __m128i *)(spins + i))));
}

static size_t next_flip(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                        size_t from, size_t length) {
    uint32_t open = UINT32_MAX << from % 16;
    for (size_t i = from - from % 16; i < length; i += 16, open = UINT32_MAX) {
        const uint32_t low =
            bits_of(_mm256_cmpgt_epi32(load(limits + i), costs_at(spins, fields, i)));
        const uint32_t high =
            bits_of(_mm256_cmpgt_epi32(load(limits + i + 8), costs_at(spins, fields, i + 8)));
        const uint32_t flips = (low | high << 8) & open;
        if (flips) {
            return i + (size_t)__builtin_ctz(flips);
        }
    }
    return length;
}

static size_t list_flips(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                         size_t length, uint32_t first, uint32_t *list) {
    size_t count = 0;
    for (size_t block = 0; block < length; block += 64) {
        uint64_t flips = 0;
#pragma GCC unroll 8
        for (size_t k = 0; k < 64; k += 8) {
            const __m256i costs = costs_at(spins, fields, block + k);
            flips |= (uint64_t)bits_of(_mm256_cmpgt_epi32(load(limits + block + k), costs)) << k;
        }
        /* Four at a time, whether or not there are so many, which spares mispredicted branches. */
        uint32_t *next = list + count;
        count += (size_t)__builtin_popcountll(flips);
        do {
#pragma GCC unroll 4
            for (size_t k = 0; k < 4; k++, flips &= flips - 1) {
                *next++ = first + (uint32_t)block + (uint32_t)__builtin_ctzll(flips | 1ULL << 63);
            }
        } while (flips);
    }
    return count;
}

/* The least entry, in every lane. */
static inline __m256i least_of(__m256i values) {
    values = _mm256_min_epi32(values, _mm256_permute2x128_si256(values, values, 1));
    values = _mm256_min_epi32(values, _mm256_shuffle_epi32(values, _MM_SHUFFLE(1, 0, 3, 2)));
    return _mm256_min_epi32(values, _mm256_shuffle_epi32(values, _MM_SHUFFLE(2, 3, 0, 1)));
}

static size_t best_flip(const int8_t *spins, const int32_t *fields, const int32_t *free_at,
                        int32_t now, int32_t aspiration, size_t from, size_t length) {
    const __m256i none = _mm256_set1_epi32(INT32_MAX);
    __m256i least = none;
    __m256i turn = none; /* at which each lane met its least */
    __m256i turns = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (size_t k = 0; k < length; k += 8) {
        const size_t i = from + k < length ? from + k : from + k - length;
        __m256i costs = costs_at(spins, fields, i);
        const __m256i barred =
            _mm256_andnot_si256(_mm256_cmpgt_epi32(_mm256_set1_epi32(aspiration), costs),
                                _mm256_cmpgt_epi32(load(free_at + i), _mm256_set1_epi32(now)));
        costs = _mm256_blendv_epi8(costs, none, barred);
        turn = _mm256_blendv_epi8(turn, turns, _mm256_cmpgt_epi32(least, costs));
        least = _mm256_min_epi32(least, costs);
        turns = _mm256_add_epi32(turns, _mm256_set1_epi32(8));
    }
    const __m256i tied = _mm256_cmpeq_epi32(least, least_of(least));
    const int32_t first = _mm256_extract_epi32(least_of(_mm256_blendv_epi8(none, turn, tied)), 0);
    const size_t i = from + (size_t)first;
    return first == INT32_MAX ? length : i < length ? i : i - length;
}

static void update_levels(const float *positions, int32_t *levels, size_t length, float gain,
                          float slack, sg_row_changes *changes) {
    const __m256 full = _mm256_set1_ps(SG_FULL_LEVEL);
    const __m256 sign = _mm256_set1_ps(-0.0f);
    size_t count = 0;
    for (size_t block = 0; block < length; block += 64) {
        _Alignas(32) int32_t fresh[64];
        uint64_t moved = 0;
        for (size_t k = 0; k < 64 && block + k < length; k += 8) {
            const __m256 wanted =
                _mm256_mul_ps(_mm256_set1_ps(gain), _mm256_load_ps(positions + block + k));
            const __m256i level = _mm256_cvtps_epi32(
                _mm256_max_ps(_mm256_min_ps(wanted, full), _mm256_set1_ps(-SG_FULL_LEVEL)));
            const __m256i old = load(levels + block + k);
            const __m256 distance =
                _mm256_andnot_ps(sign, _mm256_sub_ps(wanted, _mm256_cvtepi32_ps(old)));
            const __m256 due =
                _mm256_or_ps(_mm256_cmp_ps(_mm256_andnot_ps(sign, wanted), full, _CMP_GE_OQ),
                             _mm256_cmp_ps(distance, _mm256_set1_ps(slack), _CMP_GT_OQ));
            const __m256i same = _mm256_cmpeq_epi32(level, old);
            moved |= (uint64_t)bits_of(_mm256_andnot_si256(same, _mm256_castps_si256(due))) << k;
            _mm256_store_si256((__m256i *)(fresh + k), level);
        }
        for (; moved; moved &= moved - 1) {
            const size_t k = (size_t)__builtin_ctzll(moved);
            changes->rows[count] = (uint32_t)(block + k);
            changes->weights[count++] = fresh[k] - levels[block + k];
            levels[block + k] = fresh[k];
        }
    }
    changes->count = count;
}

/* Interleaving the two halves of the rows, log2(side) times over, transposes them. */
UNROLLED void mirror_entries(unsigned char *const *rows, size_t a, size_t b, size_t width) {
    const size_t side = SG_TILE_BYTES / width;
    __m128i tile[SG_TILE_BYTES];
    for (size_t i = 0; i < side; i++) {
        tile[i] = _mm_load_si128((const __m128i *)(rows[b + i] + a * width));
    }
#pragma GCC unroll 4
    for (size_t span = 1; span < side; span *= 2) {
        __m128i mixed[SG_TILE_BYTES];
        for (size_t i = 0; i < side / 2; i++) {
            const __m128i upper = tile[i];
            const __m128i lower = tile[i + side / 2];
            mixed[2 * i] =
                width == 1 ? _mm_unpacklo_epi8(upper, lower) : _mm_unpacklo_epi16(upper, lower);
            mixed[2 * i + 1] =
                width == 1 ? _mm_unpackhi_epi8(upper, lower) : _mm_unpackhi_epi16(upper, lower);
        }
        for (size_t i = 0; i < side; i++) {
            tile[i] = mixed[i];
        }
    }
    for (size_t j = 0; j < side; j++) {
        _mm_store_si128((__m128i *)(rows[a + j] + b * width), tile[j]);
    }
}

void sg_mirror_tile_avx2(unsigned char *const *rows, size_t a, size_t b, size_t width) {
    if (width == 1) {
        mirror_entries(rows, a, b, 1);
    } else {
        mirror_entries(rows, a, b, 2);
    }
}

const sg_spin_kernels sg_spins_avx2 = {add_rows8,  add_rows16,         draw_limits, next_flip,
                                       list_flips, best_flip,          oscillate,   update_levels,
                                       narrow,     sg_mirror_tile_avx2};
