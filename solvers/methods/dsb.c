/* Discrete simulated bifurcation: Goto's equations, with constants fitted on SK and 3-spin. */
#include "solvers/moves/bifurcation.h"

static const sg_parameter parameters[] = {
    {"time_step", {1.07, 1.06}, 0.01, 3, "the time step, shortened where it would be unstable"},
    {"coupling", {0.51, 0.63}, 0, 10, "the force of the fields, over the norm of a row"},
    {"stiffness", {1, 0.74}, 0.01, 10, "the stiffness of the springs at the start"},
    {"final_stiffness", {0.09, 0.02}, -10, 10, "the stiffness of the springs at the end"},
    {"curve", {1.1, 0.88}, 0.1, 10, "the springs slacken as the progress to this power"},
    {"spread", {0.1}, 0, 1, "the range of the first positions"},
    {"contrast", {1e20}, 0.1, 1e20, "the fields see the positions times this, clipped to 1"},
    {"length", {1.5}, 0, 1e9, "the steps between timed restarts, over N, if mean-field"},
    {0}};

const sg_method_descriptor sg_method_dsb = {{"dsb", "discrete simulated bifurcation", "a time step",
                                             1000, .compared = true, .takes_initial = true},
                                            .parameters = {parameters},
                                            .prepare = sg_bifurcation_prepare,
                                            .flip = sg_bifurcation_flip,
                                            .search = sg_bifurcation_search};
