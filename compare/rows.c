/* The rows of a comparison, from the records of its runs. */
#include "compare/comparison.h"
#include "compare/time_to_solution.h"
#include "spinglass/threshold.h"
#include "support/error.h"

#include <stdlib.h>
#include <string.h>

/* A run, with what it is set against. */
typedef struct judged_run {
    const sg_record *run;
    const sg_known *known;
    double first_energy; /* of the first competitor, on the same instance with the same seed */
} judged_run;

/* The runs of one row, with those on one instance together. */
typedef struct row_runs {
    judged_run *entries;
    size_t count;
    bool by_instance; /* the instances are a sample, whose runs are not independent */
    bool timed;       /* the runs tell when they hit */
} row_runs;

typedef enum quantity {
    ENERGY,
    OBJECTIVE,
    SECONDS,
    SEARCH_SECONDS,
    SHORTFALL,
    BEHIND_FIRST,
    AT_BEST,
    SUCCESS,
    RATIO
} quantity;

static bool succeeds(const judged_run *own) {
    return sg_reaches(own->known, own->run->objective, own->known->goal);
}

static double value_of(const judged_run *own, quantity wanted) {
    const sg_record *run = own->run, *best = own->known->best;
    const double target = own->known->stated.target;
    const double values[] = {
        [ENERGY] = run->energy,
        [OBJECTIVE] = run->objective,
        [SECONDS] = run->seconds,
        [SEARCH_SECONDS] = run->search_seconds,
        [SHORTFALL] = best->energy - run->energy,
        [BEHIND_FIRST] = own->first_energy - run->energy,
        [SUCCESS] = succeeds(own),
        [RATIO] = target != 0 ? run->objective / target : NAN,
        [AT_BEST] =
            run->reason ? NAN : (double)sg_reaches(own->known, run->objective, best->objective)};
    return values[wanted];
}

/* The runs from `first` on that share its instance. */
static row_runs instance_at(const row_runs *runs, size_t first) {
    row_runs own = {runs->entries + first, 1, false, runs->timed};
    while (first + own.count < runs->count && own.entries[own.count].known == own.entries->known) {
        own.count++;
    }
    return own;
}

/* Over the instances or else the runs, by West's update. Leaves out NaN. */
static sg_estimate mean_of(const row_runs *runs, quantity wanted) { // NOLINT(misc-no-recursion)
    double count = 0, mean = 0, squares = 0, sum = 0;
    for (size_t k = 0; k < runs->count;) {
        const judged_run *entry = &runs->entries[k];
        const row_runs own = runs->by_instance ? instance_at(runs, k) : (row_runs){.count = 1};
        const double value =
            runs->by_instance ? mean_of(&own, wanted).value : value_of(entry, wanted);
        const double weight = runs->by_instance ? 1 : 1 + (double)entry->run->repeats;
        if (!isnan(value)) {
            const double deviation = value - mean;
            count += weight;
            sum += weight * value;
            mean += deviation / (count / weight);
            squares += weight * deviation * (value - mean);
        }
        k += own.count;
    }
    mean = wanted == SUCCESS ? sum / count : mean; /* so that 35 in 100 is 0.35 */
    return (sg_estimate){count > 0 ? mean : NAN,
                         count > 1 ? sqrt(fmax(0, squares) / (count * (count - 1))) : NAN};
}

static void fill_means(const row_runs *runs, sg_comparison_row *row) {
    row->reason = "";
    for (size_t k = runs->count; k-- > 0;) {
        const sg_record *run = runs->entries[k].run;
        row->runs += 1 + run->repeats;
        row->failures += run->reason ? 1 + run->repeats : 0;
        row->reason = run->reason ? run->reason : row->reason;
        row->unsearched += run->unsearched;
    }
    row->seconds = mean_of(runs, SECONDS).value;
    row->search_seconds = mean_of(runs, SEARCH_SECONDS).value;
    row->objective = mean_of(runs, OBJECTIVE).value;
    row->energy = mean_of(runs, ENERGY).value;
    row->energy_error = mean_of(runs, ENERGY).error;
    row->shortfall = mean_of(runs, SHORTFALL).value;
    row->shortfall_error = mean_of(runs, SHORTFALL).error;
    row->behind = mean_of(runs, BEHIND_FIRST).value;
    row->behind_error = mean_of(runs, BEHIND_FIRST).error;
    row->at_best = mean_of(runs, AT_BEST).value;
    row->ratio = mean_of(runs, RATIO).value;
    row->ratio_error = mean_of(runs, RATIO).error;
}

