/* Names as people type them: in any letter case, and sometimes wrongly. */
#ifndef FW_SPELLING_H
#define FW_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

static inline bool fw_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool fw_is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

static inline bool fw_is_blank(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline char fw_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* Whether the text is `name`, which is in lower case. */
bool fw_spells(const char *text, size_t length, const char *name);

/* How many bytes of a text a message quotes: at most 60, and whole characters. */
int fw_quoted_length(const char *text, size_t length);

/* The search for the name that was probably meant. Start as {.text = text, .length = length}. */
typedef struct fw_guess {
    const char *text;
    size_t length;
    const char *best; /* NULL while nothing is close */
    size_t distance;
} fw_guess;

void fw_guess_offer(fw_guess *guess, const char *name);

#endif
