/* Temporary files, which no signal that can be caught leaves behind. */
#ifndef CLI_BASE_TEMPORARY_H
#define CLI_BASE_TEMPORARY_H

#include <stdio.h>

/* Create .furrow-*.tmp in the folder of `neighbour`, to read and write. There is one at a time.
 * Returns its descriptor, or -1 with errno set. */
int temporary_create(const char *neighbour);

/* Give it the name `target`, replacing a file of that name only if `may_replace`. Returns 0 on
 * failure, with errno set. */
int temporary_rename(const char *target, int may_replace);

/* Remove it, if it still has its own name. */
void temporary_remove(void);

/* A file without a name: in the folder of `neighbour` if that is given and can be written, and
 * otherwise in $TMPDIR. NULL on failure, with errno set. */
FILE *scratch_open(const char *neighbour);

/* A signal that would end the program between these two calls ends it at the second. */
void signals_hold(void);
void signals_release(void);

#endif
