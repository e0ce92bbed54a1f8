#include "fem/element.h"

#include "base/elementary.h"
#include "base/quadrature.h"

/* Where to write the functions: `stride` apart, and the derivatives only if they are not NULL. */
typedef struct shape_table {
    double *value, *d_xi, *d_eta;
    size_t stride;
} shape_table;

static void put(const shape_table *table, size_t function, double value, double d_xi, double d_eta)
{
    const size_t at = function * table->stride;
    table->value[at] = value;
    if (table->d_xi) {
        table->d_xi[at] = d_xi;
        table->d_eta[at] = d_eta;
    }
}

/* The interior functions are N_n of side 0, times eta, times the Jacobi polynomials
 * P^(2n - 1, 1)(2 eta - 1), which makes them nearly orthogonal. */
static void put_interior(const fw_element *element, double eta, const fw_edge_shapes *side,
                         const shape_table *table)
{
    size_t function = 3 * element->degree;
    const double y = 2 * eta - 1;
    for (size_t n = 2; n < element->degree; n++) {
        double jacobi[2] = {0, 1}; /* the last two */
        double slope[2] = {0, 0};
        for (size_t j = 0; n + j < element->degree; j++, function++) {
            const double f = element->scale[function] * eta * jacobi[1];
            const double d_f = element->scale[function] * (jacobi[1] + 2 * eta * slope[1]);
            put(table, function, side->value[n - 2] * f, side->d_xi[n - 2] * f,
                side->d_eta[n - 2] * f + side->value[n - 2] * d_f);
            const double *step = element->recurrence + 3 * function;
            const double factor = step[0] * y + step[1];
            const double next = factor * jacobi[1] - step[2] * jacobi[0];
            const double next_slope = step[0] * jacobi[1] + factor * slope[1] - step[2] * slope[0];
            jacobi[0] = jacobi[1];
            jacobi[1] = next;
            slope[0] = slope[1];
            slope[1] = next_slope;
        }
    }
}

static void put_shapes(const fw_element *element, double xi, double eta, const shape_table *table)
{
    const size_t per_side = element->degree - 1;
    put(table, 0, 1 - xi - eta, -1, -1);
    put(table, 1, xi, 1, 0);
    put(table, 2, eta, 0, 1);
    for (size_t side = 0; side < 3; side++) {
        fw_edge_shapes shapes;
        fw_edge_shapes_at(element->degree, side, xi, eta, &shapes);
        for (size_t n = 0; n < per_side; n++)
            put(table, 3 + side * per_side + n, shapes.value[n], shapes.d_xi[n], shapes.d_eta[n]);
        if (side == 0)
            put_interior(element, eta, &shapes, table);
    }
}

void fw_element_values(const fw_element *element, double xi, double eta, double *values)
{
    const shape_table table = {values, NULL, NULL, 1};
    put_shapes(element, xi, eta, &table);
}

void fw_element_slopes(const fw_element *element, const fw_mesh *mesh, fw_place place,
                       fw_point vector, double *values)
{
    const size_t n = element->size;
    const shape_table table = {values, values + n, values + 2 * n, 1};
    const fw_mapped map = fw_map(mesh, place.triangle, place.xi, place.eta);
    const double d_xi = (vector.x * map.d_eta.z - vector.z * map.d_eta.x) / map.determinant;
    const double d_eta = (vector.z * map.d_xi.x - vector.x * map.d_xi.z) / map.determinant;
    put_shapes(element, place.xi, place.eta, &table);
    for (size_t f = 0; f < n; f++)
        values[f] = d_xi * table.d_xi[f] + d_eta * table.d_eta[f];
}

/* P_(j+1) = (step[0] y + step[1]) P_j - step[2] P_(j-1), after each interior function. */
static void fill_recurrence(fw_element *element)
{
    double *step = element->recurrence + 9 * element->degree;
    for (size_t n = 2; n < element->degree; n++)
        for (size_t j = 0; n + j < element->degree; j++, step += 3) {
            const double a = (double)(2 * n - 1);
            const double m = (double)j;
            const double c = 2 * m + a + 1;
            const double share = 1 / (2 * (m + 1) * (m + a + 2) * c);
            step[0] = (c + 1) * (c + 2) * c * share;
            step[1] = (c + 1) * (a * a - 1) * share;
            step[2] = 2 * (m + a) * (m + 1) * (c + 2) * share;
        }
}

