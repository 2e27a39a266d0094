/* What a step function leaves undone between its breaks.
 *
 * Everything follows from f(t) = E Phi_x^2 - t. The PDE gives f and f' at the breaks, and the
 * gradient gives its mean over each step, which fixes a quartic. Steps too long for that are first
 * cut into pieces of the same height.
 *
 * With tau = t + f and w = xi''(tau) tau' / xi''(t), P exceeds the energy of the re-timed
 * martingale by exactly
 *
 *     (1/2) integral of xi'' E Phi_xx (1 - sqrt w)^2 dt + (1/2) integral of B d gamma,
 *
 * where B = xi(tau) - xi(t) - xi'(t) f. Both terms are quadratic in f, so a rough f gives the lower
 * bound to many digits.
 *
 * In a field, gamma starts with a stretch at 0, where tau may well exceed t. Any clock that does
 * not pass tau is feasible, so there the clock is the lesser of tau and a ramp: a constant w that
 * meets tau at the end of the stretch. */
#include "theory/parisi/minimise/solver.h"

#include <math.h>

enum {
    PANELS = 12,
    POINTS = 2 * PANELS
};

/* Near t = 1, f is a smooth function of this. */
static double depth(const sg_model *model, double t) {
    return sqrt(1 - t + fmin(1, 1 / (model->beta * model->beta * model->total_variance)));
}

/* Where a piece that ends at t may start: xi'' changes by at most a factor e, and the depth by a
 * little. Early times are one piece once they are worth nothing. */
static double piece_start(const sg_model *model, double from, double t, double faint_variance) {
    const double z = depth(model, t), z_from = depth(model, from);
    const double stride = t == 1 ? fmin(0.1, (z_from - z) / 2.5) : fmin(0.15, z);
    double start = z + 1.2 * stride < z_from ? t - stride * (2 * z + stride) : from;
    const double curvature = sg_model_xi(model, 2, t);
    if (sg_model_xi(model, 2, start) * 3.5 < curvature &&
        sg_model_xi(model, 1, t) > faint_variance) {
        start = fmax(start, t * exp(-fmin(1, curvature / (t * sg_model_xi(model, 3, t)))));
    }
    const bool useful = start - from > 0.1 * (t - start) && start < t;
    return useful && !sg_model_is_silent(model, start) ? start : from;
}

static void cut_steps(sg_parisi *solver, double negligible) {
    const sg_gamma *gamma = &solver->gamma;
    sg_gamma *reversed = &solver->trial;
    const double faint_variance = negligible / (gamma->heights[0] + 2);
    size_t spare = SG_GAMMA_CAPACITY - gamma->steps, count = 0;
    for (size_t i = gamma->steps; i-- > 0;) {
        const double from = gamma->breaks[i];
        double t = gamma->breaks[i + 1];
        while (t > from) {
            reversed->breaks[count] = t;
            reversed->heights[count++] = gamma->heights[i];
            t = spare > 0 ? piece_start(&solver->model, from, t, faint_variance) : from;
            spare -= t > from;
        }
    }
    sg_gamma_clear(&solver->pieces);
    while (count-- > 0) {
        sg_gamma_append(&solver->pieces, reversed->breaks[count], reversed->heights[count]);
    }
}

/* One piece, in a variable theta that runs from 0 to 1 and is linear in the depth. */
typedef struct piece {
    double from, to, z_from, z_to;
    double f[2], slope[2]; /* at both ends; by theta */
    double bubble;         /* the coefficient of theta^2 (1 - theta)^2 */
} piece;

static double time_at(const piece *p, double theta) {
    const double share = theta * (2 * p->z_from - theta * (p->z_from - p->z_to));
    return p->from + (p->to - p->from) * share / (p->z_from + p->z_to);
}

static double speed_at(const piece *p, double theta) {
    const double z = p->z_from - theta * (p->z_from - p->z_to);
    return (p->to - p->from) * 2 * z / (p->z_from + p->z_to);
}

static double f_at(const piece *p, double theta, double *slope) {
    const double rise = p->f[1] - p->f[0], rest = 1 - theta;
    const double left = p->slope[0] - rise, right = rise - p->slope[1];
    const double bend = left * rest + right * theta + p->bubble * theta * rest;
    const double bend_slope = right - left + p->bubble * (rest - theta);
    *slope = rise + (rest - theta) * bend + theta * rest * bend_slope;
    return p->f[0] + theta * (rise + rest * bend);
}

static double end_susceptibility(const sg_pde_level *level, double beta) {
    return isfinite(beta) ? level[1].susceptibility
                          : fmax(0, level->susceptibility - level->r * (1 - level->overlap));
}

