#include "base/format.h"

#include "base/decimal.h"
#include "base/elementary.h"

#include <stdint.h>

#define ROUND_TRIP_DIGITS 17

/* Where a written exponent stops counting: far beyond the length of any text. */
#define HUGE_EXPONENT 1000000000000000

/* `length` counts what did not fit as well. */
typedef struct sink {
    char *text;
    size_t size, length;
} sink;

static sink open_sink(char *text, size_t size)
{
    const sink out = {text, size, 0};
    if (size > 0)
        text[0] = '\0';
    return out;
}

static void put(sink *out, int character)
{
    if (out->length + 1 < out->size) {
        out->text[out->length] = (char)character;
        out->text[out->length + 1] = '\0';
    }
    out->length++;
}

/* A negative `most` sets no limit. */
static void put_text(sink *out, const char *text, int most)
{
    for (size_t i = 0; (most < 0 || i < (size_t)most) && text[i]; i++)
        put(out, text[i]);
}

static void put_unsigned(sink *out, uint64_t value)
{
    uint64_t unit = 1;
    while (value / unit >= 10)
        unit *= 10;
    for (; unit > 0; unit /= 10)
        put(out, '0' + (int)(value / unit % 10));
}

static void put_signed(sink *out, long value)
{
    if (value < 0)
        put(out, '-');
    put_unsigned(out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
}

/* The digits, with the first one in the place of 10^first_place. */
static void put_digits(sink *out, const fw_decimal *number, int first_place)
{
    const int last_place = first_place - number->count + 1;
    for (int place = first_place > 0 ? first_place : 0; place >= 0 || place >= last_place;
         place--) {
        if (place == -1)
            put(out, '.');
        const bool stored = place <= first_place && place >= last_place;
        put(out, '0' + (stored ? number->digits[first_place - place] : 0));
    }
}

/* The layout of %g. */
static void put_decimal(sink *out, const fw_decimal *number, int precision)
{
    const int exponent = number->exponent, size = exponent < 0 ? -exponent : exponent;
    if (exponent >= -4 && exponent < precision) {
        put_digits(out, number, exponent);
        return;
    }
    put_digits(out, number, 0);
    put_text(out, exponent < 0 ? "e-" : "e+", -1);
    if (size < 10)
        put(out, '0');
    put_signed(out, size);
}

/* Write the sign, or all of a value that is not finite. Returns whether digits must follow. */
static bool begin_number(sink *out, double value)
{
    if (value < 0)
        put(out, '-');
    if (isfinite(value))
        return true;
    put_text(out, isnan(value) ? "nan" : "inf", -1);
    return false;
}

static void put_double(sink *out, double value, int precision)
{
    if (!begin_number(out, value))
        return;
    fw_decimal number;
    fw_decimal_from(value, &number);
    fw_decimal_round(&number, precision, false);
    put_decimal(out, &number, precision);
}

static bool reads_back(double size, int count, bool upward, fw_decimal *number)
{
    fw_decimal_from(size, number);
    fw_decimal_round(number, count, upward);
    return fw_decimal_value(number) == size;
}

/* Rounding a normal number to 15 digits finds any shorter form too. A power of two has more room
 * above than below, so its shortest form may not be the nearest. */
void fw_format_number(char text[FW_NUMBER_SIZE], double value)
{
    sink out = open_sink(text, FW_NUMBER_SIZE);
    if (!begin_number(&out, value))
        return;
    const double size = fabs(value);
    int twos, count = size < DBL_MIN ? 1 : DBL_DIG;
    const bool lopsided = frexp(size, &twos) == 0.5;
    fw_decimal number;
    while (!reads_back(size, count, false, &number) &&
           !(lopsided && reads_back(size, count, true, &number)))
        count++;
    put_decimal(&out, &number, ROUND_TRIP_DIGITS);
}

static bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* Read ".N" or ".*" at *format. Returns -1 if there is neither. */
static int take_precision(const char **format, va_list *arguments)
{
    if (**format != '.')
        return -1;
    if (*++*format == '*') {
        ++*format;
        return va_arg(*arguments, int);
    }
    int precision = 0;
    for (; is_digit(**format); ++*format)
        precision = 10 * precision + (**format - '0');
    return precision;
}

/* Write the conversion that follows a %. Returns what follows it, or NULL for an unknown one. */
static const char *put_conversion(sink *out, const char *format, va_list *arguments)
{
    const int precision = take_precision(&format, arguments);
    if (format[0] == 'l' && format[1] == 'd') {
        put_signed(out, va_arg(*arguments, long));
        return format + 2;
    }
    if (format[0] == 'z' && format[1] == 'u') {
        put_unsigned(out, va_arg(*arguments, size_t));
        return format + 2;
    }
    switch (*format) {
    case 's':
        put_text(out, va_arg(*arguments, const char *), precision);
        break;
    case 'c':
        put(out, va_arg(*arguments, int));
        break;
    case 'd':
        put_signed(out, va_arg(*arguments, int));
        break;
    case 'g':
        put_double(out, va_arg(*arguments, double), precision < 0 ? 6 : precision + !precision);
        break;
    case '%':
        put(out, '%');
        break;
    default:
        return NULL;
    }
    return format + 1;
}

size_t fw_vformat(char *text, size_t size, const char *format, va_list arguments)
{
    sink out = open_sink(text, size);
    va_list rest;
    va_copy(rest, arguments);
    while (format && *format) {
        if (*format != '%') {
            put(&out, *format++);
            continue;
        }
        const char *const next = put_conversion(&out, format + 1, &rest);
        if (!next)
            put_text(&out, format, -1);
        format = next;
    }
    va_end(rest);
    return out.length;
}

size_t fw_format(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t length = fw_vformat(text, size, format, arguments);
    va_end(arguments);
    return length;
}

/* Digits past the last place only matter in being zero or not. */
static void append_digit(fw_decimal *number, int digit)
{
    if (number->count < FW_DECIMAL_DIGITS)
        number->digits[number->count++] = (unsigned char)digit;
    else if (digit > 0)
        number->digits[FW_DECIMAL_DIGITS - 1] = 1;
}

/* Read digits with at most one point, and set the place of the first that is not 0. */
static size_t read_digits(const char *text, size_t length, fw_decimal *number, int64_t *place)
{
    bool after_point = false;
    size_t at = 0;
    number->count = 0;
    *place = -1;
    for (; at < length && (is_digit(text[at]) || (text[at] == '.' && !after_point)); at++) {
        if (text[at] == '.') {
            after_point = true;
        } else if (number->count > 0 || text[at] != '0') {
            append_digit(number, text[at] - '0');
            *place += !after_point;
        } else {
            *place -= after_point;
        }
    }
    return at == 1 && after_point ? 0 : at;
}

/* Add an exponent such as "e-3", if one starts here, to *place. */
static size_t read_exponent(const char *text, size_t length, int64_t *place)
{
    if (length < 2 || (text[0] != 'e' && text[0] != 'E'))
        return 0;
    const size_t first = text[1] == '+' || text[1] == '-' ? 2 : 1;
    size_t at = first;
    int64_t exponent = 0;
    for (; at < length && is_digit(text[at]); at++)
        if (exponent < HUGE_EXPONENT)
            exponent = 10 * exponent + (text[at] - '0');
    *place += text[1] == '-' ? -exponent : exponent;
    return at > first ? at : 0;
}

size_t fw_parse_number(const char *text, size_t length, double *value)
{
    fw_decimal number;
    int64_t place;
    size_t used = read_digits(text, length, &number, &place);
    if (used == 0)
        return 0;
    used += read_exponent(text + used, length - used, &place);
    number.exponent = (int)fw_max(-1000, fw_min(1000, (double)place));
    *value = fw_decimal_value(&number);
    return used;
}
