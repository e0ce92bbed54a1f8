/* The fitted case, as a case file. */
#ifndef CLI_FIT_SAVE_H
#define CLI_FIT_SAVE_H

#include "furrow.h"

/* The paths in it lead to the files that those of the case at `case_path` led to. */
int save_fit(const char *path, const char *case_path, const furrow_context *context,
             const furrow_fit_result *result);

#endif
