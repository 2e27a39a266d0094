/* CPLEX's LP format, as CPLEX, Gurobi, HiGHS, GLPK, Zimpl, PuLP, Pyomo and dimod write it. */
#include "formats/reading/algebra.h"
#include "formats/reading/probe.h"

typedef enum section {
    NO_SECTION,
    MINIMISE,
    MAXIMISE,
    CONSTRAINTS,
    FOREIGN,
    BOUNDS,
    GENERAL,
    BINARY,
    END
} section;

/* A blank stands for any number of them. */
static const char *const keywords[] = {
    [MINIMISE] = "minimize|minimise|minimum|min",
    [MAXIMISE] = "maximize|maximise|maximum|max",
    [CONSTRAINTS] = "subject to|such that|s.t.|st.|st|lazy constraints|user cuts",
    [FOREIGN] = "general constraints|gencons|semi-continuous|semis|semi|sos|pwlobj|scenario",
    [BOUNDS] = "bounds|bound",
    [GENERAL] = "generals|general|gen|integers|integer",
    [BINARY] = "binaries|binary|bin",
    [END] = "end"};

static const double infinite_bound = 1e20;

/* The section whose keyword begins the text, and where that ends. A name before a colon or a
 * relation is none. */
static section section_at(const char *text, const char **end) {
    for (section each = MINIMISE; each <= END; each++) {
        for (const char *word = keywords[each]; *word; word += *word == '|') {
            const char *at = text;
            for (; *word == ' ' || (*word && *word == (*at | (*at >= 'A' ? 0x20 : 0))); word++) {
                at += *word == ' ' ? strspn(at, " \t") : 1;
            }
            const char *next = at + strspn(at, " \t");
            const bool colon = *next == ':' && strchr("\n\\", next[1 + strspn(next + 1, " \t")]);
            if ((!*word || *word == '|') && !(colon && each > CONSTRAINTS) &&
                (colon || (strchr(" \t\n\\", *at) && !strchr(":<>=", *next)))) {
                *end = colon ? next + 1 : at;
                return each;
            }
            word += strcspn(word, "|");
        }
    }
    return NO_SECTION;
}

/* The senses are keywords only at the top. */
static bool ends_section(const sg_algebra *file) {
    return !*file->at ||
           (sg_begins_line(file) && section_at(file->at, &(const char *){0}) > MAXIMISE);
}

/* Gurobi has names such as x[1,-2]. */
static const char *name_end(const char *at) {
    if (sg_is_digit(*at) || strchr(".[,;/", *at)) {
        return at;
    }
    for (size_t depth = 0; !strchr(depth ? " \t\n" : " \t\n\x1a+-*^<>=:]\\", *at); at++) {
        depth += (size_t)((*at == '[') - (*at == ']'));
    }
    return at;
}

static sg_text take_label(sg_algebra *file) {
    const sg_text label = {file->at, file->at + strcspn(file->at, " \t\n:\\")};
    const char *colon = label.end + strspn(label.end, " \t");
    if (*colon != ':') {
        return (sg_text){file->at, file->at};
    }
    sg_advance(file, colon + 1);
    return label;
}

static bool take_word(sg_algebra *file, const char *word) {
    const char *end = name_end(file->at);
    const bool next = sg_text_is((sg_text){file->at, end}, word);
    if (next) {
        sg_advance(file, end);
    }
    return next;
}

/* A signed number, or an infinity. If there is none, nothing is taken. */
static bool take_limit(sg_algebra *file, double *value) {
    const sg_algebra before = *file;
    const size_t line = file->reader->input.line;
    double sign = 1;
    (void)sg_take_signs(file, &sign);
    *value = INFINITY;
    if (sg_take_number(file, value) || take_word(file, "inf") || take_word(file, "infinity")) {
        *value = sign * (*value >= infinite_bound ? INFINITY : *value);
        return true;
    }
    *file = before;
    file->reader->input.line = line;
    return false;
}

/* A number, a product of variables, or both. */
static sg_status read_term(sg_algebra *file, uint32_t *factors, size_t *count, double *weight) {
    const bool numbered = sg_take_number(file, weight);
    SG_EXPECT(&file->reader->input, isfinite(*weight), "a coefficient is too large");
    const char *end = name_end(file->at);
    const bool labels = sg_begins_line(file) && end[strspn(end, " \t")] == ':';
    if (numbered && !sg_take(file, "*") && (end == file->at || labels || ends_section(file))) {
        return SG_OK;
    }
    do {
        double power = 1;
        uint32_t variable = 0;
        SG_TRY(
            sg_take_variable(file, ends_section(file) ? file->at : name_end(file->at), &variable));
        SG_TRY(sg_expect(file, !sg_take(file, "^") || sg_take_number(file, &power), "a power"));
        SG_EXPECT(&file->reader->input,
                  power == floor(power) && power >= 1 &&
                      (double)*count + power <= SG_MAX_PROGRAM_DEGREE,
                  "a term needs a whole number of factors, from 1 to %d", SG_MAX_PROGRAM_DEGREE);
        for (size_t k = 0; k < (size_t)power; k++) {
            factors[(*count)++] = variable;
        }
    } while (sg_take(file, "*"));
    return SG_OK;
}

