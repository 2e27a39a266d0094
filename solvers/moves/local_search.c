#include "solvers/moves/local_search.h"

#include "support/memory.h"

#include <string.h>

/* In units of the norm, SK freezes at 1 and 3-spin at 0.56. Sparse graphs freeze lower. */
const sg_parameter sg_temperature_parameters[] = {
    {"hot",
     {0.9, 0.58},
     1e-9,
     100,
     "the highest temperature, over the 90th percentile of the spins' norms"},
    {"cold",
     {0.1, 0.38},
     1e-9,
     100,
     "the lowest temperature, over the 10th percentile of the spins' norms"},
    {"cold_activity",
     {0.02},
     1e-6,
     1,
     "cooling goes on until a sweep takes fewer uphill flips than this for each spin"},
    {0}};

static const double work_between_looks = 2e5;

enum {
    LISTED_BLOCK = 256, /* spins whose flips are listed together */
    SHARED_LIMITS = 1024
};

bool sg_walker_create(sg_search *search, sg_walker *walker) {
    const sg_layout *layout = search->run->layout;
    const size_t length = layout->length;
    *walker = (sg_walker){.layout = layout, .work = &search->work};
    walker->spins = sg_search_allocate(search, length, sizeof *walker->spins);
    walker->fields = sg_search_allocate(search, length, sizeof *walker->fields);
    walker->changes.rows = sg_search_allocate(search, length + 16, sizeof(uint32_t));
    walker->changes.weights = sg_search_allocate(search, length + 16, sizeof(int32_t));
    walker->state = sg_search_allocate(search, layout->state_bytes, 1);
    return search->status == SG_OK;
}

bool sg_local_search_create(sg_search *search, sg_local_search *local) {
    const size_t length = search->run->layout->length;
    *local = (sg_local_search){.search = search, .record_value = INT64_MIN};
    local->limits = sg_search_allocate(search, length, sizeof *local->limits);
    local->record = sg_search_allocate(search, length, sizeof *local->record);
    return sg_walker_create(search, &local->walker);
}

void sg_local_search_place(sg_local_search *local, const int8_t *spins) {
    sg_walker *walker = &local->walker;
    sg_search_set_spins(local->search, spins, walker->spins);
    walker->layout->kind->reset(walker);
    local->record_value = INT64_MIN;
}

void sg_local_search_place_near(sg_local_search *local, const int8_t *spins, double chance) {
    for (size_t i = 0; i < local->walker.layout->n; i++) {
        const bool flip = sg_random_uniform(&local->search->random) < chance;
        local->record[i] = (int8_t)(flip ? -spins[i] : spins[i]);
    }
    sg_local_search_place(local, local->record);
}

/* Exact scores are dear, so the record is offered only if it may score as much as `wanted`. */
static void offer_record(sg_local_search *local, double wanted) {
    const sg_layout *layout = local->walker.layout;
    if (layout->constant + layout->unit * (double)local->record_value + layout->slack >= wanted) {
        sg_search_offer_found(local->search, local->record, local->record_found);
    }
}

void sg_local_search_note(sg_local_search *local) {
    const sg_walker *walker = &local->walker;
    if (walker->value > local->record_value) {
        local->record_value = walker->value;
        memcpy(local->record, walker->spins, walker->layout->n);
        local->record_found = sg_search_moment(local->search);
        offer_record(local, local->search->run->target);
    }
}

/* At high degrees a single sweep can take a large part of the budget. */
static bool has_time_to_flip(sg_local_search *local) {
    const sg_search *search = local->search;
    if (search->work < local->next_look) {
        return true;
    }
    if (sg_search_overdue(search)) {
        return false;
    }
    local->next_look = search->work + work_between_looks;
    return true;
}

bool sg_flip_under_limits(sg_local_search *local) {
    sg_walker *walker = &local->walker;
    const sg_layout *layout = walker->layout;
    *walker->work += 30 + (double)layout->length / 4;
    for (size_t from = 0;;) {
        const size_t i = layout->kernels.next_flip(walker->spins, walker->fields, local->limits,
                                                   from, layout->length);
        if (i >= layout->n || !has_time_to_flip(local)) {
            return from > 0;
        }
        sg_walker_flip(walker, i);
        from = i + 1;
    }
}

void sg_draw_limits(sg_local_search *local, int32_t *limits, size_t count, double temperature,
                    bool heat_bath) {
    const sg_layout *layout = local->walker.layout;
    const uint64_t key = sg_random_bits(&local->search->random);
    /* Metropolis takes every flip that costs nothing, so that on a chain the domain walls would all
     * march in step and never meet. A heat-bath sweep now and then breaks their step. */
    const bool stir = !layout->mean_field && key % 8 == 0;
    /* At a temperature of zero the limits would bar those flips altogether. */
    layout->kernels.draw_limits(limits, count, key, (float)fmin(fmax(temperature, 1e-6), 1e30),
                                heat_bath || stir);
}

