/* Edges in a table or an array, whether or not they have weights, names or more columns. */
#ifndef SG_FORMATS_READING_EDGES_H
#define SG_FORMATS_READING_EDGES_H

#include "formats/reading/lists.h"
#include "formats/text/npy.h"

enum {
    SG_LEAST_LINEAR_TERMS = 2 /* one line "i w" after pairs is rather an edge that is cut off */
};

/* How a table of edges is laid out, as its first lines and the options show. */
typedef struct sg_edge_layout {
    sg_text_table table;
    sg_naming naming;
    sg_cells names;       /* of the columns; valid as long as the table's lines */
    bool numbered;        /* the header has no cell for a first column, which numbers the rows */
    bool attributes;      /* the last cell is a dictionary, as networkx writes */
    bool words;           /* some variables are words */
    size_t rows, fitting; /* of the head */
    size_t word_rows[2];  /* those whose source, or whose target, is a word */
} sg_edge_layout;

/* Sets the reader's `edges`. */
sg_status sg_find_edge_layout(sg_reader *reader);

/* Cuts a line into cells, without its comment, and tells whether they are those of an edge. */
bool sg_split_edge(const sg_edge_layout *layout, sg_text line, sg_cells *cells);

sg_status sg_read_edge_table(sg_reader *reader);

/* After the array's header. */
sg_status sg_read_edge_array(sg_reader *reader, sg_npy *array);

#endif
