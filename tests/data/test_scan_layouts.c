/* Files with several curves, maps, matrices and heights alone, and the units in their headers. */
#include "scans.h"

#define ONE "0 1\n0.25 2\n0.5 4\n0.75 3\n"
#define TWO "0 3\n0.25 4\n0.5 6\n0.75 5\n"
#define GWYDDION                                                                                   \
    "# Channel: Height\n# Width: 1.000 \xc2\xb5m\n# Height: 0.030 \xc2\xb5m\n# Value units: nm\n"

/* Whether the points are those of ONE, raised by `lift`. */
static bool is_curve(double lift)
{
    const double xz[8] = {0, 1, 0.25, 2, 0.5, 4, 0.75, 3};
    bool same = profile.points.count == 4;
    for (size_t i = 0; same && i < 8; i++)
        same = fabs(profile.points.xz[i] - xz[i] - (i % 2 ? lift : 0)) < 1e-12;
    return same;
}

static void several_curves_give_the_chosen_one_or_the_first(void)
{
    const char *forms[] = {
        ONE TWO,
        ONE "\n" TWO,
        "# Profile 1\n# x y\n" ONE "\n\n# Profile 2\n# x y\n" TWO,
        "Scan 1\n4\n" ONE "Scan 2\n4\n" TWO "End\n",
        "x y z\n0 0 1\n0 5 3\n0.25 0 2\n0.25 5 4\n0.5 0 4\n0.5 5 6\n0.75 0 3\n0.75 5 5\n",
        "0,7,1\n0.25,7,2\n0.5,7,4\n0.75,7,3\n\n0,6,3\n0.25,6,4\n0.5,6,6\n0.75,6,5\n",
        "0 0 1\n0.25 0 2\n0.5 0 4\n0.75 0 3\n0.75 1 5\n0.5 1 6\n0.25 1 4\n0 1 3\n",
        "0 1 0 3\n0.25 2 0.25 4\n0.5 4 0.5 6\n0.75 3 0.75 5\n",
        "Profile 1;Profile 2;\nx;y;x;y;\n0;1;0;3;\n0,25;2;0,25;4;\n0,5;4;0,5;6;\n0,75;3;0,75;5;\n"};
    for (size_t i = 0; i < COUNT(forms); i++) {
        bool right = succeeds(scan(forms[i], PLAIN)) && is_curve(0) &&
                     CHECK_CONTAINS(profile.warnings.text,
                                    "only the first is used; choose one with surface_row");
        right = right && succeeds(scan(forms[i], ASK(.row = 1))) && is_curve(0) && is_quiet();
        right = right && succeeds(scan(forms[i], ASK(.row = 2))) && is_curve(2) && is_quiet();
        if (i < 7)
            right = right && succeeds(scan(forms[i], ASK(.row = FW_MEAN_ROW))) && is_curve(1) &&
                    is_quiet();
        if (!CHECK(right))
            printf("    in form %zu\n", i);
        CHECK_CONTAINS(message_of(scan(forms[i], ASK(.row = 3))), "the file has only 2");
    }
    CHECK_CONTAINS(message_of(scan(ONE "# 2\n0 1\n0.3 1\n0.6 1\n", ASK(.row = FW_MEAN_ROW))),
                   "have no mean");
    CHECK(succeeds(scan("# [um] [um]\n" ONE "# [nm] [nm]\n0 3e3\n250 4e3\n500 6e3\n750 5e3\n",
                        ASK(.row = 2, .unit = 1e-6))) &&
          is_curve(2));
    CHECK(succeeds(scan("5 0 1\n5 0.25 2\n5 0.5 4\n5 0.75 3\n6 0 3\n6 0.25 4\n6 0.5 6\n6 0.75 5\n",
                        ASK(.columns = {2, 3}, .row = 2))) &&
          is_curve(2));
}

