#include "formats/reading/algebra.h"
#include "formats/reading/comments.h"
#include "formats/text/json.h"
#include "support/number.h"
#include "support/options.h"
#include "support/texts.h"

#include <math.h>
#include <stdlib.h>

static const sg_read_options default_options = {.struct_size = sizeof default_options};

void sg_read_options_init(sg_read_options *options, size_t struct_size) {
    sg_options_fill(options, struct_size, &default_options, sizeof default_options);
}

static sg_status take_options(sg_read_options *taken, const sg_read_options *options,
                              sg_error *error) {
    *taken = default_options;
    SG_TRY(sg_options_overlay(taken, sizeof *taken, options, error));
    if (taken->format && !sg_format_describe(taken->format)) {
        return sg_fail(error, SG_INVALID, "format %d is not an sg_format", (int)taken->format);
    }
    if ((unsigned)taken->problem > SG_PROBLEM_MAXCUT) {
        return sg_fail(error, SG_INVALID, "the problem must be unknown, Ising, QUBO or max-cut");
    }
    if ((unsigned)taken->sense > SG_MAXIMIZE) {
        return sg_fail(error, SG_INVALID, "sense %d is not an sg_sense", (int)taken->sense);
    }
    return isfinite(taken->offset) && isfinite(taken->scale)
               ? SG_OK
               : sg_fail(error, SG_INVALID, "--offset and --scale must be finite");
}

/* The option's value if it was given, and else the file's, with a note on either. */
static void settle(sg_reader *reader, const char *what, bool given, double option,
                   sg_stated_number *stated) {
    char text[SG_NUMBER_LENGTH];
    if (stated->line && stated->line != SIZE_MAX &&
        (given || (stated->value != 0 && stated->line != reader->stated.our_line))) {
        sg_note(reader, "line %zu gives the %s %s, which was %s", stated->line, what,
                sg_write_number(stated->value, text), given ? "replaced" : "applied");
    }
    *stated = given ? (sg_stated_number){option, SIZE_MAX} : *stated;
}

static sg_status apply_offset_and_scale(sg_reader *reader) {
    const sg_read_options *options = &reader->options;
    sg_statements *stated = &reader->stated;
    settle(reader, "offset", options->has_offset, options->offset, &stated->offset);
    settle(reader, "scale", options->scale != 0, options->scale, &stated->scale);
    const double scale = stated->scale.line ? stated->scale.value : 1;
    reader->input.line = 0;
    SG_EXPECT(&reader->input, scale != 0, "a scale of 0 leaves no objective");
    SG_EXPECT(&reader->input, scale > 0 || reader->problem != SG_PROBLEM_MAXSAT,
              "--scale cannot be negative for clauses");
    reader->terms.constant = scale * (reader->terms.constant + stated->offset.value);
    sg_term_block *block = NULL;
    for (size_t b = 0; scale != 1 && (block = sg_block_at(reader, b)); b++) {
        for (size_t t = 0; t < block->count; t++) {
            block->weights[t] *= scale;
        }
    }
    return SG_OK;
}

/* Where i j and j i are one term, a symmetric matrix listed in full is read as twice itself. */
static bool may_list_both_triangles(const sg_reader *reader) {
    const sg_term_block *pairs = sg_polynomial_find(&reader->terms, 2);
    const sg_format format = reader->format->info.format;
    const bool folds = reader->problem == SG_PROBLEM_ISING ||
                       reader->problem == SG_PROBLEM_MAXCUT || format == SG_FORMAT_BIQMAC ||
                       format == SG_FORMAT_ORLIB;
    return folds && !reader->unweighted && pairs && reader->entries.repeats == pairs->count;
}

static sg_status canonicalise(sg_reader *reader) {
    sg_error *error = reader->input.error;
    sg_entries *entries = &reader->entries;
    if (reader->has_terms) {
        SG_TRY(sg_polynomial_canonicalise(&reader->hard_clauses, &(size_t){0}, error));
        SG_TRY(sg_polynomial_canonicalise(&reader->terms, &entries->repeats, error));
    } else {
        SG_TRY(sg_entries_fold(entries, reader->problem, &reader->terms, error));
    }
    if (entries->repeats > 0 && !reader->algebra) {
        sg_note(reader, "repeated entries %s: %zu",
                entries->rule == SG_REPEATS_ADD ? "added up"
                : reader->unweighted ? "left out, since an edge without a weight counts once"
                                     : "that overwrote an earlier one",
                entries->repeats);
    }
    if (entries->rounded > 0) {
        sg_note(reader, "pairs that are symmetric only up to rounding, and were averaged: %zu",
                entries->rounded);
    }
    if (may_list_both_triangles(reader)) {
        sg_note(reader, "a pair listed as i j and as j i counts twice; for a symmetric matrix, "
                        "list one triangle");
    }
    if (entries->loops > 0) {
        sg_note(reader, "diagonal entries left out, since no cut holds a loop: %zu",
                entries->loops);
    }
    if (reader->stated.comments > 0) {
        sg_note(reader, "comment lines: %zu", reader->stated.comments);
    }
    sg_entries_release(entries);
    return SG_OK;
}

