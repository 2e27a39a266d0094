/* A square matrix as text or CSV. */
#include "formats/reading/matrix_labels.h"
#include "formats/reading/probe.h"
#include "formats/writing/writer.h"

enum {
    WIDEST = 44721, /* the root of SG_MAX_TERMS */
    FEW_COLUMNS = 8
};

/* As 0,1,2 and 1,2,3 do. */
static bool counts_columns(const sg_shape *line) {
    bool fits = line->counts == line->width && line->width <= 3 && line->values[0] <= 1;
    for (size_t k = 1; fits && k < line->width; k++) {
        fits = line->values[k] == line->values[0] + k;
    }
    return fits;
}

/* Whether up to four rows name distinct pairs, and every index from 0 or 1 to the largest. */
static bool reads_well_as_list(const sg_shape *rows, size_t count) {
    uint64_t used = 1, pairs[4];
    for (size_t k = 0; k < count; k++) {
        const uint64_t *ends = rows[k].values;
        if (count > 4 || rows[k].counts < 2 || ends[0] > 2 * count || ends[1] > 2 * count ||
            (rows[k].width == 2 && ends[0] == ends[1])) {
            return false;
        }
        pairs[k] = (uint64_t)1 << ends[0] | (uint64_t)1 << ends[1];
        for (size_t before = 0; before < k; before++) {
            if (pairs[before] == pairs[k]) {
                return false;
            }
        }
        used |= pairs[k];
    }
    return (used & (used + 1)) == 0;
}

/* Whether two or three rows that could be entries are symmetric or triangular. */
static bool reads_well_as_matrix(const sg_shape *rows, size_t count) {
    bool upper = true, lower = true, symmetric = true;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = i + 1; j < count; j++) {
            upper = upper && rows[j].values[i] == 0;
            lower = lower && rows[i].counts > j && rows[i].values[j] == 0;
            symmetric = symmetric && rows[i].counts > j && rows[i].values[j] == rows[j].values[i];
        }
    }
    return upper || lower || symmetric;
}

static const char
    matrix_or_list[] =
        "this could be a 3 by 3 matrix or a list of entries; give --format matrix or --format coo",
    read_as_matrix[] =
        "this was read as a 3 by 3 matrix; give --format coo if its rows are entries i, j, w";

/* For lines "i j w". One or two rows of a CSV file may be what is left of a matrix. */
static sg_match probe_entries(const sg_probe *file) {
    const size_t count = file->count;
    const bool square =
        count == 3 || (count == 4 && !file->options->header && counts_columns(file->lines));
    const bool csv = file->lines[0].separator != ' ' || file->named == SG_FORMAT_MATRIX;
    const bool usual = square && reads_well_as_matrix(file->lines + count - 3, 3);
    if (csv && (count < 3 || (square && (usual || !reads_well_as_list(file->lines, count))))) {
        return (sg_match){.evidence = SG_ROWS_AND_COUNT,
                          .note = square && !usual ? read_as_matrix : NULL};
    }
    const bool doubtful = square && !(file->named == SG_FORMAT_EDGES && count == 3);
    return (sg_match){.evidence = doubtful ? SG_ROWS_AND_COUNT : SG_NO_EVIDENCE, matrix_or_list};
}

