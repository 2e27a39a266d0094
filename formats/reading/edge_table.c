#include "formats/reading/edges.h"
#include "formats/reading/variables.h"
#include "support/texts.h"

#include <math.h>

/* The first and last rows may be no edges, but column names, a header or totals. Only the whole
 * table can show it, by these figures. */
typedef struct edge_tally {
    size_t rows;
    sg_edge first, last, sum;
    double size_sum; /* of the weights */
    size_t first_line, last_line;
    sg_excerpt first_text;
    bool first_is_met;  /* a later row shares a variable with it */
    size_t largest;     /* of the later rows' variables */
    bool last_is_new;   /* both its variables are larger than any before */
    bool default_names; /* the first row is 0,1,2 or 0,1, as pandas names columns */
    bool first_comes_again;
    size_t whole_weights[2]; /* after it, those written as 3 and as 3.0 */
} edge_tally;

typedef struct edge_table {
    sg_reader *reader;
    sg_edge_layout *layout;
    const size_t *column; /* of each role */
    bool weighted;
    bool labelled; /* the first column is no part of the edge */
    bool plain;    /* most rows will be "i j w" */
    edge_tally tally;
    size_t linear, linear_line; /* rows "i w", and the first of them */
    sg_excerpt linear_text;
    size_t totals, marked_rows, other_attributes;
    sg_excerpt end_names[2];
    uint64_t next_number;
    bool counted_labels;      /* some row has a whole number as its label */
    size_t marked_count_line; /* of a row with such a label after a comment's mark */
} edge_table;

/* Refuses names that leave in doubt which columns hold the weights and the variables. */
static sg_status check_names(const edge_table *self) {
    const sg_edge_layout *layout = self->layout;
    const sg_cells *names = &layout->names;
    const size_t rival = layout->table.columns.rival[SG_WEIGHT], next = self->column[SG_TARGET] + 1;
    sg_input *input = &self->reader->input;
    input->line = layout->table.header.number;
    SG_EXPECT(input, rival == SG_NO_COLUMN,
              "the columns \"%s\" and \"%s\" could both hold the weights; pick one with --columns",
              sg_excerpt_of(sg_cell(names, self->column[SG_WEIGHT])).text,
              sg_excerpt_of(sg_cell(names, rival)).text);
    SG_EXPECT(input,
              next == self->column[SG_WEIGHT] || !sg_text_is(sg_cell(names, next), "k") ||
                  !sg_text_is(names->cell[next - 1], "j") || self->reader->options.columns,
              "the column \"k\" may hold a third variable; for a polynomial delete this line and "
              "give --format terms, and else give --columns");
    SG_EXPECT(input,
              layout->naming != SG_OTHER_NAMES || self->weighted || self->reader->options.columns ||
                  sg_weight_rank(sg_cell(names, next)) < 0 || layout->word_rows[0] > 0 ||
                  layout->word_rows[1] == 0,
              "the numbers under \"%s\" could be variables or weights; give --columns",
              sg_excerpt_of(names->cell[self->column[SG_SOURCE]]).text);
    input->line = 0;
    return SG_OK;
}

static void describe_columns(const edge_table *self) {
    const sg_cells *names = &self->layout->names;
    const size_t *column = self->column;
    char weights[80] = "and there are no weights", others[200] = "";
    if (self->weighted) {
        (void)snprintf(weights, sizeof weights, "the weights in %zu (\"%s\")",
                       column[SG_WEIGHT] + 1,
                       sg_excerpt_of(sg_cell(names, column[SG_WEIGHT])).text);
    }
    sg_note(self->reader, "line %zu names %zu columns: the variables are in %zu and %zu, %s",
            self->layout->table.header.number, names->count, column[SG_SOURCE] + 1,
            column[SG_TARGET] + 1, weights);
    for (size_t k = 0; k < names->count; k++) {
        if (k != column[SG_SOURCE] && k != column[SG_TARGET] && k != column[SG_WEIGHT]) {
            SG_EXTEND(others,
                      k || sg_text_length(names->cell[k]) ? " \"%s\""
                                                          : " one that numbers the rows%s",
                      sg_excerpt_of(names->cell[k]).text);
        }
    }
    if (*others) {
        sg_note(self->reader, "columns left out, as they name neither variables nor the weights:%s",
                others);
    }
}

