#define _POSIX_C_SOURCE 200809L

#include "cli/sweep/axis.h"

#include "cli/base/heap.h"
#include "cli/base/report.h"
#include "cli/formats/arithmetic.h"
#include "cli/formats/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Steps below this share of the values are not rounded, lest two fall together. */
#define CROWDED 1e-11

static size_t count_parts(const char *text, const char *separator)
{
    size_t count = 1;
    while (*(text += part_length(text, separator))) {
        text++;
        count++;
    }
    return count;
}

static int decimal_exponent(double value)
{
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%.14e", value);
    return (int)strtol(strchr(text, 'e') + 1, NULL, 10);
}

static double rounded(double value, int decimals)
{
    char text[NUMBER_SIZE] = "0";
    if (decimals >= 0 && value != 0)
        snprintf(text, sizeof text, "%.*e", decimals < 16 ? decimals : 16, value);
    return strtod(text, NULL);
}

/* The powers are the library's, which has the same bits on every machine. They are good to about 14
 * digits. */
static int fill_ratios(sweep_axis *axis, session *work)
{
    const double ratio = axis->to / axis->from;
    const int is_crowded = fabs(ratio - 1) < CROWDED * (double)axis->count;
    int code = reserve_memory((double)(axis->count * sizeof *axis->list), "--vary");
    if (code)
        return code;
    axis->list = calloc(axis->count, sizeof *axis->list);
    if (!axis->list)
        return fail_memory();
    axis->list[0] = axis->from;
    axis->list[axis->count - 1] = axis->to;
    for (size_t i = 1; !code && i + 1 < axis->count; i++) {
        char power[128];
        snprintf(power, sizeof power, "%.17g * %.17g^(%zu/%zu)", axis->from, ratio, i,
                 axis->count - 1);
        code = session_evaluate(work, "--vary", power, strlen(power), &axis->list[i]);
        axis->list[i] = rounded(axis->list[i], is_crowded ? 16 : 13);
    }
    return code;
}

static int check_range(const char *text, const double parts[3], int is_log)
{
    if (!(parts[2] >= 1 && parts[2] <= MOST_SWEEP_POINTS) || parts[2] != floor(parts[2]))
        return fail(EXIT_BAD_INPUT,
                    "--vary: in '%s' the third part counts the points, a whole number from 1 to "
                    "the limit of %d",
                    text, MOST_SWEEP_POINTS);
    if ((parts[2] == 1) != (parts[0] == parts[1]))
        return fail(EXIT_BAD_INPUT, "--vary: '%s' needs %s", text,
                    parts[2] == 1 ? "at least two points" : "two different ends");
    if (!isfinite((fabs(parts[0]) + fabs(parts[1])) * parts[2]))
        return fail(EXIT_BAD_INPUT, "--vary: the ends of '%s' are too large", text);
    const double ratio = parts[1] / parts[0];
    if (is_log && !(isnormal(ratio) && ratio > 0))
        return fail(EXIT_BAD_INPUT,
                    "--vary: '%s' steps by equal ratios, so its ends need one sign and a finite "
                    "ratio, and neither can be 0",
                    text);
    return EXIT_OK;
}

static int is_log_word(const char *text)
{
    text += strspn(text, " ");
    return strncasecmp(text, "log", 3) == 0 && !text[3 + strspn(text + 3, " ")];
}

static int read_range(sweep_axis *axis, session *work, const char *text)
{
    const size_t count = count_parts(text, ":");
    const int is_log = count == 4 && is_log_word(strrchr(text, ':') + 1);
    if (count != 3 && !is_log)
        return fail(EXIT_BAD_INPUT, "--vary: '%s' is not FROM:TO:COUNT or FROM:TO:COUNT:log", text);
    double parts[3] = {0};
    int code = EXIT_OK;
    const char *at = text;
    for (size_t i = 0; !code && i < 3; i++, at += part_length(at, ":") + 1)
        code = session_evaluate(work, "--vary", at, part_length(at, ":"), &parts[i]);
    code = code ? code : check_range(text, parts, is_log);
    if (code)
        return code;
    *axis = (sweep_axis){.count = (size_t)parts[2], .from = parts[0], .to = parts[1]};
    return is_log ? fill_ratios(axis, work) : EXIT_OK;
}

static char *trim(char *text)
{
    text += strspn(text, " ");
    for (size_t length = strlen(text); length > 0 && text[length - 1] == ' ';)
        text[--length] = '\0';
    return text;
}

/* What is no constant expression is a word, which the case judges later. */
static int read_entry(sweep_axis *axis, session *work, size_t index, const char *entry)
{
    if (!*entry)
        return fail(EXIT_BAD_INPUT, "--vary: value %zu of the list is empty", index + 1);
    const furrow_status status = furrow_case_evaluate(work->description, entry, &axis->list[index]);
    if (status != FURROW_BAD_INPUT)
        return library_outcome(work->context, status);
    if (strlen(entry) > LONGEST_SWEEP_WORD || axis->count > MOST_SWEEP_WORDS)
        return fail(EXIT_BAD_INPUT,
                    "--vary: '%.40s' is no number, and a list with words may have %d values of up "
                    "to %d bytes",
                    entry, MOST_SWEEP_WORDS, LONGEST_SWEEP_WORD);
    axis->list[index] = 0;
    axis->words[index] = entry;
    return EXIT_OK;
}

static int read_list(sweep_axis *axis, session *work, const char *text)
{
    axis->count = count_parts(text, ",");
    axis->list = calloc(axis->count, sizeof *axis->list);
    axis->words = calloc(axis->count, sizeof *axis->words);
    axis->text = strdup(text);
    if (!axis->list || !axis->words || !axis->text)
        return fail_memory();
    int code = EXIT_OK;
    char *at = axis->text;
    for (size_t i = 0; !code && i < axis->count; i++) {
        const size_t length = part_length(at, ",");
        at[length] = '\0';
        code = read_entry(axis, work, i, trim(at));
        at += length + 1;
    }
    return code;
}

int axis_read(sweep_axis *axis, session *work, const char *text)
{
    *axis = (sweep_axis){0};
    return count_parts(text, ":") > 1 ? read_range(axis, work, text) : read_list(axis, work, text);
}

void axis_free(sweep_axis *axis)
{
    free(axis->list);
    free(axis->words);
    free(axis->text);
}

static double even_value(const sweep_axis *axis, size_t index)
{
    const double value = even_step(axis->from, axis->to, index, axis->count);
    const double largest = fmax(fabs(axis->from), fabs(axis->to));
    const int is_crowded = fabs(axis->to - axis->from) < CROWDED * largest * (double)axis->count;
    if (index == 0 || index + 1 == axis->count || is_crowded)
        return value;
    /* Round at the fifteenth digit of the larger end. */
    return rounded(value, 14 - (decimal_exponent(largest) - decimal_exponent(value)));
}

sweep_value axis_value(const sweep_axis *axis, size_t index)
{
    return (sweep_value){axis->list ? axis->list[index] : even_value(axis, index),
                         axis->words ? axis->words[index] : NULL};
}
