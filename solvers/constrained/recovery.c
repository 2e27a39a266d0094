#include "solvers/constrained/recovery.h"

#include "solvers/constrained/squares.h"
#include "support/order.h"

#include <stdlib.h>

static int by_strength(const void *first, const void *second) {
    const sg_square *a = *(sg_square *const *)first, *b = *(sg_square *const *)second;
    return fabs(a->penalty - b->penalty) > 1e-9 * a->penalty ? (a->penalty < b->penalty ? 1 : -1)
           : a->members.count != b->members.count ? (a->members.count < b->members.count ? 1 : -1)
                                                  : (a > b) - (a < b);
}

static bool is_count(const sg_square *square) {
    SG_FOR_LINKS(member, square->members) {
        if (member->coefficient != 1) {
            return false;
        }
    }
    return true;
}

static bool is_at_most_one(const sg_square *square) {
    return square->centre == 0.5 && !square->weighted;
}

/* A centre between two whole numbers allows both. */
static double round_centre(double centre) {
    return fabs(centre - floor(centre) - 0.5) < 0.01 ? floor(centre) + 0.5 : rint(centre);
}

/* The centre that leaves the least linear terms, with `more` added to those if it is not NULL. A
 * weighted square goes by the members that stand in it alone. */
static double fitting_centre(const sg_squares *found, const sg_square *square, const double *more) {
    double sum = 0, norm = 0;
    SG_FOR_LINKS(member, square->members) {
        const double a = member->coefficient *
                         (square->weighted && found->squared[member->index].count > 1 ? 1e-30 : 1);
        sum += a * (found->linear[member->index] + (more ? more[member->index] : 0));
        norm += a * member->coefficient;
    }
    return square->centre - sum / norm / (2 * square->penalty);
}

static void set_centre(sg_squares *found, sg_square *square, double centre) {
    SG_FOR_LINKS(member, square->members) {
        found->linear[member->index] +=
            2 * square->penalty * (centre - square->centre) * member->coefficient;
    }
    square->centre = centre;
}

/* Takes the squares out of the linear terms. A count begins at 1/2, which means at most one and has
 * no linear terms. Counts that cross, as in an assignment, could each account for the other's; they
 * rise together, since both must ask for the same share of their bits. */
static void find_centres(sg_squares *found, sg_square **order, const double *at_half) {
    for (size_t r = 0; r < found->count; r++) {
        sg_square *square = order[r] = &found->squares[r];
        SG_FOR_LINKS(member, square->members) {
            found->linear[member->index] -=
                square->penalty * member->coefficient * member->coefficient;
        }
        set_centre(found, square, is_count(square) ? 0.5 : 0);
    }
    qsort(order, found->count, sizeof(sg_square *), by_strength);
    for (size_t r = 0; r < 2 * found->count; r++) {
        sg_square *square = order[r % found->count];
        if (!is_count(square)) {
            set_centre(found, square, round_centre(fitting_centre(found, square, NULL)));
        } else if (r >= found->count && fitting_centre(found, square, NULL) > 0.65) {
            set_centre(found, square, 1);
        }
    }
    for (size_t level = 2; level <= 2 * found->n; level += 1 + level / 16) {
        for (size_t r = 0; r < found->count; r++) {
            sg_square *square = order[r];
            const double count = square->members.count,
                         most = floor(count * (double)level / (double)found->n);
            if (!is_at_most_one(square) && (most > square->centre || !is_count(square))) {
                /* Where half of many bits are set, as in a cut, their pairs add to their linear
                 * terms. */
                const bool half =
                    !square->weighted && count >= 16 && fabs(square->centre / count - 0.5) < 0.1;
                const double centre =
                    round_centre(fitting_centre(found, square, half ? at_half : NULL));
                set_centre(found, square, is_count(square) ? fmax(1, fmin(centre, most)) : centre);
            }
        }
    }
}

