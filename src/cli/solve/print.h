/* A result as text to read. */
#ifndef CLI_SOLVE_PRINT_H
#define CLI_SOLVE_PRINT_H

#include "cli/base/results.h"

#include <stdio.h>

void print_results(FILE *file, const results *found);

#endif
