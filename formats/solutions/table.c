/* Solutions under the names of their columns: a row for each solution and a column for each
 * variable, as dimod and pandas give them, or one solution with a row for each variable. */
#include "formats/tables/table.h"
#include "formats/solutions/sample_reader.h"
#include "formats/text/reserve.h"

#include <math.h>

enum {
    MOST_WORDS = 4 /* of a name in a printed table */
};

typedef struct solution_table {
    sg_sample_reader *reader;
    sg_text_table table;
    size_t *column;   /* of each role */
    size_t variables; /* the columns that are one */
    sg_text unknown;  /* the name of a column that may be a variable of another problem */
    size_t unknown_column;
    sg_status (*read)(struct solution_table *self); /* once the header is found */
    sg_status status;
} solution_table;

static bool is_variable(sg_token key) {
    return key.variable != SG_NO_VARIABLE || !isnan(key.value);
}

static bool next_row(const solution_table *self, sg_text *row) {
    sg_input *input = &self->reader->input;
    while (sg_next_row(&self->table, input, row)) {
        sg_fields fields = sg_fields_of(*row, self->table.separator);
        if (sg_is_among_rows(&self->table, input) &&
            (!strchr("#%", *row->begin) ||
             sg_find_name(&self->reader->keys, sg_next_field(&fields)) != SG_NO_VARIABLE)) {
            return true;
        }
        (void)sg_check_comment(input, *row); /* a failure ends the lines */
    }
    return false;
}

/* A printed table has no name for the column that numbers its rows. */
static sg_fields row_fields(const solution_table *self, sg_text row) {
    sg_fields fields = sg_fields_of(row, self->table.separator);
    if (fields.separator == ' ' && sg_count_fields(fields) == self->table.width + 1) {
        (void)sg_next_field(&fields);
    }
    return fields;
}

static sg_text cell_of(const solution_table *self, sg_text row, size_t column) {
    sg_fields fields = row_fields(self, row);
    for (size_t k = 0; k < column && sg_fields_left(&fields); k++) {
        (void)sg_next_field(&fields);
    }
    return sg_next_field(&fields);
}

static bool holds_value(const solution_table *self, sg_text row, size_t column) {
    double value = 0;
    return sg_value_of(cell_of(self, row, column), &value) &&
           (self->reader->integers || sg_is_spin_or_bit(value));
}

/* Where blanks separate, a name may run over several fields. */
static sg_text next_heading(sg_keys *keys, sg_fields *fields) {
    const sg_text first = sg_next_field(fields);
    sg_fields rest = *fields;
    for (size_t words = 1; fields->separator == ' ' && words < MOST_WORDS &&
                           sg_fields_left(&rest) && sg_find_name(keys, first) == SG_NO_VARIABLE;
         words++) {
        const sg_text longer = {first.begin, sg_next_field(&rest).end};
        if (sg_find_name(keys, longer) != SG_NO_VARIABLE) {
            *fields = rest;
            return longer;
        }
    }
    return first;
}

/* Our own files have the variables in order, which tells apart names that are written alike. */
static bool find_key(sg_sample_reader *reader, sg_text word, size_t place, size_t line,
                     sg_token *key) {
    *key = (sg_token){NAN, (uint32_t)line, (uint32_t)place};
    return (reader->ours && sg_is_written_name(&reader->keys, word, place)) ||
           sg_find_key(&reader->keys, word, line, key);
}

static sg_status add_heading(solution_table *self, sg_text name) {
    sg_sample_reader *reader = self->reader;
    sg_columns *columns = &self->table.columns;
    const size_t k = self->table.width++;
    SG_TRY(SG_RESERVE(reader->columns, reader->column_capacity, k + 1, reader->input.error));
    const bool variable = !(reader->ours && k >= reader->n) && !sg_is_one_of(name, "unnamed0") &&
                          find_key(reader, name, k, self->table.header.number, &reader->columns[k]);
    self->variables += variable;
    for (sg_role role = SG_VARIABLE; role <= (variable ? SG_VALUE : SG_OCCURRENCES); role++) {
        sg_offer_column(columns, role, k, sg_rank(name, role));
    }
    if (!variable) {
        const bool dots = sg_text_is(name, "...");
        const bool known =
            columns->rank[SG_ENERGY] || columns->of[SG_OCCURRENCES] == k ||
            (k == 0 && sg_rank(name, SG_VARIABLE) && !dots) ||
            sg_is_one_of(name, "chainbreakfraction isfeasible issatisfied sample read");
        reader->columns[k] = (sg_token){NAN, 0, SG_NO_VARIABLE};
        if (!known && (self->unknown_column == SG_NO_COLUMN || dots)) {
            self->unknown = name;
            self->unknown_column = k;
        }
    }
    return SG_OK;
}

