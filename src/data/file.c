#include "data/file.h"

#include "base/elementary.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* strerror follows the locale and need not be safe in threads. */
static fw_status cannot_read(fw_context *context, const char *path, int error)
{
    const char *cause = "the system reports an error";
    if (error == ENOENT || error == ENOTDIR)
        cause = "there is no such file";
    else if (error == EACCES)
        cause = "permission is denied";
    else if (error == EISDIR)
        cause = "it is a folder";
    return fw_fail(context, error == ENOMEM ? FURROW_NO_MEMORY : FURROW_BAD_INPUT,
                   "cannot read %s: %s", path, cause);
}

/* The file may be a pipe, so its size is not known before its end. */
static fw_status read_all(fw_pool *pool, const char *path, FILE *file, fw_span *bytes)
{
    char *data = NULL;
    size_t length = 0, room = 0;
    while (length == room && length <= FW_TEXT_BYTES) {
        char *larger = NULL;
        room = fw_smaller(length ? 4 * length : 4096, FW_TEXT_BYTES + 1);
        FW_NEW_RAW(pool, larger, room);
        if (data)
            memcpy(larger, data, length);
        fw_free(data);
        data = larger;
        errno = 0;
        length += fread(data + length, 1, room - length, file);
        if (ferror(file))
            return cannot_read(pool->context, path, errno);
    }
    *bytes = (fw_span){data, length};
    return FURROW_OK;
}

fw_status fw_read_file(fw_pool *pool, const char *path, fw_span *bytes)
{
    errno = 0;
    FILE *file = fopen(path, "rb");
    if (!file)
        return cannot_read(pool->context, path, errno);
    (void)setvbuf(file, NULL, _IONBF, 0); /* so that stdio allocates no buffer */
    const fw_status status = read_all(pool, path, file, bytes);
    (void)fclose(file);
    return status;
}
