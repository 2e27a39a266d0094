/* Clauses in DIMACS's notation: literals up to a 0, over any lines. */
#include "formats/reading/lists.h"

#include <math.h>

/* Whole weights go up to 2^63, so a double cannot tell the top weight from those just below. */
typedef struct clause_weight {
    double value;
    uint64_t whole; /* 0 if it is not written as a whole number of 64 bits */
} clause_weight;

typedef struct clause_list {
    sg_reader *reader;
    bool weighted, counted, has_top;
    size_t promised, found, rounded;
    size_t negative, past_top;       /* weights */
    size_t unclosed, first_unclosed; /* lines that end within a clause, and the first such */
    clause_weight top;
    double sum, soft_size;         /* of all weights so far, and of the soft ones */
    bool reached_top, soft_at_top; /* the second if a clause that did may be meant as soft */
    bool open, hard;               /* of the clause that is being read, as are the rest */
    double weight;
    size_t length;
} clause_list;

static sg_status read_weight(sg_input *input, sg_text cell, clause_weight *weight) {
    SG_TRY(sg_cell_weight(input, cell, ' ', &weight->value));
    bool fits = weight->value < 0x1p64;
    weight->whole = 0;
    for (const char *c = cell.begin; fits && c < cell.end; c++) {
        fits = sg_is_digit(*c);
        weight->whole = 10 * weight->whole + (uint64_t)(*c - '0');
    }
    weight->whole = fits ? weight->whole : 0;
    return SG_OK;
}

static sg_status read_header(clause_list *list, sg_text line) {
    sg_reader *reader = list->reader;
    sg_counted_list header = {.what = "clauses"};
    sg_fields fields;
    SG_TRY(sg_read_problem_line(
        reader, line, list->weighted ? "p wcnf variables clauses [top]" : "p cnf variables clauses",
        &header, &fields));
    list->counted = true;
    list->promised = header.count;
    list->has_top = sg_fields_left(&fields);
    SG_TRY(list->has_top ? read_weight(&reader->input, sg_next_field(&fields), &list->top) : SG_OK);
    SG_EXPECT(&reader->input, list->top.value >= 0,
              "the top weight is negative; mark hard clauses with h instead");
    return SG_OK;
}

static sg_status open_clause(clause_list *list, sg_fields *fields) {
    sg_input *input = &list->reader->input;
    SG_EXPECT(input, !list->counted || list->found < list->promised,
              "%zu clauses promised, but the file goes on with \"%s\"", list->promised,
              sg_excerpt_of((sg_text){fields->next, fields->end}).text);
    list->open = true;
    list->length = 0;
    clause_weight weight = {1, 1};
    const sg_text cell = list->weighted ? sg_next_field(fields) : sg_text_of("");
    list->hard = sg_text_is(cell, "h");
    SG_TRY(list->weighted && !list->hard ? read_weight(input, cell, &weight) : SG_OK);
    list->negative += weight.value < 0;
    list->past_top += list->has_top && weight.value > list->top.value;
    list->hard |=
        list->has_top && (weight.whole && list->top.whole ? weight.whole >= list->top.whole
                                                          : weight.value >= list->top.value);
    /* PySAT puts soft clauses first, and takes 1 more than their sum as the top weight. */
    list->sum += weight.value;
    list->soft_size += list->hard ? 0 : fabs(weight.value);
    list->reached_top |= list->has_top && list->hard;
    list->soft_at_top = (list->reached_top && list->sum + 1 == list->top.value) ||
                        (list->soft_at_top && weight.value == list->top.value);
    list->rounded += !list->hard && weight.whole && (uint64_t)weight.value != weight.whole;
    list->weight = list->hard ? 1 : weight.value;
    return SG_OK;
}

static sg_status close_clause(clause_list *list) {
    sg_reader *reader = list->reader;
    list->open = false;
    list->found++;
    return sg_polynomial_add_clause(list->hard ? &reader->hard_clauses : &reader->terms,
                                    reader->term, list->length, list->weight, reader->input.error);
}

/* For a fault that a missing 0 above would explain. */
static sg_status refuse_unclosed(const clause_list *list) {
    list->reader->input.line = list->first_unclosed;
    return sg_refuse(&list->reader->input, "the clause does not end in 0, as each must");
}

