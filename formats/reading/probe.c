#include "formats/reading/probe.h"

enum {
    FEW_COLUMNS = 8 /* a wider matrix may have the variables i, j and w by chance */
};

size_t sg_count_width(const sg_probe *file, size_t width) {
    size_t count = 0;
    for (size_t k = 0; k < file->count; k++) {
        count += file->lines[k].width == width;
    }
    return count;
}

bool sg_is_counted_list(const sg_probe *file) {
    const sg_shape *lines = file->lines;
    const sg_problem problem = file->options->problem;
    const bool pairs = lines[0].width == 2 && lines[1].width == 2 &&
                       sg_count_width(file, 3) < sg_count_width(file, 2);
    const bool lone_edge = file->count == 1 && problem == SG_PROBLEM_MAXCUT &&
                           lines[0].values[0] == 0 && lines[0].values[1] > 0;
    const bool table =
        problem && file->count >= 2 && (lines[1].width != 3 || lines[0].values[0] == 0);
    bool worded_pairs = file->count > 1; /* as with a date after each edge */
    for (size_t k = 0; k < file->count; k++) {
        worded_pairs &= lines[k].width > 2 && sg_is_counting_header(&lines[k]);
    }
    return sg_is_counting_header(lines) && !pairs && !worded_pairs && !table && !lone_edge &&
           !file->edges->attributes;
}

static bool is_entry(const sg_shape *line) {
    return line->width == 3 && line->counts >= 2;
}

bool sg_is_counted_from_0(const sg_probe *file) {
    bool found = false;
    for (const sg_shape *line = file->lines + 1; line < file->lines + file->count; line++) {
        found |= is_entry(line) && (!line->values[0] || !line->values[1]);
    }
    return found && file->options->problem && file->options->problem != SG_PROBLEM_QUBO &&
           sg_is_counted_list(file);
}

bool sg_has_only_entries(const sg_probe *file) {
    size_t entries = 0;
    for (size_t k = 0; k < file->count; k++) {
        entries += is_entry(&file->lines[k]);
    }
    return is_entry(file->lines) && entries + (file->count > 4) >= file->count &&
           !file->edges->attributes;
}

bool sg_fits_as_edges(const sg_probe *file) {
    const sg_edge_layout *edges = file->edges;
    return 2 * edges->fitting > edges->rows &&
           (edges->fitting == edges->rows || edges->rows > file->head->width + 1);
}

/* Why rows that fit as edges, without names for their columns, could be something else. */
static const char *find_other_reading(const sg_probe *file) {
    const sg_edge_layout *edges = file->edges;
    const bool pairs = file->head->width == 2;
    size_t labelled = 0;
    for (const sg_shape *row = file->lines + file->head->first_row; row < file->lines + file->count;
         row++) {
        labelled += row->leading_numbers == 0 && row->numbers + 1 == row->width;
    }
    if (!edges->naming && !pairs && !edges->attributes && labelled == edges->rows) {
        return "the first column could hold variables or label the rows; give --format edges for "
               "variables, and else --columns";
    }
    if (!edges->naming && pairs && edges->word_rows[1] == 0 && edges->word_rows[0] == edges->rows) {
        return "the numbers after the words could be nodes or weights; give --format edges for "
               "nodes, or write lines of two variables and a weight";
    }
    return !file->options->problem && edges->word_rows[1] > 0 && pairs
               ? "the format is not certain; for a graph of named nodes give --problem maxcut"
               : NULL;
}

sg_match sg_probe_edges(const sg_probe *file, bool indexed) {
    const sg_edge_layout *edges = file->edges;
    const size_t *column = file->head->columns.of;
    const bool sure = edges->naming == SG_SURE_NAMES &&
                      (edges->names.count <= FEW_COLUMNS ||
                       sg_text_length(sg_cell(&edges->names, column[SG_SOURCE])) > 2);
    const bool stated =
        file->options->columns || (sure && (file->head->first_row > 0 || file->options->header));
    const bool weighted_indices =
        column[SG_WEIGHT] != SG_NO_COLUMN && !edges->attributes && edges->word_rows[1] == 0;
    if (indexed !=
        (file->has_vartype || weighted_indices || (stated && file->named == SG_FORMAT_COO))) {
        return (sg_match){0};
    }
    return stated || file->has_vartype ? (sg_match){.evidence = SG_STATED}
           : !sg_fits_as_edges(file)   ? (sg_match){0}
           : sure || file->stated.entries
               ? (sg_match){.evidence = SG_NAMES_IN_COMMENT}
               : (sg_match){.evidence = SG_MOST_ROWS, find_other_reading(file)};
}
