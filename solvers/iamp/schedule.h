/* Where the steps of a run begin and end. A position counts steps, from m = 0. */
#ifndef SG_SOLVERS_IAMP_SCHEDULE_H
#define SG_SOLVERS_IAMP_SCHEDULE_H

#include "solvers/iamp/theory.h"
#include "support/pool.h"
#include "theory/parisi/phi_table.h"

typedef struct sg_iamp_position {
    double overlap; /* |m|^2 / N */
    double time;    /* of Phi; before the least overlap it lags behind that */
} sg_iamp_position;

typedef struct sg_iamp_schedule {
    /* In a field at least 2, and fewer than were asked for if the run reaches its end sooner. */
    size_t steps;
    sg_iamp_position *positions; /* steps + 1 of them */
    bool equal;                  /* there is no field, and all steps have one length */
    double field_square;         /* if positive, the first step takes the field, at time 0 */
    double least_overlap;
    sg_phi_table *table; /* NULL on the sphere */
    sg_pool pool;
} sg_iamp_schedule;

/* Release the schedule in any case. */
sg_status sg_iamp_schedule_init(sg_iamp_schedule *schedule, const sg_iamp_problem *problem,
                                size_t steps, bool uneven, sg_error *error);
void sg_iamp_schedule_release(sg_iamp_schedule *schedule);

static inline const sg_phi_level *sg_iamp_level(const sg_iamp_schedule *schedule, size_t position) {
    return &schedule->table->levels[position - (schedule->field_square > 0 && position > 0)];
}

#endif
