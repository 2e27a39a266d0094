#include "theory/parisi/pde/pde.h"

sg_status sg_parisi_functional(const sg_mixture *mixture, double beta, double field,
                               const sg_step_function *gamma, double *value, double *gradient,
                               sg_error *error) {
    if (!value) {
        return sg_fail(error, SG_INVALID, "the place for the value is NULL");
    }
    sg_model model;
    sg_gamma scaled;
    SG_TRY(sg_model_init(&model, mixture, beta, field, error));
    SG_TRY(sg_gamma_read(&model, gamma, &scaled, error));
    sg_pde pde;
    sg_pde_init(&pde, &model);
    pde.keep_weights = gradient != NULL;
    const sg_step_function view = sg_gamma_view(&scaled);
    const sg_status status = sg_pde_solve(&pde, &view, error);
    if (status == SG_OK) {
        *value = model.scale * pde.value;
    }
    if (status == SG_OK && gradient) {
        sg_pde_propagate(&pde);
        for (size_t i = 0; i < scaled.steps; i++) {
            gradient[i] = model.scale * model.scale * pde.levels[i].gradient;
        }
    }
    sg_pde_release(&pde);
    return status;
}