static sg_status read_headings(solution_table *self) {
    sg_text_table *table = &self->table;
    table->columns = sg_no_columns();
    table->width = self->variables = 0;
    self->unknown_column = SG_NO_COLUMN;
    sg_fields fields = sg_header_fields(table);
    const bool index_last = fields.separator != ' ' && *fields.end == fields.separator;
    while (sg_fields_left(&fields)) {
        SG_TRY(add_heading(self, next_heading(&self->reader->keys, &fields)));
    }
    const int *rank = table->columns.rank;
    SG_TRY(index_last && rank[SG_ENERGY] ? add_heading(self, sg_text_of("")) : SG_OK);
    size_t *key = &self->column[SG_VARIABLE], *value = &self->column[SG_VALUE];
    const bool series =
        rank[SG_VARIABLE] == 1 && sg_is_one_of(table->header.text, "0"); /* pandas' */
    if (table->width == 2 &&
        (series || (self->variables == 0 && (rank[SG_VARIABLE] > 1 || rank[SG_VALUE] > 1)))) {
        *key = rank[SG_VARIABLE] ? *key : 1 - *value;
        *value = 1 - *key;
        self->variables = 0;
    }
    return SG_OK;
}

static sg_status add_pair(sg_sample_reader *reader, sg_text name, sg_text value) {
    sg_token key;
    SG_EXPECT(&reader->input, find_key(reader, name, reader->count / 2, reader->input.line, &key),
              "\"%s\" is not the name or index of a variable", sg_excerpt_of(name).text);
    return sg_add_keyed_value(reader, key, value);
}

static sg_status add_dictionary(sg_sample_reader *reader, sg_text cell) {
    SG_EXPECT_TEXT(&reader->input, sg_is_dictionary(cell), "a sample such as {0: 1, 1: -1}", cell);
    for (sg_fields items = sg_items_of(cell); sg_fields_left(&items);) {
        sg_text value;
        const sg_text name = sg_next_pair(&items, &value);
        SG_TRY(add_pair(reader, name, value));
    }
    return SG_OK;
}

static sg_status read_sample(const solution_table *self, sg_text row) {
    sg_sample_reader *reader = self->reader;
    sg_fields fields = row_fields(self, row);
    double energy = NAN, occurrences = NAN;
    for (size_t k = 0; k < self->table.width; k++) {
        const sg_text cell = sg_next_field(&fields);
        SG_TRY(is_variable(reader->columns[k])
                   ? sg_add_keyed_value(reader, reader->columns[k], cell)
                   : SG_OK);
        SG_TRY(k == self->column[SG_SAMPLE] && self->variables == 0 ? add_dictionary(reader, cell)
                                                                    : SG_OK);
        energy = k != self->column[SG_ENERGY] || sg_field_number(cell, &energy) ? energy : NAN;
        SG_TRY(k == self->column[SG_OCCURRENCES] ? sg_read_occurrences(reader, cell, &occurrences)
                                                 : SG_OK);
    }
    SG_EXPECT(&reader->input, !sg_fields_left(&fields), "more cells than the table's %zu columns",
              self->table.width);
    SG_TRY(sg_end_sample(reader, SG_IN_PAIRS));
    return sg_describe_sample(reader, energy, occurrences);
}

static sg_status read_samples(solution_table *self) {
    sg_sample_reader *reader = self->reader;
    sg_input *input = &reader->input;
    if (self->unknown_column != SG_NO_COLUMN) {
        input->line = self->table.header.number;
        SG_EXPECT(input, !sg_text_is(self->unknown, "..."),
                  "the print leaves out variables at \"...\"; save to_serializable() as JSON, or "
                  "to_pandas_dataframe() as CSV");
        SG_EXPECT(input, !holds_value(self, sg_row_at(&self->table, 0), self->unknown_column),
                  "the column \"%s\" is not a variable of this instance",
                  sg_excerpt_of(self->unknown).text);
        sg_note(reader, "columns that name no variable were left out, such as \"%s\"",
                sg_excerpt_of(self->unknown).text);
        input->line = 0;
    }
    reader->in_columns = self->variables > 0;
    /* A print ends in a line such as ['SPIN', 3 rows, 3 samples, 3 variables]. */
    sg_text row;
    while (next_row(self, &row) && *row.begin != '[') {
        if (strncmp(row.begin, "..", 2) == 0) {
            sg_note(reader, "line %zu stands for rows that the print leaves out", input->line);
        } else {
            SG_TRY(read_sample(self, row));
        }
    }
    SG_EXPECT(input, reader->samples.count > 0, "the table has no rows");
    SG_EXPECT(input, !sg_input_line(input, &row), "more follows the end of the table");
    reader->samples.layout = "a table with a row for each solution";
    return SG_OK;
}

