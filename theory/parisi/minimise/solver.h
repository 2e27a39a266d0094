/* The state of one minimisation of P, and the stages that work on it. */
#ifndef SG_THEORY_PARISI_MINIMISE_SOLVER_H
#define SG_THEORY_PARISI_MINIMISE_SOLVER_H

#include "theory/parisi/pde/pde.h"

/* What happens inside one step of gamma. With tau(t) = E Phi_x^2, the potential
 * G(t) = (1/2) integral from t to 1 of xi''(s) (tau(s) - s) is the derivative of P by an atom at t.
 * At the minimum over non-decreasing gamma it is least, and here 0, on the support. */
typedef struct sg_step_profile {
    double overlap;     /* tau at the step's start */
    double instability; /* tau' - 1 there: if positive, an atom at the start should split */
    double energy, retimed_energy; /* of the martingale, before and after re-timing */
    double retiming_loss;          /* this step's part of the width of the bracket */
    double dip, dip_at;            /* how far G falls below 0, and where */
    double bump;                   /* how far it rises above */
    bool convex;                   /* whether G is, all through the step */
} sg_step_profile;

typedef struct sg_gamma_profile {
    double bracket_width;      /* P less the energy of the re-timed martingale */
    double start_loss;         /* its part at t = 0, in a field */
    double energy;             /* the integral of xi'' E Phi_xx */
    double worst_overlap;      /* the largest |tau(t) - t| */
    double end_susceptibility; /* E Phi_xx at t = 1 */
    sg_step_profile steps[SG_GAMMA_CAPACITY];
} sg_gamma_profile;

typedef struct sg_parisi {
    sg_model model;
    bool monotone;
    bool economises; /* whether Newton's method may take shortcuts, which the bracket then checks */
    sg_progress_fn progress;
    void *user;
    const char *stage;

    sg_gamma gamma;
    double value;     /* P(gamma) */
    double decrement; /* what Newton's method could still gain on these breaks */
    double error;     /* of the value, all told */
    size_t iterations;
    sg_gamma_profile profile;
    double indicators[SG_GAMMA_CAPACITY]; /* each step's part of the error */
    sg_buffer atoms, gaps;                /* the lists of a draft result */

    sg_pde pde;
    sg_gamma trial, pieces, kept; /* scratch */
    double gradient[SG_GAMMA_CAPACITY], newton_point[SG_GAMMA_CAPACITY];
    double scales[SG_GAMMA_CAPACITY]; /* what the change of each height is measured against */
    sg_buffer hessian, head_hessian, hessian_scratch, quadratic_scratch, profile_scratch;
} sg_parisi;

/* The jump of gamma at a break, which for a rising gamma is an atom of the Parisi measure. Gamma
 * ends at beta, so at zero temperature the jump at t = 1 is infinite. */
static inline double sg_parisi_mass(const sg_parisi *solver, size_t at) {
    const sg_gamma *gamma = &solver->gamma;
    return (at < gamma->steps ? gamma->heights[at] : solver->model.beta) -
           (at > 0 ? gamma->heights[at - 1] : 0);
}

/* Whether a step lies, at least in part, outside the support. */
static inline bool sg_parisi_is_open(const sg_parisi *solver, size_t step) {
    return sg_parisi_mass(solver, step) == 0 || sg_parisi_mass(solver, step + 1) == 0;
}

sg_status sg_parisi_create(const sg_model *model, sg_parisi **solver, sg_error *error);
void sg_parisi_free(sg_parisi *solver);

/* Both passes of the PDE for the solver's gamma. */
sg_status sg_parisi_evaluate(sg_parisi *solver, sg_error *error);

/* Newton's method on the heights, until the decrement is below `goal` or rounding stops it. The PDE
 * must hold the solver's gamma, and does again afterwards. */
sg_status sg_parisi_newton(sg_parisi *solver, double goal, sg_error *error);

/* Newton's method from a guess, on the breaks of the solver's gamma. */
sg_status sg_parisi_start(sg_parisi *solver, double goal, sg_error *error);

/* Newton's method on the finer breaks in `trial`. It starts from an interpolation of gamma, or from
 * gamma itself if that would raise P by more than `allowance`. */
sg_status sg_parisi_descend(sg_parisi *solver, double allowance, double goal, sg_error *error);

/* The part of the error that no refinement removes. */
double sg_parisi_rounding(const sg_parisi *solver);

/* Fills the profile, ignoring detail worth less than `negligible` in P. Overwrites the PDE. */
sg_status sg_parisi_profile(sg_parisi *solver, double negligible, sg_error *error);

/* Fills the profile, the indicators and the error. */
sg_status sg_parisi_assess(sg_parisi *solver, double tolerance, sg_error *error);

/* Minimises from scratch, and refines until the error is within `tolerance` or no breaks fit. */
sg_status sg_parisi_minimise(sg_parisi *solver, double tolerance, sg_error *error);

/* The same from the solver's gamma, which must have been assessed. */
sg_status sg_parisi_refine(sg_parisi *solver, double tolerance, sg_error *error);

/* Cuts every step of an assessed gamma, minimises, and assesses. */
sg_status sg_parisi_halve(sg_parisi *solver, double tolerance, sg_error *error);

/* Minimises to rounding error on the breaks of `grid`, and assesses the result. The solver's gamma
 * leaves out early breaks that cannot change P. */
sg_status sg_parisi_minimise_on(sg_parisi *solver, const sg_gamma *grid, sg_error *error);

/* On fixed breaks an atom of the Parisi measure is shared by two neighbours, which costs P little
 * but spoils the overlaps and the energy. This joins such pairs, and moves every atom at an edge of
 * the support to where E Phi_x^2 = t. It is for finite temperature; the solver is assessed before
 * and after. `unsettled` is how far the atoms were still moving. */
sg_status sg_parisi_place_atoms(sg_parisi *solver, double tolerance, double *unsettled,
                                sg_error *error);

/* The decrement at which a minimum on given breaks counts as found. */
#define SG_SETTLED_DECREMENT 1e-14

#endif
