/* Where a solution's power goes. A power is a flux Im (conj(u) a du/dn), integrated along
 * a line. */
#ifndef FW_POWER_H
#define FW_POWER_H

#include "scattering/solution.h"

/* Of the spectra, so for a plane wave of what the defect adds. */
typedef struct fw_powers {
    double incoming; /* of a beam or Herglotz wave */
    double radiated[FW_WAYS], guided;
    double absorbed; /* as if the grating had no defect and its cells no source */
    /* Of those two, what waves carry that seem to leak, but too slowly for this rule in alpha. A
     * finer level shows that they radiate it, or that the leak was an error of the mesh. */
    double leaking;
} fw_powers;

/* What is absorbed is left out unless `with_loss`. */
fw_status fw_spectral_powers(const fw_solution *solution, bool with_loss, fw_powers *powers);

/* The shares of a plane wave that the grating absorbs in each region, and last in its walls. */
fw_status fw_absorbed_shares(const fw_solution *solution, double *shares);

/* Start as {floquet}. */
typedef struct fw_dissipation {
    const fw_floquet *floquet;
    fw_dense *dense;
    fw_complex *work, *table;
} fw_dissipation;

fw_status fw_dissipation_new(fw_pool *pool, fw_dissipation *room);

/* What one period absorbs of a quasi-periodic state, with the load on its faces. The call for
 * -alpha must follow that for alpha. */
double fw_dissipation_of(const fw_dissipation *room, fw_momentum alpha, bool mirrored,
                         const fw_complex *load, fw_complex *state);

/* |power out - power in| / power in, and the guided part of what leaves. `accounted` is the sum of
 * a plane wave's efficiencies and absorbed shares. */
fw_status fw_energy_balance(const fw_solution *solution, double accounted, double *balance,
                            double *guided_share);

#endif