static inline sg_status add_edge(edge_table *self, sg_edge edge) {
    edge_tally *tally = &self->tally;
    const size_t low = edge.row < edge.column ? edge.row : edge.column,
                 high = edge.row + edge.column - low;
    if (tally->rows++ > 0) {
        tally->first_is_met = tally->first_is_met || low == tally->first.row ||
                              low == tally->first.column || high == tally->first.row ||
                              high == tally->first.column;
        tally->last_is_new =
            low > tally->largest && low > tally->first.row && low > tally->first.column;
        tally->largest = high > tally->largest ? high : tally->largest;
    }
    tally->last = edge;
    tally->last_line = self->reader->input.line;
    tally->sum.row += edge.row;
    tally->sum.column += edge.column;
    tally->sum.weight += edge.weight;
    tally->size_sum += fabs(edge.weight);
    return sg_entries_add(&self->reader->entries, low, high, edge.weight,
                          self->reader->input.error);
}

/* networkx writes {'weight': 2.5, 'color': 'red'}, and takes a missing weight as 1. */
static sg_status read_attributes(edge_table *self, sg_text cell, double *weight) {
    sg_input *input = &self->reader->input;
    SG_EXPECT_TEXT(input, sg_is_dictionary(cell), "attributes such as {'weight': 2}", cell);
    sg_text rival = {0};
    bool found = false;
    for (sg_fields items = sg_items_of(cell); sg_fields_left(&items);) {
        sg_text value;
        const sg_text key = sg_next_pair(&items, &value);
        if (sg_weight_rank(key) == 3) {
            SG_TRY(sg_cell_weight(input, value, ',', weight));
            found = true;
        } else if (sg_is_number(value) && sg_weight_rank(key) >= 0) {
            rival = key;
        }
    }
    SG_EXPECT(input, found || !rival.begin,
              "the edge has no 'weight', but '%s' could be one; rename or remove it",
              sg_excerpt_of(rival).text);
    if (rival.begin && self->other_attributes++ == 0) {
        sg_note(self->reader, "attributes other than 'weight' were left out, such as '%s'",
                sg_excerpt_of(rival).text);
    }
    return SG_OK;
}

/* Up to the rounding of a spreadsheet. */
static bool is_weight_sum(const edge_tally *tally, double total) {
    return tally->rows > 1 && fabs(total - tally->sum.weight) <= 1e-6 * tally->size_sum;
}

/* A row labelled "Total" is no edge. Where the label could be a variable, the sum must confirm it.
 */
static bool is_total(const edge_table *self, const sg_cells *cells, bool fits) {
    sg_variables *variables = &self->reader->variables;
    double total = NAN;
    const sg_text label = sg_cell(cells, cells->count > 1 && sg_text_length(cells->cell[0]) == 0);
    const int rank =
        label.begin < label.end && sg_is_digit(label.end[-1]) ? 0 : sg_rank(label, SG_TOTAL);
    const bool adds_up =
        (rank || !fits) &&
        sg_field_number(sg_cell(cells, fits ? self->column[SG_WEIGHT] : cells->count - 1),
                        &total) &&
        is_weight_sum(&self->tally, total);
    const bool is_end = self->column[SG_SOURCE] == 0 || self->column[SG_TARGET] == 0;
    if (self->tally.rows == 0) {
        return !is_end && rank == 2;
    }
    if (!fits) {
        size_t filled = 0, sure = 0;
        for (size_t k = 0; k < cells->count; k++) {
            filled += sg_text_length(cells->cell[k]) > 0;
            sure += sg_rank(cells->cell[k], SG_TOTAL) == 2;
        }
        return sure || (adds_up && (rank > 0 || (filled == 1 && cells->count > 1)));
    }
    return rank > 0 && (is_end && variables->words
                            ? adds_up && sg_names_find(&variables->names, label, true) == SG_NO_NAME
                            : adds_up || !sg_is_one_of(label, "sum all"));
}

