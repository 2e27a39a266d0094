/* Kernels that are plain loops. Each instruction set's file includes them, and the compiler
 * vectorises them for it. */
#ifndef SG_KERNELS_SPINS_SPIN_LOOPS_H
#define SG_KERNELS_SPINS_SPIN_LOOPS_H

#include "kernels/spins/spins.h"
#include "kernels/spins/variates.h"

#include <math.h>

static inline int32_t round_up(float x) {
    const int32_t whole = (int32_t)x;
    return whole + ((float)whole < x);
}

/* A flip costs 2 s h. The cap keeps a limit, which is at most 17 of these, within 31 bits. */
static inline float half_temperature(float temperature) {
    return temperature < 0x1p27f ? 0.5f * temperature : 0x1p26f;
}

static inline void draw_limits(int32_t *limits, size_t length, uint64_t key, float temperature,
                               bool heat_bath) {
    const float scale = half_temperature(temperature);
    const uint32_t count = (uint32_t)length;
    if (heat_bath) {
#pragma omp simd
        for (uint32_t i = 0; i < count; i++) {
            const float u = hashed_uniform(i, key);
            limits[i] = round_up(scale * quick_log((1 - u) / u));
        }
    } else {
#pragma omp simd
        for (uint32_t i = 0; i < count; i++) {
            limits[i] = round_up(-scale * quick_log(hashed_uniform(i, key)));
        }
    }
}

static inline void oscillate(const sg_oscillators *oscillators, const int32_t *fields,
                             const sg_oscillator_step *step) {
    const sg_oscillators o = *oscillators;
    const sg_oscillator_step s = *step;
    const float span = s.stiffness - s.final_stiffness;
#pragma omp simd
    for (size_t i = 0; i < o.length; i++) {
        const float x = o.positions[i];
        const float detuning = o.detunings[i] * (1 - s.release);
        const float force =
            s.coupling * o.gains[i] * (float)fields[i] - (s.final_stiffness + span * detuning) * x;
        const float momentum = s.inertia * o.momenta[i] + s.time_step * force;
        const float moved = x + s.time_step * momentum;
        const bool inside = isless(fabsf(moved), 1.0f);
        o.detunings[i] = detuning;
        o.positions[i] = inside ? moved : copysignf(1, moved);
        o.momenta[i] = inside ? momentum : 0;
    }
}

static inline void narrow(uint8_t *to, const int16_t *from, size_t count, float factor) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const float scaled = (float)from[i] * factor;
        const int32_t level = (int32_t)(scaled + copysignf(0.5f, scaled));
        const int32_t capped = level > INT8_MAX ? INT8_MAX : level;
        to[i] = (uint8_t)((capped < -INT8_MAX ? -INT8_MAX : capped) + SG_BYTE_ZERO);
    }
}

#endif
