/* A table of numbers with whatever labels and totals stand around it. */
#ifndef SG_FORMATS_READING_MATRIX_LABELS_H
#define SG_FORMATS_READING_MATRIX_LABELS_H

#include "formats/reading/reader.h"
#include "support/texts.h"

/* The cells that are numbers are in the reader's entries, at their places in the whole table. */
typedef struct sg_labelled_matrix {
    size_t width;
    sg_texts header, first_row, first_column;
    sg_texts remarks; /* text in one more column, under a header */
    size_t first_line;
    size_t text_cells, text_line, text_row; /* in the first column; where the first such stands */
    sg_excerpt text;                        /* and what it holds */
    bool pointed; /* the second row has a number such as 3.0 or, if wide, any with a point */
} sg_labelled_matrix;

/* Whether the labels from `first` on are 0, 1, 2, ... or 1, 2, 3, ... */
bool sg_labels_count_up(const sg_texts *labels, size_t first);

/* Tells the labels and totals from the matrix, and leaves only the matrix in the entries. */
sg_status sg_strip_labels(sg_reader *reader, sg_labelled_matrix *table);

#endif