/* For rows that fit as edges, but may be so few that they could be those of a matrix. */
static sg_match probe_edges(const sg_probe *file) {
    const sg_edge_layout *edges = file->edges;
    const sg_shape *end = file->lines + file->count, *first = end - edges->rows;
    size_t numeric = 0, titles = 0;
    for (const sg_shape *row = first; row < end; row++) {
        const bool remark = edges->naming && !row->last_is_number;
        numeric +=
            row->numbers > 0 && row->numbers + (row->leading_numbers == 0) + remark >= row->width;
        titles += row == first + titles &&
                  (end[-1].leading_numbers ? row->leading_numbers : row->numbers) == 0;
    }
    first += titles <= 2 && titles < edges->rows ? titles : 0;
    const size_t rows = (size_t)(end - first), width = file->head->width;
    const bool numbered = !file->options->header &&
                          (file->head->first_row == 0 || !edges->naming) && counts_columns(first);
    const bool indexed =
        edges->naming && !edges->numbered && width > 3 && sg_text_length(edges->names.cell[0]) == 0;
    const bool few =
        rows + indexed <= width + numbered || (!file->head->whole && width > FEW_COLUMNS);
    if (!few || 2 * numeric <= rows || edges->attributes || file->named == SG_FORMAT_EDGES) {
        return (sg_match){0};
    }
    const bool list = width <= 3 && reads_well_as_list(first, rows);
    const bool matrix = rows >= width && width <= 3 && reads_well_as_matrix(end - width, width);
    if (list && width == 2 && rows == edges->rows && file->options->problem == SG_PROBLEM_MAXCUT) {
        return (sg_match){matrix && rows == 2 ? SG_ROW_COUNT
                                              : SG_NO_EVIDENCE, /* it would have a loop */
                          .refusal = "this could be a 2 by 2 matrix or two edges; give --format "
                                     "matrix or --format edges"};
    }
    if (!list || width < 3 || rows != 3 || matrix) {
        return (sg_match){.evidence = SG_ROW_COUNT};
    }
    const bool weights =
        sg_weight_rank(sg_cell(&edges->names, file->head->columns.of[SG_WEIGHT])) >= 2;
    return (sg_match){.evidence = SG_ROW_COUNT, weights ? matrix_or_list : NULL, read_as_matrix};
}

static const char too_many_rows[] =
    "there are more rows than columns, so the table is not square; if the rows are edges, pick "
    "their variables and any weight as in --columns 1,2,3, and for a polynomial give --format "
    "terms";

static sg_match probe(const sg_probe *file) {
    if (sg_has_only_entries(file)) {
        return probe_entries(file);
    }
    if (sg_fits_as_edges(file)) {
        return probe_edges(file);
    }
    const size_t width = file->count > 0 ? file->lines[file->count - 1].width : 0;
    const bool tall = width > 3 && sg_count_width(file, width) > width + 1;
    return (sg_match){.evidence = SG_NOTHING_ELSE,
                      file->options->problem ? NULL
                      : tall                 ? too_many_rows
                             : "the format is not certain; for a matrix give --problem qubo, "
                               "ising or maxcut, and for anything else --format"};
}

/* A clean row is numbers, perhaps after a label and before a remark. The width is that under which
 * most cells stand in clean rows, so that short titles lose. */
static size_t find_width(const sg_text_table *text) {
    size_t widths[SG_HEAD_LINES], best = 0, most = 0;
    for (size_t k = 0; k < text->count; k++) {
        const sg_shape shape = sg_shape_of(sg_array_fields(text->lines[k].text, text->separator));
        const size_t width = shape.numbers + (shape.leading_numbers == 0);
        widths[k] = shape.numbers > 0 && width + !shape.last_is_number == shape.width ? width : 0;
        size_t cells = 0;
        for (size_t other = 0; other <= k; other++) {
            cells += widths[other] == widths[k] ? widths[k] : 0;
        }
        best = cells > most ? widths[k] : best;
        most = cells > most ? cells : most;
    }
    return best;
}

static sg_status add_label(sg_texts *labels, sg_text cell, sg_error *error) {
    return sg_texts_append(labels, cell.begin, sg_text_length(cell), error);
}

static sg_status copy_cells(sg_fields fields, size_t most, sg_texts *labels, sg_error *error) {
    for (sg_texts_shorten(labels, 0); labels->count < most && sg_fields_left(&fields);) {
        SG_TRY(add_label(labels, sg_next_field(&fields), error));
    }
    return SG_OK;
}

