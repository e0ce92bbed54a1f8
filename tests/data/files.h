/* For the tests of data files: one context and pool, and a file's text in other encodings. */
#ifndef FILES_H
#define FILES_H

#include "check.h"
#include "data/text.h"

#include <stdlib.h>

#define COUNT(list) (sizeof(list) / sizeof *(list))

static furrow_context *context;
static fw_pool pool;

static inline void open_files(void)
{
    if (furrow_context_new(NULL, &context) != FURROW_OK)
        exit(1);
    pool = (fw_pool){context, NULL};
}

static inline int close_files(void)
{
    fw_pool_clear(&pool);
    furrow_context_free(context);
    return finish();
}

static inline const char *message_of(fw_status status)
{
    return status == FURROW_BAD_INPUT ? furrow_message(context) : "(not refused as bad input)";
}

static inline bool succeeds(fw_status status)
{
    if (status != FURROW_OK)
        printf("    %s\n", furrow_message(context));
    return status == FURROW_OK;
}

/* An ASCII text as Windows saves "Unicode": UTF-16 with a mark, and CR LF. */
static inline fw_span in_utf16(const char *text)
{
    fw_writer out = {.pool = &pool};
    CHECK(fw_write(&out, (fw_span){"\xff\xfe", 2}) == FURROW_OK);
    for (; *text; text++) {
        const char unit[4] = {'\r', 0, *text, 0};
        CHECK(fw_write(&out, *text == '\n' ? (fw_span){unit, 4} : (fw_span){unit + 2, 2}) ==
              FURROW_OK);
    }
    return (fw_span){out.text, out.length};
}

#endif
