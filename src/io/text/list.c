#include "io/text/list.h"

#include <string.h>

size_t fw_skip_quoted(fw_span text, size_t at)
{
    size_t mark = at + 1;
    if (text.at[at] != '(')
        return at;
    while (mark < text.length && fw_is_blank(text.at[mark]))
        mark++;
    if (mark >= text.length || (text.at[mark] != '"' && text.at[mark] != '\''))
        return at;
    const char *close = memchr(text.at + mark + 1, text.at[mark], text.length - mark - 1);
    return close ? (size_t)(close - text.at) : at;
}

size_t fw_item_length(fw_span text, char separator)
{
    size_t length = 0;
    for (long depth = 0; length < text.length && (depth > 0 || text.at[length] != separator);
         length++) {
        depth -= text.at[length] == ')';
        if (text.at[length] == '(') {
            depth++;
            length = fw_skip_quoted(text, length);
        }
    }
    return length;
}

fw_span fw_take_item(fw_span *rest, char separator)
{
    const fw_span item = {rest->at, fw_item_length(*rest, separator)};
    *rest = item.length < rest->length
                ? (fw_span){rest->at + item.length + 1, rest->length - item.length - 1}
                : (fw_span){NULL, 0};
    return item.at ? fw_trim(item) : fw_span_of("");
}

size_t fw_count_items(fw_span text, char separator)
{
    size_t count = 0;
    for (; text.at; count++)
        fw_take_item(&text, separator);
    return count;
}

fw_span fw_list_of(fw_span text, char separator)
{
    if (!text.at)
        return text;
    text = fw_trim(text);
    text.length -= text.length > 0 && text.at[text.length - 1] == separator;
    return text;
}

size_t fw_name_length(fw_span text)
{
    size_t length = 0;
    while (length < text.length &&
           (fw_is_letter(text.at[length]) || (length > 0 && fw_is_digit(text.at[length]))))
        length++;
    return length;
}

bool fw_split_call(fw_span text, fw_span *name, fw_span *arguments)
{
    *name = (fw_span){text.at, fw_name_length(text)};
    const fw_span rest = fw_trim((fw_span){text.at + name->length, text.length - name->length});
    if (name->length == 0 || rest.length < 2 || rest.at[0] != '(')
        return false;
    const size_t start = fw_skip_quoted(rest, 0) + 1;
    if (start + fw_item_length((fw_span){rest.at + start, rest.length - start}, ')') + 1 !=
        rest.length)
        return false;
    *arguments = fw_trim((fw_span){rest.at + 1, rest.length - 2});
    return true;
}
