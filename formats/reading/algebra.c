#include "formats/reading/algebra.h"

#include "formats/reading/variables.h"

#include <stdlib.h>

/* Text that was pasted from a page has no-break spaces, and typeset signs. */
static void use_plain_signs(char *text) {
    static const char *const signs[][2] = {{"\xc2\xa0", "  "},
                                           {"\xe2\x88\x92", "  -"},
                                           {"\xe2\x89\xa4", " <="},
                                           {"\xe2\x89\xa5", " >="}};
    for (size_t k = 0; k < sizeof signs / sizeof *signs; k++) {
        for (char *at = text; (at = strstr(at, signs[k][0]));) {
            memcpy(at, signs[k][1],
                   strlen(signs[k][1])); // NOLINT(bugprone-not-null-terminated-result)
        }
    }
}

sg_status sg_algebra_begin(sg_reader *reader, char comment, sg_algebra **algebra) {
    const char *text = NULL;
    SG_TRY(sg_state_problem(reader, SG_PROBLEM_QUBO));
    SG_TRY(sg_input_whole(&reader->input, &text));
    if (!(*algebra = reader->algebra = malloc(sizeof **algebra))) {
        return sg_out_of_memory(reader->input.error);
    }
    **algebra = (sg_algebra){reader, .comment = comment};
    use_plain_signs(reader->input.buffer);
    reader->has_terms = true;
    reader->input.line = 1;
    sg_advance(*algebra, text);
    (*algebra)->last_line = 0;
    return SG_OK;
}

void sg_algebra_free(sg_algebra *algebra) {
    if (algebra) {
        sg_names_release(&algebra->variables);
        sg_names_release(&algebra->labels);
        free(algebra->stated);
        free(algebra->rows);
        free(algebra->indices);
        free(algebra->coefficients);
    }
    free(algebra);
}

void sg_advance(sg_algebra *algebra, const char *end) {
    size_t *line = &algebra->reader->input.line;
    algebra->last_line = *line;
    for (;; end++) {
        if (*end == algebra->comment &&
            (*end != '*' || !algebra->at || algebra->at[0] == ';' || sg_begins_line(algebra))) {
            end += strcspn(end, "\n");
        }
        if (!*end || !strchr(" \t\n\f\x1a", *end)) {
            break;
        }
        *line += *end == '\n';
    }
    algebra->at = end;
}

bool sg_take(sg_algebra *algebra, const char *symbol) {
    const bool next = strncmp(algebra->at, symbol, strlen(symbol)) == 0;
    if (next) {
        sg_advance(algebra, algebra->at + strlen(symbol));
    }
    return next;
}

bool sg_take_signs(sg_algebra *algebra, double *sign) {
    const char *first = algebra->at;
    for (*sign = 1; *algebra->at == '+' || *algebra->at == '-';) {
        *sign *= *algebra->at == '-' ? -1 : 1;
        sg_advance(algebra, algebra->at + 1);
    }
    return algebra->at != first;
}

bool sg_take_number(sg_algebra *algebra, double *value) {
    const char *at = algebra->at;
    const char *end = sg_is_digit(*at) || *at == '.' ? sg_scan_real(at, '.', value) : NULL;
    const size_t digits = strspn(at, "0123456789.");
    char alone[64];
    if (end > at + digits && (at[digits] | 0x20) == 'd') { /* 3d1 is 3 times the variable d1 */
        (void)snprintf(alone, sizeof alone, "%.*s", digits < sizeof alone ? (int)digits : 0, at);
        end = sg_scan_real(alone, '.', value) ? at + digits : NULL;
    }
    if (end) {
        sg_note_underflow(&algebra->reader->input, (sg_text){at, end}, *value);
        sg_advance(algebra, end);
    }
    return end;
}

char sg_take_relation(sg_algebra *algebra) {
    static const char *const spellings[] = {"<=", "=<", "<", ">=", "=>", ">", "==", "="};
    for (size_t k = 0; k < sizeof spellings / sizeof *spellings; k++) {
        if (sg_take(algebra, spellings[k])) {
            return "<>="[k / 3];
        }
    }
    return 0;
}

