/* Names of files, and what they lead to. */
#ifndef CLI_BASE_PATH_H
#define CLI_BASE_PATH_H

#include <stddef.h>

#define PATH_SIZE 4096

/* In either case of letters. */
int has_extension(const char *path, const char *extension);

/* Of the path up to and with its last slash. */
size_t folder_length(const char *path);

/* Whether two names lead to one file, or would once it is created. */
int is_same_file(const char *path, const char *other);

/* Whether the name leads to the file that is open as `descriptor`. */
int is_open_as(const char *path, int descriptor);

/* Follow symbolic links to a name that is none, which need not exist. The way ends early at a name
 * for one of this process's descriptors, such as /dev/stdout or /dev/fd/3, and `*descriptor` is
 * then its number, or else -1. Returns 0 on failure, with errno set. */
int follow_links(const char *path, char target[PATH_SIZE], int *descriptor);

#endif
