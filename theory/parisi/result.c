#include "theory/parisi/result.h"

#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

sg_threshold_result sg_threshold_draft(void) {
    sg_threshold_result draft = {.e_alg_lower = NAN, .e_alg_upper = NAN};
    draft.e_alg = draft.e_opt = draft.ratio = (sg_estimate){NAN, NAN};
    draft.free_energy = draft.energy = draft.entropy = draft.q_ea = (sg_estimate){NAN, NAN};
    return draft;
}

/* A list that is NULL stays so. */
static void *keep(sg_arena *arena, const void *list, size_t count, size_t size) {
    void *copy = list ? sg_arena_take(arena, count, size) : NULL;
    return copy ? memcpy(copy, list, count * size) : NULL;
}

static sg_step_function keep_gamma(sg_arena *arena, sg_step_function gamma) {
    return (sg_step_function){gamma.steps,
                              keep(arena, gamma.breaks, gamma.steps + 1, sizeof(double)),
                              keep(arena, gamma.heights, gamma.steps, sizeof(double))};
}

static sg_threshold_result keep_lists(sg_arena *arena, sg_threshold_result from) {
    from.gamma_alg = keep_gamma(arena, from.gamma_alg);
    from.gamma_opt = keep_gamma(arena, from.gamma_opt);
    from.atom_overlaps = keep(arena, from.atom_overlaps, from.atom_count, sizeof(double));
    from.atom_weights = keep(arena, from.atom_weights, from.atom_count, sizeof(double));
    from.gaps = keep(arena, from.gaps, from.gap_count, sizeof(sg_gap));
    from.rsb_overlaps = keep(arena, from.rsb_overlaps, from.rsb_steps + 1, sizeof(sg_estimate));
    from.rsb_heights = keep(arena, from.rsb_heights, from.rsb_steps + 1, sizeof(sg_estimate));
    return from;
}

sg_status sg_threshold_result_copy(const sg_threshold_result *draft, sg_threshold_result **result,
                                   sg_error *error) {
    sg_arena counted = {NULL, sizeof *draft};
    (void)keep_lists(&counted, *draft);
    if (!(*result = malloc(counted.used))) {
        return sg_out_of_memory(error);
    }
    **result = keep_lists(&(sg_arena){(char *)*result, sizeof *draft}, *draft);
    return SG_OK;
}

bool sg_is_in_gap(double t, size_t gap_count, const sg_gap *gaps) {
    bool inside = false;
    for (size_t i = 0; i < gap_count; i++) {
        inside |= t > gaps[i].start.value && t < gaps[i].end.value;
    }
    return inside;
}

void sg_threshold_result_free(sg_threshold_result *result) {
    free(result);
}
