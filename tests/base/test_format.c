/* Numbers to and from text, against the C library's. */
#include "base/format.h"
#include "check.h"

#include <float.h>
#include <limits.h>
#include <stdlib.h>

static double any_double(uint64_t *seed)
{
    const int twos = (int)(draw(seed, 0, 1) < 0.1 ? draw(seed, -1073, 1023) : draw(seed, -70, 70));
    return ldexp(draw(seed, 1, 2), twos);
}

static void check_text(const char *text, const char *expected)
{
    if (!CHECK(strcmp(text, expected) == 0))
        printf("    %s is not %s\n", text, expected);
}

static void check_like_printf(double value, int precision)
{
    char ours[64], theirs[64];
    fw_format(ours, sizeof ours, "%.*g %g", precision, value, -value);
    snprintf(theirs, sizeof theirs, "%.*g %g", precision, value, -value);
    check_text(ours, theirs);
}

static void numbers_are_written_as_by_printf(void)
{
    const double edges[] = {0.5, 2.5, 0.125, 9.5, 99999.5, 1e-4, 1e-5, 1e5, 1e22, DBL_MAX, 5e-324};
    uint64_t seed = 1;
    for (int precision = 0; precision <= 20; precision++) {
        for (size_t i = 0; i < sizeof edges / sizeof *edges; i++)
            check_like_printf(edges[i], precision);
        for (int i = 0; i < 300; i++)
            check_like_printf(any_double(&seed), precision);
    }
}

static void the_other_conversions_work(void)
{
    char text[100], expected[100];
    fw_format(text, sizeof text, "%s %.*s %c %d%% %zu %.3g", "ab", 2, "cde", 'f', -7, (size_t)10,
              1234.5);
    check_text(text, "ab cd f -7% 10 1.23e+03");
    fw_format(text, sizeof text, "%ld %zu %d", LONG_MIN, SIZE_MAX, 0);
    snprintf(expected, sizeof expected, "%ld %zu %d", LONG_MIN, SIZE_MAX, 0);
    check_text(text, expected);
    fw_format(text, sizeof text, "%g %g %g %g", copysign(0, -1), -NAN, INFINITY, -INFINITY);
    check_text(text, "0 nan inf -inf");
    fw_format(text, sizeof text, "%d %x %s", 1, 2U, "three");
    check_text(text, "1 %x %s");
}

static void long_text_is_cut(void)
{
    char text[4];
    CHECK(fw_format(text, sizeof text, "%s%g", "ab", 1.25) == 6);
    check_text(text, "ab1");
    CHECK(fw_format(NULL, 0, "%d", 123) == 3);
}

static void check_shortest(double value, const char *expected)
{
    char text[FW_NUMBER_SIZE];
    fw_format_number(text, value);
    check_text(text, expected);
}

static void numbers_are_short_and_read_back(void)
{
    check_shortest(0, "0");
    check_shortest(-0.1, "-0.1");
    check_shortest(1200, "1200");
    check_shortest(1e23, "1e+23");
    check_shortest(0.30000000000000004, "0.30000000000000004");
    check_shortest(0x1p-44, "5.684341886080802e-14");
    check_shortest(5e-324, "5e-324");
    check_shortest(-DBL_MAX, "-1.7976931348623157e+308");
    check_shortest(NAN, "nan");
    uint64_t seed = 2;
    for (int i = 0; i < 3000; i++) {
        char text[FW_NUMBER_SIZE];
        const double value = any_double(&seed);
        fw_format_number(text, value);
        CHECK(strtod(text, NULL) == value);
    }
}

static void check_like_strtod(const char *text)
{
    char *end;
    const double expected = strtod(text, &end);
    double value = 0;
    const size_t used = fw_parse_number(text, strlen(text), &value);
    if (!CHECK(used == (size_t)(end - text) && value == expected))
        printf("    for %s\n", text);
}

static void numbers_are_read_as_by_strtod(void)
{
    const char *const texts[] = {"",
                                 ".",
                                 "e5",
                                 ".e5",
                                 "0",
                                 "00.00",
                                 "5.",
                                 ".5",
                                 "1.2.3",
                                 "1e",
                                 "1e+",
                                 "1E+2x",
                                 "1e23",
                                 "9007199254740993",
                                 "9007199254740995",
                                 "1.7976931348623158e308",
                                 "1.7976931348623159e308",
                                 "2.4703282292062327e-324",
                                 "2.4703282292062328e-324",
                                 "2.2250738585072011e-308",
                                 "1e99999999999999999999999",
                                 "1e-99999999999999999999999",
                                 "0e999"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++)
        check_like_strtod(texts[i]);
    uint64_t seed = 3;
    for (int i = 0; i < 6000; i++) {
        char text[64];
        snprintf(text, sizeof text, "%.*g", 1 + i % 30, any_double(&seed));
        check_like_strtod(text);
    }
}

static void reading_stops_at_the_length_and_takes_no_sign(void)
{
    double value = 0;
    CHECK(fw_parse_number("12e34", 4, &value) == 4 && value == 12000);
    CHECK(fw_parse_number("12e34", 3, &value) == 2 && value == 12);
    CHECK(fw_parse_number("-1", 2, &value) == 0);
}

static void a_distant_digit_breaks_a_tie(void)
{
    char text[2000];
    double value = 0;
    snprintf(text, sizeof text, "9007199254740993.%01500d", 0);
    CHECK(fw_parse_number(text, strlen(text), &value) > 1500 && value == 0x1p53);
    snprintf(text, sizeof text, "9007199254740993.%01500d", 1);
    CHECK(fw_parse_number(text, strlen(text), &value) > 1500 && value == 0x1p53 + 2);
    snprintf(text, sizeof text, "0.%01500de1500", 3);
    CHECK(fw_parse_number(text, strlen(text), &value) > 1500 && value == 3);
}

int main(void)
{
    RUN(numbers_are_written_as_by_printf);
    RUN(the_other_conversions_work);
    RUN(long_text_is_cut);
    RUN(numbers_are_short_and_read_back);
    RUN(numbers_are_read_as_by_strtod);
    RUN(reading_stops_at_the_length_and_takes_no_sign);
    RUN(a_distant_digit_breaks_a_tie);
    return finish();
}
