#include "formats/reading/edges.h"
#include "formats/reading/variables.h"

static bool is_edge(const sg_edge_layout *layout, const sg_cells *cells) {
    const size_t *column = layout->table.columns.of;
    for (sg_role side = SG_SOURCE; side <= SG_TARGET; side++) {
        const sg_text end = sg_cell(cells, column[side]);
        if (!sg_is_variable(end, &(bool){false}) && !(layout->words && end.begin < end.end)) {
            return false;
        }
    }
    const sg_text weight = sg_cell(cells, column[SG_WEIGHT]);
    return cells->count <= layout->table.width &&
           (column[SG_WEIGHT] == SG_NO_COLUMN ||
            (layout->attributes ? *weight.begin == '{' : sg_is_number(weight)));
}

static void split_row(const sg_text_table *table, sg_text line, sg_cells *cells) {
    sg_split_cells(sg_fields_of(sg_without_comment(line), table->separator), cells);
}

bool sg_split_edge(const sg_edge_layout *layout, sg_text line, sg_cells *cells) {
    split_row(&layout->table, line, cells);
    if (is_edge(layout, cells)) {
        return true;
    }
    /* Lists that were joined or edited may change their separator. */
    sg_cells other;
    sg_split_cells(sg_list_fields(line), &other);
    const bool fits =
        other.count == layout->table.width && is_edge(layout, &other) &&
        !sg_is_cut_wrongly(other.cell[1]) &&
        (other.count > 2 || !layout->words || cells->count == 1 || sg_text_has(line, '#'));
    if (fits) {
        *cells = other;
    }
    return fits;
}

/* Whether the text stands in one of the first `columns` cells of a line from `first` on. */
static bool recurs(const sg_text_table *table, size_t first, sg_text text, size_t columns) {
    for (size_t k = first; k < table->count && text.begin < text.end; k++) {
        sg_fields fields = sg_fields_of(table->lines[k].text, table->separator);
        for (size_t column = 0; column < columns; column++) {
            if (sg_text_equal(sg_next_field(&fields), text)) {
                return true;
            }
        }
    }
    return false;
}

static bool has_recurring_end(const sg_text_table *table, size_t first, const sg_cells *cells) {
    return recurs(table, first, sg_cell(cells, 0), 2) || recurs(table, first, sg_cell(cells, 1), 2);
}

static void count_rows(sg_edge_layout *layout) {
    const sg_text_table *table = &layout->table;
    layout->rows = table->count - table->first_row;
    layout->fitting = layout->word_rows[0] = layout->word_rows[1] = 0;
    bool words = layout->words = false;
    for (size_t k = table->first_row; k < table->count; k++) {
        sg_cells cells;
        const bool fits = sg_split_edge(layout, table->lines[k].text, &cells);
        layout->fitting +=
            fits && (layout->naming || table->width > 2 || *cells.cell[0].begin != '[' ||
                     !sg_is_cut_wrongly(cells.cell[0]));
        for (sg_role side = SG_SOURCE; fits && side <= SG_TARGET; side++) {
            const sg_text end = cells.cell[table->columns.of[side]];
            const bool word = sg_is_word(end);
            layout->word_rows[side] += word;
            words |= word && (side == SG_TARGET || !sg_rank(end, SG_TOTAL));
        }
    }
    layout->words = words;
}

static sg_cells cells_of_row(const sg_text_table *table, size_t row) {
    sg_cells cells;
    split_row(table, sg_row_at(table, row), &cells);
    return cells;
}

/* R and pandas number the rows in a first column, which has no cell in the header if blanks
 * separate. It is given an empty name. */
static void name_row_numbers(sg_edge_layout *layout) {
    sg_cells *names = &layout->names;
    const sg_cells first = cells_of_row(&layout->table, 0),
                   second = cells_of_row(&layout->table, 1);
    uint64_t number = 0, next = 0;
    layout->numbered = first.count == names->count + 1 && sg_field_count(first.cell[0], &number) &&
                       number <= 1 &&
                       (layout->naming == SG_SURE_NAMES ||
                        (sg_field_count(sg_cell(&second, 0), &next) && next == number + 1));
    if (layout->numbered) {
        memmove(names->cell + 1, names->cell, names->count++ * sizeof *names->cell);
        names->cell[0] = sg_text_of("");
        layout->table.columns.of[SG_SOURCE]++;
        layout->table.columns.of[SG_TARGET]++;
    }
}

