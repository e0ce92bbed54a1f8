#include "api/fit/sines.h"

#include "api/case.h"
#include "base/elementary.h"
#include "base/format.h"
#include "io/text/symbols.h"

#include <string.h>

/* A wave that turns back sees detail of half its length, which takes four terms a wavelength. The
 * grating's own evanescent waves see a little more. */
#define TERMS_A_WAVELENGTH 5.

fw_status fw_sines_start(fw_pool *pool, furrow_case *description, fw_sines *sines)
{
    const fw_settings *settings = fw_case_settings(description);
    const fw_entry *defect = settings->entries + FW_KEY_DEFECT;
    fw_writer faint = {.pool = pool};
    if (!fw_is_given(settings, FW_KEY_DEFECT_RANGE))
        return FW_REFUSE(settings, FW_KEY_DEFECT_RANGE,
                         "is missing; a free defect needs the range in which it lies, as in "
                         "'defect = 0' with 'defect_range = -1, 1'");
    if (defect->function)
        return FW_REFUSE(settings, FW_KEY_DEFECT, "is a function, so it cannot be a first guess");
    for (size_t key = FW_KEY_DEFECT_POINTS; key <= FW_KEY_DEFECT_FILE; key++)
        if (fw_is_given(settings, key))
            return FW_REFUSE(settings, key, "cannot be the first guess of a free defect; give %s",
                             "that as an expression, such as 'defect = 0'");
    if (defect->text && strcmp(defect->text, "0") != 0)
        FW_TRY(fw_copy_text(pool, fw_text_of(settings, FW_KEY_DEFECT), &sines->given));
    for (size_t j = 0; j < FW_MOST_TERMS; j++)
        fw_format(sines->names[j], FW_NAME_SIZE, "free_defect_%zu", j + 1);
    FW_TRY(fw_print(&faint, "%s + wavelength/1000", sines->given ? sines->given : "0"));
    return furrow_case_set(description, "defect", faint.text);
}

fw_status fw_sines_place(furrow_case *checked, fw_sines *sines)
{
    fw_settings *settings = fw_case_settings(checked);
    FW_TRY(fw_evaluate_key(settings, FW_KEY_DEFECT_RANGE));
    sines->from = settings->value.numbers[0];
    sines->to = settings->value.numbers[1];
    return FURROW_OK;
}

size_t fw_sines_needed(const fw_sines *sines, double wavelength)
{
    const double terms = ceil(TERMS_A_WAVELENGTH * (sines->to - sines->from) / wavelength);
    return (size_t)fw_min(fw_max(terms, FW_FEWEST_TERMS), 1e6);
}

static fw_status write_sum(const fw_sines *sines, size_t terms, const double *coefficients,
                           furrow_case *description, fw_writer *sum)
{
    char from[FW_NUMBER_SIZE], width[FW_NUMBER_SIZE], text[FW_NAME_SIZE + 8];
    const double range[2] = {sines->from, sines->to};
    fw_format_number(from, fabs(sines->from));
    fw_format_number(width, sines->to - sines->from);
    FW_TRY(fw_write(sum, fw_span_of(sines->given ? sines->given : "")));
    for (size_t j = 0; j < terms; j++) {
        const bool negative = coefficients && coefficients[j] < 0;
        if (coefficients) {
            fw_format_number(text, fabs(coefficients[j]));
        } else {
            fw_format(text, sizeof text, "param %s", sines->names[j]);
            FW_TRY(furrow_case_set(description, text, "0"));
        }
        FW_TRY(fw_print(sum, "%s%s*sin(%zu*pi*(x %c %s)/%s)",
                        negative      ? " - "
                        : sum->length ? " + "
                                      : "",
                        coefficients ? text : sines->names[j], j + 1, sines->from < 0 ? '+' : '-',
                        from, width));
    }
    FW_TRY(furrow_case_set(description, "defect", sum->text));
    return furrow_case_set_numbers(description, "defect_range", 2, range);
}

fw_status fw_sines_write(const fw_sines *sines, size_t terms, const double *coefficients,
                         furrow_case *description)
{
    fw_pool scratch = {fw_case_context(description), NULL};
    fw_writer sum = {.pool = &scratch};
    return fw_pool_end(&scratch, write_sum(sines, terms, coefficients, description, &sum));
}

double fw_sine(const fw_sines *sines, size_t j, double x)
{
    return fw_sin((double)(j + 1) * FW_PI * (x - sines->from) / (sines->to - sines->from));
}
