#include "kernels/gf2/gf2.h"

static void add_reference(sg_strip_row *rows, const uint64_t *masks, size_t count,
                          const sg_strip_row *sources) {
    for (size_t r = 0; r < count; r++) {
        for (uint64_t mask = masks[r]; mask; mask &= mask - 1) {
            sg_strip_add(&rows[r], &sources[__builtin_ctzll(mask)]);
        }
    }
}

sg_gf2_kernel *sg_gf2_kernel_for(sg_isa isa) {
    return SG_FOR_ISA(isa, add_reference, sg_gf2_add_avx2, sg_gf2_add_avx512);
}
