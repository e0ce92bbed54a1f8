/* A cell that is wide enough for a trace basis of several pieces, and too large to keep factors. */
#include "check.h"

#include "base/elementary.h"
#include "fem/excitation.h"
#include "floquet/factors.h"

#define COLUMNS 120
#define ROWS 9
#define DEGREE 10
#define K 400.
#define HEIGHT ((double)ROWS / COLUMNS)

typedef struct mirror {
    fw_pool pool;
    fw_mesh mesh;
    fw_element element;
    fw_medium media[2];
    fw_scene scene;
    fw_trace_basis bases[FW_WAYS];
    fw_space space;
    fw_schur schur;
} mirror;

static mirror flat, lossy;

static fw_status open_mirror(mirror *m, double loss)
{
    double x[COLUMNS + 1];
    const double bottom[COLUMNS + 1] = {0};
    for (size_t i = 0; i <= COLUMNS; i++)
        x[i] = (double)i / COLUMNS;
    m->media[0] = (fw_medium){{1, 0}, {1, loss}};
    m->scene = (fw_scene){.k = K, .media = m->media};
    FW_TRY(fw_mesh_grid(&m->pool, COLUMNS, ROWS, x, bottom, HEIGHT, &m->mesh));
    FW_TRY(fw_element_new(&m->pool, DEGREE, &m->element));
    FW_TRY(fw_trace_basis_new(&m->pool, COLUMNS, DEGREE, K, 1.3 * K, 1e-8, m->bases));
    m->space = (fw_space){.mesh = &m->mesh,
                          .element = &m->element,
                          .scene = &m->scene,
                          .bases = m->bases,
                          .periods = 1};
    FW_TRY(fw_space_number(&m->pool, &m->space));
    return fw_schur_new(&m->pool, &m->space, 0, &m->schur);
}

/* The worst error of the field at some points inside, which is -2i sin(beta z) exp(i xi x). */
static fw_status field_error(mirror *m, const fw_complex *skeleton, double xi, double beta,
                             double *error)
{
    const fw_cell *cell = &m->schur.cell;
    fw_dense *dense = NULL;
    fw_complex work[FW_MOST_FUNCTIONS], coefficients[FW_MOST_FUNCTIONS];
    double shapes[FW_MOST_FUNCTIONS];
    FW_TRY(fw_dense_new(&m->pool, &dense));
    fw_element_values(&m->element, 0.3, 0.45, shapes);
    for (size_t i = 0; i < cell->count; i++) {
        const fw_point point = fw_map(&m->mesh, cell->triangles[i], 0.3, 0.45).point;
        fw_complex sum = {0, 0};
        fw_cell_gather(cell, dense, i, skeleton, NULL, work, coefficients);
        for (size_t f = 0; f < m->element.size; f++)
            sum = fw_caxpy(sum, shapes[f], coefficients[f]);
        const double miss =
            distance(sum, fw_cmul(fw_cis(xi * point.x), fw_c(0, -2 * sin(beta * point.z))));
        *error = miss > *error || miss != miss ? miss : *error;
    }
    return FURROW_OK;
}

static fw_status reflect(mirror *m, double angle, double *error)
{
    const fw_survey survey = {0};
    const fw_grazing grazing = {0};
    const double limits[FW_WAYS] = {1.3 * K};
    fw_half_space halves[FW_WAYS];
    fw_floquet floquet;
    fw_floquet_factors factors = {.floquet = &floquet, .grazing = &grazing};
    fw_complex *load = NULL, *state = NULL, *skeleton = NULL;
    double order = 0;
    const fw_momentum alpha = fw_momentum_of_angle(K, angle, &order);
    FW_TRY(fw_half_space_new(&m->pool, &m->scene, &survey, HEIGHT, FW_UP, halves));
    FW_TRY(fw_floquet_new(&m->pool, &m->schur, halves, limits, &floquet));
    FW_TRY(fw_floquet_factorise(&m->pool, alpha, FW_UP, order, &factors));
    FW_NEW(&m->pool, load, floquet.width);
    FW_NEW(&m->pool, state, 2 * floquet.width);
    FW_NEW(&m->pool, skeleton, m->schur.cell.size);
    const double beta = fw_outer_beta(floquet.edges, alpha, order).re;
    load[fw_mode_entry(floquet.edges, order)] =
        fw_cmul(fw_c(0, -2 * beta), fw_mode_phase(&floquet, FW_UP, alpha, order, -1));
    fw_floquet_solve(&factors, load, state);
    for (size_t i = 0; i < floquet.size; i++)
        state[floquet.size + i] = fw_cmul(fw_cis(fw_momentum_xi(alpha, 0)), state[i]);
    FW_TRY(fw_schur_extend(m->pool.context, &m->schur, state, floquet.place, NULL, skeleton));
    return field_error(m, skeleton, fw_momentum_xi(alpha, order), beta, error);
}

