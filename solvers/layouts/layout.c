#include "solvers/layouts/layout.h"

#include <stdlib.h>
#include <string.h>

sg_status sg_layout_require(const sg_layout *layout, const sg_layout_request *request, double bytes,
                            sg_error *error) {
    const double walker = (double)layout->state_bytes + 16 * (double)layout->length;
    return sg_require_memory(bytes + (double)request->walkers * walker,
                             "this method's copy of the couplings", error);
}

double sg_dense_pass_work(size_t degree, size_t n) {
    const double row = 4 + (double)sg_padded(n) / 64;
    return degree == 2 ? (double)n * row : (double)n * (double)n * row / 3;
}

void sg_layout_free(sg_layout *layout) {
    if (layout) {
        sg_pool_release(&layout->pool);
        free(layout);
    }
}

void sg_walker_sum_pairs(sg_walker *walker) {
    const sg_layout *layout = walker->layout;
    int64_t twice = 0;
    for (size_t i = 0; i < layout->n; i++) {
        twice += walker->spins[i] * (walker->fields[i] + layout->bias[i]);
    }
    walker->value = twice / 2;
}

void sg_walker_reset_pairs(sg_walker *walker) {
    const sg_layout *layout = walker->layout;
    memcpy(walker->fields, layout->bias, layout->length * sizeof *walker->fields);
    for (size_t i = 0; i < layout->n; i++) {
        walker->changes.rows[i] = (uint32_t)i;
        walker->changes.weights[i] = (int32_t)walker->spins[i];
    }
    walker->changes.count = layout->n;
    layout->kind->add_rows(walker);
    sg_walker_sum_pairs(walker);
}
