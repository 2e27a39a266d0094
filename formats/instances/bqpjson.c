/* bqpjson, as D-WIG writes it: terms in variables that are known by their ids. */
#include "formats/reading/variables.h"
#include "formats/text/json.h"

static sg_status find_variable(sg_reader *reader, const json_t *term, const char *key,
                               size_t *variable) {
    const json_t *id = json_object_get(term, key);
    sg_names *names = &reader->variables.names;
    bool found = sg_json_index(id, reader->terms.variables, variable);
    if (names->count > 0 && id) {
        sg_text name;
        SG_TRY(sg_json_label(&reader->input, id, &name));
        *variable = sg_names_find(names, name, false);
        found = *variable != SG_NO_NAME;
    }
    SG_EXPECT(&reader->input, found, "the \"%s\" of a term is not among the variable_ids", key);
    return SG_OK;
}

static sg_status read_terms(sg_reader *reader, const char *key, bool quadratic) {
    sg_input *input = &reader->input;
    const json_t *terms = NULL;
    SG_TRY(sg_json_array(input, reader->json, key, SIZE_MAX, &terms));
    for (size_t t = 0; t < json_array_size(terms); t++) {
        const json_t *term = json_array_get(terms, t);
        sg_edge edge = {0};
        SG_TRY(find_variable(reader, term, quadratic ? "id_tail" : "id", &edge.row));
        SG_TRY(find_variable(reader, term, quadratic ? "id_head" : "id", &edge.column));
        SG_EXPECT(input, !quadratic || edge.row != edge.column,
                  "quadratic term %zu has one variable twice", t);
        SG_TRY(sg_json_weight(input, json_object_get(term, "coeff"), &edge.weight));
        SG_TRY(sg_entries_add_pair(&reader->entries, edge.row, edge.column, edge.weight,
                                   input->error));
    }
    return SG_OK;
}

static sg_status read_bqpjson(sg_reader *reader) {
    sg_input *input = &reader->input;
    sg_statements *stated = &reader->stated;
    const char *domain = sg_json_text(reader->json, "variable_domain");
    SG_EXPECT_TEXT(input, !strcmp(domain, "spin") || !strcmp(domain, "boolean"),
                   "the variable_domain spin or boolean", sg_text_of(domain));
    SG_TRY(sg_state_problem(reader, *domain == 's' ? SG_PROBLEM_ISING : SG_PROBLEM_QUBO));
    SG_TRY(sg_json_weight(input, json_object_get(reader->json, "offset"), &stated->offset.value));
    SG_TRY(sg_json_weight(input, json_object_get(reader->json, "scale"), &stated->scale.value));
    stated->offset.line = stated->scale.line = SIZE_MAX;
    SG_TRY(sg_json_variables(reader, "variable_ids"));
    SG_TRY(read_terms(reader, "linear_terms", false));
    return read_terms(reader, "quadratic_terms", true);
}

const sg_format_descriptor sg_format_bqpjson = {.info = {SG_FORMAT_BQPJSON, "bqpjson", ".bqpjson",
                                                         "a binary quadratic program in bqpjson",
                                                         .first_index = 0},
                                                .json_key = "variable_domain",
                                                .read = read_bqpjson};
