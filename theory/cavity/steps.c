/* Every point of the search is a valid tree: y rises by construction, weights are a softmax, and
 * chances are sines, which can reach their ends. */
#include "theory/cavity/cavity.h"

#include "support/error.h"
#include "support/numerics/bfgs.h"
#include "support/numerics/random.h"
#include "theory/cavity/formula.h"

#include <stdlib.h>

enum {
    STARTS = 4,
    MOST_BRANCHES = 5,
    MOST_UNKNOWNS = SG_MAX_CAVITY_STEPS + 3 * SG_MAX_WITNESS_NODES
};

static const double most_work = 1.2e6; /* of one evaluation */
static const double least_y = 1e-3;    /* below it, the division by y loses digits */
static const double least_gain = 1e-10;

typedef struct search {
    sg_cavity_formula formula;
    sg_cavity_witness tree, gradient;
    sg_watcher watcher;
    sg_progress progress;
} search;

/* The unknowns are one for each y, and then three for each node but the root. */
static size_t place_of(const search *state, size_t node) {
    return state->tree.steps + 3 * (node - 1);
}

static void decode(search *state, const double *x) {
    sg_cavity_witness *tree = &state->tree;
    const sg_tree *shape = &state->formula.trees.fields;
    for (size_t l = tree->steps; l-- > 0;) {
        tree->y[l] = l + 1 == tree->steps ? exp(x[l]) : tree->y[l + 1] / (1 + exp(-x[l]));
    }
    double totals[SG_MAX_WITNESS_NODES] = {0};
    for (size_t i = 1; i < shape->size; i++) {
        const double *own = x + place_of(state, i);
        tree->nodes[i] = (sg_cavity_node){exp(own[0]), (1 + sin(own[1])) / 2, sin(own[2])};
        totals[shape->nodes[i].parent] += tree->nodes[i].weight;
    }
    for (size_t i = 1; i < shape->size; i++) {
        tree->nodes[i].weight /= totals[shape->nodes[i].parent];
    }
}

static sg_status bound_at(const double *x, double *value, double *slope, void *context,
                          sg_error *error) {
    search *state = context;
    SG_TRY(sg_tell_progress(state->watcher.progress, state->watcher.user, state->progress, error));
    decode(state, x);
    const sg_cavity_witness *tree = &state->tree, *by = &state->gradient;
    const sg_tree *shape = &state->formula.trees.fields;
    *value = sg_cavity_formula_at(&state->formula, tree, &state->gradient);
    *value = tree->y[0] >= least_y && isfinite(*value) ? *value : NAN;
    double by_log_y = 0, totals[SG_MAX_WITNESS_NODES] = {0};
    for (size_t l = 0; l < tree->steps; l++) {
        by_log_y += tree->y[l] * by->y[l];
        slope[l] = l + 1 == tree->steps ? by_log_y : by_log_y / (1 + exp(x[l]));
    }
    for (size_t i = 1; i < shape->size; i++) {
        totals[shape->nodes[i].parent] += by->nodes[i].weight;
    }
    for (size_t i = 1; i < shape->size; i++) {
        const size_t at = place_of(state, i);
        slope[at] = by->nodes[i].weight - tree->nodes[i].weight * totals[shape->nodes[i].parent];
        slope[at + 1] = by->nodes[i].frozen * cos(x[at + 1]) / 2;
        slope[at + 2] = by->nodes[i].bias * cos(x[at + 2]);
    }
    return SG_OK;
}

/* The widest tree that the work allows. The root's children count twice, with their mirrors. */
static bool choose_shape(search *state, size_t steps) {
    state->tree.steps = steps;
    for (size_t width = MOST_BRANCHES; width >= 2; width--) {
        size_t nodes = 1;
        for (size_t l = 0, level_size = 1; l + 1 < steps; l++) {
            state->tree.branches[l] = l ? width : width - 1;
            nodes += level_size *= state->tree.branches[l];
        }
        if (nodes <= SG_MAX_WITNESS_NODES && state->tree.degree <= SG_MAX_TREE_DEGREE &&
            sg_cavity_trees_build(&state->tree, most_work, &state->formula.trees)) {
            return true;
        }
    }
    return false;
}

/* About the one-step solution, with biases that spread from level to level. */
static void draw_start(const search *state, double frozen, double y, size_t start, double *x) {
    const sg_tree *shape = &state->formula.trees.fields;
    const size_t steps = state->tree.steps;
    sg_random random = sg_random_stream(0, steps, start);
    for (size_t l = 0; l < steps; l++) {
        x[l] = (l + 1 == steps ? log(y) + 0.2 * (double)l : -0.5) + 0.2 * sg_random_normal(&random);
    }
    for (size_t i = 1; i < shape->size; i++) {
        const sg_tree_node *parent = &shape->nodes[shape->nodes[i].parent];
        const double rank =
            ((double)(i - parent->first_child) + sg_random_uniform(&random)) / parent->children;
        double *own = x + place_of(state, i);
        own[0] = 0;
        own[1] = asin(2 * fmin(frozen, 0.98) - 1) + 0.1 * sg_random_normal(&random);
        own[2] = parent == shape->nodes
                     ? 0.8 * rank
                     : x[place_of(state, shape->nodes[i].parent) + 2] + 1.5 * (rank - 0.5);
    }
}

static sg_status run(search *state, size_t most_steps, sg_cavity_witness *best, double *share,
                     sg_error *error) {
    const double frozen = best->nodes->frozen, y = best->y[0];
    if (!choose_shape(state, most_steps)) {
        return sg_fail(error, SG_TOO_LARGE,
                       "--rsb %zu is too much work for %zu variables an equation and degree %zu; "
                       "take fewer steps",
                       most_steps, best->arity, best->degree);
    }
    for (size_t steps = 2; steps <= most_steps && choose_shape(state, steps); steps++) {
        const sg_smooth_function bound = {place_of(state, state->formula.trees.fields.size),
                                          bound_at, state};
        for (size_t start = 0; start < STARTS; start++) {
            double x[MOST_UNKNOWNS] = {0}, value = NAN;
            const double done = (double)((steps - 2) * STARTS + start) / STARTS;
            state->progress =
                (sg_progress){"searching trees", done / (double)(most_steps - 1), NAN};
            draw_start(state, frozen, y, start, x);
            SG_TRY(sg_bfgs_minimise(bound, 400, 10 * least_gain, x, &value, error));
            if (value < *share - least_gain) {
                decode(state, x);
                *best = state->tree;
                *share = value;
            }
        }
    }
    return SG_OK;
}

sg_status sg_cavity_add_steps(size_t steps, sg_watcher watcher, sg_cavity_witness *best,
                              double *share, sg_error *error) {
    search *state = calloc(1, sizeof *state);
    if (!state) {
        return sg_out_of_memory(error);
    }
    state->tree = *best;
    state->watcher = watcher;
    const sg_status status = run(state, steps, best, share, error);
    free(state);
    return status;
}
