#include "theory/parisi/pde/pde.h"

#include <math.h>
#include <string.h>

/* Limits on the nodes, which take about 400 bytes each with their weights. */
static const double most_level_nodes = 1 << 19, most_nodes = 1 << 22;

/* Fills the last tile with copies of the last solved node. */
static void pad_targets(sg_pde_level *level) {
    for (size_t j = level->solved; j % SG_HEAT_TILE != 0; j++) {
        level->nodes.x[j] = level->nodes.x[j - 1];
    }
}

static size_t plan_step(const sg_pde *pde, size_t index, sg_pde_level *into) {
    const sg_pde_level *level = &pde->levels[index];
    sg_heat_step *step = &into->step;
    step->r = level->r;
    step->variance = level->variance;
    step->target = into->nodes;
    step->target.count = into->solved;
    step->weights = NULL;
    if (index == pde->last) {
        return 0;
    }
    step->source = level[1].nodes;
    pad_targets(into);
    return sg_heat_plan(step);
}

static void apply_step(const sg_pde *pde, size_t index, sg_pde_level *into) {
    const sg_pde_level *level = &pde->levels[index];
    if (index == pde->steps) {
        sg_log_cosh(pde->model->beta, &into->step.target);
        into->offset = M_LN2 / pde->model->beta;
    } else if (index == pde->last) {
        sg_step_from_kink(level->r, level->variance, &into->step.target);
        into->offset = 0;
    } else {
        sg_heat_apply(&pde->kernels, &into->step);
        into->offset = level[1].offset - level->r * level->variance / 2;
    }
}

void sg_pde_sample(const sg_pde *pde, size_t index, sg_pde_level *samples) {
    plan_step(pde, index, samples);
    apply_step(pde, index, samples);
}

static double reach(const sg_pde *pde, const sg_pde_level *level) {
    return level->drift + pde->window * level->deviation;
}

/* A field keeps the process away from the origin for a while; its drift only adds to that. */
static sg_grid choose_grid(const sg_pde *pde, size_t index, double strip) {
    const sg_pde_level *level = &pde->levels[index];
    const double sigma =
        (index == pde->first ? pde->model->field_deviation : sqrt(level[-1].variance)) /
        pde->refinement;
    const double lowest = pde->model->field_mean - pde->window * level->deviation;
    return pde->shortcuts && lowest > pde->model->field_mean / 2
               ? sg_grid_from(lowest, sigma)
               : sg_grid_from_origin(sigma, strip / pde->refinement);
}

/* The largest x that the solved nodes of the level before read from this one. */
static double needed_extent(const sg_pde *pde, size_t index, const sg_grid *grid) {
    if (index == pde->first) {
        return INFINITY;
    }
    const sg_pde_level *before = &pde->levels[index - 1];
    const bool spread = pde->model->field_deviation > 0 && grid->start == 0;
    return fmax(before->linear_from, spread ? 0 : pde->model->field_mean) +
           before->r * before->variance + (SG_GAUSSIAN_TAIL + 1) * sqrt(before->variance);
}

/* Where the process can be at a level, if it starts on the nodes of the first. */
static sg_node_clusters clusters_at(const sg_pde *pde, size_t index) {
    const sg_pde_level *level = &pde->levels[index], *first = &pde->levels[pde->first];
    const double spread = pde->window * level->noise;
    return (sg_node_clusters){first->nodes.x, first->solved, spread,
                              spread + (level->drift - first->drift)};
}

/* The nodes end where the process cannot reach, or where the level before no longer reads them. */
static sg_status lay_nodes(sg_pde *pde, size_t index, const sg_grid *grid, sg_error *error) {
    sg_pde_level *level = &pde->levels[index];
    const bool clustered = pde->first < index && index < pde->clustered;
    const sg_node_clusters clusters = clusters_at(pde, index);
    const double end = fmin(reach(pde, level), needed_extent(pde, index, grid));
    const double nodes = clustered ? sg_grid_fill_clusters(grid, &clusters, NULL, NULL)
                                   : sg_grid_count(grid, end) + 1;
    const double stored = pde->keep_weights ? (double)pde->node_count : 0;
    if (!(nodes <= most_level_nodes && nodes + stored <= most_nodes &&
          grid->coarse > 1e-14 * end)) {
        return sg_fail(error, SG_TOO_LARGE,
                       "step %zu of gamma is too short for its place or its height: the PDE would "
                       "need more than %.0f nodes there, or %.0f in all",
                       index, most_level_nodes, most_nodes);
    }
    SG_TRY(sg_pde_reserve_nodes(level, (size_t)nodes, error));
    if (clustered) {
        (void)sg_grid_fill_clusters(grid, &clusters, level->nodes.x, level->nodes.width);
        while (level->solved > 0 && level->nodes.x[level->solved - 1] > level->linear_from) {
            level->solved--;
        }
    } else {
        sg_grid_fill(grid, level->nodes.count, level->nodes.x, level->nodes.width);
        if (level->linear_from < end) {
            level->solved = (size_t)sg_grid_count(grid, level->linear_from);
        }
    }
    return SG_OK;
}

