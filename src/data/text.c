#include "data/text.h"

#include "base/format.h"

#include <string.h>

fw_span fw_span_of(const char *text)
{
    return (fw_span){text, strlen(text)};
}

fw_span fw_trim(fw_span text)
{
    while (text.length > 0 && fw_is_blank(text.at[0])) {
        text.at++;
        text.length--;
    }
    while (text.length > 0 && fw_is_blank(text.at[text.length - 1]))
        text.length--;
    return text;
}

fw_span fw_unquote(fw_span text)
{
    if (text.length >= 2 && (text.at[0] == '"' || text.at[0] == '\'') &&
        text.at[text.length - 1] == text.at[0])
        return (fw_span){text.at + 1, text.length - 2};
    return text;
}

fw_span fw_take(fw_span *rest, char separator)
{
    const char *found = rest->length ? memchr(rest->at, separator, rest->length) : NULL;
    const fw_span part = {rest->at, found ? (size_t)(found - rest->at) : rest->length};
    *rest = found ? (fw_span){found + 1, rest->length - part.length - 1} : (fw_span){NULL, 0};
    return part;
}

/* Write the ASCII for the character that starts `text`, which `out` may overlap. Returns how many
 * bytes that replaces, or 0 if it has none. */
static size_t replace(fw_span text, char *out, size_t *written)
{
    static const char changes[][2][4] = {
        {"\xc2\xa0", " "},      {"\xe2\x80\x89", " "}, {"\xe2\x80\xaf", " "},
        {"\xe3\x80\x80", " "},  {"\xe2\x80\x8b", ""},  {"\xef\xbb\xbf", ""},
        {"\xe2\x88\x92", "-"},  {"\xe2\x80\x93", "-"}, {"\xe2\x80\x9c", "\""},
        {"\xe2\x80\x9d", "\""}, {"\xe2\x80\x98", "'"}, {"\xe2\x80\x99", "'"},
        {"\xc3\x97", "*"},      {"\xcf\x80", "pi"}};
    const unsigned char *b = (const unsigned char *)text.at;
    if (text.length >= 3 && b[0] == 0xef) { /* the full-width forms, U+FF01 to U+FF5E */
        const int code = 64 * (b[1] - 0xbc) + (b[2] - 0x80) + ' ';
        if (code > ' ' && code <= '~') {
            out[(*written)++] = (char)code;
            return 3;
        }
    }
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        const size_t length = changes[i][0][2] ? 3 : 2;
        if (length <= text.length && !memcmp(changes[i][0], text.at, length)) {
            for (const char *c = changes[i][1]; *c; c++)
                out[(*written)++] = *c;
            return length;
        }
    }
    return 0;
}

size_t fw_make_plain(char *text, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length;) {
        const size_t replaced = (unsigned char)text[i] < 0xc2
                                    ? 0
                                    : replace((fw_span){text + i, length - i}, text, &kept);
        if (replaced)
            i += replaced;
        else
            text[kept++] = text[i++];
    }
    return kept;
}

fw_status fw_write(fw_writer *writer, fw_span text)
{
    FW_GROW(writer->pool, writer->text, writer->room, writer->length + text.length + 1);
    if (text.length)
        memcpy(writer->text + writer->length, text.at, text.length);
    writer->length += text.length;
    writer->text[writer->length] = '\0';
    return FURROW_OK;
}

fw_status fw_print(fw_writer *writer, const char *format, ...)
{
    char none[1];
    va_list arguments;
    va_start(arguments, format);
    const size_t length = fw_vformat(none, sizeof none, format, arguments);
    va_end(arguments);
    FW_GROW(writer->pool, writer->text, writer->room, writer->length + length + 1);
    va_start(arguments, format);
    writer->length += fw_vformat(writer->text + writer->length, length + 1, format, arguments);
    va_end(arguments);
    return FURROW_OK;
}

fw_status fw_write_numbers(fw_writer *writer, size_t count, const double *numbers, bool pairs)
{
    for (size_t i = 0; i < count; i++) {
        char digits[FW_NUMBER_SIZE];
        fw_format_number(digits, numbers[i]);
        FW_TRY(fw_write(writer, fw_span_of(i == 0 ? "" : pairs && i % 2 == 0 ? "; " : ", ")));
        FW_TRY(fw_write(writer, fw_span_of(digits)));
    }
    return FURROW_OK;
}
