/* A defect so tall that the cells' sides get trace bases, with a source and probes beside them. */
#include "solve/run.h"

static outcome one;

/* The values are from elements on all of each side, at a tolerance of 1e-8. */
static void a_tall_defect_keeps_its_field(void)
{
    static const furrow_complex right[3] = {
        {-0.0251754317, 0.1358283050}, {0.0005577401, 0.0011303927}, {0.0044086538, 0.0747898960}};
    SOLVE(&one,
          "period = 1\nwavelength = 1.3\nsurface = 0.1*cos(2*pi*x)\ndefect = 7*cos(pi*x/2)^4\n"
          "defect_range = -1, 1\nincident = point\nsource = 3.1, 5.5\n"
          "probe = 1.5, 3\nprobe = -2.01, 5\nprobe = 7, 2\n",
          "tolerance", "1e-5");
    REQUIRE(solved(&one));
    for (size_t i = 0; i < 3; i++)
        CHECK_AT_MOST(distance(value_of(&one, FURROW_PROBES, i), right[i]), 1e-5 * 0.138);
}

int main(void)
{
    RUN(a_tall_defect_keeps_its_field);
    return finish();
}
