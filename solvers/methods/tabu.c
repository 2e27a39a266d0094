/* One-flip tabu search (Glover, Kochenberger and Alidaee): take the best flip, even a losing one,
 * and bar its undoing for a while unless that would set a record. */
#include "solvers/moves/local_search.h"

enum {
    LAST_TICK = 1 << 30
};

const sg_parameter sg_tabu_parameters[] = {
    {"tenure",
     {5},
     0,
     1e9,
     "the fixed part of the number of flips for which a flip may not be undone"},
    {"tenure_divisor",
     {14},
     1,
     1e9,
     "the other part is N over this, or sqrt(N) if the problem is dense and uneven"},
    {0}};

static const sg_parameter parameters[] = {
    {"length", {100, 1e4}, 1e-3, 1e9, "the flips between restarts, over N"},
    {"perturbation", {0.25}, 0, 0.5, "the share of the best solution that a restart flips"},
    {0}};

/* Bars nothing but the padding. */
static void clear_bars(const sg_layout *layout, int32_t *free_at) {
    for (size_t i = 0; i < layout->length; i++) {
        free_at[i] = i < layout->n ? 0 : INT32_MAX;
    }
}

/* The longest bar, drawn afresh every few sweeps' worth of flips, since no one value suits all
 * instances. It always leaves a spin free. */
static uint64_t draw_tenure(const sg_run *run, sg_random *random) {
    const sg_layout *layout = run->layout;
    const double n = (double)layout->n;
    const double share = n / sg_run_parameter(run, sg_tabu_parameters, "tenure_divisor");
    const double usual = sg_run_parameter(run, sg_tabu_parameters, "tenure") +
                         (layout->width && !layout->mean_field ? sqrt(n) : share);
    const double spread = layout->mean_field ? 0.5 : 1;
    return (uint64_t)fmax(1,
                          fmin(n / 2, usual * exp2(spread * (2 * sg_random_uniform(random) - 1))));
}

void sg_tabu(sg_local_search *local, sg_schedule schedule) {
    sg_walker *walker = &local->walker;
    const sg_layout *layout = walker->layout;
    sg_random *random = &local->search->random;
    int32_t *free_at = local->limits;
    uint64_t tenure = 1;
    uint64_t state = sg_random_bits(random);
    sg_local_search_note(local);
    for (int32_t now = 0, redraw = 0; sg_schedule_next(&schedule); now = (now + 1) % LAST_TICK) {
        if (now == 0) {
            clear_bars(layout, free_at);
            redraw = 0;
        }
        if (now == redraw) {
            tenure = draw_tenure(local->search->run, random);
            redraw += (int32_t)(4 * layout->n);
        }
        const size_t from =
            (size_t)((sg_quick_bits(&state) >> 40) * (layout->length / 16) >> 24) * 16;
        const int64_t behind = local->record_value - walker->value;
        const int32_t aspiration = behind <= 0          ? 0
                                   : behind < INT32_MAX ? (int32_t)(-behind / 2)
                                                        : INT32_MIN;
        const size_t i = layout->kernels.best_flip(walker->spins, walker->fields, free_at, now,
                                                   aspiration, from, layout->length);
        *walker->work += sg_tabu_scan_work(layout);
        if (i < layout->n) {
            if (walker->spins[i] * walker->fields[i] >= 0) {
                sg_local_search_note(local);
            }
            sg_walker_flip(walker, i);
            free_at[i] = now + 2 + (int32_t)((sg_quick_bits(&state) >> 40) * tenure >> 24);
        }
    }
}

/* Iterated: each schedule starts from the best point with a part of its spins drawn afresh. */
static void iterate(sg_local_search *local) {
    sg_search *search = local->search;
    const double flips =
        sg_run_parameter(search->run, parameters, "length") * (double)search->run->n;
    const double perturbation = sg_run_parameter(search->run, parameters, "perturbation");
    sg_local_search_place(local, sg_search_take_initial(search));
    for (;;) {
        sg_tabu(local, sg_schedule_begin(search, flips, 1));
        sg_local_search_finish(local);
        if (!sg_search_continues(search)) {
            return;
        }
        sg_local_search_place_near(local, search->best.spins, perturbation);
    }
}

const sg_method_descriptor sg_method_tabu = {
    {"tabu", "one-flip tabu search", "a flip", 100000, .compared = true, .takes_initial = true},
    .parameters = {sg_tabu_parameters, parameters},
    .flip = iterate};
