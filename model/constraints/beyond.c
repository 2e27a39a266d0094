#include "model/constraints/beyond.h"

#include "model/instances/instance.h"

#include <stdlib.h>

sg_status sg_instance_widen(const sg_instance *instance, const double *lower, const double *upper,
                            sg_instance **wide, sg_error *error) {
    const sg_statement *statement = instance->statement;
    sg_integers integers = statement->integers;
    integers.lower = lower;
    integers.upper = upper;
    if (instance->names && !(integers.names = sg_instance_list_names(instance))) {
        return sg_out_of_memory(error);
    }
    const sg_status status = sg_instance_state(instance->sense, &integers, &statement->constraints,
                                               &instance->given_terms, wide, error);
    free((void *)integers.names);
    if (status == SG_OK) {
        (*wide)->format = instance->format;
    }
    return status;
}

void sg_nearest_solution(const sg_instance *instance, const sg_instance *wide, const int8_t *given,
                         int8_t *solution) {
    for (size_t i = 0; i < instance->program->variables; i++) {
        const sg_integer *x = &instance->program->integers[i];
        int64_t value = 0;
        sg_solution_values(wide, given, i, 1, &value);
        sg_integer_encode(x,
                          value < x->lower   ? x->lower
                          : value > x->upper ? x->upper
                                             : value,
                          solution);
    }
}

bool sg_make_equivalent(const sg_instance *instance, const sg_instance *wide, const int8_t *given,
                        int8_t *solution) {
    const sg_integer_program *program = instance->program;
    if (sg_instance_faults(wide, given) == 0) {
        double own = 0, other = 0;
        (void)sg_instance_objective(instance, solution, &own, NULL);
        (void)sg_instance_objective(wide, given, &other, NULL);
        return own == other && sg_instance_faults(instance, solution) == 0;
    }
    /* Takes the sum of each row to either extreme, until one is violated. */
    for (size_t side = 0; sg_instance_faults(instance, solution) == 0; side++) {
        if (side == 2 * program->row_count) {
            return false;
        }
        const sg_row *row = &program->rows[side / 2];
        for (size_t k = 0; k < row->count; k++) {
            const sg_integer *x = &program->integers[row->indices[k]];
            sg_integer_encode(x, (row->coefficients[k] > 0) == side % 2 ? x->lower : x->upper,
                              solution);
        }
    }
    return true;
}
