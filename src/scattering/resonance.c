#include "scattering/resonance.h"

#include "base/elementary.h"

/* Far from any resonance the detuning is about 1 or more, and tells nothing. */
#define NEAR 0.1
#define RESONANT 0.01
#define MOVED 2.      /* the meshes differ, which changes the ratio by up to a half */
#define RESIDUAL 1e-3 /* a mode has more than this share of an irregular load */

/* A load on the vertices of a cell's mesh, and its response there. */
typedef struct excitation {
    const fw_schur *schur;
    double *masses; /* of each unknown of the skeleton: a share of the area, or 0 */
    fw_complex *skeleton;
} excitation;

typedef struct norms {
    double load, response; /* squared */
} norms;

/* Waves that no symmetry of a scene cancels, from smooth to as short as the cover's. */
static fw_complex irregular(double k, fw_point point)
{
    const double rate = fw_max(k, 2 * FW_PI);
    return fw_cadd(fw_cis(rate * (0.8191725134 * point.x + 0.3710436067 * point.z)),
                   fw_cis(rate * (0.5497004779 * point.z - 0.2360679775 * point.x) + 1));
}

static fw_status excite(fw_pool *scratch, const fw_schur *schur, const size_t *index,
                        excitation *own, fw_complex *load, norms *sum)
{
    const fw_cell *cell = &schur->cell;
    const fw_space *space = cell->space;
    const double k = fw_wavenumber(space->scene, 0).re;
    own->schur = schur;
    FW_NEW(scratch, own->masses, cell->size);
    FW_NEW(scratch, own->skeleton, cell->size);
    for (size_t i = 0; i < cell->count; i++) {
        const size_t first = 3 * cell->triangles[i];
        const size_t *corners =
            cell->skeleton.unknown + cell->skeleton.start[i + 1] - 3 * space->element->degree;
        const fw_medium medium = fw_medium_of(space, cell->triangles[i]);
        const fw_complex n = fw_refractive_index(medium);
        /* A metal holds no mode, and its huge b would drown the rest. */
        const double b = fw_cabs(n.re > n.im ? medium.b : medium.a);
        const double mass =
            b / 6 *
            fabs(fw_turn(fw_edge_start(space->mesh, first), fw_edge_end(space->mesh, first),
                         fw_edge_start(space->mesh, first + 2)));
        for (size_t c = 0; c < 3; c++) {
            if (corners[c] == FW_NONE)
                continue;
            const fw_complex value = irregular(k, fw_edge_start(space->mesh, first + c));
            own->masses[corners[c]] += mass;
            own->skeleton[corners[c]] = fw_caxpy(own->skeleton[corners[c]], mass, value);
            sum->load += mass * fw_cnorm(value);
        }
    }
    FW_TRY(fw_condensed_forward(scratch->context, &cell->condensed, 2, &own->skeleton->re));
    return fw_schur_add_load(scratch->context, schur, own->skeleton, index, load);
}

static fw_status measure(fw_context *context, const excitation *own, const fw_complex *values,
                         const size_t *index, norms *sum)
{
    FW_TRY(fw_schur_extend(context, own->schur, values, index, NULL, own->skeleton));
    for (size_t i = 0; i < own->schur->cell.size; i++)
        sum->response += own->masses[i] * fw_cnorm(own->skeleton[i]);
    return FURROW_OK;
}

static fw_status excite_grating(fw_pool *scratch, const fw_solution *solution, norms *sum)
{
    const fw_floquet *floquet = &solution->discrete->floquet;
    const fw_floquet_factors *factors = &solution->factors;
    const fw_complex phase = fw_cis(fw_momentum_xi(solution->alpha, 0));
    const size_t n = floquet->size;
    fw_complex *vectors = NULL;
    excitation cell;
    FW_NEW(scratch, vectors, 2 * n);
    FW_TRY(excite(scratch, floquet->schur, floquet->place, &cell, vectors, sum));
    for (size_t i = 0; i < n; i++)
        vectors[i] = fw_cmadd(vectors[i], fw_conj(phase), vectors[n + i]);
    fw_clu_solve(factors->dense, FW_PLAIN, n, factors->lu, n, factors->pivots, 1, vectors, n);
    for (size_t i = 0; i < n; i++)
        vectors[n + i] = fw_cmul(phase, vectors[i]);
    return measure(scratch->context, &cell, vectors, floquet->place, sum);
}

static fw_status excite_defect(fw_pool *scratch, const fw_discretisation *discrete, norms *sum)
{
    const fw_defect *defect = &discrete->defect;
    excitation *cells = NULL;
    fw_complex *field = NULL;
    fw_complex *load = NULL;
    furrow_iteration iteration;
    FW_NEW(scratch, cells, defect->cells);
    FW_NEW(scratch, field, defect->size);
    FW_NEW(scratch, load, defect->size);
    for (size_t m = 0; m < defect->cells; m++)
        FW_TRY(
            excite(scratch, discrete->cells + 1 + m, defect->own[m].index, cells + m, load, sum));
    FW_TRY(fw_defect_solve(scratch->context, defect, RESIDUAL, field, load, &iteration));
    for (size_t m = 0; m < defect->cells; m++)
        FW_TRY(measure(scratch->context, cells + m, field, defect->own[m].index, sum));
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

bool fw_is_resonant(double detuning)
{
    return detuning < RESONANT;
}

bool fw_is_unsettled(double coarse, double fine)
{
    return fw_min(coarse, fine) < NEAR && fw_max(coarse, fine) > MOVED * fw_min(coarse, fine);
}