void sg_local_search_sweep(sg_local_search *local, double temperature, bool heat_bath) {
    sg_draw_limits(local, local->limits, local->walker.layout->length, temperature, heat_bath);
    sg_flip_under_limits(local);
}

/* A faster sweep of a large sparse layout. Blocks of spins take their limits from random places in
 * one short table, and list their flips before they make any, so that the rows can be fetched
 * ahead. A spin that only an earlier flip of its block brings under its limit is passed over: this
 * serves for annealing, but does not keep the Gibbs measure. */
static void sweep_by_lists(sg_local_search *local, double temperature) {
    sg_walker *walker = &local->walker;
    const sg_layout *layout = walker->layout;
    const size_t drawn = sg_padded(SHARED_LIMITS + layout->length / 64);
    sg_draw_limits(local, local->limits, drawn, temperature, false);
    *walker->work += 30 + (double)layout->length / 4;
    uint64_t state = sg_random_bits(&local->search->random);
    sg_flip_list list = {.spins = walker->changes.rows};
    for (; list.first < layout->n && has_time_to_flip(local); list.first += LISTED_BLOCK) {
        const size_t left = layout->length - list.first;
        const size_t place = sg_quick_below(&state, (drawn - LISTED_BLOCK) / 16);
        list.limits = local->limits + 16 * place;
        list.count = layout->kernels.list_flips(
            walker->spins + list.first, walker->fields + list.first, list.limits,
            left < LISTED_BLOCK ? left : LISTED_BLOCK, (uint32_t)list.first, walker->changes.rows);
        while (list.count > 0 && list.spins[list.count - 1] >= layout->n) {
            list.count--;
        }
        layout->kind->flip_listed(walker, &list);
    }
}

void sg_local_search_descend(sg_local_search *local) {
    memset(local->limits, 0, local->walker.layout->length * sizeof *local->limits);
    while (!sg_search_overdue(local->search) && sg_flip_under_limits(local)) {
    }
}

static bool return_to_record(sg_local_search *local) {
    sg_walker *walker = &local->walker;
    for (size_t i = 0; i < walker->layout->n; i++) {
        if (walker->spins[i] != local->record[i]) {
            if (!has_time_to_flip(local)) {
                return false;
            }
            sg_walker_flip(walker, i);
        }
    }
    return true;
}

void sg_local_search_finish(sg_local_search *local) {
    sg_walker *walker = &local->walker;
    if (local->record_value <= walker->value || return_to_record(local)) {
        sg_local_search_descend(local);
        if (walker->value > local->record_value) {
            local->record_found = sg_search_moment(local->search);
        }
        local->record_value = walker->value;
        memcpy(local->record, walker->spins, walker->layout->n);
    }
    offer_record(local, local->search->best.score);
}

sg_temperatures sg_freezing_range(const sg_run *run, const sg_layout *layout) {
    return (sg_temperatures){
        sg_run_parameter(run, sg_temperature_parameters, "hot") * layout->high_norm,
        sg_run_parameter(run, sg_temperature_parameters, "cold") * layout->low_norm};
}

static double uphill_activity(const sg_walker *walker, double temperature) {
    const size_t stride = walker->layout->n / 4096 + 1;
    double flips = 0;
    size_t spins = 0;
    for (size_t i = 0; i < walker->layout->n; i += stride, spins++) {
        const double cost = 2.0 * walker->spins[i] * walker->fields[i];
        flips += cost > 0 ? exp(-cost / temperature) : 0;
    }
    return flips / (double)spins;
}

sg_temperatures sg_local_search_temperatures(sg_local_search *local) {
    const sg_layout *layout = local->walker.layout;
    const sg_run *run = local->search->run;
    sg_temperatures range = sg_freezing_range(run, layout);
    const double activity = sg_run_parameter(run, sg_temperature_parameters, "cold_activity");
    const double seconds = run->options.seconds;
    const bool hurried = seconds > 0 && 1e9 * seconds < 500 * layout->pass_work;
    if (!layout->mean_field && !hurried) {
        sg_local_search_place(local, NULL);
        sg_local_search_descend(local);
        while (range.cold > 1 && uphill_activity(&local->walker, range.cold) > activity) {
            range.cold *= 0.8;
        }
    }
    return range;
}

/* Linear over one scale of weights, and geometric where there are many. */
double sg_temperature_at(sg_temperatures range, double progress) {
    return range.hot < 10 * range.cold ? range.hot + progress * (range.cold - range.hot)
                                       : range.hot * pow(range.cold / range.hot, progress);
}

void sg_anneal(sg_local_search *local, sg_temperatures range, sg_schedule schedule) {
    const sg_layout *layout = local->walker.layout;
    const bool by_lists = layout->kind->flip_listed && layout->n >= 2 * (size_t)SHARED_LIMITS;
    while (sg_schedule_next(&schedule)) {
        const double temperature = sg_temperature_at(range, schedule.progress);
        if (by_lists) {
            sweep_by_lists(local, temperature);
        } else {
            sg_local_search_sweep(local, temperature, false);
        }
        sg_local_search_note(local);
    }
}
