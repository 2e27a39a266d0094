#include "theory/certify/cuts.h"

#include "theory/certify/checker/ising.h"

#include <stdlib.h>

enum {
    MOST_GRADED_CUTS = 4096,
    LEAST_CONTINUOUS_STEPS = 4 /* fewer steps between two gaps stand for one atom */
};

double sg_share_at(const sg_proposer *from, double t) {
    return sg_mixture_value(&from->xi, 1, t) / sg_mixture_value(&from->xi, 1, 1);
}

double sg_time_of_share(const sg_proposer *from, double share) {
    double low = 0, high = 1;
    for (int i = 0; i < 64; i++) {
        const double t = (low + high) / 2;
        *(sg_share_at(from, t) < share ? &low : &high) = t;
    }
    return high;
}

static sg_status allocate_steps(sg_witness *witness, size_t capacity, sg_error *error) {
    witness->steps = calloc(capacity + 1, sizeof *witness->steps);
    return witness->steps ? SG_OK : sg_out_of_memory(error);
}

sg_status sg_add_witness(sg_proof *proof, size_t capacity, sg_witness **witness, sg_error *error) {
    *witness = &proof->witnesses[proof->witness_count++];
    return allocate_steps(*witness, capacity, error);
}

void sg_append_step(sg_witness *witness, double start, double height, bool retimed) {
    sg_witness_step *end = &witness->steps[witness->count];
    if (witness->count == 0 || (start > end[-1].start && start < 1)) {
        end[0] = (sg_witness_step){start, height, retimed};
        end[1].start = 1;
        witness->count++;
    }
}

static bool is_zero(const sg_proposer *from, const sg_witness_step *step) {
    return step->height * from->scale < 2 * SG_LEAST_HEIGHT;
}

/* Whether the step lies before the least overlap, or in a gap. */
static bool is_outside(const sg_proposer *from, const sg_witness_step *step, size_t gap_count,
                       const sg_gap *gaps) {
    return is_zero(from, step) || sg_is_in_gap((step->start + step[1].start) / 2, gap_count, gaps);
}

/* The length of the piece that begins at `share`, in the step from `start` to `end`. Pieces shrink
 * towards 0 and 1, and towards the ends of a step that keeps its clock, where the slack is 0. */
static double graded_length(const sg_proposer *from, const sg_witness_step *step, bool retimed,
                            double start, double end, double share) {
    const double left = 1 - share;
    if (retimed) {
        return fmin(left / 6, fmax(share, end / 8) / 4);
    }
    const double shortest = 0.1 * cbrt(fmax(from->tolerance, 1e-10)) * sqrt(left * share);
    const double leaving = is_zero(from, step) ? 1
                           : start > 0         ? fmax((share - start) / 4, shortest)
                                               : fmax(share / 3, from->tolerance / 10);
    const double arriving = fmax((end - share) / 5, fmin(shortest, left / 5));
    return fmin(fmin(leaving, arriving), 0.03 * sqrt(left));
}

static void append_graded(const sg_proposer *from, const sg_witness_step *step, bool retimed_start,
                          bool retimed, sg_witness *graded) {
    const double start = sg_share_at(from, step->start), end = sg_share_at(from, step[1].start);
    sg_append_step(graded, step->start, step->height, retimed_start);
    /* Closer to 1 there is nothing to gain, or a high first step has left the law of X vague. */
    const double last =
        1 - fmax(pow(from->tolerance / 30, 2.0 / 3), 1e-12 * graded->steps->height * from->scale);
    for (double share = start; share < last && graded->count < MOST_GRADED_CUTS;) {
        const double length = graded_length(from, step, retimed, start, end, share);
        if (!(length < end - share)) {
            return;
        }
        share += (end - share) / ceil((end - share) / length);
        sg_append_step(graded, sg_time_of_share(from, share), step->height, retimed);
    }
}

static void grade(const sg_proposer *from, const sg_witness *gamma, size_t gap_count,
                  const sg_gap *gaps, sg_witness *graded) {
    for (size_t i = 0; i < gamma->count;) {
        size_t end = i;
        while (end < gamma->count && !is_outside(from, &gamma->steps[end], gap_count, gaps)) {
            end++;
        }
        const bool retimed = end - i >= LEAST_CONTINUOUS_STEPS || (end > i && end == gamma->count);
        for (; i < end; i++) {
            append_graded(from, &gamma->steps[i], retimed, retimed, graded);
        }
        if (i < gamma->count) {
            append_graded(from, &gamma->steps[i++], retimed, false, graded);
        }
    }
    graded->steps[graded->count - 1].retimed = true;
}

/* What the checker would lose on a step, which falls as pieces^-order. */
typedef struct step_loss {
    double loss, order, least_pieces;
} step_loss;

