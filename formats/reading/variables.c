#include "formats/reading/variables.h"

#include "formats/text/json.h"
#include "formats/text/unicode.h"
#include "support/order.h"

#include <math.h>
#include <stdlib.h>

enum {
    MANY_GAPS = 1000
};

static sg_status name_variable(sg_reader *reader, sg_text name, size_t *variable) {
    SG_TRY(sg_names_add(&reader->variables.names, name, true, variable, reader->input.error));
    *variable += SG_MAX_VARIABLES;
    return SG_OK;
}

static sg_status name_integer(sg_reader *reader, bool negative, uint64_t size, size_t *variable) {
    char text[24], *first = text + sizeof text;
    do {
        *--first = (char)('0' + size % 10);
        size /= 10;
    } while (size > 0);
    first[-1] = '-';
    return name_variable(reader, (sg_text){first - negative, text + sizeof text}, variable);
}

sg_status sg_integer_variable(sg_reader *reader, bool negative, uint64_t size, size_t *variable) {
    if (size >= SG_MAX_VARIABLES || (negative && size > 0)) {
        return name_integer(reader, negative, size, variable);
    }
    sg_count_index(reader, *variable = (size_t)size);
    return SG_OK;
}

/* Digits, perhaps after a minus. */
static bool is_integer(sg_text cell) {
    const char *c = cell.begin + (sg_text_length(cell) > 1 && *cell.begin == '-');
    while (c < cell.end && sg_is_digit(*c)) {
        c++;
    }
    return c == cell.end && cell.begin < cell.end;
}

bool sg_is_variable(sg_text cell, bool *word) {
    double value = 0;
    *word = !is_integer(cell) && !(sg_field_number(cell, &value) && isfinite(value));
    return cell.begin < cell.end && (*word ? !sg_is_several_numbers(cell) : value == floor(value));
}

/* "NA" and "null" are also words that people use. */
static bool is_missing(const sg_reader *reader, sg_text cell) {
    return sg_text_is(cell, "nan") || sg_text_is(cell, "n/a") || sg_text_is(cell, "#n/a") ||
           sg_text_is(cell, "<na>") ||
           (*cell.begin == '#' && (cell.end[-1] == '!' || cell.end[-1] == '?')) ||
           (reader->terms.variables > 0 &&
            (sg_text_is(cell, "-") || sg_is_one_of(cell, "na null none")));
}

/* Among words, 007 and 1e3 are words too. Among numbers they are 7 and 1000. */
sg_status sg_read_variable(sg_reader *reader, sg_text cell, size_t *variable) {
    sg_input *input = &reader->input;
    SG_EXPECT(input, cell.begin < cell.end, "a variable has no name");
    const bool negative = *cell.begin == '-', among_words = reader->variables.words;
    uint64_t size = 0;
    if (is_integer(cell)) {
        const bool padded = cell.begin[negative] == '0' && sg_text_length(cell) > 1;
        const bool index = sg_scan_count(cell.begin + negative, &size) == cell.end &&
                           (padded ? !among_words : size < SG_MAX_VARIABLES);
        if (index && padded && !reader->variables.padded) {
            reader->variables.padded = true;
            sg_note(reader, "leading zeros do not tell variables apart: \"%s\" is the index %llu",
                    sg_excerpt_of(cell).text, (unsigned long long)size);
        }
        return index ? sg_integer_variable(reader, negative, size, variable)
                     : name_variable(reader, cell, variable);
    }
    double value = 0;
    if (!among_words && sg_field_number(cell, &value) && isfinite(value)) {
        SG_EXPECT(
            input, value == floor(value) && !memchr(cell.begin, ',', sg_text_length(cell)),
            "\"%s\" is not an index or a name; if this column holds the weights, name the columns",
            sg_excerpt_of(cell).text);
        SG_EXPECT(input, fabs(value) < 0x1p53,
                  "the variable \"%s\" may have lost digits; save it as an integer",
                  sg_excerpt_of(cell).text);
        return sg_integer_variable(reader, value < 0, (uint64_t)fabs(value), variable);
    }
    const size_t known = reader->variables.names.count;
    SG_TRY(name_variable(reader, cell, variable));
    if (reader->variables.names.count > known) {
        SG_EXPECT(input, !is_missing(reader, cell),
                  "\"%s\" stands for a missing value, not a variable", sg_excerpt_of(cell).text);
        reader->variables.first_word = reader->variables.word_count++ == 0
                                           ? sg_excerpt_of(cell)
                                           : reader->variables.first_word;
        reader->variables.words = true;
        if (sg_is_digit(cell.begin[negative]) && !reader->variables.mistyped_line) {
            reader->variables.mistyped_line = input->line;
            reader->variables.first_word = sg_excerpt_of(cell);
        }
    }
    return SG_OK;
}

