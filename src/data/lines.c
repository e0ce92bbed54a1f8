#include "data/lines.h"

#include "base/elementary.h"

#include <string.h>

/* "#N/A", "#DIV/0!", "#WERT!" and "#NAME?" come from a spreadsheet's formulas. */
static bool starts_with_error(fw_span text)
{
    static const char english[][6] = {"#N/A", "#DIV/", "#VALU", "#NAME", "#NULL"};
    for (size_t i = 0; i < sizeof english / sizeof *english; i++)
        if (text.length >= strlen(english[i]) && !memcmp(text.at, english[i], strlen(english[i])))
            return true;
    size_t i = 1;
    while (i < text.length && text.at[i] >= 'A' && text.at[i] <= 'Z')
        i++;
    return text.at[0] == '#' && i > 3 && i < text.length &&
           (text.at[i] == '!' || text.at[i] == '?');
}

bool fw_is_comment(fw_span line)
{
    return line.length > 0 && !starts_with_error(line) &&
           (strchr("#%!", line.at[0]) ||
            (line.length > 1 && line.at[0] == '/' && line.at[1] == '/'));
}

fw_span fw_uncomment(fw_span line)
{
    while (fw_is_comment(line)) {
        const size_t mark = line.at[0] == '/' ? 2 : 1;
        line = fw_trim((fw_span){line.at + mark, line.length - mark});
    }
    return line;
}

fw_status fw_open_lines(fw_pool *pool, fw_span bytes, const char *path, fw_lines *lines)
{
    char *text = NULL;
    size_t length = 0;
    const fw_status decoded = fw_decode(pool, bytes, &text, &length);
    if (decoded == FURROW_BAD_INPUT)
        return fw_fail(pool->context, decoded, "%s: %s", path, pool->context->message);
    FW_TRY(decoded);
    *lines =
        (fw_lines){.path = path, .line = {text, 0}, .rest = {text, fw_make_plain(text, length)}};
    return FURROW_OK;
}

bool fw_next_line(fw_lines *lines)
{
    while (lines->rest.at) {
        lines->whole = fw_take(&lines->rest, '\n');
        lines->line = fw_trim(lines->whole);
        lines->number++;
        if (lines->line.length > 0)
            return true;
    }
    return false;
}

fw_status fw_take_cell(fw_context *context, const fw_lines *lines, fw_span text, char *mark,
                       fw_cell *cell)
{
    *cell = fw_read_cell(text);
    if (!(fabs(cell->value) <= 1e100))
        return FW_REFUSE_LINE(context, *lines, "'%.*s' is too large", FW_QUOTE(text));
    if (cell->mark && *mark && cell->mark != *mark)
        return FW_REFUSE_LINE(
            context, *lines,
            "'%.*s' has a '%c' where earlier numbers have a '%c'; use one decimal "
            "mark, and none for thousands",
            FW_QUOTE(text), cell->mark, *mark);
    if (cell->mark)
        *mark = cell->mark;
    return FURROW_OK;
}
