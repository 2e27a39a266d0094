#include "solvers/constrained/rounds.h"

#include "solvers/constrained/moves.h"

const sg_parameter sg_constrained_parameters[] = {
    {"ejection.hot",
     {0.3},
     1e-3,
     0.9,
     "the largest share of uphill ejection chains accepted at first"},
    {"ejection.cold", {0.015}, 1e-6, 0.1, "the share of uphill ejection chains accepted at last"},
    {"tabu_share", {0.1}, 0, 0.9, "the share of most rounds under constraints that is tabu search"},
    {0}};

/* The work of a round, for each unit of a part's size. It grows fast up to the second figure. */
static const double first_length = 100, usual_length = 2000;

struct sg_rounds {
    sg_weighted point;
    sg_ejection_cooling cooling;
    int64_t *values;
    int8_t *spins;
    size_t count, unsolved_size;
    double length;
    bool whole; /* the objective's values are whole numbers, and sums hold them exactly */
};

static double parameter(const sg_rounds *rounds, const char *name) {
    return sg_run_parameter(rounds->point.search->run, sg_constrained_parameters, name);
}

static double uniform(sg_rounds *rounds) {
    return sg_random_uniform(&rounds->point.search->random);
}

/* With a uniform logarithm. */
static double draw(sg_rounds *rounds, double from, double to) {
    return from * pow(to / from, uniform(rounds));
}

/* Frees every variable, at the best point or afresh. A fresh point is the relaxation's, rounded at
 * random, or else where the last round ended. */
static void place(sg_rounds *rounds, const sg_part *part, bool afresh) {
    for (size_t k = 0; k < part->variable_count; k++) {
        sg_weighted_variable *x = &rounds->point.variables[part->variables[k]];
        x->mark = 0;
        if (!afresh) {
            x->value = x->best;
        } else if (part->linear) {
            x->value =
                sg_within(floor(x->relaxed + 0.01 + 0.98 * uniform(rounds)), x->lower, x->upper);
        }
    }
}

/* Fixes the variables on which the best point and the relaxation agree, if a change would use more
 * than a share of the gap between them. What is left is the core (Balas and Zemel). */
static void fix_outside_core(sg_rounds *rounds, const sg_part *part, double share) {
    const double most = share * (part->best - part->relaxed_bound);
    for (size_t k = 0; k < part->variable_count; k++) {
        sg_weighted_variable *x = &rounds->point.variables[part->variables[k]];
        if (fabs(x->reduced_cost) > most &&
            x->best == (x->reduced_cost > 0 ? x->lower : x->upper)) {
            x->value = x->best;
            x->mark = UINT64_MAX;
        }
    }
}

/* Rounds take turns at beginning afresh and at reheating the best point. No one temperature,
 * tournament or core suits every problem, so those are drawn. `share` is of the time that is left.
 */
static void search_part(sg_rounds *rounds, sg_part *part, double work, double share) {
    sg_weighted *point = &rounds->point;
    sg_search *search = point->search;
    sg_ejection_cooling *cooling = &rounds->cooling;
    const bool afresh = rounds->count % 2 == 0 || isinf(part->best);
    if (part->linear) {
        sg_relax(point, part, (part->iterations < 4096 ? 0.3 : 0.1) * work);
        part->lowest = fmax(part->lowest, part->relaxed_bound);
        /* A point within this of the bound is optimal. */
        part->bound = part->lowest + (rounds->whole ? 0.999 : 1e-9 * part->scale);
    }
    place(rounds, part, afresh);
    if (part->linear && isfinite(part->best)) {
        fix_outside_core(rounds, part, draw(rounds, 2, 0.02));
    }
    sg_weighted_enter(point, part);
    if (!point->free_count) {
        return;
    }
    if (rounds->count % 2 == 0) {
        sg_weighted_reset(point);
    }
    cooling->cold = parameter(rounds, "cold");
    cooling->hot = parameter(rounds, "hot") * (afresh ? 1 : 0.4) * draw(rounds, 1, 0.2);
    cooling->fall = draw(rounds, 0.06, 0.006);
    cooling->tournament = (size_t)draw(rounds, 3, 24);
    if (rounds->count % 4 != 3 && !part->linear && sg_multilevel_suits(point, part)) {
        for (size_t k = 0; afresh && k < point->free_count; k++) {
            const sg_weighted_variable *x = &point->variables[point->free[k]];
            sg_weighted_move(point, point->free[k], sg_within(0, x->lower, x->upper) - x->value);
        }
        sg_multilevel(point, cooling, 0.7 * work);
        cooling->hot = cooling->cold;
        work *= 0.3;
    }
    /* Feasibility is what tabu search is best at. */
    const double steps = work / search->step_work;
    const double tabu =
        isinf(part->best) || rounds->count % 8 == 5 ? 0.5 : parameter(rounds, "tabu_share");
    sg_anneal_ejections(point, cooling,
                        sg_schedule_begin(search, (1 - tabu) * steps, (1 - tabu) * share));
    sg_weighted_leave(point);
    sg_weighted_tabu(
        point, sg_schedule_begin(search, tabu * steps, tabu * share / (1 - (1 - tabu) * share)));
    sg_weighted_leave(point);
}

static void offer(sg_rounds *rounds) {
    sg_weighted *point = &rounds->point;
    if (point->improved) {
        sg_weighted_best(point, rounds->values);
        sg_program_encode(point->program, rounds->values, rounds->spins);
        sg_search_offer_found(point->search, rounds->spins, point->found);
        point->search->work += 4 * (double)point->size;
        point->improved = false;
    }
}

