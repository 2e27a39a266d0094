#include "kernels/replicas/replica_loops.h"

#include <string.h>

enum {
    HALF = SG_REPLICAS / 2
};

static void read_noise(const sg_replica_range *range, size_t first, uint32_t noise[SG_REPLICAS]) {
    if (range->width == 4) {
        memcpy(noise, (const uint32_t *)range->noise + first, SG_REPLICAS * sizeof *noise);
    }
    for (size_t r = 0; range->width == 2 && r < SG_REPLICAS; r++) {
        noise[r] = ((const uint16_t *)range->noise)[first + r];
    }
    for (size_t r = 0; range->width == 1 && r < SG_REPLICAS; r++) {
        noise[r] = ((const uint8_t *)range->noise)[first + r];
    }
}

/* Half of the replicas of spin i, in loops that a compiler can vectorise. Sums wrap round, as they
 * do in narrow lanes: only the whole field is sure to fit. Returns the flips. */
static uint32_t visit(sg_replicas *replicas, size_t i, size_t width, size_t first,
                      const uint32_t noise[HALF], const uint32_t bits[HALF]) {
    uint32_t down[HALF] = {0}, flips = 0;
    for (size_t e = replicas->offsets[i]; e < replicas->offsets[i + 1]; e++) {
        const uint32_t other = (uint32_t)(replicas->lanes[replicas->edges[e].neighbour] >> first);
        const uint32_t step = replicas->edges[e].step;
#pragma omp simd
        for (size_t r = 0; r < HALF; r++) {
            down[r] += step & -(uint32_t)((other & bits[r]) != 0);
        }
    }
    const uint32_t own = (uint32_t)(replicas->lanes[i] >> first), total = replicas->totals[i];
    const uint32_t spare = (uint32_t)(32 - 8 * width), bonus = replicas->bonuses[i] >> spare;
    int32_t losses[HALF];
#pragma omp simd reduction(| : flips)
    for (size_t r = 0; r < HALF; r++) {
        const int32_t field = (int32_t)((total - down[r]) << spare) >> spare;
        const int32_t cost = own & bits[r] ? -field : field;
        const int32_t flip = -(cost < (int32_t)((noise[r] + bonus) >> SG_LIMIT_BITS));
        losses[r] = 2 * cost & flip;
        flips |= bits[r] & (uint32_t)flip;
    }
    for (size_t r = 0; r < HALF; r++) {
        replicas->values[first + r] -= losses[r];
    }
    return flips;
}

static void sweep(sg_replicas *replicas, const sg_replica_range *range, uint64_t key) {
    uint32_t bits[HALF], noise[SG_REPLICAS] = {0};
    for (size_t r = 0; r < HALF; r++) {
        bits[r] = (uint32_t)1 << r;
    }
    for (size_t i = range->begin; i < range->end; i++) {
        read_noise(range, next_noise(&key, range->period), noise);
        for (size_t first = 0; first < SG_REPLICAS; first += HALF) {
            const uint64_t flips = visit(replicas, i, range->width, first, noise + first, bits);
            replicas->lanes[i] ^= flips << first;
        }
    }
}

const sg_replica_kernels sg_replicas_reference = {sweep, thermal_sweep, copy, set_noise,
                                                  set_bonuses};
