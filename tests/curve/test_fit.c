#include "curve/fit/fit.h"

#include "breaks.h"
#include "check.h"
#include "curve/expression/expression.h"

static fw_pool pool;
static fw_expression expression = {.pool = &pool};
static fw_curve curve;
static bool unsearched;
static double leftmost, rightmost; /* of the x that the function was given */

static double expression_at(void *user, double x)
{
    leftmost = fmin(leftmost, x);
    rightmost = fmax(rightmost, x);
    return fw_expression_value(user, x);
}

static double single_precision_at(void *user, double x)
{
    return (float)fw_expression_value(user, (float)x);
}

static fw_function function_of(const char *text)
{
    static const fw_symbols none;
    CHECK(fw_expression_compile(&expression, text, strlen(text), "x", &none) == FURROW_OK);
    leftmost = HUGE_VAL;
    rightmost = -HUGE_VAL;
    fw_function f = fw_expression_function(&expression, "x");
    f.at = expression_at;
    f.unsearched = &unsearched;
    unsearched = false;
    return f;
}

static bool fits(const char *text, double from, double to)
{
    const fw_function f = function_of(text);
    return fw_fit(&pool, &f, from, to, 1, &curve) == FURROW_OK && leftmost > from && rightmost < to;
}

static bool fits_periodic(const char *text, double period)
{
    const fw_function f = function_of(text);
    return fw_fit_periodic(&pool, &f, period, &curve) == FURROW_OK;
}

/* The largest distance from the expression, at right angles to the curve, in every piece. */
static double largest_error(double unit)
{
    uint64_t seed = 1;
    double largest = 0;
    for (size_t i = 0; i < 40 * curve.count; i++) {
        const double x = draw(&seed, curve.breaks[i / 40], curve.breaks[i / 40 + 1]);
        double slope = 0;
        const double miss =
            fw_curve_value(&curve, x, &slope) - fw_expression_value(&expression, x * unit) / unit;
        if (!(fabs(miss) / hypot(1, slope) <= largest))
            largest = isnan(miss) ? HUGE_VAL : fabs(miss) / hypot(1, slope);
    }
    return largest;
}

static void smooth_functions_take_few_pieces(void)
{
    const struct {
        const char *text;
        double period;
        size_t pieces;
    } table[] = {{"1 + sin(x)/4", 6.283185307179586, 3},
                 {"90*cos(2*pi*x/600)", 600, 3},
                 {"1e-7*exp(sin(2*pi*x/1e-6))", 1e-6, 6},
                 {"sin(100*pi*x)/100", 1, 90},
                 {"0.25", 1, 1}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        REQUIRE(fits_periodic(table[i].text, table[i].period));
        const break_list list = list_breaks(&curve);
        CHECK(curve.count <= table[i].pieces && list.walls == 0 && list.corners == 0);
        CHECK_AT_MOST(largest_error(table[i].period), 3e-13);
        CHECK_AT_MOST(list.largest_seam, 1e-15);
        CHECK_AT_MOST(list.largest_bend, 1e-8);
    }
    CHECK(curve.first[1] == 2);
}

static void kinks_and_steps_are_located(void)
{
    uint64_t seed = 2;
    for (int i = 0; i < 40; i++) {
        const double kink = draw(&seed, -0.9, -0.1), step = draw(&seed, 0.1, 0.9);
        const double size = pow(10, draw(&seed, -2, 1));
        char text[200];
        snprintf(text, sizeof text, "%.17g*(abs(sin(x - %.17g)) + sign(x - %.17g))", size, kink,
                 step);
        REQUIRE(fits(text, -1, 1));
        const break_list list = list_breaks(&curve);
        REQUIRE(list.walls == 1 && list.corners == 1 && curve.count <= 6);
        CHECK_NEAR(list.corner[0], kink, 1e-13 / size);
        CHECK_NEAR(list.wall[0], step, 1e-14);
        CHECK_NEAR(list.rise[0], 2 * size, 1e-12 * (1 + size));
        CHECK_AT_MOST(largest_error(1), 1e-12);
        double slope = 0;
        fw_curve_value(&curve, list.corner[0], &slope);
        CHECK_NEAR(slope, size, 1e-8);
    }
}

