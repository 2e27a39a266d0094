/* The best distinct solutions. A ranked list grows from its best member that has not had its turn.
 * With the tables of bucket elimination, a member's children each leave the best completion at one
 * later step; that reaches every solution, and none scores more than its parent (Lawler's rule).
 * Without them its children are its single flips, and the list is longer than was asked for, so as
 * to cross low barriers. Enumeration then completes it, if there are few variables. Under
 * constraints a child has one integer raised or lowered by 1, and branch and bound completes the
 * list. */
#include "model/instances/target.h"
#include "solvers/buckets/optima.h"
#include "solvers/constrained/branch.h"
#include "solvers/methods/exact.h"
#include "solvers/variety/variety.h"
#include "support/clock.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* Where sums round by more than this, ties cannot be told from small gaps. */
static const double widest_tie = 1e-4;

typedef struct member {
    double score;
    int8_t *spins;
    bool had_turn;
} member;

typedef struct ranking {
    sg_search *search;
    size_t n, count, room;
    size_t next; /* all members before this have had their turn */
    member *members;
    int8_t *memory, *parent, *child;
    double tie, optima; /* the latter is their number */
} ranking;

/* What a solution must beat to get in. */
static double bar(const ranking *list) {
    return list->count < list->room ? -INFINITY : list->members[list->count - 1].score + list->tie;
}

static void admit(ranking *list, const int8_t *spins) {
    const double score = sg_search_score(list->search, spins);
    if (!(score > bar(list))) {
        return;
    }
    size_t low = 0;
    for (size_t high = list->count; low < high;) {
        const size_t middle = (low + high) / 2;
        const member *other = &list->members[middle];
        const int order = score != other->score ? (score > other->score ? -1 : 1)
                                                : memcmp(spins, other->spins, list->n);
        if (order == 0) {
            return;
        }
        low = order > 0 ? middle + 1 : low;
        high = order > 0 ? high : middle;
    }
    int8_t *place = list->count < list->room ? list->memory + list->count * list->n
                                             : list->members[--list->count].spins;
    memmove(list->members + low + 1, list->members + low, (list->count++ - low) * sizeof(member));
    list->members[low] = (member){score, memcpy(place, spins, list->n), false};
    list->next = low < list->next ? low : list->next;
}

static bool goes_on(const ranking *list) {
    const double now = sg_clock();
    return sg_run_report(list->search->run, 1, now) && now < list->search->deadline &&
           list->search->status == SG_OK;
}

/* Copies the member whose turn it is to `parent`, and gives its score; NaN if there is none. */
static double take_turn(ranking *list) {
    while (list->next < list->count && list->members[list->next].had_turn) {
        list->next++;
    }
    if (list->next >= list->count || !goes_on(list)) {
        return NAN;
    }
    member *next = &list->members[list->next];
    next->had_turn = true;
    memcpy(list->parent, next->spins, list->n);
    return next->score;
}

static void grow_by_flips(ranking *list, const sg_gains *gains, double *fields) {
    const bool even = sg_score_is_even(&gains->list);
    int8_t *spins = list->parent;
    /* From a poor start the list would otherwise descend for long. */
    for (size_t turns = 0; turns < 10 * list->room; turns++) {
        const double score = take_turn(list);
        if (isnan(score)) {
            return;
        }
        sg_gains_reset(gains, spins, fields);
        for (size_t i = 0; i < list->n; i++) {
            list->child[i] = (int8_t)-spins[i];
        }
        if (even) {
            admit(list, list->child);
        }
        for (size_t i = 0; i < list->n; i++) {
            if (score + sg_gain(gains, spins, fields, i) > bar(list) && goes_on(list)) {
                spins[i] = (int8_t)-spins[i];
                admit(list, spins);
                spins[i] = (int8_t)-spins[i];
            }
        }
    }
}

static bool grow_by_buckets(ranking *list, const sg_buckets *buckets, double *losses) {
    sg_buckets_complete(buckets, list->n, list->child, NULL);
    admit(list, list->child);
    for (double score = 0; !isnan(score = take_turn(list));) {
        sg_buckets_complete(buckets, 0, list->parent, losses);
        for (size_t step = 0; step < list->n && losses[step] >= 0; step++) {
            if (score - losses[step] > bar(list) && goes_on(list)) {
                const size_t i = buckets->tree.order[step];
                memcpy(list->child, list->parent, list->n);
                list->child[i] = (int8_t)-list->child[i];
                sg_buckets_complete(buckets, step, list->child, NULL);
                admit(list, list->child);
            }
        }
    }
    return goes_on(list);
}

