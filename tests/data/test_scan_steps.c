/* What is done to a scan: lost points, the crop, levelling and folding. */
#include "scans.h"

#define DEFECT(...)                                                                                \
    ((fw_profile_request){                                                                         \
        .path = "scan", .shape = "defect", .typical = 1, .surface = wavy, __VA_ARGS__})

static uint64_t seed = 1;

static double wavy(const void *user, double x, int side)
{
    (void)user;
    (void)side;
    return cosine(x);
}

/* The cosine in 20 rows, with `word` for the heights of the rows in `lost`. */
static const char *with_lost(const char *format, uint32_t lost, const char *word)
{
    START();
    for (int i = 0; i < 20; i++) {
        char x[16], z[16];
        snprintf(x, sizeof x, "%.2f", i / 20.0);
        snprintf(z, sizeof z, "%.5f", cosine(i / 20.0));
        ADD(format, x, lost >> i & 1 ? word : z);
    }
    return written;
}

static void every_spelling_of_a_lost_point_is_bridged(void)
{
    const char *words[] = {"NaN",
                           "-nan",
                           "nan(0x7ff8)",
                           "Bad",
                           "oops",
                           "No data",
                           "",
                           "-",
                           "***",
                           "?",
                           "NA",
                           "N/A",
                           "#N/A",
                           "#DIV/0!",
                           "#WERT!",
                           "Err:502",
                           "inf",
                           "-Inf",
                           "1.#QNAN",
                           "-1.#IND00",
                           "-25.4",
                           "25.4",
                           "-999",
                           "-9.999",
                           "9999.99",
                           "32767",
                           "1e10",
                           "-3.4028235e38",
                           "1.7976931348623157e308"};
    const char *formats[] = {"%s %s\n", "%s,%s\n", "%s\t%s\n", "%s;%s;\n", "\"%s\",\"%s\"\n"};
    for (size_t i = 0; i < COUNT(words) * COUNT(formats); i++) {
        const char *text =
            with_lost(formats[i % COUNT(formats)], 3 << 4, words[i / COUNT(formats)]);
        if (!CHECK(succeeds(scan(text, PLAIN)) && profile.points.count == 20 &&
                   fabs(profile.points.xz[9] - (2 * 0.05878 - 0.0309) / 3) < 1e-12 &&
                   CHECK_CONTAINS(
                       profile.warnings.text,
                       "2 lost points of 20 were bridged by straight lines, the first at x = 0.2")))
            printf("    with '%s' in form %zu\n", words[i / COUNT(formats)], i % COUNT(formats));
    }
    with_lost("%s\t%s\n", 1 << 5, "");
    for (char *c = strchr(written, '.'); c; c = strchr(c, '.'))
        *c = ',';
    CHECK(succeeds(scan(written, PLAIN)) && profile.points.count == 20 && miss(cosine) < 1e-5);
    CHECK(succeeds(scan(with_lost("%s\t%s\t1\n", 1 << 5, ""), ASK(.columns = {1, 2}))) &&
          miss(cosine) < 1e-5);
    CHECK_CONTAINS(message_of(scan(with_lost("%s %s 1\n", 1 << 5, ""), ASK(.columns = {1, 2}))),
                   "scan:6:");
    CHECK(succeeds(scan("0 0\n0.25 1\nNaN NaN\n0.75 2\n", PLAIN)) && profile.points.xz[4] == 0.5 &&
          profile.points.xz[5] == 1.5);
    CHECK(succeeds(scan("1,0,0\n2,0.2,\n3,0.4,\n4,0.6,\n5,0.8,2\n6,0.9,1\n", PLAIN)) &&
          profile.points.xz[5] == 1);
    for (size_t i = 0; i < 8; i++) {
        CHECK(succeeds(scan(with_lost("%.0s%s\n", 1 << 15, words[i == 5 ? 20 : i]),
                            ASK(.step = 0.05))) &&
              profile.points.count == 20 && miss(cosine) < 1e-5);
        CHECK_CONTAINS(profile.warnings.text, "1 lost point of 20");
    }
}

static void points_may_be_lost_anywhere(void)
{
    const uint32_t patterns[] = {1, 1 << 19, 3 | 3 << 18, 0x55555, 0xaaaaa};
    for (size_t i = 0; i < COUNT(patterns); i++) {
        CHECK(succeeds(scan(with_lost("%s %s\n", patterns[i], "NaN"), PLAIN)) &&
              miss(cosine) < 5e-3);
        CHECK_CONTAINS(profile.warnings.text, "lost point");
    }
    CHECK(
        succeeds(scan(with_lost("%s %s\n", 1 << 15, "NaN"),
                      ASK(.cropped = true, .crop = {0, 0.5}, .scale_count = 2, .scale = {2, 1}))) &&
        is_quiet());
    CHECK(succeeds(scan("0 1\n1 oops\n2 3\n3 4\n", DEFECT(.row = 0))) && profile.points.xz[3] == 2);
    CHECK(succeeds(scan(with_lost("%.0s%s\n", 1 << 2, "oops"), ASK(.step = 0.05))) &&
          profile.points.count == 20);
    CHECK_CONTAINS(message_of(scan("0 1\n0.2 NaN\n0.4 NaN\n", PLAIN)),
                   "of 3 points, fewer than two are not lost");
}

