/* The JSON of the generator chook: a polynomial in spins, or in bits if its type is hobo. */
#include "formats/reading/variables.h"
#include "formats/text/json.h"

static sg_status read_term(sg_reader *reader, const json_t *term) {
    sg_input *input = &reader->input;
    const json_t *ids = NULL;
    double weight = 0;
    SG_TRY(sg_json_array(input, term, "ids", SIZE_MAX, &ids));
    SG_TRY(sg_json_weight(input, json_object_get(term, "w"), &weight));
    SG_TRY(sg_reserve_term(reader, json_array_size(ids)));
    for (size_t k = 0, index = 0; k < json_array_size(ids); k++) {
        SG_EXPECT(input, sg_json_index(json_array_get(ids, k), SG_MAX_VARIABLES, &index),
                  "an id is not a whole number from 0 and below %d", SG_MAX_VARIABLES);
        sg_count_index(reader, index);
        reader->term[k] = (uint32_t)index;
    }
    return sg_add_term(reader, json_array_size(ids), weight);
}

static sg_status read_chook(sg_reader *reader) {
    const json_t *problem = json_object_get(reader->json, "problem"), *terms = NULL;
    const char *type = sg_json_text(problem, "type");
    SG_EXPECT_TEXT(&reader->input, sg_has_word("ising hobo pubo", type),
                   "a problem of the type ising or hobo", sg_text_of(type));
    SG_TRY(sg_state_problem(reader, *type == 'i' ? SG_PROBLEM_POLYNOMIAL : SG_PROBLEM_QUBO));
    reader->has_terms = true;
    SG_TRY(sg_json_array(&reader->input, problem, "terms", SIZE_MAX, &terms));
    for (size_t t = 0; t < json_array_size(terms); t++) {
        SG_TRY(read_term(reader, json_array_get(terms, t)));
    }
    return sg_end_open_list(reader, json_array_size(terms), true);
}

const sg_format_descriptor sg_format_chook = {
    .info = {SG_FORMAT_CHOOK, "chook", ".chook", "a polynomial in chook's JSON", .first_index = 0},
    .json_key = "problem",
    .read = read_chook};
