/* Flat stacks against the recursion of thin films. */
#include "solve/run.h"

#include "base/complex.h"

#define MOST_MEDIA 84
#define FLAT "period = 0.43\nwavelength = 1\nsurface = 0\nincident = plane\ntolerance = 1e-8\n"

static outcome one;

/* Medium 0 is the cover, the last the substrate, and the surface is z = 0. */
typedef struct stack {
    size_t count;
    fw_complex index[MOST_MEDIA];
    double thickness[MOST_MEDIA];
    double angle;
    int tm;
} stack;

/* The amplitudes of the two waves at the top of each medium, or for the cover at its bottom. */
typedef struct waves {
    fw_complex beta[MOST_MEDIA], admittance[MOST_MEDIA];
    fw_complex down[MOST_MEDIA], ratio[MOST_MEDIA]; /* of up to down, at the bottom */
} waves;

static fw_complex travel(fw_complex beta, double distance)
{
    return fw_cexp(fw_ctimes_i(fw_cscale(distance, beta)));
}

static void recur(const stack *s, waves *w)
{
    const fw_complex unit = {1, 0};
    const double xi = s->index[0].re * sin(s->angle * PI / 180);
    fw_complex passed[MOST_MEDIA] = {{0, 0}};
    for (size_t j = 0; j < s->count; j++) {
        const fw_complex square = fw_cmul(s->index[j], s->index[j]);
        w->beta[j] = fw_cscale(2 * PI, fw_csqrt(fw_csub(square, fw_c(xi * xi, 0))));
        w->admittance[j] = s->tm ? fw_cdiv(w->beta[j], square) : w->beta[j];
    }
    w->ratio[s->count - 1] = fw_c(0, 0);
    for (size_t j = s->count - 1; j-- > 0;) {
        const fw_complex f = fw_cdiv(fw_csub(w->admittance[j], w->admittance[j + 1]),
                                     fw_cadd(w->admittance[j], w->admittance[j + 1]));
        const fw_complex g =
            fw_cmul(w->ratio[j + 1], travel(w->beta[j + 1], 2 * s->thickness[j + 1]));
        w->ratio[j] = fw_cdiv(fw_cadd(f, g), fw_cmadd(unit, f, g));
        passed[j] = fw_cdiv(fw_cadd(unit, f), fw_cmadd(unit, f, g));
    }
    w->down[0] = unit;
    for (size_t j = 1; j < s->count; j++)
        w->down[j] = fw_cmul(fw_cmul(w->down[j - 1], passed[j - 1]),
                             travel(w->beta[j - 1], s->thickness[j - 1]));
}

/* The field and the downward flux at a depth into a medium under the surface. */
static fw_complex field_in(const stack *s, const waves *w, size_t j, double depth, double *flux)
{
    const fw_complex down = fw_cmul(w->down[j], travel(w->beta[j], depth));
    const fw_complex up = fw_cmul(fw_cmul(w->down[j], w->ratio[j]),
                                  travel(w->beta[j], fmax(2 * s->thickness[j] - depth, 0)));
    const fw_complex value = fw_cadd(down, up);
    *flux = fw_cmul(fw_conj(value), fw_cmul(w->admittance[j], fw_csub(down, up))).re /
            w->admittance[0].re;
    return value;
}

/* Solve with a probe in each medium under the surface and maybe a detector in the first. */
static double solve_stack(const stack *s, int detects)
{
    static text words;
    double z = 0;
    words.length = 0;
    say(&words, FLAT "angle = %.17g\npolarisation = %s\ncover = %.17g\n", s->angle,
        s->tm ? "tm" : "te", s->index[0].re);
    say(&words, "probe = 0, 0\n");
    if (detects)
        say(&words, "detector = 3, %.17g, 4, %.17g\n", -s->thickness[1] / 2, -s->thickness[1] / 2);
    for (size_t j = 1; j < s->count; j++) {
        say(&words, "probe = 0, %.17g\n", z - 0.7 * s->thickness[j]);
        z -= s->thickness[j];
        if (j + 1 < s->count)
            say(&words, "layer = %.17g + %.17gi, %.17g\n", s->index[j].re, s->index[j].im, z);
        else
            say(&words, "substrate = %.17g + %.17gi\n", s->index[j].re, s->index[j].im);
    }
    SOLVE(&one, words.bytes, NULL);
    return z;
}

