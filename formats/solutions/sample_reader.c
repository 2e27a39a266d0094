#include "formats/solutions/sample_reader.h"

#include "formats/text/reserve.h"
#include "model/instances/instance.h"
#include "support/number.h"

#include <math.h>

/* The tokens of one solution. */
typedef struct row {
    sg_sample_reader *reader;
    const sg_token *tokens;
    size_t count;
    int8_t *spins; /* 0 until given */
    size_t origin;
    bool by_name;
} row;

sg_status sg_add_token(sg_sample_reader *reader, sg_token token) {
    SG_TRY(SG_RESERVE(reader->tokens, reader->capacity, reader->count + 1, reader->input.error));
    reader->tokens[reader->count++] = token;
    return SG_OK;
}

bool sg_value_of(sg_text word, double *value) {
    if (sg_text_is(word, "true") || sg_text_is(word, "false")) {
        *value = sg_text_is(word, "true");
        return true;
    }
    return sg_field_number(word, value);
}

sg_status sg_add_written_value(sg_sample_reader *reader, sg_text text, double value) {
    SG_EXPECT(&reader->input, isfinite(value), "\"%s\" is not a value of a variable",
              sg_excerpt_of(text).text);
    const char *mark = text.begin + strspn(text.begin, "+-0123456789");
    const bool may_group = reader->thousands && fabs(value) >= 1 && fabs(value) < 1000 &&
                           text.end - mark == 4 && strchr(".,", *mark) &&
                           strspn(mark + 1, "0123456789") >= 3;
    SG_EXPECT(&reader->input, !may_group,
              "\"%s\" may have decimals or a thousands separator; write it without either",
              sg_excerpt_of(text).text);
    return sg_add_value(reader, value);
}

sg_status sg_add_keyed_value(sg_sample_reader *reader, sg_token key, sg_text value) {
    double number = 0;
    SG_EXPECT(&reader->input, sg_value_of(value, &number), "\"%s\" is not a value of a variable",
              sg_excerpt_of(value).text);
    SG_TRY(sg_add_token(reader, key));
    return sg_add_written_value(reader, value, number);
}

bool sg_is_spin_or_bit(double value) {
    return fabs(value - rint(value)) <= 1.000001e-6 && value > -1.5 && value < 2.5;
}

static sg_status refuse_token(const row *self, sg_token at, const char *cause) {
    char number[SG_NUMBER_LENGTH];
    sg_input *input = &self->reader->input;
    input->line = at.line;
    if (at.variable == SG_NO_VARIABLE) {
        return sg_refuse(input, "%s %s", sg_write_number(at.value, number), cause);
    }
    return sg_refuse(
        input, "\"%s\" %s",
        sg_excerpt_of(sg_text_of(sg_instance_variable_name(self->reader->instance, at.variable)))
            .text,
        cause);
}

static sg_status set_variable(const row *self, size_t variable, sg_token at) {
    sg_sample_reader *reader = self->reader;
    const double value = rint(at.value);
    sg_error cause = {0};
    if (reader->seen && fabs(at.value - value) <= 1e-6) {
        const sg_statement *statement = reader->instance->statement;
        const sg_range stated = statement->stated[variable];
        double *lower = &reader->seen[variable], *upper = lower + reader->n;
        if (value >= stated.lower && value <= stated.upper) {
            *lower = fmin(*lower, value);
            *upper = fmax(*upper, value);
            at.value = statement->integers.lower[variable];
        }
    }
    if (reader->integers) {
        const sg_status status =
            sg_solution_set(reader->instance, variable, at.value, self->spins, &cause);
        reader->input.line = status == SG_OK ? reader->input.line : at.line;
        return status == SG_OK ? SG_OK : sg_refuse(&reader->input, "%s", cause.message);
    }
    if (!sg_is_spin_or_bit(at.value) ||
        (value == 2 && reader->instance->problem != SG_PROBLEM_MAXCUT)) {
        return refuse_token(self, at, "is neither a spin nor a bit");
    }
    if (value != 1 && reader->other != 1 && value != reader->other) {
        return refuse_token(self, at, "does not go with the values before it: spins or bits?");
    }
    reader->other = value == 1 ? reader->other : value;
    self->spins[variable] = (int8_t)(value == 1 ? 1 : -1);
    return SG_OK;
}

static bool is_given(const row *self, size_t variable) {
    const sg_integer_program *program = self->reader->instance->program;
    return self->spins[program ? program->integers[variable].first_digit : variable];
}

