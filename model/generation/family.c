#include "model/generation/draft.h"
#include "model/instances/terms/canonical.h"
#include "support/number.h"
#include "support/texts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ENTRY(name) extern const sg_family sg_family_##name;
#include "families.inc"
#undef ENTRY

static const sg_family *const families[] = {
#define ENTRY(name) &sg_family_##name,
#include "families.inc"
#undef ENTRY
};

enum {
    FAMILY_COUNT = sizeof families / sizeof families[0],
    FAMILY_PURPOSE = 0x46414d49,
    LIST_LENGTH = 512
};

const sg_family_info *sg_family_describe(size_t family) {
    return family < FAMILY_COUNT ? &families[family]->info : NULL;
}

const sg_family_parameter *sg_family_describe_parameter(size_t family, size_t index) {
    const bool exists = family < FAMILY_COUNT && index < SG_FAMILY_PARAMETERS &&
                        families[family]->parameters[index].name;
    return exists ? &families[family]->parameters[index] : NULL;
}

sg_status sg_family_find(const char *name, size_t *family, sg_error *error) {
    char known[LIST_LENGTH] = "";
    for (*family = 0; *family < FAMILY_COUNT; ++*family) {
        if (name && strcmp(name, families[*family]->info.name) == 0) {
            return SG_OK;
        }
        SG_EXTEND(known, "%s%s", *known ? ", " : "", families[*family]->info.name);
    }
    return sg_fail(error, SG_INVALID, "there is no family \"%.100s\"; the families are %s",
                   name ? name : "", known);
}

static sg_status apply_setting(size_t family, sg_setting setting, sg_draft *draft) {
    char known[LIST_LENGTH] = "", text[SG_NUMBER_LENGTH];
    const char *name = families[family]->info.name;
    const sg_family_parameter *parameter = NULL;
    for (size_t k = 0; (parameter = sg_family_describe_parameter(family, k)); k++) {
        SG_EXTEND(known, "%s%s", *known ? ", " : "", parameter->name);
        if (!setting.name || strcmp(setting.name, parameter->name) != 0) {
            continue;
        }
        const double value = draft->values[k] = setting.value;
        if (value >= parameter->least && value <= parameter->most &&
            (!parameter->whole || value == floor(value))) {
            return SG_OK;
        }
        return sg_fail(draft->error, SG_INVALID,
                       "%s of %s must be a %snumber from %g to %g, not %s", parameter->name, name,
                       parameter->whole ? "whole " : "", parameter->least, parameter->most,
                       sg_write_number(value, text));
    }
    return sg_fail(draft->error, SG_INVALID, "%s has no parameter \"%.100s\"; it has %s", name,
                   setting.name ? setting.name : "", known[0] ? known : "none");
}

static void describe(const sg_family *family, const sg_draft *draft, sg_instance *instance) {
    char number[SG_NUMBER_LENGTH];
    SG_EXTEND(instance->family_text, "%s, N = %zu", family->info.name, draft->n);
    for (size_t k = 0; k < SG_FAMILY_PARAMETERS && family->parameters[k].name; k++) {
        SG_EXTEND(instance->family_text, ", %s = %s", family->parameters[k].name,
                  sg_write_number(draft->values[k], number));
    }
    SG_EXTEND(instance->family_text, "%s, seed %llu", draft->graph ? ", on a given graph" : "",
              (unsigned long long)instance->seed);
}

static sg_status draw(const sg_family *family, sg_draft *draft, sg_instance **instance) {
    sg_error *error = draft->error;
    if (family->info.planted) {
        draft->order = sg_allocate_raw(draft->n, sizeof *draft->order);
        draft->planted = sg_allocate_raw(draft->n, sizeof *draft->planted);
        if (!draft->order || !draft->planted) {
            return sg_out_of_memory(error);
        }
    }
    SG_TRY(family->draw(draft));
    SG_TRY(sg_polynomial_canonicalise(&draft->terms, &(size_t){0}, error));
    SG_TRY(
        family->problem == SG_PROBLEM_MAXSAT
            ? sg_instance_adopt_clauses(&draft->terms, &(sg_polynomial){0}, instance, error)
            : sg_instance_adopt(family->problem, SG_SENSE_DEFAULT, &draft->terms, instance, error));
    sg_instance *made = *instance;
    made->family = family->info.name;
    made->seed = draft->random.seed;
    made->theory = draft->theory;
    made->autocorrelation = draft->autocorrelation;
    made->planted = draft->planted;
    draft->planted = NULL;
    describe(family, draft, made);
    return SG_OK;
}