static sg_status refuse_row(const edge_table *self, sg_text line, const sg_cells *cells) {
    const size_t width = self->layout->table.width;
    sg_input *input = &self->reader->input;
    size_t quotes = 0;
    for (const char *c = line.begin; c < line.end; c++) {
        quotes += *c == '"';
    }
    SG_EXPECT(input, quotes % 2 == 0,
              "a quote is not closed in \"%s\"; a cell cannot hold a line break",
              sg_excerpt_of(line).text);
    SG_EXPECT(input, self->layout->naming || self->reader->options.columns || cells->count == width,
              "expected two variables%s, found \"%s\"%s",
              self->weighted ? " and a weight" : ", as on the other lines",
              sg_excerpt_of(line).text,
              cells->count < width ? sg_cut_off_hint(input) : "; give --columns if there are more");
    SG_EXPECT(input, cells->count <= width, "more cells than the table's %zu columns", width);
    for (const size_t *k = self->column; k <= self->column + SG_WEIGHT; k++) {
        SG_EXPECT(input, *k == SG_NO_COLUMN || sg_text_length(sg_cell(cells, *k)) > 0,
                  "column %zu is empty in \"%s\"", *k + 1, sg_excerpt_of(line).text);
    }
    const sg_text weight = sg_cell(cells, self->column[SG_WEIGHT]);
    SG_EXPECT(input,
              self->layout->fitting > 0 || self->layout->naming || self->layout->attributes ||
                  self->reader->options.columns || !self->weighted || sg_is_number(weight),
              "\"%s\" is not a number such as -1200.5 or 1.2e3; if its column holds no weights, "
              "give --columns 1,2",
              sg_excerpt_of(weight).text);
    return SG_OK; /* the cell at fault is named when it is read */
}

static sg_status check_label(edge_table *self, sg_text label) {
    uint64_t number = 0;
    const bool marked = label.begin < label.end && strchr("#%", *label.begin);
    const bool counted = sg_field_count((sg_text){label.begin + marked, label.end}, &number);
    self->next_number = self->tally.rows == 0 ? number : self->next_number;
    SG_EXPECT(&self->reader->input,
              !self->layout->numbered || (counted && number == self->next_number++),
              "more cells than the header has, and the first does not number the rows; name every "
              "column");
    self->counted_labels |= counted && !marked;
    self->marked_count_line =
        counted && marked ? self->reader->input.line : self->marked_count_line;
    return SG_OK;
}

static void compare_with_first(edge_table *self, sg_text line, sg_text weight, sg_edge edge) {
    edge_tally *tally = &self->tally;
    if (tally->rows == 0) {
        tally->first = edge;
        tally->first_line = self->reader->input.line;
        tally->first_text = sg_excerpt_of(line);
        tally->default_names = !self->layout->naming &&
                               sg_is_one_of(line, self->weighted ? "012" : "01") && edge.row == 0 &&
                               edge.column == 1 && (!self->weighted || sg_text_is(weight, "2"));
    } else if (tally->default_names) {
        tally->first_comes_again |= edge.row == 0 && edge.column == 1;
        tally->whole_weights[sg_text_has(weight, '.')] += edge.weight == floor(edge.weight);
    }
}