static piece describe_piece(const sg_parisi *solver, size_t index) {
    const sg_model *model = &solver->model;
    const sg_pde_level *level = &solver->pde.levels[index];
    piece p = {.from = solver->pieces.breaks[index], .to = solver->pieces.breaks[index + 1]};
    p.z_from = depth(model, p.from);
    p.z_to = depth(model, p.to);
    for (size_t end = 0; end < 2; end++) {
        const double t = end ? p.to : p.from;
        const double rate = sg_model_xi(model, 2, t) * level[end].curvature_squared - 1;
        p.f[end] = level[end].overlap - t;
        p.slope[end] = rate * speed_at(&p, (double)end);
    }
    if (p.z_to == 0) {
        /* As t -> 1, 1 - tau = 2 E Phi_xx sqrt((xi'(1) - xi'(t)) / pi). */
        p.slope[1] = M_2_SQRTPI * end_susceptibility(level, model->beta) *
                     sqrt(sg_model_xi(model, 2, 1)) * p.z_from;
    }
    return p;
}

/* Two Gauss points in each panel. Panels crowd towards the ends, since a dip of G beside an atom
 * can be very short. */
static const double panel_edges[PANELS + 1] = {0,    0.003, 0.018, 0.07,  0.18,  0.33, 0.5,
                                               0.67, 0.82,  0.93,  0.982, 0.997, 1};

typedef struct samples {
    double theta[POINTS], curvature[POINTS], noise[POINTS]; /* xi'' and xi'' dt */
} samples;

static void sample_piece(const sg_model *model, const piece *p, samples *s) {
    for (size_t j = 0; j < POINTS; j++) {
        const double start = panel_edges[j / 2], width = panel_edges[j / 2 + 1] - start;
        s->theta[j] = start + width * (j % 2 ? 0.7886751345948129 : 0.2113248654051871);
        s->curvature[j] = sg_model_xi(model, 2, time_at(p, s->theta[j]));
        s->noise[j] = s->curvature[j] * speed_at(p, s->theta[j]) * width / 2;
    }
}

static void fit_bubble(piece *p, const samples *s, double gradient) {
    double missing = 2 * gradient, unit = 0, slope = 0;
    for (size_t j = 0; j < POINTS; j++) {
        const double hump = s->theta[j] * (1 - s->theta[j]);
        missing -= s->noise[j] * f_at(p, s->theta[j], &slope);
        unit += s->noise[j] * hump * hump;
    }
    p->bubble = unit > 0 ? missing / unit : 0;
}

/* G at the start of every panel of every piece. */
typedef struct potential_point {
    double t, variance;  /* xi'(t) */
    double value, slope; /* by the variance */
} potential_point;

/* The steps at the start on which gamma = 0 in a field, and the w of their ramp. */
typedef struct ramp {
    size_t steps;
    double end, w;
} ramp;

static ramp find_ramp(const sg_parisi *solver) {
    const sg_gamma *gamma = &solver->gamma;
    ramp found = {0, 0, 1};
    while (solver->model.field > 0 && found.steps < gamma->steps &&
           gamma->heights[found.steps] == 0) {
        found.end = gamma->breaks[++found.steps];
    }
    size_t index = 0;
    while (solver->pieces.breaks[index] < found.end) {
        index++;
    }
    if (found.steps > 0) {
        found.w = sg_model_xi(&solver->model, 1, solver->pde.levels[index].overlap) /
                  sg_model_xi(&solver->model, 1, found.end);
    }
    return found;
}

static void integrate_piece(sg_parisi *solver, size_t index, const ramp *start,
                            sg_step_profile *step, double *potential, potential_point *points) {
    const sg_model *model = &solver->model;
    const sg_pde_level *level = &solver->pde.levels[index];
    sg_gamma_profile *profile = &solver->profile;
    piece p = describe_piece(solver, index);
    samples s;
    sample_piece(model, &p, &s);
    fit_bubble(&p, &s, level->gradient);
    const double last_susceptibility =
        p.to == 1 ? profile->end_susceptibility : level[1].susceptibility;
    for (size_t j = POINTS; j-- > 0;) {
        double slope = 0;
        const double t = time_at(&p, s.theta[j]), f = f_at(&p, s.theta[j], &slope);
        const double overlap = fmax(0, fmin(1, t + f)), rate = 1 + slope / speed_at(&p, s.theta[j]);
        const double susceptibility =
            last_susceptibility + level->r * fmax(0, level[1].overlap - overlap);
        const bool on_ramp = p.to <= start->end &&
                             start->w * sg_model_xi(model, 1, t) <= sg_model_xi(model, 1, overlap);
        const double w =
            on_ramp ? start->w : sg_model_xi(model, 2, overlap) * fmax(0, rate) / s.curvature[j];
        const double miss = s.curvature[j] > 0 ? 1 - sqrt(w) : 0;
        step->retiming_loss += s.noise[j] * susceptibility * miss * miss / 2;
        step->convex = step->convex && slope < 0;
        step->energy += s.noise[j] * susceptibility;
        step->retimed_energy += s.noise[j] * susceptibility * (1 - miss);
        profile->worst_overlap = fmax(profile->worst_overlap, fabs(f));
        *potential += s.noise[j] * f / 2;
        if (j % 2 == 0) {
            const double edge = time_at(&p, panel_edges[j / 2]);
            points[j / 2] = (potential_point){edge, sg_model_xi(model, 1, edge), *potential,
                                              -f_at(&p, panel_edges[j / 2], &slope) / 2};
        }
    }
}

