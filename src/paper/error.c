/* The error of an example, by quadrature against the exact solution. */
#include "base/elementary.h"
#include "mesh/mapping.h"
#include "paper/field.h"
#include "paper/map.h"
#include "problem/incident.h"

typedef struct squares {
    double error, exact;
} squares;

typedef struct comparison {
    const fw_paper_arrow *arrow;
    const fw_complex *u;
    fw_element element;
    squares *columns;
} comparison;

static void add_triangle(const comparison *job, size_t triangle, squares *sum)
{
    const fw_paper_scene *scene = &job->arrow->scene;
    const fw_paper_grid *grid = &job->arrow->grid;
    const fw_element *element = &job->element;
    const fw_point source = scene->incident.origin;
    const fw_point image = {source.x, -source.z};
    for (size_t q = 0; q < element->points; q++) {
        const fw_mapped mapped = fw_map(&grid->mesh, triangle, element->xi[q], element->eta[q]);
        const fw_point point = fw_paper_map(grid, mapped.point);
        const fw_complex direct = fw_green(scene->k, source, point, NULL);
        const fw_complex exact = fw_csub(direct, fw_green(scene->k, image, point, NULL));
        const double shape[3] = {1 - element->xi[q] - element->eta[q], element->xi[q],
                                 element->eta[q]};
        fw_complex error = exact;
        for (size_t i = 0; i < 3; i++)
            error = fw_caxpy(error, -shape[i], job->u[grid->mesh.edges[3 * triangle + i].vertex]);
        sum->error += element->weight[q] * mapped.determinant * fw_cnorm(error);
        sum->exact += element->weight[q] * mapped.determinant * fw_cnorm(exact);
    }
}

static fw_status compare_step(void *data, size_t column, size_t thread)
{
    (void)thread;
    const comparison *job = data;
    const size_t count = job->arrow->grid.mesh.triangle_count / job->arrow->grid.columns;
    squares sum = {0, 0};
    for (size_t triangle = column * count; triangle < (column + 1) * count; triangle++)
        add_triangle(job, triangle, &sum);
    job->columns[column] = sum;
    return FURROW_OK;
}

static fw_status compare(fw_pool *scratch, comparison *job, double *error)
{
    const fw_paper_grid *grid = &job->arrow->grid;
    FW_TRY(fw_element_new(scratch, 1, &job->element));
    FW_NEW_RAW(scratch, job->columns, grid->columns);
    FW_TRY(fw_progress(scratch->context, "measuring the error", 0));
    FW_TRY(
        fw_parallel(scratch->context, grid->columns, 1e5 * (double)grid->nodes, compare_step, job));
    squares sum = {0, 0};
    for (size_t i = 0; i < grid->columns; i++) {
        sum.error += job->columns[i].error;
        sum.exact += job->columns[i].exact;
    }
    *error = sqrt(sum.error / sum.exact);
    return FURROW_OK;
}

fw_status fw_paper_error(const fw_paper_arrow *arrow, const fw_complex *x, double *error)
{
    fw_pool scratch = {arrow->context, NULL};
    comparison job = {.arrow = arrow, .u = x + arrow->size - arrow->grid.nodes};
    return fw_pool_end(&scratch, compare(&scratch, &job, error));
}