/* Whether the line is the size, a title or names. One that is mostly numbers is a row, however
 * faulty, so that its fault is reported. */
static sg_status is_above_rows(sg_reader *reader, sg_labelled_matrix *table, sg_fields fields,
                               bool *above) {
    const sg_shape shape = sg_shape_of(fields);
    const size_t width = table->width;
    const bool full = shape.width == width || shape.width == width + 1;
    *above =
        shape.width < width && shape.width <= 2 && shape.counts == shape.width &&
        (shape.width == 0 || (shape.values[0] == width && shape.values[shape.width - 1] == width));
    if (*above) {
        return SG_OK;
    }
    sg_fields rest = fields;
    const sg_text first = sg_next_field(&rest);
    sg_text last = first;
    while (sg_fields_left(&rest)) {
        last = sg_next_field(&rest);
    }
    const bool mixed_names = full && first.begin == first.end && shape.numbers + 1 < shape.width;
    *above =
        shape.numbers < shape.width && (sg_rank(last, SG_TOTAL) || mixed_names ||
                                        shape.width < width || 2 * shape.numbers < shape.width);
    if ((*above && full) || (shape.width + 1 == width && table->header.count != width)) {
        SG_TRY(copy_cells(fields, width, &table->header, reader->input.error));
        *above = *above || sg_labels_count_up(&table->header, 0);
    }
    return SG_OK;
}

/* A spreadsheet's errors, such as #N/A, are no comments. Nor is a row whose label, such as #1,
 * stands above a column too. */
static bool is_comment(const sg_texts *header, sg_text line, sg_fields fields) {
    bool comment =
        *line.begin == '%' || (*line.begin == '#' && (line.begin[1] < 'A' || line.begin[1] > 'Z'));
    const sg_text label = sg_next_field(&fields);
    for (size_t k = 0; comment && k < header->count && sg_text_length(label) > 1; k++) {
        comment = !sg_text_equal(label, sg_text_of(header->items[k]));
    }
    return comment;
}

static sg_status find_first_row(sg_reader *reader, sg_text_table *text, sg_labelled_matrix *table) {
    if (text->header.number) {
        return copy_cells(sg_header_fields(text), table->width, &table->header,
                          reader->input.error);
    }
    for (bool above = !reader->options.header; above && text->first_row < text->count;
         text->first_row += above) {
        const sg_line line = text->lines[text->first_row];
        /* MATLAB displays "1.0e+03 *" above numbers that it has divided and rounded. */
        sg_fields words = sg_fields_of(line.text, ' ');
        reader->input.line = line.number;
        SG_EXPECT(&reader->input,
                  !sg_is_number(sg_next_field(&words)) || !sg_text_is(sg_next_field(&words), "*"),
                  "\"%s\" scales a rounded display; save the matrix itself, as writematrix does",
                  sg_excerpt_of(line.text).text);
        const sg_fields fields = sg_array_fields(line.text, text->separator);
        SG_TRY(is_comment(&table->header, line.text, fields)
                   ? SG_OK
                   : is_above_rows(reader, table, fields, &above));
    }
    return sg_take_titles(reader, text);
}