static sg_status parse(sg_reader *reader) {
    sg_input *input = &reader->input;
    reader->format = sg_format_descriptor_of(reader->options.format);
    SG_TRY(reader->format ? SG_OK : sg_detect_format(reader));
    SG_EXPECT(input, reader->options.index <= 1 || reader->format->holds_several,
              "--index is %zu, but a %s file holds one problem", reader->options.index,
              reader->format->info.name);
    SG_EXPECT(
        input, reader->format->is_table || !(reader->options.columns || reader->options.header),
        "--columns and --header are for tables, not for a %s file", reader->format->info.name);
    reader->problem = reader->options.problem;
    reader->entries.origin = reader->format->info.first_index;
    SG_TRY(reader->format->json_key && !reader->json ? sg_json_read(input, &reader->json) : SG_OK);
    SG_TRY(reader->format->read(reader));
    SG_TRY(input->status);
    return sg_settle_marks(input);
}

/* Before the instance is made, as these may be larger than it. */
static void release_parsing(sg_reader *reader) {
    json_decref(reader->json);
    sg_pool_release(&reader->pool);
    free(reader->term);
    free(reader->input.buffer);
    reader->input.buffer = NULL;
}

/* What the file says beyond its terms. */
static void describe(sg_reader *reader, sg_instance *instance) {
    const sg_statements *stated = &reader->stated;
    sg_names *names = &reader->variables.names;
    if (stated->maximise_line && instance->sense == SG_MINIMIZE && !reader->options.sense &&
        reader->problem != SG_PROBLEM_MAXSAT) {
        sg_note(reader,
                "line %zu speaks of maximising, but the objective is minimised unless --maximize "
                "is given",
                stated->maximise_line);
    }
    const sg_sense written = reader->problem == SG_PROBLEM_MAXCUT ? SG_MAXIMIZE : SG_MINIMIZE;
    if (stated->optimum.line && stated->problem == reader->problem && instance->sense == written &&
        !stated->scale.line && (!stated->offset.line || stated->offset.line == stated->our_line)) {
        instance->stated_optimum = stated->optimum.value;
    }
    if (names->count > 0) {
        instance->names = names->text;
        instance->name_offsets = names->offsets;
        names->text = NULL;
        names->offsets = NULL;
    }
    instance->exported = stated->our_line > 0;
    instance->declared = reader->algebra ? reader->algebra->declared : 0;
    instance->amended = reader->amended;
    instance->stated_scale = stated->scale.value;
    instance->format = reader->format->info.format;
    if (instance->notes[0]) { /* the instance's own, which is one line */
        sg_note(reader, "%.*s", (int)strcspn(instance->notes, "\n"), instance->notes);
    }
    memcpy(instance->notes, reader->input.notes, sizeof instance->notes);
}

static sg_status build(sg_reader *reader, sg_instance **instance) {
    const sg_sense given = reader->options.sense;
    sg_error *error = reader->input.error;
    SG_TRY(apply_offset_and_scale(reader));
    SG_TRY(canonicalise(reader));
    SG_TRY(reader->algebra
               ? sg_algebra_instance(reader->algebra, given ? given : reader->sense, instance)
           : reader->problem == SG_PROBLEM_MAXSAT
               ? sg_instance_adopt_clauses(&reader->terms, &reader->hard_clauses, instance, error)
               : sg_instance_adopt(reader->problem, given ? given : reader->sense, &reader->terms,
                                   instance, error));
    describe(reader, *instance);
    return SG_OK;
}

/* From the file of this name if there are no `bytes`. */
static sg_status read_instance(const void *bytes, size_t length, const char *name,
                               const sg_read_options *options, sg_instance **instance,
                               sg_error *error) {
    *instance = NULL;
    sg_reader reader = {.entries = sg_entries_empty()};
    SG_TRY(take_options(&reader.options, options, error));
    sg_status status = sg_input_open(&reader.input, name, bytes, length);
    status = status == SG_OK ? parse(&reader) : status;
    release_parsing(&reader);
    status = status == SG_OK ? build(&reader, instance) : status;
    sg_error *cause = reader.input.error;
    if (status == SG_INVALID && reader.guessed && !strstr(cause->message, "--format")) {
        SG_EXTEND(cause->message, " (read as %s; --format names another format)",
                  reader.format->info.name);
    }
    sg_entries_release(&reader.entries);
    sg_polynomial_release(&reader.terms);
    sg_polynomial_release(&reader.hard_clauses);
    sg_names_release(&reader.variables.names);
    sg_algebra_free(reader.algebra);
    sg_pool_release(&reader.pool);
    sg_input_close(&reader.input, status, error);
    return status;
}

sg_status sg_instance_read(const char *path, const sg_read_options *options, sg_instance **instance,
                           sg_error *error) {
    return read_instance(NULL, 0, path, options, instance, error);
}

sg_status sg_instance_read_memory(const void *bytes, size_t length, const char *name,
                                  const sg_read_options *options, sg_instance **instance,
                                  sg_error *error) {
    return read_instance(bytes ? bytes : "", bytes ? length : 0, name ? name : "input", options,
                         instance, error);
}

sg_format sg_instance_format(const sg_instance *instance) {
    return instance->format;
}

const char *sg_instance_notes(const sg_instance *instance) {
    return instance->notes;
}
