#include "formats/writing/writer.h"
#include "support/options.h"

/* The name of a format that is only read suggests nothing. */
static sg_format format_of_name(const char *path) {
    const sg_format format = path ? sg_format_of_name(path) : SG_FORMAT_AUTO;
    return format && sg_format_describe(format)->max_degree > 0 ? format : SG_FORMAT_AUTO;
}

sg_status sg_format_choose(sg_format asked, const char *path, size_t degree, sg_format *format,
                           sg_error *error) {
    *format = asked ? asked : format_of_name(path);
    *format = *format ? *format : degree <= 2 ? SG_FORMAT_COO : SG_FORMAT_TERMS;
    const sg_format_info *info = sg_format_describe(*format);
    if (!info) {
        return sg_fail(error, SG_INVALID, "format %d is not an sg_format", (int)asked);
    }
    if (info->max_degree == 0) {
        return sg_fail(error, SG_UNSUPPORTED, "the format %s can only be read; give --format %s",
                       info->name, degree <= 2 ? "coo" : "terms");
    }
    if (degree > info->max_degree) {
        return sg_fail(
            error, SG_UNSUPPORTED,
            "a %s file holds only pairs, and this instance has degree %zu; give --format terms",
            info->name, degree);
    }
    return SG_OK;
}

/* Clauses and the families of graphs have formats of their own. */
static sg_format own_format(const sg_instance *instance) {
    if (instance->problem == SG_PROBLEM_MAXSAT) {
        return sg_clauses_need_weights(instance) ? SG_FORMAT_WCNF : SG_FORMAT_CNF;
    }
    const bool graph = instance->family && instance->problem == SG_PROBLEM_MAXCUT &&
                       sg_instance_constant(instance) == 0;
    return graph ? SG_FORMAT_RUDY : SG_FORMAT_AUTO;
}

static sg_status write_file(const sg_instance *instance, sg_format format, const char *path,
                            sg_export_report *report, sg_error *error) {
    SG_TRY(sg_instance_require(instance, SG_FEATURE_COUPLINGS, "writing a file", error));
    /* Whoever names an LP file expects the constraints in it, so that must be refused. */
    const sg_format named =
        !format && instance->is_penalty_form && path ? sg_format_of_name(path) : SG_FORMAT_AUTO;
    if (named && !format_of_name(path)) {
        return sg_fail(error, SG_UNSUPPORTED,
                       "the file's name suggests the format %s, which can only be read; to write "
                       "the penalty form, end the name in .%s",
                       sg_format_describe(named)->name,
                       sg_instance_degree(instance) <= 2 ? "coo" : "terms");
    }
    format = format || format_of_name(path) ? format : own_format(instance);
    SG_TRY(sg_format_choose(format, path, sg_instance_degree(instance), &format, error));
    sg_writer writer = {.instance = instance,
                        .error = error,
                        .format = sg_format_describe(format),
                        .report.format = format,
                        .whole = !report && !sg_instance_mixture(instance),
                        .n = sg_instance_variables(instance)};
    SG_TRY(sg_output_open(path, &writer.output, error));
    const sg_status status = sg_format_descriptor_of(format)->write(&writer);
    sg_pool_release(&writer.pool);
    if (report) {
        sg_options_fill(report, report->struct_size, &writer.report, sizeof writer.report);
    }
    return sg_output_close(writer.output, status, error);
}

/* `report` may be NULL, and then the file must keep the constant. */
sg_status sg_instance_export(const sg_instance *instance, sg_format format, const char *path,
                             sg_export_report *report, sg_error *error) {
    sg_instance *form = NULL;
    SG_TRY(instance->program ? sg_instance_penalty_form(instance, 1, &form, error) : SG_OK);
    const sg_status status = write_file(form ? form : instance, format, path, report, error);
    sg_instance_free(form);
    return status;
}

sg_status sg_instance_write(const sg_instance *instance, sg_format format, const char *path,
                            sg_error *error) {
    return sg_instance_export(instance, format, path, NULL, error);
}