/* A Gauss rule on the square, collapsed onto the triangle, and the functions at its points. */
static void tabulate(fw_element *element, size_t order)
{
    double nodes[FW_MAX_DEGREE + 2];
    double weights[FW_MAX_DEGREE + 2];
    fw_gauss(order, nodes, weights);
    const size_t points = element->points;
    for (size_t q = 0; q < points; q++) {
        const double eta = (1 + nodes[q / order]) / 2;
        element->eta[q] = eta;
        element->xi[q] = (1 - eta) * (1 + nodes[q % order]) / 2;
        element->weight[q] = weights[q / order] * weights[q % order] * (1 - eta) / 4;
        double *row = element->table + q;
        const shape_table table = {row + 2 * points, row, row + points, 3 * points};
        put_shapes(element, element->xi[q], eta, &table);
    }
}

static void scale_interior(fw_element *element)
{
    const size_t points = element->points;
    for (size_t f = 3 * element->degree; f < element->size; f++) {
        double *column = element->table + 3 * points * f;
        double energy = 0;
        for (size_t q = 0; q < points; q++)
            energy += element->weight[q] *
                      (column[q] * column[q] + column[points + q] * column[points + q]);
        element->scale[f] = 1 / sqrt(energy);
        for (size_t i = 0; i < 3 * points; i++)
            column[i] *= element->scale[f];
    }
}

/* The products of (d/dxi, d/dxi), (d/dxi, d/deta) made symmetric, (d/deta, d/deta) and values. */
static fw_status integrate_straight(fw_pool *scratch, fw_element *element)
{
    static const size_t parts[4][2] = {{0, 0}, {0, 1}, {1, 1}, {2, 2}};
    const size_t n = element->size;
    const size_t points = element->points;
    fw_dense *dense = NULL;
    double *weighted = NULL;
    FW_TRY(fw_dense_new(scratch, &dense));
    FW_NEW_RAW(scratch, weighted, points * n);
    for (size_t i = 0; i < 4; i++) {
        for (size_t f = 0; f < n; f++)
            for (size_t q = 0; q < points; q++)
                weighted[q + points * f] =
                    element->weight[q] * element->table[q + points * (3 * f + parts[i][1])];
        fw_gemm(dense, FW_SET, FW_TRANSPOSE, FW_PLAIN, n, n, points,
                element->table + points * parts[i][0], 3 * points, weighted, points,
                element->straight + i * n * n, n);
    }
    double *mixed = element->straight + n * n;
    for (size_t m = 0; m < n; m++)
        for (size_t l = 0; l <= m; l++)
            mixed[l + m * n] = mixed[m + l * n] = mixed[l + m * n] + mixed[m + l * n];
    return FURROW_OK;
}

double fw_element_bytes(const fw_element *element)
{
    return (double)((3 * element->points + 4 * element->size) * element->size * sizeof(double));
}

fw_status fw_element_new(fw_pool *pool, size_t degree, fw_element *element)
{
    const size_t order = degree + 2;
    element->degree = degree;
    element->size = (degree + 1) * (degree + 2) / 2;
    element->points = order * order;
    FW_NEW(pool, element->xi, element->points);
    FW_NEW(pool, element->eta, element->points);
    FW_NEW(pool, element->weight, element->points);
    FW_NEW(pool, element->scale, element->size);
    FW_NEW_RAW(pool, element->table, 3 * element->points * element->size);
    FW_NEW_RAW(pool, element->straight, 4 * element->size * element->size);
    for (size_t f = 0; f < element->size; f++)
        element->scale[f] = 1;
    FW_NEW(pool, element->recurrence, 3 * element->size);
    fill_recurrence(element);
    tabulate(element, order);
    scale_interior(element);
    fw_pool scratch = {pool->context, NULL};
    return fw_pool_end(&scratch, integrate_straight(&scratch, element));
}

/* A form pulled back to the reference triangle. */
typedef struct pulled_form {
    double xi_xi, xi_eta, eta_eta, drift_xi, drift_eta, mass;
} pulled_form;

#define PULLED_DOUBLES (sizeof(pulled_form) / sizeof(double))

static pulled_form pull_back(fw_form form, const fw_mapped *map, double weight)
{
    const fw_point xi = {map->d_eta.z, -map->d_eta.x}; /* the gradients, times the determinant */
    const fw_point eta = {-map->d_xi.z, map->d_xi.x};
    const fw_point a_xi = {form.xx * xi.x + form.xz * xi.z, form.xz * xi.x + form.zz * xi.z};
    const fw_point a_eta = {form.xx * eta.x + form.xz * eta.z, form.xz * eta.x + form.zz * eta.z};
    const double share = weight / map->determinant;
    return (pulled_form){share * (a_xi.x * xi.x + a_xi.z * xi.z),
                         share * (a_xi.x * eta.x + a_xi.z * eta.z),
                         share * (a_eta.x * eta.x + a_eta.z * eta.z),
                         weight * form.drift * xi.x,
                         weight * form.drift * eta.x,
                         weight * form.mass * map->determinant};
}

