#include "kernels/blis.h"

#include "spinglass/core.h"

#include <blis.h>
#include <pthread.h>
#include <stdio.h>
#include <strings.h>

#if defined(SG_HAVE_X86_KERNELS) && defined(BLIS_CONFIG_ZEN3) && defined(BLIS_CONFIG_HASWELL)
#include <cpuid.h>

/* BLIS tells Intel's CPUs by their features, but AMD's by their family, and only up to Zen 4. */
static bool blis_knows_cpu(void) {
    enum {
        LAST_KNOWN_AMD_FAMILY = 0x19
    };
    unsigned signature = 0;
    unsigned unused[3];
    (void)__get_cpuid(1, &signature, &unused[0], &unused[1], &unused[2]);
    const unsigned family = (signature >> 8 & 0xF) + (signature >> 20 & 0xFF);
    return __builtin_cpu_is("intel") ||
           (__builtin_cpu_is("amd") && family <= LAST_KNOWN_AMD_FAMILY);
}

/* On other CPUs it falls back to plain C, several times slower than the AVX2 kernels that it has.
 */
static int better_configuration(void) {
    if (blis_knows_cpu() || !__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
        return -1;
    }
    return __builtin_cpu_is("amd") ? BLIS_ARCH_ZEN3 : BLIS_ARCH_HASWELL;
}
#else
static int better_configuration(void) {
    return -1;
}
#endif

int sg_blis_arch_type(const char *name) {
    for (int number = 0; name && number < BLIS_NUM_ARCHS; number++) {
        if (strcasecmp(name, bli_arch_string((arch_t)number)) == 0) {
            return number;
        }
    }
    return name ? -1 : better_configuration();
}

static pthread_once_t described = PTHREAD_ONCE_INIT;
static char description[64];

static void describe(void) {
    bli_init();
    (void)snprintf(description, sizeof description, "%s %s", bli_info_get_version_str(),
                   bli_arch_string(bli_arch_query_id()));
}

const char *sg_blis_configuration(void) {
    (void)pthread_once(&described, describe);
    return description;
}

void sg_blis_multiply(const sg_matrix_product *product) {
    rntm_t runtime = BLIS_RNTM_INITIALIZER;
    bli_rntm_set_num_threads(1, &runtime);
    float one = 1;
    float keep = product->accumulate ? 1 : 0;
    bli_sgemm_ex(product->transpose_a ? BLIS_TRANSPOSE : BLIS_NO_TRANSPOSE, BLIS_NO_TRANSPOSE,
                 (dim_t)product->rows, (dim_t)product->columns, (dim_t)product->depth, &one,
                 (float *)product->a, (inc_t)product->a_stride, 1, (float *)product->b,
                 (inc_t)product->b_stride, 1, &keep, product->c, (inc_t)product->c_stride, 1, NULL,
                 &runtime);
}
