#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/levels.h"

#include "cli/base/heap.h"
#include "cli/base/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define RATIO_SLACK 1e-3 /* of a step, for values that were rounded */

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void levels_sort(levels *found)
{
    size_t kept = 0;
    if (found->number_count > 0)
        qsort(found->numbers, found->number_count, sizeof(double), compare_numbers);
    for (size_t i = 0; i < found->number_count; i++)
        if (kept == 0 || found->numbers[i] != found->numbers[kept - 1])
            found->numbers[kept++] = found->numbers[i];
    found->number_count = kept;
}

static size_t find_word(const levels *found, const char *word)
{
    size_t index = 0;
    while (index < found->word_count && strcmp(found->words[index], word) != 0)
        index++;
    return index;
}

static int add_word(levels *found, const char *word)
{
    if (find_word(found, word) < found->word_count)
        return EXIT_OK;
    if (found->word_count == MOST_SWEEP_WORDS)
        return fail(EXIT_BAD_INPUT, "--plot: a key has over %d words", MOST_SWEEP_WORDS);
    found->words[found->word_count] = strdup(word);
    return found->words[found->word_count++] ? EXIT_OK : fail_memory();
}

/* Repeats are dropped whenever the array is full, and it grows unless that frees half of it. */
static int make_room(levels *found)
{
    levels_sort(found);
    if (2 * found->number_count < found->room)
        return EXIT_OK;
    const size_t more = found->room + 64;
    const int code = reserve_memory((double)(more * sizeof(double)), "the plot");
    double *larger = code ? NULL : realloc(found->numbers, (found->room + more) * sizeof(double));
    if (!larger)
        return code ? code : fail_memory();
    found->numbers = larger;
    found->room += more;
    return EXIT_OK;
}

int levels_add(levels *found, sweep_value value)
{
    if (value.word)
        return add_word(found, value.word);
    const int code = found->number_count == found->room ? make_room(found) : EXIT_OK;
    if (!code)
        found->numbers[found->number_count++] = value.number;
    return code;
}

void levels_free(levels *found)
{
    free(found->numbers);
    for (size_t i = 0; i < found->word_count; i++)
        free(found->words[i]);
}

size_t levels_count(const levels *found)
{
    return found->number_count + found->word_count;
}

size_t levels_find(const levels *found, sweep_value value)
{
    if (value.word || found->number_count == 0) {
        const size_t index = value.word ? find_word(found, value.word) : 0;
        return index < found->word_count ? found->number_count + index : 0;
    }
    const double *at = bsearch(&value.number, found->numbers, found->number_count, sizeof(double),
                               compare_numbers);
    return at ? (size_t)(at - found->numbers) : 0;
}

void levels_name(const levels *found, size_t index, char *text, size_t size)
{
    if (index < found->number_count)
        snprintf(text, size, "%g", found->numbers[index]);
    else
        snprintf(text, size, "%s", found->words[index - found->number_count]);
}

/* A narrow range has nearly equal ratios and equal steps alike, and counts as the second. */
int levels_are_geometric(const levels *found)
{
    const double *at = found->numbers;
    const size_t count = found->number_count;
    if (found->word_count > 0 || count < 4 || at[0] <= 0 || at[count - 1] < 2 * at[0])
        return 0;
    const double step = log(at[count - 1] / at[0]) / (double)(count - 1);
    for (size_t i = 1; i < count; i++)
        if (!(fabs(log(at[i] / at[i - 1]) - step) <= RATIO_SLACK * step))
            return 0;
    return 1;
}
