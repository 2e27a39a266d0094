/* Dynamic programming over the activity of one row with whole coefficients, under linear costs. */
#include "solvers/constrained/moves.h"

/* A cell of the table is a byte, and about a unit of work. */
static const double most_cells = 0x1p27;

/* So many units of a variable, which are taken together or not at all. */
typedef struct item {
    uint32_t variable;
    double step;
    size_t size;
} item;

/* Puts each variable at the bound where it adds least to the activity, and splits its range into 1,
 * 2, 4, ... units. Returns the number of items, and writes them unless that is NULL. */
static size_t list_items(sg_weighted *point, const sg_part *part, item *items) {
    size_t count = 0;
    for (size_t k = 0; k < part->variable_count; k++) {
        sg_weighted_variable *x = &point->variables[part->variables[k]];
        const double a = x->rows.at->coefficient;
        x->value = a > 0 ? x->lower : x->upper;
        for (int64_t units = 1, left = (int64_t)(x->upper - x->lower); left > 0;
             left -= units, units *= 2, count++) {
            const double step = copysign((double)(units < left ? units : left), a);
            if (items) {
                items[count] =
                    (item){part->variables[k], step, (size_t)fmin(step * a, 2 * most_cells)};
            }
        }
    }
    return count;
}

/* costs[t] is the least cost of the sets of items so far whose sizes add up to t. */
static void add_item(double *costs, uint8_t *taken, size_t reach, size_t size, double cost) {
    for (size_t t = reach + 1; t-- > size;) {
        const double with = costs[t - size] + cost;
        taken[t] = with < costs[t];
        costs[t] = with < costs[t] ? with : costs[t];
    }
}

bool sg_solve_knapsack(sg_weighted *point, const sg_part *part, double work) {
    sg_search *search = point->search;
    if (!part->linear || part->row_count != 1 || point->rows[part->rows[0]].tolerance != 0) {
        return false;
    }
    const sg_weighted_row *row = &point->rows[part->rows[0]];
    const size_t count = list_items(point, part, NULL);
    double least = 0, span = 0;
    SG_FOR_LINKS(member, row->members) {
        const sg_weighted_variable *x = &point->variables[member->index];
        least += member->coefficient * x->value;
        span += fabs(member->coefficient) * (x->upper - x->lower);
    }
    span = isinf(row->price.linear) ? fmin(span, row->upper - least) : span;
    if (span < 0 || (span + 1) * (double)(count + 8) > fmin(most_cells, work)) {
        return false;
    }
    const sg_pool mark = search->pool;
    const size_t width = (size_t)span + 1;
    item *items = sg_search_allocate(search, count, sizeof *items);
    double *costs = sg_search_allocate(search, width, sizeof *costs);
    uint8_t *taken = sg_search_allocate(search, count, width);
    if (search->status != SG_OK) {
        return false;
    }
    list_items(point, part, items);
    for (size_t t = 1; t < width; t++) {
        costs[t] = INFINITY;
    }
    size_t done = 0, total = 0;
    for (size_t reach = 0; done < count && sg_search_may_go_on(search); done++) {
        const item own = items[done];
        reach = reach + own.size < width ? reach + own.size : width - 1;
        add_item(costs, taken + done * width, reach, own.size,
                 own.step * point->variables[own.variable].linear);
        search->work += (double)reach;
    }
    double best = INFINITY;
    for (size_t t = 0; done == count && t < width; t++) {
        const double excess = fmax(least + (double)t - row->upper, row->lower - least - (double)t);
        const double cost = costs[t] + sg_price_of(row->price, excess);
        total = cost < best ? t : total;
        best = fmin(cost, best);
    }
    while (isfinite(best) && done-- > 0) {
        if (taken[done * width + total]) {
            point->variables[items[done].variable].value += items[done].step;
            total -= items[done].size;
        }
    }
    sg_pool_rewind(&search->pool, mark);
    return isfinite(best);
}
