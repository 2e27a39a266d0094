#include "kernels/normals/normals.h"
#include "model/generation/draft.h"

enum {
    DIMENSION,
    GAUSSIAN
};

static sg_status draw(sg_draft *draft) {
    const size_t dimension = (size_t)draft->values[DIMENSION], bonds = dimension * draft->n;
    const bool gaussian = draft->values[GAUSSIAN] != 0;
    size_t side = 0;
    SG_TRY(sg_draft_side(draft, dimension, 3, 1, &side));
    SG_TRY(sg_draft_reserve(draft, (double)bonds, 2, (double)(bonds * sizeof(int16_t))));
    int16_t *levels = draft->scratch;
    sg_draw_levels(draft, gaussian ? bonds : 0, levels);
    for (size_t site = 0; site < draft->n; site++) {
        for (size_t axis = 0, stride = 1; axis < dimension; axis++, stride *= side) {
            const bool wraps = site / stride % side == side - 1;
            const size_t next = wraps ? site - (side - 1) * stride : site + stride;
            const double weight =
                gaussian ? (double)*levels++ / SG_LEVELS_PER_SIGMA : sg_draw_sign(draft);
            SG_TRY(sg_draft_add_pair(draft, site, next, weight));
        }
    }
    return SG_OK;
}

const sg_family sg_family_ea = {
    .info = {"ea", "the Edwards-Anderson model on a periodic lattice of N = L^dimension spins",
             false},
    .problem = SG_PROBLEM_ISING,
    .parameters = {[DIMENSION] = {"dimension", 3, 2, 8, true, "the dimension of the lattice"},
                   [GAUSSIAN] = {"gaussian", 0, 0, 1, true,
                                 "1 for normal couplings, 0 for -1 and +1"}},
    .draw = draw,
};
