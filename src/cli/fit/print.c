#include "cli/fit/print.h"

#include "cli/base/lines.h"
#include "cli/formats/json.h"

#include <math.h>
#include <string.h>

#define JSON_FORMAT 1
#define MESSAGE_SIZE 2048
#define PRINTED_INTERVALS 20 /* of a defect */

/* As many as reach the second digit of the deviation. */
static int digits_for(double value, double deviation)
{
    int digits = 2;
    if (!isfinite(deviation))
        return 6;
    while (digits < 15 && fabs(value) >= deviation) {
        deviation *= 10;
        digits++;
    }
    return digits < 3 ? 3 : digits;
}

static void print_numbers(FILE *file, const furrow_fit_result *result)
{
    const size_t n = result->unknowns;
    int width = 8;
    for (size_t j = 0; j < n; j++)
        width = (int)strlen(result->names[j]) > width ? (int)strlen(result->names[j]) : width;
    fprintf(file, "\n%*s%18s%12s%s\n", width + 2, "", "value", "deviation",
            n > 1 ? "   correlations" : "");
    for (size_t j = 0; j < n; j++) {
        const double deviation = result->deviations[j];
        fprintf(file, "  %-*s%18.*g", width, result->names[j],
                digits_for(result->values[j], deviation), result->values[j]);
        if (isfinite(deviation))
            fprintf(file, "%12.2g", deviation);
        else
            fprintf(file, "%12s", "unknown");
        for (size_t k = 0; n > 1 && k <= j; k++)
            fprintf(file, "%*.3f", k ? 8 : 9, result->correlations[j * n + k]);
        fputs(!result->bounds[j]      ? "\n"
              : result->bounds[j] > 0 ? "   on its upper bound\n"
                                      : "   on its lower bound\n",
              file);
    }
}

static void print_defect(FILE *file, const furrow_fit_result *result)
{
    fprintf(file, "\nWhat the defect adds to the surface\n%14s%14s%12s\n", "x", "height",
            "deviation");
    for (size_t row = 0; row <= PRINTED_INTERVALS; row++) {
        const size_t i = row * (result->samples - 1) / PRINTED_INTERVALS;
        fprintf(file, "%14.6g%14.4g%12.2g\n", result->x[i], result->heights[i],
                result->height_deviations[i]);
    }
}

void print_fit(FILE *file, const furrow_fit_result *result)
{
    fprintf(file, "%s: misfit %.3g over %zu measured number%s.\n",
            result->converged ? "Converged" : "NOT CONVERGED", result->misfit, result->data,
            result->data == 1 ? "" : "s");
    if (isfinite(result->noise))
        fprintf(file, "The data give no deviations; the residuals suggest %.3g.\n", result->noise);
    fprintf(file, "%zu step%s, %zu solves, tolerance %g.\n", result->steps,
            result->steps == 1 ? "" : "s", result->solves, result->tolerance);
    if (result->unknowns > 0)
        print_numbers(file, result);
    if (result->samples > 0)
        print_defect(file, result);
}

static void put_numbers(json *out, const furrow_fit_result *result)
{
    const size_t n = result->unknowns;
    json_open(out, "parameters", '{');
    for (size_t j = 0; j < n; j++) {
        json_open(out, result->names[j], '{');
        json_number(out, "value", result->values[j]);
        json_number(out, "deviation", result->deviations[j]);
        if (result->bounds[j])
            json_text(out, "bound", result->bounds[j] > 0 ? "upper" : "lower");
        json_close(out, '}');
    }
    json_close(out, '}');
    json_open(out, "correlations", '{');
    for (size_t j = 0; j < n; j++) {
        json_open(out, result->names[j], '{');
        for (size_t k = 0; k < n; k++)
            json_number(out, result->names[k], result->correlations[j * n + k]);
        json_close(out, '}');
    }
    json_close(out, '}');
}

static void put_defect(json *out, const furrow_fit_result *result)
{
    json_open(out, "defect", '[');
    for (size_t i = 0; i < result->samples; i++) {
        json_open(out, NULL, '{');
        json_number(out, "x", result->x[i]);
        json_number(out, "height", result->heights[i]);
        json_number(out, "deviation", result->height_deviations[i]);
        json_close(out, '}');
    }
    json_close(out, ']');
}

static void put_message(json *out, const char *key, const char *line, const char *case_path)
{
    char message[MESSAGE_SIZE];
    copy_without_place(message, sizeof message, line, case_path);
    json_text(out, key, message);
}

void print_fit_json(FILE *file, const furrow_fit_result *result, const char *cause,
                    const char *case_path)
{
    json out = {file, 0, 0};
    json_open(&out, NULL, '{');
    json_number(&out, "format", JSON_FORMAT);
    json_boolean(&out, "converged", result->converged);
    json_number(&out, "misfit", result->misfit);
    json_number(&out, "noise", result->noise);
    json_number(&out, "data", (double)result->data);
    json_number(&out, "steps", (double)result->steps);
    json_number(&out, "solves", (double)result->solves);
    json_number(&out, "tolerance", result->tolerance);
    put_numbers(&out, result);
    if (result->samples > 0)
        put_defect(&out, result);
    json_open(&out, "warnings", '[');
    for (const char *line = result->warnings; *line; line = next_line(line))
        put_message(&out, NULL, line, case_path);
    json_close(&out, ']');
    if (*cause)
        put_message(&out, "message", cause, case_path);
    json_close(&out, '}');
}
