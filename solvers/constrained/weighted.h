/* A point of an integer program, with a weight on each constraint: what every move of the
 * constrained search reads and changes. The objective is minimised here. A move costs its change in
 * the objective plus its change in the weighted violations. */
#ifndef SG_SOLVERS_CONSTRAINED_WEIGHTED_H
#define SG_SOLVERS_CONSTRAINED_WEIGHTED_H

#include "model/constraints/program.h"
#include "solvers/running/search.h"

/* A row that may be violated: an excess of e then costs e (linear + square e). */
typedef struct sg_price {
    double linear, square;
} sg_price;

static inline double sg_price_of(sg_price price, double excess) {
    return excess > 0 ? excess * (price.linear + price.square * excess) : 0;
}

typedef struct sg_link {
    uint32_t index; /* first, as links are sorted by it */
    double coefficient;
} sg_link;

typedef struct sg_links {
    sg_link *at;
    uint32_t count;
} sg_links;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define SG_FOR_LINKS(link, list)                                                                   \
    for (sg_link *link = (list).at, *link##_end = link + (list).count; link < link##_end; link++)
// NOLINTEND(bugprone-macro-parentheses)

/* A list without room only counts. */
static inline void sg_append_link(sg_links *list, size_t index, double coefficient) {
    if (list->at) {
        list->at[list->count] = (sg_link){(uint32_t)index, coefficient};
    }
    list->count++;
}

/* Empties a list that has counted, and gives it room for so many. */
static inline void sg_give_room(sg_links *list, sg_link **room) {
    list->at = *room;
    *room += list->count;
    list->count = 0;
}

typedef struct sg_weighted_row {
    double activity, lower, upper;
    double over, under, penalty; /* for a unit of excess on each side, and for the present excess */
    double tolerance;
    size_t place; /* in its part's violated rows, plus 1; 0 if it holds */
    sg_links members, slacks;
    uint32_t free_count; /* the first members, which are those that the round may move */
    double typical;      /* the mean size of its coefficients */
    double weight, first_weight;
    /* Lagrange's multiplier. An inequality has it in `over` or `under`. An equality has `shift`
     * times its activity in the objective, and that begins as the multiplier. */
    double multiplier, shift;
    sg_price price; /* infinite if the row must hold */
} sg_weighted_row;

typedef struct sg_weighted_variable {
    double value, lower, upper;
    double square;        /* the coefficient of its square */
    sg_links rows, pairs; /* a slack has no rows */
    sg_links terms;       /* above degree 2, by their place in the list of those */
    uint64_t mark;        /* no chain with a number up to this moves it */
    uint64_t free_at[2];  /* the tabu steps from which it may fall, and rise */
    double linear, best;
    double relaxed, reduced_cost; /* in the linear relaxation */
    bool changed;                 /* since `best` was written */
} sg_weighted_variable;

/* Variables and rows that share nothing with the rest, and are searched apart. */
typedef struct sg_part {
    uint32_t *variables, *rows;
    size_t variable_count, row_count;
    size_t size;        /* its variables, rows and coefficients */
    double scale;       /* of a variable's cost */
    double best, bound; /* its least objective so far, and one that is known to be optimal */
    double violation;   /* of the variables' `best`, while none is feasible */
    double temperature; /* at which the last cooling ended */
    double relaxed_bound, primal_weight;
    double lowest;     /* the highest relaxed bound so far, which no feasible point is below */
    size_t iterations; /* spent on the relaxation */
    bool linear, solved;
} sg_part;

typedef struct sg_weighted {
    sg_search *search;
    const sg_integer_program *program;
    sg_weighted_variable *variables;
    sg_weighted_row *rows;
    double *gradient; /* of the terms up to degree 2, with the shifts */
    sg_term *terms;
    sg_part *parts;
    size_t part_count, size;

    sg_part *part; /* the one being searched, to which the rest refers */
    uint32_t *free, *violated, *changed;
    size_t free_count, violated_count, changed_count;
    double objective, penalty;
    double decay; /* a factor that all the weights are still to get */
    uint64_t state, ticks;
    bool improved; /* a part has a new best, */
    sg_moment found;
} sg_weighted;

typedef struct sg_move {
    uint32_t variable;
    double step, cost; /* no move has the step 0 */
} sg_move;

/* `prices` has one for each row, or is NULL if all must hold. A failure is left in the search. */
bool sg_weighted_create(sg_search *search, const sg_integer_program *program,
                        const sg_price *prices, sg_weighted *point);

/* The best values of all parts, with the slacks that suit them. */
void sg_weighted_best(const sg_weighted *point, int64_t *values);

/* Turns to a part, at the values that its variables hold. Those marked UINT64_MAX stay fixed. */
void sg_weighted_enter(sg_weighted *point, sg_part *part);

void sg_weighted_reset(sg_weighted *point);

/* Raises the weights of the violated rows by a share or, if there are none, lowers all by another.
 */
void sg_weighted_adapt(sg_weighted *point, double rise, double fall);

/* Makes the move, and keeps the point if it is the part's best. */
void sg_weighted_move(sg_weighted *point, uint32_t j, double step);

/* Keeps the point if none has been feasible, and it is the nearest to that. */
void sg_weighted_leave(sg_weighted *point);

/* What a step changes in the terms above degree 2. */
double sg_weighted_term_change(const sg_weighted *point, uint32_t j, double step);

static inline double sg_larger(double a, double b) {
    return a > b ? a : b;
}

static inline double sg_smaller(double a, double b) {
    return a < b ? a : b;
}

static inline double sg_within(double x, double lower, double upper) {
    return sg_smaller(sg_larger(x, lower), upper);
}

static inline size_t sg_weighted_draw(sg_weighted *point, size_t bound) {
    return sg_quick_below(&point->state, bound);
}

/* The change of activity that brings a violated row to its limit. */
static inline double sg_row_need(const sg_weighted_row *row) {
    return (row->activity > row->upper ? row->upper : row->lower) - row->activity;
}

static inline double sg_row_penalty(const sg_weighted_row *row, double activity) {
    return row->over * sg_larger(activity - row->upper, 0) +
           row->under * sg_larger(row->lower - activity, 0);
}

static inline double sg_weighted_change(const sg_weighted *point, uint32_t j, double step) {
    const sg_weighted_variable *x = &point->variables[j];
    return step * (point->gradient[j] + step * x->square) +
           (x->terms.count ? sg_weighted_term_change(point, j, step) : 0);
}

/* The cost of a move, or infinity as soon as it is sure to exceed `limit`. */
static inline double sg_weighted_cost(sg_weighted *point, uint32_t j, double step, double limit) {
    double cost = sg_weighted_change(point, j, step) - point->penalty, rest = point->penalty;
    size_t read = 0;
    SG_FOR_LINKS(link, point->variables[j].rows) {
        if (cost > limit) {
            break;
        }
        const sg_weighted_row *row = &point->rows[link->index];
        cost += sg_row_penalty(row, row->activity + step * link->coefficient);
        rest -= row->penalty;
        read++;
    }
    point->search->work += (double)(4 + 2 * read);
    return cost > limit ? INFINITY : cost + rest;
}

/* The step within the bounds by which a member changes its row's activity by `wanted`. It is
 * rounded so as to `pass` that, or else to stop short of it, unless that leaves no step. */
static inline double sg_weighted_step(const sg_weighted *point, const sg_link *member,
                                      double wanted, bool pass) {
    const sg_weighted_variable *x = &point->variables[member->index];
    const double room = (wanted * member->coefficient > 0 ? x->upper : x->lower) - x->value;
    if (fabs(room) <= 1) {
        return room;
    }
    const double exact = fabs(wanted / member->coefficient);
    return copysign(
        sg_smaller(fabs(room), sg_larger(1, pass ? ceil(exact - 1e-9) : floor(exact + 1e-9))),
        room);
}

/* A random step within the bounds: a unit, all the way, or between those. */
double sg_weighted_any_step(sg_weighted *point, uint32_t j);

#endif
