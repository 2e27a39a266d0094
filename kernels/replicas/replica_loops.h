/* Kernels that are plain loops. Each instruction set's file includes them, and the compiler
 * vectorises them for it. */
#ifndef SG_KERNELS_REPLICAS_REPLICA_LOOPS_H
#define SG_KERNELS_REPLICAS_REPLICA_LOOPS_H

#include "kernels/replicas/thermal_sweep.h"

/* Where the next spin's noise begins. */
static inline size_t next_noise(uint64_t *key, size_t period) {
    *key = *key * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*key >> 40) & (period - 1);
}

static inline void copy(uint64_t *lanes, size_t n, size_t from, size_t to) {
#pragma omp simd
    for (size_t i = 0; i < n; i++) {
        lanes[i] ^= ((lanes[i] >> from ^ lanes[i] >> to) & 1) << to;
    }
}

/* A bonus may take a quarter of the integers' range, and noise the rest. */
static inline float quarter_range(size_t width) {
    return width == 1 ? 0x1p6f : width == 2 ? 0x1p14f : 0x1p29f;
}

static inline int32_t at_most(float x, float most) {
    return (int32_t)(x < most ? x : most);
}

static inline void set_noise(const sg_replica_range *range, const float *variates,
                             float temperature) {
    const size_t count = range->period + SG_REPLICAS;
    const float one = 1 << SG_LIMIT_BITS, scale = one * temperature / 2;
    const float most = 3 * quarter_range(range->width) - 1;
    if (range->width == 1) {
        uint8_t *noise = range->noise;
#pragma omp simd
        for (size_t k = 0; k < count; k++) {
            noise[k] = (uint8_t)at_most(variates[k] < 0 ? 0 : scale * variates[k] + one, most);
        }
    } else if (range->width == 2) {
        uint16_t *noise = range->noise;
#pragma omp simd
        for (size_t k = 0; k < count; k++) {
            noise[k] = (uint16_t)at_most(variates[k] < 0 ? 0 : scale * variates[k] + one, most);
        }
    } else {
        int32_t *noise = range->noise;
#pragma omp simd
        for (size_t k = 0; k < count; k++) {
            noise[k] = at_most(variates[k] < 0 ? 0 : scale * variates[k] + one, most);
        }
    }
}

static inline void set_bonuses(sg_replicas *replicas, const sg_replica_range *range,
                               const float *reactions, float factor) {
    const float scale = (1 << SG_LIMIT_BITS) * factor / 2, most = quarter_range(range->width) - 1;
    const uint32_t ones = sg_repeated(1, range->width);
    uint32_t *bonuses = replicas->bonuses;
    const size_t end = range->end;
#pragma omp simd
    for (size_t i = range->begin; i < end; i++) {
        bonuses[i] = ones * (uint32_t)at_most(scale * reactions[i], most);
    }
}

#endif
