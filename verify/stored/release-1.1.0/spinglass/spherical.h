/* Spherical models. All values are per spin, and H is maximised. At zero temperature in a field h,
 *
 *     P(Gamma) = (1/2) [(h^2 + xi'(0)) L + integral of xi''(t) Gamma(t) + 1 / Gamma(t) over [0, 1]]
 *     Gamma(t) = L - integral of gamma over [0, t]
 *
 * e_alg is the least P over gamma >= 0, and e_opt the least over non-decreasing gamma. For the free
 * energy, gamma also ends at beta, Gamma(1) = 0, and 1 / (beta (1 - t)) is taken from the
 * integrand. Bounds and errors are numerical: they are not proofs in interval arithmetic. */
#ifndef SPINGLASS_SPHERICAL_H
#define SPINGLASS_SPHERICAL_H

#include "spinglass/threshold.h"

/* The options of sg_spherical. */
typedef struct sg_spherical_options {
    size_t struct_size;
    /* The largest width of the bracket on e_opt, or at finite beta on the free energy; default
     * 1e-8. It is tightened for small models as in threshold.h. Whenever the pattern is decided the
     * bracket is as narrow as rounding allows. */
    double tolerance;
    double beta;  /* the inverse temperature; default INFINITY */
    double field; /* the uniform field; default 0 */
} sg_spherical_options;

/* Fills the options with their defaults. */
SG_API void sg_spherical_options_init(sg_spherical_options *options, size_t struct_size);

/* The solution of a spherical model. */
typedef struct sg_spherical_result {
    /* False if the tolerance was not met. The values and their larger errors still hold. */
    bool converged;

    /* At zero temperature: the algorithmic threshold and the ground state energy, and a bracket on
     * each. Otherwise NaN. */
    sg_estimate e_alg, e_opt;
    double e_alg_lower, e_alg_upper;
    double e_opt_lower, e_opt_upper;
    sg_estimate ratio; /* e_alg / e_opt */

    /* Where the paramagnet stops relaxing: min of sqrt(q / ((1 - q) xi')). NaN in a field. */
    sg_estimate beta_d;

    /* "RS"; "1RSB", "2RSB" and so on, if gamma is a step function; "FRSB" if it rises everywhere;
     * "mixed" if it has both flat and rising parts; or "undecided". */
    const char *pattern;

    /* The verdict is undecided only within rounding of the boundary between the two cases. The
     * gaps are listed unless the pattern is undecided. */
    sg_verdict overlap_gap;
    size_t gap_count;
    const sg_gap *gaps;

    /* The minimisers. gamma_opt is exact in the gaps, holds means over short steps elsewhere, and
     * goes with L = l_opt. gamma_alg holds its values at the middles of the steps. */
    sg_step_function gamma_alg, gamma_opt;
    double l_opt;

    size_t iterations; /* Newton steps */

    /* At finite temperature, as in sg_threshold_result. Z is the mean of exp(beta H) under the
     * uniform probability on the sphere, so the entropy is 0 at beta = 0 and negative otherwise. */
    sg_estimate free_energy, energy, entropy, q_ea;
    double free_energy_lower, free_energy_upper;
    size_t atom_count;
    const double *atom_overlaps, *atom_weights;
} sg_spherical_result;

/* Minimises P, for any mixture. `options` may be NULL. Missing the tolerance is not a failure: see
 * `converged`. */
SG_API sg_status sg_spherical(const sg_mixture *mixture, const sg_spherical_options *options,
                              sg_spherical_result **result, sg_error *error);

/* Frees a result. */
SG_API void sg_spherical_result_free(sg_spherical_result *result);

/* The energy landscape by the method of clones, for the two families of the paper's Appendix B.
 * It is at zero temperature, and a mixture with a term in x belongs to neither. */

/* The shape of the optimal gamma. */
typedef enum sg_spherical_family {
    SG_FAMILY_NONE = 0,
    SG_FAMILY_1RSB = 1,   /* the optimal gamma is a positive constant */
    SG_FAMILY_FRSB_1G = 2 /* it is constant up to t_opt, then rises up to 1 */
} sg_spherical_family;

/* The landmarks of a landscape, each as an energy e and a value mu of gamma(0). Psi(mu) is P at the
 * local minimiser with that gamma(0). What does not apply to the family is NaN. */
typedef struct sg_landscape {
    sg_spherical_family family;
    sg_estimate e_opt, mu_opt; /* the ground state: the least Psi */
    sg_estimate e_th, mu_th;   /* the threshold: the last stable states */
    sg_estimate e_min, mu_min; /* the least d(mu Psi)/d mu; the threshold, for FRSB-1G */
    sg_estimate t_opt, t_th;   /* FRSB-1G: t_* of the ground state and of the threshold */
    sg_estimate t_s;           /* FRSB-1G: xi''^(-1/2) is concave from here to 1 */
} sg_landscape;

/* Computes the landscape. A mixture of neither family is not a failure: see `family`. */
SG_API sg_status sg_landscape_create(const sg_mixture *mixture, sg_landscape **landscape,
                                     sg_error *error);

/* Frees a landscape. */
SG_API void sg_landscape_free(sg_landscape *landscape);

/* Properties of the local minimiser of P that has gamma(0) = mu. */
typedef enum sg_landscape_quantity {
    SG_LANDSCAPE_PSI = 0,
    SG_LANDSCAPE_PSI_SLOPE = 1,  /* d Psi / d mu */
    SG_LANDSCAPE_ENERGY = 2,     /* e = d(mu Psi) / d mu */
    SG_LANDSCAPE_COMPLEXITY = 3, /* Sigma = mu (Psi - e) */
    SG_LANDSCAPE_T_STAR = 4,     /* where gamma starts to rise, or 1 */
    SG_LANDSCAPE_GAMMA = 5,      /* gamma(t) */
    SG_LANDSCAPE_STABILITY = 6   /* g(t) */
} sg_landscape_quantity;

/* One quantity of the states with this mu, which must be above 0 for 1RSB, and at least mu_th for
 * FRSB-1G. Only the last two quantities read t. Below mu_th the 1RSB formulas go on, but describe
 * no stable states: Sigma is no complexity there. */
SG_API sg_status sg_landscape_value(const sg_landscape *landscape, sg_landscape_quantity quantity,
                                    double mu, double t, double *value, sg_error *error);

/* Gradient flow at N = infinity. */

/* The most steps of a flow. Time grows with their cube and memory with their square. */
#define SG_MAX_FLOW_STEPS 16384

/* Solves the mean-field equations of gradient ascent on the sphere with a time step of `step`, from
 * a sample of the Gibbs measure at inverse temperature `beta`: 0 for a random start, and no colder
 * than the paramagnet lasts. energies[k] receives H / N at time k * step, for k <= steps. The flow
 * is the limit of small steps; steps of 1 / (2 sqrt(xi''(1))) or more are unstable and refused. */
SG_API sg_status sg_spherical_flow(const sg_mixture *mixture, double beta, double step,
                                   size_t steps, double *energies, sg_error *error);

#endif