static sg_status find_variable(const row *self, sg_token at, size_t *variable) {
    const double place = at.value - (double)self->origin;
    if (self->by_name && at.variable == SG_NO_VARIABLE) {
        return refuse_token(self, at, "is not the name of a variable");
    }
    if (!self->by_name &&
        !(place >= 0 && place < (double)self->reader->n && place == floor(place))) {
        return refuse_token(self, at,
                            self->origin
                                ? "is not the index of a variable; they are numbered from 1"
                                : "is not the index of a variable; they are numbered from 0");
    }
    *variable = self->by_name ? at.variable : (size_t)place;
    return is_given(self, *variable) ? refuse_token(self, at, "is a variable that came before")
                                     : SG_OK;
}

/* If any key is a name, all are taken as names; but numbers may also count a labelled matrix's
 * rows. */
static bool keys_are_names(const row *self, size_t stride) {
    size_t names = 0, keys = 0, words = 0;
    for (size_t k = 0; k < self->count; k += stride, keys++) {
        names += self->tokens[k].variable != SG_NO_VARIABLE;
        words += isnan(self->tokens[k].value) != 0;
    }
    return names > 0 &&
           (names == keys || words > 0 || self->reader->instance->format != SG_FORMAT_MATRIX);
}

static sg_status require_values(const uint32_t *indices, size_t degree, double weight, void *user,
                                sg_error *error) {
    (void)weight, (void)error;
    const row *self = user;
    const sg_instance *instance = self->reader->instance;
    for (size_t k = 0; k < degree; k++) {
        const size_t variable = indices[k] >> (instance->problem == SG_PROBLEM_MAXSAT);
        if (!is_given(self, variable)) {
            const char *name = sg_instance_variable_name(instance, variable);
            return name ? sg_refuse(&self->reader->input, "the variable \"%s\" has no value",
                                    sg_excerpt_of(sg_text_of(name)).text)
                        : sg_refuse(&self->reader->input, "variable %zu has no value",
                                    variable + self->origin);
        }
    }
    return SG_OK;
}

/* A variable that stands in no term need not be given, as dimod's samples leave it out. */
static sg_status require_all(row *self, size_t given) {
    sg_input *input = &self->reader->input;
    const size_t line = input->line;
    const bool one_line =
        self->count > 0 && self->tokens[self->count - 1].line == self->tokens[self->count > 1].line;
    input->line = one_line ? self->tokens[self->count - 1].line : 0;
    for (uint32_t i = 0; self->reader->instance->program && i < self->reader->n; i++) {
        SG_TRY(require_values(&i, 1, 0, self, NULL));
    }
    SG_TRY(given == self->reader->n ? SG_OK
                                    : sg_instance_visit(self->reader->instance, SG_AS_GIVEN,
                                                        require_values, self, input->error));
    input->line = line;
    return SG_OK;
}

/* MIP solvers name only the variables that are not 0. A file that has a 0 is none of theirs. */
static sg_status take_zeros(const row *self) {
    sg_sample_reader *reader = self->reader;
    const sg_instance *instance = reader->instance;
    const sg_integer_program *program = instance->program;
    bool sparse =
        !reader->ours && !reader->in_columns && reader->other != -1 &&
        (self->by_name || reader->by_mip_solver) &&
        (program || instance->format == SG_FORMAT_LP || instance->format == SG_FORMAT_OPB);
    for (size_t k = 1; k < self->count; k += 2) {
        sparse &= self->tokens[k].value != 0 || reader->by_mip_solver;
    }
    for (size_t i = 0; sparse && i < reader->n; i++) {
        if (!is_given(self, i) && !(program && program->integers[i].spin)) {
            SG_TRY(set_variable(self, i, (sg_token){0, 0, SG_NO_VARIABLE}));
        }
    }
    if (sparse && self->count / 2 < reader->n && !strstr(reader->input.notes, "taken as 0")) {
        sg_note(reader, "variables that are not listed, and were taken as 0: %zu",
                reader->n - self->count / 2);
    }
    return SG_OK;
}

/* The numbering is the instance file's, unless the indices rule that out. */
static sg_status take_pairs(row *self) {
    if (self->count % 2) {
        return refuse_token(self, self->tokens[self->count - 1],
                            "is an index or a name without a value");
    }
    self->by_name = keys_are_names(self, 2);
    self->reader->samples.layout =
        self->by_name ? "pairs of a name and a value" : "pairs of an index and a value";
    for (size_t k = 0; k < self->count; k += 2) {
        const double index = self->tokens[k].value;
        self->origin = index == 0 ? 0 : index == (double)self->reader->n ? 1 : self->origin;
    }
    for (size_t k = 0, variable = 0; k < self->count; k += 2) {
        SG_TRY(find_variable(self, self->tokens[k], &variable));
        SG_TRY(set_variable(self, variable, self->tokens[k + 1]));
    }
    SG_TRY(take_zeros(self));
    return require_all(self, self->count / 2);
}

