/* Text: decoded from a file's bytes, taken apart, and written. */
#ifndef FW_TEXT_H
#define FW_TEXT_H

#include "base/pool.h"
#include "base/spelling.h"

#define FW_TEXT_BYTES 64000000 /* the largest file */
#define FW_MOST_POINTS 1000000 /* corners or samples of one shape */

typedef struct fw_span {
    const char *at;
    size_t length;
} fw_span;

/* The arguments of "%.*s" for a span in a message. */
#define FW_QUOTE(span) fw_quoted_length((span).at, (span).length), (span).at

fw_span fw_span_of(const char *text);
fw_span fw_trim(fw_span text);

/* Without one pair of quotation marks around it. */
fw_span fw_unquote(fw_span text);

/* Take the text before the first `separator` off `rest`, with the separator. After the last part
 * rest->at is NULL. */
fw_span fw_take(fw_span *rest, char separator);

/* UTF-8 with '\n' at line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 (which includes
 * Latin-1) with any line ends. Binary data and too long a text are FURROW_BAD_INPUT. */
fw_status fw_decode(fw_pool *pool, fw_span bytes, char **text, size_t *length);

/* Replace typographic and full-width characters in UTF-8 by ASCII. Returns the new length. */
size_t fw_make_plain(char *text, size_t length);

/* A growing text, always terminated. Start as {.pool = pool}. */
typedef struct fw_writer {
    fw_pool *pool;
    char *text;
    size_t length, room;
} fw_writer;

fw_status fw_write(fw_writer *writer, fw_span text);
fw_status fw_print(fw_writer *writer, const char *format, ...) FW_PRINTF(2, 3);

/* Numbers that read back exactly: "a, b, c", or "a, b; c, d" in `pairs`. */
fw_status fw_write_numbers(fw_writer *writer, size_t count, const double *numbers, bool pairs);

#endif
