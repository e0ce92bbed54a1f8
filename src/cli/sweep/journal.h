/* A sweep's file while it grows. Points are added whole, so that a later run can go on from it. */
#ifndef CLI_SWEEP_JOURNAL_H
#define CLI_SWEEP_JOURNAL_H

#include "cli/sweep/plan.h"

typedef struct journal {
    const char *path;
    FILE *file;
    int is_regular; /* a device, a pipe or a descriptor is only written */
    uint64_t bytes;
    size_t points, status_counts[POINT_STATUS_COUNT];
} journal;

/* Create the file, or take up one of the same sweep and shard, dropping a point that was cut off.
 * One that a spreadsheet has saved is first written anew. Any other file is refused and left as it
 * is. Call journal_close whatever this returns. */
int journal_open(journal *log, const char *path, const sweep_plan *plan);

/* Add the rows of one point. After a failure the file is as it was. */
int journal_add(journal *log, const char *rows, size_t length, point_status status);

/* Returns `code`, unless that is EXIT_OK and closing fails. */
int journal_close(journal *log, int code);

/* Note how many points did not converge or failed, and return the exit code for that. */
int report_statuses(const size_t counts[POINT_STATUS_COUNT]);

void warn_of_lost_digits(const char *path);

#endif