static sg_status read_pairs(solution_table *self) {
    for (sg_text row; next_row(self, &row);) {
        SG_EXPECT(&self->reader->input, sg_count_fields(row_fields(self, row)) <= self->table.width,
                  "more cells than the table's %zu columns", self->table.width);
        SG_TRY(add_pair(self->reader, cell_of(self, row, self->column[SG_VARIABLE]),
                        cell_of(self, row, self->column[SG_VALUE])));
    }
    return sg_end_sample(self->reader, SG_IN_PAIRS);
}

/* A line of numbers is a header, and no solution, if its last three all differ. */
static bool heads_samples(const solution_table *self, sg_text row) {
    const size_t cells = sg_count_fields(row_fields(self, row)), width = self->table.width;
    const int *rank = self->table.columns.rank;
    if (self->variables == 0) { /* dictionaries; or a table whose refusal names a column */
        return *cell_of(self, row, self->column[SG_SAMPLE]).begin == '{' ||
               (rank[SG_ENERGY] && rank[SG_OCCURRENCES] &&
                holds_value(self, row, self->unknown_column));
    }
    const sg_token *last = self->reader->columns + width - 1;
    const bool three = self->variables >= 3 && (!self->reader->integers || isnan(last->value)) &&
                       last[0].value != last[-1].value && last[0].value != last[-2].value &&
                       last[-1].value != last[-2].value;
    const bool all =
        self->variables == self->reader->n && (self->variables < width || isnan(last->value));
    return cells <= width && cells >= (self->table.separator == ' ' ? width : self->variables) &&
           (rank[SG_ENERGY] || rank[SG_OCCURRENCES] ||
            ((three || all) && self->unknown_column == SG_NO_COLUMN &&
             holds_value(self, row, width - 1)));
}

static bool heads_pairs(const solution_table *self, sg_text row) {
    const size_t key = self->column[SG_VARIABLE], value = self->column[SG_VALUE],
                 width = self->table.width;
    return key != value && width <= SG_MOST_CELLS && self->variables < width &&
           sg_shape_of(sg_header_fields(&self->table)).numbers <=
               (size_t)sg_is_one_of(self->table.header.text, "0") &&
           sg_count_fields(row_fields(self, row)) <= width &&
           sg_text_length(cell_of(self, row, key)) > 0 &&
           sg_value_of(cell_of(self, row, value), &(double){0});
}

static bool heads_solutions(void *user) {
    solution_table *self = user;
    sg_text_table *table = &self->table;
    self->status = read_headings(self);
    if (self->status == SG_OK && table->width && strchr("#%", *table->header.text.begin) &&
        !is_variable(self->reader->columns[0])) {
        table->header.text = sg_comment_text(table->header.text);
        self->status = read_headings(self);
    }
    if (self->status != SG_OK || table->width == 0) {
        return self->status != SG_OK;
    }
    const bool two = table->width == 2, ours = self->reader->ours;
    /* A line such as "New York,1" is no header, but shows the columns as well. */
    const bool pair = two && !ours && table->separator != ' ' &&
                      self->reader->columns[0].variable != SG_NO_VARIABLE &&
                      isnan(self->reader->columns[0].value) &&
                      holds_value(self, table->header.text, 1) && table->first_row > 0 &&
                      table->lines[table->first_row - 1].number == table->header.number;
    if (pair || (two && ours && sg_is_one_of(table->header.text, "variablevalue"))) {
        table->first_row -= pair;
        table->header.number -= pair;
        self->column[SG_VARIABLE] = 0;
        self->column[SG_VALUE] = 1;
        self->read = read_pairs;
    } else {
        /* Under sure names the first row may be faulty. */
        const bool sure = table->columns.rank[SG_VARIABLE] > 1 && table->columns.rank[SG_VALUE] > 0;
        const bool pairs = heads_pairs(self, sg_row_at(table, 0)) ||
                           (sure && heads_pairs(self, sg_row_at(table, 1)));
        self->read = heads_samples(self, sg_row_at(table, 0)) ? read_samples
                     : pairs                                  ? read_pairs
                                                              : NULL;
    }
    return self->read;
}

sg_status sg_read_solution_table(sg_sample_reader *reader) {
    solution_table self = {.reader = reader};
    sg_text_table *table = &self.table;
    self.column = table->columns.of;
    SG_TRY(sg_table_look(&reader->input, SG_SOLUTION_TABLE, 0, table));
    const bool printed = sg_text_find(sg_row_at(table, 0), " energy num_oc"); /* by dimod */
    table->separator = table->voted_separator = (char)(reader->ours ? ','
                                                       : printed    ? ' '
                                                                    : table->separator);
    (void)sg_find_header(table, !reader->ours, heads_solutions, &self);
    return self.read ? self.read(&self) : self.status;
}