static void a_curve_beside_another_may_end_early(void)
{
    const char *long_first[] = {"0 1 0 9\n0.25 2 0.5 8\n0.5 4 - -\n0.75 3 - -\n",
                                "0;1;0;9\n0.25;2;0.5;8\n0.5;4;;\n0.75;3;;\n",
                                "0 1 0 9\n0.25 2 0.5 8\n0.5 4\n0.75 3\n",
                                "0\t1\t0\t9\n0.25\t2\t0.5\t8\n0.5\t4\t\t\n0.75\t3\t\t\n"};
    const char *long_second[] = {"0 9 0 1\n0.5 8 0.25 2\n- - 0.5 4\n- - 0.75 3\n",
                                 "0,9,0,1\n0.5,8,0.25,2\n,,0.5,4\n,,0.75,3\n",
                                 "0\t9\t0\t1\n0.5\t8\t0.25\t2\n\t\t0.5\t4\n\t\t0.75\t3\n"};
    for (size_t i = 0; i < COUNT(long_first); i++) {
        CHECK(succeeds(scan(long_first[i], ASK(.columns = {1, 2}))) && is_curve(0) && is_quiet());
        CHECK(succeeds(scan(long_first[i], ASK(.columns = {3, 4}))) && profile.points.count == 2 &&
              is_quiet());
    }
    for (size_t i = 0; i < COUNT(long_second); i++) {
        CHECK(succeeds(scan(long_second[i], ASK(.columns = {3, 4}))) && is_curve(0) && is_quiet());
        CHECK(succeeds(scan(long_second[i], ASK(.columns = {1, 2}))) && profile.points.count == 2 &&
              is_quiet());
    }
    CHECK_CONTAINS(message_of(scan("0    9  0    1\n0.5  8  0.25 2\n        0.75 4\n",
                                   ASK(.columns = {1, 2}))),
                   "scan:3: '0.75 4' is not a row");
}

static void walls_and_overhangs_are_no_second_curve(void)
{
    CHECK(succeeds(
              scan("0 0 1\n0 1 0\n0.4 1 0\n0.4 0 1\n0.8 0 1\n0.8 1 0\n", ASK(.columns = {1, 2}))) &&
          profile.points.count == 6 && is_quiet());
    CHECK_CONTAINS(message_of(scan(ONE "0.5 2\n0.6 1\n0.9 1\n", PLAIN)), "scan:5: x turns back");
    CHECK_CONTAINS(message_of(scan("0 5 1\n0.3 5 2\n0.6 5 4\n", PLAIN)),
                   "'surface_columns = 1, 3'");
    CHECK_CONTAINS(message_of(scan(ONE "0 1\n", PLAIN)), "x turns back");
    CHECK_CONTAINS(message_of(scan("0 1\n\n0.4 1\n\n0.6 2\n\n0.5 3\n\n0.7 1\n\n0.9 1\n", PLAIN)),
                   "x turns back");
}

static void heights_alone_need_a_step(void)
{
    const char *heads[] = {"",
                           "Height\n",
                           "0.95000\n20\n",
                           "20\n0.05\n",
                           "Points\n20\nStep\n0.05\nData\n-----\n",
                           "Scan of 3 May\nSize 1 1\n\n20\n"};
    const char *formats[] = {"%.6f\n", "%.6f,\n", "%.6f\n\n", "\"%.6f\"\n"};
    for (size_t i = 0; i < COUNT(heads) * COUNT(formats); i++) {
        START();
        ADD("%s", heads[i / COUNT(formats)]);
        for (int j = 0; j < 20; j++)
            ADD(formats[i % COUNT(formats)], cosine(j / 20.0));
        ADD("End\n");
        for (char *c = strchr(written, '.'); i % 4 == 3 && c; c = strchr(c, '.'))
            *c = ',';
        CHECK_CONTAINS(message_of(scan(written, PLAIN)), "surface_step");
        if (!CHECK(succeeds(scan(written, ASK(.step = 0.05))) && profile.points.count == 20 &&
                   miss(cosine) < 1e-6 && is_quiet()))
            printf("    in form %zu\n", i);
    }
    CHECK(succeeds(scan("1,0\n2,0\n4,0\n3,0\n", ASK(.step = 0.25))) && is_curve(0));
    CHECK(succeeds(scan("1 2 4 3\n", ASK(.step = 0.25))) && is_curve(0));
    CHECK(succeeds(scan("z (nm)\n1e3\n2e3\n4e3\n3e3\n", ASK(.step = 0.25, .unit = 1e-6))) &&
          is_curve(0) && is_quiet());
    CHECK(succeeds(scan("t,z\n9,1\n8,2\n9,4\n7,3\n", ASK(.step = 0.25, .columns = {2, 0}))) &&
          is_curve(0));
    CHECK_CONTAINS(message_of(scan(ONE, ASK(.step = 0.25))), "'surface_columns = 2'");
    CHECK_CONTAINS(message_of(scan(ONE, ASK(.step = 0.25, .columns = {1, 2}))),
                   "only that of the heights");
    CHECK_CONTAINS(message_of(scan(ONE, ASK(.columns = {2, 0}))), "gives one column");
    CHECK_CONTAINS(
        message_of(scan("0.95\n20\n.1\n.2\n.3\n.2\n.1\n.2\n.3\n.2\n", ASK(.step = 0.05))),
        "scan:2: 20 looks like a count of heights, but 8 follow");
}