/* B, by Gauss's rule on its integral form, since the difference would cancel. */
static double bregman(const sg_model *model, double t, double overlap) {
    const double f = overlap - t;
    if (fabs(f) * model->degrees[model->terms - 1] > t) {
        return sg_model_xi(model, 0, overlap) - sg_model_xi(model, 0, t) -
               sg_model_xi(model, 1, t) * f;
    }
    return f * f *
           (0.3180413817439772 * sg_model_xi(model, 2, t + 0.1550510257216822 * f) +
            0.1819586182560228 * sg_model_xi(model, 2, t + 0.6449489742783178 * f));
}

/* Half of E Phi_xx times the variance by which the clock tau lags behind t at a level. */
static double lag_term(const sg_model *model, const sg_pde_level *level, double t) {
    return level->susceptibility *
           (sg_model_xi(model, 1, t) - sg_model_xi(model, 1, level->overlap)) / 2;
}

/* A step's part of the width of the bracket, given the levels at its ends. Where the step is so far
 * from optimal that the quadratic form would cancel, the plain difference of energies is used. */
static double bracket_part(const sg_model *model, sg_step_profile *step, const double *breaks,
                           const sg_pde_level *start, const sg_pde_level *end) {
    if (step->retiming_loss > step->energy) {
        double gradient = 0;
        for (const sg_pde_level *level = start; level < end; level++) {
            gradient += level->gradient;
        }
        step->retiming_loss = step->energy + fabs(start->r * gradient);
        return step->energy - 0.5 * step->retimed_energy + start->r * gradient;
    }
    double part = step->retiming_loss;
    for (size_t side = 0; side < 2; side++) {
        const sg_pde_level *level = side ? end : start;
        const double term = lag_term(model, level, breaks[side]) -
                            start->r * bregman(model, breaks[side], level->overlap) / 2;
        part += side ? term : -term;
    }
    return part;
}

/* The line, against xi'(t), that G is measured from: through its values at the atoms on either
 * side, which removes what Newton's method left undone. */
typedef struct baseline {
    potential_point left, right;
} baseline;

static void measure_step(sg_step_profile *step, const potential_point *points, size_t count,
                         const baseline *line) {
    const double span = line->right.variance - line->left.variance;
    const double tilt = span > 0 ? (line->right.value - line->left.value) / span : 0;
    step->dip_at = points[0].t;
    for (size_t j = 0; j <= count; j++) {
        const double height =
            points[j].value - line->left.value - tilt * (points[j].variance - line->left.variance);
        step->bump = fmax(step->bump, height);
        if (-height > step->dip) {
            step->dip = -height;
            step->dip_at = points[j].t;
        }
        const double fall = tilt - points[j].slope,
                     rise = j < count ? points[j + 1].slope - tilt : 0;
        if (fall > 0 && rise > 0) {
            /* A minimum inside the panel, as of a parabola. */
            const double share = fall / (fall + rise);
            const double sag =
                fall * share * (points[j + 1].variance - points[j].variance) / 2 - height;
            if (sag > step->dip) {
                step->dip = sag;
                step->dip_at = points[j].t + share * (points[j + 1].t - points[j].t);
            }
        }
    }
}

/* At zero temperature there is an atom at t = 1. */
static void measure_potential(sg_parisi *solver, const potential_point *points,
                              const size_t *first_piece) {
    const sg_gamma *gamma = &solver->gamma;
    size_t from = 0;
    bool anchored = false;
    for (size_t to = 0; to <= gamma->steps; to++) {
        const bool atom = sg_parisi_mass(solver, to) != 0;
        if (atom || to == gamma->steps) {
            baseline line = {points[first_piece[from] * PANELS], points[first_piece[to] * PANELS]};
            line.left = anchored ? line.left : line.right;
            line.right = atom ? line.right : line.left;
            for (size_t i = from; i < to; i++) {
                measure_step(&solver->profile.steps[i], points + first_piece[i] * PANELS,
                             (first_piece[i + 1] - first_piece[i]) * PANELS, &line);
            }
            from = to;
            anchored = true;
        }
    }
}

