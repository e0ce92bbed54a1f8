/* Where there is no derivative, or the call is wrong. */
#include "tangent/differentiate.h"

#define LOOSE "tolerance = 1e-3\nperiod = 1\n"
#define PLANE LOOSE "incident = plane\nangle = 30\n"
#define WAVY "surface = 0.05*cos(2*pi*x)\n"

static outcome rates;

static void check_absent(const char *words, const char *name, const char *cause)
{
    derive_once(words, name, &rates);
    CHECK(rates.status == FURROW_NOT_CONVERGED);
    CHECK_CONTAINS(rates.message, "there is no derivative");
    CHECK_CONTAINS(rates.message, cause);
    CHECK(isnan(rates.summary.error_estimate));
    CHECK(rates.count[FURROW_ORDERS] + rates.count[FURROW_PROBES] > 0);
    for (size_t group = 0; group < GROUPS; group++)
        for (size_t i = 0; i < rates.count[group]; i++)
            CHECK(isnan(judged(&rates.items[group][i]).re) &&
                  isnan(rates.items[group][i].magnitude));
}

static void wood_anomalies(void)
{
    check_absent(PLANE WAVY "wavelength = 1.5\n", "wavelength", "Wood anomaly");
    check_absent(PLANE WAVY "wavelength = 1.5\n", "angle", "Wood anomaly");
    check_absent(LOOSE WAVY "wavelength = 2\nincident = point\nsource = 0, 1\nprobe = 1, 1\n",
                 "wavelength", "Wood anomaly");
    /* The shape leaves the order grazing, and on a flat surface it carries nothing. */
    derive_once(PLANE "param d = 0.05\nsurface = d*cos(2*pi*x)\nwavelength = 1.5\n", "d", &rates);
    CHECK(solved(&rates));
    derive_once(PLANE "surface = 0\nwavelength = 1.5\n", "angle", &rates);
    CHECK(solved(&rates));
}

#define SCENE PLANE "wavelength = 1.7\nparam p = 0\n"
#define GLASS SCENE "polarisation = te\nsurface = 0\n"

static void changes_of_topology(void)
{
    check_absent(GLASS "substrate = 1.5\nbody = 2, rectangle(0, p, 0.4, 0.3)\n", "p", "topology");
    check_absent(GLASS "substrate = 1.5\nlayer = 2, -p\n", "p", "topology");
    check_absent(GLASS "body = 2, polygon(0.05, 0, 0.4, 0, 0.38, 0.5, -0.04 - 0.02*p, 0.5)\n"
                       "defect_body = 1, polygon(0.05, 0, 0.4, 0, 0.38, 0.5, -0.04, 0.5)\n",
                 "p", "topology");
    check_absent(GLASS "defect_body = 2, rectangle(0, 0, 0.2, 0.5)\n"
                       "defect_body = 1, rectangle(0.02*p, 0, 0.2, 0.5)\n",
                 "p", "makes a defect");
    check_absent(GLASS "substrate = 1.5\nlayer = 1.5 + p, -0.2\n", "p", "same material");
    check_absent(GLASS "substrate = 1.5 + p*i\n", "p", "loss");
    check_absent(GLASS "substrate = 1.5\nlayer = 2, -2 + p*cos(2*pi*x)\n", "p", "not meshed");
    check_absent(SCENE WAVY "defect = p*cos(pi*x)^2\ndefect_range = -0.5, 0.5\n", "p",
                 "makes a defect");
}

static void kinks(void)
{
    check_absent(SCENE "surface = (0.05 + abs(p))*cos(2*pi*x)\n", "p", "kink");
    check_absent(GLASS "substrate = 1.5 + max(p, 0.99*p)\n", "p", "kink");
    check_absent(LOOSE WAVY "param p = 0.3\nwavelength = 1.7\nincident = herglotz\ndensity = "
                            "sign(t - p)\nprobe = 0, 1\n",
                 "p", "jump");
    /* A flat start and a sharp bend are smooth. */
    derive_once(GLASS "substrate = 1.5 + p^2\n", "p", &rates);
    CHECK(solved(&rates));
    CHECK_NEAR(order_of(&rates, FURROW_ORDERS, 0).efficiency, 0, 1e-8);
    derive_once(GLASS "substrate = 1.5 + hypot(p - 1e-4, 1e-3)\n", "p", &rates);
    CHECK(solved(&rates));
}

static void single_results(void)
{
    derive_once(SCENE
                "polarisation = tm\nsurface = p\nsubstrate = 1.5\nprobe = 0, 0; 0, 0.1; 0.2, p\n",
                "p", &rates);
    CHECK(rates.status == FURROW_NOT_CONVERGED);
    CHECK_CONTAINS(rates.message, "some results have no derivative by 'p': a probe");
    CHECK(isnan(value_of(&rates, FURROW_PROBES, 0).re));
    CHECK(isfinite(value_of(&rates, FURROW_PROBES, 1).re + value_of(&rates, FURROW_PROBES, 2).re));
    CHECK_AT_MOST(rates.summary.error_estimate, 1e-2);

    derive_once(LOOSE WAVY
                "wavelength = 1.5\nincident = point\nsource = 0, 1\nfar_field = 30, 10\n",
                "wavelength", &rates);
    CHECK_CONTAINS(rates.message, "a direction of the far field");
    CHECK(isnan(value_of(&rates, FURROW_FAR_FIELD, 0).re));
    CHECK(isfinite(value_of(&rates, FURROW_FAR_FIELD, 1).re));

    /* An order that a flat surface lacks grows in proportion, so its magnitude has a kink. */
    derive_once(PLANE "param p = 0\nwavelength = 1\nsurface = p*cos(2*pi*x)\n", "p", &rates);
    const furrow_item order = order_of(&rates, FURROW_ORDERS, -1);
    CHECK(solved(&rates) && isnan(order.magnitude));
    CHECK_NEAR(hypot(order.value.re, order.value.im), PI * sqrt(3), 1e-3);
}

static void wrong_calls(void)
{
    furrow_item item = {.size = sizeof item};
    bench at;
    bench_start(&at, SCENE WAVY);
    CHECK(furrow_derive(NULL, at.description, "p", NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_derive(at.solver, NULL, "p", NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_derive(at.solver, at.description, NULL, NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_derive(at.solver, at.description, "q", NULL) == FURROW_BAD_INPUT);
    CHECK(furrow_get_derivative(at.solver, FURROW_ORDERS, 0, &item) == FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(at.context), "holds no derivatives");
    CHECK(furrow_derive(at.solver, at.description, "p", NULL) == FURROW_OK); /* it is unused */
    CHECK(furrow_get_derivative(at.solver, FURROW_ORDERS, 0, &item) == FURROW_OK);
    CHECK(item.value.re == 0 && item.magnitude == 0 && item.angle == 30);
    CHECK(furrow_get_derivative(at.solver, FURROW_ORDERS, 1, &item) == FURROW_BAD_INPUT);
    CHECK(furrow_case_set(at.description, "angle", "31") == FURROW_OK);
    CHECK(furrow_derive(at.solver, at.description, "angle", NULL) == FURROW_BAD_INPUT);
    CHECK_CONTAINS(furrow_message(at.context), "has changed");
    CHECK(furrow_solve(at.solver, at.description) == FURROW_OK);
    CHECK(furrow_get_derivative(at.solver, FURROW_ORDERS, 0, &item) == FURROW_BAD_INPUT);
    bench_close(&at);
}

int main(void)
{
    RUN(wood_anomalies);
    RUN(changes_of_topology);
    RUN(kinks);
    RUN(single_results);
    RUN(wrong_calls);
    return finish();
}
