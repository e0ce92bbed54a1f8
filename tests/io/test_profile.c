/* Profile files as instruments and spreadsheets write them. */
#define _POSIX_C_SOURCE 200809L
#include "cases.h"

#define MEASURED WAVE "surface_file = scan.csv\n" PLANE
#define CLEAN "0 0.5\n0.5 -0.25\n1.5 1\n"

static bool is_clean_profile(const fw_problem *p)
{
    return p && p->scene.surface.period.count == 3 && height_at(p, 0) == 0.5 &&
           height_at(p, 0.5) == -0.25 && height_at(p, 1.5) == 1 && height_at(p, 1.75) == 0.75;
}

static void every_form_gives_the_clean_profile(void)
{
    const char *forms[] = {
        CLEAN,
        CLEAN "2 0.5",
        "\t0\t0.5\t\r\n0.5 \t -0.25\r\n  1.5   1  \r\n",
        "0,0.5\r0.5,-0.25\r1.5,1\r",
        "x, z\n0, +0.5\n\n.5, -2.5E-01\n,\n1.5D0 ,1.\n",
        "sep=;\nx;z\n0;0,5\n0,5;-0,25\n;\n1,5;1\n",
        "0\t0,5\n0,5\t-0,25\n1,5\t1\n",
        "0,0 0,5\n0,5 -0,25\n1,5 1,0\n",
        "0, 0,5\n0,5, -0,25\n1,5, 1\n",
        "\"x\",\"z\"\n\"0\",\"0,5\"\n\"0,5\",\"-0,25\"\n\"1,5\",\"1\"\n",
        "\xef\xbb\xbf"
        "0\xc2\xa0"
        "0.5\n0.5 \xe2\x88\x92"
        "0.25\n1.5 \xef\xbc\x91\n",
        ",x,z\n0,0,0.5\n1,0.5,-0.25\n2,1.5,1\n",
        ",0,1\n0,0,0.5\n1,0.5,-0.25\n2,1.5,1\n",
        "0 0.5 1\n0.5 -0.25 2\n1.5 1 3\n",
        ";0;0.5;;\n;0.5;-0.25;;\n;1.5;1;;\n",
        "A,0,0.5\nB,0.5,-0.25,a note\nC,1.5,1\n",
        "1.5 1\n0.5 -0.25\n0 0.5\n",
        "Height (nm),X (nm)\n0.5,0\n-0.25,0.5\n1,1.5\n",
        "3 0 - Polygonal type\nPeriod: 1 PSC: 1\n" CLEAN,
        "3 0 - 20 harmonics - Polygonal type\n" CLEAN,
        "\xb5m \xb5m\n3\n" CLEAN,
        "Tip,2.5 \xb5m\r\r\nAt,0.0 um, 1.0 nm\r\r\nRa,4.0 um,0.1 um,6.9\r\r\n\r\r\nLateral um,Raw "
        "Micrometer,\r\r\n0,0.5,,\r\r\n0.5,-0.25,,\r\r\n1.5,1,,\r\r\n",
        "512 512\nStep 0.5\n2024-05-01 12:30\n-----\n" CLEAN "-----\nMean 0.4\n3 rows\n",
        "# 1 2\n% 3 4\n0 0.5 # the start\n// 5 6\n0.5 -0.25\n1.5 1\n"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        write_scan(forms[i]);
        if (!CHECK(is_clean_profile(problem_of(MEASURED))))
            printf("    in form %zu\n", i);
    }
}

