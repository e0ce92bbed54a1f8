/* Gauss rules, Legendre polynomials and their Fourier transforms, the spherical
 * Bessel functions. */
#include "base/bessel.h"
#include "base/quadrature.h"
#include "check.h"

#define MOST 1001

static double nodes[MOST], weights[MOST], p[2 * MOST];

static void check_rule(size_t count)
{
    static double integral[2 * MOST];
    memset(integral, 0, sizeof integral);
    fw_gauss(count, nodes, weights);
    for (size_t i = 0; i < count; i++) {
        CHECK(nodes[i] > (i > 0 ? nodes[i - 1] : -1) && nodes[i] == -nodes[count - 1 - i]);
        fw_legendre(nodes[i], 2 * count, p);
        for (size_t n = 0; n < 2 * count; n++)
            integral[n] += weights[i] * p[n];
    }
    for (size_t n = 0; n < 2 * count; n++)
        CHECK_NEAR(integral[n], n == 0 ? 2 : 0, 1e-14);
}

static void rules_are_exact_to_their_degree(void)
{
    for (size_t count = 0; count <= 70; count++)
        check_rule(count);
    check_rule(MOST);
}

static void legendre_polynomials_have_their_values(void)
{
    fw_legendre(0.5, 4, p);
    CHECK(p[0] == 1 && p[1] == 0.5 && p[2] == -0.125);
    CHECK_NEAR(p[3], -0.4375, 1e-16);
    fw_legendre(-1, 100, p);
    CHECK(p[98] == 1 && p[99] == -1);
}

/* The integral of P_n(t) exp(ixt) is 2 i^n j_n(x). */
static void check_transform(double x, size_t count)
{
    static double j[MOST], integral[MOST];
    memset(integral, 0, sizeof integral);
    for (size_t i = 0; i < 300; i++) {
        const double wave[4] = {cos(x * nodes[i]), sin(x * nodes[i]), -cos(x * nodes[i]),
                                -sin(x * nodes[i])};
        fw_legendre(nodes[i], count, p);
        for (size_t n = 0; n < count; n++)
            integral[n] += 0.5 * weights[i] * p[n] * wave[n % 4];
    }
    j[count] = 7;
    fw_spherical_bessel(x, count, j);
    CHECK(j[count] == 7);
    for (size_t n = 0; n < count; n++)
        CHECK_NEAR(j[n], integral[n], 1e-14);
}

static void spherical_bessel_functions_are_transforms(void)
{
    const double x[] = {0, 1e-310, 1e-9, -0.999, 1, 2, 3.141592653589793, -12.9, 13, 199.5, 250};
    const size_t counts[] = {0, 1, 2, 3, 13, 14, 200};
    fw_gauss(300, nodes, weights);
    for (size_t i = 0; i < sizeof x / sizeof *x; i++)
        for (size_t c = 0; c < sizeof counts / sizeof *counts; c++)
            check_transform(x[i], counts[c]);
}

static void nan_passes_through(void)
{
    fw_complex h[2];
    fw_hankel(NAN, h);
    fw_spherical_bessel(NAN, 5, p);
    CHECK(isnan(h[0].re) && isnan(h[1].im) && isnan(p[0]) && isnan(p[4]));
}

int main(void)
{
    RUN(rules_are_exact_to_their_degree);
    RUN(legendre_polynomials_have_their_values);
    RUN(spherical_bessel_functions_are_transforms);
    RUN(nan_passes_through);
    return finish();
}