/* Products stand in brackets, and count half. */
static sg_status read_objective(sg_algebra *file) {
    sg_reader *reader = file->reader;
    double bracket = 0, sign = 1;
    for (bool first = true; !ends_section(file);) {
        if (bracket != 0 && sg_take(file, "]")) {
            double divisor = 0;
            const bool halved =
                sg_take(file, "/") && sg_take_number(file, &divisor) && divisor == 2;
            SG_TRY(sg_expect(file, halved, "/ 2 after the objective's brackets"));
            bracket = 0;
            first = false;
            continue;
        }
        SG_TRY(sg_expect(file, sg_take_signs(file, &sign) || first, "+, - or Subject To"));
        if ((first = bracket == 0 && sg_take(file, "["))) {
            bracket = sign / 2;
            continue;
        }
        uint32_t factors[SG_MAX_PROGRAM_DEGREE];
        size_t count = 0;
        double weight = 1;
        SG_TRY(read_term(file, factors, &count, &weight));
        SG_TRY(sg_polynomial_add_powers(&reader->terms, factors, count,
                                        sign * weight * (bracket != 0 ? bracket : 1),
                                        reader->input.error));
    }
    return sg_expect(file, bracket == 0, "]");
}

static void apply(char relation, double limit, double *lower, double *upper) {
    *lower = relation == '<' ? *lower : limit;
    *upper = relation == '>' ? *upper : limit;
}

/* Takes "limit <=" before a sum or a variable, and gives the relation as if it stood after. */
static char take_left_limit(sg_algebra *file, double *limit) {
    const sg_algebra before = *file;
    const size_t line = file->reader->input.line;
    const char relation = (char)(take_limit(file, limit) ? sg_take_relation(file) : 0);
    if (!relation) {
        *file = before;
        file->reader->input.line = line;
    }
    return (char)(relation == '<' ? '>' : relation == '>' ? '<' : relation);
}

static sg_status read_constraint(sg_algebra *file) {
    sg_input *input = &file->reader->input;
    const sg_text label = take_label(file);
    double lower = -INFINITY, upper = INFINITY, constant = 0, sign = 1, left = 0, right = 0;
    const char before = take_left_limit(file, &left);
    const size_t first_entry = file->entries;
    for (bool first = true; sg_take_signs(file, &sign) || (first && !strchr("<>=", *file->at));
         first = false) {
        uint32_t factors[SG_MAX_PROGRAM_DEGREE];
        size_t count = 0;
        double weight = 1;
        SG_TRY(*file->at == '[' ? SG_OK : read_term(file, factors, &count, &weight));
        if (count > 1 || (count == 0 && *file->at == '[')) {
            return sg_input_fail(
                input, SG_UNSUPPORTED,
                "the constraint \"%s\" is not linear, and "
                "quadratic constraints are not supported; a solver such as SCIP takes them",
                sg_excerpt_of(label).text);
        }
        SG_TRY(count ? sg_add_entry(file, factors[0], sign * weight) : SG_OK);
        constant += count ? 0 : sign * weight;
        if (before && file->entries == first_entry && sg_begins_line(file)) { /* as in 0 <= 1 */
            break;
        }
    }
    const char after = sg_take_relation(file);
    SG_TRY(sg_expect(file, after || before, "+, -, <=, >= or ="));
    SG_TRY(sg_expect(file, !after || take_limit(file, &right), "a number on the right side"));
    if (sg_take(file, "->")) {
        return sg_input_fail(input, SG_UNSUPPORTED,
                             "indicator constraints are not supported" SG_USE_MIP_SOLVER);
    }
    SG_EXPECT(input, !before || !after || (before != after && before != '=' && after != '='),
              "the two relations of a range must point the same way");
    const char *next = file->at + strcspn(file->at, " \t\n:");
    SG_TRY(sg_expect(file, sg_begins_line(file) || next[strspn(next, " \t")] == ':',
                     "the end of the line, as the right side is one number"));
    if (before) {
        apply(before, left - constant, &lower, &upper);
    }
    if (after) {
        apply(after, right - constant, &lower, &upper);
    }
    return sg_end_row(file, label, lower, upper);
}

