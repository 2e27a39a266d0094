/* What comments and titles say about the objective. */
#include "formats/reading/comments.h"

#include <math.h>

static sg_status take_vartype(sg_reader *reader, sg_text vartype) {
    const bool spins = sg_is_one_of(vartype, "spin vartypespin");
    SG_EXPECT(&reader->input, spins || sg_is_one_of(vartype, "binary vartypebinary"),
              "the vartype must be SPIN or BINARY, not \"%s\"", sg_excerpt_of(vartype).text);
    const sg_problem problem = spins ? SG_PROBLEM_ISING : SG_PROBLEM_QUBO;
    SG_EXPECT(&reader->input, !reader->stated.vartype || reader->stated.vartype == problem,
              "the vartype contradicts an earlier one");
    SG_EXPECT(&reader->input,
              reader->problem != SG_PROBLEM_POLYNOMIAL || spins || reader->terms.block_count == 0,
              "the vartype BINARY must stand above the terms");
    reader->stated.vartype = problem;
    return sg_state_problem(reader, spins && reader->has_terms ? SG_PROBLEM_POLYNOMIAL : problem);
}

static sg_status set(sg_reader *reader, const char *what, sg_text text, sg_stated_number *stated) {
    double value = 0;
    sg_input *input = &reader->input;
    if (memchr(text.begin, ',', sg_text_length(text))) { /* it may group thousands */
        SG_TRY(sg_cell_weight(input, text, ' ', &value));
    }
    SG_EXPECT(input, sg_field_number(text, &value) && isfinite(value),
              "the %s \"%s\" is not a finite number", what, sg_excerpt_of(text).text);
    SG_EXPECT(input, !stated->line || stated->value == value,
              "this %s differs from the one on line %zu; keep one of them", what, stated->line);
    *stated = (sg_stated_number){value, input->line};
    return SG_OK;
}

/* "Words: number", with = or a separator for the colon or nothing, and perhaps a remark in
 * brackets. */
static bool is_lone_setting(sg_text text, sg_text *key, sg_text *value) {
    const char *c = text.begin;
    while (c < text.end && !sg_is_digit(*c) && !strchr(":=,;+.", *c) &&
           (*c != '-' || c[1] >= 'A') && !(*c & 0x80)) {
        c++;
    }
    *key = (sg_text){text.begin, c};
    while (c < text.end && strchr(":=,; \t", *c)) {
        c++;
    }
    while (text.end > c && strchr(",; \t", text.end[-1])) {
        text.end--;
    }
    sg_fields rest = sg_fields_of((sg_text){c, text.end}, ' ');
    *value = sg_next_field(&rest);
    return sg_is_number(*value) && (!sg_fields_left(&rest) || *rest.next == '(');
}

/* As in "n=5 offset=3" or "seed: 1, offset: 3", but not in "index offset: 1". */
static bool find_among_settings(sg_text text, const char *key, sg_text *value) {
    const char *end = sg_text_find(text, key);
    const char *word = end ? end - strlen(key) : text.begin;
    bool follows_setting = word == text.begin;
    if (!follows_setting && strchr(" \t,;", word[-1])) {
        while (word > text.begin && sg_is_blank(word[-1])) {
            word--;
        }
        follows_setting = word > text.begin && strchr(",;", word[-1]);
        for (; word > text.begin && !sg_is_blank(word[-1]); word--) {
            follows_setting |= word[-1] == '=' || sg_is_digit(word[-1]);
        }
    }
    if (!follows_setting || !sg_comment_setting(text, key, value)) {
        return false;
    }
    value->end -= value->begin < value->end && strchr(",;", value->end[-1]);
    return sg_is_number(*value);
}

static bool mentions(sg_text text, const char *words) {
    bool found = false;
    for (sg_fields each = sg_fields_of(sg_text_of(words), ' '); sg_fields_left(&each);) {
        found |= sg_text_find(text, sg_word_of(sg_next_field(&each)).text) != NULL;
    }
    return found;
}

static void note_unused(sg_reader *reader, sg_text text) {
    sg_text key, value;
    const bool setting =
        (mentions(text, "offset const scal shift multiplier e0") &&
         (mentions(text, "0 1 2 3 4 5 6 7 8 9") || sg_is_one_of(text, "offset scale"))) ||
        (is_lone_setting(text, &key, &value) && sg_is_one_of(key, "bias factor prefactor c"));
    if (setting && reader->stated.unused++ < 2) {
        sg_note(reader, "line %zu was not used; if it is meant, give --offset or --scale: \"%s\"",
                reader->input.line, sg_excerpt_of(text).text);
    }
}

