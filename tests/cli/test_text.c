/* Users' text stays text in every format, and axes get round labels. */
#define _POSIX_C_SOURCE 200809L

#include "check.h"

/* The program's files are not in the library. NOLINTBEGIN(bugprone-suspicious-include) */
#include "cli/formats/deflate.c"
#include "cli/formats/json.c"
#include "cli/formats/png.c"
#include "cli/formats/svg.c"
#include "cli/formats/svg_frame.c"
#include "cli/formats/text.c"
#include "cli/formats/ticks.c"
/* NOLINTEND(bugprone-suspicious-include) */

static char written[16384];

static FILE *capture(void)
{
    memset(written, 0, sizeof written);
    return fmemopen(written, sizeof written - 1, "w");
}

static int gives(void (*put)(FILE *, const char *), const char *text, const char *expected)
{
    FILE *file = capture();
    put(file, text);
    fclose(file);
    return strcmp(written, expected) == 0;
}

static void test_escapes(void)
{
    CHECK(gives(put_json_text, "a\"b\\c\n\t", "\"a\\\"b\\\\c\\n\\u0009\""));
    CHECK(gives(put_xml_text, "<a b=\"&\">\x01", "&#60;a b=&#34;&#38;&#34;&#62; "));
    CHECK(gives(put_csv_text, "plain text", "plain text"));
    CHECK(gives(put_csv_text, "a,\"b\"\r\nc", "\"a,\"\"b\"\"  c\""));
}

static void test_formulas_become_text(void)
{
    CHECK(gives(put_csv_text, "=1+1", "'=1+1"));
    CHECK(gives(put_csv_text, "+1", "'+1"));
    CHECK(gives(put_csv_text, "-a", "'-a"));
    CHECK(gives(put_csv_text, "\t @a", "'  @a"));
    CHECK(gives(put_csv_text, "=SUM(1,2)", "\"'=SUM(1,2)\""));
    CHECK(gives(put_csv_text, "a;=1", "\"a;=1\""));
}

static void test_only_utf8_passes(void)
{
#define BAD "\xef\xbf\xbd"
    CHECK(gives(put_xml_text, "\xc2\xb5\xe2\x88\x92\xf0\x9f\x8c\x8a",
                "\xc2\xb5\xe2\x88\x92\xf0\x9f\x8c\x8a"));
    CHECK(gives(put_xml_text, "\xb5m", BAD "m"));
    CHECK(gives(put_xml_text, "\xc0\xbc", BAD BAD));         /* '<' in two bytes */
    CHECK(gives(put_xml_text, "\xed\xa0\x80", BAD BAD BAD)); /* a surrogate */
    CHECK(gives(put_xml_text, "\xe2\x88", BAD BAD));
}

static void test_numbers_read_back(void)
{
    char text[NUMBER_SIZE];
    uint64_t state = 1;
    CHECK(strcmp(exact_number(text, 0.1), "0.1") == 0);
    CHECK(strcmp(exact_number(text, NAN), "") == 0);
    for (int i = 0; i < 1000; i++) {
        const double value = ldexp(draw(&state, -1, 1), i - 500);
        CHECK(strtod(exact_number(text, value), NULL) == value);
    }
}

static void test_json_has_no_nan(void)
{
    json out = {capture(), 0, 0};
    json_open(&out, NULL, '{');
    json_number(&out, "a", NAN);
    json_number(&out, "b", 0.1);
    json_close(&out, '}');
    fclose(out.file);
    CHECK(strcmp(written, "{\n  \"a\": null,\n  \"b\": 0.10000000000000001\n}\n") == 0);
}

static int has_labels(const ticks *marks, const char *expected)
{
    char all[512] = "";
    for (size_t i = 0; i < marks->count; i++)
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s ", marks->at[i].label);
    return strcmp(all, expected) == 0;
}

static void test_ticks(void)
{
    ticks marks;
    linear_ticks(&marks, -0.21, 0.3, round_step(0.08));
    CHECK(has_labels(&marks, "-0.2 -0.1 0 0.1 0.2 0.3 "));
    linear_ticks(&marks, 0, 1.6e-6, round_step(3e-7));
    CHECK(has_labels(&marks, "0 5e-7 1e-6 1.5e-6 "));
    log_ticks(&marks, 0.015, 0.4);
    CHECK(has_labels(&marks, "0.02 0.05 0.1 0.2 "));
    log_ticks(&marks, 3e-6, 0.02);
    CHECK(has_labels(&marks, "1e-5 1e-4 1e-3 1e-2 "));
}

static void test_plots_survive_odd_data(void)
{
    const double x[] = {1, 2, 3, 4}, y[] = {0, NAN, -1, 5};
    for (size_t count = 0; count <= 4; count++)
        for (int logarithmic = 0; logarithmic <= 1; logarithmic++) {
            const plot_series series = {.label = "</text>",
                                        .count = count,
                                        .x = x,
                                        .y = y,
                                        .style = PLOT_DASHED | PLOT_RINGS,
                                        .colour = 11};
            const plot_panel panel = {
                "a & b", {"x", .is_log = logarithmic}, {"y", .is_log = logarithmic}, 1, &series,
                NULL};
            FILE *file = capture();
            svg_plot(file, 1, &panel);
            fclose(file);
            CHECK_CONTAINS(written, ">&#60;/text&#62;</text>");
            CHECK_CONTAINS(written, "</svg>");
            CHECK(!strstr(written, "nan") && !strstr(written, "inf"));
        }
}

int main(void)
{
    RUN(test_escapes);
    RUN(test_formulas_become_text);
    RUN(test_only_utf8_passes);
    RUN(test_numbers_read_back);
    RUN(test_json_has_no_nan);
    RUN(test_ticks);
    RUN(test_plots_survive_odd_data);
    return finish();
}
