/* The Hamiltonian of weighted products of bits and negated bits. */
#ifndef SG_MODEL_INSTANCES_GRADIENT_PRODUCT_HAMILTONIAN_H
#define SG_MODEL_INSTANCES_GRADIENT_PRODUCT_HAMILTONIAN_H

#include "model/hamiltonians/hamiltonian.h"
#include "model/instances/terms/polynomial.h"

/* The mean of the products over all solutions, without their constant. */
double sg_products_mean(const sg_polynomial *products);

/* H is their sum less that mean. The canonical `products` must outlive it. */
sg_status sg_product_hamiltonian_create(const sg_polynomial *products, sg_hamiltonian **hamiltonian,
                                        sg_error *error);

#endif