static double take_solution(void *user, uint64_t down, double loss) {
    ranking *list = user;
    const double optimum = list->search->best.score;
    list->optima += loss <= list->tie;
    if (optimum - loss > bar(list)) {
        sg_unpack_spins(down, list->n, list->child);
        admit(list, list->child);
    }
    const bool only_optima = list->search->run->options.keep == SG_KEEP_GROUND_STATES;
    return only_optima ? list->tie : fmax(list->tie, optimum - bar(list) - list->tie / 2);
}

static bool make_room(ranking *list, size_t room) {
    sg_search *search = list->search;
    list->room = room;
    if (sg_search_check(search, sg_require_memory((double)room * (2 * (double)list->n + 32),
                                                  "keeping the solutions", &search->error))) {
        list->members = sg_search_allocate(search, room, sizeof *list->members);
        list->memory = sg_search_allocate(search, room, list->n);
        list->parent = sg_search_allocate(search, 1, list->n);
        list->child = sg_search_allocate(search, 1, list->n);
    }
    return room && list->members && list->memory && list->parent && list->child;
}

static bool has_room_for_optima(const ranking *list) {
    return list->optima <= SG_SOLVE_MAX_KEPT ||
           sg_search_check(
               list->search,
               sg_fail(&list->search->error, SG_TOO_LARGE,
                       "there are %s%.12g ground states, and at most %d can be kept; ask "
                       "for a number of them",
                       isnan(list->optima) ? "over " : "", fmax(list->optima, SG_SOLVE_MAX_KEPT),
                       SG_SOLVE_MAX_KEPT));
}

/* Returns whether the list is proved. */
static bool fill(ranking *list, const sg_buckets *optima, bool enumerates) {
    sg_search *search = list->search;
    sg_run *run = search->run;
    const bool all = run->options.keep == SG_KEEP_GROUND_STATES;
    double *scratch = sg_search_allocate(search, list->n, sizeof *scratch);
    if (!scratch) {
        return false;
    }
    if (optima) {
        list->optima = round(exp(optima->entropy));
        return (!all || has_room_for_optima(list)) &&
               make_room(list, all ? (size_t)list->optima : run->options.keep) &&
               grow_by_buckets(list, optima, scratch);
    }
    const double size = (double)list->n + run->instance->kind->size(run->instance);
    const size_t more = enumerates ? 0 : (size_t)fmin(4096, 2e7 / size);
    if (!make_room(list, !all ? run->options.keep + more : enumerates ? SG_SOLVE_MAX_KEPT : 1)) {
        return false;
    }
    for (size_t start = 0; start < run->result->starts; start++) {
        admit(list, run->result->solutions + start * list->n);
    }
    if (!all) {
        grow_by_flips(list, &run->solver->gains, scratch);
    }
    return enumerates && goes_on(list) &&
           sg_enumerate_best(search, all ? list->tie : INFINITY, take_solution, list) &&
           (!all || has_room_for_optima(list));
}

static double take_digits(void *user, const int8_t *spins) {
    ranking *list = user;
    admit(list, spins);
    const bool only_optima = list->search->run->options.keep == SG_KEEP_GROUND_STATES;
    return only_optima && list->count
               ? fmax(bar(list), nextafter(list->members->score - list->tie, -INFINITY))
               : bar(list);
}