/* Lemma 5 and what follows from it, to leading order in the length of the step. */
static step_loss estimate_loss(const sg_proposer *from, const sg_witness_step *step,
                               const sg_level *level, const sg_moments *moments) {
    const sg_interval *a = moments[0].of, *b = moments[1].of;
    const double r = level->height, length = level->variance.hi;
    const double growth = r * level[1].curvature * length;
    const double range = fabs(b[SG_THIRD_SQUARE].lo - a[SG_THIRD_SQUARE].lo) +
                         2 * r * fabs(b[SG_CURVATURE_CUBE].lo - a[SG_CURVATURE_CUBE].lo) +
                         12 * growth * (a[SG_THIRD_SQUARE].lo + r * a[SG_CURVATURE_CUBE].lo);
    const double least = fmin(ceil(8 * growth), 32);
    if (step[0].retimed && step[1].retimed) {
        const double off = sg_mixture_value(&from->xi, 2, step[1].start) * range * length;
        return (step_loss){a[SG_CURVATURE].lo * length * off * off / 240 / from->scale, 4, least};
    }
    const double weight = is_zero(from, step) ? 0 : r / from->scale + 2 / pow(from->scale, 2);
    return (step_loss){0.016 * range * pow(length, 3) * weight, 3, least};
}

/* Every piece loses about `each`, which takes the fewest pieces for a given total. */
static size_t count_pieces(step_loss step, double each) {
    const double pieces = round(0.3 + pow(step.loss / each, 1 / (step.order + 1)));
    return (size_t)fmin(fmax(fmax(pieces, step.least_pieces), 1), 256);
}

static sg_status add_refined(const sg_proposer *from, const sg_witness *graded,
                             const step_loss *losses, sg_error *error) {
    const double most_steps = 400 + 8 * pow(from->tolerance, -0.25);
    double each = from->tolerance * 2, loss = INFINITY;
    size_t count = 0;
    for (int i = 0; i < 100 && loss > from->tolerance / 2 && (double)count < most_steps; i++) {
        each /= 1.5;
        loss = 0;
        count = 0;
        for (size_t j = 0; j < graded->count; j++) {
            const size_t pieces = count_pieces(losses[j], each);
            count += pieces;
            loss += losses[j].loss / pow((double)pieces, losses[j].order);
        }
    }
    sg_witness *control = NULL;
    SG_TRY(sg_add_witness(from->proof, count, &control, error));
    control->control = true;
    for (size_t j = 0; j < graded->count; j++) {
        const sg_witness_step *step = &graded->steps[j];
        const double start = sg_share_at(from, step->start), end = sg_share_at(from, step[1].start);
        const size_t pieces = count_pieces(losses[j], each);
        sg_append_step(control, step->start, step->height, step->retimed);
        for (size_t k = 1; k < pieces; k++) {
            const double share = start + (end - start) * (double)k / (double)pieces;
            sg_append_step(control, sg_time_of_share(from, share), step->height,
                           step[0].retimed && step[1].retimed);
        }
    }
    return SG_OK;
}

/* A gamma found on coarse steps misplaces the ends of a gap a little. They move inwards until tau -
 * t has the sign that it should have there, or else the clock would have to run backwards. */
static void widen_overlaps(sg_witness *graded, const sg_moments *moments) {
    sg_witness_step *steps = graded->steps;
    for (size_t i = graded->count - 1; i-- > 1;) {
        steps[i].retimed |=
            steps[i + 1].retimed && 1 - moments[i].of[SG_UNSETTLED].lo < steps[i].start;
    }
    for (size_t i = 1; i < graded->count; i++) {
        steps[i].retimed |=
            steps[i - 1].retimed && 1 - moments[i].of[SG_UNSETTLED].hi > steps[i].start;
    }
}

/* A first run of the checker, on few steps, shows where more are needed. */
static sg_status refine(const sg_proposer *from, sg_witness *graded, sg_error *error) {
    sg_ising_solution solution = {0};
    step_loss *losses = calloc(graded->count + 1, sizeof *losses);
    sg_status status = losses
                           ? sg_ising_enclose(from->proof, graded, from->watcher, &solution, error)
                           : sg_out_of_memory(error);
    if (status == SG_OK) {
        widen_overlaps(graded, solution.moments);
    }
    for (size_t i = 0; status == SG_OK && i + 1 < graded->count; i++) {
        losses[i] =
            estimate_loss(from, &graded->steps[i], &solution.levels[i], &solution.moments[i]);
    }
    sg_ising_release(&solution);
    if (status == SG_OK) {
        status = add_refined(from, graded, losses, error);
    }
    free(losses);
    return status;
}

sg_status sg_add_control(const sg_proposer *from, const sg_witness *gamma, size_t gap_count,
                         const sg_gap *gaps, sg_error *error) {
    sg_witness graded = {.control = true};
    SG_TRY(allocate_steps(&graded, MOST_GRADED_CUTS + gamma->count, error));
    grade(from, gamma, gap_count, gaps, &graded);
    const sg_status status = refine(from, &graded, error);
    free(graded.steps);
    /* Past the checker's limits, the upper bounds still stand without a control. */
    return status == SG_TOO_LARGE ? SG_OK : status;
}
