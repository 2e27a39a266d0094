#include "solvers/parity/elimination.h"

const sg_parameter sg_elimination_parameters[] = {
    {"set_share", {0.1}, 0, 0.9, "the share of the budget that chooses the variables to anneal"},
    {"set_hot", {0.35}, 1e-3, 10, "the first temperature in choosing them, over the mean weight"},
    {"set_cold", {0.07}, 1e-3, 10, "the last temperature in choosing them"},
    {"held_share", {0.4}, 0, 1, "the share of the rest in which the other variables are held"},
    {"held_hot", {0.6}, 1e-9, 1, "the first temperature while they are held, over the norm"},
    {"held_cold", {0.25}, 1e-9, 1, "the last temperature while they are held"},
    {"free_hot", {0.43}, 1e-9, 1, "the first temperature once they are free"},
    {"free_cold", {0.2}, 1e-9, 1, "the last temperature once they are free"},
    {0}};

static double parameter(const sg_search *search, const char *name) {
    return sg_run_parameter(search->run, sg_elimination_parameters, name);
}

static void anneal_between(sg_local_search *local, double hot, double cold, double steps,
                           double share) {
    const sg_layout *layout = local->walker.layout;
    const sg_temperatures range = {hot * layout->high_norm, cold * layout->low_norm};
    sg_anneal(local, range, sg_schedule_begin(local->search, share * steps, share));
}

/* A field that no temperature overcomes holds a spin, and leaves the value as it is. */
static void hold(sg_walker *walker, const int8_t *sides) {
    for (size_t i = 0; i < walker->layout->n; i++) {
        walker->fields[i] += sides[i] > 0 ? walker->spins[i] * (1 << 30) : 0;
    }
}

void sg_eliminate_and_anneal(sg_local_search *local, const sg_equations *equations, double steps,
                             double most_work) {
    sg_search *search = local->search;
    const sg_pool mark = search->pool;
    int8_t *spins = sg_search_allocate(search, 2, equations->n);
    if (!spins) {
        return;
    }
    int8_t *sides = spins + equations->n;
    const double set_share = parameter(search, "set_share");
    const sg_equation_list untouched = sg_choose_annealed(
        local, equations, sg_schedule_begin(search, set_share * steps, set_share), sides);
    steps *= 1 - set_share;
    sg_search_random_spins(search, spins);
    const bool solved = sg_equations_solve(search, equations, untouched, most_work, spins);
    sg_local_search_place(local, spins);
    if (solved) {
        sg_equations_offer(search, equations, spins);
        hold(&local->walker, sides);
    }
    const double held_share = parameter(search, "held_share");
    anneal_between(local, parameter(search, "held_hot"), parameter(search, "held_cold"), steps,
                   held_share);
    sg_local_search_place(local, local->record);
    sg_local_search_note(local);
    anneal_between(local, parameter(search, "free_hot"), parameter(search, "free_cold"),
                   (1 - held_share) * steps, 1);
    sg_pool_rewind(&search->pool, mark);
}