/* A column whose name is unknown or less sure counts only if it holds numbers, as does a last one
 * of totals where there is no other. */
static void find_weights(sg_edge_layout *layout) {
    sg_text_table *table = &layout->table;
    sg_columns *columns = &table->columns;
    bool numeric[SG_MOST_CELLS] = {0};
    for (size_t row = 0; table->first_row + row < table->count; row++) {
        const sg_cells cells = cells_of_row(table, row);
        for (size_t k = 0; k < cells.count; k++) {
            numeric[k] |= sg_is_number(cells.cell[k]);
        }
    }
    const sg_cells first = cells_of_row(table, 0);
    for (size_t k = 0; k < table->width; k++) {
        const sg_text name = layout->names.cell[k];
        const bool last = k + 1 == table->width && !columns->rank[SG_WEIGHT];
        const int rank = last && (sg_rank(name, SG_TOTAL) || *sg_cell(&first, k).begin == '{')
                             ? 0
                             : sg_weight_rank(name);
        if (k != columns->of[SG_SOURCE] && k != columns->of[SG_TARGET] && rank >= 0) {
            const bool holds_weights = numeric[k] || (last && *sg_cell(&first, k).begin == '{');
            sg_offer_column(columns, SG_WEIGHT, k, rank > 1 || holds_weights ? 2 + rank : rank);
        }
    }
    layout->attributes = *sg_cell(&first, columns->of[SG_WEIGHT]).begin == '{';
}

/* pandas' own names for columns: 0, 1 and perhaps 2 after that of its index, or 0 after the two
 * levels of a stacked matrix. */
static sg_naming find_default_names(const sg_cells *names, size_t ends[2]) {
    const size_t count = names->count;
    if (count != 3 && count != 4) {
        return SG_NO_NAMES;
    }
    const sg_text *last = names->cell + count - 3;
    const bool indexed = sg_text_length(names->cell[0]) == 0 ||
                         (count == 4 && sg_is_one_of(names->cell[0], "unnamed0 index"));
    const bool stacked = sg_text_is(last[2], "0") &&
                         ((sg_text_is(last[0], "level_0") && sg_text_is(last[1], "level_1")) ||
                          (count == 3 && indexed && sg_text_length(last[1]) == 0));
    bool counted = indexed;
    for (size_t k = 1; counted && k < count; k++) {
        counted =
            sg_text_length(names->cell[k]) == 1 && (size_t)(*names->cell[k].begin - '0') == k - 1;
    }
    if (stacked || counted) {
        ends[0] = stacked ? count - 3 : 1;
        ends[1] = ends[0] + 1;
    }
    return stacked ? SG_SURE_NAMES : counted ? SG_OTHER_NAMES : SG_NO_NAMES;
}

/* Sets the columns by the header, and tells whether its names are pandas' own. */
static bool follow_header(sg_edge_layout *layout) {
    sg_text_table *table = &layout->table;
    table->columns = sg_no_columns();
    sg_split_cells(sg_header_fields(table), &layout->names);
    const sg_naming by_default = find_default_names(&layout->names, table->columns.of);
    layout->naming = by_default ? by_default : sg_find_ends(&layout->names, table->columns.of);
    if (layout->naming) {
        name_row_numbers(layout);
        table->width = layout->names.count;
        find_weights(layout);
        count_rows(layout);
    }
    return by_default;
}

/* Whether the header is rather an edge, or heads a matrix. */
static bool may_be_no_header(const sg_edge_layout *layout) {
    const sg_text_table *table = &layout->table;
    const sg_cells *names = &layout->names;
    size_t labels = 0, edges_above = 0;
    for (size_t k = 1 + layout->numbered; k < names->count; k++) {
        labels += recurs(table, table->first_row, names->cell[k], 1);
    }
    for (size_t k = 0; k + 1 < table->first_row; k++) {
        edges_above += sg_split_edge(layout, table->lines[k].text, &(sg_cells){0});
    }
    const bool sure = layout->naming == SG_SURE_NAMES,
               few_fit = 2 * layout->fitting <= layout->rows;
    if ((labels + 1 + layout->numbered == names->count && labels > 1 && !layout->word_rows[1]) ||
        edges_above > sure) {
        return layout->words || edges_above == 0 || few_fit;
    }
    const bool repeated = has_recurring_end(table, table->first_row, names);
    return sure ? repeated && names->count == 2 && !sg_is_one_of(names->cell[0], "source from src")
                : few_fit || (layout->words && (repeated || names->count == 2));
}

