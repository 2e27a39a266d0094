/* dimod's SampleSet, as to_serializable and repr give it. */
#include "formats/solutions/sample_reader.h"
#include "formats/text/json.h"
#include "formats/text/reserve.h"

#include <math.h>

enum {
    PACKED_BITS = 32
};

static sg_status add_label(sg_sample_reader *reader, sg_text label) {
    SG_TRY(SG_RESERVE(reader->columns, reader->column_capacity, reader->column_count + 1,
                      reader->input.error));
    SG_EXPECT(&reader->input,
              sg_find_key(&reader->keys, label, 0, &reader->columns[reader->column_count++]),
              "the label \"%s\" is not a variable of this instance", sg_excerpt_of(label).text);
    return SG_OK;
}

/* An array is a list, or an object that has the list as its data. */
static const json_t *data_of(const json_t *object, const char *key) {
    const json_t *array = json_object_get(object, key);
    return json_is_object(array) ? json_object_get(array, "data") : array;
}

static double number_at(const json_t *array, size_t k) {
    const json_t *item = json_array_get(array, k);
    return json_is_number(item)    ? json_number_value(item)
           : json_is_boolean(item) ? (double)json_is_true(item)
                                   : NAN;
}

/* Variable k of a packed row is bit k % 32 of its word k / 32. */
static sg_status read_json_row(sg_sample_reader *reader, const json_t *row, bool packed,
                               double low) {
    SG_EXPECT(&reader->input,
              json_is_array(row) &&
                  json_array_size(row) ==
                      (packed ? (reader->column_count + PACKED_BITS - 1) / PACKED_BITS
                              : reader->column_count),
              "a sample does not have the %zu variables that are labelled", reader->column_count);
    for (size_t k = 0; k < reader->column_count; k++) {
        size_t word = 0;
        SG_EXPECT(&reader->input,
                  !packed || sg_json_index(json_array_get(row, k / PACKED_BITS),
                                           (size_t)UINT32_MAX + 1, &word),
                  "packed samples must be whole numbers of 32 bits");
        SG_TRY(sg_add_token(reader, reader->columns[k]));
        SG_TRY(sg_add_value(reader, !packed                       ? number_at(row, k)
                                    : word >> k % PACKED_BITS & 1 ? 1
                                                                  : low));
    }
    return sg_end_sample(reader, SG_IN_PAIRS);
}

static sg_status read_json(sg_sample_reader *reader, const json_t *set) {
    sg_input *input = &reader->input;
    const json_t *names = json_object_get(set, "variable_labels"),
                 *rows = data_of(set, "sample_data"), *vectors = json_object_get(set, "vectors");
    SG_EXPECT(input, json_is_array(names) && json_is_array(rows),
              "the sample set has no variable_labels or no sample_data");
    for (size_t k = 0; k < json_array_size(names); k++) {
        sg_text name;
        SG_TRY(sg_json_label(input, json_array_get(names, k), &name));
        SG_TRY(add_label(reader, name));
    }
    const bool packed = !json_is_false(json_object_get(set, "sample_packed"));
    const double low = strcmp(sg_json_text(set, "variable_type"), "SPIN") == 0 ? -1 : 0;
    for (size_t k = 0; k < json_array_size(rows); k++) {
        SG_TRY(read_json_row(reader, json_array_get(rows, k), packed, low));
        SG_TRY(sg_describe_sample(reader, number_at(data_of(vectors, "energy"), k),
                                  number_at(data_of(vectors, "num_occurrences"), k)));
    }
    return SG_OK;
}

/* ([-1, 1], energy, num_occurrences, ...) */
static sg_status read_record(sg_sample_reader *reader, sg_text record) {
    sg_fields parts = sg_items_of(record), values = sg_items_of(sg_next_item(&parts));
    double energy = NAN, occurrences = NAN;
    for (size_t k = 0; k < reader->column_count; k++) {
        SG_TRY(sg_add_keyed_value(reader, reader->columns[k], sg_next_item(&values)));
    }
    SG_EXPECT_TEXT(&reader->input, !sg_fields_left(&values), "a label for each value", record);
    SG_TRY(sg_end_sample(reader, SG_IN_PAIRS));
    const bool described = sg_field_number(sg_next_item(&parts), &energy) &&
                           sg_field_number(sg_next_item(&parts), &occurrences);
    return described ? sg_describe_sample(reader, energy, occurrences) : SG_OK;
}

/* SampleSet(rec.array([records], dtype=...), Variables([labels]), info, vartype) */
static sg_status read_repr(sg_sample_reader *reader, const char *array) {
    const sg_text rest = sg_text_of(array);
    const char *names = sg_group_end(rest);
    SG_EXPECT(
        &reader->input, !sg_text_find((sg_text){array, names}, "..."),
        "the print leaves out samples or variables at \"...\"; save to_serializable() as JSON");
    names += strcspn(names, "[");
    SG_EXPECT(&reader->input, *names, "the sample set has no list of variables");
    for (sg_fields items = sg_items_of((sg_text){names, rest.end}); sg_fields_left(&items);) {
        SG_TRY(add_label(reader, sg_unwrapped(sg_next_item(&items))));
    }
    for (sg_fields records = sg_items_of((sg_text){array + 1, rest.end});
         sg_fields_left(&records);) {
        SG_TRY(read_record(reader, sg_next_item(&records)));
    }
    return SG_OK;
}

sg_status sg_read_sample_set(sg_sample_reader *reader, const char *text) {
    static const char repr[] = "SampleSet(rec.array(";
    text += strspn(text, " \t\n");
    const bool printed = strncmp(text, repr, strlen(repr)) == 0;
    if (!printed && !(*text == '{' && strstr(text, "\"sample_data\""))) {
        return SG_OK;
    }
    json_t *set = NULL;
    sg_status status =
        printed ? read_repr(reader, text + strlen(repr) - 1) : sg_json_read(&reader->input, &set);
    status = status == SG_OK && !printed ? read_json(reader, set) : status;
    json_decref(set);
    SG_TRY(status);
    SG_EXPECT(&reader->input, reader->samples.count > 0, "the sample set is empty");
    reader->samples.layout = "a sample set";
    return SG_OK;
}
