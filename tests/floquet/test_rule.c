/* A wide rule solves with LU factors. A cell that wide takes seconds, so a small one is told that
 * it is. */
#include "solve/run.h"

#include "api/solver.h"

static const char words[] = "param rise = 0.1\nperiod = 1\nsurface = rise*cos(2*pi*x)\n"
                            "substrate = 1.5\npolarisation = te\nwavelength = 0.7\n"
                            "defect = 0.1*cos(pi*x)^4\ndefect_range = -0.5, 0.5\n"
                            "incident = point\nsource = 0.3, 1.2\n"
                            "probe = 2.2, 0.6\nfar_field = -60:60:5\n";

static furrow_complex derivative(const bench *at)
{
    furrow_item item = {.size = sizeof item, .value = {NAN, NAN}};
    CHECK(furrow_derive(at->solver, at->description, "rise", NULL) == FURROW_OK);
    CHECK(furrow_get_derivative(at->solver, FURROW_FAR_FIELD, 1, &item) == FURROW_OK);
    return item.value;
}

static void factors_give_what_inverses_give(void)
{
    static outcome by_inverses, by_factors;
    bench at;
    REQUIRE(!bench_open(&at, NULL, words));
    bench_solve(&at, &by_inverses);
    if (CHECK(solved(&by_inverses))) {
        const furrow_complex rate = derivative(&at);
        for (fw_discretisation **level = at.solver->runs->hierarchy->levels; *level; level++) {
            CHECK(!(*level)->rule.wide);
            (*level)->rule.wide = true;
        }
        bench_solve(&at, &by_factors);
        CHECK(solved(&by_factors) && by_factors.summary.factorisations == 0);
        CHECK(error_of(&by_factors, &by_inverses) > 0);
        CHECK_AT_MOST(error_of(&by_factors, &by_inverses), 1e-11);
        CHECK_CLOSE(derivative(&at), rate, 1e-10);
    }
    bench_close(&at);
}

int main(void)
{
    RUN(factors_give_what_inverses_give);
    return finish();
}
