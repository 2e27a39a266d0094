#include "kernels/replicas/replicas.h"

#include <immintrin.h>

#define SIMD(name) _mm256_##name
typedef __m256i vector;

/* All ones in the lanes of the part whose bit is set. */
static inline vector expand(const uint64_t *bits, size_t part, size_t width) {
    const int64_t ones = 0x0101010101010101, first = (int64_t)(4 / width * part) * ones;
    const vector all = _mm256_set1_epi64x((int64_t)*bits);
    if (width == 1) {
        const vector bytes =
            _mm256_setr_epi64x(first, first + ones, first + 2 * ones, first + 3 * ones);
        const vector each = _mm256_set1_epi64x((int64_t)0x8040201008040201U);
        return _mm256_cmpeq_epi8(_mm256_shuffle_epi8(all, bytes) & each, each);
    }
    if (width == 2) {
        const vector bytes = _mm256_setr_epi64x(first, first, first + ones, first + ones);
        const vector each =
            _mm256_setr_epi16(1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128);
        return _mm256_cmpeq_epi16(_mm256_shuffle_epi8(all, bytes) & each, each);
    }
    const vector each = _mm256_setr_epi32(1, 2, 4, 8, 16, 32, 64, 128);
    return _mm256_cmpeq_epi32(_mm256_shuffle_epi8(all, _mm256_set1_epi64x(first)) & each, each);
}

static inline vector subtract(vector a, vector b, size_t width) {
    return width == 1   ? _mm256_sub_epi8(a, b)
           : width == 2 ? _mm256_sub_epi16(a, b)
                        : _mm256_sub_epi32(a, b);
}

static inline vector subtract_where(vector a, vector b, const uint64_t *bits, size_t part,
                                    size_t width) {
    return subtract(a, b & expand(bits, part, width), width);
}

static inline vector negate_where(vector a, const uint64_t *bits, size_t part, size_t width) {
    const vector where = expand(bits, part, width);
    return subtract(a ^ where, where, width);
}

static inline uint64_t less(vector a, vector b, size_t width) {
    if (width == 1) {
        return (uint32_t)_mm256_movemask_epi8(_mm256_cmpgt_epi8(b, a));
    }
    if (width == 2) {
        const vector words = _mm256_cmpgt_epi16(b, a);
        return (uint32_t)_mm_movemask_epi8(
            _mm_packs_epi16(_mm256_castsi256_si128(words), _mm256_extracti128_si256(words, 1)));
    }
    return (uint32_t)_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpgt_epi32(b, a)));
}

#include "kernels/replicas/replica_sweep.h"

const sg_replica_kernels sg_replicas_avx2 = {sweep, thermal_sweep, copy, set_noise, set_bonuses};