static size_t certainty(const sg_comparison_target *target) {
    const bool given = strcmp(target->source, "given") == 0;
    return strcmp(target->source, "found") == 0 ? target->found : SIZE_MAX - given;
}

/* Returns whether every instance has a target. */
static bool fill_targets(const row_runs *runs, sg_comparison_row *row) {
    const sg_comparison_target *weakest = &runs->entries->known->stated;
    bool targeted = true;
    row->target = weakest->target;
    row->trials = runs->by_instance ? 0 : row->runs;
    for (size_t k = 0; k < runs->count;) {
        const row_runs own = instance_at(runs, k);
        const sg_comparison_target *stated = &own.entries->known->stated;
        /* A run that stopped at a target which was then beaten says nothing of the new one. */
        bool confirmed = stated->confirmed;
        for (size_t r = 0; r < own.count; r++, k++) {
            confirmed &= !own.entries[r].run->stopped || succeeds(&own.entries[r]) ||
                         strcmp(stated->source, "found") != 0;
        }
        targeted &= !isnan(stated->target);
        weakest = certainty(stated) < certainty(weakest) ? stated : weakest;
        row->target = stated->target == row->target ? row->target : NAN;
        row->trials += runs->by_instance;
        row->unconfirmed += !confirmed;
    }
    row->target_source = targeted ? weakest->source : "";
    row->target_found = weakest->found;
    row->target_searches = weakest->searches;
    return targeted;
}

static sg_success_count count_successes(const row_runs *runs, quantity clock, double *hits) {
    const sg_estimate seconds = mean_of(runs, clock);
    sg_success_count count = {0, 0, seconds.value, fmax(seconds.error, 0),
                              runs->timed ? hits : NULL};
    double last_hit = 0, miss_seconds = 0;
    for (const judged_run *own = runs->entries; own < runs->entries + runs->count; own++) {
        const double hit = fmax(own->run->hit_seconds, 1e-9);
        hits[own - runs->entries] = succeeds(own) ? hit : INFINITY;
        last_hit = succeeds(own) ? fmax(last_hit, hit) : last_hit;
        miss_seconds += succeeds(own) ? 0 : own->run->seconds;
        count.runs += 1 + own->run->repeats;
        count.successes += succeeds(own) ? 1 + own->run->repeats : 0;
    }
    if (runs->timed) {
        count.seconds =
            fmax(last_hit, miss_seconds / fmax(1, (double)(count.runs - count.successes)));
    }
    return count;
}

/* One run on each instance says nothing of any one of them, so such runs are pooled. */
static sg_status time_to_target(sg_comparison *comparison, const row_runs *runs, quantity clock,
                                sg_comparison_row *row, sg_tts *tts, sg_error *error) {
    const double quantile = comparison->options.quantile;
    const bool pooled = !runs->by_instance || row->runs == row->trials;
    const size_t instances = pooled ? 1 : row->trials;
    sg_success_count *counts = sg_pool_take(&comparison->summary_pool, instances, sizeof *counts);
    double *hits = sg_pool_take(&comparison->summary_pool, runs->count, sizeof *hits);
    SG_TRY(sg_pool_status(&comparison->summary_pool, error));
    for (size_t i = 0, k = 0; i < instances; i++) {
        const row_runs own = pooled ? *runs : instance_at(runs, k);
        counts[i] = count_successes(&own, clock, hits + k);
        k += own.count;
    }
    SG_TRY(runs->timed ? sg_cut_off_runs(counts, instances, quantile, &row->cut_off, error)
                       : SG_OK);
    return sg_quantile_tts99(counts, instances, quantile, tts, error);
}

