#include "model/constraints/bounds.h"

#include "support/error.h"
#include "support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Such bounds stand for none: dimod's default is 2^53 - 1. */
static const double wide = 1e9;

enum {
    LEAST_PASSES = 4
};

/* The least value of `sign` times a row's activity: its finite parts, and how many are not. */
typedef struct least_activity {
    double sum;
    size_t infinite;
} least_activity;

/* Beyond 2^50 a sum of such parts would lose units, so they count as infinite. */
static double least_part(double coefficient, sg_range range) {
    const double part = coefficient * (coefficient > 0 ? range.lower : range.upper);
    return fabs(part) < 0x1p50 ? part : -INFINITY;
}

static least_activity least_of(const sg_row *row, double sign, const sg_range *ranges) {
    least_activity least = {0};
    for (size_t k = 0; k < row->count; k++) {
        const double part = least_part(sign * row->coefficients[k], ranges[row->indices[k]]);
        least.sum += isfinite(part) ? part : 0;
        least.infinite += (size_t)!isfinite(part);
    }
    return least;
}

static double least_of_others(least_activity least, double part) {
    return least.infinite > (size_t)!isfinite(part) ? -INFINITY
                                                    : least.sum - (isfinite(part) ? part : 0);
}

/* For `sign` times the activity being at most `limit`. */
static bool narrow_side(const sg_row *row, double sign, double limit, sg_range *ranges,
                        size_t *changes) {
    if (limit == INFINITY) {
        return true;
    }
    const least_activity least = least_of(row, sign, ranges);
    limit += 2 * row->tolerance;
    for (size_t k = 0; k < row->count && least.infinite <= 1; k++) {
        const double coefficient = sign * row->coefficients[k];
        sg_range *range = &ranges[row->indices[k]];
        const double room = limit - least_of_others(least, least_part(coefficient, *range));
        const double most = floor(room / fabs(coefficient));
        if (most < (coefficient > 0 ? range->upper : -range->lower)) {
            *(coefficient > 0 ? &range->upper : &range->lower) = coefficient > 0 ? most : -most;
            ++*changes;
        }
        if (range->lower > range->upper) {
            return false;
        }
    }
    return least.infinite > 0 || least.sum <= limit;
}

bool sg_narrow_ranges(const sg_integer_program *program, sg_range *ranges, size_t *changes) {
    for (const sg_row *row = program->rows; row < program->rows + program->row_count; row++) {
        if (!narrow_side(row, 1, row->upper, ranges, changes) ||
            !narrow_side(row, -1, -row->lower, ranges, changes)) {
            return false;
        }
    }
    return true;
}

/* Raising a variable that the objective does not reward is of no use once every row that it helps
 * holds whatever the others are, as with a makespan. `useful` gets those values, and the like for
 * lowering. */
static void find_useful(const sg_integer_program *program, const sg_range *ranges,
                        sg_range *useful) {
    for (size_t i = 0; i < program->variables; i++) {
        const double nearest = fmin(fmax(0, ranges[i].lower), ranges[i].upper);
        useful[i] = (sg_range){nearest, nearest};
    }
    SG_FOR_TERMS (term, &program->objective) {
        for (size_t k = 0; k < term.degree; k++) {
            sg_range *range = &useful[term.indices[k]];
            range->upper = term.degree > 1 || term.weight > 0 ? INFINITY : range->upper;
            range->lower = term.degree > 1 || term.weight < 0 ? -INFINITY : range->lower;
        }
    }
    for (size_t side = 0; side < 2 * program->row_count; side++) {
        const sg_row *row = &program->rows[side / 2];
        const double sign = side % 2 ? -1 : 1, limit = side % 2 ? -row->upper : row->lower;
        const least_activity least = least_of(row, sign, ranges);
        for (size_t k = 0; k < row->count && isfinite(limit); k++) {
            const double coefficient = sign * row->coefficients[k];
            const double part = least_part(coefficient, ranges[row->indices[k]]);
            const double enough = ceil((limit - least_of_others(least, part)) / fabs(coefficient));
            sg_range *range = &useful[row->indices[k]];
            *range = coefficient > 0 ? (sg_range){range->lower, fmax(range->upper, enough)}
                                     : (sg_range){fmin(range->lower, -enough), range->upper};
        }
    }
}

sg_status sg_imply_bounds(const sg_integer_program *program, sg_range *ranges, bool *cut_short,
                          sg_error *error) {
    const size_t n = program->variables;
    sg_range *narrow = sg_allocate_raw(2 * n, sizeof *narrow);
    if (!narrow) {
        return sg_out_of_memory(error);
    }
    sg_range *useful = narrow + n;
    memcpy(narrow, ranges, n * sizeof *narrow);
    bool feasible = true;
    for (size_t pass = 0, before = SIZE_MAX; feasible; pass++) {
        size_t open = 0;
        for (size_t i = 0; i < n; i++) {
            open += (size_t)(narrow[i].lower < -wide) + (size_t)(narrow[i].upper > wide);
        }
        if (open == 0 || (open == before && pass > LEAST_PASSES)) {
            break;
        }
        before = open;
        feasible = sg_narrow_ranges(program, narrow, &(size_t){0});
        find_useful(program, narrow, useful);
        for (size_t i = 0; i < n; i++) {
            sg_range *range = &narrow[i];
            const sg_range before_use = *range;
            range->lower = fmax(range->lower, range->lower < -wide ? useful[i].lower : -INFINITY);
            range->upper = fmin(range->upper, range->upper > wide ? useful[i].upper : INFINITY);
            *cut_short |=
                feasible && (range->lower > before_use.lower || range->upper < before_use.upper);
        }
    }
    /* Other bounds stay, so that solutions which violate a constraint can still be scored. If no
     * solution is feasible, any will do. */
    for (size_t i = 0; i < n; i++) {
        const double nearest = fmin(fmax(0, ranges[i].lower), ranges[i].upper);
        const sg_range implied = feasible ? narrow[i] : (sg_range){nearest, nearest};
        ranges[i].lower = ranges[i].lower < -wide ? implied.lower : ranges[i].lower;
        ranges[i].upper = ranges[i].upper > wide ? implied.upper : ranges[i].upper;
    }
    free(narrow);
    return SG_OK;
}
