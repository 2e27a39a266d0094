/* Reading a file of solutions: which form it has, and for which form of the instance it is. */
#include "formats/solutions/sample_reader.h"
#include "formats/text/npy.h"
#include "model/constraints/beyond.h"
#include "model/instances/instance.h"
#include "support/memory.h"
#include "support/options.h"

#include <stdlib.h>

static sg_status read_array(sg_sample_reader *reader) {
    sg_npy array;
    SG_TRY(sg_npy_header(&reader->input, &array));
    const size_t rows = (size_t)array.shape[0], columns = (size_t)array.shape[1], n = reader->n;
    const bool vector = rows == n && columns == 1;
    SG_EXPECT(&reader->input, vector || (rows > 0 && columns == n && n > 0),
              "the array is %zu by %zu, but the instance has %zu variables", rows, columns, n);
    SG_TRY(sg_npy_whole(&reader->input, &array));
    for (size_t row = 0; row < (vector ? 1 : rows); row++) {
        for (size_t i = 0; i < n; i++) {
            const uint64_t bits = sg_npy_bits_at(&array, vector ? i : row, vector ? 0 : i);
            SG_TRY(sg_add_value(reader, sg_npy_value(&array, bits)));
        }
        SG_TRY(sg_end_sample(reader, SG_IN_ORDER));
    }
    return SG_OK;
}

static sg_status read_text(sg_sample_reader *reader, sg_provenance *saved) {
    const char *text = NULL;
    SG_TRY(sg_input_whole(&reader->input, &text));
    SG_TRY(sg_index_names(&reader->keys, reader->input.error));
    SG_TRY(sg_read_provenance(reader, text, saved));
    SG_TRY(sg_read_mip_solution(reader, text));
    SG_TRY(reader->samples.count == 0 ? sg_read_sample_set(reader, text) : SG_OK);
    SG_TRY(reader->samples.count == 0 && !reader->ours && !reader->integers
               ? sg_read_counts(reader, text)
               : SG_OK);
    const bool may_be_table = reader->samples.count == 0 &&
                              !strchr("{[", text[strspn(text, " \t\n")]) &&
                              (!reader->ours || sg_text_find(sg_line_at(text), "layout=named"));
    SG_TRY(may_be_table ? sg_read_solution_table(reader) : SG_OK);
    return reader->samples.count == 0 ? sg_scan_solutions(reader, text) : SG_OK;
}

static sg_status read_all(sg_sample_reader *reader) {
    sg_provenance saved = {.objective = NAN};
    SG_TRY(sg_bytes_start_with(&reader->input.bytes, SG_NPY_MAGIC) ? read_array(reader)
                                                                   : read_text(reader, &saved));
    SG_TRY(reader->input.status);
    reader->input.line = 0;
    SG_EXPECT(&reader->input,
              !saved.samples || saved.samples == reader->samples.count || reader->n == 0,
              "%zu samples promised, %zu found", (size_t)saved.samples, reader->samples.count);
    const bool shots =
        reader->strings == SG_COUNTED_STRINGS || (reader->strings && reader->samples.count > 1);
    SG_TRY(shots && !reader->options.bit_order ? sg_check_bit_order(reader) : SG_OK);
    SG_TRY(sg_check_bit_sign(reader));
    SG_TRY(sg_score_samples(reader));
    return reader->starts || reader->instance != reader->scored
               ? SG_OK
               : sg_check_objective(reader, &saved);
}

static const char *describe_values(const sg_sample_reader *reader) {
    if (reader->instance->problem == SG_PROBLEM_MAXCUT) {
        return "sides";
    }
    if (reader->integers || reader->instance != reader->scored) {
        return reader->integers ? "integers" : "bits of the penalty form";
    }
    if (sg_instance_has_bits(reader->instance)) {
        return reader->other == -1 ? "spins, with -1 taken as the bit 0" : "bits";
    }
    if (reader->reversed && reader->options.bit_order == SG_BIT_ORDER_QISKIT_Z) {
        return "bits, with 1 taken as the spin -1";
    }
    return reader->other == 0 ? "bits, with 0 taken as the spin -1" : "spins";
}