static sg_status take_row(edge_table *self, sg_text line, const sg_cells *cells, bool fits) {
    const sg_edge_layout *layout = self->layout;
    sg_reader *reader = self->reader;
    if (is_total(self, cells, fits)) {
        if (self->totals++ == 0) {
            sg_note(reader, "line %zu was left out, as it holds totals: \"%s\"", reader->input.line,
                    sg_excerpt_of(line).text);
        }
        return SG_OK;
    }
    SG_TRY(fits ? SG_OK : refuse_row(self, line, cells));
    SG_TRY(self->labelled ? check_label(self, cells->cell[0]) : SG_OK);
    sg_edge edge = {.weight = 1};
    const sg_text source = sg_cell(cells, self->column[SG_SOURCE]),
                  target = sg_cell(cells, self->column[SG_TARGET]),
                  weight = sg_cell(cells, self->column[SG_WEIGHT]);
    SG_EXPECT(&reader->input,
              self->weighted || !layout->naming ||
                  !sg_text_equal(source, sg_text_of(self->end_names[0].text)) ||
                  !sg_text_equal(target, sg_text_of(self->end_names[1].text)) ||
                  !sg_is_word(source),
              "the names of the columns come again; remove this line");
    if (self->weighted) {
        SG_TRY(layout->attributes
                   ? read_attributes(self, weight, &edge.weight)
                   : sg_cell_weight(&reader->input, weight, layout->table.separator, &edge.weight));
    }
    SG_TRY(sg_read_variable(reader, source, &edge.row));
    SG_TRY(sg_read_variable(reader, target, &edge.column));
    compare_with_first(self, line, weight, edge);
    self->plain = self->column[SG_SOURCE] == 0 && self->column[SG_TARGET] == 1 &&
                  layout->table.width == 2U + self->weighted && !layout->attributes &&
                  !reader->variables.words && !self->tally.default_names;
    return add_edge(self, edge);
}

/* A line that begins as a comment does is a row where the first column holds words or labels, and
 * the rest of it fits. A lone c that stands among such rows is one even if it does not fit. */
static bool is_marked_row(edge_table *self, sg_text line, const sg_cells *cells, bool fits) {
    const sg_text_table *table = &self->layout->table;
    sg_variables *variables = &self->reader->variables;
    const size_t number = self->reader->input.line;
    const bool letter = !strchr("#%", *line.begin), begun = self->tally.rows || table->first_row,
               possible = self->labelled || variables->words;
    const sg_text first = sg_cell(cells, 0);
    if (!fits) {
        return letter && variables->words && self->tally.rows && cells->count <= table->width + 1;
    }
    if (!letter && (sg_text_length(first) < 2 || sg_is_blank(first.begin[1]) ||
                    first.begin[1] == *first.begin || !possible)) {
        return false;
    }
    /* "#a b 1" is rather the edge a b, commented out, unless other names begin so too. */
    const bool commented =
        !letter && !self->labelled && sg_names_find(&variables->names, first, true) == SG_NO_NAME &&
        *sg_cell(cells, self->column[SG_TARGET]).begin != *first.begin &&
        (!begun || sg_names_find(&variables->names, (sg_text){first.begin + 1, first.end}, true) !=
                       SG_NO_NAME);
    if (commented || !possible) {
        variables->doubtful_comment = number;
        return false;
    }
    self->reader->amended |= !letter || self->labelled;
    if ((!letter || !begun) && self->marked_rows++ == 0) {
        sg_note(self->reader,
                "line %zu was read as an edge; begin it with \"# \" if it is a comment", number);
    }
    return true;
}

/* A polynomial may list its pairs first and then linear terms "i w", as chook does, so that the
 * head does not show them. */
static bool may_be_linear_term(const edge_table *self, const sg_cells *cells, size_t *index) {
    const sg_reader *reader = self->reader;
    uint64_t count = 0;
    const bool fits = cells->count == 2 && sg_field_count(cells->cell[0], &count) &&
                      count < SG_MAX_VARIABLES && sg_is_number(cells->cell[1]);
    *index = (size_t)count;
    return fits && !reader->options.format && !self->layout->naming && !reader->options.columns &&
           self->weighted && self->tally.rows > 0 && !reader->variables.words &&
           (reader->problem == SG_PROBLEM_QUBO || reader->problem == SG_PROBLEM_ISING) &&
           reader->entries.diagonal.count == self->linear;
}

