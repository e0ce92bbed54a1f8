/* Numbers to and from text, whatever the locale and without allocating. */
#ifndef FW_FORMAT_H
#define FW_FORMAT_H

#include "base/ieee.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#if defined(__GNUC__)
#define FW_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define FW_PRINTF(format_at, first_at)
#endif

/* As snprintf, for %s %.*s %c %d %ld %zu %g %.Ng and %%. Returns the length without the cut.
 * Zero and NaN have no sign. From any other conversion on, the format is copied as it is. */
size_t fw_format(char *text, size_t size, const char *format, ...) FW_PRINTF(3, 4);
size_t fw_vformat(char *text, size_t size, const char *format, va_list arguments);

/* The fewest digits that read back as `value`. */
#define FW_NUMBER_SIZE 32
void fw_format_number(char text[FW_NUMBER_SIZE], double value);

/* Read digits, an optional point and an optional exponent, without a sign, correctly rounded.
 * Returns how many of the `length` bytes were used: 0 if no number starts here. */
size_t fw_parse_number(const char *text, size_t length, double *value);

#endif
