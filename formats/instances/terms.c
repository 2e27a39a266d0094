#include "formats/reading/probe.h"
#include "formats/reading/variables.h"
#include "formats/writing/writer.h"

enum {
    MOST_EXPANDED = 100000000 /* terms that clauses may become */
};

static bool is_signature(sg_text line) {
    sg_text value;
    return sg_is_comment(line) && sg_comment_setting(line, "spinglass-version", &value) &&
           sg_comment_setting(line, "format", &value) && sg_text_is(value, "terms");
}

/* A weight after distinct indices. */
static bool is_term(const sg_shape *line) {
    bool fits = line->leading_numbers == line->width && line->counts + 1 >= line->width &&
                line->width <= sizeof line->values / sizeof *line->values && line->separator == ' ';
    for (size_t k = 1; fits && k + 1 < line->width; k++) {
        for (size_t before = 0; before < k; before++) {
            fits = fits && line->values[before] != line->values[k];
        }
    }
    return fits;
}

/* A matrix, perhaps with a fault or a missing triangle, or edges in numbered rows. */
static bool may_be_table(const sg_probe *file) {
    const sg_shape *lines = file->lines;
    size_t widest = 0, rising = 0, falling = 0, numbered = 0;
    for (size_t k = 0; k < file->count; k++) {
        widest = lines[k].width > widest ? lines[k].width : widest;
        rising += k > 0 && lines[k].width == lines[k - 1].width + 1;
        falling += k > 0 && lines[k].width + 1 == lines[k - 1].width;
        numbered += lines[k].width == 4 && lines[k].values[0] == lines[0].values[0] + k;
    }
    const size_t count = file->count, full = sg_count_width(file, widest);
    if (!file->options->problem) { /* without which no table is read */
        return (full == count && count + 1 >= widest && count <= widest + 1) ||
               sg_is_counting_header(lines);
    }
    return (count <= widest + 1 && full + 1 >= count) || rising + 1 == count ||
           falling + 1 == count || numbered == count;
}

static sg_match probe(const sg_probe *file) {
    const size_t count = file->count, linear = sg_count_width(file, 2),
                 pairs = sg_count_width(file, 3);
    size_t terms = 0, higher = 0;
    for (const sg_shape *line = file->lines; line < file->lines + count; line++) {
        terms += is_term(line);
        higher += line->width > 3 && line->numbers == line->width;
    }
    size_t leading = 0;
    while (leading < count && file->lines[leading].width == 3) {
        leading++;
    }
    const bool pairs_first = file->options->problem && leading > 0 && leading + linear == count &&
                             linear >= SG_LEAST_LINEAR_TERMS;
    if (file->has_vartype) { /* one term that is no pair is enough if the file is named for terms */
        return sg_match_if(!file->edges->naming && (file->named == SG_FORMAT_TERMS
                                                        ? pairs < count
                                                        : higher + (linear > 0) >= 2 &&
                                                              sg_count_width(file, 4) < count),
                           SG_STATED_AND_SHOWN);
    }
    return sg_match_if(
        count > 0 && terms == count &&
            (higher >= 2 || higher == count || (higher && linear && pairs) || pairs_first) &&
            file->options->problem != SG_PROBLEM_MAXCUT && !may_be_table(file),
        SG_ALL_ROWS);
}

static bool ends_in_number(sg_text line) {
    return sg_shape_of(sg_list_fields(line)).last_is_number;
}

/* A word among indices is rather a title or a typing error than a name. */
static sg_status find_words(sg_reader *reader) {
    sg_text_table head;
    SG_TRY(sg_table_look(&reader->input, SG_LIST_TABLE, 0, &head));
    size_t with_words = 0;
    for (size_t k = 0; k < head.count; k++) {
        sg_fields fields = sg_list_fields(head.lines[k].text);
        with_words += sg_is_word(sg_next_field(&fields)) && ends_in_number(head.lines[k].text);
    }
    reader->variables.words = 2 * with_words > head.count;
    return SG_OK;
}

