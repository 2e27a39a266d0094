#include "formats/text/json.h"

#include "support/memory.h"
#include "support/number.h"

#include <stdlib.h>

enum {
    BYTES_FOR_EACH_READ = 8 /* about what Jansson's values take */
};

typedef struct source {
    sg_input *input;
    size_t read, checked;
} source;

static size_t supply(void *buffer, size_t most, void *user) {
    source *from = user;
    const sg_text piece = sg_input_piece(from->input, most);
    memcpy(buffer, piece.begin, sg_text_length(piece));
    from->read += sg_text_length(piece);
    sg_error cause = {0};
    if (from->read > from->checked) {
        from->checked = from->read + from->read / 4;
        const sg_status status =
            sg_require_memory((double)(from->checked - from->read) * BYTES_FOR_EACH_READ,
                              "the rest of the file", &cause);
        if (status != SG_OK) {
            sg_input_describe(from->input, status, "%s", cause.message);
        }
    }
    return from->input->status == SG_OK ? sg_text_length(piece) : 0;
}

sg_status sg_json_read(sg_input *input, json_t **value) {
    json_error_t fault;
    source from = {input, 0, 0};
    *value = json_load_callback(supply, &from, JSON_REJECT_DUPLICATES, &fault);
    if (*value) {
        return input->status;
    }
    if (json_error_code(&fault) == json_error_out_of_memory || !*fault.text) {
        return sg_input_fail(input, SG_NO_MEMORY, "out of memory");
    }
    input->line = fault.line > 0 ? (size_t)fault.line : 0;
    const bool at_end =
        input->ended &&
        (json_error_code(&fault) == json_error_premature_end_of_input ||
         ((size_t)fault.position + 1 >= from.read && strstr(fault.text, "newline")));
    return sg_refuse(input, "the JSON is %s: %s", at_end ? "cut off" : "faulty",
                     sg_excerpt_of(sg_text_of(fault.text)).text);
}

const char *sg_json_text(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

bool sg_json_index(const json_t *number, size_t limit, size_t *index) {
    const double value = json_number_value(number);
    const bool fits = json_is_number(number) && value >= 0 && value < (double)limit;
    *index = fits ? (size_t)value : 0;
    return fits && (double)*index == value;
}

sg_status sg_json_array(sg_input *input, const json_t *object, const char *key, size_t size,
                        const json_t **array) {
    *array = json_object_get(object, key);
    SG_EXPECT(input, json_is_array(*array), "the model has no list \"%s\"", key);
    SG_EXPECT(input, size == SIZE_MAX || json_array_size(*array) == size,
              "\"%s\" has %zu items, where %zu were expected", key, json_array_size(*array), size);
    return SG_OK;
}

sg_status sg_json_weight(sg_input *input, const json_t *number, double *value) {
    SG_EXPECT(input, json_is_number(number), "a weight, the offset or the scale is not a number");
    *value = json_number_value(number);
    return SG_OK;
}

/* NOLINTNEXTLINE(misc-no-recursion): Jansson limits the depth. */
static void print_label(FILE *stream, const json_t *label, bool in_tuple) {
    char text[SG_NUMBER_LENGTH];
    if (json_is_string(label)) {
        const char *quote = !in_tuple ? "" : strchr(json_string_value(label), '\'') ? "\"" : "'";
        (void)fprintf(stream, "%s%s%s", quote, json_string_value(label), quote);
    } else if (json_is_integer(label)) {
        (void)fprintf(stream, "%lld", (long long)json_integer_value(label));
    } else if (json_is_real(label)) {
        (void)fputs(sg_write_number(json_real_value(label), text), stream);
    } else if (json_is_array(label)) {
        (void)fputc('(', stream);
        for (size_t k = 0; k < json_array_size(label); k++) {
            (void)fputs(k ? ", " : "", stream);
            print_label(stream, json_array_get(label, k), true);
        }
        (void)fputs(json_array_size(label) == 1 ? ",)" : ")", stream);
    } else {
        (void)fputs(json_is_true(label) ? "True" : json_is_false(label) ? "False" : "None", stream);
    }
}

sg_status sg_json_label(sg_input *input, const json_t *label, sg_text *name) {
    SG_EXPECT(input, label && !json_is_object(label), "a label is no text, number or list");
    size_t length = 0;
    free(input->label);
    input->label = NULL;
    FILE *stream = open_memstream(&input->label, &length);
    if (stream) {
        print_label(stream, label, false);
    }
    if (!stream || fclose(stream) != 0 || !input->label) {
        return sg_input_fail(input, SG_NO_MEMORY, "out of memory");
    }
    *name = sg_text_of(input->label);
    return SG_OK;
}