static void check_stack(const stack *s)
{
    static waves w;
    const size_t last = s->count - 1;
    double flux = NAN;
    recur(s, &w);
    field_in(s, &w, 1, s->thickness[1] / 2, &flux);
    const double bottom = solve_stack(s, flux > 1e-3);
    REQUIRE(solved(&one));
    if (flux > 1e-3)
        CHECK_NEAR(power_of(&one, FURROW_DETECTORS, 0), flux * cos(s->angle * PI / 180), 1e-8);
    CHECK_CLOSE(order_of(&one, FURROW_ORDERS, 0).value, w.ratio[0], 1e-8);
    CHECK_AT_MOST(one.summary.energy_balance, 1e-8);
    for (size_t j = 1; j <= last; j++) {
        double above = NAN;
        double below = NAN;
        CHECK_CLOSE(value_of(&one, FURROW_PROBES, j),
                    field_in(s, &w, j, 0.7 * s->thickness[j], &flux),
                    1e-8 * largest(&one, FURROW_PROBES));
        field_in(s, &w, j, 0, &above);
        field_in(s, &w, j, s->thickness[j], &below);
        CHECK_NEAR(power_of(&one, FURROW_ABSORBED, j),
                   j < last             ? above - below
                   : s->index[j].im > 0 ? above
                                        : 0,
                   1e-8);
    }
    if (s->index[last].im == 0 && w.beta[last].re > 0) {
        const furrow_item order = order_of(&one, FURROW_TRANSMITTED, 0);
        CHECK_CLOSE(order.value, fw_cmul(w.down[last], travel(w.beta[last], bottom)), 1e-8);
        CHECK_NEAR(order.efficiency, flux, 1e-8);
    }
}

static void random_stacks(void)
{
    uint64_t seed = 11;
    for (int i = 0; i < 40; i++) {
        stack s = {.count = (size_t)draw(&seed, 2, 9), .angle = draw(&seed, -85, 85), .tm = i % 2};
        for (size_t j = 0; j < s.count; j++) {
            const double kind = j ? draw(&seed, 0, 1) : 0;
            s.index[j] = kind < 0.6   ? fw_c(draw(&seed, 1, 2.5), 0)
                         : kind < 0.9 ? fw_c(draw(&seed, 1, 4), pow(10, draw(&seed, -5, -1)))
                                      : fw_c(draw(&seed, 0.1, 1), draw(&seed, 2, 5));
            s.thickness[j] =
                j && j + 1 < s.count ? pow(10, draw(&seed, -3, kind < 0.9 ? 0.5 : -1)) : 0;
        }
        check_stack(&s);
    }
}

static void total_internal_reflection_has_its_phase(void)
{
    const double decay = sqrt(2.25 * 0.75 - 1);
    for (int tm = 0; tm < 2; tm++) {
        check_stack(&(stack){2, {{1.5, 0}, {1, 0}}, {0}, 60, tm});
        CHECK_CLOSE(order_of(&one, FURROW_ORDERS, 0).value,
                    polar(1, -2 * atan(decay * (tm ? 2.25 : 1) / 0.75)), 1e-8);
    }
}

static void a_perfect_coating_reflects_nothing(void)
{
    check_stack(&(stack){3, {{1, 0}, {1.5, 0}, {2.25, 0}}, {0, 1.0 / 6}, 0, 0});
    CHECK_AT_MOST(order_of(&one, FURROW_ORDERS, 0).efficiency, 1e-20);
}

static void an_absorber_a_thousand_skin_depths_thick(void)
{
    check_stack(&(stack){3, {{1, 0}, {0.2, 3}, {1.5, 0}}, {0, 1000 / (6 * PI)}, 30, 1});
    CHECK(order_of(&one, FURROW_TRANSMITTED, 0).efficiency == 0);
}

static void many_layers_and_a_wafer_cost_no_mesh(void)
{
    static stack s = {
        .count = 3, .index = {{1, 0}, {1.45, 0}, {1, 0}}, .thickness = {0, 0.7}, .angle = 20};
    check_stack(&s);
    const size_t unknowns = one.summary.unknowns;
    s.count = MOST_MEDIA;
    for (size_t j = 2; j < s.count; j++) {
        s.index[j] = fw_c(j % 2 ? 1.45 : 1.4, 0);
        s.thickness[j] = j + 1 == s.count ? 0 : j == 50 ? 500 : 0.13;
    }
    check_stack(&s);
    CHECK(one.summary.unknowns == unknowns);
}

static void a_flat_impedance_wall(void)
{
    const fw_complex z = fw_cscale(cos(0.7), fw_c(2, 1.5));
    const fw_complex r = fw_cdiv(fw_csub(z, fw_c(1, 0)), fw_cadd(z, fw_c(1, 0)));
    /* A body high above the second wall leaves that beyond the mesh. */
    for (int deep = 0; deep < 2; deep++) {
        SOLVE(&one, FLAT "angle = 0.7*180/pi\nboundary = impedance\nimpedance = 2 + 1.5i\n",
              deep ? "defect_body" : NULL, "1.0000000001, circle(0, 3, 0.05)", "polarisation",
              "te");
        REQUIRE(solved(&one));
        CHECK_CLOSE(order_of(&one, FURROW_ORDERS, 0).value, r, 1e-8);
        CHECK_NEAR(power_of(&one, FURROW_ABSORBED, one.count[FURROW_ABSORBED] - 1), 1 - fw_cnorm(r),
                   1e-8);
    }
}

int main(void)
{
    RUN(random_stacks);
    RUN(total_internal_reflection_has_its_phase);
    RUN(a_perfect_coating_reflects_nothing);
    RUN(an_absorber_a_thousand_skin_depths_thick);
    RUN(many_layers_and_a_wafer_cost_no_mesh);
    RUN(a_flat_impedance_wall);
    return finish();
}
