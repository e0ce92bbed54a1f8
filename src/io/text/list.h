/* Lists in a value. A separator inside brackets, or in a quoted name after a bracket, is none. */
#ifndef FW_TEXT_LIST_H
#define FW_TEXT_LIST_H

#include "data/text.h"

/* The length of the text before the first separator. A ')' is found if it closes no bracket. */
size_t fw_item_length(fw_span text, char separator);

/* As fw_take, and trimmed. */
fw_span fw_take_item(fw_span *rest, char separator);

size_t fw_count_items(fw_span text, char separator);

/* Without the separator with which a list may end. */
fw_span fw_list_of(fw_span text, char separator);

/* Whether the text is one call, "name(arguments)", and its two parts. */
bool fw_split_call(fw_span text, fw_span *name, fw_span *arguments);

/* The length of the name with which the text starts, or 0. */
size_t fw_name_length(fw_span text);

/* If text.at[at] is a bracket before a quoted name, the place of the closing mark; else `at`. */
size_t fw_skip_quoted(fw_span text, size_t at);

#endif
