#include "cli/formats/text.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

const char *exact_number(char text[NUMBER_SIZE], double value)
{
    text[0] = '\0';
    for (int digits = 15; isfinite(value) && digits <= 17; digits++) {
        snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
        if (digits == 17 || strtod(text, NULL) == value)
            break;
    }
    return text;
}

/* The length of the character at `at`, or 0 if it is not UTF-8 or is one that XML forbids. */
static size_t character_length(const unsigned char *at)
{
    static const unsigned long least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (at[0] < 0x80)
        return 1;
    if (at[0] < 0xc0 || at[0] >= 0xf8)
        return 0;
    const size_t length = at[0] < 0xe0 ? 2 : at[0] < 0xf0 ? 3 : 4;
    unsigned long code = at[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3fU);
    }
    const int surrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < least[length] || code > 0x10ffff || surrogate || code == 0xfffe || code == 0xffff)
        return 0;
    return length;
}

static void put_text(FILE *file, const char *text, void (*put_ascii)(FILE *, int))
{
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const size_t length = character_length(at);
        if (length == 0)
            fputs("\xef\xbf\xbd", file);
        else if (length == 1)
            put_ascii(file, *at);
        else
            fwrite(at, 1, length, file);
        at += length ? length : 1;
    }
}

static void put_json_ascii(FILE *file, int c)
{
    if (c == '"' || c == '\\')
        fprintf(file, "\\%c", c);
    else if (c == '\n')
        fputs("\\n", file);
    else if (c < ' ')
        fprintf(file, "\\u%04x", (unsigned)c);
    else
        fputc(c, file);
}

void put_json_text(FILE *file, const char *text)
{
    fputc('"', file);
    put_text(file, text, put_json_ascii);
    fputc('"', file);
}

static void put_xml_ascii(FILE *file, int c)
{
    if (strchr("<>&\"", c))
        fprintf(file, "&#%d;", c);
    else
        fputc(c < ' ' ? ' ' : c, file);
}

void put_xml_text(FILE *file, const char *text)
{
    put_text(file, text, put_xml_ascii);
}

static void put_csv_ascii(FILE *file, int c)
{
    if (c == '"')
        fputc('"', file);
    fputc(c < ' ' ? ' ' : c, file);
}

static int starts_like_formula(const char *text)
{
    while (*text && (unsigned char)*text <= ' ')
        text++;
    return *text && strchr("=+-@", *text);
}

void put_csv_text(FILE *file, const char *text)
{
    const char *quote = strpbrk(text, ",;\"") ? "\"" : "";
    fputs(quote, file);
    if (starts_like_formula(text))
        fputc('\'', file);
    put_text(file, text, put_csv_ascii);
    fputs(quote, file);
}

size_t csv_text_fitting(const char *text, size_t room)
{
    const unsigned char *at = (const unsigned char *)text;
    size_t used = sizeof "\"'\"" - 1;
    while (*at) {
        const size_t length = character_length(at);
        used += length == 0 ? 3 : length + (*at == '"');
        if (used > room)
            break;
        at += length ? length : 1;
    }
    return (size_t)(at - (const unsigned char *)text);
}

void put_base64(FILE *file, const unsigned char *bytes, size_t count)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char text[2048];
    size_t length = 0;
    for (size_t i = 0; i < count; i += 3) {
        uint32_t bits = 0;
        for (size_t j = 0; j < 3; j++)
            bits = bits << 8 | (i + j < count ? bytes[i + j] : 0U);
        for (size_t j = 0; j < 4; j++)
            text[length++] = *(i + j <= count ? &digits[bits >> (18 - 6 * j) & 63] : "=");
        if (length == sizeof text || i + 3 >= count) {
            fwrite(text, 1, length, file);
            length = 0;
        }
    }
}
