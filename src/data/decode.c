/* The encodings and line ends that editors, spreadsheets and instruments write. */
#include "data/text.h"

#include <stdint.h>
#include <string.h>

#define REPLACEMENT 0xfffdU

typedef struct source {
    const unsigned char *at, *end;
    size_t unit; /* bytes in a code unit */
    bool big_endian;
} source;

/* By the byte-order mark, or else by where the zero bytes of the first letters are. */
static source detect(fw_span bytes)
{
    const unsigned char *b = (const unsigned char *)bytes.at;
    source in = {b, b + bytes.length, 1, false};
    if (bytes.length >= 4 && (!memcmp(b, "\xff\xfe\0\0", 4) || !memcmp(b, "\0\0\xfe\xff", 4))) {
        in.unit = 4;
        in.big_endian = b[0] == 0;
    } else if (bytes.length >= 2 && (!memcmp(b, "\xff\xfe", 2) || !memcmp(b, "\xfe\xff", 2))) {
        in.unit = 2;
        in.big_endian = b[0] == 0xfe;
    } else {
        size_t zeros[2] = {0, 0}, seen = 0;
        for (; seen < bytes.length && seen < 256; seen++)
            zeros[seen % 2] += b[seen] == 0;
        in.big_endian = zeros[0] > zeros[1];
        if (4 * zeros[!in.big_endian] > seen && 16 * zeros[in.big_endian] < seen)
            in.unit = 2;
    }
    return in;
}

static uint32_t next_unit(source *in)
{
    uint32_t code = 0;
    for (size_t i = 0; i < in->unit; i++)
        code = code << 8 | in->at[in->big_endian ? i : in->unit - 1 - i];
    in->at += in->unit;
    return code;
}

static uint32_t from_windows_1252(uint32_t byte)
{
    static const uint16_t high[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    return byte < 0xa0 ? high[byte - 0x80] : byte;
}

/* A UTF-8 sequence if one starts with `lead`, and otherwise that byte alone. */
static uint32_t finish_byte(source *in, uint32_t lead)
{
    static const uint32_t least[4] = {0, 0x80, 0x800, 0x10000};
    const size_t more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;
    if (lead < 0xc2 || lead > 0xf4 || (size_t)(in->end - in->at) < more)
        return from_windows_1252(lead);
    uint32_t code = lead & (0x3fU >> more);
    for (size_t i = 0; i < more; i++) {
        if ((in->at[i] & 0xc0) != 0x80)
            return from_windows_1252(lead);
        code = code << 6 | (in->at[i] & 0x3fU);
    }
    if (code < least[more])
        return from_windows_1252(lead);
    in->at += more;
    return code;
}

static uint32_t next_character(source *in)
{
    uint32_t code = next_unit(in);
    if (in->unit == 1 && code >= 0x80)
        code = finish_byte(in, code);
    if (in->unit == 2 && code >> 10 == 0x36 && in->end - in->at >= 2) {
        source ahead = *in;
        const uint32_t low = next_unit(&ahead);
        if (low >> 10 == 0x37) {
            *in = ahead;
            code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        }
    }
    return code > 0x10ffff || code >> 11 == 0x1b ? REPLACEMENT : code;
}

static size_t put(char *out, uint32_t code)
{
    if (code < 0x80) {
        *out = (char)code;
        return 1;
    }
    const size_t length = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    unsigned char *bytes = (unsigned char *)out;
    for (size_t i = length; i-- > 1; code >>= 6)
        bytes[i] = (unsigned char)(0x80 | (code & 0x3f));
    bytes[0] = (unsigned char)(0xf00U >> length | code);
    return length;
}

/* How many bytes are printable ASCII, which needs no change. */
static size_t count_plain(const unsigned char *start, const unsigned char *end)
{
    const unsigned char *at = start;
    while (at < end && *at >= ' ' && *at < 0x80)
        at++;
    return (size_t)(at - start);
}

/* CR LF and CR CR LF end one line; any other CR ends one too. Zeros may only pad the end. */
static bool convert(source in, char *out, size_t *length)
{
    size_t used = 0, returns = 0;
    bool padded = false;
    while ((size_t)(in.end - in.at) >= in.unit) {
        const size_t plain = in.unit == 1 && !padded ? count_plain(in.at, in.end) : 0;
        if (plain > 0) {
            memcpy(out + used, in.at, plain);
            used += plain;
            in.at += plain;
            returns = 0;
            continue;
        }
        const uint32_t code = next_character(&in);
        if (code == 0 || code == 0xfeff || code == 0x1a) {
            padded = padded || code == 0;
            continue;
        }
        if (padded)
            return false;
        if (code == '\n' && returns > 0)
            used -= returns < 2 ? 1 : 2;
        returns = code == '\r' ? returns + 1 : 0;
        used += put(out + used, code == '\r' ? '\n' : code);
    }
    out[used] = '\0';
    *length = used;
    return true;
}

fw_status fw_decode(fw_pool *pool, fw_span bytes, char **text, size_t *length)
{
    if (bytes.length > FW_TEXT_BYTES)
        return fw_fail(pool->context, FURROW_BAD_INPUT, "the file size is over the limit of %d MB",
                       FW_TEXT_BYTES / 1000000);
    size_t room = bytes.length + 1; /* a byte past ASCII grows by at most two */
    for (size_t i = 0; i < bytes.length; i++)
        room += (unsigned char)bytes.at[i] >= 0x80 ? 2 : 0;
    const source in = detect(bytes);
    FW_NEW_RAW(pool, *text, room + (in.unit == 2 ? bytes.length / 2 : 0));
    if (!convert(in, *text, length))
        return fw_fail(
            pool->context, FURROW_BAD_INPUT,
            "this is not a text file: it holds zero bytes; save it as plain text or CSV");
    return FURROW_OK;
}
