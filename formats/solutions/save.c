#include "formats/solutions/keys.h"
#include "formats/text/fields.h"
#include "formats/text/output.h"
#include "model/instances/instance.h"
#include "support/number.h"

#include <inttypes.h>

/* The solution of a labelled matrix stays one value a line, with the label as a comment. */
static bool is_table(const sg_instance *instance) {
    return sg_instance_variable_name(instance, 0) && instance->format != SG_FORMAT_MATRIX;
}

/* As a cell of CSV. In a comment, the name itself may not begin a cell. */
static sg_status write_name(sg_output *output, sg_keys *keys, size_t variable, bool comment,
                            sg_error *error) {
    sg_text name;
    SG_TRY(sg_written_name(keys, sg_text_of(sg_instance_variable_name(keys->instance, variable)),
                           false, &name, error));
    const char *quote =
        !comment && (strpbrk(name.begin, ",;|\"# ({") || *name.begin == '%') ? "\"" : "";
    sg_output_text(output, quote);
    for (const char *c = name.begin; c < name.end; c++) {
        if (comment && (*c == ',' || *c == ';') && c[1] && strchr("=+-@\"", c[1])) {
            sg_output_format(output, "\\x%02x", (unsigned char)*c);
        } else {
            sg_output_bytes(output, c, 1);
            sg_output_text(output, *c == '"' ? quote : "");
        }
    }
    sg_output_text(output, quote);
    return SG_OK;
}

static void write_value(sg_output *output, const sg_instance *instance, const int8_t *solution,
                        size_t variable, char after) {
    int64_t value = 0;
    sg_solution_values(instance, solution, variable, 1, &value);
    sg_output_text(output, value < 0 ? "-" : "");
    sg_output_index(output, (size_t)imaxabs(value), after);
}

static sg_status write_lines(sg_output *output, sg_keys *keys, const int8_t *solution,
                             sg_error *error) {
    const sg_instance *instance = keys->instance;
    const bool table = is_table(instance), remarks = instance->names && !table;
    sg_output_text(output, table ? "variable,value\n" : "");
    for (size_t i = 0; i < sg_instance_value_count(instance); i++) {
        if (table) {
            SG_TRY(write_name(output, keys, i, false, error));
            sg_output_text(output, ",");
        }
        write_value(output, instance, solution, i, remarks ? ' ' : '\n');
        if (remarks) {
            sg_output_text(output, "# ");
            SG_TRY(write_name(output, keys, i, true, error));
            sg_output_text(output, "\n");
        }
    }
    return SG_OK;
}

sg_status sg_solution_write(const sg_instance *instance, const int8_t *solution, const char *path,
                            sg_error *error) {
    double objective = 0;
    char text[SG_NUMBER_LENGTH];
    sg_output *output = NULL;
    SG_TRY(sg_instance_objective(instance, solution, &objective, error));
    SG_TRY(sg_output_open(path, &output, error));
    sg_output_format(
        output, "# spinglass-version=%d format=solution problem=%s variables=%zu objective=%s%s\n",
        SG_FILE_VERSION, sg_problem_name(instance->problem), sg_instance_value_count(instance),
        sg_write_number(objective, text), is_table(instance) ? " layout=named" : "");
    sg_keys keys = {.instance = instance};
    const sg_status status = write_lines(output, &keys, solution, error);
    sg_keys_release(&keys);
    return sg_output_close(output, status, error);
}

static sg_status write_rows(sg_output *output, sg_keys *keys, size_t count, const int8_t *solutions,
                            bool csv, sg_error *error) {
    const sg_instance *instance = keys->instance;
    const size_t n = sg_instance_value_count(instance);
    const bool named = sg_instance_variable_name(instance, 0);
    const bool table = named || csv;
    if (named || !csv) {
        sg_output_format(
            output,
            "# spinglass-version=%d format=samples samples=%zu problem=%s variables=%zu%s\n",
            SG_FILE_VERSION, count, sg_problem_name(instance->problem), n,
            named ? " layout=named" : "");
    }
    for (size_t i = 0; table && i < n; i++) {
        if (named) {
            SG_TRY(write_name(output, keys, i, false, error));
        } else {
            sg_output_format(output, "x%zu", i);
        }
        sg_output_text(output, i + 1 < n ? "," : ",objective\n");
    }
    for (size_t row = 0; row < count; row++, solutions += sg_instance_variables(instance)) {
        double objective = 0;
        char text[SG_NUMBER_LENGTH];
        SG_TRY(sg_instance_objective(instance, solutions, &objective, error));
        for (size_t i = 0; i < n; i++) {
            write_value(output, instance, solutions, i, table ? ',' : ' ');
        }
        sg_output_format(output, "%s%s\n",
                         table ? "" : "# objective=", sg_write_number(objective, text));
    }
    return SG_OK;
}

static sg_status write_samples(const sg_instance *instance, size_t count, const int8_t *solutions,
                               const char *path, bool csv, sg_error *error) {
    sg_output *output = NULL;
    if (count == 0) {
        return sg_fail(error, SG_INVALID, "there are no solutions to save");
    }
    SG_TRY(sg_output_open(path, &output, error));
    sg_keys keys = {.instance = instance};
    const sg_status status = write_rows(output, &keys, count, solutions, csv, error);
    sg_keys_release(&keys);
    return sg_output_close(output, status, error);
}

sg_status sg_samples_write(const sg_instance *instance, size_t count, const int8_t *solutions,
                           const char *path, sg_error *error) {
    return write_samples(instance, count, solutions, path, false, error);
}

sg_status sg_samples_export(const sg_instance *instance, size_t count, const int8_t *solutions,
                            const char *path, sg_error *error) {
    const char *name = path && strrchr(path, '/') ? strrchr(path, '/') : path;
    return write_samples(instance, count, solutions, path, name && strstr(name, ".csv"), error);
}
