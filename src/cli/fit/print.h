/* A fit's result, for people and as JSON. */
#ifndef CLI_FIT_PRINT_H
#define CLI_FIT_PRINT_H

#include "furrow.h"

#include <stdio.h>

void print_fit(FILE *file, const furrow_fit_result *result);

/* `cause` says why the fit has failed, or is empty. */
void print_fit_json(FILE *file, const furrow_fit_result *result, const char *cause,
                    const char *case_path);

#endif
