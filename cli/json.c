#include "cli/json.h"

#include "support/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *cli_json_number(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *cli_json_numbers(const double *values, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++) {
        if (json_array_append_new(array, cli_json_number(values[i])) != 0) {
            json_decref(array);
            return NULL;
        }
    }
    return array;
}

void cli_json_set(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, cli_json_number(value));
}

void cli_json_count(json_t *object, const char *key, size_t count) {
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

void cli_json_flag(json_t *object, const char *key, bool flag) {
    json_object_set_new(object, key, json_boolean(flag));
}

void cli_json_estimate(json_t *object, const char *key, sg_estimate estimate) {
    char error_key[64];
    (void)snprintf(error_key, sizeof error_key, "%s_error", key);
    cli_json_set(object, key, estimate.value);
    cli_json_set(object, error_key, estimate.error);
}

json_t *cli_json_text(const char *text) {
    json_t *string = json_string(text);
    char *recoded = string ? NULL : malloc(2 * strlen(text) + 1);
    if (recoded) {
        size_t length = 0;
        for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
            if (*byte >= 0x80) {
                recoded[length++] = (char)(0xC0 | *byte >> 6);
            }
            recoded[length++] = (char)(*byte >= 0x80 ? 0x80 | (*byte & 0x3F) : *byte);
        }
        string = json_stringn(recoded, length);
        free(recoded);
    }
    return string;
}

sg_status cli_json_print(json_t *value, sg_error *error) {
    if (!value) {
        return sg_out_of_memory(error);
    }
    const bool written = json_dumpf(value, stdout, 0) == 0 && putchar('\n') != EOF;
    json_decref(value);
    return written ? SG_OK : sg_fail(error, SG_IO_ERROR, "cannot write the output");
}