static void keys_pick_scale_crop_and_shift(void)
{
    write_scan("t;z [nm];x [um]\n7;9;99\n8;1500;100\n6;750;100.5\n5;2000;101.5\n4;9;103\n");
    CHECK(is_clean_profile(problem_of(MEASURED "surface_columns = 3, 2\nsurface_crop = 100, 102\n"
                                               "surface_scale = 1, 1/1000\n"
                                               "surface_shift = -100, -1\n")));
    CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES),
                   "scan.csv: 5 rows on lines 2 to 6, columns 3 and 2 in um and nm, 3 kept; span "
                   "1.5 from x = 0; height 1.25 from z = -0.25");
    write_scan("0 0.25\n-0.25 -0.125\n-0.75 0.5\n");
    CHECK(is_clean_profile(problem_of(MEASURED "surface_scale = -period, period\n")));
    write_scan("0 1\n1 2\n1 3\n2 3\n");
    const fw_problem *p = problem_of(FLAT "defect_file = .\\scan.csv\ndefect_scale = 2\n"
                                          "defect_shift = 10, 0\n");
    CHECK(p && height_at(p, 9) == 0 && height_at(p, 11) == 3 && height_at(p, 13) == 6);
    CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES), "repeated x make 1 vertical walls");
    CHECK(problem_of(FLAT) && text_of(FURROW_TEXT_NOTES)[0] == '\0');
}

static void write_sampled(size_t count, const char *format, double unevenness)
{
    FILE *file = fopen(scan_path, "w");
    REQUIRE(file);
    for (size_t i = 0; i < count; i++) {
        const double t = 2 * (double)i / (double)count, x = t + unevenness * t * (2 - t);
        fprintf(file, format, x);
        fprintf(file, ",%.9f\n", x * (2 - x));
    }
    CHECK(fclose(file) == 0);
}

/* With 399 or 730 samples the step is smaller than the rounding. */
static void an_even_step_is_restored_from_rounded_x(void)
{
    const size_t counts[] = {128, 157, 730, 157, 730, 399};
    const char *formats[] = {"%.2f", "%.2f", "%.2f", "%.2e", "%.3g", "%.2f"};
    for (size_t i = 0; i < 6; i++) {
        write_sampled(counts[i], formats[i], 0);
        const fw_problem *p = problem_of(MEASURED);
        REQUIRE(p && p->scene.surface.period.count == counts[i]);
        for (int j = 1; j < 100; j++)
            CHECK_NEAR(height_at(p, j / 50.0), j / 50.0 * (2 - j / 50.0), 1e-3);
        CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES), "x is rounded to 0.01");
    }
    write_sampled(157, "%.2f", 0);
    const fw_problem *p = problem_of(FLAT "defect_file = scan.csv"); /* without the period's help */
    for (int j = 1; p && j < 99; j++)
        CHECK_NEAR(height_at(p, j / 50.0), j / 50.0 * (2 - j / 50.0), 1e-3);
    CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES), "even step of 0.01273");
    write_sampled(128, "%.2f", 0.1);
    CHECK(problem_of(MEASURED) && !strstr(text_of(FURROW_TEXT_NOTES), "rounded"));
    write_sampled(730, "%.2f", 0.1);
    CHECK_CONTAINS(refusal(MEASURED), "no even spacing fits it");
    write_sampled(157, "%.6f", 0);
    CHECK(problem_of(MEASURED) && !strstr(text_of(FURROW_TEXT_NOTES), "rounded"));
}

static void the_last_sample_may_miss_the_period_by_rounding(void)
{
    write_scan(CLEAN "2.0001 0.5\n");
    CHECK(is_clean_profile(problem_of(MEASURED)));
    write_scan(CLEAN "1.999999 0.5\n");
    CHECK(is_clean_profile(problem_of(MEASURED)));
    write_scan("0 0\n2 1\n");
    CHECK(problem_of(MEASURED));
    CHECK_CONTAINS(text_of(FURROW_TEXT_NOTES), "the ends differ by 1");
}

