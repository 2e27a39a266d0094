/* A walker with a record of the best point of its schedule, and the moves of local search. */
#ifndef SG_SOLVERS_MOVES_LOCAL_SEARCH_H
#define SG_SOLVERS_MOVES_LOCAL_SEARCH_H

#include "solvers/running/search.h"

/* In the layout's integers. */
typedef struct sg_temperatures {
    double hot, cold;
} sg_temperatures;

struct sg_local_search {
    sg_search *search;
    sg_walker walker;
    int32_t *limits; /* scratch, of the layout's length */
    int8_t *record;
    int64_t record_value;
    sg_moment record_found;
    double next_look; /* the work at which a run of flips next looks at the clock */
};

extern const sg_parameter sg_temperature_parameters[], sg_tabu_parameters[];

/* On the run's layout. False if memory ran out. */
bool sg_walker_create(sg_search *search, sg_walker *walker);
bool sg_local_search_create(sg_search *search, sg_local_search *local);

/* Puts the walker at `spins`, or at a random point if they are NULL, and clears the record. */
void sg_local_search_place(sg_local_search *local, const int8_t *spins);

/* The same, with each spin flipped by this chance. */
void sg_local_search_place_near(sg_local_search *local, const int8_t *spins, double chance);

/* Records the walker's point if it is the best of the schedule. */
void sg_local_search_note(sg_local_search *local);

/* A spin flips at this temperature if s h is under its limit. */
void sg_draw_limits(sg_local_search *local, int32_t *limits, size_t count, double temperature,
                    bool heat_bath);

/* Flips each spin that is under its limit when its turn comes. Returns whether any was. */
bool sg_flip_under_limits(sg_local_search *local);

/* Gives each spin in turn its chance to flip. */
void sg_local_search_sweep(sg_local_search *local, double temperature, bool heat_bath);

/* Takes every flip that gains. */
void sg_local_search_descend(sg_local_search *local);

/* Ends a schedule: goes back to the recorded point, takes every flip that gains, and offers the
 * result, which stays in the walker and the record. Out of time, it offers the record. */
void sg_local_search_finish(sg_local_search *local);

/* The range over which the layout freezes, by its norms. */
sg_temperatures sg_freezing_range(const sg_run *run, const sg_layout *layout);

/* The same, with the cold end lowered if a local optimum proves looser than the norms suggest.
 * Moves the walker, unless there is no time to look. */
sg_temperatures sg_local_search_temperatures(sg_local_search *local);

double sg_temperature_at(sg_temperatures range, double progress);

/* Only on dense pairs was a restart found to beat a longer anneal this early. */
static inline double sg_enough_sweeps(const sg_layout *layout) {
    return (layout->width && layout->degree == 2 ? 5 : 100) * (double)layout->n;
}

static inline double sg_tabu_scan_work(const sg_layout *layout) {
    return 25 + (double)layout->length / 24;
}

/* These start where the walker stands, and leave finishing to the caller. */
void sg_anneal(sg_local_search *local, sg_temperatures range, sg_schedule schedule);
void sg_tabu(sg_local_search *local, sg_schedule schedule);

/* One anneal of a large sparse graph, from a random point, which all threads share. It spends
 * `steps`, or all that is left. Its cost grows with the edges, however few spins flip. */
void sg_anneal_by_colours(sg_local_search *local, sg_temperatures range, double steps);

/* Follows any method that flips, and does nothing unless the run's layout drops terms. */
void sg_polish_best(sg_search *search);

#endif