static sg_status take_side(row *self) {
    self->reader->samples.layout = "the nodes of one side";
    self->by_name = keys_are_names(self, 1) || (self->reader->instance->names &&
                                                self->reader->instance->format != SG_FORMAT_MATRIX);
    for (size_t k = 0, variable = 0; k < self->count; k++) {
        SG_TRY(find_variable(self, self->tokens[k], &variable));
        self->spins[variable] = 1;
    }
    return SG_OK;
}

static sg_status take_literals(row *self) {
    self->reader->samples.layout = "literals";
    self->origin = 1;
    self->count -= self->count > 0 && self->tokens[self->count - 1].value == 0;
    for (size_t k = 0, variable = 0; k < self->count; k++) {
        const sg_token literal = self->tokens[k];
        SG_TRY(find_variable(self, (sg_token){fabs(literal.value), literal.line, SG_NO_VARIABLE},
                             &variable));
        self->spins[variable] = (int8_t)(literal.value > 0 ? 1 : -1);
    }
    return require_all(self, self->count);
}

/* The index of a variable whose name is one, and else SIZE_MAX. */
static size_t index_named(const sg_instance *instance, size_t variable) {
    const char *name = sg_instance_variable_name(instance, variable);
    uint64_t index = 0;
    const char *end = name ? sg_scan_count(name, &index) : NULL;
    return end && !*end ? (size_t)index : SIZE_MAX;
}

/* Nodes named by their indices may come with values for the gaps between them. */
static bool fills_gaps(const row *self) {
    const sg_sample_reader *reader = self->reader;
    bool fits = self->count > reader->n && reader->n > 0 &&
                index_named(reader->instance, reader->n - 1) == self->count - 1;
    for (size_t i = 0; fits && i < reader->n; i++) {
        fits = index_named(reader->instance, i) < self->count;
    }
    return fits;
}

/* Where other lines hold a solution each, the first that does not is named. */
static sg_status refuse_count(const row *self) {
    sg_sample_reader *reader = self->reader;
    size_t full = 0, faulty = 0, count = self->count;
    for (size_t first = 0, k = 1; k <= self->count; k++) {
        if (k == self->count || self->tokens[k].line != self->tokens[first].line) {
            full += k - first == reader->n;
            if (k - first != reader->n && !faulty) {
                faulty = self->tokens[first].line;
                count = k - first;
            }
            first = k;
        }
    }
    const bool in_rows = full > 0 && faulty;
    reader->input.line = in_rows || reader->samples.count > 1 || count == self->count ? faulty : 0;
    return sg_refuse(&reader->input, "%zu values, but the instance has %zu variables",
                     in_rows ? count : self->count, reader->n);
}

bool sg_reads_spins(const sg_sample_reader *reader) {
    return !reader->scored->program && !sg_instance_has_bits(reader->scored);
}

static sg_status take_values(const row *self) {
    sg_sample_reader *reader = self->reader;
    const bool gaps = fills_gaps(self);
    reader->samples.layout = gaps ? "one value an index" : "one value a variable";
    if (self->count != reader->n && !gaps) {
        return refuse_count(self);
    }
    const char *first = sg_instance_variable_name(reader->instance, 0);
    if (first && !gaps && !reader->ours && reader->samples.count == 1) {
        sg_note(reader,
                "the values have no names, and were taken in the instance's order, from \"%s\"",
                sg_excerpt_of(sg_text_of(first)).text);
    }
    reader->reversed = reader->options.bit_order >= SG_BIT_ORDER_QISKIT && !reader->ours;
    const bool pauli = reader->reversed && reader->options.bit_order == SG_BIT_ORDER_QISKIT_Z;
    SG_EXPECT(&reader->input, !pauli || sg_reads_spins(reader),
              "--bit-order qiskit-z is for a problem in spins; give --bit-order qiskit");
    for (size_t i = 0; i < reader->n; i++) {
        const size_t place = gaps ? index_named(reader->instance, i) : i;
        sg_token token = self->tokens[reader->reversed ? self->count - 1 - place : place];
        if (pauli && token.value != 0 && token.value != 1) {
            return refuse_token(self, token, "is no bit, which --bit-order qiskit-z needs");
        }
        token.value = pauli ? 1 - token.value : token.value;
        SG_TRY(set_variable(self, i, token));
    }
    return SG_OK;
}