static sg_status take_linear_term(edge_table *self, sg_text line, size_t index, sg_text cell) {
    sg_reader *reader = self->reader;
    double weight = 0;
    if (self->linear++ == 0) {
        self->linear_line = reader->input.line;
        self->linear_text = sg_excerpt_of(line);
    }
    sg_count_index(reader, index);
    SG_TRY(sg_cell_weight(&reader->input, cell, self->layout->table.separator, &weight));
    return sg_entries_add(&reader->entries, index, index, weight, reader->input.error);
}

/* Edges that have lost a cell would be few, repeat a variable, or stand among the others. */
static sg_status check_linear_terms(const edge_table *self) {
    sg_reader *reader = self->reader;
    size_t repeats = 0;
    SG_TRY(sg_block_canonicalise(&reader->entries.diagonal, SG_REPEATS_ADD, &repeats,
                                 reader->input.error));
    const char *hint = self->linear == 1 && reader->input.line == self->linear_line
                           ? ", unless the file is cut off"
                           : "";
    reader->input.line = self->linear_line;
    SG_EXPECT(&reader->input,
              self->linear >= SG_LEAST_LINEAR_TERMS && !repeats &&
                  self->tally.last_line < self->linear_line,
              "expected two variables and a weight, found \"%s\"; give --format terms if it is a "
              "linear term%s",
              self->linear_text.text, hint);
    sg_note(reader, "the %zu lines of two numbers from line %zu on are linear terms", self->linear,
            self->linear_line);
    return SG_OK;
}

static sg_status take_line(edge_table *self, sg_text line) {
    sg_cells cells;
    const bool fits = sg_split_edge(self->layout, line, &cells);
    if (sg_is_comment(line) && !(sg_is_among_rows(&self->layout->table, &self->reader->input) &&
                                 is_marked_row(self, line, &cells, fits))) {
        return sg_take_comment(self->reader, line);
    }
    sg_note_end_comment(self->reader, line);
    size_t index = 0;
    if (!fits && may_be_linear_term(self, &cells, &index)) {
        return take_linear_term(self, line, index, cells.cell[1]);
    }
    return cells.count > 0 ? take_row(self, line, &cells, fits) : SG_OK;
}

/* Whether the first field, or one that follows it after a single separator, is such as 007. */
static inline bool has_padded_index(sg_text line) {
    const char *second = sg_append_digits(line.begin, &(uint64_t){0});
    return (line.begin[0] == '0' && second > line.begin + 1) ||
           (second + 2 < line.end && second[1] == '0' && sg_is_digit(second[2]));
}

/* Most rows are two indices and a number, and this is where the time goes. */
static inline sg_status take_plain_row(edge_table *self, sg_text line, bool *taken) {
    sg_reader *reader = self->reader;
    sg_fields fields = {line.begin, line.end, self->layout->table.separator};
    sg_edge edge = {.weight = 1};
    *taken = (reader->variables.padded || !has_padded_index(line)) &&
             sg_scan_pair(&fields, 0, SG_MAX_VARIABLES, &edge);
    if (*taken && self->weighted) {
        *taken = sg_fields_left(&fields) &&
                 (fields.separator == ' ' ||
                  !memchr(fields.next, '#', (size_t)(fields.end - fields.next)));
        SG_TRY(*taken ? sg_read_weight(&reader->input, &fields, &edge.weight) : SG_OK);
    }
    *taken = *taken && !sg_fields_left(&fields);
    if (*taken) {
        sg_count_index(reader, edge.row);
        sg_count_index(reader, edge.column);
    }
    return *taken ? add_edge(self, edge) : SG_OK;
}

typedef enum header_sign {
    NO_SIGN,
    WEAK_SIGN,
    STRONG_SIGN
} header_sign;

