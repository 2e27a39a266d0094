#include "kernels/replicas/replicas.h"

#include <immintrin.h>
#include <string.h>

#define SIMD(name) _mm512_##name
typedef __m512i vector;

static inline uint64_t part_of(const uint64_t *bits, size_t part, size_t width) {
    uint16_t quarter = 0;
    uint32_t half = 0;
    if (width == 4) {
        memcpy(&quarter, (const char *)bits + part * sizeof quarter, sizeof quarter);
    } else if (width == 2) {
        memcpy(&half, (const char *)bits + part * sizeof half, sizeof half);
    }
    return width == 4 ? quarter : width == 2 ? half : *bits;
}

static inline vector choose(vector otherwise, uint64_t bits, vector a, vector b, size_t width) {
    return width == 1   ? _mm512_mask_sub_epi8(otherwise, bits, a, b)
           : width == 2 ? _mm512_mask_sub_epi16(otherwise, (__mmask32)bits, a, b)
                        : _mm512_mask_sub_epi32(otherwise, (__mmask16)bits, a, b);
}

static inline vector subtract_where(vector a, vector b, const uint64_t *bits, size_t part,
                                    size_t width) {
    return choose(a, part_of(bits, part, width), a, b, width);
}

static inline vector negate_where(vector a, const uint64_t *bits, size_t part, size_t width) {
    return choose(a, part_of(bits, part, width), _mm512_setzero_si512(), a, width);
}

static inline uint64_t less(vector a, vector b, size_t width) {
    return width == 1   ? _mm512_cmplt_epi8_mask(a, b)
           : width == 2 ? _mm512_cmplt_epi16_mask(a, b)
                        : _mm512_cmplt_epi32_mask(a, b);
}

#include "kernels/replicas/replica_sweep.h"

const sg_replica_kernels sg_replicas_avx512 = {sweep, thermal_sweep, copy, set_noise, set_bonuses};