static sg_status read_bound(sg_algebra *file) {
    double limit = 0;
    uint32_t variable = 0;
    const char before = take_left_limit(file, &limit);
    SG_TRY(sg_take_variable(file, name_end(file->at), &variable));
    struct sg_stated_variable *stated = &file->stated[variable];
    if (before) {
        apply(before, limit, &stated->lower, &stated->upper);
    } else if (take_word(file, "free")) {
        *stated = (struct sg_stated_variable){-INFINITY, INFINITY, stated->whole, stated->binary};
        return SG_OK;
    }
    const char after = sg_take_relation(file);
    if (after && take_limit(file, &limit)) {
        apply(after, limit, &stated->lower, &stated->upper);
        return SG_OK;
    }
    return sg_expect(file, before && !after, "a bound such as 0 <= x <= 5");
}

static sg_status read_item(sg_algebra *file, section within, sg_text keyword) {
    if (within == CONSTRAINTS || within == BOUNDS) {
        return within == BOUNDS ? read_bound(file) : read_constraint(file);
    }
    if (within == FOREIGN) {
        return sg_input_fail(&file->reader->input, SG_UNSUPPORTED,
                             "the items of the section %s are not supported" SG_USE_MIP_SOLVER,
                             sg_excerpt_of(keyword).text);
    }
    uint32_t variable = 0;
    SG_TRY(sg_take_variable(file, name_end(file->at), &variable));
    file->stated[variable].whole = true;
    file->stated[variable].binary |= within == BINARY;
    return SG_OK;
}

/* Writers keep a constant in a continuous variable, which a bound or an equation fixes. */
static sg_status require_whole(sg_algebra *file) {
    for (size_t k = 0, first = 0; k < file->row_count; first = file->rows[k++].end) {
        const struct sg_stated_row row = file->rows[k];
        if (row.end == first + 1 && row.lower == row.upper) {
            const double value = row.lower / file->coefficients[first];
            file->stated[file->indices[first]].whole |= value == floor(value);
        }
    }
    file->reader->input.line = 0;
    for (size_t i = 0; i < file->variables.count; i++) {
        const struct sg_stated_variable x = file->stated[i];
        if (!x.whole && !(x.lower == x.upper && x.lower == floor(x.lower))) {
            return sg_input_fail(&file->reader->input, SG_UNSUPPORTED,
                                 "\"%s\" is listed under neither Binary nor General, and "
                                 "continuous variables are not supported" SG_USE_MIP_SOLVER,
                                 sg_excerpt_of(sg_text_of(sg_names_at(&file->variables, i))).text);
        }
    }
    return SG_OK;
}

static sg_status read_lp(sg_reader *reader) {
    sg_algebra *file = NULL;
    const char *end = NULL;
    SG_TRY(sg_algebra_begin(reader, '\\', &file));
    section within = section_at(file->at, &end);
    SG_TRY(sg_expect(file, within == MINIMISE || within == MAXIMISE,
                     "Minimize or Maximize, as in CPLEX's LP format (not lp_solve's)"));
    reader->sense = within == MAXIMISE ? SG_MAXIMIZE : SG_MINIMIZE;
    sg_advance(file, end);
    (void)(ends_section(file) ? sg_text_of("") : take_label(file));
    SG_TRY(read_objective(file));
    while (*file->at && within != END) {
        within = section_at(file->at, &end);
        const sg_text keyword = {file->at, end};
        sg_advance(file, end);
        while (within != END && !ends_section(file)) {
            SG_TRY(read_item(file, within, keyword));
        }
    }
    /* After a list of variables, whatever is lost would show as a continuous variable. */
    SG_TRY(
        sg_expect(file, within >= GENERAL && !*file->at, *file->at ? "nothing after End" : "End"));
    if (within != END) {
        sg_note(reader, "the file has no End; is it cut off?");
    }
    return require_whole(file);
}

/* A sense, and more that a title would not have. */
static sg_match probe(const sg_probe *file) {
    const sg_text_table *head = file->head;
    size_t first = 0;
    while (first < head->count && *head->lines[first].text.begin == '\\') {
        first++;
    }
    const section top = first < head->count
                            ? section_at(head->lines[first].text.begin, &(const char *){0})
                            : NO_SECTION;
    const bool sense = top == MINIMISE || top == MAXIMISE || (first > 0 && first == head->count);
    bool sure = first > 0 || file->named == SG_FORMAT_LP;
    for (size_t k = first; sense && k < head->count; k++) {
        sure |= sg_text_find(head->lines[k].text, "obj:") ||
                section_at(head->lines[k].text.begin, &(const char *){0}) > MAXIMISE;
    }
    return sg_match_if(sure && sense, SG_SIGNATURE);
}

const sg_format_descriptor sg_format_lp = {.info = {SG_FORMAT_LP, "lp", ".lp",
                                                    "CPLEX's LP format, in bits and integers",
                                                    .first_index = 0},
                                           .extension_decides = true,
                                           .probe = probe,
                                           .read = read_lp};