sg_status sg_add_name(sg_reader *reader, sg_text name, bool cell, bool *distinct) {
    const size_t expected = reader->variables.names.count;
    size_t number = 0;
    SG_TRY(sg_names_add(&reader->variables.names, name, cell, &number, reader->input.error));
    *distinct = number == expected && name.begin < name.end;
    return SG_OK;
}

sg_status sg_json_variables(sg_reader *reader, const char *key) {
    sg_input *input = &reader->input;
    const json_t *labels = NULL;
    SG_TRY(sg_json_array(input, reader->json, key, SIZE_MAX, &labels));
    const size_t n = reader->terms.variables = json_array_size(labels);
    SG_EXPECT(input, n <= SG_MAX_VARIABLES, "more variables than the limit of %d",
              SG_MAX_VARIABLES);
    bool indices = true, distinct = true;
    for (size_t k = 0, index = 0; indices && k < n; k++) {
        indices = sg_json_index(json_array_get(labels, k), n, &index) && index == k;
    }
    for (size_t k = 0; !indices && k < n; k++) {
        sg_text name;
        SG_TRY(sg_json_label(input, json_array_get(labels, k), &name));
        SG_TRY(sg_add_name(reader, name, false, &distinct));
        SG_EXPECT(input, distinct, "the label \"%s\" is empty, or reads as an earlier one",
                  sg_excerpt_of(name).text);
    }
    return SG_OK;
}

static size_t count_listed(sg_reader *reader) {
    size_t listed = 0;
    const sg_term_block *block = NULL;
    for (size_t b = 0; (block = sg_block_at(reader, b)); b++) {
        listed += block->count * block->degree;
    }
    return listed;
}

static sg_status wants_names(sg_reader *reader, bool keep_gaps, bool *wanted) {
    const size_t n = reader->terms.variables, listed = count_listed(reader);
    size_t distinct = 0;
    const sg_term_block *block = NULL;
    *wanted = reader->variables.names.count > 0 || (!keep_gaps && n > listed);
    if (!*wanted && n > listed + MANY_GAPS && !reader->has_terms) {
        sg_note(reader,
                "the solution has a value for each index up to %zu; with --format edges it has "
                "only those that occur, by name",
                n - 1);
    }
    if (*wanted || keep_gaps) {
        return SG_OK;
    }
    bool *seen = sg_pool_take(&reader->pool, n, sizeof *seen);
    SG_TRY(sg_pool_status(&reader->pool, reader->input.error));
    for (size_t b = 0; (block = sg_block_at(reader, b)); b++) {
        for (size_t k = 0; k < block->count * block->degree; k++) {
            distinct += !seen[block->indices[k]];
            seen[block->indices[k]] = true;
        }
    }
    *wanted = distinct < n;
    return SG_OK;
}

/* Names that only case or a final stop tell apart are often one name, typed twice. */
static sg_status note_near_names(sg_reader *reader) {
    sg_names folded = {0};
    sg_status status = SG_OK;
    for (size_t k = 0, first = 0; k < reader->variables.names.count && status == SG_OK; k++) {
        const sg_text name = sg_text_of(sg_names_at(&reader->variables.names, k));
        char text[256];
        const size_t length = sg_text_length(name);
        if (length <= sizeof text) {
            memcpy(text, name.begin, length);
        }
        status = sg_names_add(
            &folded,
            length <= sizeof text ? (sg_text){text, text + sg_fold_name(text, length)} : name,
            false, &first, reader->input.error);
        if (status == SG_OK && first < k) {
            sg_note(reader,
                    "\"%s\" and \"%s\" are two variables, though they differ only in case, width "
                    "or a final stop",
                    sg_excerpt_of(sg_text_of(sg_names_at(&reader->variables.names, first))).text,
                    sg_excerpt_of(name).text);
            break;
        }
    }
    sg_names_release(&folded);
    return status;
}

