/* Special and exact values of the real and complex functions. */
#include "base/complex.h"
#include "base/elementary.h"
#include "check.h"

#define SPECIALS ((size_t)17)

static double special(size_t index)
{
    const double values[SPECIALS] = {0,       1,        -1,       0.5,       -0.5, 2,
                                     -2,      3,        -3,       800,       -800, 1e-310,
                                     DBL_MAX, -DBL_MAX, INFINITY, -INFINITY, NAN};
    return values[index];
}

static int agree(double ours, double theirs)
{
    if (!isfinite(theirs) || theirs == 0)
        return isnan(theirs) ? isnan(ours) : ours == theirs;
    return fabs(ours - theirs) <= 1e-15 * fabs(theirs) + 1e-323;
}

static void special_values_are_those_of_c(void)
{
    double (*const pairs[][2])(double) = {
        {fw_sin, sin},     {fw_cos, cos},   {fw_tan, tan},     {fw_asin, asin}, {fw_acos, acos},
        {fw_atan, atan},   {fw_exp, exp},   {fw_expm1, expm1}, {fw_log, log},   {fw_sinh, sinh},
        {fw_log10, log10}, {fw_cosh, cosh}, {fw_tanh, tanh}};
    for (size_t f = 0; f < sizeof pairs / sizeof *pairs; f++)
        for (size_t i = 0; i < SPECIALS; i++)
            if (!CHECK(agree(pairs[f][0](special(i)), pairs[f][1](special(i)))))
                printf("    function %zu at %g\n", f, special(i));
}

static void special_pairs_are_those_of_c(void)
{
    for (size_t i = 0; i < SPECIALS * SPECIALS; i++) {
        const double x = special(i / SPECIALS), y = special(i % SPECIALS);
        if (!CHECK(agree(fw_pow(x, y), pow(x, y))) || !CHECK(agree(fw_atan2(x, y), atan2(x, y))) ||
            !CHECK(agree(fw_hypot(x, y), hypot(x, y))))
            printf("    at %g, %g\n", x, y);
    }
}

static void powers_that_are_doubles_are_exact(void)
{
    for (int base = -99; base <= 99; base++) {
        double power = base;
        for (int n = 1; n < 60 && fabs(power) < 0x1p53; n++) {
            CHECK(fw_pow(base, n) == power);
            power *= base;
        }
        CHECK(fw_pow(base * base, 1.5) == fabs((double)base * base * base));
    }
    for (int n = -1074; n < 1024; n++)
        CHECK(fw_pow(2, n) == ldexp(1, n));
    double power = 1;
    for (int n = 0; n <= 22; n++) {
        CHECK(fw_pow(10, n) == power && fw_log10(power) == n);
        power *= 10;
    }
    CHECK(fw_pow(0.1, 2) == 0.010000000000000002);
}

/* The double that is closest to a multiple of pi / 2. */
static void the_hardest_angle_is_reduced(void)
{
    CHECK(agree(fw_cos(ldexp(6381956970095103, 797)), -4.687165924254627611e-19));
}

static void the_sign_of_zero_picks_no_branch(void)
{
    const double zero = copysign(0, -1);
    CHECK(fw_atan2(zero, -1) == FW_PI && fw_atan2(0, zero) == 0);
    CHECK_CLOSE(fw_csqrt(fw_c(-4, zero)), fw_c(0, 2), 0);
    CHECK_CLOSE(fw_clog(fw_c(-1, zero)), fw_c(0, FW_PI), 0);
}

static void complex_functions_invert_each_other(void)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        const double size = pow(10, draw(&seed, -305, 307));
        const fw_complex a = fw_c(draw(&seed, -2, 2), draw(&seed, -2, 2));
        const fw_complex b = fw_cscale(size, fw_cis(draw(&seed, -4, 4))), root = fw_csqrt(b);
        CHECK_NEAR(fw_cabs(b), size, 1e-15 * size);
        CHECK(root.re >= 0);
        CHECK_CLOSE(fw_cmul(root, root), b, 1e-15 * size);
        CHECK_CLOSE(fw_cdiv(fw_cmul(a, b), b), a, 1e-15 * fw_cabs(a));
        CHECK_CLOSE(fw_clog(fw_cexp(a)), a, 1e-15);
    }
    CHECK_CLOSE(fw_csqrt(fw_c(0, 0x1p-1073)), fw_c(0x1p-537, 0x1p-537), 0);
    CHECK(isfinite(fw_cabs(fw_csqrt(fw_c(DBL_MAX, DBL_MAX)))));
    CHECK_CLOSE(fw_cexp(fw_c(-2000, 1)), fw_c(0, 0), 0);
}

int main(void)
{
    RUN(special_values_are_those_of_c);
    RUN(special_pairs_are_those_of_c);
    RUN(powers_that_are_doubles_are_exact);
    RUN(the_hardest_angle_is_reduced);
    RUN(the_sign_of_zero_picks_no_branch);
    RUN(complex_functions_invert_each_other);
    return finish();
}
