#include "model/hamiltonians/hamiltonian.h"

#include <stdlib.h>

struct sg_evaluator {
    const sg_hamiltonian *hamiltonian;
    size_t threads;
    _Alignas(SG_ALIGNMENT) unsigned char workspace[];
};

sg_status sg_hamiltonian_create(sg_hamiltonian base, size_t bytes, sg_hamiltonian **hamiltonian,
                                sg_error *error) {
    if (!(*hamiltonian = calloc(1, bytes))) {
        return sg_out_of_memory(error);
    }
    **hamiltonian = base;
    return SG_OK;
}

void sg_hamiltonian_free(sg_hamiltonian *hamiltonian) {
    if (hamiltonian) {
        sg_hamiltonian_free(hamiltonian->inner);
        sg_pool_release(&hamiltonian->pool);
        free(hamiltonian);
    }
}

sg_status sg_evaluator_create(const sg_hamiltonian *hamiltonian, size_t batch,
                              sg_evaluator **evaluator, sg_error *error) {
    *evaluator = NULL;
    const size_t threads = sg_threads();
    const size_t bytes = hamiltonian->kind->workspace_bytes(hamiltonian, batch, threads);
    SG_TRY(sg_require_memory((double)bytes, "scratch for the gradients", error));
    sg_evaluator *made = *evaluator = sg_allocate(sizeof *made + bytes, 1);
    if (!made) {
        return sg_out_of_memory(error);
    }
    *made = (sg_evaluator){hamiltonian, threads};
    return SG_OK;
}

void sg_evaluator_free(sg_evaluator *evaluator) {
    free(evaluator);
}

sg_status sg_evaluate(sg_evaluator *evaluator, const sg_evaluation *evaluation, sg_error *error) {
    const sg_hamiltonian *hamiltonian = evaluator->hamiltonian;
    return hamiltonian->kind->evaluate(hamiltonian, evaluation, evaluator->workspace,
                                       evaluator->threads, error);
}
