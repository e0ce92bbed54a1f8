/* The order of convergence of each degree, on a plane wave over a flat mirror. */
#include "check.h"

#include "base/elementary.h"
#include "floquet/factors.h"

#define MOST_COLUMNS 64
#define HEIGHT 1.0

static fw_status reflect(fw_pool *pool, size_t degree, size_t columns, double k, double *error)
{
    double x[MOST_COLUMNS + 1];
    const double bottom[MOST_COLUMNS + 1] = {0};
    for (size_t i = 0; i <= columns; i++)
        x[i] = (double)i / (double)columns;
    fw_mesh mesh;
    fw_element element;
    FW_TRY(fw_mesh_grid(pool, columns, columns, x, bottom, HEIGHT, &mesh));
    FW_TRY(fw_element_new(pool, degree, &element));
    fw_medium media[2] = {{{1, 0}, {1, 0}}};
    const fw_scene scene = {.k = k, .media = media};
    const fw_survey survey = {0};
    const fw_grazing grazing = {0};
    const fw_trace_basis bases[FW_WAYS] = {{degree, columns, 1, degree, NULL}};
    fw_space space = {
        .bases = bases, .mesh = &mesh, .element = &element, .scene = &scene, .periods = 1};
    FW_TRY(fw_space_number(pool, &space));

    const double limits[FW_WAYS] = {2 * k + 20};
    fw_half_space halves[FW_WAYS];
    fw_schur schur;
    fw_floquet floquet;
    fw_floquet_factors factors = {.floquet = &floquet, .grazing = &grazing};
    fw_complex *load = NULL;
    fw_complex *state = NULL;
    double order = 0;
    const fw_momentum alpha = fw_momentum_of_angle(k, 25, &order);
    FW_TRY(fw_half_space_new(pool, &scene, &survey, HEIGHT, FW_UP, halves));
    FW_TRY(fw_schur_new(pool, &space, 0, &schur));
    FW_TRY(fw_floquet_new(pool, &schur, halves, limits, &floquet));
    FW_TRY(fw_floquet_factorise(pool, alpha, FW_UP, order, &factors));
    FW_NEW(pool, load, floquet.width);
    FW_NEW(pool, state, floquet.width);
    const double beta = fw_outer_beta(floquet.edges, alpha, order).re;
    const size_t mode = fw_mode_entry(floquet.edges, order);
    load[mode] = fw_cmul(fw_c(0, -2 * beta), fw_mode_phase(&floquet, FW_UP, alpha, order, -1));
    fw_floquet_solve(&factors, load, state);
    *error = distance(state[mode], fw_cmul(fw_mode_phase(&floquet, FW_UP, alpha, order, 0),
                                           fw_c(0, -2 * sin(beta * HEIGHT))));
    return FURROW_OK;
}

/* An amplitude is a smooth functional, so its error goes as h^(2 p). The waves are shortened with
 * the degree to keep the error above rounding. */
static void amplitude_converges_with_twice_the_degree(void)
{
    furrow_context *context = NULL;
    REQUIRE(!furrow_context_new(NULL, &context));
    for (size_t degree = 1; degree <= 18; degree++) {
        const double p = (double)degree;
        const size_t columns = degree < 3 ? 16 : 4;
        const double k = degree < 3 ? 4 : fmin(0.1 * p + 1.8, 3.3) * p;
        double coarse = NAN;
        double fine = NAN;
        fw_pool pool = {context, NULL};
        CHECK(!fw_pool_end(&pool, reflect(&pool, degree, columns, k, &coarse)));
        CHECK(!fw_pool_end(&pool, reflect(&pool, degree, columns + columns / 4, k, &fine)));
        const double rate = log(coarse / fine) / log(1.25);
        CHECK_NEAR(rate, 2 * p, 0.25 * p);
    }
    furrow_context_free(context);
}

int main(void)
{
    RUN(amplitude_converges_with_twice_the_degree);
    return finish();
}
