#include "paper/grid.h"

#include "base/elementary.h"

#define FEWEST_COLUMNS 4
#define MOST_INTERVALS 100000
#define MOST_ON_AN_EDGE 4096 /* nodes: the edges of the cell end up in dense matrices */
#define MOST_UNKNOWNS 1e9
#define TRIANGLES_A_STEP 1024

/* Parts of a length, so that h is about the longest edge. Rounding does not decide a tie. */
static double parts_of(double length, double mesh_size)
{
    return ceil(length * sqrt(2) / mesh_size * (1 - 1e-9));
}

static fw_status check_options(fw_context *context, const fw_paper_scene *scene)
{
    if (scene->intervals < 1 || scene->intervals > MOST_INTERVALS)
        return fw_fail(context, FURROW_BAD_INPUT, "bloch_points: %zu is not between 1 and %d",
                       scene->intervals, MOST_INTERVALS);
    const double finest = sqrt(2) / MOST_ON_AN_EDGE;
    if (!(scene->mesh_size >= finest && scene->mesh_size <= 1))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "mesh_size: %g is not between the limit of %.3g and the period, %g",
                       scene->mesh_size * scene->period, finest * scene->period, scene->period);
    return FURROW_OK;
}

static void sample_surface(const fw_paper_scene *scene, fw_paper_grid *grid)
{
    const size_t columns = grid->columns;
    for (size_t i = 0; i <= columns; i++)
        grid->x[i] = ((double)(2 * i) - (double)columns) / (double)(2 * columns);
    for (size_t i = 0; i < columns; i++) {
        const double x = scene->centre + grid->x[i];
        grid->bottom[i] = fw_paper_height(scene, false, x);
        grid->lift[i] = i ? fw_paper_height(scene, true, x) - grid->bottom[i] : 0;
        if (grid->lift[i] != 0) {
            grid->lifted_from = grid->lifted_to ? grid->lifted_from : i - 1;
            grid->lifted_to = i + 1;
        }
    }
    grid->bottom[columns] = grid->bottom[0];
}

/* A little above the surface, and so high that the map at most halves or doubles a height. */
static double comfortable_top(const fw_paper_scene *scene, const fw_paper_grid *grid)
{
    const double margin = fw_max(fw_min(FW_PI / 2 / scene->k, 0.25), 2 * scene->mesh_size);
    double top = -HUGE_VAL;
    for (size_t i = 0; i < grid->columns; i++) {
        const double lift = grid->lift[i];
        const double depth = lift > 0 ? fw_max(lift + margin, 6 * lift) : fw_max(margin, -3 * lift);
        top = fw_max(top, grid->bottom[i] + depth);
    }
    return top;
}

static fw_status check_folding(fw_context *context, const fw_paper_scene *scene,
                               const fw_paper_grid *grid)
{
    double folds = -HUGE_VAL;
    for (size_t i = 0; i < grid->columns; i++)
        folds = fw_max(folds, grid->bottom[i] + 3 * grid->lift[i]);
    if (grid->top > folds)
        return FURROW_OK;
    return fw_fail(context, FURROW_BAD_INPUT,
                   "height: the paper's map folds unless it is above %g. Raise it or leave it out, "
                   "since the scheme cannot work at %g" FW_PAPER_ADVICE,
                   folds * scene->period, grid->top * scene->period);
}

static fw_status count_nodes(fw_context *context, const fw_paper_scene *scene, fw_paper_grid *grid)
{
    double depth = 0;
    for (size_t i = 0; i < grid->columns; i++)
        depth = fw_max(depth, grid->top - grid->bottom[i]);
    const double rows = fw_max(parts_of(depth, scene->mesh_size), 2);
    if (!(rows <= MOST_ON_AN_EDGE))
        return fw_fail(context, FURROW_BAD_INPUT,
                       "mesh_size: a cell %g high would have %g rows, and the limit is %d",
                       depth * scene->period, rows, MOST_ON_AN_EDGE);
    grid->levels = (size_t)rows + 1;
    grid->nodes = (grid->columns + 1) * grid->levels;
    const double unknowns = (double)(scene->intervals + 1) * (double)grid->nodes;
    if (unknowns > MOST_UNKNOWNS)
        return fw_fail(context, FURROW_BAD_INPUT,
                       "bloch_points: %zu of them on a mesh of %zu nodes make %.3g unknowns, and "
                       "the limit is %g",
                       scene->intervals, grid->nodes, unknowns, MOST_UNKNOWNS);
    return FURROW_OK;
}

