/* The cases of tests/reference/materials, and the values that others have published for them. */
#include "solve/stored.h"

static void check_published(const char *name, furrow_group group, long order, double value,
                            double last_digit)
{
    static text words;
    static outcome result;
    REQUIRE(read_file(name, "case", &words));
    SOLVE(&result, words.bytes, "tolerance", "1e-8");
    REQUIRE(solved(&result));
    CHECK_NEAR(order_of(&result, group, order).efficiency, value, last_digit);
}

/* The sources are in docs/accuracy.md. */
static void published_efficiencies(void)
{
    check_published("materials/glass-sinusoid-te", FURROW_TRANSMITTED, -1, 0.49479330, 1.5e-8);
    check_published("materials/metal-lamellar-te", FURROW_ORDERS, -1, 0.7342789, 1e-7);
    check_published("materials/metal-lamellar-tm", FURROW_ORDERS, 0, 0.84848, 5e-6);
}

int main(void)
{
    static const char *const names[] = {
        "materials/absorbing-wall",       "materials/coated-conductor",
        "materials/corrugated-waveguide", "materials/euv-mask",
        "materials/flat-gold-film",       "materials/flat-waveguide",
        "materials/glass-pit-plane",      "materials/glass-pit-source",
        "materials/glass-sinusoid-te",    "materials/glass-sinusoid-tm",
        "materials/gold-pit-plasmon",     "materials/metal-lamellar-te",
        "materials/metal-lamellar-tm",    "materials/resist-missing-line",
        "materials/rippled-seabed"};
    RUN_STORED(meets_every_tolerance, names);
    RUN(published_efficiencies);
    return finish();
}
