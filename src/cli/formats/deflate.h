/* Compression to a zlib stream (RFC 1950 and 1951). */
#ifndef CLI_FORMATS_DEFLATE_H
#define CLI_FORMATS_DEFLATE_H

#include <stddef.h>

/* Returns a block for the caller to free, or NULL if memory ran out. length < 2^30. */
unsigned char *zlib_compress(const unsigned char *data, size_t length, size_t *packed_length);

#endif