static void a_jump_in_curvature_is_a_break_but_no_corner(void)
{
    REQUIRE(fits("max(0, sin(3*x - 1))^2", -0.5, 1));
    CHECK_AT_MOST(list_breaks(&curve).largest_bend, 1e-8);
    CHECK(list_breaks(&curve).corners == 0 && curve.count <= 4);
    CHECK_NEAR(curve.breaks[1], 1.0 / 3, 1e-9);
}

static void a_step_on_the_cell_edge_is_periodic(void)
{
    REQUIRE(fits_periodic("0.3*(x + 0.5 - floor(x + 0.5))", 1));
    CHECK(curve.count == 1);
    CHECK_NEAR(fw_curve_piece(&curve, 0, 1, NULL), 0.3, 1e-15);
    REQUIRE(fits_periodic("x - floor(x) + floor(x + 1e-12) - floor(x)", 1));
    CHECK(curve.count == 2);
}

/* These lose half their digits at the corners. */
static void triangle_waves_have_clean_corners(void)
{
    for (int i = 1; i <= 20; i++) {
        char text[100];
        snprintf(text, sizeof text, "asin(sin(2*pi*(x - %d/101)))*%d/50", i, i);
        REQUIRE(fits_periodic(text, 1));
        const break_list list = list_breaks(&curve);
        REQUIRE(list.corners == 2 && list.walls == 0);
        CHECK_NEAR(list.corner[1], 0.25 + i / 101.0, 1e-11);
        CHECK(list.narrowest > 1e-3);
    }
}

static void singular_ends_get_chains(void)
{
    const char *texts[] = {"-sqrt(0.09 - x^2)", "exp(1/(x^2/0.09 - 1))", "(0.09 - x^2)^1.5",
                           "sin(20*x)/x/100", "sqrt(abs(x - 0.1))"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        REQUIRE(fits(texts[i], -0.3, 0.3));
        CHECK(curve.count <= 45 && list_breaks(&curve).walls == 0);
        /* An infinite slope is followed down to the width of the shortest piece. */
        CHECK_AT_MOST(largest_error(1), i == 0 || i == 4 ? 1e-10 : 3e-13);
    }
}

static void narrow_features_are_found(void)
{
    uint64_t seed = 3;
    for (int i = 0; i < 20; i++) {
        char text[100];
        snprintf(text, sizeof text, "sign(abs(x - %.17g) - 0.501/%d)", draw(&seed, -2.9, 2.9),
                 FW_FIT_SAMPLES);
        REQUIRE(fits(text, -3, 3));
        CHECK(list_breaks(&curve).walls == 2);
    }
    REQUIRE(fits_periodic("0.1*exp(-(sin(pi*(x - 0.25))/1e-6)^2)", 1));
    CHECK_NEAR(fw_curve_value(&curve, 0.25, NULL), 0.1, 1e-9);
}

/* Each is 0.01 high at u = 0, and has faded by |u| = 1e4. */
static const char *const spikes[] = {"exp(-U^2)",
                                     "1/(1 + U^4)",
                                     "max(0, 1 - abs(U))",
                                     "(1 + sign(1 - abs(U)))/2",
                                     "1/cosh(U)",
                                     "(tanh(U + 40) - tanh(U - 40))/2",
                                     "sqrt(max(0, 1 - U^2))",
                                     "2^-abs(U)",
                                     "floor(1.5/(1 + U*U))",
                                     "(atan(U + 1) - atan(U - 1))*2/pi",
                                     "hypot(1, U)^-4",
                                     "cos(min(abs(U), pi/2))^2"};

