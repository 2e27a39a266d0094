/* The comparison that the flags of `compare` ask for. */
#ifndef SG_CLI_COMPARE_PLAN_H
#define SG_CLI_COMPARE_PLAN_H

#include "cli/instance_report.h"
#include "cli/progress.h"
#include "spinglass/compare.h"

typedef struct cli_plan {
    sg_comparison *comparison;
    cli_progress bar;
    sg_study *study;
    size_t count;           /* of files, of sizes, or of a study's rows */
    cli_instance *problems; /* a model keeps no instance once the plan is made */
    json_t *instances;      /* their descriptions; a model's are those of its first trial */
    double largest_bytes;   /* of an instance, roughly */
    char *command_line, detail[SG_LABEL_LENGTH];
} cli_plan;

/* Reads the instances, and unless --json is given says what they are. `plan` starts as zeros, must
 * not move, and is to be freed after a failure too. */
sg_status cli_plan_read(const cli_arguments *arguments, cli_plan *plan, sg_error *error);
void cli_plan_free(cli_plan *plan);

/* Prints the summary, whose rows have the digits of the CSV. */
sg_status cli_plan_print_json(const cli_plan *plan, sg_error *error);

#endif
