/* Sweeps of 64 replicas of a sparse graph at once. Bit r of lanes[i] is set where spin i of replica
 * r is -1. A spin's 64 fields are summed in integers of 1, 2 or 4 bytes, the narrowest that hold
 * them, and every instruction set gives the same bits. */
#ifndef SG_KERNELS_REPLICAS_REPLICAS_H
#define SG_KERNELS_REPLICAS_REPLICAS_H

#include "kernels/isa.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SG_REPLICAS = 64,
    SG_LIMIT_BITS = 3 /* noise and bonuses have these after the binary point */
};

/* An integer of `width` bytes, repeated to fill four. All single numbers below are held so. */
static inline uint32_t sg_repeated(int32_t value, size_t width) {
    return width == 1   ? (uint8_t)value * 0x01010101U
           : width == 2 ? (uint16_t)value * 0x00010001U
                        : (uint32_t)value;
}

typedef struct sg_replica_edge {
    uint32_t neighbour;
    uint32_t step; /* twice the weight */
} sg_replica_edge;

typedef struct sg_replicas {
    const size_t *offsets;
    const sg_replica_edge *edges;
    const uint32_t *totals; /* the field of each spin when all are up */
    uint32_t *bonuses;
    uint64_t *lanes;
    int64_t values[SG_REPLICAS]; /* a flip takes 2 s h from one */
} sg_replicas;

/* Spins whose fields fit in `width` bytes with a sign. */
typedef struct sg_replica_range {
    size_t begin, end, width;
    void *noise;   /* period + SG_REPLICAS integers of that width, with no sign */
    size_t period; /* a power of two */
} sg_replica_range;

/* Terms of any degree, by spin. Spin i's words, from offsets[i], give what its value +1 gains over
 * -1: a constant, and then for each term a step, a count, and that many other spins. The step is
 * added where an odd number of those are -1. With `products` it is added where each index c of
 * them has bit c / 2 equal to c % 2. */
typedef struct sg_flip_terms {
    size_t n;
    bool products;
    const size_t *offsets;
    const uint32_t *words;
    _Alignas(32) uint32_t masks[256][8]; /* all ones where the byte has that bit */
} sg_flip_terms;

typedef struct sg_replica_kernels {
    /* Takes the spins in turn, and flips one where s h < (noise + bonus) >> SG_LIMIT_BITS. `key`
     * chooses where each spin reads the noise. */
    void (*sweep)(sg_replicas *replicas, const sg_replica_range *range, uint64_t key);

    /* The same by the Metropolis rule or the heat bath, with a fresh variate for every flip, so
     * that it keeps the Boltzmann distribution; a table of noise is faster, but does not. */
    void (*thermal_sweep)(const sg_flip_terms *terms, uint64_t *lanes, int64_t *values,
                          uint64_t key, float temperature, bool heat_bath);

    /* Makes replica `to` a copy of replica `from`. */
    void (*copy)(uint64_t *lanes, size_t n, size_t from, size_t to);

    /* Fills the range's noise for the Metropolis rule, from exponential variates. One that is
     * negative refuses even a flip that costs nothing. */
    void (*set_noise)(const sg_replica_range *range, const float *variates, float temperature);

    /* Lets each spin of the range flip as if that cost `factor` times its reaction less. */
    void (*set_bonuses)(sg_replicas *replicas, const sg_replica_range *range,
                        const float *reactions, float factor);
} sg_replica_kernels;

extern const sg_replica_kernels sg_replicas_reference, sg_replicas_avx2, sg_replicas_avx512;

static inline sg_replica_kernels sg_replica_kernels_for(sg_isa isa) {
    return SG_FOR_ISA(isa, sg_replicas_reference, sg_replicas_avx2, sg_replicas_avx512);
}

#endif
