/* Lagrange multipliers for a linear part, by the primal-dual hybrid gradient method with diagonal
 * steps (Pock and Chambolle), restarted from its averages (Applegate and others). They need not
 * converge: any multipliers give a valid bound, and rough ones still tell the search what each row
 * is worth. */
#include "solvers/constrained/moves.h"

enum {
    FIRST_PERIOD = 64, /* iterations between restarts */
    MOST_ITERATIONS = 1 << 15
};

/* A variable or a multiplier during one period. */
typedef struct iterate {
    double step, first, sum;
} iterate;

static double span(const sg_weighted_variable *x) {
    return sg_smaller(x->upper - x->lower, 1000);
}

static double reduced_cost(const sg_weighted *point, const sg_weighted_variable *x) {
    double cost = x->linear;
    SG_FOR_LINKS(link, x->rows) {
        cost += link->coefficient * point->rows[link->index].multiplier;
    }
    return cost;
}

/* The steps for variables scaled by their spans, and rows by their largest entries. */
static void set_steps(sg_weighted *point, const sg_part *part, iterate *primal, iterate *dual) {
    for (size_t k = 0; k < part->variable_count; k++) {
        point->gradient[part->variables[k]] = 1e-3;
    }
    for (size_t k = 0; k < part->row_count; k++) {
        const sg_weighted_row *row = &point->rows[part->rows[k]];
        double largest = 0, sum = 0;
        SG_FOR_LINKS(member, row->members) {
            const double size = fabs(member->coefficient) * span(&point->variables[member->index]);
            largest = sg_larger(largest, size);
            sum += size;
        }
        SG_FOR_LINKS(member, row->members) {
            point->gradient[member->index] +=
                fabs(member->coefficient) * span(&point->variables[member->index]) / largest;
        }
        dual[k] = (iterate){part->primal_weight / sum / largest, row->multiplier, 0};
    }
    for (size_t k = 0; k < part->variable_count; k++) {
        const sg_weighted_variable *x = &point->variables[part->variables[k]];
        primal[k] =
            (iterate){span(x) * span(x) / point->gradient[part->variables[k]] / part->primal_weight,
                      x->relaxed, 0};
    }
}

/* A variable's `value` holds its extrapolation. */
static void take_step(sg_weighted *point, const sg_part *part, iterate *primal, iterate *dual) {
    for (size_t k = 0; k < part->variable_count; k++) {
        sg_weighted_variable *x = &point->variables[part->variables[k]];
        const double next =
            sg_within(x->relaxed - primal[k].step * reduced_cost(point, x), x->lower, x->upper);
        x->value = 2 * next - x->relaxed;
        primal[k].sum += x->relaxed = next;
    }
    for (size_t k = 0; k < part->row_count; k++) {
        sg_weighted_row *row = &point->rows[part->rows[k]];
        double activity = row->multiplier / dual[k].step;
        SG_FOR_LINKS(member, row->members) {
            activity += member->coefficient * point->variables[member->index].value;
        }
        const double most = sg_price_of(row->price, 1);
        dual[k].sum += row->multiplier = sg_within(
            dual[k].step * (activity - sg_within(activity, row->lower, row->upper)), -most, most);
    }
}

/* Moves to the average, and returns the square of the period's distance. */
static double restart(const iterate *own, size_t period, double *value) {
    *value = own->sum / (double)period;
    return (*value - own->first) * (*value - own->first) / own->step;
}

/* The least of the Lagrangian over the bounds, less a margin for its rounding. */
static double bound(sg_weighted *point, const sg_part *part) {
    double total = 0, size = 0;
    for (size_t k = 0; k < part->variable_count; k++) {
        sg_weighted_variable *x = &point->variables[part->variables[k]];
        x->reduced_cost = reduced_cost(point, x);
        x->value = x->reduced_cost > 0 ? x->lower : x->upper;
        total += x->linear * x->value;
        size += fabs(x->linear) * (fabs(x->lower) + fabs(x->upper));
    }
    for (size_t k = 0; k < part->row_count; k++) {
        const sg_weighted_row *row = &point->rows[part->rows[k]];
        double excess = row->multiplier > 0 ? -row->upper : row->multiplier < 0 ? -row->lower : 0;
        SG_FOR_LINKS(member, row->members) {
            const sg_weighted_variable *x = &point->variables[member->index];
            excess += member->coefficient * x->value;
            size += fabs(row->multiplier * member->coefficient) * (fabs(x->lower) + fabs(x->upper));
        }
        total += row->multiplier * excess - 2 * fabs(row->multiplier) * row->tolerance;
    }
    return total - 0x1p-50 * (double)part->size * size;
}

void sg_relax(sg_weighted *point, sg_part *part, double work) {
    sg_search *search = point->search;
    if (part->iterations >= MOST_ITERATIONS) {
        return;
    }
    const sg_pool mark = search->pool;
    iterate *primal =
        sg_search_allocate(search, part->variable_count + part->row_count, sizeof *primal);
    if (!primal) {
        return;
    }
    iterate *dual = primal + part->variable_count;
    part->primal_weight = part->iterations ? part->primal_weight : part->scale;
    for (const double end = search->work + work;
         search->work < end && part->iterations < MOST_ITERATIONS;) {
        const size_t period = FIRST_PERIOD + part->iterations / 8;
        const double cost = 2 * (double)(period * part->size);
        if (2 * cost > sg_search_steps_left(search) * search->step_work ||
            !sg_search_may_go_on(search)) {
            break;
        }
        set_steps(point, part, primal, dual);
        for (size_t k = 0; k < period; k++) {
            take_step(point, part, primal, dual);
        }
        double moved = 0, dual_moved = 0;
        for (size_t k = 0; k < part->variable_count; k++) {
            moved += restart(&primal[k], period, &point->variables[part->variables[k]].relaxed);
        }
        for (size_t k = 0; k < part->row_count; k++) {
            dual_moved += restart(&dual[k], period, &point->rows[part->rows[k]].multiplier);
        }
        /* The weight moves halfway to where both distances are equal. */
        const double still = 1e-18 * part->scale;
        if (moved > still && dual_moved > still) {
            part->primal_weight =
                fmin(part->primal_weight * sqrt(sqrt(dual_moved / moved)), 1e9 * part->scale);
        }
        part->iterations += moved + dual_moved > still ? period : MOST_ITERATIONS;
        search->work += cost;
    }
    part->relaxed_bound = bound(point, part);
    sg_pool_rewind(&search->pool, mark);
}
