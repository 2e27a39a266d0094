/* The format of the pseudo-Boolean competitions, with the freedoms that other writers take: any
 * names, max:, <=, fractions, and no coefficient for 1. */
#include "formats/reading/algebra.h"
#include "formats/reading/probe.h"
#include "model/instances/terms/substitute.h"

/* What is left of 1,5 or 1/2 or 2 (x1 + x2) or x1^2 must not pass for a name. */
static const char *name_end(const char *at) {
    if (!(*at & 0x80) && *at != '_' && ((*at | 0x20) < 'a' || (*at | 0x20) > 'z')) {
        return at;
    }
    for (size_t depth = 0; !strchr(depth ? " \t\n;" : " \t\n\x1a+-*~<>=!;:^/,)]", *at); at++) {
        depth += (size_t)((*at == '(' || *at == '[') - (*at == ')' || *at == ']'));
    }
    return at;
}

/* The literal 2 i is variable i, and 2 i + 1 its negation. */
static sg_linear_form as_variable(uint32_t literal, const void *user) {
    static const double slopes[] = {1, -1};
    (void)user;
    return (sg_linear_form){literal % 2, literal / 2, 1, &slopes[literal % 2]};
}

static sg_status read_term(sg_algebra *file, uint32_t *literals, sg_term *term) {
    double weight = 1;
    (void)sg_take_signs(file, &term->weight);
    const bool numbered = sg_take_number(file, &weight);
    SG_EXPECT(&file->reader->input, isfinite(weight), "a coefficient is too large");
    term->weight *= weight;
    while (sg_take(file, "*") || *file->at == '~' || name_end(file->at) > file->at ||
           (!numbered && term->degree == 0)) {
        const bool negated = sg_take(file, "~");
        uint32_t variable = 0;
        SG_EXPECT(&file->reader->input, term->degree < SG_MAX_PROGRAM_DEGREE,
                  "a term has more than the limit of %d factors", SG_MAX_PROGRAM_DEGREE);
        SG_TRY(sg_take_variable(file, name_end(file->at), &variable));
        file->stated[variable].binary = true;
        literals[term->degree++] = 2 * variable + negated;
    }
    return sg_expect(file, term->degree > 0 || strchr("+-<>=!;", *file->at), "a variable");
}

static sg_status read_statement(sg_algebra *file, bool objective) {
    sg_reader *reader = file->reader;
    double constant = 0, sign = 1, limit = 0;
    while (!strchr("<>=!;", *file->at)) {
        uint32_t literals[SG_MAX_PROGRAM_DEGREE];
        sg_term term = {.indices = literals};
        SG_TRY(read_term(file, literals, &term));
        if (objective) {
            SG_TRY(sg_substitute(term, as_variable, NULL, sg_polynomial_add_bits, &reader->terms,
                                 reader->input.error));
        } else if (term.degree > 1) {
            return sg_input_fail(&reader->input, SG_UNSUPPORTED,
                                 "constraints with products of variables are not supported; a "
                                 "solver such as SCIP takes them");
        } else {
            const bool negated = term.degree == 1 && literals[0] % 2;
            constant += negated || term.degree == 0 ? term.weight : 0;
            SG_TRY(term.degree
                       ? sg_add_entry(file, literals[0] / 2, negated ? -term.weight : term.weight)
                       : SG_OK);
        }
    }
    if (!objective) {
        const char relation = sg_take_relation(file);
        SG_TRY(sg_expect(file, relation, ">=, = or <="));
        (void)sg_take_signs(file, &sign);
        SG_TRY(sg_expect(file, sg_take_number(file, &limit), "a number on the right side"));
        limit = sign * limit - constant;
        SG_TRY(sg_end_row(file, sg_text_of(""), relation == '<' ? -INFINITY : limit,
                          relation == '>' ? INFINITY : limit));
    }
    return sg_expect(file, sg_take(file, ";"), ";");
}

static sg_status read_opb(sg_reader *reader) {
    sg_algebra *file = NULL;
    SG_TRY(sg_algebra_begin(reader, '*', &file));
    const char *count = sg_text_find((sg_text){reader->input.buffer, file->at}, "#constraint=");
    const char *declared = sg_text_find((sg_text){reader->input.buffer, file->at}, "#variable=");
    (void)(declared && sg_scan_count(declared + strspn(declared, " \t"), &file->declared));
    uint64_t promised = 0;
    count = count ? sg_scan_count(count + strspn(count, " \t"), &promised) : NULL;
    if (sg_take(file, "soft:")) {
        return sg_input_fail(&reader->input, SG_UNSUPPORTED,
                             "soft constraints (WBO) are not supported");
    }
    const sg_text word = {file->at, name_end(file->at)};
    const char *colon = word.end + strspn(word.end, " \t");
    if (*colon == ':' && sg_is_one_of(word, "min max")) {
        reader->sense = sg_text_is(word, "max") ? SG_MAXIMIZE : SG_MINIMIZE;
        sg_advance(file, colon + 1);
        SG_TRY(read_statement(file, true));
    }
    while (*file->at) {
        SG_TRY(read_statement(file, false));
    }
    reader->input.line = 0;
    SG_EXPECT(&reader->input, !count || promised == file->row_count,
              "%llu constraints promised, %zu found", (unsigned long long)promised,
              file->row_count);
    SG_EXPECT(&reader->input, file->variables.count > 0, "the file has no variables");
    return SG_OK;
}

static bool is_header(sg_text line) {
    return *line.begin == '*' && sg_text_find(line, "#variable=");
}

/* Without the header, only the competitions' own names tell it from lp_solve's format, whose
 * variables are continuous. */
static sg_match probe(const sg_probe *file) {
    bool fits = false;
    for (size_t k = 0; k < file->head->count; k++) {
        const sg_text line = file->head->lines[k].text;
        fits |= line.end[-1] == ';' && sg_text_find(line, " x") && sg_text_has(line, '=') &&
                line.begin + strspn(line.begin, "+-~<>=; \tx0123456789") == line.end;
    }
    return sg_match_if(fits && file->named != SG_FORMAT_LP, SG_OWN_NOTATION);
}

const sg_format_descriptor sg_format_opb = {
    .info = {SG_FORMAT_OPB, "opb", ".opb", "a pseudo-Boolean problem, with linear constraints",
             .first_index = 1},
    .is_signature = is_header,
    .extension_decides = true,
    .probe = probe,
    .read = read_opb};