static void add_row(sg_recovery *recovery, sg_row *room, sg_links members, double centre,
                    sg_price price, double polarity) {
    qsort(members.at, members.count, sizeof *members.at, sg_order_indices);
    recovery->prices[recovery->program.row_count] = price;
    recovery->program.rows[recovery->program.row_count++] =
        (sg_row){members.count, room->indices, room->coefficients, floor(centre), ceil(centre), 0};
    SG_FOR_LINKS(member, members) {
        *room->indices++ = member->index;
        *room->coefficients++ = polarity * member->coefficient;
    }
}

/* A quarter of the variables must stand in rows that say more than "at most one". Where most rows
 * say only that, the problem is an independent set, whose small cliques have the very numbers of
 * one-hot groups. Such groups then count only if they leave out no variable, as in a colouring. */
static bool has_structure(const sg_squares *found, size_t rows) {
    size_t firm_rows = 0, covered = 0, covered_by_large = 0;
    for (size_t r = 0; r < found->count; r++) {
        firm_rows += !is_at_most_one(&found->squares[r]);
    }
    for (uint32_t i = 0; i < found->n; i++) {
        bool in_firm = false, in_large = false;
        SG_FOR_LINKS(link, found->squared[i]) {
            const sg_square *square = &found->squares[link->index];
            in_firm |= !is_at_most_one(square);
            in_large |= !is_at_most_one(square) && (square->weighted || square->members.count >= 5);
        }
        covered += in_firm;
        covered_by_large += in_large;
    }
    return covered == found->n ||
           4 * (2 * firm_rows < rows ? covered_by_large : covered) >= found->n;
}

/* A pair that is as large as a penalty is taken for a conflict: at most one of its two bits. */
static void fill(sg_squares *found, sg_recovery *recovery, sg_row room, double conflict) {
    sg_integer_program *program = &recovery->program;
    for (const sg_square *square = found->squares; square < found->squares + found->count;
         square++) {
        const bool whole = square->centre == rint(square->centre);
        add_row(recovery, &room, square->members, square->centre,
                (sg_price){whole ? 0 : square->penalty, square->penalty}, found->polarity);
    }
    for (uint32_t i = 0; i < found->n; i++) {
        program->integers[i] = (sg_integer){-(found->polarity < 0), found->polarity > 0,
                                            .first_digit = i, .digits = 1};
        double size = 0;
        SG_FOR_LINKS(pair, found->pairs[i]) {
            size += fabs(pair->coefficient);
        }
        if (fabs(found->linear[i]) > found->noise * size) {
            (void)sg_block_append(&program->objective.blocks[0], 1, &i,
                                  -found->polarity * found->linear[i], NULL);
        }
        const sg_pair_row *row = sg_residual_pairs(found, i, found->rows);
        for (size_t k = 0; k < row->count; k++) {
            const uint32_t j = row->others[k];
            if (i < j && row->weights[j] >= conflict) {
                add_row(recovery, &room, (sg_links){(sg_link[]){{i, 1}, {j, 1}}, 2}, 0.5,
                        (sg_price){row->weights[j], 0}, found->polarity);
            } else if (i < j) {
                (void)sg_block_append(&program->objective.blocks[1], 2, (uint32_t[]){i, j},
                                      -row->weights[j], NULL);
            }
        }
    }
}

static sg_term_block empty_block(size_t degree, size_t capacity, sg_pool *pool) {
    return (sg_term_block){degree, 0, sg_pool_take(pool, degree * capacity, sizeof(uint32_t)),
                           sg_pool_take(pool, capacity, sizeof(double)), .capacity = capacity};
}

/* With room for so many pairs and rows, but for the members of the rows. */
static sg_recovery *create(size_t n, size_t pairs, size_t rows, sg_pool *pool) {
    sg_recovery *recovery = sg_pool_take(pool, 1, sizeof *recovery);
    sg_term_block *blocks = sg_pool_take(pool, 2, sizeof *blocks);
    if (recovery && blocks) {
        blocks[0] = empty_block(1, n, pool);
        blocks[1] = empty_block(2, pairs, pool);
        recovery->program =
            (sg_integer_program){.variables = n, .digits = n, .objective = {n, 0, 2, blocks}};
        recovery->program.integers = sg_pool_take(pool, n, sizeof(sg_integer));
        recovery->program.rows = sg_pool_take(pool, rows, sizeof(sg_row));
        recovery->prices = sg_pool_take(pool, rows, sizeof(sg_price));
    }
    return recovery;
}