static sg_status fill_success(sg_comparison *comparison, const row_runs *runs,
                              sg_comparison_row *row, sg_error *error) {
    row->success = row->tts99 = row->tts99_lower = row->tts99_upper = row->tts99_wall = NAN;
    if (!fill_targets(runs, row)) {
        return SG_OK;
    }
    row->success = mean_of(runs, SUCCESS).value;
    if (row->failures == row->runs) {
        return SG_OK; /* the time of a crash bounds nothing */
    }
    sg_tts search, wall;
    SG_TRY(time_to_target(comparison, runs, SEARCH_SECONDS, row, &search, error));
    wall = search;
    if (row->seconds != row->search_seconds) {
        SG_TRY(time_to_target(comparison, runs, SECONDS, row, &wall, error));
    }
    row->tts99 = search.value;
    row->tts99_lower = search.lower;
    row->tts99_upper = search.upper;
    row->tts99_wall = wall.value;
    return SG_OK;
}

/* The instances that share their rows: those of one problem, or in a study those of one size. */
typedef struct group {
    const sg_known *begin, *end;
    judged_run *room; /* for the runs of any row */
} group;

static sg_status add_row(sg_comparison *comparison, const group *all, sg_comparison_row row,
                         row_runs runs, sg_error *error) {
    sg_comparison_row *grown =
        realloc(comparison->rows, (comparison->row_count + 1) * sizeof *grown);
    if (!grown) {
        return sg_out_of_memory(error);
    }
    comparison->rows = grown;
    static const char study[] = "study";
    const sg_compared_problem *problem = all->begin->problem;
    row.prefactor = row.exponent = row.exponent_error = row.cut_off = NAN;
    row.problem = comparison->is_study ? study : problem->name;
    row.n = problem->size;
    row.gradient_seconds = problem->gradient_seconds;
    runs.by_instance = comparison->is_study || !problem->instance;
    fill_means(&runs, &row);
    row.budget = row.budget == 0 ? row.search_seconds : row.budget;
    row.gradients = row.budget / problem->gradient_seconds;
    SG_TRY(fill_success(comparison, &runs, &row, error));
    grown[comparison->row_count++] = row;
    return SG_OK;
}

static sg_status add_competitor_row(sg_comparison *comparison, const group *all, size_t budget,
                                    size_t c, sg_error *error) {
    const sg_competitor *competitor = &comparison->competitors[c];
    row_runs runs = {all->room, .timed = !competitor->command && !competitor->solver};
    for (const sg_known *known = all->begin; known < all->end; known++) {
        for (size_t t = known->first_trial; t < known->end_trial; t++) {
            const sg_record *records = known->problem->trials[t].runs;
            for (size_t repeat = 0; records && repeat < known->problem->repeats; repeat++) {
                const sg_record *first = records + sg_record_index(comparison, repeat, budget, 0);
                runs.entries[runs.count++] = (judged_run){first + c, known, first->energy};
            }
        }
    }
    const double given = sg_budget(comparison, all->begin->problem, budget);
    const bool in_steps = comparison->options.in_steps;
    const sg_comparison_row row = {.method = competitor->name,
                                   .factor = competitor->factor,
                                   .budget = in_steps ? NAN : given,
                                   .setting = "",
                                   .steps = in_steps ? given : NAN};
    return add_row(comparison, all, row, runs, error);
}