static bool each_line_has(const sg_sample_reader *reader, size_t width) {
    bool fits = width > 0 && reader->count % width == 0;
    for (size_t k = 1; fits && k < reader->count; k++) {
        fits = (reader->tokens[k].line == reader->tokens[k - 1].line) == (k % width != 0);
    }
    return fits;
}

/* Values beyond -1 and 1 show a list of nodes or literals, and words or lines of two show pairs. */
static sg_status take_any(row *self) {
    const sg_sample_reader *reader = self->reader;
    const sg_problem problem = reader->instance->problem;
    size_t beyond_spins = 0, words = 0, words_as_values = 0;
    for (size_t k = 0; k < self->count; k++) {
        const bool word =
            isnan(self->tokens[k].value) && self->tokens[k].variable != SG_NO_VARIABLE;
        beyond_spins += fabs(self->tokens[k].value) > 1.5;
        words += word;
        words_as_values += word && k % 2;
    }
    const bool in_twos = words > 0 ? self->count % 2 == 0
                                   : (self->count > 2 || (self->count == 2 && reader->n == 1)) &&
                                         each_line_has(reader, 2);
    if (in_twos && words_as_values == 0) {
        return take_pairs(self);
    }
    if (problem == SG_PROBLEM_MAXCUT &&
        (words > 0 || (beyond_spins > 0 && self->count < reader->n))) {
        return take_side(self);
    }
    return words > 0                                          ? take_pairs(self)
           : problem == SG_PROBLEM_MAXSAT && beyond_spins > 0 ? take_literals(self)
                                                              : take_values(self);
}

sg_status sg_add_sample(sg_sample_reader *reader, size_t first, size_t count,
                        sg_value_layout layout) {
    sg_samples *samples = &reader->samples;
    sg_error *error = reader->input.error;
    const size_t rows = samples->count + 1;
    SG_TRY(SG_RESERVE(reader->tokens, reader->capacity, first + count, error)); /* if none came */
    SG_TRY(SG_RESERVE(samples->solutions, reader->solution_capacity, rows * reader->digits, error));
    SG_TRY(SG_RESERVE(samples->occurrences, reader->occurrence_capacity, rows, error));
    SG_TRY(SG_RESERVE(reader->energies, reader->energy_capacity, rows, error));
    const sg_format_info *format = sg_format_describe(reader->instance->format);
    row self = {
        reader, reader->tokens + first, count, samples->solutions + samples->count * reader->digits,
        .origin = format ? format->first_index : reader->instance->problem == SG_PROBLEM_MAXSAT};
    memset(self.spins, 0, reader->digits);
    samples->occurrences[samples->count] = 1;
    reader->energies[samples->count++] = NAN;
    return layout == SG_IN_PAIRS      ? take_pairs(&self)
           : layout == SG_AS_LITERALS ? take_literals(&self)
           : layout == SG_IN_ORDER    ? take_values(&self)
                                      : take_any(&self);
}

/* With two variables, lines of two numbers are taken as pairs unless the layout is known. */
sg_status sg_end_sample(sg_sample_reader *reader, sg_value_layout layout) {
    const size_t n = reader->n, count = reader->count;
    const bool in_rows = (layout == SG_IN_ORDER || (layout == SG_ANY_LAYOUT && n > 2)) &&
                         count > n && each_line_has(reader, n);
    for (size_t first = 0; in_rows && first < count; first += n) {
        SG_TRY(sg_add_sample(reader, first, n, SG_IN_ORDER));
    }
    SG_TRY(in_rows ? SG_OK : sg_add_sample(reader, 0, count, layout));
    reader->count = 0;
    return SG_OK;
}

sg_status sg_read_occurrences(sg_sample_reader *reader, sg_text cell, double *count) {
    const bool grouped = sg_text_length(cell) > 4 && strchr(".,", cell.end[-4]); /* as 1,000 is */
    SG_EXPECT_TEXT(&reader->input,
                   sg_field_number(cell, count) && *count >= 0 &&
                       (*count < 1 ? *count == 0 || reader->options.best_only
                                   : *count == floor(*count) && !grouped),
                   "a whole number of shots", cell);
    *count = ceil(*count);
    return SG_OK;
}

sg_status sg_describe_sample(sg_sample_reader *reader, double energy, double occurrences) {
    const size_t last = reader->samples.count - 1;
    SG_EXPECT(&reader->input,
              isnan(occurrences) ||
                  (occurrences >= 0 && occurrences < 1e15 && occurrences == floor(occurrences)),
              "num_occurrences is not a whole number");
    reader->energies[last] = energy;
    reader->samples.occurrences[last] = isnan(occurrences) ? 1 : (size_t)occurrences;
    return SG_OK;
}