/* Whether the first row of a table without a header could be one. */
static header_sign find_header_sign(const edge_table *self, const char **what) {
    const edge_tally *tally = &self->tally;
    const sg_edge first = tally->first;
    const bool csv = self->layout->table.separator != ' ', apart = !tally->first_is_met;
    /* 0,1,2 are pandas' names if the edge 0,1 comes again, if neither node does, or if no other
     * weight is written as 2 is. */
    if (tally->default_names && !self->reader->stated.vartype) {
        *what = "could be pandas' column names";
        const bool odd_weight = self->weighted && tally->whole_weights[0] == 0 &&
                                (tally->whole_weights[1] > 0 || (csv && tally->rows > 3));
        return !csv && !self->weighted ? NO_SIGN
               : odd_weight || tally->first_comes_again || (csv && tally->rows > 4 && apart)
                   ? STRONG_SIGN
                   : WEAK_SIGN;
    }
    /* Words that occur nowhere else may be a title or column names. */
    const size_t words =
        (size_t)(first.row >= SG_MAX_VARIABLES) + (first.column >= SG_MAX_VARIABLES);
    if (self->reader->variables.word_count > 0 && words > 0) {
        *what = "is neither like the other edges, nor known column names";
        const bool only_words =
                       tally->largest < (first.row < SG_MAX_VARIABLES ? first.column : first.row),
                   lone_pair = apart && words == 2 && !self->weighted;
        return (only_words && (words == 2 || !self->weighted)) || (lone_pair && csv)
                   ? STRONG_SIGN
                   : (lone_pair ? WEAK_SIGN : NO_SIGN);
    }
    *what = "could be an edge or a header \"n m\" for --format rudy or qubist";
    return !self->weighted && first.column + 1 == tally->rows && tally->largest <= first.row
               ? STRONG_SIGN
               : NO_SIGN;
}

/* A row that shares no named variable with the others and has the sum of their weights holds
 * totals, as does a last one with the sums of all columns. Weights of both signs could have such a
 * sum by chance. Gives its line, or 0. */
static size_t find_unlabelled_totals(const edge_table *self) {
    const edge_tally *tally = &self->tally;
    const bool conclusive = self->reader->variables.word_count > 0 && tally->rows > 4 &&
                            tally->size_sum > 0 && fabs(tally->sum.weight) >= tally->size_sum;
    if (conclusive && !tally->first_is_met && is_weight_sum(tally, 2 * tally->first.weight)) {
        return tally->first_line;
    }
    const bool all_sums = tally->rows > 3 && self->weighted &&
                          tally->sum.row == 2 * tally->last.row &&
                          tally->sum.column == 2 * tally->last.column;
    return (all_sums || (conclusive && tally->last_is_new)) &&
                   is_weight_sum(tally, 2 * tally->last.weight)
               ? tally->last_line
               : 0;
}

/* Where the format was given, a sign of a header or of totals gets only a note. */
static sg_status check_outer_rows(const edge_table *self) {
    sg_reader *reader = self->reader;
    sg_input *input = &reader->input;
    const edge_tally *tally = &self->tally;
    const size_t end = input->line;
    const char *what = NULL;
    const header_sign first =
        tally->rows > 1 && !self->layout->table.header.number && !reader->options.header
            ? find_header_sign(self, &what)
            : NO_SIGN;
    input->line = tally->first_line;
    SG_EXPECT(input, first < STRONG_SIGN || reader->options.format,
              "\"%s\" %s; give --header %zu if it is no edge, and else --header none",
              tally->first_text.text, what, input->line);
    if (first) {
        sg_note(reader, "\"%s\" was read as an edge, though it %s; --header %zu leaves it out",
                tally->first_text.text, what, input->line);
    }
    input->line = find_unlabelled_totals(self);
    SG_EXPECT(input, !input->line || reader->options.format,
              "the %s row holds the totals of the others; delete it, or give --format coo if it is "
              "an edge",
              input->line == tally->first_line ? "first" : "last");
    if (input->line) {
        sg_note(reader, "line %zu was read as an edge, though it holds the totals of the others",
                input->line);
    }
    input->line = self->marked_count_line;
    SG_EXPECT(input, !self->counted_labels || !input->line,
              "this line could be a comment or an edge; remove its mark, or put a blank after it");
    input->line = end;
    return SG_OK;
}

