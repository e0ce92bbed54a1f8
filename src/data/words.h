/* The words of a table's header. A list of words is in lower case, with spaces between them. */
#ifndef FW_WORDS_H
#define FW_WORDS_H

#include "data/text.h"

/* Take the next run of letters off `rest`. Its length is 0 at the end. */
fw_span fw_next_word(fw_span *rest);

/* Whether the word is in the list, in any letter case. One of three letters may take an s. */
bool fw_is_among(fw_span word, const char *words);

bool fw_mentions(fw_span text, const char *words);

/* Whether there is a digit that does not end a name, as that of "Line1" does. */
bool fw_has_number(fw_span text);

typedef struct fw_unit {
    const char *name; /* NULL if none was found */
    double metres;
} fw_unit;

/* The unit of length that a word names. "A" and "in" are units only if a closing bracket starts
 * the text `after` them. */
fw_unit fw_length_unit(fw_span word, fw_span after);

#endif
