/* corner_radius rounds the same corners, however a scene is described. */
#include "solve/trial/waves.h"

#define DEVIATION 1e-7 /* periods, of the lines from the curves */

/* Of the interfaces in the six periods around the origin, in periods. */
static double length_of(const char *words, const view *v)
{
    bench at;
    size_t count = 0;
    const double *xz = NULL, ends[2] = {view_x(v, -3.0123), view_x(v, 2.9877)};
    double length = 0;
    if (bench_open(&at, NULL, words) ||
        furrow_case_lines(at.description, FURROW_LINES_INTERFACES, fmin(ends[0], ends[1]),
                          fmax(ends[0], ends[1]), DEVIATION * v->unit, &count, &xz))
        length = NAN;
    for (size_t i = 0; i + 1 < count; i++)
        if (!isnan(xz[2 * i] + xz[2 * i + 2]))
            length += hypot(xz[2 * i + 2] - xz[2 * i], xz[2 * i + 3] - xz[2 * i + 1]) / v->unit;
    bench_close(&at);
    return length;
}

static void random_scenes_keep_their_length(void)
{
    static scene s;
    static text words[2];
    for (uint64_t seed = 0; seed < 60; seed++) {
        const family kind = seed % 2 ? CORNERS_ON_CURVES : BODIES;
        s = (scene){.state = seed};
        draw_shapes(&s, kind);
        s.corner_radius = logarithmic(&s, 2e-3, 0.04);
        const view plain = plain_view(&s), other = other_view(&s, kind);
        describe(words, &s, &plain);
        describe(words + 1, &s, &other);
        CHECK_NEAR(length_of(words[0].bytes, &plain), length_of(words[1].bytes, &other), 1e-4);
    }
}

/* A bump lies over a wall. The tangents at the wall's foot put the arc far beyond the bump. */
static void an_arc_is_found_where_the_tangents_mislead(void)
{
    static text words;
    double lengths[8];
    for (size_t i = 0; i < 8; i++) {
        const view v = {.unit = 1, .sense = i % 2 ? -1 : 1, .shift = {0.137 * (double)i, 0}};
        words.length = 0;
        say(&words, "period = 1\nwavelength = 2\nincident = plane\nangle = 0\n"
                    "corner_radius = 0.0114\nsurface_points = ");
        const profile ridge = {.count = 4,
                               .corners = {{-0.15, -0.05}, {-0.15, 0}, {0.25, 0}, {0.25, -0.05}}};
        for (size_t n = 0; n < ridge.count; n++)
            say_point(&words, &v, n ? "; " : "", ridge.corners[i % 2 ? ridge.count - 1 - n : n]);
        const double middle = view_x(&v, 0.26227);
        say(&words, "\ndefect = 0.06238*cos(pi*(x - %.17g)/0.0582)^2\n", middle);
        say(&words, "defect_range = %.17g, %.17g\n", middle - 0.0291, middle + 0.0291);
        lengths[i] = length_of(words.bytes, &v);
        CHECK_NEAR(lengths[i], lengths[0], 1e-4);
    }
}

int main(void)
{
    RUN(random_scenes_keep_their_length);
    RUN(an_arc_is_found_where_the_tangents_mislead);
    return finish();
}
