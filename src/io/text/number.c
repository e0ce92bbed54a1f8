#include "io/text/number.h"

#include "base/elementary.h"
#include "base/format.h"

#include <string.h>

bool fw_is_known(const fw_reading *r)
{
    const fw_symbol_set none = {{0}};
    return r->settled || !memcmp(&r->value->expression.uses, &none, sizeof none);
}

fw_status fw_keep_number(const fw_reading *r, double number)
{
    fw_value *value = r->value;
    FW_GROW(value->expression.pool, value->numbers, value->room, value->count + 1);
    value->numbers[value->count++] = number;
    return FURROW_OK;
}

static fw_status check_finite(const fw_reading *r, fw_span text, bool finite)
{
    if (!finite && fw_is_known(r))
        return fw_fail(r->context, FURROW_BAD_INPUT, "'%.*s' is not a finite number",
                       FW_QUOTE(text));
    return FURROW_OK;
}

fw_status fw_read_number(const fw_reading *r, fw_span text)
{
    fw_expression *expression = &r->value->expression;
    FW_TRY(fw_expression_compile(expression, text.at, text.length, NULL, r->symbols));
    const double number = fw_expression_value(expression, 0);
    FW_TRY(check_finite(r, text, isfinite(number)));
    return fw_keep_number(r, number);
}

fw_status fw_read_complex(const fw_reading *r, fw_span text, fw_complex *number)
{
    if (fw_count_items(text, ',') > 1)
        return fw_fail(r->context, FURROW_BAD_INPUT,
                       "takes one number, such as 1.5 or 0.22 + 6.71i, not '%.*s'; write decimals "
                       "with a point, not a comma",
                       FW_QUOTE(text));
    FW_TRY(fw_complex_constant(&r->value->expression, text.at, text.length, r->symbols, number));
    return check_finite(r, text, isfinite(number->re) && isfinite(number->im));
}

void fw_format_complex(char text[FW_COMPLEX_SIZE], fw_complex number, bool exactly)
{
    const double parts[2] = {number.re, fabs(number.im)};
    char digits[2][FW_NUMBER_SIZE];
    for (size_t i = 0; i < 2; i++)
        if (exactly)
            fw_format_number(digits[i], parts[i]);
        else
            fw_format(digits[i], FW_NUMBER_SIZE, "%g", parts[i]);
    if (number.im == 0)
        fw_format(text, FW_COMPLEX_SIZE, "%s", digits[0]);
    else
        fw_format(text, FW_COMPLEX_SIZE, "%s %c %si", digits[0], number.im < 0 ? '-' : '+',
                  digits[1]);
}