static sg_status generate(const char *name, size_t n, const sg_term_arrays *graph, uint64_t seed,
                          size_t setting_count, const sg_setting *settings, sg_instance **instance,
                          sg_error *error) {
    if (!instance || (setting_count > 0 && !settings)) {
        return sg_fail(error, SG_INVALID, "the settings and the result must not be NULL");
    }
    *instance = NULL;
    size_t family = 0;
    SG_TRY(sg_family_find(name, &family, error));
    if (graph && (!families[family]->takes_graph || graph->literals)) {
        return sg_fail(error, SG_UNSUPPORTED, "--graph takes a graph, for the family loops");
    }
    if (n < 2 || n > SG_MAX_VARIABLES) {
        return sg_fail(error, n < 2 ? SG_INVALID : SG_TOO_LARGE, "N must be from 2 to %d, not %zu",
                       SG_MAX_VARIABLES, n);
    }
    sg_draft draft = {.n = n,
                      .random = sg_random_stream(seed, FAMILY_PURPOSE, 0),
                      .terms.variables = n,
                      .graph = graph,
                      .error = error};
    for (size_t k = 0; k < SG_FAMILY_PARAMETERS; k++) {
        draft.values[k] = families[family]->parameters[k].default_value;
    }
    for (size_t k = 0; k < setting_count; k++) {
        SG_TRY(apply_setting(family, settings[k], &draft));
    }
    const sg_status status = draw(families[family], &draft, instance);
    sg_polynomial_release(&draft.terms);
    free(draft.order);
    free(draft.planted);
    free(draft.scratch);
    return status;
}

sg_status sg_family_generate(const char *name, size_t n, uint64_t seed, size_t setting_count,
                             const sg_setting *settings, sg_instance **instance, sg_error *error) {
    return generate(name, n, NULL, seed, setting_count, settings, instance, error);
}

static sg_status copy_names(const sg_instance *graph, sg_instance *instance, sg_error *error) {
    const char **names = sg_instance_list_names(graph);
    const sg_status status =
        names ? sg_instance_set_names(instance, names, error) : sg_out_of_memory(error);
    free((void *)names);
    return status;
}

sg_status sg_family_generate_on(const char *name, const sg_instance *graph, uint64_t seed,
                                size_t setting_count, const sg_setting *settings,
                                sg_instance **instance, sg_error *error) {
    sg_term_arrays *terms = NULL;
    SG_TRY(sg_instance_term_arrays(graph, &terms, error));
    const sg_status status = generate(name, sg_instance_variables(graph), terms, seed,
                                      setting_count, settings, instance, error);
    sg_term_arrays_free(terms);
    SG_TRY(status);
    return graph->names ? sg_instance_finish(copy_names(graph, *instance, error), instance) : SG_OK;
}

const char *sg_instance_family(const sg_instance *instance) {
    return instance->family;
}

const char *sg_instance_family_text(const sg_instance *instance) {
    return instance->family ? instance->family_text : NULL;
}

const int8_t *sg_instance_planted(const sg_instance *instance) {
    return instance->planted;
}

void sg_instance_set_optimum(sg_instance *instance, double optimum) {
    instance->stated_optimum = optimum;
}

double sg_instance_optimum(const sg_instance *instance) {
    double optimum = instance->stated_optimum;
    if (instance->planted) {
        (void)sg_instance_objective(instance, instance->planted, &optimum, NULL);
    }
    return optimum;
}
