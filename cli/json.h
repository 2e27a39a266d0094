/* What Jansson leaves to its caller. */
#ifndef SG_CLI_JSON_H
#define SG_CLI_JSON_H

#include "spinglass/threshold.h"

#include <jansson.h>

/* null for NaN and infinities. */
json_t *cli_json_number(double value);
json_t *cli_json_numbers(const double *values, size_t count);
void cli_json_set(json_t *object, const char *key, double value);
void cli_json_count(json_t *object, const char *key, size_t count);
void cli_json_flag(json_t *object, const char *key, bool flag);

/* Sets KEY and KEY_error. */
void cli_json_estimate(json_t *object, const char *key, sg_estimate estimate);

/* For users' text, which may not be UTF-8: then its bytes are taken as Latin-1. */
json_t *cli_json_text(const char *text);

/* Prints the value and releases it. */
sg_status cli_json_print(json_t *value, sg_error *error);

#endif
