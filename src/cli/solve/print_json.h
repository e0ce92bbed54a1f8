/* A result as JSON, which docs/formats.md describes. */
#ifndef CLI_SOLVE_PRINT_JSON_H
#define CLI_SOLVE_PRINT_JSON_H

#include "cli/formats/json.h"
#include "cli/solve/derivatives.h"

/* The members that hold the result, into an open object. */
void put_results(json *out, const results *found, const derivative_list *derivatives);

#endif
