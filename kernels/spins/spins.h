/* The inner loops of local search and bifurcation. Couplings and fields are integers, so a field
 * that is updated a billion times stays exact, and every instruction set gives the same bits.
 *
 * A `length` is a multiple of 64, and arrays of that length are aligned as sg_allocate aligns. */
#ifndef SG_KERNELS_SPINS_SPINS_H
#define SG_KERNELS_SPINS_SPINS_H

#include "kernels/isa.h"

#include <stddef.h>
#include <stdint.h>

enum {
    /* A position in [-1, 1] is seen by the couplings as an integer of at most this size. Eight
     * 8-bit couplings times twice this still add up within 16 bits. */
    SG_FULL_LEVEL = 16,
    SG_BYTE_ZERO = 128,
    SG_TILE_BYTES = 16
};

/* Rows to add, each times a weight of at most 2 * SG_FULL_LEVEL in size. */
typedef struct sg_row_changes {
    size_t count;
    uint32_t *rows;
    int32_t *weights;
} sg_row_changes;

/* The oscillators of simulated bifurcation. */
typedef struct sg_oscillators {
    size_t length;
    float *positions, *momenta;
    float *detunings;   /* each falls from 1 to 0 during a run */
    const float *gains; /* from a field to a force */
} sg_oscillators;

typedef struct sg_oscillator_step {
    float time_step;
    float coupling;
    float stiffness, final_stiffness; /* of the spring, at detunings 1 and 0 */
    float release;                    /* the share of its detuning that an oscillator loses */
    float inertia;                    /* the share of the momentum that is kept */
} sg_oscillator_step;

typedef struct sg_spin_kernels {
    /* fields += the sum of weight * row, where row r begins at rows + r * length. A byte holds its
     * coupling plus SG_BYTE_ZERO, since the instruction that multiplies bytes wants one unsigned.
     */
    void (*add_rows8)(int32_t *fields, size_t length, const uint8_t *rows,
                      const sg_row_changes *changes);
    void (*add_rows16)(int32_t *fields, size_t length, const int16_t *rows,
                       const sg_row_changes *changes);

    /* Draws limits such that a spin s in the field h flips if s h < limit: by the Metropolis rule
     * or the heat bath. `key` names the random numbers. */
    void (*draw_limits)(int32_t *limits, size_t length, uint64_t key, float temperature,
                        bool heat_bath);

    /* The first i >= from with spins[i] * fields[i] < limits[i], or `length`. */
    size_t (*next_flip)(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                        size_t from, size_t length);

    /* Lists first + i for every such i, and returns their number. The list has room for
     * length + 16. The arrays may begin at any multiple of 16. */
    size_t (*list_flips)(const int8_t *spins, const int32_t *fields, const int32_t *limits,
                         size_t length, uint32_t first, uint32_t *list);

    /* The i of least spins[i] * fields[i] among those with free_at[i] <= now or with that product
     * below `aspiration`; `length` if there is none. Ties go to the first in a circle from `from`,
     * which is a multiple of 16. */
    size_t (*best_flip)(const int8_t *spins, const int32_t *fields, const int32_t *free_at,
                        int32_t now, int32_t aspiration, size_t from, size_t length);

    /* One symplectic Euler step, with inelastic walls at -1 and 1. This and the next also take
     * a part of the arrays that begins and ends at multiples of 16. */
    void (*oscillate)(const sg_oscillators *oscillators, const int32_t *fields,
                      const sg_oscillator_step *step);

    /* Takes gain * position, clipped to SG_FULL_LEVEL in size, as each new level, if it is clipped
     * or more than `slack` away from the old one. Lists the changes; the lists have room for
     * length + 16. */
    void (*update_levels)(const float *positions, int32_t *levels, size_t length, float gain,
                          float slack, sg_row_changes *changes);

    /* The bytes for the couplings from[i] * factor, rounded and clipped to 127 in size. Any count
     * and alignment. */
    void (*narrow)(uint8_t *to, const int16_t *from, size_t count, float factor);

    /* rows[a + j][b + i] = rows[b + i][a + j] on a square tile of SG_TILE_BYTES a side, whose
     * entries have `width` bytes: 1 or 2. */
    void (*mirror_tile)(unsigned char *const *rows, size_t a, size_t b, size_t width);
} sg_spin_kernels;

/* It serves AVX-512 too. */
void sg_mirror_tile_avx2(unsigned char *const *rows, size_t a, size_t b, size_t width);

extern const sg_spin_kernels sg_spins_reference, sg_spins_avx2, sg_spins_avx512;

static inline sg_spin_kernels sg_spin_kernels_for(sg_isa isa) {
    return SG_FOR_ISA(isa, sg_spins_reference, sg_spins_avx2, sg_spins_avx512);
}

#endif
