#include "solvers/auto/evolution.h"

#include <string.h>

const sg_parameter sg_evolution_parameters[] = {
    {"trajectory", {1.1}, 0.01, 1e3, "the usual steps of a trajectory, over sqrt(N)"},
    {"quench", {0.07}, 1e-3, 0.9, "the share of a trajectory's steps for its final anneal"},
    {"quench_heat", {0.12}, 1e-3, 10, "the first temperature of the final anneal, over the norm"},
    {"branching",
     {0.45},
     0,
     1,
     "the share of the budget for branches, which start from the spins that two results share"},
    {"branch_length", {0.4}, 0.01, 10, "the length of a branch, over that of a trajectory"},
    {"same_valley", {0.8}, 0, 1, "the overlap above which two results compete for one place"},
    {0}};

/* The spins move a block at a time, each seeing the moves before it. A relaxation near 2 is
 * over-relaxation, which needs about half the steps. */
const sg_parameter sg_relaxed_parameters[] = {
    {"relaxed.coupling", {0.5}, 0, 10, "the force of the fields, over the norm of a row"},
    {"relaxed.stiffness", {0.975}, 0.01, 10, "the stiffness of the springs at the start"},
    {"relaxed.final_stiffness", {0.21}, 0.01, 10, "the stiffness of the springs at the end"},
    {"relaxed.curve", {1.7}, 0.1, 10, "the springs slacken as the progress to this power"},
    {"relaxed.friction", {0.87}, 0, 1, "the share of its momentum that a spin loses in a step"},
    {"relaxed.slack", {0.03}, 0, 1, "how far a position may move before the fields follow"},
    {"relaxed.spread", {0.55}, 0, 1, "the range of the first positions"},
    {"relaxed.contrast", {1.1}, 0.1, 1e20, "the fields see positions times this, clipped"},
    {"relaxed.relaxation",
     {1.94},
     0.1,
     4,
     "a spin's move, over the distance to its own optimum, at the start"},
    {"relaxed.final_relaxation", {2.1}, 0.1, 4, "relaxation at the end"},
    {"relaxed.branch_stiffness", {0.72}, 0.01, 10, "stiffness for a branch"},
    {"relaxed.branch_curve", {1.3}, 0.1, 10, "curve for a branch"},
    {"relaxed.branch_spread", {0.6}, 0, 1, "spread for a branch"},
    {0}};

const sg_parameter sg_ballistic_parameters[] = {
    {"ballistic.time_step", {1.11}, 0.01, 3, "the time step, shortened where it would be unstable"},
    {"ballistic.coupling", {0.5}, 0, 10, "the force of the fields, over the norm of a row"},
    {"ballistic.stiffness", {1.15}, 0.01, 10, "the stiffness of the springs at the start"},
    {"ballistic.final_stiffness", {0.26}, -10, 10, "the stiffness of the springs at the end"},
    {"ballistic.curve", {2}, 0.1, 10, "the springs slacken as the progress to this power"},
    {"ballistic.friction", {0.035}, 0, 1, "the share of its momentum that a spin loses in a step"},
    {"ballistic.slack", {0.13}, 0, 1, "how far a position may move before the fields follow"},
    {"ballistic.spread", {0.45}, 0, 1, "the range of the first positions"},
    {"ballistic.contrast", {1.32}, 0.1, 1e20, "the fields see positions times this, clipped"},
    {"ballistic.branch_stiffness", {0.85}, 0.01, 10, "stiffness for a branch"},
    {"ballistic.branch_curve", {1.5}, 0.1, 10, "curve for a branch"},
    {"ballistic.branch_spread", {0.6}, 0, 1, "spread for a branch"},
    {0}};

static double parameter(const sg_evolution *evolution, const char *name) {
    return sg_run_parameter(evolution->local->search->run, sg_evolution_parameters, name);
}

static double overlap(const int8_t *a, const int8_t *b, size_t n) {
    int32_t sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += a[i] * b[i];
    }
    return sum / (double)n;
}

/* The walker's point competes with a member that is near it, or else with the worst. */
static void admit(sg_evolution *evolution, const sg_walker *walker) {
    const size_t n = walker->layout->n;
    size_t place = evolution->count < SG_ELITE_SIZE ? evolution->count : SG_ELITE_SIZE - 1;
    double nearest = parameter(evolution, "same_valley");
    for (size_t k = 0; k < evolution->count; k++) {
        const double size = fabs(overlap(evolution->elite[k].spins, walker->spins, n));
        if (size > nearest) {
            nearest = size;
            place = k;
        }
    }
    if (place == evolution->count) {
        evolution->count++;
    } else if (walker->value <= evolution->elite[place].value) {
        return;
    }
    const struct sg_elite_member admitted = {evolution->elite[place].spins, walker->value};
    memcpy(admitted.spins, walker->spins, n);
    for (; place > 0 && evolution->elite[place - 1].value < admitted.value; place--) {
        evolution->elite[place] = evolution->elite[place - 1];
    }
    evolution->elite[place] = admitted;
}

