/* From an instance to its layout: survey the weights, cut down pins, and build. */
#include "solvers/layouts/survey.h"

#include <string.h>

static sg_status build_from_terms(sg_layout *layout, sg_layout_request request, sg_error *error) {
    SG_TRY(sg_survey_terms(layout, &request, error));
    sg_polynomial cut = {0};
    sg_status status =
        layout->drops_terms && !request.sparse ? sg_cut_pins(request.terms, &cut, error) : SG_OK;
    if (status == SG_OK && cut.block_count) {
        request.terms = &cut;
        status = sg_survey_terms(layout, &request, error);
    }
    status = status == SG_OK ? layout->kind->build(layout, &request, error) : status;
    sg_polynomial_release(&cut);
    return status;
}

typedef struct listing {
    const sg_layout_request *request;
    sg_polynomial terms;
    size_t count;
} listing;

static sg_status list_term(const uint32_t *indices, size_t degree, double weight, void *user,
                           sg_error *error) {
    listing *list = user;
    uint32_t scratch[SG_MAX_DEGREE];
    memcpy(scratch, indices, degree * sizeof *scratch);
    SG_TRY(sg_polynomial_add(&list->terms, scratch, degree, weight, error));
    return sg_layout_poll(list->request, list->count++, 4096, error);
}

/* For each term: the list as it grows, the layout, and a walker. */
static double listed_bytes(const sg_hamiltonian *model) {
    return sg_model_bytes(&model->mixture, model->n) / 2 * (32 + 16 * (double)model->degree);
}

double sg_layout_model_seconds(const sg_instance *instance) {
    const sg_hamiltonian *model = instance->hamiltonian;
    /* Threads share a copy of pairs, but also the memory's bandwidth. */
    const double sharing = model->degree == 2 ? sqrt((double)sg_threads()) : 1;
    return model->degree > 3 ? 2e-9 * listed_bytes(model)
                             : 4e-8 * sg_dense_pass_work(model->degree, model->n) / sharing;
}

/* Above degree 3 a generated Hamiltonian goes by way of a list of its terms. */
static sg_status build_from_model(sg_layout *layout, sg_layout_request request, sg_error *error) {
    const sg_hamiltonian *model = request.instance->hamiltonian;
    if (model->degree <= 3) {
        sg_survey_model(layout, &request);
        return layout->kind->build(layout, &request, error);
    }
    SG_TRY(sg_layout_require(layout, &request, listed_bytes(model), error));
    listing list = {.request = &request, .terms.variables = layout->n};
    sg_status status = sg_instance_visit(request.instance, SG_IN_SPINS, list_term, &list, error);
    if (status == SG_OK) {
        const sg_term_block *constants = sg_polynomial_find(&list.terms, 0);
        for (size_t t = 0; constants && t < constants->count; t++) {
            list.terms.constant += constants->weights[t];
        }
        request.terms = &list.terms;
        request.sparse = true;
        status = build_from_terms(layout, request, error);
    }
    sg_polynomial_release(&list.terms);
    return status;
}

static sg_status build(sg_layout *layout, sg_layout_request request, sg_couplings couplings,
                       sg_error *error) {
    if (couplings.products || couplings.autocorrelation) {
        layout->kind = couplings.products ? &sg_layout_products : &sg_layout_autocorrelation;
        return layout->kind->build(layout, &request, error);
    }
    return request.terms ? build_from_terms(layout, request, error)
                         : build_from_model(layout, request, error);
}

sg_status sg_layout_make(const sg_layout_request *given, sg_layout **layout, sg_error *error) {
    sg_layout *made = *layout;
    if (made && (!made->width || made->short_search == sg_eight_bits_suffice(made, given))) {
        return SG_OK;
    }
    sg_layout_free(made);
    if (!(made = *layout = sg_allocate(1, sizeof *made))) {
        return sg_out_of_memory(error);
    }
    sg_layout_request request = *given;
    const sg_couplings couplings = given->instance ? sg_instance_couplings(given->instance)
                                                   : (sg_couplings){.terms = given->terms};
    request.terms = couplings.terms;
    made->kernels = sg_spin_kernels_for(request.isa);
    made->n = request.terms ? request.terms->variables : sg_instance_variables(request.instance);
    made->length = sg_padded(made->n);
    made->bias = sg_pool_take(&made->pool, made->length, sizeof *made->bias);
    made->norms = sg_pool_take(&made->pool, made->length, sizeof *made->norms);
    const sg_status status =
        made->pool.failed ? sg_out_of_memory(error) : build(made, request, couplings, error);
    if (status != SG_OK) {
        sg_layout_free(made);
        *layout = NULL;
    }
    return status;
}
