/* The Hamiltonian of a polynomial that is given by its terms. */
#ifndef SG_MODEL_INSTANCES_GRADIENT_TERM_HAMILTONIAN_H
#define SG_MODEL_INSTANCES_GRADIENT_TERM_HAMILTONIAN_H

#include "model/hamiltonians/hamiltonian.h"
#include "model/instances/terms/polynomial.h"

/* The blocks of the canonical `terms` must outlive it. */
sg_status sg_term_hamiltonian_create(const sg_polynomial *terms, sg_hamiltonian **hamiltonian,
                                     sg_error *error);

#endif