static double floor_depth, top_wave, noise, groove_width;

static double grooved(double x)
{
    return (fabs(x - 0.5) < groove_width ? -floor_depth : top_wave * cosine(x)) +
           draw(&seed, -noise, noise);
}

static void a_deep_groove_or_a_wall_is_no_lost_point(void)
{
    const double depths[] = {0.5, 2, 5, -3}, widths[] = {0.001, 0.015, 0.25};
    for (size_t i = 0; i < 48; i++) {
        floor_depth = depths[i % 4];
        groove_width = widths[i / 4 % 3];
        top_wave = i / 12 % 2 ? 0.1 : 0;
        noise = i / 24 ? 1e-3 : 0;
        REQUIRE(succeeds(scan(sampled(grooved, 100, 0.01), PLAIN)));
        CHECK_NEAR(profile.points.xz[101], -floor_depth, 1e-3);
        CHECK(!strstr(profile.warnings.text, "lost") && (i % 12 < 4 || is_quiet()));
    }
    CHECK(succeeds(scan(
              "0 0\n.1 .1\n.2 0\n.3 .1\n.4 0\n.5 0\n.5 -999\n.51 -999\n.51 0\n.7 .1\n.8 0\n.9 .1\n",
              PLAIN)) &&
          is_quiet());
    CHECK(succeeds(scan("0 999\n.1 999.1\n.2 999.25\n.3 999.9\n.4 999.99\n.5 999.5\n.6 999.25\n.7 "
                        "999\n.8 998.9\n.9 999\n",
                        PLAIN)) &&
          is_quiet());
}

/* The stand-in is only a quarter of the period away, but lacks the noise of all else. */
static double noisy_with_stand_in(double x)
{
    return fabs(x - 0.5) < 0.005 ? -0.254 : draw(&seed, -1e-3, 1e-3);
}

static double tilted_with_stand_in(double x)
{
    return fabs(x - 5.5) < 0.005 ? -25.4 : cosine(x) + 0.5 * x;
}

static void a_tilt_does_not_hide_a_stand_in(void)
{
    REQUIRE(
        succeeds(scan(sampled(tilted_with_stand_in, 801, 0.01), ASK(.level = true, .fold = true))));
    CHECK_AT_MOST(miss(cosine), 1e-4);
    CHECK_CONTAINS(profile.warnings.text, "1 lost point of 801");
    REQUIRE(succeeds(scan(with_lost("%s %s\n", 3 << 4, "-7"), PLAIN)));
    CHECK(profile.points.xz[9] == -7);
    CHECK_CONTAINS(profile.warnings.text, "is used as it stands");
}

static void a_floor_without_noise_is_a_stand_in(void)
{
    REQUIRE(succeeds(scan(sampled(noisy_with_stand_in, 500, 0.002), PLAIN)));
    CHECK_AT_MOST(fw_height_of_samples(profile.points, NULL), 2e-3);
    CHECK_CONTAINS(profile.warnings.text, "-0.254 is taken for a lost point");
    REQUIRE(succeeds(scan(sampled(noisy_with_stand_in, 100, 0.01), PLAIN)));
    CHECK_CONTAINS(profile.warnings.text,
                   "the height -0.254 at x = 0.5 is far from all others, and is used as it stands");
}

static void a_crop_may_end_between_samples(void)
{
    sampled(cosine, 77, 0.0390625);
    for (int i = 0; i < 40; i++) {
        const double start = 0.013 * i;
        REQUIRE(succeeds(scan(written, ASK(.cropped = true, .crop = {start, start + 1}))));
        CHECK(miss(cosine) < 8e-4 && is_quiet());
    }
    REQUIRE(succeeds(scan(written, ASK(.cropped = true, .crop = {0.2, 1.2}))));
    CHECK(profile.points.xz[0] == 0.2 && fw_span_of_samples(profile.points) == 1 &&
          profile.points.xz[1] == profile.points.xz[2 * profile.points.count - 1]);
}

static double blaze(double x)
{
    const double phase = x - floor(x);
    return phase < 0.8 ? 0.25 * phase : 1 - phase;
}

static double tilted_blaze(double x)
{
    return blaze(x) + 0.03 * x + draw(&seed, -noise, noise);
}

static double tilted_cosine(double x)
{
    return cosine(x) + 0.03 * x;
}