/* SNAP's comment names two columns, and a third may hold times rather than weights. */
static void note_unnamed_weights(sg_reader *reader, const sg_text_table *table) {
    for (size_t k = 0; k < table->comment_count; k++) {
        sg_cells names;
        sg_split_cells(sg_list_fields(sg_comment_text(table->comments[k].text)), &names);
        if (names.count == 2 && sg_find_ends(&names, (size_t[2]){0}) == SG_SURE_NAMES) {
            sg_note(reader,
                    "line %zu names two columns, and the third was taken as the weights; --columns "
                    "1,2 leaves it out",
                    table->comments[k].number);
        }
    }
}

static sg_status begin(edge_table *self) {
    sg_reader *reader = self->reader;
    sg_edge_layout *layout = self->layout;
    sg_text_table *table = &layout->table;
    const size_t *column = self->column = table->columns.of;
    self->weighted = column[SG_WEIGHT] != SG_NO_COLUMN;
    self->labelled = column[SG_SOURCE] && column[SG_TARGET] && column[SG_WEIGHT];
    /* Above rows of words, 0,1,2 can only be pandas' names for the columns. */
    table->first_row += !table->header.number && !reader->options.header && !table->first_row &&
                        layout->rows > 1 && layout->word_rows[1] + 1 == layout->rows &&
                        sg_is_one_of(table->lines[0].text, self->weighted ? "012" : "01");
    reader->variables.words = layout->words = layout->words || layout->rows == 0;
    if (layout->naming) {
        SG_TRY(check_names(self));
        describe_columns(self);
        self->end_names[0] = sg_excerpt_of(sg_cell(&layout->names, column[SG_SOURCE]));
        self->end_names[1] = sg_excerpt_of(sg_cell(&layout->names, column[SG_TARGET]));
        /* The columns are not simply i, j, w, perhaps after row numbers. */
        const size_t first = column[column[SG_TARGET] < column[SG_SOURCE]];
        reader->amended =
            self->weighted && (column[SG_WEIGHT] != first + 2 || first + 3 != table->width);
    } else if (self->weighted && !layout->attributes && !reader->options.columns) {
        note_unnamed_weights(reader, table);
    }
    return sg_take_titles(reader, table);
}

sg_status sg_read_edge_table(sg_reader *reader) {
    SG_TRY(reader->edges ? SG_OK : sg_find_edge_layout(reader));
    edge_table self = {.reader = reader, .layout = reader->edges};
    sg_input *input = &reader->input;
    SG_TRY(begin(&self));
    for (sg_text line; sg_next_row(&self.layout->table, input, &line);) {
        bool taken = false;
        SG_TRY(self.plain ? take_plain_row(&self, line, &taken) : SG_OK);
        SG_TRY(taken ? SG_OK : take_line(&self, line));
    }
    SG_TRY(input->status);
    SG_TRY(self.linear ? check_linear_terms(&self) : SG_OK);
    SG_TRY(check_outer_rows(&self));
    reader->amended |= self.totals > 0;
    if (!self.weighted) {
        SG_EXPECT(input, !reader->stated.vartype || self.tally.rows == 0,
                  "the file has a vartype, but no weights; is it cut off?");
        sg_take_as_unweighted(reader);
    }
    SG_TRY(sg_end_open_list(reader, self.tally.rows + self.linear,
                            reader->format->info.format == SG_FORMAT_COO));
    input->line = 0;
    SG_EXPECT(input, reader->problem,
              "the list does not say what it means, as a line \"# vartype=SPIN\" would; give "
              "--problem ising, --problem qubo or --problem maxcut");
    return SG_OK;
}
