/* Which format a file is in: each descriptor says how well it fits the name and the first lines. */
#include "formats/reading/probe.h"
#include "formats/text/json.h"

static sg_match match_of(const sg_format_descriptor *format, const sg_probe *file) {
    const sg_text_table *head = file->head;
    for (size_t k = 0; format->is_signature && k < head->count + head->comment_count; k++) {
        if (format->is_signature(k < head->count ? head->lines[k].text
                                                 : head->comments[k - head->count].text)) {
            return (sg_match){.evidence = SG_SIGNATURE};
        }
    }
    if ((file->options->columns || file->options->header) && !format->is_table) {
        return (sg_match){0};
    }
    const sg_match match = format->probe ? format->probe(file) : (sg_match){0};
    const bool named = format->extension_decides && format->info.format == file->named;
    return named && match.evidence < SG_EXTENSION ? (sg_match){.evidence = SG_EXTENSION} : match;
}

static bool opens_object(sg_text line) {
    const char *next = line.begin + 1 + strspn(line.begin + 1, " \t");
    return *line.begin == '{' && (next >= line.end || *next == '"');
}

static sg_status detect_json(sg_reader *reader) {
    SG_TRY(sg_json_read(&reader->input, &reader->json));
    for (const sg_format_descriptor *const *each = sg_formats; *each; each++) {
        if ((*each)->json_key && json_object_get(reader->json, (*each)->json_key)) {
            reader->format = reader->format ? reader->format : *each;
        }
    }
    SG_EXPECT(&reader->input, reader->format,
              "the JSON is not that of dimod's to_serializable(), of bqpjson or of chook");
    return SG_OK;
}

sg_status sg_detect_format(sg_reader *reader) {
    sg_input *input = &reader->input;
    for (const sg_format_descriptor *const *each = sg_formats; *each; each++) {
        if ((*each)->magic && sg_bytes_start_with(&input->bytes, (*each)->magic)) {
            reader->format = *each;
            return SG_OK;
        }
    }
    if (sg_bytes_start_with(&input->bytes,
                            "{\"")) { /* perhaps one line that is too long to look at */
        return detect_json(reader);
    }
    SG_TRY(sg_find_edge_layout(reader));
    const sg_text_table *head = &reader->edges->table;
    sg_probe file = {&reader->options, sg_format_of_name(input->name), reader->edges, .head = head};
    if (head->count > 0 && opens_object(head->lines[0].text)) {
        return detect_json(reader);
    }
    for (; file.count < head->count; file.count++) {
        file.lines[file.count] = sg_shape_of(sg_list_fields(head->lines[file.count].text));
    }
    for (size_t k = 0; k < head->comment_count; k++) {
        file.has_vartype |= sg_comment_setting(head->comments[k].text, "vartype", &(sg_text){0});
        sg_take_edge_count(&file.stated, head->comments[k]);
    }
    sg_match best = {0};
    const sg_format_descriptor *chosen = NULL;
    for (const sg_format_descriptor *const *each = sg_formats; *each; each++) {
        const sg_match match = match_of(*each, &file);
        if (match.evidence > best.evidence ||
            (match.evidence == best.evidence && (*each)->info.format == file.named)) {
            best = match;
            chosen = *each;
        }
    }
    SG_EXPECT(input, file.count > 0 || best.evidence >= SG_EXTENSION, "the file is empty%s",
              head->comment_count == 0 ? ""
                                       : " but for comments; if those are edges, name the columns "
                                         "above them, as in source,target,weight");
    SG_EXPECT(input, !best.refusal, "%s", best.refusal);
    if (best.note) {
        sg_note(reader, "%s", best.note);
    }
    reader->format = chosen;
    reader->guessed = best.evidence < SG_STATED;
    return SG_OK;
}