static void levelling_removes_the_tilt_and_not_the_blaze(void)
{
    const size_t counts[] = {101, 120, 201, 275, 640};
    noise = 0;
    for (size_t i = 0; i < COUNT(counts); i++) {
        REQUIRE(succeeds(
            scan(sampled(tilted_blaze, counts[i], 0.01), ASK(.level = true, .fold = true))));
        CHECK(profile.points.count == 101 && profile.scan.count == counts[i] && is_quiet());
        CHECK_AT_MOST(miss(blaze), 1e-8);
        CHECK_NEAR(profile.scan.xz[201], 0.03, 1e-9);
    }
    REQUIRE(succeeds(scan(sampled(tilted_cosine, 50, 0.02), ASK(.level = true))));
    CHECK_AT_MOST(miss(cosine), 1e-4);
    REQUIRE(succeeds(scan(sampled(tilted_cosine, 51, 0.02), PLAIN)));
    CHECK_CONTAINS(profile.warnings.text, "set 'surface_level = yes'");
    CHECK(succeeds(scan(sampled(blaze, 50, 0.02), PLAIN)) && is_quiet());
}

static void folding_averages_the_noise_away(void)
{
    noise = 0.01;
    sampled(tilted_blaze, 3000, 0.0173);
    REQUIRE(succeeds(scan(written, ASK(.level = true, .fold = true))));
    CHECK(profile.points.count == 59 && is_quiet());
    CHECK_AT_MOST(miss(blaze), 0.005);
    CHECK_CONTAINS(message_of(scan(written, PLAIN)), "'surface_fold = yes'");
    REQUIRE(succeeds(scan(written, ASK(.fold = true))));
    CHECK_CONTAINS(profile.warnings.text, "set 'surface_level = yes'");
    const double errors[] = {0.998, 1.01, 0.9, 1.2};
    for (size_t i = 0; i < COUNT(errors); i++) {
        REQUIRE(succeeds(scan(
            written, ASK(.level = true, .fold = true, .scale_count = 2, .scale = {errors[i], 1}))));
        const char *found = strstr(profile.warnings.text, "repeats after ");
        CHECK_NEAR(found ? strtod(found + strlen("repeats after "), NULL) : NAN, errors[i], 2e-4);
    }
    CHECK_CONTAINS(
        message_of(scan(written, ASK(.fold = true, .scale_count = 1, .scale = {1000, 1000}))),
        "too few to fold");
}

static void folding_keeps_walls(void)
{
    const double ridge[] = {0, 0, 0, 2, 0.4, 2, 0.4, 0, 1, 0};
    REQUIRE(
        succeeds(scan("0 0\n0 1\n.4 1\n.4 0\n1 0\n1 3\n1.4 3\n1.4 0\n2 0\n", ASK(.fold = true))));
    REQUIRE(profile.points.count == 5);
    for (size_t i = 0; i < COUNT(ridge); i++)
        CHECK_NEAR(profile.points.xz[i], ridge[i], 1e-12);
}

static double pit(double x)
{
    return cosine(x) - 0.2 * exp(-40 * (x - 1.25) * (x - 1.25));
}

static double raw_pit(double x)
{
    return pit(x + 0.25) + 1.3 + 0.02 * x;
}

static void a_defect_is_set_onto_the_surface(void)
{
    sampled(raw_pit, 43, 0.05);
    REQUIRE(succeeds(scan(written, DEFECT(.shift = {0.25, 0}))));
    CHECK_CONTAINS(profile.warnings.text, "ends lie 1.3 and 1.342 above the surface");
    CHECK(succeeds(scan(written, DEFECT(.shift = {0.25, 0}, .level = true))) && is_quiet());
    CHECK_AT_MOST(miss(pit), 1e-8);
    CHECK_CONTAINS(message_of(scan(written, DEFECT(.fold = true))), "remove defect_fold");
    CHECK(succeeds(scan(sampled(pit, 50, 0.05), DEFECT(.row = 0))) && is_quiet());
    CHECK(succeeds(scan("0 -1\n0.5 -1\n", DEFECT(.row = 0))) && is_quiet());
}

int main(void)
{
    open_files();
    RUN(every_spelling_of_a_lost_point_is_bridged);
    RUN(points_may_be_lost_anywhere);
    RUN(a_deep_groove_or_a_wall_is_no_lost_point);
    RUN(a_tilt_does_not_hide_a_stand_in);
    RUN(a_floor_without_noise_is_a_stand_in);
    RUN(a_crop_may_end_between_samples);
    RUN(levelling_removes_the_tilt_and_not_the_blaze);
    RUN(folding_averages_the_noise_away);
    RUN(folding_keeps_walls);
    RUN(a_defect_is_set_onto_the_surface);
    return close_files();
}
