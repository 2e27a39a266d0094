#include "spinglass/core.h"

#include "kernels/isa.h"
#include "support/system/cores.h"

#include <limits.h>
#include <omp.h>

const char *sg_version(void) {
    return SG_VERSION;
}

const char *sg_instruction_set(void) {
    return sg_isa_name(sg_isa_selected());
}

void sg_set_threads(size_t threads) {
    omp_set_num_threads(threads > 0 && threads <= INT_MAX ? (int)threads : (int)sg_usable_cores());
}

size_t sg_threads(void) {
    /* Inside a team, a further one would have one thread. */
    const bool nested = omp_get_active_level() >= omp_get_max_active_levels();
    return nested ? 1 : (size_t)omp_get_max_threads();
}