void sg_note_end_comment(sg_reader *reader, sg_text line) {
    const char *mark = memchr(line.begin, '#', sg_text_length(line));
    if (mark && mark > line.begin && sg_is_blank(mark[-1])) {
        (void)sg_check_comment(&reader->input,
                               (sg_text){mark, line.end}); /* a failure ends the lines */
        note_unused(reader, sg_comment_text((sg_text){mark, line.end}));
    }
}

/* A number after "offset" or "scale" may belong to the objective or to a generator, so the user
 * must say which, unless it would change nothing. */
static sg_status require_flag(sg_reader *reader, bool scale, sg_text value, sg_text text) {
    const char *flag = scale ? "--scale" : "--offset";
    double number = NAN;
    SG_EXPECT(&reader->input,
              (scale ? reader->options.scale != 0 : reader->options.has_offset) ||
                  (sg_field_number(value, &number) && number == scale),
              "\"%s\" may be part of the objective; give %s %s if it is, and %s %d if not",
              sg_excerpt_of(text).text, flag, sg_excerpt_of(value).text, flag, scale);
    return SG_OK;
}

sg_status sg_check_prose(sg_reader *reader, sg_text text) {
    sg_text key, value;
    const bool usable = reader->problem != SG_PROBLEM_MAXSAT,
               lone = usable && is_lone_setting(text, &key, &value);
    /* "scale 20 (Kronecker)" is a generator's, as is a scale among settings without an offset. */
    if (lone && (sg_is_one_of(key, "objectivescale energyscale scalefactor") ||
                 (sg_is_one_of(key, "scale") && !sg_text_find(text, "(")))) {
        return require_flag(reader, true, value, text);
    }
    if ((lone && sg_is_one_of(key, "offset objectiveoffset energyoffset constantoffset constant "
                                   "constantterm objectiveconstant")) ||
        (usable && find_among_settings(text, "offset", &value))) {
        SG_TRY(require_flag(reader, false, value, text));
        return find_among_settings(text, "scale", &value) ? require_flag(reader, true, value, text)
                                                          : SG_OK;
    }
    note_unused(reader, text);
    if (mentions(text, "maximi") ||
        sg_is_one_of(text, "sensemax objsensemax objectivesensemax objectivemax")) {
        reader->stated.maximise_line = reader->input.line;
    }
    return SG_OK;
}

/* Whether the text is exactly the key, which may be NULL, and a number. */
static bool has_key(sg_text text, const char *key, sg_text *value) {
    if (!key || sg_text_length(text) <= strlen(key) || memcmp(text.begin, key, strlen(key)) != 0) {
        return false;
    }
    sg_fields rest = sg_fields_of((sg_text){text.begin + strlen(key), text.end}, ' ');
    *value = sg_next_field(&rest);
    return sg_is_number(*value) && !sg_fields_left(&rest);
}

/* Zimpl writes the first key. dimod's lists have no place for the offset, so the second stands
 * below their vartype. */
static sg_status take_keys(sg_reader *reader, sg_text text) {
    sg_text value;
    if (has_key(text, reader->format->scale_key, &value)) {
        return set(reader, "scale", value, &reader->stated.scale);
    }
    const bool offset = has_key(text, reader->format->offset_key, &value) ||
                        has_key(text, "ObjectiveOffset ", &value) ||
                        (reader->stated.vartype && has_key(text, "offset ", &value));
    return offset && reader->problem != SG_PROBLEM_MAXSAT
               ? set(reader, "offset", value, &reader->stated.offset)
               : sg_check_prose(reader, text);
}

static sg_status take_our_comment(sg_reader *reader, sg_text comment) {
    sg_statements *stated = &reader->stated;
    sg_text value;
    stated->our_line = reader->input.line;
    if (sg_comment_setting(comment, "entries", &value)) {
        sg_fields fields = sg_fields_of(value, ' ');
        SG_TRY(sg_read_count(reader, &fields, "entries", SG_MAX_TERMS, &stated->entries));
    }
    for (sg_problem problem = SG_PROBLEM_ISING;
         problem <= SG_PROBLEM_MAXSAT && sg_comment_setting(comment, "problem", &value);
         problem++) {
        stated->problem = sg_text_is(value, sg_problem_name(problem)) ? problem : stated->problem;
    }
    SG_TRY(sg_comment_setting(comment, "offset", &value)
               ? set(reader, "offset", value, &stated->offset)
               : SG_OK);
    return sg_comment_setting(comment, "optimum", &value)
               ? set(reader, "optimum", value, &stated->optimum)
               : SG_OK;
}

/* A comment that puts the weights first is refused if it names the columns, as "w i j" does, of a
 * format whose columns are fixed. One such as "weight first" or "amount payer payee" is noted. */
