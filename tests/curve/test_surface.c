/* Curves, outlines and cuts of the surface. */
#include "curve/surface.h"

#include "breaks.h"
#include "check.h"
#include "curve/fit/fit.h"
#include "curve/outline.h"
#include "curve/piece.h"

#define TWO_PI 6.283185307179586
#define POINTS(...)                                                                                \
    (fw_outline)                                                                                   \
    {                                                                                              \
        sizeof(double[]){__VA_ARGS__} / (2 * sizeof(double)), (double[])                           \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

static fw_pool pool;

static double wave(void *user, double x)
{
    (void)user;
    return 0.2 * sin(TWO_PI * x + 1);
}

static double bump(void *user, double x)
{
    return *(const double *)user * exp(-x * x);
}

static double pit(void *user, double x)
{
    const double centre = ((const double *)user)[0], radius = ((const double *)user)[1];
    return -sqrt(fmax(0, radius * radius - (x - centre) * (x - centre)));
}

static fw_surface sinusoid(void)
{
    const fw_function f = {.at = wave, .user = NULL, .variable = "x", .exact = true, .cost = 20};
    fw_surface surface = {{0}, {0}};
    CHECK(fw_fit_periodic(&pool, &f, 1, &surface.period) == FURROW_OK);
    return surface;
}

static fw_surface lamellar(void)
{
    fw_surface surface = {{0}, {0}};
    CHECK(fw_outline_period(&pool, POINTS(-1, 0, -1, 0.9, 1, 0.9, 1, 0), 3, &surface.period) ==
          FURROW_OK);
    return surface;
}

static bool adds(fw_surface *surface, fw_function f, double from, double to)
{
    fw_curve change;
    return fw_fit(&pool, &f, from, to, 1, &change) == FURROW_OK &&
           fw_added_defect(&pool, &change, surface) == FURROW_OK;
}

static void a_piece_keeps_its_slope_on_any_span(void)
{
    uint64_t seed = 1;
    fw_piece piece = {2, 3, FW_PIECE_TERMS, {0}};
    for (size_t n = 0; n < FW_PIECE_TERMS; n++)
        piece.c[n] = draw(&seed, -1, 1) / (double)(1 + n * n);
    for (int power = 1; power < 12; power++) {
        const double width = pow(10, -power), x = 2.3 + width / 3;
        double slope = 0, moved_slope = 0;
        fw_piece moved = piece;
        fw_piece_move_ends(&moved, 2.3, 2.3 + width);
        CHECK_NEAR(fw_piece_value(&moved, x, &moved_slope), fw_piece_value(&piece, x, &slope),
                   1e-14);
        CHECK_NEAR(moved_slope, slope, 1e-12);
    }
}

static void a_curve_has_slopes_a_range_and_copies(void)
{
    const fw_surface surface = sinusoid();
    double low = 0, high = 0, slope = 0;
    fw_surface_range(&surface, true, &low, &high);
    CHECK_NEAR(low, -0.2, 1e-13);
    CHECK_NEAR(high, 0.2, 1e-13);
    CHECK_NEAR(fw_surface_height(&surface, false, -7.3, &slope), wave(NULL, -7.3), 1e-13);
    CHECK_NEAR(slope, 0.2 * TWO_PI * cos(1 - TWO_PI * 7.3), 1e-10);
    CHECK(fw_curve_find(&surface.period, surface.period.breaks[1]) == 1);
    CHECK(fw_curve_find(&surface.period, -9) == 0);
    fw_curve copy;
    REQUIRE(fw_curve_copy(&pool, &surface.period, &copy) == FURROW_OK);
    CHECK(fw_curve_equal(&copy, &surface.period) && !fw_curve_equal(&copy, &surface.defect));
    copy.coefficients[copy.first[copy.count] - 1] *= 2;
    CHECK(!fw_curve_equal(&copy, &surface.period));
}

static void a_point_on_a_wall_is_neither_buried_nor_clear(void)
{
    const fw_surface surface = lamellar();
    for (int shift = -50; shift <= 50; shift++) {
        const double x = (1 + 3.0 * shift) / 3;
        CHECK(fw_surface_height(&surface, true, x, NULL) == 0);
        CHECK(!fw_surface_buries(&surface, true, x, 0.1) &&
              !fw_surface_clears(&surface, true, x, 0.1));
        CHECK(fw_surface_buries(&surface, true, x - 1e-9, 0.1));
        CHECK(fw_surface_clears(&surface, true, x + 1e-9, 0.1));
        CHECK(fw_surface_buries(&surface, true, x, -1e-9));
    }
}

static void cuts_have_no_slivers_or_false_walls(void)
{
    const fw_surface smooth = sinusoid(), steps = lamellar();
    uint64_t seed = 2;
    for (int i = 0; i < 200; i++) {
        const double shift = floor(draw(&seed, -1, 1) * pow(10, i % 6));
        const double from = shift + 1.0 / 3 + draw(&seed, -1e-12, 1e-12);
        fw_curve cut;
        REQUIRE(fw_surface_cut(&pool, &steps, true, from, from + 2, &cut) == FURROW_OK);
        CHECK(cut.count == 4 && cut.breaks[0] == from && cut.breaks[4] == from + 2);
        CHECK(fw_curve_piece(&cut, 0, -1, NULL) == 0 && list_breaks(&cut).walls == 3);
        const double start = shift + (i % 2 ? draw(&seed, 0, 1) : 0.5 + draw(&seed, -1e-12, 1e-12));
        REQUIRE(fw_surface_cut(&pool, &smooth, true, start, start + 3, &cut) == FURROW_OK);
        const break_list list = list_breaks(&cut);
        CHECK(list.walls == 0 && list.corners == 0 && list.narrowest > 1e-6);
        CHECK_AT_MOST(list.largest_seam, 1e-15);
        CHECK_NEAR(fw_curve_value(&cut, start + 1.7, NULL), wave(NULL, start - shift + 1.7),
                   3e-12 + 1e-15 * fabs(shift));
    }
}

static void a_defect_adds_to_any_surface(void)
{
    double size = 0.1, low = 0, high = 0;
    fw_surface surface = lamellar();
    fw_curve cut;
    REQUIRE(
        adds(&surface,
             (fw_function){.at = bump, .user = &size, .variable = "x", .exact = true, .cost = 20},
             -1.0 / 3, 1.5));
    CHECK_NEAR(fw_surface_height(&surface, true, 0.9, NULL), 0.3 + bump(&size, 0.9), 1e-13);
    CHECK_NEAR(fw_surface_height(&surface, false, 0.9, NULL), 0.3, 1e-15);
    fw_surface_range(&surface, true, &low, &high);
    CHECK_NEAR(high, 0.4, 1e-13);
    REQUIRE(fw_surface_cut(&pool, &surface, true, -0.5, 1.6, &cut) == FURROW_OK);
    const break_list list = list_breaks(&cut);
    REQUIRE(list.walls == 5 && list.narrowest > 1e-3);
    CHECK_NEAR(list.rise[0], 0.3 + bump(&size, 1.0 / 3), 1e-13);
    CHECK_NEAR(list.rise[4], -bump(&size, 1.5), 1e-13);
}

/* The pit fills its range in every second draw. */
static void a_round_pit_meets_the_surface_without_a_wall(void)
{
    fw_surface surface = sinusoid();
    uint64_t seed = 3;
    for (int i = 0; i < 100; i++) {
        double circle[2];
        circle[0] = draw(&seed, -30, 30);
        circle[1] = pow(10, draw(&seed, -2, 0.5));
        const double reach = circle[1] + 0.1 * (i % 2), from = circle[0] - reach;
        fw_curve cut;
        REQUIRE(adds(
            &surface,
            (fw_function){.at = pit, .user = circle, .variable = "x", .exact = true, .cost = 20},
            from, circle[0] + reach));
        REQUIRE(fw_surface_cut(&pool, &surface, true, from - 1, from + 8, &cut) == FURROW_OK);
        CHECK(list_breaks(&cut).walls == 0 && list_breaks(&cut).corners == 2);
    }
}

static void idle_defects_are_trimmed_or_dropped(void)
{
    double size = 0.1;
    const fw_function f = {.at = bump, .user = &size, .variable = "x", .exact = true, .cost = 20};
    fw_surface surface = sinusoid();
    REQUIRE(adds(&surface, f, -100, 100));
    const fw_curve *defect = &surface.defect;
    CHECK(defect->breaks[0] > -8 && defect->breaks[0] < -5);
    CHECK(defect->breaks[defect->count] > 5 && defect->breaks[defect->count] < 8);
    REQUIRE(adds(&surface, f, -5.8, 5.8));
    CHECK(defect->breaks[0] == -5.8 && defect->breaks[defect->count] == 5.8);
    size = 0;
    CHECK(adds(&surface, f, -2, 2) && defect->count == 0);
    surface = lamellar();
    CHECK(fw_outline_defect(&pool, POINTS(2, 0.9, 4, 0.9, 4, 0, 4.5, 0), 3, &surface) == FURROW_OK);
    CHECK(defect->count == 0);
    CHECK(fw_outline_defect(&pool, POINTS(4, 0, 2, 0), 3, &surface) == FURROW_OK);
    CHECK(defect->count == 1 && fw_surface_height(&surface, true, 1, NULL) == 0);
}

static const char *refusal(fw_outline outline, bool as_defect)
{
    fw_surface surface = lamellar();
    const fw_status status = as_defect ? fw_outline_defect(&pool, outline, 3, &surface)
                                       : fw_outline_period(&pool, outline, 3, &surface.period);
    return status == FURROW_BAD_INPUT ? furrow_message(pool.context) : "(accepted)";
}

static void overhangs_and_fins_are_refused(void)
{
    CHECK_CONTAINS(refusal(POINTS(0, 0, 2, 1, 1, 2, 3, 0), false), "turns back between 2 and 1");
    CHECK_CONTAINS(refusal(POINTS(0, 0, 1, 0, 1, 2, 1, 0, 3, 0), false),
                   "point 3 (1, 2) makes a fin");
    CHECK_CONTAINS(refusal(POINTS(0, 0, 0, 1, 3, 1, 3, 0), false), "fin or slit");
    CHECK_CONTAINS(refusal(POINTS(0, 0, 3.001, 0), false), "span 3.001");
    CHECK_CONTAINS(refusal(POINTS(1, 0, 1, 1), false), "two points with different x");
    CHECK_CONTAINS(refusal(POINTS(-1, 0.9, -1, 0, 1, 0), true), "point 1 (-1, 0.9) makes a fin");
    CHECK_CONTAINS(refusal(POINTS(-1, 0, 1, 0, 1, 0.9), true), "point 3");
    CHECK_CONTAINS(refusal(POINTS(0, 0.9, 0, 0.5, 0, 0.2, 0.5, 0.2, 0.5, 0.9), true), "(accepted)");
    CHECK_CONTAINS(refusal(POINTS(0, 0, 3, 1, 3, 0), false), "(accepted)");
    CHECK_CONTAINS(refusal(POINTS(0, 0, 3.0000000001, 1), false), "(accepted)");
}

int main(void)
{
    if (furrow_context_new(NULL, &pool.context) != FURROW_OK)
        return 1;
    RUN(a_piece_keeps_its_slope_on_any_span);
    RUN(a_curve_has_slopes_a_range_and_copies);
    RUN(a_point_on_a_wall_is_neither_buried_nor_clear);
    RUN(cuts_have_no_slivers_or_false_walls);
    RUN(a_defect_adds_to_any_surface);
    RUN(a_round_pit_meets_the_surface_without_a_wall);
    RUN(idle_defects_are_trimmed_or_dropped);
    RUN(overhangs_and_fins_are_refused);
    fw_pool_clear(&pool);
    furrow_context_free(pool.context);
    return finish();
}