static sg_status read_term(sg_reader *reader, sg_text line) {
    sg_note_end_comment(reader, line);
    SG_TRY(sg_reserve_term(reader, sg_text_length(line)));
    sg_fields fields = sg_list_fields(line);
    const char *last = fields.end;
    while (last > fields.next && !sg_separates(&fields, last[-1])) {
        last--;
    }
    size_t degree = 0;
    for (size_t variable = 0; fields.next < last; reader->term[degree++] = (uint32_t)variable) {
        uint64_t index = 0;
        if (!reader->variables.words && sg_end_field(&fields, sg_scan_count(fields.next, &index))) {
            SG_TRY(sg_integer_variable(reader, false, index, &variable));
            continue;
        }
        const sg_text cell = sg_next_field(&fields);
        SG_EXPECT(&reader->input, reader->variables.words || !sg_is_word(cell),
                  "\"%s\" is not an index, as the other variables are", sg_excerpt_of(cell).text);
        SG_TRY(sg_read_variable(reader, cell, &variable));
    }
    double weight = 0;
    SG_TRY(sg_read_weight(&reader->input, &fields, &weight));
    return sg_add_term(reader, degree, weight);
}

/* Among words, a c before a weight is a variable. */
static bool next_term(sg_reader *reader, sg_text *line) {
    while (reader->variables.words && sg_input_line(&reader->input, line)) {
        if (sg_is_comment(*line) && (*line->begin == '%' || !ends_in_number(*line))) {
            (void)sg_take_comment(reader, *line); /* a failure ends the lines */
        } else if (sg_count_fields(sg_list_fields(*line)) > 0) {
            return true;
        }
    }
    return !reader->variables.words && sg_content_line(reader, line);
}

static sg_status read_terms(sg_reader *reader) {
    reader->has_terms = true;
    SG_TRY(reader->problem == SG_PROBLEM_QUBO ? SG_OK
                                              : sg_state_problem(reader, SG_PROBLEM_POLYNOMIAL));
    SG_TRY(find_words(reader));
    size_t found = 0;
    for (sg_text line; next_term(reader, &line); found++) {
        SG_TRY(read_term(reader, line));
    }
    return sg_end_open_list(reader, found, true);
}

static sg_status count_term(const uint32_t *indices, size_t degree, double weight, void *user,
                            sg_error *error) {
    (void)weight, (void)error;
    sg_writer *writer = user;
    writer->report.entries++;
    writer->ends_at_last &= indices[degree - 1] + 1 < writer->n;
    return SG_OK;
}

static sg_status write_term(const uint32_t *indices, size_t degree, double weight, void *user,
                            sg_error *error) {
    (void)error;
    const sg_writer *writer = user;
    for (size_t k = 0; k < degree; k++) {
        sg_output_index(writer->output, indices[k], ' ');
    }
    sg_output_real(writer->output, writer->unit * weight, '\n');
    return sg_output_status(writer->output);
}

/* The file is minimised, and terms in spins are signed to be maximised. Long terms in bits stay in
 * bits, since each would give 2^k in spins. */
static sg_status write_terms(sg_writer *writer) {
    const sg_instance *instance = writer->instance;
    const double sign = sg_instance_sign(instance);
    const bool bits = instance->problem == SG_PROBLEM_QUBO && sg_instance_degree(instance) > 2;
    const sg_term_form form = bits ? SG_AS_GIVEN : SG_IN_SPINS;
    if (instance->problem == SG_PROBLEM_MAXSAT &&
        (sg_instance_hard_clauses(instance) > 0 ||
         instance->kind->size(instance) > MOST_EXPANDED)) {
        return sg_fail(writer->error, SG_UNSUPPORTED,
                       "a terms file has no place for hard or long clauses; give --format wcnf");
    }
    writer->report = (sg_export_report){
        .format = SG_FORMAT_TERMS,
        bits ? SG_PROBLEM_QUBO : SG_PROBLEM_POLYNOMIAL,
        SG_MINIMIZE,
        .offset =
            (bits ? sg_instance_constant(instance) : sign * sg_instance_offset(instance)) + 0.0,
        .factor = -sign};
    writer->unit = bits ? -sign : -1;
    writer->ends_at_last = writer->n > 0;
    SG_TRY(sg_instance_visit(instance, form, count_term, writer, writer->error));
    writer->report.entries += writer->ends_at_last;
    sg_write_comments(writer, "#");
    sg_output_text(writer->output, bits ? "# vartype=BINARY\n" : "");
    SG_TRY(sg_instance_visit(instance, form, write_term, writer, writer->error));
    return writer->ends_at_last
               ? write_term(&(uint32_t){(uint32_t)writer->n - 1}, 1, 0, writer, NULL)
               : SG_OK;
}

const sg_format_descriptor sg_format_terms = {.info = {SG_FORMAT_TERMS, "terms", ".terms",
                                                       "a polynomial of any degree",
                                                       .max_degree = SIZE_MAX},
                                              .is_signature = is_signature,
                                              .extension_decides = true,
                                              .takes_vartype = true,
                                              .probe = probe,
                                              .read = read_terms,
                                              .write = write_terms};
