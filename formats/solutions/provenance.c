/* Our own files say which problem they were saved for, so that another one is not scored by
 * mistake. */
#include "formats/solutions/sample_reader.h"
#include "model/instances/instance.h"
#include "support/number.h"

static sg_status read_our_comment(sg_sample_reader *reader, sg_text line, sg_provenance *saved) {
    sg_text value;
    reader->input.line = 1;
    SG_TRY(sg_check_comment(&reader->input, line));
    reader->input.line = 0;
    if (sg_comment_setting(line, "format=samples samples", &value)) {
        SG_EXPECT_TEXT(&reader->input, sg_field_count(value, &saved->samples), "a count", value);
    }
    if (sg_comment_setting(line, "variables", &value) && sg_field_count(value, &saved->variables) &&
        sg_comment_setting(line, "problem", &value)) {
        saved->problem = sg_excerpt_of(value);
    }
    if (sg_comment_setting(line, "objective", &value)) {
        SG_EXPECT_TEXT(&reader->input, sg_field_number(value, &saved->objective), "an objective",
                       value);
    }
    reader->ours = *saved->problem.text;
    return SG_OK;
}

/* The report of solve, which another tool's JSON is told from by its keys. */
static void read_our_json(const char *text, sg_provenance *saved) {
    const sg_text all = sg_text_of(text + strspn(text, " \t\n"));
    sg_excerpt problem = {{0}};
    double objective = NAN;
    size_t signs = 0;
    for (sg_fields items = *all.begin == '{' && strstr(text, "\"timed_out\"")
                               ? sg_fields_of((sg_text){all.begin + 1, all.end}, ',')
                               : (sg_fields){0};
         sg_fields_left(&items);) {
        sg_fields item = sg_fields_of(sg_next_item(&items), ':');
        const sg_text key = sg_next_item(&item), value = sg_next_item(&item);
        const char *kind =
            sg_text_find(key, "\"instance\"") ? sg_text_find(value, "\"problem\": \"") : NULL;
        const char *count = kind ? sg_text_find(value, "\"variables\": ") : NULL;
        if (count && sg_scan_count(count, &saved->variables)) {
            problem = sg_excerpt_of((sg_text){kind, kind + strcspn(kind, "\"")});
        }
        objective = !sg_text_find(key, "\"objective\"") || sg_field_number(value, &objective)
                        ? objective
                        : NAN;
        signs += sg_text_find(key, "\"timed_out\"") != NULL;
    }
    saved->problem = signs > 0 ? problem : saved->problem;
    saved->objective = signs > 0 ? objective : NAN;
}

/* A generated model and the files that we write of it are one problem with several objectives. */
static bool may_be_restated(const sg_sample_reader *reader, const sg_provenance *saved) {
    const sg_instance *instance = reader->instance;
    return strcmp(saved->problem.text, sg_problem_name(instance->problem)) != 0 &&
           (instance->exported || instance->problem == SG_PROBLEM_MODEL ||
            strcmp(saved->problem.text, sg_problem_name(SG_PROBLEM_MODEL)) == 0);
}

#define ANOTHER "the solution was saved for another problem: "
#define ANYWAY "; to score it anyway, give its values alone"

sg_status sg_read_provenance(sg_sample_reader *reader, const char *text, sg_provenance *saved) {
    if (*text == '#' && sg_text_find(sg_line_at(text), "spinglass-version")) {
        SG_TRY(read_our_comment(reader, sg_line_at(text), saved));
    } else {
        read_our_json(text, saved);
    }
    const char *problem = sg_problem_name(reader->instance->problem);
    SG_EXPECT(&reader->input,
              reader->starts || !*saved->problem.text ||
                  (saved->variables == reader->n &&
                   (strcmp(saved->problem.text, problem) == 0 || may_be_restated(reader, saved))),
              ANOTHER "%s in %llu variables, but this is %s in %zu%s", saved->problem.text,
              (unsigned long long)saved->variables, problem, reader->n,
              saved->variables == reader->n ? ANYWAY : "");
    return SG_OK;
}

/* Why the objective may differ from the saved one, or NULL. Release 1.0.0 saved it without regard
 * to an offset or a scale in a comment, and to the labels of some rows and columns. */
static const char *explain_objective(const sg_sample_reader *reader, const sg_provenance *saved) {
    const sg_instance *instance = reader->instance;
    const double objective = reader->samples.objectives[0],
                 constant = sg_instance_constant(instance);
    const double scale = instance->stated_scale != 0 ? instance->stated_scale : 1;
    if (may_be_restated(reader, saved)) {
        return "this problem in another form, or another problem";
    }
    if (sg_is_near(objective, scale * saved->objective + constant, 1e-9) ||
        sg_is_near(objective, scale * saved->objective, 1e-9)) {
        return scale == 1 ? "this problem without its constant" : "this problem without its scale";
    }
    return instance->amended ? "this file with other rows or columns taken, or another problem"
                             : NULL;
}

sg_status sg_check_objective(sg_sample_reader *reader, const sg_provenance *saved) {
    const double objective = reader->samples.objectives[0];
    char then[SG_NUMBER_LENGTH], now[SG_NUMBER_LENGTH];
    if (!*saved->problem.text || isnan(saved->objective) ||
        sg_is_near(objective, saved->objective, 1e-9)) {
        return SG_OK;
    }
    const char *reason = explain_objective(reader, saved);
    SG_EXPECT(&reader->input, reason,
              ANOTHER "there its objective was %s, but here it is %s" ANYWAY,
              sg_write_number(saved->objective, then), sg_write_number(objective, now));
    sg_note(reader, "the solution was saved for %s with the objective %s, which was %s",
            saved->problem.text, sg_write_number(saved->objective, then), reason);
    return SG_OK;
}