/* Of all samples with the name and setting of this recording, if it is the first of them. */
static sg_status add_recorded_row(sg_comparison *comparison, const group *all,
                                  const sg_recording *first, sg_error *error) {
    row_runs runs = {.entries = all->room};
    for (const sg_known *known = all->begin; known < all->end; known++) {
        for (size_t r = 0; r < known->problem->recording_count; r++) {
            const sg_recording *each = &known->problem->recordings[r];
            const bool same = each->name == first->name && each->setting == first->setting;
            if (same && runs.count == 0 && each != first) {
                return SG_OK;
            }
            for (size_t k = 0; same && k < each->count; k++) {
                runs.entries[runs.count++] = (judged_run){each->runs + k, known, NAN};
            }
        }
    }
    const sg_comparison_row row = {
        .method = first->name, .factor = 1, .setting = first->setting, .steps = NAN};
    return add_row(comparison, all, row, runs, error);
}

static sg_status add_rows(sg_comparison *comparison, group all, sg_error *error) {
    size_t room = 0;
    for (const sg_known *known = all.begin; known < all.end; known++) {
        room += (known->end_trial - known->first_trial) * known->problem->repeats;
        for (size_t r = 0; r < known->problem->recording_count; r++) {
            room += known->problem->recordings[r].count;
        }
    }
    all.room = sg_pool_take(&comparison->summary_pool, room, sizeof *all.room);
    SG_TRY(sg_pool_status(&comparison->summary_pool, error));
    const size_t count = comparison->competitor_count;
    for (size_t k = 0; k < comparison->options.budget_count * count; k++) {
        SG_TRY(add_competitor_row(comparison, &all, k / count, k % count, error));
    }
    for (const sg_known *known = all.begin; known < all.end; known++) {
        for (size_t r = 0; r < known->problem->recording_count; r++) {
            SG_TRY(add_recorded_row(comparison, &all, &known->problem->recordings[r], error));
        }
    }
    return SG_OK;
}

static int by_size(const void *first, const void *second) {
    const sg_compared_problem *a = ((const sg_known *)first)->problem,
                              *b = ((const sg_known *)second)->problem;
    return a->size != b->size ? (a->size > b->size) - (a->size < b->size) : (a > b) - (a < b);
}

static sg_status find_instances(sg_comparison *comparison, sg_error *error) {
    const size_t trials = comparison->options.trials;
    size_t room = 0;
    for (size_t p = 0; p < comparison->problem_count; p++) {
        room += comparison->problems[p].instance ? 1 : trials;
    }
    sg_known *found = comparison->instances =
        sg_pool_take(&comparison->summary_pool, room + 1, sizeof *found);
    SG_TRY(sg_pool_status(&comparison->summary_pool, error));
    for (size_t p = 0; p < comparison->problem_count; p++) {
        for (size_t t = 0; t < trials; t++) {
            if (comparison->problems[p].trials[t].runs) {
                found[comparison->instance_count] =
                    sg_find_known(comparison, &comparison->problems[p], t);
                t = found[comparison->instance_count++].end_trial - 1;
            }
        }
    }
    if (comparison->is_study) {
        qsort(found, comparison->instance_count, sizeof *found, by_size);
    }
    return SG_OK;
}

sg_status sg_comparison_summarise(sg_comparison *comparison, sg_error *error) {
    sg_pool_release(&comparison->summary_pool);
    comparison->row_count = comparison->instance_count = comparison->fit_count = 0;
    SG_TRY(find_instances(comparison, error));
    const sg_known *end = comparison->instances + comparison->instance_count;
    for (group all = {.begin = comparison->instances}; all.begin < end; all.begin = all.end) {
        all.end = all.begin + 1;
        while (all.end < end && (comparison->is_study ? all.end->stated.n == all.begin->stated.n
                                                      : all.end->problem == all.begin->problem)) {
            all.end++;
        }
        SG_TRY(add_rows(comparison, all, error));
    }
    SG_TRY(sg_comparison_conclude(comparison, error));
    SG_TRY(sg_comparison_write_text(comparison, error));
    return sg_comparison_tabulate(comparison, error);
}

const sg_comparison_row *sg_comparison_row_at(const sg_comparison *comparison, size_t index) {
    return index < comparison->row_count ? &comparison->rows[index] : NULL;
}
