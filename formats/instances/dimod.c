/* What dimod's BinaryQuadraticModel.to_serializable gives, as JSON: schemas 2 and 3. */
#include "formats/reading/variables.h"
#include "formats/text/json.h"

static sg_status read_biases(sg_reader *reader, const json_t *model) {
    sg_input *input = &reader->input;
    const size_t n = reader->terms.variables;
    const json_t *linear = NULL, *quadratic = NULL, *ends[2] = {NULL, NULL};
    SG_TRY(sg_json_array(input, model, "linear_biases", n, &linear));
    SG_TRY(sg_json_array(input, model, "quadratic_biases", SIZE_MAX, &quadratic));
    SG_TRY(sg_json_array(input, model, "quadratic_head", json_array_size(quadratic), &ends[0]));
    SG_TRY(sg_json_array(input, model, "quadratic_tail", json_array_size(quadratic), &ends[1]));
    double bias = 0;
    for (size_t i = 0; i < n; i++) {
        SG_TRY(sg_json_weight(input, json_array_get(linear, i), &bias));
        SG_TRY(sg_add_cell(reader, i, i, bias));
    }
    for (size_t t = 0; t < json_array_size(quadratic); t++) {
        size_t i = 0, j = 0;
        SG_EXPECT(input,
                  sg_json_index(json_array_get(ends[0], t), n, &i) &&
                      sg_json_index(json_array_get(ends[1], t), n, &j) && i != j,
                  "interaction %zu is not between two of the %zu variables", t, n);
        SG_TRY(sg_json_weight(input, json_array_get(quadratic, t), &bias));
        SG_TRY(sg_entries_add_pair(&reader->entries, i, j, bias, input->error));
    }
    return sg_json_weight(input, json_object_get(model, "offset"), &reader->terms.constant);
}

static sg_status read_dimod(sg_reader *reader) {
    const json_t *model = reader->json;
    sg_input *input = &reader->input;
    const char *type = sg_json_text(model, "type"), *vartype = sg_json_text(model, "variable_type");
    const char *schema = sg_json_text(json_object_get(model, "version"), "bqm_schema");
    SG_EXPECT(input, strcmp(type, "SampleSet") != 0,
              "this is a sample set, not a model; evaluate takes it after the model's file");
    SG_EXPECT(input, strcmp(type, "BinaryQuadraticModel") == 0,
              "the JSON is not that of dimod's BinaryQuadraticModel.to_serializable()");
    SG_EXPECT(input, !strncmp(schema, "2.", 2) || !strncmp(schema, "3.", 2),
              "the bqm_schema \"%s\" is not 2 or 3", sg_excerpt_of(sg_text_of(schema)).text);
    SG_EXPECT_TEXT(input, !strcmp(vartype, "SPIN") || !strcmp(vartype, "BINARY"),
                   "the variable_type SPIN or BINARY", sg_text_of(vartype));
    SG_TRY(sg_state_problem(reader, *vartype == 'S' ? SG_PROBLEM_ISING : SG_PROBLEM_QUBO));
    SG_TRY(sg_json_variables(reader, "variable_labels"));
    return read_biases(reader, model);
}

const sg_format_descriptor sg_format_dimod = {.info = {SG_FORMAT_DIMOD, "dimod", ".json",
                                                       "a binary quadratic model in dimod's JSON",
                                                       .first_index = 0},
                                              .json_key = "type",
                                              .read = read_dimod};
