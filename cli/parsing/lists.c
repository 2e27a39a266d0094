#include "cli/parsing/lists.h"

#include "spinglass/family.h"
#include "spinglass/files.h"
#include "support/error.h"
#include "support/texts.h"

#include <string.h>
#include <strings.h>

bool cli_set_entry(cli_entry *entry, const char *name, const char *text) {
    (void)snprintf(entry->name, sizeof entry->name, "%s", name);
    (void)snprintf(entry->text, sizeof entry->text, "%s", text);
    return true;
}

static bool method_entry(size_t position, cli_entry *entry) {
    const sg_method_info *info = sg_method_describe((sg_method)position);
    if (info && cli_set_entry(entry, info->name, info->summary) && info->step) {
        SG_EXTEND(entry->text, "; a step is %s", info->step);
        if (info->default_steps) {
            SG_EXTEND(entry->text, ", and it takes %zu by default", info->default_steps);
        }
    }
    return info != NULL;
}

static bool method_parameter(const char *name, size_t position, size_t k, cli_entry *detail) {
    (void)name;
    const sg_parameter *each = sg_method_parameter((sg_method)position, k);
    if (!each) {
        return false;
    }
    cli_set_entry(detail, each->name, each->summary);
    SG_EXTEND(detail->text, " (%g to %g; default: %g", each->least, each->most, each->defaults[0]);
    SG_EXTEND(detail->text, each->defaults[1] != 0 ? ", or %g above degree 2)" : ")",
              each->defaults[1]);
    return true;
}

static bool family_entry(size_t position, cli_entry *entry) {
    const sg_family_info *info = sg_family_describe(position);
    return info && cli_set_entry(entry, info->name, info->summary);
}

static bool family_parameter(const char *name, size_t position, size_t k, cli_entry *detail) {
    (void)name;
    const sg_family_parameter *each = sg_family_describe_parameter(position, k);
    if (!each) {
        return false;
    }
    cli_set_entry(detail, "--", each->summary);
    SG_EXTEND(detail->name, "%s X", each->name);
    SG_EXTEND(detail->text, " (%s%g to %g; default: %g)", each->whole ? "a whole number, " : "",
              each->least, each->most, each->default_value);
    return true;
}

static bool format_entry(size_t position, cli_entry *entry) {
    const sg_format_info *info = sg_format_at(position);
    if (info && cli_set_entry(entry, info->name, info->summary) && !info->max_degree) {
        SG_EXTEND(entry->text, " (read only)");
    }
    return info != NULL;
}

static bool format_property(const char *name, size_t position, size_t k, cli_entry *detail) {
    (void)name;
    const sg_format_info *info = sg_format_at(position);
    char written[64] = "yes";
    if (info->max_degree <= 2) {
        (void)snprintf(written, sizeof written, "%s",
                       info->max_degree ? "yes, with terms of at most two variables" : "no");
    }
    const char *const rows[][2] = {
        {"extensions", info->extensions && *info->extensions ? info->extensions : "none"},
        {"first variable", info->first_index ? "has the number 1" : "has the number 0"},
        {"can be written", written}};
    return k < sizeof rows / sizeof *rows && cli_set_entry(detail, rows[k][0], rows[k][1]);
}

static const char *const models[][2] = {
    {"sk", "the Sherrington-Kirkpatrick model"},
    {"3-spin", "the pure p-spin model, xi = x^p/2, for any p: 3-spin, 4-spin and so on"},
    {"3-sat", "random Max-k-SAT with many clauses for each variable, for any k"},
    {"3-xor", "random Max-k-XOR with many equations for each variable, for any k"},
    {"maxcut", "Max-Cut on a random graph of large degree"},
    {"predicate:0111", "random constraints of any kind, given by their truth table"}};

static bool model_entry(size_t position, cli_entry *entry) {
    return position < sizeof models / sizeof *models &&
           cli_set_entry(entry, models[position][0], models[position][1]);
}

static bool model_mixture(const char *name, size_t position, size_t k, cli_entry *detail) {
    (void)position;
    sg_mixture *mixture = NULL;
    if (k > 0 || sg_mixture_parse(name, &mixture, NULL) != SG_OK) {
        return false;
    }
    cli_set_entry(detail, "xi(x)", "");
    (void)sg_mixture_format(mixture, detail->text, sizeof detail->text);
    sg_mixture_free(mixture);
    return true;
}

/* A model has many names, such as 4-sat and Max-3SAT, which a part of each tells apart. */
static sg_status find_model(const char *name, size_t *position, sg_error *error) {
    static const char *const parts[] = {"sk", "spin", "sat", "xor", "cut", "predicate"};
    sg_mixture *mixture = NULL;
    SG_TRY(sg_mixture_parse(name, &mixture, error));
    sg_mixture_free(mixture);
    for (const char *rest = name; *rest; rest++) {
        for (*position = 0; *position < sizeof parts / sizeof *parts; ++*position) {
            if (strncasecmp(rest, parts[*position], strlen(parts[*position])) == 0) {
                return SG_OK;
            }
        }
    }
    return sg_fail(error, SG_INVALID, "\"%s\" is a polynomial; see spinglass help models", name);
}

const cli_list cli_lists[] = {
    {"formats", "FORMAT", "Formats of files", "solve --format NAME", "Properties", format_entry,
     format_property, NULL},
    {"models", "MODEL", "Named mean-field models", "threshold --model NAME", "Its mixture",
     model_entry, model_mixture, find_model},
    {"families", "FAMILY", "Families of random problems", "solve --family NAME", "Parameters",
     family_entry, family_parameter, NULL},
    {"methods", "METHOD", "Methods of search", "solve --method NAME",
     "Parameters, for --set NAME=VALUE", method_entry, method_parameter, NULL},
    {"experiments", "EXPERIMENT", "Experiments", "experiment NAME", "Its table",
     cli_experiment_entry, cli_experiment_property, NULL},
    {0}};

const cli_list *cli_list_for(const char *value) {
    for (const cli_list *list = cli_lists; value && list->name; list++) {
        if (strstr(value, list->value)) {
            return list;
        }
    }
    return NULL;
}

sg_status cli_list_find(const cli_list *list, const char *name, size_t *position, sg_error *error) {
    if (list->find) {
        return list->find(name, position, error);
    }
    char names[sizeof error->message] = "";
    cli_entry entry;
    for (*position = 0; list->entry(*position, &entry); ++*position) {
        if (strcasecmp(name, entry.name) == 0) {
            return SG_OK;
        }
        SG_EXTEND(names, "%s%s", *position ? ", " : "", entry.name);
    }
    if (strlen(names) > 400) { /* too many to read in a message */
        (void)snprintf(names, sizeof names, "listed by spinglass help %s", list->name);
    }
    return sg_fail(error, SG_INVALID, "\"%.60s\" is not one of the %s, which are %s", name,
                   list->name, names);
}

const cli_option *cli_family_parameters(void) {
    enum {
        MAX_PARAMETERS = 64
    };
    static cli_option options[MAX_PARAMETERS + 1];
    static bool listed = false;
    for (size_t family = 0; !listed && sg_family_describe(family); family++) {
        const sg_family_parameter *each = NULL;
        for (size_t k = 0; (each = sg_family_describe_parameter(family, k)); k++) {
            size_t place = 0;
            while (options[place].name && strcmp(options[place].name, each->name) != 0) {
                place++;
            }
            if (place < MAX_PARAMETERS) {
                options[place] = (cli_option){each->name, "X", each->summary};
            }
        }
    }
    listed = true;
    return options;
}
