/* A result as JSON, which docs/formats.md describes. */
#ifndef CLI_SOLVE_PRINT_JSON_H
#define CLI_SOLVE_PRINT_JSON_H

#include "cli/base/results.h"
#include "cli/formats/json.h"

/* The members that hold the result, into an open object. */
void put_results(json *out, const results *found);

#endif
