#include "cli/sweep/axis.h"

#include "cli/base/arithmetic.h"
#include "cli/base/report.h"
#include "cli/formats/text.h"
#include "cli/sweep/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static size_t count_parts(const char *text, const char *separator)
{
    size_t count = 1;
    while (*(text += part_length(text, separator))) {
        text++;
        count++;
    }
    return count;
}

static int read_parts(session *work, const char *text, const char *separator, size_t count,
                      double *values)
{
    int code = EXIT_OK;
    for (size_t i = 0; !code && i < count; i++) {
        const size_t length = part_length(text, separator);
        code = session_evaluate(work, "--vary", text, length, &values[i]);
        text += length + (text[length] != '\0');
    }
    return code;
}

static int read_range(sweep_axis *axis, session *work, const char *text)
{
    double parts[3] = {0};
    if (count_parts(text, ":") != 3)
        return fail(EXIT_BAD_INPUT, "--vary: '%s' is not FROM:TO:COUNT", text);
    const int code = read_parts(work, text, ":", 3, parts);
    if (code)
        return code;
    if (!(parts[2] >= 1 && parts[2] <= MOST_SWEEP_POINTS) || parts[2] != floor(parts[2]))
        return fail(EXIT_BAD_INPUT,
                    "--vary: in '%s' the last part counts the points, a whole number from 1 to the "
                    "limit of %d",
                    text, MOST_SWEEP_POINTS);
    if ((parts[2] == 1) != (parts[0] == parts[1]))
        return fail(EXIT_BAD_INPUT, "--vary: '%s' needs %s", text,
                    parts[2] == 1 ? "at least two points" : "two different ends");
    if (!isfinite((fabs(parts[0]) + fabs(parts[1])) * parts[2]))
        return fail(EXIT_BAD_INPUT, "--vary: the ends of '%s' are too large", text);
    *axis = (sweep_axis){(size_t)parts[2], parts[0], parts[1], NULL};
    return EXIT_OK;
}

int axis_read(sweep_axis *axis, session *work, const char *text)
{
    *axis = (sweep_axis){0};
    if (strchr(text, ':'))
        return read_range(axis, work, text);
    axis->count = count_parts(text, ",");
    axis->list = calloc(axis->count, sizeof *axis->list);
    return axis->list ? read_parts(work, text, ",", axis->count, axis->list) : fail_memory();
}

static int decimal_exponent(double value)
{
    char text[NUMBER_SIZE];
    snprintf(text, sizeof text, "%.14e", value);
    return (int)strtol(strchr(text, 'e') + 1, NULL, 10);
}

double axis_value(const sweep_axis *axis, size_t index)
{
    if (axis->list)
        return axis->list[index];
    const double value = even_step(axis->from, axis->to, index, axis->count);
    const double largest = fmax(fabs(axis->from), fabs(axis->to));
    const int is_crowded = fabs(axis->to - axis->from) < 1e-11 * largest * (double)axis->count;
    if (index == 0 || index + 1 == axis->count || is_crowded)
        return value;
    /* Round at the fifteenth digit of the larger end. */
    const int decimals = 14 - (decimal_exponent(largest) - decimal_exponent(value));
    char text[NUMBER_SIZE] = "0";
    if (decimals >= 0 && value != 0)
        snprintf(text, sizeof text, "%.*e", decimals < 16 ? decimals : 16, value);
    return strtod(text, NULL);
}
