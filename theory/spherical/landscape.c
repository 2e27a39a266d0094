/* The method of clones (the paper's Appendix B). Both families have a straight Gamma of slope -mu
 * up to t_*, and the arc after it; 1RSB has t_* = 1. */
#include "spinglass/spherical.h"

#include "theory/spherical/optimum/optimum.h"

#include <math.h>
#include <stdlib.h>

typedef struct landscape_storage {
    sg_landscape landscape;
    sg_spherical_model model;
} landscape_storage;

/* A local minimiser, in the model's unit. */
typedef struct clone_state {
    double mu, t_star;
    double height; /* Gamma(t_*); L is this plus mu t_* */
} clone_state;

/* The slope of g vanishes at 1 if L (L - mu) xi'(1) = 1. */
static clone_state one_step_state(const sg_spherical_model *model, double mu) {
    const double slope = sg_sphere_xi(model, 1, 1);
    return (clone_state){mu, 1, 1 / (slope * (mu / 2 + hypot(mu / 2, 1 / sqrt(slope))))};
}

/* mu = (t xi'' - xi') / (t xi' sqrt(xi'')), with the numerator as a sum of positive terms. */
static clone_state state_joining_at(const sg_spherical_model *model, double t) {
    const double height = sg_arc_height(model, t);
    const double excess = t * sg_univariate_differences(&model->xi[1], 0, t).right;
    return (clone_state){height * excess / sg_sphere_xi(model, 1, t), t, height};
}

/* The integral of xi'' Gamma up to t_*. */
static double line_energy(const sg_spherical_model *model, clone_state state) {
    return state.height * sg_sphere_xi(model, 1, state.t_star) +
           state.mu * sg_sphere_xi(model, 0, state.t_star);
}

static double energy_of(const sg_spherical_model *model, clone_state state) {
    return line_energy(model, state) + sg_arc_energy(model, state.t_star, 1);
}

static double psi_of(const sg_spherical_model *model, clone_state state) {
    const double inverse = log1p(state.mu * state.t_star / state.height) / state.mu;
    return (line_energy(model, state) + inverse) / 2 + sg_arc_energy(model, state.t_star, 1);
}

/* g and its slope vanish at t_*, so g(t) is a hat moment of 1 / Gamma^2 - xi'' over [t, t_*]. */
static double stability_of(const sg_spherical_model *model, clone_state state, double t) {
    const double width = state.t_star - t;
    if (width <= 0) {
        return 0;
    }
    const double line = sg_integrate_line(state.height + state.mu * width, state.height).right;
    return width * (width * line - sg_sphere_moments(model, t, state.t_star).right);
}

/* Zero at t_th: the upward jump of gamma at t_*. */
static double gamma_jump(double t, const void *model) {
    return sg_arc_gamma(model, t) - state_joining_at(model, t).mu;
}

typedef struct mu_target {
    const sg_spherical_model *model;
    double mu;
} mu_target;

static double mu_residual(double t, const void *context) {
    const mu_target *target = context;
    return state_joining_at(target->model, t).mu - target->mu;
}

/* Past mu(1) the arc has gone, and an FRSB-1G model continues as 1RSB. */
static clone_state state_at(const landscape_storage *storage, double mu) {
    const sg_spherical_model *model = &storage->model;
    const mu_target target = {model, mu};
    const sg_function residual = {mu_residual, &target};
    const sg_sample last = sg_sample_at(residual, 1);
    if (storage->landscape.family == SG_FAMILY_1RSB || last.value <= 0) {
        return one_step_state(model, mu);
    }
    const sg_sample first = sg_sample_at(residual, storage->landscape.t_th.value);
    const bool at_threshold = first.value >= -4 * DBL_EPSILON * mu;
    return state_joining_at(model,
                            at_threshold ? first.x : sg_find_root(residual, first, last, 0).x);
}

static sg_estimate in_units(double value, double unit) {
    return (sg_estimate){value * unit, SG_SPHERICAL_ROUNDING * value * unit};
}

static void describe_one_step(const sg_spherical_model *model, sg_landscape *landscape) {
    const clone_state threshold = state_joining_at(model, 1);
    landscape->e_th = in_units(energy_of(model, threshold), model->unit);
    landscape->mu_th = in_units(threshold.mu, 1 / model->unit);

    const double xi = sg_sphere_xi(model, 0, 1);
    const double slope = sg_sphere_xi(model, 1, 1);
    double excess = 0; /* xi'(1) - 2 xi(1) */
    for (size_t p = 3; p < model->xi[0].length; p++) {
        excess += (double)(p - 2) * model->xi[0].terms[p];
    }
    landscape->e_min = in_units(2 * sqrt(xi * (slope - xi) / slope), model->unit);
    landscape->mu_min = in_units(excess / sqrt(slope * xi * (slope - xi)), 1 / model->unit);
}

/* Where the arc is concave, gamma_jump can only cross zero upwards. If it stays positive, the
 * branch ends with the concave part. The energy rises with t_*, so its least value is e_th. */
