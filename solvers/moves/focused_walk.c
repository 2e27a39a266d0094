/* A clause is a product in the layout, which is complete when the clause is broken. So its true
 * literals are the product's failing factors. */
#include "solvers/moves/focused_walk.h"

#include <string.h>

enum {
    MOST_BREAKS = 63, /* more count as so many */
    FLIPS_IN_STEP = 64
};

/* Random k-SAT is unsatisfiable once a random point breaks ln 2 clauses for each variable. */
static const double most_broken_share = 0.7;

const sg_parameter sg_walk_parameters[] = {
    {"walk.power",
     {2.06},
     0,
     20,
     "on clauses of 3, a flip's chance falls as this power of 0.9 + its breaks"},
    {"walk.base", {0.75}, 0.25, 10, "on clauses of k > 3, it falls by k times this for each break"},
    {0}};

typedef struct clause_state {
    uint32_t satisfied; /* how many of its literals are true */
    uint32_t variables; /* the exclusive or of their variables, which names a lone one */
} clause_state;

struct sg_focused_walk {
    sg_search *search;
    const sg_layout *layout;
    int8_t *spins, *record;
    clause_state *clauses;
    uint32_t *breaks;          /* the clauses that each variable alone satisfies */
    uint32_t *broken, *places; /* a list of the broken clauses, and where each is in it */
    size_t broken_count, record_count;
    /* The variables that have flipped since the record, so that a new one copies only those. */
    uint32_t *moved;
    bool *has_moved;
    size_t moved_count;
    uint64_t state;
    float chances[MOST_BREAKS + 1];
};

bool sg_focused_walk_suits(const sg_layout *layout) {
    const sg_term_lists *terms = &layout->terms;
    bool clauses = layout->kind == &sg_layout_products;
    double broken = 0;
    for (size_t t = 0; clauses && t < terms->count; t++) {
        clauses = layout->weights[t] < 0;
        broken += ldexp(1, -(int)(terms->starts[t + 1] - terms->starts[t]));
    }
    return clauses && broken <= most_broken_share * (double)layout->n;
}

static inline void list_as_broken(sg_focused_walk *walk, uint32_t clause) {
    walk->places[clause] = (uint32_t)walk->broken_count;
    walk->broken[walk->broken_count++] = clause;
}

static void count_literals(sg_focused_walk *walk) {
    const sg_term_lists *terms = &walk->layout->terms;
    for (uint32_t t = 0; t < terms->count; t++) {
        clause_state *clause = &walk->clauses[t];
        for (size_t m = terms->starts[t]; m < terms->starts[t + 1]; m++) {
            const uint32_t i = terms->members[m] / 2;
            const bool is_true = (walk->spins[i] > 0) != (terms->members[m] % 2 == 1);
            clause->satisfied += is_true;
            clause->variables ^= is_true ? i : 0;
        }
        if (clause->satisfied == 0) {
            list_as_broken(walk, t);
        } else if (clause->satisfied == 1) {
            walk->breaks[clause->variables]++;
        }
    }
}

sg_focused_walk *sg_focused_walk_create(sg_search *search) {
    const sg_layout *layout = search->run->layout;
    const size_t n = layout->n, count = layout->terms.count;
    sg_focused_walk *walk = sg_search_allocate(search, 1, sizeof *walk);
    if (!walk) {
        return NULL;
    }
    *walk = (sg_focused_walk){.search = search, .layout = layout};
    walk->spins = sg_search_allocate(search, n, sizeof *walk->spins);
    walk->record = sg_search_allocate(search, n, sizeof *walk->record);
    walk->clauses = sg_search_allocate(search, count, sizeof *walk->clauses);
    walk->breaks = sg_search_allocate(search, n, sizeof *walk->breaks);
    walk->broken = sg_search_allocate(search, count, sizeof *walk->broken);
    walk->places = sg_search_allocate(search, count, sizeof *walk->places);
    walk->moved = sg_search_allocate(search, n + 1, sizeof *walk->moved);
    walk->has_moved = sg_search_allocate(search, n, sizeof *walk->has_moved);
    if (search->status != SG_OK) {
        return NULL;
    }
    const double length = (double)layout->terms.starts[count] / (double)count;
    const double power = sg_run_parameter(search->run, sg_walk_parameters, "power");
    const double base = length * sg_run_parameter(search->run, sg_walk_parameters, "base");
    for (int breaks = 0; breaks <= MOST_BREAKS; breaks++) {
        walk->chances[breaks] =
            (float)(length < 3.5 ? pow(0.9 + breaks, -power) : pow(base, -breaks));
    }
    walk->state = sg_random_bits(&search->random);
    sg_search_random_spins(search, walk->spins);
    memcpy(walk->record, walk->spins, n);
    count_literals(walk);
    walk->record_count = walk->broken_count;
    search->work += layout->pass_work;
    return walk;
}