static sg_status solve_nodes(sg_pde *pde, size_t index, sg_error *error) {
    sg_pde_level *level = &pde->levels[index];
    const size_t weights = plan_step(pde, index, level);
    if (pde->keep_weights && weights > 0) {
        SG_TRY(sg_buffer_reserve(&level->weight_memory, weights * sizeof(double), error));
        level->step.weights = level->weight_memory.data;
    }
    apply_step(pde, index, level);
    return SG_OK;
}

static sg_status solve_on_grid(sg_pde *pde, size_t index, const sg_grid *grid, sg_error *error) {
    sg_pde_level *level = &pde->levels[index];
    const sg_heat_nodes *nodes = &level->nodes;
    SG_TRY(lay_nodes(pde, index, grid, error));
    const size_t count = nodes->count, solved = level->solved;

    /* Whole tiles are solved, but the last may run into the linear part, whose x it must keep. */
    double kept[SG_HEAT_TILE];
    const size_t tile_end = sg_heat_tiles(solved) * SG_HEAT_TILE;
    const size_t overlap = (tile_end < count ? tile_end : count) - solved;
    memcpy(kept, nodes->x + solved, overlap * sizeof *kept);
    SG_TRY(solve_nodes(pde, index, error));
    memcpy(nodes->x + solved, kept, overlap * sizeof *kept);

    const double base = solved > 0 ? nodes->phi[0] : nodes->x[0] - level->offset;
    level->offset += base;
    for (size_t j = 0; j < solved; j++) {
        nodes->phi[j] -= base;
    }
    for (size_t j = solved; j < count; j++) {
        nodes->phi[j] = nodes->x[j] - level->offset;
        nodes->phi_x[j] = 1;
        nodes->phi_xx[j] = 0;
    }
    return SG_OK;
}

/* From the fall of Phi_xx between the first two nodes, as if Phi were a log cosh. */
static double measure_strip(const sg_pde_level *level) {
    const double fall = 1 - level->nodes.phi_xx[1] / level->nodes.phi_xx[0];
    if (!(fall > 1e-9)) {
        return INFINITY;
    }
    return M_PI_2 * level->nodes.x[1] * sqrt(fmax(1 / fall - 2.0 / 3, 0.05));
}

static double guess_strip(const sg_pde *pde, size_t index) {
    const sg_pde_level *level = &pde->levels[index];
    if (index == pde->steps) {
        return M_PI_2 / pde->model->beta;
    }
    const double own = 1 / (level->r / M_PI_2 + 0.45 / sqrt(level->variance));
    return fmin(index == pde->last ? own : fmax(own, 0.95 * level[1].strip),
                level->linear_from / 3);
}

/* Under a Gaussian field the early noise can be minute beside the field's spread. The process then
 * stays close to the node that it starts on, so those nodes are chosen now, and the levels from
 * here back to the first leave out the space between them. */
static sg_status start_clusters(sg_pde *pde, size_t index, sg_error *error) {
    const sg_pde_level *level = &pde->levels[index];
    const double span = 2 * pde->window * level->noise + level->drift - pde->model->field_mean;
    if (pde->clustered > 0 || !pde->shortcuts || index == pde->first ||
        span >= pde->model->field_deviation) {
        return SG_OK;
    }
    pde->field_grid = choose_grid(pde, pde->first, 0.8 * level->strip);
    if (span >= pde->field_grid.coarse / 2 || span >= 4 * pde->field_grid.fine) {
        return SG_OK;
    }
    SG_TRY(lay_nodes(pde, pde->first, &pde->field_grid, error));
    pde->clustered = pde->levels[pde->first].solved > 0 ? index + 1 : 0;
    return SG_OK;
}

