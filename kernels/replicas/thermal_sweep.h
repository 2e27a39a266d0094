/* The sweep that keeps the Boltzmann distribution. Each instruction set's file includes it, and the
 * compiler vectorises it for that set. */
#ifndef SG_KERNELS_REPLICAS_THERMAL_SWEEP_H
#define SG_KERNELS_REPLICAS_THERMAL_SWEEP_H

#include "kernels/replicas/replicas.h"
#include "kernels/spins/variates.h"

/* Sums wrap round: only the whole gain is sure to fit. */
typedef uint32_t eight_lanes __attribute__((vector_size(32)));

typedef int32_t eight_costs __attribute__((vector_size(32)));
typedef float eight_limits __attribute__((vector_size(32)));

enum {
    BYTES = SG_REPLICAS / 8,
    CHUNK = 32 /* spins whose variates are drawn together */
};

/* A replica flips if that costs less than its limit. Short loops keep their constants in registers.
 */
static inline void draw_thermal_limits(float *limits, uint32_t count, uint32_t first, uint64_t key,
                                       float temperature, bool heat_bath) {
#pragma omp simd
    for (uint32_t k = 0; k < count; k++) {
        limits[k] = hashed_uniform(first + k, key);
    }
    if (heat_bath) {
#pragma omp simd
        for (uint32_t k = 0; k < count; k++) {
            limits[k] /= 1 - limits[k];
        }
    }
#pragma omp simd
    for (uint32_t k = 0; k < count; k++) {
        limits[k] = -temperature * quick_log(limits[k]);
    }
}

/* `losses` add up the costs of the flips, and their high halves, which tell how often that wraps.
 */
static inline __attribute__((always_inline)) void
visit_spin(const sg_flip_terms *terms, uint64_t *lanes, size_t i, bool products,
           const float *limits, eight_lanes *losses, eight_costs *high_losses) {
    const eight_lanes *masks = (const eight_lanes *)terms->masks;
    const uint32_t *word = terms->words + terms->offsets[i];
    const uint32_t *const end = terms->words + terms->offsets[i + 1];
    eight_lanes gains[BYTES], flips[2] = {{0}};
    for (size_t b = 0; b < BYTES; b++) {
        gains[b] = (eight_lanes){0} + *word;
    }
    for (word++; word < end;) {
        const uint32_t step = word[0], *const next = word + 2 + word[1];
        uint64_t counted = products ? UINT64_MAX : 0;
        word += 2;
        do {
            counted = products ? counted & (lanes[*word / 2] ^ -(uint64_t)(*word % 2))
                               : counted ^ lanes[*word];
        } while (++word != next);
#pragma GCC unroll 8
        for (size_t b = 0; b < BYTES; b++) {
            gains[b] += masks[counted >> 8 * b & 255] & step;
        }
    }
#pragma GCC unroll 8
    for (size_t b = 0; b < BYTES; b++) {
        const eight_lanes down = masks[lanes[i] >> 8 * b & 255], cost = (gains[b] ^ down) - down;
        const eight_costs c = (eight_costs)cost; /* GCC 8 has no __builtin_convertvector */
        const eight_limits size = {(float)c[0], (float)c[1], (float)c[2], (float)c[3],
                                   (float)c[4], (float)c[5], (float)c[6], (float)c[7]};
        const eight_lanes flipped = (eight_lanes)(size < ((const eight_limits *)limits)[b]);
        losses[b] += cost & flipped;
        high_losses[b] += (eight_costs)(cost & flipped) >> 16;
        flips[b / 4] |= flipped & (eight_lanes){1, 2, 4, 8, 16, 32, 64, 128} << 8 * (b % 4);
    }
    uint32_t low = 0, high = 0;
    for (size_t r = 0; r < 8; r++) {
        low |= flips[0][r];
        high |= flips[1][r];
    }
    lanes[i] ^= (uint64_t)high << 32 | low;
}

static inline void thermal_sweep(const sg_flip_terms *terms, uint64_t *lanes, int64_t *values,
                                 uint64_t key, float temperature, bool heat_bath) {
    for (size_t first = 0; first < terms->n; first += CHUNK) {
        const size_t count = terms->n - first < CHUNK ? terms->n - first : CHUNK;
        _Alignas(64) float limits[CHUNK * SG_REPLICAS];
        eight_lanes losses[BYTES] = {{0}};
        eight_costs high_losses[BYTES] = {{0}};
        draw_thermal_limits(limits, (uint32_t)count * SG_REPLICAS, (uint32_t)first * SG_REPLICAS,
                            key, temperature, heat_bath);
        for (size_t k = 0; k < count; k++) {
            if (terms->products) {
                visit_spin(terms, lanes, first + k, true, limits + k * SG_REPLICAS, losses,
                           high_losses);
            } else {
                visit_spin(terms, lanes, first + k, false, limits + k * SG_REPLICAS, losses,
                           high_losses);
            }
        }
        for (size_t b = 0; b < BYTES; b++) {
            for (size_t r = 0; r < 8; r++) {
                const int64_t high = (int64_t)high_losses[b][r] * 65536;
                values[8 * b + r] -= high + (uint32_t)(losses[b][r] - (uint32_t)high);
            }
        }
    }
}

#endif