static void a_matrix_gives_a_row_or_the_mean(void)
{
    const char *forms[] = {"1\t2\t4\t3\n3\t4\t6\t5\n", "4 2\n1 2 4 3\n\n3 4 6 5\nEnd\n",
                           "a;b;c;d\n1,0;2;4;3;\n3;4,0;6;5;\n",
                           "y/x,0,0.25,0.5,0.75\n0,1,2,4,3\n0.1,3,4,6,5\n"};
    for (size_t i = 0; i < COUNT(forms); i++) {
        const double step = i < 3 ? 0.25 : 0;
        CHECK(succeeds(scan(forms[i], ASK(.row = 2, .step = step))) && is_curve(2) && is_quiet());
        CHECK(succeeds(scan(forms[i], ASK(.row = FW_MEAN_ROW, .step = step))) && is_curve(1) &&
              is_quiet());
    }
    CHECK_CONTAINS(message_of(scan(forms[0], ASK(.row = 1))), "surface_step");
    CHECK_CONTAINS(message_of(scan("1 2 3 4 5\n1 2 3 4\n1 2 3 4 5\n", ASK(.row = 1, .step = 0.2))),
                   "scan:2: '1 2 3 4' is not a row of 5 heights");
    START();
    ADD(GWYDDION);
    for (int i = 0; i < 300; i++)
        ADD("%.9g%c", 1000 * cosine(i / 100.0), i % 100 == 99 ? '\n' : '\t');
    CHECK_CONTAINS(message_of(scan(written, PLAIN)),
                   "a matrix of 3 rows of 100 heights; choose a scan line with 'surface_row = 1'");
    CHECK(succeeds(scan(written, ASK(.row = 1))) && miss(cosine) < 1e-9 && is_quiet());
    CHECK_CONTAINS(message_of(scan(written, ASK(.row = 1, .scale_count = 1, .scale = {1, 1}))),
                   "x in um and z in nm");
    CHECK(succeeds(scan(written, ASK(.row = 3, .unit = 1e-6))) && profile.points.count == 100 &&
          miss(cosine) < 1e-9 && is_quiet());
    CHECK_CONTAINS(profile.notes.text,
                   "scan line 3 of 3, 100 heights on lines 5 to 7 in um and nm, converted");
}

/* The rows differ by an offset, which must not leave a step where one of them has a hole. */
static void a_mean_passes_over_lost_points(void)
{
    const char *forms[] = {"NaN 2 4 3\n3 4 6 5\n", "1,2,4,\n3,4,6,5\n", "\t2\t4\t3\n3\t4\t6\t5\n",
                           "1 2 4 3\nnan nan nan nan\n3 4 6 1e38\n"};
    for (size_t i = 0; i < COUNT(forms); i++) {
        CHECK(succeeds(scan(forms[i], ASK(.row = FW_MEAN_ROW, .step = 0.25))) && is_curve(1));
        CHECK_CONTAINS(profile.warnings.text, i < 3 ? "1 lost point of 8" : "5 lost points of 12");
    }
}