size_t fw_element_workspace(const fw_element *element)
{
    return element->points * (3 * element->size + PULLED_DOUBLES);
}

static const pulled_form *pull_back_all(const fw_element *element, const fw_mesh *mesh,
                                        size_t triangle, fw_form_at form, const void *data,
                                        double *workspace)
{
    pulled_form *pulled = (void *)(workspace + 3 * element->points * element->size);
    for (size_t q = 0; q < element->points; q++) {
        const fw_mapped map = fw_map(mesh, triangle, element->xi[q], element->eta[q]);
        pulled[q] = pull_back(form(data, map.point), &map, element->weight[q]);
    }
    return pulled;
}

/* From a function's column of the table to the column that the test functions' multiply. */
static void weigh(size_t points, const pulled_form *pulled, const double *in, double *out)
{
    for (size_t q = 0; q < points; q++) {
        const pulled_form *p = pulled + q;
        const double d_xi = in[q];
        const double d_eta = in[points + q];
        out[q] = p->xi_xi * d_xi + p->xi_eta * d_eta;
        out[points + q] = p->xi_eta * d_xi + p->eta_eta * d_eta;
        out[2 * points + q] =
            p->drift_xi * d_xi + p->drift_eta * d_eta + p->mass * in[2 * points + q];
    }
}

void fw_element_matrix(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                       size_t triangle, fw_form_at form, const void *data, double *workspace,
                       double *matrix)
{
    const size_t n = element->size;
    const size_t rows = 3 * element->points;
    const pulled_form *pulled = pull_back_all(element, mesh, triangle, form, data, workspace);
    for (size_t f = 0; f < n; f++)
        weigh(element->points, pulled, element->table + rows * f, workspace + rows * f);
    fw_gemm(dense, FW_SET, FW_TRANSPOSE, FW_PLAIN, n, n, rows, element->table, rows, workspace,
            rows, matrix, n);
}

static fw_form constant_form(const void *data, fw_point point)
{
    (void)point;
    return *(const fw_form *)data;
}

/* The first columns of a straight triangle's matrix. */
static void combine_straight(const fw_element *element, const fw_mesh *mesh, size_t triangle,
                             fw_form form, size_t columns, double *matrix)
{
    const fw_mapped map = fw_map(mesh, triangle, 0, 0);
    const pulled_form p = pull_back(form, &map, 1);
    const size_t entries = element->size * element->size;
    const double *part = element->straight;
    for (size_t i = 0; i < element->size * columns; i++)
        matrix[i] = p.xi_xi * part[i] + p.xi_eta * part[entries + i] +
                    p.eta_eta * part[2 * entries + i] + p.mass * part[3 * entries + i];
}

void fw_element_helmholtz(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                          size_t triangle, double stiffness, double mass, double *workspace,
                          double *matrix)
{
    const fw_form form = {stiffness, 0, stiffness, 0, mass};
    if (fw_is_curved(mesh, triangle)) {
        fw_element_matrix(element, dense, mesh, triangle, constant_form, &form, workspace, matrix);
        return;
    }
    combine_straight(element, mesh, triangle, form, element->size, matrix);
}

void fw_element_helmholtz_add(const fw_element *element, const fw_dense *dense, const fw_mesh *mesh,
                              size_t triangle, double stiffness, double mass, double *workspace,
                              const fw_complex *in, fw_complex *out)
{
    const fw_form form = {stiffness, 0, stiffness, 0, mass};
    const size_t rows = 3 * element->points;
    if (!fw_is_curved(mesh, triangle)) {
        combine_straight(element, mesh, triangle, form, 3 * element->degree, workspace);
        for (size_t j = 0; j < 3 * element->degree; j++)
            for (size_t i = 0; fw_cnorm(in[j]) > 0 && i < element->size; i++)
                out[i] = fw_caxpy(out[i], workspace[i + element->size * j], in[j]);
        return;
    }
    const pulled_form *pulled =
        pull_back_all(element, mesh, triangle, constant_form, &form, workspace);
    fw_gemm(dense, FW_SET, FW_PLAIN, FW_TRANSPOSE, rows, 2, 3 * element->degree, element->table,
            rows, &in->re, 2, workspace, rows);
    for (size_t part = 0; part < 2; part++)
        weigh(element->points, pulled, workspace + part * rows, workspace + part * rows);
    fw_gemm(dense, FW_ADD, FW_TRANSPOSE, FW_PLAIN, 2, element->size, rows, workspace, rows,
            element->table, rows, &out->re, 2);
}