/* Unknown names are rather prose if a blank follows a digit; and in a comment, if they have any
 * blank or are not separated as the rows are. */
static bool is_prose(const sg_edge_layout *layout, bool comment) {
    const char separator = sg_header_fields(&layout->table).separator;
    bool found = comment && (separator != layout->table.voted_separator || separator == ' ');
    for (size_t k = 0; k < layout->names.count; k++) {
        const sg_text name = layout->names.cell[k];
        found |= sg_text_has(name, ' ') && (comment || sg_is_digit(*name.begin));
    }
    return found && layout->naming == SG_OTHER_NAMES;
}

typedef struct header_search {
    sg_edge_layout *layout;
    sg_naming least;
} header_search;

static bool names_edges(void *user) {
    const header_search *search = user;
    sg_edge_layout *layout = search->layout;
    const bool by_default = follow_header(layout);
    return layout->naming >= search->least && !is_prose(layout, false) &&
           ((by_default && (layout->naming == SG_SURE_NAMES || layout->word_rows[1] > 0 ||
                            layout->rows >= layout->table.width)) ||
            !may_be_no_header(layout));
}

/* The rows must have as many cells as there are names, which prose seldom does. */
static bool comment_names_edges(void *user) {
    sg_edge_layout *layout = user;
    const sg_cells first = cells_of_row(&layout->table, 0);
    if (follow_header(layout) || !layout->naming || layout->numbered || layout->attributes ||
        first.count != layout->names.count || is_prose(layout, true)) {
        return false;
    }
    return first.count == 2
               ? 2 * layout->fitting > layout->rows
               : layout->table.columns.rank[SG_WEIGHT] || layout->naming == SG_SURE_NAMES;
}

/* A title never begins with a number. */
static size_t count_possible_titles(const sg_text_table *table) {
    size_t k = 0;
    while (k < table->count && !sg_shape_of(sg_list_fields(table->lines[k].text)).leading_numbers) {
        k++;
    }
    return k;
}

static bool try_lines(sg_text_table *table, sg_header_fn accepts, void *user) {
    bool found = false;
    for (size_t k = 0, titles = count_possible_titles(table); !found && k < titles; k++) {
        found = sg_try_line(table, k, accepts, user);
    }
    return found;
}

/* Of the lines above the rows, the surest names count. */
static bool find_header(sg_edge_layout *layout) {
    for (header_search search = {layout, SG_SURE_NAMES}; search.least; search.least--) {
        if (try_lines(&layout->table, names_edges, &search)) {
            return true;
        }
    }
    return sg_try_comments(&layout->table, 0, comment_names_edges, layout);
}

static void take_columns_in_order(sg_edge_layout *layout, size_t width) {
    sg_text_table *table = &layout->table;
    table->width = width;
    table->columns = sg_no_columns();
    for (sg_role role = SG_SOURCE; role < width; role++) {
        table->columns.of[role] = role;
    }
    count_rows(layout);
}

/* Two variables, and a weight unless more cells stand in edges without one. */
static void find_unnamed_columns(sg_edge_layout *layout) {
    const sg_text_table *table = &layout->table;
    layout->naming = SG_NO_NAMES;
    layout->numbered = false;
    layout->attributes = table->count && table->lines[(table->count - 1) / 2].text.end[-1] == '}';
    take_columns_in_order(layout, 2);
    const size_t pairs = layout->fitting;
    take_columns_in_order(layout, 3);
    if (2 * pairs > 3 * layout->fitting) {
        layout->attributes = false;
        take_columns_in_order(layout, 2);
    }
}

/* Titles are no edges, and share no variable with one. */
static void pass_titles(sg_edge_layout *layout, size_t titles) {
    sg_text_table *table = &layout->table;
    layout->words = false;
    for (sg_cells cells;
         table->first_row < titles && table->first_row + 1 < table->count &&
         !sg_split_edge(layout, table->lines[table->first_row].text, &cells) &&
         !has_recurring_end(table, table->first_row + 1, &cells) &&
         !(cells.count == table->width && sg_is_digit(*cells.cell[cells.count - 1].begin));) {
        table->first_row++;
    }
    count_rows(layout);
}

