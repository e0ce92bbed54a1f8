/* Linked into the program with the linker's --wrap: of the program's own allocations, the one whose
 * number is in $FAIL_AT fails. A run that never gets that far says so at its end. */
#define _POSIX_C_SOURCE 200809L

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static long calls_left;

static void report_if_unused(void)
{
    if (calls_left > 0)
        fputs("no allocation failed\n", stderr);
}

static int is_failing(void)
{
    static int started;
    if (!started++) {
        const char *text = getenv("FAIL_AT");
        calls_left = text ? strtol(text, NULL, 10) : 0;
        atexit(report_if_unused);
    }
    if (--calls_left != 0)
        return 0;
    errno = ENOMEM;
    return 1;
}

/* The linker fixes these names. NOLINTBEGIN(bugprone-reserved-identifier) */
#define WRAP(name, parameters, arguments)                                                          \
    void *__real_##name parameters;                                                                \
    void *__wrap_##name parameters;                                                                \
    void *__wrap_##name parameters                                                                 \
    {                                                                                              \
        return is_failing() ? NULL : __real_##name arguments;                                      \
    }

WRAP(malloc, (size_t bytes), (bytes))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *block, size_t bytes), (block, bytes))
WRAP(strdup, (const char *text), (text))
WRAP(strndup, (const char *text, size_t length), (text, length))
WRAP(open_memstream, (char **text, size_t *length), (text, length))
/* NOLINTEND(bugprone-reserved-identifier) */
