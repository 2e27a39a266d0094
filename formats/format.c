#include "formats/format.h"

#include "formats/text/codecs.h"
#include "formats/text/fields.h"
#include "support/texts.h"

#define ENTRY(name) extern const sg_format_descriptor sg_format_##name;
#include "formats.inc"
#undef ENTRY

const sg_format_descriptor *const sg_formats[] = {
#define ENTRY(name) &sg_format_##name,
#include "formats.inc" /* NOLINT(readability-duplicate-include) */
    NULL};

const sg_format_descriptor *sg_format_descriptor_of(sg_format format) {
    const sg_format_descriptor *const *each = sg_formats;
    while (*each && (*each)->info.format != format) {
        each++;
    }
    return *each;
}

const sg_format_info *sg_format_describe(sg_format format) {
    return (const sg_format_info *)sg_format_descriptor_of(format); /* its first member */
}

const sg_format_info *sg_format_at(size_t k) {
    for (const sg_format_descriptor *const *each = sg_formats; *each; each++) {
        size_t before = 0;
        for (const sg_format_descriptor *const *other = sg_formats; *other; other++) {
            before += (*other)->info.format < (*each)->info.format;
        }
        if (before == k) {
            return &(*each)->info;
        }
    }
    return NULL;
}

sg_status sg_format_find(const char *name, sg_format *format, sg_error *error) {
    char names[sizeof error->message / 2] = "auto";
    const sg_format_info *info = NULL;
    for (size_t k = 0; (info = sg_format_at(k)) && !sg_text_is(sg_text_of(name), info->name); k++) {
        SG_EXTEND(names, ", %s", info->name);
    }
    *format = info ? info->format : SG_FORMAT_AUTO;
    return info || sg_text_is(sg_text_of(name), "auto")
               ? SG_OK
               : sg_fail(error, SG_INVALID, "the format must be one of %s, not \"%s\"", names,
                         sg_excerpt_of(sg_text_of(name)).text);
}

sg_format sg_format_of_name(const char *path) {
    sg_text name = sg_text_of(path);
    for (const sg_codec *codec = sg_codecs; codec->name; codec++) {
        (void)sg_drop_ending(&name, sg_text_of(codec->extension));
    }
    for (const sg_format_descriptor *const *each = sg_formats; *each; each++) {
        sg_fields endings = sg_fields_of(sg_text_of((*each)->info.extensions), ' ');
        while (sg_fields_left(&endings)) {
            if (sg_drop_ending(&name, sg_next_field(&endings))) {
                return (*each)->info.format;
            }
        }
    }
    return SG_FORMAT_AUTO;
}
