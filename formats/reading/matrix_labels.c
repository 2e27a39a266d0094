#include "formats/reading/matrix_labels.h"

#include "formats/reading/variables.h"
#include "formats/tables/columns.h"

#include <math.h>

enum {
    MANY_NODES = 8,
    MANY_DIGITS = 7,
    FEW_VARIABLES = 3 /* fewer may add up to the next by chance */
};

static sg_text label_at(const sg_texts *labels, size_t k) {
    return sg_text_of(labels->items[k]);
}

static bool are_consecutive(const sg_texts *labels, size_t first, uint64_t highest_origin) {
    uint64_t origin = 0, value = 0;
    bool counts = first < labels->count && sg_field_count(label_at(labels, first), &origin) &&
                  origin <= highest_origin;
    for (size_t k = first; counts && k < labels->count; k++) {
        counts = sg_field_count(label_at(labels, k), &value) && value == origin + k - first;
    }
    return counts;
}

bool sg_labels_count_up(const sg_texts *labels, size_t first) {
    return are_consecutive(labels, first, 1);
}

typedef struct margin {
    double sum, size, stated;
} margin;

/* The matrix within the table: n rows and columns, after `top` and `left` of labels. */
typedef struct frame {
    size_t top, left, n;
    bool totals[2];  /* a row, or a column, follows it that is labelled so */
    size_t *order;   /* the variable of each column */
    margin *margins; /* room for those of the rows or the columns */
} frame;

/* Orders the columns as the rows are if the two have the same distinct labels. `shared` is NULL
 * unless they have only some in common. The search takes no more steps than there are cells. */
static bool match_labels(const sg_texts *rows, const sg_texts *columns, frame *inner,
                         const char **shared) {
    const size_t n = inner->n;
    size_t found = 0, repeats = 0;
    for (size_t c = 0; c < n; c++) {
        const char *column = columns->items[columns->count - n + c];
        for (size_t r = 0, matches = 0; r < n; r++) {
            repeats += r < c && strcmp(columns->items[columns->count - n + r], column) == 0;
            if (strcmp(rows->items[rows->count - n + r], column) == 0 && matches++ == 0) {
                inner->order[c] = r;
                *shared = found++ == 0 ? column : *shared;
            }
        }
    }
    *shared = found < n ? *shared : NULL;
    return found == n && repeats == 0;
}

/* The entries in turn, from k = 0; false after the last. */
static bool entry_at(const sg_entries *entries, size_t k, sg_edge *entry) {
    const sg_term_block *blocks[] = {&entries->diagonal, &entries->upper, &entries->lower};
    for (size_t b = 0; b < 3; k -= blocks[b++]->count) {
        if (k < blocks[b]->count) {
            const uint32_t *pair = blocks[b]->indices + k * blocks[b]->degree;
            *entry = (sg_edge){pair[b == 2], pair[b == 1], blocks[b]->weights[k]};
            return true;
        }
    }
    return false;
}

static sg_status keep_frame(sg_reader *reader, const frame *inner) {
    sg_entries cells = reader->entries;
    reader->entries = sg_entries_empty();
    sg_status status = SG_OK;
    sg_edge cell;
    for (size_t k = 0; status == SG_OK && entry_at(&cells, k, &cell); k++) {
        const size_t row = cell.row - inner->top, column = cell.column - inner->left;
        if (row < inner->n && column < inner->n) {
            status = sg_add_cell(reader, row, inner->order[column], cell.weight);
        }
    }
    sg_entries_release(&cells);
    return status;
}

static sg_status refuse_text_cell(sg_reader *reader, const sg_labelled_matrix *table) {
    reader->input.line = table->text_line;
    return sg_refuse(
        &reader->input,
        "the first cell, \"%s\", is not a number; give --header if its line holds labels",
        table->text.text);
}

/* The first cell of a data frame's header. */
static bool names_an_index(sg_text corner) {
    return corner.begin == corner.end || sg_is_one_of(corner, "index unnamed0");
}

/* Numbers are labels only where the shape needs them to be and they look like labels. Two that
 * count up could be chance, unless the header has no name for their column. */
