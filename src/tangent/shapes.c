#include "tangent/shapes.h"

static void fill_table(const fw_shapes *shapes)
{
    const fw_element *element = shapes->element;
    fw_point corners[3] = {{0, 0}, {1, 0}, {0, 1}};
    fw_half_edge sides[3] = {{.vertex = 0}, {.vertex = 1}, {.vertex = 2}};
    const fw_mesh reference = {.vertices = corners, .edges = sides};
    const size_t points = element->points;
    for (size_t row = 0; row < 3 * points; row++) {
        const fw_place place = {0, element->xi[row % points], element->eta[row % points]};
        if (row < 2 * points)
            fw_element_slopes(element, &reference, place, corners[1 + row / points],
                              shapes->planes);
        else
            fw_element_values(element, place.xi, place.eta, shapes->planes);
        for (size_t f = 0; f < element->size; f++)
            shapes->table[row + 3 * points * f] = shapes->planes[f];
    }
}

static fw_status fill_straight(fw_pool *pool, const fw_shapes *shapes)
{
    /* Each term's matrix, and the parts of the table that it multiplies. */
    static const size_t terms[5][3] = {{0, 0, 0}, {1, 0, 1}, {1, 1, 0}, {2, 1, 1}, {3, 2, 2}};
    const size_t n = shapes->element->size, points = shapes->element->points;
    double *weighted = NULL;
    FW_NEW_RAW(pool, weighted, 3 * points * n);
    for (size_t row = 0; row < 3 * n; row++)
        for (size_t q = 0; q < points; q++)
            weighted[q + points * row] =
                shapes->element->weight[q] * shapes->table[q + points * row];
    for (size_t i = 0; i < 5; i++)
        fw_gemm(shapes->dense, FW_ADD, FW_TRANSPOSE, FW_PLAIN, n, n, points,
                shapes->table + points * terms[i][1], 3 * points, weighted + points * terms[i][2],
                3 * points, shapes->straight + n * terms[i][0], 4 * n);
    fw_free(weighted);
    return FURROW_OK;
}

fw_status fw_shapes_new(fw_pool *pool, const fw_element *element, size_t edge_degree,
                        fw_shapes *shapes)
{
    const size_t n = element->size, points = element->points;
    shapes->element = element;
    FW_TRY(fw_dense_new(pool, &shapes->dense));
    FW_NEW_RAW(pool, shapes->table, 3 * points * n);
    FW_NEW(pool, shapes->straight, 4 * n * n);
    FW_NEW_RAW(pool, shapes->sides, 3 * points);
    FW_NEW_RAW(pool, shapes->planes, 2 * n * FW_SHAPE_BATCH);
    FW_NEW_RAW(pool, shapes->images, 2 * fw_larger(3 * points, 4 * n) * FW_SHAPE_BATCH);
    fill_table(shapes);
    FW_TRY(fill_straight(pool, shapes));
    for (size_t i = 0; i < 3 * points; i++)
        fw_edge_shapes_at(edge_degree, i % 3, element->xi[i / 3], element->eta[i / 3],
                          shapes->sides + i);
    return FURROW_OK;
}

void fw_shapes_apply(const fw_shapes *shapes, const double *table, size_t rows, size_t count,
                     const fw_complex *fields)
{
    const size_t n = shapes->element->size;
    for (size_t j = 0; j < count; j++)
        for (size_t f = 0; f < n; f++) {
            shapes->planes[f + 2 * n * j] = fields[f + n * j].re;
            shapes->planes[f + 2 * n * j + n] = fields[f + n * j].im;
        }
    fw_gemm(shapes->dense, FW_SET, FW_PLAIN, FW_PLAIN, rows, 2 * count, n, table, rows,
            shapes->planes, n, shapes->images, rows);
}

void fw_shapes_integrate(const fw_shapes *shapes, size_t count, fw_complex *fields)
{
    const size_t n = shapes->element->size, rows = 3 * shapes->element->points;
    fw_gemm(shapes->dense, FW_SET, FW_TRANSPOSE, FW_PLAIN, n, 2 * count, rows, shapes->table, rows,
            shapes->images, rows, shapes->planes, n);
    for (size_t j = 0; j < count; j++)
        for (size_t f = 0; f < n; f++)
            fields[f + n * j] =
                fw_c(shapes->planes[f + 2 * n * j], shapes->planes[f + 2 * n * j + n]);
}
