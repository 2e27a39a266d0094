/* Incremental approximate message passing, one step at a time, for a batch of starts.
 *
 * Energies are H/N. For a generated instance H is the paper's Hamiltonian; for any other it is the
 * objective in spins, without its constant and signed so that larger is better. beta multiplies H.
 *
 * If a generated instance has a field, the optimal controls first iterate towards the fixed point
 * at the least overlap. Such a run takes at least 2 steps, and may finish in fewer than `steps`.
 */
#ifndef SPINGLASS_IAMP_H
#define SPINGLASS_IAMP_H

#include "spinglass/instance.h"

/* The most steps and starts of a run. */
#define SG_IAMP_MAX_STEPS 1000000
#define SG_IAMP_MAX_STARTS 100000

/* How earlier steps are taken out of the gradient. */
typedef enum sg_iamp_form {
    SG_IAMP_MEMORY = 0,     /* the Onsager term takes earlier steps out of the gradient */
    SG_IAMP_PROJECTION = 1, /* increments are projected off all earlier magnetisations */
    SG_IAMP_SPHERICAL = 2   /* on the sphere |m|^2 = N; nothing is rounded */
} sg_iamp_form;

/* Which magnetisation m is rounded to the solution. */
typedef enum sg_iamp_rounding {
    SG_ROUND_AUTO = 0,  /* final for degree 2, best over time above */
    SG_ROUND_FINAL = 1, /* the sign of the last magnetisation */
    SG_ROUND_BEST = 2   /* the best of the signs at every step */
} sg_iamp_rounding;

/* The controls of the state's diffusion: u scales the increment of m, and v is the drift of the
 * cavity field x. Fills u[i] = u(t, x[i]) and v[i] = v(t, x[i]) for i < n. Called on the caller's
 * own thread. */
typedef void (*sg_iamp_controls_fn)(double t, size_t n, const float *x, float *u, float *v,
                                    void *user);

/* The options of sg_iamp_create. */
typedef struct sg_iamp_options {
    size_t struct_size;
    size_t steps;       /* default 500 */
    size_t starts;      /* default 1 */
    size_t first_start; /* the batch runs the starts of the seed from this number on */
    uint64_t seed;      /* default 1 */
    sg_iamp_form form;
    sg_iamp_rounding rounding;
    size_t orthogonalize; /* against this many earlier increments; default 5 */
    size_t random_steps;  /* the random first increment spans this many steps; default 1 */
    double beta;          /* default INFINITY; if finite, the run ends at t = q_* */
    /* NULL for the optimal controls. Otherwise m is the paper's sum of u dz. */
    sg_iamp_controls_fn controls;
    void *controls_user;
    /* With branch times t_1 < ... < t_d the starts are the leaves of a binary tree: all share one
     * path up to t_1, and start a takes at t_k the branch that bit d - k of a names. Bits above
     * those tell apart more branches at t_1. */
    const double *branch_times;
    size_t branch_count;
    /* Steps of the lengths that the theory expects to end highest, in place of equal ones. */
    bool uneven_steps;
} sg_iamp_options;

/* Fills the options with their defaults. */
SG_API void sg_iamp_options_init(sg_iamp_options *options, size_t struct_size);

/* A run of IAMP, between two steps. */
typedef struct sg_iamp sg_iamp;

/* Sets up a run, with all the memory that it needs. The instance must outlive it. `options` may be
 * NULL. */
SG_API sg_status sg_iamp_create(const sg_instance *instance, const sg_iamp_options *options,
                                sg_iamp **iamp, sg_error *error);

/* Frees a run. */
SG_API void sg_iamp_free(sg_iamp *iamp);

/* Advances every start by one step. The last step also rounds. Once the caller's controls have
 * made a step fail, the run can still be rounded or restored, but not stepped or saved. */
SG_API sg_status sg_iamp_step(sg_iamp *iamp, sg_error *error);

/* Whether the last step has been taken. */
SG_API bool sg_iamp_finished(const sg_iamp *iamp);

/* The time t that the run has reached, between 0 and 1. */
SG_API double sg_iamp_time(const sg_iamp *iamp);

/* Rounds the current magnetisations and keeps the better solutions: for stopping early. */
SG_API sg_status sg_iamp_round(sg_iamp *iamp, sg_error *error);

/* The N entries of a start's m at the current time; valid until the next step. */
SG_API const float *sg_iamp_magnetisation(const sg_iamp *iamp, size_t start);

/* The N entries of a start's x, the argument of the controls; valid until the next step. NULL in
 * the spherical form. */
SG_API const float *sg_iamp_cavity_fields(const sg_iamp *iamp, size_t start);

/* A start's best rounded solution so far, as N entries -1 or +1; NULL before the first rounding.
 * The spherical form has no such entries: its solution is the final m. */
SG_API const int8_t *sg_iamp_spins(const sg_iamp *iamp, size_t start);

/* The energy H/N of that solution; NaN before the first rounding. */
SG_API double sg_iamp_energy(const sg_iamp *iamp, size_t start);

/* Saves the whole state as a checkpoint. The file is replaced whole or not at all. Of a split
 * instance only share 0 writes. */
SG_API sg_status sg_iamp_save(const sg_iamp *iamp, const char *path, sg_error *error);

/* Restores a checkpoint into a run that was created with the same instance and options, on any
 * number of shares. Any other file is refused, and changes nothing. */
SG_API sg_status sg_iamp_restore(sg_iamp *iamp, const char *path, sg_error *error);

/* What sg_iamp_measure can measure. */
typedef enum sg_iamp_quantity {
    SG_IAMP_UNROUNDED_ENERGY = 0, /* H(m)/N, which is not the energy of a solution */
    SG_IAMP_TAP_FREE_ENERGY = 1,  /* the generalised TAP free energy over N */
    SG_IAMP_TAP_RESIDUAL = 2      /* |m - F(m; t)|^2 / N, the error in the TAP equations */
} sg_iamp_quantity;

/* Puts the quantity at the current time in values[start], for every start. It shares its gradient
 * with the next step, and leaves the run unchanged. The TAP ones need the optimal Ising controls.
 */
SG_API sg_status sg_iamp_measure(sg_iamp *iamp, sg_iamp_quantity quantity, double *values,
                                 sg_error *error);

#endif