static void write_spike(char *text, const char *spike, const char *u)
{
    text += sprintf(text, "0.1*cos(2*pi*x) + 0.01*(");
    for (; *spike; spike++)
        text += *spike == 'U' ? sprintf(text, "%s", u) : sprintf(text, "%c", *spike);
    sprintf(text, ")");
}

static void features_between_the_samples_are_found(void)
{
    uint64_t seed = 5;
    char text[600], u[100];
    for (size_t i = 0; i < 4 * sizeof spikes / sizeof *spikes; i++) {
        const double centre = draw(&seed, -0.45, 0.45), width = pow(10, draw(&seed, -6, -4.5));
        const bool periodic = i % 2;
        snprintf(u, sizeof u, periodic ? "(sin(pi*(x - %.17g))/%g)" : "((x - %.17g)/%g)", centre,
                 width);
        write_spike(text, spikes[i / 4], u);
        if (!CHECK(periodic ? fits_periodic(text, 1) : fits(text, -2, 1)) ||
            !CHECK_NEAR(fw_curve_value(&curve, centre, NULL),
                        0.1 * cos(6.283185307179586 * centre) + 0.01, 1e-6))
            printf("    %s: %s\n", text, furrow_message(pool.context));
        CHECK(!unsearched);
    }
    REQUIRE(fits_periodic("0.01*cos(pi*(x - 0.123))^1e10", 1));
    CHECK_NEAR(fw_curve_value(&curve, 0.123, NULL), 0.01, 1e-6);
    REQUIRE(fits("1e-4*exp(-((x - 0.123)/1e-8)^2)", 0, 1));
    CHECK_NEAR(fw_curve_value(&curve, 0.123, NULL), 1e-4, 1e-10);
    CHECK(!fits("sqrt(abs(x - 0.123) - 1e-7)", 0, 1));
}

static void a_narrow_feature_must_repeat(void)
{
    const char *texts[] = {"exp(-((x - 0.123)/1e-7)^2)", "exp(-((x - 1.123)/1e-7)^2)",
                           "sign(abs(x + 0.723) - 1e-7)"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        CHECK(!fits_periodic(texts[i], 1));
        CHECK_CONTAINS(furrow_message(pool.context), "not periodic");
    }
}

static void cancellation_is_no_feature(void)
{
    REQUIRE(fits("(1 - cos(x - 0.123))/(x - 0.123)^2/100", -1, 1.5));
    CHECK(!unsearched);
    REQUIRE(fits("max(sin(x), sin(x))", 0, 1));
    CHECK(unsearched && curve.count == 1);
}

static void rounding_noise_is_not_followed(void)
{
    REQUIRE(fits("0.1*cos(pi*(x - 9e4))^4", 9e4 - 0.5, 9e4 + 0.5));
    CHECK(curve.count <= 4);
    CHECK_AT_MOST(largest_error(1), 3e-10);
    REQUIRE(fits_periodic("sin(2*pi*(x + 1e6))/4", 1));
    CHECK(curve.count <= 4);
    const char *texts[] = {"1 + 0.01*sin(2*pi*x)", "0.2*cos(6*pi*x)", "abs(sin(pi*(x - 0.1)))/3"};
    for (size_t i = 0; i < 3; i++) {
        fw_function f = function_of(texts[i]);
        f.at = single_precision_at;
        f.exact = false;
        f.enclose = NULL;
        REQUIRE(fw_fit_periodic(&pool, &f, 1, &curve) == FURROW_OK);
        const break_list list = list_breaks(&curve);
        CHECK(curve.count <= 6 && list.walls == 0 && list.corners == (i == 2));
        CHECK_AT_MOST(largest_error(1), 1e-6);
    }
}

static void a_density_is_accurate_relative_to_itself(void)
{
    const fw_function f = function_of("1e-30*exp(-100*x^2)");
    REQUIRE(fw_fit_relative(&pool, &f, -1.5, 1.5, &curve) == FURROW_OK);
    CHECK_AT_MOST(largest_error(1), 1e-42);
}

