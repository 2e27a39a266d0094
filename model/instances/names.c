/* The names of an instance's variables. */
#include "model/instances/instance.h"
#include "support/error.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

static int by_text(const void *first, const void *second) {
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static sg_status require_distinct(const char *const *names, size_t n, sg_error *error) {
    const char **sorted = (const char **)sg_allocate_raw(n, sizeof *sorted);
    if (!sorted) {
        return sg_out_of_memory(error);
    }
    memcpy((void *)sorted, (const void *)names, n * sizeof *sorted);
    qsort((void *)sorted, n, sizeof *sorted, by_text);
    sg_status status = SG_OK;
    for (size_t i = 1; i < n && status == SG_OK; i++) {
        if (strcmp(sorted[i - 1], sorted[i]) == 0) {
            status = sg_fail(error, SG_INVALID, "two variables have the name \"%s\"", sorted[i]);
        }
    }
    free((void *)sorted);
    return status;
}

sg_status sg_instance_set_names(sg_instance *instance, const char *const *names, sg_error *error) {
    if (!instance || !names) {
        return sg_fail(error, SG_INVALID, "the instance and the names must not be NULL");
    }
    const size_t n = sg_instance_value_count(instance);
    size_t bytes = 0;
    for (size_t i = 0; i < n; i++) {
        if (!names[i] || !names[i][0]) {
            return sg_fail(error, SG_INVALID, "variable %zu has no name", i);
        }
        bytes += strlen(names[i]) + 1;
    }
    SG_TRY(require_distinct(names, n, error));
    char *text = sg_allocate_raw(bytes, 1);
    size_t *offsets = sg_allocate_raw(n, sizeof *offsets);
    if (!text || !offsets) {
        free(text);
        free(offsets);
        return sg_out_of_memory(error);
    }
    for (size_t i = 0, used = 0; i < n; i++) {
        offsets[i] = used;
        used = (size_t)(stpcpy(text + used, names[i]) - text) + 1;
    }
    free(instance->names);
    free(instance->name_offsets);
    instance->names = text;
    instance->name_offsets = offsets;
    return SG_OK;
}

const char *sg_instance_variable_name(const sg_instance *instance, size_t variable) {
    const bool named = instance->names && variable < sg_instance_value_count(instance);
    return named ? instance->names + instance->name_offsets[variable] : NULL;
}

const char **sg_instance_list_names(const sg_instance *instance) {
    const size_t n = sg_instance_variables(instance);
    const char **names = (const char **)sg_allocate_raw(n, sizeof *names);
    for (size_t i = 0; names && i < n; i++) {
        names[i] = sg_instance_variable_name(instance, i);
    }
    return names;
}
