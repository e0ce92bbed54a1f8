/* The impenetrable cases of tests/reference. */
#include "solve/stored.h"

int main(void)
{
    static const char *const names[] = {"beam-pit",
                                        "echelette-filled-groove",
                                        "echelette-neumann",
                                        "lamellar-missing-ridge",
                                        "neumann-point",
                                        "neumann-surface-wave",
                                        "plane-grazing-order",
                                        "plane-pit",
                                        "point-distant-probes",
                                        "point-in-groove",
                                        "point-k10",
                                        "point-k1p3",
                                        "point-near-wood",
                                        "point-wood",
                                        "sinusoid-dirichlet",
                                        "sinusoid-neumann",
                                        "wide-defect"};
    RUN_STORED(meets_every_tolerance, names);
    return finish();
}
