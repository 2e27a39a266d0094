#include "formats/reading/edges.h"
#include "formats/reading/variables.h"

#include <math.h>

static sg_status read_node(sg_reader *reader, const sg_npy *array, size_t row, size_t side,
                           size_t *variable) {
    const uint64_t bits = sg_npy_bits_at(array, row, side);
    const double value = sg_npy_value(array, bits);
    if (array->kind != 'f' && array->item_size == 8) { /* a double would lose digits */
        return sg_integer_variable(reader, value < 0, value < 0 ? -bits : bits, variable);
    }
    const double exact = array->kind != 'f' || array->item_size == 8 ? 0x1p53
                         : array->item_size == 4                     ? 0x1p24
                                                                     : 0x1p11;
    SG_EXPECT(&reader->input, value == floor(value),
              "row %zu does not begin with two whole numbers, as an edge i, j, w does; a matrix "
              "must be square",
              row);
    SG_EXPECT(&reader->input, fabs(value) < exact,
              "a node in row %zu may have lost digits; save the array as integers", row);
    return sg_integer_variable(reader, value < 0, (uint64_t)fabs(value), variable);
}

static sg_status add_edge(sg_reader *reader, const sg_npy *array, size_t row) {
    size_t source = 0, target = 0;
    SG_TRY(read_node(reader, array, row, 0, &source));
    SG_TRY(read_node(reader, array, row, 1, &target));
    const double weight =
        array->shape[1] == 3 ? sg_npy_value(array, sg_npy_bits_at(array, row, 2)) : 1;
    SG_EXPECT(&reader->input, isfinite(weight), "the weight in row %zu is NaN or infinite", row);
    return sg_entries_add_pair(&reader->entries, source, target, weight, reader->input.error);
}

sg_status sg_read_edge_array(sg_reader *reader, sg_npy *array) {
    const size_t rows = (size_t)array->shape[0], columns = (size_t)array->shape[1];
    SG_EXPECT(&reader->input, columns == 2 || columns == 3,
              "the array is %zu by %zu: not square, and not rows of edges i, j, w%s", rows, columns,
              rows == 2 || rows == 3 ? "; transpose it if its columns are edges" : "");
    if (columns == 2) {
        sg_take_as_unweighted(reader);
    }
    SG_EXPECT(&reader->input, reader->problem,
              "an array does not say what it means; give --problem qubo, --problem ising or "
              "--problem maxcut");
    sg_note(reader, "each of the array's %zu rows is an edge: two variables%s", rows,
            columns == 3 ? " and a weight" : "");
    SG_TRY(sg_npy_whole(&reader->input, array));
    for (size_t row = 0; row < rows; row++) {
        SG_TRY(add_edge(reader, array, row));
    }
    return sg_end_open_list(reader, rows, false);
}