/* Draws two members from the best `share` of them, and sets `ancestor` to the spins on which they
 * agree, and 0 for the rest. */
static void draw_ancestor(sg_evolution *evolution, double share, sg_random *random) {
    const size_t n = evolution->local->walker.layout->n;
    const double count = (double)evolution->count;
    const double eligible = fmin(count, 1.5 + fmax(share, 0) * count);
    const size_t first = (size_t)(eligible * sg_random_uniform(random));
    const size_t other = (size_t)((eligible - 1) * sg_random_uniform(random));
    const int8_t *a = evolution->elite[first].spins;
    const int8_t *b = evolution->elite[other + (other >= first && evolution->count > 1)].spins;
    /* Without a field a solution and its negative are the same. */
    const int sign = overlap(a, b, n) < 0 ? -1 : 1;
    for (size_t i = 0; i < n; i++) {
        evolution->ancestor[i] = (int8_t)((a[i] + sign * b[i]) / 2);
    }
}

void sg_trajectory(sg_evolution *evolution, double steps, const int8_t *origin) {
    sg_search *search = evolution->local->search;
    if (!evolution->bifurcation.search &&
        !sg_bifurcation_create(search, evolution->local, &evolution->bifurcation)) {
        return;
    }
    const bool relaxed = sg_bifurcation_can_relax(&evolution->bifurcation);
    const sg_parameter *table = relaxed ? sg_relaxed_parameters : sg_ballistic_parameters;
    sg_bifurcation_constants constants = sg_bifurcation_read(search->run, table);
    if (origin) {
        constants.stiffness = sg_run_parameter(search->run, table, "branch_stiffness");
        constants.curve = sg_run_parameter(search->run, table, "branch_curve");
        constants.spread = sg_run_parameter(search->run, table, "branch_spread");
    }
    if (!relaxed) { /* or all long ones would settle in the same valley */
        constants.friction =
            constants.friction * 80 / fmax(80, fmin(steps, sg_search_steps_left(search)));
    }
    const double quench = parameter(evolution, "quench");
    sg_bifurcate(&evolution->bifurcation, &constants, origin,
                 sg_schedule_begin(search, (1 - quench) * steps, 1 - quench));
    const double warm = parameter(evolution, "quench_heat") * search->run->layout->typical_norm;
    const sg_temperatures range = {warm, fmin(0.4 * warm, evolution->cold)};
    sg_anneal(evolution->local, range, sg_schedule_begin(search, quench * steps, 1));
}

static bool create_elite(sg_evolution *evolution, size_t n) {
    int8_t *spins = evolution->ancestor =
        sg_search_allocate(evolution->local->search, SG_ELITE_SIZE + 1, n);
    for (size_t k = 0; spins && k < SG_ELITE_SIZE; k++) {
        evolution->elite[k].spins = spins + (k + 1) * n;
    }
    return spins != NULL;
}

/* Short trajectories from scratch find the valleys. Shorter ones then branch from the common
 * ancestor of two good results, which keeps the upper levels of the tree of states and redraws the
 * lower. */
void sg_evolve(sg_evolution *evolution, double steps) {
    sg_local_search *local = evolution->local;
    sg_search *search = local->search;
    const size_t n = local->walker.layout->n;
    const double budget = fmin(steps, sg_search_steps_left(search));
    /* Past the usual length a new trajectory gains more than a longer one. */
    const double usual = fmax(30, parameter(evolution, "trajectory") * sqrt((double)n));
    const double length = usual * pow(fmax(1, budget / (10 * usual)), 0.25);
    if (budget < 2.2 * length) {
        sg_trajectory(evolution, steps, NULL);
        return;
    }
    if (!evolution->ancestor && !create_elite(evolution, n)) {
        return;
    }
    const double end = sg_search_steps_taken(search) + steps;
    evolution->count = 0;
    for (double left = budget; !evolution->count || (left > 0 && sg_search_continues(search));) {
        const bool branches =
            evolution->count && left - length / 2 <= parameter(evolution, "branching") * budget;
        if (branches) {
            draw_ancestor(evolution, left / budget, &search->random);
        }
        const double planned = branches ? parameter(evolution, "branch_length") * length : length;
        sg_trajectory(evolution, sg_search_round(search, planned),
                      branches ? evolution->ancestor : NULL);
        if (search->status != SG_OK) {
            return;
        }
        sg_local_search_finish(local);
        admit(evolution, &local->walker);
        left = fmin(end - sg_search_steps_taken(search), sg_search_steps_left(search));
    }
    if (sg_search_continues(search)) {
        sg_local_search_place(local, evolution->elite[0].spins);
    }
}