static void move_indices(sg_term_block *block, const uint32_t *places) {
    for (size_t t = 0; t < block->count; t++) {
        uint32_t *term = block->indices + t * block->degree;
        for (size_t k = 0; k < block->degree; k++) {
            term[k] = places[term[k]];
        }
        if (block->degree > 2) {
            qsort(term, block->degree, sizeof *term, sg_order_indices);
        } else if (block->degree == 2 && term[0] > term[1]) {
            const uint32_t larger = term[0];
            term[0] = term[1];
            term[1] = larger;
        }
    }
}

sg_status sg_sort_variables(sg_reader *reader, sg_names *names, uint32_t **places) {
    *places = sg_pool_take_raw(&reader->pool, names->count, sizeof **places);
    SG_TRY(sg_pool_status(&reader->pool, reader->input.error));
    SG_TRY(sg_names_sort(names, *places, reader->input.error));
    sg_term_block *block = NULL;
    for (size_t b = 0; (block = sg_block_at(reader, b)); b++) {
        move_indices(block, *places);
    }
    return SG_OK;
}

/* Makes each index a name too, and leaves the names' numbers in the entries and terms. Unless the
 * indices are scattered, a table of those that are known saves looking them up again. */
static sg_status name_indices(sg_reader *reader) {
    const size_t n = reader->terms.variables, tabled = n <= 4 * count_listed(reader) ? n : 0;
    uint32_t *known = sg_pool_take(&reader->pool, tabled, sizeof *known);
    SG_TRY(sg_pool_status(&reader->pool, reader->input.error));
    sg_term_block *block = NULL;
    for (size_t b = 0; (block = sg_block_at(reader, b)); b++) {
        for (size_t k = 0; k < block->count * block->degree; k++) {
            const size_t index = block->indices[k];
            size_t variable = index < tabled && known[index] ? known[index] : index;
            SG_TRY(variable < SG_MAX_VARIABLES ? name_integer(reader, false, index, &variable)
                                               : SG_OK);
            if (index < tabled) {
                known[index] = (uint32_t)variable;
            }
            block->indices[k] = (uint32_t)(variable - SG_MAX_VARIABLES);
        }
    }
    return SG_OK;
}

static sg_status number_by_names(sg_reader *reader) {
    SG_TRY(reader->variables.word_count > 0 ? note_near_names(reader) : SG_OK);
    SG_TRY(name_indices(reader));
    SG_TRY(sg_sort_variables(reader, &reader->variables.names, &(uint32_t *){0}));
    const size_t n = reader->terms.variables = reader->variables.names.count;
    sg_note(reader, "the solution has the %zu variables that occur, in the order of their names",
            n);
    if (reader->variables.word_count > 0 && 2 * reader->variables.word_count <= n) {
        reader->input.line = reader->variables.mistyped_line;
        SG_EXPECT(
            &reader->input,
            !reader->input.line || reader->options.format == SG_FORMAT_EDGES || reader->has_terms,
            "\"%s\" is not an index, as most variables are; give --format edges if it is a name",
            reader->variables.first_word.text);
        sg_note(reader, "most names are numbers, but words such as \"%s\" are variables too: %zu",
                reader->variables.first_word.text, reader->variables.word_count);
    }
    return SG_OK;
}

sg_status sg_end_open_list(sg_reader *reader, size_t found, bool keep_gaps) {
    sg_input *input = &reader->input;
    SG_TRY(input->status);
    SG_EXPECT(input, found >= reader->stated.entries,
              "%zu entries promised, %zu found: the file is cut off", reader->stated.entries,
              found);
    SG_EXPECT(input, found > 0, "the file has no entries");
    const size_t promised = reader->stated.entries;
    if (promised > 0 && found != promised && found != 2 * promised) {
        sg_note(reader,
                "a comment counts %zu entries, but %zu were read, which is neither as many nor "
                "twice as many",
                promised, found);
    }
    if (reader->variables.doubtful_comment && reader->variables.words) {
        input->line = reader->variables.doubtful_comment;
        return sg_refuse(input, "this line could be a comment or an entry; put its first name in "
                                "quotes, or begin it with \"# \"");
    }
    bool named = false;
    SG_TRY(wants_names(reader, keep_gaps, &named));
    if (!named && !reader->variables.has_index_0 && reader->terms.variables > 0) {
        sg_note(reader,
                "indices start at 0, so the solution begins with a variable that is in no entry");
    }
    return named ? number_by_names(reader) : SG_OK;
}