static void set_solved(sg_rounds *rounds, sg_part *part) {
    part->solved = true;
    rounds->unsolved_size -= part->size;
}

/* A proof must not rest on the sums that moves have kept, so the best point is summed afresh. */
static bool meets_bound(sg_rounds *rounds, sg_part *part) {
    if (part->best <= part->bound) {
        const sg_moment found = rounds->point.found;
        place(rounds, part, false);
        part->best = INFINITY;
        sg_weighted_enter(&rounds->point, part);
        rounds->point.found = found;
    }
    return part->best <= part->bound;
}

const int8_t *sg_rounds_run(sg_rounds *rounds, double steps) {
    sg_weighted *point = &rounds->point;
    sg_search *search = point->search;
    const double end = search->work + steps * search->step_work;
    while (rounds->unsolved_size && search->work < end && sg_search_continues(search)) {
        size_t left = rounds->unsolved_size;
        for (sg_part *part = point->parts; left && sg_search_continues(search); part++) {
            if (!part->solved) {
                const double size = (double)part->size;
                search_part(rounds, part, rounds->length * size, size / (double)left);
                left -= part->size;
                if (meets_bound(rounds, part)) {
                    set_solved(rounds, part);
                }
            }
        }
        offer(rounds);
        rounds->count++;
        rounds->length *= rounds->length < usual_length ? 1.5 : 1.04;
    }
    return rounds->spins;
}

/* No sum of the objective's terms is larger. It is infinite if they must be `whole`, and are not.
 */
static double objective_size(const sg_integer_program *program, bool whole) {
    double size = fabs(program->objective.constant);
    SG_FOR_TERMS (term, &program->objective) {
        double most = !whole || term.weight == rint(term.weight) ? fabs(term.weight) : INFINITY;
        for (size_t k = 0; k < term.degree; k++) {
            const sg_integer *x = &program->integers[term.indices[k]];
            most *= fmax(1, fabs((double)x->lower) + fabs((double)x->upper));
        }
        size += most;
    }
    return size;
}

sg_rounds *sg_rounds_create(sg_search *search, const sg_integer_program *program,
                            const sg_price *prices) {
    sg_rounds *rounds = sg_search_allocate(search, 1, sizeof *rounds);
    int64_t *values = sg_search_allocate(search, program->variables, sizeof *values);
    int8_t *spins = sg_search_allocate(search, program->digits, 1);
    if (search->status != SG_OK) {
        return NULL;
    }
    *rounds = (sg_rounds){.values = values,
                          .spins = spins,
                          .length = first_length,
                          .whole = objective_size(program, true) < 0x1p44};
    sg_weighted *point = &rounds->point;
    if (!sg_weighted_create(search, program, prices, point)) {
        return NULL;
    }
    for (size_t k = 0; k < SG_EJECTION_VARIATES; k++) {
        rounds->cooling.exponentials[k] = (float)-log(uniform(rounds));
        rounds->cooling.logarithms[k] = logf(rounds->cooling.exponentials[k] + 1e-20F);
    }
    if (search->initial) {
        sg_program_decode(program, search->initial, values);
        rounds->count = 1;
    }
    rounds->unsolved_size = point->size;
    const double work = fmax(0, sg_search_steps_left(search)) * search->step_work / 2;
    for (sg_part *part = point->parts; part < point->parts + point->part_count; part++) {
        if (sg_solve_knapsack(point, part, work * (double)part->size / (double)point->size)) {
            set_solved(rounds, part);
        }
        for (size_t k = 0; !part->solved && k < part->variable_count; k++) {
            sg_weighted_variable *x = &point->variables[part->variables[k]];
            x->value = search->initial
                           ? fmin(fmax((double)values[part->variables[k]], x->lower), x->upper)
                           : x->best;
        }
        sg_weighted_enter(point, part);
        sg_weighted_leave(point);
    }
    point->improved = true;
    point->found = sg_search_moment(search);
    offer(rounds);
    return search->status == SG_OK ? rounds : NULL;
}

bool sg_rounds_proved(const sg_rounds *rounds) {
    return !rounds->unsolved_size && rounds->whole;
}

double sg_rounds_bound(sg_rounds *rounds) {
    sg_weighted *point = &rounds->point;
    sg_search *search = point->search;
    double gap = 0, size = objective_size(point->program, false);
    for (const sg_part *part = point->parts; part < point->parts + point->part_count; part++) {
        double best = 0;
        for (size_t k = 0; k < part->variable_count; k++) {
            const sg_weighted_variable *x = &point->variables[part->variables[k]];
            best += x->linear * x->best;
            size += fabs(x->linear) * (fabs(x->lower) + fabs(x->upper));
        }
        if (!part->solved || isfinite(part->lowest)) { /* else dynamic programming solved it */
            gap += best - (rounds->whole ? ceil(part->lowest) : part->lowest);
        }
    }
    sg_weighted_best(point, rounds->values);
    sg_program_encode(point->program, rounds->values, rounds->spins);
    if (!isfinite(gap) || sg_instance_faults(search->run->instance, rounds->spins) != 0) {
        return INFINITY;
    }
    const double score = sg_search_score(search, rounds->spins);
    const bool exact = rounds->whole && size < 0x1p52;
    return score + gap + (exact ? 0 : 0x1p-50 * (double)(point->size + 1) * size);
}
