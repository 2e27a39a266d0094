/* Reading the support of the Parisi measure off a minimiser and its profile. */
#ifndef SG_THEORY_PARISI_SUPPORT_H
#define SG_THEORY_PARISI_SUPPORT_H

#include "theory/parisi/minimise/solver.h"

/* The overlap that an atom stands for. In a field, mass at t = 0 belongs at E Phi_x^2, which it
 * misses only when the noise before that is too small to matter. Likewise mass at t = 1 belongs at
 * E tanh^2 = 1 - E Phi_xx / beta. */
double sg_atom_overlap(const sg_parisi *solver, size_t at);

/* Sets the gaps and the verdict from a non-decreasing gamma that has been assessed.
 * Overwrites the PDE. */
sg_status sg_find_gaps(sg_parisi *solver, sg_threshold_result *result, sg_error *error);

/* Whether the steps between two neighbouring atoms are clearly outside the support: breaks were
 * offered there and left empty, and G rises by more than the errors could explain. */
bool sg_is_gap(const sg_parisi *solver, size_t from, size_t to);

/* Whether the marginal gamma, which marginal.c explains, clearly rises all the way between two
 * breaks. Overwrites the PDE. */
sg_status sg_marginal_gamma_rises(sg_parisi *solver, size_t lowest, size_t highest, bool *rises,
                                  sg_error *error);

#endif
