/* The variables of a list without a header, which may be indices, other integers or words. While
 * the list is read, an index stands for itself and name k for SG_MAX_VARIABLES + k. */
#ifndef SG_FORMATS_READING_VARIABLES_H
#define SG_FORMATS_READING_VARIABLES_H

#include "formats/reading/reader.h"

/* The largest index gives the size. */
static inline void sg_count_index(sg_reader *reader, size_t index) {
    reader->terms.variables = index < reader->terms.variables ? reader->terms.variables : index + 1;
    reader->variables.has_index_0 |= index == 0;
}

sg_status sg_read_variable(sg_reader *reader, sg_text cell, size_t *variable);
sg_status sg_integer_variable(sg_reader *reader, bool negative, uint64_t size, size_t *variable);

/* Whether the cell can name a variable; a `word` is any such cell but an integer. */
bool sg_is_variable(sg_text cell, bool *word);

static inline bool sg_is_word(sg_text cell) {
    bool word = false;
    return sg_is_variable(cell, &word) && word;
}

/* Ends a list of `found` entries. If there are names, it numbers the
 * variables that occur in the order of their names; and so it does at any gap, unless `keep_gaps`.
 */
sg_status sg_end_open_list(sg_reader *reader, size_t found, bool keep_gaps);

/* For a file that lists the names in the order of its variables. False at one that came before. */
sg_status sg_add_name(sg_reader *reader, sg_text name, bool cell, bool *distinct);

/* Gives the reader a variable for each label of the list under `key` in its JSON. Labels that are
 * the indices themselves are no names. */
sg_status sg_json_variables(sg_reader *reader, const char *key);

/* Sorts the names, and renumbers the variables of all entries and terms to match. Variable k
 * becomes (*places)[k]. */
sg_status sg_sort_variables(sg_reader *reader, sg_names *names, uint32_t **places);

#endif
