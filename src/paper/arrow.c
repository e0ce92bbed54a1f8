/* Assembly of the parts of the arrow system. */
#include "paper/arrow.h"

#include "linalg/sparse/groups.h"
#include "paper/load.h"
#include "paper/map.h"
#include "paper/mean_dtn.h"
#include "paper/weights.h"

#define STAGE "assembling"

double fw_paper_mean_k_squared(const fw_paper_scene *scene)
{
    const double delta = fw_paper_delta(scene->intervals);
    return scene->k * scene->k - delta * delta / 12;
}

static fw_form perturbation_at(const void *data, fw_point point)
{
    const fw_paper_arrow *arrow = data;
    const fw_form mapped = fw_paper_coefficients(&arrow->grid, point);
    return (fw_form){mapped.xx - 1, mapped.xz, mapped.zz - 1, 0,
                     -arrow->scene.k * arrow->scene.k * (mapped.mass - 1)};
}

/* D becomes D - D^T. */
static void subtract_transpose(const fw_csr *d)
{
    for (size_t row = 0; row < d->size; row++) {
        for (size_t at = d->start[row]; at < d->start[row + 1] && d->column[at] <= row; at++) {
            const size_t *other = d->start + d->column[at];
            const size_t mirrored =
                other[0] + fw_list_find(d->column + other[0], other[1] - other[0], (uint32_t)row);
            d->value[at] -= d->value[mirrored];
            d->value[mirrored] = -d->value[at];
        }
    }
}

/* The values of a matrix whose pattern is kept elsewhere. */
static double *values_alone(const fw_csr *matrix)
{
    fw_free(matrix->start);
    fw_free(matrix->column);
    return matrix->value;
}

static fw_status assemble_cell(fw_pool *pool, fw_pool *scratch, fw_paper_arrow *arrow)
{
    static const fw_form stiffness = {.xx = 1, .zz = 1};
    static const fw_form mass = {.mass = 1};
    static const fw_form drift = {.drift = 1};
    const fw_paper_grid *grid = &arrow->grid;
    const size_t size = grid->nodes - grid->levels;
    size_t *unknown = NULL;
    FW_NEW_RAW(scratch, unknown, grid->nodes);
    for (size_t node = 0; node < grid->nodes; node++)
        unknown[node] = node < size ? node : node - size;
    fw_paper_elements elements = {.grid = grid, .to = grid->columns, .unknown = unknown};
    fw_csr matrix;
    FW_TRY(fw_paper_elements_new(scratch, &elements));
    FW_TRY(fw_paper_assemble(pool, &elements, size, NULL, &mass, &matrix));
    arrow->mass = values_alone(&matrix);
    FW_TRY(fw_paper_assemble(pool, &elements, size, NULL, &drift, &matrix));
    subtract_transpose(&matrix);
    arrow->drift = values_alone(&matrix);
    return fw_paper_assemble(pool, &elements, size, NULL, &stiffness, &arrow->stiffness);
}

static fw_status assemble_perturbation(fw_pool *pool, fw_pool *scratch, fw_paper_arrow *arrow)
{
    const fw_paper_grid *grid = &arrow->grid;
    size_t *unknown = NULL;
    FW_NEW_RAW(scratch, unknown, grid->nodes);
    for (size_t node = 0; node < grid->nodes; node++)
        unknown[node] = node;
    fw_paper_elements elements = {
        .grid = grid, .from = grid->lifted_from, .to = grid->lifted_to, .unknown = unknown};
    FW_TRY(fw_paper_elements_new(scratch, &elements));
    return fw_paper_assemble(pool, &elements, grid->nodes, perturbation_at, arrow,
                             &arrow->perturbation);
}

fw_status fw_paper_arrow_assemble(fw_pool *pool, fw_paper_arrow *arrow)
{
    fw_context *context = arrow->context;
    fw_paper_grid *grid = &arrow->grid;
    const size_t intervals = arrow->scene.intervals;
    const size_t lines = grid->columns + 1;
    fw_pool scratch = {context, NULL};
    arrow->size = (intervals + 1) * grid->nodes;
    FW_NEW_RAW(pool, arrow->dtn, intervals * grid->columns);
    FW_NEW_RAW(pool, arrow->radiated, intervals * grid->columns);
    FW_NEW_RAW(pool, arrow->weights, intervals * lines);
    FW_NEW_RAW(pool, arrow->load, intervals * lines);
    FW_NEW(pool, arrow->perturbed, grid->nodes);
    FW_TRY(fw_progress(context, STAGE, 0));
    FW_TRY(fw_paper_load(context, &arrow->scene, grid, arrow->load));
    FW_TRY(fw_paper_mean_dtn(context, arrow->scene.k, intervals, grid->columns, arrow->dtn));
    for (size_t i = 0; i < intervals * lines; i++)
        arrow->weights[i] = fw_paper_weight(intervals, i / lines, grid->x[i % lines]);
    FW_TRY(fw_progress(context, STAGE, 0.5));
    FW_TRY(fw_paper_grid_mesh(pool, grid));
    FW_TRY(fw_pool_end(&scratch, assemble_cell(pool, &scratch, arrow)));
    return fw_pool_end(&scratch, assemble_perturbation(pool, &scratch, arrow));
}
