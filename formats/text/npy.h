/* NumPy's array file, versions 1 to 3. */
#ifndef SG_FORMATS_TEXT_NPY_H
#define SG_FORMATS_TEXT_NPY_H

#include "formats/text/input.h"

#define SG_NPY_MAGIC "\x93NUMPY"

typedef struct sg_npy {
    size_t dimensions; /* at most 2 */
    uint64_t shape[2]; /* 1 where there is no such dimension */
    bool fortran_order;
    char kind; /* f, i, u or b */
    size_t item_size;
    bool big_endian;
    size_t items_read;
    const unsigned char *items; /* as stored, after sg_npy_whole */
} sg_npy;

sg_status sg_npy_header(sg_input *input, sg_npy *array);

/* The next `count` items, in the order that they are stored. */
sg_status sg_npy_items(sg_input *input, sg_npy *array, size_t count, double *values);

/* Refuses anything after the last item. */
sg_status sg_npy_end(sg_input *input);

/* Or all the items at once. They last as long as the input. */
sg_status sg_npy_whole(sg_input *input, sg_npy *array);
uint64_t sg_npy_bits_at(const sg_npy *array, size_t row, size_t column);
double sg_npy_value(const sg_npy *array, uint64_t bits);

#endif
