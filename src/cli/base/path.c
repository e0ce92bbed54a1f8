#define _POSIX_C_SOURCE 200809L
#define _FILE_OFFSET_BITS 64

#include "cli/base/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define MOST_LINKS 40 /* as Linux follows */

int has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && strcasecmp(path + length - tail, extension) == 0;
}

size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static int is_same_inode(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

int is_open_as(const char *path, int descriptor)
{
    struct stat named, opened;
    return stat(path, &named) == 0 && fstat(descriptor, &opened) == 0 &&
           is_same_inode(&named, &opened);
}

static int named_descriptor(const char *name)
{
    static const char *const streams[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
    for (int descriptor = 0; descriptor < 3; descriptor++)
        if (strcmp(name, streams[descriptor]) == 0)
            return descriptor;
    const char *number = name + folder_length(name);
    const size_t digits = strspn(number, "0123456789");
    if ((strncmp(name, "/dev/", 5) != 0 && strncmp(name, "/proc/", 6) != 0) ||
        strncmp(number - 4, "/fd/", 4) != 0 || digits == 0 || digits > 9 || number[digits])
        return -1;
    /* /proc lists the descriptors of other processes too. */
    const int descriptor = (int)strtol(number, NULL, 10);
    return name[1] == 'd' || is_open_as(name, descriptor) ? descriptor : -1;
}

int follow_links(const char *path, char target[PATH_SIZE], int *descriptor)
{
    char link[PATH_SIZE];
    size_t folder = 0;
    for (int step = 0; step < MOST_LINKS; step++) {
        errno = ENAMETOOLONG;
        if (folder + strlen(path) >= PATH_SIZE)
            return 0;
        memcpy(target + folder, path, strlen(path) + 1);
        *descriptor = named_descriptor(target);
        const ssize_t length = *descriptor < 0 ? readlink(target, link, sizeof link - 1) : 0;
        if (length <= 0)
            return 1;
        link[length] = '\0';
        folder = link[0] == '/' ? 0 : folder_length(target);
        path = link;
    }
    errno = ELOOP;
    return 0;
}

/* The folder in which a file would be created, and its name there. */
static const char *find_place(const char *path, char target[PATH_SIZE], struct stat *folder)
{
    char name[PATH_SIZE + 1];
    int descriptor = -1;
    if (!follow_links(path, target, &descriptor))
        return NULL;
    snprintf(name, sizeof name, "%.*s.", (int)folder_length(target), target);
    return stat(name, folder) == 0 ? target + folder_length(target) : NULL;
}

int is_same_file(const char *path, const char *other)
{
    struct stat a, b;
    if (stat(path, &a) == 0 && stat(other, &b) == 0)
        return is_same_inode(&a, &b);
    char targets[2][PATH_SIZE];
    const char *first = find_place(path, targets[0], &a);
    const char *second = find_place(other, targets[1], &b);
    return first && second && strcmp(first, second) == 0 && is_same_inode(&a, &b);
}