/* With z = sqrt(1 - t), f = z^2 - a z near an atom at t = 1, so G dips by xi'' a^4 / 12 at z = a.
 * That can lie after the last panel begins. */
static void add_final_dip(sg_parisi *solver, double last_panel) {
    const size_t last = solver->gamma.steps - 1;
    sg_step_profile *step = &solver->profile.steps[last];
    const double curvature = sg_model_xi(&solver->model, 2, 1);
    const double a = M_2_SQRTPI * solver->profile.end_susceptibility * sqrt(curvature);
    const double dip = curvature * a * a * a * a / 12;
    const bool cold = a * solver->model.beta * sqrt(curvature) > 1 &&
                      solver->gamma.heights[last] < solver->model.beta;
    if (cold && a * a < 4 * (1 - last_panel) && dip > step->dip) {
        step->dip = dip;
        step->dip_at = 1 - a * a;
    }
}

/* There tau < t, too, so a ramp that reaches t = 1 gives way to tau, with w between 0 and 1. */
static double final_loss(const sg_parisi *solver, double last_panel) {
    const double susceptibility = solver->profile.end_susceptibility;
    const double noise = M_2_SQRTPI * susceptibility * sg_model_xi(&solver->model, 2, 1);
    return susceptibility *
           fmin(noise * noise, sg_model_integrals(&solver->model, last_panel, 1).variance);
}

sg_status sg_parisi_profile(sg_parisi *solver, double negligible, sg_error *error) {
    const sg_gamma *gamma = &solver->gamma;
    sg_gamma_profile *profile = &solver->profile;
    cut_steps(solver, negligible);
    const sg_step_function pieces = sg_gamma_view(&solver->pieces);
    SG_TRY(sg_pde_solve(&solver->pde, &pieces, error));
    sg_pde_propagate(&solver->pde);
    const size_t point_count = pieces.steps * PANELS + 1;
    SG_TRY(sg_buffer_reserve(
        &solver->profile_scratch,
        point_count * sizeof(potential_point) + (gamma->steps + 1) * sizeof(size_t), error));
    potential_point *points = solver->profile_scratch.data;
    size_t *first_piece = (size_t *)(points + point_count);

    size_t index = first_piece[gamma->steps] = pieces.steps;
    double potential = 0;
    const ramp start = find_ramp(solver);
    points[point_count - 1] = (potential_point){1, solver->model.total_variance, 0,
                                                (1 - solver->pde.levels[index].overlap) / 2};
    profile->bracket_width = profile->energy = profile->worst_overlap = 0;
    profile->end_susceptibility =
        end_susceptibility(&solver->pde.levels[index - 1], solver->model.beta);
    for (size_t i = gamma->steps; i-- > 0;) {
        sg_step_profile *step = &profile->steps[i];
        *step = (sg_step_profile){.convex = true};
        while (pieces.breaks[index] > gamma->breaks[i]) {
            index--;
            integrate_piece(solver, index, &start, step, &potential, points + index * PANELS);
        }
        first_piece[i] = index;
        step->overlap = solver->pde.levels[index].overlap;
        step->instability = sg_model_xi(&solver->model, 2, gamma->breaks[i]) *
                                solver->pde.levels[index].curvature_squared -
                            1;
        profile->energy += step->energy;
        const sg_pde_level *end = &solver->pde.levels[first_piece[i + 1]];
        if (i >= start.steps) {
            profile->bracket_width += bracket_part(&solver->model, step, gamma->breaks + i,
                                                   &solver->pde.levels[index], end);
        } else {
            step->retiming_loss +=
                i + 1 == gamma->steps ? final_loss(solver, points[point_count - 2].t) : 0;
            profile->bracket_width +=
                step->retiming_loss +
                (i + 1 == start.steps ? lag_term(&solver->model, end, start.end) : 0);
        }
    }
    /* Without a ramp the clock starts at tau(0), and the noise before that is lost. */
    profile->start_loss =
        start.steps > 0 ? 0 : -lag_term(&solver->model, &solver->pde.levels[0], 0);
    measure_potential(solver, points, first_piece);
    add_final_dip(solver, points[point_count - 2].t);
    return SG_OK;
}