static sg_status take_row(sg_reader *reader, sg_labelled_matrix *table, sg_fields fields) {
    sg_input *input = &reader->input;
    const size_t row = table->first_column.count, width = table->width;
    const sg_text text = {fields.next, fields.end};
    if (row == 0) {
        table->first_line = input->line;
        SG_TRY(copy_cells(fields, width, &table->first_row, input->error));
    }
    for (sg_fields rest = fields; row == 1 && sg_fields_left(&rest);) {
        sg_text cell = sg_next_field(&rest);
        table->pointed |=
            sg_drop_ending(&cell, sg_text_of(".0")) || (width > 4 && sg_text_has(cell, '.'));
    }
    sg_fields rest = fields;
    const sg_text first = sg_next_field(&rest);
    SG_TRY(add_label(&table->first_column, first, input->error));
    size_t column = !sg_is_number(first);
    fields = column ? rest : fields;
    if (column && table->text_cells++ == 0) {
        table->text_line = input->line;
        table->text_row = row;
        table->text = sg_excerpt_of(first);
    }
    for (double weight = 0; column < width && sg_fields_left(&fields); column++) {
        SG_TRY(sg_read_weight(input, &fields, &weight));
        SG_TRY(sg_add_cell(reader, row, column, weight));
    }
    const size_t more = sg_count_fields(fields);
    const sg_text remark = sg_next_field(&fields);
    SG_EXPECT(input,
              column == width && more <= (size_t)(table->header.count && !sg_is_number(remark)),
              "%zu cells where the other rows have %zu: \"%s\"%s", column + more, width,
              sg_excerpt_of(text).text, column < width ? sg_cut_off_hint(input) : "");
    SG_EXPECT(input, row <= width, "%s", too_many_rows);
    return more ? add_label(&table->remarks, remark, input->error) : SG_OK;
}

static sg_status read_rows(sg_reader *reader, sg_text_table *text, sg_labelled_matrix *table) {
    sg_input *input = &reader->input;
    SG_TRY(find_first_row(reader, text, table));
    /* u, v, w could also name an edge's columns. */
    for (size_t k = 0; k < table->header.count; k++) {
        reader->amended |= sg_text_is(sg_text_of(table->header.items[k]), "w");
    }
    for (sg_text line; sg_next_row(text, input, &line);) {
        const sg_fields fields = sg_array_fields(line, text->separator);
        if (!sg_is_among_rows(text, input) || is_comment(&table->header, line, fields)) {
            SG_TRY(sg_take_comment(reader, line));
        } else if (sg_fields_left(&fields)) {
            SG_TRY(take_row(reader, table, fields));
        }
    }
    SG_TRY(input->status);
    SG_EXPECT(input,
              !reader->guessed || table->first_column.count > 1 ||
                  text->first_row + (table->text_cells && !table->header.count) < 2,
              "only the last line could be a row of a matrix; for a list of edges give --columns");
    return sg_strip_labels(reader, table);
}

static sg_status read_matrix(sg_reader *reader) {
    sg_input *input = &reader->input;
    sg_text_table text;
    SG_TRY(sg_require_problem(reader));
    SG_EXPECT(input, !reader->options.columns, "--columns is for edges, not for a matrix");
    SG_TRY(sg_table_look(input, SG_MATRIX_TABLE, reader->options.header, &text));
    const size_t width = find_width(&text);
    SG_EXPECT(input, width != 0,
              text.count ? "no line holds only numbers, as a matrix's rows do; for a list of edges "
                           "give --columns"
                         : "the file is empty");
    if (width > WIDEST + 1) {
        return sg_input_fail(input, SG_TOO_LARGE, "%zu columns are more than the limit of %d",
                             width, WIDEST);
    }
    sg_labelled_matrix table = {.width = width};
    const sg_status status = read_rows(reader, &text, &table);
    sg_texts_release(&table.header);
    sg_texts_release(&table.first_row);
    sg_texts_release(&table.first_column);
    sg_texts_release(&table.remarks);
    return status;
}

static void write_cell(sg_output *output, double value, bool last) {
    sg_output_real(output, value, last ? '\n' : ',');
}

static sg_status write_matrix(sg_writer *writer) {
    SG_TRY(sg_gather_pairs(writer, SG_PROBLEM_UNKNOWN, SG_SENSE_DEFAULT, SG_SYMMETRIC));
    return sg_write_cells(writer, write_cell);
}

const sg_format_descriptor sg_format_matrix = {
    .info = {SG_FORMAT_MATRIX, "matrix", ".csv", "a square table, as text or CSV", .max_degree = 2},
    .is_table = true,
    .probe = probe,
    .read = read_matrix,
    .write = write_matrix};
