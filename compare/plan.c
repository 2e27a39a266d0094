/* Methods and problems as users give them, fitted to each other. */
#include "compare/programs.h"
#include "support/error.h"
#include "support/label.h"
#include "support/number.h"
#include "support/options.h"

#include <math.h>
#include <string.h>

sg_status sg_comparison_add_methods(sg_comparison *comparison, const char *list, sg_error *error) {
    for (sg_method method = SG_METHOD_AUTO; !list && sg_method_name(method); method++) {
        const sg_competitor usual = {.factor = 1, .method = method, .by_default = true};
        if (sg_method_describe(method)->compared) {
            SG_TRY(sg_add_competitor(comparison, sg_method_name(method), usual, error));
        }
    }
    if (!list || strcmp(list, "none") == 0) {
        return SG_OK;
    }
    for (const char *at = list, *end = NULL; !end || *end; at = end + 1) {
        char name[SG_LABEL_LENGTH];
        end = at + strcspn(at, ":,");
        sg_label(at, (size_t)(end - at), name);
        const double factor = *end == ':' ? sg_read_number(end + 1, &end) : 1;
        if ((*end && *end != ',') || !(factor >= 1e-3 && factor <= 1e3)) {
            return sg_fail(error, SG_INVALID, "a :FACTOR is from 0.001 to 1000, unlike \"%.*s\"",
                           (int)strcspn(at, ","), at);
        }
        sg_method method = SG_METHOD_AUTO;
        SG_TRY(sg_method_find(name, &method, error));
        SG_TRY(sg_comparison_add_method(comparison, method, factor, error));
    }
    return SG_OK;
}

/* Drops a default method that cannot serve the instance, and refuses one that was named. */
static sg_status fit_methods(sg_comparison *comparison, const sg_instance *instance,
                             sg_error *error) {
    for (size_t c = comparison->competitor_count; c-- > 0;) {
        sg_competitor *each = &comparison->competitors[c];
        if (each->by_default && sg_method_accepts(each->method, instance, NULL) != SG_OK) {
            memmove(each, each + 1, (--comparison->competitor_count - c) * sizeof *each);
        } else if (!each->solver && !each->command) {
            SG_TRY(sg_method_accepts(each->method, instance, error));
        }
    }
    return SG_OK;
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void name_by_file(sg_comparison *comparison, sg_compared_problem *problem,
                         const char *file) {
    char label[SG_LABEL_LENGTH];
    problem->name = sg_comparison_copy(comparison, sg_label(file, SIZE_MAX, label));
}

/* A file goes by its base name, unless another has the same. */
static void name_last_file(sg_comparison *comparison) {
    sg_compared_problem *last = &comparison->problems[comparison->problem_count - 1];
    const char *name = base_name(last->file);
    for (sg_compared_problem *other = comparison->problems; other < last; other++) {
        if (other->file && strcmp(base_name(other->file), base_name(last->file)) == 0) {
            name_by_file(comparison, other, other->file);
            name = last->file;
        }
    }
    name_by_file(comparison, last, name);
}

static sg_status add_either_kind(sg_comparison *comparison, const sg_compare_problem *given,
                                 sg_error *error) {
    if (!given->instance || comparison->begun) {
        return sg_fail(error, SG_INVALID,
                       "a problem needs an instance, and comes before any trial");
    }
    SG_TRY(fit_methods(comparison, given->instance, error));
    char number[SG_LABEL_LENGTH];
    (void)snprintf(number, sizeof number, "problem %zu", comparison->problem_count + 1);
    const char *name = given->name ? given->name : number;
    const double target =
        isnan(given->target) ? NAN : sg_instance_target(given->instance, given->target);
    return given->generator
               ? sg_comparison_add_ensemble(comparison, name, given->size, given->generator,
                                            given->user, target, error)
               : sg_comparison_add_instance(comparison, name, given->instance, target, error);
}

sg_status sg_comparison_add_problem(sg_comparison *comparison, const sg_compare_problem *problem,
                                    sg_error *error) {
    sg_compare_problem given = {0};
    SG_TRY(sg_options_overlay(&given, sizeof given, problem, error));
    const sg_status status = add_either_kind(comparison, &given, error);
    if (status != SG_OK) {
        sg_file_content_free(given.content);
        return status;
    }
    sg_compared_problem *added = &comparison->problems[comparison->problem_count - 1];
    added->content = given.content;
    if (given.file && !given.generator) {
        added->file = sg_comparison_copy(comparison, given.file);
        if (!given.name) {
            name_last_file(comparison);
        }
    }
    SG_TRY(sg_pool_status(&comparison->pool, error));
    return sg_has_programs(comparison)
               ? sg_program_file_plan(&comparison->options, added, given.instance, error)
               : SG_OK;
}
