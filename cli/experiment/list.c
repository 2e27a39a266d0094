#include "cli/parsing/lists.h"
#include "experiments/experiment.h"
#include "support/texts.h"

bool cli_experiment_entry(size_t position, cli_entry *entry) {
    const sg_experiment *experiment = sg_experiments[position];
    return experiment && cli_set_entry(entry, experiment->name, experiment->summary);
}

bool cli_experiment_property(const char *name, size_t position, size_t k, cli_entry *detail) {
    (void)name;
    const sg_experiment *experiment = sg_experiments[position];
    if (k > 0) {
        const char *input = k <= SG_MAX_INPUTS ? experiment->inputs[k - 1] : NULL;
        return input && cli_set_entry(detail, "computed from", input);
    }
    cli_set_entry(detail, "columns", "");
    for (const char *at = experiment->columns; *at; at++) {
        SG_EXTEND(detail->text, *at == ',' ? "%c " : "%c", *at);
    }
    return true;
}
