/* What a format's probe is given, and what it answers. The format with the strongest evidence is
 * chosen; in a tie, that which the file's name suggests. */
#ifndef SG_FORMATS_READING_PROBE_H
#define SG_FORMATS_READING_PROBE_H

#include "formats/reading/edges.h"

typedef enum sg_evidence {
    SG_NO_EVIDENCE,
    SG_NOTHING_ELSE,   /* the format is what remains if no other fits */
    SG_MOST_ROWS,      /* fit its columns */
    SG_ROW_COUNT,      /* is the format's too */
    SG_ALL_ROWS,       /* or all but one, so that the reader can name the fault */
    SG_ROWS_AND_COUNT, /* both of the last two */
    SG_OWN_NOTATION,   /* rows have what those of other formats cannot have */
    SG_NAMES_IN_COMMENT,
    SG_COUNTING_HEADER,
    SG_EXTENSION,
    SG_STATED, /* by a vartype, a header or an option; from here on the format is no guess */
    SG_STATED_AND_SHOWN,
    SG_SIGNATURE
} sg_evidence;

/* The refusal or the note, if there is one, counts only if this match is chosen. */
typedef struct sg_match {
    sg_evidence evidence;
    const char *refusal, *note;
} sg_match;

static inline sg_match sg_match_if(bool fits, sg_evidence evidence) {
    return (sg_match){.evidence = fits ? evidence : SG_NO_EVIDENCE};
}

typedef struct sg_probe {
    const sg_read_options *options;
    sg_format named; /* by the extension */
    const sg_edge_layout *edges;
    const sg_text_table *head;
    sg_shape lines[SG_HEAD_LINES]; /* of the head */
    size_t count;
    bool has_vartype;
    sg_statements stated; /* only the count of edges */
} sg_probe;

size_t sg_count_width(const sg_probe *file, size_t width);

static inline bool sg_is_counting_header(const sg_shape *line) {
    return line->counts == 2 && line->leading_numbers == 2;
}

/* "n m" and entries. Two numbers could also be an edge, or begin a matrix. */
bool sg_is_counted_list(const sg_probe *file);

/* The same with an index 0, for a problem that is known to be no QUBO. */
bool sg_is_counted_from_0(const sg_probe *file);

/* Lines "i j w", but perhaps for one. */
bool sg_has_only_entries(const sg_probe *file);

/* Most rows must fit, and all if they are as few as those of a matrix. */
bool sg_fits_as_edges(const sg_probe *file);

/* A table of edges is `indexed` if its variables keep their places in a solution. */
sg_match sg_probe_edges(const sg_probe *file, bool indexed);

#endif