/* The list has one more place than was asked for, which shows whether it holds every optimum. */
static bool fill_under_constraints(ranking *list, bool enumerates) {
    sg_search *search = list->search;
    const sg_run *run = search->run;
    const sg_integer_program *program = run->instance->program;
    const double feasible = sg_least_feasible_score(run->instance);
    const bool all = run->options.keep == SG_KEEP_GROUND_STATES;
    int64_t *values = sg_search_allocate(search, program->variables, sizeof *values);
    if (!values || !make_room(list, 1 + (all ? SG_SOLVE_MAX_KEPT : run->options.keep))) {
        return false;
    }
    for (size_t start = 0; start < run->result->starts; start++) {
        /* Several strings of digits stand for the same values. */
        sg_program_decode(program, run->result->solutions + start * list->n, values);
        sg_program_encode(program, values, list->child);
        admit(list, list->child);
    }
    for (size_t turns = 0; !enumerates && turns < 10 * list->room && take_turn(list) > feasible;
         turns++) {
        for (size_t move = 0; move < 2 * program->variables && goes_on(list); move++) {
            const sg_integer *integer = &program->integers[move / 2];
            const int64_t value = sg_integer_decode(integer, list->parent),
                          next = value + (move % 2 ? 1 : -1);
            if (next >= integer->lower && next <= integer->upper) {
                sg_integer_encode(integer, next, list->parent);
                admit(list, list->parent);
                sg_integer_encode(integer, value, list->parent);
            }
        }
    }
    const bool complete = enumerates && sg_branch_for(search, INFINITY, take_digits, list);
    for (const member *each = list->members; each < list->members + list->count; each++) {
        list->optima += each->score > feasible && each->score >= list->members->score - list->tie;
    }
    list->optima = list->optima < (double)list->room ? list->optima : NAN;
    return complete && (!all || has_room_for_optima(list)) && !run->instance->statement->cut_short;
}

static void publish(const ranking *list) {
    sg_run *run = list->search->run;
    sg_solve_result *result = run->result;
    const bool all = run->options.keep == SG_KEEP_GROUND_STATES;
    const member *best = list->members;
    if (best->score > result->objective) {
        const sg_finding finding = {best->spins, best->score, {sg_clock(), result->steps}};
        sg_run_keep(run, result->best_start, &finding, true);
    }
    const size_t count = list->count < run->options.keep ? list->count : run->options.keep;
    result->kept_solutions = sg_allocate(count, list->n);
    result->kept_objectives = sg_allocate(count, sizeof(double));
    if (!result->kept_solutions || !result->kept_objectives) {
        sg_search_check(list->search, sg_out_of_memory(&list->search->error));
        return;
    }
    for (const member *each = best; each < best + count; each++) {
        if (!sg_instance_faults(run->instance, each->spins) &&
            (!all || each->score >= best->score - list->tie)) {
            memcpy(result->kept_solutions + result->kept * list->n, each->spins, list->n);
            (void)sg_instance_objective(run->instance, each->spins,
                                        &result->kept_objectives[result->kept], NULL);
            result->kept_objectives[result->kept++] += 0.0; /* turns -0 into 0 */
        }
    }
}

void sg_keep_best(sg_search *search) {
    sg_run *run = search->run;
    sg_solve_result *result = run->result;
    ranking list = {search, run->n, .tie = sg_tie_tolerance(run->instance)};
    const bool exact = run->options.method == SG_METHOD_EXACT;
    const bool proves = (exact || run->options.method == SG_METHOD_AUTO) && !run->cancelled &&
                        result->outcome != SG_OUTCOME_TIMED_OUT && sg_run_sums_keep_units(run) &&
                        list.tie <= widest_tie;
    const bool few = run->n <= SG_FEW_VARIABLES && sg_run_expansion_seconds(run) < 0.1;
    sg_buckets optima = {0};
    const bool program = run->instance->program;
    const bool by_buckets = proves && !few && !program && sg_find_optima(search, exact, &optima);
    const bool enumerates =
        proves && (few || (exact && (program || run->n <= SG_EXACT_MAX_VARIABLES)));
    const bool complete = program ? fill_under_constraints(&list, enumerates)
                                  : fill(&list, by_buckets ? &optima : NULL, enumerates);
    if (search->status == SG_OK && list.members && list.count) {
        publish(&list);
    }
    result->kept_optimal = complete && sg_run_proof_holds(run);
    if (result->kept_optimal) {
        result->outcome = SG_OUTCOME_OPTIMAL;
        result->ground_states = result->kept ? list.optima : 0;
        result->log_ground_states =
            by_buckets && isinf(list.optima) ? optima.entropy : log(result->ground_states);
    } else if (run->cancelled || (exact && !goes_on(&list))) {
        result->outcome = run->cancelled ? SG_OUTCOME_CANCELLED : SG_OUTCOME_TIMED_OUT;
    }
}