static void units_are_converted_if_the_case_has_one(void)
{
    const char *heads[] = {"X;Y;valid\n[um];[nm];[1/0]\n", "x [um] z [nm] valid [0/1]\n",
                           "um;nm;1\n", "x (um);Line 1 (nm);Flag 2\n"};
    for (size_t i = 0; i < COUNT(heads); i++) {
        START();
        ADD("%s0;1000;1\n0.25;2000;1\n0.5;4000;1\n0.75;3000;1\n", heads[i]);
        CHECK_CONTAINS(message_of(scan(written, ASK(.columns = {1, 2}))), "x in um and z in nm");
        CHECK(succeeds(scan(written, ASK(.columns = {1, 2}, .unit = 1e-6))) && is_curve(0) &&
              is_quiet());
    }
    CHECK(succeeds(scan("mm mm\n" ONE, ASK(.unit = 1e-6, .scale_count = 1, .scale = {1, 1}))) &&
          is_curve(0));
    CHECK(succeeds(scan(ONE, ASK(.unit = 1e-9))) && is_curve(0) && is_quiet());
    CHECK(succeeds(scan("# Value units: m\n0 1e-6\n25e-8 2e-6\n5e-7 4e-6\n75e-8 3e-6\n",
                        ASK(.unit = 1e-6))) &&
          is_curve(0) && is_quiet());
    CHECK(succeeds(scan("x (nm),z\n0,1e3\n250,2e3\n500,4e3\n750,3e3\n", ASK(.unit = 1e-6))) &&
          is_curve(0));
    CHECK_CONTAINS(profile.warnings.text, "no unit for the heights, which is taken to be in nm");
}

static void a_depth_is_warned_of(void)
{
    const char *heads[] = {"x,depth\n", "# Distance (um)  Depth (um)\n",
                           "x;Etch depth\n[um];[um]\n"};
    for (size_t i = 0; i < COUNT(heads); i++) {
        START();
        ADD("%s" ONE, heads[i]);
        CHECK(succeeds(scan(written, PLAIN)) && is_curve(0));
        CHECK_CONTAINS(profile.warnings.text, "set 'surface_scale = 1, -1'");
        CHECK(succeeds(scan(written, ASK(.scale_count = 2, .scale = {1, -1}))) && is_quiet());
    }
    CHECK(succeeds(scan("Groove depth\nx z\n" ONE, PLAIN)) && is_quiet());
    CHECK(succeeds(scan("Depth: 3 um\n" ONE, PLAIN)) && is_quiet());
}

static uint64_t hash_of(const char *text, bool with_units)
{
    fw_table table;
    const fw_profile_request request = ASK(.row = FW_MEAN_ROW);
    return succeeds(fw_read_table(&pool, fw_span_of(text), &request, &table))
               ? fw_hash_table(1, &table, with_units)
               : 0;
}

static void the_hash_covers_all_that_is_used(void)
{
    CHECK(hash_of("um um\n" ONE, false) == hash_of("nm nm\n" ONE, false));
    CHECK(hash_of("um um\n" ONE, true) != hash_of("nm nm\n" ONE, true));
    CHECK(hash_of(ONE ONE, false) != hash_of(ONE TWO, false));
    CHECK(hash_of("# Width: 1\n1 2 4 3\n", false) != hash_of("# Width: 2\n1 2 4 3\n", false));
    CHECK(hash_of(ONE "0.8 NaN\n", false) == hash_of(ONE "0.8 Bad\n", false));
}

int main(void)
{
    open_files();
    RUN(several_curves_give_the_chosen_one_or_the_first);
    RUN(a_curve_beside_another_may_end_early);
    RUN(walls_and_overhangs_are_no_second_curve);
    RUN(heights_alone_need_a_step);
    RUN(a_matrix_gives_a_row_or_the_mean);
    RUN(a_mean_passes_over_lost_points);
    RUN(units_are_converted_if_the_case_has_one);
    RUN(a_depth_is_warned_of);
    RUN(the_hash_covers_all_that_is_used);
    return close_files();
}