sg_status sg_pde_solve_level(sg_pde *pde, size_t index, sg_error *error) {
    sg_pde_level *level = &pde->levels[index];
    level->strip = guess_strip(pde, index);
    SG_TRY(start_clusters(pde, index, error));
    const bool clustered = index < pde->clustered;
    sg_grid grid = pde->field_grid;
    if (!clustered) {
        grid = choose_grid(pde, index, level->strip);
    } else if (index != pde->first) {
        grid = sg_grid_from(0, sqrt(level[-1].variance) / pde->refinement);
    }
    for (;;) {
        SG_TRY(solve_on_grid(pde, index, &grid, error));
        if (clustered || grid.start > 0 || level->solved < 2) {
            break;
        }
        level->strip = measure_strip(level);
        if (grid.fine <= 1.05 * choose_grid(pde, index, level->strip).fine) {
            break;
        }
        grid = choose_grid(pde, index, 0.9 * level->strip);
    }
    pde->node_count += level->nodes.count;
    return SG_OK;
}

/* Also sets the law of the field, which is where the process starts. */
static sg_status solve_first_level(sg_pde *pde, sg_error *error) {
    sg_pde_level *level = &pde->levels[pde->first];
    const double mean = pde->model->field_mean, deviation = pde->model->field_deviation;
    if (deviation == 0) {
        SG_TRY(sg_pde_reserve_nodes(level, 1, error));
        level->nodes.x[0] = mean;
        level->law[0] = 1;
        return solve_nodes(pde, pde->first, error);
    }
    SG_TRY(sg_pde_solve_level(pde, pde->first, error));
    double total = 0;
    for (size_t j = 0; j < level->nodes.count; j++) {
        const double near = (level->nodes.x[j] - mean) / deviation;
        const double far = (level->nodes.x[j] + mean) / deviation;
        total += level->law[j] =
            level->nodes.width[j] * (exp(-near * near / 2) + exp(-far * far / 2));
    }
    for (size_t j = 0; j < level->nodes.count; j++) {
        level->law[j] /= total;
    }
    return SG_OK;
}

static void narrow_windows(sg_pde *pde, const sg_step_function *gamma) {
    const double field = pde->model->field_mean;
    const size_t top = sg_pde_top(pde);
    for (size_t i = pde->first + 1; i < pde->last && i <= top && gamma->breaks[i] < 0.01; i++) {
        sg_pde_level *level = &pde->levels[i];
        if (level->drift - field > SG_GAUSSIAN_TAIL * level->deviation) {
            level->drift = field + (level->drift - field) *
                                       fmin(1, 11 * sqrt(gamma->breaks[i] + 6 * gamma->breaks[1]));
            pde->narrowed = i + 1;
        }
    }
}

static bool windows_hold(sg_pde *pde) {
    sg_pde_propagate(pde);
    for (size_t i = pde->first + 1; i < pde->narrowed; i++) {
        if (!(pde->levels[i].law[pde->levels[i].nodes.count - 1] < 1e-15)) {
            return false;
        }
    }
    return true;
}

static sg_status solve_levels(sg_pde *pde, sg_error *error) {
    for (size_t i = sg_pde_top(pde); i > pde->first; i--) {
        SG_TRY(sg_pde_solve_level(pde, i, error));
    }
    SG_TRY(solve_first_level(pde, error));
    double penalty = 0;
    for (size_t i = pde->steps; i-- > pde->first;) {
        penalty += pde->levels[i].r * pde->levels[i].moment / 2;
    }
    const sg_pde_level *start = &pde->levels[pde->first];
    double mean = 0;
    for (size_t j = 0; j < start->nodes.count; j++) {
        mean += start->law[j] * start->nodes.phi[j];
    }
    pde->value = (mean + start->offset) + (start->growth - penalty);
    return SG_OK;
}

sg_status sg_pde_solve(sg_pde *pde, const sg_step_function *gamma, sg_error *error) {
    SG_TRY(sg_pde_prepare(pde, gamma, error));
    if (pde->optimistic && pde->keep_weights && pde->model->field_deviation == 0) {
        narrow_windows(pde, gamma);
    }
    SG_TRY(solve_levels(pde, error));
    if (pde->narrowed == 0 || windows_hold(pde)) {
        return SG_OK;
    }
    SG_TRY(sg_pde_prepare(pde, gamma, error));
    return solve_levels(pde, error);
}