sg_status sg_expect(sg_algebra *algebra, bool found, const char *expected) {
    if (found) {
        return SG_OK;
    }
    sg_input *input = &algebra->reader->input;
    input->line = *algebra->at ? input->line : algebra->last_line;
    SG_EXPECT(input, *algebra->at, "expected %s; is the file cut off?", expected);
    return sg_refuse(
        input, "expected %s, found \"%s\"", expected,
        sg_excerpt_of((sg_text){algebra->at, algebra->at + strcspn(algebra->at, "\n")}).text);
}

sg_status sg_take_variable(sg_algebra *algebra, const char *end, uint32_t *variable) {
    sg_error *error = algebra->reader->input.error;
    const size_t known = algebra->variables.count;
    size_t number = 0;
    SG_TRY(sg_expect(algebra, end > algebra->at, "a variable"));
    SG_TRY(SG_RESERVE(algebra->stated, algebra->capacities[0], known + 1, error));
    SG_TRY(sg_names_add(&algebra->variables, (sg_text){algebra->at, end}, false, &number, error));
    algebra->stated[known] = (struct sg_stated_variable){.upper = INFINITY};
    algebra->reader->terms.variables = algebra->variables.count;
    *variable = (uint32_t)number;
    sg_advance(algebra, end);
    return SG_OK;
}

sg_status sg_add_entry(sg_algebra *algebra, uint32_t variable, double coefficient) {
    sg_error *error = algebra->reader->input.error;
    SG_TRY(SG_RESERVE(algebra->indices, algebra->capacities[1], algebra->entries + 1, error));
    SG_TRY(SG_RESERVE(algebra->coefficients, algebra->capacities[2], algebra->entries + 1, error));
    algebra->indices[algebra->entries] = variable;
    algebra->coefficients[algebra->entries++] = coefficient;
    return SG_OK;
}

sg_status sg_end_row(sg_algebra *algebra, sg_text label, double lower, double upper) {
    sg_error *error = algebra->reader->input.error;
    SG_TRY(SG_RESERVE(algebra->rows, algebra->capacities[3], algebra->row_count + 1, error));
    struct sg_stated_row *row = &algebra->rows[algebra->row_count++];
    *row = (struct sg_stated_row){algebra->entries, SG_NO_NAME, lower, upper};
    return label.begin < label.end
               ? sg_names_add(&algebra->labels, label, false, &row->label, error)
               : SG_OK;
}

/* The variables are sorted by name, as in other formats, so that x1, x2 and so on have their
 * places. The arrays of bounds and names have those of the variables, and then those of the
 * constraints. */
sg_status sg_algebra_instance(sg_algebra *algebra, sg_sense sense, sg_instance **instance) {
    sg_reader *reader = algebra->reader;
    const size_t n = algebra->variables.count, m = algebra->row_count;
    double *lower = sg_pool_take(&reader->pool, n + m, sizeof *lower);
    double *upper = sg_pool_take(&reader->pool, n + m, sizeof *upper);
    size_t *starts = sg_pool_take(&reader->pool, m + 1, sizeof *starts);
    const char **names = (const char **)sg_pool_take(&reader->pool, n + m, sizeof *names);
    uint32_t *places = NULL;
    SG_TRY(sg_pool_status(&reader->pool, reader->input.error));
    SG_TRY(sg_sort_variables(reader, &algebra->variables, &places));
    for (size_t e = 0; e < algebra->entries; e++) {
        algebra->indices[e] = places[algebra->indices[e]];
    }
    for (size_t i = 0; i < n; i++) {
        const struct sg_stated_variable stated = algebra->stated[i];
        lower[places[i]] = stated.binary ? fmax(stated.lower, 0) : stated.lower;
        upper[places[i]] = stated.binary ? fmin(stated.upper, 1) : stated.upper;
        names[i] = sg_names_at(&algebra->variables, i);
    }
    for (size_t k = 0; k < m; k++) {
        const struct sg_stated_row row = algebra->rows[k];
        starts[k + 1] = row.end;
        lower[n + k] = row.lower;
        upper[n + k] = row.upper;
        names[n + k] = row.label == SG_NO_NAME ? NULL : sg_names_at(&algebra->labels, row.label);
    }
    const sg_integers integers = {sizeof integers, n, lower, upper, NULL, names};
    const sg_constraints rows = {sizeof rows,           m,         starts,    algebra->indices,
                                 algebra->coefficients, lower + n, upper + n, names + n};
    return sg_instance_state(sense, &integers, &rows, &reader->terms, instance,
                             reader->input.error);
}