static void describe_one_gap(const sg_spherical_model *model, sg_estimate t_opt,
                             sg_landscape *landscape) {
    const double t_s = model->convex[model->convex_count - 1].end;
    const sg_function jump = {gamma_jump, model};
    const sg_sample low = sg_sample_at(jump, t_s);
    const sg_sample high = sg_sample_at(jump, t_opt.value);
    const bool crosses = sg_opposite_signs(low.value, high.value);
    const double t_th = crosses ? sg_find_root(jump, low, high, 0).x : t_s;
    const clone_state threshold = state_joining_at(model, t_th);

    const double noise = SG_SPHERICAL_ROUNDING * threshold.mu;
    const double spread = (high.x - low.x) * fmin(1, 4 * noise / fabs(high.value - low.value));
    landscape->t_opt = t_opt;
    landscape->t_th = (sg_estimate){t_th, model->inflection_error + spread};
    landscape->t_s = (sg_estimate){t_s, model->inflection_error};
    landscape->e_min = landscape->e_th = in_units(energy_of(model, threshold), model->unit);
    landscape->mu_min = landscape->mu_th = in_units(threshold.mu, 1 / model->unit);
}

static void describe(const sg_spherical_model *model, sg_landscape *landscape) {
    const sg_estimate none = {NAN, NAN};
    *landscape =
        (sg_landscape){SG_FAMILY_NONE, none, none, none, none, none, none, none, none, none};
    sg_spherical_optimum optimum;
    sg_spherical_optimise(model, &optimum);
    const sg_contact *contacts = optimum.contacts.items;
    if (model->field_squared > 0 || !optimum.exact || optimum.contacts.count != 2 ||
        contacts[0].is_arc) {
        return;
    }
    landscape->e_opt = in_units(optimum.bracket.upper, model->unit);
    const double mu = sg_contacts_side(model, &optimum.contacts, 1).gamma;
    const sg_estimate t_opt = contacts[1].start;
    const double moved = sg_chord_between(model, 0, t_opt.value - t_opt.error).gamma;
    landscape->mu_opt = in_units(mu, 1 / model->unit);
    landscape->mu_opt.error = 8 * landscape->mu_opt.error + fabs(moved - mu) / model->unit;
    if (contacts[1].is_arc) {
        landscape->family = SG_FAMILY_FRSB_1G;
        describe_one_gap(model, t_opt, landscape);
    } else {
        landscape->family = SG_FAMILY_1RSB;
        describe_one_step(model, landscape);
    }
}

sg_status sg_landscape_create(const sg_mixture *mixture, sg_landscape **landscape,
                              sg_error *error) {
    SG_TRY(SG_BEGIN_RESULT(mixture, landscape, error));
    sg_spherical_model model;
    SG_TRY(sg_spherical_model_at(&model, mixture, INFINITY, 0, error));
    landscape_storage *storage = malloc(sizeof *storage);
    if (!storage) {
        return sg_out_of_memory(error);
    }
    storage->model = model;
    describe(&model, &storage->landscape);
    *landscape = &storage->landscape;
    return SG_OK;
}

void sg_landscape_free(sg_landscape *landscape) {
    free(landscape);
}

static sg_status check_point(const sg_landscape *landscape, sg_landscape_quantity quantity,
                             double mu, double t, sg_error *error) {
    if (landscape->family == SG_FAMILY_NONE) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "the mixture has a term in x, or is neither 1RSB nor FRSB-1G");
    }
    if (!(mu > 0) || isinf(mu)) {
        return sg_fail(error, SG_INVALID, "mu must be positive and finite, not %g", mu);
    }
    if (landscape->family == SG_FAMILY_FRSB_1G &&
        mu < landscape->mu_th.value - landscape->mu_th.error) {
        return sg_fail(error, SG_INVALID, "mu = %.10g is below mu_th = %.10g, where the states end",
                       mu, landscape->mu_th.value);
    }
    const bool reads_t = quantity == SG_LANDSCAPE_GAMMA || quantity == SG_LANDSCAPE_STABILITY;
    if (reads_t && !(t >= 0 && t <= 1)) {
        return sg_fail(error, SG_INVALID, "t must lie in [0, 1], not %g", t);
    }
    return SG_OK;
}

sg_status sg_landscape_value(const sg_landscape *landscape, sg_landscape_quantity quantity,
                             double mu, double t, double *value, sg_error *error) {
    if (!landscape || !value) {
        return sg_fail(error, SG_INVALID, "the landscape and the value must not be NULL");
    }
    SG_TRY(check_point(landscape, quantity, mu, t, error));
    const landscape_storage *storage = (const landscape_storage *)landscape;
    const sg_spherical_model *model = &storage->model;
    const double unit = model->unit;
    const clone_state state = state_at(storage, mu * unit);
    switch (quantity) {
    case SG_LANDSCAPE_PSI:
        *value = unit * psi_of(model, state);
        return SG_OK;
    case SG_LANDSCAPE_PSI_SLOPE:
        *value = unit * unit * stability_of(model, state, 0) / 2;
        return SG_OK;
    case SG_LANDSCAPE_ENERGY:
        *value = unit * energy_of(model, state);
        return SG_OK;
    case SG_LANDSCAPE_COMPLEXITY:
        *value = -state.mu * state.mu * stability_of(model, state, 0) / 2;
        return SG_OK;
    case SG_LANDSCAPE_T_STAR:
        *value = state.t_star;
        return SG_OK;
    case SG_LANDSCAPE_GAMMA:
        *value = t < state.t_star || state.t_star == 1 ? mu : sg_arc_gamma(model, t) / unit;
        return SG_OK;
    case SG_LANDSCAPE_STABILITY:
        *value = unit * unit * stability_of(model, state, t);
        return SG_OK;
    }
    return sg_fail(error, SG_INVALID, "unknown quantity %d", (int)quantity);
}