/* The notes follow the struct in one allocation. */
static sg_status hand_over(sg_sample_reader *reader, sg_samples **samples) {
    *samples = malloc(sizeof **samples + sizeof reader->input.notes);
    if (!*samples) {
        return sg_out_of_memory(reader->input.error);
    }
    **samples = reader->samples;
    (*samples)->variables = sg_instance_variables(reader->scored);
    (*samples)->values = describe_values(reader);
    (*samples)->notes = memcpy(*samples + 1, reader->input.notes, sizeof reader->input.notes);
    reader->samples = (sg_samples){0};
    return SG_OK;
}

static void release_arrays(sg_samples *samples) {
    free(samples->solutions);
    free(samples->objectives);
    free(samples->occurrences);
    sg_instance_free(samples->widened);
}

/* `reader` has the instance to score on, and says what to require of the file. */
static sg_status read_as(const sg_instance *instance, sg_sample_reader reader, const char *name,
                         const sg_samples_options *options, sg_samples **samples, sg_error *error) {
    reader.instance = reader.keys.instance = instance;
    reader.n = sg_instance_value_count(instance);
    reader.digits = sg_instance_variables(instance);
    reader.integers = reader.digits > reader.n || reader.seen;
    for (size_t i = 0; instance->program && i < reader.n; i++) {
        const sg_integer *integer = &instance->program->integers[i];
        reader.integers |= integer->spin || instance->statement->stated[i].lower < 0;
        reader.thousands |= integer->upper >= 1000 || integer->lower <= -1000;
    }
    reader.other = 1;
    *samples = NULL;
    SG_TRY(sg_options_overlay(&reader.options, sizeof reader.options, options, error));
    if ((unsigned)reader.options.bit_order > SG_BIT_ORDER_QISKIT_Z) {
        return sg_fail(error, SG_INVALID, "bit order %d is not an sg_bit_order",
                       (int)reader.options.bit_order);
    }
    sg_status status =
        sg_input_open(&reader.input, name, reader.options.bytes, reader.options.length);
    status = status == SG_OK ? read_all(&reader) : status;
    status = status == SG_OK ? hand_over(&reader, samples) : status;
    release_arrays(&reader.samples);
    free(reader.tokens);
    free(reader.columns);
    free(reader.energies);
    sg_keys_release(&reader.keys);
    sg_input_close(&reader.input, status, error);
    return status;
}

/* Gives each row of the widened instance a solution of the instance itself. */
static sg_status narrow(const sg_instance *instance, bool starts, sg_samples *samples,
                        sg_error *error) {
    const size_t n = sg_instance_variables(instance);
    int8_t *made = sg_allocate(samples->count, n);
    SG_TRY(made ? SG_OK : sg_out_of_memory(error));
    bool found = true;
    for (size_t row = 0; found && row < samples->count; row++) {
        const int8_t *given = samples->solutions + row * samples->variables;
        sg_nearest_solution(instance, samples->widened, given, made + row * n);
        found = starts || sg_make_equivalent(instance, samples->widened, given, made + row * n);
    }
    for (size_t i = 0; i < samples->count * n; i++) {
        made[i] = (int8_t)sg_instance_value(instance, made[i]);
    }
    free(samples->solutions);
    sg_instance_free(samples->widened);
    samples->solutions = made;
    samples->variables = n;
    samples->widened = NULL;
    return found ? SG_OK : SG_INVALID;
}

