#include "scattering/resonance.h"

#include "base/elementary.h"

/* Far from any resonance the detuning is 0.1 or more, and tells nothing. */
#define NEAR 0.05
#define RESONANT 0.01
#define MOVED 3.      /* a change of mesh alone changes it up to 2.5 times */
#define RESIDUAL 1e-3 /* a mode has more than this share of an irregular load */

typedef struct norms {
    double load, response; /* squared */
} norms;

static fw_status excite_grating(fw_pool *scratch, const fw_solution *solution, norms *sum)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_floquet_factors *factors = &solution->factors;
    const fw_complex phase = fw_cis(fw_momentum_xi(solution->alpha, 0));
    const size_t n = floquet->size;
    fw_complex *vectors = NULL;
    fw_excitation cell;
    FW_NEW(scratch, vectors, 2 * n);
    FW_TRY(fw_excite(scratch, floquet->schur, floquet->place, vectors, &cell));
    sum->load = cell.load;
    for (size_t i = 0; i < n; i++)
        vectors[i] = fw_cmadd(vectors[i], fw_conj(phase), vectors[n + i]);
    fw_clu_solve(factors->dense, FW_PLAIN, n, factors->lu, n, factors->pivots, 1, vectors, n);
    for (size_t i = 0; i < n; i++)
        vectors[n + i] = fw_cmul(phase, vectors[i]);
    return fw_add_response(scratch->context, &cell, vectors, floquet->place, &sum->response);
}

static fw_status excite_defect(fw_pool *scratch, const fw_discretisation *discrete, norms *sum)
{
    const fw_defect *defect = &discrete->defect;
    fw_excitation *cells = NULL;
    fw_complex *field = NULL;
    fw_complex *load = NULL;
    furrow_iteration iteration;
    FW_NEW(scratch, cells, defect->cells);
    FW_NEW(scratch, field, defect->size);
    FW_NEW(scratch, load, defect->size);
    for (size_t m = 0; m < defect->cells; m++) {
        FW_TRY(fw_excite(scratch, discrete->cells + 1 + m, defect->own[m].index, load, cells + m));
        sum->load += cells[m].load;
    }
    FW_TRY(fw_defect_solve(scratch->context, defect, RESIDUAL, field, load, &iteration));
    for (size_t m = 0; m < defect->cells; m++)
        FW_TRY(fw_add_response(scratch->context, cells + m, field, defect->own[m].index,
                               &sum->response));
    return FURROW_OK;
}

fw_status fw_detuning(const fw_solution *solution, double *detuning)
{
    fw_discretisation *discrete = solution->discrete;
    const double square = discrete->scene->k * discrete->scene->k;
    fw_pool scratch = {solution->pool.context, NULL};
    if (solution->defect && discrete->defect_detuning == 0) {
        norms sum = {0, 0};
        FW_TRY(fw_pool_end(&scratch, excite_defect(&scratch, discrete, &sum)));
        discrete->defect_detuning = sqrt(sum.load / sum.response) / square;
    }
    *detuning = solution->defect ? discrete->defect_detuning : HUGE_VAL;
    if (solution->bloch_wave) {
        norms sum = {0, 0};
        FW_TRY(fw_pool_end(&scratch, excite_grating(&scratch, solution, &sum)));
        *detuning = fw_min(*detuning, sqrt(sum.load / sum.response) / square);
    }
    return FURROW_OK;
}

bool fw_is_near_resonance(double detuning)
{
    return detuning < NEAR;
}

bool fw_is_resonant(double detuning)
{
    return detuning < RESONANT;
}

bool fw_is_unsettled(double coarse, double fine)
{
    return fw_is_near_resonance(fine) && coarse > MOVED * fine;
}