static sg_status find_frame(sg_reader *reader, const sg_labelled_matrix *table, frame *inner) {
    const size_t rows = table->first_column.count, width = table->width;
    const bool stated = reader->options.header;
    const bool corner_only = table->text_cells == 1 && table->text_row == 0 && rows > 1 && !stated;
    const bool indexed =
        table->header.count == width &&
        (names_an_index(label_at(&table->header, 0)) || (stated && rows + 1 == width));
    if (table->text_cells > 0 && table->text_cells < rows && !(corner_only && rows == width) &&
        !(indexed && rows + 1 == width)) {
        return refuse_text_cell(reader, table);
    }
    inner->left = table->text_cells > 0 || indexed ||
                  (rows + 1 == width && (rows > 2 || table->header.count == rows) &&
                   sg_labels_count_up(&table->first_column, 0));
    inner->n = width - inner->left;
    inner->top = rows == inner->n + 1 && !stated &&
                 (corner_only ||
                  (table->header.count == 0 && sg_labels_count_up(&table->first_row, inner->left)));
    SG_EXPECT(&reader->input, rows - inner->top == inner->n && inner->n != 0,
              "the matrix has %zu rows of %zu numbers, and is not square", rows, inner->n);
    return SG_OK;
}

/* A symmetric matrix with a faulty first cell also has a first row that matches its first column,
 * so numbers that do not count up must look like the numbers of nodes. */
static bool numbers_label_rows(const sg_labelled_matrix *table, size_t n, bool matched) {
    const sg_texts *column = &table->first_column;
    if (sg_labels_count_up(column, 1)) {
        return matched || sg_labels_count_up(&table->first_row, 1);
    }
    bool fits = matched && names_an_index(label_at(column, 0));
    if (fits && n > FEW_VARIABLES && are_consecutive(column, 1, UINT64_MAX)) { /* as years are */
        return true;
    }
    for (size_t k = 1; fits && k <= n; k++) {
        const char *label = column->items[k] + (*column->items[k] == '-');
        uint64_t node = 0;
        const bool apart =
            !label[strspn(label, "0123456789")] && (table->pointed || strlen(label) >= MANY_DIGITS);
        fits =
            apart || (sg_field_count(label_at(column, k), &node) && (node <= n || n >= MANY_NODES));
    }
    return fits;
}

/* Labels that only count the rows are no names. */
static sg_status take_names(sg_reader *reader, const sg_texts *labels, size_t n) {
    bool distinct = labels->count >= n && !sg_labels_count_up(labels, labels->count - n);
    for (size_t k = labels->count - n; distinct && k < labels->count; k++) {
        SG_TRY(sg_add_name(reader, label_at(labels, k), true, &distinct));
    }
    if (!distinct) {
        sg_names_release(&reader->variables.names);
    }
    return SG_OK;
}

/* As in c,b,a or x2,x1,x0. */
static bool names_count_down(const sg_texts *names) {
    bool falls = names->count >= 3;
    for (size_t k = names->count - 2; falls && k < names->count; k++) {
        const char *before = names->items[k - 1], *name = names->items[k];
        const size_t length = strlen(name);
        falls = length > 0 && strlen(before) == length && memcmp(before, name, length - 1) == 0 &&
                before[length - 1] == name[length - 1] + 1;
    }
    return falls;
}

static sg_status strip(sg_reader *reader, const sg_labelled_matrix *table, frame *inner) {
    sg_input *input = &reader->input;
    const size_t n = inner->n;
    const sg_texts *names = inner->top ? &table->first_row : &table->header;
    const sg_texts *rows = inner->left ? &table->first_column : &table->remarks;
    const char *shared = NULL;
    const bool matched =
        rows->count >= n && names->count >= n && match_labels(rows, names, inner, &shared);
    if (inner->top && table->text_cells == 1 && !numbers_label_rows(table, n, matched)) {
        return refuse_text_cell(reader, table);
    }
    input->line = 0;
    /* As in a pivot table of edges: rows 0, 1, 2, columns 1, 2, 3. */
    SG_EXPECT(input, !shared || !inner->left,
              "rows and columns share the label \"%s\" but not all others, so row k may not be "
              "column k; give each variable a row and a column, or drop the labels",
              sg_excerpt_of(sg_text_of(shared)).text);
    SG_EXPECT(input,
              rows->count >= n || table->header.count != n || !names_count_down(&table->header),
              "the columns' names run backwards, and nothing says whether the rows do; label the "
              "rows, or remove the names");
    bool moved = false;
    for (size_t k = 0; k < n; k++) {
        inner->order[k] = matched ? inner->order[k] : k;
        moved |= inner->order[k] != k;
    }
    if (inner->top) {
        sg_note(reader, "line %zu holds the columns' labels", table->first_line);
    }
    if (rows->count > 0) {
        sg_note(reader, "the %s column holds the rows' labels%s", inner->left ? "first" : "last",
                moved ? ", in whose order the columns were put" : "");
    }
    const bool rows_named = inner->left && !sg_labels_count_up(rows, inner->top);
    SG_TRY(take_names(reader, rows_named || matched ? rows : names, n));
    const bool whole =
        !inner->top && !inner->left && !moved && !inner->totals[0] && !inner->totals[1];
    return whole ? SG_OK : keep_frame(reader, inner);
}