static void bad_functions_are_refused(void)
{
    const char *table[][2] = {{"x", "not periodic"},
                              {"sin(6.283185*x)", "not periodic"},
                              {"sin(pi*x)", "not periodic"},
                              {"exp(-1e8*x^2)", "not periodic"},
                              {"max(0, x - 5)", "not periodic"},
                              {"1/sin(pi*x)", "not finite at x = 0"},
                              {"sqrt(sin(2*pi*x))", "not a number"},
                              {"tan(pi*(x - 0.123))", "cannot be followed near x = -0.377"},
                              {"1e-3*log(abs(sin(pi*(x - 0.123))))", "near x = 0.123"},
                              {"1e-7*sin(6e4*pi*x)", "cannot be followed"}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        CHECK(!fits_periodic(table[i][0], 1));
        CHECK_CONTAINS(furrow_message(pool.context), table[i][1]);
    }
    CHECK(!fits("0.01*log(1 - x)", -1, 1));
    CHECK(fits("0.27*tanh(1885*x) - 0.3*sqrt(abs(sin(pi*x)))", -0.3, 0.4));
    fw_function slow = function_of("sin(1000*x)");
    slow.cost = 1000000;
    CHECK(fw_fit(&pool, &slow, 0, 1, 1, &curve) == FURROW_BAD_INPUT);
}

#define WAVY "0.1*cos(2*pi*x) + 0.02*sin(8*pi*x)"

static bool fits_like(const fw_curve *like, const char *text)
{
    fw_function f = function_of(text);
    f.like = like;
    return fw_fit_periodic(&pool, &f, 1, &curve) == FURROW_OK;
}

static void a_like_function_lends_its_pieces_but_hides_nothing(void)
{
    static const char *const changes[] = {
        WAVY " + 1e-6*sin(40*pi*x)", WAVY " + 1e-6*abs(sin(pi*(x - 0.21)))",
        WAVY " + 1e-6*cos(pi*(x - 0.3))^16", WAVY " + 1e-6*exp(-(sin(pi*(x - 0.3))/1e-5)^2)"};
    REQUIRE(fits_periodic(WAVY, 1));
    const fw_curve like = curve;
    REQUIRE(fits_like(&like, WAVY " + 1e-6*sin(4*pi*x)"));
    CHECK(curve.count == like.count && curve.breaks[1] == like.breaks[1]);
    CHECK_AT_MOST(largest_error(1), 1e-12);
    for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
        REQUIRE(fits_like(&like, changes[i]));
        CHECK_AT_MOST(largest_error(1), 1e-12);
        CHECK_NEAR(fw_curve_value(&curve, 0.3, NULL), fw_expression_value(&expression, 0.3), 1e-12);
    }
    CHECK(!fits_like(&like, "0.1*cos(2.000001*pi*x) + 0.02*sin(8*pi*x)"));
    CHECK_CONTAINS(furrow_message(pool.context), "not periodic");
}

int main(void)
{
    if (furrow_context_new(NULL, &pool.context) != FURROW_OK)
        return 1;
    RUN(smooth_functions_take_few_pieces);
    RUN(kinks_and_steps_are_located);
    RUN(a_jump_in_curvature_is_a_break_but_no_corner);
    RUN(a_step_on_the_cell_edge_is_periodic);
    RUN(triangle_waves_have_clean_corners);
    RUN(singular_ends_get_chains);
    RUN(narrow_features_are_found);
    RUN(features_between_the_samples_are_found);
    RUN(a_narrow_feature_must_repeat);
    RUN(cancellation_is_no_feature);
    RUN(rounding_noise_is_not_followed);
    RUN(a_density_is_accurate_relative_to_itself);
    RUN(bad_functions_are_refused);
    RUN(a_like_function_lends_its_pieces_but_hides_nothing);
    fw_pool_clear(&pool);
    furrow_context_free(pool.context);
    return finish();
}
