#include "cli/base/record.h"

#include "cli/base/lines.h"
#include "cli/base/report.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define PARAMETER "param "
#define COMMENT "# "    /* the keys of a profile file stand in comments, since its samples follow */
#define DEEPEST_CHAIN 3 /* of parameters that use parameters */

typedef struct word {
    const char *text;
    size_t length;
} word;

static word word_at(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return (word){text, length};
}

static int is_same_word(word a, word b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static int is_among(word name, const char *const *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (is_same_word(name, word_at(names[i])))
            return 1;
    return 0;
}

static const char *after(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0 ? line + strlen(start) : line;
}

/* What follows a key on its first line, or NULL. */
static const char *find_key(const char *record, const char *key)
{
    for (const char *line = record; *line; line = next_line(line))
        if (is_same_word(word_at(line), word_at(key)))
            return line + strlen(key);
    return NULL;
}

int record_has_key(const char *record, const char *key)
{
    return find_key(record, key) != NULL;
}

size_t record_numbers(const char *record, const char *key, double *numbers)
{
    size_t count = 0;
    char *end = NULL;
    for (const char *at = find_key(record, key); at; at = end, count++) {
        at += strspn(at, " =,;\n");
        const double number = strtod(at, &end);
        if (end == at || isalpha((unsigned char)*at))
            break;
        if (numbers)
            numbers[count] = number;
    }
    return count;
}

/* Whether the name occurs from `at` to the end of the line. */
static int mentions(const char *at, word name)
{
    for (; *at && *at != '\n'; at += word_at(at).length ? word_at(at).length : 1)
        if (is_same_word(word_at(at), name))
            return 1;
    return 0;
}

int record_mentions(const char *record, const char *name)
{
    for (const char *line = record; *line; line = next_line(line))
        if (word_at(name).length > 0 && mentions(line, word_at(name)))
            return 1;
    return 0;
}

static int declares(const char *record, word name)
{
    for (const char *line = record; *line; line = next_line(line))
        if (after(line, PARAMETER) != line && is_same_word(word_at(after(line, PARAMETER)), name))
            return 1;
    return 0;
}

static int spares_surface(const char *record, word name, int depth)
{
    static const char *const sparing[] = {"angle",     "source",          "waist",
                                          "focus",     "density",         "probe",
                                          "far_field", "far_field_below", "detector"};
    static const char *const paths[] = {"surface_file", "defect_file"};
    if (!declares(record, name))
        return is_among(name, sparing, COUNT_OF(sparing));
    if (depth == DEEPEST_CHAIN)
        return 0;
    for (const char *line = record; *line; line = next_line(line)) {
        const word key = word_at(after(after(line, COMMENT), PARAMETER));
        if (!is_same_word(key, name) && !is_among(key, paths, COUNT_OF(paths)) &&
            mentions(key.text + key.length, name) && !spares_surface(record, key, depth + 1))
            return 0;
    }
    return 1;
}

int record_spares_surface(const char *record, const char *name)
{
    return spares_surface(record, word_at(name), 0);
}