fw_status fw_paper_grid_plan(fw_pool *pool, const fw_paper_scene *scene, fw_paper_grid *grid)
{
    FW_TRY(check_options(pool->context, scene));
    *grid = (fw_paper_grid){.columns = (size_t)parts_of(1, scene->mesh_size)};
    grid->columns = fw_larger(grid->columns, FEWEST_COLUMNS);
    FW_NEW(pool, grid->x, 3 * (grid->columns + 1));
    grid->bottom = grid->x + grid->columns + 1;
    grid->lift = grid->bottom + grid->columns + 1;
    sample_surface(scene, grid);
    grid->top = isnan(scene->top) ? comfortable_top(scene, grid) : scene->top;
    FW_TRY(check_folding(pool->context, scene, grid));
    return count_nodes(pool->context, scene, grid);
}

fw_status fw_paper_grid_mesh(fw_pool *pool, fw_paper_grid *grid)
{
    return fw_mesh_grid(pool, grid->columns, grid->levels - 1, grid->x, grid->bottom, grid->top,
                        &grid->mesh);
}

/* The mesher lists the triangles column by column. */
static size_t first_triangle(const fw_paper_grid *grid, size_t line)
{
    return 2 * (grid->levels - 1) * line;
}

fw_status fw_paper_elements_new(fw_pool *pool, fw_paper_elements *elements)
{
    const fw_paper_grid *grid = elements->grid;
    const size_t first = first_triangle(grid, elements->from);
    const size_t count = first_triangle(grid, elements->to) - first;
    size_t *start = NULL;
    size_t *unknown = NULL;
    FW_NEW_RAW(pool, start, count + 1);
    FW_NEW_RAW(pool, unknown, 3 * count);
    FW_NEW_RAW(pool, elements->values, fw_product(9, count));
    FW_NEW_RAW(pool, elements->matrices, count);
    for (size_t e = 0; e <= count; e++)
        start[e] = 3 * e;
    for (size_t i = 0; i < 3 * count; i++)
        unknown[i] = elements->unknown[grid->mesh.edges[3 * first + i].vertex];
    for (size_t e = 0; e < count; e++)
        elements->matrices[e] = elements->values + 9 * e;
    elements->connectivity = (fw_connectivity){count, start, unknown};
    return fw_element_new(pool, 1, &elements->element);
}

typedef struct integration {
    const fw_paper_elements *elements;
    fw_form_at form;
    const void *data;
    fw_dense *dense;
    double *workspace;
} integration;

static fw_form constant_form(const void *data, fw_point point)
{
    (void)point;
    return *(const fw_form *)data;
}

static fw_status integrate_step(void *data, size_t index, size_t thread)
{
    const integration *job = data;
    const fw_paper_elements *elements = job->elements;
    const size_t first = first_triangle(elements->grid, elements->from);
    const size_t end = fw_smaller(elements->connectivity.count, (index + 1) * TRIANGLES_A_STEP);
    double *workspace = job->workspace + thread * fw_element_workspace(&elements->element);
    for (size_t e = index * TRIANGLES_A_STEP; e < end; e++)
        fw_element_matrix(&elements->element, &job->dense[thread], &elements->grid->mesh, first + e,
                          job->form, job->data, workspace, elements->values + 9 * e);
    return FURROW_OK;
}

static fw_status integrate(fw_pool *scratch, integration *job)
{
    const size_t count = job->elements->connectivity.count;
    FW_TRY(fw_dense_new(scratch, &job->dense));
    FW_NEW_RAW(scratch, job->workspace,
               fw_thread_count(scratch->context) * fw_element_workspace(&job->elements->element));
    return fw_parallel(scratch->context, (count + TRIANGLES_A_STEP - 1) / TRIANGLES_A_STEP,
                       5e3 * (double)count, integrate_step, job);
}

fw_status fw_paper_integrate(fw_context *context, const fw_paper_elements *elements,
                             fw_form_at form, const void *data)
{
    fw_pool scratch = {context, NULL};
    integration job = {elements, form ? form : constant_form, data, NULL, NULL};
    return fw_pool_end(&scratch, integrate(&scratch, &job));
}

fw_status fw_paper_assemble(fw_pool *pool, const fw_paper_elements *elements, size_t size,
                            fw_form_at form, const void *data, fw_csr *matrix)
{
    FW_TRY(fw_paper_integrate(pool->context, elements, form, data));
    return fw_csr_assemble(pool, size, &elements->connectivity, elements->matrices, matrix);
}
