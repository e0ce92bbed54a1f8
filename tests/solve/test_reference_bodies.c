/* The cases of tests/reference/bodies. */
#include "solve/stored.h"

/* Burger et al., arXiv 1310.2732. */
static void slit_beside_a_groove(void)
{
    static const char *const names[2] = {"bodies/slit", "bodies/slit-and-groove"};
    static text words;
    static outcome result;
    double powers[2];
    for (size_t i = 0; i < 2; i++) {
        REQUIRE(read_file(names[i], "case", &words));
        SOLVE(&result, words.bytes, "tolerance", "1e-8");
        REQUIRE(solved(&result) && result.count[FURROW_DETECTORS] == 1);
        powers[i] = power_of(&result, FURROW_DETECTORS, 0);
    }
    CHECK_NEAR(powers[1] / powers[0], 2.198825944, 5e-8);
}

int main(void)
{
    static const char *const names[] = {"bodies/particle-on-glass", "bodies/particle-on-grating",
                                        "bodies/particle-touching", "bodies/resonator-wall",
                                        "bodies/rods-missing-rod",  "bodies/wire-grid"};
    RUN_STORED(meets_every_tolerance, names);
    RUN(slit_beside_a_groove);
    return finish();
}
