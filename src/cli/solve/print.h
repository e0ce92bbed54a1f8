/* A result as text to read. */
#ifndef CLI_SOLVE_PRINT_H
#define CLI_SOLVE_PRINT_H

#include "cli/solve/derivatives.h"

#include <stdio.h>

void print_results(FILE *file, const results *found, const derivative_list *derivatives);

#endif
