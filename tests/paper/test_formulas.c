/* The closed forms of the published scheme against numerical integration and differences. */
#include "check.h"

#include "base/elementary.h"
#include "fem/dtn.h"
#include "paper/band.h"
#include "paper/map.h"
#include "paper/mean_dtn.h"
#include "paper/weights.h"

#define STEPS 20000

static furrow_context *context;

static double midpoint(double from, double to, size_t i)
{
    return from + (to - from) * ((double)i + 0.5) / STEPS;
}

static void weights_are_means_over_their_intervals(void)
{
    const double places[] = {0, 1e-9, -0.5, 0.37, 3.2, -11};
    const size_t intervals = 7;
    const fw_complex w[7] = {{1, 2}, {0, -1}, {3, 0}, {-2, 1}, {0.5, 0.5}, {1, -4}, {2, 2}};
    for (size_t p = 0; p < sizeof places / sizeof *places; p++) {
        fw_complex field = {0, 0};
        for (size_t j = 0; j < intervals; j++) {
            const double from = -FW_PI + 2 * FW_PI * (double)j / 7;
            fw_complex mean = {0, 0};
            for (size_t i = 0; i < STEPS; i++)
                mean = fw_caxpy(mean, 1.0 / STEPS,
                                fw_cis(-midpoint(from, from + 2 * FW_PI / 7, i) * places[p]));
            CHECK_CLOSE(fw_paper_weight(intervals, j, places[p]), mean, 1e-8);
            field = fw_cmadd(field, fw_cscale(1.0 / 7, mean), w[j]);
        }
        CHECK_CLOSE(fw_paper_inverse_transform(intervals, places[p], w, 1), field, 1e-8);
    }
}

/* With k = 2: inside, across and at the branch points, and far outside. */
static const double bands[][2] = {{-1, 0.5}, {1.7, 2.4}, {-2.1, -2}, {-3, 3}, {-90, -89.9}, {2, 9}};

static void mean_beta_is_the_integral(void)
{
    for (size_t b = 0; b < sizeof bands / sizeof *bands; b++) {
        fw_complex mean = {0, 0};
        for (size_t i = 0; i < STEPS; i++) {
            const double xi = midpoint(bands[b][0], bands[b][1], i);
            mean = fw_caxpy(mean, 1.0 / STEPS, fw_beta(2 - xi, 2 + xi));
        }
        CHECK_CLOSE(fw_paper_mean_beta(2, bands[b][0], bands[b][1]), mean, 1e-6);
    }
}

static void bands_integrate_beta_and_oscillation(void)
{
    fw_pool pool = {context, NULL};
    fw_paper_band band;
    fw_paper_band_new(2, 40, &band);
    for (size_t b = 0; b < sizeof bands / sizeof *bands; b++) {
        const double from = bands[b][0];
        const double to = bands[b][1];
        fw_waves waves = {.pool = &pool};
        fw_complex beta = {0, 0};
        fw_complex wave = {0, 0};
        CHECK(fw_paper_band_append(&band, from, to, fw_c(1, 0), &waves) == FURROW_OK);
        for (size_t i = 0; i < waves.count; i++) {
            beta = fw_cmadd(beta, waves.wave[i].amplitude, waves.wave[i].beta);
            wave = fw_cmadd(wave, waves.wave[i].amplitude, fw_cis(40 * waves.wave[i].xi));
        }
        CHECK_CLOSE(beta, fw_cscale(to - from, fw_paper_mean_beta(2, from, to)), 1e-10);
        CHECK_CLOSE(wave, fw_cdiv(fw_csub(fw_cis(40 * to), fw_cis(40 * from)), fw_c(0, 40)), 1e-10);
    }
    fw_pool_clear(&pool);
}

static void the_map_has_its_ends_inverse_and_coefficients(void)
{
    fw_pool pool = {context, NULL};
    fw_paper_scene scene;
    fw_paper_grid grid;
    REQUIRE(fw_paper_scene_of_example(context, 7, 4, 0.3, &scene) == FURROW_OK);
    REQUIRE(fw_paper_grid_plan(&pool, &scene, &grid) == FURROW_OK);
    const double step = 1e-6;
    for (size_t i = 0; i < grid.columns; i++) {
        CHECK_NEAR(fw_paper_map(&grid, (fw_point){grid.x[i], grid.bottom[i]}).z,
                   fw_paper_height(&scene, true, grid.x[i]), 1e-14);
        CHECK(fw_paper_map(&grid, (fw_point){grid.x[i], grid.top}).z == grid.top);
        const fw_point p = {grid.x[i] + 0.01, grid.bottom[i] + 0.03};
        CHECK_NEAR(fw_paper_map_inverse(&grid, fw_paper_map(&grid, p)).z, p.z, 1e-14);
        const double z = fw_paper_map(&grid, p).z;
        const double by_x = (fw_paper_map(&grid, (fw_point){p.x + step, p.z}).z - z) / step;
        const double by_z = (fw_paper_map(&grid, (fw_point){p.x, p.z + step}).z - z) / step;
        const fw_form form = fw_paper_coefficients(&grid, p);
        CHECK_NEAR(form.mass, by_z, 1e-5);
        CHECK_NEAR(form.xx, by_z, 1e-5);
        CHECK_NEAR(form.xz, -by_x, 1e-5);
        CHECK_NEAR(form.xx * form.zz - form.xz * form.xz, 1, 1e-14);
    }
    fw_pool_clear(&pool);
}

int main(void)
{
    if (furrow_context_new(NULL, &context) != FURROW_OK)
        return 1;
    RUN(weights_are_means_over_their_intervals);
    RUN(mean_beta_is_the_integral);
    RUN(bands_integrate_beta_and_oscillation);
    RUN(the_map_has_its_ends_inverse_and_coefficients);
    furrow_context_free(context);
    return finish();
}
