/* The standard normal numbers behind the couplings. Number k of a stream depends on the seed, the
 * stream and k alone, and is the same bits everywhere: it takes only integer arithmetic and
 * correctly rounded operations. A seed names an instance through this, so it must never change. */
#ifndef SG_KERNELS_NORMALS_NORMALS_H
#define SG_KERNELS_NORMALS_NORMALS_H

#include "kernels/isa.h"

#include <stddef.h>
#include <stdint.h>

enum {
    SG_NORMAL_GROUP = 64,
    SG_LEVELS_PER_SIGMA = 4096
};

typedef struct sg_normal_stream {
    uint64_t seed;
    uint32_t stream;
} sg_normal_stream;

typedef struct sg_normal_kernels {
    /* The SG_NORMAL_GROUP numbers from number group * SG_NORMAL_GROUP on. */
    void (*values)(sg_normal_stream stream, uint64_t group, float *values);
    /* Those of `groups` groups, times SG_LEVELS_PER_SIGMA and rounded. */
    void (*levels)(sg_normal_stream stream, uint64_t group, size_t groups, int16_t *levels);
} sg_normal_kernels;

extern const sg_normal_kernels sg_normals_reference, sg_normals_avx2, sg_normals_avx512;

static inline const sg_normal_kernels *sg_normal_kernels_for(sg_isa isa) {
    return SG_FOR_ISA(isa, &sg_normals_reference, &sg_normals_avx2, &sg_normals_avx512);
}

#endif
