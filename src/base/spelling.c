#include "base/spelling.h"

#include "base/elementary.h"

#include <string.h>

#define LONGEST 64

bool fw_spells(const char *text, size_t length, const char *name)
{
    size_t i = 0;
    while (i < length && name[i] && fw_lower(text[i]) == name[i])
        i++;
    return i == length && !name[i];
}

int fw_quoted_length(const char *text, size_t length)
{
    size_t cut = fw_smaller(length, 60);
    while (cut > 0 && cut < length && ((unsigned char)text[cut] & 0xc0) == 0x80)
        cut--;
    return (int)cut;
}

/* The fewest letters to add, drop, change or swap with a neighbour. */
static size_t edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned char rows[3][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        unsigned char *row = rows[i % 3];
        const unsigned char *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = fw_smaller(above[j], row[j - 1]) + 1;
                best = fw_smaller(best, (size_t)above[j - 1] + (fw_lower(a[i - 1]) != b[j - 1]));
            }
            if (i > 1 && j > 1 && fw_lower(a[i - 1]) == b[j - 2] && fw_lower(a[i - 2]) == b[j - 1])
                best = fw_smaller(best, (size_t)two_above[j - 2] + 1);
            row[j] = (unsigned char)best;
        }
    }
    return rows[a_length % 3][b_length];
}

void fw_guess_offer(fw_guess *guess, const char *name)
{
    const size_t length = strlen(name), shorter = fw_smaller(length, guess->length);
    if (length > LONGEST || guess->length > LONGEST)
        return;
    const size_t distance = edits(guess->text, guess->length, name, length);
    const bool one_starts_the_other = shorter >= 3 && !edits(guess->text, shorter, name, shorter);
    const bool close = 3 * distance <= fw_larger(length, guess->length) + 1 || one_starts_the_other;
    if (close && (!guess->best || distance < guess->distance)) {
        guess->best = name;
        guess->distance = distance;
    }
}