static sg_status check_column_order(sg_reader *reader, sg_text text) {
    sg_cells names;
    size_t ends[2];
    sg_split_cells(sg_list_fields(text), &names);
    const bool first = names.count >= 3 && names.count <= 6 && sg_weight_rank(names.cell[0]) > 0;
    if (first && sg_find_ends(&names, ends) == SG_SURE_NAMES && ends[0] == 1 && ends[1] == 2) {
        SG_EXPECT(&reader->input, reader->format->is_table,
                  "\"%s\" puts the weights first, but a %s file has them last; move them, or "
                  "delete this line",
                  sg_excerpt_of(text).text, reader->format->info.name);
    } else if (((first && names.count == 3) ||
                (mentions(text, "weight") && (mentions(text, "first") || sg_text_find(text, "1:") ||
                                              sg_text_find(text, "1=")))) &&
               !reader->has_terms && reader->stated.unused++ < 2) {
        sg_note(reader, "line %zu may put the weights first; if so, give --columns w,i,j: \"%s\"",
                reader->input.line, sg_excerpt_of(text).text);
    }
    return SG_OK;
}

/* SNAP writes "# Nodes: 5 Edges: 6". KONECT writes "% 6 5 5" below a line such as "% sym". */
void sg_take_edge_count(sg_statements *stated, sg_line comment) {
    sg_cells words;
    sg_split_cells(sg_fields_of(sg_comment_text(comment.text), ' '), &words);
    const bool snap = words.count >= 4 && sg_text_is(words.cell[0], "nodes:") &&
                      sg_text_is(words.cell[2], "edges:");
    uint64_t count = 0;
    if (snap || (stated->konect && comment.number == 2 && words.count == 3)) {
        const sg_text edges = words.cell[snap ? 3 : 0];
        const sg_word ungrouped = sg_word_of(edges); /* as 25,571 may be written */
        if (sg_field_count(sg_text_has(edges, ',') ? sg_text_of(ungrouped.text) : edges, &count)) {
            stated->entries = (size_t)count;
        }
    }
    stated->konect = words.count == 2 && sg_is_one_of(words.cell[0], "sym asym bip");
}

sg_status sg_take_comment(sg_reader *reader, sg_text comment) {
    const sg_text text = sg_comment_text(comment);
    sg_text value;
    SG_TRY(sg_check_comment(&reader->input, comment));
    const bool has_vartype =
        reader->format->takes_vartype && sg_comment_setting(comment, "vartype", &value);
    SG_TRY(has_vartype ? take_vartype(reader, value) : SG_OK);
    if (sg_comment_setting(comment, "spinglass-version", &value)) {
        return take_our_comment(reader, comment);
    }
    SG_TRY(reader->problem == SG_PROBLEM_MAXSAT ? SG_OK : check_column_order(reader, text));
    sg_take_edge_count(&reader->stated, (sg_line){comment, reader->input.line});
    const bool names_our_model = reader->stated.our_line > 0 &&
                                 reader->stated.our_line + 1 == reader->input.line &&
                                 sg_text_find(text, ", N = ") && sg_text_find(text, ", seed ");
    reader->stated.comments += !has_vartype && !names_our_model;
    return take_keys(reader, text);
}

sg_status sg_take_titles(sg_reader *reader, const sg_text_table *table) {
    const sg_line *first = NULL;
    size_t titles = 0;
    for (const sg_line *line = table->lines; line < table->lines + table->first_row; line++) {
        if (line->number != table->header.number && !strchr("#%", *line->text.begin)) {
            first = titles++ == 0 ? line : first;
            reader->input.line = line->number;
            SG_TRY(sg_check_prose(reader, line->text));
        }
    }
    reader->input.line = 0;
    if (first) {
        sg_note(reader, "lines taken as a title: %zu, from \"%s\"", titles,
                sg_excerpt_of(first->text).text);
    }
    return SG_OK;
}

bool sg_content_line(sg_reader *reader, sg_text *line) {
    const char *marks = reader->format->comment_marks;
    while (sg_input_line(&reader->input, line)) {
        if (sg_is_digit(*line->begin)) {
            return true;
        }
        if (sg_is_comment(*line) || (marks && strchr(marks, *line->begin))) {
            (void)sg_take_comment(reader, *line); /* a failure ends the lines */
        } else if (sg_count_fields(sg_list_fields(*line)) > 0) {
            return true;
        }
    }
    return false;
}

sg_status sg_header_line(sg_reader *reader, const char *what, sg_text *line) {
    SG_EXPECT(&reader->input, sg_content_line(reader, line), "the file ends where %s should stand",
              what);
    return SG_OK;
}