static inline float chance_of(const sg_focused_walk *walk, uint32_t factor) {
    const uint32_t breaks = walk->breaks[factor / 2];
    return walk->chances[breaks < MOST_BREAKS ? breaks : MOST_BREAKS];
}

/* A factor of a random broken clause. */
static inline uint32_t choose(sg_focused_walk *walk) {
    const sg_term_lists *terms = &walk->layout->terms;
    const size_t t = walk->broken[sg_quick_below(&walk->state, walk->broken_count)];
    const uint32_t *factors = terms->members + terms->starts[t];
    const size_t length = terms->starts[t + 1] - terms->starts[t];
    float total = 0;
    for (size_t k = 0; k < length; k++) {
        total += chance_of(walk, factors[k]);
    }
    float left = total * 0x1p-24f * (float)(sg_quick_bits(&walk->state) >> 40);
    size_t chosen = 0;
    for (size_t k = 0; k + 1 < length; k++) {
        left -= chance_of(walk, factors[k]);
        chosen += left >= 0;
    }
    return factors[chosen];
}

/* Makes the factor fail, and so its literal true. Counts change without branches, which no
 * processor could predict. Returns the number of clauses that it visited. */
static inline size_t flip(sg_focused_walk *walk, uint32_t factor) {
    const size_t *offsets = walk->layout->terms.offsets;
    const uint32_t *restrict lists = walk->layout->terms.uses, i = factor / 2;
    clause_state *restrict clauses = walk->clauses;
    uint32_t *restrict breaks = walk->breaks;
    uint32_t mended = 0;
    for (size_t e = offsets[factor]; e < offsets[factor + 1]; e++) {
        const clause_state before = clauses[lists[e]];
        clauses[lists[e]] = (clause_state){before.satisfied + 1, before.variables ^ i};
        breaks[before.satisfied == 1 ? before.variables : i]--;
        if (before.satisfied == 0) {
            const uint32_t last = walk->broken[--walk->broken_count];
            walk->broken[walk->places[last] = walk->places[lists[e]]] = last;
            mended++;
        }
    }
    for (size_t e = offsets[factor ^ 1]; e < offsets[(factor ^ 1) + 1]; e++) {
        const clause_state after = {clauses[lists[e]].satisfied - 1,
                                    clauses[lists[e]].variables ^ i};
        clauses[lists[e]] = after;
        breaks[after.satisfied == 1 ? after.variables : i]++;
        if (after.satisfied == 0) {
            list_as_broken(walk, lists[e]);
        }
    }
    breaks[i] = mended; /* the loops used this count for the changes that belong to none */
    walk->spins[i] = (int8_t)-walk->spins[i];
    walk->moved[walk->moved_count] = i;
    walk->moved_count += !walk->has_moved[i];
    walk->has_moved[i] = true;
    return offsets[2 * (size_t)i + 2] - offsets[2 * (size_t)i];
}

static void take_record(sg_focused_walk *walk) {
    walk->record_count = walk->broken_count;
    while (walk->moved_count > 0) {
        const uint32_t i = walk->moved[--walk->moved_count];
        walk->record[i] = walk->spins[i];
        walk->has_moved[i] = false;
    }
}

const int8_t *sg_focused_walk_run(sg_focused_walk *walk, sg_schedule schedule) {
    sg_search *search = walk->search;
    while (sg_schedule_next(&schedule) && walk->broken_count > 0) {
        size_t visits = 0;
        for (size_t k = 0; k < FLIPS_IN_STEP && walk->broken_count > 0; k++) {
            visits += flip(walk, choose(walk));
            if (walk->broken_count < walk->record_count) {
                take_record(walk);
            }
        }
        search->work += 25 * FLIPS_IN_STEP + 3 * (double)visits;
    }
    if (walk->record_count == 0) {
        search->optimal = search->stopped = true;
    }
    return walk->record;
}