static void what_is_ambiguous_or_damaged_is_named(void)
{
    const char *table[][2] = {
        {"", "found no table"},
        {"x,z\n1\n2\n3\n", "found no table"},
        {"0 0\n500 1\n1000 0\n2000 0\n", "the samples span 2000, but the period is 2"},
        {"0 0\n0.1 1\n0.2 0\n", "the samples span 0.2, but the period is 2"},
        {"0 0\n0.25 1\n0.5 0\n1 0\n", "add 'surface_scale = period'"},
        {"x (um), z (nm)\n" CLEAN, "x in um and z in nm; give a factor for each"},
        {"# X [mm]  Z [\xc3\x85]\n" CLEAN, "'surface_scale = 1, 1e-07' for a case in mm"},
        {"n,x_um,z_nm\n1,0,0\n2,1,1\n3,2,0\n", "different units"},
        {"x z\nmicrons nanometres\n" CLEAN, "different units"},
        {"X unit: \xc2\xb5m\nZ unit: nm\nx z\n" CLEAN, "different units"},
        {"0 0 5\n0.5 1 6\n1.5 0 8\n", "scan.csv:1: the rows have 3 columns"},
        {"0 0 5\n1 1 7\n2 0 6\n", "'surface_columns = 1, 2'"},
        {"0,0,0,5\n0,5,1,5\n1,5,0,5\n", "if commas mark decimals too"},
        {"0;0.5\n0,5;1\n1.5;0\n", "scan.csv:2: '0,5' has a ',' where earlier numbers have a '.'"},
        {"0 0\n1 1\n0.5 2\n2 0\n", "scan.csv:3: x turns back from 1 to 0.5"},
        {"0 0\n1 0\n1 1\n1 0\n2 0\n", "fin or slit"},
        {"0 0\n1 1e999\n", "'1e999' is too large"},
        {"-0.1 1.2e\n" CLEAN, "scan.csv:1: '1.2e' is neither a number"},
        {"x,z\n#DIV/0!,0.1\n0,0.5\n1.5,1\n", "scan.csv:2: '#DIV/0!,0.1'"},
        {"about 0.0,0.1\n0.5,0.5\n1.5,1\n", "scan.csv:1: 'about"},

        {"-0.2 0.1\npage 2\n" CLEAN, "scan.csv:2: 'page 2'"},
        {CLEAN "1.6 1um\n1.7 1\n", "scan.csv:4: '1um'"},
        {CLEAN "second scan\n0 1\n1 2\n", "keep only one table"}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        write_scan(table[i][0]);
        CHECK_CONTAINS(refusal(MEASURED), "a.case:3: surface_file: ");
        CHECK_CONTAINS(refusal(MEASURED), table[i][1]);
    }
    write_scan("um nm\n" CLEAN);
    CHECK_CONTAINS(refusal(MEASURED "surface_scale = 1"), "different units");
    CHECK_CONTAINS(refusal(MEASURED "surface_columns = 1, 3"), "column 3, which holds no numbers");
    CHECK_CONTAINS(refusal(MEASURED "surface_columns = 2, 2"), "column 2 twice");
    CHECK_CONTAINS(refusal(MEASURED "surface_crop = 5, 6\nsurface_scale = 1, 1"),
                   "runs from 0 to 1.5");
    CHECK_CONTAINS(refusal(MEASURED "surface_scale = 0"), "surface_scale: must be");
    CHECK_CONTAINS(refusal(FLAT "defect_file = \"no #1.csv\" # here"),
                   "no #1.csv: there is no such");
}

static void samples_are_limited(void)
{
    char *text = repeated("", 1000001, "0 0\n", "");
    write_scan(text);
    free(text);
    CHECK_CONTAINS(refusal(MEASURED), "more samples than the limit of 1000000");
}

int main(void)
{
    open_cases();
    RUN(every_form_gives_the_clean_profile);
    RUN(keys_pick_scale_crop_and_shift);
    RUN(an_even_step_is_restored_from_rounded_x);
    RUN(the_last_sample_may_miss_the_period_by_rounding);
    RUN(what_is_ambiguous_or_damaged_is_named);
    RUN(samples_are_limited);
    return close_cases();
}
