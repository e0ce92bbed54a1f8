/* furrow paper --table: one example's errors beside the published ones. */
#ifndef CLI_PAPER_TABLE_H
#define CLI_PAPER_TABLE_H

#include "cli/paper/run.h"

/* `model` gives the example, the preconditioner and the tolerance. Returns an exit code. */
int paper_table(session *work, const arguments *line, const paper_run *model);

#endif
