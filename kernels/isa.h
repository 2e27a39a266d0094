/* The instruction sets that kernels are written for. A family of kernels has a table of functions
 * for each set, and sg_X_kernels_for(isa) chooses among them. Each architecture numbers its own
 * sets from 1, and tests loop up to sg_isa_selected(). */
#ifndef SG_KERNELS_ISA_H
#define SG_KERNELS_ISA_H

#include <stdbool.h>

typedef enum sg_isa {
    SG_ISA_REFERENCE,
    SG_ISA_AVX2,
    SG_ISA_AVX512,
    SG_ISA_NEON = 1
} sg_isa;

/* The one of the three that `isa` asks for. The last two need exist only on x86. */
#ifdef SG_HAVE_X86_KERNELS
#define SG_FOR_ISA(isa, reference, avx2, avx512)                                                   \
    ((isa) == SG_ISA_AVX512 ? (avx512) : (isa) == SG_ISA_AVX2 ? (avx2) : (reference))
#else
#define SG_FOR_ISA(isa, reference, avx2, avx512) ((void)(isa), (reference))
#endif

/* The best that this CPU runs, lowered by SPINGLASS_ISA. */
sg_isa sg_isa_selected(void);

const char *sg_isa_name(sg_isa isa);

/* Whether AVX-512 has its 16-bit dot product here, as files named *_vnni.c need. */
bool sg_isa_has_vnni(void);

#endif