static sg_recovery *assemble(sg_squares *found, sg_pool *pool) {
    sg_search *search = found->search;
    const size_t n = found->n;
    sg_square **order = sg_search_allocate(search, found->count, sizeof(sg_square *));
    double *at_half = sg_search_allocate(search, n, sizeof *at_half);
    if (search->status != SG_OK) {
        return NULL;
    }
    for (uint32_t i = 0; i < n; i++) {
        const sg_pair_row *row = sg_residual_pairs(found, i, found->rows);
        for (size_t k = 0; k < row->count; k++) {
            at_half[i] += row->weights[row->others[k]] / 2;
        }
    }
    find_centres(found, order, at_half);
    double conflict = INFINITY;
    size_t entries = 0, conflicts = 0, pairs = 0;
    for (size_t r = 0; r < found->count; r++) {
        entries += order[r]->members.count;
        conflict = !is_at_most_one(order[r]) ? (1 - 1e-9) * order[r]->penalty : conflict;
    }
    for (uint32_t i = 0; i < n; i++) {
        const sg_pair_row *row = sg_residual_pairs(found, i, found->rows);
        for (size_t k = 0; k < row->count; k++) {
            *(row->weights[row->others[k]] >= conflict ? &conflicts : &pairs) += i < row->others[k];
        }
    }
    sg_recovery *recovery = create(n, pairs, found->count + conflicts, pool);
    entries += 2 * conflicts;
    const sg_row room = {.indices = sg_pool_take(pool, entries, sizeof *room.indices),
                         .coefficients = sg_pool_take(pool, entries, sizeof *room.coefficients)};
    if (!sg_search_check(search, sg_pool_status(pool, &search->error)) || !recovery) {
        return NULL;
    }
    fill(found, recovery, room, conflict);
    recovery->has_structure = has_structure(found, recovery->program.row_count);
    return recovery;
}

static double recovered_score(const sg_recovery *recovery, const int64_t *bits) {
    double score = 0;
    SG_FOR_TERMS (term, &recovery->program.objective) {
        score += term.weight *
                 (double)(bits[term.indices[0]] * (term.degree == 2 ? bits[term.indices[1]] : 1));
    }
    for (size_t r = 0; r < recovery->program.row_count; r++) {
        const sg_row *row = &recovery->program.rows[r];
        score -= sg_price_of(recovery->prices[r], sg_row_excess(row, sg_row_activity(row, bits)));
    }
    return score;
}

/* Two different quadratics differ by more than a constant at most points, so a few random ones
 * tell. */
static bool equals_instance(sg_search *search, const sg_recovery *recovery) {
    const sg_run *run = search->run;
    int8_t *spins = sg_search_allocate(search, run->n, 1);
    int64_t *bits = sg_search_allocate(search, run->n, sizeof *bits);
    double least = INFINITY, most = -INFINITY, size = sg_polynomial_size(&run->instance->in_spins);
    for (size_t trial = 0; trial < 6 && search->status == SG_OK; trial++) {
        sg_search_random_spins(search, spins);
        const double score = sg_search_score(search, spins);
        sg_program_decode(&recovery->program, spins, bits);
        least = fmin(least, score - recovered_score(recovery, bits));
        most = fmax(most, score - recovered_score(recovery, bits));
        size = fmax(size, fabs(score));
    }
    return search->status == SG_OK && most - least <= 1e-11 * size;
}

sg_status sg_recover_constraints(sg_run *run, sg_error *error) {
    sg_search trial = {.run = run, .random = sg_random_stream(0, 0, 0), .step_limit = INFINITY};
    sg_squares found;
    if (!run->solver->recovery && sg_find_squares(&trial, &found)) {
        const sg_pool mark = run->solver->pool;
        sg_recovery *recovery = assemble(&found, &run->solver->pool);
        if (recovery && equals_instance(&trial, recovery)) {
            run->solver->recovery = recovery;
        } else {
            sg_pool_rewind(&run->solver->pool, mark);
        }
    }
    return sg_search_end_trial(&trial, error);
}