/* The column that an item of --columns numbers or names, or SG_NO_COLUMN. */
static size_t find_column(const sg_cells *names, sg_text item) {
    uint64_t number = 0;
    if (sg_field_count(item, &number)) {
        return (size_t)number - 1;
    }
    size_t found = SG_NO_COLUMN;
    for (size_t k = 0; k < names->count; k++) {
        const bool alike =
            found == SG_NO_COLUMN && sg_is_one_of(names->cell[k], sg_word_of(item).text);
        found = alike || sg_text_equal(names->cell[k], item) ? k : found;
    }
    return found;
}

typedef struct column_request {
    sg_edge_layout *layout;
    sg_cells items;
} column_request;

static bool names_a_requested_column(void *user) {
    column_request *request = user;
    sg_cells *names = &request->layout->names;
    sg_split_cells(sg_header_fields(&request->layout->table), names);
    size_t found = 0;
    for (size_t k = 0; k < request->items.count; k++) {
        found += find_column(names, request->items.cell[k]) != SG_NO_COLUMN;
    }
    return found == request->items.count && !sg_is_number(request->items.cell[0]);
}

/* --columns picks the two variables and the weight by number or by name; or, as "w,i,j" does, it
 * stands for a header. */
static sg_status follow_request(sg_input *input, column_request *request) {
    sg_edge_layout *layout = request->layout;
    sg_text_table *table = &layout->table;
    const sg_cells *items = &request->items;
    size_t *column = table->columns.of, ends[2] = {0, 1}, found = 0, moved = 0;
    if (!layout->naming && layout->names.count > 0) {
        name_row_numbers(layout);
    }
    table->columns = sg_no_columns();
    table->width = layout->names.count;
    for (size_t row = 0; row < table->count; row++) {
        const sg_cells cells = cells_of_row(table, row);
        const bool title =
            row + 1 < table->count &&
            !sg_shape_of(sg_fields_of(sg_row_at(table, row), table->separator)).numbers;
        table->width = !layout->names.count && !title && cells.count > table->width ? cells.count
                                                                                    : table->width;
    }
    for (size_t k = 0; k < items->count; k++) {
        const size_t at = find_column(&layout->names, items->cell[k]);
        found += at < table->width;
        moved += at != SG_NO_COLUMN && at != k;
    }
    const bool named = sg_find_ends(items, ends) > SG_OTHER_NAMES;
    if (found == items->count && found <= 3 && (!named || ends[0] + ends[1] == 1)) {
        for (size_t k = 0; k < found; k++) {
            column[k] = find_column(&layout->names, items->cell[k]);
        }
        layout->attributes &= column[SG_WEIGHT] == 2;
    } else {
        SG_EXPECT(input, named && items->count == table->width && moved == 0,
                  "--columns must give the two variables and perhaps the weight by their numbers "
                  "from 1 or their names in the header, or name all %zu columns, as w,i,j does",
                  table->width);
        layout->names = *items;
        memcpy(column, ends, sizeof ends);
        find_weights(layout);
    }
    SG_EXPECT(input, column[0] != column[1] && column[0] != column[2] && column[1] != column[2],
              "--columns gives a column twice");
    count_rows(layout);
    return SG_OK;
}

sg_status sg_find_edge_layout(sg_reader *reader) {
    const sg_read_options *options = &reader->options;
    sg_edge_layout *layout = reader->edges = sg_pool_take(&reader->pool, 1, sizeof *layout);
    SG_TRY(sg_pool_status(&reader->pool, reader->input.error));
    sg_text_table *table = &layout->table;
    SG_TRY(sg_table_look(&reader->input, SG_LIST_TABLE, options->header, table));
    column_request request = {.layout = layout};
    sg_split_cells(sg_fields_of(sg_text_of(options->columns ? options->columns : ""), ','),
                   &request.items);
    SG_EXPECT(&reader->input, !options->columns || request.items.count >= 2,
              "--columns needs at least two columns, between commas");
    if (table->header.number || (!options->header && options->columns &&
                                 (try_lines(table, names_a_requested_column, &request) ||
                                  sg_try_comments(table, 0, names_a_requested_column, &request)))) {
        (void)follow_header(layout);
    } else if (options->header || !find_header(layout)) {
        layout->naming = SG_NO_NAMES;
        layout->names.count = 0;
    }
    if (!layout->naming) {
        find_unnamed_columns(layout);
    }
    SG_TRY(options->columns ? follow_request(&reader->input, &request) : SG_OK);
    const size_t titles = count_possible_titles(table);
    if (!table->header.number && !options->header && titles > 0) {
        pass_titles(layout, titles);
    }
    return SG_OK;
}
