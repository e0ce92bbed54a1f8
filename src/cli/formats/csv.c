#define _POSIX_C_SOURCE 200809L

#include "cli/formats/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_NUMBER 64

/* One unit of UTF-16, or -1. */
static long read_unit(csv_reader *reader)
{
    const long first = getc_unlocked(reader->file), second = getc_unlocked(reader->file);
    if (first == EOF || second == EOF)
        return -1;
    return reader->is_big_endian ? first << 8 | second : second << 8 | first;
}

/* The next byte of the text as UTF-8. The queue holds the rest of a character, last byte first. */
static int read_byte(csv_reader *reader)
{
    static const int leads[] = {0, 0xc0, 0xe0, 0xf0};
    if (reader->queued)
        return reader->queue[--reader->queued];
    if (!reader->is_wide)
        return getc_unlocked(reader->file);
    long code = read_unit(reader);
    if (code >= 0xd800 && code < 0xdc00)
        code = 0x10000 + ((code & 0x3ff) << 10 | (read_unit(reader) & 0x3ff));
    if (code < 0x80)
        return code < 0 ? EOF : (int)code;
    for (const size_t more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3; reader->queued < more;) {
        reader->queue[reader->queued++] = (unsigned char)(0x80 | (code & 0x3f));
        code >>= 6;
    }
    return leads[reader->queued] | (int)code;
}

void csv_start(csv_reader *reader, FILE *file)
{
    memset(reader, 0, sizeof *reader);
    reader->file = file;
    const int first = getc_unlocked(file);
    reader->is_plain = first != 0xef && first != 0xfe && first != 0xff;
    if (reader->is_plain) {
        ungetc(first, file);
        return;
    }
    const int second = getc_unlocked(file);
    reader->is_wide = first != 0xef;
    reader->is_big_endian = first == 0xfe;
    if (reader->is_wide ? second != (first ^ 1) : second != 0xbb || getc_unlocked(file) != 0xbf)
        reader->problem = "the line is not a row of text";
}

/* A crash can leave bytes that are no text at the end of a file. They count as a cut-off write. */
static int read_line(csv_reader *reader)
{
    size_t length = 0;
    int is_text = 1, c = read_byte(reader);
    if (c == '\n' && reader->follows_return)
        c = read_byte(reader);
    reader->line_number++;
    for (; c != EOF && c != '\n' && c != '\r'; c = read_byte(reader)) {
        is_text = is_text && (c >= ' ' || c == '\t') && length + 1 < CSV_LINE_SIZE;
        if (!is_text && !reader->separator)
            break;
        if (is_text)
            reader->line[length++] = (char)c;
    }
    reader->line[length] = '\0';
    reader->bytes += length + 1;
    reader->has_end = c != EOF;
    reader->follows_return = c == '\r';
    reader->is_plain = reader->is_plain && c != '\r';
    if (ferror(reader->file))
        reader->problem = "the file cannot be read";
    else if (c != EOF && !is_text)
        reader->problem = "the line is not a row of text";
    return !reader->problem && is_text && (length > 0 || reader->has_end);
}

/* Copy the field at *at without its quotes and outer spaces. Returns 0 if a quote stays open. */
static int take_field(const char **at, char separator, char **out, int *is_quoted)
{
    const char *from = *at + strspn(*at, " ");
    char *to = *out, *end = to;
    int inside = 0;
    *is_quoted = *from == '"';
    for (; *from && (inside || *from != separator); from++) {
        if (*is_quoted && *from == '"' && !(inside && from[1] == '"')) {
            inside = !inside;
            continue;
        }
        from += inside && *from == '"';
        *to++ = *from;
        end = inside || *from != ' ' ? to : end;
    }
    *end = '\0';
    *at = from;
    *out = end + 1;
    return !inside;
}

/* Returns whether the row holds anything. */
static int split(csv_reader *reader)
{
    char *out = reader->cells;
    size_t used = 0, count = 0;
    reader->count = 0;
    for (const char *at = reader->line;; at++, count++) {
        char *field = out;
        int is_quoted = 0;
        if (!take_field(&at, reader->separator, &out, &is_quoted))
            return 1;
        used = *field ? count + 1 : used;
        if (count < CSV_MOST_FIELDS) {
            reader->fields[count] = field;
            reader->is_quoted[count] = is_quoted;
        }
        if (!*at)
            break;
    }
    reader->count = used <= CSV_MOST_FIELDS ? used : 0;
    return used > 0;
}

/* The first row with a separator shows which it is. Excel may name it in a row of its own. */
static int holds_row(csv_reader *reader)
{
    if (reader->separator)
        return split(reader);
    const char *found = strpbrk(reader->line, ",;\t");
    if (!found && !reader->line[strspn(reader->line, " ")])
        return 0;
    reader->separator = *(found ? found : ",");
    reader->is_plain = reader->is_plain && reader->separator == ',';
    return !(strncmp(reader->line, "sep=", 4) == 0 && strlen(reader->line) == 5) && split(reader);
}

int csv_next(csv_reader *reader)
{
    while (!reader->problem && read_line(reader)) {
        if (holds_row(reader))
            return 1;
        reader->is_plain = 0;
    }
    return 0;
}

int csv_number(const char *text, double *value)
{
    char copy[LONGEST_NUMBER], *end = NULL;
    const size_t length = strspn(text, "0123456789.,eE+-");
    if (length == 0 || text[length] || length >= sizeof copy)
        return 0;
    memcpy(copy, text, length + 1);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    *value = strtod(copy, &end);
    int digits = 1, seen = 0;
    for (const char *at = copy + strspn(copy, "+-0."); *at && *at != 'e' && *at != 'E'; at++) {
        seen += *at != '.';
        digits = *at > '0' ? seen : digits;
    }
    return !*end && isfinite(*value) ? digits : 0;
}