static void the_field_inside_comes_from_factors_made_again(void)
{
    CHECK(flat.bases->pieces == 2 && 5 * fw_trace_size(flat.bases) < COLUMNS * DEGREE);
    CHECK(!fw_condensed_has_factors(&flat.schur.cell.condensed));
    for (int angle = -85; angle < 90; angle += 55) {
        double error = 0;
        CHECK(!reflect(&flat, angle, &error));
        CHECK_AT_MOST(error, 1e-7);
    }
}

/* With the same values on the edges, the exact response comes from the factors. */
static void compare_responses(mirror *m)
{
    const fw_schur *schur = &m->schur;
    const fw_cell *cell = &schur->cell;
    fw_pool *pool = &m->pool;
    size_t *index = fw_alloc(pool, schur->size, sizeof *index);
    fw_complex *sampled = fw_alloc(pool, 3 * schur->size, sizeof *sampled);
    fw_complex *exact = sampled + schur->size, *values = exact + schur->size;
    fw_complex *skeleton = fw_alloc(pool, cell->size, sizeof *skeleton);
    double *masses = fw_alloc(pool, cell->size, sizeof *masses), estimate = 0, response = 0;
    for (size_t i = 0; i < schur->size; i++)
        index[i] = i;
    for (size_t at = 0; at < 3 * cell->count; at++) {
        const size_t unknown =
            cell->skeleton.unknown[cell->skeleton.start[at / 3 + 1] - 3 * DEGREE + at % 3];
        const fw_corner_loads loads = fw_corner_loads_of(cell->space, cell->triangles[at / 3]);
        if (unknown == FW_NONE)
            continue;
        masses[unknown] += loads.mass;
        skeleton[unknown] = fw_caxpy(skeleton[unknown], loads.mass, loads.value[at % 3]);
    }
    fw_excitation excitation;
    REQUIRE(cell->samples && !fw_excite(pool, schur, index, sampled, &excitation));
    REQUIRE(!fw_cell_factorise(cell));
    REQUIRE(!fw_condensed_forward(pool->context, &cell->condensed, 2, &skeleton->re));
    REQUIRE(!fw_schur_add_load(pool->context, schur, skeleton, index, exact));
    for (size_t i = 0; i < schur->size; i++) {
        CHECK_AT_MOST(distance(sampled[i], exact[i]), 1e-12);
        values[i] = fw_cscale(1e-5, fw_cis((double)(i * i)));
    }
    REQUIRE(!fw_add_response(pool->context, &excitation, values, index, &estimate));
    REQUIRE(!fw_schur_extend(pool->context, schur, values, index, NULL, skeleton));
    for (size_t i = 0; i < cell->size; i++)
        response += masses[i] * fw_cnorm(skeleton[i]);
    CHECK_NEAR(estimate / response, 1, 0.5);
}

static void samples_estimate_the_response(void)
{
    compare_responses(&flat);
}

static void one_absorber_needs_no_factors(void)
{
    const fw_schur *schur = &lossy.schur;
    const fw_cell *cell = &schur->cell;
    REQUIRE(!open_mirror(&lossy, 1e-3));
    CHECK(fw_sole_absorber(&lossy.space, 0) == 0 && fw_sole_absorber(&flat.space, 0) == FW_NONE);
    CHECK(schur->parts == 2 && !fw_condensed_has_factors(&cell->condensed));
    compare_responses(&lossy);
    size_t *index = fw_alloc(&lossy.pool, schur->size, sizeof *index);
    fw_complex *values = fw_alloc(&lossy.pool, schur->size + cell->size, sizeof *values);
    double by_triangles[3] = {0}, by_schur = 0;
    for (size_t i = 0; i < schur->size; i++) {
        index[i] = i;
        values[i] = fw_cis((double)(i * i));
    }
    REQUIRE(!fw_schur_add_absorption(&lossy.pool, schur, values, index, &by_schur));
    REQUIRE(!fw_schur_extend(lossy.pool.context, schur, values, index, NULL, values + schur->size));
    fw_cell_absorption(cell, values + schur->size, by_triangles);
    CHECK_NEAR(by_schur / by_triangles[0], 1, 1e-9);
}

int main(void)
{
    if (furrow_context_new(NULL, &flat.pool.context) || open_mirror(&flat, 0))
        return 1;
    lossy.pool = (fw_pool){flat.pool.context, NULL};
    RUN(the_field_inside_comes_from_factors_made_again);
    RUN(samples_estimate_the_response);
    RUN(one_absorber_needs_no_factors);
    fw_pool_clear(&lossy.pool);
    fw_pool_clear(&flat.pool);
    furrow_context_free(flat.pool.context);
    return finish();
}