static bool ends_in_total(const sg_texts *labels) {
    return labels->count > 2 && sg_rank(label_at(labels, labels->count - 1), SG_TOTAL);
}

/* Leaves out a last row and a last column that are labelled as totals. With --format matrix they
 * stay, if both are there. */
static void drop_totals(const sg_reader *reader, sg_labelled_matrix *table, frame *inner) {
    bool row = ends_in_total(&table->first_column);
    const bool column =
        ends_in_total(&table->header) && table->remarks.count == 0 && table->first_row.count > 1;
    if (reader->options.format && column &&
        (row || table->first_column.count >= table->header.count)) {
        return;
    }
    table->text_cells -= row;
    row |= column && table->first_column.count == table->header.count; /* without a label */
    inner->totals[0] = row;
    inner->totals[1] = column;
    sg_texts_shorten(&table->first_column, table->first_column.count - row);
    sg_texts_shorten(&table->header, table->header.count - column);
    sg_texts_shorten(&table->first_row, table->first_row.count - column);
    table->width -= column;
}

/* Whether the row after the first n holds the sums of `count` columns; or, if `transposed`, the
 * reverse. A spreadsheet may have rounded each cell. Sums that are all zero show nothing. */
static bool holds_sums(const sg_entries *cells, const frame *inner, size_t n, size_t count,
                       bool transposed) {
    margin *margins = memset(inner->margins, 0, count * sizeof *margins);
    sg_edge cell;
    for (size_t k = 0; entry_at(cells, k, &cell); k++) {
        const size_t place[2] = {cell.row - inner->top, cell.column - inner->left};
        const size_t row = place[transposed], column = place[!transposed];
        if (row < n && column < count) {
            margins[column].sum += cell.weight;
            margins[column].size += fabs(cell.weight);
        } else if (row == n && column < count) {
            margins[column].stated = cell.weight;
        }
    }
    bool fits = true, shown = false;
    for (size_t k = 0; k < count; k++) {
        fits = fits && fabs(margins[k].sum - margins[k].stated) <= 1e-4 * margins[k].size;
        shown |= margins[k].stated != 0;
    }
    return fits && shown;
}

static sg_status check_totals(sg_reader *reader, const sg_labelled_matrix *table,
                              const frame *inner) {
    const sg_entries *cells = &reader->entries;
    const size_t n = inner->n;
    for (size_t side = 0; side < 2; side++) {
        const char *what = side ? "column" : "row";
        if (inner->totals[side]) {
            SG_EXPECT(
                &reader->input, holds_sums(cells, inner, n, n, side),
                "the last %s is labelled as totals, but does not hold the sums; delete it, or "
                "give --format matrix if it is a variable",
                what);
            sg_note(reader, "the last %s was left out, as it holds the totals of the others", what);
        }
    }
    SG_EXPECT(&reader->input,
              reader->options.format || inner->totals[0] || inner->totals[1] ||
                  n <= FEW_VARIABLES || !holds_sums(cells, inner, n - 1, n, false) ||
                  !holds_sums(cells, inner, n - 1, n - 1, true),
              "the last row and column hold the totals of the others; delete them, or give "
              "--format matrix if they are a variable");
    SG_EXPECT(&reader->input,
              reader->options.format || !inner->left ||
                  sg_rank(label_at(&table->first_column, inner->top), SG_TOTAL) < 2,
              "the first row is labelled as totals; delete it and its column, or give --format "
              "matrix if it is a variable");
    return SG_OK;
}

sg_status sg_strip_labels(sg_reader *reader, sg_labelled_matrix *table) {
    frame inner = {0};
    drop_totals(reader, table, &inner);
    SG_TRY(find_frame(reader, table, &inner));
    reader->terms.variables = inner.n;
    inner.order = sg_pool_take(&reader->pool, inner.n, sizeof *inner.order);
    inner.margins = sg_pool_take(&reader->pool, inner.n, sizeof *inner.margins);
    SG_TRY(sg_pool_status(&reader->pool, reader->input.error));
    SG_TRY(check_totals(reader, table, &inner));
    return strip(reader, table, &inner);
}
