/* JSON through Jansson, and the labels that dimod writes in it. */
#ifndef SG_FORMATS_TEXT_JSON_H
#define SG_FORMATS_TEXT_JSON_H

#include "formats/text/input.h"

#include <jansson.h>

/* All that is left of the input. Release it with json_decref. */
sg_status sg_json_read(sg_input *input, json_t **value);

/* The text under a key, or "". */
const char *sg_json_text(const json_t *object, const char *key);

/* Whether it is a whole number below `limit`, also if written as 3.0. */
bool sg_json_index(const json_t *number, size_t limit, size_t *index);

/* The list under a key, which must have `size` items unless that is SIZE_MAX. */
sg_status sg_json_array(sg_input *input, const json_t *object, const char *key, size_t size,
                        const json_t **array);

sg_status sg_json_weight(sg_input *input, const json_t *number, double *value);

/* A label as Python prints it, where a list stands for a tuple. It lasts until the next call. */
sg_status sg_json_label(sg_input *input, const json_t *label, sg_text *name);

#endif
