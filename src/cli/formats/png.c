#include "cli/formats/png.h"

#include "cli/formats/deflate.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    FILTER_SUB = 1,
    FILTER_UP = 2,
    FILTER_PAETH = 4
};

static void store_word(unsigned char *at, size_t word)
{
    for (int i = 0; i < 4; i++)
        at[i] = (unsigned char)(word >> (24 - 8 * i));
}

static uint32_t add_to_crc(uint32_t crc, const unsigned char *bytes, size_t length)
{
    uint32_t table[256];
    for (uint32_t byte = 0; byte < 256; byte++) {
        table[byte] = byte;
        for (int bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] & 1 ? 0xedb88320U : 0);
    }
    for (size_t i = 0; i < length; i++)
        crc = table[(crc ^ bytes[i]) & 255] ^ crc >> 8;
    return crc;
}

static void put_chunk(FILE *file, const char type[4], const unsigned char *data, size_t length)
{
    unsigned char head[8], tail[4];
    store_word(head, length);
    memcpy(head + 4, type, 4);
    store_word(tail, ~add_to_crc(add_to_crc(0xffffffffU, head + 4, 4), data, length));
    fwrite(head, 1, sizeof head, file);
    fwrite(data, 1, length, file);
    fwrite(tail, 1, sizeof tail, file);
}

static inline int predict(int filter, int left, int above, int corner)
{
    if (filter != FILTER_PAETH)
        return filter == FILTER_SUB ? left : above;
    const int to_left = abs(above - corner), to_above = abs(left - corner);
    const int to_corner = abs(left + above - 2 * corner);
    const int other = to_above <= to_corner ? above : corner;
    return to_left <= (to_above < to_corner ? to_above : to_corner) ? left : other;
}

/* The filter that leaves the least on a sample of the row. */
static int choose_filter(size_t width, const unsigned char *row, const unsigned char *above)
{
    long sub = 0, up = 0, paeth = 0;
    for (size_t i = 1; i < width; i += 7) {
        sub += abs(row[i] - row[i - 1]);
        up += abs(row[i] - above[i]);
        paeth += abs(row[i] - predict(FILTER_PAETH, row[i - 1], above[i], above[i - 1]));
    }
    return up <= paeth && up <= sub ? FILTER_UP : sub <= paeth ? FILTER_SUB : FILTER_PAETH;
}

/* Neighbours in the palette are neighbours in colour, so filters work on the indices. */
static void filter_row(size_t width, const unsigned char *row, int is_first, unsigned char *out)
{
    const unsigned char *above = is_first ? row : row - width;
    const int filter = is_first ? FILTER_SUB : choose_filter(width, row, above);
    *out++ = (unsigned char)filter;
    out[0] = (unsigned char)(row[0] - predict(filter, 0, above[0], 0));
    for (size_t i = 1; i < width; i++)
        out[i] = (unsigned char)(row[i] - predict(filter, row[i - 1], above[i], above[i - 1]));
}

int write_png(FILE *file, size_t width, size_t height, const unsigned char *pixels,
              const colour palette[256])
{
    unsigned char *filtered = malloc((width + 1) * height);
    if (!filtered)
        return 0;
    for (size_t j = 0; j < height; j++)
        filter_row(width, pixels + j * width, j == 0, filtered + j * (width + 1));
    size_t length = 0;
    unsigned char *packed = zlib_compress(filtered, (width + 1) * height, &length);
    free(filtered);
    if (!packed)
        return 0;

    unsigned char header[13] = {[8] = 8, [9] = 3}; /* eight bits a pixel, into a palette */
    unsigned char entries[3 * 256];
    store_word(header, width);
    store_word(header + 4, height);
    for (size_t i = 0; i < 256; i++)
        memcpy(entries + 3 * i, palette[i].channel, 3);
    fputs("\x89PNG\r\n\x1a\n", file);
    put_chunk(file, "IHDR", header, sizeof header);
    put_chunk(file, "PLTE", entries, sizeof entries);
    put_chunk(file, "IDAT", packed, length);
    put_chunk(file, "IEND", header, 0);
    free(packed);
    return 1;
}