static sg_status read_literal(clause_list *list, sg_fields *fields) {
    sg_reader *reader = list->reader;
    const bool negated = *fields->next == '-';
    const size_t limit = list->counted ? reader->terms.variables : SG_MAX_VARIABLES;
    uint64_t variable = 0;
    const char *end = sg_scan_count(fields->next + (negated || *fields->next == '+'), &variable);
    if (list->weighted && list->unclosed > 0 && (!end || variable > limit)) { /* the next weight */
        return refuse_unclosed(list);
    }
    SG_EXPECT_TEXT(&reader->input, sg_end_field(fields, end),
                   "a literal, or the 0 that ends a clause", sg_next_field(fields));
    if (variable == 0) {
        return close_clause(list);
    }
    SG_EXPECT(&reader->input, variable <= limit,
              "the variable %llu is out of range: %s %zu variables", (unsigned long long)variable,
              list->counted ? "there are" : "the limit is", limit);
    reader->terms.variables =
        variable > reader->terms.variables ? (size_t)variable : reader->terms.variables;
    SG_TRY(sg_reserve_term(reader, list->length + 1));
    reader->term[list->length++] = (uint32_t)(2 * (variable - 1) + negated);
    return SG_OK;
}

static sg_status read_lines(clause_list *list) {
    sg_reader *reader = list->reader;
    sg_input *input = &reader->input;
    sg_text line;
    SG_TRY(sg_header_line(reader, "the clauses", &line));
    bool more = true, ends_line = true;
    if (!list->weighted || (*line.begin | 0x20) == 'p') {
        SG_TRY(read_header(list, line));
        more = sg_content_line(reader, &line);
    }
    for (; more; more = sg_content_line(reader, &line)) {
        /* SATLIB's files end in a line % and a line 0. */
        const bool trailer =
            list->counted && list->found == list->promised && sg_text_is(line, "0");
        for (sg_fields fields = sg_fields_of(line, ' ');
             !trailer && sg_fields_left(&fields) && *fields.next != '#';) {
            SG_TRY(list->open ? read_literal(list, &fields) : open_clause(list, &fields));
        }
        ends_line = !*sg_cut_off_hint(input);
        list->first_unclosed =
            list->open && list->unclosed++ == 0 ? input->line : list->first_unclosed;
    }
    const bool short_of_clauses =
        list->counted ? list->found + list->open < list->promised : list->open;
    if (short_of_clauses && list->unclosed > list->open &&
        list->found + list->unclosed >= list->promised) {
        return refuse_unclosed(list);
    }
    if (list->open) {
        SG_EXPECT(input, ends_line && list->counted && list->length > 0,
                  "the last clause does not end in 0; is the file cut off?");
        sg_note(reader, "the last clause does not end in 0");
        SG_TRY(close_clause(list));
    }
    SG_EXPECT(input, list->found >= list->promised,
              "%zu clauses promised, %zu found: the file is cut off", list->promised, list->found);
    input->line = 0;
    const bool low_top =
        list->past_top || (list->soft_at_top && list->top.value <= list->soft_size);
    SG_EXPECT(input, !list->negative || !low_top,
              "with negative weights the top weight is no bound on the soft ones, and some weights "
              "reach it; mark hard clauses with h instead");
    if (list->negative > 0) {
        sg_note(reader,
                "clauses with a negative weight, which is gained by breaking them: %zu; without "
                "weights, the header is \"p cnf\"",
                list->negative);
    }
    if (!list->counted && list->unclosed > 0) {
        sg_note(reader, "line %zu does not end in 0, so its clause goes on below",
                list->first_unclosed);
    }
    return SG_OK;
}

sg_status sg_read_clauses(sg_reader *reader) {
    clause_list list = {.reader = reader,
                        .weighted = reader->format->info.format == SG_FORMAT_WCNF};
    SG_TRY(sg_state_problem(reader, SG_PROBLEM_MAXSAT));
    SG_EXPECT(&reader->input, reader->options.sense != SG_MAXIMIZE,
              "--maximize cannot go with clauses, whose unsatisfied weight is minimised");
    reader->has_terms = true;
    SG_TRY(read_lines(&list));
    reader->hard_clauses.variables = reader->terms.variables;
    if (list.rounded > 0) {
        sg_note(reader, "soft weights past 2^53 that were rounded to double: %zu", list.rounded);
    }
    return SG_OK;
}