/* A first reading finds the bounds that hold the values. */
static sg_status read_beyond_bounds(sg_sample_reader reader, const char *name,
                                    const sg_samples_options *options, sg_samples **samples,
                                    sg_error *error) {
    const sg_instance *instance = reader.scored;
    const sg_integers *integers = sg_instance_integers(instance);
    sg_instance *wide = NULL;
    double *seen = reader.seen = sg_allocate(2 * integers->count, sizeof *seen);
    SG_TRY(seen ? SG_OK : sg_out_of_memory(error));
    memcpy(seen, integers->lower, integers->count * sizeof *seen);
    memcpy(seen + integers->count, integers->upper, integers->count * sizeof *seen);
    sg_status status = read_as(instance, reader, name, options, samples, error);
    sg_samples_free(*samples);
    *samples = NULL;
    status = status == SG_OK
                 ? sg_instance_widen(instance, seen, seen + integers->count, &wide, error)
                 : status;
    free(seen);
    reader.seen = NULL;
    reader.scored = wide;
    status = status == SG_OK ? read_as(wide, reader, name, options, samples, error) : status;
    if (status != SG_OK) {
        sg_instance_free(wide);
        return status;
    }
    (*samples)->widened = wide;
    if (!options->best_only &&
        (status = narrow(instance, reader.starts, *samples, error)) != SG_OK) {
        sg_samples_free(*samples);
        *samples = NULL;
    }
    return status;
}

/* What is not a solution of a program may be one of its penalty form, or pass implied bounds. */
static sg_status read_samples(sg_sample_reader reader, const char *name,
                              const sg_samples_options *options, sg_samples **samples,
                              sg_error *error) {
    const sg_instance *instance = reader.scored;
    if (!instance->program) {
        return read_as(instance, reader, name, options, samples, error);
    }
    sg_samples_options own = {.struct_size = sizeof own};
    sg_file_content *content = NULL;
    sg_instance *form = NULL;
    sg_error second = {0};
    *samples = NULL;
    SG_TRY(sg_options_overlay(&own, sizeof own, options, error));
    if (!own.bytes) { /* a pipe can be read only once */
        SG_TRY(sg_file_unpack(name, &content, error));
        own.bytes = content->bytes;
        own.length = content->length;
        name = strcmp(name, "-") == 0 ? "standard input" : name;
    }
    sg_status status = read_as(instance, reader, name, &own, samples, error);
    if (status == SG_INVALID) {
        status = sg_penalty_form_shape(instance, &form, &second);
        status = status == SG_OK ? read_as(form, reader, name, &own, samples, &second) : status;
        if (status == SG_NO_MEMORY || strstr(second.message, "--bit-order")) {
            sg_describe_error(error, status, "%s", second.message);
        } else if (status != SG_OK) {
            const bool beyond = (own.beyond_bounds || reader.starts) &&
                                read_beyond_bounds(reader, name, &own, samples, &second) == SG_OK;
            status = beyond ? SG_OK : SG_INVALID; /* with the first cause */
        }
    }
    sg_instance_free(form);
    sg_file_content_free(content);
    return status;
}

sg_status sg_samples_read_with(const sg_instance *instance, const char *path,
                               const sg_samples_options *options, sg_samples **samples,
                               sg_error *error) {
    return read_samples((sg_sample_reader){.scored = instance, .needs_order = true}, path, options,
                        samples, error);
}

sg_status sg_samples_read(const sg_instance *instance, const char *path, sg_samples **samples,
                          sg_error *error) {
    return read_samples((sg_sample_reader){.scored = instance}, path, NULL, samples, error);
}

sg_status sg_starts_read(const sg_instance *instance, const char *path, sg_samples **samples,
                         sg_error *error) {
    return read_samples((sg_sample_reader){.scored = instance, .starts = true}, path, NULL, samples,
                        error);
}

sg_status sg_samples_read_memory(const sg_instance *instance, const void *bytes, size_t length,
                                 const char *name, sg_samples **samples, sg_error *error) {
    const sg_samples_options options = {sizeof options, .bytes = bytes ? bytes : "",
                                        .length = bytes ? length : 0};
    return read_samples((sg_sample_reader){.scored = instance}, name ? name : "input", &options,
                        samples, error);
}

void sg_samples_free(sg_samples *samples) {
    if (samples) {
        release_arrays(samples);
    }
    free(samples);
}

sg_status sg_solution_read(const sg_instance *instance, const char *path, int8_t *solution,
                           sg_error *error) {
    sg_samples *samples = NULL;
    SG_TRY(sg_samples_read(instance, path, &samples, error));
    memcpy(solution, samples->solutions + samples->best * samples->variables, samples->variables);
    sg_samples_free(samples);
    return SG_OK;
}
